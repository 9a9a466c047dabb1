"""Pickles that the releases made open, whole, for ever. pickles/make*.py say what they hold."""

import copy
import gzip
import json
import pickle
import pickletools
from pathlib import Path

import pandas as pd
import pytest

import frailscan as fs
from support import assert_same_result

pytestmark = pytest.mark.filterwarnings("ignore::frailscan.DataWarning")


def assert_alike(first, second, **how):
    """The records were made under pandas 1, and later ones have other types for text and dates."""
    strict = pd.__version__ < "2"
    pd.testing.assert_frame_equal(first, second, check_dtype=strict, check_index_type=strict,
                                  check_column_type=strict, **how)


def load(release):
    path = Path(__file__).parent / f"pickles/{release}.pickle.gz"
    return pickle.loads(gzip.decompress(path.read_bytes()))


@pytest.fixture(scope="module", params=["0.1.0", "0.1.0 pickled again", "0.2.0",
                                        "0.2.0 pickled again"])
def old(request):
    record = load(request.param[:5])
    return pickle.loads(pickle.dumps(record)) if "again" in request.param else record


def test_maps_and_data_show_what_they_did(old):
    for name, thing in old["things"].items():
        assert repr(thing) == old["reprs"][name]
        assert_alike(
            thing.units if isinstance(thing, fs.Map) else thing.to_frame(), old["frames"][name])


def test_they_give_the_clusters_that_they_gave(old):
    for (data, units, model), result in zip(old["scans"], old["results"], strict=True):
        assert repr(model).startswith(type(model).__name__) and model == result.model
        again = fs.scan(data, units, model, replicates=0)
        assert again.clusters.units[1] == result.clusters.units[1]
        assert again.clusters.statistic[1] == pytest.approx(result.clusters.statistic[1], rel=1e-4)
        assert list(again.coefficients.index) == list(result.coefficients.index)


def test_results_print_and_give_their_curves(old):
    for result in old["results"]:
        assert "9 replicates" in repr(result) and len(result.units) == 9
    curves = old["results"][1].kaplan_meier()
    assert_alike(curves.inside, old["kaplan_meier"].inside)
    assert_alike(curves.outside, old["kaplan_meier"].outside)


def test_results_are_drawn(old):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    for result in (old["results"][0], old["results"][-1]):
        assert result.plot().collections
    pyplot.close("all")


def test_designs_and_studies(old):
    assert_alike(fs.simulate(old["design"]).to_frame(), old["drawn"])
    assert_alike(old["study"].summary(), old["summary"])


def test_results_of_0_2_0_keep_their_text_and_reports():
    old = load("0.2.0")
    for result, printed, text in zip(old["results"], old["printed"], old["documents"], strict=True):
        then, now = json.loads(text), json.loads(result.to_json())
        assert repr(result) == printed and result.checks.empty and "<html" in result.to_html()
        assert now["fit"] == then["fit"] and now["options"] == then["options"]
        assert then["clusters"][0].items() <= now["clusters"][0].items()
    assert old["suppressed"].units["observed"].isna().any()
    assert None in json.loads(old["suppressed"].to_json())["fit"]["observed"].values()


def test_frames_are_laid_out_as_in_0_2_0():
    old = load("0.2.0")
    again = fs.scan(old["things"]["shares"], old["things"]["grid"], "bernoulli", replicates=19,
                    suppress=9)
    pairs = [(then, fs.scan(*scan, replicates=19))
             for scan, then in zip(old["scans"], old["results"]) if "Frailty" not in repr(scan[2])]
    for then, now in [*pairs, (old["suppressed"], again)]:
        for name in ("clusters", "units", "series", "parameters", "coefficients"):
            frame = getattr(then, name)
            assert [column for column in getattr(now, name) if column in frame] == list(frame)
            if not frame.empty:
                assert_alike(getattr(now, name)[list(frame)], frame, rtol=1e-4)
        assert now.fit.keys() == then.fit.keys()


def test_new_pickles_name_nothing_of_pandas(old, table, grid):
    days = pd.date_range("2001", periods=300, tz="CET")
    table = table.convert_dtypes().set_index(["stage", days])
    table["band"] = pd.cut(table["age"].astype(float), 3)
    table["month"] = pd.period_range("2001-01", periods=12, freq="M").repeat(25)
    data = fs.Survival(table, covariates="band", date="month")
    kept = [data, fs.scan(data, grid, "cox", replicates=19),
            *(old[name] for name in ("things", "results", "design", "study", "kaplan_meier"))]
    stream = pickle.dumps(kept)
    assert not [text for _, text, _ in pickletools.genops(stream)
                if isinstance(text, str) and text.startswith("pandas")]
    for twin in (pickle.loads(stream), copy.deepcopy(kept), list(map(copy.copy, kept))):
        assert_alike(twin[0].to_frame(), data.to_frame())
        assert_same_result(twin[1], kept[1])
