"""Links, history and exports."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.exact import f1
from tests.promises.running import samples
from tests.running import ROOT

SAMPLES = samples("release_1", "scenes")


def test_reload_back_and_a_copied_link_restore_the_scene(visit, newcomer):
    me = visit(permissions=["clipboard-read", "clipboard-write"]).open("function=f2")
    me.type("n", "89").type("kappa", "inf").click("#show-capped").click("#tab-error")
    me.page.reload()
    assert me.settle().constant() == pytest.approx(8.611609, rel=1e-6)
    me.click("#share-open").click("#copy-link")
    friend = newcomer().open(me.page.evaluate("navigator.clipboard.readText()").split("?")[1])
    assert friend.query == me.query and "capped" in friend.traces("pointwise-error")
    for _ in range(3):
        me.page.go_back()
        me.settle()
    assert me.constant() == pytest.approx(30.72825, rel=1e-6)
    assert me.page.get_attribute("#kappa-slider [role=slider]", "aria-valuenow") == "4"


def test_a_damaged_link_keeps_its_good_parts_and_names_the_bad(me):
    me.load("n=51&kappa=<b>many</b>&jumps=7&colour=red")
    assert me.constant() == pytest.approx(3.464027, rel=1e-6)
    for words in ("kappa: “<b>many</b>”", "jumps: 7 lies outside", "“colour”"):
        assert words in me.text("#notice")
    assert me.query == {"v": "1", "n": "51"}


def test_exports(me):
    me.open()
    svg = me.export("lebesgue", "svg").read_text()
    assert svg.startswith("<svg") and "Lebesgue function" in svg and "S-Gibbs" in svg
    assert me.export("basis-matrix", "png").read_bytes().startswith(b"\x89PNG")
    table = np.genfromtxt(me.export("interpolants", "csv"), delimiter=",", names=True)
    assert table.dtype.names == ("x", "f", "Classical", "SGibbs", "GRASPA")
    apart = table["x"] != 0
    np.testing.assert_allclose(table["f"][apart], f1(table["x"][apart]), atol=1e-13)
    assert table["f"][~apart] == pytest.approx([1 / 26 - 0.5, 0.5])
    me.open("figure=9")
    assert "6.02631" in me.export("paper-1", "csv").read_text("utf-8-sig")


def test_copy_as_python_reproduces_the_readouts(visit):
    me = visit(permissions=["clipboard-read", "clipboard-write"])
    me.open("function=f2&n=49&noise=0.01&methods=graspa").click("#share-open").click("#copy-python")
    me.page.wait_for_selector("#share-text:visible")
    script = me.page.evaluate("navigator.clipboard.readText()")
    words = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()
    shown = [
        me.page.get_attribute(f"#{id}-graspa", "data-value") for id in ("lambda", "rmae", "error")
    ]
    assert [float(words[k]) for k in (3, 5, 8)] == pytest.approx([*map(float, shown)], rel=1e-6)


def test_a_columns_name_stays_text_in_an_export_after_mathjax_has_loaded(me):
    name = "Price ($) net of tax ($) %{y} <b>"
    data = {"x": [1, 2, 3, 4], "y": [1, 2, 8, 9], "y_name": name}
    saved = {"format": "graspa-scene", "version": 1, "query": {"function": "data"}, "data": data}
    me.open("tour=1").page.wait_for_selector("mjx-container")
    file = {"name": "s.json", "mimeType": "", "buffer": json.dumps(saved).encode()}
    me.click("#share-open").page.set_input_files("#open-scene", file)
    expect(me.page.locator("#interpolants .ytitle")).to_have_text(name)
    assert name in "".join(ElementTree.parse(me.export("interpolants", "svg")).getroot().itertext())


def test_the_clipboard_is_asked_during_the_click_though_the_script_comes_later(newcomer):
    me = newcomer()
    held = []
    me.page.add_init_script(
        "navigator.clipboard.write = async ([item]) => { window.asked = true;"
        "window.copied = await (await item.getType('text/plain')).text() }"
    )
    me.open().click("#share-open").page.route("**/_api/python", lambda route: held.append(route))
    with me.page.expect_request("**/_api/python"):
        me.page.click("#copy-python")
    assert me.until(lambda: held).page.evaluate("window.asked")
    held[0].continue_()
    expect(me.page.locator("#share-status")).to_have_text("Copied the script.")
    assert "graspa.interpolate" in me.page.evaluate("copied")


def test_a_history_that_throws_stops_no_frame_and_is_written_later(newcomer):
    me = newcomer()
    me.page.clock.install()
    me.open().page.evaluate(
        """() => { for (const name of ["pushState", "replaceState"])
            history[name] = () => { throw new DOMException("Too many", "SecurityError") } }"""
    )
    assert me.type("n", "51").constant() == pytest.approx(3.464027, rel=1e-6)
    assert me.query == {"v": "1"}
    me.page.evaluate("delete history.pushState; delete history.replaceState")
    me.page.clock.fast_forward(5000)
    me.page.wait_for_url("**n=51")


def test_key_taps_stay_under_safaris_rate_of_history_calls(me):
    me.load("n=1&methods=linear&method=linear").tamper(
        """() => { window.calls = []; for (const name of ["pushState", "replaceState"]) {
            const own = history[name].bind(history);
            history[name] = (...given) => { calls.push(performance.now()); own(...given) } } }"""
    )
    me.page.get_by_role("slider", name="Size n").focus()
    for _ in range(130):
        me.page.keyboard.press("ArrowRight")
    assert me.settle().query["n"] == "131"
    calls = np.array(me.page.evaluate("calls"))
    assert (np.searchsorted(calls, calls + 30_000) - np.arange(len(calls))).max() < 100


def test_a_busy_server_is_waited_for_with_a_message(me):
    busy = {"status": 503, "json": {"error": "Busy.", "busy": True}}
    me.load().page.route("**/frame?*", lambda route: route.fulfill(**busy))
    me.page.click("#show-capped")
    expect(me.page.locator("#connection")).to_contain_text("busy")
    me.page.unroute("**/frame?*")
    assert "capped" in me.settle().traces("interpolants")
    expect(me.page.locator("#connection")).to_be_empty()


@pytest.mark.parametrize("sample", [SAMPLES[k] for k in (2, 8, 11, 16)], ids=range(4))
def test_links_and_scene_files_of_release_1_open_in_the_page(me, sample):
    me.load(sample.get("link", ""))
    if "file" in sample:
        file = {"name": "s.json", "mimeType": "", "buffer": json.dumps(sample["file"]).encode()}
        me.click("#share-open").page.set_input_files("#open-scene", file)
        expect(me.page.locator("#share-dialog")).to_be_hidden()
    assert me.settle().query == sample["query"]
    expect(me.page.locator("#notice")).to_be_hidden()
    for method, promised in sample["methods"].items():
        if "lambda" in promised:
            assert me.constant(method) == pytest.approx(promised["lambda"], rel=1e-6)
