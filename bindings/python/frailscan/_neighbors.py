"""The forms in which a map's neighbours may be given."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._columns import as_list, is_frame, to_frame
from ._context import Indices, few
from ._errors import ArgumentError, DataError, warn
from ._ids import Ids

# The path of a GAL file, a mapping from each id to those of its neighbours, or pairs of ids.
# libpysal's weights serve too.
Neighbors = str | os.PathLike[str] | Mapping[Any, Iterable[Any]] | Iterable[Iterable[Any]]


def to_edges(neighbors: Neighbors, by: str | None, ids: Ids, table: pd.DataFrame | None) -> Indices:
    """Two rows of units' numbers. `by` is "id", "position", or None to tell from `neighbors`.

    `table` has a row for each unit, and may hold the ids that a GAL file names.
    """
    if by not in (None, "id", "position"):
        raise ArgumentError(f"neighbors_by must be 'id' or 'position', not {by!r}")
    neighbors = getattr(neighbors, "neighbors") if _is_pysal(neighbors) else neighbors
    if isinstance(neighbors, (str, os.PathLike)):
        path = Path(neighbors)
        neighbors, column = _read_gal(path)
        ids = _named_ids(table, column, list(neighbors)) or ids
        if by is None and not column and _can_only_be_positions(list(neighbors), ids):
            by = "position"
            warn(f"{path} has none of the map's ids, so its numbers are taken as positions in the "
                 "map. If that is right, pass neighbors_by='position'")
    listed: list[Any] = []
    if isinstance(neighbors, Mapping):
        listed = list(neighbors)
        ends = [end for unit, others in neighbors.items() for other in as_list(others)
                for end in (unit, other)]
    else:
        ends = [end for pair in to_rows("neighbors", neighbors, "two ids", 2) for end in pair]
    numbers = (_positions(listed + ends, len(ids))[len(listed):] if by == "position"
               else _by_id(listed, ends, ids))
    return numbers.reshape(-1, 2).T.copy()


def to_links(links: Any) -> list[tuple[Any, ...]]:
    """Rows of two ids and a weight."""
    if not _is_pysal(links):
        return to_rows("links", links, "two ids and a weight", 3)
    weights = links.weights
    return [(unit, other, weight) for unit, others in links.neighbors.items()
            for other, weight in zip(others, weights[unit])]


def _is_pysal(source: Any) -> bool:
    return all(isinstance(getattr(source, name, None), Mapping)
               for name in ("neighbors", "weights"))


def _named_ids(table: pd.DataFrame | None, name: str, units: list[str]) -> Ids | None:
    """The ids in the column of that name, in any case, if all of `units` are among them."""
    for label, values in () if table is None else table.items():
        if str(label).casefold() == name.casefold() and name:
            with suppress(DataError):
                ids = Ids(values)
                ids.numbers("neighbors", units)
                return ids
    return None


def _by_id(listed: list[Any], ends: list[Any], ids: Ids) -> Indices:
    try:
        return ids.numbers("neighbors", ends)
    except DataError as error:
        if not _are_positions(listed + ends, len(ids)):
            raise
        raise DataError(f"{error}. If they number the units in the map's order, pass "
                        "neighbors_by='position'") from None


def _from_zero(units: list[Any]) -> list[int]:
    """Positions count from 0 if that is among them, and else from 1. Anything else gives -1."""
    numbers = [int(str(unit)) if str(unit).isdecimal() else -1 for unit in units]
    return numbers if 0 in numbers else [number - 1 for number in numbers]


def _are_positions(units: list[Any], count: int) -> bool:
    return all(0 <= number < count for number in _from_zero(units))


def _can_only_be_positions(units: list[Any], ids: Ids) -> bool:
    return len(units) == len(ids) and _are_positions(units, len(ids)) and not ids.has_any(units)


def _positions(units: list[Any], count: int) -> Indices:
    if not _are_positions(units, count):
        raise DataError(f"neighbors: not all of {few(dict.fromkeys(units))} are positions of the "
                        f"map's {count} units")
    return np.array(_from_zero(units), dtype=np.int32)


def to_rows(role: str, rows: Any, content: str, width: int) -> list[tuple[Any, ...]]:
    """The rows of a data frame or a list, which must each have `width` items."""
    if is_frame(rows):
        rows = to_frame(rows).itertuples(index=False)
    listed = [tuple(as_list(row)) for row in rows]
    if any(len(row) != width for row in listed):
        raise ArgumentError(f"each row of {role} must hold {content}")
    return listed


def _read_gal(path: Path) -> tuple[dict[str, list[str]], str]:
    """Each unit's neighbours, and the column of ids that the header names, or "".

    After the header, each unit has its id, a count, and that many neighbours' ids.
    """
    header, _, body = path.read_text(encoding="utf-8-sig").strip().partition("\n")
    fields, words = header.split(), body.split()
    declared = fields[1] if len(fields) > 1 else header.strip()
    lists: dict[str, list[str]] = {}
    start = units = 0
    while start < len(words):
        unit, count = words[start], "".join(words[start + 1:start + 2])
        if not count.isdecimal() or start + 2 + int(count) > len(words):
            raise DataError(f"{path} is not a GAL file: unit {unit} lacks a count of its "
                            "neighbours, or has fewer than that")
        lists.setdefault(unit, []).extend(words[start + 2:start + 2 + int(count)])
        start += 2 + int(count)
        units += 1
    if declared != str(units):
        raise DataError(f"{path} is not a GAL file: it lists {units} units, "
                        f"but its first line is {header.strip()!r}")
    return lists, fields[-1] if len(fields) > 1 else ""
