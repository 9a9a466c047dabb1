"""Every setting of the catalogue, good and bad, does the same in all five front ends.

A driver is run in the folder of the tables, with a file of cases and a folder for its answers.
Each line of the file is a task and then NAME=VALUE for each setting, between tabs. The answer to
line 7 is the file 7. It is "refused: " and the message; or else for a scan its JSON document, and
as JSON lists, a simulation's outcomes (times, cases or values) or a study's published p-values.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import cases

HERE = Path(__file__).resolve().parent
COMMAND = os.environ["FRAILSCAN"]
CATALOGUE = {setting["name"]: setting
             for setting in json.loads(subprocess.check_output([COMMAND, "settings"]))}
CASES = cases.all_cases(CATALOGUE)
DRIVERS = {
    "c": [sys.executable, HERE / "drive_c.py"],
    "python": [sys.executable, HERE / "drive_python.py"],
    "r": ["Rscript", HERE / "drive_r.R"],
    "julia": [os.environ.get("JULIA", "julia"), f"--project={HERE.parents[1] / 'bindings/julia'}",
              "--compile=min", "--optimize=0", HERE / "drive_julia.jl"],
}


def ask_command(folder, task, settings):
    flags = [f"--{name.replace('_', '-')}" + f"={value}" * (
        CATALOGUE[name]["type"] != "switch" or value != "yes") for name, value in settings.items()]
    flags += {"scan": ["--format=json"], "power": ["--format=csv"], "simulate": []}[task]
    flags += ["--save=kept"] * ("title" in settings)
    done = subprocess.run([COMMAND, task, *flags], cwd=folder, capture_output=True, text=True)
    assert done.returncode in (0, 1, 2), done.stderr
    if done.returncode != 0:
        return f"refused: {done.stderr}"
    if task == "scan":
        return done.stdout
    return str([float(row[1]) for row in list(csv.reader(done.stdout.splitlines()))[1:]])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables")
    cases.write_tables(path)
    (path / "cases.tsv").write_text("".join(
        "\t".join([task, *map("=".join, settings.items())]) + "\n"
        for task, settings in CASES.values()))
    return path


@pytest.fixture(scope="module")
def of_command(folder):
    return {label: ask_command(folder, *case) for label, case in CASES.items()}


def essence(label, answer):
    """What must agree: not the names of files, nor of columns that a front end made itself."""
    if answer.startswith("refused"):
        return "refused"
    document = json.loads(answer, parse_float=lambda text: float(f"{float(text):.10g}"))
    if isinstance(document, list):
        return [float(number) for number in document]
    is_recorded = CATALOGUE[label]["type"] in (
        "switch", "choice", "count", "counts", "seed", "number", "numbers")
    return {"option": is_recorded and document["options"].get(label),
            "maxima": document.get("maxima"), "replicates": document["replicates"],
            "clusters": [{key: cluster.get(key) for key in ("units", "statistic", "p_calibrated")}
                         for cluster in document["clusters"]]}


def test_the_command_takes_the_good_cases_alone(of_command):
    assert {label: answer[:300] for label, answer in of_command.items()
            if answer.startswith("refused") != label.startswith("bad ")} == {}


@pytest.mark.parametrize("name", DRIVERS)
def test_a_front_end_agrees_with_the_command(name, folder, of_command, tmp_path):
    if shutil.which(DRIVERS[name][0]) is None:
        pytest.skip(f"there is no {DRIVERS[name][0]}")
    subprocess.run([*DRIVERS[name], "cases.tsv", tmp_path], cwd=folder, check=True)
    answers = {label: (tmp_path / str(number)).read_text() for number, label in enumerate(CASES, 1)}
    assert {label: answer[:200] for label, answer in answers.items()
            if answer.startswith("refused") != label.startswith("bad ")} == {}
    for label, answer in answers.items():
        assert essence(label, answer) == essence(label, of_command[label]), label
