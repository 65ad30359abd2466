"""A piecewise polynomial fit as SciPy's `PPoly`."""

from typing import Any, Protocol, runtime_checkable

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.fit import Fit, probes
from graspa.methods.problem import Problem

# How closely the powers must give the fit back, relative to its size.
_FAITHFUL = 1e-8


@runtime_checkable
class PiecewisePolynomial(Protocol):
    def ppoly(self) -> tuple[Floats, Floats]:
        """Ascending breakpoints, and coefficients by falling power, interval and series."""


def to_ppoly(problem: Problem, fit: Fit, method: str) -> Any:
    from scipy.interpolate import PPoly  # `import graspa` loads NumPy alone.

    if not isinstance(fit, PiecewisePolynomial):
        raise ValueError(
            f"The method '{method}' is not made of short polynomials in x, so it has no PPoly; "
            "use 'capped', 'monotone', 'linear', 'spline' or 'pchip'."
        )
    if problem.log_x or problem.log_y:
        raise ValueError(
            "With log_x or log_y the interpolant is no polynomial in x, so it has no PPoly; "
            "interpolate the logarithms themselves to get one in them."
        )
    partition = problem.partition
    with np.errstate(all="ignore"):
        breakpoints, coefficients = (part.copy() for part in fit.ppoly())
        if partition.side == "left":
            _give_jumps_to_the_left(breakpoints, coefficients, partition.jumps)
        at = partition.locate(probes(partition).t)
        wanted = fit.values(at)
        error = np.abs(PPoly(coefficients, breakpoints)(at.t) - wanted)
        size = np.maximum(np.abs(wanted).max(axis=0), np.abs(problem.y).max(axis=0))
    if not (error <= _FAITHFUL * size).all():
        raise ValueError(
            "In powers of x, which is how a PPoly holds it, the interpolant would lose half its "
            "digits or more; lower the degree, or rescale x and y to sizes near 1."
        )
    shaped = problem.shaped(coefficients, coefficients.shape[:2])
    return PPoly(shaped, breakpoints, extrapolate=False)


def _give_jumps_to_the_left(breakpoints: Floats, coefficients: Floats, jumps: Floats) -> None:
    """A PPoly gives a breakpoint to its right, so move each jump's up to the next double.

    The polynomial that starts there is expanded about the new point, by Horner's rule.
    """
    k = breakpoints.searchsorted(jumps)
    breakpoints[k] = np.nextafter(jumps, np.inf)
    step = (breakpoints[k] - jumps)[:, None]
    for last in range(len(coefficients), 1, -1):
        for power in range(1, last):
            coefficients[power, k] += step * coefficients[power - 1, k]
