"""Heatmaps and their overlays: at rest, as a sketch and as CSV."""

import numpy as np
import pytest

from graspa.plotting import Look, draw
from graspa.studies.charts import Heatmap, Lines, Scale, Series, as_csv

X, Y = np.array([0.5, 1.5, 2.5]), np.array([0.5, 1.5])
DOTS = Series("nodes", "samples", np.array([1.0]), np.array([1.0]), "dots")


def image(colours, **fields):
    return Heatmap("", Scale("x", (0, 3)), Scale("y", (0, 4)), colours, X, Y, **fields)


def test_signed_values_keep_their_signs_and_blanks():
    values = np.array([[-2, -1, 0], [1, 5, np.nan]])
    chart = image(Scale("p", (-2, 2)), values=values, series=(DOTS,), equal_aspect=True)
    rest, moving = draw(chart, Look()), draw(chart, Look(), moving=True)["sketch"]
    cells, dots = rest["figure"]["data"]
    np.testing.assert_array_equal(cells["z"], values)
    assert dots["meta"] == "nodes" and rest["figure"]["layout"]["yaxis"]["scaleanchor"] == "x"
    assert [text for _, text in rest["legend"]["bar"]["ticks"]] == ["−2", "−1", "0", "1", "≥2"]
    assert moving["image"]["shades"].tolist() == [0, 64, 127, 191, 254, 255]
    assert (moving["image"]["bottom"], moving["image"]["top"]) == (0, 2048)
    assert [mark["kind"] for mark in moving["marks"]] == ["dots"]
    assert as_csv(chart).split()[1::5] == ["0.5,0.5,-2.0", "1.5,2.5,"]


@pytest.mark.parametrize("form", ["values", "log10"])
def test_a_logarithmic_scale_takes_either_form(form):
    logs = np.array([[-np.inf, -8, -4], [-2, 0, 3]])
    cells = {form: logs if form == "log10" else 10**logs}
    chart = image(Scale("error", (1e-8, 1), log=True), **cells)
    shades = draw(chart, Look(), moving=True)["sketch"]["image"]["shades"]
    assert shades.tolist() == [0, 0, 127, 191, 254, 254]
    assert draw(chart, Look())["figure"]["data"][0]["customdata"][1, 2] == 1000


def test_a_faint_curve_is_under_the_rest_and_only_in_the_key():
    now, before = Series("graspa", "GRASPA", X, X), Series("graspa", "before", X, 9 * X, "faint")
    chart = Lines("", Scale("x", (0, 3)), Scale("", (0, 3)), (now, before))
    picture = draw(chart, Look())
    faint, curve, hover = picture["figure"]["data"]
    assert (faint["meta"], curve["meta"]) == ("faint graspa", "graspa")
    assert picture["legend"]["key"] == [("graspa", "faint", "before")]
    assert not picture["legend"]["off"]
    assert "before" not in as_csv(chart) + hover["hovertemplate"]
