"""The stencils of a partition: the nodes that each local polynomial interpolates.

There is one for each node, and then one for each *gap*: a cell between a piece's outer node and its
end. All equispaced pieces share a few patterns of stencils, which are selected once and cached.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints
from graspa.core.capped.centres import Centres, Choice, gap_allowances, reaches
from graspa.core.capped.greedy import SAFE, TIE, choose
from graspa.core.capped.local import LocalBasis
from graspa.core.pieces import Partition

# A gap of up to two outer cells is rounded up to a whole number of ticks, sixteenths of that cell.
_TICK, _TICKS = TIE / 16, 32
# Cells that differ by less than this share are even. It moves λ by far less than SAFE allows for.
_EVEN = 1e-7
_STENCILS_AT_ONCE = 2048
_FEW_NODES = 1024
# A line that misses the cap by less than this share of its length is a tie.
_LINE_TIE = 1e-5


class Gaps(NamedTuple):
    """Each gap's cell, its outer node, and the signed distance from there to the piece's end."""

    cell: Ints
    node: Ints
    offset: Floats


class Stencils(NamedTuple):
    """A column for each polynomial: its `size` nodes, its own first, and a `bound` on its λ.

    `unit` is the longer side of the interval it serves. Its nodes are taken to lie `slack` times
    as far from its own as they do; that is 1 except where a line ties with the cap.
    `gap_allowance` has an entry for each gap.
    """

    nodes: Ints
    size: Ints
    bound: Floats
    unit: Floats
    slack: Floats
    gap_allowance: Floats

    def lagrange(self, x: Floats, which: slice | Ints) -> LocalBasis:
        """The bases of some polynomials, measured from their own node in their own unit."""
        positions = x.take(np.ascontiguousarray(self.nodes[:, which]))
        z = (positions - positions[0]) / self.unit[which] * self.slack[which]
        return LocalBasis.on(z, self.size[which])


def gaps_of(partition: Partition) -> Gaps:
    node = np.concatenate([partition.node_start[:-1], partition.node_start[1:] - 1])
    offset = np.concatenate([partition.edges[:-1], partition.edges[1:]]) - partition.x[node]
    node, offset = node[offset != 0], offset[offset != 0]
    return Gaps(partition.node_knot[node] - (offset < 0), node, offset)


def stencils_of(partition: Partition, gaps: Gaps, cap: float) -> Stencils:
    """Take each polynomial's nodes from a pattern, or else greedily, or else for a line."""
    x, count = partition.x, len(partition.x)
    centres = _centres(partition, gaps)
    tick = np.maximum(centres.before[gaps.node], centres.after[gaps.node]) * _TICK
    with np.errstate(divide="ignore", over="ignore"):
        ticks = np.maximum(np.ceil(np.abs(gaps.offset) / tick), 1)

    chosen, done = _from_patterns(partition, gaps, centres, ticks, cap)
    has_neighbour = centres.first < centres.last
    rest = (has_neighbour & ~done).nonzero()[0]
    for start in range(0, len(rest), _STENCILS_AT_ONCE):
        which = rest[start : start + _STENCILS_AT_ONCE]
        some = centres.part(which)
        short = np.flatnonzero(some.outer)
        short = short[ticks[which[short] - count] <= _TICKS]
        gap = which[short] - count
        for side in some.before, some.after:
            side[short] = ticks[gap] * tick[gap] * (side[short] > 0)
        chosen.put(which, _choose_cached(x, some, cap), slice(None))

    steps, slack = chosen.steps, np.ones(len(centres.own))
    alone = ((chosen.size == 1) & has_neighbour).nonzero()[0]
    if alone.size:
        steps[1, alone], chosen.bound[alone], slack[alone] = _lines(x, centres.part(alone), cap)
        chosen.size[alone] += steps[1, alone] != 0
    steps += centres.own
    unit = np.maximum(centres.before, centres.after)
    # In units of a minute gap, its nodes would lie beyond the range of doubles.
    unit[count:] = np.maximum(unit[count:], tick)
    unit[unit == 0] = 1
    allowance = gap_allowances(centres.reach[count:], cap)
    return Stencils(steps[: chosen.size.max()], chosen.size, chosen.bound, unit, slack, allowance)


def _from_patterns(
    partition: Partition, gaps: Gaps, centres: Centres, ticks: Floats, cap: float
) -> tuple[Choice, Bools]:
    """The choices for the nodes and short gaps of the even pieces, and which centres those are."""
    count = len(partition.x)
    chosen, done = Choice.alone(len(centres.own), cap), np.zeros(len(centres.own), bool)
    patterns = {}
    for k in _even_pieces(partition, centres.after[:count]).tolist():
        nodes = partition.nodes_of(k)
        reach = int(centres.reach[nodes.start])
        patterns[k], columns = _pattern(int(partition.counts[k]), reach, cap)
        chosen.put(nodes, patterns[k], columns)
        done[nodes] = True
    for gap, k in enumerate(partition.node_piece[gaps.node].tolist()):
        if k in patterns and ticks[gap] <= _TICKS:
            chosen.put(count + gap, patterns[k], -int(ticks[gap]))
            if gaps.offset[gap] > 0:  # The pattern's gaps lie below its nodes.
                chosen.steps[:, count + gap] *= -1
            done[count + gap] = True
    return chosen, done


