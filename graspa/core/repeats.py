"""Rows of samples that share an x."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graspa.core.arrays import Domain, Floats, Ints, show_some


class Merged(NamedTuple):
    """Samples in ascending x. Row i of those given went into row `target[i]`."""

    x: Floats
    y: NDArray[Any]
    target: Ints
    notes: tuple[str, ...]


def wants_mean(repeats: str | None) -> bool:
    if repeats is not None and not (isinstance(repeats, str) and repeats in ("jump", "mean")):
        raise ValueError(
            f"repeats is {repeats!r}; give 'mean' to average the values at each x, or 'jump'."
        )
    return repeats == "mean"


def merge(x: Floats, y: NDArray[Any], domain: Domain | None, mean: bool) -> Merged:
    """Average the rows of `y` at each x, or else drop those that repeat the row before.

    Two rows alone at an inner x are never dropped: even if they are equal, they cut the domain.

    >>> merge(np.array([0.0, 0, 1, 1, 2]), np.array([[5], [5], [6], [6], [7]]), None, False).x
    array([0., 1., 1., 2.])
    """
    order = np.argsort(x, kind="stable")
    x, y = x[order], y[order]
    starts = np.concatenate([[True], x[1:] != x[:-1]])
    if not mean:
        group = np.cumsum(starts) - 1
        a, b = domain or (x[0], x[-1])
        starts |= (np.bincount(group)[group] == 2) & (x > a) & (x < b)
        starts[1:] |= (y[1:] != y[:-1]).any(axis=1)
    target = np.empty_like(order)
    target[order] = row = np.cumsum(starts) - 1
    if starts.all():
        return Merged(x, y, target, ())

    kept, places = y[starts], show_some(np.unique(x[~starts]))
    if not mean:
        return Merged(x[starts], kept, target, (f"Identical rows at x = {places} count once.",))
    # As a change from the first value, equal values keep every digit and large ones stay finite.
    count = np.bincount(row)[row, None]
    kept += np.add.reduceat(y / count - kept[row] / count, np.flatnonzero(starts))
    return Merged(x[starts], kept, target, (f"The values at x = {places} were averaged.",))
