"""A cluster gives exactly what one machine does."""

import os

import pandas as pd
import pytest
from distributed import Client, LocalCluster

import frailscan as fs
from frailscan import _dask
from support import CORNER, assert_same_result


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    # Even with no dashboard the scheduler serves HTTP: keep it off the usual port, 8787.
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1",
                      dashboard_address=None,
                      scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                      local_directory=str(tmp_path_factory.mktemp("dask"))) as cluster:
        with Client(cluster, set_as_default=False) as connected:
            yield connected


@pytest.mark.parametrize("model, options", [
    ("frailty", {"replicates": 41}),
    ("frailty", {"replicates": 99, "early_stop": 5, "direction": "low", "max_units": 2}),
    (fs.Frailty("iid", calibrate=False), {"replicates": 1}),
    ("cox", {"seed": 7, "secondary": "sequential"}),
    ("weibull", {"replicates": 0})], ids=str)
def test_replicates(client, patients, grid, model, options):
    assert_same_result(fs.scan(patients, grid, model, client=client, **options),
                       fs.scan(patients, grid, model, **options))


def test_replicates_of_an_areal_model_report_progress(client, areas, grid):
    data, model, reports = fs.Areal(areas, value="value"), fs.SAR(fs.Weights(nearest=3)), []
    spread = fs.scan(data, grid, model, replicates=100, client=client,
                     progress=lambda *report: reports.append(report))
    assert_same_result(spread, fs.scan(data, grid, model, replicates=100))
    assert reports[:3] == [("replicates", done, 100) for done in (0, 50, 100)]


def test_a_power_study(client, grid):
    design = fs.Design(grid, cluster=CORNER, effect=1, frailty_variance=0.2)
    spread, alone = (fs.power(design, data_sets=11, replicates=19, client=each)
                     for each in (client, None))
    pd.testing.assert_frame_equal(spread.outcomes, alone.outcomes, check_exact=True)
    pd.testing.assert_frame_equal(spread.summary(), alone.summary(), check_exact=True)


def test_both_workers_take_part(client):
    processes = _dask.spread(client, lambda first, count: os.getpid(), 2, per_thread=1, stage="",
                             progress=None)
    assert len(set(processes) - {os.getpid()}) == 2


def test_a_workers_error_reaches_the_caller(client, table, grid):
    table.loc["p41", "time"] = 0
    with pytest.raises(fs.DataError, match="^row 'p41': "):
        fs.scan(fs.Survival(table), grid, "weibull", client=client)
    with pytest.raises(fs.MemoryLimitError):
        fs.scan(fs.Survival(table), grid, "cox", memory_limit=1000, client=client)


def test_a_worker_of_another_version_is_refused(client, patients, grid, monkeypatch):
    monkeypatch.setattr(_dask, "__version__", "0.0.1")
    with pytest.raises(fs.FrailscanError, match="install the same"):
        fs.scan(patients, grid, "cox", client=client)


@pytest.mark.parametrize("total, parts", [(999, 4), (3, 8), (1, 1), (64, 8)])
def test_ranges_lie_end_to_end(total, parts):
    ranges = _dask.split(total, parts)
    assert [i for first, count in ranges for i in range(first, first + count)] == [*range(total)]
    assert min(count for _, count in ranges) > 0
