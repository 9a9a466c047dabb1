"""Turns covariates into numbers, and categories into indicators."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from ._columns import Column, Columns, as_list, fault, few, to_numbers
from ._context import Floats
from ._errors import ArgumentError, DataError

# Names of columns, or a data frame or mapping from each covariate's name to its column.
Covariates = str | Iterable[str] | Mapping[str, Column]

_MISSING_WORDS = ["na", "n/a", "nan", "<na>", "null", "."]
_NUMBER = r"[-+<>]?\s*[.,]?\d[\d.,]*(e[-+]?\d+)?"
_MAX_LEVELS = 100


def expand(columns: Columns, covariates: Covariates,
           factors: str | Iterable[str]) -> dict[str, Floats]:
    """The columns to adjust for. A factor is a covariate whether or not it is listed as one."""
    factors = as_list(factors)
    if isinstance(covariates, (Mapping, pd.DataFrame)):
        sources = {str(name): column for name, column in covariates.items()}
    else:
        sources = {_checked_name(name): name for name in as_list(covariates)}
    sources.update({_checked_name(name): name for name in factors if name not in sources})

    expanded: dict[str, Floats] = {}
    for name, column in sources.items():
        values = columns.take(name, column).rename(name)
        is_factor = name in factors or _is_categorical(values)
        new = _indicators(values) if is_factor else {name: to_numbers(values)}
        if new.keys() & expanded.keys():
            raise ArgumentError(f"two covariates are named {few(new.keys() & expanded.keys())}")
        expanded.update(new)
    return expanded


def _checked_name(name: object) -> str:
    if not isinstance(name, str):
        raise ArgumentError("covariates need names: give arrays as {'age': ages}")
    return name


def _is_categorical(values: pd.Series) -> bool:
    """Text is, unless it looks like a column of numbers or has a word for a missing value."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        return True
    if pd.api.types.infer_dtype(values) not in ("string", "mixed", "mixed-integer"):
        return False
    text = values.astype(str).str.strip().str.lower()
    mend = f"if {values.name} holds categories, name it in factors"
    if text.isin(_MISSING_WORDS).any():
        raise fault(values, text.isin(_MISSING_WORDS), f"which looks like a missing value; {mend}")
    is_number = text.str.fullmatch(_NUMBER)
    if is_number.all():
        raise DataError(f"{values.name} holds numbers as text; convert them, or {mend}")
    if is_number.any():
        raise fault(values, ~is_number, f"though other rows hold numbers; {mend}")
    return True


def _indicators(values: pd.Series) -> dict[str, Floats]:
    """One for each level that occurs but the first, which is the reference."""
    factor = pd.Categorical(values).remove_unused_categories()
    count = len(factor.categories)
    if not 2 <= count <= _MAX_LEVELS:
        raise DataError(f"{values.name} needs from 2 to {_MAX_LEVELS} categories, and has {count}: "
                        f"{few(factor.categories)}")
    return {f"{values.name}={level}": (factor.codes == code).astype(np.float64)
            for code, level in enumerate(factor.categories) if code > 0}
