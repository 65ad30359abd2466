"""Test a small candidate jump or kink against a smooth trend.

A window is fitted by a polynomial with and without the edge. The edge must raise the penalised
log likelihood (the "score") by more than chance would, and fit better than continuous shapes do.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats
from graspa.data.detect.fronts import MAX_FRONT_WIDTH
from graspa.data.detect.noise import rounding_unit
from graspa.data.detect.signal import Changepoint, Signal
from graspa.data.detect.trend import Trends

WINDOW_SIZES = (12, 24, 48, 96)
"""The numbers of samples in the windows."""

MAX_RESIDUAL = 2.0
"""A model that misses the samples by more than this many times the noise does not describe them."""

# What an edge must add to the score of a trend, beyond the log of the number of samples.
_JUMP_GAIN, _NEAR_GAIN, _KINK_GAIN = 3.0, 2.0, 7.0
# A trend is freer near the end of a window, so a step pays this for each e-fold fewer samples.
_SHORT_SIDE = 2.0
# The least heights of a jump and of a near one, in units of the noise.
_MIN_HEIGHT, _MIN_NEAR_HEIGHT = 3.0, 2.0
# What other shapes cost beyond a step or kink, as logs of prior odds.
_PARTWAY, _FRONT, _ALTERNATIVE, _ROUND = 3.5, 5.0, 4.0, 2.0
# A polynomial with a step mimics a corner well, so a step must beat any corner outright.
_CORNER = -0.5
# Two corners within this many cells of the candidate can mimic a step.
_CORNERS_REACH = 10
# A significant step that loses to a smooth shape by less than this is a near jump.
_NEAR_MARGIN = 3.0
# One that wins by less than this must be confirmed in the next smaller window.
_CLEAR_MARGIN = 6.0
# The extra gain asked of a jump but not of a near one rises with the samples: (counts, gains).
_EXTRA_GAIN = (100, 300), (0.5, 3.5)
# Noise hides whether any sample is on a front this narrow, in cells, and this low.
_HIDDEN_WIDTH, _HIDDEN_HEIGHT = 4, 8.0
# The edge may be this many cells from the candidate.
_MAX_SHIFT = 4
# Widths w in mean cells: of fronts tanh(t / w), of gentler ones, and of bumps and round corners.
_FRONT_WIDTHS = np.array([1.0, 1.4, 1.9, 2.5, 3.2])
_GENTLE_WIDTHS = np.array([4.2, 6.0, 9.0])
_ROUND_WIDTHS = np.array([1.5, 2.5, 4.0, 6.5, 10.0])
_FINE_WIDTHS = np.geomspace(1.2, 16, 28)
# A sample is on a front if it is more than this share of the height from both levels.
_TAIL = 0.05
# Residuals of white noise seldom have more correlation than this from one to the next.
_WHITE_CORRELATION = 0.1


class _Fit(NamedTuple):
    """The best of some shapes on a trend."""

    score: float
    row: int
    height: float
    sigma: float
    """The standard deviation of what is left, or the noise if that is greater."""
    gain: float
    """What it adds to the score of the trend, discounted where the residuals are correlated."""


class _Window(NamedTuple):
    """Samples around a candidate cell, at nodes `t` of mean spacing 1."""

    start: int
    cell: int
    spacing: float
    t: Floats
    y: Floats
    trends: Trends

    def best(self, shapes: Floats, costs: Floats | float = 0.0) -> _Fit:
        overlap, norm = self.trends.project(shapes)
        scores = self.trends.scores_with(overlap, norm) - np.reshape(costs, (-1, 1))
        row, degree = map(int, np.unravel_index(scores.argmax(), scores.shape))
        height = overlap[row, degree] / norm[row, degree]
        basis = self.trends.basis[:, : degree + 1]
        left = self.trends.residuals[:, degree] - height * (
            shapes[row] - basis @ (shapes[row] @ basis)
        )
        noise = float(self.trends.noise)
        variance = max(left @ left / (left.size - degree - 2), noise**2)
        # Noise with correlation ρ from one sample to the next wanders (1 + ρ) / (1 − ρ) times more.
        rho = max(left[1:] @ left[:-1] / (variance * left.size) - _WHITE_CORRELATION, 0)
        gain = (scores.max() - self.trends.score) * (1 - rho) / (1 + rho)
        return _Fit(scores.max(), row, height, np.sqrt(variance), gain)

    def beyond(self, places: Floats) -> Floats:
        """For each place among the samples, how far each node lies past it."""
        return np.asarray(self.t - np.interp(places, np.arange(self.t.size), self.t)[:, None])

    def places(self, step: float, margin: float, reach: int = _MAX_SHIFT) -> Floats:
        """Places near the candidate, `step` apart and at least `margin` from the window's ends."""
        places = self.cell + 0.5 + np.arange(-reach, reach + step / 2, step)
        return places[(margin <= places) & (places <= self.t.size - 1 - margin)]

    def best_step(self, places: Floats) -> _Fit:
        """The best step at one of `places`. One at a sample has that sample halfway up."""
        steps = np.heaviside(np.arange(self.t.size) - places[:, None], 0.5)
        return self.best(steps, np.where(places % 1, 0, _PARTWAY))

    def best_continuous_score(self) -> float:
        """The score of the best continuous shape, anywhere in the window."""
        past = self.beyond(np.arange(0, self.t.size - 1, 0.5))
        alternatives = np.concatenate([self.smooth_shapes(_GENTLE_WIDTHS), np.sqrt(np.abs(past))])
        return max(
            self.best(alternatives, _ALTERNATIVE).score,
            self.best(np.maximum(past, 0), _CORNER).score,
        )

    def two_corners_score(self) -> float:
        """The score of the best two corners near the candidate, too far apart for noise to hide."""
        places = self.places(0.5, margin=1, reach=_CORNERS_REACH)
        first, second = np.nonzero(places - places[:, None] > _HIDDEN_WIDTH)
        scores = self.trends.scores_with_pairs(np.maximum(self.beyond(places), 0), first, second)
        return float(scores.max(initial=-np.inf)) - _ALTERNATIVE

    def smooth_shapes(self, front_widths: Floats) -> Floats:
        """Fronts, bumps and round corners all along the window."""
        past = self.beyond(np.arange(self.t.size, dtype=np.float64))
        shapes = [np.tanh(past / width) for width in front_widths]
        for width in _ROUND_WIDTHS:
            shapes += _round_shapes(past[:: max(int(width / 2), 1)] / width)
        return np.concatenate(shapes)


