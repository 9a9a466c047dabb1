"""examples/sqlite.c, on simulated patients in North Carolina's counties."""

import csv
import io
import os
import re
import sqlite3
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
COUNTIES = ROOT / "examples/data/north-carolina.csv"


def run(*words, cwd):
    return subprocess.run(words, cwd=cwd, capture_output=True, text=True, check=True).stdout


def registry(folder):
    with COUNTIES.open() as file:
        counties = list(csv.DictReader(file))
    drawn = run(os.environ["FRAILSCAN"], "simulate", "--map", COUNTIES, "--baseline", "0.001",
                "--normal-covariate", "age=0.3", "--binary-covariate", "sex=0.2",
                "--cluster", "Chatham,Lee,Moore", "--effect", "1.5", cwd=folder)
    patients = [(row["unit"], float(row["time"]), int(row["event"]),
                 float(row["age"]) if number % 97 else None, "FM"[int(row["sex"])])
                for number, row in enumerate(csv.DictReader(io.StringIO(drawn)))]
    return {
        "patients": [("district", "days", "died", "age", "sex"), *patients],
        "districts": [("district", "x", "y"), *[
            (row["county"], round(90000 * float(row["lon"])), round(111000 * float(row["lat"])))
            for row in counties]],
        "neighbors": [("from", "to"), *[
            (row["county"], counties[int(other)]["county"])
            for row in counties for other in row["neighbors"].split()]],
    }


def test_its_report_is_the_command_s(tmp_path):
    with sqlite3.connect(tmp_path / "registry.db") as database:
        for name, (header, *rows) in registry(tmp_path).items():
            database.execute(f"CREATE TABLE {name} {header}")
            marks = ", ".join("?" * len(header))
            database.executemany(f"INSERT INTO {name} VALUES ({marks})", rows)
            with (tmp_path / name).open("w", newline="") as file:
                csv.writer(file).writerows([header, *rows])
    page = run(os.environ["SQLITE_EXAMPLE"], "registry.db", cwd=tmp_path)
    run(os.environ["FRAILSCAN"], "scan", "--data", "patients", "--map", "districts", "--neighbors",
        "neighbors", "--unit", "district", "--time", "days", "--event", "died", "--horizon", "1826",
        "--max-fraction", "0.2", "--covariates", "age,sex", "--report", "page.html", cwd=tmp_path)
    assert "Chatham" in page and "left out" in page
    assert page == (tmp_path / "page.html").read_text().replace("on line 2<", "on row 1<")


def test_it_needs_few_functions():
    source = (ROOT / "examples/sqlite.c").read_text()
    assert len(set(re.findall(r"\b(frailscan_\w+)\(", source))) <= 15
