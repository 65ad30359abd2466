"""Read samples from CSV, TSV, whitespace-separated and xlsx files. Start at `reading`.

1. Split into cells: `decoding`, `delimiters` and `text`, or `archive` and `workbook`, make a
   `RawTable`.
2. Find the header and the data rows: `shape`, `preamble`, `header` and `layout` make a `Table`.
3. Parse two columns: `columns` and `selection` make `Samples`, with `numbers`, `dates`, `times`,
   `missing`, `ordering` and `repeats`.
"""

from graspa.data.tables.dates import iso_date, iso_seconds
from graspa.data.tables.errors import TableError
from graspa.data.tables.reading import read_file, read_samples, read_table
from graspa.data.tables.repeats import check_ends, steep_cells
from graspa.data.tables.samples import Samples, Skipped
from graspa.data.tables.selection import ROW
from graspa.data.tables.table import Table
from graspa.data.tables.thinning import thin
from graspa.data.tables.wording import Wording
from graspa.data.tables.writing import csv_text

__all__ = [
    "ROW",
    "Samples",
    "Skipped",
    "Table",
    "TableError",
    "Wording",
    "check_ends",
    "csv_text",
    "iso_date",
    "iso_seconds",
    "read_file",
    "read_samples",
    "read_table",
    "steep_cells",
    "thin",
]
