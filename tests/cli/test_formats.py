"""The table, CSV and GeoJSON say what the JSON says, and users' text stays text in each."""

import csv
import io
import json
import os
import re
from pathlib import Path

import pytest
from pytest import approx

ODD_IDS = ["=1+1", "@SUM(A1)", 'a,"b"', "x;=2", "\x1b[2Jz", "Côte-d'Or", "-5", "\x9b2J"]


def read_csv(text):
    return list(csv.DictReader(io.StringIO(text.lstrip("\ufeff"))))


@pytest.fixture
def odd_town(town):
    """The first two columns of squares, which hold the cluster, have awkward ids."""
    town.write(ODD_IDS[:2] + ODD_IDS[4:] + ODD_IDS[2:4] + town.ids[8:])
    return town


def test_table_leads_with_the_calibrated_p_value(frailscan, town):
    cluster = frailscan.json(town.scan("frailty"))["clusters"][0]
    table = frailscan(town.scan("frailty")).out
    assert "1 cluster is significant at the 0.05 level." in table
    assert re.search(r"^ *#  Calibrated p  Significant", table, re.M)
    assert re.search(rf"^ *1 +{cluster['p_calibrated']:.3g}  yes +shorter", table, re.M)
    medians = cluster["median_survival"]
    assert f"{medians['inside']:.3g} inside, {medians['outside']:.3g} outside" in table
    assert "interval ignores that the cluster was selected" in table


def test_table_warns_of_an_uncalibrated_p_value(frailscan, town):
    assert "too small" in frailscan(town.scan("frailty"), "--no-calibrate").out


@pytest.mark.parametrize("model", ["frailty", "weibull", "gaussian", "sar", "poisson"])
def test_table_fits_a_terminal(frailscan, town, model):
    table = frailscan(town.scan(model)).out
    assert "A1, A2, B1, B2" in table
    assert max(map(len, table.splitlines())) <= 80
    assert not re.search(r"\b(nan|inf|not finite|null)\b", table)


def test_no_replicates_give_no_verdict(frailscan, town):
    line = ["scan", "--model", "cox", town.survival, "--replicates", 0]
    assert not {"p_value", "significant"} & set(frailscan.json(*line)["clusters"][0])
    assert "significant" not in frailscan(*line).out


def test_a_ratio_with_no_estimate_is_a_dash(frailscan, town):
    rows = ([unit, (1 + i + k / 100) / (3 if unit == "A1" else 1), 1, int(unit == "A1")]
            for k, unit in enumerate(town.ids) for i in range(9))
    town.write_table("patients.csv", "unit,time,event,centre", rows)
    town.write_table("windows.csv", "window,unit", [["a", "A1"], ["b", "F6"]])
    scan = [*town.scan("weibull"), "--covariates", "centre", "--windows", "windows.csv"]
    clusters = frailscan.json(scan)["clusters"]
    assert any("hazard_ratio" not in cluster for cluster in clusters)
    table = frailscan(scan).out
    assert "infinite" not in table and "  -\n" in table


def test_values_that_are_not_finite_are_null(frailscan, town):
    rows = ([unit, 1 + i, int(unit == "A1")] for unit in town.ids for i in range(4))
    town.write_table("patients.csv", "unit,time,event", rows)
    cluster = frailscan.json(town.scan("exponential"))["clusters"][0]
    assert cluster["hazard_ratio"] is None and cluster["hazard_ratio_ci"] == [None, None]
    assert cluster["median_survival"]["outside"] is None
    table = frailscan(town.scan("exponential")).out
    assert "no event outside it" in cluster["hazard_ratio_missing"]
    assert "no estimate" in table and cluster["note"] in " ".join(table.split())
    assert "not reached outside" in table


def test_no_cluster_at_all(frailscan, town):
    line = [*town.scan("poisson"), "--direction", "high", "--max-units", 1, "--min-events", 200]
    assert frailscan.json(line)["clusters"] == []
    assert "No cluster was found." in frailscan(line).out
    assert frailscan(line, "--format", "csv").out == "cluster,direction,unit_count,units\n"
    assert len(frailscan(line, "--format", "geojson").json["features"]) == 36


