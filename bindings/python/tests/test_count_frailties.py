"""The frailty scans of counts."""

import pickle

import pandas as pd
import pytest
from support import CORNER, IDS, assert_same_result

import frailscan as fs

MODELS = pytest.mark.parametrize("model", [fs.PoissonFrailty, fs.BernoulliFrailty])


@pytest.fixture
def counts():
    return pd.DataFrame({"unit": IDS, "population": 2000, "wealth": [k % 4 for k in range(25)],
                         "cases": [(40 + 7 * k % 11) * (3 if unit in CORNER else 1)
                                   for k, unit in enumerate(IDS)]})


@MODELS
def test_the_cluster_has_an_effect(grid, counts, model):
    result = fs.scan(fs.Areal(counts, covariates=["wealth"]), grid, model(rho=0.2), replicates=19)
    cluster = result.clusters.loc[1]
    assert sorted(cluster["units"]) == CORNER
    assert cluster["p_calibrated"] == 0.05
    assert 1 < cluster["effect_lower"] < 3 < cluster["effect_upper"]
    assert result.fit["rho"] == pytest.approx(0.2)
    assert list(result.coefficients.index) == ["wealth"]
    assert (result.units.loc[CORNER, "exceedance"] > 0.9).all()
    assert_same_result(pickle.loads(pickle.dumps(result)), result)


@MODELS
def test_a_name_stands_for_the_model(grid, counts, model):
    assert_same_result(*(fs.scan(fs.Areal(counts), grid, each, replicates=0)
                         for each in (model(), model.name)))


@MODELS
def test_dates_and_a_baseline_are_refused(grid, counts, model):
    years = pd.concat([counts.assign(year=year) for year in range(2001, 2005)], ignore_index=True)
    with pytest.raises(fs.ArgumentError, match="takes no date"):
        fs.scan(fs.Areal(years, date="year"), grid, model())
    with pytest.raises(TypeError):
        model(intervals=3)


def test_power_needs_the_models_own_design(grid):
    design = fs.Design(grid, kind="poisson", cluster=CORNER, effect=2)
    study = fs.power(design, fs.PoissonFrailty("iid"), data_sets=2, replicates=19)
    assert study.summary()["rejection_rate"].eq(1).all()
    with pytest.raises(fs.ArgumentError, match="does not suit a poisson design"):
        fs.power(design, fs.BernoulliFrailty(), data_sets=2)
