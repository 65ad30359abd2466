import numpy as np
import pytest

import graspa
from graspa.data.breaks import discontinuities
from graspa.data.examples import EXAMPLES
from graspa.studies.setting import Setting, function_of
from tests.exact import f1, f2


def example(name, /, **changes):
    usual = {"jumps": EXAMPLES[name].jumps, "domain": EXAMPLES[name].domain}
    return function_of(Setting(**{"function": name} | usual | changes))


@pytest.mark.parametrize(("name", "printed"), [("f1", f1), ("f2", f2)])
def test_the_papers_functions(name, printed):
    x = graspa.equispaced(200)
    np.testing.assert_allclose(example(name)[0](x), printed(x), atol=1e-15)


def test_sod_has_the_known_states_and_conserves_mass():
    f, breaks = example("sod")
    assert f(np.array([0.2, 0.6, 0.8, 0.9])) == pytest.approx(
        [1, 0.42632, 0.26557, 0.125], abs=5e-6
    )
    assert breaks == pytest.approx((0.68549, 0.85043), abs=5e-6)
    assert f((np.arange(400_000) + 0.5) / 400_000).mean() == pytest.approx(1.125 / 2, abs=1e-6)


def test_branches_follow_the_jumps_or_stay_pinned():
    x = np.array([-1, -0.4, 0.2, 0.6, 1])
    assert example("sawtooth", jumps=(0.2,))[0](x) == pytest.approx([-1, 0, 1, 0, 1])
    assert example("step", jumps=(-0.5, 0.5))[0](x).tolist() == [0, 1, 1, 0, 0]
    assert example("step", jumps=(0.2,), side="right")[0](x).tolist() == [0, 0, 1, 1, 1]
    assert example("step", jumps=(0.5,), pinned=(0.0,))[1] == (0,)
    assert example("runge", jumps=(0.5,))[1] == ()
    assert example("f1", function="formula", formula="x; -x")[1] == ()


@pytest.mark.parametrize(
    ("formula", "domain", "wanted"),
    [
        ("sign(x)", (-1, 1), [0]),
        ("floor(3x)", (-1, 1), [-2 / 3, -1 / 3, 0, 1 / 3, 2 / 3]),
        ("50x - 0.01(x > 0.3)", (-1, 1), [0.3]),
        ("x > 1700000000.5", (1.7e9, 1.7e9 + 7), [1700000000.5]),
        ("tan(x)", (0, 3), [np.pi / 2]),
        ("abs(x) + tanh(500x) + sqrt(1 - x^2) + cbrt(x - 0.5)", (-1, 1), []),
        ("ln(x)", (-1, 1), []),
        ("sin(300x)", (-1, 1), []),
    ],
)
def test_where_a_formula_jumps(formula, domain, wanted):
    assert discontinuities(graspa.parse_formula(formula), domain) == pytest.approx(
        wanted, rel=1e-13
    )
