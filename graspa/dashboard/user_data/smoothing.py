"""The edit that gives a noisy table a least-squares degree."""

from graspa.dashboard.scene import readers
from graspa.dashboard.scene.dataset import TABLE_METHOD
from graspa.dashboard.scene.model import Scene
from graspa.dashboard.schema import Changes
from graspa.methods import DEFAULT_METHOD, METHODS
from graspa.studies.smoothing import cross_validated_degree, looks_noisy, smooth_degree
from graspa.studies.trial import Trial

# In shorter pieces the samples' differences cannot show noise, so cross-validation alone decides.
_FEWEST_TO_SEE_NOISE = 11


def fit_degree(scene: Scene) -> tuple[Changes, str]:
    """For the method in focus, or else a drawn one that has a degree, or else the default."""
    able = [name for name in scene.methods if "degree" in METHODS[name].reads]
    method = scene.method if scene.method in able else next(iter(able), DEFAULT_METHOD)
    label, trial = METHODS[method].label, Trial.of(scene.plain())
    partition, noisy = trial.problem.partition, looks_noisy(trial.problem)
    if not partition.counts.all():
        return {}, "A piece holds no sample. Remove one of its cuts, and then smooth."
    if not noisy and partition.counts.max() >= _FEWEST_TO_SEE_NOISE:
        return {"degree": None}, "The samples show no noise, so they need no smoothing."
    degree, caution = cross_validated_degree(trial, method), ""
    if degree is None and noisy:
        degree = smooth_degree(trial, method)
        caution = " Interpolating predicts them no worse, so this may smooth away detail too."
    if degree is None:
        remark = f"No degree predicts left-out samples better than {label} does by interpolating"
        return {"degree": None}, f"{remark}, so there is no smoothing."
    changes: Changes = {"degree": readers.write(degree)}
    if not able:
        # Monotone is Capped with a limiter, and would only hide the smooth curve.
        drawn = (*(name for name in scene.methods if name != TABLE_METHOD), method)
        changes |= {"methods": readers.write(drawn), "method": method}
    return changes, (
        f"{label} now fits by least squares, with degree {degree}: the lowest that predicts "
        f"left-out samples about as well as any.{caution}"
    )
