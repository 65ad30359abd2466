"""Numbers beyond the range of doubles, carried as a mantissa and a power of two.

A product over a thousand nodes overflows, and so can a Lebesgue constant that we want to show.
"""

import math
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints

LOG10_2 = math.log10(2)
# Products stay within 2 to the power of plus or minus this, well inside the range of doubles.
_SAFE_BITS = 960


class Scaled(NamedTuple):
    """mantissa · 2^exponent; the two arrays broadcast against each other."""

    mantissa: Floats
    exponent: Ints

    @staticmethod
    def of(values: Floats) -> "Scaled":
        """A matrix of doubles."""
        return Scaled(values, np.zeros((len(values), 1), np.intp))

    @np.errstate(over="ignore", under="ignore")
    def value(self) -> Floats:
        """As doubles: ±inf where too large."""
        return np.ldexp(self.mantissa, self.exponent.astype(np.intc, copy=False))

    @np.errstate(divide="ignore")
    def log10(self) -> Floats:
        """log10 of the magnitude: −inf at zero."""
        logs: Floats = np.log10(np.abs(self.mantissa)) + self.exponent * LOG10_2
        return logs


def safe_run(smallest: float, largest: float) -> int:
    """How many factors with magnitudes in this range can be multiplied without leaving doubles."""
    return max(1, int(_SAFE_BITS / max(1, -math.log2(smallest), math.log2(largest))))


def product(factors: Floats, run: int) -> Scaled:
    """The product of each row, renormalised after every `run` factors."""
    if factors.shape[1] <= run:
        mantissa, exponent = np.frexp(np.multiply.reduce(factors, axis=1))
        return Scaled(mantissa, exponent.astype(np.intp))
    runs = np.multiply.reduceat(factors, np.arange(0, factors.shape[1], run), axis=1)
    # Column by column in memory, so that the few runs of a row are combined in long strides.
    mantissas, powers = np.frexp(np.asfortranarray(runs))
    mantissa, exponent = product(mantissas, _SAFE_BITS)
    return Scaled(mantissa, exponent + np.add.reduce(powers, axis=1))


def power_of_ten(log10: float) -> float:
    """10^log10 as a double: inf where too large."""
    return 10.0**log10 if log10 < 308.25 else math.inf


@np.errstate(over="ignore")
def powers_of_ten(log10: Floats) -> Floats:
    return np.exp(log10 * math.log(10))


def format_log10(log10: float, digits: int = 3) -> str:
    """The number with this logarithm, as text, however large.

    >>> format_log10(0.5), format_log10(412.5)
    ('3.16', '3.16e+412')
    """
    if -300 < log10 < 300 or math.isinf(log10):
        return f"{10.0**log10:.{digits}g}"
    mantissa, carry = f"{10.0 ** (log10 % 1):.{digits - 1}e}".split("e")
    return f"{mantissa}e{math.floor(log10) + int(carry):+}"
