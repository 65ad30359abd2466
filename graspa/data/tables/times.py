"""Parse times of day and durations as seconds."""

import re
from collections.abc import Sequence
from datetime import timedelta

import numpy as np

from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.raw import Record

_TIME = re.compile(
    r"(?P<sign>-?)(?:(?P<hours>\d{1,9}):(?=\d\d(?![.,])))?(?P<minutes>(?(hours)[0-5]\d|\d{1,9}))"
    r"(?::(?P<seconds>[0-5]\d(?:[.,]\d{1,12})?)|(?(hours)|(?!))) ?(?P<half>[AP]M)?",
    re.ASCII | re.IGNORECASE,
)
# Where a cell's format has no room for 24 hours or more, they come as a day of January 1900.
_DAYS = re.compile(r"1900-01-(\d\d)(?:T(.+))?", re.ASCII)
_DAY = 86_400


def is_time(cell: str) -> bool:
    """Whether a cell is h:mm, h:mm:ss or m:ss.s."""
    return ":" in cell and _TIME.fullmatch(cell) is not None


def time_text(duration: timedelta) -> str:
    """A duration as a spreadsheet shows it.

    >>> time_text(timedelta(days=1, seconds=61.5))
    '24:01:01.500000'
    """
    hours, rest = divmod(abs(duration), timedelta(hours=1))
    return f"{'-' if duration < timedelta() else ''}{hours}{str(rest).removeprefix('0')}"


def parse_times(
    cells: Sequence[str], rows: Sequence[Record], axis: str
) -> tuple[list[float], list[str]]:
    """Seconds for a column of times, and notes on what was assumed."""
    seconds = [_seconds(cell, row) for cell, row in zip(cells, rows, strict=True)]
    notes = []
    steps = np.diff(seconds)
    midnights = steps < -_DAY / 2
    rise = (steps > 0).any() and (steps[~midnights] >= 0).all()
    if axis == "x" and max(seconds) < _DAY and midnights.any() and rise:
        notes.append("The times pass midnight, so a day was added to those after it.")
        seconds = (seconds + _DAY * np.cumsum(np.r_[0, midnights])).tolist()
    example = f"{quoted(cells[-1])} is {seconds[-1]:.15g}"
    return seconds, [f"{axis} is times, counted in seconds: {example}.", *notes]


def _seconds(cell: str, row: Record) -> float:
    if days := _DAYS.fullmatch(cell):
        return _DAY * int(days[1]) + _seconds(days[2] or "0:00", row)
    match = _TIME.fullmatch(cell)
    if match is None:
        raise TableError(
            f"{row.place}: {quoted(cell)} is not a time like the others; write it as h:mm:ss."
        )
    hours = int(match["hours"] or 0)
    if match["half"]:
        hours = hours % 12 + (12 if match["half"].upper() == "PM" else 0)
    seconds = float((match["seconds"] or "0").replace(",", "."))
    seconds += 3600 * hours + 60 * int(match["minutes"])
    return -seconds if match["sign"] else seconds
