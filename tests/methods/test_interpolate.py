"""The contract of `interpolate`, for every method."""

import math
import pickle
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import graspa
from graspa.methods import METHODS
from tests.exact import Exact, f1

# On six nodes a piece AAA has poles, which `test_peers` covers.
pytestmark = pytest.mark.filterwarnings("ignore:The interpolant has .* pole")
every_method = pytest.mark.parametrize("method", METHODS)
X = graspa.equispaced(11)
T = np.linspace(-1, 1, 41)


def smooth(x):
    return np.exp(x) + (x > 0)


def build(method, x=X, y=None, jumps=(0,), **options):
    return graspa.interpolate(x, smooth(X) if y is None else y, jumps, method, **options)


@every_method
def test_passes_through_the_samples(method):
    np.testing.assert_allclose(build(method)(X), smooth(X), rtol=1e-11)


@every_method
def test_shapes_follow_numpy(method):
    unit = 1 if method == "monotone" else 1j
    y = np.stack([smooth(X) + unit * X, 2 * unit * smooth(X)], axis=1)[:, :, None]
    p, real = build(method, y=y), build(method)
    assert p(np.zeros((3, 4))).shape == (3, 4, 2, 1)
    assert p([]).shape == p.derivative([]).shape == (0, 2, 1)
    assert p.integrate(-0.001, 0.001).shape == (2, 1)
    assert isinstance(real(0.3), float)
    np.testing.assert_allclose(p(T)[:, 1, 0], 2 * unit * real(T), rtol=1e-12)


@every_method
def test_order_and_units_of_x_do_not_matter(method):
    wanted = build(method)(T)
    order = np.random.default_rng(1).permutation(12)
    np.testing.assert_array_equal(build(method, X[order], smooth(X)[order])(T), wanted)
    whole = np.arange(11, -1, -1) * 400 + 1_700_000_000
    p = build(method, whole, smooth(X)[::-1], [1_700_002_200])
    np.testing.assert_allclose(p(1_700_000_000 + np.arange(41) * 110), wanted, rtol=1e-9)
    np.testing.assert_allclose(build(method, X * 5e-10)(T * 5e-10), wanted, rtol=1e-9)


@every_method
@pytest.mark.parametrize("size", [1e-300, 1e300])
def test_size_of_y_does_not_matter(method, size):
    np.testing.assert_allclose(build(method, y=smooth(X) * size)(T) / size, build(method)(T), 1e-9)


@pytest.mark.parametrize("method", [name for name in METHODS if METHODS[name].linear])
def test_basis_rows_follow_x_as_given(method):
    p = build(method, X[::-1], smooth(X)[::-1])
    np.testing.assert_allclose(p.basis(X[::-1]), np.eye(12), atol=1e-13)
    np.testing.assert_allclose(smooth(X)[::-1] @ p.basis(T), p(T), rtol=1e-12)
    np.testing.assert_allclose(abs(p.basis(T)).sum(axis=0), p.lebesgue(T), rtol=1e-12)


@pytest.mark.parametrize(("side", "value"), [("left", 1), ("right", 5)])
@pytest.mark.parametrize("method", list(METHODS)[1:])
def test_a_repeated_x_is_a_jump(method, side, value):
    x, y = [2, 1, 0, 1], [5, 1, 1, 5]
    for jumps in ([], [1]):
        p = graspa.interpolate(x, y, jumps, method, math.inf, side=side)
        assert p([0.5, 1, 1.5]) == pytest.approx([1, value, 5])
        assert p.jumps.tolist() == [1]


@pytest.mark.parametrize("method", list(METHODS)[3:])
def test_pieces_of_one_two_and_three_nodes(method):
    p = graspa.interpolate([0, 1, 2, 3, 4, 5], [7, 1, 2, 4, 4, 4], [0.5, 2.5], method)
    assert p([0.3, 1.5, 3.5]) == pytest.approx([7, 1.5, 4])
    assert p.derivative([0.3, 3.5]) == pytest.approx([0, 0], abs=1e-12)


def test_a_node_on_a_jump_goes_to_the_owning_side():
    x = graspa.equispaced(10)
    for side, counts in (("left", [6, 5]), ("right", [5, 6])):
        assert [piece.count for piece in graspa.interpolate(x, x, 0, side=side).pieces] == counts


def test_classical_ignores_jumps_and_empty_pieces():
    np.testing.assert_allclose(
        build("classical", jumps=[0.01, 0.02])(T), build("classical", jumps=[])(T), rtol=1e-12
    )


def test_inputs_are_neither_changed_nor_aliased():
    x, y, jumps, t = X.copy(), smooth(X), np.array([0.0]), T.copy()
    p = graspa.interpolate(x, y, jumps)
    before = p(t)
    assert (x == X).all() and (y == smooth(X)).all() and (t == T).all()
    x[:], y[:], jumps[:], p.jumps[:] = 9, 9, 9, 9
    np.testing.assert_array_equal(p(T), before)


@every_method
def test_survives_pickling(method):
    p = build(method, jumps=[-0.9, 0], kappa=1)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(p))(T), p(T))


