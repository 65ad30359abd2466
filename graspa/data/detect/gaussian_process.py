"""Gaussian-process regression on one window, with greedy forward selection of features.

The samples are a line, plus a smooth background (a Gaussian process of some length scale and
amplitude), plus a few `features`, plus noise. The coefficients and the noise variance are
integrated out in closed form. A model's score is its log marginal likelihood, or evidence.
"""

from dataclasses import dataclass, replace
from operator import attrgetter
from typing import NamedTuple, Self

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.data.detect.features import Features

# Backgrounds: length scales in mean cells, and amplitudes in units of the noise.
_LENGTHS = np.array([1.2, 2.0, 3.2, 5.5, 11.0])
_SIZES = np.array([1.0, 4.0, 12.0, 36.0, 110.0, 400.0, 2000.0, 2e4, 1e6])
# A step on a rough background can imitate any steep shape, so short length scales cost extra.
_ROUGHNESS = np.array([8.0, 3.0, 0.0, 0.0, 0.0])
# The prior on the noise variance has the weight of this many samples.
_PRIOR_SAMPLES = 30.0
# The whole cost of a kink at a step: the slope often changes where the value does.
_KINK_AT_STEP = 1.0
# The whole cost of a second steep feature, which tunes the shape of the first.
_SECOND_STEEP = 4.0
_MOST_FEATURES = 5

score_of = attrgetter("score")


def _log_evidence(misfit: Floats, complexity: Floats, count: int) -> Floats:
    """Student's t for `count` samples, from an inverse-gamma prior on the variance of the noise."""
    return (
        -0.5 * (_PRIOR_SAMPLES + count) * np.log1p(np.maximum(misfit, 0) / _PRIOR_SAMPLES)
        - complexity
    )


class Backgrounds(NamedTuple):
    """The backgrounds that could win, along the first axis of each array."""

    whiten: Floats
    """Maps samples to coordinates in which background and noise together are white."""
    data: Floats
    complexity: Floats
    """Half the log determinant of the covariance."""
    roughness: Floats

    @classmethod
    def of(cls, t: Floats, y: Floats, given: Floats) -> Self:
        """The backgrounds for y, in units of the noise, with the rows of `given` fitted freely."""
        rest = np.linalg.qr(given.T, mode="complete").Q[:, len(given) :]
        # On graded nodes a function is often smoother in the index than in x.
        axes = np.array([t] if np.ptp(np.diff(t)) < 0.1 else [t, np.arange(t.size)])
        lags = (axes[:, :, None] - axes[:, None, :])[:, None] / _LENGTHS[:, None, None]
        kernels = np.exp(-0.5 * lags**2).reshape(-1, t.size, t.size)
        spectra, vectors = np.linalg.eigh(rest.T @ kernels @ rest)
        variances = 1 + np.maximum(spectra, 0)[:, None] * _SIZES[:, None] ** 2
        whiten = (rest @ vectors).mT[:, None] / np.sqrt(variances)[..., None]
        whiten = whiten.reshape(-1, *rest.T.shape)
        data, complexity = whiten @ y, 0.5 * np.log(variances).sum(-1).ravel()
        # No fit scores above minus its complexity, and features only add to that.
        keep = -complexity >= _log_evidence((data**2).sum(1), complexity, data.shape[1]).max()
        roughness = np.tile(np.repeat(_ROUGHNESS, _SIZES.size), len(axes))
        return cls(whiten[keep], data[keep], complexity[keep], roughness[keep])

    def significance(self, step: Bools) -> float:
        """The most standard errors by which any background finds `step` in the data."""
        whitened = self.whiten @ step
        length = np.linalg.norm(whitened, axis=1)
        return float((np.abs((whitened * self.data).sum(1)) / np.maximum(length, 1e-12)).max())


