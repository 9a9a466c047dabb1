"""Small and odd simulated data give no absurd effect, no empty interval and no contradiction."""

import csv
import io
import math
import os
import random
import re
import subprocess

import pytest
from report_pages import parse, write_grid, write_table

DATA_SETS = int(os.environ.get("SMALL_DATA_SETS", 120))
FEATURES = ["plain", "entry", "strata", "competing", "life table", "cox", "poisson-frailty",
            "bernoulli-frailty"]
RATIOS = ["effect", "hazard_ratio", "relative_risk"]


def draw_covariates(draw, n, outcomes):
    """The first may all but separate the outcomes."""
    columns = {f"z{j}": [round(draw.gauss(0, 1), 3) for _ in range(n)]
               for j in range(min(draw.choice([0, 0, 1, 2, 5, 20]), n - 2))}
    if columns and draw.random() < 0.3:
        columns["z0"] = [int(outcome) ^ (draw.random() < 0.03) for outcome in outcomes]
    return columns


def draw_patients(draw, names, feature):
    n = round(math.exp(draw.uniform(math.log(6), math.log(200))))
    units = draw.choices(names, k=n)
    hot, risk = names[:draw.randint(1, 3)], draw.choice([1, 1, 0.01, 10, 1000])
    times = [draw.expovariate(risk if unit in hot else 1) for unit in units]
    end, step = draw.choice([0.2, 1, 100]), draw.choice([1e-4, 1e-4, 0.5])
    events = [int(time < end) for time in times]
    columns = {"unit": units, "time": [math.ceil(min(time, end) / step) * step for time in times],
               "event": events}
    flags = ["--model", "cox"] * (feature == "cox")
    if feature == "entry":
        columns["from"] = [time * draw.random() * draw.randint(0, 1) for time in columns["time"]]
        flags = ["--entry", "from"]
    elif feature == "strata":
        columns["stage"] = draw.choices("ab", k=n)
        flags = ["--strata", "stage"]
    elif feature == "competing":
        columns["event"] = [event * draw.choice([1, 1, 2]) for event in events]
        flags = ["--competing", 2]
    elif feature == "life table":
        rate = draw.choice([0.01, 0.3, 0.9])
        write_table("life.csv", [["age", "year", "rate"],
                                 *([age, 2010, rate] for age in range(50, 100))])
        columns |= {"age": draw.choices(range(50, 90), k=n), "dx": ["2010-01-01"] * n}
        flags = ["--life-table", "life.csv", "--age", "age", "--start", "dx",
                 "--time-unit", "years"]
    return columns, draw_covariates(draw, n, events), flags


def draw_counts(draw, names, model):
    population = [draw.choice([1, 3, 10, 1000]) for _ in names]
    risks = draw.choice([[0.3], [0, 0.02], [0, 0.5, 1], [0.98, 1]])
    cases = [sum(draw.random() < risk for _ in range(size))
             for size, risk in zip(population, draw.choices(risks, k=len(names)))]
    return ({"unit": names, "cases": cases, "population": population},
            draw_covariates(draw, len(names), [count > 0 for count in cases]), ["--model", model])


def write_data(seed):
    draw, feature = random.Random(seed), FEATURES[seed % len(FEATURES)]
    names = write_grid(*draw.choice([(2, 2), (3, 3), (5, 5)]))
    columns, covariates, flags = (draw_counts if "-" in feature else draw_patients)(
        draw, names, feature)
    columns |= covariates
    write_table("data.csv", [list(columns), *zip(*columns.values())])
    if feature != "cox":
        frailty = draw.choice(["car", "car", "iid", "icar"])
        flags += ["--frailty", frailty] + ["--nearest", 3] * (frailty != "iid")
    return ["scan", "--data", "data.csv", "--map", "map.csv", "--replicates", 99, "--threads", 1,
            *flags, *["--covariates", ",".join(covariates)] * bool(covariates)]


def expect_sound_ratio(cluster, key):
    ratio, note = cluster.get(key), cluster["note"] or ""
    lower, upper = cluster.get(f"{key}_ci", [None, None])
    lower, upper = lower or 0, math.inf if upper is None else upper
    assert upper > 1.001 * lower
    if ratio is None:
        assert key not in cluster or cluster[f"{key}_missing"] in note
    else:
        assert f"{key}_missing" not in cluster and lower <= ratio <= upper
        assert key == "relative_risk" or 1e-5 < ratio < 1e5
        if ratio < 1 if cluster["direction"] == "high" else ratio > 1:
            assert "than the map as a whole" in note or "own figures point to" in note
    if key == "effect" and key in cluster:
        excludes_1 = lower > 1 if cluster["direction"] == "high" else upper < 1
        assert excludes_1 == cluster["significant"]


def expect_sound_cluster(cluster):
    p = cluster.get("p_calibrated", cluster["p_value"])
    assert cluster["significant"] == (p <= 0.05)
    assert cluster.get("rests_on") in [None, *cluster["units"] * cluster["significant"]]
    if cluster["significant"] and len(cluster["units"]) == 1 and "effect" in cluster:
        assert cluster["rests_on"] == cluster["units"][0] and "outlying unit" in cluster["note"]
    for key in RATIOS:
        expect_sound_ratio(cluster, key)


def expect_sound_table(table, clusters):
    rows = re.findall(r"^ ?(\d+) +(\S+)  (yes|no) +(\S+)", table, re.M)
    assert len(rows) == len(clusters)
    assert [row[2] for row in rows] == sorted((row[2] for row in rows), reverse=True)
    for number, p, _, direction in rows:
        assert (direction == "-") == (p == "1")
        assert p == "1" or (clusters[int(number) - 1]["note"] or "") in " ".join(table.split())
    assert not re.search(r"\b(nan|inf|infinite)\b", table)


@pytest.mark.parametrize("seed", range(DATA_SETS))
def test_small_data_get_a_sound_answer_or_a_refusal(frailscan, seed):
    scan = write_data(seed)
    done = subprocess.run(frailscan.line(scan), capture_output=True, text=True)
    if done.returncode != 0:
        assert done.returncode == 1 and "does not converge" not in done.stderr, done.stderr
        return
    document = frailscan.json(scan, "--report", "page.html")
    clusters, page = document["clusters"], parse("page.html")
    rows = csv.DictReader(io.StringIO(frailscan(scan, "--format", "csv").out))
    for cluster, row in zip(clusters, rows, strict=True):
        expect_sound_cluster(cluster)
        assert row["note"] == (cluster["note"] or "") and row["note"] in page.one("#clusters").text
    ratios = [row.all("td")[-1].text for row in page.all("#coefficients tbody tr")]
    assert not re.search(r"∞|\d{3},\d{3}", " ".join(ratios))
    expect_sound_table(done.stdout, clusters)
    failed = [check for check in document["checks"] if not check["passed"]]
    assert len(failed) == done.stderr.count("a check failed") == done.stdout.count("FAILED")
    assert failed or document["data"]["events"] >= 20 or document["model"] == "cox"
