"""The page needs nothing newer than Safari 16, Chrome 105 and Firefox 105, and says so."""

import re

import pytest
from playwright.sync_api import expect

# What at least one of the three lacks. tsconfig.json's `lib` guards only our own code's builtins.
NEWER = """
Array.fromAsync Array.prototype.toSorted Array.prototype.toReversed Array.prototype.toSpliced
Array.prototype.with Object.groupBy Map.groupBy Promise.withResolvers Promise.try RegExp.escape
Set.prototype.union Set.prototype.intersection Set.prototype.difference Set.prototype.isSubsetOf
String.prototype.isWellFormed String.prototype.toWellFormed Iterator.prototype.map
Iterator.prototype.filter Iterator.prototype.forEach Iterator.prototype.toArray
Iterator.prototype.find Iterator.prototype.some Uint8Array.fromBase64 Uint8Array.prototype.toBase64
ArrayBuffer.prototype.transfer Error.captureStackTrace AbortSignal.any URL.canParse URL.parse
URLSearchParams.prototype.size Response.json Response.prototype.bytes Blob.prototype.bytes
Element.prototype.checkVisibility Element.prototype.computedStyleMap Element.prototype.role
Element.prototype.ariaLabel Element.prototype.ariaPressed HTMLElement.prototype.showPopover
HTMLElement.prototype.togglePopover HTMLElement.prototype.inert
HTMLDialogElement.prototype.requestClose CanvasRenderingContext2D.prototype.roundRect
CanvasRenderingContext2D.prototype.reset Document.prototype.startViewTransition
Navigator.prototype.userActivation window.Iterator window.Float16Array window.OffscreenCanvas
window.requestIdleCallback window.CompressionStream window.DecompressionStream window.ClipboardItem
window.scheduler window.navigation
"""


def remove(page, names):
    page.add_init_script("".join(f"try {{ delete {name} }} catch {{}};" for name in names.split()))


def test_the_page_works_without_newer_features(newcomer):
    me = newcomer()
    scripts = []
    me.page.on("response", lambda answer: answer.url.endswith(".js") and scripts.append(answer))
    remove(me.page, NEWER)
    me.open().grab("n")(0.3)
    me.page.wait_for_selector("#interpolants.sketched")
    assert int(me.let_go().query["n"]) > 50
    me.type("kappa", "oops")
    expect(me.page.locator("#kappa-control .complaint")).to_contain_text("oops")
    assert me.export("interpolants", "png").read_bytes().startswith(b"\x89PNG")
    me.click("#add-jump").click("#tab-growth").click("#tab-compare")
    me.choose("#function-select", "data").page.fill("#table-paste", "0 1\n1 2\n2 5")
    me.click("#table-use:enabled").click("#share-open").click("#copy-python")
    expect(me.page.locator("#share-status")).to_have_text("Copied the script.")
    me.page.keyboard.press("Escape")
    me.click("#tour-start").page.wait_for_selector("#tour-text mjx-container svg")
    expect(me.page.locator("#old-browser")).to_have_count(0)
    # Safari before 16.4 refuses a whole script for a lookbehind or a static block.
    assert any("markdown" in script.url for script in scripts)
    for script in scripts:
        assert not re.search(r"\(\?<[=!]|\bstatic ?\{", script.text()), script.url


@pytest.mark.parametrize("lacking", ["window.structuredClone", "window.HTMLDialogElement"])
def test_an_older_browser_is_told(browser, url, lacking):
    with browser.new_context() as context:
        page = context.new_page()
        remove(page, lacking)
        page.goto(url)
        assert page.inner_text("body").startswith("This browser is too old")
        assert "Safari 16" in page.inner_text("body") and "Loading" not in page.inner_text("body")
