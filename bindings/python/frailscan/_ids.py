"""Matches the user's ids to the numbers that the library gives units."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ._columns import as_list, few
from ._context import Indices
from ._errors import DataError

_NOT_FOUND, _AMBIGUOUS = -1, -2


def _plain(unit: Any) -> str:
    """One form for 1, "01" and 1.0: spreadsheets and read_csv drop zeros and add points."""
    text = str(unit).strip()
    whole = re.fullmatch(r"0*(\d+)(\.0*)?", text)
    return whole[1] if whole else text


class Ids:
    """The ids of a map's units, in order."""

    def __init__(self, ids: pd.Series) -> None:
        self.index = pd.Index(np.asarray(ids), name="unit")
        if self.index.has_duplicates:
            repeated = self.index[self.index.duplicated()].unique()
            raise DataError(f"the map has more than one unit with the id {few(repeated)}")
        self._exact = {unit: number for number, unit in enumerate(self.index)}
        self._loose: dict[str, int] = {}
        for number, plain in enumerate(map(_plain, self.index)):
            self._loose[plain] = _AMBIGUOUS if plain in self._loose else number

    def __len__(self) -> int:
        return len(self.index)

    def numbers(self, role: str, units: Any) -> Indices:
        """The number of each unit. `role` says where the ids came from."""
        if not isinstance(units, pd.Series):
            units = pd.Series(as_list(units), dtype=object)
        codes, distinct = pd.factorize(units.to_numpy())
        if (codes < 0).any():
            raise DataError(f"{role}: an id is missing")
        found = np.array([self._find(unit) for unit in distinct], dtype=np.int32)
        if (found == _AMBIGUOUS).any():
            raise DataError(f"{role}: {few(distinct[found == _AMBIGUOUS])} could be more than one "
                            "unit; write ids exactly as the map does")
        if (found == _NOT_FOUND).any():
            raise DataError(f"{role}: the map has no unit {few(distinct[found == _NOT_FOUND])}; "
                            f"its ids are {few(self.index)}")
        numbers: Indices = found[codes]
        return numbers

    def order(self, role: str, units: Any) -> Indices:
        """For each unit of the map, the position of its one row among `units`."""
        numbers = self.numbers(role, units)
        counts = np.bincount(numbers, minlength=len(self))
        for is_wrong, rows in ((counts > 1, "more than one row"), (counts == 0, "no row")):
            if is_wrong.any():
                raise DataError(f"{role}: unit {few(self.index[is_wrong])} has {rows}; "
                                "each unit of the map needs exactly one")
        return np.argsort(numbers).astype(np.int32)

    def name(self, number: int) -> str:
        return f"unit {few(self.index[number:number + 1])}"

    def _find(self, unit: Any) -> int:
        if unit in self._exact:
            return self._exact[unit]
        return self._loose.get(_plain(unit), _NOT_FOUND)
