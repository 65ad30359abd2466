"""Every method on the same samples, and the recommendation that follows from the numbers."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Domain, Floats, finite_reals
from graspa.core.measures import MEANINGLESS, log_error, profile
from graspa.core.scaled import format_log10, power_of_ten
from graspa.methods import METHODS, Method, Options
from graspa.methods.samples import Problem
from graspa.studies.numerals import from_log10
from graspa.studies.setting import Case, Setting
from graspa.studies.trial import Trial

# Errors within this factor of each other count as a tie, which the smaller Λ decides.
_TIE = 1.1


class Score(NamedTuple):
    """A method's figures as logarithms; NaN where it has none. `poles` is NaN after a refusal."""

    log_lebesgue: float = math.nan
    log_error: float = math.nan
    log_rmae: float = math.nan
    poles: float = math.nan


def cross_validate(problem: Problem, method: Method, options: Options) -> float:
    """log10 of the root-mean-square error in predicting every second sample from the others.

    Both halves take their turn. Leaving out every second sample keeps equispaced nodes
    equispaced and balanced pieces balanced, which any other pattern would hold against the
    paper's methods. A sample is scored only between two kept ones of its piece. NaN if none is.
    """
    partition = problem.partition
    piece = partition.node_piece
    rank, count = np.arange(len(piece)) - partition.node_start[piece], partition.counts[piece]
    logs = []
    for fold in (0, 1):
        keep = (rank % 2 == fold) | (count < 3)
        scored = np.flatnonzero(~keep & (rank > 0) & (rank < count - 1))
        if not scored.size:
            continue
        fewer = partition.subset(keep)
        degree = options.degree and min(options.degree, len(fewer.x) - 1)
        try:
            fit = method.fit(fewer, problem.y[keep], replace(options, degree=degree))
        except ValueError:
            return math.nan
        predicted = profile(fit, fewer.locate(partition.x[scored]), None).values
        logs.append(log_error(predicted, problem.y[scored, 0]))
    if not logs:
        return math.nan
    errors = np.concatenate(logs)
    top = float(errors.max())
    if math.isinf(top):
        return top
    return top + math.log10(np.mean(100.0 ** (errors - top))) / 2


def score(trial: Trial, method: str, errors: bool = True) -> Score:
    """The true errors if the case has a function, and otherwise the cross-validated one."""
    outcome, case = trial.outcome(method), trial.case
    if outcome is None:
        return Score()
    error = outcome.error.log10 if outcome.error else math.nan
    if errors and case.f is None:
        error = cross_validate(case.problem, METHODS[method], case.options(method))
    return Score(
        outcome.lebesgue.log10 if outcome.lebesgue else math.nan,
        error,
        math.nan if outcome.log_rmae is None else outcome.log_rmae,
        len(outcome.poles),
    )


def recommend(scores: dict[str, Score], size: float) -> tuple[str | None, str]:
    """The method to use and why, for samples of magnitude `size`."""
    sound = {
        name: score
        for name, score in scores.items()
        if score.poles == 0 and not score.log_lebesgue > MEANINGLESS
    }
    rounding = math.log10(max(size, 1e-290)) - 13
    errors = {
        name: max(score.log_error, rounding)
        for name, score in sound.items()
        if not math.isnan(score.log_error)
    }
    if not errors:
        return None, (
            "No method can be recommended: "
            + ("no piece has the three samples that cross-validation needs." if sound else "")
            + ("" if sound else "each one refuses these samples or is unstable on them.")
        )

    def instability(name: str) -> float:
        return math.inf if math.isnan(sound[name].log_lebesgue) else sound[name].log_lebesgue

    tied = [name for name in errors if errors[name] <= min(errors.values()) + math.log10(_TIE)]
    best, steadiest = min(tied, key=instability), min(errors, key=instability)
    label, error = METHODS[best].label, from_log10(sound[best].log_error)
    reason = f"Use {label}: its error, {error}, is the smallest"
    if len(tied) > 1:
        reason = f"Use {label}: its error, {error}, is within 10% of the smallest"
    if any(
        score.log_error < errors[best] - math.log10(_TIE)
        for n, score in scores.items()
        if n not in sound
    ):
        reason += " among the methods that are stable and free of poles"
    if best != "graspa" and "graspa" in scores and not math.isnan(scores["graspa"].log_error):
        reason += f" (GRASPA's is {from_log10(scores['graspa'].log_error)})"
    if instability(steadiest) < instability(best) - math.log10(_TIE):
        reason += (
            f". If noise in the samples worries you more, {METHODS[steadiest].label} magnifies it "
            f"least, with Λ = {from_log10(instability(steadiest))}"
        )
    return best, reason + "."


