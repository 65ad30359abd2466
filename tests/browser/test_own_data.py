"""A visitor's formula or table, from typing or upload to a downloaded interpolant."""

import io
import json
from itertools import pairwise

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect
from scipy.interpolate import CubicSpline

ENERGY = np.array([1, 1.5, 2, 3, 5, 8, 15.86, 15.86, 20, 30, 40, 50, 60, 80, 100, 300, 2e3]) / 1e3
ABOVE = np.arange(len(ENERGY)) > 6
MU = np.array([float(f"{mu:.4g}") for mu in np.where(ABOVE, 9, 2) * 3e-4 * ENERGY**-2.7 + 0.2])


def edges_table():
    """Shaped like a table of X-ray attenuation: coarse, rounded, with an edge listed twice."""
    rows = "".join(f"{x:.3e},{y:.3e}\n" for x, y in zip(ENERGY, MU, strict=True))
    return f"# Made up\n#\n# energy, mu\n{rows}# end\n"


def rows_of(x, y):
    return "".join(f"{a:.9g},{b:.9g}\n" for a, b in zip(x, y, strict=True))


LAYERS = "0 5.8 3\n15 5.8 3\nmantle\n15 8 4\n40 8.5 4\n90 9.5 4\n115 10 4\ncore\n115 7 0\n200 7 0\n"


def upload(me, name, content):
    me.choose("#function-select", "data")
    buffer = content.encode() if isinstance(content, str) else content
    me.page.set_input_files(
        "#table-file", {"name": name, "mimeType": "text/plain", "buffer": buffer}
    )
    expect(me.page.locator("#table-error:not(:empty), #table-preview td").first).to_be_visible()
    return me


def downloaded(me):
    path = me.download("#download-interpolant")
    return np.loadtxt(path, delimiter=",", skiprows=1, encoding="utf-8-sig").T


def test_formulas(me):
    me.open().choose("#function-select", "formula")
    assert me.text("#rmae-graspa") == "0.0584"
    me.type("formula", "y = |x| + 2(x > 0.3)")
    assert "jumps at x = 0.3" in me.text("#diagnosis-text")
    assert me.click("#find-jumps").query["jumps"] == "0.3"
    me.type("formula", "x²; 5").type("domain", "-2, pi")
    nodes = me.traces("interpolants")["nodes"]
    assert (nodes["y"][0], nodes["y"][-1], nodes["x"][-1]) == pytest.approx((4, 5, np.pi))


def test_a_bad_formula_keeps_the_plot_and_the_text(me):
    good = me.open("formula=x^2&n=10").traces("interpolants")["nodes"]
    me.type("formula", "x + img(<b>)")
    assert "character 5" in me.text("[data-complaint=formula]")
    assert me.page.evaluate("document.getElementById('formula-input').selectionStart") == 4
    me.type("kappa", "5")
    assert me.page.input_value("#formula-input") == "x + img(<b>)"
    assert me.traces("interpolants")["nodes"] == good
    me.type("formula", "1/(x - 0.2)")
    assert "x = 0.2" in me.text("#diagnosis-text")
    assert me.traces("interpolants")["nodes"] == good
    expect(me.page.locator("#interpolants")).to_have_css("opacity", "0.35")
    assert len(me.type("n", "11").traces("interpolants")["nodes"]["x"]) == 12
    expect(me.page.locator("#interpolants")).to_have_css("opacity", "1")


def test_edges_on_log_axes_from_upload_to_download(me):
    upload(me.open(), "edges.csv", edges_table())
    assert "17 samples, with 1 jump" in me.text("#table-summary")
    assert "skipped" in me.text("#table-skipped")
    me.click("#table-use")
    assert (me.query["logx"], me.query["logy"], me.text("#counts")) == ("1", "1", "7 · 10")
    assert me.query["methods"] == "monotone"
    spline = np.exp(CubicSpline(np.log(ENERGY[ABOVE]), np.log(MU[ABOVE]))(np.log(0.018)))
    x, y = downloaded(me)
    assert len(x) > 400
    assert np.interp(0.018, x, y) == pytest.approx(spline, rel=0.01)

    me.click("#values-open").page.fill("#values-input", "energy\n0.018\n5")
    expect(me.page.locator("#values-notes")).to_contain_text("“5” is outside the domain")
    assert float(me.text("#values-table td:nth-child(2)")) == pytest.approx(spline, rel=0.01)
    assert me.download("#values-save").read_text().endswith("\n5.0,\n")
    me.page.select_option("#values-points", "log")
    me.page.fill("#values-count", "1")
    me.page.click("#values-download")
    expect(me.page.locator("#values-error")).to_contain_text("from 2 to 100000")
    me.page.fill("#values-count", "50")
    me.click("[data-close=values-dialog]")
    assert "50 logarithmically" in me.text("#download-points")
    np.testing.assert_allclose(downloaded(me)[0], np.geomspace(1e-3, 2, 50))


