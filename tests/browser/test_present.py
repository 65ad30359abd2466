"""At a projector: Present, one plot alone, and a clicker's keys."""

import pytest
from playwright.sync_api import expect

from graspa.dashboard.tour import STEPS
from graspa.dashboard.views import VIEWS
from graspa.studies.paper import FIGURES
from tests.browser.visitor import PHONE

SLIDERS = ("#n-slider", "#kappa-slider", "#jumps-slider")


def areas(me, plot="interpolants"):
    """Of the element, and of what its axes enclose."""
    return me.page.evaluate(
        """id => {
            const plot = document.getElementById(id), {xaxis, yaxis} = plot._fullLayout;
            return [plot.clientWidth * plot.clientHeight, xaxis._length * yaxis._length];
        }""",
        plot,
    )


def in_sight(me, *selectors):
    for selector in selectors:
        expect(me.page.locator(selector)).to_be_in_viewport(ratio=0.98)


def press(me, *keys):
    for key in keys:
        me.page.keyboard.press(key)
    return me.settle()


@pytest.mark.parametrize(("width", "height"), [(1024, 768), (1366, 768), (1920, 1080)])
def test_present_enlarges_the_main_plot(visit, width, height):
    me = visit(width=width, height=height)
    for scene in ("", "tour=1"):
        before = areas(me.open(scene).typeset())
        after = areas(me.click("#present-toggle"))
        assert after[0] >= 1.3 * before[0] and after[1] >= 1.3 * before[1], scene
        in_sight(me, "#interpolants", "#lebesgue", "#basis-matrix", "#lambda-classical", *SLIDERS)
    assert me.page.locator("#rail :is(select, summary, [role=switch]):visible").count() == 0
    for words in ("#interpolants .xtick text", "#lambda-classical", "#tour-text"):
        size = me.page.eval_on_selector(words, "e => parseFloat(getComputedStyle(e).fontSize)")
        assert size >= height / 50, words
    assert me.text("#present-toggle") == "Leave Present"
    assert "present" not in press(me, "Escape").query


@pytest.mark.parametrize(
    ("screen", "look"), [({}, ""), ({"width": 1024}, "present=1"), (PHONE, "")], ids=str
)
def test_any_plot_can_be_maximised(visit, screen, look):
    me = visit(**screen).open(f"n=11&{look}")
    for name, view in VIEWS.items():
        # Every view on one screen, and on the others one view of each layout.
        if screen and name not in ("interpolate", "compare", "paper"):
            continue
        me.click(f"#tab-{name}")
        # The last plot of each view; all of the first view's.
        panels = me.page.locator("[data-plot]:visible").all()
        shown = [panel.get_attribute("data-plot") for panel in panels]
        for plot in shown if name == "interpolate" else shown[-1:]:
            before = areas(me, plot)[1]
            me.click(f"[data-plot={plot}] .maximise")
            assert me.page.locator("[data-plot]:visible").count() == 1
            assert areas(me, plot)[1] > before or screen is PHONE, plot
            in_sight(me, f"#{plot}", *(SLIDERS if view.needs_fit else ()))
            if view.table:
                in_sight(me, "#lambda-graspa")
            assert "maximised" not in press(me, "Escape").query
            assert ("present" in me.query) == bool(look)


@pytest.mark.parametrize(
    ("screen", "scene"),
    [({"width": 1024}, ""), ({"width": 1024}, "present=1"), (PHONE, ""), ({}, "tour=6")],
    ids=str,
)
def test_nothing_shifts_during_a_drag(visit, screen, scene):
    def places():
        return me.page.eval_on_selector_all(
            ".plot, .slider, #legend, #diagnosis, #node-options",
            "all => all.map(e => e.getBoundingClientRect().toJSON())",
        )

    me = visit(**screen).open(scene)
    if "tour" in scene:
        me.page.wait_for_selector("#tour-text mjx-container")
    for slider in ("kappa", "n", "jumps"):
        before, move_to = places(), me.grab(slider)
        for share in (0.02, 0.31, 0.72):
            value = me.page.input_value(f"#{slider}-input")
            move_to(share, 1)
            expect(me.page.locator(f"#{slider}-input")).not_to_have_value(value)
            assert places() == before, (slider, share)
        me.let_go()
        assert me.page.eval_on_selector("#diagnosis", "e => e.scrollHeight <= e.clientHeight")


def test_a_clicker_walks_the_tour(me):
    def page():
        return me.query["tour"], me.query.get("answer")

    me.open().click("#tour-start").page.wait_for_selector("#tour-text mjx-container")
    press(me, "PageUp", "PageDown")
    assert page() == ("1", "0")
    expect(me.page.locator("#tour-text")).to_contain_text("The answer is")
    expect(me.page.locator("#tour-text")).not_to_contain_text("Not quite")
    assert press(me, "PageDown").query["view"] == "why"
    assert press(me, "PageDown").query["formula"] == "exp(x)"
    press(me, "PageDown", "ArrowRight", "PageDown", "PageDown", "ArrowLeft")
    assert page() == ("3", None)
    me.page.focus("#n-slider [role=slider]")
    press(me, "PageUp")
    assert page() == ("2", "0") and me.query["n"] == STEPS[1].scene["n"]
    me.page.focus("#n-slider [role=slider]")
    press(me, "ArrowRight")
    assert page() == ("2", "0") and int(me.query["n"]) == int(STEPS[1].scene["n"]) + 1
    press(me, *["PageDown"] * sum(len(step.pages()) for step in STEPS))
    assert me.query["tour"] == str(len(STEPS))


def test_a_clicker_stops_play(me):
    me.open("tour=1").page.click("#n-play")
    expect(me.page.locator("#n-input")).not_to_have_value(STEPS[0].scene["n"])
    assert press(me, "PageDown").query["n"] == STEPS[0].reveal["n"]


def test_a_clicker_walks_the_figures(me):
    me.open().click("#tab-paper")
    assert press(me, "PageUp", "PageDown", "PageDown").query["figure"] == "3"
    me.click("[data-set='figure=2']")
    assert press(me, "ArrowRight", "ArrowRight", "ArrowLeft").query["figure"] == "3"
    for _ in FIGURES:
        me.page.keyboard.press("PageDown")
    expect(me.page.locator("#paper-title")).to_contain_text(f"Figure {len(FIGURES)}.")


def test_the_keys_are_listed(me):
    dialog = me.open("present=1").page.locator("#keys-dialog")
    press(me, "?")
    for key in ("PageDown", "Delete", "Esc"):
        expect(dialog.locator("kbd", has_text=key).first).to_be_visible()
    assert press(me, "Escape").query["present"] == "1"
    me.page.press("#n-input", "?")
    expect(dialog).to_be_hidden()
    assert press(me, "Escape").query["present"] == "1"
    assert me.page.input_value("#n-input") == "23"
