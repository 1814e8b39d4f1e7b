"""Long work reports its steps here; the dashboard and the command line listen."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
Listener = Callable[[int, int], None]  # steps done, steps in all
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def tracked(items: Iterable[Item], total: int) -> Iterator[Item]:
    listener = _listener.get() or (lambda done, total: None)
    listener(0, total)
    for done, item in enumerate(items, 1):
        yield item
        listener(done, total)
