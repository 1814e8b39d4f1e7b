"""A scene as a Plotly figure, which prints and needs neither WebGL nor a network."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import plotly.graph_objects as go

from vshp.modes import label
from vshp.views import style
from vshp.views.scene import Line, Scene


def _lines(lines: Iterable[Line], colour: str, width: float, **trace: Any) -> dict[str, Any]:
    points = [point for line in lines for point in (*line, (None, None))]
    return {
        "type": "scatter",
        "mode": "lines",
        "x": [point[0] for point in points],
        "y": [point[1] for point in points],
        "line": {"color": colour, "width": width},
        "hoverinfo": "skip",
        "showlegend": "name" in trace,
        **trace,
    }


def printed_map(scene: Scene) -> go.Figure:
    traces = [
        _lines(scene.land, style.MIDDLE, 1.5, fill="toself", fillcolor="#F1F3F7"),
        _lines(scene.borders, style.LIGHT, 0.6),
        _lines([scene.scale], style.DARK, 2),
    ]
    for mode in style.in_order(route["mode"] for route in scene.routes):
        own = [route for route in scene.routes if route["mode"] == mode]
        width, opacity = (2, 0.9) if own[0]["pooled"] else (0.8, 0.5)
        lines = (route["path"] for route in own)
        traces.append(_lines(lines, style.colour(mode), width, opacity=opacity, name=label(mode)))
    for mode in style.in_order(piece["mode"] for piece in scene.slices):
        rings = (piece["polygon"] for piece in scene.slices if piece["mode"] == mode)
        tint = style.colour(mode)
        traces.append(_lines(rings, tint, 0, fill="toself", fillcolor=tint, name=label(mode)))
    dots = {"mode": "markers", "marker": {"size": 10, "color": "#1C2434"}}
    traces.append(
        _lines(([depot["position"]] for depot in scene.depots), "", 0) | dots | {"line": {}}
    )

    def note(item: dict[str, Any], **look: Any) -> dict[str, Any]:
        x, y = item["position"]
        text = style.plain(item["text"]).replace("\n", "<br>")
        return {"x": x + item.get("radius", 0), "y": y, "text": text, "showarrow": False, **look}

    tag = {"xanchor": "left", "align": "left", "xshift": 8, "bgcolor": "rgba(255,255,255,0.9)"}
    notes = [note(name, font={"size": 9, "color": style.DARK}) for name in scene.names]
    notes += [note(depot, **tag) for depot in scene.depots if depot["text"]]
    west, south, east, north = scene.box
    rim = (north - south) / 30
    ratio = float(1 / np.cos(np.radians((south + north) / 2)))
    return style.figure(
        traces, height=480, annotations=notes,
        xaxis={"visible": False, "range": [west - rim, east + rim]},
        yaxis={"visible": False, "range": [south - rim, north + rim], "scaleanchor": "x",
               "scaleratio": ratio},
    )  # fmt: skip
