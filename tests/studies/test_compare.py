import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import graspa
from graspa.methods import METHODS
from graspa.methods.problem import Problem
from graspa.studies.recommendation import recommend
from graspa.studies.scores import (
    Score,
    cap_curve,
    residuals,
    score,
)
from graspa.studies.setting import Setting
from graspa.studies.smoothing import cross_validated_degree, looks_noisy
from graspa.studies.trial import Trial
from tests.exact import f1

X = graspa.equispaced(51)


def rows(comparison):
    return {row.method: row for row in comparison.rows}


def test_the_recommendation_need_not_be_graspa():
    comparison = graspa.compare(X, f1(X), [0], f=f1)
    assert comparison.recommended == "aaa"
    assert comparison.tied == ("aaa",) and "Linear" not in comparison.reason
    table = rows(comparison)
    assert table["graspa"].lebesgue_constant == pytest.approx(3.464027, rel=1e-6)
    assert table["graspa"].error == pytest.approx(2.5e-2, rel=0.02)
    assert (table["pchip"].lebesgue_constant, table["pchip"].note) == (None, "nonlinear: no Λ")
    assert "7.1e+12" in str(comparison)


def test_cross_validation_against_scipy_by_hand():
    misses = []
    for own in (X[:26], X[26:]):
        for kept, held in ((own[::2], own[1:-1:2]), (own[1::2], own[2:-1:2])):
            misses += list(CubicSpline(kept, f1(kept))(held) - f1(held))
    table = rows(graspa.compare(X, f1(X), [0]))
    assert table["spline"].error == pytest.approx(np.sqrt(np.mean(np.square(misses))), rel=1e-9)
    # Halving the samples keeps the pieces balanced, so GRASPA is not judged on a broken case.
    assert table["graspa"].error < 0.05


def test_a_repeated_x_stays_a_jump_in_each_half_and_refusals_name_x():
    x = np.r_[np.geomspace(1, 10, 6), np.geomspace(10, 1000, 7)]
    table = rows(graspa.compare(x, np.r_[x[:6] ** -2, 7 * x[6:] ** -3], log_x=True, log_y=True))
    assert table["spline"].error < 1e-13
    assert table["classical"].error is None and "x = 10 is given twice" in table["classical"].note


def test_least_squares_wins_on_noisy_data():
    x = graspa.equispaced(300)
    y = x + (x > 0.3) + np.random.default_rng(0).normal(0, 0.1, 301)
    comparison = graspa.compare(x, y, [0.3], degree=9)
    assert comparison.recommended in ("sgibbs", "graspa", "capped", "adaptive")
    assert rows(comparison)[comparison.recommended].error == pytest.approx(0.1, rel=0.1)


def test_poles_and_instability_rule_a_method_out_and_ties_go_to_the_smaller_lambda():
    scores = {
        "classical": Score(9, -9, poles=0),
        "aaa": Score(math.nan, -8, poles=1),
        "spline": Score(0.9, -3.01, poles=0),
        "adaptive": Score(0.5, -3, poles=0),
    }
    found = recommend(scores, 1)
    assert (found.recommended, found.tied) == ("adaptive", ("adaptive", "spline"))
    assert "it has the smaller Λ. Classical scores 10⁻⁹, but it is unstable." in found.reason
    del scores["classical"]
    assert "AAA scores 10⁻⁸, but it has a pole" in recommend(scores, 1, ["aaa"]).reason


def test_a_stable_method_is_not_offered_if_it_is_inaccurate():
    scores = {
        "graspa": Score(0.1, 0, poles=0, log_variation=0),
        "adaptive": Score(0.3, -1, poles=0, log_variation=0),
        "spline": Score(1, -3, poles=0, log_variation=0),
    }
    assert (
        recommend(scores, 1, ["graspa"]).reason == "Use Spline: its error, 0.001, is the smallest."
    )


@pytest.mark.parametrize(
    ("spread", "chosen", "smooths", "wanted"),
    [
        (0.08, ["spline"], False, "spline"),
        (0.08, ["pchip", "spline", "linear"], False, "spline"),
        (0.08, [], True, "capped"),
        (0.08, [], False, "linear"),
        (0.06, ["spline"], True, "linear"),
    ],
)
def test_a_tie_is_one_standard_error_and_keeps_the_choice(spread, chosen, smooths, wanted):
    figures = {
        "linear": (0, -1),
        "capped": (0.4, -0.9),
        "spline": (1, -0.9),
        "pchip": (math.nan, 0),
    }
    scores = {name: Score(*pair, poles=0, log_spread=spread) for name, pair in figures.items()}
    assert recommend(scores, 1, chosen, smooths).recommended == wanted


