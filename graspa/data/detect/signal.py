"""The detector's input and output: sorted, scaled samples, and changepoints among them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Floats, Ints

Kind = Literal["jump", "kink", "front", "near"]


class Changepoint(NamedTuple):
    """An edge whose `place` is a fractional index: 4.5 is between samples 4 and 5, 4.0 is at 4."""

    kind: Kind
    place: float
    lo: int
    hi: int
    """The last sample before the edge is `lo`, and the first after it `hi`."""
    size: float | None = None
    """The change of the scaled y, or of its slope, where the search has measured it."""

    @classmethod
    def at(cls, kind: Kind, place: float, size: float | None = None) -> Self:
        """The changepoint that spans just the samples beside `place`."""
        return cls(kind, place, math.ceil(place) - 1, math.floor(place) + 1, size)

    @property
    def cuts(self) -> list[float]:
        """Where to cut so that later stages skip it: each cell of a front, none for a near jump."""
        if self.kind == "front":
            return [cell + 0.5 for cell in range(self.lo, self.hi)]
        return [] if self.kind == "near" else [self.place]


@dataclass(frozen=True)
class Signal:
    """Sorted samples, with |x| ≤ 1 and y in [0, 1]. Cell i lies between samples i and i + 1.

    >>> signal = Signal.of([2, 1, 1, 0], [9, 5, 7, 5])
    >>> signal.y.tolist(), signal.piece.tolist(), signal.listed_jumps.tolist()
    ([0.0, 0.5, 0.0, 1.0], [0, 0, 1, 1], [1.0])
    """

    x: Floats
    y: Floats
    piece: Ints
    """For each sample, the number of the piece it is in. No stencil reaches across pieces."""
    given_x: Floats
    given_y: Floats
    listed_jumps: Floats

    @classmethod
    def of(cls, x: ArrayLike, y: ArrayLike) -> Self:
        """The signal of the samples a caller gave, or a ValueError."""
        nodes, values = _numbers("x", x), _numbers("y", y)
        if nodes.size != values.size:
            raise ValueError(
                f"x has {nodes.size} values and y has {values.size}: give one y for each x."
            )
        if np.unique(nodes).size < np.unique(np.asarray(x)).size:
            raise ValueError(
                f"Some x near {np.abs(nodes).max():g} are too close to tell apart as floats: "
                "subtract the first x from all of them."
            )
        # A descending table meets the right side of each repeated x first.
        if (nodes[1:] <= nodes[:-1]).all() or _mostly_descending(nodes):
            nodes, values = nodes[::-1], values[::-1]
        order = np.argsort(nodes, kind="stable")
        nodes, values = nodes[order], values[order]
        is_copy = np.r_[False, (nodes[1:] == nodes[:-1]) & (values[1:] == values[:-1])]
        # A repeated row marks a kink, unless every row is repeated.
        if is_copy.any() and (is_copy | np.roll(is_copy, -1)).all():
            nodes, values = nodes[~is_copy], values[~is_copy]
        repeated = nodes[1:] == nodes[:-1]
        listed = nodes[1:][repeated & (values[1:] != values[:-1])]
        if (crowded := listed[1:][listed[1:] == listed[:-1]]).size:
            raise ValueError(
                f"x = {crowded[0]:g} is listed with more values than the two sides of a jump: "
                "average repeated measurements first."
            )
        scaled = _below_one(values)
        scaled = scaled - scaled.min(initial=1.0)
        span = float(scaled.max(initial=0.0)) or 1.0
        piece = np.concatenate([[0], np.cumsum(repeated)])
        return cls(_below_one(nodes), scaled / span, piece, nodes, values, listed)

    def cut(self, places: Iterable[float]) -> Self:
        """The same samples, cut at jumps. A sample partway up one becomes a piece by itself."""
        at, index = np.sort(list(places)), np.arange(self.x.size)
        cuts = np.searchsorted(at, index, "left") + np.searchsorted(at, index, "right")
        return replace(self, piece=self.piece + cuts)

    def only(self, samples: Ints) -> Self:
        """The same pieces with fewer samples."""
        return replace(
            self,
            x=self.x[samples],
            y=self.y[samples],
            piece=self.piece[samples],
            given_x=self.given_x[samples],
            given_y=self.given_y[samples],
        )

    def means(self, count: int) -> tuple[Self, Ints]:
        """The means of each `count` samples of a piece, and the first sample of each.

        What is left over at the end of a piece is dropped.
        """
        index = np.arange(self.x.size - count + 1)
        starts = (index - np.searchsorted(self.piece, self.piece[index])) % count == 0
        first = index[starts & (self.piece[index] == self.piece[index + count - 1])]
        rows = first[:, None] + np.arange(count)
        return replace(self.only(first), x=self.x[rows].mean(1), y=self.y[rows].mean(1)), first

    def piece_of(self, sample: int) -> tuple[int, int]:
        """The first sample of the piece that holds `sample`, and one past its last."""
        first, end = np.searchsorted(self.piece, self.piece[sample] + np.arange(2)).tolist()
        return first, end

    def x_at(self, place: float) -> float:
        """The caller's x of a place among the samples."""
        low, high = self.given_x[math.floor(place)], self.given_x[math.ceil(place)]
        share = place % 1
        return float(np.clip(low * (1 - share) + high * share, low, high))


def _mostly_descending(nodes: Floats) -> bool:
    return bool(2 * np.count_nonzero(nodes[1:] < nodes[:-1]) > nodes.size)


def _below_one(values: Floats) -> Floats:
    """Values scaled by a power of two, which is exact and keeps differences from overflowing."""
    return np.asarray(np.ldexp(values, -np.frexp(np.abs(values).max(initial=0.0))[1]))


def _numbers(name: str, given: ArrayLike) -> Floats:
    if np.ma.is_masked(given):
        raise ValueError(f"{name} has masked values: drop those samples from x and y.")
    try:
        array = np.asarray(given)
        if array.dtype.kind == "O":
            array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} is not a list of numbers ({error}): give one.") from None
    if array.dtype.kind not in "biuf":
        cure = {
            "c": "search the real and imaginary parts in turn",
            "M": f"give seconds, as in ({name} - {name}[0]) / np.timedelta64(1, 's')",
        }.get(array.dtype.kind, "convert it to real numbers")
        raise ValueError(f"{name} has type {array.dtype}: {cure}.")
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}: give one column, a number per sample.")
    numbers = array.astype(np.float64)
    if (bad := np.flatnonzero(~np.isfinite(numbers))).size:
        raise ValueError(f"{name}[{bad[0]}] is {numbers[bad[0]]}: drop that sample or correct it.")
    return numbers