def classify_step(signal: Signal, cell: int, noise: float) -> Changepoint | None:
    """The jump, front or near jump at or beside `cell`, by the widest window that shows one."""
    near = None
    extra_gain = np.interp(signal.x.size, *_EXTRA_GAIN)
    windows = _windows(signal, cell, noise)
    for window in windows:
        shorter = min(window.cell + 1, window.t.size - window.cell - 1)
        threshold = np.log(max(signal.x.size, 50)) + _SHORT_SIDE * np.log(
            WINDOW_SIZES[-1] / 2 / shorter
        )
        # An edge needs three samples on each side: fewer could be outliers.
        places = window.places(0.5, margin=2.5)
        if not places.size:
            continue
        step = window.best_step(places)
        fronts = _fronts(window)
        front = window.best(fronts, _FRONT)
        best = front if front.score > step.score else step
        if best.sigma > MAX_RESIDUAL * noise or best.gain < threshold + _NEAR_GAIN:
            continue
        log_odds = best.score - window.best_continuous_score()
        if log_odds < -_NEAR_MARGIN:
            return near
        if abs(best.height) < max(_MIN_NEAR_HEIGHT * best.sigma, 1.5 * rounding_unit(window.y)):
            continue
        is_significant = (
            best.gain > threshold + _JUMP_GAIN and abs(best.height) > _MIN_HEIGHT * best.sigma
        )
        if best is front:
            shape = fronts[front.row]
            lo, hi = int((shape <= _TAIL).sum()) - 1, int((shape < 1 - _TAIL).sum())
            is_hidden = hi - lo <= _HIDDEN_WIDTH and abs(best.height) < _HIDDEN_HEIGHT * best.sigma
            if log_odds >= 0 and not is_hidden and hi - lo > 2:
                if not is_significant or lo < 1 or hi > shape.size - 2 or hi - lo > MAX_FRONT_WIDTH:
                    return near
                middle = window.start + float((shape < 0.5).sum()) - 0.5
                return Changepoint(
                    "front", middle, window.start + lo, window.start + hi, best.height
                )
        place = window.start + float(places[step.row])
        # Two corners are no alternative to a front, which has two of its own.
        if log_odds < 0 or window.two_corners_score() > best.score:
            return Changepoint.at("near", place, step.height) if is_significant else near
        if is_significant and best.gain > threshold + _JUMP_GAIN + extra_gain:
            is_jump = log_odds > _CLEAR_MARGIN or _confirmed(next(windows, None))
            return Changepoint.at("jump" if is_jump else "near", place, step.height)
        near = near or Changepoint.at("near", place, step.height)
    return near


