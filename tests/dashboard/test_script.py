"""“Copy as Python” reproduces the page."""

import numpy as np
import pytest

from graspa.dashboard.exports.python_script import python_script
from graspa.dashboard.views import PANELS
from tests.dashboard.scenes import shown


@pytest.mark.filterwarnings("ignore::graspa.StabilityWarning")
@pytest.mark.parametrize(
    "text",
    [
        "",
        "function=sawtooth&n=40&kappa=inf&equalize=1&alpha=0.9&side=right",
        "function=sod&nodes=random&seed=3&n=60&noise=0.02&methods=adaptive,spline,pchip",
        "formula=√(x%2B2)·π; |x|&nodes=beta-gamma&moved=3:-0.93&pinned=0.2&degree=6",
        "jumps=0.4&kappa=inf",
        "methods=capped,linear,graspa&cap=20&lifted=3:0.5,17:-1e-3",
        "function=data&logy=1&methods=capped&lifted=2:0.5",
        "function=data&logx=1&logy=1&methods=classical,graspa,floater-hormann",
    ],
)
def test_the_exported_script_gives_the_pages_numbers(text):
    page, names = shown(text), {}
    exec(python_script(page.scene), names)
    drawn = {
        series.key: series
        for series in PANELS["interpolants"].source(page).series
        if series.kind == "line"
    }
    assert {*names["interpolants"]} == drawn.keys() - {"f"} != set()
    for method, p in names["interpolants"].items():
        outcome, smooth = page.trial.measured(method), ~np.isin(drawn[method].x, p.jumps)
        np.testing.assert_allclose(p(drawn[method].x[smooth]), drawn[method].y[smooth], 1e-9, 1e-9)
        if outcome.lebesgue:
            assert p.lebesgue_constant() == pytest.approx(10**outcome.lebesgue.log10, rel=1e-6)
        if outcome.error:
            assert p.max_error(names["f"]) == pytest.approx(10**outcome.error.log10, rel=1e-6)
            assert p.rmae(names["f"]) == pytest.approx(10**outcome.log_rmae, rel=1e-9)
