"""The note on a curve that loses the shape of its samples, and the cures that it names."""

import warnings

import numpy as np
import pytest

import graspa
from graspa.methods import METHODS, Options, interpolant
from graspa.methods.cures import find_cures
from graspa.methods.flaws import find_flaws
from graspa.methods.problem import Problem
from tests.exact import f1
from tests.methods.shapes import NODES, SMOOTH, dense, rough, table


def flaws_of(x, y, method="capped", degree=None, cap=3, **given):
    problem, options = Problem.checked(x, y, **given), Options(degree=degree, cap=cap)
    return find_flaws(problem, METHODS[method].fit(problem.partition, problem.y, options))


def cures_of(x, y, **given):
    cures = find_cures(Problem.checked(x, y, **given), "capped", Options(), flaws_of(x, y, **given))
    return {cure.kind: cure for cure in cures}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("overshoot-burnout", "falls to -28.8 at x = 3.2"),
        ("overshoot-step-near-end", "turns back by 31.9 at x = 24.6"),
        ("overshoot-step-near-end", "jump at x = 22.5"),
        ("rate-from-threshold", "no sample there is negative"),
        ("far-peak-leaks-into-gap", "falls to -4.17 at x = 22.9"),
        ("three-points-square", "falls to -2.23 at x = 0.57"),
        ("decades-square", "logarithms, so log_x=True and log_y=True"),
        ("decades-inverse", "falls to -50.6 at x = 52"),
    ],
)
def test_the_default_says_where_it_leaves_the_shape_and_monotone_has_nothing_to_say(name, words):
    (note,) = graspa.interpolate(*table(name)).notes
    assert words in note and "method='monotone'" in note
    assert graspa.interpolate(*table(name), method="monotone").notes == ()


def test_a_far_last_row_is_crossed_soundly_by_the_default_and_wildly_by_a_spline():
    x, y = table("compare-far-last-row")
    p = graspa.interpolate(x, y)
    assert 0 < p(250) < 8 and p.notes == ()
    assert flaws_of(x, y, "spline")[0].share > 10


def test_each_kind_is_measured_as_the_closed_form_gives_it():
    # Through three samples the spline is the parabola, here x(x − 1), least at ½.
    (flaw,) = flaws_of([0, 1, 2], [0, 0, 2], "spline")
    assert (flaw.kind, flaw.x, flaw.cells) == ("crosses", 0.5, 1)
    assert (flaw.y, flaw.amount, flaw.share) == pytest.approx((-0.25, 0.25, 0.125))
    assert "at x = 50%" in flaw.sentence("{:.0%}".format)
    assert "falls to -0.250 " in flaw.sentence(number="{:.3f}".format)
    assert "rises to 0.25" in flaws_of([0, 1, 2], [0, 0, -2], "spline")[0].sentence()
    (flaw,) = flaws_of([0, 1, 2], [5, 5, 7], "spline")
    assert (flaw.kind, flaw.x) == ("reverses", 0.5)
    assert (flaw.y, flaw.amount) == pytest.approx((4.75, 0.25))
    (flaw,) = flaws_of([0, 1, 2], np.exp([5, 5, 7]), "spline", log_y=True)
    assert (flaw.y, flaw.amount) == pytest.approx((np.exp(4.75), np.exp(5) - np.exp(4.75)))

    x = np.arange(30.0)
    y = np.where((x > 9) & (x < 20), 1, -1)
    (flaw,), p = flaws_of(x, y), graspa.interpolate(x, y)
    assert flaw.kind == "rings" and flaw.y == pytest.approx(p(flaw.x), rel=1e-3)
    assert flaw.amount == pytest.approx(np.abs(p(dense(p, x))).max() - 1, rel=0.01)


def test_whatever_a_fine_grid_finds_is_noted_and_monotone_never_is():
    for seed in range(60):
        x, y, options = rough(seed)
        assert flaws_of(x, y, "monotone", **options) == (), seed
        p = graspa.interpolate(x, y)
        values, least = p(dense(p, x)), 1e-3 * np.ptp(y, axis=0) + 1e-9 * np.abs(y).max(axis=0)
        if (np.maximum.accumulate(values[:, 0]) - values[:, 0]).max() > least[0]:
            assert flaws_of(x, y[:, 0]), seed
        if values[:, 2].min() < -least[2]:
            assert "crosses" in [flaw.kind for flaw in flaws_of(x, y[:, 2])], seed


