"""Prove that polynomials are non-negative on [0, 1], from their Bernstein coefficients.

A polynomial lies between its least and greatest Bernstein coefficients, and the first and last are
its values at the ends. Where that decides nothing, the interval is bisected.
"""

import math
from functools import cache

import numpy as np

from graspa.core.arrays import Bools, Floats

# Each bisection takes the coefficients four times nearer to the values, so this reaches rounding.
_MOST_BISECTIONS = 28


def non_negative(powers: Floats) -> Bools:
    """Which columns, of coefficients by rising power, are proven to be at least 0 on [0, 1].

    >>> non_negative(np.array([[0.26, 0.24], [-1, -1], [1, 1]])).tolist()  # (u − ½)² ± 0.01
    [True, False]
    """
    from_powers, to_left_half = _matrices(len(powers) - 1)
    coefficients, column = from_powers @ powers, np.arange(powers.shape[1])
    proven: Bools = np.isfinite(coefficients.sum(axis=0))
    for _ in range(_MOST_BISECTIONS):
        proven[column[np.minimum(coefficients[0], coefficients[-1]) < 0]] = False
        undecided = (coefficients.min(axis=0) < 0) & proven[column]
        if not undecided.any():
            return proven
        coefficients, column = coefficients[:, undecided], np.tile(column[undecided], 2)
        # The right half comes out mirrored, which changes no sign.
        coefficients = to_left_half @ np.hstack([coefficients, coefficients[::-1]])
    proven[column] = False
    return proven


@cache
def _matrices(degree: int) -> tuple[Floats, Floats]:
    """From powers to Bernstein coefficients, and de Casteljau's from those to the left half's."""
    k = range(degree + 1)
    pascal = np.array([[math.comb(i, j) for j in k] for i in k], float)
    return pascal / pascal[-1], pascal / pascal.sum(axis=1, keepdims=True)
