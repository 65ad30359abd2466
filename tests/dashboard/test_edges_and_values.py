"""What the page offers for a visitor's own function or table."""

import gzip
import math

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from graspa.dashboard.actions.edits import apply, edit
from graspa.dashboard.frame import chart_of, frame
from graspa.dashboard.scene import Scene, limits
from graspa.dashboard.user_data.edges import findings
from graspa.dashboard.user_data.typed_points import read_typed
from graspa.dashboard.user_data.values import download, value_table
from graspa.dashboard.web.app import create_app
from graspa.dashboard.web.config import HostConfig
from graspa.studies.charts import Absent, as_csv
from graspa.studies.setting import function_of

DAY = 86_400.0


def table(x, y, more=None, **query):
    data = {"x": np.asarray(x).tolist(), "y": np.asarray(y).tolist(), **(more or {})}
    return Scene.strict({"function": "data", "methods": "capped", "method": "capped"} | query, data)


def listing(rows):
    return [(row["kind"], row["cut"], row["height"]) for row in rows]


def test_a_formula_has_exact_edges_and_a_pole_is_no_jump():
    found = findings(Scene.strict({"formula": "abs(x - 1/4) - 2(x > 0.5)"}), kinks=True)
    # The range is from -1.75 to 1.25, and the corner lies 5/12 under its chord.
    assert listing(found["found"]) == [("kink", "0.25", "14%"), ("jump", "0.5", "−2 (67%)")]
    found = findings(Scene.strict({"formula": "1/x + (x > 0.5)"}), kinks=False)
    assert found["changes"] == {"jumps": "0.5"}
    assert listing(found["offered"]) == [("pole", "0", "unbounded")]
    found = findings(Scene.strict({"formula": "sin(pi (x + 1)); 0"}), kinks=True)
    assert [row["kind"] for row in found["found"]] == ["kink"]


@pytest.mark.parametrize(
    "query",
    [
        {"function": "f2"},
        {"function": "sod"},
        {"function": "sawtooth"},
        {"formula": "abs(x + 0.5); 2", "jumps": "0.1"},
        {"formula": "x; -x"},
    ],
)
def test_cutting_leaves_the_function_as_it_is(query):
    scene = Scene.strict(query)
    x, found = np.linspace(*scene.domain, 101), findings(scene, kinks=True)
    assert found["found"]
    for changes in (found["changes"], {"jumps": "0.3", "pinned": found["pinned"]}):
        np.testing.assert_array_equal(
            function_of(apply(scene, changes))[0](x), function_of(scene)[0](x)
        )


def cut_at_edges(scene, kinks=False):
    found = findings(scene, kinks)
    return apply(scene, found["changes"]), found["remark"]


def test_too_many_jumps_are_cut_at_the_tallest():
    scene, remark = cut_at_edges(Scene.strict({"formula": "floor(x)^2", "domain": "0,21"}))
    assert scene.jumps == tuple(range(5, 21))
    assert "Found 20 jumps" in remark and "tallest" in remark


