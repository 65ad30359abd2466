"""The regions of a grid: which one a point lies in, and where a line passes from one to another."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graspa.core.arrays import Floats, Ints, blocks
from graspa.core.pieces import Partition

RegionFunction = Callable[[Floats, Floats], ArrayLike]
Labelling = Callable[[Floats, Floats], Ints]

# The number of a label that no sample has.
_UNSAMPLED = -1
# A line is searched for edges at no fewer points than this, in all and in each cell.
_SCAN_POINTS, _SCAN_POINTS_A_CELL = 512, 2
# At most this many edges are found between two neighbouring points of that search.
_EDGES_A_STEP = 4


@dataclass(frozen=True)
class Regions:
    """The rectangle of the axes `x` and `y`, cut by their straight jumps and where `label` changes.

    `label` numbers the points of two arrays that broadcast. It is None if there are only jumps.
    """

    x: Partition
    y: Partition
    label: Labelling | None = None

    def swapped(self) -> "Regions":
        label = self.label
        return Regions(self.y, self.x, label and (lambda u, v: label(v, u)))

    def number(self, u: Floats, v: Floats) -> Ints:
        """The region of each point. It is negative if no sample has that point's label."""
        across, up = len(self.x.counts), len(self.y.counts)
        block = piece_of(self.x, self.x.jumps, u) * up + piece_of(self.y, self.y.jumps, v)
        return block + self.label(u, v) * (across * up) if self.label else block

    def at(self, tx: Floats, ty: Floats) -> Ints:
        """Likewise on a grid."""
        numbers = np.empty((len(tx), len(ty)), np.intp)
        for part in blocks(len(tx), len(ty)):
            numbers[part] = self.number(tx[part, None], ty)
        return numbers

    def cuts(self, heights: Floats) -> list[Floats]:
        """For the line along x at each of these values of y, the ascending x where it is cut."""
        if not self.label:
            return [self.x.jumps] * len(heights)
        line, place = _crossings(self.label, _scan(self.x), heights, self.x.side)
        each = np.split(place[line.argsort()], np.bincount(line, minlength=len(heights)).cumsum())
        return [np.union1d(own, self.x.jumps) for own in each[:-1]]


def piece_of(axis: Partition, cuts: Floats, t: Floats) -> Ints:
    """How many of the `cuts` lie below each point. One on a cut goes to the axis's `side`."""
    return cuts.searchsorted(t, "left" if axis.side == "left" else "right")


def _scan(axis: Partition) -> Floats:
    """The nodes, the ends, and even steps between them."""
    knots = np.unique(axis.knots)
    steps = max(_SCAN_POINTS // (len(knots) - 1), _SCAN_POINTS_A_CELL)
    inner = knots[:-1, None] + np.diff(knots)[:, None] * (np.arange(steps) / steps)
    return np.append(inner, knots[-1])


def _crossings(label: Labelling, scan: Floats, heights: Floats, side: str) -> tuple[Ints, Floats]:
    """Each change of label: its line, and the outermost double on the `side` that owns a cut."""
    changes = [np.empty((0, 2), np.intp)]
    for part in blocks(len(heights), len(scan)):
        seen = label(scan, heights[part, None])
        changes.append(np.argwhere(seen[:, 1:] != seen[:, :-1]) + np.array([part.start, 0]))
    line, step = np.concatenate(changes).T
    start, stop = scan[step], scan[step + 1]
    lines, places = [line[:0]], [start[:0]]
    for _ in range(_EDGES_A_STEP):
        if not line.size:
            break
        last, first = _bisect(label, start, stop, heights[line])
        lines.append(line)
        places.append(last if side == "left" else first)
        more = label(first, heights[line]) != label(stop, heights[line])
        line, start, stop = line[more], first[more], stop[more]
    return np.concatenate(lines), np.concatenate(places)


def _bisect(label: Labelling, lo: Floats, hi: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """Two neighbouring doubles, of which only the first has the label of `lo`.

    Halving the count of doubles, not the distance, ends within 64 steps even for an edge at 0.
    """
    own, low, high = label(lo, heights), _ordered(lo.view(np.int64)), _ordered(hi.view(np.int64))
    while (low + 1 < high).any():
        middle = (low >> 1) + (high >> 1) + (low & high & 1)
        same = label(_ordered(middle).view(np.float64), heights) == own
        low, high = np.where(same, middle, low), np.where(same, high, middle)
    return _ordered(low).view(np.float64), _ordered(high).view(np.float64)


def _ordered(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """The bits of doubles as integers in the same order, and back."""
    return np.where(bits < 0, np.iinfo(np.int64).min - bits, bits)


def labelled(x: Partition, y: Partition, regions: RegionFunction | ArrayLike | None) -> Regions:
    """From a caller's function, or array with a label for each sample."""
    if regions is None:
        return Regions(x, y)
    if callable(regions):
        sampled = np.unique(_called(regions, x.x[:, None], y.x))
        return Regions(x, y, partial(_numbered, regions, sampled))
    labels, shape = _labels(np.ma.getdata(regions)), (len(x.x), len(y.x))
    if labels.shape != shape:
        raise ValueError(
            f"regions has shape {labels.shape}; give a label for each sample, in the shape "
            f"{shape} of values, or a function of x and y."
        )
    numbers = np.unique(labels, return_inverse=True)[1].reshape(shape)
    numbers[np.ma.getmask(regions)] = numbers.max() + 1
    return Regions(x, y, partial(_of_nearest_sample, x, y, numbers))


def _of_nearest_sample(x: Partition, y: Partition, numbers: Ints, u: Floats, v: Floats) -> Ints:
    return numbers[_nearest_node(x, u), _nearest_node(y, v)]


def _nearest_node(axis: Partition, t: Floats) -> Ints:
    """Among those on the same side of the jumps."""
    borders = axis.x[:-1] / 2 + axis.x[1:] / 2
    borders[axis.node_start[1:-1] - 1] = axis.jumps
    return piece_of(axis, borders, t)


def _numbered(function: RegionFunction, sampled: NDArray[Any], u: Floats, v: Floats) -> Ints:
    """The place of each point's label among those that are `sampled`."""
    found = _called(function, u, v)
    number = np.minimum(sampled.searchsorted(found), len(sampled) - 1)
    return np.where(sampled[number] == found, number, _UNSAMPLED)


def _called(function: RegionFunction, u: Floats, v: Floats) -> NDArray[Any]:
    """A caller's function gets two flat arrays of its own."""
    u, v = np.broadcast_arrays(u, v)
    try:
        found = np.asarray(function(u.flatten(), v.flatten()))
        if found.shape not in ((), (u.size,)):
            raise ValueError(f"it returned shape {found.shape} for {u.size} points")
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"regions(x, y) does not label arrays of points ({error}); give a vectorised "
            "function, such as lambda x, y: x**2 + y**2 < 1."
        ) from error
    return _labels(found.reshape(u.shape) if found.ndim else np.full(u.shape, found))


def _labels(given: NDArray[Any]) -> NDArray[Any]:
    """In a type that can be sorted. Objects go by their text, and all NaNs are one label."""
    if given.dtype.kind == "f":
        return np.where(np.isnan(given), np.inf, given)
    return given.astype(str) if given.dtype.kind == "O" else given
