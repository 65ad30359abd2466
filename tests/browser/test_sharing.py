"""Links, history and exports."""

import subprocess
import sys

import numpy as np
import pytest

from tests.exact import f1
from tests.running import ROOT


def test_reload_back_and_a_copied_link_restore_the_scene(visit):
    me = visit(permissions=["clipboard-read", "clipboard-write"]).open("function=f2")
    me.type("n", "89").type("kappa", "inf").click("#show-adaptive").click("#tab-error")
    me.page.reload()
    assert me.settle().constant() == pytest.approx(8.611609, rel=1e-6)
    me.click("#share-open").click("#copy-link")
    friend = visit().open(me.page.evaluate("navigator.clipboard.readText()").split("?")[1])
    assert friend.query == me.query and "adaptive" in friend.traces("pointwise-error")
    for _ in range(3):
        me.page.go_back()
        me.settle()
    assert me.constant() == pytest.approx(30.72825, rel=1e-6)
    assert me.page.get_attribute("#kappa-slider [role=slider]", "aria-valuenow") == "4"


def test_a_damaged_link_keeps_its_good_parts_and_names_the_bad(me):
    me.open("n=51&kappa=<b>many</b>&jumps=7&colour=red")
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
