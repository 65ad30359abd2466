"""The first screen: three sliders, three plots, the right numbers."""

import re
from itertools import pairwise

import numpy as np
import pytest
from playwright.sync_api import expect

import graspa
from tests.exact import Exact, f1

PLOTS = ["interpolants", "lebesgue", "basis-matrix"]
# Counts the refreshes at which a plot's canvas, and at which the readouts, differ from before.
COUNT_PAINTS = """ids => { window.paints = ids.map(() => 0); window.apart = 0;
    const seen = [], look = () => {
        const now = [...ids.map(id => document.querySelector(`#${id} canvas`)?.toDataURL()),
            document.getElementById("legend").textContent];
        const changed = now.map((picture, k) => k in seen && picture !== seen[k]);
        ids.forEach((_, k) => { paints[k] += changed[k] });
        apart += changed.at(-1) && !changed.slice(0, -1).includes(true);
        seen.splice(0, seen.length, ...now);
        requestAnimationFrame(look) };
    look() }"""


def test_first_screen(me):
    me.load()
    for method, constant in (("classical", 72909.73), ("sgibbs", 729.2306), ("graspa", 2.958022)):
        assert me.constant(method) == pytest.approx(constant, rel=1e-6)
    assert (me.text("#rmae-graspa"), me.text("#counts")) == ("0.0584", "12 · 12")
    for id in (*PLOTS, "n-slider", "kappa-slider", "jumps-slider", "legend", "diagnosis"):
        expect(me.page.locator(f"#{id}")).to_be_in_viewport(ratio=1)
    assert me.page.locator(".modebar-btn").count() == 0


def test_what_is_drawn_is_true(me):
    me.open()
    x = graspa.equispaced(23)
    exact = Exact(x, [0])
    curve, lebesgue = me.traces("interpolants")["graspa"], me.traces("lebesgue")["graspa"]
    for k in (5, 111, 333):
        assert curve["y"][k] == pytest.approx(float(exact.value(curve["x"][k], f1(x))), abs=1e-5)
        assert lebesgue["y"][k] == pytest.approx(float(exact.lebesgue(lebesgue["x"][k])), rel=1e-4)
    assert [t for t, y in zip(curve["x"], curve["y"], strict=True) if np.isnan(y)] == [0]
    assert np.nanmax(me.traces("lebesgue")["classical"]["y"]) == pytest.approx(72909.73, rel=1e-6)
    column = np.array(me.traces("basis-matrix")["heatmap"]["z"])[:, 33]
    np.testing.assert_allclose(column, [float(abs(v)) for v in exact.basis(-1 / 3)], rtol=1e-5)


@pytest.mark.parametrize("slider", ["n", "kappa", "jumps"])
@pytest.mark.parametrize("delay", [0, 150])
def test_plots_repaint_during_a_drag_and_end_on_the_last_value(me, slider, delay):
    me.load()
    network = me.page.context.new_cdp_session(me.page)
    network.send("Network.enable")
    network.send("Network.setCacheDisabled", {"cacheDisabled": True})
    speeds = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    network.send("Network.emulateNetworkConditions", {"latency": delay, **speeds})
    entries = me.page.evaluate("history.length")
    me.tamper(COUNT_PAINTS, PLOTS)
    move = me.grab(slider)
    for step in range(600):  # The hand never rests until all three have repainted five times.
        move((0.4 if slider == "jumps" else 0.02) + step % 20 / 100, 1)
        if min(me.page.evaluate("paints")) >= 5:
            break
    assert min(me.page.evaluate("paints")) >= 5
    assert me.page.evaluate("apart") == 0
    move(0.06, 2)
    me.let_go()

    scene = {"n": "23", "kappa": "1e4", "jumps": "0"} | me.query
    position = float(me.page.get_attribute(f"#{slider}-slider [role=slider]", "aria-valuenow"))
    wanted = pytest.approx(10**position, rel=0.04) if slider == "kappa" else position
    assert float(scene[slider]) == wanted
    exact = Exact(
        graspa.equispaced(int(scene["n"])), [float(scene["jumps"])], kappa=float(scene["kappa"])
    )
    assert me.constant() == pytest.approx(float(exact.lebesgue_constant()), rel=1e-6)
    assert len(me.traces("basis-matrix")["heatmap"]["z"]) == int(scene["n"]) + 1
    assert me.page.evaluate("history.length") == entries + 1


