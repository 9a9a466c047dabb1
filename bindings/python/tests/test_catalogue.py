"""What the library's catalogue has, the package takes and gives with no list of its own."""

import dataclasses
import json
import resource
import signal

import numpy as np
import pytest

import frailscan as fs
from frailscan import _analysis, _frames, _models
from support import CORNER, IDS


def options_of(result):
    return json.loads(result.to_json())["options"]


def test_a_models_settings_are_keywords_of_scan_too(patients, grid):
    by_class = fs.scan(patients, grid, fs.Frailty(null="car", rho_prior=(2, 3)), replicates=19)
    by_name = fs.scan(patients, grid, null="car", rho_prior="2,3", replicates="19")
    assert by_class.to_json() == by_name.to_json() and options_of(by_name)["null"] == "car"
    assert "p_calibrated" not in fs.scan(patients, grid, no_calibrate=True, replicates=0).clusters


def test_a_model_needs_no_class(patients, grid, monkeypatch):
    expected = fs.scan(patients, grid, "cox", replicates=19).to_json()
    monkeypatch.delattr(_models, "Cox")
    assert fs.scan(patients, grid, "cox", replicates=19).to_json() == expected
    assert {_models.to_model(name).name for name in _analysis.MODELS} == set(_analysis.MODELS)


def test_a_new_value_becomes_a_column(patients, grid):
    document = json.loads(fs.scan(patients, grid, "cox", replicates=0).to_json())
    document["clusters"][0] |= {"gain": 2, "gain_ci": [1, None]}
    first = _frames.clusters(document, grid._ids, fs.Cox(), False).loc[1]
    assert first[["gain", "gain_lower", "gain_upper"]].tolist() == [2, 1, np.inf]


def test_a_design_takes_a_setting_that_is_no_field(grid):
    design = dataclasses.replace(fs.Design(grid, normal_covariate=["age=0.3"]), size=4)
    expected = fs.simulate(fs.Design(grid, size=4, normal_covariates={"age": 0.3})).to_frame()
    assert fs.simulate(design).to_frame().equals(expected)


def test_unknown_and_misplaced_names_are_refused(table, patients, grid):
    for call in (lambda **how: fs.Survival(table, **how), lambda **how: fs.Design(grid, **how),
                 lambda **how: fs.scan(patients, grid, **how)):
        with pytest.raises(TypeError, match="did you mean 'horizon'"):
            call(horizont=1)
    for place, call in [("Survival", lambda: fs.scan(patients, grid, event="stage")),
                        ("Survival", lambda: fs.scan(patients, grid, life_table=table)),
                        ("Map", lambda: fs.scan(patients, grid, coordinates="lonlat")),
                        ("scan", lambda: fs.Survival(table, suppress=5)),
                        ("scan", lambda: fs.Map(grid.units, id=IDS, level=0.1)),
                        ("simulate", lambda: fs.Design(grid, seed=2))]:
        with pytest.raises(TypeError, match=f"give it to {place}"):
            call()


@pytest.mark.parametrize("model, options, message", [
    ("cox", {"ellipse_penalty": 2}, "ellipse_penalty has no effect without shape='ellipses'"),
    (fs.Frailty(rho=0.5, rho_prior=(2, 2)), {}, "rho_prior has no effect beside rho"),
    ("cox", {"replicates": 9}, "no p-value can be as small")])
def test_an_idle_setting_draws_a_warning(patients, grid, model, options, message):
    with pytest.warns(fs.DataWarning, match=message) as raised:
        result = fs.scan(patients, grid, model, **{"replicates": 0, **options})
    assert json.loads(result.to_json())["warnings"] == [str(each.message) for each in raised]


def test_a_design_and_a_model_have_their_own_weights(grid):
    ring = fs.Weights(links=[(IDS[k - 1], IDS[k], 1) for k in range(25)])
    design = fs.Design(grid, "gaussian", autoregression=0.8, weights=fs.Weights(nearest=2))
    for model in (fs.SAR(), fs.SAR(ring), fs.SAR(fs.Weights(nearest=6))):
        study = fs.power(design, model, data_sets=1, replicates=19)
        alone = fs.scan(fs.simulate(design), grid, model, replicates=0)
        assert study.outcomes["rho"][0] == pytest.approx(alone.fit["rho"])


@pytest.mark.filterwarnings("ignore::frailscan.DataWarning")
def test_what_was_harmless_in_a_release_still_is(table, grid):
    data = fs.Survival(table.replace({"stage": {"I": "x=1"}}), covariates="stage",
                       missing=["", "x=1"])
    assert len(data) == (table["stage"] != "I").sum()
    assert len(fs.scan(data, grid, fs.Frailty(cuts=1, intervals=0), replicates=0,
                       restrict=0).baseline) == 2
    design = fs.Design(grid, background=0.02, normal_covariates={"age": 0.1}, adjust="mean")
    frame = fs.simulate(design).to_frame()
    assert frame["age"].min() < 0 < frame["age_at_start"].min()


def test_the_datas_missing_codes_do_not_reach_their_curves(table, grid):
    curves = {"ozone": fs.Curves(unit=np.repeat(IDS, 4), time=[0, 1, 2, 99] * 25,
                                 value=np.random.default_rng(1).normal(size=100))}
    plain, coded = (fs.scan(fs.Survival(table, curves=curves, missing=code), grid, "cox",
                            replicates=0) for code in (None, 99))
    assert plain.coefficients.equals(coded.coefficients)


@pytest.mark.parametrize("suppress", [None, 5])
def test_a_failed_check_is_shown(table, grid, suppress):
    table["event"] = table["event"] * (table["unit"].isin(CORNER) & (table["age"] > 60))
    with pytest.warns(fs.DataWarning):
        result = fs.scan(fs.Survival(table), grid, "frailty", replicates=19, suppress=suppress)
    failed = result.checks[~result.checks["passed"]]
    assert len(failed) > 0 and "None" not in repr(result)
    for name, check in failed.iterrows():
        assert f"Failed check {name}: " in repr(result)
        assert check["advice"] in " ".join(repr(result).split())


def test_a_failed_write_leaves_the_old_file_whole(patients, grid, tmp_path):
    result = fs.scan(patients, grid, "cox", replicates=0)
    page, link = tmp_path / "page.html", tmp_path / "link.html"
    page.write_text("old")
    page.chmod(0o600)
    link.symlink_to(page)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        with pytest.raises(OSError, match="link.html"):
            result.report(link)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert page.read_text() == "old" and len(list(tmp_path.iterdir())) == 2
    result.report(link)
    assert page.read_text() == result.to_html() and page.stat().st_mode & 0o777 == 0o600
