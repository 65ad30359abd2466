"""Convert changepoints to `Edge`s, with place and height in the caller's units."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.pieces import Partition
from graspa.data.detect.one_sided import one_sided_fits
from graspa.data.detect.signal import Changepoint, Kind, Signal

# Fronts and near jumps are offered to the user, not cut. Only this many, the tallest, are listed.
_MOST_OFFERS: dict[Kind, int] = {"front": 64, "near": 5}


class Sampled(Protocol):
    """What the detector needs of a `Problem`: its samples, and the way back from logarithms."""

    @property
    def partition(self) -> Partition: ...
    @property
    def y(self) -> Floats: ...
    @property
    def log_x(self) -> bool: ...
    @property
    def log_y(self) -> bool: ...
    def x_out(self, u: Floats, /) -> Floats: ...
    def y_out(self, values: Floats, /) -> Floats: ...


@dataclass(frozen=True)
class Edge:
    """A place to cut. A "jump" or "kink" was found; a "front" or "near" jump is only offered."""

    kind: Kind
    x: float
    lo: float
    hi: float
    """The x of the samples that it spans."""
    height: float
    """The signed change of y, or for a kink of the slope."""
    share: float
    """The size of the height over the range of y, in logarithms where y is searched in them.

    For a kink, the height is that of its corner above the chord between the neighbouring edges.
    """


def measured(
    problem: Sampled, signal: Signal, points: list[Changepoint], noise: Floats
) -> list[Edge]:
    """The edges of `problem` at the changepoints, which were found in its `signal`."""
    cuts = signal.cut(point.place for point in points if point.kind in ("jump", "kink"))
    # The corners of a front are measured along it; everything else is measured clear of it.
    clear = cuts.cut(place for point in points if point.kind == "front" for place in point.cuts)
    edges = [
        _edge(problem, cuts if point.kind == "kink" else clear, point, noise[point.lo])
        for point in points
    ]
    for kind, most in _MOST_OFFERS.items():
        offers = sorted((edge for edge in edges if edge.kind == kind), key=lambda edge: -edge.share)
        dropped = set(offers[most:])
        edges = [edge for edge in edges if edge not in dropped]
    return edges


def _edge(problem: Sampled, signal: Signal, point: Changepoint, noise: float) -> Edge:
    left, right, _ = one_sided_fits(signal, point, noise)
    x, lo, hi = problem.x_out(
        np.array([*map(signal.x_at, (point.place, point.lo, point.hi))])
    ).tolist()
    width = signal.x[point.hi] - signal.x[point.lo]
    cut = np.interp(point.place, [point.lo, point.hi], [0, 1])
    # A front has no value of its own to either side, so it is measured from foot to top.
    levels = np.array([left(0), right(1)] if point.kind == "front" else [left(cut), right(cut)])
    if point.size is not None and point.kind != "kink":
        levels = levels.mean() + np.array([-0.5, 0.5]) * point.size
    bottom, top = signal.given_y.min(), signal.given_y.max()
    with np.errstate(all="ignore"):
        before, after = problem.y_out(bottom * (1 - levels) + top * levels)
        if point.kind != "kink":
            rise = levels[1] - levels[0]
            height = after - before if problem.log_y else rise * top - rise * bottom
            return Edge(point.kind, x, lo, hi, float(height), float(abs(rise)))
        bend = (right - left).deriv()(cut) if point.size is None else point.size * width
        height = bend * (top - bottom) / (signal.given_x[point.hi] - signal.given_x[point.lo])
        height *= (before if problem.log_y else 1) / (x if problem.log_x else 1)
        ends = signal.x[[signal.piece_of(point.lo)[0], signal.piece_of(point.hi)[1] - 1]]
        arms = np.abs((ends - signal.x[point.lo]) / width - cut)
        share = min(1.0, float(abs(bend) / (1 / arms).sum()))
    return Edge("kink", x, lo, hi, float(height), share)
