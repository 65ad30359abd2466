"""Jumps of the function that have no handle, and samples that fall on a jump."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graspa.core.pieces import Partition
from graspa.dashboard.scene import limits, readers
from graspa.dashboard.schema import Changes
from graspa.dashboard.text.diagnosis.examination import Cure, Diagnosis, Examination
from graspa.dashboard.text.diagnosis.handles import cutting_at, is_among
from graspa.methods import METHODS
from graspa.studies.numerals import numeral

# As shares of the domain: the step to one side of a jump, and what is trimmed off an end.
_BESIDE, _TRIMMED = 1e-11, 5e-4
# A value further than this share of the samples' height from a limit is not that limit.
_APART = 1e-3
# At a jump a difference stays as the step shrinks by this factor; on a steep slope it falls.
_CLOSER = 100


class _Stray(NamedTuple):
    """A node whose value is not the limit of f from within its piece."""

    x: float
    value: float
    limit: float
    is_across: bool
    """Whether the value is the limit from the other side."""
    is_at_end: bool

    @property
    def where(self) -> str:
        return "on a jump at the very end" if self.is_at_end else "on a jump"

    @property
    def owner(self) -> str:
        if self.is_at_end:
            return "no piece"
        return "the other side" if self.is_across else "neither side"


def _strays(exam: Examination, cut: Partition | None = None) -> list[_Stray]:
    """With the nodes `cut` thus, or else as they are. The hardest to cure come first."""
    scene, f, given = exam.scene, exam.trial.f, cut or exam.trial.problem.given
    # An example's value on a jump is that of the side which owns it.
    if f is None or scene.function != "formula":
        return []
    (a, b), x, start = scene.domain, given.x, given.node_start.tolist()
    on_edges = [
        (float(x[node]), inward)
        for k, (lo, hi) in enumerate(pairwise(given.edges.tolist()))
        for node, edge, inward in ((start[k], lo, 1), (start[k + 1] - 1, hi, -1))
        if start[k] < start[k + 1] and is_among(scene, x[node], [edge])
    ]
    if not on_edges:
        return []
    step = max(_BESIDE * (b - a), 64 * math.ulp(max(-a, b)))
    at = np.array([[t, t + k * step, t + k * _CLOSER * step, t - k * step] for t, k in on_edges])
    rows: list[list[float]] = f(at.ravel().clip(a, b)).reshape(-1, 4).tolist()
    apart = _APART * float(np.abs(exam.trial.problem.y).max())
    strays = [
        _Stray(
            t, value, limit, a < t < b and abs(value - across) <= apart, is_among(scene, t, (a, b))
        )
        for (t, _), (value, limit, further, across) in zip(on_edges, rows, strict=True)
        # Where f overflows beside the node, there is no limit for the sample to stray from.
        if math.inf > abs(value - limit) > max(apart, _CLOSER * abs(further - limit))
    ]
    return sorted(strays, key=lambda stray: (not stray.is_at_end, stray.is_across))


def missing(exam: Examination) -> Diagnosis | None:
    scene, breaks, given = exam.scene, exam.trial.breaks, exam.trial.problem.given
    missed = [x for x in breaks if not is_among(scene, x, scene.cuts)]
    if not missed:
        return None
    cause = f"The function jumps at {exam.place(missed[0])}"
    if len(breaks) > limits.MOST_JUMPS:
        many = f"It has more jumps than the {limits.MOST_JUMPS} handles, so narrow the domain."
        return Diagnosis(f"{cause}, but no handle is there. {many}")
    if len(missed) > 1:
        cause = f"The function jumps at {len(missed)} places from {exam.place(missed[0])} on"
    cause += ", but no handle is there"
    text = f"{cause}, so every method has to smear or ring."
    strays = _strays(exam, Partition(given.x, scene.inner(breaks), given.domain, scene.side))
    if strays and not (stray := strays[0]).is_across:
        text = (
            f"{cause}. Also, the sample at x = {exam.near(stray.x)} sits {stray.where}, and "
            f"belongs to {stray.owner}."
        )
    return Diagnosis(text, True, *_cutting(exam))


def _cutting(exam: Examination) -> Cure:
    """Handles alone can leave a stray sample, or make the methods on show far worse."""
    label, changes = "Put the handles on the jumps", cutting_at(exam.scene, exam.trial.breaks)
    if exam.hurried or not (after := exam.after(changes)).trial.problem.given.counts.all():
        return label, changes
    more = []
    if stray := stray_sample(after):
        changes |= stray.changes
        after = exam.after(changes)
        if "domain" in changes:
            more.append("trim the domain")
        if "n" in changes:
            more.append(f"take n = {changes['n']}")
    if not METHODS[after.subject].sees_jumps or after.lebesgue(after.subject) > after.stable:
        changes |= exam.showing("capped")
        more.append("show Capped")
    return f"Cut there, and {more[0]}" if more else label, changes


def stray_sample(exam: Examination) -> Diagnosis | None:
    strays = _strays(exam)
    if not strays:
        return None
    x, value, limit, *_ = stray = strays[0]
    # A limit is taken a small step away, which leaves its last digits wrong.
    digits = 5 - math.floor(math.log10(abs(value - limit)))
    text = (
        f"The sample at x = {exam.near(x)} sits {stray.where}. Its value, {numeral(value)}, "
        f"belongs to {stray.owner}, and pulls the curves away from {numeral(round(limit, digits))}."
    )
    cure = exam.first_cure(
        _ways_off(exam, strays),
        lambda after: bool(after.trial.problem.given.counts.all()) and not _strays(after),
    )
    return Diagnosis(text, True, *cure)


def _ways_off(exam: Examination, strays: list[_Stray]) -> Iterator[Cure]:
    """Give the samples to the other side, or else move the nodes off the jumps."""
    scene, (a, b) = exam.scene, exam.scene.domain
    places = [stray.x for stray in strays]
    if all(stray.is_across for stray in strays):
        on_nodes = [next((x for x in places if is_among(scene, x, [c])), c) for c in scene.cuts]
        exact = {} if on_nodes == scene.cuts else cutting_at(scene, on_nodes)
        for side in ("left", "right"):
            yield f"Give it to the {side} piece", exact | {"side": side}
    digits = 1 - math.floor(math.log10(trim := _TRIMMED * (b - a)))
    lo = round(a + trim, digits) if is_among(scene, a, places) else a
    hi = round(b - trim, digits) if is_among(scene, b, places) else b
    trimmed: Changes = {}
    if (lo, hi) != (a, b):
        kept = scene.texts(("jumps", "pinned"))
        trimmed = {"domain": readers.write((lo, hi)), **kept}
        yield f"Keep to [{exam.place(lo)}, {exam.place(hi)}]", trimmed
    for n in (scene.n - 1, scene.n + 1, scene.n - 2, scene.n + 2, scene.n + 3, scene.n + 5):
        label = (
            f"Trim the domain, and take n = {n}" if trimmed else f"Take n = {n}, which misses it"
        )
        yield label, trimmed | {"n": str(n)}
