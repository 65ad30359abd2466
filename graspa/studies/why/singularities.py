"""Where a setting's function is not analytic: its jumps and kinks, and its complex poles."""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Domain, Floats
from graspa.data.breaks import discontinuities, kinks
from graspa.data.examples import EXAMPLES
from graspa.data.formula import parse_formula
from graspa.studies.setting import Function, Setting

_SAMPLES = 300
# An AAA fit is trusted if it is this close to f between its samples, relative to f's size.
_NEAR_ROUNDING = 1e-10
# AAA also puts poles where f has none, to imitate growth or a branch cut. Those move when the
# interval is shortened by this share at both ends.
_SHORTENED = 0.06
# A true pole moves by less than this share of its distance from the interval.
_STILL = 1e-3


class Branch(NamedTuple):
    """From `lo` to `hi`, f is one smooth formula. Its `poles` are None if they cannot be found.

    Of a conjugate pair, only the upper pole is listed.
    """

    lo: float
    hi: float
    poles: tuple[complex, ...] | None


def smooth_branches(setting: Setting) -> list[Branch]:
    """From left to right, for a setting with a function. Each ends where f stops being smooth."""
    (a, b), texts = setting.domain, setting.formulas
    changes = [k for k in range(1, len(texts)) if texts[k] != texts[k - 1]]
    edges = [a, *(setting.breakpoints[k - 1] for k in changes), b]
    branches = []
    for k, (lo, hi) in zip([0, *changes], pairwise(edges), strict=True):
        # These are asked of the whole domain, so that the answers last while a jump is dragged.
        for start, stop in pairwise([a, *_rough_places(texts[k], setting.domain), b]):
            if start < hi and stop > lo:
                if setting.function == "formula":
                    poles = formula_poles(texts[k], (start, stop))
                else:
                    example = EXAMPLES[setting.function]
                    poles = () if k % len(example.branches) else example.poles
                branches.append(Branch(max(start, lo), min(stop, hi), poles))
    return branches


@lru_cache(maxsize=256)
def _rough_places(text: str, domain: Domain) -> list[float]:
    f = parse_formula(text)
    return sorted({*discontinuities(f, domain), *kinks(f, domain)})


@lru_cache(maxsize=256)
def formula_poles(text: str, interval: Domain) -> tuple[complex, ...] | None:
    """The poles that two AAA fits agree on, or None unless both match f to near rounding.

    It is None too if a branch point lies nearer than any pole, since that does the harm instead.

    >>> [round(pole.imag, 9) for pole in formula_poles("1/(1 + 25x^2)", (-1, 1))]
    [0.2]
    >>> formula_poles("exp(x)", (-1, 1)), formula_poles("sqrt(x + 1)", (-1, 1))
    ((), None)
    """
    f, middle, half = parse_formula(text), sum(interval) / 2, (interval[1] - interval[0]) / 2
    fits = []
    for reach in (1, 1 - 2 * _SHORTENED):
        if (found := _aaa_poles(lambda u: f(middle + half * u), reach)) is None:
            return None
        fits.append(found)
    poles: list[complex] = []
    for pole in fits[0]:
        slack = _STILL * _distance(pole)
        is_true = any(abs(pole - other) < slack for other in fits[1])
        # A multiple pole is found as a tight cluster.
        if is_true and pole.imag > -slack and all(abs(pole - kept) > slack for kept in poles):
            poles.append(pole if pole.imag > slack else complex(pole.real))
    nearest = min(map(_distance, poles), default=math.inf)
    if _has_branch_point([z for z in fits[0] if _distance(z) < 0.99 * nearest]):
        return None
    return tuple(middle + half * pole for pole in poles)


def _distance(z: complex) -> float:
    """From [−1, 1]."""
    return abs(z - min(max(z.real, -1), 1))


def _has_branch_point(false_poles: list[complex]) -> bool:
    """Poles that imitate a cut line up away from the interval. Those for growth curve round it."""
    if len(false_poles) < 2:
        return False
    first, *others = sorted(false_poles, key=_distance)
    second = min(others, key=lambda z: abs(z - first))
    return _distance(second) - _distance(first) > 0.8 * abs(second - first)


def _aaa_poles(f: Function, reach: float) -> list[complex] | None:
    """Those of a fit on [−reach, reach], if it holds on Chebyshev points that it has not seen."""
    from graspa.methods.aaa import FlatSamplesError, aaa  # SciPy loads on first use.
    from graspa.methods.rational import Rational

    u: Floats = -reach * np.cos(np.pi * (np.arange(3 * _SAMPLES) + 0.5) / (3 * _SAMPLES))
    y = f(u)
    if not np.isfinite(y).all():
        return None
    if not np.ptp(y):
        return []
    y = y / np.abs(y).max()
    seen_u, seen_y = u[1::3], y[1::3]
    try:
        support, weights = aaa(seen_u, seen_y)
    except (FlatSamplesError, np.linalg.LinAlgError):
        return None
    fit = Rational(seen_u[support], seen_y[support, None], weights)
    return fit.poles().tolist() if np.abs(fit(u, 0)[:, 0] - y).max() < _NEAR_ROUNDING else None
