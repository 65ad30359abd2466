"""Rows of text cells, as both text files and sheets give them, and limits on their size."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from graspa.data.tables.errors import TableError
from graspa.data.tables.samples import Skipped
from graspa.data.tables.wording import Wording

MAX_COLUMNS = 1_000
#: Characters of a line or a cell that are kept for reports.
MAX_SHOWN = 200
#: Room for titles and comments on top of a limit on data rows.
SPARE_LINES = 1_000
#: The `RawTable.delimiter` of columns separated by any white space.
SPACES = " "

T = TypeVar("T")


class Record(NamedTuple):
    """A line that is not empty. `text` is the line as written; a sheet's rows have none.

    In a transposed table it is a column of the file, and `line` is that column's number.
    """

    line: int
    cells: list[str]
    text: str = ""
    unit: str = "line"

    @property
    def place(self) -> str:
        return f"{self.unit.capitalize()} {self.line}"

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def written(self) -> str:
        return self.text.strip() or ", ".join(filter(None, self.cells))

    def shown(self) -> str:
        return self.written()[:MAX_SHOWN]

    def skip(self, reason: str) -> Skipped:
        return Skipped(self.line, reason, self.shown(), self.unit)


@dataclass
class RawTable:
    """The rows and the comment lines of a file. `delimiter` is None for a sheet."""

    rows: list[Record] = field(default_factory=list)
    comments: list[Record] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    delimiter: str | None = None
    transposed: bool = False


@dataclass(frozen=True)
class Limits:
    """How large a table may be, and the words in which to refuse a larger one."""

    words: Wording
    max_bytes: int | None = None
    max_rows: int | None = None
    transposing: bool = False

    @property
    def max_columns(self) -> int:
        """Columns that are to be transposed count as rows."""
        return (self.max_rows or sys.maxsize) if self.transposing else MAX_COLUMNS

    def check_rows(self, count: int, spare: int = 0) -> None:
        if self.max_rows is not None and count > self.max_rows + spare:
            raise TableError(f"The table has more than {self.max_rows:,} rows; keep fewer of them.")

    def check_columns(self, line: int, count: int) -> None:
        if count > self.max_columns:
            raise self.too_wide(line, f"{count:,} columns, more than {self.max_columns:,}")

    def too_wide(self, line: int, fault: str) -> TableError:
        turn = (
            "" if self.transposing else f" If the samples run along rows, {self.words.transpose}."
        )
        return TableError(
            f"Line {line} has {fault}; put one sample on each line and keep only the columns you "
            f"need.{turn}"
        )


def evenly_sampled(items: Sequence[T], most: int = 200) -> Sequence[T]:
    """At most `most` items from all over a sequence: enough to infer its format."""
    return items[:: max(1, -(-len(items) // most))]


def empty_lines(filled: Sequence[int], last: int) -> list[Skipped]:
    """Report the lines from 1 to `last` that are not in the ascending list `filled`.

    Past a thousand of them, each run is one entry, so the report never outgrows the data.
    """
    each = last - len(filled) <= SPARE_LINES
    skipped: list[Skipped] = []
    for before, after in zip([0, *filled], [*filled, last + 1], strict=True):
        count = after - before - 1
        if count > 1 and not each:
            skipped.append(Skipped(before + 1, f"{count:,} empty lines", ""))
        elif count:
            skipped.extend(Skipped(line, "empty line", "") for line in range(before + 1, after))
    return skipped
