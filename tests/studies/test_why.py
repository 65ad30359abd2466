"""The Why view's numbers, against closed forms and 1500-bit arithmetic."""

import math

import numpy as np
import pytest

from graspa.core.node_polynomial import NodePolynomial
from graspa.core.pieces import Partition
from graspa.data.examples import EXAMPLES
from graspa.plotting import Look, draw
from graspa.studies.charts import Absent, as_csv
from graspa.studies.setting import Dataset, Setting
from graspa.studies.trial import Trial
from graspa.studies.why import line_chart, plane_chart
from graspa.studies.why.singularities import formula_poles
from tests.exact import Exact, mp

RUNGE = {"function": "runge", "jumps": (), "n": 20}


def charts(method, window=None, moving=False, **setting):
    trial = Trial.of(Setting(**setting), moving)
    return plane_chart(trial, method, window), line_chart(trial, method, window)


def typed(formula, **setting):
    return {"function": "formula", "formula": formula, "jumps": (), "n": 20} | setting


def words(chart):
    return [series.name for series in chart.series if series.kind == "text"]


def level_lines(plane):
    return [s for s in plane.series if s.key == "pole" and s.kind == "line"]


def exact_log_omega(exact, z, piece):
    nodes = [
        node
        for node, own in zip(exact.z, exact.pieces, strict=True)
        if exact.method != "adaptive" or own == piece
    ]
    at, half = exact.map(mp.mpmathify(z), piece), (exact.edges[-1] - exact.edges[0]) / 2
    return float(mp.log10(abs(mp.fprod((at - node) / half for node in nodes))))


@pytest.mark.parametrize(
    ("n", "jumps", "kappa", "alpha"),
    [
        (20, [], 0, 0),
        (23, [3.1], 1e4, 0),
        (23, [3.1], 0, 1),
        (30, [2, 3.3, 4], 0.3, 0.7),
        (30, [2, 3.3, 4], 1e15, 1),
        (30, [2, 3.3, 4], math.inf, 1),
        (1000, [3.5], 1e15, 1),
    ],
)
def test_omega_is_the_product_of_the_mapped_distances(n, jumps, kappa, alpha):
    x, random = np.linspace(1, 5, n + 1), np.random.default_rng(n)
    partition = Partition(x, jumps)
    exact = Exact(x, jumps, "graspa" if alpha else "sgibbs", kappa, alpha)
    omega = NodePolynomial(partition, kappa, alpha, False)
    t, steps = np.r_[1 + 1e-9, random.uniform(1, 5, 4)], np.array([1e-7j, 0.3j])
    at = partition.locate(t)
    found = np.vstack([omega.on_axis(at), omega.off_axis(at, steps)])
    for row, step in zip(found, [0, *steps], strict=True):
        for value, place in zip(row, t, strict=True):
            piece = exact.piece(place)
            # Exact takes κ = 1e150 for ∞, where each piece's power of κ is left out.
            power = 150 * (n + 1 - partition.counts[piece]) * (kappa == math.inf)
            expected = exact_log_omega(exact, complex(place + step), piece) - power
            assert value == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(("method", "kappa"), [("graspa", 1e4), ("adaptive", None)])
def test_omega_after_equalize(method, kappa):
    x = np.linspace(-1, 1, 15)
    partition, exact = Partition(x, [0.03]), Exact(x, [0.03], method, equalize=True)
    omega = NodePolynomial(partition, kappa, 1, True)
    for t in (-0.9, 0.02, 0.05, 0.6):
        found = omega.on_axis(partition.locate(np.array([t])))
        assert found == pytest.approx(exact_log_omega(exact, t, exact.piece(t)), abs=1e-11)
    # Between equispaced nodes V is a straight line, which goes on into the plane.
    first, last = exact.own[1][0], exact.own[1][-1]
    start, slope = exact.v(first, 1), (exact.v(last, 1) - exact.v(first, 1)) / (last - first)
    exact.v = lambda z, _: start + slope * (z - first)
    assert omega.at_pole(1, 0.4 + 0.2j) == pytest.approx(exact_log_omega(exact, 0.4 + 0.2j, 1))


@pytest.mark.parametrize("n", [4, 20, 40])
def test_runges_error_is_hermites_closed_form(n):
    omega, error, *_ = charts("classical", **RUNGE | {"n": n})[1].series
    x = omega.x
    np.testing.assert_allclose(error.y, 5 * abs(x) / (1 + 25 * x**2) * omega.y, 1e-6, 1e-13)


