"""The sentence under the sliders: what is happening now, and what to try.

A cause is read off what the frame has computed anyway, so a drag and its rest word it alike.
A cure is tried out before it is offered, and that waits for a resting frame.
"""

from dataclasses import replace

from graspa.dashboard import tour
from graspa.dashboard.scene import Scene
from graspa.dashboard.text.diagnosis import (
    accuracy,
    function,
    handles,
    jumps,
    stability,
    tables,
    verdicts,
)
from graspa.dashboard.text.diagnosis.examination import Diagnosis, Examination, Inquiry
from graspa.studies.trial import Trial, cause

__all__ = ["Diagnosis", "Examination", "diagnose", "diagnose_failure"]

# A fault comes before those that it can cause.
_CHECKS = (
    handles.spare,
    function.pole,
    handles.empty_piece,
    verdicts.nothing_shown,
    jumps.missing,
    jumps.stray_sample,
    stability.mapped,
    stability.refusal,
    stability.others,
    tables.close_pair,
    accuracy.forced_constant,
    tables.lifted,
)


def diagnose(scene: Scene, trial: Trial, moving: bool = False) -> Diagnosis:
    """The first thing that is wrong, or else what is right."""
    on_step = tour.is_on_step(scene)
    if on_step and scene.answer is None:
        return Diagnosis("Make your prediction first. The diagnosis comes with the answer.", False)
    found = _first_finding(Examination(scene, trial, hurried=moving or on_step))
    offered = set((found.changes.get("methods") or "").split(","))
    # The tour brings in its own cures, in their turn.
    if on_step or offered & tour.withheld(scene):
        return Diagnosis(found.text, found.trouble)
    return found


def diagnose_failure(scene: Scene, failure: str, moving: bool = False) -> Diagnosis:
    """For a scene without samples. A pole is the likely cause, and outlasts a change of n."""
    asked = Inquiry(scene, hurried=moving)
    if not failure or scene.data:
        return Diagnosis(failure)
    if not (pole := function.pole(asked)):
        return Diagnosis(failure, True, *function.where_defined(asked))
    text = f"{cause(failure)} There is {function.singularity(asked)}, and no handle helps."
    return Diagnosis(text, True, pole.cure, pole.changes)


def _first_finding(exam: Examination) -> Diagnosis:
    for check in _CHECKS:
        if found := check(exam):
            return found
    if exam.scene.data:
        return tables.advice(exam)
    found = accuracy.shortfall(exam) or verdicts.all_well(exam)
    return replace(found, text=f"{found.text} {function.left_out(exam)}".rstrip())
