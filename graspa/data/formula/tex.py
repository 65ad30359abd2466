"""A parsed formula as TeX. It is written from the steps, so nothing typed reaches it as markup."""

import math
from typing import Any, NamedTuple

import numpy as np

from graspa.data.formula import logic
from graspa.data.formula.program import Apply, Formula
from graspa.data.formula.vocabulary import FUNCTIONS

# Levels of precedence, loosest first.
_LOGIC, _RELATION, _SUM, _SIGNED, _PRODUCT, _POWER, _ATOM = range(7)

_CONSTANTS = {math.pi: r"\pi", math.tau: r"\tau", math.e: "e"}
_RELATIONS = {"<": r"\lt", "<=": r"\le", ">": r"\gt", ">=": r"\ge", "==": "=", "!=": r"\ne"}
# Each function by the first of its spellings.
_NAMES = {function.apply: name for name, function in reversed(FUNCTIONS.items())}


class _Term(NamedTuple):
    text: str
    binding: int


class _Form(NamedTuple):
    """`template` has a # for each operand, which is bracketed if it binds less than is `needed`."""

    template: str
    needed: tuple[int, ...]
    binding: int


_FORMS: dict[Any, _Form] = {
    np.add: _Form("# + #", (_SUM, _PRODUCT), _SUM),
    np.subtract: _Form("# - #", (_SUM, _PRODUCT), _SUM),
    np.negative: _Form("-#", (_PRODUCT,), _SIGNED),
    np.positive: _Form("+#", (_PRODUCT,), _SIGNED),
    np.divide: _Form(r"\frac{#}{#}", (_SUM, _SUM), _POWER),
    np.floor_divide: _Form(r"\left\lfloor \frac{#}{#} \right\rfloor", (_SUM, _SUM), _ATOM),
    np.power: _Form("{#}^{#}", (_ATOM, _SUM), _POWER),
    np.sqrt: _Form(r"\sqrt{#}", (_SUM,), _POWER),
    np.cbrt: _Form(r"\sqrt[3]{#}", (_SUM,), _POWER),
    np.abs: _Form(r"\left| # \right|", (_SUM,), _ATOM),
    np.floor: _Form(r"\left\lfloor # \right\rfloor", (_SUM,), _ATOM),
    np.ceil: _Form(r"\left\lceil # \right\rceil", (_SUM,), _ATOM),
    logic.both: _Form(r"# \text{ and } #", (_RELATION, _RELATION), _LOGIC),
    logic.either: _Form(r"# \text{ or } #", (_RELATION, _RELATION), _LOGIC),
    logic.negate: _Form(r"\text{not } #", (_ATOM,), _LOGIC),
    logic.choose_infix: _Form(r"# \text{ if } # \text{, else } #", (_SUM, _RELATION, _SUM), _LOGIC),
}


def as_tex(formula: Formula) -> str:
    r"""
    >>> from graspa.data.formula import parse_formula
    >>> print(as_tex(parse_formula("1/(1 + 25x^2) - sin(pi x)")))
    \frac{1}{1 + 25 \, {x}^{2}} - \operatorname{sin}\left(\pi \, x\right)
    """
    stack: list[_Term] = []
    for step in formula.steps:
        if isinstance(step, Apply):
            stack[-step.arity :] = [_applied(step.function, stack[-step.arity :])]
        elif step is None:
            stack.append(_Term("x", _ATOM))
        else:
            text = _CONSTANTS.get(step) or number_as_tex(step)
            stack.append(_Term(text, _PRODUCT if "10^" in text else _ATOM))
    return stack[0].text


def number_as_tex(value: float) -> str:
    r"""To six digits.

    >>> print(number_as_tex(0.25), number_as_tex(-2.5e-7), number_as_tex(1e15))
    0.25 -2.5 \times 10^{-7} 10^{15}
    """
    mantissa, _, exponent = f"{value:.6g}".partition("e")
    if not exponent:
        return mantissa.replace("inf", r"\infty")
    power = f"10^{{{int(exponent)}}}"
    return power if mantissa == "1" else rf"{mantissa} \times {power}"


def _bracketed(term: _Term, needed: int) -> str:
    return term.text if term.binding >= needed else rf"\left({term.text}\right)"


def _applied(function: Any, terms: list[_Term]) -> _Term:
    if function is logic.choose:
        function, terms = logic.choose_infix, [terms[1], terms[0], terms[2]]
    if function is np.multiply:
        left, right = _bracketed(terms[0], _SIGNED), _bracketed(terms[1], _PRODUCT)
        # Side by side, 2 and 3 would read as 23, and 2 and ½ as two and a half.
        sign = r"\cdot" if right.lstrip("{")[0].isdigit() or right.startswith(r"\frac") else r"\,"
        return _Term(f"{left} {sign} {right}", _SIGNED if terms[0].binding == _SIGNED else _PRODUCT)
    if form := _FORMS.get(function):
        first, *gaps = form.template.split("#")
        operands = map(_bracketed, terms, form.needed)
        return _Term(first + "".join(map(str.__add__, operands, gaps)), form.binding)
    if getattr(function, "func", None) is logic.compare:
        links = zip(function.args[0], terms[1:], strict=True)
        chain = "".join(f" {_RELATIONS[sign]} {_bracketed(term, _SUM)}" for sign, term in links)
        return _Term(_bracketed(terms[0], _SUM) + chain, _RELATION)
    arguments = ", ".join(term.text for term in terms)
    return _Term(rf"\operatorname{{{_NAMES[function]}}}\left({arguments}\right)", _POWER)
