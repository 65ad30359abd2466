"""New pictures a second while a hand drags, in turns with plain Dash, in Chromium.

The hand moves 60 times a second whatever the page does. A picture is a refresh of the screen at
which the readouts differ from the last one's.
"""

import asyncio
import os
import random
import shutil
import statistics
import time

from playwright.async_api import Browser, Page, async_playwright

from benchmarks.plain_dash import plain_server
from tests.running import Server

_MOVES, _RATE, _RUNS = 120, 60, 3
# For each slider, the share of its track to cross, so that every move reaches a new stop.
_SLIDERS = {"n": 0.62, "kappa": 0.74, "jumps": 0.45}
# On the plot of the interpolants: the scene, and the hand's way from one (x, y) to another.
_ON_PLOT = {
    "jump line": ("", (0, 0.1), (0.9, 0.1)),
    "node": ("function=runge&n=4", (0, 1), (0.45, 1)),
}
_GESTURES = [*_SLIDERS, *_ON_PLOT, "n-play", "kappa-play"]
_COUNT = """() => { window.pictures = 0; let last;
    (function look() {
        const cells = document.querySelectorAll("[id^=lambda-], #kappa-input");
        const now = [...cells].map(c => c.dataset.value ?? c.value ?? c.textContent).join();
        window.pictures += last !== undefined && now !== last;
        last = now;
        requestAnimationFrame(look) })() }"""
_PIXEL = """([x, y]) => {
    const plot = document.getElementById("interpolants"), box = plot.getBoundingClientRect();
    const {xaxis, yaxis} = plot._fullLayout;
    return [box.left + xaxis._offset + xaxis.c2p(x), box.top + yaxis._offset + yaxis.c2p(y)] }"""


async def _way(page: Page, gesture: str) -> tuple[float, float, float]:
    """Where the hand starts, and how far it goes to the right."""
    if gesture in _ON_PLOT:
        (x, y), (end, _) = [await page.evaluate(_PIXEL, [*at]) for at in _ON_PLOT[gesture][1:]]
        return x, y, end - x
    track = await page.locator(f"#{gesture}-slider").bounding_box()
    handle = await page.locator(f"#{gesture}-slider [role=slider]").bounding_box()
    assert track and handle
    x, y = handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2
    return x, y, _SLIDERS[gesture] * track["width"]


async def _rate(browser: Browser, url: str, gesture: str, delay: int) -> float:
    page = await browser.new_page(viewport={"width": 1366, "height": 768})
    scene = _ON_PLOT[gesture][0] if gesture in _ON_PLOT else ""
    # A fresh seed keeps the frames out of every cache.
    await page.goto(f"{url}?seed={random.randrange(1, 10**6)}&{scene}")
    await page.wait_for_selector("#basis-matrix .hm image")
    await page.wait_for_load_state("networkidle")
    session = await page.context.new_cdp_session(page)
    await session.send("Network.enable")
    unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    await session.send("Network.emulateNetworkConditions", {"latency": delay, **unlimited})
    plays, moves = gesture.endswith("-play"), []
    if plays:
        await page.click(f"#{gesture}")
    else:
        x, y, reach = await _way(page, gesture)
        await page.mouse.move(x, y)
        await page.mouse.down()
    await page.evaluate(_COUNT)
    start = time.monotonic()
    for k in range(_MOVES):
        await asyncio.sleep(start + k / _RATE - time.monotonic())
        if not plays:
            to = {"x": x + k / _MOVES * reach, "y": y}
            event = {"type": "mouseMoved", "button": "left", "buttons": 1, **to}
            moves.append(asyncio.create_task(session.send("Input.dispatchMouseEvent", event)))
    rate = float(await page.evaluate("window.pictures")) / (time.monotonic() - start)
    await asyncio.gather(*moves)
    await page.close()
    return rate


async def _measure(ours: str, plain: str) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=os.environ.get("CHROMIUM") or shutil.which("chromium"),
            args=["--disable-background-networking"],
        )
        for gesture in _GESTURES:
            for delay in (0, 80):
                # Plain Dash has the sliders alone.
                urls = (ours, plain) if gesture in _SLIDERS else (ours,)
                turns = [
                    [await _rate(browser, url, gesture, delay) for url in urls]
                    for _ in range(_RUNS)
                ]
                rate, *baseline = map(statistics.median, zip(*turns, strict=True))
                beside = f", plain Dash {baseline[0]:.1f}" if baseline else ""
                print(f"{gesture:10} {delay:2} ms: {rate:4.1f} pictures/s{beside}", flush=True)


def main() -> None:
    with Server() as ours, plain_server() as plain:
        asyncio.run(_measure(ours.url, plain.url))
