"""Charts of the mapped nodes after each step: equalize (V), stretch (M) and shift (S)."""

import math

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.maps import positions
from graspa.core.pieces import Partition, Points
from graspa.methods import METHODS
from graspa.methods.mapped import Recipe
from graspa.studies.charts import Absent, Chart, Lines, Scale, Series
from graspa.studies.gap import across_gaps
from graspa.studies.numerals import numeral
from graspa.studies.trial import Trial

STAGES = ("x", "V", "M", "S")
_NODES, _POLYNOMIAL = "Where the method moves the samples", "The interpolant"
# However large κ is, the gaps take at most this share of the drawn axis.
_GAPS = 0.22
_AFTER = ("against x", "after evening out", "after the stretch", "after the shift")


def stage_charts(trial: Trial, method: str, stage: int) -> tuple[Chart, Chart]:
    """The nodes' paths up to `stage`, and the interpolant against that stage's variable."""
    entry, measured = METHODS[method], trial.measured(method)
    recipe = entry.recipe(trial.options(method))
    if recipe is None or measured is None:
        why = (
            trial.cause(method)
            or f"{entry.label} maps nothing. Pick GRASPA or Adaptive in the menu above."
        )
        return Absent(_NODES, why), Absent(_POLYNOMIAL, why)
    partition = trial.problem.partition
    a, b = partition.domain
    kappa = math.inf if recipe.kappa is None else recipe.kappa
    count = len(partition.jumps)
    gap = min(kappa * (b - a) / 2, _GAPS / (1 - _GAPS) * (b - a) / max(count, 1))

    def shifted(z: Floats, piece: Ints) -> Floats:
        return a + (z - a + piece * gap) * ((b - a) / (b - a + count * gap))

    def place(at: Points, step: int) -> Floats:
        so_far = Recipe(None, recipe.alpha * (step >= 2), recipe.equalize and step >= 1)
        z = positions(so_far.map(partition), at)
        return shifted(z, partition.knot_piece[at.cell]) if step == 3 else z

    # Later steps wait on the present one, so that a change of stage moves points and adds none.
    steps = np.minimum(np.arange(4), stage)
    paths = np.array([place(partition.node_points(), step) for step in steps.tolist()])
    levels = np.repeat(-steps[:, None] * 1.0, paths.shape[1], axis=1)
    ends = np.repeat(partition.edges, 2)[1:-1]
    if stage == 3:
        ends = shifted(ends, np.arange(len(ends)) // 2)
    every = np.arange(4, paths.size, 4)
    nodes = [
        Series("path", "paths", paths.T.ravel(), levels.T.ravel(), breaks=every),
        Series(
            "axis",
            "pieces",
            ends,
            np.full(len(ends), -stage, float),
            breaks=np.arange(2, len(ends), 2),
        ),
        Series("trail", "earlier positions", paths[:3].ravel(), levels[:3].ravel(), "dots"),
        Series(method, "nodes", paths[3], levels[3], "dots"),
    ]
    gaps = (ends[1:-1:2] + ends[2::2]) / 2
    if stage == 3 and kappa and count:
        words = "apart" if recipe.kappa is None else f"κ = {numeral(kappa)}"
        nodes.append(Series("gap", "//", gaps, np.full(count, -3.0), "text"))
        nodes.append(Series("gap", words, gaps[:1], np.array([-3.3]), "text"))
    room = (b - a) * 0.02
    x = Scale("", (a - room, b + room), ticks=_ticks(partition, ends, stage == 3 and kappa > 0))
    names = zip(STAGES, (True, recipe.equalize, recipe.alpha > 0, kappa > 0), strict=True)
    rows = tuple((-k * 1.0, name if used else f"({name})") for k, (name, used) in enumerate(names))
    unused = any("(" in name for _, name in rows)
    note = f"A step in brackets is not part of {entry.label} as set here." if unused else ""

    mesh, y = trial.mesh, trial.problem.y[:, 0]
    breaks = np.flatnonzero(np.diff(partition.knot_piece[mesh.at.cell])) + 1
    curve = Series(
        method, entry.label, place(mesh.at, stage), measured.profile.values.value(), breaks=breaks
    )
    spread = (0.2, 0.45)[0 < kappa < math.inf and count > 0] * (float(np.ptp(y)) or 1)
    heights = Scale("ln y" if trial.problem.log_y else "", (y.min() - spread, y.max() + spread))
    # It is there at every stage, if empty, so that each series keeps its place in an animation.
    between = Series(method, "", ends[:1], np.full(1, np.nan), "faint")
    if stage == 3 and 0 < kappa < math.inf and count:
        between = across_gaps(trial, method, ends[1:-1].reshape(count, 2), heights.range)
    what = _POLYNOMIAL if trial.options(method).degree is None else "The least-squares fit"
    title = f"{what} {_AFTER[stage]}"
    if stage == 3:
        apart = kappa == math.inf and count
        title += ": a polynomial on each piece" if apart else ": one ordinary polynomial"
    return (
        Lines(
            _NODES, x, Scale("step", (-3.55, 0.3), ticks=rows), tuple(nodes), note=note, moves=True
        ),
        Lines(
            title,
            x,
            heights,
            (curve, between, Series("nodes", "samples", paths[3], y, "dots")),
            moves=True,
        ),
    )


def _ticks(partition: Partition, ends: Floats, apart: bool) -> tuple[tuple[float, str], ...]:
    """Labels for the ends of the pieces, or of the domain alone if there are many."""
    values = np.repeat(partition.edges, 2)[1:-1].tolist()
    ticks = []
    for k in range(len(ends)) if len(ends) <= 4 else (0, len(ends) - 1):
        shift = {0: "", 1: " + κ"}.get(k // 2, f" + {k // 2}κ") if apart else ""
        if apart or k % 2 or k == 0:
            ticks.append((float(ends[k]), numeral(values[k]) + shift))
    return tuple(ticks)
