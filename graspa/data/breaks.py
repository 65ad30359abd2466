"""Where a formula jumps. Unlike samples, a formula can be asked again, so this is exact."""

from collections.abc import Callable

import numpy as np

from graspa.core.arrays import Domain, Floats

_CELLS = 1999
_MOST = 64


def discontinuities(f: Callable[[Floats], Floats], domain: Domain) -> tuple[float, ...]:
    """The jumps and poles of `f` inside the domain, each as the shortest decimal that fits.

    >>> discontinuities(lambda x: np.sin(9 * x) + (x > 0.3), (-1, 1))
    (0.3,)
    """
    a, b = domain
    t = np.linspace(a, b, _CELLS + 1)
    with np.errstate(all="ignore"):
        y = f(t)
        rise = np.diff(y)
        # A jump stands out from the slope that its neighbours predict.
        trend = np.median([np.r_[rise[2], rise[:-1]], rise, np.r_[rise[1:], rise[-3]]], axis=0)
        excess = np.nan_to_num(np.abs(rise - trend), posinf=np.inf)
        least = 1e-6 * np.abs(y[np.isfinite(y)]).max(initial=0)
        cells = np.argsort(-excess)[:_MOST]
        cells = cells[excess[cells] > least]
        lo, hi, rows = t[cells], t[cells + 1], np.arange(len(cells))
        # Narrowed to a few ulps, only a discontinuity keeps its size.
        for _ in range(10 if cells.size else 0):
            grid = np.linspace(lo, hi, 33, axis=1)
            rise = np.diff(f(grid.ravel()).reshape(grid.shape))
            steepest = np.nan_to_num(np.abs(rise - np.median(rise, axis=1)[:, None])).argmax(axis=1)
            lo, hi = grid[rows, steepest], grid[rows, steepest + 1]
        slack = 4 * np.spacing(max(abs(a), abs(b)))
        lo, hi = np.maximum(lo - slack, a), np.minimum(hi + slack, b)
        kept = np.abs(f(hi) - f(lo)) > np.maximum(least, excess[cells].clip(max=1e300) / 4)
    found = {_shortest(*ends) for ends in zip(lo[kept].tolist(), hi[kept].tolist(), strict=True)}
    return tuple(sorted(x for x in found if a < x < b))


def _shortest(lo: float, hi: float) -> float:
    if lo <= 0 <= hi:
        return 0.0
    roundings = (float(f"{(lo + hi) / 2:.{digits}e}") for digits in range(17))
    return next(x for x in roundings if lo <= x <= hi)
