"""The Why view in the page."""

from xml.etree import ElementTree

from playwright.sync_api import expect

RUNGE = "view=why&function=runge&n=20&method=classical"


def test_it_follows_a_drag_and_the_menu(me):
    plane = me.open(RUNGE).page.locator("#why-plane")
    expect(plane).to_contain_text("max error 60")
    me.grab("n")(0.2, 3)
    expect(me.catch_up().page.locator("#why-plane.sketched, #why-line.sketched")).to_have_count(2)
    me.let_go()
    assert len(me.traces("why-plane")["nodes"]["x"]) == int(me.query["n"]) + 1 > 30
    expect(plane).to_contain_text("magnified")
    me.choose("#why-plane-method", "graspa")
    expect(plane).not_to_contain_text("magnified")
    me.choose("#why-plane-method", "capped")
    expect(me.page.locator("[data-plot=why-plane] .absent")).to_contain_text("no ω")


def test_its_exports_have_the_labels_and_the_numbers(me):
    svg = ElementTree.parse(me.open("view=why&jumps=0.05").export("why-plane", "svg"))
    assert "cliff of κ² = 10⁸" in "".join(svg.getroot().itertext())
    header = me.export("why-line", "csv").read_text("utf-8-sig").splitlines()[0]
    assert header == "x,|ω(x)| / |ω(pole)|,error of GRASPA"
