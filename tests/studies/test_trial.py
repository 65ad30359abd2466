"""A moving trial shows what the resting one does; lifted samples; the matrix L."""

import math
from dataclasses import replace

import numpy as np
import pytest

from graspa.core.measures import log_error, profile
from graspa.data.examples import EXAMPLES
from graspa.studies.numerals import from_log10
from graspa.studies.setting import FAMILIES, Dataset, Setting
from graspa.studies.trial import Trial
from tests.exact import Exact, f1

METHODS = ("classical", "sgibbs", "graspa", "adaptive", "capped", "linear")
FORMULAS = ("abs(x - 0.3)", "sqrt(abs(x - 0.123))", "floor(3x)", "sin(40x)", "exp(-400x^2); x^3")
# Errors this many decades below Λ·max|y| have fewer than six digits, too few to settle three.
ROUNDING = 10


def random_setting(seed):
    rng = np.random.default_rng(seed)
    n, name = int(rng.integers(1, rng.choice([30, 80, 201]))), str(rng.choice([*EXAMPLES]))
    example = EXAMPLES[name]
    setting = Setting(function=name, domain=example.domain, jumps=example.jumps, n=n)
    changes = [
        {"nodes": str(rng.choice([*FAMILIES])), "seed": seed + 1},
        {"kappa": float(rng.choice([0, math.inf, *10 ** rng.uniform(-1, 15, 4)]))},
        {"jumps": tuple(sorted(rng.normal(example.jumps, 0.05).tolist()))},
        {"function": "formula", "formula": str(rng.choice(FORMULAS))},
        {"moved": ((int(rng.integers(n + 1)), rng.uniform(*example.domain)),)},
        {"lifted": ((int(rng.integers(n + 1)), rng.normal()),)},
        {"noise": 10 ** rng.uniform(-4, -1), "side": "right"},
        {"alpha": rng.uniform(0.01, 1), "equalize": bool(rng.integers(2))},
        {"cap": 10 ** rng.uniform(0, 2), "degree": None if rng.integers(3) else min(n, 7)},
        {"pinned": example.jumps},
    ]
    for change in changes:
        if rng.random() < 0.3:
            setting = replace(setting, **change)
    return setting


@pytest.mark.parametrize("seed", range(150))
def test_a_moving_trial_shows_the_digits_and_curves_of_the_resting_one(seed):
    setting = random_setting(seed)
    resting, moving = Trial.of(setting), Trial.of(setting, moving=True)
    resting.run(METHODS)
    moving.run(METHODS)
    assert moving.refusals == resting.refusals
    assert len(moving.mesh.at.t) >= 240
    size = math.log10(np.abs(resting.problem.y).max() + 1e-300)
    for method in {*METHODS}.difference(resting.refusals):
        rest, move = resting.measured(method), moving.measured(method)
        assert from_log10(move.lebesgue.log10) == from_log10(rest.lebesgue.log10), method
        if rest.error.log10 > rest.lebesgue.log10 + size - ROUNDING:
            assert from_log10(move.error.log10) == from_log10(rest.error.log10), method
            assert from_log10(move.log_rmae) == from_log10(rest.log_rmae), method
        true = profile(rest.fit, moving.mesh.at, None)
        np.testing.assert_allclose(move.profile.log_lebesgue, true.log_lebesgue, atol=1e-6)
        plain = true.log_lebesgue + size < 300
        apart = log_error(move.profile.part(plain).values, true.values.value()[plain])
        assert (apart < true.log_lebesgue[plain] + size - 6).all(), method


@pytest.mark.parametrize("moving", [False, True])
def test_the_first_screen_against_exact_arithmetic(moving):
    trial = Trial.of(Setting(n=9), moving)
    x, t = trial.problem.partition.x, np.linspace(-1, 1, 332)
    exact, measured = Exact(x, [0]), trial.measured("graspa")
    assert from_log10(measured.lebesgue.log10) == from_log10(math.log10(exact.lebesgue_constant()))
    errors = np.array([float(exact.value(point, f1(x))) for point in t]) - f1(t)
    assert 10**measured.log_rmae == pytest.approx(np.abs(errors).max() / np.abs(f1(t)).max())
    columns, logs = trial.log_matrix("graspa", (-3, 0.5))
    np.testing.assert_allclose(columns, np.linspace(-1, 0.5, 100), atol=1e-15)
    wanted = np.array([exact.basis(point) for point in columns], float).T
    np.testing.assert_allclose(10**logs, np.abs(wanted), atol=1e-12)


