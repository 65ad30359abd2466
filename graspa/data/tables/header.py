"""Find the header among the lines above the data, and make distinct column names of it."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from graspa.data.tables.cells import is_missing, is_value, unescaped
from graspa.data.tables.dates import is_day
from graspa.data.tables.delimiters import split
from graspa.data.tables.missing import declared_code
from graspa.data.tables.numbers import is_number
from graspa.data.tables.raw import SPACES, RawTable, Record
from graspa.data.tables.shape import Shape

#: How many lines above the data may hold the header.
SEARCHED_LINES = 30
_LONGEST_NAME = 100
_LONGEST_LINE = 20_000
_MARKER = re.compile(r'^(\s*+"?)(?:[#%!]++|//) *+(?:(?:columns?|fields?) ?[:=] *)?', re.IGNORECASE)
# A word that only announces the names: "~A DEPT GR", "#L time counts", "Columns: x y".
_ANNOUNCER = re.compile(r"\s*+(?:~\w*|#[A-Z]|[*>;$]|(?i:columns?|fields?|variables?) ?[:=])\s++")
_KEY_LINE = re.compile(r"[:=](?:\s|$)|\s:|^\s*~")
# Words that mark prose, except where they are names, as in "bx by bz" and "t in out".
_SMALL_WORD = re.compile(
    r" (the|of|and|for|with|(?<!x )by|is|are|was|were|at|in(?! out)|on(?! off)|from(?! to))"
    r" (?=[^\s|;])"
)
_SENTENCE_END = re.compile(r"[a-z]{3}[.!]\s*$")
_RULE = re.compile(r"[-=_*~+:#\s]*")
_SPACED_NAME = re.compile(r"\S+(?: (?:\([^()]{0,30}\)|\[[^\[\]]{0,30}\]))?")
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-%1]?|units?|a\.?u\.?|°[CF]?|deg|sec|min|h|days?|counts?|ppm|"
    r"(?:1|10\^?-?\d+ ?)?(?:[/*·. ]?[pnuµμmckMG]?(?:mol|rad|bar|eV|Pa|Hz|[mgsAKNJWVTLÅΩ])"
    r"(?:\^?-?\d|[²³])?){1,4}|1/\w+"
)


def find_header(
    raw: RawTable, shape: Shape, start: int, notes: list[str]
) -> tuple[Record | None, list[str], list[Record]]:
    """The header, its names, and the lines of units below it.

    It is the nearest line above the data that fits the columns and is not their units.
    Comment lines count only if no other line does.
    """
    above, first = raw.rows[:start], raw.rows[start].line
    comments = [row for row in raw.comments if row.line < first and not raw.transposed]
    for rows, comment in ((above, False), (comments, True)):
        fitting = []
        for row in rows[-SEARCHED_LINES:]:
            names = _names_in(row, shape, raw.delimiter, comment)
            if not names and row is rows[-1]:
                names = _announced_names(row, shape, raw.delimiter)
            if names and not (shape.spaced and _is_remote(row, above[-SEARCHED_LINES:])):
                fitting.append((row, names))
        if not fitting:
            continue
        if raw.transposed:  # of several columns of labels, the first that tells the series apart
            fitting = [max(fitting, key=lambda entry: len(set(entry[1])))]
        row, names = fitting.pop()
        units = []
        while fitting and fitting[-1][0].line == row.line - 1:
            stray = any(map(is_number, names)) and not any(map(is_value, fitting[-1][1]))
            if not stray and not are_units(names):
                break
            units.append(row)
            row, names = fitting.pop()
        if not (comment or shape.spaced) and are_units(names):
            for line in (line for line in comments if line.line == row.line - 1):
                words = _names_in(line, shape, raw.delimiter, comment=True)
                if words and not any(" " in word for word in words) and not are_units(words):
                    row, names, units, comment = line, words, [*units, row], True
        if comment:
            notes.append(f"The column names come from the comment on line {row.line}.")
        elif any(map(is_value, names)):
            notes.append(f"{row.place} was taken as the header, although it holds numbers.")
        if len(names) < len(raw.rows[start].cells) and raw.rows[start].cells[len(names)]:
            notes.append(f"{row.place} names only {len(names)} columns, taken as the first.")
        return row, names, units
    return None, [], []


def other_names(raw: RawTable, shape: Shape, start: int, header: Record | None) -> list[list[str]]:
    """The words of each line between header and data that has one a column, such as its units.

    Prose may have been meant as the header. So it counts too, even just above a header of units.
    """
    top, first = header.line - 2 * are_units(header.cells) if header else 0, raw.rows[start].line
    found: list[list[str]] = []
    comments = [] if raw.transposed else raw.comments
    for rows, comment in ((raw.rows[:start], False), (comments, True)):
        for row in reversed([row for row in rows if top < row.line < first][-SEARCHED_LINES:]):
            found += islice(_fitting_splits(row, shape, raw.delimiter, comment), 1)
    return found


def splits_into_names(row: Record, shape: Shape, delimiter: str | None) -> bool:
    """Whether a line can be cut into a name for each column, be it a header or prose."""
    return any(_fitting_splits(row, shape, delimiter, comment=False))


def _names_in(
    row: Record, shape: Shape, delimiter: str | None, comment: bool = False
) -> list[str] | None:
    """The names that a line gives the columns, or None if it is prose or no header at all."""
    if shape.is_value_and_label(row):
        return None
    splits = _fitting_splits(row, shape, delimiter, comment)
    # A line with the table's own delimiter in it was meant to be cut there.
    may_be_prose = comment or shape.spaced or shape.width == 1
    return next((c for c in splits if not (may_be_prose and _is_prose(row.text, c))), None)


def _fitting_splits(
    row: Record, shape: Shape, delimiter: str | None, comment: bool
) -> Iterator[list[str]]:
    """The ways to cut a line into names that fit the columns, likeliest first."""
    if len(row.text) > _LONGEST_LINE and shape.width < 100:
        return
    if declared_code(row.written()) is not None:
        return
    for cells in _splits(row, delimiter, comment):
        filled = [cell for cell in cells if cell]
        if all(_RULE.fullmatch(cell) for cell in filled):
            continue
        # Of values alone, only months, quarters or times above plain numbers are names.
        if all(map(is_value, filled)) and any(
            shape.is_value(column, cell) or is_day(cell) for column, cell in enumerate(cells)
        ):
            continue
        if len(cells) == shape.width - 1 and shape.row_names and _is_all_quoted(row):
            yield ["", *cells]  # R names every column but the first, which holds row names
        if comment or shape.spaced:
            while not cells[-1] and len(cells) > shape.width:
                cells = cells[:-1]
            if len(cells) != shape.width or filled[0][0] in "*@;~":
                continue
            if any(cell[-1] in ":=" or cell[0] == ":" for cell in filled):
                continue
        beside_index = len(cells) == shape.width == 2 and not cells[0]  # as pandas writes
        alone = shape.width == 1 or (shape.single and len(cells) == shape.width)
        if len(filled) >= 2 or alone or beside_index:
            yield cells


def _announced_names(row: Record, shape: Shape, delimiter: str | None) -> list[str] | None:
    """The names after a marker. "~ASCII Log Data" announces the data, and names nothing."""
    match = _ANNOUNCER.match(row.text)
    if match is None or delimiter is None or "data" in row.text.casefold().split():
        return None
    text = row.text[match.end() :]
    cells = split(text, delimiter)
    return _names_in(Record(row.line, cells, text), shape, delimiter) if any(cells) else None


def _is_prose(text: str, cells: Sequence[str]) -> bool:
    """Whether a word such as "of" would be a name, or the line is a whole sentence."""
    small = _SMALL_WORD.findall(text)
    is_sentence = _SENTENCE_END.search(text) and not re.search(r'[\t;|"]|,\S|\S  ', text)
    return bool(small and is_sentence) or any(word in cells and "," not in text for word in small)


def _is_remote(row: Record, below: Sequence[Record]) -> bool:
    """Whether "key: value" lines between a line and the data show it to be about something else.

    One of them does if the line is indented further, as the value of an earlier key is.
    """

    def indent(line: Record) -> int:
        return len(line.text) - len(line.text.lstrip())

    keys = [line for line in below if line.line > row.line and _KEY_LINE.search(line.text)]
    return len(keys) > 1 or any(indent(key) < indent(row) for key in keys)


def _is_all_quoted(row: Record) -> bool:
    return len(row.cells) > 1 and row.text.count('"') == 2 * len(row.cells)


def _splits(row: Record, delimiter: str | None, comment: bool) -> list[list[str]]:
    """The ways to cut a line into names, likeliest first."""
    if delimiter is None:
        return [[_MARKER.sub("", row.cells[0]), *row.cells[1:]] if comment else row.cells]
    text = _MARKER.sub(r"\1", row.text) if comment else row.text
    if not text.strip():
        return []
    if delimiter != SPACES and not comment:
        return [row.cells]
    own = split(text, delimiter) if comment else row.cells
    by_comma = split(text, ",")
    return [
        *([by_comma] if delimiter == SPACES and len(by_comma) > 1 else []),
        own,
        re.split(r"\s{2,}|\t", text.strip()),
        *([_SPACED_NAME.findall(text)] if delimiter == SPACES else []),
    ]


def are_units(cells: Sequence[str]) -> bool:
    """Whether most cells are units, such as "km", "g/cm3" or anything in brackets."""
    filled = [cell for cell in cells if not is_missing(cell)]
    return 2 * sum(len(cell) < 30 and bool(_UNIT.fullmatch(cell)) for cell in filled) > len(filled)


def tidy(name: str) -> str:
    """A name on one line, in composed form, without control characters."""
    words = unicodedata.normalize("NFC", unescaped(name)[:_LONGEST_NAME]).split()
    return "".join(filter(str.isprintable, " ".join(words)))


def distinct(names: Sequence[str]) -> tuple[str, ...]:
    """One name for each column, so that choosing by name is never a guess."""
    names = [tidy(name) or f"column {number}" for number, name in enumerate(names, 1)]
    counts = Counter(names)
    return tuple(
        name if counts[name] == 1 else f"{name} (column {number})"
        for number, name in enumerate(names, 1)
    )
