"""Undo, redo, and where the focus goes."""

from playwright.sync_api import expect


def press(me, *keys):
    for key in keys:
        me.page.keyboard.press(key)
    return me.settle()


def test_undo_and_redo_take_one_change_at_a_time_and_never_leave_the_page(newcomer):
    me = newcomer().open("n=10").type("n", "11").type("kappa", "5")
    me.grab("n")(0.5)
    dragged = me.let_go().query
    assert press(me, "Control+z").query == {"v": "1", "n": "11", "kappa": "5"}
    assert press(me, *["Control+z"] * 5).query == {"v": "1", "n": "10"}
    expect(me.page.locator("#n-input")).to_have_value("10")
    assert press(me, "Control+Shift+Z").query == {"v": "1", "n": "11"}
    assert press(me, *["Control+y"] * 5).query == dragged
    # A new change drops what could have been redone.
    press(me, "Control+z").type("n", "12")
    assert press(me, "Control+y").query == {"v": "1", "n": "12", "kappa": "5"}
    # Text that is being typed has the browser's own undo.
    me.page.locator("#n-input").press_sequentially("3")
    assert press(me, "Control+z").query["n"] == "12"
    expect(me.page.locator("#n-input")).to_have_value("12")
    expect(me.page.locator("#keys-dialog")).to_contain_text("Undo")


def test_the_focus_outlives_a_deleted_jump(me):
    handles = me.open("jumps=0,0.5").page.locator("#jumps-slider [role=slider]")
    handles.last.press("Delete")
    expect(handles).to_have_count(1)
    expect(handles).to_be_focused()
    press(me, "Delete")
    expect(handles).to_have_count(0)
    expect(me.page.locator("#add-jump")).to_be_focused()


def test_a_formula_in_the_tour_is_no_tab_stop(me):
    me.open("tour=1").typeset().page.focus("#tour-close")
    press(me, "Tab")
    expect(me.page.locator("#tour-choices button").first).to_be_focused()
