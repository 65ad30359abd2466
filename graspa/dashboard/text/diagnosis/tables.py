"""Advice for a table, which has no function to measure an error against."""

from collections.abc import Iterator

import numpy as np

from graspa.dashboard.scene import limits, readers
from graspa.dashboard.scene.dataset import suits_logarithms
from graspa.dashboard.text.diagnosis.examination import NO_CURE, Cure, Diagnosis, Examination, only
from graspa.dashboard.text.diagnosis.verdicts import PUT_BACK, lift_bound
from graspa.data.tables import steep_cells
from graspa.studies.numerals import listed
from graspa.studies.smoothing import cross_validated_degree, looks_noisy

# With more samples, cross-validation would hold up every frame. The Smooth button still does it.
_MOST_TO_VALIDATE = 300


def smoothing(exam: Examination) -> Iterator[Cure]:
    """Least squares on each piece, if cross-validation finds a degree that beats interpolation."""
    if exam.hurried or exam.scene.n >= _MOST_TO_VALIDATE:
        return
    if (degree := cross_validated_degree(exam.trial, "capped")) is not None:
        yield f"Fit degree {degree} by least squares", only("capped") | {"degree": str(degree)}


def lifted(exam: Examination) -> Diagnosis | None:
    if not (exam.scene.data and exam.scene.lifted):
        return None
    text = f"The curves and downloads follow lifted samples, not the table's. {lift_bound(exam)}"
    return Diagnosis(text.strip(), True, *PUT_BACK)


def close_pair(exam: Examination) -> Diagnosis | None:
    scene, given = exam.scene, exam.trial.problem.given
    if not scene.data:
        return None
    x, y = np.array(scene.data.x), np.array(scene.data.y)
    pairs = x[steep_cells(x, y)[:, None] + np.arange(2)]
    pieces = given.jumps.searchsorted(pairs, side="left" if scene.side == "left" else "right")
    if not (pairs := pairs[pieces[:, 0] == pieces[:, 1]]).size:
        return None
    text = (
        f"Two very close rows at x = {exam.place(pairs[0, 0])} look like a jump, but no handle is "
        "there, so the curves join them."
    )
    cuts = [*scene.cuts, *(pairs / 2).sum(axis=1).tolist()]
    if len(cuts) > limits.MOST_JUMPS:
        return Diagnosis(text)
    label = "Cut between them" if len(pairs) == 1 else f"Cut at all {len(pairs)} such pairs"
    return Diagnosis(text, True, label, {"jumps": readers.write(tuple(sorted(cuts)))})


def advice(exam: Examination) -> Diagnosis:
    scene, data = exam.scene, exam.scene.data
    assert data is not None
    axes = ("x", data.x, scene.logx), ("y", data.y, scene.logy)
    if wide := [axis for axis, values, is_on in axes if not is_on and suits_logarithms(values)]:
        text = f"The table spans more than three decades in {listed(wide)}, which suits logarithms."
        cure = f"Use {listed([f'log {axis}' for axis in wide])}"
        return Diagnosis(text, False, cure, {f"log{axis}": "1" for axis in wide})
    if exam.is_least_squares(exam.subject):
        text = (
            f"A least-squares fit of degree {exam.trial.options(exam.subject).degree} need not "
            "pass through the samples. Cross-validation can say how well it predicts them."
        )
    elif looks_noisy(exam.trial.problem):
        text = (
            "The samples scatter as noisy ones do, and a curve through them follows the scatter. "
            "The Smooth button fits by least squares instead."
        )
        return Diagnosis(
            text, True, *next(smoothing(exam), NO_CURE if exam.hurried else exam.compare())
        )
    else:
        text = "A table has no true function, so cross-validation has to say which method suits it."
    return Diagnosis(text, False, *exam.compare())
