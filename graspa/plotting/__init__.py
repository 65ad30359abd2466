"""Charts as pictures: plotly figures at rest, and sketches for the canvas during a drag.

Both are made from the same `marks`, so they look alike. Figures are plain dicts, since building
a `go.Figure` would cost more than the numbers.
"""

from graspa.plotting.figures import figure
from graspa.plotting.legends import legend
from graspa.plotting.marks import marks
from graspa.plotting.schema import Picture
from graspa.plotting.sketches import sketch
from graspa.plotting.theme import Look
from graspa.studies.charts import Absent, Chart

__all__ = ["Look", "draw"]


def draw(chart: Chart, look: Look, moving: bool = False) -> Picture:
    if isinstance(chart, Absent):
        return {"legend": legend(chart, [], look)}
    drawn = marks(chart, look)
    picture: Picture = {"legend": legend(chart, drawn, look)}
    if moving:
        picture["sketch"] = sketch(chart, drawn, look)
    else:
        picture["figure"] = figure(chart, drawn, look)
    return picture
