"""The swept plots: their values, their coarse levels, and what they must not depend on."""

import math
from dataclasses import replace

import numpy as np
import pytest

from graspa.studies.setting import FAMILIES, Dataset, Setting
from graspa.studies.sweeps import DETAILS, errors, lebesgue
from graspa.studies.sweeps.growth import FILTERS, growth_chart
from graspa.studies.sweeps.stability import kappa_chart, kappa_map, kappa_row, position_map
from graspa.studies.trial import Trial

FULL = DETAILS - 1
MAPPED = ("classical", "sgibbs", "graspa", "adaptive")
F2 = Setting("f2", jumps=(-0.5, 0.0, 0.5))
FORMULAS = ("sin(3*x)", "abs(x-0.3)", "sign(x-0.21)+x", "sin(60*x)", "floor(5*x)", "1e200*cos(x)")


def against_n(setting, methods, sizes, quantity):
    return {s.key: s.log10 for s in growth_chart(setting, methods, sizes, quantity, FULL).series}


def one_by_one(setting, method):
    """log10 of Λ, of the error, and of the part of that error which may be rounding."""
    try:
        trial = Trial.of(setting)
    except ValueError:
        return math.nan, math.nan, math.nan
    if not (measured := trial.measured(method)):
        return math.nan, math.nan, math.nan
    size = measured.lebesgue.log10 if measured.lebesgue else 0
    return size, measured.error.log10, size + math.log10(np.abs(trial.problem.y).max()) - 14


def seeded(seed):
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    (a, b), count = pick((-1.0, 1.0), (0.0, 3.0), (1e6, 1e6 + 2)), pick(0, 1, 1, 2, 3, 7)
    shares = pick(np.arange(1, count + 1) / (count + 1), np.sort(random.random(count)))
    setting = Setting(
        "formula",
        pick(*FORMULAS),
        domain=(a, b),
        jumps=tuple((a + (b - a) * shares).tolist()),
        side=pick("left", "right"),
        nodes=pick(*FAMILIES, "equispaced"),
        beta=pick(0, 0.1, 1.2),
        seed=seed,
        noise=pick(0, 0, 0.01),
        kappa=pick(0, 0.01, 1, 1e4, 1e15, 1e40, math.inf),
        alpha=pick(1, 1, 0.5, 0.01),
        equalize=pick(False, True),
    )
    return setting, [int(random.integers(*span)) for span in ((1, 6), (6, 30), (30, 201))]


@pytest.mark.parametrize(
    ("setting", "n", "method", "constant"),
    [
        (Setting(), 23, "classical", 72909.73),
        (Setting(), 101, "classical", 3.49193e27),
        (Setting(), 51, "sgibbs", 7690157),
        (Setting(), 401, "graspa", 4.765751),
        (Setting(kappa=1), 51, "graspa", 3617.931),
        (Setting(kappa=1e15), 51, "graspa", 3.465618),
        (Setting(), 50, "graspa", 98.87014),
        (Setting(equalize=True, kappa=math.inf), 50, "graspa", 5.440151),
        (Setting(), 50, "adaptive", 3.440151),
        (F2, 121, "graspa", 182979.9),
        (replace(F2, kappa=math.inf), 89, "graspa", 8.611609),
        (F2, 121, "adaptive", 3.127841),
        (Setting(jumps=(0.5,)), 23, "graspa", 4.062915e46),
    ],
)
def test_reference_constants(setting, n, method, constant):
    (found,) = against_n(setting, [method], [n], "log_lebesgue")[method]
    assert 10**found == pytest.approx(constant, rel=1e-6)


@pytest.mark.parametrize("seed", range(30))
def test_growth_agrees_with_trials_one_by_one(seed):
    setting, sizes = seeded(seed)
    constants = against_n(setting, MAPPED, sizes, "log_lebesgue")
    maxima = against_n(setting, MAPPED, sizes, "log_error")
    for method in MAPPED:
        size, error, noise = np.array([one_by_one(replace(setting, n=n), method) for n in sizes]).T
        assert constants[method] == pytest.approx(size, abs=4e-7, nan_ok=True)
        assert np.array_equal(np.isnan(maxima[method]), np.isnan(error))
        slack = 1e-6 + 10 ** np.minimum(noise - np.minimum(error, maxima[method]), 1)
        assert not (np.abs(maxima[method] - error) > slack).any()


@pytest.mark.parametrize(
    ("method", "degree"),
    [("capped", None), ("linear", None), ("spline", None), ("graspa", 4), ("capped", 2)],
)
def test_other_methods_agree_with_trials(method, degree):
    setting, sizes = replace(F2, degree=degree), [1, 2, 12, 29]
    size, error, _ = np.array([one_by_one(replace(setting, n=n), method) for n in sizes]).T
    assert np.isnan(size).tolist() == [True, True, False, False]
    for quantity, expected in (("log_lebesgue", size), ("log_error", error)):
        found = against_n(setting, [method], sizes, quantity)[method]
        assert found == pytest.approx(expected, abs=1e-5, nan_ok=True)


def test_ordinary_sweeps_do_nothing_one_by_one(monkeypatch):
    monkeypatch.delattr(lebesgue, "_single")
    monkeypatch.delattr(errors, "Trial")
    for method in (*MAPPED, "capped"):
        assert np.isfinite(position_map(F2, method, 1, 0).log10[:, 3:]).any()
        assert np.isfinite(kappa_map(Setting(), method, 0).log10).all()
    assert np.isfinite([*against_n(Setting(), MAPPED, [1, 2, 200], "log_error").values()]).all()


