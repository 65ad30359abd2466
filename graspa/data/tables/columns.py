"""Choosing among a table's columns, and reading the values in one."""

import math
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from graspa.data.tables.cells import is_missing, is_value
from graspa.data.tables.dates import is_date, parse_dates
from graspa.data.tables.errors import TableError, listed, quoted
from graspa.data.tables.header import tidy
from graspa.data.tables.layout import Layout
from graspa.data.tables.numbers import decimal_mark, is_number, parse_number
from graspa.data.tables.raw import Record, evenly_sampled
from graspa.data.tables.times import is_time, parse_times
from graspa.data.tables.wording import Wording

_UNIT_SUFFIX = re.compile(r" ?[(\[].*")
_NEAR = 100  # rows in which a column's first value is looked for


@dataclass(frozen=True)
class Columns:
    """The columns of a layout, by their index from 0. `axis` is always "x" or "y"."""

    layout: Layout
    decimal: str | None
    words: Wording

    def find(self, choice: int | str, names: Sequence[str] = ()) -> int | None:
        """A name may differ in case or lack its unit, if one column fits, or be "column 2"."""
        names = names or self.layout.names
        if not isinstance(choice, str):
            return operator.index(choice) if 0 <= operator.index(choice) < len(names) else None
        if choice in names:
            return names.index(choice)
        folded, wanted = [name.casefold() for name in names], tidy(choice).casefold()
        numbered = [f"column {number}" for number in range(1, len(names) + 1)]
        for forms in (folded, [_UNIT_SUFFIX.sub("", name) for name in folded], numbered):
            if forms.count(wanted) == 1:
                return forms.index(wanted)
        return None

    def index(self, choice: int | str, axis: str) -> int:
        for names in (self.layout.names, *self.layout.aliases):
            if (index := self.find(choice, names)) is not None:
                return index
        shown = quoted(choice) if isinstance(choice, str) else choice
        raise TableError(
            f"There is no column {shown}; set {getattr(self.words, axis)} to one of "
            f"{self.listed()}.{self.transpose_hint()}"
        )

    def listed(self) -> str:
        """Each column's index, name and first value."""
        rows = self.layout.rows[:_NEAR]
        firsts = [
            next((row.cell(column) for row in rows if not is_missing(row.cell(column))), "")
            for column in self.layout.columns
        ]
        return listed(self.layout.names, firsts)

    def transpose_hint(self) -> str:
        """A sentence for a table that is wider than long, or opens with a run such as years."""
        layout = self.layout
        wide = len(layout.names) > max(len(layout.rows), 2)
        if layout.transposed or not (
            wide or _is_run(layout.names) or _is_run(layout.rows[0].cells)
        ):
            return ""
        return f" If the samples run along the rows, {self.words.transpose}."

    def are_dates(self, rows: Sequence[Record], index: int) -> bool:
        sample = [row.cells[self.layout.columns[index]] for row in evenly_sampled(rows)]
        return 2 * sum(map(is_date, sample)) > len(sample) and not any(map(is_time, sample))

    def values(
        self, rows: Sequence[Record], index: int, axis: str
    ) -> tuple[list[float], list[str]]:
        """The numbers in a column, or its dates or times in seconds, and notes on them."""
        layout = self.layout
        cells = [row.cells[layout.columns[index]] for row in rows]
        sample = evenly_sampled(cells)
        if axis == "x" and self.are_dates(rows, index):
            return parse_dates(cells, rows)
        if sum(map(is_time, sample)) > sum(map(is_number, sample)):
            return parse_times(cells, rows, axis)
        notes: list[str] = []
        mark = self.decimal
        if mark is None:
            others = (cell for row in evenly_sampled(layout.rows) for cell in row.cells[:50])
            mark, notes = decimal_mark(cells, rows, others, layout.delimiter, self.words)
        numbers = []
        for row, cell in zip(rows, cells, strict=True):
            number = parse_number(cell, mark)
            if number is None or not math.isfinite(number):
                raise self.refusal(row, index, self._fault(cell, cells, mark, axis))
            numbers.append(number)
        return numbers, notes

    def refusal(self, row: Record, index: int, fault: str = "") -> TableError:
        """Refuse a cell, by default as a typo."""
        cell = row.cell(self.layout.columns[index])
        if not fault:
            skip = "" if self.layout.transposed else ", or start the line with # to skip it"
            fault = f"is not a number; correct it{skip}."
            if cell.isalpha():
                fault += f" If it marks a missing value, {self.words.missing.format(quoted(cell))}."
        return TableError(
            f"{row.place}: {quoted(cell)} in {quoted(self.layout.names[index])} {fault}"
        )

    def _fault(self, cell: str, cells: Sequence[str], mark: str, axis: str) -> str:
        """Why a cell is no number, and the cure. Empty if there is no more to say than that."""
        other = "," if mark == "." else "."
        if parse_number(cell, mark) is not None:
            return "is too large for floating point; rescale the column."
        if is_number(cell) and self.decimal:
            return (
                f"is not a number with decimal {mark!r}; "
                f"set {self.words.decimal} to {other!r} or correct it."
            )
        if is_number(cell):
            return f"does not use the decimal mark {mark!r} as other rows do; correct it."
        if (cell[0] + cell[-1] == "()" and is_number(cell[1:-1])) or is_number(cell.rstrip("-")):
            return "is not a number; write a negative number with a minus sign in front."
        choose = f"set {getattr(self.words, axis)} to a column of numbers among {self.listed()}."
        if axis == "y" and is_date(cell):
            return f"is a date, which only x can be; {choose}"
        if any(map(is_value, evenly_sampled(cells))):
            return ""
        count = f" To number the rows, {self.words.row_number}." if axis == "x" else ""
        return f"is not a number; write plain numbers, or {choose}{self.transpose_hint() or count}"


def _is_run(cells: Sequence[str]) -> bool:
    """Whether a row holds three dates or more, or as many numbers that rise in even steps."""
    numbers = [number for cell in cells if (number := parse_number(cell, ".")) is not None]
    steps = {round(after - before, 9) for before, after in pairwise(numbers)}
    return sum(map(is_date, cells)) >= 3 or (len(numbers) >= 3 and steps != {0} and len(steps) == 1)
