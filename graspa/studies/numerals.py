"""Format numbers and lists for sentences and tables."""

import math
from collections.abc import Sequence

from graspa.core.scaled import format_log10

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def raised(number: int) -> str:
    return str(number).translate(_RAISED)


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `least`.

    >>> round_step(0.3), round_step(20), round_step(60)
    (0.5, 20.0, 100.0)
    """
    power = math.floor(math.log10(least))
    return next(step for m in (1, 2, 5, 10) if (step := float(f"{m}e{power}")) >= least)


def from_log10(log10: float, digits: int = 3) -> str:
    """The leading digits of the number with this logarithm, however large.

    >>> from_log10(0.471), from_log10(4.8628), from_log10(412), from_log10(-3.5)
    ('2.96', '7.29×10⁴', '10⁴¹²', '3.16×10⁻⁴')
    """
    if log10 == math.inf:
        return "∞"
    text = f"{10**log10:.{digits - 1}e}" if -5 < log10 < -3 else format_log10(log10, digits)
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    power = "10" + raised(int(exponent))
    return power if float(mantissa) == 1 else f"{float(mantissa):g}×{power}"


def numeral(value: float) -> str:
    """
    >>> numeral(1e4), numeral(0), numeral(-0.25), numeral(math.inf)
    ('10⁴', '0', '−0.25', '∞')
    """
    return "−" * int(value < 0) + from_log10(math.log10(abs(value))) if value else "0"


def listed(items: Sequence[object]) -> str:
    """
    >>> listed([13, 11]), listed(["a", "b", "c"])
    ('13 and 11', 'a, b and c')
    """
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last
