"""The page in Chromium, with the things that a person does to it."""

import time
from urllib.parse import parse_qsl, urlsplit

# Tests wait for a condition and never for a time, so a busy machine only makes them slower.
PATIENCE_S = 60
PHONE = {"width": 390, "height": 664, "has_touch": True, "is_mobile": True}

# The page learns of a new size, or of a pointer's move, at the next refresh of the screen.
SETTLE = """seconds => new Promise((resolve, reject) => {
    const deadline = setTimeout(reject, 1000 * seconds, new Error("The page never settled."));
    const look = () => requestAnimationFrame(() => setTimeout(() => {
        if (!document.querySelector("#page[data-state=settled]"))
            return changes.observe(document, {subtree: true, attributeFilter: ["data-state"]});
        clearTimeout(deadline);
        resolve() }));
    const changes = new MutationObserver(() => { changes.disconnect(); look() });
    look() })"""
IS_PAINTED = """async () => {
    const main = document.querySelector("script[type=module]").src;
    const {state} = await import(new URL("scene/scene.js", main));
    return state.painted === state.revision }"""
IS_TYPESET = """() => {
    const card = document.getElementById("tour-text");
    return Boolean(card.innerText) && !/[$\\\\]/.test(card.innerText) }"""

# Notes when the page comes to hold something that its address does not: the state of a dialog or
# a fold, half-typed text, or the visitor's own formula or table. Add any new state of that kind.
WATCH = """
window.remembers = false;
const remember = () => { window.remembers = true };
addEventListener("toggle", remember, true);
new MutationObserver(() => document.querySelector(
    "dialog[open], [data-source=formula], [data-source=data]") && remember()
).observe(document, {subtree: true, attributeFilter: ["open", "data-source"]});
"""
# Opens an address as Back and Forward do, unless the page remembers something. Says if it did.
OPEN_IN_PLACE = """address => {
    const typed = document.querySelector("[data-typing]");
    if (window.remembers !== false || window.MathJax || typed || /tour=/.test(location.search))
        return false;
    document.activeElement.blur();
    for (const element of document.querySelectorAll("*")) element.scrollTop &&= 0;
    history.replaceState(null, "", address);
    dispatchEvent(new PopStateEvent("popstate"));
    return true }"""


class Visitor:
    """`faults` collects script errors, blocked resources and requests to other hosts."""

    def __init__(self, browser, url, width=1366, height=768, **options):
        context = browser.new_context(viewport={"width": width, "height": height}, **options)
        context.set_default_timeout(1000 * PATIENCE_S)
        self.page, self.url, self.faults = context.new_page(), url, []
        page, host, note = self.page, urlsplit(url).netloc, self.faults.append
        page.add_init_script(WATCH)
        page.on("pageerror", lambda error: note(error.stack))
        page.on("response", lambda answer: answer.status == 500 and note(answer.url))
        page.on("request", lambda request: host in request.url or note(request.url))
        page.on(
            "console",
            lambda message: (
                message.type == "error"
                and "Failed to load resource" not in message.text
                and note(message.text)
            ),
        )

    def load(self, query=""):
        """Load the page anew, as a link from elsewhere does."""
        # An entry of the history can hold a table, which a load of the same address would find.
        self.page.evaluate("history.state && history.replaceState(null, '')")
        self.page.goto(f"{self.url}?{query}")
        return self.settle()

    def open(self, query=""):
        """Show a scene as `load` does, but if possible in place, which is four times as quick."""
        self.page.mouse.move(0, 0)
        if not self.page.evaluate(OPEN_IN_PLACE, f"{self.url}?{query}"):
            return self.load(query)
        # For a scene that fails, the page keeps the picture of the one before.
        return self.load(query) if self.settle().page.locator(".kept").count() else self

    def tamper(self, script, argument=None):
        """Run a script that leaves the page changed, so that the next scene needs a load."""
        self.page.evaluate("window.remembers = true")
        return self.page.evaluate(script, argument)

    def settle(self):
        """Wait until the picture is that of the controls, and every sweep has finished."""
        self.page.evaluate(SETTLE, 2 * PATIENCE_S)
        return self

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE_S
        while not condition():
            assert time.monotonic() < deadline
            self.page.wait_for_timeout(20)
        return self

    def typeset(self):
        """Wait for a tour's card, which MathJax fills after the page has settled."""
        if "tour" in self.query:
            self.until(lambda: self.page.evaluate(IS_TYPESET))
        return self.settle()

    def catch_up(self):
        """With something still held, wait until the picture is that of the controls."""
        self.page.evaluate("new Promise(requestAnimationFrame)")
        return self.until(lambda: self.page.evaluate(IS_PAINTED))

    def click(self, selector):
        self.page.click(selector)
        return self.settle()

    def type(self, field, text):
        self.page.fill(f"#{field}-input", text)
        self.page.press(f"#{field}-input", "Enter")
        return self.settle()

    def choose(self, selector, value):
        self.page.select_option(selector, value)
        return self.settle()

    def text(self, selector):
        return self.page.inner_text(selector)

    def constant(self, method="graspa"):
        return float(self.page.get_attribute(f"#lambda-{method}", "data-value"))

    @property
    def query(self):
        address = self.page.evaluate("location.href")
        return dict(parse_qsl(urlsplit(address).query, keep_blank_values=True))

    def traces(self, plot):
        """By the method or role that each stands for."""
        assert self.page.is_visible(f"#{plot}"), "A hidden plot holds an earlier scene."
        return self.page.evaluate(
            """id => Object.fromEntries(document.getElementById(id).data.toReversed().map(trace =>
                [trace.meta ?? trace.type, {
                    x: trace.x && Array.from(trace.x), y: trace.y && Array.from(trace.y),
                    z: trace.z?.map(row => Array.from(row)),
                }]))""",
            plot,
        )

    def axis_range(self, plot, axis):
        return self.page.evaluate(f"document.getElementById('{plot}')._fullLayout.{axis}axis.range")

    def pixel(self, plot, x, y):
        return self.page.evaluate(
            """([id, x, y]) => {
                const plot = document.getElementById(id), box = plot.getBoundingClientRect();
                const {xaxis, yaxis} = plot._fullLayout;
                return [box.left + xaxis._offset + xaxis.c2p(x),
                    box.top + yaxis._offset + yaxis.c2p(y)];
            }""",
            [plot, x, y],
        )

    def click_plot(self, plot, x, y):
        self.page.mouse.move(*self.pixel(plot, x, y))
        self.page.wait_for_selector(f"#{plot} .hovertext")
        self.page.mouse.down()
        self.page.mouse.up()
        return self.settle()

    def grab(self, slider, handle=0):
        """Press a slider's handle; gives a function that moves it to a share of the track."""
        thumb = self.page.locator(f"#{slider}-slider [role=slider]").nth(handle).bounding_box()
        track = self.page.locator(f"#{slider}-slider").bounding_box()
        y = thumb["y"] + thumb["height"] / 2
        self.page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
        self.page.mouse.down()
        return lambda share, steps=6: self.page.mouse.move(
            track["x"] + share * track["width"], y, steps=steps
        )

    def let_go(self):
        self.page.mouse.up()
        return self.settle()

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=8)
        return self.let_go()

    def download(self, selector):
        with self.page.expect_download() as coming:
            self.page.click(selector)
        return coming.value.path()

    def export(self, plot, form):
        self.page.click(f"[data-plot={plot}] summary")
        return self.download(f"[data-plot={plot}] [data-export={form}]")
