"""The keyword options of `scan` and `power`. Made by tools/generate_python.py: do not edit."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._progress import Progress


class Options(TypedDict, total=False):
    """The keywords that `scan` and `power` take. One that is None keeps its default, in brackets.

    prospective: look only for clusters that last to the end of the study. Each then has a
        recurrence interval.
    max_time_fraction: the largest share of the study that a window lasts (0.5).
    max_span: in place of that share: the most intervals.
    min_span: the fewest intervals (1).
    generalized: the constants of the generalized life distribution; 1,1,1 is the exponential.
    frailty: neighbours' frailties are correlated as estimated, not at all, or fully (car). Only iid
        works without neighbours.
    null: the calibrated test's draws include smooth fields of risk, or are the frailty model's
        alone (smooth). Under `frailty=iid` the default is car.
    rho: fix the CAR's correlation instead of estimating it.
    threshold: the Bayes factor from which the best window's fit is kept over the null fit (30).
    intervals: the intervals of the baseline hazard; 0 is one for every 20 distinct times, up to 200
        (0).
    spacing: where the intervals are cut (quantiles).
    cuts: in place of those two: the times at which to cut.
    precision_prior: the gamma prior of the frailties' precision (0.001,0.001).
    baseline_prior: the gamma prior of the precision of the log baseline's steps (0.001,0.001).
    rho_prior: the beta prior of the CAR's correlation (1,1).
    effect_prior: the normal prior of a window's effect (1000).
    coefficient_prior: the normal prior of each standardised coefficient (1000).
    exhaustive: refit the model for every window, not only the contenders; hundreds of times slower.
    best_nearest: in place of `nearest`: the K in this range that maximises the outcome's Moran's I.
    direction: high is a higher risk, so shorter survival, or a higher value (both).
    max_fraction: the largest share of the patients, population or units that a window holds (0.5).
    max_units: the most units in a window; for flexible ones, the nearest that they lie among (15).
    max_radius: the largest radius, in the map's unit, or in km for longitude and latitude. For an
        ellipse it is half the long axis.
    min_events: the events that a high-risk window needs (default 2, or 0 for the frailty scans).
        More than the data have in all is refused, unless the direction is low.
    shape: ellipses are scanned as well as circles; flexible windows are any connected sets
        (circles).
    ellipses: axis ratios and the number of angles for each (1.5:4,2:6,3:9,4:12,5:15).
    ellipse_penalty: how far long ellipses are held back; 0 is not at all (0.5). The statistic of an
        ellipse of ratio s is multiplied by 4s/(s+1)^2 to this power.
    restrict: flexible windows hold only units whose own mid-p value is below this, such as 0.2.
    windows: lists of ids, to scan instead of circles.
    seed: from 0 to 2^63-1; the same seed gives the same result (1).
    replicates: Monte Carlo replicates behind the p-values (999). With 0 there are no p-values.
    early_stop: stop once this many replicates have reached the observed statistic. By default all
        of the model's own replicates run, but those of a calibration stop once the p-value is
        plainly above twice the level.
    no_calibrate: frailty and SAR: leave out the calibrated p-value; the published one is often too
        small.
    level: a p-value at or below this is significant (0.05).
    max_clusters: the most clusters to list, significant or not (10).
    secondary: further clusters overlap no earlier one, or come from scanning again without each
        significant one (disjoint).
    title: the page's heading.
    threads: the most to use; results do not depend on it (default as many as fit). That is one for
        each processor within a container's CPU quota, or fewer if so many do not fit the memory
        limit.
    memory_limit: refuse a job that would need more, as in 500M or 16G (4G).
    progress: True, False, or a function of the stage, the steps done and their total (a line on a
        terminal or in a notebook).
    client: a `distributed.Client` whose workers share the work.
    """

    prospective: bool | None
    max_time_fraction: float | None
    max_span: int | None
    min_span: int | None
    generalized: Iterable[float] | None
    frailty: Literal["car", "iid", "icar"] | None
    null: Literal["smooth", "car"] | None
    rho: float | None
    threshold: float | None
    intervals: int | None
    spacing: Literal["quantiles", "equal"] | None
    cuts: Iterable[float] | None
    precision_prior: Iterable[float] | None
    baseline_prior: Iterable[float] | None
    rho_prior: Iterable[float] | None
    effect_prior: float | None
    coefficient_prior: float | None
    exhaustive: bool | None
    best_nearest: Iterable[int] | None
    direction: Literal["both", "high", "low"] | None
    max_fraction: float | None
    max_units: int | None
    max_radius: float | None
    min_events: int | None
    shape: Literal["circles", "ellipses", "flexible"] | None
    ellipses: Mapping[float, int] | None
    ellipse_penalty: float | None
    restrict: float | None
    windows: Iterable[Iterable[Any]] | None
    seed: int | None
    replicates: int | None
    early_stop: int | None
    no_calibrate: bool | None
    level: float | None
    max_clusters: int | None
    secondary: Literal["disjoint", "sequential"] | None
    title: str | None
    threads: int | None
    memory_limit: float | str | None
    progress: Progress | bool | None
    client: Any | None
