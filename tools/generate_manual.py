"""Writes the options of man/frailscan.1 from `frailscan settings`, read on standard input."""

import itertools
import json
import re
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

PAGE = Path(__file__).resolve().parent.parent / "man" / "frailscan.1"
MARK = "tools/generate_manual.py writes this page.\n"

Setting = dict[str, Any]


def spell(text: str) -> str:
    """`max_units` becomes --max-units, and `frailty=iid` --frailty iid."""
    return re.sub(r"`(\w+)(=[^`]*)?`", lambda found: "--" + found[1].replace("_", "-")
                  + (found[2] or "").replace("=", " "), text)


def sentences(setting: Setting) -> Iterator[str]:
    phrase = spell(setting["help"])
    is_a_word = phrase.split()[0].rstrip(",") in setting["choices"]
    yield (phrase if is_a_word else phrase[0].upper() + phrase[1:]) + "."
    if setting["form"] == "NAME" and setting["choices"]:
        yield f"They are {', '.join(setting['choices'])}."
    if setting["more"]:
        yield from re.split(r"(?<=\.) (?=[A-Z])", spell(setting["more"]))
    if setting["default"] and setting["type"] != "switch":
        yield f"The default is {setting['default']}."


def describe(setting: Setting, usual_tasks: list[str]) -> Iterator[str]:
    form = setting["form"]
    value = "" if form is None else " Cm " + form.replace("|", " | ") if "|" in form else (
        " Ar " + form.lower())
    yield f".It Fl -{setting['name'].replace('_', '-')}{value}"
    lines = list(sentences(setting))
    if setting["tasks"] != usual_tasks:
        lines.append(f"It is for {', '.join(setting['tasks'])}.")
    for line in lines:
        yield from textwrap.wrap(line, 78, break_on_hyphens=False, break_long_words=False)


def sections(settings: list[Setting]) -> Iterator[str]:
    for heading, members in itertools.groupby(settings, lambda setting: str(setting["group"])):
        group = list(members)
        tasks = [setting["tasks"] for setting in group]
        usual = max(tasks, key=tasks.count)
        yield f".Ss {heading.split(' (')[0]} ({', '.join(usual)})"
        yield ".Bl -tag -width Ds"
        for setting in group:
            yield from describe(setting, usual)
        yield ".El"


def main() -> None:
    before, rest = PAGE.read_text().split(MARK)
    options = "\n".join(sections(json.load(sys.stdin)))
    PAGE.write_text(f"{before}{MARK}{options}\n{rest[rest.index('.Sh '):]}")


if __name__ == "__main__":
    main()
