"""A table that has been read, and the samples in any two of its columns."""

from dataclasses import replace

from graspa.core.repeats import wants_mean
from graspa.data.tables.columns import Columns
from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.layout import find_layout
from graspa.data.tables.missing import Codes, Missing, given_codes
from graspa.data.tables.numbers import is_number
from graspa.data.tables.ragged import check_alignment
from graspa.data.tables.raw import RawTable
from graspa.data.tables.repeats import close_pairs_note, repeats_note
from graspa.data.tables.samples import Samples
from graspa.data.tables.selection import ROW, Selection


class Table:
    """The data rows of a file, still as text. `read_table` and `read_file` make one.

    Attributes:
        names: A distinct name for each column: "column 1" and so on where there is no header.
        sheets: The sheets of a workbook. Empty for text.
        sheet: The sheet that was read. None for text.
    """

    def __init__(
        self, raw: RawTable, columns: Columns, sheets: tuple[str, ...], sheet: str | None
    ) -> None:
        self._raw, self._columns = raw, columns
        self.names = columns.layout.names
        self.sheets = sheets
        self.sheet = sheet

    def preview(self, count: int) -> list[list[str]]:
        """The first `count` data rows, with one cell for each name."""
        layout = self._columns.layout
        rows = layout.rows[: max(count, 0)]
        return [[str(row.cell(column)) for column in layout.columns] for row in rows]

    def samples(
        self,
        x: int | str | None = 0,
        y: int | str | None = None,
        *,
        repeats: str | None = None,
        missing: Missing = None,
    ) -> Samples:
        """The samples in two columns. The arguments are those of `read_samples`.

        An x of None is the row number even where a column is named "row".
        """
        columns, words = self._columns, self._columns.words
        average = wants_mean(repeats)
        if (codes := given_codes(missing)) and self.names[0] in codes:
            columns = replace(columns, layout=find_layout(_with_nan(self._raw, codes)))
        if x is None or (x == ROW and columns.find(ROW) is None):
            columns, x_index = _for_row_numbers(columns), None
        elif len(self.names) < 2:
            raise TableError(
                f"The table is one column, {columns.listed()}; to number its rows as x, "
                f"{words.row_number}, or else separate x and y with a comma, a semicolon, a tab "
                "or a space."
            )
        else:
            x_index = columns.index(x, "x")
        y_index = columns.index(_default_y(columns, x_index) if y is None else y, "y")
        if x_index == y_index:
            raise TableError(
                f"x and y are both {quoted(self.names[y_index])}; "
                f"choose two columns among {columns.listed()}."
            )
        check_alignment(columns.layout)

        chosen = Selection(columns, x_index, y_index, missing)
        if len(chosen.rows) < 2 or chosen.x.min() == chosen.x.max():
            raise chosen.too_few(in_workbook=bool(self.sheets))
        samples = chosen.samples(average)
        notes = [*repeats_note(samples, words), *close_pairs_note(samples, words)]
        return replace(samples, notes=(*samples.notes, *notes))


def _with_nan(raw: RawTable, codes: Codes) -> RawTable:
    """With NaN in each row of missing-value words alone, lest it pass for a header."""
    rows = [
        row._replace(cells=["NaN"] * len(row.cells)) if codes.keys() >= {*row.cells} - {""} else row
        for row in raw.rows
    ]
    return replace(raw, rows=rows)


def _default_y(columns: Columns, x_index: int | None) -> int:
    """The second column. Beside row numbers it is the first, if that alone holds values."""
    layout = columns.layout
    is_alone = x_index is None and layout.shape.numeric == layout.columns[:1]
    return 0 if is_alone or len(layout.names) == 1 else 1


def _for_row_numbers(columns: Columns) -> Columns:
    """Lines such as "1,5" read as two columns, but may be one with decimal commas."""
    layout = columns.layout
    if layout.delimiter != "," or layout.named or len(layout.names) != 2:
        return columns
    if columns.decimal == "." or not all(is_number(row.text.strip()) for row in layout.rows):
        return columns
    if columns.decimal is None:
        raise TableError(
            f"{layout.rows[0].place}: {quoted(layout.rows[0].shown())} can be one number or two; "
            f"set {columns.words.decimal} to ',' for one or '.' for two."
        )
    rows = [row._replace(cells=[row.text.strip()]) for row in layout.rows]
    single = replace(layout, names=layout.names[:1], columns=(0,), rows=rows, delimiter=None)
    return replace(columns, layout=single)
