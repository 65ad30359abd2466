"""The views, the paper's figures and the plots as controls."""

import re
from itertools import combinations

import numpy as np
import pytest
from playwright.sync_api import expect

from graspa.studies.paper import FIGURES
from tests.exact import f1


def test_boxes_follow_back_play_and_a_change_of_function(me):
    me.open("formula=x^2").page.fill("#formula-input", "x^3")
    me.page.wait_for_url("**x%5E3")
    me.settle().page.go_back()
    expect(me.page.locator("#formula-input")).to_have_value("x^2")
    me.choose("#function-select", "f2").choose("#function-select", "formula")
    assert me.query == {"v": "1", "formula": "x^2"}
    me.type("n", "abc").page.click("#n-play")
    expect(me.page.locator("#n-input")).not_to_have_value("abc")
    me.click("#n-input")
    expect(me.page.locator("#n-play")).to_have_attribute("aria-pressed", "false")


@pytest.mark.parametrize("number", FIGURES)
def test_each_figure_opens_and_loads_its_setting(me, number):
    figure = FIGURES[number]
    me.open(f"figure={number}")
    assert me.text("#paper-title").startswith(f"Figure {number}.")
    assert me.text("#paper-caption") == figure.caption
    expect(me.page.locator("#paper .plot:visible")).to_have_count(len(figure.panels))
    for k in range(1, len(figure.panels) + 1):
        expect(me.page.locator(f"#paper-{k} :is(.js-line, image)").last).to_be_attached()
    me.click("#load-figure")
    assert me.page.input_value("#n-input") == str(figure.setting.n)
    assert me.page.input_value("#function-select") == figure.setting.function
    assert len(me.traces("interpolants")["nodes"]["x"]) == figure.setting.n + 1


def test_growth_filter_and_click(me):
    me.open("view=growth&methods=graspa&filter=4j1").click("[data-set='filter=even']")
    curve = me.traces("growth-lebesgue")["graspa"]
    assert curve["x"] == list(range(2, 201, 2))
    assert curve["y"][24] == pytest.approx(98.87014, rel=1e-6)
    assert me.click_plot("growth-lebesgue", 10, curve["y"][4]).query["n"] == "10"
    cursor = me.page.locator("[data-plot=growth-error] .cursor").bounding_box()
    assert cursor["x"] == pytest.approx(me.pixel("growth-error", 10, 1)[0], abs=1)


def test_stability_maps_move_the_sliders(me):
    me.open("view=kappa&n=51")
    assert me.traces("kappa-curve")["graspa"]["y"][4] == pytest.approx(3617.931, rel=1e-6)
    assert "limit 3.47" in me.page.text_content("#kappa-curve")
    me.click_plot("jump-map", 23, 0.05)
    assert me.constant() == pytest.approx(210200.1, rel=1e-6)
    me.page.go_back()
    me.settle().click("#tab-kappa").page.mouse.move(0, 0)
    me.page.mouse.move(*me.pixel("kappa-map", 50, 16))
    expect(me.page.locator("#kappa-map .hovertext")).to_contain_text("κ = ∞")
    me.page.mouse.down()
    me.page.mouse.up()
    me.page.click("#tab-interpolate")
    assert (me.settle().query["n"], me.query["kappa"]) == ("50", "inf")


def test_a_sweep_is_coarse_first_yields_to_sliders_and_is_not_asked_twice(me):
    asked, held = [], []
    me.page.on("request", lambda request: "/sweep/" in request.url and asked.append(request.url))
    me.page.route(re.compile("/sweep/kappa-map/1"), lambda route: held.append(route))
    me.load("n=40")
    assert not asked
    me.page.click("#tab-kappa")
    expect(me.page.locator("#kappa-map image")).to_be_visible()
    coarse = np.array(me.traces("kappa-map")["heatmap"]["z"])
    assert coarse.size < 200 and np.isfinite(coarse).all()
    assert me.axis_range("kappa-map", "x") == [0.5, 100.5]
    me.page.get_by_role("slider", name="Degree n").press("ArrowRight")
    expect(me.page.locator("#n-input")).to_have_value("41")
    expect(me.page.locator("#progress")).to_be_visible()
    me.until(lambda: held)
    held[0].continue_()
    assert np.shape(me.settle().traces("kappa-map")["heatmap"]["z"]) == (18, 100)
    asked.clear()
    me.choose("#function-select", "step")
    assert not asked


