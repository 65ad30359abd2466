"""The Lebesgue constants of many layouts under a local method, such as the capped one.

Such a method treats each piece alone, whatever its place and size, at a cost in proportion to its
nodes. So the distinct pieces of all layouts are laid side by side, and fitted as one partition.
"""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints
from graspa.core.batch.layouts import Layouts, Results
from graspa.core.fit import Sample
from graspa.core.mesh import LEAST_STEPS, Mesh
from graspa.core.pieces import Partition, Points
from graspa.core.supremum import maxima

# Moving a piece rounds its nodes. Those this many ulps apart keep seven digits of their distance.
_CROWDED_ULPS = 1e7


class LocalFit(Protocol):
    """A linear fit that is one polynomial between each pair of the breakpoints of its `ppoly`."""

    def sample(self, at: Points) -> Sample: ...

    def ppoly(self) -> tuple[Floats, Floats]: ...


def local_constants(
    layouts: Layouts, fit: Callable[[Partition], LocalFit], wanted: Bools
) -> Results:
    """log10 Λ of the `wanted` layouts, which must have no empty piece."""
    fractions = layouts.fractions()[layouts.node_knot]
    close = np.diff(fractions) < _CROWDED_ULPS * np.spacing(2.0 * len(layouts.counts))
    deferred = np.zeros(len(wanted), bool)
    deferred[layouts.node_layout[1:][close & (np.diff(layouts.node_piece) == 0)]] = True
    sound = wanted & ~deferred

    logs = np.full(len(wanted), np.nan)
    if sound.any():
        pieces = np.flatnonzero(sound[layouts.piece_layout])
        distinct, index = _distinct(layouts, fractions, pieces)
        logs[sound] = layouts.by_layout(_side_by_side(distinct, fit)[index]).max(axis=1)
    return Results(logs, wanted & deferred)


def _distinct(layouts: Layouts, fractions: Floats, pieces: Ints) -> tuple[list[Floats], list[int]]:
    """The distinct node sets of some pieces, and which of them each piece has."""
    stops = np.cumsum(layouts.counts)
    bounds = zip((stops - layouts.counts)[pieces].tolist(), stops[pieces].tolist(), strict=True)
    seen: dict[bytes, int] = {}
    index = [seen.setdefault(fractions[start:stop].tobytes(), len(seen)) for start, stop in bounds]
    return [np.frombuffer(nodes) for nodes in seen], index


def _side_by_side(pieces: list[Floats], fit: Callable[[Partition], LocalFit]) -> Floats:
    """log10 Λ for each set of nodes on [0, 1]. Set k is moved to [2k, 2k + 1]."""
    # A spacer lies before each, with one node at 2k. If the set has one there too, that x is given
    # twice, and each side gets its own.
    lefts = 2.0 * np.arange(len(pieces))
    x = np.concatenate([lefts, *(nodes + k for nodes, k in zip(pieces, lefts, strict=True))])
    end = 2 * len(pieces) - 1
    partition = Partition(x, np.arange(end), (-1, end))
    fitted = fit(partition)

    def log_lebesgue(mesh: Mesh, *_: object) -> Floats:
        return fitted.sample(mesh.at).log_lebesgue

    ends = fitted.ppoly()[0]
    real = np.floor(ends[:-1]) % 2 == 0
    lo, hi = ends[:-1][real], ends[1:][real]
    steps, no_cuts = np.full(len(lo), LEAST_STEPS), np.empty(0)
    mesh = Mesh.over(partition.locate(hi).cell, lo, hi, steps, no_cuts, no_cuts)
    starts = (partition.knot_piece[mesh.at.cell] // 2).searchsorted(np.arange(len(pieces) + 1))
    return maxima(log_lebesgue, mesh, starts, log_lebesgue(mesh))[0]
