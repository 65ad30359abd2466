"""The Lebesgue constants of many layouts, by Newton's method in every cell that could hold one.

By equation (5) of the paper, Λ is the maximum of λ(z) over the images of the cells. In a cell, λ
is the polynomial that is ±1 at the N nodes. It changes sign at least N − 2 times and has a degree
below N, so all its roots r are real. For g = log λ, then,

    g′ = Σ 1/(z − r),    −g″ = Σ 1/(z − r)²,    |g‴| ≤ 2 |g″|^(3/2):

−g is convex and self-concordant. With δ = |g′| / √|g″|, integrating the last bound twice shows
that g can gain at most −δ − log(1 − δ) if δ < 1, and that Newton's step divided by 1 + δ never
passes the maximum. So no cell is dropped, and no search ends, without proof.
"""

import math

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints
from graspa.core.batch.bases import Bases, columns
from graspa.core.batch.layouts import Results

# The relative gain in Λ that is not worth a step.
_TOLERANCE = 1e-10
_MOST_STEPS = 60
# In so narrow a cell λ is no larger than beside it, and no point is safely off the node.
_NARROW = 1e-13
# Beside the end of a piece the maximum is most often at that end, where a node may lie.
_INSET = 1 / 64


def lebesgue_constants(bases: Bases, wanted: Bools) -> Results:
    """log10 Λ of the `wanted` layouts."""
    layouts, knots = bases.layouts, bases.images.knots
    deferred = wanted & bases.ill_conditioned
    sound = wanted & ~bases.ill_conditioned & ~bases.unbounded
    cell = layouts.cells[knots[layouts.cells + 1] - knots[layouts.cells] > _NARROW]
    cell = cell[sound[layouts.piece_layout[layouts.knot_piece[cell]]]]
    piece = layouts.knot_piece[cell]
    share = np.full(len(cell), 0.5)
    share[cell == layouts.first_knot[piece]] = _INSET
    share[cell + 1 == layouts.last_knot[piece]] = 1 - _INSET
    z = knots[cell] + share * (knots[cell + 1] - knots[cell])

    best = np.zeros(len(wanted))
    for _ in range(_MOST_STEPS):
        if not cell.size:
            break
        piece, lo, hi = layouts.knot_piece[cell], knots[cell], knots[cell + 1]
        layout = layouts.piece_layout[piece]
        height, slope, bend = _log_lebesgue(bases, piece, z)
        np.maximum.at(best, layout, height)
        # Cauchy and Schwarz give this floor, which only rounding can breach.
        bend = np.maximum(bend, slope**2 / layouts.sizes[layout] + 1e-300)
        delta = np.abs(slope) / np.sqrt(bend)
        gain = slope * (np.where(slope > 0, hi, lo) - z)
        near = delta < 1
        gain[near] = np.minimum(gain[near], -delta[near] - np.log1p(-delta[near]))
        active = height + gain > best[layout] + _TOLERANCE
        cell, z = cell[active], np.clip(z + slope / bend / (1 + delta), lo, hi)[active]
    deferred[layouts.piece_layout[layouts.knot_piece[cell]]] = True
    deferred |= ~np.isfinite(best)
    return Results(np.where(sound & ~deferred, best / math.log(10), np.nan), deferred)


def _log_lebesgue(bases: Bases, piece: Ints, z: Floats) -> tuple[Floats, Floats, Floats]:
    """g, g′ and −g″ at points off the nodes, for g = log |ω| + log Σ |w_j / d_j|."""
    log_nodal, total, first, second, inverses, squares = np.empty((6, len(z)))
    for part, d in bases.distances(piece, z):
        log_nodal[part] = bases.nodal(piece[part], d).log10()
        inverse = np.divide(1.0, d, out=d)
        inverses[part] = inverse.sum(axis=0)
        squares[part] = np.einsum("jk,jk->k", inverse, inverse)
        terms = inverse * columns(bases.weights, piece[part], len(d))
        total[part] = np.abs(terms, out=terms).sum(axis=0)
        terms *= inverse
        first[part] = terms.sum(axis=0)
        second[part] = np.einsum("jk,jk->k", terms, inverse)
    mean = first / total
    height = log_nodal * math.log(10) + np.log(total)
    return height, inverses - mean, squares - 2 * second / total + mean**2
