"""The page when its server dies, sits behind a proxy, or is embedded."""

import os
import signal
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.running import NGINX, Server, fetch, nginx


def test_first_load_is_under_a_megabyte_and_then_cached(newcomer):
    me = newcomer()
    network, sizes = me.page.context.new_cdp_session(me.page), []
    network.send("Network.enable")
    network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    me.open().page.wait_for_load_state("networkidle")
    assert 500_000 < sum(sizes) <= 1_000_000
    sizes.clear()
    me.load("n=22")
    assert sum(sizes) < 60_000


def test_a_killed_worker_and_a_restart_in_mid_drag(newcomer):
    with Server(GRASPA_WORKERS="1") as server:
        me = newcomer(server.url).open()
        me.choose("#function-select", "data").page.fill("#table-paste", "0 1\n1 3\n2 2\n3 7")
        me.click("#table-use:enabled").click("#add-jump").click("#show-graspa")
        move, box = me.grab("kappa"), me.page.locator("#kappa-input")
        os.kill(server.workers()[0], signal.SIGKILL)
        move(0.5)
        expect(box).not_to_have_value("10000")

        assert server.stop() == 0
        move(1.05)
        expect(me.page.locator("#connection")).to_contain_text("Reconnecting")
        expect(me.page.locator("#interpolants")).to_have_css("opacity", "0.35")
        me.page.mouse.up()
        assert me.query["kappa"] == "inf"

        server.start()
        me.settle()
        assert (box.input_value(), me.text("#connection")) == ("inf", "")
        assert me.traces("interpolants")["nodes"]["y"] == [1, 3, 2, 7]
        expect(me.page.locator("#interpolants")).to_have_css("opacity", "1")


@pytest.fixture
def proxy(tmp_path):
    if not NGINX and not os.environ.get("CI"):
        pytest.skip("nginx is not installed; CI runs this test")
    with (
        Server(GRASPA_PREFIX="/graspa", GRASPA_WORKERS="1") as one,
        Server(GRASPA_PREFIX="/graspa", GRASPA_WORKERS="1") as two,
        nginx(tmp_path, f"127.0.0.1:{one.port}", f"127.0.0.1:{two.port}") as url,
    ):
        yield url, one, tmp_path / "access.log"


def test_two_replicas_behind_nginx_under_a_prefix(newcomer, proxy):
    url, replica, log = proxy
    with fetch(url.rstrip("/")) as answer:
        assert answer.url == url
    me = newcomer(url).open("view=growth&filter=even")
    assert me.traces("growth-lebesgue")["graspa"]["y"][24] == pytest.approx(98.87014, rel=1e-6)
    me.click("#tour-start").page.wait_for_selector("mjx-container")
    me.choose("#function-select", "data").page.fill("#table-paste", "0 1\n1 3\n2 2\n3 7")
    me.click("#table-use:enabled")
    assert me.traces("interpolants")["nodes"]["y"] == [1, 3, 2, 7]
    # The replica is drawn by lot for each of some forty requests.
    assert len({line.split()[0] for line in log.read_text().splitlines()} - {"-"}) == 2

    replica.stop()
    me.click("#reset").type("n", "51")
    assert me.constant() == pytest.approx(3.464027, rel=1e-6)


def test_embedding_is_a_setting(browser, url, tmp_path):
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    ) as course:
        origin = f"http://127.0.0.1:{course.server_port}"
        threading.Thread(target=course.serve_forever, daemon=True).start()
        with Server(GRASPA_FRAME_ANCESTORS=origin, GRASPA_WORKERS="1") as allowing:
            (tmp_path / "index.html").write_text(
                f'<iframe id="yes" width="900" height="700" src="{allowing.url}"></iframe>'
                f'<iframe id="no" src="{url}"></iframe>'
            )
            with browser.new_page() as page:
                page.goto(origin)
                readout = page.frame_locator("#yes").locator("#lambda-graspa")
                expect(readout).to_have_text("2.96")
                expect(page.frame_locator("#no").locator("#page")).to_have_count(0)
        course.shutdown()
