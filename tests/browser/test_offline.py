"""`graspa figures DIR`."""

import numpy as np
import pytest
from playwright.sync_api import expect

from graspa.cli import main
from graspa.studies.paper import FIGURES


def test_all_figures_draw_with_no_network(browser, tmp_path):
    assert main(["figures", str(tmp_path / "new")]) == 0
    with browser.new_context(offline=True) as context:
        page, requests = context.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        for number, figure in FIGURES.items():
            page.goto((tmp_path / f"new/figure-{number:02}.html").as_uri())
            drawn = page.locator(".js-plotly-plot:has(.js-line, .hm image)")
            expect(drawn).to_have_count(len(figure.panels))
            for name in page.locator("p a").all_inner_texts():
                assert (tmp_path / "new" / name).read_text("utf-8").count("\n") > 10
    assert all(url.startswith(("file:", "data:")) for url in requests)
    growth = np.loadtxt(
        tmp_path / "new/figure-02a.csv", delimiter=",", skiprows=1, encoding="utf-8"
    )
    assert growth[24] == pytest.approx([51, 7.103688e12, 7690157, 3.464027], rel=1e-6)
