"""The checks of a verdict, and the notes on a cluster, in every format. All data are simulated."""

import csv
import io
import random
from pathlib import Path

import pytest
from report_pages import parse, write_grid, write_table

SCAN = ["scan", "--data", "data.csv", "--map", "map.csv"]
FRAILTY = [*SCAN, "--nearest", 4, "--replicates", 19]
CORNER = ["u0", "u1", "u5", "u6"]


def words(text):
    return " ".join(text.split())


def check(document, name):
    (found,) = (each for each in document["checks"] if each["name"] == name)
    return found


def write_patients(missing_in_corner):
    draw = random.Random(1)
    rows = [[name, round(draw.expovariate(1), 4), int(draw.random() < 0.8),
             "" if draw.random() < (missing_in_corner if name in CORNER else 0.1)
             else draw.randint(1, 9)] for name in write_grid(5, 5) for _ in range(60)]
    write_table("data.csv", [["unit", "time", "event", "lab"], *rows, ["", 1, 1, 1],
                             ["elsewhere", 1, 1, ""]])


@pytest.mark.parametrize("scan", [FRAILTY, [*SCAN, "--model", "cox"]])
def test_rows_left_out_in_one_place_fail_in_every_format(frailscan, scan):
    write_patients(0.5)
    scan = [*scan, "--covariates", "lab"]
    document = frailscan.json(scan, "--report", "page.html")
    failed = check(document, "left_out")
    assert not failed["passed"] and sorted(failed["units"]) == CORNER
    assert failed["share_inside"] == pytest.approx(0.5, abs=0.1)
    assert failed["share_outside"] == pytest.approx(0.1, abs=0.03)
    assert failed["left_out"] == document["data"]["rows_left_out"] - 2
    run, page = frailscan(scan), parse("page.html")
    assert "1 check failed" in run.out and "A check failed" in page.one("#verdict").text
    for text in (words(run.out), run.err, page.one("#checks .failed").text):
        assert failed["finding"] in text and failed["advice"][:-1] in text
    assert failed["finding"] not in page.one("#warnings").text


def test_rows_left_out_evenly_pass(frailscan):
    write_patients(0.1)
    document = frailscan.json(FRAILTY, "--covariates", "lab")
    assert [(each["name"], each["passed"]) for each in document["checks"]] == [
        (name, True) for name in ("events", "covariates", "left_out", "follow_up", "early_deaths")]
    assert not any("advice" in each or "units" in each for each in document["checks"])


def test_cases_left_out_in_one_place_fail(frailscan):
    names = write_grid(5, 5)
    write_table("people.csv", [["unit", "sex", "population"],
                               *([name, sex, 1000] for name in names for sex in "fm")])
    write_table("data.csv", [["unit", "sex", "cases"], *(
        [name, "" if name == "u7" and i < 20 else "fm"[i % 2], 1]
        for name in names for i in range(40))])
    document = frailscan.json(SCAN, "--model", "poisson", "--population", "people.csv",
                              "--strata", "sex")
    assert check(document, "left_out")["units"] == ["u7"]


def test_suppression_leaves_a_check_its_verdict_and_advice(frailscan):
    write_patients(0.5)
    scan = [*FRAILTY, "--covariates", "lab", "--suppress", 5]
    document = frailscan.json(scan, "--report", "page.html")
    for each in document["checks"]:
        kept = {key for key, value in each.items() if value is not None}
        assert kept == {"name", "passed", "assumes"} | (set() if each["passed"] else {"advice"})
    assert not check(document, "left_out")["passed"]
    for text in (frailscan(scan).out, Path("page.html").read_text()):
        assert "Fill in their missing values" in words(text) and "% of rows" not in text
    assert frailscan.json(scan[:-1], 5000)["checks"] == []


def test_a_bump_on_a_slope_is_high_only_against_its_surroundings(frailscan):
    names = write_grid(10, 10)
    bump = {11, 12, 13, 21, 22, 23, 31, 32, 33}
    write_table("data.csv", [["unit", "cases", "population"], *(
        [name, round(100 * 1.25 ** (k // 10) * (1.6 if k in bump else 1)), 10 ** 5]
        for k, name in enumerate(names))])
    write_table("windows.csv", [["window", "unit"], *(["bump", names[k]] for k in bump)])
    scan = [*FRAILTY, "--model", "poisson-frailty", "--windows", "windows.csv"]
    (cluster,) = frailscan.json(scan, "--report", "page.html")["clusters"]
    assert cluster["direction"] == "high" and cluster["relative_risk"] < 1 < cluster["effect"]
    assert "higher risk than its surroundings, but lower risk than the map" in cluster["note"]
    (row,) = csv.DictReader(io.StringIO(frailscan(scan, "--format", "csv").out))
    for text in (words(frailscan(scan).out), row["note"], parse("page.html").one("#verdict").text):
        assert cluster["note"] in text
    assert "surroundings" not in frailscan(scan, "--rho", 0).out


@pytest.mark.parametrize("replicates, is_borderline", [(39, True), (999, False)])
def test_few_replicates_leave_any_verdict_borderline(frailscan, town, replicates, is_borderline):
    scan = ["scan", "--model", "poisson", *town.areal, "--replicates", replicates]
    cluster = frailscan.json(scan)["clusters"][0]
    assert cluster["significant"] and cluster["borderline"] == is_borderline
    assert ("Cluster 1 is borderline." in frailscan(scan).out) == is_borderline
