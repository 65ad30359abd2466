"""Find small jumps and kinks in noise, by sliding windows of several sizes over the samples.

Every cell is screened by how much an edge there improves a polynomial fit. `likelihood_ratio` then
tests the best candidates.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from graspa.core.arrays import Bools, Floats, Ints, blocks
from graspa.data.detect.likelihood_ratio import (
    MAX_RESIDUAL,
    WINDOW_SIZES,
    classify_kink,
    classify_step,
)
from graspa.data.detect.signal import Changepoint, Signal
from graspa.data.detect.trend import Trends

_FEWEST_SAMPLES = 10
# A candidate gains at least the log of the number of samples, less this.
_SCREEN_SLACK = 1.0
# An outlier is this many times the usual step of y from the median of the samples around it.
_OUTLIER, _AROUND = 4.0, 7
# Each search for kinks pools this many times more samples, while that leaves this many means.
_POOLED, _FEWEST_MEANS = 4, 48
# The test of one cell covers those this near.
_TESTED_RADIUS = 3

Classifier = Callable[[Signal, int, float], Changepoint | None]


def small_jumps(signal: Signal, noise: Floats) -> list[Changepoint]:
    """The jumps, fronts and near jumps within the pieces of `signal`. Outliers are left out."""
    kept = np.flatnonzero(~_outliers(signal.y, noise))
    points = []
    for point in _search(signal.only(kept), noise[kept[:-1]], _steps, classify_step):
        place = int(kept[int(point.place)]) + point.place % 1
        if point.kind == "front":
            points.append(
                point._replace(place=place, lo=int(kept[point.lo]), hi=int(kept[point.hi]))
            )
        else:
            points.append(Changepoint.at(point.kind, place, point.size))
    return points


def small_kinks(signal: Signal, noise: Floats) -> list[Changepoint]:
    """The kinks within the pieces of `signal`. Outliers are left out.

    A slight turn shows only in a long stretch, so means of ever more samples are searched too.
    """
    index = np.arange(signal.x.size)
    kept = np.flatnonzero(~_outliers(signal.y, noise))
    kinks: list[Changepoint] = []
    count = 1
    while count == 1 or kept.size > count * _FEWEST_MEANS:
        means, first = signal.cut(kink.place for kink in kinks).only(kept).means(count)
        level = noise[kept[first[:-1]]] / np.sqrt(count)
        for point in _search(means, level, _hinges, classify_kink):
            x = np.interp(point.place, np.arange(means.x.size), means.x)
            kinks.append(Changepoint.at("kink", float(np.interp(x, signal.x, index)), point.size))
        count *= _POOLED
    return kinks


def _steps(x: Floats) -> Floats:
    """A step in each cell of a window."""
    return 1 - np.tri(x.shape[-1] - 1, x.shape[-1])


def _hinges(x: Floats) -> Floats:
    """A kink at the start of each cell of each window."""
    t = (x - x[:, :1]) / (x[:, -1:] - x[:, :1])
    return np.maximum(t[:, None, :] - t[:, :-1, None], 0)


def _search(
    signal: Signal, noise: Floats, shapes: Callable[[Floats], Floats], classify: Classifier
) -> list[Changepoint]:
    """Test the candidates, strongest first. After each cut, screen the cells around it again."""
    cuts: list[Changepoint] = []
    near: dict[int, Changepoint] = {}
    stale = np.ones(noise.size, dtype=bool)
    while stale.any():
        gains = _gains(signal, noise, shapes, stale)
        candidates = np.flatnonzero(gains > np.log(signal.x.size) - _SCREEN_SLACK)
        stale, tried = np.zeros((2, noise.size), dtype=bool)
        for cell in candidates[np.argsort(-gains[candidates])].tolist():
            around = slice(max(cell - _TESTED_RADIUS, 0), cell + _TESTED_RADIUS + 1)
            if tried[cell] or stale[cell] or gains[cell] < gains[around].max():
                continue
            tried[around] = True
            if (point := classify(signal, cell, noise[cell])) is None:
                continue
            if point.kind == "near":
                near[point.lo] = point
            else:
                cuts.append(point)
                signal = signal.cut(point.cuts)
                stale[max(cell - WINDOW_SIZES[-1] // 2, 0) : cell + WINDOW_SIZES[-1] // 2] = True
    return cuts + list(near.values())


def _gains(
    signal: Signal, noise: Floats, shapes: Callable[[Floats], Floats], wanted: Bools
) -> Floats:
    """For each wanted cell, the most that its shape adds to the score of a window around it."""
    gains = np.zeros(noise.size)
    for samples in _windows(signal, wanted):
        size, cells = samples.shape[1], samples[:, :-1]
        x, level = signal.x[samples], noise[samples[:, size // 2]]
        trends = Trends.of(x, signal.y[samples], level)
        scores = trends.scores_with(*trends.project(shapes(x))).max(-1)
        gain = scores - trends.score[:, None]
        gain[scores < trends.score_at(MAX_RESIDUAL)[:, None]] = 0
        # Use only the middle half of a window, except at the ends of a piece.
        beyond = np.pad(signal.piece, 1, constant_values=-1)
        goes_on = beyond[samples[:, [0, -1]] + np.array([0, 2])] == signal.piece[samples[:, :1]]
        gain[goes_on[:, 0], : size // 4 - 1] = gain[goes_on[:, 1], size - size // 4 :] = 0
        np.maximum.at(gains, cells.ravel(), gain.ravel())
    return np.where(wanted, gains, 0)


def _windows(signal: Signal, wanted: Bools) -> Iterator[Ints]:
    """Batches of windows, as rows of samples, that overlap by half and hold a wanted cell."""
    starts: dict[int, list[int]] = defaultdict(list)
    bounds = [0, *(np.flatnonzero(np.diff(signal.piece)) + 1).tolist(), signal.x.size]
    for first, end in pairwise(bounds):
        for size in {min(size, end - first) for size in WINDOW_SIZES}:
            if size >= _FEWEST_SAMPLES:
                starts[size] += [*range(first, end - size, size // 2), end - size]
    count = np.r_[0, np.cumsum(wanted)]
    for size, listed in starts.items():
        start = np.array(listed)
        start = start[count[start + size - 1] > count[start]]
        # Spacings may differ by more than floats can hold.
        start = start[signal.x[start + size - 1] > signal.x[start]]
        for block in blocks(start.size, 8 * size):
            yield start[block, None] + np.arange(size)


def _outliers(y: Floats, noise: Floats) -> Bools:
    """The samples of spikes up to three wide. A median follows steps and fronts, but not those."""

    def running_median(values: Floats, count: int) -> Floats:
        windows = sliding_window_view(np.pad(values, count // 2, mode="reflect"), count)
        return np.sort(windows)[:, count // 2]

    usual = np.maximum(running_median(np.abs(np.diff(y)), 2 * _AROUND + 1), noise)
    limit = _OUTLIER * np.append(usual, usual[-1])
    return np.asarray(np.abs(y - running_median(y, _AROUND)) > limit)
