"""Samples as people have them: with repeats, rounding, masks and units."""

import numpy as np
import pytest

import graspa
from graspa.methods import METHODS


class WithUnit(np.ndarray):
    """Laid out as astropy's quantities are."""

    @staticmethod
    def of(values, unit):
        quantity = np.asarray(values, float).view(WithUnit)
        quantity.unit = unit
        return quantity

    @property
    def value(self):
        return self.view(np.ndarray)


class WithUnits:
    """Laid out as pint's quantities are."""

    def __init__(self, values, units):
        self._values, self.units = values, units

    @property
    def magnitude(self):
        return self._values


any_quantity = pytest.mark.parametrize("quantity", [WithUnit.of, WithUnits])
EDGE = [1, 2, 3, 3, 40, 50], [9, 8, 7, 20, 18, 16]


def test_the_default_follows_a_line():
    x = np.arange(0, 41, 10)
    assert graspa.interpolate(x, x).derivative([0, 20, 40]) == pytest.approx([1, 1, 1])
    assert graspa.interpolate(x, x, degree=1)([0, 10, 40]) == pytest.approx([0, 10, 40])
    x = np.arange(6)
    assert graspa.interpolate(x, 2 * x, domain=(0, 8))(8) == pytest.approx(16)


def test_identical_rows_collapse_at_an_end_and_within_a_triple():
    p = graspa.interpolate([0, 0, 1], [1, 1, 2])
    assert p(0.5) == 1.5 and p.notes == ("Identical rows at x = 0 count once.",)
    for middle in ([12, 12, 20], [12, 20, 20], [12, 12, 20, 20]):
        p = graspa.interpolate([6, *[7] * len(middle), 8], [11, *middle, 20])
        assert p.jumps.tolist() == [7] and p([6.5, 7, 7.5]) == pytest.approx([11.5, 12, 20])
    assert graspa.interpolate([0, 1, 1, 1, 2], [0, 5, 5, 5, 0]).jumps.size == 0


def test_an_equal_pair_inside_is_still_a_cut():
    p = graspa.interpolate([0, 1, 1, 2], [0, 1, 1, 0])
    assert (p.jumps.tolist(), p.notes, p(0.5)) == ([1], (), 0.5)


@pytest.mark.parametrize(
    ("x", "y"),
    [
        ([0, 0, 1], [1, 2, 3]),
        ([0, 1, 1, 1, 2], [0, 1, 2, 1, 0]),
        ([0, 0, 1], [[1, 1], [1, 2], [3, 3]]),
    ],
)
def test_a_refusal_of_repeats_names_the_cure(x, y):
    with pytest.raises(ValueError, match="repeats='mean'"):
        graspa.interpolate(x, y)
    assert graspa.interpolate(x, y, repeats="mean").jumps.size == 0


def test_repeats_are_averaged_and_share_their_basis():
    x, y = [2, 0, 1, 0, 1, 1, 2], np.array([2.1, -0.5, 1.3, 0.5, 0.9, 0.8, 1.9])
    p, t = graspa.interpolate(x, y, repeats="mean"), np.linspace(0, 2, 7)
    np.testing.assert_allclose(p(t), t, atol=1e-15)
    np.testing.assert_allclose(y @ p.basis(t), t, atol=1e-15)
    np.testing.assert_allclose(abs(p.basis(t)).sum(axis=0), p.lebesgue(t))
    assert p.notes == ("The values at x = 0, 1, 2 were averaged.",)
    assert graspa.compare(x, y, repeats="mean", method="linear").recommended == "linear"
    huge = graspa.interpolate([0, 0, 1], [1.7e308, 1.5e308, 1], repeats="mean")
    assert huge(0) == pytest.approx(1.6e308)
    with pytest.raises(ValueError, match="repeats is 'median'"):
        graspa.interpolate(x, y, repeats="median")


