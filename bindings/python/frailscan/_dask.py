"""Spreads ranges of replicates, or of data sets, over a Dask cluster."""

import importlib
import itertools
from collections.abc import Callable
from typing import Any, TypeVar

from ._errors import FrailscanError
from ._progress import Progress
from ._version import __version__

Part = TypeVar("Part")

# Takes the first index of a range and its length. It is pickled, so it holds no handle.
Task = Callable[[int, int], Part]


def split(total: int, parts: int) -> list[tuple[int, int]]:
    """Up to `parts` ranges of nearly equal length, end to end, as first index and length."""
    parts = min(parts, total)
    return [(total * i // parts, total * (i + 1) // parts - total * i // parts)
            for i in range(parts)]


def spread(client: Any, task: Task[Part], total: int, *, per_thread: int, stage: str,
           progress: Progress | None) -> list[Part]:
    """The task's results, in order, on `per_thread` ranges for each thread of the cluster."""
    distributed: Any = importlib.import_module("distributed")  # an optional dependency
    # Left to itself, the scheduler queues every range on the one worker that holds the data.
    places = [{"workers": [worker], "allow_other_workers": True}
              for worker, threads in client.nthreads().items() for _ in range(threads)] or [{}]
    ranges = split(total, per_thread * len(places))
    # As a task, unlike scattered data, it outlives a worker and need not wait for one to start.
    shared = client.submit(_Parcel(task), pure=False)
    futures = {client.submit(_run, shared, __version__, first, count, pure=False, **place): count
               for (first, count), place in zip(ranges, itertools.cycle(places))}
    report = progress or (lambda *_: None)
    try:
        done = 0
        report(stage, done, total)
        for future in distributed.as_completed(futures, loop=client.loop):
            future.result()
            done += futures[future]
            report(stage, done, total)
        return [future.result() for future in futures]
    finally:
        client.cancel([*futures, shared])


class _Parcel:
    """Carries a task to the cluster once, however many ranges use it."""

    def __init__(self, task: Task[Any]) -> None:
        self.task = task

    def __call__(self) -> "_Parcel":
        return self


def _run(parcel: _Parcel, version: str, first: int, count: int) -> Any:
    if version != __version__:
        raise FrailscanError(f"a worker has frailscan {__version__} and the client {version}; "
                             "their random numbers may differ, so install the same on both")
    return parcel.task(first, count)
