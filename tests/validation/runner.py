"""Runs the frailscan command, and keeps each result so that a study can be resumed."""

import hashlib
import json
import math
import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Flag = str | float | Path | None  # None leaves the flag out

# With 99 replicates, the fifth to reach the observed statistic settles that p is above 0.05.
REPLICATES = 99
EARLY_STOP = 5


class StudyError(Exception):
    """A study cannot go on."""


@dataclass(frozen=True)
class Rates:
    """How one test fared. A rate that no data set informs is NaN."""

    rejection: float
    lower: float
    upper: float
    true_positive: float
    false_positive: float
    predictive_value: float
    fake_positive: float


@dataclass(frozen=True)
class Cell:
    """One design and one model. `rates` are of the calibrated test, if the model has one."""

    rates: Rates
    published: Rates
    rho: float
    window_effect: float


def number(document: Mapping[str, Any], key: str) -> float:
    value = document.get(key)
    return math.nan if value is None else float(value)


def read_rates(test: Mapping[str, Any]) -> Rates:
    lower, upper = test["rejection_rate_ci"]
    shares = ("true_positive", "false_positive", "predictive_value", "fake_positive")
    return Rates(test["rejection_rate"], lower, upper, *(number(test, key) for key in shares))


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def cpu_seconds() -> float:
    """Ours and our children's."""
    return sum(os.times()[:4])


class Runner:
    """Serves one study, and keeps its accounts."""

    def __init__(self, command: Path, data: Path, cache: Path, fresh: bool,
                 trial: int | None) -> None:
        self.command = command
        self.data = data
        self.cache = cache
        self.fresh = fresh
        self.trial = trial
        self.build = digest(command.read_bytes())
        self.cpu_seconds = 0.0
        self.stale_cells = 0
        self.analysed = 0
        self.failures = 0
        cache.mkdir(parents=True, exist_ok=True)

    def run(self, subcommand: str, flags: Mapping[str, Flag]) -> dict[str, Any]:
        """The command's JSON. A flag is named as a keyword: early_stop is --early-stop."""
        words = [subcommand, "--format=json"]
        words += [f"--{name.replace('_', '-')}={value}"
                  for name, value in sorted(flags.items()) if value is not None]
        return self.remember(shlex.join(words), lambda: self.execute(words))

    def remember(self, name: str, compute: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        """What `compute` gave for this name, now or in an earlier run."""
        path = self.cache / f"{digest(name.encode())}.json"
        entry = json.loads(path.read_text()) if path.exists() else None
        if entry is None or (self.fresh and entry["build"] != self.build):
            print(name, file=sys.stderr, flush=True)
            before = cpu_seconds()
            entry = {"name": name, "build": self.build, "output": compute(),
                     "cpu_seconds": cpu_seconds() - before}
            draft = path.with_suffix(".part")
            draft.write_text(json.dumps(entry, indent=1))
            draft.replace(path)
        self.cpu_seconds += entry["cpu_seconds"]
        self.stale_cells += entry["build"] != self.build
        return dict(entry["output"])

    def execute(self, words: list[str], stdin: str = "") -> dict[str, Any]:
        done = subprocess.run([self.command, *words], input=stdin, capture_output=True, text=True,
                              check=False)
        if done.returncode != 0:
            raise StudyError(f"the command exited with {done.returncode}: {done.stderr.strip()}")
        return dict(json.loads(done.stdout))

    def power(self, data_sets: int, **flags: Flag) -> Cell:
        """One cell of a study on the 94 départements."""
        output = self.run("power", {
            "map": self.data / "france/mainland.csv",
            "neighbors": self.data / "france/mainland.gal",
            "replicates": REPLICATES, "early_stop": EARLY_STOP,
            "data_sets": self.trial or data_sets, **flags})
        self.analysed += output["data_sets"]
        self.failures += output["failures"]
        return Cell(read_rates(output), read_rates(output.get("published", output)),
                    number(output, "rho"), number(output, "window_effect"))

    def keep_file(self, text: str) -> Path:
        """An input for the command. Its content names it, so a change reruns its cells."""
        path = self.cache / f"{digest(text.encode())}.csv"
        path.write_text(text)
        return path

    def account(self) -> str:
        """A sentence for the page, so that no failure goes unreported."""
        failed = f"{self.failures:,} failed and are left out" if self.failures else "none failed"
        return f"Of this study's {self.analysed + self.failures:,} analyses, {failed}."
