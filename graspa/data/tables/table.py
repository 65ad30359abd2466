"""A table that has been read, and the samples in any two of its columns."""

import math
import operator
import re
from collections.abc import Sequence

import numpy as np

from graspa.data.tables.cells import is_missing, is_number_like, is_value
from graspa.data.tables.dates import is_date, parse_dates
from graspa.data.tables.errors import TableError, listed, quoted
from graspa.data.tables.grid import Row, spread
from graspa.data.tables.header import tidy
from graspa.data.tables.layout import Layout
from graspa.data.tables.numbers import decimal_mark, is_number, parse_number
from graspa.data.tables.ordering import ascending
from graspa.data.tables.ragged import check_alignment
from graspa.data.tables.samples import Samples, Skipped

_UNIT_SUFFIX = re.compile(r" ?[(\[].*")
_CORRECT = "correct it, or start the line with # to skip it"


class Table:
    """The data rows of a file, still as text. `read_table` and `read_file` make one.

    Attributes:
        names: A distinct name for each column: "column 1" and so on where there is no header.
        sheets: The sheets of a workbook. Empty for text.
        sheet: The sheet that was read. None for text.
    """

    def __init__(
        self,
        layout: Layout,
        decimal: str | None = None,
        sheets: tuple[str, ...] = (),
        sheet: str | None = None,
    ) -> None:
        self._layout = layout
        self._decimal = decimal
        self.names = layout.names
        self.sheets = sheets
        self.sheet = sheet

    def preview(self, count: int) -> list[list[str]]:
        """The first `count` data rows, with one cell for each name."""
        rows, columns = self._layout.rows[: max(count, 0)], self._layout.columns
        return [[str(row.cell(column)) for column in columns] for row in rows]

    def samples(self, x: int | str = 0, y: int | str = 1) -> Samples:
        """The samples in two columns, each given by its name or its index from 0."""
        layout = self._layout
        if len(self.names) < 2:
            raise TableError(
                f"Line {layout.rows[0].line}: {quoted(layout.rows[0].shown())} is one column, but "
                "x and y need two; separate them with a comma, a semicolon, a tab or a space."
            )
        x_index, y_index = self._index(x, "x"), self._index(y, "y")
        if x_index == y_index:
            raise TableError(f"x and y are both {quoted(self.names[x_index])}; choose two columns.")
        x_column, y_column = layout.columns[x_index], layout.columns[y_index]
        check_alignment(layout)

        rows, skipped = [], list(layout.skipped)
        for row in layout.rows:
            if is_missing(row.cell(x_column)):
                skipped.append(self._incomplete(row, x_index, y_index))
            elif is_missing(row.cell(y_column)):
                skipped.append(self._incomplete(row, y_index, x_index))
            else:
                rows.append(row)

        lines = [row.line for row in rows]
        written = [row.cells[x_column] for row in rows]
        judged = spread(written)
        dates = 2 * sum(map(is_date, judged)) > len(judged)
        xs, x_notes = parse_dates(written, lines) if dates else self._numbers(rows, x_index, "x")
        ys, y_notes = self._numbers(rows, y_index, "y")
        if len(rows) < 2 or min(xs) == max(xs):
            raise self._too_few(len(rows), x_index, y_index)

        x_values, y_values = np.array(xs), np.array(ys)
        order, order_notes = ascending(x_values, y_values, lines, written)
        x_values, y_values = x_values[order], y_values[order]
        twice, same = x_values[1:] == x_values[:-1], y_values[1:] == y_values[:-1]
        return Samples(
            x=x_values,
            y=y_values,
            jumps=x_values[1:][twice & ~same],
            breaks=x_values[1:][twice & same],
            x_name=self.names[x_index],
            y_name=self.names[y_index],
            dates=dates,
            skipped=tuple(sorted(skipped, key=operator.attrgetter("line"))),
            notes=(*layout.notes, *x_notes, *y_notes, *order_notes),
        )

    def _index(self, choice: int | str, axis: str) -> int:
        """A name may differ in letter case or lack its unit, while only one column fits."""
        if not isinstance(choice, str):
            if 0 <= operator.index(choice) < len(self.names):
                return operator.index(choice)
        elif choice in self.names:
            return self.names.index(choice)
        else:
            folded = [name.casefold() for name in self.names]
            wanted = tidy(choice).casefold()
            for names in (folded, [_UNIT_SUFFIX.sub("", name) for name in folded]):
                if names.count(wanted) == 1:
                    return names.index(wanted)
        shown = quoted(choice) if isinstance(choice, str) else choice
        raise TableError(f"There is no column {shown}; set {axis} to one of {listed(self.names)}.")

    def _incomplete(self, row: Row, lacking: int, other: int) -> Skipped:
        """Skip a row that lacks one value, unless the other cell has swallowed it: "2.5 7"."""
        cell = row.cell(self._layout.columns[other])
        if is_number_like(cell) and not is_value(cell) and not is_missing(cell):
            raise TableError(f"{self._place(row, other)} is not a number; {_CORRECT}.")
        return row.skip(f"no value for {self.names[lacking]}")

    def _place(self, row: Row, index: int) -> str:
        cell = row.cell(self._layout.columns[index])
        return f"Line {row.line}: {quoted(cell)} in {quoted(self.names[index])}"

    def _numbers(self, rows: Sequence[Row], index: int, axis: str) -> tuple[list[float], list[str]]:
        layout = self._layout
        column = layout.columns[index]
        cells = [row.cells[column] for row in rows]
        notes: list[str] = []
        mark = self._decimal
        if mark is None:
            others = (cell for row in spread(layout.rows) for cell in row.cells[:50])
            mark, notes = decimal_mark(cells, [row.line for row in rows], others, layout.delimiter)
        numbers = []
        for row, cell in zip(rows, cells, strict=True):
            number = parse_number(cell, mark)
            if number is None or not math.isfinite(number):
                raise TableError(
                    f"{self._place(row, index)} {self._fault(cell, cells, mark, axis)}."
                )
            numbers.append(number)
        return numbers, notes

    def _fault(self, cell: str, cells: Sequence[str], mark: str, axis: str) -> str:
        """Why a cell is no number, and the cure."""
        other = "," if mark == "." else "."
        if parse_number(cell, mark) is not None:
            return "is too large for floating point; rescale the column"
        if is_number(cell) and self._decimal:
            return f"is not a number with decimal {mark!r}; set decimal to {other!r} or correct it"
        if is_number(cell):
            return f"does not use the decimal mark {mark!r} as other rows do; correct it"
        if (cell[0] + cell[-1] == "()" and is_number(cell[1:-1])) or is_number(cell.rstrip("-")):
            return "is not a number; write a negative number with a minus sign in front"
        choose = f"set {axis} to a column of numbers among {listed(self.names)}"
        if axis == "y" and is_date(cell):
            return f"is a date, which only x can be; {choose}"
        if not any(map(is_value, spread(cells))):
            return f"is not a number; write plain numbers, or {choose}"
        return f"is not a number; {_CORRECT}"

    def _too_few(self, count: int, x_index: int, y_index: int) -> TableError:
        found = {0: "No row has", 1: "Only one row has"}.get(count, "Only one x has")
        hint = ""
        if self.sheets and not count:
            hint = "; formulas have values only once a spreadsheet has saved them"
        return TableError(
            f"{found} values for both {quoted(self.names[x_index])} and "
            f"{quoted(self.names[y_index])}; add rows, or set x and y among "
            f"{listed(self.names)}{hint}."
        )
