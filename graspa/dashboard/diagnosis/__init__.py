"""The one judge of a scene: the sentence under the sliders, and the button that cures it.

It looks for `obstacles` that defeat every method, and then judges one method: by its error
against f, or on a table by its shape. `causes` says why that is poor, and `cures` what helps.
"""

import math
from itertools import chain

import numpy as np

from graspa.dashboard import tour
from graspa.dashboard.diagnosis.causes import cause_of, kink
from graspa.dashboard.diagnosis.cures import NO_CURE, best_cure
from graspa.dashboard.diagnosis.findings import LOG_TWO, Assessment, Cure, Diagnosis, Finding, place
from graspa.dashboard.diagnosis.obstacles import missing_value, more_samples, obstacle
from graspa.dashboard.diagnosis.tables import flaw, smoothing, table_trouble
from graspa.dashboard.scene import Scene
from graspa.methods import METHODS
from graspa.studies.numerals import from_log10, numeral
from graspa.studies.trial import Trial

__all__ = ["Assessment", "Diagnosis", "diagnose", "obstacle"]


def diagnose(
    scene: Scene, trial: Trial | None, failure: str = "", moving: bool = False
) -> Diagnosis:
    """Without a `trial`, `failure` says why there is none, unless the view needs none."""
    on_step = tour.is_on_step(scene)
    if on_step and scene.answer is None:
        return Diagnosis("Make your prediction first. The diagnosis comes with the answer.", False)
    if not trial and (scene.data or not failure):
        return Diagnosis(failure, bool(failure))
    # From one step of a drag to the next, causes and colours would change too fast to read.
    if moving:
        return Diagnosis("The diagnosis follows when the picture comes to rest.", False)
    if not scene.methods:
        return Diagnosis("No method is switched on. Choose one in the table of methods.", False)

    if trial is None:
        finding = missing_value(scene, failure)
        return Diagnosis(finding.text, True, *best_cure(scene, None, finding.cures, True))

    now = Assessment(scene, trial)
    if blocking := obstacle(scene, trial):
        finding, trouble = blocking, True
        if scene.data:
            finding = Finding(f"{finding.text} {flaw(now, now.subject)}".strip(), finding.cures)
    else:
        finding, trouble = _judge_table(now) if scene.data else _judge_function(now)
    text = " ".join([finding.text, *_remarks(scene, trial)])
    # The tour brings in its own cures, in their turn.
    if on_step:
        return Diagnosis(text, trouble)
    cure = best_cure(scene, now, finding.cures, blocking is not None)
    if cure is NO_CURE and trouble and not blocking:
        cure = best_cure(scene, now, more_samples(scene), False)
    return Diagnosis(text, trouble, *cure)


def _judge_function(now: Assessment) -> tuple[Finding, bool]:
    """The finding, and whether it is trouble: an instability that does no harm here is not."""
    name = now.subject
    trouble = not now.is_accurate(name)
    found = _perturbation(now, name)
    if not trouble and now.is_stable(name):
        return found or _all_well(now, name), False
    return found or _explained(now, name), trouble


def _judge_table(now: Assessment) -> tuple[Finding, bool]:
    name = now.subject
    if found := table_trouble(now, name):
        return found, True
    if not (now.is_accurate(name) and now.is_stable(name)):
        return _explained(now, name), not now.is_accurate(name)
    degree = now.trial.options(name).degree
    does = f"fits the samples by least squares, with degree {degree}"
    if degree is None:
        does = "keeps the shape of the samples"
    text = f"{METHODS[name].label} {does}. Compare tests how well each method predicts them."
    return Finding(text), False


def _explained(now: Assessment, name: str) -> Finding:
    """The cause, if one is sure, and the symptom. Whatever the cause, another method may do."""
    label, (text, cures) = METHODS[name].label, cause_of(now, name) or Finding("")
    sentences = [text]
    if now.trial.f and now.error(name) < math.inf and (now.is_stable(name) or not text):
        sentences.append(_error(now, name))
    if not now.is_stable(name):
        it = "It" if label in " ".join(sentences) else label
        sentences.append(f"{it} can magnify errors by Λ = {from_log10(now.lebesgue(name))}.")
    text = " ".join(sentences).strip() or f"{label} has no finite error."
    return Finding(text, chain([NO_CURE], cures))


def _error(now: Assessment, name: str) -> str:
    """With its place, to a thousandth of the domain, if it is large."""
    text = f"{METHODS[name].label}'s error is {from_log10(now.error(name))}"
    (a, b), x = now.scene.domain, now.worst_place(name)
    if now.is_accurate(name) or math.isnan(x):
        return f"{text}."
    x = round(x, 2 - math.floor(math.log10(b - a))) + 0.0
    return f"{text}, near x = {place(now.scene, x)}."


def _perturbation(now: Assessment, name: str) -> Finding | None:
    """What noise and lifts do to the curve, unless something else does more harm."""
    scene, measured = now.scene, now.trial.measured(name)
    if not (scene.noise or scene.lifted) or not measured or not now.error(name) < 300:
        return None
    clean = Assessment.after(scene, {"noise": None, "lifted": None}).trial.measured(name)
    if not clean:
        return None
    unperturbed = clean.fit.values(now.trial.mesh.at)[:, 0]
    moved = np.abs(measured.profile.values.value() - unperturbed).max()
    if not now.is_accurate(name) and not moved > 10 ** (now.error(name) - LOG_TWO):
        return None
    what, cure = "Noise", Cure("Remove the noise", {"noise": None, "lifted": None})
    if scene.lifted:
        what = "Noise with a lift" if scene.noise else "A lift"
        cure = Cure("Put the samples back", cure.changes)
    size = np.abs(scene.shifts(scene.n + 1)).max() + scene.noise
    text = (
        f"{what} of up to {numeral(size)} in the samples moves {METHODS[name].label} by up to "
        f"{numeral(moved)}."
    )
    if METHODS[name].linear:
        text += f" It can magnify errors by Λ = {from_log10(now.lebesgue(name))} at most."
    return Finding(text, chain(() if scene.lifted else smoothing(now.trial), [cure, NO_CURE]))


def _all_well(now: Assessment, name: str) -> Finding:
    """A kink, or else what ails the worst of the other curves, is still worth a word."""
    label, worst = METHODS[name].label, max(now.scene.methods, key=now.error)
    if found := kink(now, name):
        return Finding(f"{found.text} {_error(now, name)}", found.cures)
    if not now.is_accurate(worst):
        other = (cause_of(now, worst) or _explained(now, worst)).text
        return Finding(f"{other} {label}, from the same samples, stays close to the function.")
    return Finding(
        f"{label} stays close to the function: its error is {from_log10(now.error(name))}."
    )


def _remarks(scene: Scene, trial: Trial | None) -> list[str]:
    """What the page passes over, whatever else is found."""
    remarks = []
    truth = trial.truth if trial else None
    # One point without a value is no stretch.
    if truth is not None and ((absent := ~np.isfinite(truth))[1:] & absent[:-1]).any():
        remarks.append("Errors skip where f has no finite value.")
    if len(scene.cuts) < len(scene.jumps):
        doubled = any(scene.jumps.count(cut) > 1 for cut in scene.cuts)
        remarks.append("A doubled cut counts once." if doubled else "A cut at an end is ignored.")
    if scene.degree is not None and not any("degree" in METHODS[m].reads for m in scene.methods):
        remarks.append("No drawn method takes the degree.")
    return remarks
