"""Many sets of nodes and jumps on one domain, in flat arrays, and their images under a map.

A *layout* is one such set. Pieces, knots and cells are as in `core.pieces`, but are numbered
through all the layouts, and a node on the end of a piece leaves a cell of no width.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graspa.core.arrays import Bools, Floats, Ints


class Results(NamedTuple):
    """A logarithm for each layout: NaN where there is none, as for those `deferred` to `Fit`."""

    log10: Floats
    deferred: Bools


class Layouts:
    """Layout k has the ascending nodes `nodes[k]`, and pieces that end at `edges[k]`.

    `side` owns a node on a jump. Of a node given twice on a jump, each side has one.
    """

    def __init__(self, nodes: Sequence[Floats], edges: Floats, side: str) -> None:
        self.domain = float(edges[0, 0]), float(edges[0, -1])
        self.x: Floats = np.concatenate(nodes)
        self.sizes: Ints = np.array([len(x) for x in nodes])
        self.pieces_each = edges.shape[1] - 1
        self.node_layout: Ints = np.repeat(np.arange(len(nodes)), self.sizes)
        self.node_piece: Ints = self.node_layout * self.pieces_each
        twice = (self.x[1:] == self.x[:-1]) & (self.node_layout[1:] == self.node_layout[:-1])
        goes_right = ~np.append(twice, False) if side == "right" else np.append(False, twice)
        for jumps in edges.T[1:-1]:
            jump = jumps[self.node_layout]
            self.node_piece += (self.x > jump) | ((self.x == jump) & goes_right)

        pieces = np.arange(len(nodes) * self.pieces_each)
        self.piece_layout: Ints = pieces // self.pieces_each
        self.counts: Ints = np.bincount(self.node_piece, minlength=len(pieces))
        self.last_knot: Ints = np.cumsum(self.counts + 2) - 1
        self.first_knot: Ints = self.last_knot - self.counts - 1
        self.knot_piece: Ints = np.repeat(pieces, self.counts + 2)
        self.node_knot: Ints = np.arange(len(self.x)) + 2 * self.node_piece + 1
        self.knots: Floats = np.empty(len(self.knot_piece))
        self.knots[self.first_knot] = edges[:, :-1].ravel()
        self.knots[self.last_knot] = edges[:, 1:].ravel()
        self.knots[self.node_knot] = self.x
        self.cells: Ints = np.flatnonzero(self.knots[1:] > self.knots[:-1])

    def by_layout(self, of_pieces: NDArray[Any]) -> NDArray[Any]:
        """A row for each layout."""
        return of_pieces.reshape(-1, self.pieces_each)

    def fractions(self) -> Floats:
        """How far along its piece each knot lies."""
        lo, hi = self.knots[self.first_knot], self.knots[self.last_knot]
        return (self.knots - lo[self.knot_piece]) / (hi - lo)[self.knot_piece]


class Images:
    """The MKTE map, equation (15) of the paper, on every layout; with `equalize`, after V.

    α = 0 leaves out M_α. The domain is scaled to [−1, 1]. `knots` are the images of the knots.
    """

    def __init__(self, layouts: Layouts, alpha: float, equalize: bool) -> None:
        self.layouts = layouts
        self._identity = not (alpha or equalize)
        self.knots = self._scaled(layouts.knots)
        if self._identity:
            return
        # Below this, M_α is the identity to rounding.
        self._angle = max(alpha, 1e-9) * math.pi / 2
        lo, hi = self.knots[layouts.first_knot], self.knots[layouts.last_knot]
        self._centre, self._radius = (lo + hi) / 2, (hi - lo) / 2
        self._local = 2 * (_equalized(layouts) if equalize else layouts.fractions()) - 1
        self.knots = self._stretched(layouts.knot_piece, self._local)

    def of(self, cell: Ints, t: Floats) -> Floats:
        """The images of points in cells. A point on a knot has exactly that knot's image."""
        if self._identity:
            return self._scaled(t)
        left, right = self.layouts.knots[cell], self.layouts.knots[cell + 1]
        share = (t - left) / (right - left)
        local = self._local[cell] * (1 - share) + self._local[cell + 1] * share
        return self._stretched(self.layouts.knot_piece[cell], local)

    def _scaled(self, t: Floats) -> Floats:
        a, b = self.layouts.domain
        return (t - (a / 2 + b / 2)) / ((b - a) / 2)

    def _stretched(self, piece: Ints, local: Floats) -> Floats:
        stretched = np.sin(self._angle * local) / math.sin(self._angle)
        return self._centre[piece] + self._radius[piece] * stretched


def _equalized(layouts: Layouts) -> Floats:
    """How far along its piece each knot lies after V, the paper's V_n for any nodes."""
    knots, piece, fractions = layouts.knots, layouts.knot_piece, layouts.fractions()
    evened = layouts.counts > 1
    first, last = layouts.first_knot[evened], layouts.last_knot[evened]
    before, after = np.zeros((2, len(evened)))
    before[evened] = _end_gap(knots[first + 1] - knots[first], knots[first + 2] - knots[first + 1])
    after[evened] = _end_gap(knots[last] - knots[last - 1], knots[last - 1] - knots[last - 2])
    knot = layouts.node_knot[evened[layouts.node_piece]]
    own = piece[knot]
    rank = knot - layouts.first_knot[own] - 1
    fractions[knot] = (before[own] + rank) / (before + (layouts.counts - 1) + after)[own]
    return fractions


def _end_gap(outer: Floats, inner: Floats) -> Floats:
    """The length that V gives the cell at the end of a piece, if the next has length 1."""
    gaps = np.full(len(outer), 0.5)
    np.divide(outer, inner, out=gaps, where=outer < inner / 2)
    return gaps
