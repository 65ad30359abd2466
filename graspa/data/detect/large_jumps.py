"""Find jumps that stand out from a few neighbouring samples, strongest candidate first."""

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.data.detect.annihilation import candidate_scores, obvious_jumps
from graspa.data.detect.model_selection import REACH, classify_cell
from graspa.data.detect.signal import Changepoint, Signal


def large_jumps(signal: Signal, noise: Floats, rounding: Bools) -> list[Changepoint]:
    """The jumps and near jumps that stand out from the few samples around them."""
    places = set((np.flatnonzero(obvious_jumps(signal, noise) & ~rounding) + 0.5).tolist())
    rejected = rounding.copy()
    found: dict[float, int] = {}
    near: dict[int, Changepoint] = {}
    # A jump also disturbs the stencils around it, so cut at each one and score the cells again.
    while True:
        scores = np.where(rejected, 0.0, candidate_scores(signal.cut(places), noise))
        waiting = np.zeros_like(rejected)
        for cell in np.argsort(-scores)[: np.count_nonzero(scores)].tolist():
            if waiting[cell]:
                continue
            point = classify_cell(signal, cell, noise[cell], places)
            rejected[cell] = True
            if point and point.kind == "near":
                near[cell] = point
            elif point:
                places.add(point.place)
                found[point.place] = cell
                around = slice(max(cell - REACH, 0), cell + REACH + 1)
                waiting[around], rejected[around] = True, rounding[around]
        if not waiting.any():
            break
    # Test close jumps again: one may have been accepted only because its neighbour was unknown.
    for place, cell in found.items():
        places.remove(place)
        alone = places.isdisjoint(place + k / 2 for k in range(-2 * REACH, 2 * REACH + 1))
        point = (
            Changepoint.at("jump", place)
            if alone
            else classify_cell(signal, cell, noise[cell], places)
        )
        if point and point.kind == "jump":
            places.add(point.place)
    return [*(Changepoint.at("jump", place) for place in places), *near.values()]
