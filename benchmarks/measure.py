"""Time the phases of one piece of work, and the process's peak memory."""

import multiprocessing
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

Measurement = dict[str, Any]  # values, phases, peak_mb


class Clock:
    """Call it with a name at the end of each phase."""

    def __init__(self) -> None:
        self.phases: dict[str, float] = {}
        self._last = time.perf_counter()

    def __call__(self, phase: str) -> None:
        now = time.perf_counter()
        self.phases[phase] = self.phases.get(phase, 0.0) + now - self._last
        self._last = now


Work = Callable[[Clock], list[float]]  # returns the optima that it found


def peak_mb() -> float:
    """Of this process, on Linux. getrusage would count the parent's peak too."""
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text("ascii") if status.exists() else "")
    return int(found[1]) / 1024 if found else float("nan")


def median_run(work: Work, repeats: int) -> Measurement:
    runs = []
    for _ in range(repeats):
        clock = Clock()
        runs.append((work(clock), clock.phases))
    values, phases = sorted(runs, key=lambda run: sum(run[1].values()))[repeats // 2]
    return {"values": values, "phases": phases, "peak_mb": peak_mb()}


def _prepared(
    prepare: Callable[..., Work], arguments: tuple[Any, ...], repeats: int
) -> Measurement:
    return median_run(prepare(*arguments), repeats)


def alone(repeats: int, prepare: Callable[..., Work], *arguments: Any) -> Measurement:
    """In a new process, so that the peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_prepared, prepare, arguments, repeats).result()
