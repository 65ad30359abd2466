"""The basis at κ = ∞, in the closed form of the paper's Theorems 1 and 2."""

import numpy as np

from graspa.core.arrays import Ints
from graspa.core.scaled import Scaled


def require_bounded(counts: Ints) -> None:
    """Refuse node counts for which ℓ_i grows without bound as κ does.

    The condition is equation (6) of the paper.
    """
    if counts.max() - counts.min() > 1:
        *others, last = counts.tolist()
        raise ValueError(
            f"At κ = ∞ the basis is unbounded: the pieces hold {', '.join(map(str, others))} and "
            f"{last} nodes, and the limit needs counts within one of each other; "
            "use a finite κ, or the method 'capped'."
        )


def coupling(counts: list[int], mu: int, tau: int) -> tuple[float, int]:
    """C_{μ,τ} = Π_{ν≠μ,τ} ((τ − ν)/(μ − ν))^{N_ν}, as mantissa and exponent.

    This is equation (10) of the paper, with the sign that its absolute values drop.
    """
    top = bottom = 1
    for nu, count in enumerate(counts):
        if nu not in (mu, tau):
            top *= (tau - nu) ** count
            bottom *= (mu - nu) ** count
    exponent = top.bit_length() - bottom.bit_length()
    return (top << max(0, -exponent)) / (bottom << max(0, exponent)), exponent


def cross_weights(weights: list[Scaled], tau: int) -> Scaled:
    """The c_i for which, on piece τ, ℓ_i(x) = c_i · Π_{j∈τ}(z − z_j) at the other pieces' nodes.

    `weights` are each piece's own barycentric weights. c_i is (−1)^{N_τ} w_i C_{μ,τ} where the
    piece μ of node i holds one node more than τ, and 0 elsewhere. Theorem 2 writes this
    limit as r_{i,μ,τ} · C_{μ,τ}.
    """
    counts = [len(w.mantissa) for w in weights]
    mantissas, exponents = [], []
    for mu, w in enumerate(weights):
        factor, power = coupling(counts, mu, tau) if counts[mu] > counts[tau] else (0.0, 0)
        mantissas.append((-1) ** counts[tau] * factor * w.mantissa)
        exponents.append(w.exponent + power)
    return Scaled(np.concatenate(mantissas), np.concatenate(exponents))
