"""What a formula means, what is refused, and how the result behaves."""

import math
import pickle
import re
from pathlib import Path

import numpy as np
import pytest
from numpy import cos, e, exp, log, pi, sin, sqrt, where
from numpy.testing import assert_allclose, assert_array_equal

from graspa.data.formula import MAX_DEPTH, MAX_LENGTH, FormulaError, parse_constant, parse_formula
from graspa.data.formula.vocabulary import FUNCTIONS

x = np.array([-1.7, -0.6, -0.1, 0.3, 0.8, 2.4])
outside = (x < 0) | (x > 1)
inside = (x > 0) & (x < 1)

# Each row: the values meant, then ways to write them.
READINGS = [
    (1 / (1 + 25 * x**2), "1/(1+25x^2)", "1./(1+25*x.^2)", "1/(1 + 25*x**2)", "1÷(1+25×X²)"),
    (1 / (1 + 25 * x**2), r"$\frac{1}{1+25x^{2}}$", "(1+25x²)⁻¹", "[1+25x^2]^-1"),
    (sin(2 * pi * x), "sin(2πx)", "SIN(2PI X)", "sin 2πx", "sin2pix", "np.sin(2*numpy.pi*x)"),
    (sin(2 * pi * x), "Sin[2 Pi x]", r"\sin\left(2\pi \cdot x\right)", "sin\u2061(2𝜋𝑥)"),
    (sin(2 * pi * x), "Math.sin(2*Math.PI*x)", "ｓｉｎ（τｘ）", "\tsin(2·π\xa0x)\n"),
    (x + 1, "y = x+1", "f(x)=x+1", "@(x) x+1", "lambda x: x+1", "f = @(t) t+1", "f_1(x) := x+1"),
    (x + 1, "g = lambda x: x+1", "x -> x+1", "x => x+1", "def f(x):\n    return x+1", "f₁(x)=x+1"),
    (x * sin(x), "x sin(x)", "xsin(x)", "xsinx", "x sin x", "sin(x)x", "f(t) = tsint"),
    (sin(x) ** 2, "sin^2(x)", "sin²x", "sin(x)^2", "sin^2 x", r"\sin^{2}x", "sin(x)²"),
    (sin(x**2), "sin x^2", "sin x²"),
    (sin(x) * cos(2 * x), "sin x cos 2x", "sinxcos2x", "sin x * cos 2x"),
    (sin(x) / x + 1, "sin x / x + 1"),
    (np.sinh(x), "sinhx"),
    (x**2 - 1, "(x+1)(x-1)", "x(x+1) − x – 1", "xx-1"),
    (-(x**2), "-x^2", "−x²", "---x^2"),
    (x / 2, "½x", "(1/2)x", "1/2*x", "x^1/2", ".5x", "5e−1x"),
    (2 * exp(x), "2e^x", "2eˣ", "2 exp x", "2E^X", "2e**x"),
    (x**2 * exp(-x), "x^2e^-x", "x²e⁻ˣ", "xxe^(-x)", "x^2 exp(-x)", "x^2exp(-x)"),
    (exp(-(x**2)), "e^-x^2", "e^-x²", "e^{-x^2}"),
    (2 * e - x, "2e-x"),
    (2.0**x, "2.^x", "pow(2, x)", "exp2(x)"),
    (abs(x), "|x|", "√x^2", "√(x²)", "||x||", r"\left|x\right|", "|-x|"),
    (abs(abs(x) - 1), "||x|-1|", "|1-|x||", "| |x| - 1 |"),
    (abs(2 * abs(x) - 1), "|2|x|-1|", "|1-2|x||"),
    (abs(x) - 2 * abs(x - 1), "|x|-2|x-1|"),
    (abs(x * (x - 1) * (x + 1)), "|x||x-1||x+1|"),
    (abs(x - 1) * x, "|x-1|x", "x|x-1|"),
    (log(abs(x)), "ln|x|", "log(|x|)", "LN abs x"),
    (np.log2(abs(x)), "log2|x|", "log₂(|x|)", "log_2 |x|", "log(|x|, 2)"),
    (np.log10(abs(x)), "log10(|x|)", "log₁₀|x|"),
    (sqrt(2) * x, "√2 x", "x√2", "√(2)x", r"\sqrt{2}x"),
    (np.cbrt(x), "∛x", "nthroot(x, 3)"),
    (np.floor(x), "⌊x⌋", "x//1", "x - frac(x)", "-⌈-x⌉"),
    (2 * x % 1, "2x mod 1", "mod(2x, 1)", "2x % 1", "2x mod (1)", "1 mod(2x, 1)"),
    (inside, "0<x<1", "0 ≤ x ≤ 1", "x>0 and x<1", "(x>0)&(x<1)", "x>0 && x<1", "x>0 & x<1"),
    (inside, "not x<0 and not x>1", "~(x<0)*!(x>1)", "np.logical_and(x>0, x<1)", "H(x)-H(x-1)"),
    (outside, "x<0 or x>1", "(x<0)|(x>1)", "x<0 || x>1", "x<0|x>1", "(x<0)||(x>1)||(x==9)"),
    (outside, "(x<0)|(x>1)|(x==9)", "|x-.5|>.5 || |x|>9", "x<0 || 2|x|>2", "(x<0)|~(x<1)|(x>9)"),
    (x != 0.3, "x≠0.3", "x~=0.3", "x!=0.3", "x<>0.3"),
    ((x > 0) * abs(x), "(x>0)|x|", "|x|(x>0)", "max(x, 0, -1)", "|x*(x>0)|", "clip(x, 0, 9)"),
    (np.sign(x), "(x>0)-(x<0)", "sgn x", "-(x<0)+(x>0)"),
    (where(x > 0, sqrt(abs(x)), -1), "x>0 ? √x : -1", "sqrt(x) if x>0 else -1", "IF(x>0,√x,-1)"),
    (where(x > 0, sqrt(abs(x)), -1), "np.where(x>0, x^.5, -1)", "√x if (x>0) else -1"),
    (np.digitize(x, [0, 1]), "x<0 ? 0 : x<1 ? 1 : 2", "0 if x<0 else 1 if x<1 else 2"),
    (np.digitize(x, [0, 1]), "x>0 ? x>1 ? 2 : 1 : 0"),
    (inside, "x>0 and ln(x)<0", "not (x<0 or ln(x)>0)", "0 < x < 1/√x"),
]


