"""A report's JSON document as data frames. A new value of the library's needs nothing here."""

from typing import Any

import numpy as np
import pandas as pd

from ._analysis import VALUES
from ._context import Floats
from ._ids import Ids
from ._models import Model

Json = dict[str, Any]

_COUNTS = ["individuals", "events", "expected"]
_OF_UNITS = ("center", "rests_on")
_NOT_COLUMNS = ("parameters", "series", "note")


def numbers(values: Any) -> Floats:
    return np.array(values or [], dtype=float)


def over_time(name: str, time: Any, values: Any) -> pd.Series:
    return pd.Series(numbers(values), index=pd.Index(numbers(time), name="time"), name=name)


def clusters(document: Json, ids: Ids, model: Model, suppressed: bool) -> pd.DataFrame:
    rows = [_flat(cluster, ids) for cluster in document["clusters"]]
    names = _expected_columns(document, model) + ["withheld"] * suppressed
    names += dict.fromkeys(name for row in rows for name in row if name not in names)
    index = pd.RangeIndex(1, len(rows) + 1, name="cluster")
    types: Json = {"window": "Int64", **dict.fromkeys(["significant", "withheld"], bool),
                   **dict.fromkeys(["direction", "units", *_OF_UNITS], object),
                   **dict.fromkeys(["start", "end"], "datetime64[ns]"), "borderline": "boolean"}
    if not model._outcomes:
        types.update(dict.fromkeys(["individuals", "events"], "Int64" if suppressed else int))
    columns = {name: [row.get(name) for row in rows] for name in names}
    return pd.DataFrame({name: pd.Series(cells, index, types.get(name) or _type_of(cells))
                         for name, cells in columns.items()})


def _expected_columns(document: Json, model: Model) -> list[str]:
    """They depend on the model alone, so that a script never misses one for want of a cluster."""
    def ratio(name: str) -> list[str]:
        return [name, f"{name}_lower", f"{name}_upper"]

    has_frailties = "frailty" in model._traits
    effects = [] if "value" in model._outcomes else _COUNTS + ratio("effect") * has_frailties + (
        ["relative_risk"] if model._outcomes else
        ratio("hazard_ratio") + ["median_survival_inside", "median_survival_outside"])
    names = ["p_value", "significant", "direction", "units", *effects, "statistic", "p_gumbel",
             "window", "center", "radius", "axis_ratio", "angle"]
    if model._calibrates(document["options"]):
        names = ["p_calibrated", *names, "calibration_statistic"]
    if "intervals" in document["data"]:
        names += ["start", "end"] + ["recurrence_days"] * ("prospective" in document["options"])
    return names + ["borderline"] + ["rests_on"] * has_frailties


def _type_of(cells: list[Any]) -> Any:
    return float if all(type(cell) in (int, float, type(None)) for cell in cells) else object


def _flat(cluster: Json, ids: Ids) -> Json:
    """JSON has no infinity: an open end of an interval is null, and so is a ratio over 0."""
    row = {"units": ids.named(cluster.get("units") or [])}
    for key, value in cluster.items():
        if key in row or key in _NOT_COLUMNS or value is None:
            continue
        if key.endswith("_ci"):
            lower, upper = value
            upper = np.inf if upper is None and lower is not None else upper
            row.update({f"{key[:-3]}_lower": lower, f"{key[:-3]}_upper": upper})
        elif isinstance(value, dict) and set(value) == {"inside", "outside"}:
            row.update({f"{key}_{side}": number for side, number in value.items()})
        else:
            row[key] = (ids.named([value])[0] if key in _OF_UNITS else
                        int(value) if key == "window" else value)
    return {**row, "relative_risk": np.inf} if "relative_risk_missing" in row else row


def checks(listed: list[Json], ids: Ids) -> pd.DataFrame:
    rows = [{**check, "units": ids.named(check.get("units") or [])} for check in listed]
    names = dict.fromkeys(["name", "passed", "assumes", "finding", "advice", "units",
                           *(name for row in rows for name in row)])
    return pd.DataFrame(rows, columns=list(names)).astype({"passed": bool}).set_index("name")


def series(document: Json) -> pd.DataFrame:
    found = [cluster["series"] for cluster in document["clusters"] if "series" in cluster]
    starts = pd.DatetimeIndex(document["data"].get("intervals", []), dtype="datetime64[ns]")
    index = pd.MultiIndex.from_product([range(1, len(found) + 1), starts],
                                       names=["cluster", "start"])
    return pd.DataFrame({name: [value for each in found for value in each[name]]
                         for name in ("observed", "expected")}, index=index, dtype=float)


def parameters(listed: list[Json]) -> pd.DataFrame:
    """A withheld cluster has the rows of the others, with nothing in them."""
    found = [cluster.get("parameters") or {} for cluster in listed]
    names = dict.fromkeys(name for each in found for name in each)
    rows = [{"cluster": number, "parameter": name, **(each.get(name) or {})}
            for number, each in enumerate(found, start=1) for name in names]
    table = pd.DataFrame(rows, columns=["cluster", "parameter", "inside", "outside"])
    return table.set_index(["cluster", "parameter"]).astype(float)


def units(document: Json, ids: Ids) -> pd.DataFrame:
    numbers_of = np.zeros(len(ids), dtype=int)
    for number, cluster in enumerate(document["clusters"], start=1):
        numbers_of[[ids.places[text] for text in cluster.get("units") or []]] = number
    columns = {value["column"].removeprefix("unit_"): numbers(list(by_id.values()))
               for value in VALUES if value["by_unit"]
               if (by_id := document["fit"].get(value["key"]))}
    leading = {name: columns[name] for name in ("observed", "expected") if name in columns}
    return pd.DataFrame({"cluster": pd.arrays.IntegerArray(numbers_of, mask=numbers_of == 0),
                         **leading, **columns}, index=ids.index)


def fit(values: Json, ids: Ids) -> Json:
    found = {key: ids.named(value) if key == "best_window" else value
             for key, value in values.items()
             if value not in (None, []) and not isinstance(value, dict)
             and not key.startswith("baseline_")}
    return {key: float(value) if type(value) is int else value for key, value in found.items()}


def coefficients(values: Json) -> pd.DataFrame:
    names = pd.Index(list(values["coefficients"]), name="covariate", dtype=object)
    return pd.DataFrame({"estimate": numbers(list(values["coefficients"].values())),
                         "sd": numbers(list(values["coefficient_sds"].values()))}, index=names)


def baseline(values: Json) -> pd.Series:
    time, hazard = (values.get(f"baseline_{part}") or [] for part in ("times", "hazard"))
    if len(hazard) == len(time):
        return over_time("hazard", time, hazard)
    index = pd.MultiIndex.from_product([range(len(hazard) // len(time)), numbers(time)],
                                       names=["stratum", "time"])
    return pd.Series(numbers(hazard), index=index, name="hazard")
