"""What the page says is true: the diagnosis, its cures, the tour and the exported script."""

from urllib.parse import parse_qsl

import numpy as np
import pytest

from graspa.dashboard.diagnosis import diagnose
from graspa.dashboard.frame import compute
from graspa.dashboard.scene import Scene
from graspa.dashboard.scene.edits import apply, open_link
from graspa.dashboard.script import python_script

DATA = {"x": [1, 2, 3, 4, 4, 6, 9, 2000], "y": [1, 2, 4, 5, 9, 8, 6, 5], "name": "'''\nraise"}


def frame(text):
    return compute(Scene.strict(dict(parse_qsl(text, keep_blank_values=True)), DATA))


@pytest.mark.parametrize(
    ("text", "words", "cure"),
    [
        ("jumps=0.05", "13 and 11 nodes", "Adaptive"),
        ("jumps=0.05&kappa=inf", "unbounded", "Adaptive"),
        ("n=50", "a node sits on a jump", "Equalize"),
        ("n=51&kappa=1", "too small", "κ = ∞"),
        ("function=f2&n=121", "too small", "κ = ∞"),
        ("n=51&alpha=0.3", "α = 0.3", "α = 1"),
        ("nodes=chebyshev", "expects equispaced", "Equalize"),
        ("methods=sgibbs", "ends of each piece", "GRASPA"),
        ("methods=classical&jumps=0.5", "ends of the domain", "Adaptive"),
        ("methods=spline&moved=22:0.999999999", "very uneven", "Adaptive"),
        ("jumps=0,0.01", "holds no node", "Remove"),
        ("jumps=0,0", "together", "Remove"),
        ("jumps=0.3&pinned=0", "jumps at 0,", "handles"),
        ("formula=sign(x)", "jumps at 0,", "handles"),
        ("function=data&methods=classical,pchip", "x = 4 is given twice", "Hide"),
    ],
)
def test_each_trouble_is_named_and_its_cure_ends_it(text, words, cure):
    sick = frame(text)
    diagnosis = diagnose(sick.scene, sick.trial)
    assert diagnosis.trouble and words in diagnosis.text and cure in diagnosis.cure
    cured = compute(apply(sick.scene, diagnosis.changes))
    if diagnosis.cure.startswith("Show Adaptive"):
        assert cured.trial.outcome(cured.scene.method).lebesgue.log10 < 0.7
    else:
        assert not diagnose(cured.scene, cured.trial).trouble


def tour(step, answered=True):
    return compute(open_link({"tour": str(step)} | ({"answer": "1"} if answered else {}), None)[0])


def test_the_tours_figures_for_errors():
    # Its figures for Λ are checked in the browser.
    assert 10 ** tour(1).trial.outcome("classical").error.log10 == pytest.approx(60, abs=0.5)
    for answered in (False, True):
        overshoot = tour(4, answered).trial.outcome("classical").seen.values.value().max() - 1
        assert overshoot == pytest.approx(0.14, abs=0.005)


@pytest.mark.filterwarnings("ignore::graspa.StabilityWarning")
@pytest.mark.parametrize(
    "text",
    [
        "",
        "function=sawtooth&n=40&kappa=inf&equalize=1&alpha=0.9&side=right",
        "function=sod&nodes=random&seed=3&n=60&noise=0.02&methods=adaptive,spline,pchip",
        "formula=√(x%2B2)·π; |x|&nodes=beta-gamma&moved=3:-0.93&pinned=0.2&degree=6",
        "jumps=0.4&kappa=inf",
        "function=data&logx=1&logy=1&methods=classical,graspa,floater-hormann",
    ],
)
def test_the_exported_script_gives_the_pages_numbers(text):
    shown, names = frame(text), {}
    exec(python_script(shown.scene), names)
    drawn = {
        series.key: series
        for series in shown.charts["interpolants"].series
        if series.kind == "line"
    }
    assert {*names["interpolants"]} == drawn.keys() - {"f"} != set()
    for method, p in names["interpolants"].items():
        outcome, smooth = shown.trial.outcome(method), ~np.isin(drawn[method].x, p.jumps)
        np.testing.assert_allclose(p(drawn[method].x[smooth]), drawn[method].y[smooth], 1e-9, 1e-9)
        if outcome.lebesgue:
            assert p.lebesgue_constant() == pytest.approx(10**outcome.lebesgue.log10, rel=1e-6)
        if outcome.error:
            assert p.max_error(names["f"]) == pytest.approx(10**outcome.error.log10, rel=1e-6)
            assert p.rmae(names["f"]) == pytest.approx(10**outcome.log_rmae, rel=1e-9)
