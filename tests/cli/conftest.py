"""Fixtures that run the command as a user would, each test in an empty folder of its own."""

import csv
import json
import os
import random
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
        """Runs the command, and checks its exit status. None is any but a crash."""
        stdin = stdin.encode() if isinstance(stdin, str) else stdin
        done = subprocess.run(self.line(*arguments), input=stdin, capture_output=True, timeout=300)
        run = Run(done.stdout.decode(), done.stderr.decode())
        assert done.returncode in ((0, 1, 2) if status is None else (status,)), run.err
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


class Town:
    """Simulated data on a 6 x 6 grid of squares named A1 to F6, with a cluster in one corner."""

    ids = [f"{column}{row}" for column in "ABCDEF" for row in range(1, 7)]
    cluster = ["A1", "A2", "B1", "B2"]
    survival = ["--data", "patients.csv", "--map", "town.geojson"]
    areal = ["--data", "areas.csv", "--map", "town.geojson"]

    @staticmethod
    def write_table(path, header, rows):
        with open(path, "w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([header.split(",")] + list(rows))

    def write(self, ids=None):
        """Writes the files, if need be with other ids, the first of which is in the cluster."""
        ids = ids or self.ids
        draw = random.Random(1)
        hot = [name in self.cluster for name in self.ids]
        self.write_squares(ids)
        self.write_table("points.csv", "id,x,y", ([ids[k], *divmod(k, 6)] for k in range(36)))
        self.write_table("patients.csv", "unit,time,event,age", (
            [ids[k], round(draw.expovariate(5 if hot[k] else 1) + 0.001, 4),
             int(draw.random() < 0.8), draw.randint(40, 90)]
            for k in range(36) for _ in range(12)))
        self.write_table("areas.csv", "unit,value,cases,population,income", (
            [ids[k], round(draw.gauss(6 if hot[k] else 0, 1), 3),
             draw.randint(15, 25) * (3 if hot[k] else 1), 1000, draw.randint(20, 60)]
            for k in range(36)))

    @staticmethod
    def write_squares(ids):
        features = []
        for k, name in enumerate(ids):
            x, y = (1000 * (n + 1) for n in divmod(k, 6))
            ring = [[x, y], [x, y + 1000], [x + 1000, y + 1000], [x + 1000, y], [x, y]]
            features.append({"type": "Feature", "properties": {"id": name},
                             "geometry": {"type": "Polygon", "coordinates": [ring]}})
        crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}
        collection = {"type": "FeatureCollection", "crs": crs, "features": features}
        Path("town.geojson").write_text(json.dumps(collection))

    def scan(self, model):
        """A quick scan with any model."""
        is_survival = model in ("frailty", "exponential", "weibull", "log-weibull", "generalized",
                                "cox")
        return ["scan", "--model", model, *(self.survival if is_survival else self.areal),
                *(["--generalized", "2,1,0.7"] if model == "generalized" else []),
                "--replicates", 39]


@pytest.fixture
def town(frailscan):
    """Writes town.geojson, points.csv, patients.csv and areas.csv."""
    files = Town()
    files.write()
    return files
