"""A good case and a bad one for each setting of the catalogue, on small simulated tables.

A case is a task and its settings, as text. Those of tables are the names of CSV files. A new
setting needs nothing here if its default, its last choice or "yes" will do as an example.
"""

import csv
import random

UNITS = [f"u{number}" for number in range(12)]

EXAMPLES = dict(
    unit="place", time="days", start="diagnosed", end="seen", closing_date="2012-06-30",
    event="dead", event_value="0", competing="2", censored="alive", count="weight", entry="entered",
    period="2010-06-01,2012-01-01", life_table="life.csv", age="age", life_table_by="sex",
    life_table_columns="rate=rate", horizon="300", shift="1", value="measure", cases="sick",
    population="people", controls="well", strata="sex", covariates="age", factors="stage",
    curves="ozone.csv", basis_size="5", inertia="0.8", date="year", interval="year",
    interval_length="2", study_period="2010,2013", max_time_fraction="0.75", max_span="2",
    min_span="2", map_id="unit", x="y", y="x", lon="x", lat="y", coordinates="planar",
    neighbors="pairs.csv", neighbors_by="id", nearest="3", design="poisson", size="7",
    sizes="sizes.csv", baseline="0.3", cluster="u0,u1", effect="1.5", frailty_variance="0.2",
    frailty_rho="0.5", normal_covariate="z=0.5", binary_covariate="b=0.5", censored_fraction="0.3",
    region="u4,u5", background="0.02,0.02", late_entry="1,1", stratum_share="0.4,0.4",
    stratum_effect="0.5", competing_share="0.2", autoregression="0.4", fake_cluster="u2,u3",
    fake_effect="1", adjust="mean", index="2", data_sets="3", model="weibull", generalized="1,1,2",
    rho="0.4", threshold="1", intervals="3", cuts="100,300", precision_prior="1,0.1",
    baseline_prior="1,0.1", rho_prior="2,2", effect_prior="4", coefficient_prior="4",
    best_nearest="2,4", max_fraction="0.3", max_units="2", max_radius="1200", min_events="3",
    ellipses="2:4", ellipse_penalty="2", restrict="0.4", windows="windows.csv", seed="7",
    replicates="5", early_stop="1", level="0.3", max_clusters="2", date_format="ymd", missing="61",
    title="Clusters", suppress="3", threads="1", memory_limit="1G")

# What a setting must come with, beyond what the catalogue says that it needs.
LIFE = dict(model="frailty", time="time")
DATED = dict(date="year", interval="year")
COMPANY = dict(
    start=dict(end="seen"), closing_date=dict(end="seen"), period=dict(end="seen"),
    competing=dict(model="cox", event="status", event_value="1"), life_table=LIFE, age=LIFE,
    life_table_by=LIFE, life_table_columns=LIFE,
    time_unit=dict(start="diagnosed", period="2010-06-01,2090-01-01"),
    interval=DATED, interval_length=DATED, study_period=DATED,
    trend=dict(DATED, data="years.csv"), date_format=dict(start="diagnosed", end="seen"),
    x=dict(y="x"), y=dict(x="y"), lon=dict(lat="y", map="degrees.csv"),
    lat=dict(lon="x", map="degrees.csv"), missing=dict(covariates="age"))

# These are for polygons, which each package's own tests give it.
OF_POLYGONS = {"contiguity", "snap"}

ANY_TEXT = {"title", "missing", "competing"}

QUICKEST = ["exponential", "poisson", "gaussian", "bernoulli", "sar", "generalized", "frailty"]
OUTCOMES = {"poisson": "areas.csv", "gaussian": "areas.csv", "bernoulli": "areas.csv",
            "sar": "areas.csv"}


def write(folder, name, rows):
    with (folder / name).open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def patient(draw, unit):
    days, dead, year = draw.randint(20, 900), int(draw.random() < 0.7), draw.randint(2010, 2013)
    return dict(unit=unit, place=draw.choice(UNITS), time=days, days=days + draw.randint(1, 200),
                event=dead, dead=draw.randint(0, 1), alive=draw.randint(0, 1),
                status=draw.choice([0, 1, 1, 2]), diagnosed=f"2010-0{draw.randint(1, 9)}-15",
                seen=f"201{draw.randint(1, 3)}-0{draw.randint(1, 9)}-20", weight=draw.randint(1, 2),
                entered=draw.randint(0, 15), age=draw.randint(55, 75), sex=draw.choice("FM"),
                stage=draw.randint(1, 3), year=year)


