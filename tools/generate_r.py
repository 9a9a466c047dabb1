"""Writes R's help on the settings from `frailscan settings`, read on standard input."""

import itertools
import json
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

PAGE = Path(__file__).resolve().parent.parent / "bindings" / "r" / "man" / "frailscan-options.Rd"

Setting = dict[str, Any]

HEAD = r"""% tools/generate_r.py writes this page.
\name{frailscan-options}
\alias{frailscan-options}
\title{Settings of Data, Maps, Models and Simulations}
\description{
  The further arguments of \code{\link{frailscan}}, \code{\link{frailscan_map}},
  \code{\link{frailscan_design}} and \code{\link{power_study}}. One that does not apply to the model
  is an error, and one that would have no effect draws a warning.

  Several values are a vector, a switch is \code{TRUE} or \code{FALSE}, and a table is a data frame.
  A column is given by its name, or as a vector.
}"""

# The help of the catalogue speaks of files here. These replace it.
OWN_HELP = {
    "neighbors": "See `frailscan_map`.",
    "life_table": "Scan the hazard in excess of this population mortality: a data frame in any "
                  "usual layout, a list of them whose names may tell the sex or the period, or a "
                  "`ratetable`. The frailty scan takes it. Years change on 1 January, even in the "
                  "US tables, where `survexp` changes them on birthdays.",
    "curves": "Longitudinal covariates: a named list of data frames of unit, time and value.",
    "cluster": "Plant a cluster on the units with these ids.",
    "missing": "Further codes for a missing value, such as `9999` in every column or "
               "`list(age = c(998, 999))` in one. They are sought in terms as they are evaluated, "
               "so not inside `log(age)`.",
    "normal_covariate": "Standard normal covariates: coefficients with names, as in "
                        "`c(age = 0.3)`. It may be spelled `normal_covariates`.",
    "binary_covariate": "Likewise, covariates that are 0 or 1 with equal chance. It may be spelled "
                        "`binary_covariates`.",
    "equal_weights": "The map's neighbours weigh equally, unless `weights` is given: a `listw`, a "
                     "square matrix, or a data frame of two ids and a weight. Its rows are "
                     "standardised. A design with `autoregression` takes `weights` too.",
}

# What R takes besides.
OWN_FORMS = {
    "life_table_by": 'Names say what the table calls them, as in `c(sex = "gender")`. A '
                     "ratetable's own are the default.",
    "size": "It may be numbers in the map's order, or named by id.",
    "competing_share": "In R the event is then a factor.",
    "ellipses": 'Give numbers of angles named by ratio, as in `c("2" = 6, "4" = 12)`.',
    "windows": "It may be a list of vectors of ids, perhaps with names.",
    "generalized": "That is the default.",
    "no_calibrate": "`calibrate = FALSE` says the same.",
    "seed": "`set.seed` has no effect.",
    "memory_limit": "A number is in bytes.",
}


def markup(text: str) -> str:
    """`frailty=iid` becomes \\code{frailty = "iid"}."""
    text = re.sub(r"([%{}\\])", r"\\\1", text)
    text = re.sub(r"`(\w+)=([a-z][\w-]*)`", r'`\1 = "\2"`', text)
    return re.sub(r"`([^`]*)`", r"\\code{\1}", text)


def sentences(setting: Setting) -> Iterator[str]:
    name, phrase = setting["name"], setting["help"]
    if name in OWN_HELP:
        yield OWN_HELP[name]
        return
    is_a_word = phrase.split()[0].rstrip(",") in setting["choices"]
    yield (phrase if is_a_word else phrase[0].upper() + phrase[1:]) + "."
    if setting["choices"]:
        yield "It is one of " + ", ".join(f'`"{word}"`' for word in setting["choices"]) + "."
    elif setting["type"] in ("numbers", "counts", "text") and "," in setting["form"]:
        yield f"Its parts are {setting['form'].replace(',', ', ')}."
    yield from (text for text in (setting["more"], OWN_FORMS.get(name)) if text)
    if setting["default"] and setting["type"] != "switch":
        yield f"The default is {setting['default'].replace(',', ', ')}."


def lines(settings: list[Setting]) -> Iterator[str]:
    yield HEAD
    taken = [setting for setting in settings
             if not setting["command_only"] and setting["name"] not in ("data", "map")]
    for heading, group in itertools.groupby(taken, lambda setting: str(setting["group"])):
        title = heading.split(" (")[0]
        yield f"\\section{{{'Reading values' if title == 'Files' else title}}}{{\n  \\describe{{"
        for setting in group:
            text = markup(" ".join(sentences(setting)))
            item = "\\item{\\code{" + setting["name"] + "}}{" + text + "}"
            yield textwrap.fill(item, 100, initial_indent=" " * 4, subsequent_indent=" " * 6,
                                break_on_hyphens=False, break_long_words=False)
        yield "  }\n}"
    yield "\\keyword{spatial}"


if __name__ == "__main__":
    PAGE.write_text("\n".join(lines(json.load(sys.stdin))) + "\n", encoding="utf-8")