def _centres(partition: Partition, gaps: Gaps) -> Centres:
    x, count = partition.x, len(partition.x)
    widths = np.zeros(count + 1)
    widths[1:-1] = x[1:] - x[:-1]
    widths[partition.node_start] = 0
    own = np.concatenate([np.arange(count), gaps.node])
    piece = partition.node_piece[own]
    return Centres(
        own=own,
        first=partition.node_start[piece],
        last=partition.node_start[1:][piece] - 1,
        before=np.concatenate([widths[:-1], np.maximum(-gaps.offset, 0)]),
        after=np.concatenate([widths[1:], np.maximum(gaps.offset, 0)]),
        outer=np.arange(len(own)) >= count,
        reach=reaches(partition.counts)[piece],
    )


def _choose_cached(x: Floats, centres: Centres, cap: float) -> Choice:
    """As `choose`, but cached for few nodes: most sliders refit without moving any."""
    if len(x) > _FEW_NODES:
        return choose(x, centres, cap)
    return _choose_from_bytes(cap, *((array.tobytes(), array.dtype) for array in (x, *centres)))


@lru_cache(maxsize=16)
def _choose_from_bytes(cap: float, *arrays: tuple[bytes, np.dtype[Any]]) -> Choice:
    x, *columns = (np.frombuffer(*array) for array in arrays)
    return choose(x, Centres._make(columns), cap)


def _even_pieces(partition: Partition, after: Floats) -> Ints:
    starts = partition.node_start[:-1]
    widest = np.maximum.reduceat(after, starts)
    narrowest = np.minimum.reduceat(np.where(after > 0, after, np.inf), starts)
    return ((widest > 0) & (widest <= narrowest * (1 + _EVEN))).nonzero()[0]


def _pattern(count: int, reach: int, cap: float) -> tuple[Choice, Ints]:
    """The pattern of an even piece, and the column of that pattern for each node.

    It is that of the shortest piece whose ends and middle look like this one's.
    """
    length, k, half = min(count, 2 * reach + 4), np.arange(count), (count + 1) // 2
    columns = np.minimum(k, (length - 1) // 2)
    columns[half:] = np.maximum(k[half:] - (count - length), (length + 1) // 2)
    return _even_pattern(length, reach, cap), columns


@lru_cache(maxsize=128)
def _even_pattern(count: int, reach: int, cap: float) -> Choice:
    """The choice at each of the nodes 0, 1, 2, …, then for each gap below 0, longest first."""
    k = np.arange(count + _TICKS)
    outer = k >= count
    centres = Centres(
        own=np.where(outer, 0, k),
        first=np.zeros_like(k),
        last=np.full_like(k, count - 1),
        before=np.where(outer, (len(k) - k) * _TICK, k > 0),
        after=np.where(k < count - 1, 1.0, 0.0),
        outer=outer,
        reach=np.full_like(k, reach),
    )
    return choose(np.arange(float(count)), centres, cap)


def _lines(x: Floats, centres: Centres, cap: float) -> tuple[Ints, Floats, Floats]:
    """The fallback: the nearest node whose line fits the cap, or else the own node.

    Returns the step to it, the bound and the slack. A line through two nodes D apart has
    λ = 1 + 2d/D at a distance d beyond them.
    """
    here = x[centres.own]
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        beyond = np.array([centres.after, centres.before])
        needed = np.where(beyond > 0, 2 * beyond / (cap - 1), 0)
        below = np.minimum(x.searchsorted(here - needed[0] / SAFE) - 1, centres.own - 1)
        above = np.maximum(x.searchsorted(here + needed[1] / SAFE), centres.own + 1)
        node = np.array([np.maximum(below, centres.first), np.minimum(above, centres.last)])
        length = np.abs(x[node] - here)
        fits = (length > 0) & (length * (1 + _LINE_TIE) >= needed)
        slack = np.where(fits, np.maximum(needed / length * (1 + 1e-14), 1), 1)
    length[~fits] = np.inf
    bound = np.minimum(1 + 2 * beyond / length, cap)
    bias = np.where(centres.own - centres.first <= centres.last - centres.own, TIE, 1 / TIE)
    pick = (length[1] * bias < length[0]).astype(np.intp), np.arange(len(here))
    return np.where(fits[pick], node[pick] - centres.own, 0), bound[pick], slack[pick]