def test_csv_has_a_row_for_each_cluster(frailscan, town):
    clusters = frailscan.json(town.scan("weibull"))["clusters"]
    rows = read_csv(frailscan(town.scan("weibull"), "--format", "csv").out)
    assert [row["units"].split("; ") for row in rows] == [cluster["units"] for cluster in clusters]
    for row, cluster in zip(rows, clusters):
        assert float(row["p_value"]) == cluster["p_value"]
        assert float(row["hazard_ratio_upper"]) == cluster["hazard_ratio_ci"][1]
        assert float(row["shape_inside"]) == cluster["parameters"]["shape"]["inside"]


def test_geojson_has_a_feature_for_each_unit(frailscan, town):
    scan = frailscan.json(town.scan("frailty"))
    features = frailscan(town.scan("frailty"), "--format", "geojson").json["features"]
    properties = [feature["properties"] for feature in features]
    assert {p["unit"]: p["unit_frailty"] for p in properties} == scan["fit"]["frailties"]
    assert [p["unit"] for p in properties if p["cluster"] == 1] == town.cluster
    assert all(p.keys() == properties[0].keys() for p in properties)


def test_geojson_keeps_parts_and_holes_and_winds_them_properly(frailscan, town):
    def square(x, size):
        return [[x, x], [x, x + size], [x + size, x + size], [x + size, x], [x, x]]

    def signed_area(ring):
        return sum(a[0] * b[1] - b[0] * a[1] for a, b in zip(ring, ring[1:])) / 2

    layer = json.loads(Path("town.geojson").read_text())
    layer["features"][7]["geometry"] = {"type": "MultiPolygon", "coordinates": [
        [square(9000, 30), square(9010, 10)], [square(9100, 20)]]}
    Path("town.geojson").write_text(json.dumps(layer))
    geometry = frailscan(town.scan("cox"), "--format", "geojson").json["features"][7]["geometry"]
    areas = [[signed_area(ring) for ring in part] for part in geometry["coordinates"]]
    assert areas == [[900, -100], [400]]


def test_geojson_keeps_the_projection(frailscan, town):
    layer = frailscan(town.scan("cox"), "--format", "geojson").json
    assert layer["crs"] == json.loads(Path("town.geojson").read_text())["crs"]


def test_geojson_of_points(frailscan, town):
    layer = frailscan("scan", "--model", "poisson", "--data", "areas.csv", "--map", "points.csv",
                      "--format", "geojson").json
    assert layer["features"][8]["geometry"] == {"type": "Point", "coordinates": approx([1, 2])}


@pytest.mark.parametrize("form", ["table", "json", "csv", "geojson"])
def test_ids_cannot_drive_the_terminal(frailscan, odd_town, form):
    out = frailscan(odd_town.scan("cox"), "--max-units", 1, "--max-clusters", 36,
                    "--format", form).out
    assert "2Jz" in out and not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f]", out)


def test_json_keeps_ids_exactly(frailscan, odd_town):
    assert set(ODD_IDS) < set(frailscan.json(odd_town.scan("poisson"))["fit"]["observed"])


def test_csv_has_no_formulas(frailscan, odd_town):
    out = frailscan(odd_town.scan("cox"), "--max-units", 1, "--max-clusters", 36,
                    "--format", "csv").out
    assert out.startswith("\ufeff")
    assert {"'=1+1", "'@SUM(A1)", 'a,"b"', "x;'=2", "Côte-d'Or", "-5"} < {
        row["units"] for row in read_csv(out)}


def test_a_file_name_that_is_not_utf8(frailscan, town):
    name = os.fsdecode(b"caf\xe9.csv")
    os.rename("patients.csv", name)
    scan = frailscan.json("scan", "--model", "cox", "--data", name, "--map", "points.csv")
    assert scan["options"]["data"] == "caf?.csv"
