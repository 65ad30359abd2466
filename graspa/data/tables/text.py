"""Split the text of a CSV, TSV or whitespace-separated file into rows of cells."""

import re
from collections.abc import Iterator

from graspa.data.tables.cells import SHEET_ERROR
from graspa.data.tables.delimiters import find_delimiter, split
from graspa.data.tables.raw import (
    SPACES,
    SPARE_LINES,
    Limits,
    RawTable,
    Record,
    empty_lines,
)

_LONGEST_LINE = 100_000
_LINES_IN_A_CELL = 20
_FILLED_LINE = re.compile(r"\S[^\n]*")
_SEP_LINE = re.compile(r'"?sep=([^\w"])"?[,;\s]*', re.IGNORECASE)
COMMENT = re.compile(rf'\s*+"?(?!{SHEET_ERROR})(?:[#%!]|//)')
_INLINE_COMMENT = re.compile(
    rf"(?<=[\d.])(?:\s++(?!{SHEET_ERROR})(?:[#!]|//|%(?= *+[^\W\d]))|# )| # (?=\w)"
)
# NIST's X-ray tables put the name of an absorption edge in front of the row above it.
_EDGE = re.compile(r"K|[L-P][1-7]")


def read_text(text: str, limits: Limits) -> RawTable:
    """Cut text into comment lines and rows of cells."""
    lines = _filled_lines(text, limits)
    last = text.count("\n") + (not text.endswith("\n"))
    raw = RawTable(skipped=empty_lines([number for number, _ in lines], last))

    declared = _SEP_LINE.fullmatch(lines[0][1]) if lines else None
    if declared:
        number, line = lines.pop(0)
        raw.skipped.append(Record(number, [], line).skip("names the delimiter"))

    records = []
    for number, line in _records(lines, raw):
        if COMMENT.match(line):
            raw.comments.append(Record(number, [], line))
        else:
            records.append((number, line, _without_comment(line)))
    delimiter = declared[1] if declared else find_delimiter([bare for _, _, bare in records])
    raw.delimiter = delimiter

    shared: dict[str, str] = {}
    for number, line, bare in records:
        # In a table of one column, a pair of quotes is how CSV writers mark an empty cell.
        cells = ["NaN"] if bare.strip() == '""' else split(bare, delimiter)
        if len(cells) > 8:
            limits.check_columns(number, len(cells))
            cells = list(map(shared.setdefault, cells, cells))  # equal cells share their memory
        if any(cells):
            raw.rows.append(Record(number, cells, line))
        else:
            raw.skipped.append(Record(number, cells, line).skip("empty line"))
    if delimiter == SPACES:
        _drop_edge_names(raw)
    return raw


def _filled_lines(text: str, limits: Limits) -> list[tuple[int, str]]:
    """The lines that are not blank, with their numbers. Blank ones cost no memory."""
    lines: list[tuple[int, str]] = []
    number, position = 1, 0
    for match in _FILLED_LINE.finditer(text):
        start, end = match.span()
        number += text.count("\n", position, start)
        line = text[text.rfind("\n", 0, start) + 1 : end]
        if len(line) > _LONGEST_LINE and (limits.max_rows or not limits.transposing):
            raise limits.too_wide(number, f"{len(line):,} characters, more than {_LONGEST_LINE:,}")
        lines.append((number, line))
        position = end
        limits.check_rows(len(lines), SPARE_LINES)
    return lines


def _records(lines: list[tuple[int, str]], raw: RawTable) -> Iterator[tuple[int, str]]:
    """Join the lines of a quoted cell that holds line breaks. A stray quote joins nothing."""
    resume, noted = 0, False
    for index, (number, line) in enumerate(lines):
        if index < resume:
            continue
        if '"' in line and _leaves_cell_open(line):
            following = lines[index + 1 : index + _LINES_IN_A_CELL]
            for count, (_, later) in enumerate(following, 1):
                if later.count('"') % 2:
                    if _closes_cell(later):
                        joined = following[:count]
                        line = " ".join([line, *(text for _, text in joined)])
                        resume = index + count + 1
                        reason = f"continues a quoted cell of line {number}"
                        raw.skipped.extend(Record(n, [], text).skip(reason) for n, text in joined)
                        if not noted:
                            raw.notes.append(f"A quoted cell runs on past line {number}.")
                            noted = True
                    break
        yield number, line


def _leaves_cell_open(line: str) -> bool:
    if line.count('"') % 2 == 0 or line.lstrip().startswith("#"):
        return False
    before = line.replace('""', "").rpartition('"')[0].rstrip(" ")
    return before[-1:] in ",;\t|"


def _closes_cell(line: str) -> bool:
    after = line.replace('""', "").partition('"')[2].lstrip(" ")
    return after[:1] in ",;\t|"


def _without_comment(line: str) -> str:
    match = _INLINE_COMMENT.search(line)
    if match and line.count('"', 0, match.start()) % 2 == 0:
        return line[: match.start()]
    return line


def _drop_edge_names(raw: RawTable) -> None:
    """Read "K 8.8E-02 7.683" as a row of numbers if the row before it has the same x."""
    named = []
    for before, row in zip(raw.rows, raw.rows[1:], strict=False):
        if (
            len(row.cells) == len(before.cells) + 1
            and row.cells[1] == before.cells[0]
            and _EDGE.fullmatch(row.cells[0])
        ):
            named.append(row.line)
            del row.cells[0]
    if named:
        raw.notes.append(f"Names of absorption edges were ignored, the first on line {named[0]}.")
