"""The node at the centre of each stencil, and the bound that its polynomial's λ must keep."""

import math
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints

# Above this, rounding in the samples costs more than a higher degree gains.
MOST_USEFUL_CAP = 1e6
# A stencil reaches over about a third of its piece, rounded down to one of these counts.
_REACHES = np.array([6, 8, 12, 16, 24, 32, 48, 64])
# The λ that each of those supports. On so few nodes, more would only buy Runge's phenomenon.
_ALLOWANCES = np.array([4, 8, 15, 30, 150, 1500, 1e5, MOST_USEFUL_CAP])
# To extrapolate takes a larger λ for the same degree.
_GAP_ALLOWANCES = np.maximum(_ALLOWANCES, 10)


class Centres(NamedTuple):
    """An entry for each local polynomial.

    Each passes through node `own`, may use nodes `first` to `last`, and serves the interval from
    `before` below its node to `after` above it. That is the cells beside the node or, for an
    `outer` one, the gap to the end of the piece. Its stencil reaches about `reach` nodes.
    """

    own: Ints
    first: Ints
    last: Ints
    before: Floats
    after: Floats
    outer: Bools
    reach: Ints

    def part(self, index: slice | Ints) -> "Centres":
        return Centres._make(column[index] for column in self)

    def allowances(self, cap: float) -> Floats:
        """How much of the cap each may spend on a high degree."""
        inner = np.minimum(_ALLOWANCES, cap)[_REACHES.searchsorted(self.reach)]
        return np.where(self.outer, gap_allowances(self.reach, cap), inner)


class Choice(NamedTuple):
    """Column k of `steps` holds `size[k]` node numbers, counted from the own node, then zeros.

    `bound` is a proven bound on λ over the interval served.
    """

    steps: Ints
    size: Ints
    bound: Floats

    @staticmethod
    def alone(count: int, cap: float) -> "Choice":
        """Each with its own node alone, and room for as many as this cap can buy."""
        steps = np.zeros((top_degree(cap) + 1, count), np.intp)
        return Choice(steps, np.ones(count, np.intp), np.ones(count))

    def put(
        self, places: int | slice | Ints, source: "Choice", columns: int | slice | Ints | Bools
    ) -> None:
        """Copy some columns of `source`, which may have fewer rows, over smaller choices."""
        self.steps[: len(source.steps), places] = source.steps[:, columns]
        self.size[places], self.bound[places] = source.size[columns], source.bound[columns]


def reaches(counts: Ints) -> Ints:
    """For pieces with these numbers of nodes."""
    reach: Ints = _REACHES[_REACHES[1:].searchsorted(counts // 3, side="right")]
    return reach


def gap_allowances(reach: Ints, cap: float) -> Floats:
    allowed: Floats = np.minimum(_GAP_ALLOWANCES[_REACHES.searchsorted(reach)], cap)
    return allowed


def top_degree(cap: float) -> int:
    """8 up to a cap of about 4, then rising to 18 at a cap of about 230."""
    return 2 * round(min(max(3 + 0.7 * math.log2(cap), 4), 9))