def test_kappa_runs_from_zero_to_infinity_by_keyboard(me):
    me.open("n=51")
    thumb = me.page.get_by_role("slider", name="Shift kappa")
    expect(thumb).to_have_attribute("aria-valuetext", "10000")
    thumb.press("End")
    assert me.settle().constant() == pytest.approx(3.465618, rel=1e-6)
    expect(thumb).to_have_attribute("aria-valuetext", "infinity")
    thumb.press("Home")
    assert me.settle().query["kappa"] == "0"
    assert me.constant("sgibbs") == pytest.approx(7.103688e12, rel=1e-6)


@pytest.mark.parametrize(
    ("query", "key", "text"),
    [
        ("jumps=0.104", "ArrowRight", "0.105"),
        ("jumps=0.104", "ArrowLeft", "0.1"),
        ("jumps=0.101", "ArrowLeft", "0.1"),
        ("n=300", "ArrowLeft", "200"),
        ("n=300", "ArrowRight", "300"),
    ],
)
def test_a_key_takes_a_typed_value_to_the_next_stop(me, query, key, text):
    name = query.partition("=")[0]
    me.open(query).page.press(f"#{name}-slider [role=slider]", key)
    assert me.settle().query[name] == text


def test_typed_values_and_refusals(me):
    me.open().type("n", "401")
    assert me.constant() == pytest.approx(4.765751, rel=1e-6)
    me.type("n", "1001")
    assert "from 1 to 1000" in me.text("#n-control .complaint")
    assert (me.page.input_value("#n-input"), me.query["n"]) == ("1001", "401")
    me.type("n", "1000").type("jumps", "1/2")
    assert me.text("#n-control .complaint") == ""
    assert "10" in me.text("#lambda-graspa") and len(me.text("#lambda-graspa")) < 10
    assert int(me.page.get_attribute("#lambda-graspa", "data-value").split("e")[1]) > 308


def test_an_off_centre_jump_is_explained_and_cured(me):
    me.open("jumps=0.05")
    assert me.text("#diagnosis-text").startswith("The pieces hold 13 and 11 samples,")
    assert me.constant() == pytest.approx(210200.1, rel=1e-6)
    assert "GRASPA" in me.text("[data-plot=interpolants] .off")
    me.click("#cure")
    assert "capped" in me.traces("interpolants")
    assert me.constant("capped") <= 3
    assert me.constant("adaptive") == pytest.approx(2.900825, rel=1e-6)


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("jumps=0.01,0.02", "holds no sample"),
        ("jumps=0.3,0.3", "A doubled cut"),
        ("jumps=0.4&kappa=inf", "counts within one"),
        ("jumps=1", "A cut at an end"),
    ],
)
def test_awkward_positions_keep_all_three_plots(me, query, words):
    me.open(query)
    assert words in me.text("#diagnosis-text")
    assert "classical" in me.traces("interpolants").keys() & me.traces("lebesgue").keys()
    expect(me.page.locator("#basis-matrix image")).to_be_visible()


def test_handles_come_and_go(me):
    me.open("jumps=0.123456")
    me.page.click("#add-jump", click_count=16)
    assert "limit is 16" in me.settle().text("#jumps-control .complaint")
    handles = me.page.locator("#jumps-slider [role=slider]")
    expect(handles).to_have_count(16)
    expect(handles.last).to_have_attribute("aria-label", "Jump 16 of 16")
    handles.first.press("ArrowLeft")
    assert "0.123456" in me.settle().query["jumps"].split(",")
    me.page.click("#remove-jump", click_count=16)
    assert (me.settle().query["jumps"], me.text("#counts")) == ("", "24")
    assert me.click("#add-jump").text("#counts") == "12 · 12"


