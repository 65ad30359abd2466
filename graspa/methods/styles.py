"""A method's line style, and the stops of an option's slider."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Stroke:
    """A colour for each theme. `dashes` alternate between ink and gap, in line widths."""

    light: str
    dark: str
    dashes: tuple[float, ...] = ()
    width: float = 1.8


@dataclass(frozen=True)
class Track:
    """A slider whose position `first + k·step` stands for the value `stops[k]`.

    `marks` label some positions. `log` says that nearness to a stop is a matter of ratios.
    """

    first: float
    step: float
    stops: tuple[float, ...]
    marks: Mapping[float, str] = field(default_factory=dict)
    log: bool = False

    @property
    def last(self) -> float:
        return tidy(self.first + self.step * (len(self.stops) - 1))


def tidy(value: float) -> float:
    """Without the rounding that a sum of decimal steps leaves.

    >>> tidy(-6.1 + 0.1 * 61)
    0.0
    """
    return round(value, 12)


def evenly(low: float, high: float, step: float, marks: tuple[float, ...] = ()) -> Track:
    """
    >>> evenly(0.1, 0.3, 0.1).stops
    (0.1, 0.2, 0.3)
    """
    stops = tuple(round(low + k * step, 12) for k in range(round((high - low) / step) + 1))
    return Track(low, step, stops, {mark: f"{mark:g}" for mark in marks})


def by_decades(
    low: int,
    high: int,
    marks: Mapping[float, str] | None = None,
    zero: bool = False,
    infinity: bool = False,
    each: int = 10,
) -> Track:
    """From 10^low to 10^high with `each` stops a decade, and one more for `zero` or `infinity`.

    >>> by_decades(0, 1, zero=True, each=2).stops
    (0.0, 1.0, 3.2, 10.0)
    """
    stops = [float(f"{10 ** (k / each):.2g}") for k in range(low * each, high * each + 1)]
    ends = [0.0] if zero else [], [math.inf] if infinity else []
    first = tidy(low - 1 / each) if zero else low
    return Track(first, 1 / each, (*ends[0], *stops, *ends[1]), marks or {}, log=True)
