"""Batched Λ and errors, against 1500-bit arithmetic, closed forms and dense sampling."""

import math

import numpy as np
import pytest

from graspa.core import nodes
from graspa.core.batch.bases import Bases
from graspa.core.batch.errors import Target, maximum_errors
from graspa.core.batch.layouts import Images, Layouts
from graspa.core.batch.lebesgue import lebesgue_constants
from graspa.core.batch.local import local_constants
from graspa.core.capped import CappedFit
from graspa.core.mesh import cover
from graspa.core.pieces import Partition
from tests.exact import Exact, f1, mp


def laid_out(sets, jumps=(), side="left"):
    return Layouts(sets, np.tile([-1.0, *jumps, 1.0], (len(sets), 1)), side)


def bases(sets, jumps=(), kappa=0.0, alpha=0.0, equalize=False, side="left"):
    kappas = None if kappa is None else np.full(len(sets), float(kappa))
    return Bases(Images(laid_out(sets, jumps, side), alpha, equalize), kappas)


def constants(sets, *arguments):
    return lebesgue_constants(bases(sets, *arguments), np.ones(len(sets), bool))


def errors(sets, f, breaks=(), *arguments):
    built = bases(sets, *arguments)
    target = Target(built.layouts, f, np.array(breaks, float), 480)
    return 10 ** maximum_errors(built, f(built.layouts.x), target, np.ones(len(sets), bool)).log10


@pytest.mark.parametrize(
    ("x", "jumps", "method", "kappa", "alpha", "equalize", "side"),
    [
        (nodes.equispaced(8), [0], "graspa", 0, 1, False, "right"),
        (nodes.equispaced(8), [0], "sgibbs", 1e-9, 0, False, "left"),
        (nodes.equispaced(9), [0.6], "graspa", 1e15, 0.7, False, "left"),
        (nodes.equispaced(9), [-0.5, 0, 0.5], "graspa", math.inf, 1, True, "left"),
        (nodes.chebyshev(6), [-0.5, 0.5], "sgibbs", math.inf, 0, False, "left"),
        (nodes.random_nodes(9, seed=2), [0.1], "graspa", 0.3, 1, True, "left"),
        (nodes.random_nodes(9, seed=3), [-0.2, 0.99], "adaptive", None, 1, True, "right"),
        (nodes.beta_gamma_chebyshev(7, 1.2, 0.1), [-0.5], "classical", 0, 0, False, "left"),
    ],
)
def test_constants_are_exact(x, jumps, method, kappa, alpha, equalize, side):
    # The neighbours have other sizes, so that padding is in play.
    sets = [nodes.equispaced(40), x, nodes.equispaced(3)]
    found = constants(sets, jumps, kappa, alpha, equalize, side)
    exact = Exact(x, jumps, method, kappa or 0, alpha, equalize, (-1, 1), side).lebesgue_constant()
    assert not found.deferred[1]
    assert found.log10[1] == pytest.approx(float(mp.log10(exact)), abs=1e-9)


def test_chebyshev_constants_have_their_closed_form():
    sizes = [1, 2, 7, 8, 100, 999]
    closed = [np.mean(1 / np.tan((np.arange(n + 1) + 0.5) * np.pi / (2 * n + 2))) for n in sizes]
    found = constants([nodes.chebyshev(n) for n in sizes])
    assert 10**found.log10 == pytest.approx(closed, rel=1e-9)


def test_a_constant_beyond_doubles():
    x = nodes.equispaced(59)
    exact = Exact(x, [0.9], kappa=1e15)
    found = constants([x], [0.9], 1e15, 1).log10[0]
    sampled = max(exact.lebesgue(t, 1) for t in np.linspace(0.9, 1, 41))
    assert found > 700
    assert 0 <= found - float(mp.log10(sampled)) + 1e-9 < 1e-2


def test_no_limit_is_a_refusal_and_crowded_nodes_are_deferred():
    sets = [np.array(x) for x in ([-1, -0.6, -0.2, 1], [-1, -0.5, 0.5, 0.5 + 1e-12], [-1.0, 1])]
    found = constants(sets, [0], math.inf)
    assert found.log10 == pytest.approx([math.nan, math.nan, 0], nan_ok=True)
    assert found.deferred.tolist() == [False, True, False]
    assert constants(sets[2:], [0], 1e50).deferred.all()


def test_the_error_of_a_monomial_on_chebyshev_nodes():
    missed, reproduced = errors([nodes.chebyshev(n) for n in (8, 9)], lambda x: x**9)
    assert missed == pytest.approx(2.0**-8, rel=1e-6)
    # A mesh reads f 16 ulps inside the domain, where its slope is 9.
    assert reproduced < 10 * 16 * np.spacing(1.0)


@pytest.mark.parametrize(
    ("f", "breaks", "error"),
    [
        (lambda x: np.abs(x - 0.3), (), 1 - 0.3**2),
        (lambda x: np.sign(x - 0.3), (0.3,), 1.3),
        (lambda x: np.sqrt(np.abs(x - 0.3)), (), 0.35 * 1.3**0.5 + 0.65 * 0.7**0.5),
    ],
)
def test_errors_at_a_kink_a_jump_and_a_cusp(f, breaks, error):
    assert errors([np.array([-1.0, 1])], f, breaks)[0] == pytest.approx(error, rel=1e-6)


def test_the_error_beside_a_jump_is_its_one_sided_limit():
    x = nodes.equispaced(51)
    exact = Exact(x, [0])
    beside = max(abs(exact.value(t, f1(x)) - float(f1(t))) for t in (0, 1e-30))
    assert errors([x], f1, [0], [0], 1e4, 1)[0] == pytest.approx(float(beside), rel=1e-9)


@pytest.mark.parametrize("side", ["left", "right"])
@pytest.mark.parametrize("cap", [3, 100])
def test_pieces_side_by_side_keep_their_own_constants(side, cap):
    def fit(partition):
        return CappedFit(partition, np.zeros((len(partition.x), 1)), cap)

    sets = [
        np.array([-1, -0.25, 0.75]),
        nodes.equispaced(24),
        nodes.chebyshev(17),
        nodes.random_nodes(30),
    ]
    found = local_constants(laid_out(sets, [-0.5, 0.5], side), fit, np.ones(len(sets), bool))
    for x, log10 in zip(sets, found.log10, strict=True):
        partition = Partition(x, [-0.5, 0.5], (-1, 1), side)
        dense = fit(partition).sample(cover(partition, 40_000).at).log_lebesgue.max()
        assert -1e-7 < log10 - dense < 1e-5
