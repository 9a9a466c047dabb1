"""Spatial weights for the SAR scans, and Moran's I."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ._areal import Areal
from ._columns import to_numbers
from ._context import Context, Floats
from ._errors import ArgumentError
from ._map import Map
from ._neighbors import to_links
from ._table import outputs


@dataclass(frozen=True)
class Weights:
    """How much each unit weighs on each other. Rows are standardised to sum to 1.

    `Weights()` is equal weights on the map's neighbours, and `Weights(nearest=3)` on the three
    nearest units. `Weights(links=...)` takes rows of two ids and the weight that the first gives
    the second, as a data frame or a list; or libpysal's weights.
    """

    nearest: int | None = field(default=None, kw_only=True)
    links: Iterable[Iterable[Any]] | None = field(default=None, kw_only=True, repr=False)

    def __post_init__(self) -> None:
        if self.links is not None:
            if self.nearest is not None:
                raise ArgumentError("give either nearest or links")
            object.__setattr__(self, "links", tuple(to_links(self.links)))

    def _build(self, context: Context, map: Map) -> Any:
        graph = map._graph(context)
        if self.nearest is not None:
            return context.call("weights_new_nearest", graph, self.nearest)
        if self.links is None:
            if map._edges.size:  # with none, there is an error instead
                context.call("graph_check_connected", graph)
            return context.call("weights_new_contiguity", graph)
        links = pd.DataFrame(list(self.links), columns=["from", "to", "weight"])
        source, target = (map._ids.numbers("links", links[end]) for end in ("from", "to"))
        weight = to_numbers(links["weight"])
        weights = context.call(
            "weights_new", len(map), len(links), source, target, weight,
            blame=lambda i: f"link from {map._ids.name(source[i])} to {map._ids.name(target[i])}")
        linked = weight > 0
        context.call("graph_check_edges", map._graph(context, linked=False), int(linked.sum()),
                     source[linked], target[linked])
        return weights


def moran(data: Areal, map: Map, weights: Weights = Weights()) -> float:
    """Moran's I of the data's value."""
    context = Context(map._ids)
    handle = weights._build(context, map)
    return float(context.call("weights_moran", handle, len(map), _values(data, map),
                              blame=map._ids.name))


def best_nearest(data: Areal, map: Map, *, min_k: int = 2, max_k: int = 10) -> Weights:
    """The nearest-neighbour weights, from `min_k` to `max_k`, that maximise Moran's I."""
    context = Context(map._ids)
    k, _ = context.run("weights_choose_nearest", map._graph(context), len(map),
                       _values(data, map), min_k, max_k)
    return Weights(nearest=k)


def _values(data: Areal, map: Map) -> Floats:
    if not isinstance(data, Areal) or "value" not in data._outcome:
        raise ArgumentError("Moran's I needs Areal data with a value")
    analysis = map._analysis()
    data._give(analysis)
    return outputs(analysis.context, analysis.lend("read", 1)[0])[0].values
