"""Compare's plot of error against Λ, and what the page recommends beside it."""

import math
from itertools import combinations

import pytest

from graspa.methods import METHODS
from graspa.studies.recommendation import recommend_for
from graspa.studies.scores import cap_curve, score
from graspa.studies.setting import Setting
from graspa.studies.tradeoff import tradeoff_chart
from graspa.studies.trial import Trial


def chart(n):
    trial = Trial.of(Setting(n=n))
    return tradeoff_chart({name: score(trial, name) for name in METHODS}, cap_curve(trial), "")


def share(value, axis):
    return math.log(value / axis.range[0]) / math.log(axis.range[1] / axis.range[0])


def test_a_method_without_a_constant_does_not_flatten_the_curve_of_the_cap():
    drawn = chart(51)
    curve = next(series for series in drawn.series if series.kind == "points")
    assert share(curve.y.max(), drawn.y) - share(curve.y.min(), drawn.y) > 0.5
    assert "Below the chart: AAA." in drawn.note


@pytest.mark.parametrize("n", [23, 51, 54])
def test_labels_are_near_their_dots_and_apart(n):
    drawn, starts = chart(n), []
    for dot in (series for series in drawn.series if series.kind == "labelled"):
        starts.append((share(dot.label_at[0], drawn.x), share(dot.label_at[1], drawn.y)))
        assert math.dist(starts[-1], (share(dot.x[0], drawn.x), share(dot.y[0], drawn.y))) < 0.15
    assert len(starts) >= 6 and min(math.dist(*pair) for pair in combinations(starts, 2)) > 0.04


def test_with_a_function_the_page_ranks_the_methods_with_a_constant_and_those_drawn():
    trial = Trial.of(Setting(n=51))
    found = recommend_for(trial, ["graspa"])
    assert found.reason.startswith("Use Capped: its error, 0.00189, is the smallest of the methods")
    assert "AAA scores 1.43×10⁻¹¹, but it is nonlinear" in found.reason
    assert recommend_for(trial, ["graspa", "aaa"]).recommended == "aaa"