def test_a_small_constant_outweighs_only_a_tenth_of_the_error():
    scores = {"pchip": Score(log_error=-1, poles=0, log_spread=0.15)}
    for log_error, wanted in (-0.97, ("linear", "pchip")), (-0.9, ("pchip", "linear")):
        assert recommend(scores | {"linear": Score(0, log_error, poles=0)}, 1).tied == wanted


@pytest.mark.parametrize("seed", range(6))
def test_the_noise_of_the_estimate_does_not_undo_smoothing(seed):
    i = np.arange(41)
    y = np.sin(i / 10) + 2 * (i > 17) + np.random.default_rng(seed).normal(0, 0.1, 41)
    comparison = graspa.compare(i / 40, y, [0.4375], degree=2)
    assert comparison.recommended == "capped" and "GRASPA" not in comparison.reason


FAR_LAST_ROW = [0, 1, 2, 3, 4, 6, 8, 10, 500], [100, 78, 61, 47, 37, 22, 14, 8, 0]


@pytest.mark.filterwarnings("ignore::graspa.StabilityWarning")
@pytest.mark.parametrize("degree", [None, 2])
@pytest.mark.parametrize("method", ["capped", "spline", "floater-hormann"])
def test_a_curve_that_is_wild_in_a_wide_last_cell_is_not_recommended(method, degree):
    comparison = graspa.compare(*FAR_LAST_ROW, method=method, degree=degree)
    assert comparison.tied
    for name in comparison.tied:
        own = degree if "degree" in METHODS[name].reads else None
        curve = graspa.interpolate(*FAR_LAST_ROW, method=name, degree=own)(np.arange(10, 501))
        assert curve.min() > -1e-9 and curve.max() < 8 + 1e-9


def test_a_ruled_out_choice_is_told_why_and_its_row_keeps_its_figures():
    x, y = FAR_LAST_ROW
    comparison, curve = graspa.compare(x, y, method="spline"), CubicSpline(x, y)(np.arange(500))
    assert np.ptp(curve[10:]) == pytest.approx(1670, abs=5)
    assert "Spline is ruled out: its curve reverses by 1.67×10³." in comparison.reason
    row = rows(comparison)["spline"]
    assert row.note == "reverses by 1.67×10³" and row.error == pytest.approx(2.15, abs=0.01)
    assert comparison.rows[-1].method == "monotone"


@pytest.mark.parametrize("seed", range(8))
def test_the_recommended_curve_through_uneven_rising_samples_rises(seed):
    x, y = (10 ** np.random.default_rng(seed).uniform(-1, 1, (2, 12))).cumsum(axis=1)
    curve = graspa.interpolate(x, y, method=graspa.compare(x, y).recommended)
    values = curve(np.linspace(x[0], x[-1], 5000))
    assert (np.maximum.accumulate(values) - values).max() < 1e-3 * np.ptp(y)


def test_the_chosen_method_is_kept_and_checked():
    assert graspa.compare(X, 2 * X, method="spline").recommended == "spline"
    with pytest.raises(ValueError, match="method is 'cubic'; give one of 'classical'"):
        graspa.compare(X, X, method="cubic")


def test_too_few_samples_for_a_recommendation():
    comparison = graspa.compare([0, 1], [1, 2])
    assert comparison.recommended is None and "three samples" in comparison.reason


@pytest.mark.parametrize(("n", "jumps", "digits"), [(47, [0], 6), (24, [], 4), (35, [0], 8)])
def test_half_the_samples_do_not_hide_an_instability(n, jumps, digits):
    def f(t):
        return np.sin(3 * t) + len(jumps) * (t > 0)

    x = graspa.equispaced(n)
    comparison = graspa.compare(x, f(x).round(digits), jumps)
    truth = rows(graspa.compare(x, f(x).round(digits), jumps, f=f))
    assert truth[comparison.recommended].error < 10 * min(row.error for row in truth.values())
    assert "less stable on all samples" in rows(comparison)["sgibbs"].note


