"""The ordinary least-squares polynomial in x on each piece. No cap applies to its Λ.

The basis is orthonormal on the piece's own nodes, built by Arnoldi's process, so the fit is a
projection and needs no solve.
"""

from collections.abc import Callable

import numpy as np

from graspa.core.arrays import Floats, blocks
from graspa.core.fit import LinearFit, Sample
from graspa.core.mesh import Mesh
from graspa.core.pieces import Partition, Points
from graspa.core.scaled import Scaled
from graspa.core.supremum import Peak, supremum

# With more nodes than this for each coefficient, λ is cheaper from sign changes than from a sum.
_MANY_NODES = 100
# An eigenvalue this far outside [−1, 1] is as good as infinite, and leaves the others accurate.
_FAR = 1e8
# Stands for a divisor of 0, and so sends that eigenvalue far away.
_FOR_ZERO = 1e-99
_SEARCH_STEPS = 8
# A new direction this short is mostly rounding: the nodes, as doubles, allow no higher degree.
_SHORTEST = 1e-12


class _Projection:
    """One piece. φ_0, φ_1, … are the polynomials orthonormal on its nodes, scaled to [−1, 1]."""

    def __init__(self, x: Floats, y: Floats, degree: int) -> None:
        degree = min(degree, len(x) - 1)
        self._centre, self._radius = x[0] / 2 + x[-1] / 2, (x[-1] - x[0]) / 2 or 1.0
        self._z = z = (x - self._centre) / self._radius
        # z φ_k = Σ_j recurrence[j, k] φ_j
        self._recurrence = np.zeros((degree + 1, degree + 1))
        self.at_nodes = np.full((degree + 1, len(x)), len(x) ** -0.5)
        for k in range(degree + 1):
            rest, known = z * self.at_nodes[k], self.at_nodes[: k + 1]
            for _ in range(2):  # Once is not enough to stay orthogonal.
                overlap = known @ rest
                rest -= overlap @ known
                self._recurrence[: k + 1, k] += overlap
            length = np.linalg.norm(rest)
            if k == degree or length < _SHORTEST:
                break
            self._recurrence[k + 1, k], self.at_nodes[k + 1] = length, rest / length
        self.degree, self.lowered = k, k < degree
        self._recurrence, self.at_nodes = self._recurrence[: k + 1, : k + 1], self.at_nodes[: k + 1]
        # Each series is scaled to a size near 1, so that no sum overflows.
        self._exponent = np.frexp(np.abs(y).max(axis=0))[1]
        self._coefficients = self.at_nodes @ np.ldexp(y, -self._exponent)
        self._sums = np.zeros((k + 1, len(x) + 1))
        self.at_nodes.cumsum(axis=1, out=self._sums[:, 1:])

    def taylor(self, t: Floats, order: int) -> Floats:
        """The Taylor coefficients of each φ about each t, as (k, power, point)."""
        z, h = (t - self._centre) / self._radius, self._recurrence
        terms = np.zeros((self.degree + 1, order + 1, len(t)))
        terms[0, 0] = self.at_nodes[0, 0]
        for k in range(self.degree):
            terms[k + 1] = z * terms[k] - np.tensordot(h[: k + 1, k], terms[: k + 1], 1)
            terms[k + 1, 1:] += terms[k, :-1] / self._radius
            terms[k + 1] /= h[k + 1, k]
        return terms

    def fitted(self, t: Floats, order: int) -> Floats:
        """The Taylor coefficients of the fit about each t, as (power, point, series)."""
        terms = np.tensordot(self.taylor(t, order), self._coefficients, (0, 0))
        np.ldexp(terms, self._exponent, out=terms)
        return terms

    def lebesgue(self, t: Floats) -> Floats:
        """λ(t) = Σ_i |K(t, x_i)| for the kernel K(t, x) = Σ_k φ_k(t) φ_k(x).

        K(t, ·) changes sign at most `degree` times, at eigenvalues of the Jacobi matrix with its
        last entry altered so that t is one too. Between those, running sums give the total.
        """
        phi, size = self.taylor(t, 0)[:, 0], self.degree + 1
        few = len(self._z) <= _MANY_NODES * size
        total = np.empty(len(t))
        for part in blocks(len(t), len(self._z) if few else size * size):
            here = phi[:, part]
            if few:
                total[part] = np.abs(here.T @ self.at_nodes).sum(axis=1)
                continue
            jacobi = np.tile(self._recurrence, (here.shape[1], 1, 1))
            z = (t[part] - self._centre) / self._radius
            last = np.where(here[-1], here[-1], _FOR_ZERO)
            corner = z - self._recurrence[-1, :-1] @ here[:-1] / last
            jacobi[:, -1, -1] = np.nan_to_num(corner).clip(-_FAR, _FAR)
            cuts = np.pad(self._z.searchsorted(np.linalg.eigvalsh(jacobi)), ((0, 0), (1, 1)))
            cuts[:, -1] = len(self._z)
            sums = np.einsum("kp,kpc->pc", here, self._sums[:, cuts])
            total[part] = np.abs(np.diff(sums)).sum(axis=1)
        return total


