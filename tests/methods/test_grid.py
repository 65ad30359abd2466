"""`interpolate_grid`: against exact arithmetic, closed forms, and its promises on random shapes."""

import math
import pickle
import tracemalloc

import mpmath as mp
import numpy as np
import pytest

from graspa import StabilityWarning, equispaced, interpolate_grid
from tests.exact import Exact

X, T = equispaced(16), np.linspace(-1, 1, 29)
PIECEWISE = ["monotone", "adaptive", "linear", "spline"]
SHAPES = {
    "annulus": lambda x, y: abs(np.hypot(x - 0.03, y) - 0.55) < 0.2,
    "ellipse": lambda x, y: np.where((x + y) ** 2 + 6 * (x - y) ** 2 < 1.1, "in", "out"),
    "through the samples": lambda x, y: np.sign(x - y),
    "quadrants": lambda x, y: (x >= 0) + 2 * (y > 0),
    "stripe": lambda x, y: abs(y - 0.6 * x - 0.01) < 0.03,
    "islands": lambda x, y: np.sin(7 * x) * np.cos(5 * y + x) > 0.6,
    "one sample": lambda x, y: np.hypot(x - 0.25, y + 0.5) < 0.04,
    "the border alone": lambda x, y: (x <= -1) | (y >= 1),
    "three meet": lambda x, y: np.floor(np.arctan2(y - 0.02, x + 0.03) * 1.5 / np.pi) % 3,
}


def on(f, x, y):
    return f(*np.meshgrid(x, y, indexing="ij"))


def disc(x, y):
    return x**2 + y**2 < 0.16


def authors(x, y):
    return np.where(disc(x, y), np.sin(x + y**2), 1)


def uneven(rng, count):
    return np.r_[-1, np.cumsum(steps := rng.uniform(0.2, 1, count))[:-1] / steps.sum() * 2 - 1, 1]


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("graspa", {}),
        ("graspa", {"kappa": math.inf, "equalize": True, "side": "right"}),
        ("graspa", {"kappa": 30, "alpha": 0.8}),
        ("sgibbs", {}),
        ("classical", {}),
    ],
)
def test_straight_jumps_give_the_tensor_product(method, options):
    x, y, jumps = equispaced(10), equispaced(8, (2, 5)), ([0], [3, 4])
    tx, ty = [-1, -0.93, -0.01, 0, 0.02, 0.77], [2.1, 3, 3.01, 4, 4.9]
    values = np.random.default_rng(0).normal(size=(11, 9))
    p = interpolate_grid(x, y, values, jumps=jumps, method=method, **options)
    with mp.workprec(1500):
        across, up = (
            np.array([*map(Exact(nodes, cuts, method, **options).basis, t)])
            for nodes, cuts, t in zip((x, y), jumps, (tx, ty), strict=True)
        )
        exact = (across @ values @ up.T).astype(float)
        lebesgue = np.outer(abs(across).sum(axis=1), abs(up).sum(axis=1)).astype(float)
    assert (abs(p(tx, ty) - exact) <= 1e-13 * lebesgue).all()
    assert p.lebesgue(tx, ty) == pytest.approx(lebesgue, rel=1e-12)


def test_the_authors_disc():
    x, t = equispaced(32), np.linspace(-1, 1, 40)
    p = interpolate_grid(x, x, on(authors, x, x), disc)
    assert np.mean((p(t, t) - on(authors, t, t)) ** 2) < 1e-9
    assert p.notes == ()


@pytest.mark.parametrize("as_array", [False, True])
@pytest.mark.parametrize(("seed", "shape"), list(enumerate(SHAPES)))
def test_the_promises_hold_on_any_shape(seed, shape, as_array):
    rng, regions = np.random.default_rng(seed), SHAPES[shape]
    x, y = X, uneven(rng, 12) if shape in ("annulus", "islands") else equispaced(12)
    tx, ty = (np.r_[axis, rng.uniform(-1, 1, 9)] for axis in (x, y))
    values, labels = rng.normal(size=(17, 13)), on(regions, x, y)
    given, swapped = (labels, labels.T) if as_array else (regions, lambda v, u: regions(u, v))
    nearest = np.ix_(abs(tx[:, None] - x).argmin(axis=1), abs(ty[:, None] - y).argmin(axis=1))
    wanted = labels[nearest] if as_array else on(regions, tx, ty)
    for method in "capped", PIECEWISE[seed % len(PIECEWISE)]:
        found = interpolate_grid(x, y, values, given, method=method)(tx, ty)
        assert np.isfinite(found).all()
        assert found[:17, :13] == pytest.approx(values, rel=0, abs=1e-14 * (method == "spline"))
        assert (interpolate_grid(y, x, values.T, swapped, method=method)(ty, tx) == found.T).all()
        changed = np.where(labels == labels[8, 6], 1e9 * values, values)
        others = wanted != labels[8, 6]
        again = interpolate_grid(x, y, changed, given, method=method)(tx, ty)
        assert again[others] == pytest.approx(found[others], abs=1e-12)
    cap = rng.choice([1, 1.5, 3, 10])
    assert interpolate_grid(x, y, values, given, cap=cap).lebesgue(tx, ty).max() <= cap**2 + 1e-12