def area(draw, unit):
    return dict(unit=unit, value=round(draw.gauss(0, 1), 2), measure=round(draw.gauss(5, 2), 2),
                cases=draw.randint(5, 30), sick=draw.randint(5, 30), well=draw.randint(50, 99),
                population=draw.randint(500, 900), people=draw.randint(500, 900))


def write_tables(folder):
    draw = random.Random(1)
    points = [(1000 * (k % 4) + draw.randint(0, 99), 1000 * (k // 4) + draw.randint(0, 99))
              for k in range(len(UNITS))]
    pairs = [(k, k + 1) for k in range(11) if k % 4 < 3] + [(k, k + 4) for k in range(8)]
    tables = {
        "map.csv": [dict(unit=unit, x=x, y=y) for unit, (x, y) in zip(UNITS, points)],
        "degrees.csv": [dict(unit=unit, x=x / 100, y=y / 100)
                        for unit, (x, y) in zip(UNITS, points)],
        "pairs.csv": [{"from": UNITS[a], "to": UNITS[b]} for a, b in pairs],
        "patients.csv": [patient(draw, unit) for unit in UNITS * 8],
        "areas.csv": [area(draw, unit) for unit in UNITS],
        "years.csv": [area(draw, unit) | dict(year=year)
                      for unit in UNITS for year in range(2010, 2014)],
        "life.csv": [dict(sex=sex, year=2010, age=age, rate=0.001 * age / 50 * (1 + (sex == "M")))
                     for sex in "FM" for age in range(50, 90)],
        "one_life.csv": [dict(year=2010, age=age, rate=0.001 * age / 50) for age in range(50, 90)],
        "ozone.csv": [dict(unit=unit, time=time, value=round(draw.gauss(0, 1), 2))
                      for unit in UNITS for time in range(8)],
        "sizes.csv": [dict(unit=unit, size=draw.randint(4, 9)) for unit in UNITS],
        "windows.csv": [dict(window=k // 3, unit=unit) for k, unit in enumerate(UNITS[:9])],
        "wrong.csv": [dict(unit="nowhere", other="nothing", window="a", size=1, time=1, value=1)],
    }
    for name, rows in tables.items():
        write(folder, name, rows)


def example(setting):
    return EXAMPLES.get(setting["name"]) or (
        "yes" if setting["type"] == "switch" else
        setting["choices"][-1] if setting["choices"] else setting["default"])


def with_needs(catalogue, name, value, settings):
    settings[name] = value
    for condition in catalogue[name]["needs"]:
        needed, _, wanted = condition.split("|")[0].partition("=")
        if needed not in settings and not catalogue[needed]["command_only"]:
            with_needs(catalogue, needed, wanted or example(catalogue[needed]), settings)
    return settings


def good_case(catalogue, name):
    setting = catalogue[name]
    task = next(task for task in ("scan", "simulate", "power") if task in setting["tasks"])
    settings = dict(map="map.csv")
    if task == "simulate":
        settings["design"] = setting["designs"][0]
    else:
        model = next(model for model in QUICKEST if model in setting["models"])
        settings |= dict(model=model, replicates="3")
        settings |= dict(data=OUTCOMES.get(model, "patients.csv")) if task == "scan" else {}
    if setting["type"] != "table" or name not in settings:
        with_needs(catalogue, name, example(setting), settings)
    settings |= COMPANY.get(name, {})
    if "date" in settings:
        settings.setdefault("interval", "year")
    if "life_table" in settings and "life_table_by" not in settings:
        settings["life_table"] = "one_life.csv"
    if "fake_cluster" in settings:
        settings.setdefault("adjust", "none")
    uses_neighbors = (settings.get("model") in ("frailty", "sar") or "flexible" in settings.values()
                      or settings.keys() & {"frailty_rho", "autoregression"})
    if uses_neighbors and "best_nearest" not in settings:
        settings.setdefault("neighbors", "pairs.csv")
    return task, settings


def bad_case(catalogue, name):
    task, settings = good_case(catalogue, name)
    is_table = catalogue[name]["type"] in ("table", "tables")
    return task, settings | {name: "wrong.csv" if is_table else "nonsense"}


def all_cases(catalogue):
    """By a label such as "horizon" or "bad horizon"."""
    names = [name for name, setting in catalogue.items()
             if not setting["command_only"] and name not in OF_POLYGONS]
    return {name: good_case(catalogue, name) for name in names} | {
        f"bad {name}": bad_case(catalogue, name) for name in names if name not in ANY_TEXT}
