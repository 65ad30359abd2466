"""While something is held, the plots are sketched on a canvas."""

import base64

import pytest
from playwright.sync_api import expect

# The share of pixels in which two pictures plainly differ, once each is blurred over a few pixels.
DIFFERENCE = """async pictures => {
    const [one, other] = await Promise.all(pictures.map(async text => {
        const image = Object.assign(new Image(), {src: `data:image/png;base64,${text}`});
        await image.decode();
        const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
        pen.filter = `blur(${3 * devicePixelRatio}px)`;
        pen.drawImage(image, 0, 0);
        return pen.getImageData(0, 0, image.width, image.height).data }));
    let count = 0;
    for (let k = 0; k < one.length; k += 4)
        count += [0, 1, 2].some(c => Math.abs(one[k + c] - other[k + c]) > 24);
    return 4 * count / one.length }"""


def picture(me, plot):
    return base64.b64encode(me.page.locator(f"#{plot}").screenshot(animations="disabled")).decode()


@pytest.mark.parametrize(
    ("query", "slider", "share", "density"),
    [
        ("", "n", 0.17, 1),
        ("theme=dark&logcolour=1", "jumps", 0.53, 2),
        ("noise=0.05&row=5&methods=graspa,capped&present=1", "kappa", 0.1, 1),
        ("view=error&methods=graspa", "n", 0.3, 1),
        ("view=map", "jumps", 0.55, 1),
    ],
)
def test_letting_go_shows_no_jolt(visit, query, slider, share, density):
    me = visit(device_scale_factor=density).open(f"{query}&more=1")
    plots = me.page.locator(".plot:visible").evaluate_all("all => all.map(plot => plot.id)")
    before = {plot: picture(me, plot) for plot in plots}
    me.grab(slider)(share, 3)
    expect(me.catch_up().page.locator(".sketched").first).to_be_visible()
    held = {plot: picture(me, plot) for plot in plots}
    for plot in plots:
        width = me.page.evaluate(f"document.querySelector('#{plot} > canvas').width")
        assert width == pytest.approx(
            density * me.page.locator(f"#{plot}").bounding_box()["width"], abs=2
        )
    readouts = me.page.locator("#legend tr:not(.undrawn) td").all_inner_texts()
    me.let_go()
    expect(me.page.locator("canvas:visible")).to_have_count(0)
    assert me.page.locator("#legend tr:not(.undrawn) td").all_inner_texts() == readouts
    jolts = [me.page.evaluate(DIFFERENCE, [held[plot], picture(me, plot)]) for plot in plots]
    changes = [me.page.evaluate(DIFFERENCE, [held[plot], before[plot]]) for plot in plots]
    assert max(jolts) < 0.003 and max(changes) > 0.01


def test_dragging_back_over_the_same_stops_asks_nothing(me):
    asked = []
    me.load().page.on("request", lambda request: asked.append(request.url))
    me.page.get_by_role("slider", name="Degree n").focus()

    def step(key, n):
        me.page.keyboard.down(key)
        expect(me.page.locator("#n-input")).to_have_value(str(n))

    for n in range(24, 30):
        step("ArrowRight", n)
    assert len(asked) == 6
    for n in range(28, 23, -1):
        step("ArrowLeft", n)
    assert len(asked) == 6
    for key in ("ArrowLeft", "ArrowRight"):
        me.page.keyboard.up(key)
    me.settle()


def test_a_table_never_enters_an_address(me):
    asked = []
    me.open().choose("#function-select", "data").page.fill("#table-paste", "0 1\n1 3\n2 2\n3 7.125")
    me.page.on("request", lambda request: "/_api/" in request.url and asked.append(request))
    me.click("#table-use:enabled").click("#add-jump").grab("jumps")(0.6)
    me.let_go().click("#tab-compare")
    assert len(asked) > 5 and {request.method for request in asked} == {"POST"}
    assert not any("7.125" in address for address in (me.page.url, *(r.url for r in asked)))