@pytest.mark.parametrize("kind", [np.float64, np.float32])
@pytest.mark.parametrize("scale", [1, 1e-9, 7e5, 3e30])
def test_a_jump_survives_a_trip_through_logarithms(scale, kind):
    x, y = (np.array(EDGE[0]) * scale).astype(kind), EDGE[1]
    jumps = np.exp(graspa.find_jumps(np.log(x), np.log(y)))
    p = graspa.interpolate(x, y, jumps, log_x=True)
    assert p.jumps.tolist() == [x[2]]
    assert p(np.exp(np.log(x))) == pytest.approx([9, 8, 7, 7, 18, 16], rel=1e-4)


def test_a_jump_or_end_with_the_logarithm_of_a_node_is_that_node():
    x = np.array([1, 2, 3, 4]) * 1e200
    jump, end = np.nextafter(x[[1, 3]], np.inf)
    p = graspa.interpolate(x, [1, 1, 5, 5], jump, domain=(x[0], end), log_x=True)
    assert (p.jumps.tolist(), p.domain, p(end)) == ([x[1]], (x[0], x[3]), 5)


def test_a_point_within_rounding_of_an_end_is_that_end():
    p = graspa.interpolate([0, 0.1, 0.2, 0.3], [1, 2, 4, 8])
    assert p([0.3 - 0.1 * 3, 0.1 * 3]).tolist() == [1, 8] and p(np.float32(0.3)) == 8
    assert p.integrate(0, 0.1 * 3) == p.integrate(0, 0.3)
    assert (p.derivative(0.1 * 3), p.lebesgue(0.1 * 3)) == (p.derivative(0.3), 1)
    assert p.basis(0.1 * 3) == pytest.approx([0, 0, 0, 1])
    assert graspa.interpolate(np.float32([0, 0.3, 0.7]), [1, 2, 4])(0.7) == 4
    assert graspa.interpolate(np.arange(4) * 0.1, [1, 2, 4, 8], domain=(0, 0.3))(0.1 * 3) == 8


def test_more_than_rounding_is_still_outside():
    with pytest.raises(ValueError, match="outside"):
        graspa.interpolate([0, 0.3], [1, 2])(0.3 + 1e-13)
    with pytest.raises(ValueError, match="outside"):
        graspa.interpolate([1e-20, 1], [1, 2], log_x=True)(0)
    # float32 resolves these nodes to a tenth of their spacing only.
    with pytest.raises(ValueError, match="outside"):
        graspa.interpolate(np.float32(1e6 + np.arange(4)), [1, 2, 3, 4])(1e6 + 4)


def test_a_point_within_rounding_of_a_repeated_x_is_that_x():
    x, y = [0, 0.3, 0.3, 1], [1, 1, 5, 5]
    assert graspa.interpolate(x, y)([0.1 * 3, 0.3 + 1e-14]).tolist() == [1, 5]
    assert graspa.interpolate(np.float32(x), y, side="right")([0.3, 0.2999999]).tolist() == [5, 1]
    assert graspa.interpolate([0, 1], [1, 5], [0.3])(0.1 * 3) == 5


@pytest.mark.parametrize("trend", [0, 3])
def test_a_sample_that_rounding_put_across_a_jump_warns(trend):
    x = np.linspace(0, 1, 11)
    y = (np.arange(11) > 3) + np.sin(trend * x)
    with pytest.warns(UserWarning, match=r"0\.30000000000000004 .* side='left'"):
        graspa.interpolate(x, y, [0.3])
    with pytest.warns(UserWarning, match="side='right'"):
        graspa.interpolate(-x, y, [-0.3])
    assert graspa.interpolate(x, y, [x[3]])(0.35) == pytest.approx(1 + np.sin(trend * 0.35), 0.02)


def test_a_sample_that_may_be_on_its_own_side_does_not_warn():
    x = np.linspace(0, 1, 11)
    for y in (x > 0.3, np.sin(5 * x), x, 0 * x, np.sign(np.arange(11) - 3), abs(x - 0.3)):
        assert graspa.interpolate(x, y, [0.3]).pieces[0].count == 3


