"""Cutting curves to the frame.

A diverging curve reaches 1e300. Sent as it is, it overflows single precision, and the browser
spends its time dashing lines that nobody sees.
"""

import numpy as np

from graspa.core.arrays import Floats


def clip(x: Floats, y: Floats, low: float, high: float) -> tuple[Floats, Floats]:
    """The same polyline within low ≤ y ≤ high; what lay outside runs along those two levels.

    NaN lifts the line, and stays.

    >>> np.round(clip(np.array([0.0, 1, 2]), np.array([0.0, 4, 0]), -1, 1), 5).tolist()
    [[0.0, 0.25, 1.75, 2.0], [0.0, 1.0, 1.0, 0.0]]
    """
    outside = (y < low) | (y > high)
    if not outside.any():
        return x, y
    y = y.clip(-4e307, 4e307)
    places, levels = [np.flatnonzero(~outside) * 1.0], [y[~outside]]
    for level, beyond in ((low, y < low), (high, y > high)):
        k = np.flatnonzero(beyond[1:] != beyond[:-1])
        share = (level - y[k]) / (y[k + 1] - y[k])
        # Between two points that are both far out, the shares of the two levels round alike.
        nudge = np.where(beyond[k], -1e-7, 1e-7)
        places.append(k + (share.clip(1e-6, 1 - 1e-6) + nudge))
        levels.append(np.full(len(k), level))
    place = np.concatenate(places)
    order = np.argsort(place)[: np.count_nonzero(~np.isnan(place))]
    return np.interp(place[order], np.arange(len(x)), x), np.concatenate(levels)[order]