def test_a_noisy_log_from_upload_through_its_steps_to_a_smooth_fit(me):
    """One column with correlated noise and a wide spike, as a well log has."""
    row, steps = np.arange(4050), [1070, 1690, 2410, 2590]
    level = np.array([112, 128, 116, 135, 110])[np.searchsorted(steps, row)]
    noise = np.convolve(np.random.default_rng(0).normal(size=4052), [0.6, 0.8, 0.6], "valid")
    y = level + noise - 8 * np.exp(-(((row - 500) / 12) ** 2))
    upload(me.open(), "log.txt", "".join(f"{value:.7e}\n" for value in y))
    expect(me.page.locator("#table-x")).to_have_value("row")
    me.page.check("#table-thin")
    me.click("#table-use").click("#find-jumps")
    cuts = [*map(float, me.query["jumps"].split(","))]
    assert cuts == pytest.approx(steps, abs=3)
    me.click("[data-set='view=error']")
    assert me.text("#pointwise-error-title").startswith("Cross-validated residuals")
    me.click("#fit-degree")
    assert f"least squares of degree {me.query['degree']}" in me.text("#pointwise-error-title")
    assert me.text("#download-interpolant") == "Download the fit"
    x, fit = downloaded(me)
    inside = np.abs(x[:, None] - steps).min(axis=1) > 4
    assert np.std((fit - np.interp(x, row, level))[inside]) < 0.6 * np.std(noise)


def test_a_seam_is_left_out_and_fronts_are_accepted(me):
    x = np.arange(400)
    y = 0.002 * (x > 50) + 0.5 * (x > 100) + (np.tanh(x - 200.3) - np.tanh(x - 300.3)) / 4
    upload(me.open(), "seam.csv", rows_of(x, y)).click("#table-use").click("#find-jumps")
    assert me.query["jumps"] == "50.5,100.5"
    assert me.click("#edge-list label:has-text('0.2%') input").query["jumps"] == "100.5"
    cuts = me.click("#accept-fronts").query["jumps"].split(",")
    assert [*map(float, cuts)] == pytest.approx([100.5, 200.3, 300.3], abs=1)
    expect(me.page.locator("#edge-list :checked")).to_have_count(3)
    expect(me.type("jumps", "50.5").page.locator("#edge-list :checked")).to_have_count(1)
    expect(me.choose("#function-select", "f2").page.locator("#edges")).to_be_hidden()


def test_cutting_at_a_kink_leaves_the_function_as_it_is(me):
    nodes = me.open("function=f2&n=201&methods=capped").traces("interpolants")["nodes"]
    assert me.click("#find-kinks").query["jumps"] == "-0.5,0,0.25,0.5"
    assert float(me.page.get_attribute("#error-capped", "data-value")) < 1e-3
    assert me.click("#edge-list [value='0']").query["jumps"] == "-0.5,0.25,0.5"
    assert me.traces("interpolants")["nodes"] == nodes
    me.click("#node-options summary")
    expect(me.click("#pinned-switch").page.locator("#edges")).to_be_hidden()


def test_a_seventeenth_cut_needs_room(me):
    me.open("formula=floor(10x)^2&domain=0,2&n=200&methods=capped").click("#find-jumps")
    assert "tallest" in me.text("#notice")
    cuts = me.query["jumps"]
    assert cuts.startswith("0.4,") and me.click("#edge-list [value='0.1']").query["jumps"] == cuts
    assert "untick one" in me.text("[data-complaint=edges]")
    me.click("#edge-list [value='0.4']").click("#edge-list [value='0.1']")
    assert me.query["jumps"].startswith("0.1,0.5,")


def test_each_cure_that_the_dialog_names_is_there(me):
    page = upload(me.open(), "wide.csv", "t,0,0,1,1,2,2,3\nv,0,2,1,3,2,4,-9999\n").page
    expect(page.locator("#table-error")).to_contain_text("“Transpose”")
    page.get_by_role("switch", name="Transpose").click()
    expect(page.locator("#table-error")).to_contain_text("“Average repeats”")
    page.get_by_role("switch", name="Average repeats").click()
    expect(page.locator("#table-notes")).to_contain_text("“Missing-value code”")
    page.get_by_role("textbox", name="Missing-value code").fill("-9999")
    expect(page.locator("#table-summary")).to_contain_text("3 samples")
    page.check("#table-logy")
    page.select_option("#table-decimal", ".")
    me.click("#table-use:enabled")
    assert me.query["logy"] == "1"
    assert me.traces("interpolants")["nodes"]["y"] == pytest.approx([1, 2, 3])