def _confirmed(closer: _Window | None) -> bool:
    """Whether a step also wins in a smaller window, where a continuous shape fits more easily."""
    if closer is None:
        return True
    step = closer.best_step(closer.places(0.5, margin=0.5))
    return step.score > closer.best_continuous_score() - _NEAR_MARGIN


def classify_kink(signal: Signal, cell: int, noise: float) -> Changepoint | None:
    """The kink at or beside `cell`, by the widest window that shows one."""
    threshold = np.log(max(signal.x.size, 50)) + _KINK_GAIN
    for window in _windows(signal, cell, noise):
        places = window.places(1 / 32, margin=3)
        if not places.size:
            continue
        kink = window.best(np.maximum(window.beyond(places), 0))
        if kink.sigma > MAX_RESIDUAL * noise or kink.gain < threshold:
            continue
        # A tall peak fits a bump only at just its own place and width, so try those finely.
        own = _round_shapes(window.beyond(places[[kink.row]]) / _FINE_WIDTHS[:, None])
        alternatives = window.smooth_shapes(np.r_[_FRONT_WIDTHS, _GENTLE_WIDTHS])
        steps, outliers = np.tri(window.t.size), np.eye(window.t.size)
        if (
            window.best(np.concatenate([*own, alternatives, steps, outliers]), _ROUND).score
            > kink.score
        ):
            return None
        # Rounded values make a false kink where they first change.
        if abs(kink.height) * window.t.size / 4 > 2 * rounding_unit(window.y):
            slope = kink.height / window.spacing
            return Changepoint.at("kink", window.start + float(places[kink.row]), slope)
    return None


def _round_shapes(u: Floats) -> list[Floats]:
    """Gauss's bump, Runge's, and a round corner."""
    return [np.exp(-(u**2)), 1 / (1 + u**2), np.sqrt(1 + u**2)]


def _fronts(window: _Window) -> Floats:
    """Straight and round fronts from 0 to 1 near the candidate."""
    past = window.beyond(window.places(0.5, margin=0))
    straight = np.clip(past / np.arange(3, MAX_FRONT_WIDTH + 1)[:, None, None] + 0.5, 0, 1)
    rounded = (1 + np.tanh(past / _FRONT_WIDTHS[:, None, None])) / 2
    return np.concatenate([*straight, *rounded])


def _windows(signal: Signal, cell: int, noise: float) -> Iterator[_Window]:
    """The windows around `cell` within its piece, widest first."""
    first, end = signal.piece_of(cell)
    for size in sorted({min(size, end - first) for size in WINDOW_SIZES}, reverse=True):
        start = max(first, min(cell + 1 - size // 2, end - size))
        x, y = signal.x[start : start + size], signal.y[start : start + size]
        if (spacing := (x[-1] - x[0]) / (size - 1)) > 0:
            t = (x - x[0]) / spacing
            yield _Window(start, cell - start, spacing, t, y, Trends.of(t, y, np.asarray(noise)))
