"""The words and figures of the Images tab, in place of those about the curves."""

from graspa.dashboard.diagnosis.images import diagnose_image
from graspa.dashboard.scene import Scene, limits
from graspa.dashboard.scene.image import IMAGE_OPTIONS
from graspa.dashboard.schema import Cell, MethodFigures, Readouts
from graspa.dashboard.text.readouts import readouts
from graspa.dashboard.views import VIEWS
from graspa.dashboard.views.cells import cell
from graspa.studies.images import ImageTrial, Result


def image_readouts(scene: Scene, trial: ImageTrial) -> Readouts:
    """At rest, `capped` has its figures even if it is not drawn, since it is the cure."""
    common, diagnosis = readouts(scene, None, "", trial.coarse), diagnose_image(scene, trial)
    names = [*scene.methods, *([] if trial.coarse else ["capped"])]
    size = trial.n + 1
    limit = f"Here n stops at {limits.LARGEST_IMAGE_N}."
    if scene.data:
        limit = "While your table is loaded, n and the edges are fixed."
    words = {
        "headline": VIEWS[scene.view].headline,
        "image-size": f"{size} × {size} samples. {limit}",
    }
    return common | {
        "words": common["words"] | words,
        "methods": {name: _figures(trial.result(name), trial.coarse) for name in names},
        "diagnosis": {
            "text": diagnosis.text,
            "trouble": diagnosis.trouble,
            "cure": diagnosis.cure,
            "changes": diagnosis.changes,
        },
        "chips": [chip for chip in common["chips"] if chip["field"] in IMAGE_OPTIONS],
    }


def _figures(result: Result | str, coarse: bool) -> MethodFigures:
    blank = cell(None)
    if isinstance(result, str):
        return {"constant": blank, "rmae": blank, "error": blank, "why": result}
    constant, error, why = cell(result.log_constant, "none"), cell(result.log_error), ""
    if result.log_constant is None:
        why = "It is nonlinear in the samples, so it has no Λ."
    elif result.is_bound:
        constant = _marked("≈" if coarse else "≤", constant)
        why = "Across a curved edge, Λ is the largest upper bound on λ at the picture's pixels."
    error = _marked("≈", error) if coarse else error
    return {"constant": constant, "rmae": blank, "error": error, "why": why}


def _marked(sign: str, figure: Cell) -> Cell:
    return {"text": f"{sign} {figure['text']}", "value": figure["value"]}
