"""Turns covariates into numbers, and categories into indicators."""

import math
import re
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from ._columns import Column, Columns, as_list, fault, few, to_numbers
from ._context import Floats
from ._errors import ArgumentError, DataError
from ._words import distinct_words, refuse_missing_words, word

# Names of columns, or a data frame or mapping from each covariate's name to its column.
Covariates = str | Iterable[str] | Mapping[str, Column]

_NUMBER = r"[-+<>]?\s*[.,]?\d[\d.,]*(e[-+]?\d+)?"
_MAX_LEVELS = 200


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
    codes, distinct = distinct_words(values)
    is_number = distinct.str.fullmatch(_NUMBER).to_numpy(dtype=bool)
    mend = f"if {values.name} holds categories, name it in factors"
    refuse_missing_words(values, codes, distinct, mend)
    if is_number.all():
        raise DataError(f"{values.name} holds numbers as text; convert them, or {mend}")
    if is_number.any():
        raise fault(values, ~is_number[codes], f"though other rows hold numbers; {mend}")
    return True


def _indicators(values: pd.Series) -> dict[str, Floats]:
    """One for each level that occurs but the first, which is the reference."""
    factor = pd.Categorical(values).remove_unused_categories()
    names = np.array([word(level) for level in factor.categories])
    levels = list(dict.fromkeys(names.tolist()))
    if not 2 <= len(levels) <= _MAX_LEVELS:
        raise DataError(f"{values.name} needs from 2 to {_MAX_LEVELS} categories, and has "
                        f"{len(levels)}: {few(levels)}")
    if not isinstance(values.dtype, pd.CategoricalDtype):
        levels.sort(key=_rank)
    return {f"{values.name}={level}": (names == level)[factor.codes].astype(np.float64)
            for level in levels[1:]}


def _rank(level: str) -> tuple[float, str, str]:
    """As the command orders levels: numbers by value, then words by the alphabet."""
    number = float(level) if re.fullmatch(r"-?\d+(\.\d*)?", level) else math.inf
    return number, level.lower(), level
