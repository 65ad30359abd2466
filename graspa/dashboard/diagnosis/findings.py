"""What the diagnosis reports, and the figures of a scene that it goes by."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from graspa.dashboard.scene import Scene
from graspa.dashboard.scene.model import apply
from graspa.dashboard.schema import Changes
from graspa.data.tables import iso_date
from graspa.methods.flaws import Flaw, find_flaws
from graspa.studies.scores import log_rounding
from graspa.studies.trial import Trial

LOG_TWO = math.log10(2)
# A fit is accurate if its error is within this share of both the height and the range of f.
_TOLERANCE = 0.1


@dataclass(frozen=True)
class Diagnosis:
    """`changes` to the query are what the button labelled `cure` makes."""

    text: str
    trouble: bool = True
    cure: str = ""
    changes: Changes = field(default_factory=dict)


class Cure(NamedTuple):
    label: str
    changes: Changes


class Finding(NamedTuple):
    """A sentence, and the cures to try for it, in order."""

    text: str
    cures: Iterable[Cure] = ()


def place(scene: Scene, x: float) -> str:
    return iso_date(x) if scene.dates else f"{x:.6g}".replace("-", "−")


class Assessment:
    """How each method does on a scene. Λ, errors and limits are log10, and NaN if there is none.

    A table has no f, so its error is the curve's worst flaw, as a share of the samples' range.
    """

    def __init__(self, scene: Scene, trial: Trial) -> None:
        self.scene, self.trial = scene, trial
        self._flaws: dict[str, tuple[Flaw, ...]] = {}

    @staticmethod
    def after(scene: Scene, changes: Changes) -> "Assessment":
        """Raises ValueError if the changes leave no scene, or no samples."""
        changed = apply(scene, changes)
        return Assessment(changed, Trial.of(changed.plain(), moving=True))

    def lebesgue(self, method: str) -> float:
        measured = self.trial.measured(method)
        return measured.lebesgue.log10 if measured and measured.lebesgue else math.nan

    def flaws(self, method: str) -> tuple[Flaw, ...]:
        if method not in self._flaws and (measured := self.trial.measured(method)):
            self._flaws[method] = find_flaws(self.trial.problem, measured.fit)
        return self._flaws.get(method, ())

    def error(self, method: str) -> float:
        """Infinite if the method refuses the samples or has a pole."""
        measured = self.trial.measured(method)
        if measured is None or measured.poles.size:
            return math.inf
        if measured.error:
            return measured.error.log10
        flaws = self.flaws(method)
        return math.log10(flaws[0].share) if flaws else -math.inf

    @cached_property
    def _height_and_range(self) -> tuple[float, float]:
        truth = self.trial.truth
        assert truth is not None
        finite = truth[np.abs(truth) < 1e300]
        return (float(np.abs(finite).max()), float(np.ptp(finite))) if finite.size else (0, 0)

    @property
    def rounding(self) -> float:
        """The error that rounding alone explains."""
        return log_rounding(self._height_and_range[0]) if self.trial.f else -math.inf

    @property
    def tolerance(self) -> float:
        """The largest error of an accurate fit. A constant f is measured by its height alone."""
        if not self.trial.f:
            return -math.inf
        height, span = self._height_and_range
        size = min(height, span) if span > 10**self.rounding else height
        return max(math.log10(_TOLERANCE * size or 1e-300), self.rounding)

    @property
    def lebesgue_limit(self) -> float:
        """The largest Λ of a stable fit: a few times that of Chebyshev nodes."""
        return math.log10(3 * (math.log(self.trial.problem.partition.counts.max()) + 2))

    def is_accurate(self, method: str) -> bool:
        return self.error(method) <= self.tolerance

    def is_stable(self, method: str) -> bool:
        return not self.lebesgue(method) > self.lebesgue_limit

    @cached_property
    def subject(self) -> str:
        """The method that is judged: the one in focus if it is drawn, or else the best drawn.

        On a table, where a flaw must never pass in silence, it is the worst drawn.
        """
        scene = self.scene
        drawn = sorted(scene.methods, key=lambda name: name != scene.method)
        if scene.data:
            return max(drawn, key=self.error)
        return scene.method if scene.method in drawn else min(drawn, key=self.error)

    def worst_place(self, method: str) -> float:
        """Where the error against f is largest; NaN if that is nowhere."""
        measured = self.trial.measured(method)
        return measured.error.t if measured and measured.error else math.nan
