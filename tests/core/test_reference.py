"""Reference values, computed once from the definitions in 1500-bit arithmetic, and closed forms."""

import math

import numpy as np
import pytest

import graspa
from tests.exact import f1, f2

pytestmark = pytest.mark.filterwarnings("ignore::graspa.StabilityWarning")
INF = math.inf
ONE, THREE = [0], [-0.5, 0, 0.5]


@pytest.mark.parametrize(
    ("f", "jumps", "n", "method", "kappa", "constant", "rmae"),
    [
        (f1, ONE, 23, "classical", 1e4, 72909.73, 6828.64),
        (f1, ONE, 23, "sgibbs", 1e4, 729.2306, 29.7521),
        (f1, ONE, 23, "graspa", 1e4, 2.958022, 0.0583693),
        (f1, ONE, 51, "classical", 1e4, 7.103688e12, 4.2229e11),
        (f1, ONE, 51, "sgibbs", 1e4, 7690157, 6089.12),
        (f1, ONE, 51, "graspa", 1e4, 3.464027, 0.0224142),
        (f1, ONE, 101, "classical", 1e4, 3.49193e27, 1.29078e26),
        (f1, ONE, 51, "graspa", 1, 3617.931, 3.62656),
        (f1, ONE, 51, "graspa", 1e15, 3.465618, 0.0224136),
        (f1, ONE, 51, "graspa", INF, 3.465618, 0.0224136),
        (f1, ONE, 51, "adaptive", 1e4, 3.465618, 0.0224136),
        (f1, ONE, 50, "graspa", 1e4, 98.87014, 0.050425),
        (f1, ONE, 50, "graspa+V", 1e4, 5.43595, 0.0696091),
        (f1, ONE, 50, "graspa+V", INF, 5.440151, 0.0696097),
        (f1, ONE, 50, "adaptive", 1e4, 3.440151, 0.0696097),
        (f1, ONE, 401, "graspa", 1e4, 4.765751, 0.000309547),
        (f2, THREE, 29, "classical", 1e4, 3447739, 157808),
        (f2, THREE, 29, "sgibbs", 1e4, 69.00092, 2.04387),
        (f2, THREE, 29, "graspa", 1e4, 4.313088, 0.181647),
        (f2, THREE, 49, "graspa", 1e4, 6.026313, 0.0529543),
        (f2, THREE, 50, "graspa", 1e4, 30.84851, 0.0793796),
        (f2, THREE, 89, "graspa", 1e4, 30.72825, 0.0362087),
        (f2, THREE, 89, "graspa", INF, 8.611609, 0.0362078),
        (f2, THREE, 121, "graspa", 1e4, 182979.9, 56.2343),
        (f2, THREE, 121, "adaptive", 1e4, 3.127841, 0.032259),
        (f1, [0.05], 23, "graspa", 1e4, 210200.1, None),
        (f1, [0.05], 23, "adaptive", 1e4, 2.900825, None),
        (f1, [0.5], 23, "graspa", 1e4, 4.062915e46, None),
        (f1, [0.5], 23, "adaptive", 1e4, 2.669883, None),
    ],
)
def test_reference_table(f, jumps, n, method, kappa, constant, rmae):
    x = graspa.equispaced(n)
    p = graspa.interpolate(x, f(x), jumps, method.removesuffix("+V"), kappa, 1, "+V" in method)
    assert p.lebesgue_constant() == pytest.approx(constant, rel=1e-6)
    if rmae:
        assert p.rmae(f) == pytest.approx(rmae, rel=5e-6)


@pytest.mark.parametrize(("n", "constant"), [(1, 1), (2, 5 / 4), (3, 5 / 3)])
def test_lobatto_constants(n, constant):
    x = graspa.chebyshev_lobatto(n)
    p = graspa.interpolate(x, x, method="classical")
    assert p.lebesgue_constant() == pytest.approx(constant, rel=1e-7)


@pytest.mark.parametrize("count", [2, 10, 3000])
def test_chebyshev_constant_is_the_cotangent_sum(count):
    x = graspa.chebyshev(count - 1)
    p = graspa.interpolate(x, np.exp(x), method="classical", domain=(-1, 1))
    angles = (2 * np.arange(count) + 1) * np.pi / (4 * count)
    assert p.lebesgue_constant() == pytest.approx(np.sum(1 / np.tan(angles)) / count, rel=1e-7)
    if count == 3000:
        t = np.linspace(-1, 1, 501)
        np.testing.assert_allclose(p(t), np.exp(t), atol=1e-12, rtol=0)


def test_without_jumps_graspa_has_the_constant_of_lobatto_nodes():
    # For odd n that is the cotangent sum of n Chebyshev points.
    x = graspa.equispaced(31)
    angles = (2 * np.arange(31) + 1) * np.pi / (4 * 31)
    constant = graspa.interpolate(x, x, method="graspa").lebesgue_constant()
    assert constant == pytest.approx(np.sum(1 / np.tan(angles)) / 31, rel=1e-7)


def test_max_error_of_a_line_through_a_parabola():
    p = graspa.interpolate([0, 3], [0, 9], method="classical")
    assert p.max_error(np.square) == pytest.approx(9 / 4, rel=1e-7)


def test_max_error_finds_what_the_rmae_grid_misses_beside_a_jump():
    x = graspa.equispaced(1001)
    p = graspa.interpolate(x, f1(x), [0], "graspa")
    limit = abs(p(5e-324) - 0.5)
    assert p.max_error(f1) == pytest.approx(limit, rel=1e-6)
    assert limit == pytest.approx(1.3e-3, rel=0.05)
    assert p.rmae(f1) < limit / 5


@pytest.mark.parametrize("kink", [0.333, 0.1234, -0.478])
@pytest.mark.parametrize("power", [1, 0.5])
@pytest.mark.parametrize("n", [100, 400])
def test_max_error_at_a_kink_or_cusp_amid_rounding_noise(n, power, kink):
    def f(t):
        return np.abs(t - kink) ** power

    x = graspa.equispaced(n)
    p = graspa.interpolate(x, f(x), method="spline")
    t = np.r_[kink, np.linspace(kink - 0.03, kink + 0.03, 60_001)]
    assert p.max_error(f) == pytest.approx(np.abs(p(t) - f(t)).max(), rel=2e-6)


def test_max_error_invents_nothing_on_wide_or_offset_domains():
    def f(t):
        return np.log(t) + (t > 1.1e-5)

    x = np.geomspace(1e-6, 1e9, 61)
    assert graspa.interpolate(x, f(x), [1.1e-5], "spline", log_x=True).max_error(f) < 1e-12
    x = 1.7e9 + np.arange(101) / 100
    assert graspa.interpolate(x, x - 1.7e9, method="spline").max_error(lambda t: t - 1.7e9) < 1e-14
