"""Polygon geometry on North Carolina's counties, against R's sf and spdep."""

import csv
from pathlib import Path

import pytest

SHAPEFILE = Path("/usr/lib/R/site-library/spData/shapes/sids.shp")
PAIRS = [("queen", 245), ("rook", 231)]


@pytest.fixture
def boundaries(root):
    return root / "examples" / "data" / "north-carolina.geojson"


@pytest.mark.parametrize("contiguity, pairs", PAIRS)
def test_the_example_has_the_pairs_of_spdep(frailscan, boundaries, contiguity, pairs):
    graph = frailscan.json("graph", "--map", boundaries, "--contiguity", contiguity)
    assert graph["map"]["pairs"] == pairs


@pytest.mark.skipif(not SHAPEFILE.exists(), reason="Debian's r-cran-spdata is absent")
@pytest.mark.parametrize("contiguity, pairs", PAIRS)
def test_so_has_its_source(frailscan, contiguity, pairs):
    graph = frailscan.json("graph", "--map", SHAPEFILE, "--map-id", "NAME",
                           "--contiguity", contiguity)
    assert graph["map"]["pairs"] == pairs


def test_each_county_has_the_neighbors_of_the_table(frailscan, boundaries):
    lines = frailscan("graph", "--map", boundaries, "--format", "gal").out.splitlines()
    with open(boundaries.with_suffix(".csv")) as table:
        expected = [[int(k) + 1 for k in row["neighbors"].split()] for row in csv.DictReader(table)]
    assert [[int(k) for k in line.split()] for line in lines[2::2]] == expected


def test_distances_are_those_between_the_centroids_of_the_table(frailscan, boundaries):
    frailscan("simulate", "--map", boundaries, "--output", "patients.csv")
    scan = ["scan", "--model", "exponential", "--data", "patients.csv", "--replicates", 0,
            "--max-clusters", 30]
    ours = frailscan.json(*scan, "--map", boundaries)["clusters"]
    theirs = frailscan.json(*scan, "--map", boundaries.with_suffix(".csv"))["clusters"]
    assert [cluster["units"] for cluster in ours] == [cluster["units"] for cluster in theirs]
    radii = [cluster["radius"] for cluster in theirs]
    assert max(radii) > 0
    assert [cluster["radius"] for cluster in ours] == pytest.approx(radii, abs=2e-4)  # 20 cm