def test_compare_plots_error_against_the_constant(me):
    traces = me.open("view=compare&n=51").page.evaluate(
        "tradeoff.data.map(t => [t.meta, t.mode, Array.from(t.x), Array.from(t.y)])"
    )
    found = {(key, mode): (x, y) for key, mode, x, y in traces}
    assert found["graspa", "markers"][0] == pytest.approx([3.464027])
    assert found["spline", "markers"][1] == pytest.approx([2.78e-3], rel=0.01)
    constants, errors = found["capped", "lines+markers"]
    assert constants[0] == pytest.approx(1) and max(constants) > 8 and min(errors) < 2.8e-3
    assert len({*found["pchip", "lines"][1]}) == 1
    assert "Classical" in me.text("[data-plot=tradeoff] .key")
    me.open("view=compare&formula=1/x")
    assert me.text("#recommendation").startswith("No method")
    expect(me.page.locator("#show-best")).to_be_hidden()


def test_a_comparison_of_an_earlier_scene_is_dimmed(me):
    me.load("view=compare").page.route("**/sweep/**", lambda route: None)
    me.page.get_by_role("slider", name="Degree n").press("ArrowRight")
    expect(me.page.locator("#counts")).to_have_text("13 · 12")
    parts = [me.page.locator(id) for id in ("#tradeoff", "#verdict", "#compare-error-graspa")]
    for part in parts:
        expect(part).to_have_css("opacity", "0.35")
    me.page.unroute("**/sweep/**")
    me.settle()
    for part in parts:
        expect(part).to_have_css("opacity", "1")


def test_beside_a_figure_nothing_describes_another_scene(me):
    expect(me.open("figure=8&n=77").page.locator("#rail")).to_be_hidden()
    assert me.click("#tab-interpolate").page.input_value("#n-input") == "77"


def test_the_map_step_by_step(visit):
    me = visit(reduced_motion="reduce").open("view=map&stage=x&function=runge&n=8")
    np.testing.assert_allclose(me.traces("map-nodes")["graspa"]["x"], np.linspace(-1, 1, 9))
    me.click("[data-set='stage=M']")
    lobatto = -np.cos(np.arange(9) * np.pi / 8)
    np.testing.assert_allclose(me.traces("map-polynomial")["nodes"]["x"], lobatto, atol=1e-6)
    assert "κ = 10⁴" in me.open("view=map").page.text_content("#map-nodes")


def test_nodes_travel_between_steps(me):
    """By a clock on which each picture takes a tenth of a second."""
    me.open("view=map&stage=x&function=runge&n=4")
    me.tamper(
        """() => { const plot = document.getElementById("map-nodes"); window.seen = [];
        const start = performance.now();
        performance.now = () => start + 100 * seen.length;
        plot.on("plotly_afterplot", () =>
            seen.push(plot.data.find(t => t.meta === "graspa").x[3])) }"""
    )
    seen = me.click("[data-set='stage=M']").page.evaluate("seen")
    assert seen == sorted(seen) and any(0.501 < x < 0.706 for x in seen)
    assert seen[-1] == pytest.approx(0.5**0.5)


def test_a_row_of_the_matrix_draws_its_basis_function(me):
    me.open().click_plot("basis-matrix", 0.5, 6)
    traces = me.traces("interpolants")
    assert traces["chosen"]["x"] == pytest.approx([-11 / 23])
    ell = traces["ell"]
    at_nodes = np.interp(traces["nodes"]["x"], ell["x"], ell["y"])
    np.testing.assert_allclose(at_nodes, np.eye(24)[6], atol=1e-6)


def test_dragging_a_jump_line_and_a_node(me):
    me.open()
    entries = me.page.evaluate("history.length")
    me.drag(me.pixel("interpolants", 0, 0.1), me.pixel("interpolants", 0.5, 0.1))
    assert me.query == {"v": "1", "jumps": "0.5"}
    assert me.constant() == pytest.approx(4.062915e46, rel=1e-6)
    assert me.page.get_attribute("#jumps-slider [role=slider]", "aria-valuenow") == "0.5"
    assert me.page.evaluate("history.length") == entries + 1

    me.open("function=runge&n=2&methods=classical")
    me.drag(me.pixel("interpolants", 0, 1), me.pixel("interpolants", 0.5, 1))
    assert float(me.query["moved"].removeprefix("1:")) == pytest.approx(0.5, abs=0.005)
    # On the nodes −1, ½ and 1, λ peaks at −¼ with the value 17/8.
    assert me.constant("classical") == pytest.approx(17 / 8, rel=0.02)


