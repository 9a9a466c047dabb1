"""Shorthands for the tests."""

import numpy as np
import pandas as pd

IDS = [column + row for column in "abcde" for row in "12345"]
CORNER = ["a1", "a2", "b1"]


def square(x, y, side=1):
    ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]]
    return {"type": "Polygon", "coordinates": [ring]}


def assert_same_result(first, second):
    for name in ("clusters", "parameters", "units", "coefficients"):
        pd.testing.assert_frame_equal(getattr(first, name), getattr(second, name), check_exact=True)
    for name in ("maxima", "calibration_maxima", "baseline"):
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name))
    assert first.fit == second.fit
