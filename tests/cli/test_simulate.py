"""frailscan simulate and frailscan power."""

import csv
import io
from collections import Counter
from pathlib import Path
from statistics import fmean

import pytest
from pytest import approx

MAP = ["--map", "town.geojson"]
PLANTED = ["--cluster", "A1,A2,B1,B2", "--effect"]
FAKE = ["--fake-cluster", "E5,E6,F5,F6", "--fake-effect", 0.7]


def rows(run):
    return list(csv.DictReader(io.StringIO(run.out)))


@pytest.mark.parametrize("design, model, effect", [
    ("survival", "cox", 2.5), ("gaussian", "gaussian", 9), ("poisson", "poisson", 1.5),
    ("bernoulli", "bernoulli", 2),
])
def test_a_scan_reads_each_design_and_finds_its_cluster(frailscan, town, design, model, effect):
    data = frailscan("simulate", MAP, "--design", design, PLANTED, effect,
                     "--normal-covariate", "age=0.2", "--binary-covariate", "sex=-0.2").out
    scan = frailscan.json("scan", MAP, "--model", model, "--data", "-", "--covariates", "age,sex",
                          "--replicates", 39, stdin=data)
    assert scan["clusters"][0]["units"] == town.cluster


def test_seed_and_index_choose_the_data_set(frailscan, town):
    draws = [frailscan("simulate", MAP, flags).out
             for flags in ([], ["--seed", 1, "--index", 0], ["--seed", 2], ["--index", 1])]
    assert draws[0] == draws[1] and len(set(draws)) == 3


@pytest.mark.parametrize("censoring, one_time", [("administrative", True), ("random", False)])
def test_censoring(frailscan, town, censoring, one_time):
    patients = rows(frailscan("simulate", MAP, "--size", 100, "--censored-fraction", 0.3,
                              "--censoring", censoring))
    censored = [row["time"] for row in patients if row["event"] == "0"]
    assert len(patients) == 3600 and len(censored) / 3600 == approx(0.3, abs=0.03)
    assert (len(set(censored)) == 1) == one_time


def test_unequal_sizes(frailscan, town):
    sizes = {unit: k + 1 for k, unit in enumerate(town.ids)}
    town.write_table("sizes.csv", "unit,size", sizes.items())
    patients = rows(frailscan("simulate", MAP, "--sizes", "sizes.csv"))
    assert Counter(row["unit"] for row in patients) == sizes


def test_cases_and_controls_make_up_the_size(frailscan, town):
    areas = rows(frailscan("simulate", MAP, "--design", "bernoulli", "--size", 500,
                           "--baseline", 0.7))
    assert {int(row["cases"]) + int(row["controls"]) for row in areas} == {500}
    assert fmean(int(row["cases"]) for row in areas) == approx(350, abs=7)


def test_each_kind_of_dependence_changes_the_draw(frailscan, town):
    kinds = ["", "--frailty-variance 1", "--frailty-variance 1 --frailty-rho 0.8",
             "--autoregression 0.5", "--autoregression 0.5 --nearest 2"]
    draws = {frailscan("simulate", MAP, "--design", "gaussian", kind.split()).out for kind in kinds}
    assert len(draws) == len(kinds)


def test_curves_explain_a_fake_cluster(frailscan, town):
    line = ["simulate", *MAP, "--design", "poisson", "--baseline", 0.001, *FAKE]
    assert "--curves-output" in frailscan.bad_usage(line)
    frailscan(line, "--output", "areas.csv", "--curves-output", "curves.csv")
    plain, adjusted = (frailscan.json(town.scan("poisson"), flags)["clusters"][0]["statistic"]
                       for flags in ([], ["--curves", "curves.csv"]))
    assert adjusted < plain / 4


@pytest.mark.parametrize("flags, message", [
    ("--normal-covariate age", "such as age=0.3"),
    ("--normal-covariate age=1,sex=2", "such as age=0.3"),
    ("--normal-covariate Time=1", "kept for another column"),
    ("--normal-covariate a=1 --binary-covariate a=1", "--binary-covariate"),
    ("--size 2.5", "--size"),
    ("--censored-fraction 1", "--censored-fraction"),
    ("--frailty-variance 1 --frailty-rho 1", "--frailty-rho"),
    ("--frailty-variance -1", "--frailty-variance"),
])
def test_bad_designs(frailscan, town, flags, message):
    assert message in frailscan.bad_usage("simulate", MAP, flags.split())


def test_power_summarises_its_data_sets(frailscan, town):
    line = ["power", *MAP, "--model", "exponential", *PLANTED, 0.7, "--data-sets", 30,
            "--replicates", 19]
    study = frailscan.json(line, "--threads", 1)
    assert study == frailscan.json(line, "--threads", 2)
    outcomes = rows(frailscan(line, "--format", "csv"))
    rejected = [row for row in outcomes if float(row["p_value"]) <= 0.05]
    assert study["data_sets"] == len(outcomes) == 30 and 0 < len(rejected) < 30
    assert study["rejection_rate"] == approx(len(rejected) / 30)
    for key in ("true_positive", "false_positive", "predictive_value"):
        assert study[key] == approx(fmean(float(row[key]) for row in rejected))
    assert f"Power             {100 * study['rejection_rate']:.1f}%" in frailscan(line).out


def test_simulate_draws_the_data_set_that_power_scanned(frailscan, town):
    Path("cluster.txt").write_text("A1\nA2\n")
    design = [*MAP, "--cluster", "@cluster.txt", "--effect", 2, "--autoregression", 0.4]
    outcomes = rows(frailscan("power", design, "--model", "sar", "--data-sets", 3,
                              "--replicates", 19, "--format", "csv"))
    frailscan("simulate", design, "--design", "gaussian", "--index", 2, "--output", "areas.csv")
    assert frailscan.json(town.scan("sar"))["fit"]["rho"] == approx(float(outcomes[2]["rho"]))


def test_frailty_power_gives_both_tests(frailscan, town):
    line = ["power", *MAP, "--frailty-variance", 0.2, "--data-sets", 3, "--replicates", 19,
            "--max-units", 4]
    assert "rejection_rate" in frailscan.json(line)["published"]
    assert "False alarms" in frailscan(line, "--no-calibrate").out


def test_a_design_with_no_cases(frailscan, town):
    assert "no data set could be analysed" in frailscan.bad_data(
        "power", MAP, "--model", "poisson", "--baseline", 1e-15, "--data-sets", 3)
