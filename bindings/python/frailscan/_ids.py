"""The ids of a map's units, which may be any objects. The library matches their text."""

from typing import Any

import numpy as np
import pandas as pd

from . import _abi
from ._columns import as_list
from ._context import Context, Indices, encode, few
from ._errors import DataError
from ._stored import plain


class Ids:
    """The ids of a map's units, in order. `places` numbers them by the library's text."""

    def __init__(self, ids: pd.Series) -> None:
        self.__setstate__({"index": pd.Index(np.asarray(ids), name="unit")})
        if self.index.has_duplicates:
            repeated = self.index[self.index.duplicated()].unique()
            raise DataError(f"the map has more than one unit with the id {few(repeated)}")

    def __getstate__(self) -> dict[str, Any]:
        return {"index": plain(self.index)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.index: pd.Index = state["index"]
        self._exact = {unit: number for number, unit in enumerate(self.index)}
        self.texts = [str(unit) for unit in self.index]
        if len(set(self.texts)) < len(self.texts):  # as when both 1 and "1" are ids
            self.texts = [repr(unit) for unit in self.index]
        self.places = {encode(text).decode(): number for number, text in enumerate(self.texts)}

    def __len__(self) -> int:
        return len(self.index)

    def handle(self, context: Context) -> _abi.Handle:
        ids: _abi.Handle = context.call("ids_new", len(self), self.texts)
        return ids

    def text(self, unit: Any) -> str:
        """An id that equals one of the map's is written as that one is."""
        return self.texts[self._exact[unit]] if unit in self._exact else str(unit).strip()

    def has_any(self, units: list[Any]) -> bool:
        ids, find = self.handle(Context()), _abi.function("ids_find")
        return any(find(ids, encode(self.text(unit))) != -1 for unit in units)

    def named(self, texts: list[str]) -> list[Any]:
        """The ids that the library has written so."""
        return list(self.index[[self.places[text] for text in texts]].tolist())

    def numbers(self, role: str, units: Any) -> Indices:
        """The number of each unit. `role` says where the ids came from."""
        if not isinstance(units, pd.Series):
            units = pd.Series(as_list(units), dtype=object)
        codes, distinct = pd.factorize(units.to_numpy())
        if (codes < 0).any():
            raise DataError(f"{role}: an id is missing")
        found = np.array([self._exact.get(unit, -1) for unit in distinct], dtype=np.int32)
        if (found < 0).any():
            context = Context()
            try:
                context.call("ids_match", self.handle(context), len(found),
                             [self.text(unit) for unit in distinct], found)
            except DataError as error:
                raise DataError(f"{role}: {error}") from None
        numbers: Indices = found[codes]
        return numbers

    def name(self, number: int) -> str:
        return f"unit {few(self.index[number:number + 1])}"
