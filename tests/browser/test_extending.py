"""The recipes in the docs work as they stand."""

import re
import shutil
import subprocess
import sys
import threading

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from tests.running import ROOT, Server

OPTION = """
    blend: float = _declared(
        0.0,
        Option(
            float, "Blend", "θ", "how far to go from the line to the mean",
            _real(lambda blend: 0 <= blend <= 1, "from 0 to 1"), (0, 1), evenly(0, 1, 0.25),
        ),
    )

    @staticmethod
    def checked("""
METHOD = """
        Method(
            "damped", "Damped", "Lines through samples that are drawn towards their mean.",
            lambda partition, y, options: PiecewiseLinearFit(
                partition, y + options.blend * (y.mean(axis=0) - y)
            ),
            Stroke("#000000", "#ffffff"), reads=("blend",),
        ),
        Method(
            "classical","""


def recipe(page):
    return re.search(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.S)[1]


def test_a_graph_of_ones_own_follows_the_resting_scene(newcomer):
    names = {"__name__": "example"}
    exec(recipe("extending.md"), names)
    server = make_server("127.0.0.1", 0, names["app"].server, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        me = newcomer(f"http://127.0.0.1:{server.port}/").open("formula=3x")
        slopes = "document.querySelector('#slope .js-plotly-plot')?._fullData?.[0]?.y"
        for formula, slope in (("3x", 3), ("-2x", -2)):
            me.type("formula", formula)
            me.until(lambda k=slope: me.page.evaluate(f"{slopes}?.[7]") == pytest.approx(k))
            assert me.page.evaluate(f"Array.from({slopes})") == pytest.approx([slope] * 400)
        for plot in ("slope", "interpolants"):
            expect(me.page.locator(f"#{plot}")).to_be_in_viewport(ratio=1)
    finally:
        server.shutdown()


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """A copy of the source with nothing but the declarations added."""
    folder = tmp_path_factory.mktemp("source")
    for name in ("graspa", "assets"):
        shutil.copytree(ROOT / name, folder / name)

    def put(path, old, new):
        file = folder / "graspa" / path
        assert file.read_text("utf-8").count(old) == 1
        file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")

    (folder / "graspa/dashboard/views/spacing.py").write_text(recipe("development.md"), "utf-8")
    put("dashboard/views/__init__.py", "import compare,", "import spacing, compare,")
    put("dashboard/views/__init__.py", "VIEWS = {", 'VIEWS = {"spacing": spacing.SPACING,')
    put("dashboard/scene/link_names.py", "TABS = {", 'TABS = {"spacing": "Spacing",')
    put("dashboard/scene/link_names.py", "PLOTS = (", 'PLOTS = ("gaps",')
    put("methods/options.py", "\n    @staticmethod\n    def checked(", OPTION)
    put("methods/catalogue.py", '\n        Method(\n            "classical",', METHOD)
    with Server(folder=folder, GRASPA_WORKERS="1") as server:
        yield folder, server.url


def test_a_new_view_needs_only_its_declaration(newcomer, extended):
    me = newcomer(extended[1]).open("n=4").click("#tab-spacing")
    assert me.query["view"] == "spacing" and me.traces("gaps")["nodes"]["y"] == [0.5] * 4
    expect(me.page.get_by_text("Each dot closes a gap.")).to_be_visible()
    assert me.export("gaps", "csv").read_text().count(",0.5\n") == 4
    me.grab("n")(0.3)
    expect(me.page.locator("#gaps canvas")).to_be_visible()


def test_a_new_option_needs_only_its_declaration(newcomer, extended):
    folder, url = extended
    me = newcomer(url).open("function=step&methods=damped").click("#method-options summary")
    me.page.get_by_role("slider", name="Blend").press("ArrowRight")
    assert me.settle().query["blend"] == "0.25" and me.text("#chips") == "Blend θ = 0.25"
    assert me.traces("interpolants")["damped"]["y"][0] == 0.125
    assert "between 0 and 1" in me.type("blend", "2").text("#blend-control .complaint")

    me.click("#share-open").click("#copy-python").page.wait_for_selector("#share-text:visible")
    script = me.page.input_value("#share-text") + "print(p(-1))"
    fit = ["-m", "graspa", "fit", "-", "--method", "damped", "--blend", "0.25", "--at", "0"]
    for command in (["-c", script], fit):
        said = subprocess.run(
            [sys.executable, *command], cwd=folder, input=b"0,0\n1,1", capture_output=True
        )
        assert said.stdout.strip().endswith(b"0.125")
