"""What every check asks of a scene, and the trial of a cure."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from graspa.dashboard.actions.edits import apply
from graspa.dashboard.scene import Scene
from graspa.dashboard.schema import Changes
from graspa.data.tables import iso_date
from graspa.methods import METHODS
from graspa.studies.numerals import from_log10
from graspa.studies.scores import log_rounding
from graspa.studies.trial import Trial

# A button's label, and its changes to the scene.
Cure = tuple[str, Changes]
NO_CURE: Cure = "", {}
LOG_TWO = math.log10(2)

# A fit is good if its error is within this share of both the height and the range of f.
_GOOD = 0.1
# The outer shares of an interval that count as its ends.
_END = 0.15


@dataclass(frozen=True)
class Diagnosis:
    """`changes` to the query are what the button labelled `cure` makes."""

    text: str
    trouble: bool = True
    cure: str = ""
    changes: Changes = field(default_factory=dict)


@dataclass(frozen=True)
class Inquiry:
    """What can be asked of a scene even if it has no samples. A `hurried` one tries no cure."""

    scene: Scene
    hurried: bool = field(default=True, kw_only=True)

    def place(self, x: float) -> str:
        return iso_date(x) if self.scene.dates else f"{x:.6g}".replace("-", "−")

    def showing(self, method: str) -> Changes:
        return {"methods": ",".join(dict.fromkeys([*self.scene.methods, method])), "method": method}

    def compare(self) -> Cure:
        if self.scene.view == "compare":
            return NO_CURE
        return "Compare the methods", {"view": "compare"}

    def after(self, changes: Changes) -> "Examination":
        """Raises ValueError if the changes leave no scene, or no samples."""
        scene = apply(self.scene, changes)
        return Examination(scene, Trial.of(scene.plain(), moving=True), hurried=self.hurried)

    def first_cure(self, cures: Iterable[Cure], works: Callable[["Examination"], bool]) -> Cure:
        """The first that `works`, as judged on the scene that it leads to."""
        if self.hurried:
            return NO_CURE
        for label, changes in cures:
            with suppress(ValueError):
                if (after := self.after(changes)).scene != self.scene and works(after):
                    return label, changes
        return NO_CURE


@dataclass(frozen=True)
class Examination(Inquiry):
    """A scene and its trial. Λ and errors are log10, or NaN."""

    trial: Trial

    def lebesgue(self, method: str) -> float:
        measured = self.trial.measured(method)
        return measured.lebesgue.log10 if measured and measured.lebesgue else math.nan

    def error(self, method: str) -> float:
        measured = self.trial.measured(method)
        return measured.error.log10 if measured and measured.error else math.nan

    @cached_property
    def stable(self) -> float:
        """The largest Λ that counts as small: a few times that of Chebyshev nodes."""
        return math.log10(3 * (math.log(self.trial.problem.partition.counts.max()) + 2))

    @cached_property
    def _extent(self) -> tuple[float, float]:
        """The least and the greatest value of f."""
        truth = self.trial.truth
        if truth is None:
            return 0.0, 0.0
        return float(np.fmin.reduce(truth)), float(np.fmax.reduce(truth))

    @cached_property
    def rounding(self) -> float:
        """The error that rounding alone explains."""
        return log_rounding(min(max(map(abs, self._extent)), 1e300))

    @cached_property
    def good(self) -> float:
        """The largest error of a good fit."""
        low, high = self._extent
        size = min(high - low, max(-low, high), 1e300)
        return max(math.log10(_GOOD * size) if size > 1e-300 else -math.inf, self.rounding)

    def is_stable(self, method: str) -> bool:
        return self.lebesgue(method) <= self.stable

    def is_good(self, method: str) -> bool:
        return self.error(method) <= self.good

    def is_least_squares(self, method: str) -> bool:
        return self.scene.degree is not None and "degree" in METHODS[method].reads

    @cached_property
    def subject(self) -> str:
        """The drawn method whose fit is judged: the one in focus if stable, or the most stable."""
        scene = self.scene
        if scene.method in scene.methods and not self.lebesgue(scene.method) > self.stable:
            return scene.method
        # A nonlinear method has no Λ, and stands between the stable and the unstable.
        sizes = {name: self.lebesgue(name) for name in scene.methods}
        return min(sizes, key=lambda name: self.stable if math.isnan(sizes[name]) else sizes[name])

    def has(self, method: str) -> str:
        return f"{METHODS[method].label} has Λ = {from_log10(self.lebesgue(method))}"

    def near(self, t: float) -> str:
        """A point of the partition, to a thousandth of the domain."""
        x, (a, b) = float(self.trial.problem.x_out(np.array(t))), self.scene.domain
        if self.scene.logx:
            return self.place(float(f"{x:.3g}"))
        return self.place(round(x, 2 - math.floor(math.log10(b - a))) + 0.0)

    def is_at_an_end(self, t: float, of_pieces: bool) -> bool:
        partition = self.trial.problem.partition
        edges = partition.edges if of_pieces else np.array(partition.domain)
        k = min(max(int(edges.searchsorted(t)), 1), len(edges) - 1)
        return bool(min(t - edges[k - 1], edges[k] - t) <= _END * (edges[k] - edges[k - 1]))


def only(method: str) -> Changes:
    return {"methods": method, "method": method}