@dataclass(frozen=True)
class Model:
    """One choice of features under every background (the first axis of each array)."""

    features: Features
    costs: Floats
    """What adding each feature costs, as a log of prior odds."""
    prior_size: float
    whitened: Floats
    overlap: Floats
    """Each feature's inner product with what the model leaves unexplained."""
    norm: Floats
    """Each feature's squared norm outside the model, plus 1 for its prior."""
    misfit: Floats
    complexity: Floats
    """That of the background, plus the costs of the features chosen."""
    excluded: Bools
    chosen: tuple[int, ...] = ()
    columns: tuple[Floats, ...] = ()
    """The Cholesky columns of the features chosen so far."""

    @classmethod
    def of(cls, backgrounds: Backgrounds, y: Floats, features: Features, costs: Floats) -> Self:
        """The fit with no features yet."""
        whiten, data, complexity, _ = backgrounds
        prior_size = max(30.0, float(np.abs(np.diff(y, 2)).max()))
        whitened = whiten @ (prior_size * features.values.T)
        return cls(
            features,
            costs,
            prior_size,
            whitened,
            overlap=(data[:, None] @ whitened)[:, 0],
            norm=1 + np.einsum("bif,bif->bf", whitened, whitened),
            misfit=(data**2).sum(1),
            complexity=complexity,
            excluded=np.zeros(features.cost.size, dtype=bool),
        )

    @property
    def evidence(self) -> Floats:
        """The log evidence under each background."""
        return _log_evidence(self.misfit, self.complexity, self.whitened.shape[1])

    @property
    def score(self) -> float:
        """The log evidence under the best background."""
        return float(self.evidence.max())

    def scores_with(self, allowed: Bools) -> Floats:
        """The score after adding each allowed feature, and -inf for the others."""
        norm = self.norm[:, allowed]
        misfit = self.misfit[:, None] - self.overlap[:, allowed] ** 2 / norm
        complexity = self.complexity[:, None] + 0.5 * np.log(norm)
        evidence = _log_evidence(misfit, complexity, self.whitened.shape[1])
        scores = np.full(allowed.size, -np.inf)
        scores[allowed] = evidence.max(0) - self.costs[allowed]
        return scores

    def add(self, feature: int) -> Self:
        """The fit with one more feature."""
        column = (self.whitened[:, None, :, feature] @ self.whitened)[:, 0]
        for earlier in self.columns:
            column -= earlier * earlier[:, feature, None]
        root = np.sqrt(self.norm[:, feature])
        column /= root[:, None]
        explained = self.overlap[:, feature] / root
        # Two steps in a row are an outlier, and two kinks in a row are a step.
        jumps, kinks = self.features.jump_place, self.features.kink_place
        close = (np.abs(jumps - jumps[feature]) <= 1) | (np.abs(kinks - kinks[feature]) <= 1.5)
        close[feature] = True
        costs = np.where((kinks == jumps[feature]) & (kinks % 1 > 0), _KINK_AT_STEP, self.costs)
        costs[self.features.steep & self.features.steep[feature]] = _SECOND_STEEP
        return replace(
            self,
            overlap=self.overlap - column * explained[:, None],
            norm=np.maximum(self.norm - column**2, 1),
            misfit=self.misfit - explained**2,
            complexity=self.complexity + np.log(root) + self.costs[feature],
            costs=costs,
            excluded=self.excluded | close,
            chosen=(*self.chosen, feature),
            columns=(*self.columns, column),
        )

    def add_best(self, allowed: Bools) -> Self:
        """The fit with the best of the allowed features, even if that lowers the score."""
        return self.add(int(self.scores_with(allowed & ~self.excluded).argmax()))

    def with_costs(self, costs: Floats) -> Self:
        """The fit with an extra cost on each background."""
        return replace(self, complexity=self.complexity + costs)

    def size_of(self, feature: int) -> float:
        """The coefficient that `feature` would get if it were added."""
        best = self.add(feature).evidence.argmax()
        return float(self.prior_size * self.overlap[best, feature] / self.norm[best, feature])

    def best_with(self, allowed: Bools) -> Self:
        """The best fit that a greedy search finds by adding allowed features."""
        steps = allowed & np.isfinite(self.features.jump_place)
        # Close jumps may help only together, so one step may lower the score on the way.
        return max(self._grow(allowed, patience=0), self._grow(steps, patience=1), key=score_of)

    def _grow(self, allowed: Bools, patience: int) -> Self:
        fit = best = self
        while len(fit.chosen) < _MOST_FEATURES and (choices := allowed & ~fit.excluded).any():
            scores = fit.scores_with(choices)
            patience -= bool(scores.max() <= best.score)
            if patience < 0:
                break
            fit = fit.add(int(scores.argmax()))
            best = max(best, fit, key=score_of)
        return best
