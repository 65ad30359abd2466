"""The kinks and poles of formulas, against their closed forms."""

import numpy as np
import pytest
from numpy import pi

from graspa import parse_formula
from graspa.data.breaks import discontinuities, kinks, poles, vertical_tangents

UNIT = (-1, 1)


@pytest.mark.parametrize(
    ("formula", "domain", "wanted"),
    [
        ("abs(x)", UNIT, (0,)),
        ("abs(4x - 1)", (0, 0.5), (0.25,)),
        ("max(x, 0.3) + sin(9x)", UNIT, (0.3,)),
        ("max(x^2, x/2)", UNIT, (0, 0.5)),
        ("sqrt(abs(x))", UNIT, (0,)),
        ("abs(x - 0.123456)^0.25", UNIT, (0.123456,)),
        ("sqrt(max(x - 0.2, 0))", UNIT, (0.2,)),
        ("cbrt(x - 0.5)", UNIT, (0.5,)),
        ("abs(exp(x) - 1)", UNIT, (0,)),
        ("1000 + abs(x - 0.7)", UNIT, (0.7,)),
        ("sin(100x) + abs(x - 0.4)", UNIT, (0.4,)),
        ("exp(x) + 0.0001abs(x - 0.4)", UNIT, (0.4,)),
        ("abs(x - 0.9995)", UNIT, (0.9995,)),
        ("abs(x - 0.3) + abs(x - 0.305)", UNIT, (0.3, 0.305)),
        ("abs(x - 1700000003.5)", (1.7e9, 1.7e9 + 7), (1700000003.5,)),
        ("abs(x - 3e-9)", (0, 1e-8), (3e-9,)),
        ("abs(x - 0.5) + 1/x + sign(x + 0.5)", UNIT, (0.5,)),
        ("abs(x) + 0.001(x > 0)", UNIT, ()),
    ],
)
def test_a_kink_is_its_shortest_decimal(formula, domain, wanted):
    assert kinks(parse_formula(formula), domain) == wanted


@pytest.mark.parametrize("domain", [UNIT, (-2, 3), (-1, 100)])
@pytest.mark.parametrize("at", [0, 0.3])
@pytest.mark.parametrize(
    ("shape", "is_vertical"),
    [
        ("cbrt(u)", True),
        ("u*log(abs(u))", True),
        ("sign(u)*abs(u)^0.9", True),
        ("1000 - cbrt(u) + sin(x)", True),
        ("abs(u) + 3x", False),
        ("sqrt(abs(u))", False),
        ("sqrt(max(u, 0))", False),
    ],
)
def test_a_vertical_tangent_is_told_from_a_corner_or_cusp(shape, is_vertical, at, domain):
    f = parse_formula(shape.replace("u", f"(x - {at})"))
    assert kinks(f, domain) == (at,)
    assert vertical_tangents(f, domain) == ((at,) if is_vertical else ())


@pytest.mark.parametrize("formula", ["1/x", "1/cbrt(x)", "sign(x)*ln(abs(x))", "cbrt(x) + (x > 0)"])
def test_a_pole_or_jump_is_no_vertical_tangent(formula):
    assert vertical_tangents(parse_formula(formula), UNIT) == ()


def test_kinks_at_irrational_places():
    assert kinks(parse_formula("abs(x^2 - 0.5)"), UNIT) == pytest.approx(
        [-(0.5**0.5), 0.5**0.5], abs=1e-12
    )
    found = kinks(parse_formula("abs(sin(50x))"), UNIT)
    assert found == pytest.approx(np.arange(-15, 16) * pi / 50, abs=1e-12)


def test_random_kinks_and_poles():
    rng = np.random.default_rng(0)
    for _ in range(40):
        at, size, speed = round(rng.uniform(-0.99, 0.99), 5), *rng.uniform(0.1, 9, 2).round(2)
        for shape in ("abs({})", "sqrt(abs({}))", "min({}, 0)"):
            f = parse_formula(f"sin({speed}x) + {size}*{shape.format(f'x - ({at})')}")
            assert (kinks(f, UNIT), poles(f, UNIT)) == ((at,), ()), f.text
        for shape in ("1/({})", "1/({})^2", "ln(abs({}))"):
            f = parse_formula(f"sin({speed}x) + {size}*({shape.format(f'x - ({at})')})")
            assert (kinks(f, UNIT), poles(f, UNIT)) == ((), (at,)), f.text


