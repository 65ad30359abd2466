"""Comparisons and conditionals on numbers: 1 is true, 0 is false, and nan is undefined.

An undefined value spreads only where the answer depends on it. So ``x > 0 and ln(x) < 1`` is 0
for negative x, while ``ln(x) < 1`` alone is nan there.
"""

from collections.abc import Sequence

import numpy as np

from graspa.data.formula.program import Array

COMPARISONS: dict[str, np.ufunc] = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}


def choose(condition: Array, if_true: Array | float, if_false: Array | float) -> Array:
    """One of two values; the other may be undefined.

    >>> choose(np.array([1, 0, np.nan]), 5.0, 7.0).tolist()
    [5.0, 7.0, nan]
    """
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, if_true, if_false))


def choose_infix(if_true: Array, condition: Array, if_false: Array) -> Array:
    """`choose` in the order of ``a if c else b``."""
    return choose(condition, if_true, if_false)


def negate(a: Array) -> Array:
    """Not a."""
    return choose(a, 0.0, 1.0)


def both(a: Array, b: Array) -> Array:
    """a and b: false as soon as either is false."""
    return np.where((a == 0) | (b == 0), 0.0, np.where(np.isnan(a) | np.isnan(b), np.nan, 1.0))


def either(a: Array, b: Array) -> Array:
    """a or b: true as soon as either is true."""
    return negate(both(negate(a), negate(b)))


def compare(signs: Sequence[str], *values: Array) -> Array:
    """A chain such as a < b ≤ c, which holds when each of its links does."""
    result = np.asarray(1.0)
    for sign, a, b in zip(signs, values, values[1:], strict=False):
        result = both(result, np.where(np.isnan(a) | np.isnan(b), np.nan, COMPARISONS[sign](a, b)))
    return result
