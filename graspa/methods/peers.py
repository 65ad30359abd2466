"""What an expert would use instead: SciPy's interpolants, applied on each piece.

Each piece is scaled to [0, 1] and each series to a size near 1, so units do not matter.
"""

import warnings
from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import interpolate, sparse

from graspa.core.arrays import Floats, Ints, blocks
from graspa.core.fit import Fit, LinearFit, Sample, probes
from graspa.core.pieces import Partition, Points, coincident
from graspa.core.scaled import Scaled

# A curve gives its values, or with order 1 its derivative, as a row for each point.
Curve = Callable[[Floats, int], Floats]


class _Piecewise(Fit):
    def __init__(self, partition: Partition, y: Floats) -> None:
        super().__init__(partition, y)
        self._widths = np.diff(partition.edges)
        self._exponent = np.frexp(np.abs(y).max(axis=0))[1].astype(np.intp)
        pieces = range(len(partition.counts))
        self._nodes = [self._local(k, partition.x[partition.nodes_of(k)]) for k in pieces]
        for piece, u in enumerate(self._nodes):
            # Closer than this, SciPy's weights overflow or its matrices are singular.
            for k in np.flatnonzero(np.diff(u) < 1e-70):
                raise coincident(partition.x[partition.nodes_of(piece)][k])
        self._curves = self._through(Scaled(y, -self._exponent).value())

    @abstractmethod
    def _curve(self, u: Floats, y: Floats) -> Curve:
        """The interpolant on one piece of at least two nodes."""

    def _through(self, y: Floats) -> list[Curve]:
        parts = (y[self.partition.nodes_of(k)] for k in range(len(self._nodes)))
        return [
            self._curve(u, part) if len(u) > 1 else partial(_constant, part)
            for u, part in zip(self._nodes, parts, strict=True)
        ]

    def _local(self, piece: int, t: Floats) -> Floats:
        return (t - float(self.partition.edges[piece])) / float(self._widths[piece])

    def _evaluate(self, curves: list[Curve], at: Points, columns: int, order: int = 0) -> Floats:
        result = np.empty((len(at.t), columns))
        for piece, index in self.partition.by_piece(at):
            u = self._local(piece, at.t[index])
            result[index] = curves[piece](u, order) / self._widths[piece] ** order
        return result

    def values(self, at: Points) -> Floats:
        return Scaled(self._evaluate(self._curves, at, self.y.shape[1]), self._exponent).value()

    def slopes(self, at: Points) -> Floats:
        return Scaled(self._evaluate(self._curves, at, self.y.shape[1], 1), self._exponent).value()


class _LinearPiecewise(_Piecewise, LinearFit):
    @abstractmethod
    def _cardinals(self, piece: int, u: Floats) -> Floats:
        """The ℓ_i of one piece of at least two nodes, a row for each point."""

    def basis(self, at: Points) -> Scaled:
        result = np.zeros((len(at.t), len(self.y)))
        for piece, index in self.partition.by_piece(at):
            u = self._local(piece, at.t[index])
            alone = len(self._nodes[piece]) == 1
            result[index, self.partition.nodes_of(piece)] = (
                1 if alone else self._cardinals(piece, u)
            )
        return Scaled.of(result)


def _constant(y: Floats, u: Floats, order: int) -> Floats:
    return np.repeat(y * (order == 0), len(u), axis=0)


