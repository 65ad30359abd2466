"""Greedy selection of a stencil, under a bound on its Lebesgue function λ.

Try the nodes outwards from the centre, nearest first. Take one if λ stays within a budget, and skip
it if not. The budget grows to the cap as the degree and the distance do, so that the first few
nodes cannot spend all of it.

The odd-looking constants keep every decision away from round numbers, where the spacings of real
tables lie, so that no decision turns on rounding or on the units of x.
"""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints
from graspa.core.capped.centres import MOST_USEFUL_CAP, Centres, Choice, top_degree
from graspa.core.capped.local import lebesgue_bound

# Lengths within this ratio of each other count as equal.
TIE = 1.000137
# The share of cap − 1 that a proven bound may use. The rest absorbs rounding.
SAFE = 0.999863
# The share of cap − 1 that λ may use at the probes, which can miss its peak.
_PROBED = 0.9713
# The budget is 1 + (cap − 1) progress^_BUDGET_EXPONENT, for a progress from 0 to 1.
_BUDGET_EXPONENT = 0.3
# A table is sampled more finely where its function changes faster. Beyond its nearest parabola, a
# polynomial takes no node from where the spacing is this many times finer than at its own.
_FINER = 2.137
_PARABOLA = 3
# After a node is skipped, the next node tried on that side is this many times as far away.
_STRIDE = 1.0937
# In cell widths. It keeps products of distances within the range of doubles.
_FARTHEST = 1.0137e9
# A node nearer than this share of the cell, divided by the cap, can never be taken.
_NEAREST = 0.1137
# Finished stencils are dropped from the arrays once fewer than this share still grow.
_COMPACT_BELOW = 0.7
# Where λ is probed, as shares of the wider and of the narrower side of the node.
_WIDE_PROBES = np.array([0.28, 0.5, 0.72, 0, 0, 0, 0])[:, None]
_NARROW_PROBES = np.array([0, 0, 0, 0.28, 0.5, 0.72, 1])[:, None]


def choose(x: Floats, centres: Centres, cap: float) -> Choice:
    """The stencil of each centre; only its own node where no other fits the cap."""
    choice, allowances = Choice.alone(len(centres.own), cap), centres.allowances(cap)
    for allowance in set(allowances.tolist()):
        alike = np.flatnonzero(allowances == allowance)
        choice.put(alike, _within(x, centres.part(alike), allowance, cap), slice(None))
    return choice


def _within(x: Floats, centres: Centres, allowance: float, cap: float) -> Choice:
    """λ stays within the `allowance`, unless it takes the whole `cap` to get a line or parabola."""
    top = top_degree(allowance)
    choice = _proven(x, centres, allowance, top, _BUDGET_EXPONENT)
    possible = np.minimum(centres.last - centres.first + 1, _PARABOLA)

    def retry(where: Bools, limit: float, degree: int, exponent: float) -> None:
        poor = np.flatnonzero((choice.size < possible) & where)
        if poor.size:
            again = _proven(x, centres.part(poor), limit, degree, exponent)
            better = again.size > choice.size[poor]
            choice.put(poor[better], again, better)

    # Where saving the budget has not even bought a parabola, spend it at once.
    retry(~centres.outer, allowance, top, 0)
    if cap > allowance:
        retry(
            centres.first < centres.last, min(cap, MOST_USEFUL_CAP), _PARABOLA - 1, _BUDGET_EXPONENT
        )
    return choice


def _proven(x: Floats, centres: Centres, cap: float, top: int, exponent: float) -> Choice:
    """Grow to degree `top` at most, then drop the last nodes taken until the cap is proven."""
    unit = np.maximum(centres.before, centres.after)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        steps, size = _grow(x, centres, unit, cap, top, exponent)
    z = (x[centres.own + steps] - x[centres.own]) / unit
    ends = np.array([-centres.before, centres.after]) / unit
    bound = np.ones(len(size))
    unproven = np.flatnonzero(size > 1)
    while unproven.size:
        found = lebesgue_bound(z[:, unproven], size[unproven], ends[:, unproven])
        proven = found <= 1 + (cap - 1) * SAFE
        bound[unproven[proven]] = found[proven]
        unproven = unproven[~proven]
        size[unproven] -= 1
        steps[size[unproven], unproven] = 0
        unproven = unproven[size[unproven] > 1]
    return Choice(steps, size, bound)


