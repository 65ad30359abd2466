"""A least-squares fit by a mapped polynomial of lower degree.

The basis is the Lagrange basis at discrete Leja points among the nodes. Choosing those amounts to
Gaussian elimination with row pivoting, so the basis stays small at the other nodes, and the design
matrix is well conditioned at every κ. Monomials and three-term recurrences would need x + τκ,
which loses log10 κ digits.
This fit is ours, and not in the paper.
"""

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.fit import LinearFit
from graspa.core.lagrange import shifted_differences
from graspa.core.maps import Map
from graspa.core.pieces import Points, coincident
from graspa.core.polynomial import PolynomialFit
from graspa.core.scaled import Scaled


def leja(mapping: Map, nodes: slice, span: slice, count: int, kappa: float) -> Ints:
    """`count` of the nodes, each as far as can be from those before it by product of distances."""
    knots = mapping.partition.node_knot[nodes]
    score = np.zeros(len(knots))
    chosen = np.zeros(min(count, len(knots)), np.intp)
    for k in range(1, len(chosen)):
        distance = shifted_differences(mapping, knots[chosen[k - 1 : k]], knots, span, kappa)[0]
        with np.errstate(divide="ignore"):
            score += np.log(np.abs(distance))
        chosen[k] = score.argmax()
        if score[chosen[k]] == -np.inf:
            raise coincident(mapping.partition.knots[np.setdiff1d(knots, knots[chosen[:k]])[0]])
    return np.sort(chosen) + int(nodes.start)


class LeastSquaresFit(LinearFit):
    """Of degree `degree` in S_κ(T(x)); with `kappa` None, of at most that degree on each piece."""

    def __init__(self, mapping: Map, y: Floats, kappa: float | None, degree: int) -> None:
        partition = mapping.partition
        super().__init__(partition, y)
        pieces = range(len(partition.counts))
        if kappa is None:
            parts = [(partition.nodes_of(k), partition.knots_of(k)) for k in pieces]
        else:
            parts = [(slice(0, len(y)), slice(0, len(partition.knots)))]
            if degree >= len(y):
                raise ValueError(
                    f"degree is {degree}, but there are only {len(y)} nodes; "
                    f"give at most {len(y) - 1}."
                )
            if kappa == np.inf and degree + 1 < len(pieces):
                raise ValueError(
                    f"degree is {degree}, but at κ = ∞ each of the {len(pieces)} pieces needs a "
                    f"coefficient; give at least {len(pieces) - 1}."
                )
        shift = min(kappa or 0, 1e100)
        chosen = np.concatenate([leja(mapping, *part, degree + 1, shift) for part in parts])
        self._lagrange = PolynomialFit(mapping, y[chosen], kappa, chosen)
        design = self._lagrange.basis(partition.node_points()).value()
        q, r = np.linalg.qr(design)
        self._solver: Floats = np.linalg.solve(r, q.T).astype(np.float64, copy=False)
        self._fitted = PolynomialFit(mapping, self._solver @ y, kappa, chosen)

    def values(self, at: Points) -> Floats:
        return self._fitted.values(at)

    def slopes(self, at: Points) -> Floats:
        return self._fitted.slopes(at)

    def basis(self, at: Points) -> Scaled:
        mantissa, exponent = self._lagrange.basis(at)
        top = np.where(mantissa == 0, 0, exponent).max(axis=1, keepdims=True)
        return Scaled(Scaled(mantissa, exponent - top).value() @ self._solver, top)

    def rough_log_lebesgue(self) -> float:
        # The design matrix is well conditioned, so the two bases are unstable together.
        return self._lagrange.rough_log_lebesgue()
