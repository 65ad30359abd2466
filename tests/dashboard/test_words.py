"""The headline, the labels and the explanations are true of their scene."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest

from graspa.dashboard.frame import chart_of, frame
from graspa.dashboard.text.captions import words
from graspa.dashboard.text.explanations import explanations
from graspa.dashboard.views import VIEWS
from graspa.data.examples import EXAMPLES
from graspa.methods import METHODS
from graspa.studies.trial import Trial
from tests.dashboard.facts import Facts, random_scene
from tests.dashboard.scenes import scene_of, shown

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def words_of(text):
    now = shown(text)
    return words(now.scene, now.trial)


@pytest.mark.parametrize("seed", range(200))
def test_the_headline_is_true(seed):
    scene = random_scene(seed)
    trial, facts = Trial.of(scene.plain()), Facts(scene)
    said = words(scene, trial)
    headline = said["headline"]
    if "through" in chart_of(scene, "interpolants").title:
        for method in filter(trial.measured, scene.methods):
            assert facts.fit(method)(facts.x) == pytest.approx(facts.y)
    assert ("jump" in headline) == bool(scene.jumps)
    assert len(json.dumps(words(scene, trial, moving=True), ensure_ascii=False).encode()) < 250


@pytest.mark.parametrize("view", [name for name, view in VIEWS.items() if view.needs_fit])
@pytest.mark.parametrize("text", ["", "degree=4", "function=data", "function=data&degree=1"])
def test_each_view_has_a_headline_of_one_line(view, text):
    headline = words_of(f"{text}&view={view}")["headline"]
    assert 20 < len(headline) <= 105
    assert ("Least-squares" in chart_of(scene_of(text), "interpolants").title) == ("degree" in text)
    assert "data" not in text or not re.search("sideways|set n|of f", headline)


@pytest.mark.parametrize(
    ("text", "label"),
    [("", "Degree"), ("degree=4", "Size"), ("methods=capped,spline", "Size")],
)
def test_n_is_called_a_degree_only_where_it_is_one(text, label):
    assert words_of(text)["n-label"].strip() == label


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        ("function=runge", "f(x) = 1/(1 + 25x²)"),
        ("function=step", "f(x) = 0 on the left,\nand 1 on the right"),
        ("function=step&jumps=", "f(x) = 0"),
        ("function=step&pinned=none", "f(x) = 0"),
        ("function=step&jumps=0,0.5", "f(x) = 0,\nthen 1, and so on"),
        ("function=sawtooth", "f(x) = 2(x − a)/(b − a) − 1 on each piece [a, b]"),
        ("formula=x", ""),
    ],
)
def test_the_formula_is_that_of_the_function_on_show(text, formula):
    assert words_of(text)["function-formula"] == formula


def test_no_label_in_the_menu_counts_jumps():
    assert not any("jump" in example.label for example in EXAMPLES.values())


@pytest.mark.parametrize(
    ("text", "present", "absent"),
    [
        ("", ["P(S(M(x)))", r"-1 \le x \le 0", r"0 \lt x \le 1", r"\kappa = 10000"], ["V"]),
        ("side=right", [r"-1 \le x \lt 0", r"0 \le x \le 1"], []),
        ("equalize=1&alpha=0.5&kappa=inf", ["P(S(M(V(x))))", "0.5", r"\to \infty"], []),
        ("method=sgibbs", ["P(S(x))"], ["M(x)"]),
        ("method=classical&degree=3", ["P(x)", "least-squares"], ["S(x)"]),
        ("function=runge", ["P(M(x))", r"\frac{1}{1 + 25 \, {x}^{2}}"], ["S(x)", "cases"]),
        ("function=sod", [r"\tau \kappa \cdot 0.5"], []),
        ("method=capped&cap=5", ["maps nothing", "cap is $5$"], ["P("]),
        ("function=data&logx=1", ["8 samples", r"\ln x", "P(S(M(x)))"], ["f(x) =", "raise"]),
    ],
)
def test_explanations_hold_the_scenes_function_and_maps(text, present, absent):
    for explained in explanations(scene_of(text)).values():
        own = explained.partition("In this scene")[2]
        assert [part for part in present if part not in own] == []
        assert [part for part in absent if part in own] == []


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_explained(method):
    assert METHODS[method].label in explanations(replace(scene_of(""), method=method))["matrix"]


def test_the_maps_as_explained_give_the_pages_curve():
    scene = scene_of("formula=x;exp(x)&domain=0,4&jumps=2&n=5&kappa=3&alpha=0.8")
    facts = Facts(scene)

    def mapped(x):
        piece = facts.piece(x, [2])
        c = 1 + 2 * piece
        return c + np.sin(0.8 * np.pi / 2 * (x - c)) / np.sin(0.8 * np.pi / 2) + piece * 3 * 2

    assert r"\tau \kappa \cdot 2" in explanations(scene)["matrix"]
    p = np.polynomial.Polynomial.fit(mapped(facts.x), facts.y, 5)
    assert p(mapped(facts.grid)) == pytest.approx(facts.fit("graspa")(facts.grid), abs=1e-8)


def test_the_rmae_follows_a_drag_while_it_is_on_show():
    figures = frame(scene_of("more=1"), moving=True)["readouts"]["methods"]["graspa"]
    assert figures["rmae"]["text"] == "0.0584"
