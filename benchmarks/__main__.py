"""python -m benchmarks [WORD ...] runs the rows whose names have a word, and prints a table."""

import json
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import contenders as c
from benchmarks.measure import Measurement, Work, alone
from benchmarks.workloads import LOG, long_log

Pair = tuple[Measurement, Measurement]  # vshp, baseline


def paper(types: int, ours: Callable[..., Work]) -> Pair:
    return alone(21, ours, "E_300_0", types), alone(3, c.papers_arcs, "E_300_0", types)


def or_tools() -> Pair:
    with tempfile.TemporaryDirectory() as folder:
        c.save_busy_day(path := Path(folder, "day.npz"))
        command = [sys.executable, "-m", "benchmarks.min_cost_flow", str(path), "9"]
        baseline = json.loads(subprocess.check_output(command))
    return alone(9, c.time_line, "busy", 1), baseline


def two_types() -> Pair:
    return alone(5, c.time_line, "busy", 2), alone(3, c.time_line, "busy", 2, True)


def year() -> Pair:
    return alone(3, c.year_sizing, False), alone(1, c.year_sizing, True)


def curve() -> Pair:
    return alone(5, c.curve), alone(3, c.separate_solves)


def ten_times() -> Pair:
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(Path(folder, f"{trips}.csv")) for trips in (260_000, 26_000)]
        for path in paths:
            long_log(int(Path(path).stem)).to_csv(path, index=False)
        return alone(3, c.file_to_plan, paths[0]), alone(3, c.file_to_plan, paths[1])


def page() -> Pair:
    from benchmarks.redraw import redraw  # only this row needs a browser

    return redraw()


# The work, its baseline, how to measure both, and the goal for baseline time / vshp's time.
ROWS: list[tuple[str, str, Callable[[], Pair], float | None]] = [
    ("E_300_0, 40 cars", "the paper's model in CBC", partial(paper, 1, c.time_line), 40),
    ("E_300_0, 40 mixed", "the paper's model in CBC", partial(paper, 2, c.time_line), 40),
    ("E_300_0, 40 cars, all of `vshp.solve`", "the same", partial(paper, 1, c.whole_plan), None),
    ("15,000 trips in a day, one type", "OR-Tools' minimum-cost flow", or_tools, 1),
    ("15,000 trips in a day, two types", "the whole MIP in HiGHS", two_types, 1.5),
    ("sizing on 26,000 logged trips", "the whole MIP in HiGHS", year, 3),
    ("cost curve, 0 to 100 vehicles", "101 separate solves", curve, 4),
    ("260,000 trips, file to plan", "26,000 trips", ten_times, 1 / 15),
    ("changed fleet to redrawn page", "the same with the plan cached", page, 1 / 1.5),
]


def _seconds(value: float) -> str:
    return f"{value * 1000:.3g} ms" if value < 0.9995 else f"{value:.3g} s"


def _cell(run: Measurement) -> str:
    phases = ", ".join(f"{name} {_seconds(time)}" for name, time in run["phases"].items())
    memory = f"; {run['peak_mb']:,.0f} MB" if "peak_mb" in run else ""
    details = f" ({phases})" if len(run["phases"]) > 1 else ""
    return f"**{_seconds(sum(run['phases'].values()))}**{details}{memory}"


def main(words: list[str]) -> None:
    print(
        f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python "
        f"{platform.python_version()}; long logs repeat {LOG.parent.name}/{LOG.name}\n"
    )
    print("| work | vshp | baseline | ratio | goal |\n| --- | --- | --- | --- | --- |")
    for name, against, measure, goal in ROWS:
        if words and not any(word in name for word in words):
            continue
        ours, baseline = measure()
        np.testing.assert_allclose(ours["values"], baseline["values"], rtol=1e-7, err_msg=name)
        speed = sum(baseline["phases"].values()) / sum(ours["phases"].values())
        ratio, aim = f"{speed:.3g} × as fast", f"{goal:g} ×" if goal else "none"
        if goal and goal < 1:
            ratio, aim = f"{1 / speed:.3g} × the time", f"at most {1 / goal:g} ×"
            if "peak_mb" in ours:
                ratio += f", {ours['peak_mb'] / baseline['peak_mb']:.2g} × the memory"
        missed = ", **missed**" if goal and speed < goal else ""
        print(
            f"| {name} | {_cell(ours)} | {against}: {_cell(baseline)} | {ratio} | {aim}{missed} |",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:])
