"""How nodes and jumps cut the domain.

Jumps cut it into *pieces*. The *knots* of a piece are its two ends and its nodes, so a jump is
two knots, one in each piece. A *cell* lies between neighbouring knots of one piece and has the
number of its left knot. A point is always named together with a cell: that is how the two
one-sided limits at a jump are told apart without any rounding.
"""

import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import (
    Bools,
    Domain,
    Floats,
    Ints,
    as_array,
    finite_reals,
    greatest,
    interval,
    least,
    show,
)

_OR_AVERAGE = "If the rows are repeated measurements, average them with repeats='mean'."
# Doubles hold every integer up to this.
_EXACT_INTEGERS = 2.0**53


class Points(NamedTuple):
    """Positions `t`, each seen from inside a cell."""

    cell: Ints
    t: Floats

    def part(self, index: slice | Ints) -> "Points":
        return Points(self.cell[index], self.t[index])


@dataclass(frozen=True)
class Piece:
    """The interval from `lo` to `hi`, which holds `count` nodes.

    With the piece scaled to [−1, 1], the outer nodes lie at −1 + `beta` and 1 − `gamma` (after
    the map V, where a method uses it). Both are None for a piece with no node.
    """

    lo: float
    hi: float
    count: int
    beta: float | None
    gamma: float | None


class Partition:
    """Nodes, sorted and assigned to pieces. Pieces may be empty: each method decides about that."""

    def __init__(
        self, x: ArrayLike, jumps: ArrayLike = (), domain: Domain | None = None, side: str = "left"
    ) -> None:
        if not isinstance(side, str) or side not in ("left", "right"):
            raise ValueError(f"side is {side!r}; give 'left' or 'right'.")
        self.side = side
        # Messages give positions in the units of the partition that this is a transform of.
        self.stands_for: Partition | None = None
        # Whether the samples at these nodes are logarithms, whose sign means nothing.
        self.has_log_samples = False
        self.x: Floats = np.sort(node_list(x), kind="stable")
        self.domain = _domain(self.x, domain)
        twice = _repeats(self.x, self.domain)
        self.repeated: Floats = self.x[twice]
        self.jumps: Floats = _jumps(jumps, self.domain)
        if twice.size:
            self.jumps = np.union1d(self.jumps, self.repeated)
        self.edges: Floats = np.concatenate([self.domain[:1], self.jumps, self.domain[1:]])

        piece = self._search(self.jumps, self.x)
        if twice.size:
            piece[twice] = self.jumps.searchsorted(self.repeated)
            piece[twice + 1] = piece[twice] + 1
        self._arrange(piece)

    def _arrange(self, piece: Ints) -> None:
        """Count the nodes and lay out the knots, given the piece of each node."""
        self.node_piece: Ints = piece
        self.counts: Ints = np.bincount(piece, minlength=len(self.jumps) + 1)
        # Piece τ holds nodes node_start[τ]:node_start[τ + 1], and knots likewise.
        self.node_start: Ints = np.concatenate([[0], self.counts.cumsum()])

        lo, hi = self.edges[:-1], self.edges[1:]
        # An end of a piece is a knot of its own, unless one of the piece's nodes lies on it.
        empty = self.counts == 0
        open_lo = empty | (self.x.take(self.node_start[:-1], mode="clip") != lo)
        open_hi = empty | (self.x[self.node_start[1:] - 1] != hi)
        sizes = open_lo + self.counts + open_hi
        self.knot_start: Ints = np.concatenate([[0], sizes.cumsum()])
        self.knot_piece: Ints = np.arange(len(lo)).repeat(sizes)
        self.node_knot: Ints = (
            np.arange(len(piece)) + (self.knot_start[:-1] - self.node_start[:-1] + open_lo)[piece]
        )
        self.knots: Floats = np.empty(self.knot_start[-1])
        self.knots[self.knot_start[:-1]] = lo
        self.knots[self.knot_start[1:] - 1] = hi
        self.knots[self.node_knot] = self.x
        self.cells: Ints = (self.knot_piece[:-1] == self.knot_piece[1:]).nonzero()[0]

    def subset(self, keep: Bools) -> "Partition":
        """The same pieces with only some of the nodes, each staying in its piece."""
        fewer = copy.copy(self)
        fewer.x = self.x[keep]
        fewer._arrange(self.node_piece[keep])
        return fewer

    def locate(self, t: Floats) -> Points:
        """Find the cell of each point; one on a jump goes to the side that owns it."""
        a, b = self.domain
        if t.size and (least(t) < a or greatest(t) > b):
            outside = t[(t < a) | (t > b)][0]
            raise ValueError(
                f"The point {show(outside)} lies outside the domain [{show(a)}, {show(b)}]; "
                "leave it out, or pass a wider domain."
            )
        return Points(self._search(self.knots[1:-1], t), t)

    def knot_points(self) -> Points:
        """Every knot, seen from inside its own piece."""
        cell = np.arange(len(self.knots))
        cell[self.knot_start[1:] - 1] -= 1
        return Points(cell, self.knots)

    def node_points(self) -> Points:
        """Every node, seen from inside its own piece."""
        return self.knot_points().part(self.node_knot)

    def nodes_of(self, piece: int) -> slice:
        return slice(self.node_start[piece], self.node_start[piece + 1])

    def knots_of(self, piece: int) -> slice:
        return slice(self.knot_start[piece], self.knot_start[piece + 1])

    def by_piece(self, at: Points) -> list[tuple[int, Ints]]:
        """Each piece that holds some of the points, with the indices of those points."""
        piece = self.knot_piece[at.cell]
        order = np.argsort(piece, kind="stable")
        ends = np.searchsorted(piece[order], np.arange(len(self.edges))).tolist()
        return [
            (k, order[ends[k] : ends[k + 1]]) for k in range(len(ends) - 1) if ends[k] < ends[k + 1]
        ]

    def require_nodes(self) -> None:
        """Refuse a piece with no node."""
        if np.count_nonzero(self.counts) < len(self.counts):
            k, edges = int(np.argmin(self.counts)), (self.stands_for or self).edges
            raise ValueError(
                f"The piece from {show(edges[k])} to {show(edges[k + 1])} holds no "
                "node; move or remove a jump, or add a node there."
            )

    def require_distinct(self, reason: str) -> None:
        """Refuse an x given twice."""
        if self.repeated.size:
            raise ValueError(
                f"x = {show((self.stands_for or self).repeated[0])} is given twice, {reason}."
            )

    def _search(self, cuts: Floats, t: Floats) -> Ints:
        return cuts.searchsorted(t, side="left" if self.side == "left" else "right")


