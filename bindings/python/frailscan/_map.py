"""The map: units, their centroids and their neighbours."""

import json
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from . import _abi, _enums, _polygons
from ._analysis import SETTINGS, Analysis, refuse_misplaced, type_of
from ._columns import Column, Columns
from ._context import Context, copy_array
from ._errors import ArgumentError, DataError
from ._ids import Ids
from ._neighbors import Neighbors, to_edges

_AXES = ("x", "y", "lon", "lat")


class Map:
    """Where each unit lies, and which units are neighbours.

    Each column is a name in `table`, or an array. Coordinates are `x` and `y` on a plane, or `lon`
    and `lat` in degrees; they default to the columns of those names. If `x` and `y` look like
    degrees, a warning asks for `coordinates`, which says what they are. A layer of points, such
    as a GeoDataFrame, needs no such columns.

    `neighbors` is a mapping from each id to its neighbours' ids, pairs of ids, libpysal's weights,
    or the path of a GAL file, whose header may name the column of `table` that holds its ids. A
    warning says if they do not fit the map. With `neighbors_by="position"` they number the units in
    the map's order. In their place, `nearest` makes neighbours of each unit's so many nearest.
    `link_islands` joins each unit that has no neighbour to the nearest unit, and `link_components`
    joins all the separate parts of the map where they are nearest.
    """

    # How it was made, for the report. A map that 0.1.0 pickled does not say.
    _labels: dict[str, Any] = {}
    _warnings: Sequence[str] = ()

    def __init__(self, table: Any = None, *, id: Column, x: Column | None = None,
                 y: Column | None = None, lon: Column | None = None, lat: Column | None = None,
                 coordinates: Literal["planar", "lonlat"] | None = None,
                 neighbors: Neighbors | None = None,
                 neighbors_by: Literal["id", "position"] | None = None, nearest: int | None = None,
                 link_islands: bool = False, link_components: bool = False,
                 **settings: Any) -> None:
        columns = Columns(table)
        self._ids = Ids(columns.take("id", id))
        self._rings: list[_polygons.Ring] = []
        axes = {role: column for role, column in zip(_AXES, (x, y, lon, lat)) if column is not None}
        axes = axes or {role: role for role in _AXES if role in columns}
        if not axes and hasattr(table, "__geo_interface__"):
            coordinates = coordinates or _polygons.coordinates(table)
            axes = dict(zip("xy", _polygons.positions(table)))
        if list(axes) not in (["x", "y"], ["lon", "lat"]):
            raise ArgumentError("give the map either x and y, or lon and lat")
        self._coordinates = _coordinates(coordinates or ("lonlat" if "lon" in axes else "planar"))
        analysis = Analysis(self._ids)
        for role, column in axes.items():
            analysis.add("map", role, columns.numbers(role, column))
        self._make(analysis, columns.table, neighbors, neighbors_by, getattr(table, "crs", None),
                   coordinates=coordinates, nearest=nearest, link_islands=link_islands,
                   link_components=link_components, **settings)

    @classmethod
    def from_polygons(cls, polygons: Any, *, id: Column,
                      coordinates: Literal["planar", "lonlat"] | None = None,
                      contiguity: Literal["queen", "rook"] = "queen", snap: float = 0,
                      neighbors: Neighbors | None = None,
                      neighbors_by: Literal["id", "position"] | None = None,
                      nearest: int | None = None, link_islands: bool = False,
                      link_components: bool = False, **settings: Any) -> "Map":
        """Derives centroids and neighbours from boundaries.

        `polygons` is a GeoDataFrame, a GeoJSON dictionary or anything else with
        `__geo_interface__`, or a list of features or geometries. `id` is a property's name, or an
        array. `coordinates` may be left out if `polygons` has a `crs`. Borders within `snap` of
        each other touch. `neighbors` or `nearest` replaces the contiguity.
        """
        shapes = _polygons.features(polygons)
        self = cls.__new__(cls)
        table = _polygons.properties(shapes)
        self._ids = Ids(_polygons.feature_ids(polygons, table, id))
        self._coordinates = _coordinates(coordinates or _polygons.coordinates(polygons))
        self._rings = [ring for unit, shape in enumerate(shapes)
                       for ring in _polygons.rings(shape, unit, self._ids.name(unit))]
        analysis = Analysis(self._ids)
        analysis.call("set_map", self._boundaries(analysis.context), None, None)
        self._make(analysis, table, neighbors, neighbors_by, getattr(polygons, "crs", None),
                   contiguity=None if contiguity == "queen" else contiguity, snap=snap or None,
                   coordinates=coordinates, nearest=nearest, link_islands=link_islands,
                   link_components=link_components, **settings)
        if neighbors is None and nearest is None:
            self._labels = {**self._labels, "map.contiguity": contiguity}
        return self

    @property
    def units(self) -> pd.DataFrame:
        """By id: the centroid, a list of the neighbours, and the connected component, from 1."""
        context = Context(self._ids)
        graph = self._graph(context)
        x, y = ("lon", "lat") if self._lonlat else ("x", "y")
        return pd.DataFrame({
            x: self._x,
            y: self._y,
            "neighbors": [self._ids.index[each].tolist() for each in self._lists(context, graph)],
            "component": copy_array(context.call("graph_components", graph)[1], len(self)) + 1,
        }, index=self._ids.index)

    def __len__(self) -> int:
        return len(self._ids)

    def __repr__(self) -> str:
        return f"<Map: {len(self)} units, {self._edges.shape[1]} pairs of neighbours>"

    def _graph(self, context: Context, linked: bool = True) -> _abi.Handle:
        graph: _abi.Handle = context.call("graph_new", len(self), self._x, self._y,
                                          self._coordinates)
        if linked:
            context.call("graph_set_edges", graph, self._edges.shape[1], *self._edges)
        return graph

    def _analysis(self, weights: _abi.Handle | None = None) -> Analysis:
        """A new analysis on this map."""
        analysis = Analysis(self._ids)
        analysis.context.warnings += self._warnings
        analysis.call("set_map", None, self._graph(analysis.context), weights)
        return analysis

    @property
    def _lonlat(self) -> bool:
        return bool(self._coordinates == _enums.Coordinates.LONLAT)

    def _boundaries(self, context: Context) -> _abi.Handle:
        polygons: _abi.Handle = context.call("polygons_new", len(self), self._coordinates)
        for unit, is_hole, x, y in self._rings:
            kind = _enums.Ring.HOLE if is_hole else _enums.Ring.OUTER
            context.call("polygons_add_ring", polygons, unit, kind, len(x), x, y,
                         blame=lambda _point: self._ids.name(unit))
        return polygons

    def _make(self, analysis: Analysis, table: pd.DataFrame | None, neighbors: Neighbors | None,
              neighbors_by: str | None, crs: object, **settings: Any) -> None:
        """Has the library make the graph, and keeps it as arrays: a handle cannot be pickled."""
        refuse_misplaced((name for name in settings if type_of(name)
                          and "graph" not in SETTINGS[name]["tasks"]), "scan, or to the data")
        if neighbors is not None and settings["nearest"] is not None:
            raise ArgumentError("give either neighbors or nearest")
        if neighbors is not None:
            first, second = to_edges(neighbors, neighbors_by, self._ids, table)
            for unit in first[first == second]:
                raise DataError(f"neighbors: a link joins {self._ids.name(unit)} to itself")
            analysis.add("neighbors", "from", codes=first, labels=self._ids.texts)
            analysis.add("neighbors", "to", codes=second, labels=self._ids.texts)
        analysis.set({**settings, "map_id": "id"})
        context, graph = analysis.context, analysis.lend("graph", 1)[0]
        count, x, y = context.call("graph_centroids", graph)
        self._x, self._y = copy_array(x, count), copy_array(y, count)
        lists = self._lists(context, graph)
        edges = np.stack([np.repeat(np.arange(count), [len(each) for each in lists]),
                          np.concatenate(lists)])
        self._edges = np.ascontiguousarray(edges[:, edges[0] < edges[1]], dtype=np.int32)
        self._warnings = context.warnings
        options = {**json.loads(analysis.call("record"))["options"], "neighbors_by": neighbors_by}
        self._labels = {"map.crs": str(crs)} if crs is not None else {}
        self._labels |= {f"options.{name}": value for name, value in options.items()
                         if value is not None and name not in ("map_id", "contiguity")}

    def _lists(self, context: Context, graph: _abi.Handle) -> list[Any]:
        found = (context.call("graph_neighbors", graph, unit) for unit in range(len(self)))
        return [copy_array(neighbors, count) for count, neighbors in found]


def _coordinates(word: str) -> Any:
    if word not in ("planar", "lonlat"):
        raise ArgumentError(f"coordinates takes planar or lonlat, not {word!r}")
    return _enums.Coordinates[word.upper()]
