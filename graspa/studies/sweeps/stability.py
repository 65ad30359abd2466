"""Λ against κ, and maps of Λ over (n, κ) and over (n, the position of one jump)."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.measures import MEANINGLESS
from graspa.core.nodes import equispaced
from graspa.core.scaled import powers_of_ten
from graspa.methods import METHODS
from graspa.studies.charts import Heatmap, Lines, Scale, Series, decades, top_decade
from graspa.studies.numerals import from_log10, listed, numeral
from graspa.studies.setting import Setting
from graspa.studies.sweeps import DETAILS
from graspa.studies.sweeps.batches import at_sizes
from graspa.studies.sweeps.lebesgue import blank_fit, log_constants, partition_of

_CURVE_KAPPAS = tuple(float(f"{10 ** (k / 2):.2g}") for k in range(-4, 31))
_MAP_KAPPAS = (*(10.0**k for k in range(-1, 16)), math.inf)
# The y of each row of the κ map: log10 κ, and one more for ∞.
_MAP_ROWS = range(-1, 17)
_MAP_SIZES = range(1, 101)
_POSITION_SIZES = range(1, 61)
_POSITION_STEPS = 40
# A coarse cell stands for this many columns and rows. Both numbers are odd, so that it has a
# middle, and so that odd and even n take turns. They divide the maps' sizes.
_COARSE_COLUMNS, _COARSE_ROWS = 5, 3
_COARSE_STRIDE = 4
_COLOURS = Scale("Λ", (1, 10**MEANINGLESS), log=True)
_NOTE = "Blue is stable. Click to go there."


def kappa_chart(setting: Setting, methods: Sequence[str], detail: int) -> Lines:
    """Λ against κ for those of the methods that read κ, or else for GRASPA."""
    names = [name for name in methods if "kappa" in METHODS[name].reads] or ["graspa"]
    kappas = np.array(_CURVE_KAPPAS)
    if detail < DETAILS - 1:
        kappas = np.append(kappas[:-1:_COARSE_STRIDE], kappas[-1])
    series, sizes, unlimited = [], [], []
    for name in names:
        found = log_constants([setting], name, kappas=[*kappas.tolist(), math.inf])[0, 0]
        label, logs, limit = METHODS[name].label, found[:-1], float(found[-1])
        series.append(Series(name, label, kappas, powers_of_ten(logs), "points", logs))
        if not math.isnan(limit):
            level = powers_of_ten(np.full(2, limit))
            text = f"limit {from_log10(limit)}"
            series.append(Series(name, text, kappas[[0, -1]], level, "limit"))
        if np.isfinite(logs).any():
            sizes += [float(np.nanmin(logs)), float(np.nanmax(logs))]
            if math.isnan(limit):
                unlimited.append(name)
    return Lines(
        "Λ against κ, with the limit from the theorems",
        Scale("κ", (5e-3, 3e15), log=True),
        decades("Lebesgue constant", 0, top_decade(sizes)),
        tuple(series),
        note=_why_no_limit(setting, unlimited) if sizes else _refusal(setting, names[0]),
    )


def _refusal(setting: Setting, method: str) -> str:
    """Why a method has no Λ at any κ."""
    try:
        blank_fit(replace(setting, kappa=_CURVE_KAPPAS[-1]), method, partition_of(setting))
    except ValueError as refusal:
        return str(refusal)
    return ""


def _why_no_limit(setting: Setting, methods: list[str]) -> str:
    if not methods:
        return ""
    counts = partition_of(setting).counts
    start = f"No limit for {listed([METHODS[name].label for name in methods])}"
    if setting.degree is None and counts.max() - counts.min() > 1:
        return f"{start}: the counts differ by two or more."
    return f"{start} with these nodes and options."


def kappa_row(kappa: float) -> float:
    """Where κ lies on the y axis of `kappa_map`.

    >>> kappa_row(0), kappa_row(1e4), kappa_row(math.inf)
    (-1.0, 4.0, 16.0)
    """
    if kappa == math.inf:
        return float(_MAP_ROWS[-1])
    return math.log10(min(max(kappa, _MAP_KAPPAS[0]), _MAP_KAPPAS[-2]))


def kappa_map(setting: Setting, method: str, detail: int) -> Heatmap:
    """Λ over n and κ. The setting's own n and κ play no part."""
    columns, rows = _kept(detail)
    kappas = _MAP_KAPPAS[rows]
    settings = at_sizes(setting, _MAP_SIZES[columns])
    ticks = (*((float(k), numeral(10.0**k)) for k in (0, 4, 8, 12)), (kappa_row(math.inf), "∞"))
    return Heatmap(
        f"Λ of {METHODS[method].label} over n and κ",
        Scale("n", _covering(_MAP_SIZES)),
        Scale("shift κ", _covering(_MAP_ROWS), ticks=ticks),
        _COLOURS,
        np.array(_MAP_SIZES[columns], float),
        np.array(_MAP_ROWS[rows], float),
        log_constants(settings, method, kappas=kappas)[:, 0].T,
        np.array(kappas),
        note=_NOTE,
    )


def position_map(setting: Setting, method: str, handle: int, detail: int) -> Heatmap:
    """Λ over n and the position of jump number `handle`, which goes from neighbour to neighbour.

    The setting's own n and that jump's own position play no part.
    """
    columns, rows = _kept(detail)
    a, b = setting.domain
    before, after = setting.jumps[:handle], setting.jumps[handle + 1 :]
    lo, hi = (a, *before)[-1], (*after, b)[0]
    places = equispaced(_POSITION_STEPS, (lo, hi) if hi - lo >= 1e-6 * (b - a) else (a, b))[1:-1]
    sizes = _POSITION_SIZES[columns]
    settings = at_sizes(setting, sizes)
    jumps = [(*before, x, *after) for x in places[rows].tolist()]
    return Heatmap(
        f"Λ of {METHODS[method].label} over n and the jump's position ξ",
        Scale("n", _covering(_POSITION_SIZES)),
        Scale("jump ξ", _covering(places)),
        _COLOURS,
        np.array(sizes, float),
        places[rows],
        log_constants(settings, method, jumps)[:, :, 0].T,
        note=_NOTE,
    )


def _kept(detail: int) -> tuple[slice, slice]:
    """The columns and the rows of a map that this level shows."""
    if detail == DETAILS - 1:
        return slice(None), slice(None)
    return (
        slice(_COARSE_COLUMNS // 2, None, _COARSE_COLUMNS),
        slice(_COARSE_ROWS // 2, None, _COARSE_ROWS),
    )


def _covering(centres: range | Floats) -> tuple[float, float]:
    """From the first to the last edge of cells with these evenly spaced centres."""
    half = (centres[1] - centres[0]) / 2
    return float(centres[0] - half), float(centres[-1] + half)
