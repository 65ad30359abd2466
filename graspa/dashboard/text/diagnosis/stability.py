"""Why Λ is large, or a method cannot be drawn at all."""

import math

import numpy as np

from graspa.core.fit import LinearFit
from graspa.dashboard.schema import Changes
from graspa.dashboard.text.diagnosis.examination import (
    LOG_TWO,
    NO_CURE,
    Cure,
    Diagnosis,
    Examination,
    only,
)
from graspa.methods import METHODS
from graspa.studies.numerals import from_log10, listed, numeral

_MOST_LISTED = 5
# log10 Λ from which a method that is not the paper's earns a warning.
_LARGE = 3
# A gap at the end of a piece is wide from this many cells on; Chebyshev nodes leave a half.
_WIDE = 0.55
# A gap of a whole cell makes Λ about four times the piece's nodes. Far more has another cause.
_MOST_FROM_A_GAP = 12


def mapped(exam: Examination) -> Diagnosis | None:
    """Why the best of the paper's methods on show is unstable."""
    scene, counts = exam.scene, exam.trial.problem.partition.counts.tolist()
    name = next((m for m in ("graspa", "sgibbs", "classical") if m in scene.methods), None)
    if name is None or exam.is_stable(name):
        return None
    label, is_refused = METHODS[name].label, math.isnan(exam.lebesgue(name))
    if exam.is_least_squares(name):
        return None if is_refused else _least_squares(exam, name)
    unbounded = is_refused and scene.kappa == math.inf
    if name != "classical" and max(counts) - min(counts) > 1 and (unbounded or not is_refused):
        held = listed(counts) if len(counts) <= _MOST_LISTED else f"{min(counts)} to {max(counts)}"
        effect = "the limit κ = ∞ is unbounded"
        if not is_refused:
            effect = f"has Λ = {from_log10(exam.lebesgue(name))}"
        cause = f"The pieces hold {held} nodes. {label} needs counts within one of each other"
        return _offer_capped(exam, f"{cause}, and {effect}")
    if is_refused:
        return None
    return _graspa(exam) if name == "graspa" else _unstretched(exam, name)


def _steadies(exam: Examination, name: str, after: Examination) -> bool:
    """Whether the method in focus `after` a cure is about stable, and much more so than `name`."""
    method, problem = after.scene.method, after.trial.problem
    fit = METHODS[method].fit(problem.partition, problem.y, after.trial.options(method))
    assert isinstance(fit, LinearFit)
    # The rough Λ is never too large, and is a fraction of the work.
    limit = min(exam.lebesgue(name) - LOG_TWO, exam.stable + LOG_TWO)
    return fit.rough_log_lebesgue() < limit and after.lebesgue(method) < limit


def _unstretched(exam: Examination, name: str) -> Diagnosis:
    measured = exam.trial.measured(name)
    assert measured and measured.lebesgue
    by_piece = name == "sgibbs" and bool(exam.trial.problem.partition.jumps.size)
    where = f"x = {exam.near(measured.lebesgue.t)}"
    if exam.is_at_an_end(measured.lebesgue.t, by_piece):
        where = "the ends of each piece" if by_piece else "the ends of the domain"
    cause = f"{exam.has(name)}: its nodes are too sparse near {where}"
    cure = exam.first_cure(
        [("Show GRASPA", exam.showing("graspa"))], lambda after: _steadies(exam, name, after)
    )
    return _offer_capped(exam, cause, cure)


def _graspa(exam: Examination) -> Diagnosis:
    """The likeliest cause whose cure works."""
    suspects = _suspects(exam)
    for cause, (label, changes) in suspects:
        cure = exam.first_cure(
            [(label, changes | {"method": "graspa"})],
            lambda after: _steadies(exam, "graspa", after),
        )
        if cure != NO_CURE:
            return _offer_capped(exam, f"{exam.has('graspa')}: {cause}", cure)
    cause = suspects[0][0] if suspects else "these nodes do not suit it"
    return _offer_capped(exam, f"{exam.has('graspa')}: {cause}")


