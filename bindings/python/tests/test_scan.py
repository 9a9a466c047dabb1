"""Every model, setting and option reaches the library, and every part of a result comes back."""

import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import frailscan as fs
from support import CORNER, IDS, assert_same_result


@pytest.mark.parametrize("model", ["frailty", "exponential", "weibull", "generalized", "cox"])
def test_survival_models_find_the_corner(table, patients, grid, model):
    result = fs.scan(patients, grid, model, replicates=39)
    first = result.clusters.loc[1]
    assert (first.units, first.direction, first.significant) == (CORNER, "high", True)
    assert first.events == table.event[table.unit.isin(CORNER)].sum()
    assert first.hazard_ratio_lower < first.hazard_ratio < first.hazard_ratio_upper
    assert first.p_value == (1 + (result.maxima >= first.statistic).sum()) / 40
    assert result.clusters.columns[0] == ("p_calibrated" if model == "frailty" else "p_value")
    assert result.units.index[result.units.cluster.isin([1])].tolist() == CORNER
    assert result.units.observed.to_dict() == table.groupby("unit").event.sum().to_dict()
    assert result.coefficients.estimate["age"] > 0
    assert "[a1, a2, b1]" in repr(result)


@pytest.mark.parametrize("model, outcome", [
    ("gaussian", "value"), ("distribution-free", "value"), ("sar", "value"),
    ("sar-distribution-free", "value"), ("poisson", "population"), ("bernoulli", "controls")])
def test_areal_models_find_the_corner(areas, grid, model, outcome):
    data = fs.Areal(areas, **{outcome: outcome}, covariates="income")
    result = fs.scan(data, grid, model, replicates=39)
    assert result.clusters.units[1] == CORNER
    assert not result.clusters.loc[1].drop(["angle", "window"]).isna().any()
    assert ("filtered" in result.units) == ("rho" in result.fit) == model.startswith("sar")
    assert result.coefficients.index.tolist() == ["income"]


def test_a_models_own_parameters_come_back(table, grid):
    result = fs.scan(fs.Survival(table), grid, "weibull", replicates=0)
    assert result.parameters.loc[1].index.tolist() == ["shape", "scale"]
    assert result.parameters.inside[1, "scale"] < result.parameters.outside[1, "scale"]


def test_generalized_takes_its_powers(table, grid):
    generalized = fs.scan(fs.Survival(table), grid, fs.Generalized(c=2), replicates=0)
    squared = fs.scan(fs.Survival(table, time=table.time**2), grid, "exponential", replicates=0)
    assert generalized.clusters.statistic.tolist() == approx(squared.clusters.statistic.tolist())


@pytest.mark.parametrize("setting", [
    {"frailty": "iid"}, {"frailty": "icar"}, {"rho": 0.25}, {"threshold": 1e200}, {"intervals": 3},
    {"spacing": "equal"}, {"precision_prior": (5, 1)}, {"baseline_prior": (5, 1)},
    {"rho_prior": (9, 1)}, {"effect_prior": 1}, {"coefficient_prior": 1e-3}], ids=str)
def test_each_frailty_setting_changes_the_fit(patients, grid, setting):
    usual, changed = (fs.scan(patients, grid, fs.Frailty(**each), replicates=0, max_units=3)
                      for each in ({}, setting))
    assert changed.fit != usual.fit
    assert (len(changed.baseline) == 3) == ("intervals" in setting)


def test_frailty_without_calibration_or_screen(patients, grid):
    model = fs.Frailty(calibrate=False, exhaustive=True)
    result = fs.scan(patients, grid, model, replicates=9, max_units=3)
    assert result.fit["best_window"] == CORNER
    assert (result.clusters.columns[0], len(result.calibration_maxima)) == ("p_value", 0)
    assert repr(model) == "Frailty(calibrate=False, exhaustive=True)"