class Spline(_LinearPiecewise):
    """Not-a-knot cubic; a line through two nodes and a parabola through three."""

    # The ℓ_i fall off geometrically, so those this many nodes apart do not overlap in doubles.
    _COMB = 128

    def _curve(self, u: Floats, y: Floats) -> Any:
        return interpolate.make_interp_spline(u, y, k=min(3, len(u) - 1))

    def _cardinals(self, piece: int, u: Floats) -> Floats:
        spline: Any = self._curves[piece]
        design = interpolate.BSpline.design_matrix(u, spline.t, spline.k, extrapolate=True)
        collocation = interpolate.BSpline.design_matrix(self._nodes[piece], spline.t, spline.k)
        return np.asarray(sparse.linalg.splu(collocation.T.tocsc()).solve(design.toarray().T).T)

    @cached_property
    def _combs(self) -> list[Curve]:
        """Sums of every 128th ℓ_i, which give λ at a cost that does not grow with n."""
        index = np.arange(len(self.y))
        return self._through(np.eye(min(self._COMB, len(index)))[index % self._COMB])

    def sample(self, at: Points) -> Sample:
        total, teeth = np.empty(len(at.t)), min(self._COMB, len(self.y))
        for part in blocks(len(total), teeth // 8):
            total[part] = np.abs(self._evaluate(self._combs, at.part(part), teeth)).sum(axis=1)
        return Sample(Scaled.of(self.values(at)), np.log10(total))

    def rough_log_lebesgue(self) -> float:
        # Samples of alternating sign come close to the worst case.
        signs = np.where(np.arange(len(self.y))[:, None] % 2, -1.0, 1.0)
        worst = np.abs(self._evaluate(self._through(signs), probes(self.partition), 1)).max()
        return float(np.log10(max(worst, 1)))


class Pchip(_Piecewise):
    def _curve(self, u: Floats, y: Floats) -> Any:
        with np.errstate(over="ignore"):
            return interpolate.PchipInterpolator(u, y)


class _Rational:
    """One of SciPy's barycentric rational functions, with the derivative and basis it lacks."""

    def __init__(self, function: Any, support: Floats, values: Floats) -> None:
        self.function, self._support, self._values = function, support, values
        self._weights: Floats = function.weights

    def __call__(self, u: Floats, order: int) -> Floats:
        result = np.empty((len(u), self._values.shape[1]))
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            for part in blocks(len(u), len(self._support)):
                if order:
                    result[part] = self._slopes(u[part])
                else:
                    result[part] = self.cardinals(u[part]) @ self._values
        return result

    def _split(self, u: Floats) -> tuple[Ints, Floats, Floats]:
        """The nearest support point k, the distance to it, and 1 / distance to the others."""
        d = u[:, None] - self._support
        own = np.arange(len(u)), np.abs(d).argmin(axis=1)
        d_k = d[own]
        d[own] = np.inf
        return own[1], d_k, 1 / d

    def cardinals(self, u: Floats) -> Floats:
        k, d_k, inverse = self._split(u)
        terms = inverse * d_k[:, None] * self._weights
        terms[np.arange(len(u)), k] = self._weights[k]
        total = self._denominator(terms, k, d_k, inverse)[:, None]
        # On a pole, or where the sum cancels entirely, it is known only to rounding.
        terms /= np.where(total == 0, 1e-16 * np.abs(terms).max(axis=1, keepdims=True), total)
        return np.asarray(terms)

    def _denominator(self, terms: Floats, k: Ints, d_k: Floats, inverse: Floats) -> Floats:
        return np.asarray(terms.sum(axis=1))

    def _slopes(self, u: Floats) -> Floats:
        # r = y_k + d_k · top / bottom has no singularity at the nearest support point.
        k, d_k, inverse = self._split(u)
        terms = inverse * self._weights
        falloff = terms * (1 - d_k[:, None] * inverse)
        bottom = self._weights[k] + d_k * terms.sum(axis=1)
        columns = []
        for y in self._values.T:
            rise = y - y[k, None]
            change = d_k * (terms * rise).sum(axis=1) / bottom
            columns.append(((falloff * rise).sum(axis=1) - change * falloff.sum(axis=1)) / bottom)
        return np.stack(columns, axis=1)


class _Blend(_Rational):
    """Floater and Hormann's function of blending degree 3, or lower on fewer than four nodes."""

    def __init__(self, u: Floats, y: Floats) -> None:
        self._degree = min(3, len(u) - 1)
        super().__init__(interpolate.FloaterHormannInterpolator(u, y, d=self._degree), u, y)

    def _denominator(self, terms: Floats, k: Ints, d_k: Floats, inverse: Floats) -> Floats:
        """The sum of their blending functions. Summing `terms` would lose log10 λ digits."""
        inverse[np.arange(len(k)), k] = 1
        first = np.arange(len(self._support) - self._degree)
        blends = np.where(
            (first <= k[:, None]) & (k[:, None] <= first + self._degree), 1, d_k[:, None]
        )
        for shift in range(self._degree + 1):
            blends *= inverse[:, shift : shift + len(first)]
        return np.asarray(blends @ (-1.0) ** first)


class FloaterHormann(_LinearPiecewise):
    def _curve(self, u: Floats, y: Floats) -> Curve:
        return _Blend(u, y)

    def _cardinals(self, piece: int, u: Floats) -> Floats:
        rational = self._curves[piece]
        assert isinstance(rational, _Rational)
        return rational.cardinals(u)


class _Columns:
    """A separate rational function for each series."""

    def __init__(self, rationals: list[_Rational]) -> None:
        self.rationals = rationals

    def __call__(self, u: Floats, order: int) -> Floats:
        return np.hstack([rational(u, order) for rational in self.rationals])


class Aaa(_Piecewise):
    """SciPy's defaults. On two nodes, where AAA is not determined, the line through them."""

    def _curve(self, u: Floats, y: Floats) -> Curve:
        if len(u) == 2:
            return _Blend(u, y)
        # Failing to converge and removing spurious poles are AAA's normal ways with rough data.
        # What matters of that, a pole inside a piece, is reported by `poles`.
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.filterwarnings("ignore", "AAA failed to converge|.*Froissart", RuntimeWarning)
            fits: list[Any] = [interpolate.AAA(u, column) for column in y.T]
        return _Columns([_Rational(r, r.support_points, r.support_values[:, None]) for r in fits])

    def poles(self) -> Floats:
        found = [np.empty(0)]
        for piece, curve in enumerate(self._curves):
            for rational in curve.rationals if isinstance(curve, _Columns) else ():
                with np.errstate(all="ignore"):
                    z = rational.function.poles()
                u = z.real[(np.abs(z.imag) < 1e-12) & (z.real >= 0) & (z.real <= 1)]
                found.append(self.partition.edges[piece] + u * self._widths[piece])
        return np.unique(np.concatenate(found))