@pytest.mark.parametrize("method", ["capped", "sgibbs"])
def test_it_is_linear_and_lebesgue_bounds_the_sum_of_its_basis(method):
    x, y, t = equispaced(5), equispaced(4), np.array([-0.9, -0.3, 0.1, 0.55])

    def fit(values):
        return interpolate_grid(
            x, y, values, lambda u, v: v > 0.7 * u + 0.1, method=method, kappa=1
        )

    basis = np.array([fit(unit.reshape(6, 5))(t, t) for unit in np.eye(30)])
    values = np.random.default_rng(1).normal(size=(6, 5))
    assert fit(values)(t, t) == pytest.approx(np.tensordot(values.ravel(), basis, 1), abs=1e-10)
    ratio = fit(values).lebesgue(t, t) / abs(basis).sum(axis=0)
    assert 1 - 1e-12 <= ratio.min() <= ratio.max() < 3


def test_points_come_in_any_order_and_do_not_affect_each_other():
    p = interpolate_grid(X, X, np.random.default_rng(2).normal(size=(17, 17)), SHAPES["annulus"])
    whole, i, j = p(T, T), [20, 3, 20, 9], [28, 0, 11]
    assert p(T[i], T[j]) == pytest.approx(whole[np.ix_(i, j)], abs=1e-9)
    assert p(T[9], T) == pytest.approx(whole[9], abs=1e-9)
    assert isinstance(p(T[9], T[11]), float)
    assert p([], T).shape == (0, 29)


@pytest.mark.parametrize("edge", [0.0, 0.3, 0.25])
@pytest.mark.parametrize("method", ["capped", "adaptive"])
def test_a_point_on_an_edge_has_its_own_label(edge, method):
    x = equispaced(15) if edge == 0 else X
    t = np.array([np.nextafter(edge, -1), edge, np.nextafter(edge, 1)])
    for beyond in np.greater, np.greater_equal:
        f = lambda u, v, beyond=beyond: beyond(u, edge) + 0 * v  # noqa: E731
        p = interpolate_grid(x, x, on(f, x, x), f, method=method)
        assert p(t, T) == pytest.approx(on(f, t, T), abs=1e-12)
        assert p.notes == ()


def test_labels_change_midway_or_at_a_jump():
    x, steps = np.arange(6.0), np.repeat([1.0, 2.0], 18).reshape(6, 6)
    assert interpolate_grid(x, x, steps, steps)([2.5, 2.51], 1).tolist() == [1, 2]
    assert interpolate_grid(x, x, steps, steps, side="right")([2.49, 2.5], 1).tolist() == [1, 2]
    assert interpolate_grid(x, x, steps, steps, ([2.1], []))([2.1, 2.2], 1).tolist() == [1, 2]


@pytest.mark.parametrize("method", ["capped", "classical", "linear", "pchip"])
@pytest.mark.parametrize("form", ["function", "labels", "masked", "masked alone", "masked labels"])
def test_land_stays_nan_and_harms_no_sea(form, method):
    land, plane = on(disc, X, X), on(np.add, X, 2 * X)
    values = np.ma.array(np.where(land, 1e20, plane), mask=land)
    regions = {"function": disc, "masked alone": None, "masked labels": values < 99}.get(form, land)
    p = interpolate_grid(
        X, X, values if "masked" in form else values.filled(np.nan), regions, method=method
    )
    p = pickle.loads(pickle.dumps(p))
    t, near = X[:-1] + 0.03, X[:-1]
    dry = on(disc, t, t) if form == "function" else on(disc, near, near)
    assert p(t, t) == pytest.approx(
        np.where(dry, np.nan, on(np.add, t, 2 * t)), nan_ok=True, abs=1e-7
    )
    assert "NaN or masked" in p.notes[0]
    if method == "capped":
        assert (np.isnan(p.lebesgue(t, t)) == dry).all()


def test_a_block_between_jumps_may_be_missing():
    values = on(lambda x, y: np.where((x > 0.1) & (y > 0.1), np.nan, x * y), X, X)
    found = interpolate_grid(X, X, values, jumps=([0.1], [0.1]))([-0.3, 0.7], [-0.2, 0.2])
    assert found == pytest.approx(np.array([[0.06, -0.06], [-0.14, np.nan]]), nan_ok=True)


def test_thin_regions_give_notes():
    speck = SHAPES["one sample"]
    p = interpolate_grid(X, X, 7.0 * on(speck, X, X), speck)
    assert "only one sample thick at (x, y) = (0.25, -0.5)" in p.notes[0]
    assert p(0.27, -0.48) == 7

    def with_islet(radius):
        return lambda x, y: (x < -0.5) | (np.hypot(x - 0.06, y - 0.01) < radius)

    values = on(lambda x, y: np.where(x < -0.5, 5 + x + y, 0), X, X)
    assert "nearest sample" in interpolate_grid(X, X, values, with_islet(0.03)).notes[0]
    p = interpolate_grid(X, X, values, with_islet(1e-6))
    assert p.notes == ()
    assert p([0.06, 0.061], 0.01).tolist() == [5 - 0.625, 0]
    assert "nearest sample" in p.notes[0]


