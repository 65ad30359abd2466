"""Find the first data row, below any titles, settings and header lines.

The first row with values in its numeric columns usually starts the data. But a title may be numbers
alone, and a row just above may be data with a gap or a typo, which must not be skipped as a title.
"""

import re
from itertools import pairwise

from graspa.data.tables.cells import is_missing, is_number_like, is_value
from graspa.data.tables.dates import is_day
from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.header import SEARCHED_LINES, are_units, splits_into_names
from graspa.data.tables.numbers import parse_number
from graspa.data.tables.raw import RawTable, Record
from graspa.data.tables.shape import NO_VALUES, Shape
from graspa.data.tables.times import is_time

_MAX_NUMERIC_TITLES = 3


def first_data_row(raw: RawTable, shape: Shape, notes: list[str]) -> int:
    """The index of the first data row. What had to be assumed is added to `notes`."""
    rows = raw.rows
    # The last test keeps numbers with units or currency signs, so that a refusal can name the cell.
    tests = (shape.is_plain_data, shape.has_value, lambda row: any(map(is_number_like, row.cells)))
    start = next((i for test in tests for i, row in enumerate(rows) if test(row)), None)
    if start is None:
        raise TableError(
            f"The table has no numbers ({rows[0].place.lower()} is {quoted(rows[0].shown())}); "
            "it needs rows with an x and a y."
        )
    if later := _past_numeric_title(raw, shape, start, notes):
        start = later
    elif _gives_size(rows, shape):
        notes.append(f"{rows[0].place} was taken as the table's size, not as a sample.")
        return 1
    while start and _is_damaged_data(raw, shape, start - 1):
        if _ends_settings(raw, shape, start - 1):
            place = rows[start - 1].place
            notes.append(f"{place} was taken as a value with its label, not as a sample.")
            break
        start -= 1
    return start


def _is_text_header(raw: RawTable, shape: Shape, index: int) -> bool:
    """Whether a row has no values and a name for each column. It may still be prose."""
    if index < 0 or shape.has_value(raw.rows[index]):
        return False
    return splits_into_names(raw.rows[index], shape, raw.delimiter)


def _is_under_header(raw: RawTable, shape: Shape, index: int) -> bool:
    """Whether the row above names the columns. One that only dates the file is a title."""
    return _is_text_header(raw, shape, index - 1) and not _is_dated(raw.rows[index - 1])


def _is_damaged_data(raw: RawTable, shape: Shape, index: int) -> bool:
    """Whether the row just above the data is a data row with a gap or a typo in it."""
    row = raw.rows[index]
    filled = [cell for cell in row.cells if cell]
    reason = shape.why_not_data(row) if shape.numeric else "label"
    under_header = _is_under_header(raw, shape, index)
    if reason == NO_VALUES:
        if all(map(is_missing, filled)):
            return bool(filled[0].strip("-"))  # Dashes alone underline the header.
        return (under_header or any(shape.numeric_cells(row))) and not are_units(row.cells)
    if reason is not None or _is_title_with_numbers(row, shape):
        return False
    if len(filled) == 1 and not shape.is_as_wide(row):
        return not is_value(filled[0])  # A lone value is a year or a count of rows.
    if not shape.has_value(row):
        # Words are names, and so are dates or times above plain numbers.
        has_letters = any(map(str.isalpha, "".join(filled)))
        return not has_letters and not (len(filled) > 1 and all(map(is_value, filled)))
    if all(is_number_like(cell) or is_missing(cell) for cell in shape.numeric_cells(row)[:1]):
        return True
    # "depth,2020,2021" is a header, unless there is one above it.
    below = raw.rows[index + 1 : index + SEARCHED_LINES]
    return under_header and not _has_stray_numbers(row, below)


def _is_dated(row: Record) -> bool:
    """Whether a line dates the file, as "Date,2024-03-01", "Saved,10:30" and "2024Q1 report" do."""
    opens_with_date = is_value(row.cells[0]) and not all(map(is_value, row.cells))
    return opens_with_date or any(map(is_day, row.cells)) or sum(map(is_time, row.cells)) == 1


