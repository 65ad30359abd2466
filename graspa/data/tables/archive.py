"""Open an xlsx file, a zip of XML, with limits on its unpacked size and its complexity."""

import io
import re
import zipfile

from graspa.data.tables.errors import TableError

_MOST_PARTS = 2_000
_NOT_CELLS = re.compile(
    r"xl/(?:calcChain|chart|comments|drawings|embeddings|media|pivot|printerSettings|theme)"
)
# Elements by their cost to openpyxl, with the bytes of the limit that allow for one of them.
# Sheets that a spreadsheet saved stay well inside each of these.
_ELEMENTS = (
    (re.compile(rb"<(?!/)"), 10),
    (re.compile(rb"<(?:\w{1,20}:)?(?:si|is|row)[\s/>]"), 35),
    (re.compile(rb"<(?!/|(?:\w{1,20}:)?(?:c|v|f|t|si|is|row)[\s/>])"), 150),
)
# Strict Open XML holds its cells as the usual form does, in namespaces that openpyxl does not know.
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w{1,20})/")
_TRANSITIONAL = rb"http://schemas.openxmlformats.org/\1/2006/"
_ALWAYS_ALLOWED = 20_000
_TOO_COMPLEX = "The workbook is too intricate to read here; save the sheet as CSV."


class _ReadLimitedFile(io.BytesIO):
    """A file that can be read only a few times over, however its parts refer to each other."""

    def __init__(self, content: bytes) -> None:
        super().__init__(content)
        self._left = 2 * len(content) + 500_000

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        self._left -= len(data)
        if self._left < 0:
            raise TableError(_TOO_COMPLEX)
        return data


def open_archive(content: bytes, max_bytes: int | None) -> io.BytesIO:
    """A workbook for openpyxl to read, with at most `max_bytes` in it once unpacked."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_kind(set(archive.namelist()))
        parts = archive.infolist()
        if max_bytes is not None:
            _check_size(parts, max_bytes)
        elif not _is_strict(archive):
            return io.BytesIO(content)
        kept = {
            part.filename: _STRICT.sub(_TRANSITIONAL, _unpack(archive, part))
            for part in parts
            if not _NOT_CELLS.match(part.filename)
        }

    # openpyxl gets a copy, since it would inflate a part whole before checking its declared size.
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as plain:
        for name, data in kept.items():
            plain.writestr(name, data)
    if max_bytes is None:
        return copy
    for element, cost in _ELEMENTS:
        count = sum(element.subn(b"", data)[1] for data in kept.values())
        if count > max(max_bytes // cost, _ALWAYS_ALLOWED):
            raise TableError(_TOO_COMPLEX)
    return _ReadLimitedFile(copy.getvalue())


def _check_size(parts: list[zipfile.ZipInfo], max_bytes: int) -> None:
    size = sum(part.file_size for part in parts)
    if size > max_bytes:
        raise TableError(
            f"The workbook unpacks to {size:,} bytes, more than {max_bytes:,}; "
            "save the sheet as CSV, or keep fewer rows."
        )
    if len(parts) > _MOST_PARTS:
        raise TableError(_TOO_COMPLEX)


def _is_strict(archive: zipfile.ZipFile) -> bool:
    books = (name for name in archive.namelist() if name.endswith("workbook.xml"))
    return any(_STRICT.search(archive.read(name)) for name in books)


def _unpack(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    """At most the declared size of a part. Only these two methods stop inflating on request."""
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile(part.filename)
    with archive.open(part) as stream:
        return stream.read(part.file_size)


def _check_kind(names: set[str]) -> None:
    if "xl/workbook.bin" in names:
        kind = "a binary Excel workbook (.xlsb)"
    elif "content.xml" in names:
        kind = "an OpenDocument file (.ods)"
    elif "word/document.xml" in names:
        kind = "a Word document"
    elif "Index/Document.iwa" in names:
        kind = "a Numbers document"
    elif "[Content_Types].xml" not in names:
        raise TableError("The file is a zip archive, not a workbook; unpack it first.")
    else:
        return
    raise TableError(f"The file is {kind}; save the table as CSV or xlsx.")
