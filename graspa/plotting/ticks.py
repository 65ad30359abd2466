"""Where an axis has its ticks, and what they say."""

import math
from functools import lru_cache

from graspa.studies.charts import Scale, Ticks
from graspa.studies.numerals import from_log10, raised, round_step

_SIZES = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


def ends(scale: Scale) -> tuple[float, float]:
    """The range as it lies along the axis: its logarithms, on a logarithmic one."""
    low, high = scale.range
    return (math.log10(low), math.log10(high)) if scale.log else (float(low), float(high))


def decade_ticks(low: float, high: float, most: int) -> list[int]:
    """Exponents for a logarithmic axis from 10^low to 10^high."""
    step = math.ceil((high - low) / most)
    return list(range(math.ceil(low / step) * step, math.floor(high) + 1, step))


@lru_cache(maxsize=512)
def _spaced(low: float, high: float, log: bool, whole: bool, most: int) -> Ticks:
    if log and high > 10 * low:
        span = math.log10(low), math.log10(high)
        powers: list[float] = [*decade_ticks(*span, most)]
        if span[1] - span[0] < 1.5:
            powers += [k + math.log10(m) for k in (powers[0] - 1, *powers) for m in (2, 5)]
        return tuple((10.0**k, from_log10(k)) for k in powers if span[0] <= k <= span[1])
    step = max(round_step(high / most - low / most), 1 if whole else 0)
    counts = range(math.ceil(low / step), math.floor(high / step) + 1)
    return tuple((k * step, _label(k * step, step, max(-low, high))) for k in counts)


def _label(value: float, step: float, size: float) -> str:
    """With the digits that tell it from its neighbours.

    >>> _label(-0.5, 0.5, 1), _label(1.5e6, 5e5, 2e6), _label(1000.02, 0.02, 1000.1)
    ('−0.5', '1.5×10⁶', '1000.02')
    """
    if value == 0 or 1e-3 < size < 1e6:
        text = f"{round(value, -math.floor(math.log10(step) + 1e-9)):.14g}"
    else:
        mantissa, exponent = f"{value:.13e}".split("e")
        text = f"{float(mantissa):.13g}×10{raised(int(exponent))}"
    return text.replace("-", "−")


def ticks(scale: Scale, large: bool = False, most: int = 6) -> Ticks:
    """Values in the units of the data, each with its label."""
    if scale.ticks is not None:
        return scale.ticks
    if scale.label == "n" and scale.log:
        return tuple((size, str(size)) for size in _SIZES)
    return _spaced(*scale.range, scale.log, scale.whole, 4 if large and scale.log else most)
