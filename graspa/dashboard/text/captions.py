"""The page's short texts that depend on the scene, by the id of their element."""

import math

from graspa.dashboard.scene import Scene
from graspa.dashboard.text.diagnosis import Examination
from graspa.dashboard.text.diagnosis.function import poles
from graspa.dashboard.views import VIEWS
from graspa.methods import METHODS
from graspa.studies.numerals import listed, numeral
from graspa.studies.trial import Trial

# A sample is right to this share of the largest: a few roundings, of x and in the formula.
_ROUNDED = 1e-15


def words(scene: Scene, trial: Trial | None, moving: bool = False) -> dict[str, str]:
    """A `moving` frame leaves out those that no drag can change."""
    changing = {
        "about": _about(Examination(scene, trial)) if trial and scene.view == "interpolate" else "",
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


def _about(exam: Examination) -> str:
    """Which of the two classical troubles are on show, and what GRASPA makes of them."""
    scene = exam.scene
    drawn = [name for name in scene.methods if exam.trial.measured(name)]
    if scene.data or not drawn:
        return ""
    if any(map(exam.is_least_squares, drawn)):
        return "A least-squares fit need not pass through the samples, so it can smooth out noise."
    troubles = _classical_troubles(exam) if "classical" in drawn else []
    said = [f"The classical polynomial {listed(troubles)}."] if troubles else []
    if "graspa" in drawn:
        outcome = "here it is unstable"
        if exam.is_stable("graspa") and not exam.is_good("graspa"):
            outcome = "here it is stable, but not accurate"
        elif exam.is_stable("graspa"):
            outcome = ("here it is stable", "here that cures it", "here that cures both")[
                len(troubles)
            ]
        said.append(f"GRASPA moves the nodes and keeps their values; {outcome}.")
    name = scene.method if scene.method in drawn else drawn[-1]
    return " ".join(said) or f"{METHODS[name].label}. {METHODS[name].summary}"


def _classical_troubles(exam: Examination) -> list[str]:
    measured, troubles = exam.trial.measured("classical"), []
    if not measured or not measured.error or exam.is_good("classical") or poles(exam.scene):
        return []
    # Ten times the error of a good fit is the height of the function.
    is_wild = not exam.is_stable("classical") and measured.error.log10 > exam.good + 1
    if is_wild and exam.is_at_an_end(measured.error.t, of_pieces=False):
        troubles.append(f"explodes near an end{_why_it_explodes(exam)}")
    if exam.trial.breaks:
        troubles.append("rings at a jump (Gibbs)")
    return troubles


def _why_it_explodes(exam: Examination) -> str:
    """It is Runge's phenomenon only if Λ times the samples' own errors cannot explain it."""
    beyond = exam.error("classical") - exam.lebesgue("classical")
    if beyond <= math.log10(_ROUNDED * max(abs(exam.trial.problem.y).max(), 1e-290)):
        return " (magnified rounding)"
    disturbed = exam.scene.noise + abs(exam.trial.shifts).max()
    return "" if disturbed and beyond <= math.log10(disturbed) else " (Runge)"


def caption(scene: Scene) -> str:
    """The setting in a line, for an exported image."""
    view = VIEWS[scene.view]
    if not view.needs_fit:
        return next(iter(view.words(scene).values()), "")
    source = scene.data.name if scene.data else scene.formula[:60] or scene.function
    parts = [source, f"n = {scene.n}", f"κ = {numeral(scene.kappa)}"]
    if not scene.data and scene.nodes == Scene.nodes:
        parts.append("equispaced nodes")
    return ", ".join(parts + [chip["text"] for chip in scene.chips()])
