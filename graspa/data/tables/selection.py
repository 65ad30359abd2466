"""Select two columns: parse them, skip missing values, merge repeats and sort by x."""

import operator
from bisect import bisect
from collections import Counter
from dataclasses import replace
from itertools import compress

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.core.repeats import merge
from graspa.data.tables.cells import is_missing, is_number_like, is_value
from graspa.data.tables.columns import Columns
from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.missing import Missing, code_note, coded, given_codes, suspected
from graspa.data.tables.ordering import ascending
from graspa.data.tables.raw import Record
from graspa.data.tables.samples import Samples
from graspa.data.tables.shape import NO_VALUES

#: As x, the number of each data row, from 0. It is also the name of that x.
ROW = "row"
_UNNUMBERED = "Empty lines and labels among the rows have no number; NaN would keep one."


class Selection:
    """The rows that have both an x and a y, with what was skipped and assumed on the way."""

    def __init__(self, columns: Columns, x: int | None, y: int, missing: Missing) -> None:
        layout = columns.layout
        self._columns, self._x_index, self._y_index = columns, x, y
        self._names = (ROW if x is None else layout.names[x], layout.names[y])
        self._skipped, self._notes = list(layout.skipped), list(layout.notes)
        self._codes = given_codes(missing)
        for code, line in layout.codes.items():
            self._codes.setdefault(code, line)
        self._found: Counter[float | str] = Counter()
        for k, entry in enumerate(layout.skipped):
            if entry.text in self._codes:  # A row of one missing-value word looks like a label.
                self._found[entry.text] += 1
                self._skipped[k] = replace(entry, reason=NO_VALUES)

        self.rows = [row for row in layout.rows if self._is_complete(row)]
        self._dates = x is not None and columns.are_dates(self.rows, x)
        xs, x_notes = self._row_numbers() if x is None else columns.values(self.rows, x, "x")
        ys, y_notes = columns.values(self.rows, y, "y")
        self.x, self.y = np.array(xs), np.array(ys)
        self._notes += x_notes + y_notes
        if x is not None and not self._dates:
            self._skip_coded(self.x, self._names[0], is_x=True)
        self._skip_coded(self.y, self._names[1], is_x=False)
        self._notes += [code_note(*entry, self._found[entry[0]]) for entry in self._codes.items()]

    def _row_numbers(self) -> tuple[list[float], list[str]]:
        """Rows without a value keep their numbers, so that the others stay in their places."""
        gaps = [entry.line for entry in self._skipped if entry.reason == NO_VALUES]
        counted = sorted([*gaps, *(row.line for row in self._columns.layout.rows)])
        notes = [_UNNUMBERED] if counted[-1] - counted[0] >= len(counted) else []
        return [bisect(counted, row.line) - 1.0 for row in self.rows], notes

    def _is_complete(self, row: Record) -> bool:
        """Skip a row that lacks one value, unless both values are in the other cell: "2.5 7"."""
        layout = self._columns.layout
        for index, other in ((self._x_index, self._y_index), (self._y_index, self._x_index)):
            if index is None:
                continue
            cell = row.cell(layout.columns[index])
            if cell in self._codes:
                self._found[cell] += 1
            elif not is_missing(cell):
                continue
            beside = "" if other is None else row.cell(layout.columns[other])
            is_typo = is_number_like(beside) and not is_value(beside) and not is_missing(beside)
            if other is not None and is_typo:
                raise self._columns.refusal(row, other)
            self._skipped.append(row.skip(f"no value for {layout.names[index]}"))
            return False
        return True

    def _skip_coded(self, values: Floats, name: str, is_x: bool) -> None:
        marked = np.zeros(len(values), bool)
        for code, places in coded(values, self._codes, is_x).items():
            self._found[code] += int(places.sum())
            marked |= places
        self._skip(marked, f"no value for {name}")

    def _skip(self, marked: Bools, reason: str) -> None:
        self._skipped += [row.skip(reason) for row in compress(self.rows, marked)]
        kept = ~marked
        self.rows, self.x, self.y = list(compress(self.rows, kept)), self.x[kept], self.y[kept]

    def samples(self, average: bool) -> Samples:
        """The samples in ascending x."""
        columns, layout = self._columns, self._columns.layout
        for values, name in zip((self.x, self.y), self._names, strict=True):
            self._notes += suspected(values, name, columns.words)
        if not layout.named and len(layout.names) > 2 * len(layout.rows) and not layout.transposed:
            self._notes.append(f"The table is much wider than long.{columns.transpose_hint()}")
        merged = merge(self.x, self.y[:, None], None, average)
        if average:
            x, y, notes = merged.x, merged.y[:, 0], []
            if x.size < self.x.size:
                notes = [f"Repeats were averaged: {self.x.size:,} rows gave {x.size:,} samples."]
            elif (x != self.x).any():
                notes = ["The rows were sorted by x."]
        else:
            if merged.notes:
                copies = np.ones(self.x.size, bool)
                copies[np.unique(merged.target, return_index=True)[1]] = False
                self._skip(copies, "identical row")
                self._notes += ["Identical rows count once."] if self._dates else merged.notes
            order, notes = ascending(self.x, self.y, self.rows, self._x_index or 0, columns)
            x, y = self.x[order], self.y[order]
        twice, same = x[1:] == x[:-1], y[1:] == y[:-1]
        return Samples(
            x=x,
            y=y,
            jumps=x[1:][twice & ~same],
            breaks=x[1:][twice & same],
            x_name=self._names[0],
            y_name=self._names[1],
            dates=self._dates,
            skipped=tuple(sorted(self._skipped, key=operator.attrgetter("unit", "line"))),
            notes=(*self._notes, *notes),
        )

    def too_few(self, in_workbook: bool) -> TableError:
        columns, words = self._columns, self._columns.words
        found = {0: "No row has", 1: "Only one row has"}.get(len(self.rows), "Only one x has")
        hint = ""
        if in_workbook and not self.rows:
            hint = "; formulas have values only once a spreadsheet has saved them"
        return TableError(
            f"{found} values for both {quoted(self._names[0])} and {quoted(self._names[1])}; "
            f"add rows, or set {words.x} and {words.y} among {columns.listed()}{hint}."
            f"{columns.transpose_hint()}"
        )
