"""The one polynomial of a shifted method in the gaps that the shift opens, where no x lies."""

import math

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.maps import Map
from graspa.core.measures import profile
from graspa.core.pieces import Points
from graspa.core.scaled import Scaled
from graspa.methods import METHODS
from graspa.methods.mapped import mapped_fit
from graspa.studies.charts import Series
from graspa.studies.numerals import from_log10
from graspa.studies.trial import Trial

# Shares of the way across, from either side. They crowd at the ends, where the curve is steep.
_HALF_WAY = np.linspace(0, 1, 40) ** 3 / 2
# A curve that would leave the frame is squeezed into this share of it, at the top or the bottom.
_MARGIN = 0.2


class _Continued:
    """A map that goes on with slope 1 past the ends of a point's cell."""

    def __init__(self, mapping: Map) -> None:
        self.partition, self._map = mapping.partition, mapping

    def anchor(self, at: Points) -> tuple[Ints, Floats]:
        knots, (a, b) = self.partition.knots, self.partition.domain
        inside = at.t.clip(knots[at.cell], knots[at.cell + 1])
        knot, offset = self._map.anchor(Points(at.cell, inside))
        return knot, offset + (at.t - inside) / ((b - a) / 2)

    def differences(self, rows: Ints, columns: Ints, span: slice) -> Floats:
        return self._map.differences(rows, columns, span)

    def slope(self, at: Points) -> Floats:
        return self._map.slope(at)


def gap_values(trial: Trial, method: str, shares: Floats) -> Scaled:
    """For each gap in turn, at these shares of κ from its left end, then back up to its right."""
    partition, options = trial.problem.partition, trial.options(method)
    recipe = METHODS[method].recipe(options)
    assert recipe is not None and recipe.kappa is not None
    mapping = _Continued(recipe.map(partition))
    fit = mapped_fit(mapping, trial.problem.y, recipe.kappa, options.degree)
    steps = shares * recipe.kappa * ((partition.domain[1] - partition.domain[0]) / 2)
    t = partition.jumps[:, None] + np.r_[steps, -steps[::-1]]
    cell = partition.knot_start[1:-1, None] + np.repeat([-2, 0], len(steps))
    return profile(fit, Points(cell.ravel(), t.ravel()), None).values


def across_gaps(trial: Trial, method: str, gaps: Floats, frame: tuple[float, float]) -> Series:
    """Drawn from end to end of each row of `gaps`, and kept within the heights of the `frame`.

    It soon grows like a power of κ, so what would leave the frame is drawn by its logarithm.
    """
    values, (low, high) = gap_values(trial, method, _HALF_WAY), frame
    y, sizes, name = values.value(), values.log10(), "the same polynomial in the gap"
    margin = _MARGIN * (high - low)
    within = y.clip(low + margin, high - margin)
    if y.min() < low or y.max() > high:
        with np.errstate(over="ignore"):
            excess = np.log10(1 + np.abs(y - within) / margin)
        excess = np.where(np.isfinite(excess), excess, sizes - math.log10(margin))
        y = within + np.sign(y - within) * 0.9 * margin * excess / excess.max()
        name = f"in the gap, not to scale: its size reaches {from_log10(sizes.max(), 1)}"
    shares = np.r_[_HALF_WAY, 1 - _HALF_WAY[::-1]]
    x = gaps[:, :1] + np.diff(gaps) * shares
    return Series(method, name, x.ravel(), y, "faint", breaks=len(shares) * np.arange(1, len(gaps)))
