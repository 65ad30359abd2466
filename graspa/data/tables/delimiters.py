"""Splitting a line into cells, and finding the delimiter that a file uses."""

import csv
import re
from collections import Counter
from collections.abc import Sequence

from graspa.data.tables.cells import is_value
from graspa.data.tables.raw import SPACES, evenly_sampled

#: In order of preference: the earlier ones are less likely to be in a line by chance.
_DELIMITERS = ("\t", ";", "|", ",", SPACES)
_TOKEN = re.compile(
    r'"([^"]*+)"(?!\S)'
    r"|(\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:\d\d\S*+(?: [AP]M\b)?|\S+)"  # a date keeps its time
)
_NO_BREAK_THOUSANDS = re.compile(r"(?<![\d.,])\d{1,3}(?:[\xa0\u2009\u202f]\d{3})++(?!\d)")
_TWO_NUMBERS = re.compile(r"\d[\s;|,]++[-+.]?\d")
_SAMPLED_CHARACTERS = 600  # characters of a line


def split(line: str, delimiter: str) -> list[str]:
    """The cells of a line, without their quotes and surrounding space."""
    if delimiter == SPACES or (delimiter == "\t" and "\t" not in line and _is_spaced(line)):
        return _split_on_space(line)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            cells = line.split(delimiter)
    else:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def _is_spaced(line: str) -> bool:
    """Whether a line among tab-separated ones is a row typed with spaces instead."""
    return all(map(is_value, line.split()))


def _split_on_space(line: str) -> list[str]:
    if not line.isascii() and " " in line.strip():
        line = _NO_BREAK_THOUSANDS.sub(lambda match: "'".join(match[0].split()), line)
    if '"' in line or ":" in line:
        return [inside.strip() or bare for inside, bare in _TOKEN.findall(line)]
    return line.split()


def find_delimiter(lines: Sequence[str]) -> str:
    """The delimiter that turns the lines into rows of values.

    `csv.Sniffer` counts characters, so a title or a decimal comma misleads it. This counts the
    lines that come out with two values or more.
    """
    sample = [line[:_SAMPLED_CHARACTERS] for line in evenly_sampled(lines)]
    for least in (2, 1):
        found = {mark: _rows(sample, mark, least) for mark in _DELIMITERS}
        counts = {mark: _commonest_width(rows) for mark, rows in found.items()}
        if best := max(counts.values()):
            able = [mark for mark in _DELIMITERS if 2 * counts[mark] >= best]
            mark = min(able, key=lambda mark: _leaves_cells_joined(found[mark], mark))
            return SPACES if mark == "\t" and _tabs_only_align(found[mark]) else mark
    return max(_DELIMITERS[:-1], key=lambda mark: sum(mark in line for line in sample))


def _rows(lines: Sequence[str], delimiter: str, least: int) -> list[list[str]]:
    rows = (split(line, delimiter) for line in lines if delimiter == SPACES or delimiter in line)
    return [cells for cells in rows if sum(map(is_value, cells)) >= least]


def _commonest_width(rows: list[list[str]]) -> int:
    return max(Counter(map(len, rows)).values(), default=0)


def _leaves_cells_joined(rows: list[list[str]], delimiter: str) -> bool:
    """Whether most rows keep a delimiter in a cell, as "1,5 2,5" does when cut at commas."""

    def is_joined(cell: str) -> bool:
        if delimiter.isspace() and cell.endswith((",", ";")):
            return True
        if not _TWO_NUMBERS.search(cell):
            return False
        return not is_value(cell) or (delimiter == "," and " " in cell and ":" not in cell)

    return 2 * sum(any(map(is_joined, cells)) for cells in rows) > len(rows)


def _tabs_only_align(rows: list[list[str]]) -> bool:
    """Whether runs of tabs line the columns up, rather than stand for empty cells."""
    filled = [[cell for cell in cells if cell] for cells in rows]
    return (
        len(set(map(len, rows))) > 1
        and len(set(map(len, filled))) == 1
        and all(is_value(cell) and " " not in cell for cells in filled for cell in cells)
    )