def test_layers_with_label_lines_and_a_choice_of_columns(me):
    upload(me.open(), "layers.nd", LAYERS)
    me.page.select_option("#table-y", "2")
    expect(me.page.locator("#table-use")).to_be_enabled()
    me.page.click("#table-skipped summary")
    assert "Line 3" in me.text("#table-skipped") and "mantle" in me.text("#table-skipped")
    x, y = downloaded(me.click("#table-use"))
    np.testing.assert_allclose(y[(x > 15) & (x < 115)], 4)
    assert y[x == 115] == pytest.approx([4, 0])


def test_pasted_rows_and_finding_jumps(me):
    x = np.linspace(0, 10, 120)
    rows = [
        f"{a:.6f};{b:.6f}".replace(".", ",") for a, b in zip(x, np.sin(x) + (x > 4), strict=True)
    ]
    me.open().choose("#function-select", "data").page.fill("#table-paste", "\n".join(rows))
    assert "The samples jump" in me.click("#table-use:enabled").text("#diagnosis-text")
    cut = me.click("#cure").query["jumps"]
    assert x[47] < float(cut) < x[48] and me.query["methods"] == "monotone"
    assert me.type("jumps", "").click("#find-jumps").query["jumps"] == cut
    assert "Found 1 jump" in me.text("#notice")


def test_a_workbook_with_dates_and_markup_for_names(me):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["<b>day</b>", "@SUM(A1)"])
    for day in range(1, 20):
        book.active.append([f"2024-03-{day:02}", day**2])
    book.save(file)
    upload(me.open(), "<i>.xlsx", file.getvalue()).click("#table-use").click("#add-jump")
    assert me.page.text_content("#interpolants .xtitle") == "<b>day</b>"
    assert me.text("#data-name") == "<i>.xlsx, 19 samples"
    assert me.page.input_value("#jumps-input").startswith("2024-03-10")
    lines = me.download("#download-interpolant").read_text().splitlines()
    assert lines[1].startswith("2024-03-01") and lines[1].endswith(",1.0")


def test_limits(me):
    upload(me.open(), "big.csv", b"1,2\n" * 1_400_000)
    assert "limit is 5 MB" in me.text("#table-error")
    me.click("[data-close=table-dialog]")
    expect(me.page.locator("#function-select")).to_have_value("f1")
    upload(me, "long.csv", "".join(f"{k},{k % 7}\n" for k in range(3000)))
    expect(me.page.locator("#table-summary")).to_contain_text("3,000 samples")
    expect(me.page.locator("#table-use")).to_be_disabled()
    me.page.check("#table-thin")
    assert me.click("#table-use").text("#data-name") == "long.csv (thinned from 3000), 2000 samples"


def test_data_stays_with_its_visitor_and_travels_by_file(me, newcomer):
    upload(me.open(), "layers.nd", LAYERS).click("#table-use").click("#show-sgibbs")
    me.page.reload()
    samples = me.settle().traces("interpolants")["nodes"]
    assert samples["y"] == pytest.approx([5.8, 5.8, 8, 8.5, 9.5, 10, 7, 7])
    saved = me.click("#share-open").download("#save-scene")
    assert json.loads(saved.read_text())["version"] == 1

    friend = newcomer().open(me.page.url.split("?")[1])
    assert "a link cannot hold a table" in friend.text("#notice")
    friend.click("#share-open")
    newer = json.dumps(json.loads(saved.read_text()) | {"version": 2}).encode()
    friend.page.set_input_files("#open-scene", {"name": "s.json", "mimeType": "", "buffer": newer})
    expect(friend.page.locator("#share-status")).to_contain_text("version 2")
    friend.page.set_input_files("#open-scene", saved)
    expect(friend.page.locator("#data-name")).to_contain_text("layers.nd")
    assert friend.settle().query == me.query
    assert friend.traces("interpolants")["nodes"] == samples


def test_a_scene_file_of_version_1_opens_whole(me):
    file = b"""{"format": "graspa-scene", "version": 1,
      "query": {"v": "1", "function": "data", "jumps": "2.5", "logy": "1", "methods": "spline"},
      "data": {"x": [1, 2, 3, 4], "y": [1, 2, 8, 9], "name": "t.csv", "x_name": "depth",
               "y_name": "speed", "dates": false}}"""
    me.open().click("#share-open")
    me.page.set_input_files("#open-scene", {"name": "s.json", "mimeType": "", "buffer": file})
    expect(me.page.locator("#counts")).to_have_text("2 · 2")
    assert me.settle().query == json.loads(file)["query"]
    assert me.page.text_content("#interpolants .ytitle") == "speed"
    expect(me.page.locator("#notice")).to_be_hidden()


def test_dates_do_not_collide_on_a_small_plot(me):
    rows = "".join(f"2024-{month:02}-15,{month**2}\n" for month in range(1, 13))
    upload(me.open(), "year.csv", rows).click("#table-use").click("text=Present")
    boxes = [tick.bounding_box() for tick in me.page.locator("#lebesgue .xtick text").all()]
    assert boxes and all(a["x"] + a["width"] < b["x"] for a, b in pairwise(boxes))
