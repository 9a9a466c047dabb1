"""Simulation and power studies."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import frailscan as fs
from support import CORNER, IDS


def test_a_survival_design_is_drawn_as_described(grid):
    sizes = pd.Series(np.arange(25) + 100, index=IDS[::-1])
    design = fs.Design(grid, sizes=sizes, cluster=CORNER, effect=1, censored_fraction=0.3,
                       censoring="random", binary_covariates={"sex": 0.5})
    patients = fs.simulate(design, seed=5)
    table = patients.to_frame()
    assert table.unit.value_counts().to_dict() == sizes.to_dict()
    assert table.event.mean() == approx(0.7, abs=0.04)
    assert set(table.sex) == {0, 1}
    first = fs.scan(patients, grid, "cox", replicates=0).clusters.loc[1]
    assert (first.units, np.log(first.hazard_ratio)) == (CORNER, approx(1, abs=0.25))
    assert table.equals(fs.simulate(design, seed=5).to_frame())
    assert not table.equals(fs.simulate(design, seed=5, index=1).to_frame())


def test_count_designs_keep_their_sizes_and_baseline(grid):
    poisson = fs.simulate(fs.Design(grid, "poisson", size=5000, baseline=0.1)).to_frame()
    assert set(poisson.population) == {5000} and poisson.cases.mean() == approx(500, abs=20)
    bernoulli = fs.simulate(fs.Design(grid, "bernoulli", size=50)).to_frame()
    assert set(bernoulli.cases + bernoulli.controls) == {50}


@pytest.mark.parametrize("how", [{"autoregression": 0.9},
                                 {"frailty_variance": 100, "frailty_rho": 0.99},
                                 {"autoregression": 0.9, "weights": fs.Weights(nearest=2)}])
def test_spatial_correlation_raises_morans_i(grid, how):
    def mean_moran(design):
        return np.mean([fs.moran(fs.simulate(design, index=i), grid) for i in range(10)])

    plain = fs.Design(grid, "gaussian")
    assert mean_moran(fs.Design(grid, "gaussian", **how)) > mean_moran(plain) + 0.2


@pytest.mark.parametrize("kind, how, model", [
    ("survival", {"frailty_variance": 0.1, "normal_covariates": {"age": 0.3}}, "frailty"),
    ("gaussian", {"autoregression": 0.3}, "sar"),
    ("bernoulli", {}, "bernoulli"),
    *[("poisson", {"fake_cluster": ["e5"], "fake_effect": 1, "adjust": adjust}, "poisson")
      for adjust in ("functional", "mean", "none")]])
def test_a_study_analyses_the_data_that_simulate_gives(grid, kind, how, model):
    design = fs.Design(grid, kind, cluster=CORNER, effect=0.7, **how)
    study = fs.power(design, model, data_sets=3, replicates=9, seed=4)
    for index, outcome in study.outcomes.iterrows():
        result = fs.scan(fs.simulate(design, seed=4, index=index), grid, model, replicates=0)
        found = set(result.clusters.units[1])
        assert outcome.true_positive == approx(len(found & set(CORNER)) / 3)
        assert outcome.predictive_value == approx(len(found & set(CORNER)) / len(found))
        assert outcome.rho == approx(result.fit.get("rho", np.nan), nan_ok=True)


def test_the_summary_counts_the_outcomes(grid):
    design = fs.Design(grid, cluster=CORNER, effect=1, frailty_variance=0.2)
    study = fs.power(design, data_sets=8, replicates=19, level=0.1)
    for level, summary in ((0.1, study.summary()), (0.5, study.summary(0.5))):
        assert summary.index.tolist() == ["p_calibrated", "p_value"] == list(study.outcomes)[:2]
        for test, row in summary.iterrows():
            assert row.rejection_rate == (study.outcomes[test] <= level).mean()
            assert (row.data_sets, row.failures) == (8, 0)
    assert "rejection_rate" in repr(study)


def test_data_sets_without_events_are_counted_as_failures(grid):
    design = fs.Design(grid, size=1, censored_fraction=0.96, censoring="random")
    events = [fs.simulate(design, index=index).to_frame().event.sum() for index in range(12)]
    study = fs.power(design, "exponential", data_sets=12, replicates=9)
    assert study.outcomes.p_value.isna().tolist() == [count == 0 for count in events]
    assert study.summary().failures["p_value"] == events.count(0) > 0
    with pytest.raises(fs.DataError):
        fs.power(fs.Design(grid, "poisson", baseline=1e-15), "poisson", data_sets=2)


@pytest.mark.parametrize("how, message", [
    ({"cluster": CORNER}, "needs effect"), ({"effect": 1}, "needs cluster"),
    ({"frailty_rho": 0.5}, "needs frailty_variance"), ({"sizes": {"a1": 3}}, "no complete row.*a2"),
    ({"sizes": [1] * 25}, "by id"), ({"size": 1, "sizes": {}}, "size cannot be used with sizes"),
    ({"kind": "weibull"}, "survival, gaussian"),
    ({"kind": "poisson", "censored_fraction": 0.2}, "(?i)survival")])
def test_a_bad_design_is_refused_at_once(grid, how, message):
    with pytest.raises(ValueError, match=message):
        fs.Design(grid, **how)
