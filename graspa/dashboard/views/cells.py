"""A number in one of the page's tables."""

import math

from graspa.core.scaled import format_log10
from graspa.dashboard.schema import Cell
from graspa.studies.numerals import from_log10

# From this power of ten on, more than one digit would only crowd the table.
_VAST = 100


def cell(log10: float | None, otherwise: str = "–", digits: int = 15) -> Cell:
    """Three digits to read, and `digits` for a program.

    >>> cell(0.5, digits=6), cell(None)
    ({'text': '3.16', 'value': '3.16228'}, {'text': '–', 'value': ''})
    """
    if log10 is None or math.isnan(log10):
        return {"text": otherwise, "value": ""}
    if log10 == math.inf:
        return {"text": "∞", "value": ""}
    # A large logarithm leaves fewer digits for its fraction.
    value = format_log10(log10, digits if log10 < 300 else min(digits, 11))
    return {"text": from_log10(log10, 3 if abs(log10) < _VAST else 1), "value": value}
