"""The ways in: a path or bytes."""

import os
from pathlib import Path

from graspa.data.tables.decoding import decode
from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.grid import check_rows
from graspa.data.tables.layout import find_layout
from graspa.data.tables.samples import Samples
from graspa.data.tables.table import Table
from graspa.data.tables.text import read_text
from graspa.data.tables.workbook import read_workbook

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")


def read_samples(
    path: str | os.PathLike[str],
    x: int | str = 0,
    y: int | str = 1,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Samples:
    """Read two columns of a CSV, TSV, whitespace-separated or xlsx file.

    An x listed twice is a jump, or a break if both values are the same. Lines that give no
    sample are in `skipped`, and whatever was assumed is in `notes`.

    Args:
        path: The file. Its format is found from its content.
        x: A column's name, or its index from 0. It holds numbers or dates.
        y: Likewise, for the values.
        sheet: A sheet's name or index. By default, the first with a table of numbers.
        decimal: "." or ",". Needed only where the file leaves it open, as in "1,234".
        encoding: The encoding of a text file that is neither UTF-8 nor UTF-16.

    Raises:
        TableError: The file is missing, unreadable or ambiguous.
    """
    return read_file(path, sheet=sheet, decimal=decimal, encoding=encoding).samples(x, y)


def read_file(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Table:
    """Read a file with all its columns. The arguments are those of `read_samples`."""
    file = Path(path)
    try:
        content = file.read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise TableError(
            f"Cannot read {quoted(str(file), 300)}: {cause}; check the path."
        ) from error
    return read_table(content, sheet=sheet, decimal=decimal, encoding=encoding)


def read_table(
    content: bytes,
    *,
    sheet: str | int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    max_bytes: int | None = None,
    max_rows: int | None = None,
) -> Table:
    """Read a table in memory. Any bytes give a `Table` or a `TableError`.

    Set both limits for content from strangers. `max_bytes` also bounds what a workbook unpacks
    to, and `max_rows` counts data rows. The other arguments are those of `read_samples`.

    >>> table = read_table(b"depth;speed\\n0;5,8\\n15;5,8\\n15;6,8\\n24,4;6,8\\n")
    >>> table.names
    ('depth', 'speed')
    >>> table.samples("depth", "speed").jumps
    array([15.])
    """
    if decimal not in (None, ".", ","):
        raise TableError(f"{quoted(str(decimal))} is no decimal mark; set decimal to '.' or ','.")
    if max_bytes is not None and len(content) > max_bytes:
        raise TableError(
            f"The file has {len(content):,} bytes, more than {max_bytes:,}; "
            "keep fewer rows or columns."
        )
    sheets: tuple[str, ...] = ()
    name = None
    if content.startswith(_ZIP):
        grid, sheets, name = read_workbook(content, sheet, max_bytes, max_rows)
    else:
        text, notes = decode(content, encoding)
        grid = read_text(text, max_rows)
        grid.notes += notes
        if sheet is not None:
            grid.notes.append("The file is text and has no sheets, so sheet was ignored.")
    layout = find_layout(grid)
    check_rows(len(layout.rows), max_rows)
    return Table(layout, decimal, sheets, name)
