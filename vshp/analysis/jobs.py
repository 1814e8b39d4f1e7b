"""Run many independent jobs on all cores or on a Dask cluster, keeping each result as it comes."""

import json
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from pathlib import Path
from typing import Any

from vshp.errors import InputError, SolverError
from vshp.files import write_whole
from vshp.progress import tracked

Rows = list[dict[str, Any]]
Jobs = Mapping[str, Callable[[], Rows]]  # by a name that can be a file's
Finished = Generator[tuple[str, Rows], None, None]
_RESUME = "Finished jobs are kept: run the same command again to go on."


def run_jobs(jobs: Jobs, folder: Path, workers: int | None, scheduler: str | None) -> Rows:
    """All rows, in the jobs' order. Jobs with a result in `folder` aren't run again."""
    results = {name: _kept(folder / f"{name}.json") for name in jobs}
    todo = {name: job for name, job in jobs.items() if results[name] is None}
    if todo:
        finished = _on_cluster(todo, scheduler) if scheduler else _on_cores(todo, workers)
        with closing(finished):
            for name, rows in tracked(finished, len(todo)):
                write_whole(folder / f"{name}.json", json.dumps(rows).encode())
                results[name] = rows
    return [row for rows in results.values() for row in rows or ()]


def _kept(path: Path) -> Rows | None:
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None


def _on_cores(jobs: Jobs, workers: int | None) -> Finished:
    count = min(workers or os.cpu_count() or 1, len(jobs))
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        names = {pool.submit(job): name for name, job in jobs.items()}
        for future in as_completed(names):
            yield names[future], future.result()
    except BaseException as error:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()  # rather than wait for a solve that nobody will read
        if isinstance(error, BrokenProcessPool):
            raise SolverError(f"A worker process died, perhaps out of memory. {_RESUME}") from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it ends, however it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent is not None

    def watch() -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _on_cluster(jobs: Jobs, address: str) -> Finished:
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs Dask. Install it: pip install ".[cluster]"') from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler: no Dask scheduler answers at {address} ({error}). Start one with "
            "`dask scheduler`, and give the address that it prints."
        ) from None
    with client:  # the scheduler hands a lost worker's jobs to the others
        names = {client.submit(job, pure=False): name for name, job in jobs.items()}
        try:
            for future in distributed.as_completed(names, loop=client.loop):
                yield names[future], future.result()
        except (distributed.KilledWorker, distributed.CancelledError, OSError) as error:
            raise SolverError(f"The cluster lost a job: {error}. {_RESUME}") from None