@pytest.mark.parametrize(
    ("text", "expected"), [(text, row[0]) for row in READINGS for text in row[1:]]
)
def test_reading(text, expected):
    assert_allclose(parse_formula(text)(x), np.asarray(expected, float), rtol=1e-13, atol=1e-14)


@pytest.mark.parametrize(
    ("text", "expected"),
    {
        "2pi": 2 * pi,
        "-1/3": -1 / 3,
        "1e-9": 1e-9,
        "2e3": 2000,
        "2e - 3": 2 * e - 3,
        "2^3^2": 512,
        "2^-1^2": 0.5,
        "8/4/2": 1,
        "heaviside(0)": 0.5,
        "np.heaviside(0, 1)": 1,
        "round(2.5) + round(-0.5)": 2,
        "round(0.49999999999999994)": 0,
        "np.round(2.5)": 2,
        "mod(-1, 3)": 2,
        "rem(-1, 3)": -1,
        "sinc(1/2)": 2 / pi,
        "gamma(5)": 24,
        "erf(1) + erfc(1)": 1,
        "atan2(1, -1)": 3 * pi / 4,
        "cot(pi/4) + sec(pi/3) + csc(pi/6)": 5,
        "coth(ln 2) + sech(ln 2) + csch(ln 2)": 5 / 3 + 4 / 5 + 4 / 3,
    }.items(),
)
def test_constant(text, expected):
    value = parse_constant(text)
    assert type(value) is float
    assert value == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(("text", "position"), [("2x", 1), (" 1/0", 1), ("√-1", 0), ("inf", 0)])