@dataclass
class _Growing:
    """The unfinished stencils, one along the last axis of each array. Lengths are in `unit`s."""

    index: Ints
    own: Ints
    unit: Floats
    limits: Ints  # The first and the last node allowed.
    next: Ints  # The next node to try, below and above.
    bias: Floats  # Settles which of two equally near nodes is tried first.
    radius: Floats
    finest: Floats  # The finest spacing admitted, in units of x.
    probes: Floats
    size: Ints
    z: Floats  # The nodes taken.
    basis: Floats  # |ℓ_j| at the probes.
    nodal: Floats  # |Π (t − z_j)| at the probes.

    def part(self, keep: Ints) -> Self:
        return type(self)(*(getattr(self, f.name).take(keep, axis=-1) for f in fields(self)))

    def try_node(self, z: Floats, budget: Floats) -> Bools:
        """Take the node at `z` wherever λ at the probes then stays within the budget."""
        slots = int(self.size.max())
        used = np.arange(slots)[:, None] < self.size
        shrink = np.where(used, 1 / np.abs(self.z[:slots] - z), 1.0)
        grow = np.abs(self.probes - z)
        new_ell = self.nodal * shrink.prod(axis=0)
        heights = np.einsum("jpn,jn->pn", self.basis[:slots], shrink) * grow + new_ell
        taken: Bools = heights.max(axis=0) <= budget
        grow = np.where(taken, grow, 1.0)
        self.basis[:slots] *= np.where(taken, shrink, 1.0)[:, None]
        self.basis[:slots] *= grow
        self.nodal *= grow
        k = taken.nonzero()[0]
        self.basis[self.size[k], :, k] = new_ell[:, k].T
        self.z[self.size[k], k] = z[k]
        self.size += taken
        return taken


def _spacing(x: Floats, below: Ints, above: Ints, limits: Ints) -> Floats:
    """The mean width of the cells between two nodes, as far as the piece has them; else NaN."""
    below, above = np.maximum(below, limits[0]), np.minimum(above, limits[1])
    span: Floats = x.take(above, mode="clip") - x.take(below, mode="clip")
    span /= above - below
    return span


def _start(x: Floats, centres: Centres, unit: Floats, steps: Ints) -> _Growing:
    """Stencils of their own node and, between nodes, the neighbour across the wider cell."""
    own, first, last, before, after, outer, reach = centres
    count, here = len(own), x[own]
    bias = np.where(own - first <= last - own, TIE, 1 / TIE)
    side = np.where(outer, 0, np.where(after > before * bias, 1, -1))
    wide = np.where(side > 0, after, np.where(side < 0, -before, 0)) / unit
    narrow = np.where(side > 0, -before, np.where(side < 0, after, after - before)) / unit
    probes = _WIDE_PROBES * wide + _NARROW_PROBES * narrow

    def farthest(below: Ints, above: Ints) -> Floats:
        return np.maximum(here - x[below], x[above] - here) / unit

    by_count = farthest(np.maximum(own - reach, first), np.minimum(own + reach, last))
    radius = np.minimum(np.maximum(by_count, reach), farthest(first, last))
    limits = np.array([first, last])
    spacing = np.fmin(_spacing(x, own - 2, own, limits), _spacing(x, own, own + 2, limits))
    growing = _Growing(
        index=np.arange(count),
        own=own,
        unit=unit,
        limits=limits,
        next=np.array([own - 1 - (side < 0), own + 1 + (side > 0)]),
        bias=bias,
        radius=np.minimum(radius * TIE, _FARTHEST),
        finest=spacing / _FINER,
        probes=probes,
        size=np.ones(count, np.intp),
        z=np.zeros(steps.shape),
        basis=np.zeros((len(steps), *probes.shape)),
        nodal=np.abs(probes),
    )
    growing.basis[0] = 1
    growing.try_node(np.where(outer, 1, wide), np.where(outer, 0, np.inf))
    steps[1] = side
    return growing


def _grow(
    x: Floats, centres: Centres, unit: Floats, cap: float, top: int, exponent: float
) -> tuple[Ints, Ints]:
    steps = np.zeros((top + 1, len(unit)), np.intp)
    g = _start(x, centres, unit, steps)
    while True:
        here = x[g.own]
        distance = np.abs(x.take(g.next, mode="clip") - here) / g.unit
        inside = (g.next >= g.limits[0]) & (g.next <= g.limits[1])
        distance[~inside | (distance > g.radius) | (g.size > top)] = np.inf
        up = distance[1] * g.bias < distance[0]
        nearest = np.where(up, distance[1], distance[0])
        active = (nearest < np.inf).nonzero()[0]
        if not active.size:
            return steps, 1 + np.count_nonzero(steps, axis=0)
        if len(active) < _COMPACT_BELOW * len(up):
            g, here, up, nearest = g.part(active), here[active], up[active], nearest[active]

        node, sign = np.where(up, g.next[1], g.next[0]), np.where(up, 1, -1)
        progress = np.maximum(g.size / top, nearest / g.radius)
        admissible = _spacing(x, node - 2, node + 2, g.limits) >= g.finest
        admissible |= (g.size == 1) | ((g.size == 2) & (np.abs(node - g.own) <= 2))
        admissible &= nearest < np.inf
        budget = np.where(admissible, 1 + (cap - 1) * _PROBED * progress**exponent, 0)
        taken = g.try_node(sign * nearest, budget)
        steps[g.size[taken] - 1, g.index[taken]] = (node - g.own)[taken]

        node += sign
        k = (~taken & (nearest < np.inf)).nonzero()[0]
        stride = np.maximum(nearest[k] * _STRIDE, _NEAREST / cap) * g.unit[k]
        beyond = x.searchsorted(here[k] + sign[k] * stride) - ~up[k]
        node[k] = np.where(up[k], np.maximum(node[k], beyond), np.minimum(node[k], beyond))
        g.next = np.where([~up, up], node, g.next)
