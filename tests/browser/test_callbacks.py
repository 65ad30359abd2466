"""Callbacks and components that are added to the app work in the page."""

import threading

from playwright.sync_api import expect
from werkzeug.serving import make_server

from tests.dashboard.test_dash_callbacks import extended_app
from tests.running import settle


def test_both_kinds_of_callback_run_and_a_graph_uses_the_pages_plotly(browser):
    server = make_server("127.0.0.1", 0, extended_app().server, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        with browser.new_page() as page:
            asked, faults = [], []
            page.on("request", lambda request: asked.append(request.url))
            page.on("pageerror", lambda error: faults.append(error.message))
            page.on("console", lambda line: line.type == "error" and faults.append(line.text))
            page.goto(f"http://127.0.0.1:{server.port}/graspa/", timeout=120_000)
            settle(page)
            page.fill("#word", "graspa")
            expect(page.locator("#loud")).to_have_text("GRASPA")
            expect(page.locator("#mine .bars .point")).to_have_count(6)
            assert [url.split("/")[-1] for url in asked if "/plotly" in url] == [
                "plotly-cartesian.min.js"
            ]
            assert not faults
    finally:
        server.shutdown()
