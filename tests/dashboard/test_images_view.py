"""The Images tab: its figures, its findings, and what leaves it."""

import csv
import io
import re
import warnings
from urllib.parse import parse_qsl

import numpy as np
import pytest

import graspa
from graspa.dashboard.exports.plots import plot_csv, plot_figure
from graspa.dashboard.exports.python_script import python_script
from graspa.dashboard.frame import chart_of, frame
from graspa.dashboard.scene import Scene
from graspa.dashboard.web import wire
from graspa.methods import METHODS


def scene_of(text=""):
    return Scene.strict(dict(parse_qsl(f"view=grid&{text}", keep_blank_values=True)))


def figure(told, method, column):
    return float(told["methods"][method][column]["value"])


def test_the_first_screen_shows_ringing_and_its_cure():
    told = frame(scene_of())["readouts"]
    # The squares of the constants in one dimension, from exact arithmetic.
    for method, constant in {"classical": 72909.73, "sgibbs": 729.2306, "graspa": 2.958022}.items():
        assert figure(told, method, "constant") == pytest.approx(constant**2, rel=1e-6)
    assert figure(told, "classical", "error") > figure(told, "sgibbs", "error") > 1
    assert figure(told, "graspa", "error") < 0.05
    assert not told["diagnosis"]["trouble"]


@pytest.mark.parametrize(
    ("text", "cause", "cure"),
    [
        ("image=disc&n=15", "a curved edge", "Show Capped"),
        ("image=wave&n=15", "a curved edge", "Show Capped"),
        ("jumps=0.3", "15 and 9", "Show Capped"),
        ("jumps=0.55", "18 and 6", "Show Capped"),
        ("jumps=0.3&kappa=inf", "has no result", "Show Capped"),
        ("methods=classical", "ignores the edges", "Show Capped"),
        ("n=32", "lie unevenly", "Equalize"),
    ],
)
def test_a_failure_has_its_cause_and_a_cure_that_works(text, cause, cure):
    scene = scene_of(text)
    found = frame(scene)["readouts"]["diagnosis"]
    assert (found["trouble"], found["cure"]) == (True, cure)
    assert cause in found["text"]
    told = frame(Scene.strict(scene.query() | found["changes"]))["readouts"]
    assert not told["diagnosis"]["trouble"]
    assert ("fails across a curved edge" in told["diagnosis"]["text"]) == ("image" in text)
    assert told["methods"]["capped"]["constant"]["text"].startswith("≤") == ("image" in text)
    assert figure(told, "capped", "constant") <= 9


def test_n_stops_at_its_limit_and_says_so():
    told = frame(scene_of("n=1000&methods=capped"))["readouts"]
    assert told["methods"] == frame(scene_of("n=64&methods=capped"))["readouts"]["methods"]
    assert told["diagnosis"]["text"].startswith("Images stop at n = 64.")
    assert "equispaced(64)" in python_script(scene_of("n=1000"))


@pytest.mark.parametrize(
    "text",
    [
        "n=1&image=disc",
        "n=1",
        "jumps=&methods=",
        "jumps=0.001,0.002",
        "formula=1/x&n=8&domain=0,5&jumps=2",
        "n=64&jumps=-0.9&kappa=1e15&measure=lebesgue",
        "n=40&image=wave&kappa=1e15&measure=lebesgue&methods=graspa",
        "kappa=0&degree=3&measure=lebesgue&method=monotone",
        f"n=5&methods={','.join(METHODS)}&method=aaa",
    ],
)
@pytest.mark.parametrize("moving", [False, True])
def test_any_scene_has_a_frame(text, moving):
    made = frame(scene_of(text), moving=moving)
    assert ("sketch" if moving else "figure") in made["pictures"]["grid-values"]
    assert not re.search(r"\bnan\b", str(made["readouts"]).lower())
    assert wire.encode(made)


def test_settings_of_the_curves_do_not_show():
    told = frame(scene_of("noise=0.1&degree=3&cap=5"), moving=True)["readouts"]
    assert [chip["field"] for chip in told["chips"]] == ["cap"]


@pytest.mark.parametrize("text", ["jumps=-0.3,0.4&kappa=inf", "image=disc", "image=wave"])
def test_the_script_and_the_csv_give_the_pictures(text):
    scene, names = scene_of(f"{text}&n=9&cap=5&methods=classical,graspa,capped"), {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", graspa.StabilityWarning)
        exec(python_script(scene), names)
    header, *rows = csv.reader(io.StringIO(plot_csv(scene, "grid-values").lstrip("\ufeff")))
    columns, t = dict(zip(header, np.array(rows, float).T, strict=True)), names["t"]
    assert np.array_equal(columns["f"], names["f"](columns["x"], columns["y"]))
    assert len(names["interpolants"]) == len(header) - 3 >= 2
    for name, p in names["interpolants"].items():
        assert np.allclose(columns[METHODS[name].label], p(t, t).ravel(), rtol=1e-9, atol=1e-9)


def test_the_map_shows_the_error_or_lebesgue_function_of_the_method_in_focus():
    pictures = chart_of(scene_of(), "grid-values").pictures
    assert np.array_equal(
        chart_of(scene_of(), "grid-error").values.T, abs(pictures["GRASPA"] - pictures["f"])
    )
    scene = scene_of("image=disc&n=9&method=capped&measure=lebesgue")
    layout = plot_figure(scene, "grid-error", False)["figure"]["layout"]
    assert layout["title"]["text"] == "λ of Capped, an upper bound"
    assert layout["title"]["subtitle"]["text"].startswith("disc, n = 9")


@pytest.mark.parametrize(
    ("method", "f", "title"),
    [("capped", None, "λ, an upper bound"), ("capped", np.add, "error"), ("monotone", None, "")],
)
def test_plot_draws_an_interpolant_on_a_grid(method, f, title):
    x, y = graspa.equispaced(6), graspa.equispaced(4, (0, 10))
    land = (x[:, None] > 0) & (y > 4)
    p = graspa.interpolate_grid(x, y, np.ma.array(x[:, None] + y, mask=land), method=method)
    drawn = graspa.plot(p, f)
    values, *others = (trace for trace in drawn.data if trace.type == "heatmap")
    tx, ty = values.x0 + values.dx * np.arange(200), values.y0 + values.dy * np.arange(200)
    assert np.allclose(values.z, p(tx, ty).T, atol=1e-5, equal_nan=True)
    assert len(others) == bool(title)
    assert drawn.layout.title.text.endswith(title)
    assert [len(trace.x) for trace in drawn.data if getattr(trace, "mode", "") == "markers"] == [26]
