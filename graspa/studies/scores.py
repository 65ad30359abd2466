"""Score a method by its Lebesgue constant and its error, true or cross-validated."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.fit import Fit, LinearFit
from graspa.core.measures import MEANINGLESS, log_lebesgue_constant
from graspa.methods import METHODS, Method, Options
from graspa.methods.flaws import Flaw, find_flaws
from graspa.methods.problem import Problem
from graspa.studies.folds import beside_gaps, folds_of, log_rms_error
from graspa.studies.numerals import numeral
from graspa.studies.trial import Trial

_CAPS = (1.0, 1.5, 2.0, 3.0, 5.0, 10.0, 30.0, 100.0, 300.0, 1000.0)
# Λ on all the samples must be this many times that on the halves to count against a method.
_LESS_STABLE = 3
# An error this many decades below the samples is rounding.
_ROUNDING_DECADES = 13


class Score(NamedTuple):
    """A method's figures as logarithms; NaN where it has none. `poles` is NaN after a refusal.

    `log_growth` is how much larger Λ is on all the samples than on the halves that
    cross-validation fits. Errors in the samples grow that much more than it can see.
    `log_variation` is the error that the best constant would have. `log_gaps` is how much the
    cross-validated error grows if the samples beside the gaps at jumps and ends are scored too.
    `log_spread` is how much one standard error would add to the cross-validated error.
    `flaw` is the worst way in which the curve loses the shape of a table, which cross-validation
    cannot see in a cell that has no sample to leave out.
    """

    log_lebesgue: float = math.nan
    log_error: float = math.nan
    log_rmae: float = math.nan
    poles: float = math.nan
    log_growth: float = 0
    log_variation: float = math.nan
    log_gaps: float = 0
    log_spread: float = 0
    flaw: Flaw | None = None


def flaw_phrase(flaw: Flaw) -> str:
    """What the curve does, such as "reverses by 0.2"."""
    if flaw.kind == "crosses":
        return f"crosses zero, to {numeral(flaw.y)}"
    return f"{flaw.kind} by {numeral(flaw.amount)}"


def log_rounding(size: float) -> float:
    """log10 of the error that rounding alone gives samples of this magnitude."""
    return math.log10(max(size, 1e-290)) - _ROUNDING_DECADES


def _log_variation(problem: Problem, measure: Callable[[Floats], Any]) -> float:
    size = float(np.abs(problem.y).max()) or 1.0
    variation = measure(problem.y[:, 0] / size)
    return math.log10(variation) + math.log10(size) if variation else -math.inf


def _validated(known: Score, fit: Fit, problem: Problem, method: Method, options: Options) -> Score:
    """`known` with the figures that cross-validation gives, and the flaw of the curve."""
    folds, growth = folds_of(problem, method, options), 0.0
    halves = [fold.fit.rough_log_lebesgue() for fold in folds if isinstance(fold.fit, LinearFit)]
    if isinstance(fit, LinearFit) and halves:
        growth = fit.rough_log_lebesgue() - max(0, *halves)
    (error, spread), gaps = log_rms_error(problem, folds), 0.0
    if (beside := beside_gaps(problem.partition)).size and math.isfinite(error):
        wider = [
            fold._replace(scored=np.union1d(fold.scored, np.intersect1d(fold.outer, beside)))
            for fold in folds
        ]
        rounding = log_rounding(float(np.abs(problem.y).max()))
        gaps = max(0, log_rms_error(problem, wider)[0] - max(error, rounding))
    is_ruled_out = known.poles or known.log_lebesgue > MEANINGLESS
    return known._replace(
        flaw=None if is_ruled_out else next(iter(find_flaws(problem, fit)), None),
        log_error=error,
        log_gaps=gaps,
        log_spread=spread,
        log_growth=growth if growth > math.log10(_LESS_STABLE) else 0,
        log_variation=_log_variation(problem, np.std),
    )


def score(trial: Trial, method: str, errors: bool = True) -> Score:
    """The true errors if the trial has a function, and otherwise the cross-validated one."""
    measured = trial.measured(method)
    if measured is None:
        return Score()
    known = Score(
        measured.lebesgue.log10 if measured.lebesgue else math.nan,
        measured.error.log10 if measured.error else math.nan,
        math.nan if measured.log_rmae is None else measured.log_rmae,
        len(measured.poles),
    )
    if not errors:
        return known
    if trial.f:
        return known._replace(log_variation=_log_variation(trial.problem, lambda y: np.ptp(y) / 2))
    return _validated(known, measured.fit, trial.problem, METHODS[method], trial.options(method))


def table_score(problem: Problem, method: Method, options: Options) -> Score:
    """As `score`, without the curves that a trial keeps. Raises ValueError on a refusal."""
    options = method.own(options, len(problem.y))
    fit = method.fit(problem.partition, problem.y, options)
    log_lebesgue = log_lebesgue_constant(fit) if isinstance(fit, LinearFit) else math.nan
    return _validated(Score(log_lebesgue, poles=len(fit.poles())), fit, problem, method, options)


def cap_curve(trial: Trial) -> list[tuple[float, Score]]:
    """Each of some caps from 1 to 1000, with the score of the capped interpolant under it."""

    def under(cap: float) -> Trial:
        setting = replace(trial.setting, cap=cap, degree=None)
        return Trial(setting, trial.problem, trial.f, trial.breaks)

    return [(cap, score(under(cap), "capped")) for cap in _CAPS]


def residuals(trial: Trial, method: str) -> tuple[Floats, Floats]:
    """The caller's x, ascending, and sample minus fit there; under log y, in ln y.

    An interpolant has no residuals of its own, so its are cross-validated, and the ends of each
    piece have none. Both arrays are empty if the method refuses the samples.
    """
    problem, options = trial.problem, trial.options(method)
    fitted, known = np.empty(len(problem.y)), np.zeros(len(problem.y), bool)
    if options.degree is None:
        for fold in folds_of(problem, METHODS[method], options):
            fitted[fold.scored] = fold.predicted(problem.partition.x[fold.scored]).value()
            known[fold.scored] = True
    elif measured := trial.measured(method):
        fitted, known = measured.fit.values(problem.partition.node_points())[:, 0], ~known
    with np.errstate(over="ignore"):
        return problem.given.x[known], problem.y[known, 0] - fitted[known]
