"""The x values that a visitor types, or pastes from a spreadsheet."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from graspa.dashboard.scene import readers
from graspa.data.tables import TableError
from graspa.data.tables.dates import is_date, parse_dates
from graspa.data.tables.raw import Record
from graspa.data.tables.times import is_time, parse_times

MOST_TYPED = 10_000
_DECIMAL_COMMA = re.compile(r"[-+−]?\d+,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[-+−]?\d{1,3}(,\d{3})+\.\d+")


class Typed(NamedTuple):
    """`x` is NaN for each of `texts` that could not be read. `notes` say what was assumed."""

    texts: list[str]
    x: list[float]
    notes: list[str]


def read_typed(text: str, dates: bool) -> Typed:
    """Lines, tabs, semicolons, commas and spaces separate values. In a column, 0,5 is a half.

    >>> read_typed("0.5, -1/4 1e3", False).x, read_typed("depth\\n0,5\\n2", False).x
    ([0.5, -0.25, 1000.0], [0.5, 2.0])
    """
    cells = [cell for part in re.split(r"[;\t\r\n]", text) if (cell := part.strip(' "[]'))]
    _check_count(len(cells))
    notes = []
    is_column = len(cells) > 1
    if is_column and cells[0][0].isalpha() and not any(map(_is_value, _items(cells[0]))):
        notes.append(f"{readers.quoted(cells.pop(0))} was read as a heading.")
    commas = [cell for cell in cells if "," in cell]
    if is_column and commas and all(map(_DECIMAL_COMMA.fullmatch, commas)):
        notes.append(f"The comma in {readers.quoted(commas[0])} was read as a decimal mark.")
        cells = [cell.replace(",", ".") for cell in cells]
    elif is_column and commas and all(map(_THOUSANDS.fullmatch, commas)):
        notes.append(f"The comma in {readers.quoted(commas[0])} was read as marking thousands.")
        cells = [cell.replace(",", "") for cell in cells]
    texts = [item for cell in cells for item in _items(cell)]
    _check_count(len(texts))
    moments = [each for each in texts if (is_date if dates else is_time)(each)]
    seconds: dict[str, float] = {}
    try:
        # The whole column tells whether the day or the month comes first, and where days pass.
        seconds = _seconds(moments, dates)
    except TableError as error:
        notes.append(str(error).partition(": ")[2])
        for moment in moments:
            with suppress(TableError):
                seconds |= _seconds([moment], dates)
    x = [seconds[each] if each in seconds else _number(each, dates) for each in texts]
    return Typed(texts, x, notes)


def _seconds(moments: list[str], dates: bool) -> dict[str, float]:
    if not moments:
        return {}
    rows = [Record(1, [])] * len(moments)
    seconds, _ = parse_dates(moments, rows) if dates else parse_times(moments, rows, "x")
    return dict(zip(moments, seconds, strict=True))


def _check_count(count: int) -> None:
    if count > MOST_TYPED:
        raise ValueError(
            f"There are {count:,} values, and the page takes {MOST_TYPED:,}; "
            "give fewer, or use graspa fit."
        )


def _items(cell: str) -> Iterator[str]:
    """Spaces separate only whole values, so "1 + pi" and "2024-03-01 12:00" are one each."""
    for part in [cell] if is_date(cell) else cell.split(","):
        words = part.split()
        if len(words) > 1 and not is_date(part.strip()) and all(map(_is_value, words)):
            yield from words
        elif words:
            yield " ".join(words)


def _is_value(text: str) -> bool:
    return is_date(text) or is_time(text) or not math.isnan(_number(text, False))


def _number(text: str, dates: bool) -> float:
    # As arithmetic, a date such as 03/01/2024 would be a fraction.
    if not (dates and is_date(text)):
        with suppress(ValueError):
            return readers.number(text)
    return math.nan
