"""Λ and the error against n."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from graspa.core.scaled import powers_of_ten
from graspa.methods import METHODS
from graspa.studies.charts import Lines, Scale, Series, ceiling, decades
from graspa.studies.setting import Setting
from graspa.studies.sweep import Results, Sweep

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


def growth_sweep(setting: Setting, methods: Sequence[str], sizes: Iterable[int]) -> Sweep:
    return Sweep(replace(setting, moved=()), tuple(methods), (("n", tuple(sizes)),))


def growth_chart(results: Results, quantity: str, current: int | None = None) -> Lines:
    """One field of `Score` against n. With `current`, n is on a log axis and Λ has guides."""
    n = np.array(results.sweep.axes[0][1], float)
    series = []
    for name in results.sweep.methods:
        if METHODS[name].linear or quantity != "log_lebesgue":
            logs = results.of(name, quantity)
            series.append(Series(name, METHODS[name].label, n, powers_of_ten(logs), "points", logs))
    known = [s.log10[np.isfinite(s.log10)] for s in series if s.log10 is not None]
    known = [logs for logs in known if logs.size]
    high = ceiling([float(logs.max()) for logs in known], 8 if quantity == "log_lebesgue" else 4)
    low = 0
    if quantity != "log_lebesgue" and known:
        low = max(math.floor(min(logs.min() for logs in known)), int(high) - 26, -300)
    x = Scale("n", (0, n[-1] + 2))
    if current is not None:
        x = Scale("n", (0.93, 1.07 * max(n[-1], current)), log=True)
        if quantity == "log_lebesgue":
            fine = np.geomspace(1, LARGEST_N, 120)
            series.append(Series("guide", "2ⁿ", fine, 2**fine, "guide"))
            series.append(
                Series("guide", "(2/π) log n + 1", fine, 2 / np.pi * np.log(fine) + 1, "guide")
            )
    title, label = _TITLES[quantity]
    return Lines(title, x, decades(label, min(low, high - 1), high), tuple(series), cursor=current)
