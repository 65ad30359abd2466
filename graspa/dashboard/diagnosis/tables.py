"""Findings for a table, which has no function to measure an error against."""

from collections.abc import Iterator
from functools import partial

from graspa.dashboard.diagnosis.findings import Assessment, Cure, Finding, place
from graspa.dashboard.diagnosis.obstacles import cutting_at
from graspa.dashboard.scene.dataset import TABLE_METHOD
from graspa.methods import METHODS
from graspa.methods.cures import find_cures
from graspa.methods.notes import fit_notes
from graspa.studies.numerals import listed, numeral
from graspa.studies.smoothing import cross_validated_degree, looks_noisy
from graspa.studies.trial import Trial, cause

# With more samples, cross-validation would hold up the frame. The Smooth button still does it.
_MOST_TO_SMOOTH = 600


def smoothing(trial: Trial) -> Iterator[Cure]:
    """Least squares on each piece, if a degree predicts left-out samples better than Capped."""
    if len(trial.problem.y) <= _MOST_TO_SMOOTH:
        degree = cross_validated_degree(trial, "capped")
        if degree is not None:
            yield Cure("Smooth with Capped", {"degree": str(degree), "method": "capped"})


def flaw(now: Assessment, name: str) -> str:
    """Where the curve leaves the shape of the samples most, and by how much. Empty if nowhere."""
    written, label = partial(place, now.scene), METHODS[name].label
    return "".join(worst.sentence(written, label, number=numeral) for worst in now.flaws(name)[:1])


def table_trouble(now: Assessment, name: str) -> Finding | None:
    scene, problem, label = now.scene, now.trial.problem, METHODS[name].label
    measured, written = now.trial.measured(name), partial(place, now.scene)
    if measured is None or measured.poles.size:
        return None
    if scene.lifted:
        return Finding(
            "The curves and downloads follow lifted samples, not the table's.",
            [Cure("Put the samples back", {"lifted": None})],
        )
    is_smoothed = any(now.trial.options(drawn).degree is not None for drawn in scene.methods)
    # A short table of a rough curve looks noisy too, but smoothing does not predict it better.
    if not is_smoothed and looks_noisy(problem):
        cures = [*smoothing(now.trial)]
        if cures or len(problem.y) > _MOST_TO_SMOOTH:
            tail = flaw(now, name) or "Smooth fits them by least squares instead."
            text = f"The samples look noisy, and {label} follows their scatter. {tail}"
            return Finding(text, cures or _shape_cures(now, name))
    if now.flaws(name):
        return Finding(flaw(now, name), _shape_cures(now, name))
    if notes := fit_notes(problem, measured.fit, written):
        return Finding(cause(notes[0]), _higher_caps(now))
    return None


def _higher_caps(now: Assessment) -> Iterator[Cure]:
    """Those under which Capped is nowhere forced to be constant."""
    for cap in (cap for cap in (3, 10) if cap > now.scene.cap):
        trial = Assessment.after(now.scene, {"cap": str(cap)}).trial
        if (found := trial.measured("capped")) and not fit_notes(trial.problem, found.fit):
            yield Cure(f"Raise the cap to {cap}", {"cap": str(cap)})


def _shape_cures(now: Assessment, name: str) -> Iterator[Cure]:
    """Those that the library's note names, in its order."""
    scene = now.scene
    for cure in find_cures(now.trial.problem, name, now.trial.options(name), now.flaws(name)):
        if cure.kind == "jumps":
            yield Cure("Cut at the jumps", cutting_at(scene, [*scene.cuts, *cure.jumps]))
        elif cure.kind == "logarithms":
            axes = [axis for axis, is_on in (("x", cure.log_x), ("y", cure.log_y)) if is_on]
            label = f"Use {listed([f'log {axis}' for axis in axes])}"
            yield Cure(label, {f"log{axis}": "1" for axis in axes})
        else:
            yield Cure("Show Monotone instead", {"method": TABLE_METHOD, "degree": None})
