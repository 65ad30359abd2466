"""Transpose a table whose samples run along its rows."""

from dataclasses import replace
from itertools import zip_longest

from graspa.data.tables.cells import is_value
from graspa.data.tables.errors import TableError
from graspa.data.tables.raw import MAX_COLUMNS, SPACES, RawTable, Record, evenly_sampled

_CELLS_PER_ROW = 50  # of the row limit: short rows are padded to the longest


def transposed(raw: RawTable, max_rows: int | None) -> RawTable:
    """The file's columns as rows. Titles and footers stay behind, as comments."""
    filled = [sum(map(bool, row.cells)) for row in raw.rows]
    fullest = max(filled, default=0)
    series: list[Record] = []
    others = list(raw.comments)
    for row, count in zip(raw.rows, filled, strict=True):
        is_series = 2 * count > fullest or sum(map(is_value, evenly_sampled(row.cells))) >= 2
        (series if is_series else others).append(row)
    if not series:
        return raw

    longest = max(series, key=lambda row: len(row.cells))
    width = len(longest.cells)
    if len(series) > MAX_COLUMNS or (max_rows and len(series) * width > _CELLS_PER_ROW * max_rows):
        raise TableError(
            f"The table has {len(series):,} rows of up to {width:,} cells, too many to transpose; "
            "keep only the rows you need."
        )
    for row in series:
        if raw.delimiter == SPACES and len(row.cells) != width:
            raise TableError(
                f"{row.place} has {len(row.cells)} cells and line {longest.line} has {width}; "
                "write NaN for a missing value, and put a name that holds spaces in quotes."
            )
    columns = enumerate(zip_longest(*(row.cells for row in series), fillvalue=""), 1)
    rows = [Record(number, list(cells), unit="column") for number, cells in columns if any(cells)]
    return replace(raw, rows=rows, comments=others, delimiter=None, transposed=True)
