"""Labels and captions that depend on the scene, by the id of their element.

They describe what is shown. Whether it is good or bad is for `diagnosis` to say.
"""

from graspa.dashboard.scene import Scene
from graspa.dashboard.scene.image import IMAGE_OPTIONS, image_trial
from graspa.dashboard.views import VIEWS
from graspa.methods import METHODS
from graspa.studies.numerals import numeral
from graspa.studies.trial import Trial


def words(scene: Scene, trial: Trial | None, moving: bool = False) -> dict[str, str]:
    """A `moving` frame leaves out those that no drag can change."""
    changing = {
        "counts": " · ".join(map(str, trial.problem.partition.counts.tolist())) if trial else "",
    }
    if moving:
        return changing
    reads_kappa = any("kappa" in METHODS[name].reads for name in (*scene.methods, scene.method))
    return changing | {
        "headline": _headline(scene) if trial else "There are no samples to draw a curve through.",
        "n-label": "Degree " if _n_is_a_degree(scene) else "Size ",
        "download-interpolant": f"Download the {'fit' if _is_fitted(scene) else 'interpolant'}",
        "kappa-idle": "" if reads_kappa else " unused",
        "data-name": f"{scene.data.name}, {len(scene.data.x)} samples" if scene.data else "",
    }


def _n_is_a_degree(scene: Scene) -> bool:
    """Whether one polynomial through all n + 1 samples is drawn."""
    recipes = (METHODS[name].recipe(scene) for name in scene.methods)
    return scene.degree is None and any(each and each.kappa is not None for each in recipes)


def _is_fitted(scene: Scene) -> bool:
    return scene.degree is not None and any("degree" in METHODS[m].reads for m in scene.methods)


def _headline(scene: Scene) -> str:
    """What is shown, and what can be dragged."""
    samples = "your samples" if scene.data else "samples of f"
    curves = "Curves through " + ("your samples" if scene.data else "samples (dots) of f (grey)")
    if _is_fitted(scene):
        curves = f"Least-squares fits to {samples}"
    elif not all(METHODS[name].linear for name in scene.methods):
        # AAA may miss a sample.
        curves = f"Curves fitted to {samples}"
    if not scene.methods:
        curves = samples.capitalize()
    dot = "a dot up or down" if scene.data else "a dot sideways, up or down"
    handles = "a slider, a jump's line," if scene.jumps else "a slider,"
    view = VIEWS[scene.view]
    if any(panel.id == scene.maximised and panel.slot != "main" for panel in view.panels):
        return "One plot fills the stage. Drag a slider, or restore the others with its corners."
    headline = view.table_headline if scene.data and view.table_headline else view.headline
    return headline.format(curves=curves, handles=f"{handles} or {dot}")


def caption(scene: Scene) -> str:
    """The setting in a line, for an exported image."""
    view = VIEWS[scene.view]
    if not view.needs_fit:
        return next(iter(view.words(scene).values()), "")
    if view.shows_image:
        trial = image_trial(scene)
        chips = [chip["text"] for chip in scene.chips() if chip["field"] in IMAGE_OPTIONS]
        return ", ".join([scene.image, f"n = {trial.n}", f"κ = {numeral(scene.kappa)}", *chips])
    source = scene.data.name if scene.data else scene.formula[:60] or scene.function
    parts = [source, f"n = {scene.n}", f"κ = {numeral(scene.kappa)}"]
    if not scene.data and scene.nodes == Scene.nodes:
        parts.append("equispaced nodes")
    return ", ".join(parts + [chip["text"] for chip in scene.chips()])
