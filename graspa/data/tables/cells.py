"""Classify a cell as a value, a missing value, a mistyped value or text."""

import re

from graspa.data.tables.dates import is_date, is_period
from graspa.data.tables.numbers import is_number
from graspa.data.tables.times import is_time

NUMBER = "number"
#: The errors a spreadsheet shows in place of a value: #N/A, #DIV/0!, #NAME?, #WERT!.
SHEET_ERROR = r"#(?:N/?[ADV]\b|[A-Z/0]{3,8}[!?])"
_MISSING = re.compile(
    r"|[-–—.?*]+|:|[+\-−]?(?:nan|inf|infinit[ye]|∞|1\.#(?:inf|ind|qnan)0*)"
    rf"|n/?a|n\.[ad]\.|<na>|nat|null|none|nil|missing|{SHEET_ERROR}",
    re.IGNORECASE,
)
_NUMBER_LIKE = re.compile(r"\W{0,3}[OoIl]?[.,]?\d")
_ESCAPE = re.compile(r"_x(00[0-7][0-9A-F])_", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]{3}")


def is_value(cell: str) -> bool:
    """Whether a cell is a number, a date or a time."""
    return is_number(cell) or is_date(cell) or is_time(cell)


def value_type(cell: str) -> str:
    """One of "number", "time", "period" (a month or quarter) and "date", or "" for no value."""
    if is_number(cell):
        return NUMBER
    if is_date(cell):
        return "period" if is_period(cell) else "date"
    return "time" if is_time(cell) else ""


def is_missing(cell: str) -> bool:
    """Whether a cell is empty or says that there is no finite value."""
    return _MISSING.fullmatch(cell) is not None


def is_number_like(cell: str) -> bool:
    """Whether a cell starts as a number does, allowing for a typo such as "O.5" or "<0.1"."""
    return _NUMBER_LIKE.match(cell) is not None


def has_word(cell: str) -> bool:
    """Whether a cell has three letters in a row, which is too many for a typo in a number."""
    return _WORD.search(cell) is not None


def unescaped(cell: str) -> str:
    """A cell without the escapes of Open XML, in which "_x000D_" is a carriage return."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), cell)
