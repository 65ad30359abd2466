"""Formulas in x, read by a closed grammar and evaluated in floating point.

>>> parse_formula("y = 2x² + |x|")([-1, 0, 3]).tolist()
[3.0, 0.0, 21.0]

Text goes one way: `spelling` → `tokens` → `bars` → `parser` → `program`. Nothing typed ever
reaches Python's own evaluator, and `vocabulary` lists everything that a formula can call.
"""

import math

from graspa.data.formula.errors import MAX_DEPTH, MAX_LENGTH, FormulaError
from graspa.data.formula.parser import parse
from graspa.data.formula.program import Formula
from graspa.data.formula.tokens import tokenize

__all__ = ["MAX_DEPTH", "MAX_LENGTH", "Formula", "FormulaError", "parse_constant", "parse_formula"]


def parse_formula(text: str) -> Formula:
    """The vectorised function of x that `text` describes.

    >>> f = parse_formula("x < 0 ? -1 : sqrt(x)")
    >>> f([-4, 4]).tolist()
    [-1.0, 2.0]
    >>> parse_formula("1/2x")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    graspa.data.formula.errors.FormulaError: Unclear divisor at character 4: write (1/2)x or ...

    The function gives nan or ±inf where the formula is undefined, without a warning.
    Text that cannot be read, or could be read in two ways, raises `FormulaError`.
    """
    return Formula(text, parse(tokenize(text)))


def parse_constant(text: str) -> float:
    """The finite number that a formula without x describes.

    >>> parse_constant("-1/4"), parse_constant("2pi")
    (-0.25, 6.283185307179586)
    """
    tokens = tokenize(text)
    for token in tokens:
        if token.kind == "x":
            raise FormulaError("A variable", token.position, "give a number, such as -1/3 or 2pi")
    value = float(Formula(text, parse(tokens))(0.0))
    if not math.isfinite(value):
        raise FormulaError(
            f"The value {value}", tokens[0].position, "give a finite number, such as -1/3 or 2pi"
        )
    return value