@pytest.mark.parametrize("nodes", NODES)
def test_resolved_smooth_samples_get_no_note(nodes):
    x = NODES[nodes]
    touching = [np.sin(4 * x) ** 2, np.exp(-50 * x**2), 1 + np.tanh(9 * x), 0 * x, 0 * x + 0.1]
    y = np.column_stack([f(x) for f in SMOOTH.values()] + touching)
    for method in "capped", "spline":
        assert graspa.interpolate(x, y, method=method, domain=(-1, 1)).notes == ()
    assert graspa.interpolate(x, f1(x), [0], domain=(-1, 1)).notes == ()


def test_honest_peaks_and_least_squares_get_no_note():
    x = graspa.equispaced(23)
    assert flaws_of(x, SMOOTH["runge"](x)) == flaws_of(x, np.sin(10 * x)) == ()
    assert flaws_of([0, 1, 2, 3], [0, 1, 1, 0]) == ()
    # The left piece is positive, and rightly crosses zero before it reaches the jump.
    assert flaws_of(x, -x - 0.03, jumps=[0]) == ()
    rng, x = np.random.default_rng(0), np.linspace(0, 1, 60)
    for degree in 0, 1, 3, 8:
        for y in np.sin(6 * x) + rng.normal(0, 0.2, 60), x**4, np.sort(rng.random(60)):
            assert flaws_of(x, y, degree=degree) == ()


def test_a_least_squares_fit_that_swings_between_the_samples_gets_one():
    x = np.linspace(-1, 1, 21)
    (note,) = graspa.interpolate(x, SMOOTH["runge"](x), degree=18).notes
    assert "falls to" in note and "without a degree" in note


def test_a_cure_is_named_only_where_it_helps():
    assert [*cures_of(*table("far-peak-leaks-into-gap"))] == ["monotone"]
    assert cures_of(*table("overshoot-step-near-end"))["jumps"].jumps == (22.5,)
    x = np.arange(8.0)
    logs = cures_of(x, 100.0**-x)["logarithms"]
    assert (logs.log_x, logs.log_y) == (False, True)
    # Logarithms would keep this positive, but it would ring as before.
    assert "logarithms" not in cures_of(x + 1, [1, 1, 1, 1, 99, 99, 99, 99])
    # The jump is real, but the trouble is the spike.
    x = np.arange(60.0)
    y = np.sin(x / 9) + 0.3 * (x > 40) + 9 * (x == 15)
    assert 40.5 in graspa.find_jumps(x, y) and [*cures_of(x, y)] == ["monotone"]


def test_the_series_at_fault_is_named_and_complex_samples_have_no_shape():
    x, y = table("overshoot-step-near-end")
    (note,) = graspa.interpolate(x, np.c_[x, y]).notes
    assert note.startswith("Series [1] turns back") and "jump at x = 22.5" in note
    assert graspa.interpolate(x, y + 1j).notes == ()


@pytest.mark.parametrize("method", [*METHODS, np.arctan])
def test_any_method_can_be_checked_without_a_warning(method):
    checked = 0
    for seed in range(8):
        x, y, options = rough(seed)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                p = graspa.interpolate(
                    x, y[:, 4] * 10.0 ** (seed * 85 - 290), method=method, **options
                )
            except ValueError:
                continue
        checked += 1
        assert "nan" not in " ".join(p.notes), seed
    assert checked > 4


def test_a_piece_without_samples_is_passed_over():
    (note,) = graspa.interpolate([0, 1, 2], [0, 0, 2], [1.2, 1.4], "classical").notes
    assert "falls to -0.25" in note and "monotone" not in note


def test_the_check_runs_once_and_only_when_the_notes_are_read(monkeypatch):
    calls = []
    monkeypatch.setattr(interpolant, "shape_notes", lambda *args: calls.append(args) or ())
    p = graspa.interpolate(*table("overshoot-burnout"))
    p(1), p.integrate(0, 1), p.lebesgue_constant()
    assert not calls and p.notes == p.notes and len(calls) == 1


def test_a_refusal_of_logarithms_names_a_cure():
    with pytest.raises(ValueError, match=r"positive values.*method='monotone'"):
        graspa.interpolate(*table("rate-from-threshold"), log_y=True)
    with pytest.raises(ValueError, match=r"positive values.*leave out.*method='monotone'"):
        graspa.interpolate(*table("three-points-square"), log_x=True)
