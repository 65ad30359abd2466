"""Missing-value codes such as -999.25: declared in the file, given by the caller, or guessed."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from graspa.core.arrays import Bools, Floats, show
from graspa.data.tables.cells import is_missing
from graspa.data.tables.errors import TableError, quoted
from graspa.data.tables.numbers import parse_number
from graspa.data.tables.wording import Wording

#: What a caller may give: a number or a word, or several.
Missing = float | str | Sequence[float | str] | None
#: Each code, as a number or as the text of a cell, with the line that declares it, if one does.
Codes = Mapping[float | str, int | None]

# All of a number, never its first digits. A letter after it may give its type, as in 1e20f.
_NUMBER = (
    r"(?<![\w.])(?P<code>[-+−]?\d++(?:\.\d*+|,\d++(?![,\d]))?+(?:[ed][-+]?\d++)?+)"
    r"[bdfls]?(?![\w%])"
)
_ABSENT = r"(?<![a-z])(?:missing|null|no[ _-]?data|undef(?:ined)?|(?:fill|bad)(?=.?(?:val|flag)))"
_PLAIN = r"(?:[ _-]?(?:value|code|flag))++|(?<=null) *+\.(?=\s)"
_KEY = rf"{_ABSENT}(?:[ _-]?data)?(?P<plain>{_PLAIN})?(?P<plural>s)?"
_DECLARATIONS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"{_KEY}[\s.:=,;\"'(]++{_NUMBER}",  # NULL. -999.25
        rf"{_ABSENT}[^.;]{{0,60}}?(?:\b(?:are|is|as|by|to|with)|[:=])[\s\"']*+{_NUMBER}",
        rf"{_NUMBER}[\"']? *+(?:[:=]|is|for|means|marks|denotes|indicates)[a-z ]{{0,20}}{_ABSENT}",
    )
]
_NINES = re.compile(r"-9\.9+e\+.*|9\.99+e\+(?!00).*|-9\.9925e\+02")
_INTEGER_LIMITS = (-32768, -32767, 32767, 65535, -2147483648, -2147483647, 2147483647)
_HUGE = 1e20
# A value that looks like a code is suspected if it is this many times the size of the others.
_APART, _HUGE_APART = 2, 1e6
_NEXT_STEP = 1.5  # largest steps, within which an x carries on from the others


def given_codes(missing: Missing) -> dict[float | str, int | None]:
    """A caller's codes. Text is a number if it reads as one, and else may be a comma list."""
    codes: dict[float | str, int | None] = {}
    for code in [] if missing is None else np.ravel(np.array(missing, object)):
        if isinstance(code, bool) or not isinstance(code, str | int | float | np.number):
            raise TableError(f"missing is {quoted(str(code))}; give a code such as -9999 or 'M'.")
        whole = str(code).strip()
        for text in map(str.strip, whole.split(",")) if _number(whole) is None else [whole]:
            if (number := _number(text)) is not None:
                codes[number] = None
            elif not is_missing(text):
                codes[text] = None
    return codes


def declared_code(text: str) -> float | None:
    """The code that a line around a table declares, if it does.

    "Missing values: 3" is a count, so a number must look like a code unless its key is plain,
    as "missing_value" and "NULL." are.
    """
    for match in (match for form in _DECLARATIONS for match in form.finditer(text)):
        if (code := _number(match["code"])) is None:
            continue
        is_key = "plain" in match.re.groupindex
        is_plain = is_key and match["plain"] and not match["plural"]
        if is_plain or (is_key and code < 0) or _looks_like_code(code):
            return code
    return None


def _number(text: str) -> float | None:
    number = parse_number(text, ".")
    return parse_number(text, ",") if number is None else number


def _looks_like_code(value: float) -> bool:
    """-99, 999.9, -999.25, the ends of the integer types, and 1e20 or more."""
    if abs(value) >= _HUGE or value in _INTEGER_LIMITS:
        return True
    forms = np.format_float_scientific(value), np.format_float_scientific(np.float32(value))
    return any(map(_NINES.fullmatch, forms))


def coded(values: Floats, codes: Codes, is_x: bool) -> dict[float, Bools]:
    """Where each numeric code stands. An x in line with the others, as 0 is with 1, 2, is none."""
    found = {code: _equals_code(values, code) for code in codes if not isinstance(code, str)}
    if not is_x or not found:
        return found
    others = np.unique(values[~np.any([*found.values()], axis=0)])
    if others.size < 2:
        return found
    with np.errstate(over="ignore"):
        reach = _NEXT_STEP * np.diff(others).max()
        apart = (values < others[0] - reach) | (values > others[-1] + reach)
    return {code: places & apart for code, places in found.items()}


def _equals_code(values: Floats, code: float) -> Bools:
    """The code itself, or what single precision makes of it: -999.900024 for -999.9."""
    with np.errstate(over="ignore"):
        single = np.float32(code)
        is_rounded = float(single) != code and 0 < abs(single) < np.inf
        same: Bools = values.astype(np.float32) == single if is_rounded else values == code
    return same


def code_note(code: float | str, line: int | None, count: int) -> str:
    shown = quoted(code) if isinstance(code, str) else show(code)
    source = "is the code for" if line is None else f"is declared on line {line} to mean"
    outcome = {0: "no sample has it", 1: "1 row was skipped"}.get(count)
    return f"{shown} {source} a missing value; {outcome or f'{count:,} rows were skipped'}."


def suspected(values: Floats, name: str, words: Wording) -> list[str]:
    """A note on each value at either extreme that looks like a code and is far from the rest."""
    distinct = np.unique(values).tolist()
    suspects = {value for value in distinct[:2] + distinct[-2:] if _looks_like_code(value)}
    others = values[~np.isin(values, list(suspects))]
    if others.size < 2:
        return []
    size, is_signed = float(np.abs(others).max()), others.min() < 0
    return [
        f"{show(code)} in {quoted(name)} is far from the other values and was read as data; "
        f"if it marks a missing value, {words.missing.format(show(code))}."
        for code in sorted(suspects)
        if abs(code) > size * (_APART if abs(code) < _HUGE else _HUGE_APART)
        or (code < 0 and not is_signed)
    ]
