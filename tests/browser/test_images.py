"""The Images tab, as a visitor uses it."""

from playwright.sync_api import expect


def test_from_ringing_to_its_cure(me):
    me.open("n=15").click("#tab-grid")
    for hidden in "#function-select", "#node-options", "#rmae-graspa":
        expect(me.page.locator(hidden)).to_be_hidden()
    fine = len(me.traces("grid-error")["heatmap"]["z"])
    me.grab("jumps")(0.7)
    me.catch_up()
    assert me.text("#error-graspa").startswith("≈")
    assert me.let_go().constant() > 1e6
    assert len(me.traces("grid-error")["heatmap"]["z"]) == fine

    me.click("#rail [data-set='image=disc']").click("#cure").click("[data-set='measure=lebesgue']")
    expect(me.page.locator("#jumps-slider")).to_be_hidden()
    assert me.text("#grid-error-title") == "λ of Capped, an upper bound"
    assert me.constant("capped") <= 9
    assert me.query.items() >= {"view": "grid", "image": "disc", "measure": "lebesgue"}.items()
    assert me.export("grid-values", "png").read_bytes().startswith(b"\x89PNG")

    me.click("#tab-interpolate")
    expect(me.page.locator("#jumps-slider")).to_be_visible()
    expect(me.page.locator("#image-choice")).to_be_hidden()
