"""Run the stages of the detector in order. Each searches between the edges found before it."""

import bisect
import math
from collections.abc import Iterator

import numpy as np

from graspa.core.arrays import Floats
from graspa.data.detect.fronts import end_steps, large_fronts
from graspa.data.detect.kinks import sharp_kinks
from graspa.data.detect.large_jumps import large_jumps
from graspa.data.detect.noise import last_decimal, noise_level, rounding_steps
from graspa.data.detect.one_sided import one_sided_fits
from graspa.data.detect.signal import Changepoint, Signal
from graspa.data.detect.sliding_windows import small_jumps, small_kinks

_FEWEST_SAMPLES = 4
# A near jump this few cells from another edge is a side effect of that edge.
_MIN_SEPARATION = 3
# On a slope, a step below this share of the change of y over one cell may be a mere wiggle.
_ON_SLOPE = 0.2
# Such a step must be this many times the error of its height to be a jump, or a near jump.
_JUMP_Z_SCORE, _NEAR_Z_SCORE = 6.0, 2.0
# On a slope of more than this many units of the last decimal a cell, a step of fewer is rounding.
_ROUNDING_UNITS = 1.6


def find_changepoints(signal: Signal, kinks: bool) -> tuple[list[Changepoint], Floats]:
    """The edges in ascending order, and the level of the noise around each cell."""
    if signal.x.size < _FEWEST_SAMPLES or not signal.y.any():
        return [], np.empty(0)
    rounding = rounding_steps(signal)
    noise = noise_level(signal, rounding)
    points = large_jumps(signal, noise, rounding)
    points += large_fronts(_cut(signal, points), noise)
    points += small_jumps(_cut(signal, points), noise)
    points += [s for s in end_steps(_cut(signal, points), noise) if not rounding[s.lo]]
    points = list(_without_wiggles(_cut(signal, points), points, noise))
    cuts, fronts, near = ([s for s in points if s.kind == k] for k in ("jump", "front", "near"))
    if kinks:
        cuts += sharp_kinks(_cut(signal, cuts), noise)
        cuts += small_kinks(_cut(signal, cuts + fronts), noise)
    return _separated(signal, cuts + fronts + near), noise


def _cut(signal: Signal, points: list[Changepoint]) -> Signal:
    return signal.cut(place for point in points for place in point.cuts)


def _without_wiggles(
    pieces: Signal, points: list[Changepoint], noise: Floats
) -> Iterator[Changepoint]:
    """Drop or demote the jumps that are tiny beside the slope, unless both sides confirm them.

    Tabulated curves are often smooth only to a few digits, and a step can win on that roughness.
    A straight line that is rounded has a step of one unit wherever the rounding carries.
    """
    # The change of y over each cell, padded so that index i is the cell before sample i.
    changes = np.pad(np.diff(pieces.y), 1)
    rounding = _ROUNDING_UNITS * last_decimal(pieces)
    for point in points:
        beside = changes[[point.lo, point.hi + 1]]
        excess = abs(changes[point.lo + 1 : point.hi + 1].mean() - beside.mean())
        tiny = _ON_SLOPE * np.abs(beside).max()
        may_be_rounding = excess < rounding < np.abs(beside).max()
        if point.kind != "jump" or (excess >= tiny and not may_be_rounding):
            yield point
            continue
        left, right, error = one_sided_fits(pieces, point, noise[point.lo])
        height = abs(right(0.5) - left(0.5))
        if may_be_rounding and height < rounding:
            continue
        if excess >= tiny or height >= min(tiny, _JUMP_Z_SCORE * error):
            yield point
        elif height >= _NEAR_Z_SCORE * error:
            yield point._replace(kind="near")


def _separated(signal: Signal, points: list[Changepoint]) -> list[Changepoint]:
    """The changepoints, sorted, less any with no sample between itself and an earlier one."""
    places = [-math.inf, *(np.flatnonzero(np.diff(signal.piece)) + 0.5).tolist(), math.inf]
    kept = []
    for point in points:
        k = bisect.bisect(places, point.place)
        before, after = places[k - 1 : k + 1]
        if (
            point.kind == "near"
            and min(point.place - before, after - point.place) <= _MIN_SEPARATION
        ):
            continue
        if np.floor(before) + 1 < point.place and math.floor(point.place) + 1 < after:
            places.insert(k, point.place)
            kept.append(point)
    return sorted(kept, key=lambda point: point.place)
