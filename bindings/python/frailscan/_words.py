"""Columns of codes, in which case, stray spaces and a trailing ".0" mean nothing."""

import re
from typing import Any

import pandas as pd

from ._columns import fault

_MISSING = ["na", "n/a", "nan", "<na>", "null", "."]


def word(value: object) -> str:
    return re.sub(r"^(-?\d+)\.0$", r"\1", str(value).strip())


def distinct_words(values: pd.Series) -> tuple[Any, pd.Series]:
    """Each row's position among the column's distinct values, and those as lower-case words."""
    codes, distinct = pd.factorize(values.to_numpy())
    return codes, pd.Series([word(value).lower() for value in distinct], dtype=object)


def refuse_missing_words(values: pd.Series, codes: Any, distinct: pd.Series, mend: str) -> None:
    is_missing = distinct.isin(_MISSING).to_numpy(dtype=bool)
    if is_missing.any():
        raise fault(values, is_missing[codes], f"which looks like a missing value; {mend}")
