"""The paper's figures as files that need no server and no network."""

import html
from collections.abc import Iterator

from plotly.io.json import to_json_plotly

from graspa.dashboard.drawing import Look, draw
from graspa.dashboard.web.statics import ASSETS, PLOTLY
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
#plots > div {{ height: 28rem; min-width: 0 }}
</style>
<h1>{title}</h1>
<div id="plots">{boxes}</div>
<p>{caption}</p>
<p>After De Marchi, Elefante and Marchetti, <i>Stable discontinuous mapped bases: the GRASPA
method</i>. Numbers: {links}.</p>
<script>{plotly}</script>
<script>
{figures}.forEach((figure, k) => Plotly.newPlot(document.getElementById("plots").children[k],
  figure.data, figure.layout, {{ responsive: true, displayModeBar: false }}));
</script>
</html>
"""


def figure_files() -> Iterator[tuple[str, str]]:
    """The name and text of each file: a page for every figure, and a CSV for each of its panels."""
    plotly = (ASSETS / PLOTLY).read_text(encoding="utf-8")
    for number, figure in FIGURES.items():
        charts, stem = figure.charts(), f"figure-{number:02}"
        names = [f"{stem}{letter * (len(charts) > 1)}.csv" for letter in "abc"[: len(charts)]]
        yield from zip(names, map(as_csv, charts), strict=True)
        page = _PAGE.format(
            title=html.escape(f"Figure {number}. {figure.title}"),
            caption=html.escape(figure.caption),
            boxes="<div></div>" * len(charts),
            links=", ".join(f'<a href="{name}">{name}</a>' for name in names),
            plotly=plotly,
            figures=to_json_plotly([draw(chart, Look(alone=True)) for chart in charts]),
        )
        yield f"{stem}.html", page
