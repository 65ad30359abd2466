"""The paper's results, and our observed bound for `adaptive`."""

import math

import numpy as np
import pytest

import graspa

pytestmark = pytest.mark.filterwarnings("ignore::graspa.StabilityWarning")


def build(n, jumps, method="sgibbs", **options):
    x = graspa.equispaced(n)
    return x, graspa.interpolate(x, x, jumps, method, **options)


def lagrange(nodes, i, t):
    others = np.delete(nodes, i)
    return np.prod((t - others) / (nodes[i] - others))


def r(x, i, mu, tau, t):
    """The paper's r_{i,μ,τ}; `mu` and `tau` index the nodes of two pieces."""
    return np.prod(t - x[tau]) / np.prod([x[i] - x[j] for j in mu if j != i])


def test_theorem_1_odd_case():
    x, p = build(9, [0], kappa=math.inf)
    np.testing.assert_allclose(
        p.basis([-0.3])[:, 0], [lagrange(x[:5], i, -0.3) for i in range(5)] + [0] * 5, atol=1e-14
    )


def test_theorem_1_even_case():
    x, p = build(10, [0], kappa=math.inf)
    left, right = list(range(6)), list(range(6, 11))
    wanted = [(-1) ** 5 * r(x, i, left, right, 0.33) for i in left]
    wanted += [lagrange(x[6:], i, 0.33) for i in range(5)]
    np.testing.assert_allclose(p.basis([0.33])[:, 0], wanted, rtol=1e-13)
    assert not p.basis([-0.33])[6:].any()


def test_theorem_2_coupling_of_three_pieces():
    # The pieces hold 4, 5 and 4 nodes, so C_{2,1} = C_{2,3} = 2^4.
    x, p = build(12, [-0.4, 0.4], kappa=math.inf)
    first, middle, last = list(range(4)), list(range(4, 9)), list(range(9, 13))
    for t, own in ((-0.9, first), (0.55, last)):
        wanted = [16 * abs(r(x, i, middle, own, t)) for i in middle]
        np.testing.assert_allclose(abs(p.basis([t])[middle, 0]), wanted, rtol=1e-13)


@pytest.mark.parametrize(
    ("n", "jumps", "node", "t", "order"),
    [
        (9, [0], 2, 0.4, 1),
        (10, [0], 8, -0.5, 2),
        (12, [-0.4, 0.4], 1, 0.9, 1),
        (12, [-0.4, 0.4], 1, 0.1, 2),
    ],
)
@pytest.mark.parametrize("method", ["sgibbs", "graspa"])
def test_rates(method, n, jumps, node, t, order):
    near, far = (build(n, jumps, method, kappa=k)[1].basis([t])[node, 0] for k in (1e7, 1e10))
    assert math.log10(near / far) == pytest.approx(3 * order, abs=1e-4)


@pytest.mark.parametrize(("n", "jumps"), [(15, [0]), (23, [-0.5, 0, 0.5])])
def test_corollary(n, jumps):
    x, p = build(n, jumps, kappa=math.inf)
    alone = [
        graspa.interpolate(own, own, method="classical", domain=(piece.lo, piece.hi))
        for own, piece in zip(np.split(x, len(jumps) + 1), p.pieces, strict=True)
    ]
    wanted = max(q.lebesgue_constant() for q in alone)
    assert p.lebesgue_constant() == pytest.approx(wanted, rel=1e-7)
    assert build(n, jumps, kappa=1e12)[1].lebesgue_constant() == pytest.approx(wanted, rel=1e-7)


def test_an_unbounded_limit_is_refused_with_the_counts():
    with pytest.raises(ValueError, match="13 and 11 nodes"):
        build(23, [0.05], "graspa", kappa=math.inf)


def constants(sizes, **options):
    return np.array([build(n, [0], "graspa", **options)[1].lebesgue_constant() for n in sizes])


def test_growth_is_logarithmic_for_odd_n_and_with_v():
    per_doubling = 2 / math.pi * math.log(2)
    np.testing.assert_allclose(np.diff(constants([51, 101, 201, 401])), per_doubling, rtol=0.05)
    with_v = constants([50, 100, 200, 400], equalize=True)
    np.testing.assert_allclose(np.diff(with_v), per_doubling, rtol=0.1)


def test_growth_is_linear_for_even_n_without_v():
    sizes = [50, 100, 200, 400]
    np.testing.assert_allclose(constants(sizes, kappa=math.inf) / sizes, 2, rtol=0.02)


def test_equalize_is_the_papers_v_n():
    n = 12

    def paper(x):
        v = np.where(x <= 0, x, np.where(x <= 2 / n, n * x / (2 * n - 2), (n * x - 1) / (n - 1)))
        return np.sin(np.pi * (v + np.where(x <= 0, 0.5, -0.5))) / 2 + np.where(x <= 0, -0.5, 5.5)

    t = np.linspace(-1, 1, 77)
    ours = build(n, [0], "graspa", kappa=5, equalize=True)[1]
    np.testing.assert_allclose(ours.basis(t), build(n, [0], paper)[1].basis(t), atol=1e-12)


@pytest.mark.parametrize(
    ("n", "equalize", "gamma", "beta"),
    [(23, False, 2 / 23, 2 / 23), (50, False, 0, 4 / 50), (50, True, 0, 2 / 49)],
)
def test_beta_and_gamma(n, equalize, gamma, beta):
    left, right = build(n, [0], "graspa", equalize=equalize)[1].pieces
    assert (left.beta, left.gamma, right.beta, right.gamma) == pytest.approx((0, gamma, beta, 0))
    assert (left.count, right.count) == (n // 2 + 1, (n + 1) // 2)


@pytest.mark.parametrize("seed", range(60))
def test_adaptive_bound(seed):
    rng = np.random.default_rng(seed)
    x = np.sort(rng.uniform(0, 1, rng.integers(2, 300)) ** rng.choice([1, 4]))
    cells = rng.choice(len(x) - 1, min(rng.integers(0, 17), len(x) - 1), replace=False)
    jumps = x[cells] + rng.uniform(size=len(cells)) * np.diff(x)[cells]
    p = graspa.interpolate(x, x, jumps, "adaptive", domain=(0, 1))
    most = max(piece.count for piece in p.pieces)
    assert 1 - 1e-12 <= p.lebesgue_constant() < 2 / math.pi * math.log(most) + 1.5
