"""Reads boundaries through __geo_interface__."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from ._columns import Column, Columns
from ._context import Floats
from ._errors import ArgumentError, DataError

# A GeoJSON object.
Geo = Mapping[str, Any]


class Ring(NamedTuple):
    unit: int
    is_hole: bool
    x: Floats
    y: Floats


def _geo(shape: Any) -> Any:
    return getattr(shape, "__geo_interface__", shape)


def features(source: Any) -> list[Geo]:
    """The features of a collection, or of a list of features or geometries."""
    source = _geo(source)
    if isinstance(source, Mapping):
        source = source.get("features")
    if isinstance(source, Iterable) and not isinstance(source, str):
        shapes = [_geo(shape) for shape in source]
        if all(isinstance(shape, Mapping) for shape in shapes):
            return [shape if "geometry" in shape else {"geometry": shape} for shape in shapes]
    raise ArgumentError("polygons must be a feature collection, or a list of features or "
                        "geometries, as GeoJSON dictionaries or objects with __geo_interface__")


def properties(shapes: list[Geo]) -> pd.DataFrame:
    """A feature's own "id" serves as a property of that name, unless it has one."""
    return pd.DataFrame([{"id": shape.get("id"), **(shape.get("properties") or {})}
                         for shape in shapes])


def feature_ids(source: Any, table: pd.DataFrame, id: Column) -> pd.Series:
    """One of the properties, or an array. A Series must have the index of a `source` with one."""
    if isinstance(id, pd.Series) and isinstance(source, (pd.DataFrame, pd.Series)):
        return Columns(table.set_axis(source.index, axis="index")).take("id", id)
    return Columns(table).take("id", id if isinstance(id, str) else list(id))


def rings(shape: Geo, unit: int, name: str) -> list[Ring]:
    try:
        return [_ring(unit, position > 0, points)
                for part in _parts(_geo(shape["geometry"])) for position, points in enumerate(part)]
    except (KeyError, IndexError, TypeError, ValueError) as error:
        raise DataError(f"{name} has no valid Polygon or MultiPolygon: {error}") from None


def _parts(geometry: Geo | None) -> list[Any]:
    if geometry is None:
        raise ValueError("its geometry is null")
    if geometry["type"] == "Polygon":
        return [geometry["coordinates"]]
    if geometry["type"] == "MultiPolygon":
        return list(geometry["coordinates"])
    if geometry["type"] == "GeometryCollection":
        # Clipping leaves stray points and lines beside the polygons.
        return [part for member in geometry["geometries"]
                if not member["type"].endswith(("Point", "LineString")) for part in _parts(member)]
    raise ValueError(f"it is a {geometry['type']}")


def positions(layer: Any) -> Floats:
    """A row of x and a row of y."""
    geometries = [_geo(shape["geometry"]) for shape in features(layer)]
    if any(each is None or each["type"] != "Point" for each in geometries):
        raise ArgumentError("this layer is not all points: give the map x and y, or lon and lat, "
                            "or make it with Map.from_polygons")
    return np.array([each["coordinates"][:2] for each in geometries], dtype=np.float64).T


def _ring(unit: int, is_hole: bool, points: Any) -> Ring:
    coordinates = np.array(points, dtype=np.float64)
    return Ring(unit, is_hole, coordinates[:, 0].copy(), coordinates[:, 1].copy())


def coordinates(source: Any) -> Literal["planar", "lonlat"]:
    """__geo_interface__ does not say, and a wrong guess would distort every window."""
    geographic = getattr(getattr(source, "crs", None), "is_geographic", None)
    if geographic is None:
        raise ArgumentError("give coordinates='lonlat' if the shapes are in degrees, as GeoJSON "
                            "files are, or coordinates='planar' if they are projected")
    return "lonlat" if geographic else "planar"