def test_a_constant_is_finite_and_has_no_x(text, position):
    with pytest.raises(FormulaError, match="number") as caught:
        parse_constant(text)
    assert caught.value.position == position


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        ("", 0, "type a formula"),
        ("y = ", 4, "type a formula"),
        (None, 0, "as text"),
        ("x +", 3, "Missing value"),
        ("x² ≤ π + *", 9, "Missing value"),
        ("sin(x", 3, "add ')'"),
        ("x)", 1, "Unmatched"),
        ("(x]", 2, "Mismatched"),
        ("|x", 0, "Unpaired"),
        ("x | 1", 2, "Unpaired"),
        ("|x|x|x|", 0, "two ways"),
        ("2 + sqr(x)", 4, "'sqrt'"),
        ("sine(x)", 0, "Unknown name 'sine'"),
        ("2t", 1, "variable x"),
        ("f(t) = x", 7, "variable t"),
        ("f(e) = e", 2, "call it x"),
        ("ex", 0, "e^x"),
        ("x2", 1, "'^'"),
        ("1 000", 2, "operator"),
        ("1.2.3", 3, "operator"),
        ("1½", 1, "operator"),
        ("0,5x", 1, "point"),
        ("sin(0,5)", 0, "point"),
        ("max(x)", 0, "2 or more"),
        ("1/2x", 3, "1/(2x)"),
        ("1/2 sin(x)", 4, "1/(2x)"),
        ("e^2x", 3, "e^(2x)"),
        ("e^-πx", 4, "e^(2x)"),
        ("√2x", 2, "√(2x)"),
        ("x.^2.^3", 4, "(a^b)^c"),
        ("x²^3", 2, "(a^b)^c"),
        ("sin x/2", 5, "brackets"),
        ("sin 2*x", 5, "brackets"),
        ("sin x (x+1)", 6, "brackets"),
        ("log3(x)", 4, "brackets"),
        ("log2x", 0, "brackets"),
        ("sin", 3, "brackets"),
        ("sin^-1(x)", 3, "asin"),
        ("sin⁻¹x", 3, "asin"),
        (r"\sqrt[3]{x}", 1, "nthroot"),
        (r"\frac12", 5, r"\frac{a}{b}"),
        ("x = 1", 2, "'=='"),
        ("x>0 ? 1", 7, "':'"),
        ("1 if x>0", 8, "'else'"),
        ("x!", 1, "gamma"),
        ("30°", 2, "radians"),
        ("x; 1", 1, "one formula"),
        ("1e999", 0, "1.8e308"),
        ("__import__('os')", 0, "Unexpected '_'"),
        ("x.real", 1, "Unexpected '.'"),
        ("np.load(x)", 3, "Unknown name"),
        ("x\0", 1, r"'\x00'"),
    ],
)
def test_refusal_names_the_place_and_the_cure(text, position, words):
    with pytest.raises(FormulaError, match=re.escape(words)) as caught:
        parse_formula(text)
    assert caught.value.position == position
    assert f"at character {position + 1}: " in str(caught.value)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("9^9^9^9", math.inf),
        ("-1/0", -math.inf),
        ("gamma(200)", math.inf),
        ("gamma(-1)", math.nan),
        ("(-8)^(1/3)", math.nan),
        ("ln(x) < 1", math.nan),
        ("if(√x > 0, 1, 2)", math.nan),
        ("max(√x, 1)", math.nan),
        ("(x>0) √x", math.nan),
    ],
)
def test_undefined_values_come_without_a_warning(text, expected):
    with np.errstate(all="raise"):
        assert_array_equal(parse_formula(text)(-1), expected)


@pytest.mark.parametrize("text", ["x", "2", "x > 0", "erf(x)"])
@pytest.mark.parametrize("shape", [(0,), (3,), (2, 1, 3)])
def test_result_is_a_new_array_shaped_like_x(text, shape):
    points = np.ones(shape)
    values = parse_formula(text)(points)
    assert (values.shape, values.dtype) == (shape, np.float64)
    assert values.flags.writeable
    assert not np.shares_memory(values, points)


def test_scalars_integers_and_large_arrays():
    f = parse_formula("x^-1")
    assert isinstance(f(4), float)
    assert f(4) == 0.25
    points = np.arange(1, 50_001).reshape(250, 200).T
    assert_allclose(f(points), 1 / points, rtol=1e-15)
    with pytest.raises(ValueError, match="complex"):
        f(1j)


def test_length_limit():
    assert parse_formula("x".ljust(MAX_LENGTH))(2) == 2
    with pytest.raises(FormulaError, match=str(MAX_LENGTH)) as caught:
        parse_formula("x".ljust(MAX_LENGTH + 1))
    assert caught.value.position == MAX_LENGTH


@pytest.mark.parametrize(
    ("before", "after"),
    [("(", ")"), ("abs(", ")"), ("|", "|"), ("√", ""), ("√(", ")"), ("abs ", ""), ("1?", ":0")],
)
def test_nesting_limit(before, after):
    assert parse_formula(before * MAX_DEPTH + "x" + after * MAX_DEPTH)(1) == 1
    with pytest.raises(FormulaError, match="nesting"):
        parse_formula(before * (MAX_DEPTH + 1) + "x" + after * (MAX_DEPTH + 1))


@pytest.mark.parametrize(
    "link", ["--", "x^", "x^-", "0+", "x*", "x", "x<=", "not not ", "~~", "0?0:", "|x|", "1&"]
)
def test_chains_may_fill_the_whole_length(link):
    assert parse_formula(link * ((MAX_LENGTH - 1) // len(link)) + "x")(1) == 1


def test_formulas_and_errors_cross_process_boundaries():
    f = pickle.loads(pickle.dumps(parse_formula("0 < x < 1 ? sec(0) : max(x, 3)")))
    assert f([0.5, 2]).tolist() == [1, 3]
    assert pickle.loads(pickle.dumps(FormulaError("Bad", 3, "mend it"))).position == 3


def test_the_manual_lists_every_function():
    manual = (Path(__file__).parents[2] / "docs" / "formulas.md").read_text(encoding="utf-8")
    assert set(FUNCTIONS) <= set(re.findall(r"\w+", manual.lower()))
