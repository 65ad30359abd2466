"""What is said on the Images tab, of the method in focus or else of the last one drawn."""

from dataclasses import replace

from graspa.dashboard.diagnosis.findings import Diagnosis
from graspa.dashboard.scene import Scene, limits
from graspa.dashboard.scene.image import image_trial
from graspa.methods import METHODS
from graspa.studies.images import ImageTrial, Result
from graspa.studies.numerals import from_log10, listed

# log10 of an error that shows in the picture, whose edges are 1 high, and of a Λ that is unstable.
_VISIBLE, _UNSTABLE = -1, 3
_AND_RUNGE = ", and swings wildly near the border"


def diagnose_image(scene: Scene, trial: ImageTrial) -> Diagnosis:
    if trial.coarse:
        return Diagnosis("The pictures are coarse until you let go.", False)
    found = _finding(scene, trial)
    if scene.n > limits.LARGEST_IMAGE_N and not scene.data:
        return replace(found, text=f"Images stop at n = {trial.n}. {found.text}")
    return found


def _finding(scene: Scene, trial: ImageTrial) -> Diagnosis:
    if not scene.methods:
        return _offering_capped(scene, trial, "No method is switched on.", False)
    name = scene.method if scene.method in scene.methods else scene.methods[-1]
    label, result = METHODS[name].label, trial.result(name)
    if isinstance(result, str):
        return _offering_capped(scene, trial, f"{label} has no result. {result}")
    figures = f"error is {from_log10(result.log_error, 2)}{_constant(result)}."
    if not _is_good(result):
        if "equalize" in METHODS[name].reads and not trial.image.is_light:
            evened = image_trial(replace(scene, equalize=True), coarse=True).result(name)
            if _is_unstable(result) and _is_good(evened):
                text = f"The samples lie unevenly in their blocks, which {label} cannot bear."
                return Diagnosis(f"{text} Its {figures}", True, "Equalize", {"equalize": "1"})
        return _offering_capped(scene, trial, f"{_cause(trial, name, result)} Its {figures}")
    text = f"{label}'s {figures}"
    if not (trial.image.is_light or trial.jumps):
        return Diagnosis(f"With no jump, the blocks have no edge to ring at. {text}", False)
    if trial.image.is_light and "graspa" in scene.methods and not _is_good(trial.result("graspa")):
        text = f"The paper's method fails across a curved edge, where {label} holds: its {figures}"
    elif "classical" in scene.methods and name != "classical":
        wild = _is_unstable(trial.result("classical"))
        text = f"Classical rings at the edges{_AND_RUNGE * wild}. {label} cuts there: its {figures}"
    if name == "graspa" and not trial.image.is_light:
        text += " Now try the disc."
    return Diagnosis(text, False)


def _is_unstable(result: Result | str) -> bool:
    return isinstance(result, Result) and (result.log_constant or 0) > _UNSTABLE


def _is_good(result: Result | str) -> bool:
    return isinstance(result, Result) and result.log_error <= _VISIBLE and not _is_unstable(result)


def _constant(result: Result) -> str:
    if result.log_constant is None:
        return ""
    return f", and Λ {'≤' if result.is_bound else '='} {from_log10(result.log_constant)}"


def _cause(trial: ImageTrial, name: str, result: Result) -> str:
    method, counts = METHODS[name], trial.axis.counts
    if not method.sees_jumps and (trial.image.is_light or trial.jumps):
        return f"{method.label} ignores the edges, so it rings{_AND_RUNGE * _is_unstable(result)}."
    if "kappa" in method.reads and trial.image.is_light:
        return (
            f"{method.label} needs counts of samples within one of each other on each line, and a "
            "curved edge cannot give that."
        )
    if "kappa" in method.reads and counts.max() - counts.min() > 1:
        return (
            f"The jumps share each line's samples out as {listed(counts.tolist())}, and "
            f"{method.label} needs counts within one of each other."
        )
    if _is_unstable(result):
        return f"{method.label} is unstable on these samples."
    return f"{method.label} misses the image by enough to see."


def _offering_capped(scene: Scene, trial: ImageTrial, text: str, trouble: bool = True) -> Diagnosis:
    """With a button for `capped`, if that has no such fault."""
    capped = trial.result("capped")
    if isinstance(capped, str) or not _is_good(capped):
        return Diagnosis(text, trouble)
    methods = ",".join(dict.fromkeys([*scene.methods, "capped"]))
    text += f" Capped's error is {from_log10(capped.log_error, 2)}."
    return Diagnosis(text, trouble, "Show Capped", {"methods": methods, "method": "capped"})