def _is_title_with_numbers(row: Record, shape: Shape) -> bool:
    """Whether a row opens with a name such as "480-AB" and has more numbers than a data row."""
    first, *rest = re.split(r"[\s;|]+|,\s", " ".join(filter(None, row.cells)))
    is_name = any(map(str.isalpha, first)) and not is_value(first) and not is_missing(first)
    return is_name and len(row.cells) != shape.width and sum(map(is_value, rest)) > shape.width


def _ends_settings(raw: RawTable, shape: Shape, index: int) -> bool:
    """Whether a row is the last of some lines of "value label", such as "2.5 chord length".

    One word where numbers belong may be a typo or a missing-value code, so it takes two different
    ones. Rows that fit the columns of a header just above them are data.
    """
    top = index + 1
    while top > max(index - SEARCHED_LINES, 0) and shape.is_value_and_label(raw.rows[top - 1]):
        top -= 1
    lines = raw.rows[top : index + 1]
    cells = [cell for row in lines for cell in shape.numeric_cells(row)]
    words = {word for cell in cells for word in cell.split() if word[0].isalpha()}
    fit = all(len(row.cells) == shape.width for row in lines)
    return len(words) > 1 and not (fit and _is_text_header(raw, shape, top - 1))


def _has_stray_numbers(row: Record, below: list[Record]) -> bool:
    """Whether a row is units with numbers among them, or words with numbers above no data."""
    words = [cell for cell in row.cells if not is_value(cell)]
    numbers = [column for column, cell in enumerate(row.cells) if is_value(cell)]
    if not any(data.cell(column) for data in below for column in numbers):
        return True
    return are_units(row.cells) or (sum(map(bool, words)) > 1 and are_units(words))


def _past_numeric_title(raw: RawTable, shape: Shape, start: int, notes: list[str]) -> int | None:
    """Where the data start if the first numbers are a title, as in "2024 06" above "x y"."""
    rows = raw.rows
    if _is_under_header(raw, shape, start) and rows[start].line == rows[start - 1].line + 1:
        return None
    near = range(start, min(start + SEARCHED_LINES, len(rows)))
    header = next((i for i in near if _is_text_header(raw, shape, i)), start)
    titles = [row for row in rows[start:header] if shape.is_plain_data(row)]
    data = [i for i in near if i > header and shape.is_plain_data(rows[i])]
    if not 0 < len(titles) <= min(_MAX_NUMERIC_TITLES, len(data) - 1):
        return None
    # Rows that the data carry on from are data, and the words between them are a label.
    carried = [*titles, *(rows[i] for i in data[:3])]
    if len({len(row.cells) for row in carried}) == 1 and _is_monotone(carried, shape):
        notes.append(
            f"{rows[start].place} was read as a sample, although words follow on "
            f"{rows[header].place.lower()}; if it is a title, remove it."
        )
        return None
    notes.append(f"{rows[start].place} was taken as a title, since a header follows it.")
    return data[0]


def _gives_size(rows: list[Record], shape: Shape) -> bool:
    """Whether a row such as "250 2" gives the size of the table below, and is no part of it."""
    near = rows[:SEARCHED_LINES]
    return (
        near[0].cells == [str(len(rows) - 1), str(shape.width)]
        and all(map(shape.is_plain_data, near))
        and _is_monotone(near[1:], shape)
        and not _is_monotone(near, shape)
    )


def _is_monotone(rows: list[Record], shape: Shape) -> bool:
    """Whether the first numeric column runs one way. One of dates or times is taken to."""
    cells = [row.cells[shape.numeric[0]] for row in rows]
    numbers = [parse_number(cell, "," if "," in cell else ".") for cell in cells]
    known = [number for number in numbers if number is not None]
    if len(known) < len(cells):
        return not known
    steps = [after - before for before, after in pairwise(known)]
    return all(step >= 0 for step in steps) or all(step <= 0 for step in steps)
