"""Standard methods on each piece: cubic spline, PCHIP, Floater-Hormann and AAA.

Each piece is scaled to [0, 1] and each series to a size near 1, so units do not matter.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy import interpolate, sparse

from graspa.core.arrays import Floats, blocks
from graspa.core.fit import Fit, LinearFit, Sample, probes
from graspa.core.pieces import Partition, Points, coincident
from graspa.core.scaled import Scaled
from graspa.methods.aaa import FlatSamplesError, aaa
from graspa.methods.rational import Blend, Rational

# A curve gives its values, or with order 1 its derivative, as a row for each point.
Curve = Callable[[Floats, int], Floats]


@contextmanager
def _explain_failure() -> Iterator[None]:
    """The samples are finite and scaled, so SciPy can only fail on the spacing of the nodes."""
    try:
        with np.errstate(all="ignore"):
            yield
    except FlatSamplesError:
        raise
    except (ValueError, RuntimeError, ArithmeticError) as error:
        raise ValueError(
            "The nodes are spaced too unevenly for this method to solve its equations in doubles; "
            "remove the closest, or use the method 'capped'."
        ) from error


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
        with _explain_failure():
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
            with _explain_failure():
                cardinals = 1 if alone else self._cardinals(piece, u)
            result[index, self.partition.nodes_of(piece)] = cardinals
        return Scaled.of(result)


class _Cubic(_Piecewise):
    def ppoly(self) -> tuple[Floats, Floats]:
        """The breakpoints, and each cell's Taylor coefficients at its left end, highest first."""
        knots, cells = self.partition.knots, self.partition.cells
        at = Points(cells, knots[cells])
        terms = [
            self._evaluate(self._curves, at, self.y.shape[1], order) / math.factorial(order)
            for order in (3, 2, 1, 0)
        ]
        return np.append(at.t, knots[-1]), Scaled(np.stack(terms), self._exponent).value()


def _constant(y: Floats, u: Floats, order: int) -> Floats:
    return np.repeat(y * (order == 0), len(u), axis=0)


class Spline(_Cubic, _LinearPiecewise):
    """Not-a-knot cubic; a line through two nodes and a parabola through three."""

    # The ℓ_i fall off geometrically, so those this many nodes apart do not overlap in doubles.
    _STRIDE = 128

    def _curve(self, u: Floats, y: Floats) -> Any:
        return interpolate.make_interp_spline(u, y, k=min(3, len(u) - 1))

    def _cardinals(self, piece: int, u: Floats) -> Floats:
        spline: Any = self._curves[piece]
        design = interpolate.BSpline.design_matrix(u, spline.t, spline.k, extrapolate=True)
        collocation = interpolate.BSpline.design_matrix(self._nodes[piece], spline.t, spline.k)
        return np.asarray(sparse.linalg.splu(collocation.T.tocsc()).solve(design.toarray().T).T)

    @cached_property
    def _strided_sums(self) -> list[Curve]:
        """Sums of every 128th ℓ_i, which give λ at a cost that does not grow with n."""
        index = np.arange(len(self.y))
        return self._through(np.eye(min(self._STRIDE, len(index)))[index % self._STRIDE])

    def sample(self, at: Points) -> Sample:
        total, sums = np.empty(len(at.t)), min(self._STRIDE, len(self.y))
        for part in blocks(len(total), sums // 8):
            total[part] = np.abs(self._evaluate(self._strided_sums, at.part(part), sums)).sum(
                axis=1
            )
        return Sample(Scaled.of(self.values(at)), np.log10(total))

    def rough_log_lebesgue(self) -> float:
        # Samples of alternating sign come close to the worst case.
        signs = np.where(np.arange(len(self.y))[:, None] % 2, -1.0, 1.0)
        worst = np.abs(self._evaluate(self._through(signs), probes(self.partition), 1)).max()
        return float(np.log10(max(worst, 1)))


class Pchip(_Cubic):
    def _curve(self, u: Floats, y: Floats) -> Any:
        return interpolate.PchipInterpolator(u, y)


class FloaterHormann(_LinearPiecewise):
    def _curve(self, u: Floats, y: Floats) -> Curve:
        return Blend(u, y)

    def _cardinals(self, piece: int, u: Floats) -> Floats:
        rational = self._curves[piece]
        assert isinstance(rational, Rational)
        return rational.cardinals(u)


class _Columns:
    """A separate rational function for each series."""

    def __init__(self, rationals: list[Rational]) -> None:
        self.rationals = rationals

    def __call__(self, u: Floats, order: int) -> Floats:
        return np.hstack([rational(u, order) for rational in self.rationals])


class Aaa(_Piecewise):
    """On two nodes, where AAA is not determined, the line through them."""

    def _curve(self, u: Floats, y: Floats) -> Curve:
        if len(u) == 2:
            return Blend(u, y)
        fits = [(column, *aaa(u, column)) for column in y.T]
        return _Columns([Rational(u[own], column[own, None], w) for column, own, w in fits])

    def poles(self) -> Floats:
        found = [np.empty(0)]
        for piece, curve in enumerate(self._curves):
            for rational in curve.rationals if isinstance(curve, _Columns) else ():
                z = rational.poles()
                u = z.real[(np.abs(z.imag) < 1e-12) & (z.real >= 0) & (z.real <= 1)]
                found.append(self.partition.edges[piece] + u * self._widths[piece])
        return np.unique(np.concatenate(found))