def test_own_map():
    p = build(lambda x: x + 7 * (x > 0))
    exact = Exact(X, [0], "sgibbs", 7)
    np.testing.assert_allclose(p(T), [float(exact.value(t, smooth(X))) for t in T], rtol=1e-12)
    assert p.lebesgue_constant() == pytest.approx(float(exact.lebesgue_constant()), rel=1e-7)


def test_own_map_need_not_be_monotone():
    def swap(x):
        return np.where(x > 0, x - 3, -x)

    p = build(swap, y=swap(X) ** 5)
    np.testing.assert_allclose(p(T), swap(T) ** 5, atol=1e-10)


def test_log_axes_reproduce_a_power_law():
    x = np.geomspace(1e-3, 20, 9)
    p = graspa.interpolate(x, 3 * x**-2, method="spline", log_x=True, log_y=True)
    assert p([1e-3, 0.5, 20]) == pytest.approx([3e6, 12, 3 / 400], rel=1e-12)
    assert p.derivative(0.5) == pytest.approx(-48, rel=1e-11)
    assert p.integrate(0.01, 10) == pytest.approx(300 - 0.3, rel=1e-11)
    assert (p.pieces[0].lo, p.pieces[0].hi) == (1e-3, 20)


def test_a_meaningless_result_warns():
    x = graspa.equispaced(35)  # Λ = 1.7e8; at n = 34 it is 9.0e7.
    with pytest.warns(graspa.StabilityWarning, match="capped"):
        graspa.interpolate(x, f1(x), method="classical")
    x = graspa.equispaced(34)
    assert 8e7 < graspa.interpolate(x, f1(x), method="classical").lebesgue_constant() < 1e8


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x": [0, 1, np.nan]}, r"x\[2\] is nan"),
        ({"x": ["a", "b", "c"]}, "x must be an array of numbers"),
        ({"x": [0, 1j, 2]}, "x is complex"),
        ({"x": [], "y": []}, "at least one node"),
        ({"x": [1, 1, 1], "domain": (0, 2)}, "x = 1 is given more than twice"),
        ({"x": [0, 0, 1]}, "end of the domain.*repeats='mean'"),
        ({"x": [0, 1, 1], "domain": (0, 2), "method": "classical"}, "x = 1 is given twice"),
        ({"x": [0, 1, 1], "domain": (0, 2), "method": "graspa", "kappa": 0}, "κ above 0"),
        ({"y": [1, np.inf, 3]}, "y is inf at x = 1"),
        ({"y": [1, None, 3]}, "y is nan at x = 1"),
        ({"y": np.ma.array([1, 2, 3], mask=[0, 1, 0])}, "masked"),
        ({"y": [1, 2]}, r"3 nodes but y has shape \(2,\)"),
        ({"jumps": [0.2, 0.4]}, "from 0.2 to 0.4 holds no node"),
        ({"jumps": [0.5, 0.5]}, "0.5 is listed twice"),
        ({"jumps": [2]}, "jump at 2 is not inside"),
        ({"domain": (0.5, 3)}, "node 0 lies outside"),
        ({"x": [0, 1e-320, 1], "method": "spline"}, "too close"),
        ({"x": [0, 1e-320, 1], "method": "graspa"}, "too close"),
        ({"x": [0, 1e-320, 1], "method": "graspa", "degree": 2}, "too close"),
        ({"method": "cubic"}, "'cubic'; give one of classical"),
        ({"method": lambda x: (x - 1) ** 2}, "both x = 0 and x = 2"),
        ({"method": lambda x: x[:1]}, "vectorised"),
        ({"method": math.sin}, "vectorised"),
        ({"method": lambda x: np.where(x == 1, np.inf, x)}, "not finite at x = 1"),
        ({"x": 17 * 10**17 + np.array([0, 1000, 1100])}, r"subtract x\[0\]"),
        ({"x": np.arange(3).astype("datetime64[s]")}, "timedelta64"),
        ({"kappa": -1}, "kappa is -1"),
        ({"kappa": math.nan}, "kappa is nan"),
        ({"alpha": 0}, "alpha is 0"),
        ({"side": "up"}, "side is 'up'"),
        ({"degree": 3, "method": "graspa"}, "at most 2"),
        ({"degree": 1, "method": "spline"}, "has no degree"),
        ({"log_x": True}, "x reaches 0"),
        ({"y": [1, -2, 3], "log_y": True}, "y is -2.0 at x = 1"),
    ],
)
def test_bad_input_names_the_cause(change, message):
    with pytest.raises(ValueError, match=message):
        graspa.interpolate(**{"x": [0, 1, 2], "y": [1, 2, 3]} | change)


def test_a_point_outside_the_domain_is_refused():
    p = build("graspa")
    for call in (p, p.basis, p.lebesgue, p.derivative, lambda t: p.integrate(0, t)):
        with pytest.raises(ValueError, match=r"1\.5 lies outside the domain \[-1, 1\]"):
            call(1.5)


def test_memory_does_not_grow_as_nodes_times_points():
    x, t = graspa.equispaced(301), np.linspace(-1, 1, 50_000)
    tracemalloc.start()
    p = graspa.interpolate(x, f1(x), [0], "graspa")
    p(t), p.lebesgue(t)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * len(x) * len(t) / 20


def test_import_loads_neither_dash_nor_scipy():
    code = "import sys, graspa; print({'dash', 'scipy', 'flask', 'openpyxl'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
