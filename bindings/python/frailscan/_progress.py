"""The progress line."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

# Takes the stage, the steps done and their total, which is 0 if it is not known.
Progress = Callable[[str, int, int], object]

_QUIET_SECONDS = 0.5  # a job that ends sooner shows nothing unless asked to
_BAR_WIDTH = 24


class _Line:
    """One line of standard error, rewritten in place."""

    def __init__(self, delay: float) -> None:
        self._show_from = time.monotonic() + delay
        self._width = 0

    def __call__(self, stage: str, done: int, total: int) -> None:
        if time.monotonic() < self._show_from:
            return
        if total > 0:
            bar = "#" * (_BAR_WIDTH * done // total)
            stage = f"{stage} [{bar:<{_BAR_WIDTH}}] {done}/{total}"
        print(f"\r{stage:<{self._width}}", end="", file=sys.stderr, flush=True)
        self._width = len(stage)

    def erase(self) -> None:
        if self._width > 0:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


@contextmanager
def reporter(progress: Progress | bool | None) -> Iterator[Progress | None]:
    """What the `progress` option asks for. None is a line on a terminal or in a notebook."""
    if callable(progress):
        yield progress
    elif progress or (progress is None and _is_watched()):
        line = _Line(0 if progress else _QUIET_SECONDS)
        try:
            yield line
        finally:
            line.erase()
    else:
        yield None
