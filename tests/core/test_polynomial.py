"""The mapped polynomial's mantissas and exponents, against exact arithmetic."""

import math

import numpy as np
import pytest

import graspa
from graspa.core.pieces import Partition
from graspa.core.polynomial import PolynomialFit
from graspa.methods.mapped import Recipe
from tests.core.test_accuracy import random_setting
from tests.exact import Exact, mp


def mapped(partition, y, kappa, alpha):
    return PolynomialFit(Recipe(kappa, alpha).map(partition), y, kappa)


def exactly(scaled):
    mantissas, exponents = np.broadcast_arrays(*scaled)
    return [
        [mp.ldexp(float(m), int(e)) for m, e in zip(*row, strict=True)]
        for row in zip(mantissas, exponents, strict=True)
    ]


def check(x, points, jumps, kappa, alpha, domain=None, side="left"):
    y = np.array([np.cos(np.arange(len(x))), np.arange(len(x)) / len(x)]).T
    partition = Partition(x, jumps, domain, side)
    fit = mapped(partition, y, kappa, alpha)
    method = "graspa" if alpha else "sgibbs"
    exact = Exact(x, jumps, method, kappa, alpha, domain=domain, side=side)
    at = partition.locate(np.array(points, float))
    sample, bases = fit.sample(at), exactly(fit.basis(at))
    for t, basis, values, log in zip(
        points, bases, exactly(sample.values), sample.log_lebesgue, strict=True
    ):
        wanted = exact.basis(t)
        size = mp.fsum(wanted, absolute=True)
        assert log == pytest.approx(float(mp.log10(size)), abs=1e-8)
        assert max(abs(a - b) for a, b in zip(wanted, basis, strict=True)) < 1e-8 * size
        for value, series in zip(values, y.T, strict=True):
            assert abs(value - mp.fdot(wanted, series.tolist())) < 1e-8 * size
    np.testing.assert_array_equal(fit.values(partition.node_points()), y)
    np.testing.assert_array_equal(fit.basis(partition.node_points()).value(), np.eye(len(x)))


@pytest.mark.parametrize("kappa", [0, 1e-6, 1e4, 1e15, 1e100])
@pytest.mark.parametrize("alpha", [0, 1])
@pytest.mark.parametrize(("n", "jumps"), [(50, [0]), (61, [0.8]), (30, [-0.5, 0, 0.5])])
def test_every_kappa_also_beyond_doubles(n, jumps, alpha, kappa):
    check(graspa.equispaced(n), [-1, -0.9993, -0.31, 0, 0.013, 0.8, 0.999], jumps, kappa, alpha)


def test_the_largest_n_of_the_page():
    check(graspa.equispaced(200), [-0.9997, 0.0003, 0.4321], [0], 1e4, 1)


@pytest.mark.parametrize("seed", range(25))
def test_random_settings(seed):
    rng = np.random.default_rng(seed)
    x, setting = random_setting(rng, 30)
    jumps, domain = setting["jumps"], setting["domain"]
    points, alpha = [*rng.uniform(*domain, 4), *jumps], setting["alpha"] * (seed % 2)
    check(x, points, jumps, setting["kappa"], alpha, domain, setting["side"])


def test_a_point_within_rounding_of_a_node_has_its_sample():
    x = graspa.equispaced(4)
    partition = Partition(x)
    fit = mapped(partition, x[:, None] + 2, 0, 0)
    assert fit.values(partition.locate(np.array([-1e-310, 1e-300]))).tolist() == [[2], [2]]


def test_slopes_of_a_parabola():
    x = graspa.equispaced(4)
    partition = Partition(x)
    slopes = mapped(partition, x[:, None] ** 2, 0, 0).slopes(partition.locate(x))
    np.testing.assert_allclose(slopes[:, 0], 2 * x, atol=1e-13)


@pytest.mark.parametrize(
    ("x", "size", "kappa"),
    [
        ([-1, -1 + 1e-5, 0.5, 1], 1, 1e4),
        ([-1, 0, 0, 1], 1, 1e4),
        ([-1, -0.5, 0.5, 1], 1e305, 1e4),
        ([-1, -0.5, 0.5, 1], 1, math.inf),
        ([-1, 0, 0.5, 1], 1, 1e-20),
    ],
)
def test_constants_survive_crowded_nodes_and_extreme_sizes(x, size, kappa):
    partition = Partition(x, [0])
    fit = mapped(partition, np.full((4, 1), float(size)), kappa, 1)
    values, log_lebesgue = fit.sample(partition.locate(np.linspace(-1, 1, 12)))
    assert (np.abs(values.value()[:, 0] / size - 1) < 1e-14 * 10**log_lebesgue).all()