def test_maps_hold_the_reference_values_in_the_right_cells():
    over_kappa = kappa_map(Setting(), "graspa", FULL)
    assert over_kappa.log10.shape == (18, 100)
    for kappa, constant in ((1, 3617.931), (1e4, 3.464027), (math.inf, 3.465618)):
        (row,) = np.flatnonzero(over_kappa.rows == kappa_row(kappa))
        assert over_kappa.row_values[row] == kappa
        assert 10 ** over_kappa.log10[row, 50] == pytest.approx(constant, rel=1e-6)
    over_position = position_map(Setting(), "graspa", 0, FULL)
    assert over_position.log10.shape == (39, 60)
    column = dict(zip(over_position.rows, 10 ** over_position.log10[:, 22], strict=True))
    assert [column[0], column[0.05], column[0.5]] == pytest.approx(
        [2.958022, 210200.1, 4.062915e46], rel=1e-6
    )


@pytest.mark.parametrize(
    "draw", [lambda d: kappa_map(F2, "sgibbs", d), lambda d: position_map(F2, "sgibbs", 2, d)]
)
def test_a_coarse_map_tiles_the_same_range_with_true_values(draw):
    coarse, full = draw(0), draw(FULL)
    assert (coarse.x, coarse.y) == (full.x, full.y)
    assert {*(coarse.columns % 2)} == {0, 1}
    assert coarse.log10.size < full.log10.size / 10
    for centres, axis in ((coarse.columns, full.x), (coarse.rows, full.y)):
        ends = np.linspace(*axis.range, len(centres) + 1)
        assert centres == pytest.approx((ends[1:] + ends[:-1]) / 2)
    same = full.log10[np.isin(full.rows, coarse.rows)][:, np.isin(full.columns, coarse.columns)]
    assert coarse.log10 == pytest.approx(same, abs=1e-9, nan_ok=True)


@pytest.mark.parametrize("name", FILTERS)
def test_coarse_growth_spans_the_filter(name):
    sizes = FILTERS[name][1]
    chart = growth_chart(Setting(), ["graspa", "pchip"], sizes, "log_lebesgue", 0, guides=True)
    assert [series.key for series in chart.series] == ["graspa", "guide", "guide"]
    n = chart.series[0].x
    assert (n[0], n[-1]) == (sizes[0], sizes[-1]) and {*n} < {*sizes} and chart.x.log


def test_maps_ignore_the_function_the_swept_fields_and_single_nodes():
    other = replace(F2, function="formula", formula="1/0", n=7, moved=((1, 0.3),), noise=1)
    pairs = [
        (kappa_map(F2, "graspa", 0), kappa_map(replace(other, kappa=1), "graspa", 0)),
        (
            position_map(F2, "graspa", 1, 0),
            position_map(replace(other, jumps=(-0.5, 0.3, 0.5)), "graspa", 1, 0),
        ),
    ]
    for first, second in pairs:
        assert np.array_equal(first.log10, second.log10, equal_nan=True)


def test_a_jump_that_lands_on_another_leaves_fewer_pieces():
    setting = Setting(jumps=(0.0, 0.0, 0.0))
    chart = position_map(setting, "adaptive", 1, FULL)
    for position in (0, 0.5):
        expected = one_by_one(replace(setting, jumps=(0.0, position)), "adaptive")[0]
        assert chart.log10[chart.rows == position, 22] == pytest.approx(expected, abs=4e-7)


def test_only_the_error_is_missing_where_the_function_is_undefined_at_a_node():
    setting = Setting("formula", "sin(x)/x")
    assert np.isfinite(against_n(setting, ["graspa"], [3, 4], "log_lebesgue")["graspa"]).all()
    found = against_n(setting, ["graspa"], [3, 4], "log_error")["graspa"]
    assert np.isnan(found).tolist() == [False, True]


@pytest.mark.parametrize(("side", "logx"), [("left", False), ("right", True)])
def test_the_curve_of_a_table_with_a_repeated_x(side, logx):
    x = (1.0, 2.0, 3.5, 4.0, 4.0, 5.0, 7.0, 8.0, 9.0, 11.0, 12.0)
    setting = Setting(
        "data", data=Dataset(x, x), domain=(1, 12), jumps=(8.0,), side=side, logx=logx
    )
    curve, limit = kappa_chart(setting, ["sgibbs"], 0).series
    expected = [
        Trial.of(replace(setting, kappa=kappa)).measured("sgibbs").lebesgue.log10
        for kappa in (*curve.x, math.inf)
    ]
    assert [*curve.log10, math.log10(limit.y[0])] == pytest.approx(expected, abs=4e-7)
    with pytest.raises(ValueError, match="n cannot vary"):
        kappa_map(setting, "graspa", 0)


@pytest.mark.parametrize(
    ("setting", "note"),
    [
        (Setting(), ""),
        (Setting(jumps=(0.5,)), "No limit for GRASPA: the counts differ by two or more."),
        (replace(F2, degree=1), "No limit for GRASPA with these nodes and options."),
        (replace(F2, n=1), "The piece from -0.5 to 0 holds no node"),
    ],
)
def test_the_note_on_the_curve_gives_the_true_reason(setting, note):
    assert kappa_chart(setting, ["classical"], 0).note.partition(";")[0] == note
