"""What is said when nothing is wrong."""

import math

from graspa.dashboard.text.diagnosis.examination import Cure, Diagnosis, Examination
from graspa.dashboard.text.diagnosis.function import uncut_kinks
from graspa.methods import METHODS
from graspa.studies.numerals import from_log10, numeral

# With fewer nodes, a jump off centre does little harm.
_LEAST_N_TO_BREAK = 9
PUT_BACK: Cure = "Put the samples back", {"lifted": None}


def nothing_shown(exam: Examination) -> Diagnosis | None:
    if exam.scene.methods:
        return None
    return Diagnosis("No method is switched on.", False, "Show Capped", exam.showing("capped"))


def lift_bound(exam: Examination) -> str:
    """What Λ promises of the lifted samples, if there are any and there is a Λ."""
    lift = max((abs(amount) for _, amount in exam.scene.lifted), default=0)
    if not lift or not (method := METHODS[exam.subject]).linear:
        return ""
    bound = from_log10(math.log10(lift) + exam.lebesgue(exam.subject))
    return f"Lifts of up to δ = {numeral(lift)} move {method.label} by at most δΛ = {bound}."


def all_well(exam: Examination) -> Diagnosis:
    """For a good fit."""
    scene, name = exam.scene, exam.subject
    label, size = METHODS[name].label, exam.lebesgue(name)
    error = f"{label}'s error is {from_log10(exam.error(name))}."
    if (pieces := len(scene.seams) + 1) < len(scene.branches):
        text = (
            f"This function has {len(scene.branches)} formulas, one for each piece. With fewer "
            f"jumps, you see only the first{f' {pieces}' if pieces > 1 else ''}. {error}"
        )
        return Diagnosis(text, False, "Put its jumps back", {"jumps": None, "pinned": None})
    if not METHODS[name].linear:
        text = f"{error} It is nonlinear in the samples, so it has no Λ."
        return Diagnosis(text, False, *exam.compare())
    if bound := lift_bound(exam):
        return Diagnosis(f"{bound} {error}", False, *PUT_BACK)
    if scene.noise:
        bound = from_log10(math.log10(scene.noise) + size)
        text = f"Noise of up to ε = {numeral(scene.noise)} moves {label} by at most εΛ = {bound}."
        return Diagnosis(f"{text} {error}", False)
    text = f"{label} magnifies errors in the samples by at most Λ = {from_log10(size)}"
    if kinks := uncut_kinks(scene):
        error += f" The function has a kink at x = {exam.place(kinks[0])}."
    elif "classical" in scene.methods and (classical := exam.lebesgue("classical")) > size + 1:
        text += f", and the classical polynomial by {from_log10(classical)}"
    cure = exam.compare()
    follows = len(scene.branches) > 1 and scene.pinned is None
    is_centred = follows and scene.cuts == [0] and scene.domain == (-1, 1)
    if name == "graspa" and is_centred and scene.n >= _LEAST_N_TO_BREAK:
        cure = "Try the jump off centre", {"jumps": "0.15"}
    return Diagnosis(f"{text}. {error}", False, *cure)