@any_quantity
def test_other_units_than_those_of_x_are_refused(quantity):
    x, y = quantity([0, 1, 2, 3], "km"), [0, 2, 4, 6]
    p = graspa.interpolate(x, y, [quantity(1.5, "km")], domain=quantity([0, 4], "km"))
    assert p(quantity([0.5], "km")) == pytest.approx([1]) and "x is in km" in p.notes[0]
    metre = quantity(2, "m")
    for call in (
        lambda: p(metre),
        lambda: p([metre]),
        lambda: p.derivative(metre),
        lambda: p.basis(metre),
        lambda: p.lebesgue(metre),
        lambda: p.integrate(0, metre),
        lambda: graspa.interpolate(x, y, metre),
        lambda: graspa.compare(x, y, domain=quantity([0, 4000], "m")),
    ):
        with pytest.raises(ValueError, match="is in m, but x is in km"):
            call()
    with pytest.raises(ValueError, match="is dimensionless, but x is in km"):
        p(quantity(1, ""))


@any_quantity
def test_no_unit_is_dropped_silently(quantity):
    with pytest.warns(UserWarning, match="y is in K"):
        p = graspa.interpolate([0, 1], quantity([3, 5], "K"))
    assert p.max_error(lambda t: quantity(3 + 2 * t, "K")) < 1e-14
    assert p(quantity(0.5, "dimensionless")) == 4
    for call in (
        lambda: p(quantity(1, "m")),
        lambda: p.rmae(lambda t: quantity(t, "m")),
        lambda: graspa.equispaced(3, quantity([0, 1], "m")),
        lambda: graspa.parse_formula("2x")(quantity([1], "m")),
    ):
        with pytest.raises(ValueError, match="is in m"):
            call()


def test_no_mask_is_dropped_silently():
    masked = np.ma.array([1.0, 2, 3], mask=[0, 1, 0])
    assert graspa.parse_formula("2x")(masked).tolist() == [2, None, 6]
    assert graspa.parse_formula("7")(masked).tolist() == [7, None, 7]
    p = graspa.interpolate([0, 4], [0, 4])
    for call in (
        lambda: p(masked),
        lambda: graspa.interpolate(masked, [1, 2, 3]),
        lambda: graspa.interpolate([0, 4], [masked, masked]),
        lambda: graspa.interpolate([0, 4], [0, 4], masked),
    ):
        with pytest.raises(ValueError, match="masked"):
            call()


@pytest.mark.filterwarnings("ignore::graspa.StabilityWarning")
@pytest.mark.parametrize("method", METHODS)
def test_flat_samples_give_a_result_or_our_own_reason(method):
    for pattern in range(64):
        y = [(pattern >> k) & 1 for k in range(6)]
        try:
            p = graspa.interpolate(range(6), y, method=method)
        except ValueError as refusal:
            assert method == "aaa" and "many are equal" in str(refusal)
        else:
            assert np.allclose(p(range(6)), y, atol=1e-6) or "misses" in p.notes[0]


@pytest.mark.parametrize(
    ("x", "jump"),
    [(np.arange(4) * 0.1, 0.3), ([0.3, 0.4, 0.5, 0.6], 0.1 * 3), (np.float32([0, 0.2, 0.3]), 0.3)],
)
def test_a_jump_within_rounding_of_an_end_cuts_that_sample_off(x, jump):
    p = graspa.interpolate(x, x, [jump])
    assert sorted(piece.count for piece in p.pieces) == [1, len(x) - 1]
    assert p(x) == pytest.approx(x) and p(np.mean(x)) == pytest.approx(np.mean(x))


def test_a_jump_just_after_the_first_of_some_float32_years_is_a_jump():
    years = np.arange(2000, 2005, dtype=np.float32)
    p = graspa.interpolate(years, [9, 1, 2, 3, 4], [2000.001], "spline")
    assert p([2000, 2000.5, 2003.5]) == pytest.approx([9, 0.5, 3.5])


def test_a_jump_that_is_only_near_an_end_cuts_it_off():
    assert graspa.interpolate([0, 1, 2], [5, 1, 2], [1e-12])([0, 0.5]).tolist() == [5, 0.5]
    assert graspa.interpolate([0, 1e-20, 1], [5, 1, 1], [5e-21])([0, 0.5]).tolist() == [5, 1]
