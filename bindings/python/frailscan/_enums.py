"""The library's enums, made from its headers: FRAILSCAN_FORMAT_JSON is `Format.JSON`.

Released pickles name some of them in this module.
"""

import os
from enum import IntEnum
from typing import Any

from . import _headers


def _enum(c_name: str) -> Any:
    constants = _headers.enums()[f"frailscan_{c_name}"]
    start = os.path.commonprefix(list(constants)).rfind("_") + 1
    members = {constant[start:]: value for constant, value in constants.items()}
    return IntEnum(c_name.title().replace("_", ""), members)


Basis, Coordinates, Estimator, Format = map(_enum, ["basis", "coordinates", "estimator", "format"])
Outcome, Ring, Status, StudyValue = map(_enum, ["outcome", "ring", "status", "study_value"])
Side, TableKind, Term, Test = map(_enum, ["side", "table_kind", "term", "test"])