def test_a_found_place_is_short_and_between_the_same_samples():
    x = np.linspace(0, 10, 120)
    assert cut_at_edges(table(x, np.sin(x) + (x > 4)))[0].jumps == (4,)
    assert cut_at_edges(table(x, abs(x - 3.21)), kinks=True)[0].jumps == (3.21,)
    weeks = table(7 * DAY * np.arange(40), np.arange(40) // 20, {"dates": True})
    assert findings(weeks, False)["found"][0]["place"] in ("1970-05-17", "1970-05-18")
    rng = np.random.default_rng(1)
    for scale in (1e-9, 1, 1e9):
        x = scale * (1000 + np.cumsum(rng.uniform(0.01, 1, 60)))
        (cut,) = cut_at_edges(table(x, np.arange(60) // 30))[0].jumps
        assert x[29] < cut < x[30] and float(f"{cut:.6e}") == cut


def test_none_is_not_the_whole_answer_beside_a_front():
    x = np.arange(200)
    scene, remark = cut_at_edges(table(x, np.tanh(x - 99.7), jumps="7"))
    assert scene.jumps == (7,) and "No jump" in remark and "1 steep front" in remark


@pytest.mark.parametrize(
    ("text", "x"),
    [
        ("0.1 -0.2\t3;4\r\n\n5,6.5", [0.1, -0.2, 3, 4, 5, 6.5]),
        ("[1, 2, 3]", [1, 2, 3]),
        ("1,5", [1, 5]),
        ("1,5\n−2,25\n3", [1.5, -2.25, 3]),
        ("999.5\n1,000.5", [999.5, 1000.5]),
        ("pi/4 pi/2, 1 + 2", [math.pi / 4, math.pi / 2, 3]),
        ("depth (m)\n1\nn/a\n2", [1, math.nan, 2]),
        ("pi\n1", [math.pi, 1]),
        ("0:01:30\n0:02:00", [90, 120]),
        ("nan, inf, 1e999, x", [math.nan] * 4),
    ],
)
def test_typed_values(text, x):
    assert read_typed(text, dates=False).x == pytest.approx(x, nan_ok=True)


def test_typed_dates():
    days = read_typed("1970-01-02 12:00, 1970-01-03 1970-01-04\n05/01/1970\n13/01/1970", True).x
    assert [x / DAY for x in days] == [1.5, 2, 3, 4, 12]
    assert read_typed("1970-01-02\n1970-02-30", True).x[0] == DAY
    unsure = read_typed("03/01/1970", True)
    assert math.isnan(unsure.x[0]) and "day or the month" in unsure.notes[0]
    with pytest.raises(ValueError, match="10,000"):
        read_typed("1," * 10_001, False)


def test_values_keep_their_rows_and_say_why_one_is_empty():
    x = np.array([0, 0.1, 0.15, 0.22, 0.3])
    scene = table(x, np.exp(x), {"x_name": "=cost"}, methods="linear,spline")
    answer = value_table(scene, "0.2, 0.1 + 0.2, 0.31, =A1")
    assert answer["names"] == ["=cost", "Linear", "Spline"]
    first, end, outside, junk = answer["rows"]
    truth = [0.2, np.interp(0.2, x, np.exp(x)), float(CubicSpline(x, np.exp(x))(0.2))]
    assert [*map(float, first)] == pytest.approx(truth, rel=1e-9)
    assert float(end[2]) == pytest.approx(math.exp(0.3))
    assert (outside, junk) == (["0.31", "outside the domain"], ["=A1", "not a number"])
    lines = download(scene, "typed", "", "0.31, =A1")["text"].splitlines()
    assert lines == ["'=cost,Linear,Spline", "0.31,,", "'=A1,,"]


def test_the_points_of_a_download():
    x = np.array([1, 2, 4, 4, 8, 16.0])
    y = np.r_[x[:3] ** 2, 3 / x[3:]]
    scene = table(x, y, logx="1", logy="1", zoom="2,3", row="1", methods="classical,capped")

    def numbers(points):
        return np.loadtxt(
            download(scene, points, "4", "")["text"].splitlines()[1:], delimiter=","
        ).T

    np.testing.assert_allclose(numbers("samples"), [x, y])
    np.testing.assert_allclose(numbers("even"), [[1, 6, 11, 16], [1, 3 / 6, 3 / 11, 3 / 16]])
    np.testing.assert_allclose(numbers("log")[0], 16 ** (np.arange(4) / 3))
    assert numbers("plot")[:, [0, -1]].ravel() == pytest.approx([1, 16, 1, 3 / 16])
    for points in ("even", "plot"):
        assert "Classical has no values" in download(scene, points, "4", "")["notes"][0]
        with pytest.raises(ValueError, match="cannot follow"):
            download(apply(scene, {"methods": "classical"}), points, "4", "")
    with pytest.raises(ValueError, match="space the points evenly"):
        download(Scene(), "log", "4", "")
    assert download(Scene(), "even", "3", "")["text"].startswith("x,f,Classical,S-Gibbs,GRASPA\n")


def test_residuals_are_cross_validated_only_for_an_interpolant():
    x = np.arange(9.0)
    scene = table(x, x**2, methods="linear", view="error")
    chart = chart_of(scene, "pointwise-error")
    assert chart.title.startswith("Cross-validated")
    assert as_csv(chart).splitlines()[1:] == [f"Linear,{k}.0,-1.0" for k in range(1, 8)]
    chart = chart_of(apply(scene, {"methods": "capped", "degree": "1"}), "pointwise-error")
    assert chart.title == "Residuals of least squares of degree 1"
    np.testing.assert_allclose(chart.series[-1].y, x**2 - np.polyval(np.polyfit(x, x**2, 1), x))
    assert isinstance(chart_of(table([0, 1], [0, 1]), "pointwise-error"), Absent)


@pytest.mark.parametrize("moving", [False, True])
def test_a_diverging_method_does_not_flatten_the_residuals(moving):
    y = np.random.default_rng(2).uniform(-1, 1, 200)
    scene = table(np.arange(200), y, methods="classical,capped", view="error")
    assert chart_of(scene, "pointwise-error").y.range[1] < 4
    legend = frame(scene, moving=moving)["pictures"]["pointwise-error"]["legend"]
    assert "Off the chart: Classical" in legend["note"]


def test_one_click_smooths_noisy_data_alone():
    x = np.linspace(-1, 1, 300)
    y = x**3 + np.random.default_rng(3).normal(0, 0.05, 300)
    scene, _ = edit(table(x, y, methods="spline"), "fit-degree", "")
    assert (scene.degree, scene.methods) == (3, ("capped", "spline"))
    scene, remark = edit(table(x, np.sin(3 * x), degree="2"), "fit-degree", "")
    assert scene.degree is None and "need no smoothing" in remark


def test_a_compressed_upload_is_bounded():
    client = create_app(HostConfig()).server.test_client()

    def send(packed):
        return client.post("/_api/table", data=packed, headers={"Content-Encoding": "gzip"}).json

    packed = gzip.compress(b"5\n6\n7\n")
    assert send(packed)["data"]["x"] == [0, 1, 2]
    assert "5 MB" in send(gzip.compress(b"1" * (limits.LARGEST_UPLOAD + 1)))["error"]
    for damaged in (packed[:-3], packed + packed, b"5\n6\n", b""):
        assert "damaged" in send(damaged)["error"]
