"""One plot for use outside the page: its numbers as CSV, or a figure to save as an image."""

from graspa.dashboard.frame import chart_of
from graspa.dashboard.scene import Scene
from graspa.dashboard.text.captions import caption
from graspa.plotting import Look, draw
from graspa.plotting.schema import Picture
from graspa.studies.charts import Absent, Heatmap, Lines, as_csv
from graspa.studies.image_charts import Mosaic


def _chart(scene: Scene, plot: str) -> Lines | Heatmap:
    chart = chart_of(scene, plot)
    if isinstance(chart, Absent):
        raise ValueError(chart.note)
    return chart


def plot_csv(scene: Scene, plot: str) -> str:
    chart = _chart(scene, plot)
    return chart.as_csv() if isinstance(chart, Mosaic) else as_csv(chart)


def plot_figure(scene: Scene, plot: str, dark: bool) -> Picture:
    """With a title, a legend and a caption of its own."""
    return draw(_chart(scene, plot), Look(dark, scene.present, True, caption(scene)))
