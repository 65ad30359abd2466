"""What `find_jumps` finds, what it leaves alone, and what it refuses."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from graspa.data.detect import find_jumps

X = np.linspace(-1, 1, 160)
CELLS = [30, 71, 120]


def signal(x=X, cells=CELLS, noise=0.005, seed=0):
    y = np.random.default_rng(seed).normal(np.sin(4 * x) / 2, noise)
    for cell, height in zip(cells, [0.3, -0.1, 0.15], strict=False):
        y[cell + 1 :] += height
    return y


def middles(x, cells):
    cells = np.asarray(cells, dtype=int)
    return x[cells] / 2 + x[cells + 1] / 2


@pytest.mark.parametrize("n", [52, 75, 200])
def test_the_papers_functions(n):
    x = np.linspace(-1, 1, n)
    wave = np.sin(2 * x) * np.cos(3 * x) + 0.5
    f1 = np.where(x <= 0, 1 / (25 * (2 * x + 1) ** 2 + 1) - 0.5, wave)
    f2 = np.select(
        [x <= -0.5, (x > 0) & (x <= 0.5)],
        [1 / (25 * (4 * x + 3) ** 2 + 1) - 0.5, abs(4 * x - 1)],
        wave,
    )
    for y, jumps in [(f1, [0]), (f2, [-0.5, 0, 0.5])]:
        assert_array_equal(find_jumps(x, y), middles(x, np.searchsorted(x, jumps, "right") - 1))


@pytest.mark.parametrize(
    "x",
    [
        X + np.random.default_rng(1).uniform(-0.005, 0.005, 160),
        -np.cos(np.linspace(0, np.pi, 160)),
        np.sort(np.random.default_rng(2).uniform(-1, 1, 160)),
        np.geomspace(0.02, 2, 160),
    ],
    ids=["jittered", "Chebyshev", "random", "graded"],
)
def test_uneven_nodes(x):
    assert_array_equal(find_jumps(x, signal(x)), middles(x, CELLS))


@pytest.mark.parametrize("cells", [[1, 157], [50, 52], [50, 53, 56]])
def test_jumps_near_an_end_or_each_other(cells):
    assert_array_equal(find_jumps(X, signal(cells=cells, noise=0.002)), middles(X, cells))


def test_order_does_not_matter_and_inputs_are_kept():
    for order in (np.arange(160)[::-1], np.random.default_rng(0).permutation(160)):
        x, y = X[order], signal()[order]
        x.flags.writeable = y.flags.writeable = False
        assert_array_equal(find_jumps(x, y), middles(X, CELLS))


@pytest.mark.parametrize(
    "x",
    [
        np.arange(160),
        1.7e9 + np.arange(160) / 100,
        1e-300 * X,
        1.7e308 * X,
        np.arange(160, dtype="u1"),
    ],
)
def test_scale_and_offset_of_x(x):
    assert_array_equal(find_jumps(x, signal()), middles(x, CELLS))


@pytest.mark.parametrize(("scale", "offset"), [(1e-300, 0), (-1e308, 0), (1, 1e12), (1e-9, 273.15)])
def test_scale_and_offset_of_y(scale, offset):
    assert_array_equal(find_jumps(X, scale * signal() + offset), middles(X, CELLS))


CONTINUOUS = {
    "zero": lambda x: 0 * x,
    "constant to rounding": lambda x: np.sin(x) ** 2 + np.cos(x) ** 2,
    "line": lambda x: 3 * x + 1,
    "quintic": lambda x: x**5 - x**2,
    "tanh(20x)": lambda x: np.tanh(20 * x),
    "tanh(50x)": lambda x: np.tanh(50 * x),
    "Runge": lambda x: 1 / (1 + 25 * x**2),
    "narrow Gaussian": lambda x: np.exp(-500 * x**2),
    "exp": lambda x: np.exp(15 * x),
    "square root": lambda x: np.sqrt(x + 1),
    "chirp": lambda x: np.sin(20 * x**2),
    "kink": lambda x: abs(x - 0.303),
    "hinge": lambda x: np.maximum(x, 0),
}


@pytest.mark.parametrize("name", CONTINUOUS)
def test_continuous_functions_have_no_jumps(name):
    for n, noise in [(80, 0), (101, 0), (90, 0.005)]:
        x = np.linspace(-1, 1, n)
        y = CONTINUOUS[name](x)
        found = find_jumps(x, np.random.default_rng(n).normal(y, noise * np.ptp(y)))
        assert (found.tolist(), found.dtype) == ([], np.float64)


@pytest.mark.parametrize("seed", [27, 38, 39])
def test_the_wiggles_on_the_flank_of_a_peak_are_no_jumps(seed):
    x = np.arange(60)
    y = np.exp(-(((x - 30) / 9) ** 2))
    assert find_jumps(x, y * np.random.default_rng(seed).normal(1, 0.003 * y)).size == 0


@pytest.mark.parametrize(("n", "decimals"), [(30, 2), (50, 3), (101, 2), (300, 4)])
def test_a_rounded_slope_has_no_jumps(n, decimals):
    x = np.linspace(-1, 1, n)
    for y in (x, 2.54 * x + 3, x + 0.01 * x**2, abs(x - 0.1)):
        assert find_jumps(x, y.round(decimals)).size == 0
    y = (x + 10 * 10.0**-decimals * (x > x[20])).round(decimals)
    assert_array_equal(find_jumps(x, y), middles(x, [20]))


def test_a_step_of_one_unit_on_a_gentle_slope_is_a_jump():
    x = np.arange(24)
    assert find_jumps(x, x + (x > 11)).tolist() == [11.5]


def test_a_tall_step_among_few_samples():
    assert find_jumps(range(16, 26), [100] * 7 + [0] * 3).tolist() == [22.5]
    i = np.arange(41)
    for noise in (0, 0.05):
        y = np.random.default_rng(0).normal(np.sin(i / 10) + 2 * (i > 17), noise)
        assert find_jumps(i / 40, y).tolist() == [0.4375]


def test_exact_data_shows_small_jumps_and_staircases():
    assert_array_equal(find_jumps(X, np.sin(3 * X) + 1e-3 * (X > 0)), middles(X, [79]))
    assert find_jumps(range(40), np.arange(40) // 8).tolist() == [7.5, 15.5, 23.5, 31.5]
    assert_array_equal(find_jumps(X, X > 0), middles(X, [79]))


@pytest.mark.parametrize("noise", [0, 0.005])
def test_a_sample_partway_up_is_one_jump(noise):
    x = np.arange(-50, 51) / 50
    assert find_jumps(x, np.random.default_rng(0).normal(np.sign(x) + x**2, noise)).tolist() == [0]


@pytest.mark.parametrize("sample", [0, 1, 50, 158, 159])
@pytest.mark.parametrize("noise", [0, 0.005])
def test_a_lone_outlier_is_no_jump(sample, noise):
    y = signal(noise=noise)
    y[sample] += 2
    assert_array_equal(find_jumps(X, y), middles(X, CELLS))


@pytest.mark.parametrize(
    "store",
    [
        lambda y: np.round(y, 2),
        lambda y: np.round(255 * y / 30).astype(np.uint8),
        lambda y: [float(f"{value:.3g}") for value in y],
        lambda y: (y + 1e4).astype(np.float32),
    ],
    ids=["decimals", "bytes", "significant digits", "float32"],
)
def test_rounding_makes_no_jumps(store):
    x = np.linspace(-1, 1, 300)
    y = np.exp(3 * x)
    assert find_jumps(x, store(y)).size == 0
    assert_array_equal(find_jumps(x, store(y + 2 * (x > 0))), middles(x, [149]))


def test_noise_alone_makes_no_jumps():
    rng = np.random.default_rng(0)
    assert find_jumps(X, rng.normal(size=160)).size == 0
    assert find_jumps(X, np.exp(4 * X) * rng.normal(1, 0.005, 160)).size == 0


def test_a_repeated_x_is_a_jump_only_if_its_values_differ():
    x, y = [0, 1, 2, 2, 3, 4, 4, 5], [0, 1, 2, 2, 1, 0, 1e-9, 1]
    assert find_jumps(x, y).tolist() == find_jumps(x[::-1], y[::-1]).tolist() == [4]
    y = signal()
    y = np.concatenate([y[:101], y[100:] + 1])
    found = find_jumps(np.insert(X, 100, X[100]), y)
    assert_array_equal(found, np.sort([*middles(X, CELLS), X[100]]))


@pytest.mark.parametrize(
    ("y", "expected"),
    [
        ([], []),
        ([1], []),
        ([0, 9], []),
        ([0, 0, 9], []),
        ([1, 4, 9, 16, 25], []),
        ([0, 0, 1, 0, 0], []),
        ([0, 0, 1, 1], [1.5]),
        ([0, 1, 2, 13, 14, 15], [2.5]),
    ],
)
def test_very_few_samples(y, expected):
    assert find_jumps(range(len(y)), y).tolist() == expected


def test_a_hundred_thousand_samples():
    x, cells = np.linspace(-1, 1, 100_000), [10, 50_000, 77_777]
    assert_allclose(find_jumps(x, signal(x, cells)), middles(x, cells), rtol=0, atol=1e-15)


@pytest.mark.parametrize(
    ("x", "y", "words"),
    [
        ([0, 1, 2], [0, 1], "x has 3 values and y has 2"),
        ([0, 1, 2], [0, np.nan, 1], "y[1] is nan: drop"),
        ([0, 1, np.inf], [0, 1, 1], "x[2] is inf"),
        ([0, 1], [[0, 1], [2, 3]], "y has shape (2, 2)"),
        (3, 4, "x has shape ()"),
        ([0, 1], [0, 1j], "real and imaginary"),
        (["a", "b"], [0, 1], "convert it to real numbers"),
        ([0, 1], [[0], [1, 2]], "y is not a list of numbers"),
        ([0, 1], np.ma.array([0, 1], mask=[0, 1]), "y has masked values"),
        (np.array([0, 1], "datetime64[D]"), [0, 1], "give seconds"),
        ([2**60, 2**60 + 1], [0, 1], "subtract the first x"),
        ([0, 1, 1, 1], [0, 1, 2, 3], "x = 1 is listed with more values"),
    ],
)
def test_bad_input_names_the_value_and_the_cure(x, y, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        find_jumps(x, y)