@pytest.mark.parametrize("options, holds", [
    ({"direction": "low"}, lambda clusters: clusters.direction == "low"),
    ({"max_clusters": 2}, lambda clusters: len(clusters) == 2),
    ({"level": 0.001}, lambda clusters: ~clusters.significant),
    ({"max_fraction": 0.09}, lambda clusters: clusters.individuals <= 27),
    ({"max_units": 1}, lambda clusters: clusters.units.map(len) == 1),
    ({"max_radius": 0.5}, lambda clusters: clusters.radius == 0),
    ({"min_events": 50, "direction": "high"}, lambda clusters: clusters.events >= 50),
    ({"windows": [["a1", "e5"]]}, lambda clusters: clusters.units.tolist() == [["a1", "e5"]]),
    ({"secondary": "sequential"}, lambda clusters: (~clusters.significant).sum() == 1),
], ids=lambda value: str(value) if isinstance(value, dict) else "")
def test_each_option_takes_hold(patients, grid, options, holds):
    usual, changed = (fs.scan(patients, grid, "exponential", replicates=39, **each).clusters
                      for each in ({}, options))
    assert len(changed) > 0 and np.all(holds(changed)) and not np.all(holds(usual))


def test_a_listed_window_keeps_its_index(patients, grid):
    windows = [IDS, ["e5"], CORNER]
    clusters = fs.scan(patients, grid, "cox", replicates=0, windows=windows).clusters
    assert clusters.window.tolist() == [2, 1]
    assert fs.scan(patients, grid, "cox", replicates=0).clusters.window.isna().all()


def test_ellipses_find_a_strip(areas, grid):
    strip = ["c1", "c2", "c3", "c4", "c5"]
    data = fs.Areal(areas, value=areas.income + 9 * areas.unit.isin(strip))
    usual, free = (fs.scan(data, grid, "gaussian", replicates=0, **options).clusters.loc[1]
                   for options in ({"shape": "ellipses"},
                                   {"ellipses": {4: 2}, "ellipse_penalty": 0}))
    assert usual.units == free.units == strip
    assert (free.axis_ratio, free.angle) == (4, 90)
    penalty = (4 * usual.axis_ratio / (usual.axis_ratio + 1)**2)**0.5
    assert usual.statistic == approx(free.statistic * penalty)


def test_seed_threads_and_early_stop(patients, grid):
    def maxima(**options):
        return fs.scan(patients, grid, "cox", windows=[["c3"]], **options).maxima.tolist()

    assert len(maxima()) == 999
    assert maxima() == maxima(replicates=999, seed=1, threads=1) != maxima(seed=2**64 - 1)
    assert len(maxima(early_stop=3)) < 999


@pytest.mark.parametrize("options, error, message", [
    ({"replicate": 9}, TypeError, "did you mean 'replicates'"),
    ({"replicates": -1}, fs.ArgumentError, "replicates"),
    ({"replicates": 9.5}, fs.ArgumentError, "replicates takes a whole number"),
    ({"replicates": 2**64 + 9}, fs.ArgumentError, "replicates takes a whole number from"),
    ({"seed": -1}, fs.ArgumentError, "seed takes a whole number from 0"),
    ({"level": "5%"}, fs.ArgumentError, "level takes a number"),
    ({"direction": "up"}, fs.ArgumentError, "both, high or low"),
    ({"ellipses": {2: 1.5}}, fs.ArgumentError, "ellipses takes up to 32 pairs"),
    ({"windows": []}, fs.ArgumentError, "lists of ids"),
    ({"windows": CORNER}, fs.ArgumentError, "lists of ids"),
    ({"windows": [["z9"]]}, fs.DataError, 'windows: "z9" is not on the map'),
    ({"memory_limit": 1e3}, fs.MemoryLimitError, "limit"),
])
def test_a_bad_option_is_refused(patients, grid, options, error, message):
    with pytest.raises(error, match=message):
        fs.scan(patients, grid, "cox", **options)


