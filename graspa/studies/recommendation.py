"""Choose a method from the scores of all: the most accurate sound one, or in a tie the user's."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from graspa.core.measures import MEANINGLESS
from graspa.methods import METHODS
from graspa.studies.numerals import from_log10
from graspa.studies.scores import Score, flaw_phrase, log_rounding, score
from graspa.studies.trial import Trial

# Errors within this factor of each other tie, however well they are known.
_LOG_TIE = math.log10(1.1)
# Errors this close are equal: a maximum is found to seven digits.
_LOG_EQUAL = 1e-6
# A method fits only if its error is below this share of the best constant's.
_LOG_USEFUL = math.log10(0.8)
_WHAT_TO_TRY = (
    " Look for a pole or an unmarked jump, take more samples, or fit noisy ones by least squares."
)


@dataclass(frozen=True)
class Recommendation:
    """The method to use, or None, and the `reason` in whole sentences.

    `tied` are the methods that are as good, the recommended one first.
    """

    recommended: str | None
    tied: tuple[str, ...]
    reason: str


def recommend_for(
    trial: Trial, chosen: Sequence[str], scores: Mapping[str, Score] | None = None
) -> Recommendation:
    """The page's recommendation, from the `scores` of all methods if they are at hand.

    With a function the page weighs the error against Λ, so it ranks the methods that have one.
    """
    scores = scores or {name: score(trial, name) for name in METHODS}
    size, smooths = float(abs(trial.problem.y).max()), trial.setting.degree is not None
    found = recommend(scores, size, chosen, smooths, prefer_linear=trial.f is not None)
    # On the page, causes are for the diagnosis to name.
    return replace(found, reason=found.reason.removesuffix(_WHAT_TO_TRY))


def recommend(
    scores: Mapping[str, Score],
    size: float,
    chosen: Sequence[str] = (),
    smooths: bool = False,
    prefer_linear: bool = False,
) -> Recommendation:
    """For samples of magnitude `size`.

    A tie goes to the first of the `chosen` methods; then, if the user `smooths`, to one that
    takes the degree; then, within 10% of the least error, to the smallest Λ. With
    `prefer_linear`, a nonlinear method that is not chosen is only mentioned, if another fits.
    """
    rounding = log_rounding(size)
    fitting = {name: s for name, s in scores.items() if not _fault(s) and _fits(s, rounding)}
    if not fitting:
        return Recommendation(None, (), f"No method can be recommended: {_why_none(scores)}.")
    ranked = {
        name: s
        for name, s in fitting.items()
        if not prefer_linear or METHODS[name].linear or name in chosen
    } or fitting

    def error(name: str) -> float:
        s = scores[name]
        return max(s.log_error, rounding) + s.log_growth + s.log_gaps

    leader = min(ranked, key=error)

    def margin(one: str, other: str) -> float:
        """One standard error of the difference of their errors, or the least tie."""
        return max(math.hypot(scores[one].log_spread, scores[other].log_spread), _LOG_TIE)

    def preference(name: str) -> tuple[float, ...]:
        s, unsmoothed = scores[name], smooths and "degree" not in METHODS[name].reads
        # Rounded, so that two methods with one Λ keep the catalogue's order.
        log_lebesgue = math.inf if math.isnan(s.log_lebesgue) else round(s.log_lebesgue, 6)
        if error(name) > error(leader) + _LOG_TIE:
            log_lebesgue = math.inf
        return [*chosen, name].index(name), unsmoothed, log_lebesgue, round(error(name), 6)

    tied = [name for name in ranked if error(name) <= error(leader) + margin(name, leader)]
    best, *others = sorted(tied, key=preference)
    own = max(scores[best].log_error, rounding)
    smaller = [name for name, s in scores.items() if max(s.log_error, rounding) < own - _LOG_EQUAL]

    reason = f"Use {METHODS[best].label}: its error, {from_log10(scores[best].log_error)}, "
    if own == rounding:
        reason += "is no more than rounding."
    elif not smaller:
        reason += "is the smallest."
    elif leader in smaller:
        reason += f"ties with {METHODS[leader].label}'s {from_log10(scores[leader].log_error)}, "
        if best in chosen:
            reason += "so there is no reason to change."
        elif preference(best)[1] < preference(leader)[1]:
            reason += "and it keeps the smoothing."
        else:
            reason += f"and it has {'the smaller' if METHODS[leader].linear else 'a'} Λ."
    elif METHODS[best].linear and not any(METHODS[name].linear for name in smaller):
        reason += "is the smallest of the methods with a Λ."
    else:
        reason += "is as small as any that can be relied on."
    passed_over = [
        name for name in smaller if name not in tied and scores[name].log_error < own - _LOG_TIE
    ]
    if chosen and (flawed := scores[chosen[0]]).flaw:
        reason += f" {METHODS[chosen[0]].label} is ruled out: {_fault(flawed)}."
    elif passed_over:
        rival = min(passed_over, key=lambda name: (name not in fitting, scores[name].log_error))
        if objection := _objection(scores[rival], rival in ranked or rival not in fitting):
            figure = from_log10(scores[rival].log_error)
            reason += f" {METHODS[rival].label} scores {figure}, but {objection}."
    return Recommendation(best, (best, *others), reason)


def _fault(s: Score) -> str:
    """What rules a method out whatever its error. Empty if nothing does."""
    if math.isnan(s.poles):
        return "it refuses the samples"
    if s.poles:
        return "it has a pole" if s.poles == 1 else "it has poles"
    if s.log_lebesgue > MEANINGLESS:
        return "it is unstable"
    return f"its curve {flaw_phrase(s.flaw)}" if s.flaw else ""


def _fits(s: Score, rounding: float) -> bool:
    """Whether it has an error, and one that is clearly below the best constant's."""
    useless = s.log_error + s.log_gaps >= s.log_variation + _LOG_USEFUL
    return s.log_error <= rounding or not (useless or math.isnan(s.log_error))


def _objection(s: Score, ranked: bool) -> str:
    """Why a method with a smaller error is not recommended."""
    if fault := _fault(s):
        return fault
    if not ranked:
        return "it is nonlinear, so no Λ bounds what it does with errors in the samples"
    if s.log_growth:
        return "it is less stable on all the samples than on the halves that were scored"
    return "it is worse in the gaps beside jumps and ends" if s.log_gaps else ""


def _why_none(scores: Mapping[str, Score]) -> str:
    sound = [s for s in scores.values() if not _fault(s)]
    if not sound:
        return "each one refuses these samples, is unstable on them or loses their shape"
    errors = [s.log_error + s.log_gaps for s in sound if not math.isnan(s.log_error)]
    if not errors:
        return "no piece has the three samples that cross-validation needs"
    if min(errors) == math.inf:
        return "every method's error is unbounded. Look for a pole, and leave it out of the domain"
    return (
        f"even the smallest error of a sound method, {from_log10(min(errors))}, is comparable to "
        f"the variation of the samples, or larger.{_WHAT_TO_TRY.removesuffix('.')}"
    )
