"""What the Compare tab recommends follows the methods and the degree that the visitor has."""

from dataclasses import replace

import numpy as np
import pytest

from graspa.dashboard.frame import chart_of, frame
from graspa.dashboard.scene import Scene
from graspa.studies.setting import Dataset


def noisy_scene(seed, method):
    i = np.arange(41)
    y = np.sin(i / 10) + 2 * (i > 17) + np.random.default_rng(seed).normal(0, 0.15, 41)
    table = Scene(function="data", data=Dataset(tuple(i / 40), tuple(y)), domain=(0.0, 1.0), n=40)
    return replace(table, jumps=(0.4375,), degree=2, methods=(method,), method=method)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("method", ["capped", "adaptive"])
def test_a_tie_keeps_the_drawn_method_and_its_smoothing(method, seed):
    table = chart_of(noisy_scene(seed, method), "tradeoff").table
    assert table["best"] == method and "degree" not in table["show"]
    assert "GRASPA" not in table["reason"]


def test_a_drag_gets_the_picture_and_the_verdict_that_stay():
    scene = Scene(view="compare", n=51, methods=("spline",))
    order = frame(scene, moving=True)["sweeps"]["tradeoff"]
    assert order["query"]["methods"] == "spline"
    (detail,) = order["details"]
    assert chart_of(scene, "tradeoff", detail).table == chart_of(scene, "tradeoff").table