@pytest.mark.parametrize("jump", [0.935, 1.005, 1.0771])
def test_true_error_with_log_x_beside_a_jump(jump):
    def f(t):
        return np.log(t) + (t > jump)

    x = np.linspace(0.9, 1.1, 21)
    assert rows(graspa.compare(x, f(x), [jump], f=f, log_x=True))["spline"].error < 1e-13


@pytest.mark.parametrize(("jumps", "f"), [([], None), ([], np.reciprocal), ([0], np.reciprocal)])
def test_nothing_is_recommended_where_nothing_fits(jumps, f):
    x = graspa.equispaced(23)
    comparison = graspa.compare(x, 1 / x, jumps, f=f and (lambda t: f(t + (t == 0) * 1e-30)))
    assert comparison.recommended is None and "variation of the samples" in comparison.reason


def test_pure_noise_fits_nothing_but_a_constant_does():
    assert graspa.compare(X, np.random.default_rng(0).normal(size=52)).recommended is None
    assert "no more than rounding" in graspa.compare(X, 0 * X + 3).reason


def test_slow_methods_are_skipped_on_a_big_table():
    x = np.linspace(0, 1, 2501)
    comparison = graspa.compare(x, np.sin(40 * x))
    tried = {row.method for row in comparison.rows if row.error is not None}
    assert tried == {"capped", "linear", "spline", "pchip", "monotone"}
    assert comparison.recommended == "capped"
    assert rows(comparison)["aaa"].note == "skipped: slow on more than 2,500 samples"


def table_trial(x, y, jumps=(), log=False, **options):
    return Trial(Setting(**options), Problem.checked(x, y, jumps, log_x=log, log_y=log))


@pytest.mark.parametrize("degree", [None, 4])
def test_the_page_and_the_library_score_a_table_alike(degree):
    trial = table_trial(X, f1(X), [0], degree=degree, cap=2)
    for row in graspa.compare(X, f1(X), [0], degree=degree, cap=2).rows[2:7]:
        figures = score(trial, row.method)
        assert (10**figures.log_lebesgue, 10**figures.log_error) == pytest.approx(
            (row.lebesgue_constant, row.error), rel=1e-5
        )


def test_the_curve_of_the_cap():
    curve = cap_curve(Trial.of(Setting(n=51, degree=3)))
    assert (curve[0][0], curve[-1][0]) == (1, 1000)
    assert all(10**figures.log_lebesgue <= cap * (1 + 1e-9) for cap, figures in curve)
    assert dict(curve)[3].log_error < dict(curve)[1].log_error - 1


def test_residuals_of_an_interpolant_and_of_least_squares():
    u = np.arange(7.0)
    x, found = residuals(table_trial(np.exp(u), np.exp(u**2), log=True), "linear")
    assert x.tolist() == np.exp(u)[1:-1].tolist() and found == pytest.approx([-1] * 5)
    x, found = residuals(table_trial(u, u**2, degree=1), "capped")
    assert x.tolist() == u.tolist() and found == pytest.approx((u - 3) ** 2 - 4)
    assert residuals(table_trial([0, 1, 1, 2], [0, 0, 1, 1]), "classical")[0].size == 0


def test_cross_validation_finds_the_degree_of_noisy_samples_only():
    x = graspa.equispaced(300)
    y = 4 * x**3 - 3 * x + (x > 0.3)
    noisy = table_trial(x, y + np.random.default_rng(0).normal(0, 0.01, 301), [0.3])
    assert cross_validated_degree(noisy, "capped") == 3
    assert cross_validated_degree(noisy, "spline") is None
    for exact in (x, abs(x - 0.1)):
        assert cross_validated_degree(table_trial(x, exact), "capped") is None
    assert cross_validated_degree(table_trial([0, 1], [0, 1]), "capped") is None


@pytest.mark.parametrize("x", [graspa.equispaced(60), graspa.random_nodes(500)])
def test_noise_is_told_from_curvature_kinks_and_rounding(x):
    for y in (np.sin(9 * x), abs(x) + (x > 0.4), np.exp(x).round(4), 0 * x + 1, x):
        assert not looks_noisy(Problem.checked(x, y))
        noise = np.random.default_rng(1).normal(0, 0.02, len(x))
        assert looks_noisy(Problem.checked(x, y + noise, [0.4]))