def test_monotone_keeps_the_sign_at_an_edge_that_it_is_not_told_of():
    values = 1.0 * on(SHAPES["annulus"], X, X)
    capped, limited = (
        interpolate_grid(X, X, values, method=m)(T, T) for m in ("capped", "monotone")
    )
    assert capped.min() < -0.05
    assert limited.min() >= 0


def test_the_papers_method_warns_across_a_curved_edge():
    x = equispaced(32)
    with pytest.warns(StabilityWarning, match="capped"):
        p = interpolate_grid(x, x, on(authors, x, x), disc, method="graspa", kappa=1e15)
    assert not np.isnan(p(T, T)).any()
    assert p.lebesgue(T, T).min() >= 1 - 1e-9
    with pytest.raises(ValueError, match="counts within one"):
        interpolate_grid(x, x, on(authors, x, x), disc, method="graspa", kappa=math.inf)


def test_a_domain_and_a_degree_pass_through():
    centres, ends = np.arange(8) + 0.5, [0, 8]
    plane = on(np.add, centres, centres)
    p = interpolate_grid(centres, centres, plane, domain=(ends, ends))
    assert p(ends, ends) == pytest.approx(np.array([[0, 8], [8, 16]]))
    assert interpolate_grid(centres, centres, plane, degree=0)(1, 2) == pytest.approx(8)


def test_a_node_that_rounding_put_across_a_jump_is_pointed_out():
    x = np.linspace(0, 1, 11)
    with pytest.warns(UserWarning, match="Along y: The node 0.30000000000000004"):
        interpolate_grid(X, x, np.tile(np.arange(11) > 3, (17, 1)), jumps=([], [0.3]))


def test_memory_follows_samples_plus_points_on_a_long_transect():
    x, y, t = equispaced(3), equispaced(999), np.linspace(-1, 1, 10_000)
    p = interpolate_grid(x, y, on(np.add, x, y), method="linear")
    tracemalloc.start()
    found = p(t, 0.5)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == pytest.approx(t + 0.5)
    assert peak < 8 * len(t) * len(y)


def spoiled(value):
    return np.where(on(np.hypot, X, X) == 0, value, 1.0)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"x": X[:5], "values": np.ones((17, 5))}, r"pass values\.T"),
        ({"values": np.ones((17, 17, 3))}, "one quantity at a time"),
        ({"values": spoiled(1j)}, "real and imaginary"),
        ({"x": on(np.add, X, X)}, "not as a meshgrid"),
        ({"y": X[::-1]}, r"y is not in ascending order: 0.875 follows 1; sort"),
        ({"y": np.r_[-1, X[:-1]]}, "y = -1 is repeated"),
        ({"y": np.r_[np.nan, X[1:]]}, r"y\[0\] is nan"),
        ({"values": spoiled(np.inf)}, r"values\[8, 8\] is inf"),
        ({"values": spoiled(np.nan)}, r"values\[8, 8\] is NaN.*regions=np.isnan"),
        ({"values": spoiled(np.nan), "regions": disc}, "other samples of its region"),
        ({"values": np.full((17, 17), np.nan)}, "All values"),
        ({"regions": np.ones((3, 3))}, r"regions has shape \(3, 3\)"),
        ({"regions": lambda x, y: 1 if x > y else 0}, "vectorised"),
        ({"regions": lambda x, y: np.hypot(x - 0.06, y - 0.06) < 0.03}, "holds no sample"),
        ({"jumps": [0]}, "a part for x and one for y"),
        ({"jumps": ([], [0.01, 0.02])}, "Along y: The piece from 0.01 to 0.02 holds no"),
        ({"jumps": ([3], [])}, "Along x: The jump at 3 is not inside"),
        ({"domain": (-1, 1)}, "a part for x and one for y"),
        ({"method": "aaa"}, "give one of"),
        ({"method": np.sin}, "map of your own"),
        ({"method": "linear", "degree": 2}, "has no degree"),
        ({"cap": 0}, "at least 1"),
        ({"log_y": True}, r"np.log\(values\)"),
        ({"repeats": "mean"}, "does not apply"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(ValueError, match=message):
        interpolate_grid(**{"x": X, "y": X, "values": np.ones((17, 17))} | changes)


def test_refusals_of_points():
    p = interpolate_grid(X, X, np.ones((17, 17)), lambda x, y: x == 0.3, method="pchip")
    for call, message in [
        (lambda: p(0, 2), "ty: The point 2 lies outside"),
        (lambda: p(on(np.add, [0], [0]), 0), "not a meshgrid"),
        (lambda: p(0.3, 0), "holds no sample"),
        (lambda: p.lebesgue(0, 0), "nonlinear"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
