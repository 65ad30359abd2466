"""Charts of the node polynomial ω: over the complex plane, and along the domain with the error."""

import math

from graspa.core.arrays import Domain
from graspa.methods import METHODS
from graspa.studies.charts import Absent, Chart
from graspa.studies.trial import Trial
from graspa.studies.why.hermite import Hermite
from graspa.studies.why.line import line
from graspa.studies.why.plane import plane


def plane_chart(trial: Trial, method: str, window: Domain | None = None) -> Chart:
    if reason := _why_no_omega(trial, method):
        return Absent("|ω| in the complex plane", reason)
    return plane(Hermite(trial, method, window))


def line_chart(trial: Trial, method: str, window: Domain | None = None) -> Chart:
    if reason := _why_no_omega(trial, method):
        return Absent("|ω| along the domain", reason)
    return line(Hermite(trial, method, window))


def _why_no_omega(trial: Trial, method: str) -> str:
    """Empty if the method has one."""
    entry, options = METHODS[method], trial.options(method)
    recipe, counts = entry.recipe(options), trial.problem.partition.counts
    if recipe is None:
        *others, last = (other.label for other in METHODS.values() if other.recipe(options))
        return (
            f"{entry.label} is not one polynomial through the samples, so it has no ω. "
            f"Pick {', '.join(others)} or {last} in the menu above."
        )
    most = counts.max() if recipe.kappa is None else counts.sum()
    if options.degree is not None and options.degree + 1 < most:
        return (
            "A least-squares fit misses the samples, so it has no ω. Clear its degree to see one."
        )
    # At κ = ∞ unequal counts are refused, and the picture shows why.
    if trial.measured(method) or (recipe.kappa == math.inf and counts.all()):
        return ""
    return trial.cause(method)
