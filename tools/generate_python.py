"""Rewrites the Python package's typed options from the catalogue, given on standard input."""

import json
import sys
import textwrap
from pathlib import Path
from typing import Any

TARGET = Path(__file__).resolve().parents[1] / "bindings/python/frailscan/_options.py"

HEAD = '''\
"""The keyword options of `scan` and `power`. Made by tools/generate_python.py: do not edit."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._progress import Progress


class Options(TypedDict, total=False):
    """The keywords that `scan` and `power` take. One that is None keeps its default, in brackets.

'''

TYPES = {"switch": "bool", "count": "int", "seed": "int", "number": "float", "text": "str",
         "counts": "Iterable[int]", "numbers": "Iterable[float]", "bytes": "float | str"}

# Where Python's form is not the flag's: the type, and any words in place of the catalogue's.
OWN = {
    "cuts": ("Iterable[float]", None),
    "ellipses": ("Mapping[float, int]", "axis ratios and the number of angles for each"),
    "windows": ("Iterable[Iterable[Any]]", "lists of ids, to scan instead of circles"),
    "progress": ("Progress | bool", "True, False, or a function of the stage, the steps done and "
                                    "their total (a line on a terminal or in a notebook)"),
    "client": ("Any", "a `distributed.Client` whose workers share the work"),
}

# These are arguments of their own, or belong to Survival, Areal, Map or Design.
ARGUMENTS = ("model", "suppress", "date_format", "missing", "interval", "interval_length",
             "study_period", "trend", "equal_weights")
OTHER_GROUPS = ("Data", "Map", "Simulated")


def is_option(setting: dict[str, Any]) -> bool:
    return ("scan" in setting["tasks"] and not setting["command_only"]
            and setting["name"] not in ARGUMENTS and not setting["type"].startswith("column")
            and not setting["group"].startswith(OTHER_GROUPS))


def type_of(setting: dict[str, Any]) -> str:
    if setting["name"] in OWN:
        return OWN[setting["name"]][0]
    if setting["choices"]:
        return f"Literal[{', '.join(map(json.dumps, setting['choices']))}]"
    return TYPES.get(setting["type"], "Any")


def help_of(setting: dict[str, Any]) -> str:
    own = OWN.get(setting["name"], (None, None))[1]
    has_default = setting.get("default") is not None and setting["type"] != "switch"
    text = f"{setting['name']}: {own or setting['help']}"
    text += f" ({setting['default']})." if has_default else "."
    text += f" {setting['more']}" if setting.get("more") and not own else ""
    return textwrap.fill(text, 100, initial_indent=" " * 4, subsequent_indent=" " * 8)


def main() -> None:
    options = [*filter(is_option, json.load(sys.stdin)), {"name": "progress"}, {"name": "client"}]
    lines = [*map(help_of, options), '    """', "",
             *(f"    {each['name']}: {type_of(each)} | None" for each in options)]
    TARGET.write_text(HEAD + "\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
