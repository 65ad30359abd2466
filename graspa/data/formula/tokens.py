"""The tokenizer: split a formula into names, numbers and signs, each with its position."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from graspa.data.formula.errors import MAX_LENGTH, FormulaError
from graspa.data.formula.spelling import simplify
from graspa.data.formula.vocabulary import CONSTANTS, FUNCTIONS


class Token(NamedTuple):
    """One unit of a formula.

    `kind` is "number", "constant", "x", "function", "end", a keyword, or a sign in its one
    standard spelling. `text` keeps the spelling used, and `glued` says that no space precedes it.
    """

    kind: str
    text: str
    position: int
    glued: bool = False
    value: float = 0.0


OPERAND_STARTS = frozenset({"number", "constant", "x", "function", "frac", "root", "("})
OPERAND_ENDS = frozenset({"number", "constant", "x", ")"})

_SIGNS = {
    **{sign: sign for sign in "+-*/%^<>,?:|"},
    **{sign: sign for sign in ("<=", ">=", "==", "!=", "//")},
    **dict.fromkeys("([{", "("),
    **dict.fromkeys(")]}⁾", ")"),
    **dict.fromkeys(("**", ".^"), "^"),
    **dict.fromkeys((".*", r"\cdot", r"\times"), "*"),
    **dict.fromkeys(("./", r"\div"), "/"),
    **dict.fromkeys(("~=", "<>", r"\ne", r"\neq"), "!="),
    **dict.fromkeys((r"\le", r"\leq"), "<="),
    **dict.fromkeys((r"\ge", r"\geq"), ">="),
    **dict.fromkeys(("&", "&&"), "and"),
    **dict.fromkeys("~!", "~"),
    **dict.fromkeys("√∛", "root"),
    **dict.fromkeys((r"\frac", r"\dfrac", r"\tfrac"), "frac"),
}
_KEYWORDS = ("and", "or", "not", "if", "else")
_GREEK = {"π": "pi", "τ": "tau"}
_CURES = {
    "=": "compare with '=='; only a leading 'y =' or 'f(x) =' may use '='",
    ";": "give one formula here",
    "°": "angles are in radians, so write 30*pi/180",
    ".": "write a number as 0.5 and a product as 2*x",
    "_": "write log(x, 3) for a base, and numbers without separators",
    "∞": "use a finite number",
}
_NAME_CURES = {
    "piecewise": "write if(condition, a, b)",
    "factorial": "write gamma(x + 1)",
    "ex": "write e^x or e*x",
    "lg": "write log10 or log2",
    **dict.fromkeys(("inf", "infinity", "infty", "nan"), "use a finite number"),
    **dict.fromkeys("ij", "the variable is x, and complex numbers are not supported"),
}

_NAME = r"(?!x\b)[a-z][a-z0-9_]*"
_LABEL = re.compile(rf" *{_NAME} *(?:\( *([a-z]) *\) *)?:?=(?![=>])")
_ARGUMENT = re.compile(
    rf" *(?:@ *\( *([a-z]) *\)|lambda +([a-z]) *:|([a-z]) *[-=]>"
    rf"|def +{_NAME} *\( *([a-z]) *\) *: *return\b)"
)
_LEXEME = re.compile(
    r"(?P<space> +|\\[,;! ]|\\(?:left|right)(?![a-z]))"
    r"|(?P<number>(?:[0-9]+(?:\.(?!\^)[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?)"
    r"|(?P<sign>"
    + "|".join(
        re.escape(sign) + ("(?![a-z])" if sign[0] == "\\" else "")
        for sign in sorted(_SIGNS, key=len, reverse=True)
    )
    + r")|(?P<module>(?:np|numpy|math|scipy\.special)\.)?\\?"
    r"(?P<word>(?:log_?(?:10|2)|log1p|exp2|expm1|a(?:rc)?tan2)(?![0-9.])"
    r"|logical_[a-z]+|[a-z]+|[πτ])"
)
# Names that may run together, as in 2pixsinx. The longest is tried first: sinhx is sinh x.
_JOINABLE = sorted(
    (name for name in [*FUNCTIONS, *CONSTANTS] if len(name) > 1 and name not in _KEYWORDS),
    key=len,
    reverse=True,
)


def tokenize(text: str) -> list[Token]:
    """The tokens of `text` after any heading such as ``y =``, closed by an "end" token.

    >>> [token.text for token in tokenize("y = 2πxsinx")]
    ['2', 'pi', 'x', 'sin', 'x', '']
    """
    if not isinstance(text, str):
        raise FormulaError(f"A value of type {type(text).__name__}", 0, "give the formula as text")
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"More than {MAX_LENGTH} characters", MAX_LENGTH, "shorten the formula")
    plain, origins = simplify(text)
    index, variable = _heading(plain, origins)
    tokens: list[Token] = []
    glued = False
    while index < len(plain):
        position, match = origins[index], _LEXEME.match(plain, index)
        if match is None:
            tokens += _symbol(plain[index], text[position], position, glued)
        elif match["number"]:
            if math.isinf(value := float(match[0])):
                raise FormulaError("A number too large", position, "stay below 1.8e308")
            tokens.append(Token("number", match[0], position, glued, value))
        elif match["sign"]:
            tokens.append(Token(_SIGNS[match[0]], match[0], position, glued))
        elif match["word"]:
            tokens += _names(match, variable, origins, glued)
        glued = not (match and match["space"])
        index = match.end() if match else index + 1
    if not tokens:
        raise FormulaError("Nothing to read", len(text), "type a formula, such as sin(2x) or 1/3")
    return [*tokens, Token("end", "", len(text))]


def _heading(plain: str, origins: list[int]) -> tuple[int, str]:
    """Where the formula starts after ``f(t) =``, ``@(t)`` or the like, and its variable."""
    index, variable = 0, "x"
    for pattern in (_LABEL, _ARGUMENT):
        if match := pattern.match(plain, index):
            index = match.end()
            if match.lastindex:
                variable = match[match.lastindex]
                if variable in CONSTANTS:
                    position = origins[match.start(match.lastindex)]
                    raise FormulaError("The constant e as the variable", position, "call it x")
    return index, variable


def _symbol(character: str, typed: str, position: int, glued: bool) -> list[Token]:
    """The tokens of a character that is neither a sign nor part of a word or number."""
    if character == "⁽":
        return [Token("^", "⁽", position, glued), Token("(", "⁽", position, True)]
    if unicodedata.decomposition(character).startswith("<fraction>"):
        return [Token("number", character, position, glued, unicodedata.numeric(character))]
    cure = _CURES.get(character, "remove it, or spell it with letters, digits and + - * / ^")
    raise FormulaError(f"Unexpected {typed!r}", position, cure)


def _names(match: re.Match[str], variable: str, origins: list[int], glued: bool) -> Iterator[Token]:
    """The tokens of a run of letters, which may be several names."""
    word, index = _GREEK.get(match["word"], match["word"]), match.start("word")
    if match["module"] and word == "round":
        word = "rint"  # NumPy rounds halves to even.
    if word[-1].isdigit() and "_" not in word and match.string[match.end() :][:1].isalpha():
        cure = f"put the argument in brackets, as in {word}(x)"
        raise FormulaError(f"Unclear digits in {word!r}", origins[index], cure)
    names: list[str] | None = [word]
    if word not in (variable, *_KEYWORDS, *CONSTANTS, *FUNCTIONS):
        names = _split(word, variable, match.string.startswith(("^", "⁽", "**"), match.end()))
    if names is None:
        raise _unknown(word, variable, origins[index])
    for name in names:
        if name == variable:
            kind = "x"
        elif name in _KEYWORDS:
            kind = name
        else:
            kind = "constant" if name in CONSTANTS else "function"
        yield Token(kind, name, origins[index], glued, CONSTANTS.get(name, 0.0))
        index, glued = index + len(name), True


def _split(word: str, variable: str, before_power: bool) -> list[str] | None:
    """The names that make up `word`, or None. Only a base may be e, as in xe^x: not in 'sine'."""
    tails: dict[int, list[str]] = {len(word): []}
    if before_power and word.endswith("e"):
        tails[len(word) - 1] = ["e"]
    for start in reversed(range(len(word))):
        for name in (*_JOINABLE, variable):
            if word.startswith(name, start) and start + len(name) in tails:
                tails[start] = [name, *tails[start + len(name)]]
                break
    return tails.get(0)


def _unknown(word: str, variable: str, position: int) -> FormulaError:
    if word in _NAME_CURES:
        cure = _NAME_CURES[word]
    elif len(word) > 2 and (close := difflib.get_close_matches(word, [*FUNCTIONS, *CONSTANTS], 1)):
        cure = f"try {close[0]!r}"
    else:
        cure = f"use the variable {variable}, numbers, pi, e and functions such as sin or exp"
    shown = word if len(word) <= 20 else word[:20] + "…"
    return FormulaError(f"Unknown name {shown!r}", position, cure)
