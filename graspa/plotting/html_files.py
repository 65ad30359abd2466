"""Plots as files that need no server and no network."""

import html
from collections.abc import Iterator

from plotly.io.json import to_json_plotly

from graspa.asset_paths import ASSETS, PLOTLY
from graspa.methods.interpolant import Interpolant
from graspa.plotting import Look, draw
from graspa.plotting.notebook import stacked_figure
from graspa.plotting.schema import PlotlyFigure
from graspa.studies.charts import as_csv
from graspa.studies.paper import FIGURES

_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; color: #1c2430; max-width: 84rem; margin: 2rem auto;
  padding: 0 1rem }}
#plots {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(24rem, 1fr)) }}
#plots > div {{ min-height: 28rem; min-width: 0 }}
</style>
<h1>{title}</h1>
<div id="plots">{boxes}</div>
{text}
<script>{plotly}</script>
<script>
{figures}.forEach((figure, k) => Plotly.newPlot(document.getElementById("plots").children[k],
  figure.data, figure.layout, {{ responsive: true, displayModeBar: false, typesetMath: false }}));
</script>
</html>
"""


_SOURCE = (
    "After De Marchi, Elefante and Marchetti, <i>Stable discontinuous mapped bases: the GRASPA "
    "method</i>."
)


def _page(title: str, figures: list[PlotlyFigure], text: str) -> str:
    """`text` is markup."""
    return _PAGE.format(
        title=html.escape(title),
        boxes="<div></div>" * len(figures),
        text=text,
        plotly=(ASSETS / PLOTLY).read_text(encoding="utf-8"),
        figures=to_json_plotly(figures),
    )


def plot_page(p: Interpolant, x_name: str = "x", y_name: str = "y", dates: bool = False) -> str:
    """What `graspa.plot` shows, as a page."""
    figure = stacked_figure(p, x_name=x_name, y_name=y_name, dates=dates)
    hint = "<p>Drag across a plot to zoom in, and double-click to go back.</p>"
    return _page(f"{y_name} against {x_name}", [figure], hint)


def figure_files() -> Iterator[tuple[str, str]]:
    """The name and text of each file: a page for every figure, and a CSV for each of its panels."""
    for number, figure in FIGURES.items():
        charts, stem = figure.charts(), f"figure-{number:02}"
        letters = "abc"[: len(charts)] if len(charts) > 1 else [""]
        names = [f"{stem}{letter}.csv" for letter in letters]
        yield from zip(names, map(as_csv, charts), strict=True)
        links = ", ".join(f'<a href="{name}">{name}</a>' for name in names)
        text = f"<p>{html.escape(figure.caption)}</p>\n<p>{_SOURCE} Numbers: {links}.</p>"
        figures = [draw(chart, Look(alone=True))["figure"] for chart in charts]
        yield f"{stem}.html", _page(f"Figure {number}. {figure.title}", figures, text)
