"""The guided tour."""

import pytest
from playwright.sync_api import expect

from graspa.dashboard.tour import STEPS


def test_the_whole_tour(me):
    scripts = []
    me.page.on("request", lambda request: scripts.append(request.url))
    me.load()
    assert not any("mathjax" in url for url in scripts)
    me.click("#tour-start")
    reached = [
        ("classical", 10986.7),
        ("classical", 2.8678),
        ("graspa", 2.8678),
        ("classical", 3.9006),
        ("sgibbs", 729.23),
        ("graspa", 2.958),
        ("graspa", 5.436),
        ("adaptive", 2.9008),
        ("graspa", 4.33),
        ("capped", 2.91),
    ]
    asked = zip(STEPS[:-1], reached, strict=True)
    for number, (step, (method, constant)) in enumerate(asked, start=1):
        assert me.text("#tour-title") == f"{number} of 11 · {step.title}"
        expect(me.page.locator("#tour-text mjx-container svg").first).to_be_visible()
        me.click(
            f"#tour-choices button >> nth={step.correct - 1 if number % 2 else step.correct % 3}"
        )
        expect(me.page.locator("#tour-text")).to_contain_text(
            "Right" if number % 2 else "Not quite"
        )
        expect(me.page.locator("#tour-text")).not_to_contain_text("$")
        assert me.constant(method) == pytest.approx(constant, rel=1e-4 if number < 9 else 2e-3)
        me.click("#tour-next")
    expect(me.page.locator("#tour-choices button")).to_have_count(0)
    assert me.click("[data-try='A shock tube']").query["function"] == "sod"
    assert me.click("[data-try='A kink']").query["formula"] == "abs(x - 0.3)"
    assert me.click("#tour-close").query == {"v": "1"}
    expect(me.page.locator("#tour")).to_be_hidden()
    assert me.open("tour=7").query["n"] == "50"


def test_each_card_typesets_its_own_formulas(me):
    def first_formula():
        glyphs = me.page.locator("#tour-text mjx-container").first.locator("[data-c]")
        return "".join(
            glyphs.evaluate_all("all => all.map(g => String.fromCodePoint(`0x${g.dataset.c}`))")
        )

    me.open("tour=1").page.wait_for_selector("#tour-text mjx-container")
    assert first_formula() == "𝑛=6"
    me.click("#tour-next").page.wait_for_selector("#tour-text:has-text('crowd') mjx-container")
    assert first_formula() == "Λ≈11000"
    me.click("#tour-choices button >> nth=0")
    me.page.wait_for_selector("#tour-text:has-text('Right') mjx-container")
    assert first_formula() == "Λ=2.87"


def test_a_card_drops_its_figures_as_soon_as_a_drag_changes_the_scene(me):
    card = me.open("tour=6&answer=1").page.locator("#tour-text")
    expect(card).to_contain_text("Right")
    expect(card.locator("mjx-container").first).to_be_visible()
    plot = me.page.locator("#interpolants").bounding_box()
    me.grab("n")(0.3)
    expect(card).to_contain_text("You have changed the scene")
    expect(card).not_to_contain_text("Right")
    assert me.page.locator("#interpolants").bounding_box() == plot
    me.let_go().click("#tour-restore")
    expect(card).to_contain_text("Right")
    assert me.constant() == pytest.approx(2.958, rel=1e-4)


def test_a_question_comes_back_with_its_step(me):
    me.open("tour=8").page.wait_for_selector("#tour-text mjx-container")
    me.type("n", "30")
    expect(me.page.locator("#tour-choices button")).to_have_count(0)
    assert "n" not in me.click("#tour-restore").query
    expect(me.page.locator("#tour-choices button")).to_have_count(3)


def test_graspa_is_not_given_away_before_its_step(me):
    me.open("tour=4&answer=2")
    assert me.text("#lambda-graspa") == "" and me.text("#lambda-classical") == "3.9"
    assert "GRASPA" not in me.text("#diagnosis")


@pytest.mark.parametrize("reload", [False, True])
@pytest.mark.parametrize("source", ["formula", "table"])
def test_closing_brings_the_visitors_scene_back(me, source, reload):
    me.open("formula=abs(x)&n=9&kappa=5")
    if source == "table":
        me.choose("#function-select", "data").page.fill("#table-paste", "0 1\n1 2\n2 5\n4 3")
        me.page.wait_for_selector("#table-use:enabled")
        me.click("#table-use")
    query, nodes = me.query, me.traces("interpolants")["nodes"]
    me.click("#tour-start").click("#tour-choices button >> nth=0").click("#tour-next")
    if reload:
        me.page.reload()
    me.settle().click("#tour-close")
    assert (me.query, me.traces("interpolants")["nodes"]) == (query, nodes)


def test_cards_turned_before_mathjax_arrives_are_typeset_when_it_does(me):
    held = []
    me.page.route("**/async-mathjax*", lambda route: held.append(route))
    me.load("tour=1").click("#tour-next").click("#tour-next")
    expect(me.page.locator("#tour-text")).to_contain_text("evenly spaced again")
    me.until(lambda: held)
    held[0].continue_()
    me.page.wait_for_selector("#tour-text:has-text('evenly spaced again') mjx-container")
