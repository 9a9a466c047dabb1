"""What survival and areal data have in common: rows, each with a unit and covariates."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from . import _abi
from ._columns import Columns
from ._context import Blame, Context
from ._covariates import Covariates, expand
from ._curves import Curves, by_name
from ._ids import Ids


class Data:
    def __init__(self, columns: Columns, unit: pd.Series, covariates: Covariates,
                 factors: str | Iterable[str], curves: Mapping[str, Curves] | None) -> None:
        self._unit = unit
        self._covariates = expand(columns, covariates, factors)
        self._rows = columns.rows
        self.curves = by_name(curves)

    def __len__(self) -> int:
        return len(self._rows)

    def _frame(self, outcome: Mapping[str, Any]) -> pd.DataFrame:
        parts = ({"unit": self._unit.array, **outcome}, self._covariates)
        return pd.concat([pd.DataFrame(part, index=self._rows) for part in parts], axis="columns")

    def _describe(self, outcome: str) -> str:
        adjusted = ", ".join([*self._covariates, *self.curves]) or "none"
        return f"<{type(self).__name__}: {outcome}; covariates: {adjusted}>"

    def _adjust(self, context: Context, ids: Ids, data: _abi.Handle, order: Any,
                blame: Blame) -> None:
        """Gives the library's data set its covariates, with their rows in `order`."""
        kind = type(data).__name__
        for name, values in self._covariates.items():
            context.call(f"{kind}_add_covariate", data, name, len(self), values[order], blame=blame)
        for name, curves in self.curves.items():
            curves._add(context, ids, data, name)
