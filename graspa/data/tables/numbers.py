"""Parse numbers in any locale, and infer whether the decimal mark is a point or a comma."""

import re
from collections.abc import Iterable, Sequence

from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.raw import Record
from graspa.data.tables.wording import Wording


class Stored(str):
    """The text of a number that a workbook holds as a number: no decimal mark applies to it."""

    __slots__ = ()


_LONGEST = 400
# Nearly every cell is plain, and skips the full grammar.
_PLAIN = {
    marks: re.compile(rf"[+-]?(?:\d++[{marks}]?\d*+|[{marks}]\d++)(?:[eE][+-]?\d++)?", re.ASCII)
    for marks in (".", ",", ".,")
}
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_TO_ASCII = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63", "-")
    | dict.fromkeys("\xa0\u2007\u2009\u202f", " ")
    | {"\u2019": "'", "\u200b": "", "\u200e": "", "\u200f": ""}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)


def _grammar(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{other} '])\d{{3}}(?:(?P=group)\d{{3}})*"
    indian = rf"[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}" if other == "," else "(?!)"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?\d)(?P<whole>{grouped}|{indian}|\d*+)"
        rf"(?:[{mark}](?P<part>\d*+))?"
        rf"(?:(?:[ed]|\s?[×x*·]\s?10\^)(?P<power>[+-]?\d++)"
        # Fortran drops the letter from a three-digit exponent: 1.234567-105.
        rf"|(?<=[{mark}\d]\d{{3}})(?(part)(?P<bare>[+-]\d{{3}})|(?!)))?",
        re.ASCII | re.IGNORECASE,
    )


_GRAMMARS = {".": _grammar(".", ","), ",": _grammar(",", ".")}


def _ascii(cell: str) -> str:
    return cell if cell.isascii() else cell.translate(_TO_ASCII)


def parse_number(cell: str, mark: str) -> float | None:
    """The value of a cell with `mark` as its decimal mark, or None if it is no number.

    >>> parse_number("−1.234,5", ","), parse_number("1.5D+02", "."), parse_number("1,5", ".")
    (-1234.5, 150.0, None)
    """
    if _PLAIN[mark].fullmatch(cell) or isinstance(cell, Stored):
        return float(cell.replace(",", "."))
    if len(cell) > _LONGEST:
        return None
    match = _GRAMMARS[mark].fullmatch(_ascii(cell))
    if match is None or (match["group"] and (match["power"] or match["bare"])):
        return None
    whole = "".join(filter(str.isdigit, match["whole"]))
    power = match["power"] or match["bare"] or "0"
    return float(f"{match['sign']}0{whole}.{match['part'] or ''}e{power}")


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark."""
    if _PLAIN[".,"].fullmatch(cell):
        return True
    return parse_number(cell, ",") is not None or parse_number(cell, ".") is not None


def _only_mark(cell: str) -> str | None:
    """The decimal mark a cell proves: "1,5" and "1.234,5" prove a comma, "1,234" nothing."""
    if cell.isdigit() or isinstance(cell, Stored) or _is_ambiguous(cell):
        return None
    point, comma = parse_number(cell, "."), parse_number(cell, ",")
    if (point is None) == (comma is None):
        return None
    return "." if comma is None else ","


def _is_ambiguous(cell: str) -> bool:
    return not isinstance(cell, Stored) and _AMBIGUOUS.fullmatch(_ascii(cell)) is not None


def decimal_mark(
    cells: Sequence[str],
    rows: Sequence[Record],
    others: Iterable[str],
    delimiter: str | None,
    words: Wording,
) -> tuple[str, list[str]]:
    """The decimal mark of a column, and a note if the column does not prove it itself.

    `others` are cells from the rest of the table, which are asked only in that case.
    """
    if proved := next(filter(None, map(_only_mark, cells)), None):
        return proved, []
    index = next((i for i, cell in enumerate(cells) if _is_ambiguous(cell)), None)
    if index is None:
        return ".", []

    cell, place = cells[index], f"{rows[index].place}: {quoted(cells[index])}"
    elsewhere = set(filter(None, map(_only_mark, others)))
    if len(elsewhere) == 1:
        mark = elsewhere.pop()
        if mark in cell:
            return mark, []
        why = "as the other columns suggest"
    elif elsewhere or any("," in cell for cell in cells):
        raise TableError(
            f"{place} can be {parse_number(cell, ','):g} or {parse_number(cell, '.'):g}; "
            f"set {words.decimal} to ',' for the first or '.' for the second."
        )
    elif delimiter == ";":
        mark, why = ".", "although files with semicolons often group thousands with points"
    else:
        return ".", []
    other = "," if mark == "." else "."
    return mark, [
        f"{place} was read as {parse_number(cell, mark):g}, {why}; "
        f"if that is wrong, set {words.decimal} to '{other}'."
    ]