def test_no_cluster_leaves_the_columns(patients, grid):
    usual = fs.scan(patients, grid, "cox", replicates=9)
    empty = fs.scan(patients, grid, "cox", replicates=9, windows=[CORNER], direction="low")
    assert empty.clusters.empty and empty.units.cluster.isna().all()
    assert empty.clusters.dtypes.equals(usual.clusters.dtypes)
    assert repr(empty).endswith("no cluster")
    with pytest.raises(fs.ArgumentError, match="no cluster 1"):
        empty.kaplan_meier()


def test_given_weights_equal_contiguity(areas, grid):
    data = fs.Areal(areas, value="value")
    links = [(unit, other, 3) for unit, others in grid.units.neighbors.items() for other in others]
    assert fs.moran(data, grid, fs.Weights(links=links)) == approx(fs.moran(data, grid))
    with pytest.raises(fs.DataError, match="^link from unit 'a1' to unit 'e5': "):
        fs.moran(data, grid, fs.Weights(links=links + [("a1", "e5", -1)]))


@pytest.fixture
def series():
    levels = np.random.default_rng(3).normal(size=(25, 2))
    return pd.DataFrame([(unit, time, a + b * np.sin(time)) for unit, (a, b) in zip(IDS, levels)
                         for time in range(12)], columns=["unit", "time", "value"])


def test_curves_adjust_areal_and_survival_data(areas, table, grid, series):
    curves = {"ozone": fs.Curves(series, basis="fourier", basis_size=5, inertia=0.99)}
    result = fs.scan(fs.Areal(areas, value="value", curves=curves), grid, "gaussian", replicates=0)
    ozone = result.curves["ozone"]
    assert '"basis": "fourier"' in result.to_json() and '"inertia": 0.99' in result.to_json()
    assert ozone.components in (1, 2) and 0 < ozone.inertia <= 1 + 1e-12
    assert ozone.effect.index[[0, -1]].tolist() == approx([0, 11])
    result = fs.scan(fs.Survival(table, curves=curves), grid, "cox", replicates=0)
    assert result.coefficients.index.tolist() == ["ozone.1", "ozone.2"]


@pytest.mark.parametrize("points", [0, 2])
def test_a_unit_with_too_short_a_curve_is_named(areas, table, grid, series, points):
    short = series[(series.unit != "d2") | (series.time < points)]
    curves = {"ozone": fs.Curves(short, basis_size=6)}
    for data, model in ((fs.Areal(areas, value="value", curves=curves), "gaussian"),
                        (fs.Survival(table, curves=curves), "cox")):
        with pytest.raises(fs.DataError, match="units?:? .d2."):
            fs.scan(data, grid, model)


def test_kaplan_meier_is_the_product_limit(table, patients, grid):
    result = fs.scan(patients, grid, "cox", replicates=0)
    curves, first = result.kaplan_meier(), result.clusters.loc[1]
    assert first.median_survival_inside == curves.median_survival_inside
    assert first.median_survival_outside == curves.median_survival_outside
    inside = table.unit.isin(CORNER)
    for curve, median, rows in ((curves.inside, curves.median_survival_inside, table[inside]),
                                (curves.outside, curves.median_survival_outside, table[~inside])):
        steps = rows.groupby("time").event.agg(["sum", "size"])
        at_risk = steps["size"][::-1].cumsum()[::-1]
        survival = (1 - steps["sum"] / at_risk).cumprod()
        assert curve.at_risk.to_dict() == at_risk.to_dict()
        assert curve.survival.tolist() == approx(survival.tolist())
        assert survival[survival.index < median].min() >= 0.5 - 1e-9
        assert survival[survival.index > median].max() < 0.5


def test_a_result_can_be_pickled(patients, grid):
    result = fs.scan(patients, grid, "weibull", replicates=9)
    copy = pickle.loads(pickle.dumps(result))
    assert_same_result(copy, result)
    assert copy.kaplan_meier().inside.equals(result.kaplan_meier().inside)
