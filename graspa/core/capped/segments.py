"""The segments of the piecewise polynomial, on each of which two local polynomials are blended.

A cell between two nodes is one segment, and blends their polynomials. A gap, from the last node to
the end of the piece, has at most two: just past that node, its polynomial blends into the one that
extrapolates. So the fit between the nodes does not depend on where the piece ends.
"""

from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.capped.centres import MOST_USEFUL_CAP
from graspa.core.capped.greedy import SAFE
from graspa.core.capped.local import UNUSED, LocalBasis
from graspa.core.capped.stencils import Gaps, Stencils
from graspa.core.pieces import Partition, Points


class Segments(NamedTuple):
    """Segment k runs from ends[k] to ends[k + 1], blends the polynomials pair[:, k], and has a λ
    of at most bound[k].

    Cell c begins with segment first[c], and has a second beyond split[c]. A jump is a segment of
    no length, whose `width` is only a placeholder.
    """

    ends: Floats
    width: Floats
    pair: Ints
    bound: Floats
    first: Ints
    split: Floats

    def proper(self) -> Ints:
        """The segments that are not jumps."""
        return np.flatnonzero(self.ends[1:] > self.ends[:-1])

    def place(self, at: Points) -> tuple[Ints, Floats]:
        """The segment of each point, and u, which runs from 0 to 1 across it."""
        segment = at.cell
        if len(self.ends) > len(self.first):
            segment = self.first.take(at.cell) + (at.t > self.split.take(at.cell))
        return segment, (at.t - self.ends.take(segment)) / self.width.take(segment)


def segments_of(
    partition: Partition, gaps: Gaps, stencils: Stencils, bases: LocalBasis, cap: float
) -> Segments:
    """`bases` are those of the outer node of each gap."""
    x, knots = partition.x, partition.knots
    own = len(x) + np.arange(len(gaps.node))
    growth = _growth_length(bases, stencils.unit[gaps.node]) * SAFE
    # A short gap needs no polynomial of its own, and a constant starts at the node.
    short = growth * np.log(stencils.gap_allowance) >= np.abs(gaps.offset)
    outer = np.where(short, gaps.node, own)
    # The blend ends before λ passes the gap's own bound, so it hides no narrow peak.
    room = growth * np.log(np.minimum(stencils.bound[own], MOST_USEFUL_CAP))
    turn = x[gaps.node] + np.sign(gaps.offset) * np.where(short, 0, room)
    cut = (knots[gaps.cell] < turn) & (turn < knots[gaps.cell + 1])

    split = np.full(len(knots), np.inf)
    split[gaps.cell[cut]] = turn[cut]
    first = np.arange(len(knots))
    first[1:] += (split[:-1] < np.inf).cumsum()
    in_gap = first[gaps.cell]
    second = in_gap[cut] + 1
    ends = np.empty(first[-1] + 1)
    ends[first], ends[second] = knots, turn[cut]

    polynomial = np.empty(len(ends), np.intp)
    polynomial[first[partition.node_knot]] = np.arange(len(x))
    polynomial[first[gaps.cell + (gaps.offset > 0)]] = outer
    polynomial[second] = outer[cut]
    pair = np.array([polynomial[:-1], polynomial[1:]])
    pair[:, in_gap[~cut]] = outer[~cut]

    width = ends[1:] - ends[:-1]
    jump = first[partition.knot_start[1:-1] - 1]
    pair[1, jump] = pair[0, jump]
    width[jump] = stencils.unit[pair[0, jump]]
    bound = stencils.bound[pair].max(axis=0)
    bound[in_gap], bound[second], bound[jump] = cap, cap, 0
    return Segments(ends, width, pair, bound, first, split)


def _growth_length(bases: LocalBasis, unit: Floats) -> Floats:
    """A length g such that each outer node's polynomial has λ ≤ exp(d/g) at d beyond that node.

    It is 1 / Σ |ℓ_j′| at the node: bound each factor 1 + d/|z_k| of ℓ_j by exp(d/|z_k|).
    """
    z, weights = bases
    rate = (((z[1:] != UNUSED) + np.abs(weights[1:] / weights[0])) / np.abs(z[1:])).sum(axis=0)
    length: Floats = unit / np.where(rate > 0, rate, np.inf)
    return length
