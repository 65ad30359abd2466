"""Every method on the same samples: a table, a recommendation, and error against Λ."""

from dataclasses import dataclass

from graspa.dashboard.scene import Scene
from graspa.dashboard.schema import Changes, ComparisonTable
from graspa.dashboard.views.cells import cell
from graspa.dashboard.views.declaration import Panel, Sweep, View
from graspa.methods import METHODS
from graspa.studies.charts import Absent, Chart, Lines
from graspa.studies.compare import recommend, remark
from graspa.studies.scores import Score, cap_curve, score
from graspa.studies.sweeps import DETAILS
from graspa.studies.tradeoff import TITLE, tradeoff_chart
from graspa.studies.trial import Trial


@dataclass(frozen=True, kw_only=True)
class Ranking(Lines):
    """The plot, with the table that was computed along with it."""

    table: ComparisonTable


def _verdict(trial: Trial, scores: dict[str, Score]) -> tuple[str | None, str]:
    """A ranking says nothing of the methods while the domain is cut in the wrong places."""
    lead = "No method can be recommended while"
    if not trial.problem.given.counts.all():
        return None, f"{lead} a piece holds no node, since those that follow the jumps need one."
    best, reason = recommend(scores, float(abs(trial.problem.y).max()))
    if best and not {*trial.breaks} <= {*trial.setting.cuts}:
        return None, f"{lead} the function jumps where no handle is, since none can follow it."
    return best, reason


def _showing(method: str) -> Changes:
    changes: Changes = {"view": "interpolate", "methods": method, "method": method}
    return changes if "degree" in METHODS[method].reads else changes | {"degree": None}


def _ranking(scene: Scene, detail: int) -> Chart:
    """The slow methods and the rising cap wait for the last detail."""
    try:
        trial = Trial.of(scene.plain())
    except ValueError as error:
        return Absent(TITLE, str(error))
    complete = detail == DETAILS - 1
    scores = {name: score(trial, name) for name, m in METHODS.items() if complete or not m.slow}
    best, reason = _verdict(trial, scores) if complete else (None, "Trying each method…")
    kind = "True maximum error"
    if scene.data:
        kind = "Cross-validated relative error" if scene.logy else "Cross-validated error"
    table: ComparisonTable = {
        "rows": {
            name: {
                "constant": cell(found.log_lebesgue),
                "error": cell(found.log_error),
                "note": trial.cause(name) or remark(name, found, scene.degree),
            }
            for name, found in scores.items()
        },
        "best": best,
        "show": _showing(best) if best else {},
        "reason": reason,
        "kind": kind,
    }
    rising = cap_curve(trial) if complete and scene.degree is None else []
    return Ranking(**vars(tradeoff_chart(scores, rising, kind.lower())), table=table)


COMPARE = View(
    (Panel("tradeoff", "compare", Sweep(_ranking, lambda scene: scene.bare())),),
    headline="Every method on the same samples. Drag a slider to change the problem.",
    table=False,
)
