"""Warn of repeated or nearly repeated x, which may be jumps or repeated measurements."""

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.data.tables.dates import iso_date
from graspa.data.tables.errors import TableError
from graspa.data.tables.samples import Samples
from graspa.data.tables.wording import Wording

# Two x look like a jump if their cell is this many times narrower and steeper than both beside it,
_CONTRAST = 20
# their values differ by this share of their size or of the range of y,
_LEAST_HEIGHT = 0.01
# and, where there are enough samples to tell the scatter, by this many times its median.
_ABOVE_SCATTER, _ENOUGH = 7, 30
_MOST_NAMED = 5


def check_ends(samples: Samples, words: Wording) -> None:
    """Refuse two values at the first or last x, which the reader passes on but no method takes."""
    for end in np.intersect1d(samples.jumps, samples.x[[0, -1]]):
        raise TableError(
            f"x = {_shown(end, samples)} has two values, but a jump cannot lie at an end; "
            f"if they are repeated measurements, {words.average}, or else keep one of them."
        )


def repeats_note(samples: Samples, words: Wording) -> list[str]:
    """Pairs at an end or at most x are likelier repeated measurements, unless y is a staircase."""
    x, y, jumps = samples.x, samples.y, samples.jumps
    between = x[1:] != x[:-1]
    count, pairs = int(between.sum()) + 1, jumps.size + samples.breaks.size
    at_most_x = pairs > 1 and 2 * pairs > count - 2
    is_staircase = (y[1:] == y[:-1])[between].all()
    if not np.isin(x[[0, -1]], jumps).any() and (is_staircase or not at_most_x):
        return []
    cuts = "jumps or kinks" if samples.breaks.size else "jumps"
    return [
        f"There are two values at {pairs:,} of the {count:,} x, read as {cuts}. They may be "
        f"repeats of one measurement; if so, {words.average}."
    ]


def close_pairs_note(samples: Samples, words: Wording) -> list[str]:
    """A note on the jumps that seem to be written as two very close x."""
    cells = steep_cells(samples.x, samples.y)
    if not cells.size:
        return []
    pairs = [(samples.x[cell], samples.x[cell + 1]) for cell in cells[:_MOST_NAMED]]
    named = ", ".join(f"{_shown(a, samples)} and {_shown(b, samples)}" for a, b in pairs)
    cuts = ",".join(_shown(a / 2 + b / 2, samples) for a, b in pairs)
    if cells.size > len(pairs):
        named += f", and {cells.size - len(pairs):,} more such pairs,"
    return [
        f"x = {named} look like a jump written as two close rows. If so, the fit needs a cut "
        f"there: {words.cut.format(cuts)}."
    ]


def steep_cells(x: Floats, y: Floats) -> Ints:
    """The first of each two samples that look like a jump written as two close rows."""
    with np.errstate(all="ignore"):  # a repeated x has no slope, and compares as false
        width, rise = np.diff(x), np.diff(y)
        slope = np.abs(rise / width)
        narrow = _CONTRAST * width[1:-1] < np.minimum(width[:-2], width[2:])
        steep = slope[1:-1] > _CONTRAST * np.maximum(slope[:-2], slope[2:])
        size = np.minimum(np.maximum(np.abs(y[:-1]), np.abs(y[1:])), np.ptp(y))
        tall = (width > 0) & (np.abs(rise) > _LEAST_HEIGHT * size)
        cells = np.flatnonzero(narrow & steep & tall[1:-1]) + 1
        if x.size < _ENOUGH:
            return cells
        # How far each sample is from the line through its two neighbours.
        off = np.abs(rise[:-1] * width[1:] - rise[1:] * width[:-1]) / (width[:-1] + width[1:])
        near = np.clip(cells[:, None] + np.arange(-_ENOUGH // 2, _ENOUGH // 2), 0, off.size - 1)
        scatter = np.median(off[near], axis=1)
        return np.extract(np.abs(rise[cells]) > _ABOVE_SCATTER * scatter, cells)


def _shown(x: float, samples: Samples) -> str:
    return iso_date(x) if samples.dates else f"{x:.15g}"
