"""The maximum interpolation error of one function on many sets of nodes (see `layouts`)."""

from collections.abc import Callable

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints
from graspa.core.batch.bases import Bases, weighted_sums
from graspa.core.batch.layouts import Layouts, Results
from graspa.core.measures import log_error
from graspa.core.mesh import LEAST_STEPS, Mesh
from graspa.core.scaled import Scaled
from graspa.core.supremum import maxima

# log10 of the rounding in a sum, relative to the sizes of its terms.
_ROUNDING = -14.5


class Target:
    """A function that jumps at `breaks`, on a mesh of at least `points` points for each layout."""

    def __init__(
        self, layouts: Layouts, f: Callable[[Floats], Floats], breaks: Floats, points: int
    ) -> None:
        a, b = layouts.domain
        cell, knots = layouts.cells, layouts.knots
        first = breaks.searchsorted(knots[cell], side="right")
        parts = breaks.searchsorted(knots[cell + 1], side="left") - first + 1
        cell = np.repeat(cell, parts)
        before = np.arange(len(cell)) + np.repeat(first - (np.cumsum(parts) - parts), parts)
        ends = np.concatenate([[a], breaks, [b]])
        lo = np.maximum(knots[cell], ends[before])
        hi = np.minimum(knots[cell + 1], ends[before + 1])
        steps = np.maximum(LEAST_STEPS, np.ceil((hi - lo) / (b - a) * points)).astype(np.intp)
        cuts = np.union1d(ends, knots[layouts.first_knot])
        # Near 0 an ulp is too small to survive a formula's own rounding.
        nudges = 16 * np.spacing(np.maximum(np.abs(cuts), (b - a) / 64))
        self.f, self.mesh = f, Mesh.over(cell, lo, hi, steps, cuts, nudges)
        self.values = f(self.mesh.inside())


def maximum_errors(bases: Bases, y: Floats, target: Target, wanted: Bools) -> Results:
    """log10 max |f − p| for the `wanted` layouts, where p takes the finite values `y`."""
    layouts, interpolants = bases.layouts, _Interpolants(bases, y)
    knot_layout = layouts.piece_layout[layouts.knot_piece]
    sound = wanted & ~bases.ill_conditioned & ~bases.unbounded

    def errors(mesh: Mesh, truth: Floats) -> tuple[Floats, Floats]:
        counted = sound[knot_layout[mesh.at.cell]]
        values, log_noise = interpolants.at(*mesh.at, counted)
        return np.where(counted, log_error(values, truth), -np.inf), log_noise

    def refined(mesh: Mesh, _: Ints) -> Floats:
        return errors(mesh, target.f(mesh.inside()))[0]

    sampled, log_noise = errors(target.mesh, target.values)
    starts = knot_layout[target.mesh.at.cell].searchsorted(np.arange(len(wanted) + 1))
    noise = np.maximum.reduceat(log_noise, starts[:-1])
    logs, _ = maxima(refined, target.mesh, starts, sampled, noise, noise=noise)
    return Results(np.where(sound, logs, np.nan), wanted & bases.ill_conditioned)


class _Interpolants:
    def __init__(self, bases: Bases, y: Floats) -> None:
        self._bases = bases
        layouts, knots = bases.layouts, bases.images.knots
        self._samples = bases.table(y)
        largest = np.abs(self._samples).max(axis=0)
        # Samples near the largest double would overflow in the sums.
        self._exponent = np.frexp(largest)[1].astype(np.intp)
        self._terms = bases.weights * Scaled(self._samples, -self._exponent).value()
        self._at_knots = np.full(len(knots), np.nan)
        self._at_knots[layouts.node_knot] = y
        # Σ |w_j y_j / d_j| is at least this on the whole piece, since |z| ≤ 1.
        self._least_sum = (np.abs(self._terms) / (np.abs(bases.nodes) + 1)).sum(axis=0)
        self._log_size = np.log10(np.maximum(largest, 1e-290))

    def at(self, cell: Ints, t: Floats, wanted: Bools) -> tuple[Scaled, Floats]:
        """The values at the `wanted` points, and log10 of the error that is only their rounding."""
        bases, knots = self._bases, self._bases.images.knots
        piece, z = bases.layouts.knot_piece[cell], bases.images.of(cell, t)
        on_right = z == knots[cell + 1]
        mantissa, exponent = self._at_knots[cell + on_right], np.zeros(len(z), np.intp)
        on_node = (on_right | (z == knots[cell])) & ~np.isnan(mantissa)
        log_noise = self._log_size[piece]

        index = np.flatnonzero(wanted & ~on_node)
        piece, z = piece[index], z[index]
        nodal, sums = Scaled(np.empty(len(z)), np.empty(len(z), np.intp)), np.empty(len(z))
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            for part, d in bases.distances(piece, z):
                nodal.mantissa[part], nodal.exponent[part] = bases.nodal(piece[part], d)
                sums[part] = weighted_sums(self._terms, piece[part], np.divide(1.0, d, out=d))
            sums *= nodal.mantissa
        powers = nodal.exponent + self._exponent[piece]
        mantissa[index], exponent[index] = sums, powers
        sizes = Scaled(nodal.mantissa * self._least_sum[piece], powers).log10()
        log_noise[index] = np.maximum(log_noise[index], sizes)

        # At κ = 0, the end of a piece can be a node of the next.
        hit = np.flatnonzero(~np.isfinite(sums))
        nearest = np.abs(bases.nodes[:, piece[hit]] - z[hit]).argmin(axis=0)
        mantissa[index[hit]], exponent[index[hit]] = self._samples[nearest, piece[hit]], 0
        return Scaled(mantissa, exponent), log_noise + _ROUNDING
