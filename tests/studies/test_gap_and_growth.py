"""The polynomial in the gap of the shift, and the axes of the growth charts."""

import numpy as np
import pytest

from graspa.plotting import Look, draw
from graspa.studies.gap import gap_values
from graspa.studies.map_steps import stage_charts
from graspa.studies.setting import Setting
from graspa.studies.sweeps import DETAILS
from graspa.studies.sweeps.growth import growth_chart
from graspa.studies.trial import Trial
from tests.exact import Exact, mp

PAPERS = ("classical", "sgibbs", "graspa")


@pytest.mark.parametrize("kappa", [0.2, 1e4, 1e15])
def test_the_gaps_hold_the_same_polynomial(kappa):
    trial = Trial.of(Setting(n=14, jumps=(-0.3, 0.3), kappa=kappa))
    exact = Exact(trial.problem.given.x, [-0.3, 0.3], kappa=kappa)
    values = gap_values(trial, "graspa", np.array([0.25])).value()
    ends = [exact.map(exact.edges[k + 1], k) for k in (0, 1)]
    places = [end + share * exact.shift for end in ends for share in (0.25, 0.75)]
    for z, value in zip(places, values, strict=True):
        basis = [mp.fprod((z - b) / (a - b) for b in exact.z if b != a) for a in exact.z]
        assert value == pytest.approx(float(mp.fdot(basis, trial.problem.y[:, 0].tolist())), 1e-8)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "setting", [{}, {"n": 999, "kappa": 1e15}, {"degree": 9}, {"n": 3, "kappa": 0.1}]
)
def test_the_curve_in_the_gap_joins_the_pieces_inside_the_frame(setting):
    chart = stage_charts(Trial.of(Setting(**setting)), "graspa", 3)[1]
    curve, gap, _ = chart.series
    (k,) = curve.breaks
    np.testing.assert_allclose(
        [gap.x[[0, -1]], gap.y[[0, -1]]],
        [curve.x[k - 1 : k + 1], curve.y[k - 1 : k + 1]],
        atol=0.02,
    )
    assert chart.y.range[0] < gap.y.min() and gap.y.max() < chart.y.range[1]
    assert ("not to scale" in gap.name) == ("n" not in setting or setting["n"] > 3)


@pytest.mark.parametrize("quantity", ["log_error", "log_lebesgue"])
@pytest.mark.parametrize(
    ("setting", "methods"),
    [
        (Setting(function="runge", jumps=()), ("classical",)),
        (Setting(function="sod", domain=(0, 1), jumps=(0.685491, 0.850431)), PAPERS),
        (Setting(jumps=(0.15,)), PAPERS),
        (Setting(function="step"), PAPERS),
    ],
)
def test_the_best_method_is_in_view_at_every_n_and_the_rest_is_marked(setting, methods, quantity):
    chart = growth_chart(setting, methods, [1, 2, 3, 5, 8, 23, 60, 200], quantity, DETAILS - 1)
    (low, high), rows = chart.y.range, np.array([series.y for series in chart.series])
    best = np.nanmin(np.where(rows > 0, rows, np.nan), axis=0, initial=np.inf)
    assert (low < best).all() and (best[best < np.inf] < high).all()
    off = draw(chart, Look())["legend"]["off"]
    for series in chart.series:
        assert (series.name in off) == bool(((series.y > high) | (series.y < low)).any())
