"""Locate the jumps, kinks, vertical tangents and poles of a function that can be evaluated.

Differences on a grid give candidates. Each is refined ("zoomed") to rounding, and classified by how
its differences scale with the spacing. For samples alone, see `detect`.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Bools, Domain, Floats
from graspa.data.overflow import HUGE, hidden_poles

_GRID_CELLS = 1999
_MAX_CANDIDATES = 64
# Each zoom lays this many cells over an interval, and keeps two of them.
_ZOOM_CELLS = 32
_MOST_ZOOMS = 12
# Values are trusted to this many units in the last place.
_ULPS = 64
# The second difference at a kink is this many times the upper quartile of those around it.
_ISOLATED = 20.0
# Places closer than this share of the domain are one place.
_TOLERANCE = 1e-9
# A jump is at least this share of the values.
_MIN_JUMP = 1e-6
# Rises that differ by less than this share are equal.
_TIE = 1e-12
# The approach to a pole starts this share of the domain away.
_NEARBY = 1e-6
# From zoom to zoom, a kink keeps this share of its change of slope; |x|^1.5 keeps a quarter.
_KINK_RATIO = 0.4
# Towards a pole, each rise is at least this share of the last; those of a logarithm are equal.
_GROWTH_RATIO = 0.9


class _Zoom(NamedTuple):
    """One level of refinement: intervals around the largest second differences of the last."""

    lo: Floats
    hi: Floats
    bend: Floats
    """The second difference there, less the usual one."""
    rounding: Floats
    """How much of that may be rounding."""
    is_isolated: Bools
    """Whether it stands far above the others, as it does not where `f` loses digits."""


def discontinuities(f: Callable[[Floats], Floats], domain: Domain) -> tuple[float, ...]:
    """The jumps and poles of `f` inside the domain, each as the shortest decimal that fits.

    >>> discontinuities(lambda x: np.sin(9 * x) + (x > 0.3), (-1, 1))
    (0.3,)
    """
    a, b = domain
    t = np.linspace(a, b, _GRID_CELLS + 1)
    with np.errstate(all="ignore"):
        y = f(t)
        rise = np.diff(y)
        # A jump stands out from the slope that its neighbours predict.
        trend = np.median([np.r_[rise[2], rise[:-1]], rise, np.r_[rise[1:], rise[-3]]], axis=0)
        excess = np.nan_to_num(np.abs(rise - trend), posinf=np.inf)
        least = _MIN_JUMP * np.abs(y[np.isfinite(y)]).max(initial=0)
        cells = np.argsort(-excess)[:_MAX_CANDIDATES]
        cells = cells[excess[cells] > least]
        lo, hi, rows = t[cells], t[cells + 1], np.arange(len(cells))
        # Narrowed to a few ulps, only a discontinuity keeps its size.
        for _ in range(10 if cells.size else 0):
            grid = np.linspace(lo, hi, 33, axis=1)
            values = _finite_values(f, grid)
            rise = np.diff(values)
            # Beside a steep pole one value dwarfs both its neighbours; logarithms tell them apart.
            tie_break = 1 + _TIE * np.abs(np.diff(np.arcsinh(values)))
            steepest = (np.abs(rise - np.median(rise, axis=1)[:, None]) * tie_break).argmax(axis=1)
            lo, hi = grid[rows, steepest], grid[rows, steepest + 1]
        slack = 4 * np.spacing(max(abs(a), abs(b)))
        lo, hi = np.maximum(lo - slack, a), np.minimum(hi + slack, b)
        before, after = f(lo), f(hi)
        kept = np.abs(after - before) > np.maximum(least, excess[cells].clip(max=HUGE) / 4)
        # The flank of a pole is steep, but does not jump: not even where it begins to overflow.
        smaller = np.where(before * after > 0, np.minimum(abs(before), abs(after)), 0)
        overflows = (smaller > np.sqrt(HUGE)) & (np.abs(before + after) > HUGE)
        kept &= (a < lo) & (hi < b) & (np.abs(after - before) > _MIN_JUMP * smaller) & ~overflows
    found = {
        _shortest_decimal(*ends) for ends in zip(lo[kept].tolist(), hi[kept].tolist(), strict=True)
    }
    return tuple(sorted(found))


def kinks(f: Callable[[Floats], Floats], domain: Domain) -> tuple[float, ...]:
    """The corners, cusps and vertical tangents inside the domain, as the shortest decimals.

    >>> kinks(lambda x: abs(4 * x - 1) + np.sqrt(abs(x + 0.6)) + (x > 0.7), (-1, 1))
    (-0.6, 0.25)
    """
    a, b = domain
    with np.errstate(all="ignore"):
        zooms = list(_zooms(f, domain))
        first = zooms[0]
        lo, hi, bend = first.lo, first.hi, first.bend
        visible, clear = np.ones((2, lo.size), dtype=bool)
        kept, smooth = np.zeros((2, lo.size), dtype=bool)
        # A second difference shrinks with the spacing at a corner, and with its square elsewhere.
        for wider, zoom in pairwise(zooms):
            expected = wider.bend * 2 / _ZOOM_CELLS
            visible &= expected > first.rounding
            smooth |= visible & (zoom.bend < _KINK_RATIO * expected)
            clear &= visible & zoom.is_isolated
            kept = (kept | clear) & ~smooth
            lo, hi, bend = np.where(clear, [zoom.lo, zoom.hi, zoom.bend], [lo, hi, bend])
        # At a jump or a hole it does not shrink at all.
        kept &= (bend < first.bend / 4) & (a < lo) & (hi < b) & (abs(f(lo)) + abs(f(hi)) < HUGE)
    tangents = vertical_tangents(f, domain)
    if not kept.any():
        return tangents
    known = tangents + discontinuities(f, domain) + poles(f, domain)
    return tuple(sorted(tangents + _distinct(lo[kept], hi[kept], domain, known)))


def vertical_tangents(f: Callable[[Floats], Floats], domain: Domain) -> tuple[float, ...]:
    """The `kinks` at which the slope is unbounded, with the same sign on both sides.

    >>> vertical_tangents(lambda x: np.cbrt(x) + np.sqrt(abs(x - 0.5)), (-1, 1))
    (0.0,)
    """
    a, b = domain
    ulp = np.spacing(max(abs(a), abs(b)))
    with np.errstate(all="ignore"):
        lo, hi = _roughest(f, domain)
        rows = np.arange(lo.size)
        # Close in on the slope that differs most from the rest, while that shows over rounding.
        for _ in range(_MOST_ZOOMS):
            grid, values = _even_grids(f, lo, hi, domain)
            rises = np.diff(values)
            excess = np.abs(rises - np.median(rises, axis=1)[:, None])
            k = excess.argmax(1).clip(1, _ZOOM_CELLS - 2)
            shows = excess.max(1) > _rounding(grid, values, ulp)
            if not shows.any():
                break
            lo, hi = np.where(shows, [grid[rows, k - 1], grid[rows, k + 2]], [lo, hi])
        # Slopes on either side, at distances that shrink fourfold.
        nearest = np.maximum(_ULPS * (hi - lo), _TOLERANCE * (b - a))
        offsets = nearest[:, None, None] * np.outer([-1, 1], 4.0 ** np.arange(5, -1, -1))
        t = ((lo / 2 + hi / 2)[:, None, None] + offsets).clip(a, b)
        growth = np.diff(np.diff(_finite_values(f, t)) / np.diff(t))
        # For |x|^p, each growth is 4^(1 − p) times the last; for x·log|x|, 1. A pole has p ≤ 0.
        ratios = growth[..., 1:] / growth[..., :-1]
        kept = ((ratios > _GROWTH_RATIO) & (ratios < 4 * _GROWTH_RATIO)).all((1, 2))
        kept &= (ratios.min(-1) > _GROWTH_RATIO * ratios.max(-1)).all(1)
        kept &= growth[:, 0, -1] * growth[:, 1, -1] > 0
    return _distinct(lo[kept], hi[kept], domain, discontinuities(f, domain)) if kept.any() else ()


def poles(f: Callable[[Floats], Floats], domain: Domain) -> tuple[float, ...]:
    """The places where `f` is unbounded, the ends of the domain included.

    >>> poles(lambda x: np.log(x) + 1 / (x - 0.5) ** 2 + (x > 0.7), (0, 1))
    (0.0, 0.5)
    >>> poles(lambda x: np.exp(1 / x), (0, 1)), poles(lambda x: np.exp(1000 * x), (0, 1))
    ((0.0,), ())
    """
    a, b = domain
    known = np.array([a, *discontinuities(f, domain), b], dtype=np.float64)
    with np.errstate(all="ignore"):
        zooms = list(_zooms(f, domain))
        last = zooms[-1]
        unbounded = _unbounded(f, np.r_[known, last.lo / 2 + last.hi / 2], domain)
        # The values may overflow on an interval that only a zoom has met.
        met = np.ravel([(zoom.lo, zoom.lo / 2 + zoom.hi / 2, zoom.hi) for zoom in zooms]).clip(a, b)
        hidden = hidden_poles(f, np.unique(np.r_[np.linspace(a, b, _GRID_CELLS + 1), known, met]))
    new = unbounded[known.size :]
    zoomed = _distinct(last.lo[new], last.hi[new], domain, known.tolist())
    found = set(known[unbounded[: known.size]].tolist())
    for lo, hi in hidden:
        # A place that is already known is more exact than the interval.
        inside = (x for x in (*found, *known.tolist(), *zoomed) if lo <= x <= hi)
        found.add(next(inside, _shortest_decimal(lo, hi)))
    return tuple(sorted([*found, *_distinct(np.array(zoomed), np.array(zoomed), domain, found)]))


def _unbounded(f: Callable[[Floats], Floats], places: Floats, domain: Domain) -> Bools:
    """Whether `f` rises or falls undiminished on the way to each place, from either side."""
    a, b = domain
    nearest = 4 * _ULPS * np.spacing(max(abs(a), abs(b)))
    distances = np.geomspace(max((b - a) * _NEARBY, 16 * nearest), nearest, 5)
    t = places[:, None, None] + np.array([-distances, distances])
    y = np.where((a < t) & (t < b), f(t.clip(a, b).ravel()).reshape(t.shape), np.nan)
    rises = np.diff(y) * np.sign(y[..., -1:] - y[..., :1])
    grows = (rises[..., 1:] >= _GROWTH_RATIO * rises[..., :-1]).all(-1)
    grows &= rises[..., 0] > _TOLERANCE * np.abs(y[..., 0])
    # Too steep for floats, as exp(1/x) is: infinite on one side, and far from it on the other.
    closest = np.abs(y[..., -1])
    return np.asarray(grows.any(-1) | (np.isinf(closest).any(-1) & (closest < HUGE).any(-1)))


def _roughest(f: Callable[[Floats], Floats], domain: Domain) -> tuple[Floats, Floats]:
    """Intervals around the peaks of the fourth differences of `f` on a grid."""
    a, b = domain
    ulp = np.spacing(max(abs(a), abs(b)))
    t = np.linspace(a, b, _GRID_CELLS + 1)
    y = _finite_values(f, t)
    rough = np.pad(np.abs(np.diff(y, 4)), 2)
    around = np.lib.stride_tricks.sliding_window_view(np.pad(rough, 4), 9)
    floor = _ULPS * (np.spacing(np.abs(y)) + ulp * np.abs(np.gradient(y)) * _GRID_CELLS / (b - a))
    peaks = np.flatnonzero((rough >= around[:, 3:6].max(1)) & (rough > floor))
    # The crests of a fast wave are rough too, but no more so than their surroundings.
    contrast = rough[peaks] / (around[peaks].min(1) + around[peaks].mean(1) + floor[peaks])
    peaks = peaks[np.argsort(-contrast)[: 2 * _MAX_CANDIDATES]]
    return t[peaks - 2], t[peaks + 2]


def _zooms(f: Callable[[Floats], Floats], domain: Domain) -> Iterator[_Zoom]:
    """Ever narrower intervals around the largest second differences of `f`."""
    ulp = np.spacing(max(map(abs, domain)))
    lo, hi = _roughest(f, domain)
    rows = np.arange(lo.size)
    for _ in range(_MOST_ZOOMS):
        grid, values = _even_grids(f, lo, hi, domain)
        bends = np.diff(values, 2)
        median = np.sort(bends)[:, _ZOOM_CELLS // 2 - 1, None]
        bends = np.pad(np.abs(bends - median), ((0, 0), (1, 1)))
        k = bends.argmax(1).clip(1, _ZOOM_CELLS - 1)
        # A corner between two points shares its second difference out between them.
        bend = bends[rows, k] + np.maximum(bends[rows, k - 1], bends[rows, k + 1])
        lo, hi = grid[rows, k - 1], grid[rows, k + 1]
        is_isolated = bend > _ISOLATED * np.sort(bends)[:, 3 * _ZOOM_CELLS // 4]
        yield _Zoom(lo - ulp, hi + ulp, bend, _rounding(grid, values, ulp), is_isolated)
        if (np.diff(grid) <= ulp).all():
            return


def _even_grids(
    f: Callable[[Floats], Floats], lo: Floats, hi: Floats, domain: Domain
) -> tuple[Floats, Floats]:
    """A grid over each interval, and `f` on it. Steps of whole ulps keep it exactly even."""
    a, b = domain
    ulp = np.spacing(max(abs(a), abs(b)))
    step = ulp * np.ceil((hi - lo) / _ZOOM_CELLS / ulp)
    start = np.minimum(ulp * np.round(lo / ulp), b - _ZOOM_CELLS * step)
    grid = (start[:, None] + step[:, None] * np.arange(_ZOOM_CELLS + 1)).clip(a, b)
    return grid, _finite_values(f, grid)


def _rounding(grid: Floats, values: Floats, ulp: float) -> Floats:
    """For each grid, how much of a difference of its values may be rounding."""
    slope = np.abs(np.diff(values)).max(1) / np.diff(grid).max(1)
    return np.asarray(_ULPS * np.spacing(np.abs(values).max(1)) + 8 * ulp * slope)


def _finite_values(f: Callable[[Floats], Floats], t: Floats) -> Floats:
    """The values of `f`, made finite: zero where it has none."""
    return np.nan_to_num(f(t.ravel())).clip(-HUGE, HUGE).reshape(t.shape)


def _distinct(lo: Floats, hi: Floats, domain: Domain, known: Iterable[float]) -> tuple[float, ...]:
    """The shortest decimal of each interval, once, unless it is a known place."""
    a, b = domain
    slack = max(_TOLERANCE * (b - a), 4 * _ULPS * np.spacing(max(abs(a), abs(b))))
    seen, found = list(known), []
    for low, high in zip(lo.tolist(), hi.tolist(), strict=True):
        if not any(low - slack <= x <= high + slack for x in seen):
            found.append(_shortest_decimal(low, high))
            seen.append(found[-1])
    return tuple(sorted(found))


def _shortest_decimal(lo: float, hi: float) -> float:
    if lo <= 0 <= hi:
        return 0.0
    roundings = (float(f"{(lo + hi) / 2:.{digits}e}") for digits in range(17))
    return next(x for x in roundings if lo <= x <= hi)
