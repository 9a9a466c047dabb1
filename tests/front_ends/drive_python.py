"""The Python package, by its public calls. See test_settings.py for what a driver does."""

import json
import os
import subprocess
import sys
import warnings
from pathlib import Path

import pandas as pd

import frailscan as fs

CATALOGUE = {setting["name"]: setting for setting in
             json.loads(subprocess.check_output([os.environ["FRAILSCAN"], "settings"]))}
FROM_FRAME = {"curves": lambda frame: {"ozone": fs.Curves(frame)},
              "sizes": lambda frame: frame.set_index("unit")["size"],
              "windows": lambda frame: list(frame.groupby("window")["unit"].agg(list))}


def value_of(name, text):
    if text.endswith(".csv"):
        return FROM_FRAME.get(name, pd.DataFrame)(pd.read_csv(text))
    if name == "suppress" and text.isdecimal():
        return int(text)
    return text.split(",") if CATALOGUE[name]["type"] in ("columns", "units") else text


def run(task, settings):
    def take(belongs):
        return {name: settings.pop(name) for name in list(settings) if belongs(CATALOGUE[name])}

    places = fs.Map(settings.pop("map"), id=settings.pop("map_id", "unit"),
                    **take(lambda setting: setting["group"] == "Map"))
    if task == "scan":
        kind = fs.Survival if settings["model"] in CATALOGUE["time"]["models"] else fs.Areal
        own = {"model", "suppress", "equal_weights", *fs.Options.__annotations__}
        columns = take(lambda setting: setting["name"] not in own)
        if kind is fs.Areal and "controls" not in columns:
            outcome = "value" if settings["model"] in CATALOGUE["value"]["models"] else "population"
            columns.setdefault(outcome, outcome)
        return fs.scan(kind(columns.pop("data"), **columns), places, **settings).to_json()
    drawn = take(lambda setting: setting["name"] in ("index", "seed", "data_sets"))
    design = fs.Design(places, settings.pop("design", "survival"),
                       **take(lambda setting: "simulate" in setting["tasks"]))
    if task == "simulate":
        return str(fs.simulate(design, **drawn).to_frame().iloc[:, 1].tolist())
    return str(fs.power(design, **settings, **drawn).outcomes["p_value"].tolist())


warnings.simplefilter("ignore", fs.DataWarning)
for number, line in enumerate(Path(sys.argv[1]).read_text().splitlines(), 1):
    task, *pairs = line.split("\t")
    try:
        given = (pair.split("=", 1) for pair in pairs)
        answer = run(task, {name: value_of(name, text) for name, text in given})
    except fs.FrailscanError as error:
        answer = f"refused: {error}"
    Path(sys.argv[2], str(number)).write_text(answer)