def coincident(x: float) -> ValueError:
    return ValueError(
        f"Two nodes at x = {show(x)} are too close for this method to tell apart; remove one."
    )


def node_list(x: ArrayLike) -> Floats:
    """A caller's nodes as doubles, in the order given."""
    given = as_array(x, "x")
    nodes = finite_reals(given, "x")
    if nodes.ndim != 1 or not nodes.size:
        raise ValueError(f"x has shape {nodes.shape}; give a flat list of at least one node.")
    kind = given.dtype.kind
    may_round = kind == "O" or (kind in "iu" and np.abs(nodes).max() >= _EXACT_INTEGERS)
    if may_round and len(np.unique(nodes)) < len(np.unique(given)):
        raise ValueError("Some x are distinct but round to the same double; subtract x[0] first.")
    return nodes


def _domain(x: Floats, domain: Domain | None) -> Domain:
    if domain is None:
        if x[0] == x[-1]:
            raise ValueError(f"Every node is at {show(x[0])}; add nodes, or pass a domain.")
        return interval((x[0], x[-1]))
    a, b = interval(domain)
    if x[0] < a or x[-1] > b:
        raise ValueError(
            f"The node {show(x[0] if x[0] < a else x[-1])} lies outside the domain "
            f"[{show(a)}, {show(b)}]; leave it out, or pass a wider domain."
        )
    return a, b


def _repeats(x: Floats, domain: Domain) -> Ints:
    """The index of the first of each pair of equal nodes."""
    twice: Ints = (x[1:] == x[:-1]).nonzero()[0]
    for k in twice:
        if k + 2 < len(x) and x[k + 2] == x[k]:
            raise ValueError(
                f"x = {show(x[k])} is given more than twice; keep one value, or the two "
                f"one-sided values of a jump. {_OR_AVERAGE}"
            )
        if x[k] in domain:
            raise ValueError(
                f"x = {show(x[k])} is given twice, but a jump cannot lie at an end of the "
                f"domain; keep only the inner value. {_OR_AVERAGE}"
            )
    return twice


def _jumps(jumps: ArrayLike, domain: Domain) -> Floats:
    a, b = domain
    cuts = finite_reals(jumps, "jumps").flatten()
    cuts.sort()
    if cuts.size and (cuts[0] <= a or cuts[-1] >= b):
        outside = cuts[(cuts <= a) | (cuts >= b)]
        raise ValueError(
            f"The jump at {show(outside[0])} is not inside the domain ({show(a)}, {show(b)}); "
            "move or remove it."
        )
    if cuts.size > 1 and (twice := cuts[1:][cuts[1:] == cuts[:-1]]).size:
        raise ValueError(
            f"The jump at {show(twice[0])} is listed twice, which leaves a piece with no node; "
            "list it once."
        )
    return cuts