def test_the_functions_jumps_follow_the_handles_unless_pinned(me):
    def break_of_f():
        f = me.traces("interpolants")["f"]
        gaps = np.flatnonzero(np.isnan(f["y"]))
        return [f["x"][k] for k in gaps if f["y"][k - 1] != f["y"][k + 1]]

    me.open("function=step").type("jumps", "0.25")
    assert break_of_f() == [0.25]
    me.click("#node-options summary").click("#pinned-switch").type("jumps", "-0.5")
    assert break_of_f() == [0.25]
    assert "jumps at x = 0.25, but no cut" in me.text("#diagnosis-text")
    assert me.click("#cure").query["jumps"] == "0.25"


def test_folded_options(me):
    me.open("n=50").click("#method-options summary").click("#equalize-switch")
    assert me.constant() == pytest.approx(5.43595, rel=1e-6)
    me.click("#node-options summary").choose("#nodes-select", "lobatto").type("n", "3")
    assert me.constant("classical") == pytest.approx(5 / 3, rel=1e-6)
    assert me.choose("#function-select", "f2").query["function"] == "f2"
    expect(me.page.locator("#jumps-slider [role=slider]")).to_have_count(3)


@pytest.mark.parametrize("log", ["0", "1"])
def test_hover_on_the_matrix(me, log):
    me.open(f"logcolour={log}")
    me.page.mouse.move(*me.pixel("basis-matrix", -1 / 3, 7))
    size = float(abs(Exact(graspa.equispaced(23), [0]).basis(-1 / 3)[7]))
    label = me.page.locator("#basis-matrix .hovertext")
    expect(label).to_have_text(f"sample i = 7x = -0.333333|ℓᵢ| = {size:.4g}")


def test_zoom_is_shared_resamples_and_survives_a_slider(me):
    me.open().drag(me.pixel("lebesgue", 0.2, 100), me.pixel("lebesgue", 0.3, 100))
    me.page.get_by_role("slider", name="Degree n").press("ArrowRight")
    me.settle()
    for plot in PLOTS:
        assert me.axis_range(plot, "x") == pytest.approx([0.2, 0.3], abs=0.005)
    assert len(me.traces("interpolants")["graspa"]["x"]) > 400
    me.click("[data-plot=interpolants] [data-set='zoom=']")
    assert me.axis_range("lebesgue", "x") == [-1, 1]


def test_minus_undoes_plus_and_removes_any_chosen_jump(me):
    me.open().click("#add-jump").click("#add-jump").click("#remove-jump")
    assert me.query["jumps"] == "-0.5,0"
    assert me.click("#remove-jump").query == {"v": "1"}
    assert me.constant() == pytest.approx(2.958022, rel=1e-6)
    handles = me.open("function=f2").page.locator("#jumps-slider [role=slider]")
    handles.nth(1).focus()
    expect(handles.nth(1)).to_have_attribute("data-marked", "")
    assert me.click("#remove-jump").query["jumps"] == "-0.5,0.5"
    handles.first.press("Delete")
    assert me.settle().query["jumps"] == "0.5"


def test_a_line_dragged_past_others_stays_the_marked_jump(me):
    me.open("function=f2").drag(
        me.pixel("interpolants", -0.5, 0), me.pixel("interpolants", 0.75, 0)
    )
    assert me.query["jumps"] == "0,0.5,0.75"
    assert me.click("#remove-jump").query["jumps"] == "0,0.5"


def test_the_cap_has_a_slider_and_a_chip(me):
    me.open("methods=capped&n=101").click("#method-options summary")
    me.page.locator("#cap-slider [role=slider]").press("Home")
    assert me.settle().constant("capped") == pytest.approx(1)
    assert me.text("#chips") == "Cap on Λ = 1"
    assert 2 < me.click("#chips button").constant("capped") <= 3


