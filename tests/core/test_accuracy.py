"""The basis, the values and Λ against exact arithmetic."""

import math

import numpy as np
import pytest

import graspa
from tests.exact import Exact, mp

pytestmark = pytest.mark.filterwarnings("ignore::graspa.StabilityWarning")


def check(x, points, rows=None, tolerance=1e-11, **setting):
    y = np.cos(np.arange(len(x)))
    p, exact = graspa.interpolate(x, y, **setting), Exact(x, **setting)
    for t in points:
        wanted = exact.basis(t, rows=rows)
        size = mp.fsum(wanted, absolute=True) if rows is None else p.lebesgue(t)
        assert size < 1e300
        found = p.basis([t])[:, 0][rows or slice(None)]
        assert max(abs(a - b) for a, b in zip(wanted, found, strict=True)) <= tolerance * size
        if rows is None:
            assert abs(mp.fdot(wanted, y.tolist()) - p(t)) <= tolerance * size
            assert abs(p.lebesgue(t) - size) <= tolerance * size


@pytest.mark.parametrize("kappa", [0, 1e-8, 1, 1e4, 1e15, math.inf])
@pytest.mark.parametrize(("n", "jumps"), [(51, [0]), (50, [0]), (30, [-0.5, 0, 0.5])])
@pytest.mark.parametrize("method", ["sgibbs", "graspa"])
def test_every_kappa(method, n, jumps, kappa):
    points = [-1, -1 + 1e-9, -0.77, -1e-13, 0, 1e-13, 0.013, 0.61, 1 - 1e-5]
    check(graspa.equispaced(n), points, jumps=jumps, method=method, kappa=kappa)


def test_all_of_n_1001():
    check(graspa.equispaced(1001), [-0.99993, 1e-7, 0.4], jumps=[0], method="graspa", kappa=1e13)


@pytest.mark.parametrize("kappa", [0, 1, 1e4, 1e15, math.inf])
@pytest.mark.parametrize("method", ["graspa", "adaptive"])
def test_rows_of_n_1000(method, kappa):
    rows = [0, 1, 250, 499, 500, 501, 502, 1000]
    check(
        graspa.equispaced(1000), [-0.9993 if kappa else -0.51, 1e-7, 0.4], rows, 1e-10,
        jumps=[0], method=method, kappa=kappa,
    )  # fmt: skip


def random_setting(rng, most):
    n = int(rng.integers(6, most))
    a, width = [(-1, 2), (1, 1e-9), (1.7e9, 86400), (-3e-7, 1e5)][rng.integers(4)]
    domain = (a, a + width)
    x = [graspa.equispaced, graspa.chebyshev, graspa.random_nodes][rng.integers(3)](n, domain)
    cells = np.sort(rng.choice(np.arange(1, n - 1, 2), rng.integers(0, 3), replace=False))
    jumps = x[cells] + rng.choice([0, 0.3, 0.99], len(cells)) * (x[cells + 1] - x[cells])
    return x, {
        "jumps": list(jumps),
        "method": str(rng.choice(["classical", "sgibbs", "graspa", "adaptive"])),
        "kappa": float(rng.choice([0, 0.1, 30, 1e4])),
        "alpha": float(rng.choice([1, 0.9, 0.01])),
        "equalize": bool(rng.integers(2)),
        "domain": domain,
        "side": str(rng.choice(["left", "right"])),
    }


@pytest.mark.parametrize("seed", range(60))
def test_random_settings(seed):
    rng = np.random.default_rng(seed)
    x, setting = random_setting(rng, 36)
    check(x, [*rng.uniform(*setting["domain"], 4), *setting["jumps"], x[2]], **setting)


@pytest.mark.parametrize("seed", range(100, 124))
def test_lebesgue_constant_is_the_supremum(seed):
    x, setting = random_setting(np.random.default_rng(seed), 14)
    found = graspa.interpolate(x, x, **setting).lebesgue_constant()
    assert found == pytest.approx(float(Exact(x, **setting).lebesgue_constant()), rel=2e-7)


@pytest.mark.filterwarnings("ignore:The node .* lies a rounding error")
def test_nodes_crowded_where_the_stretch_is_flat():
    x = np.array([-1, -1 + 1e-13, -1 + 3e-13, -0.4, -0.4 + 1e-14, -1e-20, 1e-20, 0.5, 1])
    points = [-1 + 2e-13, -0.4 + 5e-15, -3e-21, 4e-21, 0.7]
    check(x, points, jumps=[0], method="graspa", kappa=0)


def test_beyond_doubles_is_infinite_and_never_nan():
    x = graspa.equispaced(60)
    setting = {"jumps": [0.8], "method": "graspa", "kappa": 1e15}
    p, exact = graspa.interpolate(x, np.sin(x), **setting), Exact(x, **setting)
    t = np.linspace(-1, 1, 50)
    for result in (p(t), p.basis(t), p.lebesgue(t), p.derivative(t)):
        assert not np.isnan(result).any()
    assert p.lebesgue_constant() == math.inf
    assert p.log10_lebesgue_constant() == pytest.approx(float(mp.log10(exact.lebesgue(0.8, 1))))
    np.testing.assert_array_equal(p(x), np.sin(x))
    assert p(-0.31) == pytest.approx(float(exact.value(-0.31, np.sin(x))), rel=1e-9)


def test_differences_recomputed_in_blocks_agree_too():
    x = graspa.equispaced(2301)
    check(x, [-0.9999, 0.3], [0, 1, 1495, 1496], 1e-10, jumps=[0], method="graspa", kappa=1e4)


@pytest.mark.parametrize("gap", [1e-5, 1e-6, 2e-7, 1e-7, 1e-8])
def test_both_ways_of_summing_the_stretch_keep_every_digit(gap):
    x = np.array([-1, -0.4, 0.1, 0.5, 1 - 2 * gap, 1 - gap, 1])
    check(x, [0.7, 1 - 1.3 * gap, 1 - 0.4 * gap], tolerance=1e-13, method="graspa")
