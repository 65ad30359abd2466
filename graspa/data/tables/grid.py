"""Cells in rows: the form that text files and sheets share before anything is interpreted."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from graspa.data.tables.errors import TableError
from graspa.data.tables.samples import Skipped

MAX_COLUMNS = 1_000
#: Characters of a line or a cell that are kept for reports.
MAX_SHOWN = 200
#: Room for titles and comments on top of a limit on data rows.
SPARE_LINES = 1_000
#: The `Grid.delimiter` of columns separated by any white space.
SPACES = " "

T = TypeVar("T")


class Row(NamedTuple):
    """A line that is not empty. `text` is the line as written; a sheet's rows have none."""

    line: int
    cells: list[str]
    text: str = ""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def shown(self) -> str:
        return (self.text.strip() or ", ".join(filter(None, self.cells)))[:MAX_SHOWN]

    def skip(self, reason: str) -> Skipped:
        return Skipped(self.line, reason, self.shown())


@dataclass
class Grid:
    """The rows and the comment lines of a file. `delimiter` is None for a sheet."""

    rows: list[Row] = field(default_factory=list)
    comments: list[Row] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    delimiter: str | None = None


def spread(items: Sequence[T], most: int = 200) -> Sequence[T]:
    """At most `most` items from all over a sequence: enough to judge its form by."""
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


def check_rows(count: int, max_rows: int | None, spare: int = 0) -> None:
    if max_rows is not None and count > max_rows + spare:
        raise TableError(f"The table has more than {max_rows:,} rows; keep fewer of them.")


def check_columns(line: int, count: int) -> None:
    if count > MAX_COLUMNS:
        raise TableError(
            f"Line {line} has {count:,} columns, more than {MAX_COLUMNS:,}; "
            "put one sample on each line and keep only the columns you need."
        )
