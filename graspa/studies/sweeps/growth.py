"""Λ and the error against n."""

import math
from collections.abc import Sequence

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.scaled import powers_of_ten
from graspa.methods import METHODS
from graspa.studies.charts import Lines, Scale, Series, decades
from graspa.studies.setting import Setting, pole_of
from graspa.studies.sweeps import DETAILS
from graspa.studies.sweeps.batches import at_sizes
from graspa.studies.sweeps.errors import log_errors
from graspa.studies.sweeps.lebesgue import log_constants

LARGEST_N = 200
FILTERS = {
    "all": ("all n", range(1, LARGEST_N + 1)),
    "odd": ("odd", range(1, LARGEST_N + 1, 2)),
    "even": ("even", range(2, LARGEST_N + 1, 2)),
    "4j1": ("4j + 1", range(1, LARGEST_N + 1, 4)),
}
_TITLES = {
    "log_lebesgue": ("Lebesgue constant Λ against n", "Lebesgue constant"),
    "log_error": ("Maximum error against n", "maximum error"),
    "log_rmae": ("RMAE against n", "RMAE"),
}
_COARSE_POINTS = 12
# With its margins, an axis that reaches further would pass the range of doubles.
_MOST_DECADES = 280


def growth_chart(
    setting: Setting,
    methods: Sequence[str],
    sizes: Sequence[int],
    quantity: str,
    detail: int,
    guides: bool = False,
) -> Lines:
    """One quantity against n, for a function. With `guides`, n is on a log axis and Λ has guides.

    The quantity is "log_lebesgue", "log_error" or "log_rmae". The setting's own n plays no part.
    """
    if detail < DETAILS - 1:
        sizes = _coarse(sizes, log=guides)
    settings = at_sizes(setting, sizes)
    if quantity == "log_lebesgue":
        methods = [name for name in methods if METHODS[name].linear]
        rows = [log_constants(settings, name).ravel() for name in methods]
    else:
        rows = list(log_errors(settings, methods, quantity))
    n = np.array(sizes, float)
    series = [
        Series(name, METHODS[name].label, n, powers_of_ten(logs), "points", logs)
        for name, logs in zip(methods, rows, strict=True)
    ]
    if guides and quantity == "log_lebesgue":
        fine = np.geomspace(1, LARGEST_N, 120)
        series += [
            Series("guide", "2ⁿ", fine, 2**fine, "guide"),
            Series("guide", "(2/π) log n + 1", fine, 2 / np.pi * np.log(fine) + 1, "guide"),
        ]
    x = Scale("n", (0.93, 1.07 * n[-1]), log=True) if guides else Scale("n", (0, n[-1] + 2))
    note = ""
    if quantity == "log_error" and (pole := pole_of(setting)) is not None:
        note = f"f is unbounded at x = {pole:.6g}, so the error is infinite at every n."
    return Lines(_TITLES[quantity][0], x, _y_axis(quantity, rows), tuple(series), note=note)


def _coarse(sizes: Sequence[int], log: bool) -> list[int]:
    """A few of the sizes, the first and last among them, spread evenly along the axis."""
    spread = np.geomspace if log else np.linspace
    wanted = spread(sizes[0], sizes[-1], _COARSE_POINTS)
    return sorted({min(sizes, key=lambda n: abs(n - near)) for near in wanted.tolist()})


def _y_axis(quantity: str, rows: list[Floats]) -> Scale:
    """It holds the smallest value of all, and at every n that of the best method there.

    So the present n has a point in view, and the chart need not change when n does. A method
    that diverges while another does not runs off the top, and leaves that one room.
    """
    label, is_lebesgue = _TITLES[quantity][1], quantity == "log_lebesgue"
    logs = np.array(rows)
    known = np.isfinite(logs)
    if not known.any():
        return decades(label, 0, 1)
    best = logs.min(axis=0, where=known, initial=np.inf)[known.any(axis=0)]
    top = max(best.max(), min(logs[known].max(), 8 if is_lebesgue else 4))
    high = min(math.ceil(top + 0.02), _MOST_DECADES)
    low = 0 if is_lebesgue else max(math.floor(best.min()), -_MOST_DECADES)
    return decades(label, min(low, high - 1), high)
