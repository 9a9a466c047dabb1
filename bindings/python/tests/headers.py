"""Reads the functions and enums that the public C headers declare."""

import os
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def _source():
    text = "".join(path.read_text() for path in sorted(ROOT.glob("include/frailscan/*.h")))
    return re.sub(r"/\*.*?\*/|^#.*?$", "", text, flags=re.S | re.M)


def _bare(c_type):
    """'const double *' becomes 'double*'."""
    return re.sub(r"\bconst\b|\s", "", c_type)


def _signature(returned, parameters):
    declared = [] if parameters == "void" else parameters.split(",")
    return [_bare(returned)] + [_bare(re.sub(r"\w+$", "", each.strip())) for each in declared]


def functions():
    """For each function, the type that it returns and then those of its parameters."""
    found = re.findall(r"^(\w[\w ]*[ *])(frailscan_\w+)\(([^)]*)\);", _source(), flags=re.M)
    assert len(found) == len(re.findall(r"frailscan_\w+\(", _source())), "a declaration was missed"
    return {name: _signature(returned, parameters) for returned, name, parameters in found}


def progress_callback():
    found = re.search(r"typedef (\w+) \(\*frailscan_progress_fn\)\(([^)]*)\);", _source())
    return _signature(*found.groups())


def enums():
    """For each enum, its constants and their values."""
    return {
        name: {constant: int(value) for constant, value in re.findall(r"(\w+) = (\d+)", body)}
        for name, body in re.findall(r"typedef enum (\w+) \{(.*?)\}", _source(), flags=re.S)
    }


def short_names(constants):
    """An enum's constants in lower case, without the words that they all start with."""
    start = os.path.commonprefix(list(constants)).rfind("_") + 1
    return {constant[start:].lower(): value for constant, value in constants.items()}


def handles():
    return set(re.findall(r"typedef struct (\w+) ", _source()))


def version():
    text = (ROOT / "include/frailscan/version.h").read_text()
    return ".".join(re.findall(r"#define FRAILSCAN_VERSION_(?:MAJOR|MINOR|PATCH) (\d+)", text))