def test_the_level_line_passes_through_runges_pole_and_meets_the_axis_near_073():
    plane, _ = charts("classical", **RUNGE | {"n": 1000})
    (line,) = level_lines(plane)
    assert np.nanmax(line.y) == pytest.approx(0.2, abs=1e-3)
    # Runge's constant is 0.72668.
    assert line.x[line.y > 0].max() == pytest.approx(0.7267, abs=0.007)
    (outside,) = (s for s in plane.series if s.key == "outside")
    assert abs(outside.x[outside.y == 0]).min() == pytest.approx(0.7267, abs=0.007)


def test_runge_and_exp_differ_only_in_the_pole():
    (runge, _), (exp, line) = charts("classical", **RUNGE), charts("classical", **typed("exp(x)"))
    np.testing.assert_array_equal(runge.values, exp.values)
    assert {"pole of f", "magnified", "max error 60"} <= {*words(runge)}
    assert "no pole" in words(exp) and not level_lines(exp) and line.series[1].y.max() < 1e-11


def test_the_stretch_levels_omega_but_converges_slowly():
    plane, line = charts("graspa", **RUNGE)
    # At Chebyshev-Lobatto nodes cos θ, |ω| is a constant times |sin θ sin nθ|.
    theta = np.pi / 2 * (1 - np.r_[line.series[0].x, 0.2j])
    closed = abs(np.sin(theta) * np.sin(20 * theta))
    np.testing.assert_allclose(line.series[0].y, closed[:-1] / closed[-1], 1e-9, 1e-15)
    assert "magnified" not in words(plane)
    caution = "stretching costs accuracy at the ends"
    assert caution in words(charts("graspa", **RUNGE | {"n": 100})[0])
    assert caution in words(charts("graspa", function="formula", formula="exp(x)", jumps=())[0])
    # On Chebyshev nodes the stretch leaves the middle bare, and the pole is not to blame.
    bare = words(charts("graspa", **RUNGE | {"nodes": "chebyshev"})[0])
    assert caution not in bare and "its error is damped" not in bare
    (omega, slow, *_), (_, slower, *_) = (
        charts("graspa", **RUNGE | {"n": n})[1].series for n in (200, 100)
    )
    assert omega.y.max() < 1e-25 and slower.y.max() / slow.y.max() == pytest.approx(2, rel=0.05)


def test_each_piece_has_its_own_eye_and_the_pole_harms_only_its_own():
    plane, line = charts("sgibbs")
    error, exact = line.series[1], Exact(np.linspace(-1, 1, 24), [0], "sgibbs")
    left, right = np.split(error.y, error.breaks)
    assert (round(left.max(), 1), round(right.max(), 4)) == (29.6, 0.0012)
    assert {"max error 30", "max error 0.0012", "no pole"} <= {*words(plane)}
    assert words(plane).count("magnified") == 2
    (level,) = level_lines(plane)
    assert level.x.max() < 0
    pole = exact_log_omega(exact, -0.5 + 0.1j, 0)
    for k in np.flatnonzero(level.y > 0.02)[::15]:
        on_line = exact_log_omega(exact, complex(level.x[k], level.y[k]), 0)
        assert on_line == pytest.approx(pole, abs=0.005)


@pytest.mark.parametrize(("jump", "d", "growth"), [(0, 0, 0), (0.05, 2, 1), (0.15, 4, 3)])
def test_the_cliff_is_kappa_to_the_d_and_lambda_has_one_kappa_less(jump, d, growth):
    cliffs, constants = [], []
    for kappa in (1e8, 1e10):
        plane, line = charts("graspa", jumps=(jump,), kappa=kappa)
        left, right = np.split(line.series[0].log10, line.series[0].breaks)
        row = plane.values[0]
        cliffs.append([right.max() - left.max(), row[-1] - row[0]])
        trial = Trial.of(Setting(jumps=(jump,), kappa=kappa))
        constants.append(trial.measured("graspa").lebesgue.log10)
    np.testing.assert_allclose(np.diff(cliffs, axis=0) / 2, d, atol=1e-5)
    assert (constants[1] - constants[0]) / 2 == pytest.approx(growth, abs=1e-5)
    assert f"{12 + d // 2} samples" in words(plane)
    named = {0: [], 2: ["cliff of κ² = 10²⁰"], 4: ["cliff of κ⁴ = 10⁴⁰"]}
    assert [text for text in words(plane) if "cliff" in text] == named[d]


def test_the_worst_error_is_named_though_its_piece_is_narrow():
    plane, line = charts("adaptive", jumps=(0.8,), function="formula", formula="0; sin(30x)")
    (named,) = (s for s in plane.series if s.name.startswith("max error"))
    assert named.x[0] > 0.8
    assert float(named.name.split()[-1]) == pytest.approx(line.series[1].y.max(), rel=0.05)


