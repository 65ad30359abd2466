"""The first load, and the time and bytes of the tabs that sweep.

The baseline computes the same numbers in a loop over `graspa.interpolate`, and draws nothing.
"""

import statistics
import time
import warnings
from contextlib import suppress
from itertools import product
from math import inf

from playwright.sync_api import Browser, sync_playwright
from threadpoolctl import threadpool_limits

import graspa
from benchmarks.core import F1
from tests.running import Server, launch, settle

# One run for each, so that no cache holds the scene.
_JUMPS = ("0.001", "0.002", "0.003")


def _visit(browser: Browser, url: str, tab: str) -> tuple[float, float, float]:
    """The bytes of a first load; and the seconds and bytes, both ways, until the tab is full."""
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        network, sizes = page.context.new_cdp_session(page), list[float]()
        network.send("Network.enable")
        network.on("Network.loadingFinished", lambda done: sizes.append(done["encodedDataLength"]))
        page.goto(url, wait_until="networkidle")
        settle(page)
        first = sum(sizes)
        page.on("request", lambda request: sizes.append(len(request.post_data_buffer or b"")))
        start = time.monotonic()
        page.click(f"#tab-{tab}")
        settle(page)
        return first, time.monotonic() - start, sum(sizes) - first


def _growth_in_a_loop() -> None:
    for n, method in product(range(1, 201), ("classical", "sgibbs", "graspa")):
        x = graspa.equispaced(n)
        p = graspa.interpolate(x, F1(x), [0], method)
        p.lebesgue_constant()
        p.max_error(F1)


def _stability_in_a_loop() -> None:
    """The two maps, over (n, κ) and over (n, the jump)."""
    by_kappa = product(range(1, 101), [*(10.0**k for k in range(-1, 16)), inf], [0.0])
    by_jump = product(range(1, 61), [1e4], graspa.equispaced(40)[1:-1].tolist())
    for n, kappa, jump in (*by_kappa, *by_jump):
        x = graspa.equispaced(n)
        with suppress(ValueError):
            graspa.interpolate(x, x, [jump], "graspa", kappa=kappa).lebesgue_constant()


def main() -> None:
    tabs = ("Stability", "kappa", _stability_in_a_loop), ("Growth", "growth", _growth_in_a_loop)
    with Server() as server, sync_playwright() as playwright:
        browser = launch(playwright)
        for label, tab, loop in tabs:
            # The jump's map does not depend on the jump, so the domain changes too.
            queries = [f"?jumps={jump}&domain=-1,{1 + float(jump)}" for jump in _JUMPS]
            visits = [_visit(browser, server.url + query, tab) for query in queries]
            first, seconds, size = map(statistics.median, zip(*visits, strict=True))
            with threadpool_limits(1), warnings.catch_warnings():
                warnings.simplefilter("ignore", graspa.StabilityWarning)
                start = time.perf_counter()
                loop()
                baseline = time.perf_counter() - start
            print(
                f"{label}: {seconds:.2f} s and {size / 1e3:.0f} kB; the loop takes "
                f"{baseline:.1f} s, {baseline / seconds:.1f}× as long"
            )
        print(f"first load: {first / 1e3:.0f} kB")
