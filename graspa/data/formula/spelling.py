"""Normalise Unicode and letter case, keeping the position of each character for messages."""

import unicodedata

_PLAIN = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∙•∗", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("≤⩽≦", "<="),
    **dict.fromkeys("≥⩾≧", ">="),
    **dict.fromkeys("→↦", "->"),
    # Zero-width marks, and the invisible operators that equation editors put on the clipboard.
    **dict.fromkeys("\u200b\u200e\u200f\u2060\u2061\u2062\ufeff$", " "),
    "≠": "!=",
    "∧": "&",
    "∨": " or ",
    "¬": "~",
    "∣": "|",
    "ˆ": "^",
    "⌊": " floor(",
    "⌈": " ceil(",
    "⌋": ")",
    "⌉": ")",
}


def _is_raised(character: str) -> bool:
    return unicodedata.decomposition(character).startswith("<super>")


def _plain(character: str) -> str:
    if character.isspace():
        return " "
    if character not in _PLAIN:
        character = unicodedata.normalize("NFKC", character).lower()
    return "".join(_PLAIN.get(part, part) for part in character)


def simplify(text: str) -> tuple[str, list[int]]:
    """Lower-case plain text, and for each of its characters the index it came from.

    A run of superscripts is wrapped in ⁽ ⁾. The list has one more entry, for the end.

    >>> simplify("X² ≤ 1")
    ('x⁽2⁾ <= 1', [0, 1, 1, 1, 2, 3, 3, 4, 5, 6])
    """
    parts: list[str] = []
    origins: list[int] = []
    for index, character in enumerate(text):
        part = _plain(character)
        if _is_raised(character):
            if index == 0 or not _is_raised(text[index - 1]):
                part = "⁽" + part
            if index + 1 == len(text) or not _is_raised(text[index + 1]):
                part += "⁾"
        elif unicodedata.decomposition(character).startswith("<sub>"):
            part = part if parts and "₀" <= text[index - 1] <= "₉" else "_" + part
        elif unicodedata.decomposition(character).startswith("<fraction>"):
            part = character
        parts.append(part)
        origins += [index] * len(part)
    return "".join(parts), [*origins, len(text)]
