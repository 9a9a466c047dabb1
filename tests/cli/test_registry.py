"""Delayed entry, periods, strata, competing events and life tables, through the command."""

import csv
from pathlib import Path

import pytest
from pytest import approx

REGION = ["--map", "town.geojson", "--region", "E5,E6,F5,F6", "--size", 30]
LIVES = ["--start", "start", "--time-unit", "years", "--age", "age", "--life-table-by", "region"]


def one_window(*ids):
    """The flags that test the first of these units against the others."""
    Path("map.csv").write_text("unit,x,y\n" + "".join(f"{u},{k},0\n" for k, u in enumerate(ids)))
    Path("window.csv").write_text(f"window,unit\nit,{ids[0]}\n")
    return ["--map", "map.csv", "--windows", "window.csv", "--model", "cox", "--replicates", 0]


def signed(cluster):
    return cluster["statistic"] * (1 if cluster["direction"] == "high" else -1)


def test_oldmort_matches_r(frailscan, reference):
    scan = ["scan", "--data", reference / "oldmort/spells.csv", "--unit", "region", "--time",
            "exit", "--entry", "entry", *one_window("industry", "rural", "town")]
    found = frailscan.json(scan, "--covariates", "sex,civ,imr_birth")
    beta = found["fit"]["coefficients"]  # R's references are male and unmarried
    assert [-beta["sex=male"], -beta["civ=unmarried"], beta["civ=widow"] - beta["civ=unmarried"],
            beta["imr_birth"]] == approx([-0.242987679, -0.395533937, -0.259928573, 0.002819678],
                                         abs=1e-6)
    assert signed(found["clusters"][0]) == approx(3.50624883, abs=1e-6)
    found = frailscan.json(scan, "--covariates", "civ,imr_birth", "--strata", "sex")
    assert signed(found["clusters"][0]) == approx(3.49404384, abs=1e-6)


@pytest.mark.parametrize("cause, beta, z", [(1, [-0.017338153, -0.260038238], -1.39066497),
                                            (2, [0.058584400, 0.370796846], 5.3324291)])
def test_mgus2_matches_cmprsk(frailscan, reference, cause, beta, z):
    found = frailscan.json("scan", "--data", reference / "mgus2/patients.csv", "--unit", "male",
                           "--event", "cause", "--event-value", cause, "--competing", 3 - cause,
                           "--covariates", "age", one_window(1, 0))
    cluster = found["clusters"][0]
    assert signed(cluster) == approx(z, abs=1e-6)
    assert cluster["hazard_ratio"] == approx(2.718281828459045 ** beta[1], rel=1e-6)
    assert found["data"]["hazard"] == "subdistribution" and "median_survival" not in cluster


def test_london_fire_matches_r(frailscan, reference):
    folder = reference / "london_fire"
    scan = ["scan", "--data", folder / "calls.csv", "--map", folder / "boroughs.csv", "--unit",
            "borough", "--time", "seconds", "--model", "cox", "--replicates", 0]
    plain = frailscan.json(scan, "--covariates", "night,flat")["clusters"][0]
    assert plain["statistic"] == approx(18.0455844, abs=1e-6)
    Path("window.csv").write_text("window,unit\n" + "".join(f"w,{u}\n" for u in plain["units"]))
    found = frailscan.json(scan, "--covariates", "night", "--strata", "flat", "--windows",
                           "window.csv")
    assert found["clusters"][0]["statistic"] == approx(18.564199, abs=1e-6)
    wards = frailscan.json("scan", "--data", folder / "calls.csv", "--map", folder / "wards.csv",
                           "--unit", "ward", *scan[7:], "--covariates", "night,flat")["clusters"][0]
    assert (len(wards["units"]), wards["statistic"]) == (185, approx(19.9004135, abs=1e-6))