def remark(method: str, score: Score) -> str:
    """What a reader of the table should know about a method that did not refuse."""
    remarks = [] if METHODS[method].linear else ["nonlinear: no Λ"]
    if score.poles:
        remarks.append(f"{score.poles:.0f} pole{'s' * (score.poles > 1)} inside the pieces")
    if score.log_lebesgue > MEANINGLESS:
        remarks.append("unstable")
    return "; ".join(remarks)


@dataclass(frozen=True)
class Row:
    """One method's figures: None where it has none, with the cause in `note`."""

    method: str
    lebesgue_constant: float | None
    error: float | None
    note: str


class Comparison:
    """What `compare` returns: `rows`, the `recommended` method and the `reason`. Print it."""

    def __init__(
        self, scores: dict[str, Score], notes: dict[str, str], size: float, kind: str
    ) -> None:
        def number(log10: float) -> float | None:
            return None if math.isnan(log10) else power_of_ten(log10)

        self.rows = tuple(
            Row(name, number(score.log_lebesgue), number(score.log_error), notes[name])
            for name, score in scores.items()
        )
        self.recommended, self.reason = recommend(scores, size)
        self._scores, self._kind = scores, kind

    def __str__(self) -> str:
        def line(cells: Sequence[str]) -> str:
            return f"{cells[0]:<16}{cells[1]:>11}{cells[2]:>23}  {cells[3]}".rstrip()

        lines = [line(["method", "Λ", self._kind, ""])]
        for row in self.rows:
            logs = self._scores[row.method][:2]
            figures = ["-" if math.isnan(value) else format_log10(value) for value in logs]
            lines.append(line([row.method, *figures, row.note]))
        return "\n".join([*lines, self.reason])


def compare(
    x: ArrayLike,
    y: ArrayLike,
    jumps: ArrayLike | None = (),
    *,
    f: Callable[[Floats], ArrayLike] | None = None,
    kappa: float = 1e4,
    alpha: float = 1.0,
    equalize: bool = False,
    domain: Domain | None = None,
    side: str = "left",
    degree: int | None = None,
    log_x: bool = False,
    log_y: bool = False,
) -> Comparison:
    """Try every method on one real series, and recommend one. Options are those of `interpolate`.

    The error is the true maximum if the function `f` is given, and otherwise cross-validated.
    With `log_y` it is an error of ln y, that is, a relative one.

    >>> x = np.linspace(0, 1, 12)
    >>> compare(x, x**3 + (x > 0.5), jumps=[0.5], f=lambda t: t**3 + (t > 0.5)).recommended
    'spline'
    """
    options = Options.checked(kappa, alpha, equalize, degree)
    problem = Problem.checked(x, y, jumps, domain, side, log_x, log_y)
    if problem.y.shape[1] != 1:
        raise ValueError("y is complex or has several series; compare one real series at a time.")

    def truth(u: Floats) -> Floats:
        assert f is not None
        values = np.broadcast_to(finite_reals(f(problem.x_out(u)), "f(x)"), u.shape)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.log(values) if log_y else values

    trial = Trial(Case(Setting(**asdict(options)), problem, truth if f else None))
    scores = {name: score(trial, name) for name in METHODS}
    notes = {name: trial.refusals.get(name) or remark(name, scores[name]) for name in METHODS}
    kind = "maximum error" if f else "cross-validated error"
    return Comparison(scores, notes, float(np.abs(problem.y).max()), kind)
