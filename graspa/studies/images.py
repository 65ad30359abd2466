"""Example images on the square [−1, 1]², and each method measured on their samples."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Floats
from graspa.core.fit import LinearFit
from graspa.core.measures import log_lebesgue_constant
from graspa.core.nodes import equispaced
from graspa.core.pieces import Partition
from graspa.methods import Options
from graspa.methods.grid.checks import grid_method, require_samples
from graspa.methods.grid.fit import OVERFLOW, GridFit
from graspa.methods.grid.regions import labelled
from graspa.studies.trial import cause

# Pixels along a side. A curved edge needs a fit for each line of them; straight edges share one.
_PIXELS, _COARSE_PIXELS = {"straight": 200, "curved": 112}, {"straight": 64, "curved": 28}
_TURN = np.linspace(0, 2 * np.pi, 121)
_ACROSS = np.linspace(-1, 1, 81)


class Image(NamedTuple):
    """It is light where `is_light` holds, and dark elsewhere. `formula` says so in Python.

    `outline` is the x and y of its edge. One without is a chequerboard, cut at straight jumps.
    """

    label: str
    is_light: Callable[[Floats, Floats], ArrayLike] | None = None
    formula: str = ""
    outline: tuple[Floats, Floats] | None = None


IMAGES = {
    "blocks": Image("Blocks"),
    "disc": Image(
        "Disc",
        lambda x, y: x**2 + y**2 < 0.3,
        "x**2 + y**2 < 0.3",
        (0.3**0.5 * np.cos(_TURN), 0.3**0.5 * np.sin(_TURN)),
    ),
    "wave": Image(
        "Wave",
        lambda x, y: y > 0.3 * np.cos(5 * x) + 0.01,
        "y > 0.3 * np.cos(5 * x) + 0.01",
        (_ACROSS, 0.3 * np.cos(5 * _ACROSS) + 0.01),
    ),
}
# What the functions below compute, for an exported script.
LIGHT, DARK = "1 + np.cos(2 * x + y) / 8", "np.sin(x - 2 * y) / 8"
# The blocks have a bump as well, as the paper's f1 has, which brings out Runge's phenomenon.
BUMP = "0.7 / (1 + 70 * ((x - centre) ** 2 + (y - centre) ** 2))"


def _bump(x: Floats, y: Floats, centre: float) -> Floats:
    return 0.7 / (1 + 70 * ((x - centre) ** 2 + (y - centre) ** 2))


def _shaded(is_light: ArrayLike, x: Floats, y: Floats) -> Floats:
    return np.where(is_light, 1 + np.cos(2 * x + y) / 8, np.sin(x - 2 * y) / 8)


class Result(NamedTuple):
    """One method at the pixels, a row for each x. `lebesgue` is None for a nonlinear one.

    `log_constant` is log10 Λ. If it `is_bound`, it is the largest bound on λ at the pixels.
    """

    values: Floats
    errors: Floats
    lebesgue: Floats | None
    log_constant: float | None
    is_bound: bool

    @property
    def log_error(self) -> float:
        largest = max(self.errors.max(), 1e-300)
        return math.inf if largest > OVERFLOW else math.log10(largest)


@dataclass(frozen=True)
class ImageTrial:
    """(n + 1)² equispaced samples of an image. The `jumps` cut both axes of the chequerboard."""

    image: Image
    n: int
    jumps: tuple[float, ...]
    options: Options
    coarse: bool = False
    _results: dict[str, Result | str] = field(default_factory=dict, compare=False)

    @cached_property
    def axis(self) -> Partition:
        return Partition(equispaced(self.n), () if self.image.is_light else self.jumps)

    @cached_property
    def pixels(self) -> Floats:
        """Their centres, exactly symmetric so that mirrored lines can share a fit."""
        kind = "curved" if self.image.is_light else "straight"
        count = (_COARSE_PIXELS if self.coarse else _PIXELS)[kind]
        return np.arange(1 - count, count, 2) / count

    @cached_property
    def truth(self) -> Floats:
        return self._sampled(self.pixels)

    @cached_property
    def outline(self) -> tuple[Floats, Floats]:
        """The edges, with NaN between them."""
        if self.image.outline:
            return self.image.outline
        at, ends = self.axis.jumps.repeat(3), np.tile([-1, 1, np.nan], len(self.axis.jumps))
        return np.append(at + 0 * ends, ends), np.append(ends, at + 0 * ends)

    @property
    def bump_centre(self) -> float:
        """The middle of the last of the widest blocks, so that no edge cuts the bump."""
        edges = self.axis.edges[::-1]
        k = np.diff(edges).argmin()
        return float(edges[k] + edges[k + 1]) / 2

    def result(self, name: str) -> Result | str:
        """Or why the method refuses these samples."""
        if name not in self._results:
            try:
                self._results[name] = self._measured(name)
            except ValueError as refusal:
                self._results[name] = cause(str(refusal))
        return self._results[name]

    def _sampled(self, t: Floats) -> Floats:
        x, y, piece = t[:, None], t[None], self.axis.jumps.searchsorted(t)
        if self.image.is_light:
            return _shaded(self.image.is_light(x, y), x, y)
        return _shaded((piece[:, None] + piece) % 2, x, y) + _bump(x, y, self.bump_centre)

    def _measured(self, name: str) -> Result:
        method = grid_method(name)
        axis, samples = self.axis, self._sampled(self.axis.x)
        if method.sees_jumps:
            axis.require_nodes()
        fit = GridFit.of(labelled(axis, axis, self.image.is_light), samples, method, self.options)
        require_samples(fit.regions, self.pixels, self.pixels)
        values, lebesgue, _ = fit.surface(self.pixels, self.pixels, method.linear)
        constant, is_bound = None, fit.regions.label is not None
        if lebesgue is not None and is_bound:
            constant = math.log10(lebesgue.max())
        elif isinstance(line := method.fit(fit.regions.x, samples[:, :1], self.options), LinearFit):
            constant = 2 * log_lebesgue_constant(line)
        return Result(values, np.abs(values - self.truth), lebesgue, constant, is_bound)
