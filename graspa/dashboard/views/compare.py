"""Every method on the same samples: a table, a recommendation, and error against Λ."""

from dataclasses import dataclass, replace

from graspa.dashboard.diagnosis import Assessment, obstacle
from graspa.dashboard.scene import Scene
from graspa.dashboard.schema import Changes, ComparisonTable
from graspa.dashboard.views.cells import cell
from graspa.dashboard.views.declaration import Panel, Sweep, View
from graspa.methods import METHODS
from graspa.studies.charts import Absent, Chart, Lines
from graspa.studies.compare import remark
from graspa.studies.recommendation import Recommendation, recommend_for
from graspa.studies.scores import Score, cap_curve, score
from graspa.studies.sweeps import DETAILS
from graspa.studies.tradeoff import TITLE, tradeoff_chart
from graspa.studies.trial import Trial

# A longer table takes seconds, so the quick methods are shown first.
_MOST_AT_ONCE = 200


@dataclass(frozen=True, kw_only=True)
class Ranking(Lines):
    """The plot, with the table that was computed along with it."""

    table: ComparisonTable


def recommendation(
    scene: Scene, trial: Trial, scores: dict[str, Score] | None = None
) -> Recommendation:
    """What Compare says of a scene. A tie keeps a method that is drawn, the one in focus first."""
    if found := obstacle(scene, trial):
        return Recommendation(None, (), f"No method can be recommended yet. {found.text}")
    drawn = sorted(scene.methods, key=lambda name: name != scene.method)
    best = recommend_for(trial, drawn, scores)
    if trial.f and best.recommended and not Assessment(scene, trial).is_accurate(best.recommended):
        return replace(best, reason=f"{best.reason} Even so, it does not stay close to f.")
    # Correlated noise is predictable, so following it can score better than smoothing it.
    if scene.degree is not None and best.recommended and "degree" in _showing(best.recommended):
        return replace(best, reason=f"{best.reason} But it does not smooth the samples.")
    return best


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
    waiting = Recommendation(None, (), "Trying each method…")
    found = recommendation(scene, trial, scores) if complete else waiting
    kind = "True maximum error"
    if scene.data:
        kind = "Cross-validated relative error" if scene.logy else "Cross-validated error"
    table: ComparisonTable = {
        "rows": {
            name: {
                "constant": cell(figures.log_lebesgue),
                "error": cell(figures.log_error),
                "note": trial.cause(name) or remark(name, figures, scene.degree),
            }
            for name, figures in scores.items()
        },
        "best": found.recommended,
        "show": _showing(found.recommended) if found.recommended else {},
        "reason": found.reason,
        "kind": kind,
    }
    rising = cap_curve(trial) if complete and scene.degree is None else []
    return Ranking(**vars(tradeoff_chart(scores, rising, kind.lower())), table=table)


def _part(scene: Scene) -> Scene:
    return replace(scene.bare(), methods=scene.methods, method=scene.method)


def _details(scene: Scene) -> range:
    return range(0 if scene.n > _MOST_AT_ONCE else DETAILS - 1, DETAILS)


COMPARE = View(
    (Panel("tradeoff", "compare", Sweep(_ranking, _part, details=_details)),),
    headline="Every method on the same samples. Drag a slider to change the problem.",
    table=False,
)
