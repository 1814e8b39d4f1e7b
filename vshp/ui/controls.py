"""Widgets that show a value kept elsewhere, and report a change before the page runs again."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import streamlit as st

from vshp.io.options import Upload

Change = Callable[[Any], object]


def begin_page(title: str) -> None:
    """Another page has new widgets, which show zeros unless their values are set again."""
    if st.session_state.get("bound page") != title:
        st.session_state["bound page"], st.session_state["bound keys"] = title, set()


def _bound(key: str, value: Any, change: Change) -> dict[str, Any]:
    seen = st.session_state["bound keys"]
    if key not in seen or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
        seen.add(key)
    return {"key": key, "on_change": lambda: change(st.session_state[key])}


def count(
    label: str, key: str, value: int | None, change: Change, optional: bool = False, **more: Any
) -> None:
    more = {"min_value": 0, "step": 1, **_emptiness(optional), **more}
    st.number_input(label, **more, **_bound(key, value, change))


def number(
    label: str,
    key: str,
    value: float | None,
    change: Change,
    step: float,
    optional: bool = False,
    **more: Any,
) -> None:
    more = {"min_value": 0.0, "step": float(step), "format": "%g", **_emptiness(optional), **more}
    st.number_input(label, **more, **_bound(key, None if value is None else float(value), change))


def _emptiness(optional: bool) -> dict[str, Any]:
    return {"value": None, "placeholder": "none"} if optional else {}


def choice(
    label: str, key: str, options: Iterable[Any], value: Any, change: Change, **more: Any
) -> None:
    st.selectbox(label, list(options), **more, **_bound(key, value, change))


def choices(
    label: str, key: str, options: Iterable[Any], value: Sequence[Any], change: Change, **more: Any
) -> None:
    st.multiselect(label, list(options), **more, **_bound(key, list(value), change))


def switch(label: str, key: str, value: bool, change: Change, **more: Any) -> None:
    st.toggle(label, **more, **_bound(key, value, change))


def text(label: str, key: str, value: str, change: Change, **more: Any) -> None:
    st.text_input(label, **more, **_bound(key, value, change))


def dates(label: str, key: str, value: tuple[Any, ...], change: Change, **more: Any) -> None:
    st.date_input(label, format="DD.MM.YYYY", **more, **_bound(key, value, change))


def files(label: str, key: str, take: Callable[[list[Upload]], object], **more: Any) -> None:
    def changed() -> None:
        chosen = st.session_state[key] or []
        chosen = chosen if isinstance(chosen, list) else [chosen]
        take([Upload(file.name, file.getvalue()) for file in chosen])

    st.file_uploader(label, key=key, on_change=changed, **more)
