"""Sending a table over a slow, broken or busy connection."""

import json
import re

import numpy as np
from playwright.sync_api import expect

ROUTE = re.compile("/_api/table")
SMALL = b"x,a,b\n0,1,5\n1,3,6\n2,2,7\n"
BUSY = {"status": 503, "body": json.dumps({"error": "Busy.", "busy": True})}


def choose(me, content):
    me.choose("#function-select", "data")
    me.page.set_input_files("#table-file", {"name": "t.csv", "mimeType": "", "buffer": content})
    return me.page


def throttle(page, bytes_a_second):
    """Gives a function that lifts the limit."""
    session = page.context.new_cdp_session(page)

    def limit(upload):
        speeds = {"downloadThroughput": -1, "uploadThroughput": upload}
        session.send("Network.emulateNetworkConditions", {"offline": False, "latency": 0, **speeds})

    session.send("Network.enable")
    limit(bytes_a_second)
    return lambda: limit(-1)


def long_table():
    y = np.random.default_rng(0).normal(size=20_000)
    return "".join(f"{k},{value}\n" for k, value in enumerate(y)).encode()


def test_a_slow_upload_shows_its_progress_and_can_be_cancelled(me):
    lift = throttle(me.open().page, 4_000)
    page = choose(me, long_table())
    expect(page.locator("#table-sent")).to_have_text(re.compile(r"Sent 0\.0[1-9].*compressed"))
    assert 0 < float(page.get_attribute("#table-progress", "value")) < 1
    page.click("#table-cancel")
    expect(page.locator("#table-error")).to_have_text("The upload was cancelled.")
    lift()
    page.click("#table-again")
    expect(page.locator("#table-summary")).to_contain_text("20,000 samples")


def test_an_upload_has_no_time_limit_while_it_moves(newcomer):
    me = newcomer()
    me.page.clock.install()
    lift = throttle(me.open().page, 8_000)
    page = choose(me, long_table())
    for _ in range(5):
        expect(page.locator("#table-sent")).to_contain_text("Sent")
        expect(page.locator("#table-sent")).not_to_have_text(me.text("#table-sent"))
        page.clock.fast_forward(40_000)
    lift()
    expect(page.locator("#table-summary")).to_contain_text("20,000 samples")


def test_a_stalled_upload_is_given_up(newcomer):
    me = newcomer()
    me.page.clock.install()
    me.open().page.route(ROUTE, lambda route: None)
    with me.page.expect_request(ROUTE):
        page = choose(me, SMALL)
    page.clock.fast_forward(61_000)
    expect(page.locator("#table-error")).to_contain_text("check the connection")
    expect(page.locator("#table-again")).to_be_visible()


def test_only_what_can_succeed_is_tried_again(me):
    tries = []

    def answer_with(act):
        tries.clear()
        me.page.unroute(ROUTE)
        me.page.route(ROUTE, lambda route: (tries.append(route), act(route)))

    me.open()
    answer_with(lambda route: route.abort())
    page = choose(me, SMALL)
    expect(page.locator("#table-error")).to_contain_text("did not reach the server")
    assert len(tries) == 4

    answer_with(lambda route: route.fulfill(**BUSY))
    page.click("#table-again")
    expect(page.locator("#table-sent")).to_contain_text("The server is busy")
    answer_with(lambda route: route.continue_())
    expect(page.locator("#table-use")).to_be_enabled()
    expect(page.locator("#connection")).to_be_empty()

    answer_with(lambda route: route.fulfill(status=413, body="<html>"))
    page.select_option("#table-y", "2")
    expect(page.locator("#table-error")).to_contain_text("no file so large")
    assert len(tries) == 1 and page.input_value("#table-y") == "2"

    # A choice that was read before is not sent again.
    page.select_option("#table-y", "1")
    expect(page.locator("#table-use")).to_be_enabled()
    assert len(tries) == 1