@pytest.fixture
def colrec(frailscan, reference):
    with open(reference / "colrec/patients.csv") as file, open("colrec.csv", "w") as out:
        rows = [{**row, "age": int(row["age_days"]) / 365.241} for row in csv.DictReader(file)]
        writer = csv.DictWriter(out, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return ["scan", "--data", "colrec.csv", "--unit", "site", "--start", "diagnosis", "--time",
            "time_days", "--event", "dead", "--period", "2000-01-01,2002-01-01", "--horizon", 1826,
            *one_window("rectum", "colon")]


def test_a_period_keeps_its_patients_and_deaths(frailscan, colrec):
    data = frailscan.json(colrec)["data"]
    assert (data["individuals"], data["events"], data["rows_left_out"]) == (3220, 894, 0)


@pytest.mark.parametrize("files", ["life_table.csv", "popmort.csv",
                                   "mock_fltper_1x1.txt,mock_mltper_1x1.txt"])
def test_each_layout_of_life_table_is_read_and_then_refused_by_cox(frailscan, reference, colrec,
                                                                   files):
    paths = ",".join(str(reference / "colrec" / name) for name in files.split(","))
    said = frailscan.bad_usage(colrec, "--life-table", paths, "--age", "age", "--life-table-by",
                               "sex")
    assert "the cox model takes no --life-table; use the frailty model" in said
    assert ("sex 1 is taken as male" in said) == ("mock" in files)


def edit(path, change):
    lines = Path(path).read_text().splitlines()
    Path(path).write_text("\n".join(change(lines)) + "\n")


def with_cell(line, column, text):
    def change(lines):
        cells = lines[line - 1].split(",")
        cells[lines[0].split(",").index(column)] = text
        return [*lines[:line - 1], ",".join(cells), *lines[line:]]
    return change


def as_survival(lines):
    return [lines[0], *(f"{line.rpartition(',')[0]},0.99" for line in lines[1:])]


@pytest.mark.parametrize("path, change, words", [
    ("life.csv", lambda lines: lines[:5] + lines[4:], "line 6: the life table has a second cell"),
    ("life.csv", as_survival, "probabilities of surviving given as rates"),
    ("life.csv", with_cell(3, "rate", "low"), 'line 3, column rate: "low" is not a number'),
    ("life.csv", with_cell(1, "rate", "mu"), "no column that is known to hold rates"),
    ("sim.csv", with_cell(4, "age", "23004"), 'line 4, column age: "23004" is not an age in years'),
    ("sim.csv", with_cell(4, "age", "20"), "line 4: the life table starts at age 50"),
    ("sim.csv", with_cell(4, "start", "1990-05-01"), "line 4: the life table starts in 2010"),
    ("sim.csv", with_cell(4, "region", "7"), 'line 4: the life table does not cover region "7"'),
    ("sim.csv", with_cell(4, "entry", "90"), 'line 4, column entry: "90" is after the exit'),
])
def test_bad_input_is_named_by_its_row_or_cell(frailscan, town, path, change, words):
    frailscan("simulate", REGION, "--background", "0.02,0.05", "--late-entry", "1,2", "--output",
              "sim.csv", "--life-table-output", "life.csv")
    edit(path, change)
    said = frailscan.bad_data("scan", "--data", "sim.csv", "--map", "town.geojson", LIVES,
                              "--entry", "entry", "--life-table", "life.csv")
    assert words in said and path in said


def old_patients(rate_at, *more_rows):
    """The flags for patients aged 80 in 2010, followed for up to 12 years, and their life table."""
    Path("life.csv").write_text("year,age,rate\n" + "".join(
        f"{year},{age},{rate_at(age)}\n" for year in (2010, 2011) for age in range(80, 100)))
    rows = [f"{'ab'[i % 2]},2010-01-01,80,{(i + 1) / 5},{int(i % 3 > 0)},{'xy'[i % 5 % 2]}"
            for i in range(60)]
    Path("old.csv").write_text("\n".join(["unit,start,age,time,event,stage", *rows, *more_rows]))
    Path("map.csv").write_text("unit,x,y\na,0,0\nb,1,0\n")
    return ["scan", "--data", "old.csv", "--map", "map.csv", *LIVES[:6], "--life-table", "life.csv",
            "--frailty", "iid", "--replicates", 0]


@pytest.mark.parametrize("rate_at, words", [
    (lambda age: 1.75 - age / 100, "probabilities of surviving given as rates"),
    (lambda age: 1 if age == 99 else 0.1, "line 41: the life table closes with exactly 1")])
def test_probabilities_are_not_taken_for_rates(frailscan, rate_at, words):
    assert words in frailscan.bad_data(old_patients(rate_at))


@pytest.mark.parametrize("days", [1, 365.25])
def test_daily_rates_get_a_warning(frailscan, days):
    assert ("per day" in frailscan(old_patients(lambda age: 0.05 / days)).err) == (days > 1)


def test_only_follow_up_before_the_horizon_outruns_the_life_table(frailscan):
    scan = old_patients(lambda age: 0.05)
    assert "10 years after the life table ends" in frailscan(scan).err
    assert "life table ends" not in frailscan(scan, "--horizon", 4).err


@pytest.mark.parametrize("stage", ["a", "z"])
def test_a_category_that_is_only_outside_the_period_is_ignored(frailscan, stage):
    flags = ["--period", "2010-01-01,2015-01-01", "--covariates", "stage"]
    alone = frailscan.json(old_patients(lambda age: 0.05), flags)["fit"]
    earlier = [f"a,2001-01-01,80,1,1,{stage}"] * 3
    assert frailscan.json(old_patients(lambda age: 0.05, *earlier), flags)["fit"] == alone


def test_a_period_and_strata_hold_in_space_and_time(frailscan):
    rows = [(i % 3, 2010 + i % 4, 20 + i * 97 % 1500 // (1 + (i % 12 == 6)), i % 5 % 2)
            for i in range(240)]
    Path("dated.csv").write_text("unit,dx,time,stage,event\n" + "".join(
        f"u{unit},{year}-01-01,{time},{stage},1\n" for unit, year, time, stage in rows))
    Path("map.csv").write_text("unit,x,y\nu0,0,0\nu1,1,0\nu2,3,0\n")
    cluster = frailscan.json("scan", "--data", "dated.csv", "--map", "map.csv", "--start", "dx",
                             "--date", "dx", "--interval", "year", "--period",
                             "2011-01-01,2030-01-01", "--strata", "stage", "--model", "cox",
                             "--replicates", 0)["clusters"][0]

    def is_inside(unit, year, *_):
        return f"u{unit}" in cluster["units"] and cluster["start"] <= f"{year}-06" <= cluster["end"]

    score = information = 0
    for death in rows:
        at_risk = [row for row in rows
                   if row[3] == death[3] and 365 * (row[1] == 2010) < death[2] <= row[2]]
        if death in at_risk:
            share = sum(is_inside(*row) for row in at_risk) / len(at_risk)
            score += is_inside(*death) - share
            information += share * (1 - share)
    assert signed(cluster) == approx(score / information ** 0.5, abs=1e-9)


def test_the_life_table_is_not_overwritten(frailscan, town):
    Path("b.csv").write_text("age,year,rate\n")
    assert "would overwrite --life-table" in frailscan.bad_usage(
        "scan", town.survival, LIVES, "--life-table", "a.csv,b.csv", "--output", "b.csv")


@pytest.mark.parametrize("suppress", [[], ["--suppress", 5]])
def test_the_report_speaks_of_what_was_compared(frailscan, town, suppress):
    frailscan("simulate", REGION, "--late-entry", "1,3", "--stratum-share", "0.2,0.8",
              "--stratum-effect", 1, "--competing-share", 0.4, "--cluster", ",".join(town.cluster),
              "--effect", 1.2, "--censored-fraction", 0.2, "--output", "sim.csv")
    table = frailscan("scan", "--data", "sim.csv", "--map", "town.geojson", "--entry", "entry",
                      "--strata", "stratum", "--competing", 2, "--model", "cox", "--replicates", 39,
                      "--report", "page.html", suppress).out
    assert "subdistribution (Fine-Gray)" in table and "Median" not in table
    page = Path("page.html").read_text()
    for words in ("Cumulative incidence in cluster 1", "Fine and Gray 1999", "Geskus 2011",
                  "Each stratum of stratum", "higher cumulative incidence"):
        assert words in page


@pytest.mark.parametrize("model", ["cox", "exponential"])
def test_power_finds_the_cluster_and_not_the_region(frailscan, town, model):
    design = ["power", *REGION, "--late-entry", "0.5,4", "--stratum-share", "0.1,0.9",
              "--stratum-effect", 1.5, "--model", model, "--replicates", 19, "--data-sets", 20,
              "--format", "csv"]

    def rejections(*more):
        rows = csv.DictReader(frailscan(design, *more).out.splitlines())
        return sum(float(row["p_value"] or 1) <= 0.05 for row in rows)

    assert rejections() <= 5  # a binomial of 20 at 5% passes that 3 times in 10,000
    assert rejections("--cluster", ",".join(town.cluster), "--effect", 1) == 20


def test_a_code_cannot_be_both_kinds_of_event(frailscan, town):
    assert "cannot be both" in frailscan.bad_usage(town.scan("cox"), "--event-value", 1,
                                                   "--competing", 1)


def test_cuts_reach_the_fit_and_the_methods(frailscan, town):
    found = frailscan.json("scan", town.survival, "--cuts", "0.5,1", "--replicates", 0, "--report",
                           "page.html")
    assert found["options"]["cuts"] == found["fit"]["baseline_times"][:2] == [0.5, 1]
    assert "3 intervals cut at 0.5, 1," in Path("page.html").read_text()
    assert "must be finite times that rise" in frailscan.bad_usage("scan", town.survival, "--cuts",
                                                                   "2,1")