def test_the_picture_explains_a_refusal_at_infinity():
    plane, line = charts("graspa", jumps=(0.05,), kappa=math.inf)
    assert "cliff of κ² = ∞, not drawn" in words(plane) and "13" in line.note


@pytest.mark.parametrize(
    "setting",
    [{"kappa": 0}, {"jumps": (), "pinned": (0.0,)}, {"equalize": True, "nodes": "random"}],
)
def test_no_level_line_is_drawn_where_hermites_formula_fails(setting):
    assert not level_lines(charts("graspa", **setting)[0])


def test_a_jump_that_the_method_ignores_is_named():
    plane, _ = charts("classical")
    assert "f jumps" in words(plane) and not level_lines(plane)


def test_a_pole_beside_a_piece_counts_unless_the_stretch_folds_it_away():
    setting = RUNGE | {"jumps": (0.1,)}
    assert len(level_lines(charts("sgibbs", **setting)[0])) == 2
    assert len(level_lines(charts("graspa", **setting)[0])) == 1


@pytest.mark.parametrize(
    ("formula", "nearest"),
    [
        ("1/(1 + 25x^2)^2", 0.2j),
        ("tanh(5x)", math.pi / 10 * 1j),
        ("exp(x)/(x - 1.1)", 1.1),
        ("1e-9*sin(3x)/((x - 0.3)^2 + 0.01)", 0.3 + 0.1j),
    ],
)
def test_a_typed_formulas_nearest_pole_is_found_once(formula, nearest):
    poles = np.array(formula_poles(formula, (-1, 1)))
    assert np.count_nonzero(abs(poles - nearest) < 1e-4) == 1
    assert np.count_nonzero(abs(poles) < 1.5 * abs(nearest)) == 1


@pytest.mark.parametrize("formula", ["exp(x)", "sin(20x)", "exp(-30x^2)", "x^7", "1"])
def test_no_pole_is_invented(formula):
    assert formula_poles(formula, (-1, 1)) == ()


@pytest.mark.parametrize(
    "formula",
    ["sin(1/x)", "sqrt(x)", "sqrt(1 - x^2)", "log(x + 2)", "atan(10x)", "sqrt(1 + 25x^2)"],
)
def test_poles_are_unknown_without_a_fit_to_rounding_or_behind_a_branch_point(formula):
    assert formula_poles(formula, (-1, 1)) is None


@pytest.mark.parametrize("name", ["f1", "f2", "runge"])
def test_the_examples_poles_are_those_of_their_formulas(name):
    first, *others = EXAMPLES[name].branches
    assert formula_poles(first, (-1, 1)) == pytest.approx(EXAMPLES[name].poles)
    assert not any(formula_poles(text, (0.3, 1)) for text in others)


def test_methods_without_omega_say_so():
    for chart in charts("capped"):
        assert isinstance(chart, Absent) and "no ω" in chart.note and "GRASPA" in chart.note
    assert "least-squares" in charts("graspa", degree=9)[0].note
    assert level_lines(charts("graspa", degree=23)[0])


def test_a_table_in_logarithms_has_the_picture_of_its_logarithms():
    x = np.geomspace(1, 1e6, 21)
    table = {"function": "data", "data": Dataset(tuple(x), tuple(x**2)), "jumps": ()}
    plane, line = charts("classical", **table, domain=(1, 1e6), logx=True, logy=True)
    np.testing.assert_allclose(plane.values, charts("classical", **RUNGE)[0].values, atol=1e-9)
    assert plane.x.log and not words(plane) and len(line.series) == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40))
def test_any_scene_is_drawn_and_exported(seed):
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    jumps = pick((), (0.0,), (-0.99,), (-0.5, 0.01, 0.5), tuple(np.linspace(-0.8, 0.8, 7).tolist()))
    source = pick({}, {"function": "runge"}, {"function": "step"}, typed("tan(x); 1/(x - 0.777)"))
    setting = source | {
        "n": pick(1, 2, 9, 40, 250),
        "jumps": jumps,
        "kappa": pick(0, 0.01, 1e4, 1e15, math.inf),
        "alpha": pick(0.01, 0.9, 1),
        "equalize": pick(False, True),
        "nodes": pick("equispaced", "chebyshev", "random"),
    }
    window = pick(None, None, (-1, -0.9), (0, 1e-9), (-0.6, 0))
    method, moving = pick("classical", "sgibbs", "graspa", "adaptive"), pick(False, True)
    for chart in charts(method, window, moving, **setting):
        if isinstance(chart, Absent):
            assert "no node" in chart.note
        else:
            assert ("sketch" if moving else "figure") in draw(chart, Look(), moving)
            assert np.isfinite(chart.y.range).all()
            assert not moving or not {"nan", "inf"} & {*as_csv(chart).replace(",", " ").split()}