def _suspects(exam: Examination) -> list[tuple[str, Cure]]:
    """Each way in which the scene departs from the paper's theorems, the likeliest first."""
    scene, partition = exam.scene, exam.trial.problem.partition
    most = int(partition.counts.max())
    found: list[tuple[int, str, Cure]] = []
    if partition.jumps.size:
        cause = f"at κ = {numeral(scene.kappa)} the pieces disturb each other"
        # Two pieces of equal counts are apart at a modest κ. Three or more may never be.
        rank = 0 if scene.kappa < scene.n else 4 if partition.jumps.size > 1 else 7
        found.append((rank, cause, ("Set κ = ∞", {"kappa": "inf"})))
    if scene.alpha < 1:
        cause = f"α = {scene.alpha:g} weakens the stretch that crowds the nodes at the ends"
        rank = 2 if most * (1 - scene.alpha) > 2 else 5
        found.append((rank, cause, ("Set α = 1", {"alpha": "1"})))
    if not scene.equalize:
        equalize: Cure = "Equalize the nodes", {"equalize": "1"}
        cells, (a, b) = np.diff(partition.x), partition.domain
        cell, first = (b - a) / len(cells), partition.node_start[1:-1]
        gaps = np.concatenate(
            [partition.x[first] - partition.jumps, partition.jumps - partition.x[first - 1]]
        )
        if np.abs(cells - cell).max() > cell / 1000:
            found.append((1, "the stretch expects equispaced nodes, and these are not", equalize))
        elif gaps.max(initial=0) > _WIDE * cell:
            cause = "a wide gap lies between a jump and the nearest node on one side"
            if not gaps.all():
                cause = "a node sits on a jump, which leaves a wide gap on its other side"
            explains = exam.lebesgue("graspa") < math.log10(_MOST_FROM_A_GAP * most)
            found.append((3 if explains else 6, cause, equalize))
    return [(cause, cure) for _, cause, cure in sorted(found)]


def _least_squares(exam: Examination, name: str) -> Diagnosis:
    degree = exam.trial.options(name).degree or 0
    text = f"{exam.has(name)}: its least-squares fit of degree {degree} is unstable on these nodes."
    cures: list[Cure] = [
        (f"Lower the degree to {lower}", {"degree": str(lower), "method": name})
        for lower in (degree // 2, degree // 4)
        if lower
    ]
    cures.append(("Interpolate with Capped", only("capped") | {"degree": None, "cap": None}))
    return Diagnosis(text, True, *exam.first_cure(cures, lambda to: _steadies(exam, name, to)))


def _offer_capped(exam: Examination, cause: str, better: Cure = NO_CURE) -> Diagnosis:
    """Capped needs no trial, since its Λ is at most its cap."""
    scene = exam.scene
    steady: Changes = {"cap": None} if math.log10(scene.cap) > exam.stable else {}
    if scene.degree is not None:
        steady["degree"] = None
    text, cure = f"{cause}.", ("Show Capped, which copes", exam.showing("capped") | steady)
    if "capped" in scene.methods:
        cure = "Show only Capped", only("capped") | steady
        if exam.is_stable("capped"):
            text += f" Capped keeps Λ = {from_log10(exam.lebesgue('capped'))}."
    return Diagnosis(text, True, *(cure if better == NO_CURE else better))


def refusal(exam: Examination) -> Diagnosis | None:
    for name in exam.scene.methods:
        if exam.trial.measured(name) is None:
            label, rest = METHODS[name].label, [m for m in exam.scene.methods if m != name]
            text = f"{label} cannot be drawn: {exam.trial.cause(name)}"
            return Diagnosis(text, True, f"Hide {label}", {"methods": ",".join(rest)})
    return None


def others(exam: Examination) -> Diagnosis | None:
    """The methods that are not the paper's."""
    for name in exam.scene.methods:
        method, measured = METHODS[name], exam.trial.measured(name)
        if (method.folded or method.ours) and exam.lebesgue(name) > _LARGE:
            if exam.is_least_squares(name):
                return _least_squares(exam, name)
            if "cap" in method.reads:
                text = f"{exam.has(name)}, which its cap of {numeral(exam.scene.cap)} allows."
                return Diagnosis(text, True, "Lower the cap", {"cap": None})
            cause = "the nodes are very uneven, or stop far short of a piece's end"
            return _offer_capped(exam, f"{exam.has(name)}: {cause}")
        if measured and (count := len(measured.poles)):
            first = exam.place(float(exam.trial.problem.x_out(measured.poles)[0]))
            where = f"{count} poles inside the pieces, the first" if count > 1 else "a pole"
            text = f"{method.label} has {where} at x = {first}, where it is infinite."
            rest = dict.fromkeys([*(m for m in exam.scene.methods if m != name), "capped"])
            changes: Changes = {"methods": ",".join(rest), "method": "capped"}
            return Diagnosis(text, True, "Show Capped instead", changes)
    return None
