"""Repaints a second during a drag, and bytes on the wire, in Chromium."""

import math
import statistics
import sys
import time
from collections import defaultdict

from playwright.sync_api import Browser, sync_playwright

from benchmarks.ordinary_dash import PLOTS
from tests.running import Server, launch, settle

_SECONDS, _RUNS = 3, 3
_WATCH = """ids => { window.paints = ids.map(id => {
    const plot = document.querySelector(`#${id}.js-plotly-plot, #${id} .js-plotly-plot`), seen = [];
    plot.on("plotly_afterplot", () => seen.push(1));
    return seen }) }"""
# The ceiling: the same three figures redrawn as fast as can be, with no slider and no server.
_REDRAW = """async ([ids, seconds]) => {
    let count = 0;
    for (const end = performance.now() + 1000 * seconds; performance.now() < end; count++) {
        for (const plot of ids.map(id => document.getElementById(id))) {
            const data = plot.data.map(t => t.z ? {...t, z: [...t.z]} : {...t, y: t.y.slice()});
            Plotly.react(plot, data, plot.layout);
        }
        await new Promise(requestAnimationFrame);
    }
    return count / seconds }"""


def drag(browser: Browser, url: str, slider: str, delay: int) -> float:
    """The rate of the slowest plot while the handle moves steadily over half the track."""
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        page.goto(url)
        page.wait_for_selector("#basis-matrix image")
        network = page.context.new_cdp_session(page)
        network.send("Network.enable")
        unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
        network.send("Network.emulateNetworkConditions", {"latency": delay, **unlimited})
        track = page.locator(f"#{slider}-slider").bounding_box()
        handle = page.locator(f"#{slider}-slider [role=slider]").bounding_box()
        assert track and handle
        x, y = handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        page.evaluate(_WATCH, PLOTS)
        start = time.monotonic()
        while (share := (time.monotonic() - start) / _SECONDS) < 1:
            page.mouse.move(x + share * track["width"] / 2, y)
        count: int = page.evaluate("Math.min(...paints.map(seen => seen.length))")
        return count / (time.monotonic() - start)


def plotly_alone(browser: Browser, url: str) -> float:
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        page.goto(url + "?n=73")
        settle(page)
        return float(page.evaluate(_REDRAW, [PLOTS, _SECONDS]))


def transfer(browser: Browser, url: str) -> tuple[int, int]:
    """The bytes of a first load, and of the frame in it, headers included."""
    with browser.new_page() as page:
        network = page.context.new_cdp_session(page)
        sizes: dict[str, int] = {}
        paths: dict[str, str] = {}
        network.send("Network.enable")
        network.on(
            "Network.responseReceived",
            lambda e: paths.update({e["requestId"]: e["response"]["url"]}),
        )
        network.on(
            "Network.loadingFinished",
            lambda e: sizes.update({e["requestId"]: e["encodedDataLength"]}),
        )
        page.goto(url, wait_until="networkidle")
        frames = [size for id, size in sizes.items() if paths[id].endswith("/frame")]
        return sum(sizes.values()), sum(frames)


def main() -> None:
    rates: dict[tuple[str, int], list[float]] = defaultdict(list)
    peer_command = (sys.executable, "-m", "benchmarks.ordinary_dash")
    with sync_playwright() as playwright, Server() as ours, Server(peer_command) as peer:
        browser = launch(playwright)
        total, frame = transfer(browser, ours.url)
        print(
            f"first load {total / 1e3:.0f} kB, "
            f"ordinary Dash {transfer(browser, peer.url)[0] / 1e3:.0f} kB"
        )
        print(f"default frame {frame / 1e3:.1f} kB")
        for run in range(_RUNS):
            rates["plotly.js alone", 0].append(plotly_alone(browser, ours.url))
            for delay in (0, 80):
                rates["ordinary Dash", delay].append(drag(browser, peer.url, "n", delay))
                for slider in ("n", "kappa", "jumps"):
                    # A seed of its own keeps each drag out of the server's cache.
                    url = f"{ours.url}?seed={run + delay + 1}"
                    rates[slider, delay].append(drag(browser, url, slider, delay))
    baseline = statistics.median(rates["ordinary Dash", 0])
    for (name, delay), seen in sorted(rates.items()):
        rate = statistics.median(seen)
        print(
            f"{name:16} {delay:2} ms delay: {rate:4.1f} repaints/s, "
            f"{rate / baseline if baseline else math.inf:.1f}× ordinary Dash locally"
        )
