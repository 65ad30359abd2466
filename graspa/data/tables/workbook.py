"""Read the cells of one sheet of an xlsx workbook, with openpyxl."""

import warnings
from collections.abc import Iterable, Sequence
from contextlib import closing
from datetime import date, time, timedelta
from typing import Any

from graspa.data.tables.archive import open_archive
from graspa.data.tables.cells import is_value, unescaped
from graspa.data.tables.errors import TableError, listed, quoted
from graspa.data.tables.numbers import Stored
from graspa.data.tables.raw import (
    MAX_SHOWN,
    SPARE_LINES,
    Limits,
    RawTable,
    Record,
    empty_lines,
    evenly_sampled,
)
from graspa.data.tables.text import COMMENT
from graspa.data.tables.times import time_text
from graspa.data.tables.wording import Wording

_EXCEL_ROWS = 1_048_576


def read_workbook(
    content: bytes, sheet: str | int | None, limits: Limits
) -> tuple[RawTable, tuple[str, ...], str]:
    """The cells of a sheet, the names of all sheets, and the name of that one.

    Without a choice it is the first sheet with a table of numbers, visible sheets first.
    """
    import openpyxl

    try:
        with warnings.catch_warnings():
            # Its warnings are about styles and extensions that it would lose on saving.
            warnings.filterwarnings("ignore", module="openpyxl")
            source = open_archive(content, limits.max_bytes)
            book = openpyxl.load_workbook(source, read_only=True, data_only=True, keep_links=False)
            with closing(book):
                return _read_sheet(book.worksheets, sheet, _Budget(limits.max_bytes), limits)
    except TableError:
        raise
    except Exception as error:
        # Damage surfaces as whatever zipfile, zlib, the XML parser or openpyxl trips over.
        if isinstance(error.__cause__, TableError):
            raise error.__cause__ from None
        raise TableError(
            "The workbook is damaged or incomplete; save it again, as xlsx or CSV."
        ) from error


class _Budget:
    """Counts cells, empty ones too: a few bytes can put a cell a million rows away."""

    def __init__(self, max_bytes: int | None) -> None:
        self._left = float("inf") if max_bytes is None else max(max_bytes, 5 * _EXCEL_ROWS)

    def spend(self, line: int, cells: int) -> None:
        self._left -= cells + 4
        if self._left < 0 or line > _EXCEL_ROWS:
            raise TableError(
                "The sheet is spread over too many cells; copy the table to a new one or save "
                "it as CSV."
            )


def _read_sheet(
    sheets: Sequence[Any], choice: str | int | None, budget: _Budget, limits: Limits
) -> tuple[RawTable, tuple[str, ...], str]:
    names = tuple(_title(sheet) for sheet in sheets)
    if choice is None:
        candidates = sorted(sheets, key=lambda sheet: sheet.sheet_state != "visible")
    else:
        candidates = [sheets[_index(names, choice, limits.words)]]

    tried = []
    for sheet in candidates:
        sheet.reset_dimensions()  # the size a sheet claims is often wrong, either way
        raw = _raw_table(sheet.iter_rows(values_only=True), budget, limits)
        full = sum(sum(map(is_value, row.cells)) >= 2 for row in evenly_sampled(raw.rows))
        tried.append((min(full, 2), bool(raw.rows), raw, _title(sheet)))
        if full >= 2:
            break
    _, filled, raw, name = max(tried, key=lambda entry: entry[:2])
    cure = f"set {limits.words.sheet}"
    if len(names) > 1 and not filled:
        raise TableError(f"Sheet {quoted(name)} is empty; {cure} to one of {listed(names)}.")
    if len(names) > 1 and choice is None:
        raw.notes.append(f"Sheet {quoted(name)} was read; {cure} for another: {listed(names)}.")
    return raw, names, name


def _title(sheet: Any) -> str:
    return " ".join(unescaped(str(sheet.title)).splitlines())


def _index(names: tuple[str, ...], choice: str | int, words: Wording) -> int:
    """A name in any letter case, or else an index, which a command line gives as text."""
    text = str(choice)
    folded = [name.strip().casefold() for name in names]
    if isinstance(choice, str) and text.strip().casefold() in folded:
        return folded.index(text.strip().casefold())
    if text in map(str, range(len(names))):
        return int(text)
    raise TableError(
        f"There is no sheet {quoted(text)}; set {words.sheet} to one of {listed(names)}."
    )


def _raw_table(rows: Iterable[Sequence[object]], budget: _Budget, limits: Limits) -> RawTable:
    raw = RawTable()
    filled = []
    for line, values in enumerate(rows, 1):
        budget.spend(line, len(values))
        if values.count(None) == len(values):
            continue
        if any(value is not None for value in values[limits.max_columns :]):
            limits.check_columns(line, len(values))
        cells = ["" if value is None else _text(value) for value in values[: limits.max_columns]]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            (raw.comments if COMMENT.match(cells[0]) else raw.rows).append(Record(line, cells))
            filled.append(line)
            limits.check_rows(len(filled), SPARE_LINES)
    raw.skipped = empty_lines(filled, max(filled, default=0))
    return raw


def _text(value: object) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(value)
    if isinstance(value, date):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return time_text(value)
    text = unescaped(str(value))
    return (text if len(text) <= MAX_SHOWN else text[:MAX_SHOWN] + "…").strip()
