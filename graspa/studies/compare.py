"""`graspa.compare`: the Lebesgue constant and the error of every method on the same samples."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Domain, Floats, sampled
from graspa.core.measures import MEANINGLESS
from graspa.core.scaled import format_log10, power_of_ten
from graspa.methods import DEFAULT_METHOD, METHODS, Method, Options
from graspa.methods.problem import Problem
from graspa.studies.numerals import from_log10
from graspa.studies.recommendation import Recommendation, recommend
from graspa.studies.scores import Score, flaw_phrase, score, table_score
from graspa.studies.setting import Setting
from graspa.studies.trial import Trial

# The gaps at jumps and ends earn a remark once they double the error.
_LOG_NOTABLE = math.log10(2)


def remark(method: str, score: Score, degree: int | None) -> str:
    """What a reader of the table should know about a method that did not refuse."""
    remarks = [] if METHODS[method].linear else ["nonlinear: no Λ"]
    if degree is not None and "degree" not in METHODS[method].reads:
        remarks.append("ignores the degree")
    if score.poles:
        poles = "1 pole" if score.poles == 1 else f"{score.poles:.0f} poles"
        remarks.append(f"{poles} inside the pieces")
    if score.flaw:
        remarks.append(flaw_phrase(score.flaw))
    if score.log_lebesgue > MEANINGLESS:
        remarks.append("unstable")
    elif score.log_growth:
        remarks.append(
            f"less stable on all samples: may be {from_log10(score.log_growth)} times worse"
        )
    elif score.log_gaps > _LOG_NOTABLE:
        remarks.append(
            f"counting the gaps at jumps and ends: {from_log10(score.log_gaps)} times worse"
        )
    return "; ".join(remarks)


@dataclass(frozen=True)
class Row:
    """One method's figures: None where it has none, with the cause in `note`."""

    method: str
    lebesgue_constant: float | None
    error: float | None
    note: str


class Comparison:
    """What `compare` returns: `rows`, the `recommended` method and the `reason`. Print it.

    `tied` names the methods that are as good as the recommended one, which comes first.
    """

    def __init__(
        self, scores: dict[str, Score], notes: dict[str, str], found: Recommendation, kind: str
    ) -> None:
        def number(log10: float) -> float | None:
            return None if math.isnan(log10) else power_of_ten(log10)

        self.rows = tuple(
            Row(name, number(score.log_lebesgue), number(score.log_error), notes[name])
            for name, score in scores.items()
        )
        self.recommended, self.tied, self.reason = found.recommended, found.tied, found.reason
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
    method: str = DEFAULT_METHOD,
    kappa: float = 1e4,
    alpha: float = 1.0,
    equalize: bool = False,
    domain: Domain | None = None,
    side: str = "left",
    cap: float = Options.cap,
    degree: int | None = None,
    repeats: str | None = "jump",
    log_x: bool = False,
    log_y: bool = False,
    **others: Any,
) -> Comparison:
    """Try every method on one real series, and recommend one. Options are those of `interpolate`.

    The error is the true maximum if the function `f` is given, and otherwise cross-validated.
    With `log_y` it is an error of ln y, that is, a relative one. A method that would be slow
    on so many samples is skipped, and its row says so. A tie keeps `method`, the one you use.

    >>> x = np.linspace(0, 1, 12)
    >>> compare(x, x**3 + (x > 0.5), jumps=[0.5], f=lambda t: t**3 + (t > 0.5)).recommended
    'spline'
    """
    if not (isinstance(method, str) and method in METHODS):
        raise ValueError(f"method is {method!r}; give one of {', '.join(map(repr, METHODS))}.")
    options = Options.checked(
        kappa=kappa, alpha=alpha, equalize=equalize, cap=cap, degree=degree, **others
    )
    problem = Problem.checked(x, y, jumps, domain, side, log_x, log_y, repeats)
    if problem.y.shape[1] != 1:
        raise ValueError("y is complex or has several series; compare one real series at a time.")

    def truth(u: Floats) -> Floats:
        assert f is not None
        t = problem.x_out(u)
        # exp can round a point from beside a jump onto it, or across.
        edges, piece = problem.given.edges, np.searchsorted(problem.partition.jumps, u, side=owner)
        beside = np.clip(
            t, np.nextafter(edges[piece], np.inf), np.nextafter(edges[piece + 1], -np.inf)
        )
        t = np.where(log_x & ~np.isin(u, problem.partition.edges), beside, t)
        values = sampled(f, t, "f", unit=problem.y_unit)
        if values.dtype.kind == "c" or (log_y and values.min() <= 0):
            raise ValueError("f must be real, and with log_y positive; check that it fits y.")
        return np.log(values) if log_y else values

    owner: Literal["left", "right"] = "left" if side == "left" else "right"
    trial = Trial(Setting(**asdict(options)), problem, truth if f else None)

    def judged(entry: Method) -> tuple[Score, str]:
        if len(problem.y) > entry.most_compared:
            return Score(), f"skipped: slow on more than {entry.most_compared:,} samples"
        if f:
            figures = score(trial, entry.name)
            return figures, trial.refusals.get(entry.name) or remark(entry.name, figures, degree)
        try:
            figures = table_score(problem, entry, options)
        except ValueError as refusal:
            return Score(), str(refusal)
        return figures, remark(entry.name, figures, degree)

    scores, notes = {}, {}
    for name, entry in METHODS.items():
        scores[name], notes[name] = judged(entry)
    found = recommend(scores, float(np.abs(problem.y).max()), [method], degree is not None)
    return Comparison(scores, notes, found, "maximum error" if f else "cross-validated error")
