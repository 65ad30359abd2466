"""What the Compare tab recommends, and what its table remarks."""

from dataclasses import replace

import numpy as np
import pytest

from graspa.dashboard.frame import chart_of, frame
from graspa.dashboard.scene import Scene
from graspa.studies.setting import Dataset
from tests.dashboard.scenes import scene_of


def comparison(text):
    return chart_of(scene_of(f"view=compare&{text}"), "tradeoff").table


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("jumps=0.01,0.02", "holds no sample"),
        ("formula=floor(3x)", "no cut"),
        ("formula=1/x", "pole"),
    ],
)
def test_compare_names_what_stands_in_its_way(text, cause):
    table = comparison(text)
    assert table["best"] is None and cause in table["reason"]


def test_compare_says_which_methods_ignore_the_degree_and_shows_them_without_it():
    table = comparison("formula=abs(x)&degree=2")
    assert "ignores the degree" in table["rows"][table["best"]]["note"]
    assert table["rows"]["capped"]["note"] == "" and table["show"]["degree"] is None


def test_the_page_names_no_keyword_of_the_library():
    assert comparison("function=data")["rows"]["classical"]["note"].endswith("cannot follow.")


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
