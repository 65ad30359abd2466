"""How error messages name the reader's options: as keywords, flags or labels of controls."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wording:
    """The names of the reader's options, and then whole cures, in which {} takes a value."""

    x: str
    y: str
    sheet: str
    decimal: str
    encoding: str
    average: str
    missing: str
    row_number: str
    transpose: str
    cut: str


KEYWORDS = Wording(
    x="x",
    y="y",
    sheet="sheet",
    decimal="decimal",
    encoding="encoding",
    average='set repeats="mean"',
    missing="set missing={}",
    row_number='set x="row"',
    transpose="set transpose=True",
    cut="give interpolate jumps=[{}]",
)
