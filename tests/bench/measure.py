"""Timing whole commands, and printing what was measured."""

import statistics
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass

SECONDS_WORTH_REPEATING = 10
REPEATS = 5


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    mebibytes: float
    output: str


def run_once(command: Sequence[object]) -> Cost:
    # A child of ours would start with our own peak memory; one of GNU time's does not.
    with tempfile.NamedTemporaryFile("r") as figures:
        timed = ["time", "-o", figures.name, "-f", "%e %U %S %M", *map(str, command)]
        output = subprocess.run(timed, check=True, stdout=subprocess.PIPE, text=True).stdout
        seconds, user, system, kibibytes = map(float, figures.read().split())
    return Cost(seconds, user + system, kibibytes / 1024, output)


def measure(command: Sequence[object]) -> Cost:
    """The median of several runs, or the one run of a slow command."""
    runs = [run_once(command)]
    if runs[0].seconds < SECONDS_WORTH_REPEATING:
        runs += [run_once(command) for _ in range(REPEATS - 1)]
    middle = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == middle)


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
