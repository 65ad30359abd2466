"""The headline, the cures, the explanations and the citation, in the page."""

import pytest
from playwright.sync_api import expect

from tests.browser.test_access import serious


def typeset(me):
    """The formulas in the open explanation, as their glyphs."""
    me.page.wait_for_selector("#explain-text mjx-container[display] svg")
    expect(me.page.locator("#explain-text [data-mml-node=merror]")).to_have_count(0)
    expect(me.page.locator("#explain-text")).not_to_contain_text("$")
    return me.page.locator("#explain-text [data-c]").evaluate_all(
        "all => all.map(glyph => String.fromCodePoint(`0x${glyph.dataset.c}`)).join('')"
    )


def test_the_first_screen_says_what_it_shows_and_cites_the_paper(me):
    me.open()
    assert "Drag a slider, a dot or a jump" in me.text("#headline")
    assert me.page.locator("#headline").evaluate("line => line.scrollWidth <= line.clientWidth")
    expect(me.page.locator("#citation a")).to_be_in_viewport()
    assert "dot" not in me.click("[data-plot=lebesgue] .maximise").text("#headline")
    me.click("#tab-paper")
    for place in ("#citation", "#paper-citation"):
        assert all(name in me.text(place) for name in ("De Marchi", "Elefante", "Marchetti"))
        assert me.page.get_attribute(f"{place} a", "href").startswith("https://doi.org/10.1007/")
    assert "Stable discontinuous mapped" in me.text("#paper-citation")
    expect(me.page.locator("#paper-citation a")).to_be_in_viewport()


def test_the_headline_stays_during_a_drag(me):
    me.open().grab("jumps")(0.7)
    me.catch_up()
    expect(me.page.locator("#headline")).to_contain_text("Drag")
    me.let_go()


def test_the_diagnosis_is_calm_while_n_is_held_and_explains_at_rest(me):
    box = me.open("n=24").page.locator("#diagnosis")
    height, move = box.bounding_box()["height"], me.grab("n")
    for share in (0.2, 0.205, 0.21):
        move(share)
        expect(me.catch_up().page.locator("#diagnosis")).to_contain_text("comes to rest")
        assert box.get_attribute("data-trouble") is None
        assert box.bounding_box()["height"] == pytest.approx(height, abs=1)
    is_even = int(me.let_go().query["n"]) % 2 == 0
    assert ("With even n" if is_even else "Runge") in me.text("#diagnosis-text")


def test_least_squares_is_not_called_interpolation(me):
    me.open("degree=4")
    assert me.text("#interpolants-title").startswith("Least-squares fits")
    assert me.text("#n-label").strip() == "Size"


def test_the_cure_leads_from_a_sample_on_a_jump_to_a_good_fit(me):
    assert "sits on a jump" in me.open("formula=sign(x)&n=24&jumps=0").text("#diagnosis-text")
    assert float(me.click("#cure").page.get_attribute("#error-graspa", "data-value")) < 1e-12


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_explanations_open_by_keyboard_and_load_mathjax_only_then(visit, theme):
    me, asked = visit(color_scheme=theme), []
    me.page.on("request", lambda request: asked.append(request.url))
    me.load("formula=x<0 ? sqrt(77-x) : floor(x)^2")
    assert not any("mathjax" in url or "_api/explain" in url for url in asked)
    me.page.press("#explain-lebesgue", "Enter")
    assert "77" in typeset(me)
    expect(me.page.locator("#explain-text")).to_contain_text("Lebesgue function")
    assert not serious(me.page)
    me.page.keyboard.press("Escape")
    expect(me.page.locator("#explain-lebesgue")).to_be_focused()
    me.type("formula", "88x").page.press("#explain-rmae", "Enter")
    expect(me.page.locator("#explain-text")).to_contain_text("relative maximum")
    assert "88" in typeset(me) and "77" not in typeset(me)


def test_explanations_open_by_touch(phone):
    me = phone.open("function=sod")
    for topic, words in (("lebesgue", "Lebesgue"), ("rmae", "relative"), ("matrix", "basis")):
        me.page.tap(f"#explain-{topic}")
        expect(me.page.locator("#explain-text")).to_contain_text(words)
        assert "0.125" in typeset(me)
        me.page.tap("#explain-dialog [data-close]")
