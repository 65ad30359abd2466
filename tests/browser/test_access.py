"""Screen readers and keyboards."""

import pytest
from axe_playwright_python.sync_playwright import Axe

SCENES = [
    "",
    "view=error&jumps=0.3&n=oops",
    "view=growth&filter=4j1&methods=graspa",
    "view=kappa&function=runge",
    "view=map",
    "view=compare",
    "figure=5",
    "present=1&maximised=lebesgue&degree=4&row=3",
    "formula=x&present=1",
    "tour=1",
]


def serious(page):
    if not page.evaluate("Boolean(window.axe)"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate("async () => (await axe.run({resultTypes: ['violations']})).violations")
    return [
        (v["id"], v["nodes"][0]["html"], v["nodes"][0]["failureSummary"])
        for v in found
        if v["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(visit, theme):
    me = visit(color_scheme=theme)
    for scene in SCENES:
        me.open(scene)
        if "tour" in scene:
            me.page.wait_for_selector("mjx-container")
        assert not serious(me.page), scene
    me.open("nodes=beta-gamma").click("#method-options summary").click("#node-options summary")
    assert not serious(me.click("#peers-toggle").page)
    me.choose("#function-select", "data").page.fill("#table-paste", "# note\n0 1\n1 2\n2 5")
    me.page.wait_for_selector("#table-use:enabled")
    assert not serious(me.page)
    assert not serious(me.click("#table-use").click("#share-open").page)
    me.page.keyboard.press("Escape")
    assert not serious(me.click("#keys-open").page)


def test_axe_finds_nothing_serious_on_a_phone(phone):
    for scene in ("noise=0.1", "tour=6", "view=compare"):
        assert not serious(phone.open(scene).page), scene


def test_by_keyboard_alone(me):
    def tab_to(id):
        for _ in range(80):
            me.page.keyboard.press("Tab")
            if me.page.evaluate("id => !!document.activeElement.closest(id)", id):
                return
        raise AssertionError(f"Tab never reaches {id}")

    def press(key):
        me.page.keyboard.press(key)
        me.settle()

    me.load()
    tab_to("#tabs")
    press("ArrowRight")
    tab_to("#n-slider")
    press("ArrowRight")
    tab_to("#jumps-slider")
    press("ArrowLeft")
    tab_to("#node-options")
    press("Enter")
    for field, text in (("row", "3"), ("position", "-0.7")):
        tab_to(f"#{field}-input")
        me.page.keyboard.type(text)
        press("Enter")
    tab_to("#show-classical")
    press("Space")
    assert me.query == {
        "v": "1", "n": "24", "jumps": "-0.005", "moved": "3:-0.7", "methods": "sgibbs,graspa",
        "row": "3", "view": "error",
    }  # fmt: skip