def test_the_matrix_of_a_logarithmic_table_is_in_its_own_units():
    table = Dataset((1.0, 10.0, 100.0), (1.0, 2.0, 4.0))
    trial = Trial.of(Setting(function="data", data=table, jumps=(), logx=True))
    columns, logs = trial.log_matrix("classical", (10, 1e4))
    np.testing.assert_allclose(columns, np.geomspace(10, 100, 100))
    u = np.log10(columns)
    np.testing.assert_allclose(10 ** logs[1], u * (2 - u), atol=1e-14)


def test_no_matrix_without_a_basis():
    with pytest.raises(ValueError, match="nonlinear"):
        Trial.of(Setting()).log_matrix("pchip")
    with pytest.raises(ValueError, match="unbounded"):
        Trial.of(Setting(jumps=(0.5,), kappa=math.inf)).log_matrix("graspa")


def test_a_lift_comes_on_top_of_the_noise():
    setting = Setting(n=5, noise=0.1)
    lifted = Trial.of(replace(setting, lifted=((2, 0.5), (5, -1.0))))
    assert lifted.shifts.tolist() == [0, 0, 0.5, 0, 0, -1]
    np.testing.assert_allclose((lifted.problem.y - Trial.of(setting).problem.y).T, [lifted.shifts])


def test_a_lift_under_log_y_is_a_factor():
    table = Dataset((1.0, 2.0, 3.0), (1.0, 2.0, 4.0))
    setting = Setting(function="data", data=table, jumps=(), logy=True, lifted=((1, math.log(3)),))
    problem = Trial.of(setting).problem
    np.testing.assert_allclose(problem.y_out(problem.y[:, 0]), [1, 6, 4])


@pytest.mark.parametrize("lift", [(24, 1.0), (-1, 1.0), (3, math.nan), (3, math.inf)])
def test_a_lift_that_cannot_be_is_refused(lift):
    with pytest.raises(ValueError, match=f"Sample {lift[0]} is lifted"):
        Trial.of(Setting(lifted=(lift,)))


@pytest.mark.parametrize("rows", [2, 40, 600])
@pytest.mark.parametrize("size", [0, 1e-200, 1, 1e290])
def test_a_moving_table_of_any_size(rows, size):
    x = 1.7e9 + np.cumsum(np.random.default_rng(rows).uniform(1, 60, rows))
    table = Dataset(tuple(x), tuple(size * np.cos(x)))
    setting = Setting(function="data", data=table, domain=(x[0], x[-1]), jumps=(x.mean(),))
    for method in ("classical", "graspa"):
        rest, move = (Trial.of(setting, moving).measured(method) for moving in (False, True))
        assert from_log10(move.lebesgue.log10) == from_log10(rest.lebesgue.log10)
        np.testing.assert_array_equal(
            move.fit.values(move.fit.partition.node_points()).T, [table.y]
        )


def test_a_moving_trial_does_not_depend_on_the_one_before():
    def figures(**options):
        trial = Trial.of(Setting(n=17, seed=options.pop("seed"), **options), moving=True)
        found = [trial.measured(name) for name in ("classical", "sgibbs", "graspa", "capped")]
        return [each and (each.lebesgue, each.error, each.log_rmae) for each in found]

    moves = [{}, {"kappa": 2.0}, {"alpha": 0.5}, {"cap": 1.5}, {"degree": 3}, {"kappa": math.inf}]
    for k, options in enumerate(moves):
        assert figures(seed=5000, **options) == figures(seed=5001 + k, **options)


def test_rounding_makes_no_jump_and_misplaces_none():
    assert Trial.of(Setting("formula", "sin(pi(x + 1)); 0")).breaks == ()
    assert Trial.of(Setting("formula", "1e-20; 0")).breaks == (0,)
    thirds = tuple(k / 3 for k in range(-2, 3))
    trial = Trial.of(Setting("formula", "floor(3x)", domain=(-0.9, 0.9), jumps=thirds))
    assert trial.breaks == thirds and trial.measured("linear").error.log10 < -13
