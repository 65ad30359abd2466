"""Why a fit is poor although nothing is unstable."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from graspa.core.fit import LinearFit
from graspa.dashboard.text.diagnosis.examination import (
    LOG_TWO,
    NO_CURE,
    Cure,
    Diagnosis,
    Examination,
    only,
)
from graspa.dashboard.text.diagnosis.function import uncut_kinks
from graspa.dashboard.text.diagnosis.handles import cutting_at, is_among, more_nodes
from graspa.dashboard.text.diagnosis.tables import smoothing
from graspa.dashboard.text.diagnosis.verdicts import PUT_BACK, lift_bound
from graspa.methods import METHODS
from graspa.methods.notes import fit_notes, flat_spans
from graspa.studies.numerals import from_log10, numeral
from graspa.studies.trial import Measured

# A cure has to take the error down to this share, or make the fit good.
_LOG_BETTER = math.log10(0.7)
# A kink is to blame if the error within this many nodes of it is half the largest or more.
_NODES_AROUND = 2
# Another method is worth a remark if its error is this many decades smaller.
_FAR_BETTER = 1


def forced_constant(exam: Examination) -> Diagnosis | None:
    measured = exam.trial.measured("capped") if "capped" in exam.scene.methods else None
    if not measured or not (notes := fit_notes(exam.trial.problem, measured.fit, exam.place)):
        return None
    if not flat_spans(exam.trial.problem, measured.fit).size:
        return Diagnosis(notes[0])

    def follows(after: Examination) -> bool:
        found = after.trial.measured("capped")
        return bool(found and not flat_spans(after.trial.problem, found.fit).size)

    caps = [cap for cap in (3, 10, 100, 1000) if cap > exam.scene.cap]
    cure = exam.first_cure(((f"Raise the cap to {c}", {"cap": str(c)}) for c in caps), follows)
    return Diagnosis(notes[0].partition("; ")[0] + ".", True, *cure)


def shortfall(exam: Examination) -> Diagnosis | None:
    """What holds the fit back. None if it is good, and nothing on show does far better."""
    if exam.is_good(exam.subject):
        return _outdone(exam) or _kink(exam)
    for check in (_disturbed, _rings, _beside_handle, _outdone, _low_degree, _kink):
        if found := check(exam):
            return found
    return _too_few(exam)


def _measured(exam: Examination) -> Measured:
    measured = exam.trial.measured(exam.subject)
    assert measured is not None
    return measured


def _error(exam: Examination) -> str:
    return f"{METHODS[exam.subject].label}'s error is {from_log10(exam.error(exam.subject))}"


def _improving(exam: Examination, cures: Iterable[Cure], to_good: bool = False) -> Cure:
    """The first cure that leaves a stable fit which is plainly better, or `to_good` is good.

    If none does, the comparison of all methods is the next thing to look at.
    """
    before, steady = exam.error(exam.subject), exam.lebesgue(exam.subject)

    def works(after: Examination) -> bool:
        method = after.scene.method
        is_better = after.is_good(method) if to_good else after.error(method) < before + _LOG_BETTER
        limit = steady if steady > after.stable else after.stable
        return is_better and not after.lebesgue(method) > limit

    cure = exam.first_cure(((text, {"method": exam.subject} | to) for text, to in cures), works)
    return exam.compare() if cure == NO_CURE and not exam.hurried else cure


def _or_with_capped(exam: Examination, cures: Iterable[Cure]) -> Iterator[Cure]:
    for label, changes in cures:
        if not METHODS[exam.subject].slow:
            yield label, changes
        if exam.subject != "capped":
            yield f"{label}, with Capped", changes | only("capped")


def _showing_capped(exam: Examination) -> list[Cure]:
    return [] if "capped" in exam.scene.methods else [("Show Capped", exam.showing("capped"))]


def _interpolating(exam: Examination) -> Iterator[Cure]:
    plain = only("capped") | {"degree": None}
    yield "Interpolate with Capped", plain
    for _, more in more_nodes(exam.scene):
        yield f"Interpolate with Capped, n = {more['n']}", plain | more


def _disturbed(exam: Examination) -> Diagnosis | None:
    """Noise and lifted samples, if they make half of the error where that is largest."""
    scene, trial, measured = exam.scene, exam.trial, _measured(exam)
    if not (scene.noise or scene.lifted) or measured.seen.log_error is None:
        return None
    assert trial.f is not None
    lifts = trial.shifts
    noise = trial.problem.y[:, 0] - lifts - trial.f(trial.problem.partition.x)
    if isinstance(measured.fit, LinearFit):
        worst = int(measured.seen.log_error.argmax())
        basis = measured.fit.basis(trial.mesh.at.part(slice(worst, worst + 1))).value()[0]
        lifts, noise = basis @ lifts, basis @ noise
    by_lifts, by_noise, both = (float(np.abs(d).max()) for d in (lifts, noise, lifts + noise))
    if not both or math.log10(both) < exam.error(exam.subject) - LOG_TWO:
        return None
    if by_lifts > by_noise:
        text = f"{_error(exam)}, mostly because it follows the lifted samples. {lift_bound(exam)}"
        return Diagnosis(text.strip(), True, *_improving(exam, [PUT_BACK]))
    text = (
        f"{_error(exam)}, mostly because it follows the noise of up to ε = {numeral(scene.noise)}."
    )

    def cures() -> Iterator[Cure]:
        yield from smoothing(exam)
        yield "Remove the noise", {"noise": None}

    return Diagnosis(text, True, *_improving(exam, cures()))


def _rings(exam: Examination) -> Diagnosis | None:
    method, kappa = METHODS[exam.subject], exam.scene.kappa
    if not exam.trial.breaks:
        return None
    cures = [*_showing_capped(exam), *_interpolating(exam)]
    if not method.sees_jumps:
        why = "one polynomial cannot jump, so it smears the jump and rings beside it"
    elif "kappa" in method.reads and kappa < 1 / exam.scene.n:
        why = f"κ = {numeral(kappa)} leaves the polynomial too little room to make the jump"
        cures.insert(0, ("Set κ = 10⁴", {"kappa": None}))
    else:
        return None
    return Diagnosis(f"{_error(exam)}: {why}.", True, *_improving(exam, cures))


def _beside_handle(exam: Examination) -> Diagnosis | None:
    """A handle that misses a jump by rounding leaves a sliver of f on its wrong side."""
    scene, peak = exam.scene, _measured(exam).error
    beside = [x for x in exam.trial.breaks if x not in scene.cuts]
    if peak is None or not is_among(scene, peak.t, beside):
        return None
    where = exam.near(peak.t)
    text = f"{_error(exam)} at x = {where}, where a handle is a rounding error off the jump."
    cure = "Put the handles on the jumps", cutting_at(scene, exam.trial.breaks)
    return Diagnosis(text, True, *_improving(exam, [cure]))


def _outdone(exam: Examination) -> Diagnosis | None:
    best, error = min(exam.scene.methods, key=exam.error), exam.error(exam.subject)
    if not exam.is_good(best) or not max(exam.error(best), exam.rounding) < error - _FAR_BETTER:
        return None
    label, own = METHODS[best].label, METHODS[exam.subject].label
    lead = "The plain polynomial" if best == "classical" else label
    text = (
        f"{lead} suits this function best of those drawn: its error is "
        f"{from_log10(exam.error(best))}, and {own}'s {from_log10(error)}."
    )
    if exam.lebesgue(best) > exam.stable:
        text += f" But it can magnify noise by Λ = {from_log10(exam.lebesgue(best))}."
    cure = _improving(exam, _showing_capped(exam))
    return Diagnosis(text, not exam.is_good(exam.subject), *cure)


def _low_degree(exam: Examination) -> Diagnosis | None:
    measured, problem = _measured(exam), exam.trial.problem
    if not exam.is_least_squares(exam.subject):
        return None
    miss = float(np.abs(measured.fit.values(problem.partition.node_points()) - problem.y).max())
    # A fit that all but meets the samples lacks samples, and not degree.
    if not miss or math.log10(miss) < exam.error(exam.subject) - 1:
        return None
    degree = exam.trial.options(exam.subject).degree or 0
    text = (
        f"{_error(exam)}: a least-squares fit of degree {degree} is too stiff for this function, "
        f"and misses a sample by {numeral(miss)}."
    )
    cures: list[Cure] = [
        (f"Raise the degree to {2 * degree + 2}", {"degree": str(2 * degree + 2)}),
        ("Interpolate instead", {"degree": None}),
        *_interpolating(exam),
    ]
    return Diagnosis(text, True, *_improving(exam, cures))


def _kink(exam: Examination) -> Diagnosis | None:
    scene, kinks, errors = exam.scene, uncut_kinks(exam.scene), _measured(exam).seen.log_error
    largest = exam.error(exam.subject)
    if not kinks or errors is None or largest <= exam.rounding or scene.noise or scene.lifted:
        return None
    x, t = exam.trial.problem.partition.x, exam.trial.mesh.at.t
    for kink in kinks:
        k = int(x.searchsorted(kink))
        lo, hi = x[max(k - _NODES_AROUND, 0)], x[min(k + _NODES_AROUND, len(x)) - 1]
        if errors[(lo < t) & (t < hi)].max(initial=-math.inf) >= largest - LOG_TWO:
            text = (
                f"The function has a kink at x = {exam.place(kink)}, which a smooth curve rounds "
                f"off. {_error(exam)}, and falls only slowly with more nodes."
            )
            label = "Cut at the kink" if len(kinks) == 1 else "Cut at the kinks"
            cures = [(label, cutting_at(scene, [*scene.cuts, *kinks])), *more_nodes(scene)]
            cure = _improving(exam, _or_with_capped(exam, cures))
            return Diagnosis(text, not exam.is_good(exam.subject), *cure)
    return None


def _too_few(exam: Examination) -> Diagnosis:
    scene, name, peak = exam.scene, exam.subject, _measured(exam).error
    if peak is None or not math.isfinite(peak.log10):
        return Diagnosis("The function has no finite value at some points between the nodes.")
    text = (
        f"{scene.n + 1} nodes are too few for {METHODS[name].label} to follow this function: "
        f"its error is {from_log10(peak.log10)} near x = {exam.near(peak.t)}."
    )
    if kinks := uncut_kinks(scene):
        text += f" The function also has a kink at x = {exam.place(kinks[0])}."
    elif exam.is_stable(name):
        text += " A small Λ does not make a fit accurate."
    cures = [*_showing_capped(exam), *_or_with_capped(exam, more_nodes(scene))]
    if exam.is_least_squares(name):
        cures = [*_interpolating(exam)]
    return Diagnosis(text, True, *_improving(exam, cures, to_good=True))
