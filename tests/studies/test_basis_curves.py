"""What the plot of the interpolants adds for a lifted or a chosen sample."""

import numpy as np
import pytest
from scipy.interpolate import BarycentricInterpolator

from tests.dashboard.scenes import shown


def test_a_lifted_sample_leaves_a_faint_copy_of_the_curve_from_before():
    chart = shown("formula=cos(2x)&n=12&methods=classical&lifted=6:0.05").curves.interpolants()
    (before,) = (series for series in chart.series if series.kind == "faint")
    x = np.linspace(-1, 1, 13)
    assert before.y == pytest.approx(BarycentricInterpolator(x, np.cos(2 * x))(before.x))
    assert "faint" not in {series.kind for series in shown("").curves.interpolants().series}


@pytest.mark.parametrize("text", ["formula=x%2B100", "function=data&logy=1"])
def test_a_basis_function_on_its_own_axis_has_its_zero_drawn_halfway_up(text):
    now = shown(f"{text}&methods=capped")
    chart = now.curves.interpolants("capped", 2)
    line, dots = (series for series in chart.series if series.key in ("guide", "trail"))
    low, high = chart.y.range
    middle = np.sqrt(low * high) if chart.y.log else (low + high) / 2
    assert [*line.y, *dots.y] == pytest.approx([middle] * (2 + now.scene.n))
    assert dots.x.tolist() == np.delete(now.trial.problem.given.x, 2).tolist()


def test_a_basis_function_shares_an_axis_of_its_size():
    chart = shown("function=runge&n=12&methods=classical").curves.interpolants("classical", 6)
    series = {each.key: each for each in chart.series}
    assert series["ell"].kind == "line" and not series["trail"].y.any()
    assert chart.y.range[0] < 0 and chart.y.range[1] > 1


def test_monotone_alone_shows_the_basis_of_capped_and_says_so():
    curves, capped = (shown(f"methods={name}").curves for name in ("monotone", "capped"))
    assert curves.lebesgue().series[0].y.tolist() == capped.lebesgue().series[0].y.tolist()
    assert np.array_equal(curves.matrix("monotone").log10, capped.matrix("capped").log10)
    assert "of Capped" in curves.lebesgue().title and "of Capped" in curves.matrix("monotone").title