class PieceLeastSquaresFit(LinearFit):
    """Of degree `degree` on each piece, or less where its nodes determine no more."""

    def __init__(self, partition: Partition, y: Floats, degree: int) -> None:
        partition.require_nodes()
        super().__init__(partition, y)
        nodes = map(partition.nodes_of, range(len(partition.counts)))
        self._pieces = [_Projection(partition.x[own], y[own], degree) for own in nodes]
        self._size = 1 + max(piece.degree for piece in self._pieces)

    def lowered(self) -> list[tuple[int, int]]:
        """Each piece whose degree was lowered because nodes all but coincide, with that degree."""
        return [(k, piece.degree) for k, piece in enumerate(self._pieces) if piece.lowered]

    def values(self, at: Points) -> Floats:
        return self._each(at, lambda piece, t: piece.fitted(t, 0)[0], self.y.shape[1:])

    def slopes(self, at: Points) -> Floats:
        return self._each(at, lambda piece, t: piece.fitted(t, 1)[1], self.y.shape[1:])

    def basis(self, at: Points) -> Scaled:
        result = np.zeros((len(at.t), len(self.y)))
        for k, rows in self.partition.by_piece(at):
            piece = self._pieces[k]
            with np.errstate(over="ignore", invalid="ignore"):
                phi = piece.taylor(at.t[rows], 0)[:, 0]
                result[rows, self.partition.nodes_of(k)] = phi.T @ piece.at_nodes
        result[np.isnan(result)] = np.inf
        return Scaled.of(result)

    def sample(self, at: Points) -> Sample:
        return Sample(Scaled.of(self.values(at)), self._log_lebesgue(at))

    def rough_log_lebesgue(self) -> float:
        return float(self._log_lebesgue(self._search_mesh().at).max())

    def log_lebesgue_peak(self) -> Peak:
        """Λ and where it is attained, from a number of points that depends on the degree alone."""
        return supremum(lambda mesh: self._log_lebesgue(mesh.at), self._search_mesh())

    def ppoly(self) -> tuple[Floats, Floats]:
        """Breakpoints, and coefficients (power, segment, series) as SciPy's `PPoly` takes them.

        Powers about one end of a whole piece would lose digits, so the pieces are cut up.
        """
        mesh, order = self._search_mesh(), self._size - 1
        starts = mesh.at.part(mesh.first)
        shape = self._size, self.y.shape[1]
        powers = self._each(starts, lambda piece, t: piece.fitted(t, order).swapaxes(0, 1), shape)
        return np.append(starts.t, self.partition.edges[-1]), powers.swapaxes(0, 1)[::-1]

    def _search_mesh(self) -> Mesh:
        """Each piece, cut at Chebyshev points.

        λ is the upper envelope of polynomials of the fit's degree, so it varies no faster than one.
        """
        edges, count = self.partition.edges, 2 * self._size
        share = (1 - np.cos(np.pi * np.arange(count + 1) / count)) / 2
        cuts = np.minimum(edges[:-1, None] + np.diff(edges)[:, None] * share, edges[1:, None])
        cuts[:, -1] = edges[1:]
        lo, hi = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
        # Any cell of a piece names that piece.
        cell, real = self.partition.knot_start[:-1].repeat(count), lo < hi
        steps = np.full(np.count_nonzero(real), _SEARCH_STEPS)
        return Mesh.over(cell[real], lo[real], hi[real], steps, edges, np.zeros(len(edges)))

    def _log_lebesgue(self, at: Points) -> Floats:
        return np.log10(self._each(at, _Projection.lebesgue, ()))

    def _each(
        self, at: Points, function: Callable[[_Projection, Floats], Floats], shape: tuple[int, ...]
    ) -> Floats:
        result = np.empty((len(at.t), *shape))
        with np.errstate(over="ignore", invalid="ignore"):
            for k, rows in self.partition.by_piece(at):
                for part in blocks(len(rows), self._size):
                    result[rows[part]] = function(self._pieces[k], at.t[rows[part]])
        # Only terms beyond the range of doubles give NaN.
        result[np.isnan(result)] = np.inf
        return result
