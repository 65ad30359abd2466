"""Write CSV whose floats read back exactly, and whose text cannot run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from numbers import Integral

# A spreadsheet set to another delimiter starts a cell inside ours, so those places count too.
_FORMULA = re.compile(
    r"""^(?=[\t\r\n])|(^|[,;\t\r\n])(?=(?:[^\S\t\r\n]|["\x00])*+[-=+@＝＋－＠])"""
)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[float | str]]) -> str:
    """CSV whose floats read back exactly. Text that could start a formula gets an apostrophe.

    >>> print(csv_text(["x", "=cost"], [(0.1, -2.5)]), end="")
    x,'=cost
    0.1,-2.5
    """
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def _cell(value: float | str) -> str:
    if isinstance(value, str):
        # Before Python 3.13, csv leaves a lone carriage return unquoted.
        return _FORMULA.sub(r"\1'", value).replace("\r\n", "\n").replace("\r", "\n")
    return str(value) if isinstance(value, Integral) else repr(float(value))
