"""Labels and captions that depend on the scene, by the id of their element.

They describe what is shown. Whether it is good or bad is for `diagnosis` to say.
"""

import re

from graspa.dashboard.scene import Scene
from graspa.dashboard.scene.image import IMAGE_OPTIONS, image_trial
from graspa.dashboard.views import VIEWS
from graspa.data.examples import EXAMPLES
from graspa.methods import METHODS
from graspa.studies.numerals import numeral, raised
from graspa.studies.trial import Trial


def words(scene: Scene, trial: Trial | None, moving: bool = False) -> dict[str, str]:
    """A `moving` frame leaves out those that no drag can change."""
    counts = trial.problem.partition.counts.tolist() if trial else []
    changing = {
        "counts": " · ".join(map(str, counts)),
        "counts-unit": " samples per piece" if len(counts) > 1 else " samples",
    }
    if moving:
        return changing
    reads_kappa = any("kappa" in METHODS[name].reads for name in (*scene.methods, scene.method))
    return changing | {
        "headline": _headline(scene) if trial else "There are no samples to draw a curve through.",
        "function-formula": _formula(scene),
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
    view = VIEWS[scene.view]
    if any(panel.id == scene.maximised and panel.slot != "main" for panel in view.panels):
        return "One plot fills the stage. Drag a slider, or restore the others with its corners."
    headline = view.table_headline if scene.data and view.table_headline else view.headline
    return headline.format(
        handles="a slider, a dot or a jump" if scene.jumps else "a slider or a dot"
    )


def _formula(scene: Scene) -> str:
    """An example's formula, a line for each branch. A visitor's own stands in its text box."""
    if scene.function not in EXAMPLES:
        return ""
    pieces = len(scene.breakpoints) + 1
    branches = [*map(_readable, scene.branches[:pieces])]
    if len(branches) == 1:
        return f"f(x) = {branches[0]}" + " on each piece [a, b]" * ("{lo}" in scene.branches[0])
    if pieces == 2:
        return f"f(x) = {branches[0]} on the left,\nand {branches[1]} on the right"
    return "f(x) = " + ",\nthen ".join(branches) + ", and so on" * (pieces > len(branches))


def _readable(formula: str) -> str:
    """With real signs and powers, and long constants cut short.

    >>> _readable("abs(4x - 1)*(0.833333333 - x)^5")
    '|4x − 1|·(0.833… − x)⁵'
    """
    text = re.sub(r"\^(\d+)", lambda power: raised(int(power[1])), formula.format(lo="a", hi="b"))
    text = re.sub(r"abs\(([^()]*)\)", r"|\1|", re.sub(r"(\.\d{3})\d+", r"\1…", text))
    return text.replace("-", "−").replace("*", "·")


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
