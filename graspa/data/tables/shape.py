"""Infer the width and column types of a table's data rows, and recognise rows that differ."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from graspa.data.tables.cells import (
    NUMBER,
    has_word,
    is_missing,
    is_number_like,
    is_value,
    value_type,
)
from graspa.data.tables.numbers import is_number
from graspa.data.tables.raw import SPACES, RawTable, Record, evenly_sampled

SUMMARY = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|median|min|max|minimum|maximum"
    r"|std|stdev|count):?",
    re.IGNORECASE,
)
_HEADING = re.compile(
    r"block|layer|page|part|piece|region|run|scan|section|segment|series|set|table|zone|\D*[:=]",
    re.IGNORECASE,
)
#: The reason for skipping a data row in which every value is missing.
NO_VALUES = "no values"
_MAX_SAMPLED_CELLS = 50_000  # cells


@dataclass(frozen=True)
class Shape:
    """The form of a data row.

    Attributes:
        width: Its usual number of cells.
        numeric: The columns that hold values.
        spaced: Whether white space separates the cells, so that none can be empty.
        row_names: Whether it opens in quotes but has bare numbers, as R writes a named row.
        single: Whether only one column holds anything.
        types: The usual `value_type` of each numeric column.
    """

    width: int
    numeric: tuple[int, ...]
    spaced: bool
    row_names: bool = False
    single: bool = False
    types: dict[int, str] = field(default_factory=dict)

    def is_value(self, column: int, cell: str) -> bool:
        """Whether a cell is a value of its column's type. Above numbers, "2024Q1" is a name."""
        usual = self.types.get(column, NUMBER)
        if self.single and usual != NUMBER:  # A workbook's durations turn into dates at 24 hours.
            return is_value(cell)
        return is_number(cell) or value_type(cell) == usual

    def has_value(self, row: Record) -> bool:
        return any(self.is_value(column, row.cell(column)) for column in self.numeric)

    def is_value_and_label(self, row: Record) -> bool:
        """Whether a row opens with a number and has a word where the next one belongs."""
        first, second, *_ = *self.numeric_cells(row), "", ""
        is_word = second[:1].isalpha() and not is_number_like(second) and not is_missing(second)
        return is_word and is_number_like(first) and self.has_value(row)

    def is_plain_data(self, row: Record) -> bool:
        """The quick test that nearly every row passes: the first two numeric cells are values."""
        cells = row.cells
        for column in self.numeric[:2]:
            if column >= len(cells) or not self.is_value(column, cells[column]):
                return False
        return bool(self.numeric)

    def why_not_data(self, row: Record) -> str | None:
        """Why a row that is not plain data can be skipped, or None if it was meant as data.

        A doubtful row counts as data, so that a typo stops the reading instead of losing a sample.
        """
        filled = [cell for cell in row.cells if cell]
        numeric = self.numeric_cells(row)
        if SUMMARY.fullmatch(filled[0]) and filled[0] in numeric:
            return "summary"
        if all(map(is_missing, numeric)) and len(row.cells) >= self.width:
            return NO_VALUES
        if not any(map(is_number_like, numeric)):
            return "label"
        if _HEADING.fullmatch(filled[0]) and filled[0] in numeric:
            return "label"
        if len(filled) == 1 and has_word(filled[0]):
            return "label" if sum(map(is_value, re.split(r"[\s;,]+", filled[0]))) < 2 else None
        if self.spaced and len(filled) != self.width:
            texts = sum(not is_number_like(cell) and not is_missing(cell) for cell in filled)
            is_prose = 2 * texts >= len(filled) and any(map(has_word, filled))
            if is_prose and not all(map(is_number_like, numeric)):
                return "label"
        return None

    def numeric_cells(self, row: Record) -> list[str]:
        return [row.cells[column] for column in self.numeric if column < len(row.cells)]

    def is_as_wide(self, row: Record) -> bool:
        return len(row.cells) >= self.width > 1


def find_shape(raw: RawTable) -> Shape:
    """Take a majority vote of the rows with two values or more, or else of those with one."""
    widest = max(len(row.cells) for row in raw.rows)
    sample = evenly_sampled(raw.rows, min(400, _MAX_SAMPLED_CELLS // widest))
    # Reversed, so that a tie goes to the later rows: titles come first.
    typed = [(row, list(map(value_type, row.cells))) for row in reversed(sample)]
    seen = Counter(entry for _, types in typed for entry in enumerate(types))
    for _, types in typed:  # A date or time with none like it in its column is a name or a title.
        types[:] = (t if t == NUMBER or seen[c, t] > 1 else "" for c, t in enumerate(types))
    spaced = raw.delimiter == SPACES
    for least in (2, 1):
        if rows := [(row, types) for row, types in typed if sum(map(bool, types)) >= least]:
            break
    else:
        return Shape(widest, (), spaced)

    width = Counter(len(types) for _, types in rows).most_common(1)[0][0]
    if spaced:
        rows = [(row, types) for row, types in rows if len(types) == width]
    votes: dict[int, Counter[str]] = defaultdict(Counter)
    for row, types in rows:
        for column, cell in enumerate(row.cells):
            if types[column] or not is_missing(cell):
                votes[column][types[column]] += 1
    numeric = tuple(sorted(c for c, vote in votes.items() if vote.pop("", 0) <= vote.total()))
    usual = {column: votes[column].most_common(1)[0][0] for column in numeric}
    last = rows[0][0].text
    row_names = last.startswith('"') and last.count('"') < 2 * width
    return Shape(width, numeric, spaced, row_names, len(votes) == 1, usual)
