"""The pictures show the result."""

import numpy as np
import pytest
from matplotlib import pyplot

import frailscan as fs
from support import square


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


def test_the_map_shades_frailties_and_outlines_the_cluster(patients, grid):
    result = fs.scan(patients, grid, replicates=19)
    ax = result.plot(clusters=[1])
    ax.figure.canvas.draw()
    shaded, outline = ax.collections
    np.testing.assert_array_equal(shaded.get_array(), result.units.frailty)
    corners = [path.vertices.min(axis=0).tolist() for path in outline.get_paths()]
    assert corners == [[0, 0], [0, 1], [1, 0]]
    assert [text.get_text() for text in ax.get_legend().texts] == ["1: high, calibrated p = 0.05"]


def test_a_map_without_polygons_has_dots(areas, grid):
    dots = fs.Map(grid.units, id=grid.units.index)
    result = fs.scan(fs.Areal(areas, population="population"), dots, "poisson", replicates=0)
    given = pyplot.subplots()[1]
    assert result.plot(given) is given
    given.figure.canvas.draw()
    shaded, outline = given.collections
    np.testing.assert_allclose(shaded.get_array(), result.units.observed / result.units.expected)
    assert len(outline.get_offsets()) == 3


def test_a_hole_is_left_empty():
    shapes = [square(0, 0, 9), square(9, 0), square(9, 1), square(9, 2)]
    shapes[0]["coordinates"] += square(3, 3, 3)["coordinates"]
    holed = fs.Map.from_polygons(shapes, id=range(4), coordinates="planar")
    ax = fs.scan(fs.Areal(unit=range(4), value=[9, 1, 2, 0]), holed, "gaussian").plot(clusters=[])
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1]
    hole, land = (pixels[int(y), int(x)] for x, y in ax.transData.transform([(4.5, 4.5), (1, 1)]))
    assert hole.min() == 255 > land.min()


def test_kaplan_meier_curves_start_at_one(patients, grid):
    curves = fs.kaplan_meier(patients, grid, ["a1"])
    inside, _ = curves.plot().lines
    assert list(inside.get_ydata()) == [1, *curves.inside.survival]
