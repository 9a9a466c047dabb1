"""The forms in which a map's neighbours may be given."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from ._columns import as_list
from ._errors import ArgumentError, DataError

# The path of a GAL file, a mapping from each id to those of its neighbours, or pairs of ids.
Neighbors = str | os.PathLike[str] | Mapping[Any, Iterable[Any]] | Iterable[Iterable[Any]]


def to_pairs(neighbors: Neighbors) -> list[tuple[Any, ...]]:
    if isinstance(neighbors, (str, os.PathLike)):
        return _read_gal(Path(neighbors))
    if isinstance(neighbors, Mapping):
        return [(unit, other) for unit, others in neighbors.items() for other in as_list(others)]
    return to_rows("neighbors", neighbors, "two ids", 2)


def to_rows(role: str, rows: Any, content: str, width: int) -> list[tuple[Any, ...]]:
    """The rows of a data frame or a list, which must each have `width` items."""
    if isinstance(rows, pd.DataFrame):
        rows = rows.itertuples(index=False)
    listed = [tuple(as_list(row)) for row in rows]
    if any(len(row) != width for row in listed):
        raise ArgumentError(f"each row of {role} must hold {content}")
    return listed


def _read_gal(path: Path) -> list[tuple[Any, ...]]:
    """After the header, each unit has its id, a count, and that many neighbours' ids."""
    header, _, body = path.read_text(encoding="utf-8-sig").strip().partition("\n")
    fields, words = header.split(), body.split()
    declared = fields[1] if len(fields) > 1 else header.strip()
    pairs: list[tuple[Any, ...]] = []
    start = units = 0
    while start < len(words):
        unit, count = words[start], "".join(words[start + 1:start + 2])
        if not count.isdecimal() or start + 2 + int(count) > len(words):
            raise DataError(f"{path} is not a GAL file: unit {unit} lacks a count of its "
                            "neighbours, or has fewer than that")
        pairs += [(unit, other) for other in words[start + 2:start + 2 + int(count)]]
        start += 2 + int(count)
        units += 1
    if declared != str(units):
        raise DataError(f"{path} is not a GAL file: it lists {units} units, "
                        f"but its first line is {header.strip()!r}")
    return pairs
