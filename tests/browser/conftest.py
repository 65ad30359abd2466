"""Visitors for the tests.

`me`, `phone` and `visit(...)` share a tab with other tests. `open` shows a scene in it, if it can
without a load. A test that counts requests starts with `load`, which empties the page's cache, and
one that patches the page does so by `tamper`. A `newcomer()` has a new tab, which costs as much as
ten scenes: it is for another server, a second visitor, the clock or an init script.
"""

import os
import shutil
from contextlib import ExitStack, contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.visitor import PATIENCE_S, PHONE, Visitor
from tests.running import Server

expect.set_options(timeout=1000 * PATIENCE_S)

# Chromium renders its address bar's menus as web pages for every window, even unseen, which takes
# longer than our page does. Naming any feature replaces Playwright's own list, so that follows.
UNWANTED = (
    "WebUIOmniboxPopup WebUIOmniboxAimPopup WebUIOmniboxFullPopup SpareRendererForSitePerProcess "
    "AimEnabled AvoidCorsURLLoaderRestartOnRedirect AvoidUnnecessaryBeforeUnloadCheckSync "
    "DestroyProfileOnBrowserClose HttpsFirstBalancedModeAutoEnable HttpsUpgrades LensOverlay "
    "MediaRouter NetworkTimeServiceQuerying OptimizationHints PaintHolding "
    "PreconnectToSearch ThirdPartyStoragePartitioning"
)


@pytest.fixture(scope="session")
def url():
    if elsewhere := os.environ.get("GRASPA_TEST_URL"):
        yield elsewhere
    else:
        with Server(GRASPA_WORKERS="1") as server:
            yield server.url


@pytest.fixture(scope="session")
def browser():
    """$CHROMIUM, or else `chromium` on the path, or else Playwright's own."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium"),
            args=[f"--disable-features={','.join(UNWANTED.split())}"],
        )


@pytest.fixture
def newcomer(browser, url):
    """Makes visitors who have never been here, each in a browser of their own."""
    visitors = []

    def arrive(address=url, **options):
        visitors.append(Visitor(browser, address, **options))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.page.context.close()
    assert not [fault for visitor in visitors for fault in visitor.faults]


@pytest.fixture(scope="session")
def tabs():
    """The shared visitors, by their device."""
    return {}


@contextmanager
def borrowed(visitor):
    """Takes back the routes, listeners, sessions and permissions that a test gave a shared tab."""
    page, context = visitor.page, visitor.page.context
    listen, connect = page.on, context.new_cdp_session

    def on(event, listener):
        listen(event, listener)
        undo.callback(page.remove_listener, event, listener)

    def new_cdp_session(target):
        session = connect(target)
        undo.callback(session.detach)
        return session

    def refuse(*_, **__):
        pytest.fail("This cannot be undone in a shared tab; use newcomer().")

    with ExitStack() as undo, pytest.MonkeyPatch.context() as patch:
        undo.callback(context.clear_permissions)
        undo.callback(page.unroute_all, behavior="ignoreErrors")
        patch.setattr(page, "on", on)
        patch.setattr(context, "new_cdp_session", new_cdp_session)
        patch.setattr(page, "add_init_script", refuse)
        patch.setattr(page.clock, "install", refuse)
        # Chromium keeps 50 entries, after which the history would seem not to grow.
        new_cdp_session(page).send("Page.resetNavigationHistory")
        yield visitor


@pytest.fixture
def visit(browser, url, tabs):
    """Gives a shared visitor, by the options of a Playwright context. Each `device` has a tab."""
    used = {}

    def visitor(
        width=1366, height=768, color_scheme="light", reduced_motion=None, permissions=(), **device
    ):
        key = tuple(sorted(({"device_scale_factor": 1} | device).items()))
        assert key not in used, "A second visitor is a newcomer()."
        guest = used[key] = tabs.pop(key, None) or Visitor(browser, url, width, height, **device)
        if guest.page.viewport_size != (size := {"width": width, "height": height}):
            guest.page.set_viewport_size(size)
        guest.page.emulate_media(color_scheme=color_scheme, reduced_motion=reduced_motion or "null")
        if permissions:
            guest.page.context.grant_permissions(permissions)
        return loans.enter_context(borrowed(guest))

    with ExitStack() as loans:
        yield visitor
    for key, guest in used.items():
        # A tab that is left in mid-drag, or in trouble, is not passed on.
        if guest.page.locator("#page[data-state=settled]").count() and not guest.faults:
            tabs[key] = guest
        else:
            guest.page.context.close()
    assert not [fault for guest in used.values() for fault in guest.faults]


@pytest.fixture
def me(visit):
    return visit()


@pytest.fixture
def phone(visit):
    return visit(**PHONE)
