"""The monotone method keeps the shape of any samples, and is `capped` on resolved ones."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline

import graspa
from graspa.core.shape.bernstein import non_negative
from tests.methods.shapes import NODES, SMOOTH, dense, rough, table

SEEDS = range(120)


def monotone(x, y, *args, **options):
    return graspa.interpolate(x, y, *args, method="monotone", **options)


def test_it_interpolates_and_keeps_direction_and_sign_over_the_whole_domain():
    for seed in SEEDS:
        x, y, options = rough(seed)
        p = monotone(x, y, **options)
        t = dense(p, x)
        values, slopes = p(t), p.derivative(t)
        assert (p(x) == y).all(), seed
        assert (values[:, :3] >= 0).all() and (values[:, 3] <= 0).all(), seed
        for series, way in (0, 1), (1, -1):
            curve, size = way * values[:, series], np.abs(values[:, series]).max()
            assert (np.maximum.accumulate(curve) - curve).max() <= 1e-13 * size, seed
            assert (way * slopes[:, series]).min() >= -1e-12 * size / np.diff(x).min(), seed


def test_the_polynomials_themselves_keep_the_shape_at_their_critical_points():
    """Values are clipped against rounding, so this looks at the coefficients, through SciPy."""
    for seed in SEEDS[:40]:
        x, y, options = rough(seed)
        p = monotone(x, y[:, 2], **options)
        ppoly = p.to_ppoly()
        critical = ppoly.derivative().roots(discontinuity=False)
        t = np.r_[critical[np.isfinite(critical)], dense(p, x)]
        np.testing.assert_allclose(ppoly(t), p(t), 0, 1e-12 * p(t).max(), err_msg=f"{seed}")


def test_values_and_slopes_are_continuous_inside_each_piece():
    for seed in SEEDS:
        x, y, options = rough(seed)
        p = monotone(x, y, **options)
        ppoly = p.to_ppoly()
        widths = np.diff(ppoly.x)
        inner = ~np.isin(ppoly.x[1:-1], np.nextafter(p.jumps, np.inf))
        size = np.abs(p(ppoly.x)).max(axis=0)
        for order in 0, 1:
            c = ppoly.derivative(order).c
            step = np.polyval(c[:, :-1], widths[:-1, None]) - c[-1, 1:]
            step *= np.minimum(widths[:-1], widths[1:])[:, None] ** order
            assert (np.abs(step[inner]) <= 1e-11 * size).all(), (seed, order)


def test_series_are_limited_apart_and_units_and_mirroring_change_nothing():
    for seed in SEEDS[:12]:
        x, y, options = rough(seed)
        p = monotone(x, np.tile(y[:, None], (1, 4, 1)), **options)
        t = dense(p, x, 7)
        for series, column in enumerate(y.T):
            alone = monotone(x, -1e-7 * column, **options)(t) / -1e-7
            wanted = pytest.approx(alone, abs=1e-11 * np.abs(alone).max())
            assert p(t)[:, 0, series] == wanted and p(t)[:, 3, series] == wanted, seed
    x, y = table("overshoot-burnout")
    t = np.linspace(0, 3.4, 200)
    assert monotone(-1e9 * x, y)(-1e9 * t) == pytest.approx(monotone(x, y)(t), abs=1e-9)


@pytest.mark.parametrize("nodes", NODES)
def test_on_resolved_samples_it_is_capped(nodes):
    x, t = NODES[nodes], np.linspace(-1, 1, 4001)
    for name, f in SMOOTH.items():
        if (nodes, name) == ("random", "fourth power"):
            continue  # Its curvature vanishes at the trough, which uneven nodes do not resolve.
        ours, capped = (
            graspa.interpolate(x, f(x), method=method, domain=(-1, 1))
            for method in ("monotone", "capped")
        )
        np.testing.assert_allclose(ours(t), capped(t), 1e-14, 1e-14, err_msg=name)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_smooth_trough_that_touches_zero_stays_accurate_and_of_one_sign(sign):
    x, t = graspa.equispaced(100), np.linspace(-0.8, 0.8, 8001)
    for f in (lambda x: 1 + np.sin(10 * x), lambda x: 1 - 1 / (1 + 25 * (x - 0.007) ** 2)):
        p, capped = monotone(x, sign * f(x)), graspa.interpolate(x, f(x))
        assert np.abs(sign * p(t) - f(t)).max() < 10 * np.abs(capped(t) - f(t)).max()
        ppoly = p.to_ppoly()
        assert (sign * ppoly(ppoly.derivative().roots())).min() > -1e-15


@pytest.mark.parametrize("x", [graspa.equispaced(100), graspa.chebyshev(120)])
def test_a_resolved_peak_is_kept_wherever_it_lies_near_an_end_or_a_jump(x):
    y = np.cos(9 * (x[:, None] - np.r_[np.linspace(0.95, 1.03, 81), np.linspace(0.06, 0.16, 81)]))
    end = x[-1] + 0.75 * (x[-1] - x[-2])
    options, t = {"jumps": [0.115], "domain": (-end, end)}, np.linspace(-end, end, 999)
    p, capped = monotone(x, y, **options), graspa.interpolate(x, y, **options)
    np.testing.assert_allclose(p(t), capped(t), 0, 1e-14)
    assert capped.notes == ()


def test_it_is_capped_up_to_a_jump_and_reads_the_cap():
    x, t = graspa.equispaced(199), np.linspace(-1, 1, 2001)
    y = np.sin(7 * x) + 3 * (x > 0.1)
    for cap in 3, 100:
        wanted = graspa.interpolate(x, y, [0.1], cap=cap)(t)
        assert monotone(x, y, [0.1], cap=cap)(t) == pytest.approx(wanted, abs=1e-14)


def test_a_cell_that_fails_is_the_hermite_cubic_with_three_times_the_secant():
    p, t = monotone(*table("overshoot-burnout")), np.linspace(2.9, 3.4, 21)
    wanted = CubicHermiteSpline([2.9, 3.4], [20, 0], [3 * -40, 0])
    assert p(t) == pytest.approx(wanted(t), abs=1e-12)
    assert p.derivative(t) == pytest.approx(wanted(t, 1), abs=1e-11)
    assert p.integrate(2.9, 3.4) == pytest.approx(2.5, rel=1e-13)


@pytest.mark.parametrize(
    ("x", "y"),
    [([0, 1, 3], [0, 100, 95]), ([0, 1, 2, 3, 4, 5, 8], [9, 0, 0, 0, 40, 100, 95])],
)
def test_one_curvature_alone_does_not_make_a_peak(x, y):
    p = monotone(x, y)
    assert p(dense(p, x)).max() == 100
    assert "rings" in graspa.interpolate(x, y).notes[0]


def test_tables_that_capped_gets_wrong():
    def fitted(name):
        x, y = table(name)
        p = monotone(x, y)
        return p, p(dense(p, x)), p.integrate(x[0], x[-1])

    assert 0 < fitted("overshoot-burnout")[0](3.2) < 20
    assert fitted("overshoot-step-near-end")[0]([21.5, 23.4, 24.6]).tolist() == [100, 0, 0]
    assert 1e-9 < fitted("rate-from-threshold")[0](4.5) < 1e-7
    p, _, area = fitted("far-peak-leaks-into-gap")
    assert p(22.9) == 0 and area == pytest.approx(380, rel=0.01)
    p, _, area = fitted("three-points-square")
    assert p(0.57) == pytest.approx(0.57**2) and area == pytest.approx(1000 / 3)
    p, values, _ = fitted("decades-square")
    assert (np.diff(values) >= 0).all() and p(61) == pytest.approx(3721)
    _, values, area = fitted("decades-inverse")
    assert (np.diff(values) <= 1e-12).all() and area == pytest.approx(6908, rel=0.05)
    assert 0 < fitted("compare-far-last-row")[0](250) < 8


def test_in_logarithms_a_power_law_is_exact_and_the_unit_of_y_does_not_matter():
    x = np.array([1, 3, 10, 30, 100.0])
    p = monotone(x, 5 / x, log_x=True, log_y=True)
    assert (p(52), p.derivative(52)) == pytest.approx((5 / 52, -5 / 52**2))
    assert p.integrate(1, 100) == pytest.approx(5 * np.log(100))
    # The samples are above 1 and the trough is below, which is no change of sign.
    x = np.arange(-4.5, 5)
    assert monotone(x, np.exp(x**2 - 0.2), log_y=True)(0) == pytest.approx(np.exp(-0.2))


def test_the_two_sides_of_a_jump_do_not_pass_each_other_on_rising_samples():
    p = monotone([0, 1, 2, 3], [0, 10, 11, 21], [1.5])
    assert p([1.5, np.nextafter(1.5, 2)]) == pytest.approx([10.5, 10.5])


@pytest.mark.parametrize(
    ("x", "y"),
    [
        ([0, 1, 2, 3, 4], [-1.7e308, -1e308, 1e308, 1.7e308, 1.7e308]),
        ([0, 1, 2, 3, 4], [0, 0, 5e-324, 1e-320, 1e-300]),
        ([0, 1e-200, 2e-200, 1, 1e200], [0, 1, 1e200, 2e200, 3e200]),
        (1e15 + np.arange(5.0), [0, 0, 1, 1, 1]),
    ],
)
def test_extreme_sizes_stay_between_the_samples(x, y):
    p = monotone(x, y)
    values = p(dense(p, x, 9))
    assert (values[1:] >= values[:-1]).all() and (values[0], values[-1]) == (y[0], y[-1])


def test_what_it_cannot_do_is_refused_with_the_cause():
    with pytest.raises(ValueError, match=r"complex.*'capped'"):
        monotone([0, 1, 2], [0, 1j, 2])
    with pytest.raises(ValueError, match="no degree"):
        monotone([0, 1, 2], [0, 1, 2], degree=1)
    with pytest.raises(ValueError, match="nonlinear"):
        monotone([0, 1, 2], [0, 1, 2]).lebesgue_constant()


def test_it_can_be_sent_to_another_process():
    p = monotone(*table("overshoot-burnout"))
    assert pickle.loads(pickle.dumps(p))(3.2) == p(3.2)


def test_the_proof_finds_a_dip_that_no_grid_would():
    """((u − r)² + lift)(1 + u)⁶, multiplied out in rational arithmetic."""
    roots = [Fraction(k, 97) for k in range(1, 97)]
    for lift, wanted in (Fraction(1, 10**12), True), (Fraction(-1, 10**12), False):
        bell = np.array([1, 6, 15, 20, 15, 6, 1], object)
        powers = np.array([np.convolve([r * r + lift, -2 * r, 1], bell) for r in roots], float)
        assert (non_negative(powers.T) == wanted).all()
    assert not non_negative(np.array([[np.nan, np.inf], [1, 1]])).any()
