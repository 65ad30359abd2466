"""A frame's words and figures for the parts of the page that are not plots."""

from graspa.dashboard import tour
from graspa.dashboard.diagnosis import diagnose
from graspa.dashboard.scene import Scene, readers
from graspa.dashboard.scene.model import FIELDS
from graspa.dashboard.schema import MethodFigures, Query, Readouts
from graspa.dashboard.text.captions import words
from graspa.dashboard.views import VIEWS
from graspa.dashboard.views.cells import cell
from graspa.data.tables import iso_date
from graspa.methods import METHODS
from graspa.studies.trial import Trial

# With more nodes than this, a method that is switched off takes too long to be worth its figures.
_MOST_FOR_UNDRAWN = 1000
# A moving frame's figures are right to three digits, and `value` is not to promise many more.
_MOVING_DIGITS = 5
# The fields that a drag can change.
_MOVABLE = ("jumps", "moved", "lifted", "row", *(name for name in FIELDS if FIELDS[name].track))


def readouts(scene: Scene, trial: Trial | None, failure: str, moving: bool) -> Readouts:
    """Without a `trial`, `failure` says why there is none."""
    figures = {}
    if trial:
        wanted = [*scene.methods]
        if not moving and scene.n <= _MOST_FOR_UNDRAWN:
            held = tour.withheld(scene)
            wanted += [name for name in METHODS if not METHODS[name].slow and name not in held]
        trial.run(wanted)
        figures = {name: _figures(trial, name, _MOVING_DIGITS if moving else 15) for name in wanted}
    diagnosis = diagnose(scene, trial, failure, moving)
    return {
        "scene": scene.texts(_MOVABLE if moving else FIELDS),
        "boxes": _boxes(scene, trial),
        "words": words(scene, trial, moving) | VIEWS[scene.view].words(scene),
        "methods": figures,
        "pieces": _pieces(trial) if trial else [],
        "diagnosis": {
            "text": diagnosis.text,
            "trouble": diagnosis.trouble,
            "cure": diagnosis.cure,
            "changes": diagnosis.changes,
        },
        "chips": scene.chips(),
        "failed": bool(failure),
        "strayed": tour.has_strayed(scene),
    }


def _figures(trial: Trial, name: str, digits: int) -> MethodFigures:
    found = trial.measured(name)
    if found is None:
        blank = cell(None)
        return {"constant": blank, "rmae": blank, "error": blank, "why": trial.cause(name)}
    return {
        "constant": cell(found.lebesgue.log10 if found.lebesgue else None, "nonlinear", digits),
        "rmae": cell(found.log_rmae, digits=digits),
        "error": cell(found.error.log10 if found.error else None, digits=digits),
        "why": "" if found.lebesgue else "It is nonlinear in the samples, so it has no Λ.",
    }


def _boxes(scene: Scene, trial: Trial | None) -> Query:
    """Text boxes that show something other than the text of a field."""
    lists = {"jumps": scene.jumps, "domain": scene.domain, "zoom": scene.zoom}
    boxes = {name: readers.write(value).replace(",", ", ") for name, value in lists.items()}
    if scene.dates:
        boxes["jumps"] = ", ".join(map(iso_date, scene.jumps))
    boxes["position"] = boxes["lift"] = ""
    if trial and scene.row is not None:
        boxes["position"] = f"{trial.problem.given.x[scene.row]:.10g}"
        boxes["lift"] = readers.write(dict(scene.lifted).get(scene.row, 0.0))
    return boxes


def _pieces(trial: Trial) -> list[list[str]]:
    return [
        [
            str(piece.count),
            *("–" if gap is None else f"{gap:.3g}" for gap in (piece.beta, piece.gamma)),
        ]
        for piece in trial.pieces
    ]
