"""The capped interpolant as a linear operator: its basis, Lebesgue function and constant."""

import math
from functools import cached_property

import numpy as np

from graspa.core.arrays import Floats, Ints, blocks
from graspa.core.capped.bases import SegmentBases
from graspa.core.capped.blend import FEW_SERIES, Blend
from graspa.core.fit import LinearFit, Sample
from graspa.core.mesh import Mesh
from graspa.core.pieces import Points
from graspa.core.scaled import Scaled
from graspa.core.supremum import Peak, supremum

# The search for Λ starts from this many steps on each of this many segments at a time.
_SEARCH_STEPS, _SEARCH_SEGMENTS = 16, 256
# The rough Λ looks at the middle of this many segments.
_ROUGH_SEGMENTS = 16


class CappedFit(Blend, LinearFit):
    """The interpolant whose Lebesgue constant is at most `cap`, which is at least 1."""

    def basis(self, at: Points) -> Scaled:
        segment, u = self._segments.place(at)
        result = np.zeros((len(u), len(self.y)))
        for part in blocks(len(u), len(self._stencils.nodes)):
            bases, column = self._touched(segment[part])
            places = bases.nodes.take(column, axis=2) + len(self.y) * np.arange(len(column))
            np.add.at(result[part].ravel(), places.ravel(), bases.shares(column, u[part]).ravel())
        rows, node = self._on_nodes(segment, u, at.t)
        result[rows] = 0
        result[rows, node] = 1
        return Scaled.of(result)

    def sample(self, at: Points) -> Sample:
        segment, u = self._segments.place(at)
        if len(self._series) > FEW_SERIES or self._is_scaled:
            return Sample(Scaled.of(self.values(at)), self._log_lebesgue(segment, u))
        values, log_lebesgue = np.empty((len(self._series), len(u))), np.zeros(len(u))
        rows, node = self._on_nodes(segment, u, at.t)
        off = np.ones(len(u), bool)
        values[:, rows], off[rows] = self._series.take(node, axis=1), False
        k = off.nonzero()[0]
        values[:, k], log_lebesgue[k] = self._from_bases(segment[k], u[k], self._series)
        return Sample(Scaled.of(values.T), log_lebesgue)

    def rough_log_lebesgue(self) -> float:
        """From both ends of each piece, and the middle of the segments with the highest bounds."""
        bound, first = self._segments.bound, self._segments.first
        start = first[self.partition.knot_start[:-1]]
        stop = first[self.partition.knot_start[1:] - 1] - 1
        high = np.argpartition(-bound, min(_ROUGH_SEGMENTS, len(bound) - 1))[:_ROUGH_SEGMENTS]
        high = high[bound[high] > 0]
        u = np.repeat([0, 1, 0.5], [len(start), len(stop), len(high)])
        return float(self._log_lebesgue(np.concatenate([start, stop, high]), u).max())

    def log_lebesgue_peak(self) -> Peak:
        """Λ and where it is attained. Segments whose proven bound is lower are never searched."""
        ends, width, bound = self._segments.ends, self._segments.width, self._segments.bound

        def measure(mesh: Mesh) -> Floats:
            segment, t = mesh.at
            return self._log_lebesgue(segment, (t - ends[segment]) / width[segment])

        order = self._segments.proper()
        order = order[np.argsort(-bound[order], kind="stable")]
        best, no_cuts = Peak(0.0, float(self.partition.x[0])), np.empty(0)
        for start in range(0, len(order), _SEARCH_SEGMENTS):
            if math.log10(bound[order[start]]) <= best.log10:
                break
            some = order[start : start + _SEARCH_SEGMENTS]
            steps = np.full(len(some), _SEARCH_STEPS)
            mesh = Mesh.over(some, ends[some], ends[some + 1], steps, no_cuts, no_cuts)
            best = max(best, supremum(measure, mesh))
        return best

    def flat_spans(self) -> list[tuple[float, float]]:
        """The stretches of x where a constant is used, so that a line is not reproduced."""
        if self._stencils.size.min() > 1:
            return []
        ends, proper = self._segments.ends, self._segments.proper()
        flat = (self._stencils.size[self._segments.pair[:, proper]] == 1).any(axis=0)
        turns = np.flatnonzero(np.diff(flat, prepend=False, append=False))
        lo, hi = ends[proper[turns[::2]]], ends[proper[turns[1::2] - 1] + 1]
        return list(zip(lo.tolist(), hi.tolist(), strict=True))

    def _touched(self, segment: Ints) -> tuple[SegmentBases, Ints]:
        """Bases that cover these segments, and the column of each."""
        if self._cached_bases is not None:
            return self._cached_bases, segment
        touched, column = np.unique(segment, return_inverse=True)
        return self._bases(touched), column

    @cached_property
    def _cached_opposed(self) -> Ints | None:
        return None if self._cached_bases is None else self._cached_bases.opposed()

    def _log_lebesgue(self, segment: Ints, u: Floats) -> Floats:
        return self._from_bases(segment, u, self._series[:0])[1]

    def _from_bases(self, segment: Ints, u: Floats, series: Floats) -> tuple[Floats, Floats]:
        """The fit to `series`, and log10 λ. Beside λ, that is quicker than to make the powers."""
        values, total = np.empty((len(series), len(u))), np.empty(len(u))
        for part in blocks(len(u), len(self._stencils.nodes)):
            bases, column = self._touched(segment[part])
            opposed = bases.opposed() if self._cached_opposed is None else self._cached_opposed
            values[:, part], total[part] = bases.sample(opposed, column, u[part], series)
        return values, np.log10(np.maximum(total, 1))
