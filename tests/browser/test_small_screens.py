"""Phones, and laptops with little room."""

import pytest
from playwright.sync_api import expect

from graspa.dashboard.tour import STEPS

CHIPS = "degree=4&noise=0.1&nodes=lobatto&alpha=0.5"
# The least distance between the texts of neighbouring cells, over all rows of a table.
LEAST_GAP = """table => Math.min(...[...table.rows].flatMap(row => {
    const boxes = [...row.cells].map(cell => {
        const range = document.createRange();
        range.selectNodeContents(cell.querySelector("button > :last-child") ?? cell);
        return range.getBoundingClientRect();
    }).filter(box => box.width);
    return boxes.slice(1).map((box, k) => box.left - boxes[k].right);
}))"""


def spills(me, selector):
    return me.page.eval_on_selector(
        selector, "e => e.scrollWidth > e.clientWidth || e.scrollHeight > e.clientHeight + 1"
    )


def test_the_tour_fits_a_phone(phone):
    page = phone.open().click("#tour-start").page
    for number, step in enumerate(STEPS, start=1):
        for _ in step.pages():
            phone.typeset()
            card, dock = (
                page.locator("#tour").bounding_box(),
                page.locator("#sliders").bounding_box(),
            )
            plot = page.locator(".plot:visible").first.bounding_box()
            assert card["y"] >= 0 and not spills(phone, "#tour"), number
            assert card["y"] + card["height"] <= plot["y"], number
            assert plot["height"] >= 150 and plot["y"] + plot["height"] <= dock["y"], number
            expect(page.locator("#n-slider")).to_be_in_viewport(ratio=1)
            page.keyboard.press("PageDown")
            phone.settle()
    assert phone.query["tour"] == str(len(STEPS))


@pytest.mark.parametrize(("width", "height"), [(390, 664), (820, 1100), (1024, 768)])
def test_nothing_is_cut_off(visit, width, height):
    me = visit(width=width, height=height)
    for scene in ("", CHIPS, "view=map", "view=compare", "figure=3", "present=1", "formula=x"):
        me.open(scene)
        assert me.page.evaluate("document.documentElement.scrollWidth") == width, scene
        for part in ("#headline", "#chips", "#tabs", "#diagnosis", "#compare > [role=group]"):
            assert not spills(me, part), (scene, part)
    for dialog in me.open().page.locator("dialog").all():
        dialog.evaluate("dialog => dialog.showModal()")
        expect(dialog).to_be_in_viewport(ratio=1)
        assert dialog.evaluate("dialog => dialog.scrollWidth <= dialog.clientWidth")
        me.page.keyboard.press("Escape")


def test_the_first_screen_of_a_phone_has_the_plot(phone):
    plot = phone.open().page.locator("#interpolants").bounding_box()
    assert plot["y"] + plot["height"] <= phone.page.locator("#sliders").bounding_box()["y"]


def test_a_finger_scrolls_and_the_sliders_stay(phone):
    x, y = phone.open().pixel("interpolants", 11 / 23, 0.61)
    finger = phone.page.context.new_cdp_session(phone.page)
    for k, kind in enumerate(["touchStart"] + ["touchMove"] * 10):
        swipe = {"type": kind, "touchPoints": [{"x": x + k, "y": y - 16 * k}]}
        finger.send("Input.dispatchTouchEvent", swipe)
    finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert phone.settle().query == {"v": "1"} and phone.page.evaluate("scrollY") > 100
    phone.page.locator("#basis-matrix").scroll_into_view_if_needed()
    assert phone.page.locator("#basis-matrix").bounding_box()["width"] > 350
    for name in ("n", "kappa", "jumps"):
        expect(phone.page.locator(f"#{name}-slider")).to_be_in_viewport(ratio=1)
    phone.page.tap("#n-slider")
    assert int(phone.settle().query["n"]) == pytest.approx(100, abs=3)


def test_the_table_of_methods_is_not_crowded(me):
    me.open("n=1000&methods=classical,sgibbs,graspa,capped,adaptive,floater-hormann")
    me.click("#peers-toggle")
    for part in ("#legend", "#basis-matrix"):
        expect(me.page.locator(part)).to_be_in_viewport(ratio=1)
    assert me.page.locator("#basis-matrix").bounding_box()["height"] > 250
    for present in (False, True):
        for width in (390, 1024, 1366):
            me.page.set_viewport_size({"width": width, "height": 768})
            gap = me.settle().page.eval_on_selector("#legend table", LEAST_GAP)
            assert gap >= 6, (width, present)
        me.click("#present-toggle")
