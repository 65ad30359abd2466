"""Entry points: read a table from a path or from bytes."""

import os
from pathlib import Path
from typing import Any

from graspa.data.tables.columns import Columns
from graspa.data.tables.decoding import decode
from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.layout import find_layout
from graspa.data.tables.missing import Missing
from graspa.data.tables.raw import Limits
from graspa.data.tables.samples import Samples
from graspa.data.tables.table import Table
from graspa.data.tables.text import read_text
from graspa.data.tables.transposing import transposed
from graspa.data.tables.wording import KEYWORDS, Wording
from graspa.data.tables.workbook import read_workbook

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


def read_samples(
    path: str | os.PathLike[str],
    x: int | str = 0,
    y: int | str | None = None,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    repeats: str | None = None,
    missing: Missing = None,
    transpose: bool = False,
) -> Samples:
    """Read two columns of a CSV, TSV, whitespace-separated or xlsx file.

    An x listed twice is a jump, or a break if both values are the same. Lines that give no
    sample are in `skipped`, and whatever was assumed is in `notes`.

    Args:
        path: The file. Its format is found from its content.
        x: A column's name, or its index from 0. It holds numbers, dates or times. "row"
            numbers the rows from 0, unless a column has that name.
        y: Likewise, for the values. By default the second column, or the only one.
        sheet: A sheet's name or index. By default, the first with a table of numbers.
        decimal: "." or ",". Needed only where the file leaves it open, as in "1,234".
        encoding: The encoding of a text file that is neither UTF-8 nor UTF-16.
        repeats: "mean" averages the rows that share an x, instead of reading them as a jump.
        missing: A code such as -9999 that stands for a missing value, or a list of them.
        transpose: Whether the samples run along the rows.

    Raises:
        TableError: The file is missing, unreadable or ambiguous.
    """
    table = read_file(path, sheet=sheet, decimal=decimal, encoding=encoding, transpose=transpose)
    return table.samples(x, y, repeats=repeats, missing=missing)


def read_file(path: str | os.PathLike[str], **options: Any) -> Table:
    """Read a file with all its columns. The options are those of `read_table`."""
    file = Path(path)
    try:
        content = file.read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise TableError(
            f"Cannot read {quoted(str(file), 300)}: {cause}; check the path."
        ) from error
    return read_table(content, **options)


def read_table(
    content: bytes,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    transpose: bool = False,
    words: Wording = KEYWORDS,
    max_bytes: int | None = None,
    max_rows: int | None = None,
) -> Table:
    """Read a table in memory. Any bytes give a `Table` or a `TableError`.

    Set both limits for content from strangers. `max_bytes` also bounds what a workbook unpacks
    to, and `max_rows` counts data rows. Messages name their cures in `words`. The other
    arguments are those of `read_samples`.

    >>> table = read_table(b"depth;speed\\n0;5,8\\n15;5,8\\n15;6,8\\n24,4;6,8\\n")
    >>> table.names
    ('depth', 'speed')
    >>> table.samples("depth", "speed").jumps
    array([15.])
    """
    if decimal not in (None, ".", ","):
        raise TableError(
            f"{quoted(str(decimal))} is no decimal mark; set {words.decimal} to '.' or ','."
        )
    if max_bytes is not None and len(content) > max_bytes:
        raise TableError(
            f"The file has {len(content):,} bytes, more than {max_bytes:,}; "
            "keep fewer rows or columns."
        )
    sheets: tuple[str, ...] = ()
    name = None
    limits = Limits(words, max_bytes, max_rows, transpose)
    if content.startswith(_ZIP):
        raw, sheets, name = read_workbook(content, sheet, limits)
    else:
        text, notes = decode(content, encoding, words)
        raw = read_text(text, limits)
        raw.notes += notes
        if sheet is not None:
            raw.notes.append(f"The file is text and has no sheets, so {words.sheet} was ignored.")
    if transpose:
        raw = transposed(raw, max_rows)
    layout = find_layout(raw)
    limits.check_rows(len(layout.rows))
    return Table(raw, Columns(layout, decimal, words), sheets, name)
