"""Try cures on the scene, and offer the first that leaves a better picture."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain, islice, tee
from typing import NamedTuple

import numpy as np

from graspa.dashboard import tour
from graspa.dashboard.diagnosis.findings import Assessment, Cure
from graspa.dashboard.diagnosis.obstacles import obstacle
from graspa.dashboard.scene import Scene
from graspa.dashboard.scene.dataset import TABLE_METHOD
from graspa.dashboard.schema import Changes
from graspa.methods import DEFAULT_METHOD, METHODS
from graspa.studies.numerals import listed

# As a cure to try, it changes nothing but the method.
NO_CURE = Cure("", {})
# One click may remove this many obstacles in a row, and a frame has time for so many trials.
_MOST_STEPS, _MOST_TRIALS = 3, 6
# Unless it removes an obstacle or an instability, a cure takes the error down to this share.
_LOG_BETTER = math.log10(0.8)
# A trial knows an error to three digits.
_LOG_SAME = math.log10(1.005)


class _Outcome(NamedTuple):
    labels: list[str]
    changes: Changes
    after: Assessment


# Only errors are compared, and a trial that overflows loses.
@np.errstate(all="ignore")
def best_cure(scene: Scene, now: Assessment | None, cures: Iterable[Cure], blocked: bool) -> Cure:
    """The first after which a method is accurate, stable and better than the one judged `now`.

    Each is tried with that method, and then each with the most robust one. If the scene is
    `blocked` by an obstacle, as it is when there is no `now`, it may stay inaccurate.
    """
    name = now.subject if now else min(scene.methods, key=lambda name: name != scene.method)
    goal = now.error(name) if now else math.inf
    if now and not blocked and now.is_stable(name):
        goal += _LOG_BETTER
    smooths = scene.degree is not None and "degree" in METHODS[name].reads
    robust = TABLE_METHOD if scene.data and not smooths else DEFAULT_METHOD
    first, second = tee(islice(_outcomes(scene, cures, _MOST_STEPS), _MOST_TRIALS))
    withheld, fallback = tour.withheld(scene), NO_CURE
    for tried, (labels, changes, after) in chain(
        ((name, outcome) for outcome in first), ((robust, outcome) for outcome in second)
    ):
        method = changes.get("method") or tried
        if method in withheld or (method == name and after.scene.plain() == scene.plain()):
            continue
        if not (after.is_stable(method) and after.error(method) <= max(goal, after.rounding)):
            continue
        if method != name and "method" not in changes:
            labels = [*labels, f"Show {METHODS[method].label}{' instead' * (not labels)}"]
        others = [m for m in scene.methods if m != name and _stays(m, now, after)]
        if blocked or method != name:
            others = [other for other in others if after.is_accurate(other)]
        drawn = ",".join(m for m in METHODS if m == method or m in others)
        label = listed([labels[0], *(step[0].lower() + step[1:] for step in labels[1:])])
        cure = Cure(label, changes | {"method": method, "methods": drawn})
        # These tabs have nothing to show of a method that is no mapped polynomial.
        if scene.view in ("why", "map") and not METHODS[method].recipe(after.scene):
            cure.changes["view"] = "interpolate"
        if after.is_accurate(method):
            return cure
        if blocked and fallback is NO_CURE and after.error(method) < math.inf:
            fallback = cure
    return fallback


def _outcomes(scene: Scene, cures: Iterable[Cure], steps: int) -> Iterator[_Outcome]:
    """Where each cure leads. Those that meet an obstacle come last, and go on to remove it."""
    unfinished = []
    for label, changes in cures:
        try:
            after = Assessment.after(scene, changes)
        except ValueError:
            continue
        if found := obstacle(after.scene, after.trial):
            unfinished.append((label, changes, after.scene, found.cures))
        else:
            yield _Outcome([label] if label else [], changes, after)
    for label, changes, reached, further in unfinished if steps > 1 else ():
        # A cure that only sets the same fields again would undo the last.
        onward = (cure for cure in further if not cure.changes.keys() <= changes.keys())
        for labels, more, after in _outcomes(reached, onward, steps - 1):
            yield _Outcome([label, *labels], changes | more, after)


def _stays(name: str, now: Assessment | None, after: Assessment) -> bool:
    """Whether a method that is drawn beside the judged one is no worse for the cure."""
    before = now.error(name) + _LOG_SAME if now else math.inf
    return after.error(name) <= max(before, after.rounding) and after.error(name) < math.inf
