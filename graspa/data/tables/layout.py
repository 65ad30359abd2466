"""Sort a file's rows into header, data and skipped lines."""

from dataclasses import dataclass

from graspa.data.tables.cells import has_word, is_missing, is_number_like
from graspa.data.tables.dates import is_day
from graspa.data.tables.errors import TableError
from graspa.data.tables.header import distinct, find_header, other_names
from graspa.data.tables.missing import declared_code
from graspa.data.tables.preamble import first_data_row
from graspa.data.tables.raw import RawTable, Record
from graspa.data.tables.samples import Skipped
from graspa.data.tables.shape import SUMMARY, Shape, find_shape
from graspa.data.tables.times import is_time


@dataclass(frozen=True)
class Layout:
    """The data rows and their names. `columns[i]` is the index of the column called `names[i]`."""

    names: tuple[str, ...]
    columns: tuple[int, ...]
    rows: list[Record]
    shape: Shape
    named: int
    """How many cells the header has; 0 without one."""
    delimiter: str | None
    skipped: list[Skipped]
    notes: list[str]
    transposed: bool
    codes: dict[float, int]
    """The missing-value codes that the file declares, each with its line."""
    aliases: list[tuple[str, ...]]
    """Other words that choose a column, each set in the order of `names`."""


def find_layout(raw: RawTable) -> Layout:
    """Tell the data rows from the header and from everything else, which is reported."""
    if not raw.rows:
        fault = "has only comments" if raw.comments else "is empty"
        raise TableError(f"The table {fault}; it needs rows with an x and a y.")
    shape = find_shape(raw)
    notes = list(raw.notes)
    start = first_data_row(raw, shape, notes)
    rows, skipped = _body(raw.rows[start:], shape)
    header, names, units = find_header(raw, shape, start, notes)

    skipped += raw.skipped
    aside = "beside the table" if raw.transposed else "comment"
    for above, reason in ((raw.rows[:start], "above the table"), (raw.comments, aside)):
        skipped += [
            row.skip("units" if row in units else reason) for row in above if row is not header
        ]

    used = {column for column, name in enumerate(names) if name}
    if shape.spaced:
        used.update(range(shape.width))
    else:
        for row in rows:
            if not used.issuperset(range(len(row.cells))):
                used.update(column for column, cell in enumerate(row.cells) if cell)
    if not names and len(used) > 1:  # A time stamp such as "2024-03-01,10:30" is over two columns.
        stamps = (row for row in raw.rows[:start] if is_day(row.cell(0)) and is_time(row.cell(1)))
        used.update((0, 1) if any(stamps) else ())
    columns = tuple(sorted(used))
    if columns[-1] >= len(columns):
        notes.append("Columns with no name and no values are not counted.")
    labels, *aliases = (
        distinct([words[column] if column < len(words) else "" for column in columns])
        for words in (names, *other_names(raw, shape, start, header))
    )
    codes: dict[float, int] = {}
    data = {row.line for row in rows}
    for row in [*(row for row in raw.rows if row.line not in data), *raw.comments]:
        if row is not header and (code := declared_code(row.written())) is not None:
            codes.setdefault(code, row.line)
    named, delimiter, transposed = len(names), raw.delimiter, raw.transposed
    return Layout(
        labels, columns, rows, shape, named, delimiter, skipped, notes, transposed, codes, aliases
    )


def _body(rows: list[Record], shape: Shape) -> tuple[list[Record], list[Skipped]]:
    data, skipped = [], []
    plain = [shape.is_plain_data(row) for row in rows]
    last = max((index for index, is_plain in enumerate(plain) if is_plain), default=len(rows))
    footer = False
    for index, row in enumerate(rows):
        if plain[index] or not shape.numeric:
            data.append(row)
            continue
        # Past the data and an empty line, whatever opens with a word is a footer.
        footer = footer or (index > last and row.line > rows[index - 1].line + 1)
        first = next(filter(None, row.cells))
        if footer and has_word(first) and not is_number_like(first) and not is_missing(first):
            skipped.append(row.skip("below the table"))
        elif reason := shape.why_not_data(row):
            skipped.append(row.skip(reason))
        else:
            data.append(row)
    if not data:
        return rows, []
    # A total beside a column of names has numbers wherever the data have.
    while SUMMARY.fullmatch(data[-1].cells[0]) and not SUMMARY.fullmatch(data[0].cells[0]):
        skipped.append(data.pop().skip("summary"))
    return data, skipped
