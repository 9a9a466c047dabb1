"""Published data, against figures from R's survival, spatialreg, spdep and glm."""

import pandas as pd
import pytest
from pytest import approx

import frailscan as fs

ADJUSTED = ["age", "sex", "wbc"]
CLUSTER = [2, 5, 9, 12, 14]


def leuksurv(reference, model, covariates, **options):
    folder = reference / "leuksurv"
    districts = fs.Map(pd.read_csv(folder / "districts.csv"), id="district",
                       neighbors=folder / "districts.gal")
    patients = fs.Survival(pd.read_csv(folder / "patients.csv"), unit="district", event="cens",
                           covariates=covariates)
    return fs.scan(patients, districts, model, **options)


@pytest.mark.parametrize("model, covariates, units, statistic", [
    ("exponential", [], [3, 8], 11.824478), ("exponential", ADJUSTED, CLUSTER, 36.583949),
    ("weibull", [], [4, 9, 12], 8.123667), ("log-weibull", [], [3, 8], 35.015469),
    ("generalized", [], [3, 8], 11.824478), ("cox", ADJUSTED, CLUSTER, 4.940778)])
def test_leuksurv(reference, model, covariates, units, statistic):
    first = leuksurv(reference, model, covariates, replicates=0).clusters.loc[1]
    assert (first.units, first.statistic) == (units, approx(statistic, abs=1e-5))


def test_leuksurv_frailty(reference):
    result = leuksurv(reference, fs.Frailty(), ADJUSTED, replicates=0)
    first = result.clusters.loc[1]
    assert (first.units, first.direction) == (CLUSTER, "low")
    assert (first.individuals, first.events) == (234, 193)
    assert [first.hazard_ratio, first.hazard_ratio_lower, first.hazard_ratio_upper] == approx(
        [0.652687, 0.553727, 0.769333], abs=1e-5)
    assert result.fit["rho"] == approx(0.58, abs=0.04)
    assert result.fit["kept_window"] is False
    assert result.units.frailty.loc[1:3].tolist() == approx([0.055, -0.252, 0.197], abs=0.02)


def test_columbus(reference):
    table = pd.read_csv(reference / "columbus/columbus.csv")
    city = fs.Map(table, id="id", neighbors=reference / "columbus/columbus.gal")
    crime = fs.Areal(table, unit="id", value="crime")
    for model, statistic in [(fs.Gaussian(), 26.705171), (fs.DistributionFree(), 94.446281),
                             (fs.SAR(), 24.09672), (fs.SARDistributionFree(), 86.11246),
                             (fs.SAR(fs.Weights(nearest=3)), 23.12473)]:
        result = fs.scan(crime, city, model, replicates=0)
        assert result.clusters.statistic[1] == approx(statistic, abs=1e-4)
    assert fs.best_nearest(crime, city) == fs.Weights(nearest=2)
    assert fs.moran(crime, city, fs.Weights(nearest=2)) == approx(0.643682, abs=1e-6)


def test_north_carolina(reference):
    table = pd.read_csv(reference / "nc_sids/counties.csv")
    deaths = fs.Areal(table[::-1], unit="fips", cases="deaths", population="births",
                      covariates="nonwhite")
    result = fs.scan(deaths, fs.Map(table, id="fips"), "poisson", replicates=0)
    assert result.clusters.statistic[1] == approx(9.548586, abs=1e-4)
    assert result.clusters.relative_risk[1] == approx(0.595206, abs=1e-4)
    assert result.coefficients.estimate["nonwhite"] == approx(1.868498, abs=1e-4)


def test_humberside(reference):
    units = fs.Map(pd.read_csv(reference / "satscan/humberside_units.csv"), id="unit")
    children = fs.Areal(pd.read_csv(reference / "satscan/humberside.csv"))
    result = fs.scan(children, units, "bernoulli", replicates=0)
    assert result.clusters.statistic[1] == approx(5.327243, abs=1e-4)
