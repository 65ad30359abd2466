"""Regressors for a candidate cell: steps, and kinks, outliers, fronts, bumps and square roots."""

from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Bools, Floats

# What each kind of feature costs beyond a step, as a log of prior odds.
_PARTWAY, _KINK, _OUTLIER, _FRONT, _BUMP, _ROOT = 3.0, 1.0, 1.0, 4.5, 3.0, 4.5
# Widths w of the fronts tanh(t / w), in mean cells.
_WIDTHS = np.array([0.4, 0.5, 0.63, 0.8, 1.0, 1.3, 1.7, 2.4])
# The same for fronts with long tails, atan(t / w).
_SLOW_WIDTHS = np.array([0.55, 0.8, 1.15])
# The same for Gaussian and Runge bumps too narrow for a smooth background.
_BUMP_WIDTHS = np.array([1.0, 1.25, 1.6, 2.0])
# Centres of fronts, bumps and square roots, in cells from the start of the candidate one.
_CENTRES = [-1, -0.7, -0.45, *np.linspace(-0.25, 1.25, 13), 1.45, 1.7, 2]
# A sample is on a front if it is more than this share of the height from both levels.
_TAIL = 0.03


class Features(NamedTuple):
    """Features of a window, one to a row. Places are fractional indices of samples."""

    values: Floats
    cost: Floats
    jump_place: Floats
    """Where the feature jumps; nan if it does not."""
    kink_place: Floats
    """Where the feature bends; nan if it does not."""
    steep: Bools
    """Whether the feature is a continuous look-alike of a jump: a front, bump or root."""


def candidate_features(t: Floats, cell: int) -> Features:
    """The features on nodes t of mean spacing 1, most finely placed near `cell`.

    >>> found = candidate_features(np.arange(4.0), 1)
    >>> found.values[found.jump_place == 1.5].tolist()
    [[0.0, 0.0, 1.0, 1.0]]
    """
    index = np.arange(t.size, dtype=np.float64)

    def beyond(places: Floats) -> Floats:
        return np.asarray(t - np.interp(places, index, t)[:, None])

    steps = index[1:] - 0.5
    partway = np.intersect1d(index[2:-2], [cell, cell + 1])
    kinks = np.union1d(np.arange(1, t.size - 1.9, 0.5), cell + np.arange(-32, 65) / 32)
    near = beyond(cell + np.array(_CENTRES))
    fronts = (np.tanh(near / _WIDTHS[:, None, None]) / 2).reshape(-1, t.size)
    resolved = (np.abs(fronts) < 0.5 - _TAIL).sum(1) >= 2
    slow_fronts = (np.arctan(near / _SLOW_WIDTHS[:, None, None]) / np.pi).reshape(-1, t.size)
    squares = (near[::2] / _BUMP_WIDTHS[:, None, None]).reshape(-1, t.size) ** 2
    right, left = np.sqrt(np.maximum(near, 0)), np.sqrt(np.maximum(-near, 0))
    groups = [
        _group((index > steps[:, None]).astype(np.float64), 0.0, jump=steps),
        *(
            _group(np.heaviside(index - partway[:, None], share), _PARTWAY, jump=partway)
            for share in (0.3, 0.5, 0.7)
        ),
        _group(np.maximum(beyond(kinks), 0), _KINK, kink=kinks),
        _group(np.eye(t.size), _OUTLIER),
        _group(fronts[resolved], _FRONT, steep=True),
        _group(slow_fronts, _FRONT, steep=True),
        _group(np.concatenate([np.exp(-squares), 1 / (1 + squares)]), _BUMP, steep=True),
        _group(np.concatenate([right, left, right + left, right - left]), _ROOT, steep=True),
    ]
    return Features(*(np.concatenate(column) for column in zip(*groups, strict=True)))


def _group(
    values: Floats,
    cost: float,
    jump: Floats | float = np.nan,
    kink: Floats | float = np.nan,
    steep: bool = False,
) -> Features:
    zeros = np.zeros(len(values))
    return Features(values, zeros + cost, zeros + jump, zeros + kink, np.full(len(values), steep))