def test_play_pause_and_a_held_slider(newcomer):
    me = newcomer()
    me.page.clock.install()
    me.open("n=5")
    number, button = me.page.locator("#n-input"), me.page.locator("#n-play")
    button.click()
    expect(number).not_to_have_value("5")
    me.grab("kappa")
    waiting = me.catch_up() and number.input_value()
    me.page.clock.run_for(700)
    assert number.input_value() == waiting
    me.page.mouse.up()
    expect(number).not_to_have_value(waiting)
    # The handle is caught as it runs, anywhere on its width; past the end that makes no difference.
    me.grab("n")(-0.1)
    assert button.get_attribute("aria-pressed") == "false"
    assert me.let_go().query["n"] == "1"


@pytest.mark.parametrize(("query", "remainders"), [("n=181", {1}), ("n=181&parity=0", {0, 1})])
def test_play_on_n_keeps_its_parity(me, query, remainders):
    sizes = []
    me.load(query).page.on(
        "request", lambda request: sizes.extend(re.findall(r"sketch\?.*\bn=(\d+)", request.url))
    )
    me.click("#n-play")
    assert {int(n) % 2 for n in sizes} == remainders and int(me.query["n"]) >= 199


def test_play_on_kappa_runs_where_something_changes(me):
    me.open("kappa=300").click("#kappa-play")
    assert 1e2 <= float(me.page.input_value("#kappa-input")) <= 1e4
    assert me.constant() == pytest.approx(2.958, rel=0.01)
    me.open("function=runge").click("#kappa-play")
    assert "changes nothing here" in me.text("#kappa-control .complaint")


def test_a_sample_is_lifted_by_hand_and_by_keyboard_and_the_curve_answers_by_its_basis(me):
    def curve():
        return np.array(me.traces("interpolants")["graspa"]["y"])

    before, node = me.open("methods=graspa&row=6") and curve(), -11 / 23
    ell, height = np.array(me.traces("interpolants")["ell"]["y"]), f1(np.array([node]))[0]
    me.drag(me.pixel("interpolants", node, height), me.pixel("interpolants", node, height + 0.3))
    amount = float(me.query["lifted"].removeprefix("6:"))
    assert amount == pytest.approx(0.3, abs=0.01) and "moved" not in me.query
    np.testing.assert_allclose(curve() - before, amount * ell, atol=1e-6)

    handle = me.page.locator("#sample-handle")
    for key in ("ArrowRight", "ArrowDown", "ArrowDown"):
        handle.press(key)
        me.settle()
    assert me.query["lifted"] == f"6:{amount},7:-0.1"
    assert "lifted" not in me.click("#chips [data-clear=lifted]").query


def test_presentation_theme_and_reset(me):
    def looks():
        return me.page.evaluate(
            """() => { const plot = document.getElementById("interpolants");
            return [plot.layout.font.size, plot.data.find(t => t.meta === "graspa").line.width,
                plot.layout.paper_bgcolor, getComputedStyle(document.body).backgroundColor] }"""
        )

    before = me.open("n=31") and looks()
    after = me.click("#present-toggle").click("#theme-toggle") and looks()
    assert after[0] > 1.3 * before[0] and after[1] > 1.5 * before[1]
    assert after[2] != before[2] and after[3] != before[3]
    assert me.click("#reset").query == {"v": "1", "theme": "dark", "present": "1"}


@pytest.mark.parametrize("query", ["present=1", "formula=abs(x)&n=60&degree=3"])
def test_the_labels_of_compare_are_whole_and_apart(visit, query):
    me = visit(width=1024 if "present" in query else 1366).open(f"view=compare&{query}")
    plot = me.page.locator("#compare .js-plotly-plot")
    area = plot.locator(".nsewdrag").bounding_box()
    boxes = [text.bounding_box() for text in plot.locator(".textpoint text").all()]
    assert len(boxes) > 5
    assert all(box["x"] + box["width"] <= area["x"] + area["width"] for box in boxes)
    for a, b in combinations(sorted(boxes, key=lambda box: box["x"]), 2):
        assert a["x"] + a["width"] < b["x"] or abs(a["y"] - b["y"]) > 0.7 * a["height"]
