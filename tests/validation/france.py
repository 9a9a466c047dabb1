"""Clusters and simulated sizes on the 94 mainland départements."""

import csv
import math
import random
from pathlib import Path
from statistics import NormalDist

from .runner import Flag, Runner

ILE_DE_FRANCE = "75,77,78,91,92,93,94,95"
MIDI_PYRENEES = "09,12,31,32,46,65,81,82"


def planted(effect: float) -> dict[str, Flag]:
    """The flags of a cluster in Île-de-France."""
    return {"cluster": ILE_DE_FRANCE, "effect": effect}


def lognormal_sizes(runner: Runner, median: float, log_sd: float) -> Path:
    """A file that deals evenly spaced quantiles of a lognormal to the units at random."""
    with open(runner.data / "france/mainland.csv", encoding="utf-8") as file:
        codes = [row["code"] for row in csv.DictReader(file)]
    # Of Python's generator, only random() is promised to stay the same between versions.
    generator = random.Random(1)
    codes.sort(key=lambda _: generator.random())
    log_size = NormalDist(math.log(median), log_sd)
    rows = [f"{code},{round(math.exp(log_size.inv_cdf((rank + 0.5) / len(codes))))}\n"
            for rank, code in enumerate(codes)]
    return runner.keep_file("unit,size\n" + "".join(sorted(rows)))
