"""Least-squares polynomial fits of every degree to a window, with or without one more regressor."""

from typing import NamedTuple, Self

import numpy as np
from numpy.polynomial.legendre import legvander

from graspa.core.arrays import Floats, Ints

# What each degree costs, as a log of prior odds.
_DEGREE = 2.0
_HIGHEST_DEGREE, _SAMPLES_PER_DEGREE = 17, 6
# A trend alone may have this many more degrees, lest a shape win just by imitating them.
_EXTRA_DEGREES = 2
_TINY = 1e-9


class Trends(NamedTuple):
    """Least-squares fits to windows. The last two axes are samples and degrees, or degrees."""

    basis: Floats
    residuals: Floats
    noise: Floats

    @classmethod
    def of(cls, x: Floats, y: Floats, noise: Floats) -> Self:
        """The trends of y over x, with samples along the last axis and a noise for each window."""
        t = 2 * (x - x[..., :1]) / (x[..., -1:] - x[..., :1]) - 1
        degree = min(_HIGHEST_DEGREE, x.shape[-1] // _SAMPLES_PER_DEGREE + 1 + _EXTRA_DEGREES)
        basis = np.linalg.qr(legvander(t, degree)).Q
        y = (y - y[..., :1])[..., None]
        return cls(basis, y - np.cumsum(basis * (y.mT @ basis), axis=-1), noise)

    @property
    def misfit(self) -> Floats:
        return np.asarray(np.einsum("...id,...id->...d", self.residuals, self.residuals))

    @property
    def score(self) -> Floats:
        """The score of the best trend alone."""
        return np.asarray(self._scores(self.misfit[..., None, :]).max((-2, -1)))

    def score_at(self, times: float) -> Floats:
        """The score of a constant trend that misses the samples by `times` the noise."""
        misfit = self.basis.shape[-2] * (times * self.noise[..., None, None]) ** 2
        return self._scores(misfit)[..., 0, 0]

    def scores_with(self, overlap: Floats, norm: Floats) -> Floats:
        """The scores with one shape added, for each shape and degree.

        `overlap` is its inner product with the residuals, and `norm` its square outside the trend.
        """
        misfit = self.misfit[..., None, :] - overlap**2 / np.maximum(norm, _TINY)
        return self._scores(misfit[..., :-_EXTRA_DEGREES])

    def project(self, shapes: Floats) -> tuple[Floats, Floats]:
        """The `overlap` and `norm` of shapes, which are rows."""
        inside = np.cumsum((shapes @ self.basis) ** 2, axis=-1)
        norm = (shapes**2).sum(-1, keepdims=True) - inside
        return shapes @ self.residuals, np.maximum(norm, _TINY)

    def scores_with_pairs(self, shapes: Floats, first: Ints, second: Ints) -> Floats:
        """The scores of one window with two of the shapes added, for each pair and degree."""
        overlap, norm = self.project(shapes)
        inside = shapes @ self.basis
        shared = (shapes @ shapes.T)[first, second, None]
        shared = shared - np.cumsum(inside[first] * inside[second], axis=-1)
        # The second shape counts only for its part outside the first.
        along = shared / norm[first]
        rest = np.maximum(norm[second] - along * shared, _TINY)
        explained = overlap[first] ** 2 / norm[first]
        explained += (overlap[second] - along * overlap[first]) ** 2 / rest
        return self._scores((self.misfit - explained)[:, :-_EXTRA_DEGREES])

    def _scores(self, misfit: Floats) -> Floats:
        """The log likelihood less the cost of the degree. The noise is fitted, if greater."""
        count = self.basis.shape[-2]
        ratio = misfit / (count * self.noise[..., None, None] ** 2)
        fitted = np.minimum(ratio, 1) + np.log(np.maximum(ratio, 1))
        return np.asarray(-count / 2 * fitted - _DEGREE * np.arange(misfit.shape[-1]))
