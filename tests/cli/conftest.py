"""Fixtures that run the command as a user would, each test in an empty folder of its own."""

import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("FRAILSCAN", ROOT / "build" / "frailscan")).resolve()
REFERENCE = ROOT.parent / "shared" / "data"


def refuse_constant(name):
    raise AssertionError(f"{name} is not JSON")


@dataclass
class Run:
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=refuse_constant)


class Command:
    """Arguments may be paths or numbers, and a list stands for its items."""

    path = BINARY

    def line(self, *arguments):
        lists = (item if isinstance(item, (list, tuple)) else [item] for item in arguments)
        return [str(self.path)] + [str(word) for words in lists for word in words]

    def __call__(self, *arguments, status=0, stdin=b""):
        """Runs the command, and checks its exit status."""
        stdin = stdin.encode() if isinstance(stdin, str) else stdin
        done = subprocess.run(self.line(*arguments), input=stdin, capture_output=True, timeout=300)
        run = Run(done.stdout.decode(), done.stderr.decode())
        assert done.returncode == status, run.err
        assert "Sanitizer" not in run.err and "runtime error" not in run.err, run.err
        return run

    def json(self, *arguments, stdin=b""):
        """The document of a run that succeeds."""
        return self(*arguments, "--format", "json", stdin=stdin).json

    def bad_data(self, *arguments, stdin=b""):
        """The message of a run that is refused for its data."""
        return self(*arguments, status=1, stdin=stdin).err

    def bad_usage(self, *arguments):
        """The message of a run that is refused for its flags."""
        return self(*arguments, status=2).err


@pytest.fixture
def frailscan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Command()


@pytest.fixture(scope="session")
def root():
    """The top of the source tree."""
    return ROOT


@pytest.fixture(scope="session")
def reference():
    """The folder of reference data, which is not part of the source tree."""
    if not REFERENCE.is_dir():
        pytest.skip("the reference data are absent")
    return REFERENCE


@pytest.fixture
def leuksurv(reference):
    """The flags that name LeukSurv's patients and districts."""
    folder = reference / "leuksurv"
    return ["--data", folder / "patients.csv", "--unit", "district", "--event", "cens",
            "--map", folder / "districts.csv"]
