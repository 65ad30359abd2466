"""Node families. Each gives n + 1 ascending nodes."""

import numpy as np

from graspa.core.arrays import Domain, Floats, interval, real_number, whole_number


def equispaced(n: int, domain: Domain = (-1, 1)) -> Floats:
    """The n + 1 points a + (b − a)j/n, each correctly rounded: the paper's equation (12).

    `np.linspace` can land an ulp off a jump, which moves a node to the wrong piece.

    >>> equispaced(4).tolist()
    [-1.0, -0.5, 0.0, 0.5, 1.0]
    """
    n = whole_number(n, "n", 1)
    (a, a_unit), (b, b_unit) = (end.as_integer_ratio() for end in interval(domain))
    unit = max(a_unit, b_unit)
    left, right = a * (unit // a_unit), b * (unit // b_unit)
    if max(abs(left), abs(right), unit) * n < 2**53:
        j: Floats = np.arange(n + 1.0)
        return (left * (n - j) + right * j) / (unit * n)
    return np.array([(left * (n - j) + right * j) / (unit * n) for j in range(n + 1)])


def beta_gamma_chebyshev(n: int, beta: float, gamma: float, domain: Domain = (-1, 1)) -> Floats:
    """The (β, γ)-Chebyshev points: sin(πu/2) at n + 1 equispaced u in [−1 + β, 1 − γ].

    They are equation (3) of the paper, in ascending order.

    >>> beta_gamma_chebyshev(1, 1, 0).tolist()
    [0.0, 1.0]
    """
    beta, gamma = real_number(beta, "beta"), real_number(gamma, "gamma")
    if not (beta >= 0 and gamma >= 0 and beta + gamma < 2):
        raise ValueError(
            f"beta is {beta} and gamma is {gamma}; give two numbers of at least 0 "
            "whose sum is below 2."
        )
    return _onto(np.sin(np.pi / 2 * equispaced(n, (beta - 1, 1 - gamma))), domain)


def chebyshev(n: int, domain: Domain = (-1, 1)) -> Floats:
    """The n + 1 zeros of the Chebyshev polynomial T_{n+1}. They leave out the domain's ends.

    >>> chebyshev(2).round(3).tolist()
    [-0.866, 0.0, 0.866]
    """
    gap = 1 / (whole_number(n, "n", 1) + 1)
    return beta_gamma_chebyshev(n, gap, gap, domain)


def chebyshev_lobatto(n: int, domain: Domain = (-1, 1)) -> Floats:
    """The n + 1 extrema of the Chebyshev polynomial T_n, the domain's ends among them.

    >>> chebyshev_lobatto(2, domain=(0, 10)).tolist()
    [0.0, 5.0, 10.0]
    """
    return beta_gamma_chebyshev(n, 0, 0, domain)


def random_nodes(n: int, domain: Domain = (-1, 1), seed: int = 0) -> Floats:
    """The domain's ends and n − 1 uniformly random points. With one seed, raising n adds nodes.

    >>> set(random_nodes(4, seed=7)) < set(random_nodes(5, seed=7))
    True
    """
    inner = uniform(whole_number(seed, "seed", 0), whole_number(n, "n", 1) - 1)
    return _onto(np.r_[-1, np.sort(inner), 1], domain)


def uniform(seed: int | list[int], count: int) -> Floats:
    """Random numbers in [−1, 1) that are the same in every version of NumPy.

    NumPy keeps a bit generator's raw stream fixed across versions, but not its distributions.
    """
    bits = np.random.PCG64(seed).random_raw(count)
    return np.asarray((bits >> 11) * 2.0**-52 - 1)


def _onto(u: Floats, domain: Domain) -> Floats:
    """From [−1, 1] to the domain, with exact ends."""
    a, b = interval(domain)
    x = np.clip((a / 2 + b / 2) + (b - a) / 2 * u, a, b)
    x[u == -1], x[u == 1] = a, b
    return x
