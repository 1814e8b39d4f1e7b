"""Results on standard output; warnings and progress on standard error."""

import ctypes
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from vshp.plan import Plan
from vshp.progress import listening
from vshp.views import words


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"Note: {message}", file=sys.stderr)


def show(plan: Plan, sentences: Iterable[str], headlines: Iterable[words.Headline]) -> None:
    print(words.about(plan.instance), "", *sentences, "", sep="\n")
    for figure in headlines:
        print(f"  {figure.name:<18}{figure.value:>14}   {figure.detail}")
    if len(plan.vehicles):
        print(f"\nFleet: {words.placement(plan.fleet)}.", end="")
    print(f"\n{words.proof(plan)}, in {plan.solve_seconds:.2f} s.")


@contextmanager
def progress(title: str) -> Iterator[None]:
    """A bar on a terminal, and a line for each step in a log."""
    console = Console(stderr=True)
    if not console.is_terminal:
        with listening(lambda done, total: print(f"{title}: {done}/{total}", file=sys.stderr)):
            yield
        return
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True) as bar:
        task = bar.add_task(title, total=None)
        with listening(lambda done, total: bar.update(task, completed=done, total=total)):
            yield


@contextmanager
def interruptible() -> Iterator[None]:
    """Python can't act on Ctrl-C while a solver runs, so let the system end the process."""
    done = threading.Event()

    def keep_default() -> None:
        # CBC takes the signal for itself in every solve, and `signal` serves the main thread only.
        while not done.wait(0.02):
            ctypes.pythonapi.PyOS_setsig(int(signal.SIGINT), ctypes.c_void_p(signal.SIG_DFL))

    before = signal.signal(signal.SIGINT, signal.SIG_DFL)
    keeper = threading.Thread(target=keep_default, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        done.set()
        keeper.join()
        signal.signal(signal.SIGINT, before)
