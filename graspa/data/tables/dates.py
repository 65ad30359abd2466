"""Parse dates as seconds since 1970 UTC, and format them again."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.raw import Record

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_TIME = (
    r"(?:(?:T|,? +)(?P<hour>\d\d?)(?P<rest>:\d\d(?::\d\d(?:[.,]\d{1,12})?)?)"
    r" ?(?P<half>[AP]M)? ?(?P<zone>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?)?"
)
_FORMS = [
    re.compile(form + _TIME, re.ASCII | re.IGNORECASE)
    for form in (
        r"(?P<year>\d{4})(?:[-/]|\.(?=\d\d?\.))(?P<month>\d\d?)(?:[-/.](?P<day>\d\d?))?",
        r"(?P<day>\d\d?)(?P<by>[-/.])(?P<month>\d\d?)(?P=by)(?P<year>\d{4}|\d\d)",
        rf"(?P<day>\d\d?)[- ]{_MONTH}[- ](?P<year>\d{{4}}|\d\d)",
        rf"{_MONTH} (?P<day>\d\d?),? (?P<year>\d{{4}})",
        r"(?P<year>\d{4})[- ]?(?P<month>M\d\d?|Q[1-4])(?P<day>)",
    )
]
# The form that leaves open whether the day or the month comes first.
_NUMERIC = _FORMS[1]
_CURE = "write dates as YYYY-MM-DD"


def _match(cell: str) -> re.Match[str] | None:
    if 6 <= len(cell) <= 60:
        for form in _FORMS:
            if match := form.fullmatch(cell):
                return match
    return None


def is_date(cell: str) -> bool:
    """Whether a cell has the form of a date. It may still be impossible or ambiguous."""
    return _match(cell) is not None


def is_day(cell: str) -> bool:
    """Whether a cell is a date with its day, and not just a month or a quarter."""
    return bool((match := _match(cell)) and match["day"])


def is_period(cell: str) -> bool:
    """Whether a cell is a month or a quarter such as "2024M02" or "2024Q1"."""
    return _FORMS[-1].fullmatch(cell) is not None


def parse_dates(cells: Sequence[str], rows: Sequence[Record]) -> tuple[list[float], list[str]]:
    """Seconds since 1970 UTC for a column of dates, and notes on what was assumed."""
    notes = ["x is dates, counted in seconds since 1970; those without a time zone are UTC."]
    day_first: bool | None = None
    seconds = []
    for cell, row in zip(cells, rows, strict=True):
        match = _match(cell)
        if match is None or len(match["year"]) < 4:
            fault = "is not a date like the others" if match is None else "has no century"
            raise TableError(f"{row.place}: {quoted(cell)} {fault}; {_CURE}.")
        day, month = match["day"] or "1", match["month"]
        if match.re is _NUMERIC:
            if day_first is None:
                day_first = _day_comes_first(cells, cell, row)
                notes.append(f"Dates were read with the {'day' if day_first else 'month'} first.")
            if not day_first:
                day, month = month, day
        try:
            seconds.append((_moment(match, day, month) - _EPOCH).total_seconds())
        except ValueError:
            raise TableError(f"{row.place}: {quoted(cell)} is no real date; {_CURE}.") from None
    return seconds, notes


def _day_comes_first(cells: Sequence[str], cell: str, row: Record) -> bool:
    """A number above 12 anywhere in the column settles it. So do points: 01.02.2024."""
    for match in filter(None, map(_NUMERIC.fullmatch, cells)):
        if match["by"] == "." or int(match["day"]) > 12:
            return True
        if int(match["month"]) > 12:
            return False
    raise TableError(f"{row.place}: {quoted(cell)} can have the day or the month first; {_CURE}.")


def _month_number(month: str) -> int:
    """From "2", "feb" or "m02". A quarter such as "q2" stands for its first month."""
    if month in _MONTHS:
        return _MONTHS.index(month) + 1
    return 3 * int(month[1]) - 2 if month[0] == "q" else int(month.removeprefix("m"))


def _moment(match: re.Match[str], day: str, month: str) -> datetime:
    number = _month_number(month.lower())
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].upper() == "PM" else 0)
    zone = match["zone"] if match["zone"] and match["zone"][0] in "+-" else "Z"
    return datetime.fromisoformat(
        f"{match['year']}-{number:02}-{day:0>2}T{hour:02}{match['rest'] or ':00'}{zone}"
    )


def iso_date(seconds: float) -> str:
    """The ISO 8601 form of seconds since 1970 UTC. Midnight is the date alone.

    >>> iso_date(86400), iso_date(90000.5)
    ('1970-01-02', '1970-01-02T01:00:00.500000Z')
    """
    try:
        moment = _EPOCH + timedelta(seconds=float(seconds))
    except (OverflowError, ValueError):
        raise ValueError(f"{seconds} seconds since 1970 is outside the years 1 to 9999.") from None
    return moment.isoformat().replace("+00:00", "Z").removesuffix("T00:00:00Z")


def iso_seconds(text: str) -> float | None:
    """The seconds since 1970 UTC of an ISO 8601 date, or None if it is none. No zone means UTC.

    >>> iso_seconds("1970-01-02"), iso_seconds(" 1970-01-01T02:00+01:00"), iso_seconds("soon")
    (86400.0, 3600.0, None)
    """
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        return None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