def test_least_squares_is_no_hidden_mode(me):
    me.open("degree=4")
    assert me.text("#interpolants-title") == "Least-squares fits of degree 4"
    assert me.click("#chips [data-clear=degree]").query == {"v": "1"}
    assert (me.text("#interpolants-title"), me.text("#chips")) == (
        "Interpolants: curves through the samples",
        "",
    )


def test_one_hover_gives_the_true_value_of_every_method_even_off_the_chart(me):
    me.open().page.mouse.move(*me.pixel("interpolants", -0.96, 0.5))
    label = me.page.locator("#interpolants .hovertext").last
    expect(label).to_contain_text("GRASPA")
    x, nodes = me.page.evaluate("interpolants._hoverdata.at(-1).x"), graspa.equispaced(23)
    quoted = dict(re.findall(r"([\w-]+): ([−\d.e-]+)", label.text_content()))
    for name, method in (("Classical", "classical"), ("S-Gibbs", "sgibbs"), ("GRASPA", "graspa")):
        exact = float(Exact(nodes, [0], method).value(x, f1(nodes)))
        assert float(quoted[name].replace("−", "-")) == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("zoom", ["0.2,0.3", "0.20001,0.20002", "-0.123,-0.1"])
def test_the_ticks_of_a_zoomed_matrix_do_not_collide(me, zoom):
    ticks = me.open(f"zoom={zoom}").page.locator("#basis-matrix .xtick text:visible")
    boxes = [tick.bounding_box() for tick in ticks.all()]
    assert len(boxes) >= 2 and all(a["x"] + a["width"] + 4 < b["x"] for a, b in pairwise(boxes))


class Fingers:
    """Fingers on the sliders of a phone, each known by its number."""

    def __init__(self, phone, query):
        self.me = phone.open(query)
        self.session, self.down = self.me.page.context.new_cdp_session(self.me.page), {}

    def send(self, kind, fingers):
        self.session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [*fingers]})

    def press(self, finger, slider, handle=0, beside=0):
        box = self.me.page.locator(f"#{slider}-slider [role=slider]").nth(handle).bounding_box()
        x, y = box["x"] + box["width"] / 2 + beside, box["y"] + box["height"] / 2 + beside
        self.down[finger] = {"id": finger, "x": x, "y": y}
        self.send("touchStart", self.down.values())

    def move(self, finger, by):
        for _ in range(4):
            self.down[finger]["x"] += by / 4
            self.send("touchMove", self.down.values())

    def lift(self, finger):
        self.send("touchEnd", [self.down.pop(finger)])


def test_a_second_finger_neither_takes_a_handle_nor_ends_the_drag(phone):
    hand = Fingers(phone, "function=f2")
    entries = hand.me.page.evaluate("history.length")
    hand.press(0, "jumps", 0)
    hand.press(1, "jumps", 2)
    hand.move(0, -20)
    hand.move(1, 20)
    hand.lift(1)
    hand.move(0, -12)
    hand.lift(0)
    first, *others = hand.me.settle().query["jumps"].split(",")
    assert float(first) < -0.8 and others == ["0", "0.5"]
    assert hand.me.page.evaluate("history.length") == entries + 1


def test_a_tap_just_beside_a_handle_marks_it_and_leaves_it_in_place(phone):
    hand = Fingers(phone, "function=f2")
    hand.press(0, "jumps", 1, beside=14)
    hand.lift(0)
    assert hand.me.settle().click("#remove-jump").query["jumps"] == "-0.5,0.5"


def test_a_key_does_not_end_a_drag(me):
    entries = me.open().page.evaluate("history.length")
    move = me.grab("n")
    move(0.2)
    me.page.keyboard.press("Shift")
    move(0.3)
    assert "n" not in me.query
    assert me.let_go().query["n"] == "61"
    assert me.page.evaluate("history.length") == entries + 1