@pytest.mark.parametrize(
    "formula",
    [
        "0",
        "3x + 1",
        "x^2",
        "sin(300x)",
        "tanh(500x)",
        "exp(40x)",
        "exp(-10000x^2)",
        "1/(1 + 25x^2)",
        "1/(x^2 + 1e-12)",
        "sqrt(x^2 + 1e-12)",
        "x*abs(x)",
        "abs(x)^1.5",
        "sqrt(1 - x^2)",
        "sqrt(x)",
        "sin(x)/x",
        "(1 - cos(x))/x^2",
        "(x + 1000)^2 - 1000000 - 2000x",
        "cosh(9x) - sinh(9x)",
        "exp(1000x)",
        "sign(x)",
        "floor(3x)",
        "sqrt(-2 - x)",
    ],
)
def test_neither_kinks_nor_poles(formula):
    f = parse_formula(formula)
    assert (kinks(f, UNIT), poles(f, UNIT)) == ((), ())


@pytest.mark.parametrize(
    ("formula", "domain", "wanted"),
    [
        ("1/x", UNIT, (0,)),
        ("1/x^2", UNIT, (0,)),
        ("1/(x - 0.3)^2 + sign(x)", UNIT, (0.3,)),
        ("ln(abs(x))", UNIT, (0,)),
        ("100 + ln(abs(x - 0.25))", UNIT, (0.25,)),
        ("ln(x)", UNIT, (0,)),
        ("ln(x)", (0, 1), (0,)),
        ("1/sqrt(1 - x^2)", UNIT, (-1, 1)),
        ("x > 0.5 ? 1/(x - 0.5) : 0", UNIT, (0.5,)),
        ("50x + 0.000001/(x - 0.1)", UNIT, (0.1,)),
        ("gamma(x)", (-2.5, 3), (-2, -1, 0)),
        ("exp(1/x)", UNIT, (0,)),
        ("1/(x - 1700000003.5)", (1.7e9, 1.7e9 + 7), (1700000003.5,)),
        ("1/x", (0.001, 1), ()),
        ("x*ln(x)", (0, 1), ()),
        ("sin(1/x)", UNIT, ()),
        ("atan(1/x)", UNIT, ()),
    ],
)
def test_poles(formula, domain, wanted):
    assert poles(parse_formula(formula), domain) == wanted


@pytest.mark.parametrize(
    ("formula", "domain", "wanted"),
    [
        ("exp(1/x)", (0, 1), (0,)),
        ("exp(1/x)", (0, 1000), (0,)),
        ("exp(100/x)*sin(x)", (0, 1), (0,)),
        ("-exp(1/(1 - x))", (0, 1), (1,)),
        ("exp(1/(1 - x^2))", UNIT, (-1, 1)),
        ("exp(1/x^2)", UNIT, (0,)),
        ("sinh(1/x)", UNIT, (0,)),
        ("1/x^30", UNIT, (0,)),
        ("gamma(1/x)", (0, 1), (0,)),
        ("exp(exp(1/x))", (0, 1), (0,)),
        ("exp(1/x) + 1/(x - 0.5)", (0, 1), (0, 0.5)),
        ("exp(tan(x))", (0, pi / 2), (pi / 2,)),
        ("exp(1/x)", (-1, 0), ()),
        ("exp(1/x)", (0.0001, 1), ()),
        ("exp(710x)", (0, 1), ()),
        ("exp(x^2)", (-30, 30), ()),
        ("exp(exp(x))", (0, 7), ()),
        ("gamma(x)", (1, 200), ()),
        ("exp(800sin(9x))", UNIT, ()),
        ("exp(1/(x^2 + 0.0001))", UNIT, ()),
    ],
)
def test_overflow_neither_hides_a_pole_nor_makes_one(formula, domain, wanted):
    assert poles(parse_formula(formula), domain) == wanted


def test_random_poles_behind_overflow():
    rng = np.random.default_rng(0)
    for _ in range(20):
        at, size = round(rng.uniform(-0.95, 0.95), 4), round(10 ** rng.uniform(-4, 1), 5)
        gap, order = f"(x - ({at}))", rng.integers(10, 120)
        for formula in f"1/{gap}^{order}", f"exp({size}/{gap})", f"exp({size}/abs{gap} + x)":
            f = parse_formula(formula)
            assert poles(f, UNIT) == poles(f, (at, at + 1)) == (at,), formula
            assert set(discontinuities(f, UNIT)) <= {at}, formula


@pytest.mark.parametrize("end", [2, 3, 4])
def test_a_pole_that_overflows_on_one_side_is_still_exact(end):
    assert poles(parse_formula("exp(tan(x))"), (0, end)) == pytest.approx([pi / 2], abs=1e-13)


def test_a_jump_with_no_value_of_its_own():
    assert discontinuities(parse_formula("x/abs(x) + sin(x)/x"), UNIT) == (0,)
    assert discontinuities(parse_formula("sin(x)/x"), UNIT) == ()


def test_an_odd_pole_is_the_same_number_as_its_discontinuity():
    f = parse_formula("tan(x)")
    assert poles(f, (0, 5)) == discontinuities(f, (0, 5)) == pytest.approx([pi / 2, 3 * pi / 2])
    assert poles(f, (0, pi / 2)) == (pi / 2,)
