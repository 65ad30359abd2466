"""Seeded property tests: random trees keep their value, and garbage raises only FormulaError."""

import math
import operator
import random

import pytest

from graspa.data.formula import FormulaError, parse_formula

POINTS = [-1.37, -0.41, 0.23, 0.89, 1.93]
CONDITIONAL, OR, AND, COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM = range(9)
BINARY = [
    (OR, [" or ", " ∨ "], lambda a, b: bool(a) or bool(b)),
    (AND, [" and ", "&&", " & "], lambda a, b: bool(a) and bool(b)),
    (COMPARISON, ["<", " < "], operator.lt),
    (COMPARISON, [">=", "≥"], operator.ge),
    (SUM, ["+", " + "], operator.add),
    (SUM, ["-", " − "], operator.sub),
    (PRODUCT, ["*", "×", " .* ", "·"], operator.mul),
    (PRODUCT, ["/", "÷", " ./ "], operator.truediv),
]
UNARY = [("sin", math.sin), ("np.cos", math.cos), ("ARCTAN", math.atan), ("abs", abs)]


def tree(rng, depth):
    """Text with only the brackets that precedence needs, its level, and its value by `math`."""

    def child(level):
        text, own, f = tree(rng, depth - 1)
        return (text if own >= level else f"({text})"), f

    if depth == 0 or rng.random() < 0.1:
        text, value = rng.choice([("2", 2.0), ("0.7", 0.7), ("3e-1", 0.3), ("π", math.pi)])
        return rng.choice([("x", ATOM, lambda x: x), (text, ATOM, lambda x: value)])
    kind = rng.randrange(11)
    if kind == 0:
        a, f = child(SIGN)
        return f"-{a}", SIGN, lambda x: -f(x)
    if kind == 1:
        (a, f), (name, g) = child(CONDITIONAL), rng.choice(UNARY)
        return f"{name}({a})", ATOM, lambda x: g(f(x))
    if kind == 2:
        a, f = child(SUM)
        return f"|{a}|", ATOM, lambda x: abs(f(x))
    if kind == 3:
        (a, f), (b, g) = child(ATOM), child(SIGN)
        return a + rng.choice(["^", "**"]) + b, POWER, lambda x: math.pow(f(x), g(x))
    if kind == 4:
        (c, h), (a, f), (b, g) = child(OR), child(OR), child(CONDITIONAL)
        text = rng.choice([f"{c} ? {a} : {b}", f"{a} if {c} else {b}", f"where({c}, {a}, {b})"])
        return text, CONDITIONAL, lambda x: f(x) if h(x) else g(x)
    if kind == 5:
        a, f = child(ATOM)
        a = f"({a})" if a[0].isdigit() else a
        return f"3{a}", PRODUCT, lambda x: 3 * f(x)
    level, signs, op = rng.choice(BINARY)
    (a, f), (b, g) = child(level + (level == COMPARISON)), child(level + 1)
    return a + rng.choice(signs) + b, level, lambda x: float(op(f(x), g(x)))


@pytest.mark.parametrize("seed", range(4))
def test_a_printed_tree_keeps_its_value(seed):
    rng = random.Random(seed)
    compared = 0
    for _ in range(400):
        text, _, f = tree(rng, 4)
        values = parse_formula(text)(POINTS)
        for point, value in zip(POINTS, values, strict=True):
            try:
                expected = f(point)
            except (ArithmeticError, ValueError):
                continue
            assert value == pytest.approx(expected, rel=1e-9, abs=1e-12), text
            compared += 1
    assert compared > 1700


FRAGMENTS = [
    *"xxxx12e.+-*/^()()||[]{},?:<>=!~&%√²⁻ˣ⁽⁾₂½π_\\@; \n\0İ⌊⌋ª…\ud800",
    *["sin", "log", "log2", "max", " mod ", " if ", " else ", "not ", " or ", "np.", r"\frac"],
    *["lambda x:", "y=", "1e308", "**", ".^", "gamma", "where("],
]


@pytest.mark.parametrize("seed", range(4))
def test_garbage_is_a_formula_or_a_formula_error(seed):
    rng = random.Random(seed)
    accepted = 0
    for _ in range(3000):
        parts = rng.choices(FRAGMENTS, k=rng.randint(1, 7))
        if rng.random() < 0.3:
            parts = list(tree(rng, 3)[0])
            parts[rng.randrange(len(parts))] = rng.choice([*FRAGMENTS, chr(rng.randrange(0x3400))])
        text = "".join(parts)
        try:
            assert parse_formula(text)(POINTS).shape == (5,)
            accepted += 1
        except FormulaError as error:
            assert 0 <= error.position <= len(text), text
            assert len(str(error).splitlines()) == 1, text
    assert 100 < accepted < 1500
