from fractions import Fraction

import numpy as np
import pytest

import graspa


@pytest.mark.parametrize("domain", [(-1, 1), (0.1, 0.7), (1.7e9, 1.7e9 + 0.3), (-1e300, 1e-300)])
def test_equispaced_is_correctly_rounded(domain):
    a, b = map(Fraction, domain)
    for n in (1, 7, 49, 98, 120):
        wanted = [float(a + (b - a) * j / n) for j in range(n + 1)]
        assert graspa.equispaced(n, domain).tolist() == wanted


def test_families_follow_their_cosine_formulas():
    j = np.arange(8)[::-1]
    close = {"atol": 1e-15, "rtol": 0}
    np.testing.assert_allclose(graspa.chebyshev(7), np.cos((2 * j + 1) * np.pi / 16), **close)
    np.testing.assert_allclose(graspa.chebyshev_lobatto(7), np.cos(j * np.pi / 7), **close)
    wanted = np.cos((2 - 0.2 - 0.5) * j * np.pi / 14 + 0.5 * np.pi / 2)
    np.testing.assert_allclose(graspa.beta_gamma_chebyshev(7, 0.2, 0.5), wanted, **close)


def test_chebyshev_nodes_are_exactly_symmetric_with_exact_ends():
    x = graspa.chebyshev(40)
    assert x.tolist() == (-x[::-1]).tolist()
    assert graspa.chebyshev_lobatto(9, (0.1, 0.7))[[0, -1]].tolist() == [0.1, 0.7]


def test_random_nodes_are_fixed_by_the_seed():
    # Links name only the seed, so these must never change.
    wanted = [0, 0.2697867137638703, 0.6369616873214543, 1]
    np.testing.assert_allclose(graspa.random_nodes(3, (0, 1), seed=0), wanted, rtol=1e-15)
    assert graspa.random_nodes(3, seed=1).tolist() != graspa.random_nodes(3, seed=2).tolist()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: graspa.equispaced(0), "n is 0"),
        (lambda: graspa.chebyshev(2.5), "n is 2.5"),
        (lambda: graspa.equispaced(3, (1, 1)), "a < b"),
        (lambda: graspa.beta_gamma_chebyshev(3, 1, 1), "below 2"),
        (lambda: graspa.random_nodes(3, seed=-1), "seed is -1"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises(ValueError, match=message):
        call()
