"""One pass over a grid: one-dimensional interpolation along x, on many lines that edges cut.

A *chord* is the part of a line between two cuts. Lines with the same cuts share one fit.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints
from graspa.core.fit import Fit, LinearFit
from graspa.core.pieces import Partition, Points
from graspa.core.scaled import powers_of_ten
from graspa.methods.grid.regions import Regions, piece_of

Fitter = Callable[[Partition, Floats], Fit]

LARGEST = float(np.finfo(np.float64).max)
# The test wave turns by this many radians from one node to the next, on average.
_RADIANS_A_CELL = 0.1
# A chord shorter than this share of the line is a point, on which no map can work.
_POINT = 1e-13
# Lines that share a fit are taken this many samples or points at a time, to bound the memory.
_AT_ONCE = 1 << 16
# With more nodes than this, λ is bounded without the basis, whose size is nodes times points.
_MOST_FOR_BASIS = 256


class Estimate(NamedTuple):
    """What is known at some places (rows) on some lines (columns).

    `error` is that of a test wave interpolated in the same way, and inf where nothing is known.
    `lebesgue` bounds λ, if it is wanted.
    """

    values: Floats
    error: Floats
    lebesgue: Floats | None

    def transposed(self) -> "Estimate":
        lebesgue = None if self.lebesgue is None else self.lebesgue.T
        return Estimate(self.values.T, self.error.T, lebesgue)


class Run(NamedTuple):
    """A one-dimensional problem: neighbouring chords that all hold nodes, on some `lines`.

    `chords` are their numbers among the `cuts`. One node alone needs no `partition`.
    """

    lines: Ints
    cuts: Floats
    chords: range
    nodes: Ints
    partition: Partition | None


def runs(regions: Regions, heights: Floats, known: Bools) -> Iterator[Run]:
    """The problems on the lines at these values of y, where only the `known` nodes count."""
    axis, cuts, alike = regions.x, regions.cuts(heights), defaultdict(list)
    for line, own in enumerate(cuts):
        alike[own.tobytes(), known[:, line].tobytes()].append(line)
    (a, b), side = axis.domain, axis.side
    for lines in alike.values():
        own, nodes = cuts[lines[0]], np.flatnonzero(known[:, lines[0]])
        edges, chord = [a, *own.tolist(), b], piece_of(axis, own, axis.x[nodes])
        start = chord.searchsorted(np.arange(len(edges))).tolist()
        joins = [
            start[k] < start[k + 1] and edges[k + 1] - edges[k] > _POINT * (b - a)
            for k in range(len(edges) - 1)
        ]
        stops = [k for k in range(1, len(joins)) if not (joins[k - 1] and joins[k])]
        for lo, hi in zip([0, *stops], [*stops, len(joins)], strict=True):
            held, partition = nodes[start[lo] : start[hi]], None
            if len(held) > 1:
                partition = Partition(axis.x[held], own[lo : hi - 1], (edges[lo], edges[hi]), side)
            if len(held):
                yield Run(np.array(lines), own, range(lo, hi), held, partition)


def along_x(
    regions: Regions, fitter: Fitter, heights: Floats, given: Estimate, t: Floats
) -> Estimate:
    """From the nodes of x to the ascending points `t`, on the line at each of `heights`."""
    axis, shape = regions.x, (len(t), len(heights))
    lebesgue = None if given.lebesgue is None else np.ones(shape)
    result = Estimate(np.zeros(shape), np.full(shape, np.inf), lebesgue)
    of_node, of_point = regions.at(axis.x, heights), regions.at(t, heights)
    wave_at_nodes, wave = _test_wave(axis, axis.x), _test_wave(axis, t)
    step = max(_AT_ONCE // max(len(axis.x), len(t)), 1)
    for run in runs(regions, heights, np.isfinite(given.error)):
        chord = piece_of(axis, run.cuts, t)
        points = slice(*chord.searchsorted([run.chords.start, run.chords.stop]))
        if points.start == points.stop:
            continue
        # A node on each point's chord. If their regions differ, the search missed a thin one.
        mate = run.nodes[piece_of(axis, run.cuts, axis.x[run.nodes]).searchsorted(chord[points])]
        for start in range(0, len(run.lines), step):
            lines = run.lines[start : start + step]
            nodes = run.nodes[:, None], lines
            # The errors so far and the wave ride along as further series.
            series = np.hstack([given.values[nodes], given.error[nodes], wave_at_nodes[run.nodes]])
            if run.partition is None:
                found, fitted = series, None
            else:
                fitted = fitter(run.partition, series), run.partition.locate(t[points])
                found = fitted[0].values(fitted[1]).clip(-LARGEST, LARGEST)
            own_error = np.hypot(*(found[:, -2:] - wave[points]).T)
            passed_on = np.abs(found[:, len(lines) : -2])
            error = np.minimum(passed_on + own_error[:, None], LARGEST)
            belongs = of_point[points, lines] == of_node[mate[:, None], lines]
            result.values[points, lines] = found[:, : len(lines)]
            result.error[points, lines] = np.where(belongs, error, np.inf)
            if given.lebesgue is not None and lebesgue is not None:
                inherited = given.lebesgue[nodes]
                lebesgue[points, lines] = _lebesgue(*fitted, inherited) if fitted else inherited
    return result


def _test_wave(axis: Partition, t: Floats) -> Floats:
    """A cosine and a sine, so that the size of their error does not depend on the phase."""
    phase = (t - axis.x[0]) / (axis.x[-1] - axis.x[0]) * (_RADIANS_A_CELL * (len(axis.x) - 1))
    return np.column_stack([np.cos(phase), np.sin(phase)])


def _lebesgue(fit: Fit, at: Points, inherited: Floats) -> Floats:
    """At least Σ |ℓ_i| λ_i, where λ_i is what the value at node i has `inherited`."""
    assert isinstance(fit, LinearFit)
    largest = inherited.max(axis=0)
    if len(inherited) > _MOST_FOR_BASIS or (inherited == largest).all():
        bound: Floats = powers_of_ten(fit.sample(at).log_lebesgue)[:, None] * largest
    else:
        bound = np.minimum(np.abs(fit.basis(at).value()), LARGEST) @ inherited
    return np.minimum(bound, LARGEST)
