"""Putting samples in ascending order without swapping the two sides of a jump."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from graspa.data.tables.errors import TableError, quoted


def ascending(
    x: NDArray[np.float64], y: NDArray[np.float64], lines: Sequence[int], written: Sequence[str]
) -> tuple[NDArray[np.intp], list[str]]:
    """The order that sorts x, left-hand values first, and a note if it is not the file's.

    `lines` and `written` are each sample's line and its x as the file has it, for messages.
    """
    order = np.argsort(x, kind="stable")
    ordered = x[order]
    if (thrice := np.flatnonzero(ordered[2:] == ordered[:-2])).size:
        a, b, c = order[thrice[0] : thrice[0] + 3]
        raise TableError(
            f"Lines {lines[a]}, {lines[b]} and {lines[c]} all have x = {quoted(written[a])}, but "
            "a jump has only two sides; keep at most two of them, or choose another x column."
        )
    rises, falls = x[1:] > x[:-1], x[1:] < x[:-1]
    if not falls.any():
        return order, []
    if not rises.any():
        return np.arange(x.size)[::-1], ["x descends, so the rows were reversed."]

    stable = order.copy()
    for left in np.flatnonzero(ordered[1:] == ordered[:-1]):
        a, b = stable[left : left + 2]
        if y[a] == y[b]:
            continue
        # The order shows only where the pair sits between its two neighbours in the file too.
        around = [x[a - 1], x[b + 1]] if b == a + 1 and a > 0 and b + 1 < x.size else []
        neighbours = [ordered[left - 1], ordered[left + 2]] if 0 < left < x.size - 2 else None
        if around[::-1] == neighbours:
            order[left : left + 2] = b, a
        elif around != neighbours:
            raise TableError(
                f"Lines {lines[a]} and {lines[b]} give two values at x = {quoted(written[a])}, and "
                "as x is not in order either can be the left one; sort the rows by x, with the "
                "left-hand value first."
            )
    turn = max(int(rises.argmax()), int(falls.argmax())) + 1
    return order, [f"x is out of order at line {lines[turn]}, so the rows were sorted."]
