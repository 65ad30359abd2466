"""Refuse rows with too many or too few cells, whose values may be in the wrong columns."""

from graspa.data.tables.cells import is_missing, is_number_like, is_value
from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.layout import Layout
from graspa.data.tables.raw import Record, evenly_sampled


def check_alignment(layout: Layout) -> None:
    """Refuse a row with too many numbers, or too few where nothing marks the gap.

    Only commas and spaces can do this, since they also occur inside numbers: "1,234.5,7".
    """
    shape = layout.shape
    if shape.spaced:
        width, cure = shape.width, "write NaN for a missing value and no spaces inside a number"
    elif layout.delimiter == ",":
        width = max(shape.width, layout.named)
        if layout.named and _are_split_decimals(layout):
            width = layout.named
        cure = "put numbers that hold a comma in quotes, or separate the columns with semicolons"
    else:
        return

    for row in layout.rows:
        if len(row.cells) != width and _is_misaligned(row, width, layout):
            raise TableError(
                f"{row.place}: {quoted(row.shown())} has {len(row.cells)} cells where "
                f"{width} are expected; {cure}."
            )


def _are_split_decimals(layout: Layout) -> bool:
    """Whether the rows look like "1,5,2,25" under a header with fewer names."""
    cells = [
        cell for row in evenly_sampled(layout.rows) for cell in layout.shape.numeric_cells(row)
    ]
    return not any("." in cell for cell in cells)


def _is_misaligned(row: Record, width: int, layout: Layout) -> bool:
    shape = layout.shape
    if len(row.cells) < width:
        # A lone x has plainly no values, and a remark at the end of a row may be left out.
        return shape.spaced and 1 < len(row.cells) <= max(shape.numeric, default=0)
    if not any(row.cells[width:]):
        return False
    # A remark may trail the numbers, as long as no number has been pushed into it.
    after = max((column for column in shape.numeric if column < width), default=-1) + 1
    pushed = row.cells[after]
    if is_value(pushed) or (shape.spaced and is_number_like(pushed)):
        return True
    return shape.spaced and not all(
        is_number_like(cell) or is_missing(cell) for cell in shape.numeric_cells(row)
    )
