"""Downsample a table, keeping every jump and some samples of every piece."""

from dataclasses import replace

import numpy as np

from graspa.data.tables.errors import TableError
from graspa.data.tables.samples import Samples

_INSIDE_EACH_PIECE = 6


def thin(samples: Samples, most: int) -> Samples:
    """At most `most` of the samples, at even steps through the rows of each piece.

    Both ends and both samples of each repeated x stay. Each piece keeps up to six more where
    `most` allows, and the rest is shared in proportion to the pieces' sizes.
    """
    count = samples.x.size
    if count <= most:
        return samples
    cuts = np.flatnonzero(samples.x[1:] == samples.x[:-1])
    firsts, lasts = np.r_[0, cuts + 1], np.r_[cuts, count - 1]
    inside = np.maximum(lasts - firsts - 1, 0)
    fixed = count - int(inside.sum())
    if fixed > most:
        raise TableError(
            f"The ends and the {cuts.size:,} repeated x alone take {fixed:,} samples, more than "
            f"{most:,}; use a part of the table, or average repeated measurements."
        )

    floors = (np.minimum(inside, floor) for floor in range(_INSIDE_EACH_PIECE, -1, -1))
    given = next(floor for floor in floors if fixed + floor.sum() <= most)
    # Rounding the running total hands out exactly what is left.
    wanting = np.cumsum(inside - given)
    given = given + np.diff(wanting * (most - fixed - given.sum()) // wanting[-1], prepend=0)
    steps = [np.linspace(a, b, n + 2) for a, b, n in zip(firsts, lasts, given, strict=True)]
    kept = np.unique(np.rint(np.concatenate(steps)).astype(np.intp))

    note = f"Thinned from {count:,} to {kept.size:,} samples, keeping the ends and each repeated x."
    return replace(samples, x=samples.x[kept], y=samples.y[kept], notes=(*samples.notes, note))
