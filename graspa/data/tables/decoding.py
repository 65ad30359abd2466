"""Decode bytes as text, and refuse known binary formats by name."""

import codecs
import re

from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.wording import Wording

_SAVE = "save the table as CSV or xlsx"
_UNPACK = "unpack it first"
_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": ("an old Excel workbook (.xls) or one with a password", _SAVE),
    b"%PDF-": ("a PDF document", _SAVE),
    b"{\\rtf": ("a rich text (RTF) document", _SAVE),
    b"\x89PNG": ("a PNG image", _SAVE),
    b"\xff\xd8\xff": ("a JPEG image", _SAVE),
    b"GIF8": ("a GIF image", _SAVE),
    b"\x89HDF": ("an HDF5 file", _SAVE),
    b"\x93NUMPY": ("a NumPy array (.npy)", _SAVE),
    b"MATLAB 5.0 MAT": ("a MATLAB file (.mat)", _SAVE),
    b"MATLAB 7.3 MAT": ("a MATLAB file (.mat)", _SAVE),
    b"PAR1\x15": ("a Parquet file", _SAVE),
    b"SQLite format 3": ("an SQLite database", _SAVE),
    b"\x1f\x8b": ("a gzip archive", _UNPACK),
    b"\xfd7zXZ": ("an xz archive", _UNPACK),
    b"7z\xbc\xaf": ("a 7z archive", _UNPACK),
}
# UTF-32 goes first: its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Python offers these as text encodings, but no table is saved in one and some take quadratic time.
_NOT_FOR_FILES = {"idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape", "utf-7"}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_MARKUP = {
    "JSON": re.compile(r'\s*(?:\{\s*"|\[\s*[\[{])'),
    "HTML or XML": re.compile(r"\s*<(?:!doctype|html|\?xml|table)", re.IGNORECASE),
}
_HEAD = 4096


def decode(content: bytes, encoding: str | None, words: Wording) -> tuple[str, list[str]]:
    """The text of a file with "\\n" line ends, and notes on what was assumed."""
    for signature, (kind, cure) in _SIGNATURES.items():
        if content.startswith(signature):
            raise TableError(f"The file is {kind}; {cure}.")

    notes = []
    if encoding is not None:
        _check_encoding(encoding, words)
    if chosen := _marked(content) or encoding or _unmarked_utf16(content):
        text = _decode_as(content, chosen, words)
    else:
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError as error:
            # Digits and delimiters are the same in every code page: only names are at stake.
            text = content.decode("cp1252", errors="replace")
            notes.append(
                f"Line {_line_at(content, error.start, 'utf-8')} is not UTF-8, so the file was "
                f"read as Windows-1252; if names look wrong, set {words.encoding}."
            )

    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    head = text[:_HEAD]
    if len(_CONTROL.findall(head)) > 2 + len(head) // 25:
        raise TableError(f"The file is binary, not a table; {_SAVE}.")
    for kind, start in _MARKUP.items():
        if start.match(head):
            raise TableError(f"The file is {kind}, not a table; {_SAVE}.")
    return _unix_lines(text).replace("\x00", " "), notes


def _unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def _unmarked_utf16(content: bytes) -> str | None:
    """Digits in UTF-16 have a zero in every other byte."""
    head = content[:_HEAD]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _check_encoding(encoding: str, words: Wording) -> None:
    try:
        known = codecs.lookup(encoding).name not in _NOT_FOR_FILES and bool("0".encode(encoding))
    except (LookupError, ValueError):
        known = False
    if not known:
        raise TableError(
            f"{quoted(encoding)} is not a known encoding; "
            f"set {words.encoding} to a name such as 'utf-8', 'cp1252' or 'shift_jis'."
        )


def _decode_as(content: bytes, encoding: str, words: Wording) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError as error:
        line = _line_at(content, getattr(error, "start", 0), encoding)
        raise TableError(
            f"Line {line} is not valid {quoted(encoding)}; "
            f"set {words.encoding} to the one the file was saved in, or save it again as UTF-8."
        ) from None


def _line_at(content: bytes, offset: int, encoding: str) -> int:
    return _unix_lines(content[:offset].decode(encoding, errors="replace")).count("\n") + 1
