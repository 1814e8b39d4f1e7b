"""Colours, names and number formats that every page and export shares."""

import html
import zlib
from collections.abc import Iterable
from typing import Any

import plotly.graph_objects as go

from vshp.modes import CATALOGUE, label

# From the colour-blind-safe palettes of Okabe and Ito and of Paul Tol.
_COLOURS = {
    "walk": "#56B4E9",
    "bike": "#009E73",
    "pt": "#E69F00",
    "taxi": "#CC79A7",
    "own_car": "#999999",
    "car": "#D55E00",
    "ecar": "#1478C8",
    "small_car": "#A6761D",
    "van": "#AA4499",
    "small_ecar": "#8074D8",
    "pool_bike": "#44AA99",
}
_SPARE = ("#999933", "#CC6677", "#33BBEE", "#EE3377", "#5AAE61", "#BB9955", "#6699CC")
# Slates and sand for whatever isn't a mode, so that no mode's colour has two meanings.
DARK, MIDDLE, LIGHT, ACCENT = "#51627F", "#8C9BB5", "#C5CDDC", "#C9A227"

PREFERENCES = {
    "none": "Everybody is flexible",
    "prefVar0": "As in a travel survey (prefVar0)",
    "prefVar1": "Flexible or cars only (prefVar1)",
    "prefVar2": "Mostly no cars (prefVar2)",
    "prefVar3": "Half avoid cars (prefVar3)",
    "prefVar4": "Mostly cars only (prefVar4)",
    "prefVar5": "Few drive, none flexible (prefVar5)",
    "prefVar6": "Half drive, half don't (prefVar6)",
    "custom": "Your own shares",
}
OBJECTIVES = {"cost": "Least cost", "time": "Least time", "co2": "Least CO2"}
_SYMBOLS = {"EUR": "€", "USD": "$", "GBP": "£"}


def colour(mode: str) -> str:
    return _COLOURS.get(mode) or _SPARE[zlib.crc32(mode.encode()) % len(_SPARE)]


def rgb(code: str) -> list[int]:
    return list(bytes.fromhex(code[1:]))


def in_order(modes: Iterable[str]) -> list[str]:
    """Built-in modes in the catalogue's order, then the user's own."""
    present = set(modes)
    return [mode for mode in CATALOGUE if mode in present] + sorted(present - set(CATALOGUE))


def symbol(currency: str) -> str:
    return _SYMBOLS.get(currency, currency)


def money(amount: float, currency: str, decimals: int = 0) -> str:
    digits = f"{abs(amount):,.{decimals}f}"
    sign = "−" if round(amount, decimals) < 0 else ""
    return sign + (_SYMBOLS[currency] + digits if currency in _SYMBOLS else f"{digits} {currency}")


def plain(text: object) -> str:
    """Text that Plotly shows as it is, though it reads tags and %{templates}."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def mode_trace(mode: str) -> dict[str, Any]:
    return {"name": label(mode), "marker": {"color": colour(mode)}}


def figure(
    traces: Iterable[dict[str, Any]], *, x: str = "", y: str = "", height: int = 300, **layout: Any
) -> go.Figure:
    """A figure in the house style. `x` and `y` name the axes."""
    axes = {
        name: {"title": {"text": plain(title), "standoff": 14}, "automargin": True}
        | {"exponentformat": "none", "separatethousands": True}
        | layout.pop(name, {})
        for name, title in (("xaxis", x), ("yaxis", y))
    }
    legend = {"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0, "traceorder": "normal"}
    margin = {"l": 0, "r": 10, "t": 10, "b": 0}
    house = {"height": height, "margin": margin, "legend": legend, **axes}
    # Validating each property would take longer than solving the plan.
    return go.Figure({"data": list(traces), "layout": house | layout}, _validate=False)


def bars_across(names: Iterable[object], values: Iterable[float], **trace: Any) -> dict[str, Any]:
    """Horizontal bars; use with `ACROSS` as the y axis."""
    places = [plain(name) for name in names]
    return {"type": "bar", "orientation": "h", "y": places, "x": list(values), **trace}


ACROSS = {"type": "category", "autorange": "reversed"}
