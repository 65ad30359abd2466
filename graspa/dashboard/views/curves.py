"""The views over x, which follow a slider move by move."""

from graspa.dashboard.scene import Scene
from graspa.dashboard.schema import Changes
from graspa.dashboard.views.declaration import Panel, Shown, View
from graspa.studies.charts import Chart
from graspa.studies.curves import function_alone
from graspa.studies.map_steps import STAGES, stage_charts
from graspa.studies.residuals import residual_chart


def _interpolants(shown: Shown) -> Chart:
    return shown.curves.interpolants(shown.scene.method, shown.scene.row)


def _errors(shown: Shown) -> Chart:
    if shown.scene.data:
        return residual_chart(shown.trial, shown.scene.methods, shown.scene.zoom)
    return shown.curves.errors()


def _matrix(shown: Shown) -> Chart:
    return shown.curves.matrix(shown.scene.method, shown.scene.logcolour, shown.scene.row)


def _pick_row(scene: Scene, _: float, row: float) -> Changes:
    return {"row": None if round(row) == scene.row else str(round(row)), "view": "interpolate"}


def _step(shown: Shown, which: int) -> Chart:
    return stage_charts(shown.trial, shown.scene.method, STAGES.index(shown.scene.stage))[which]


_BESIDE = (
    Panel("lebesgue", "lower", lambda shown: shown.curves.lebesgue()),
    Panel("basis-matrix", "side", _matrix, ("method", "logcolour"), _pick_row),
)
INTERPOLATE = View(
    (
        Panel("interpolants", "main", _interpolants, ("zoom",), without_samples=function_alone),
        *_BESIDE,
    ),
    headline="Drag {handles}.",
)
ERROR = View(
    (Panel("pointwise-error", "main", _errors, ("zoom",)), *_BESIDE),
    headline="How far each curve is from f. Drag a slider, or across a plot to zoom in.",
    table_headline="How far each curve is from your samples. Drag a slider to see it change.",
)
MAP = View(
    (
        Panel("map-nodes", "main", lambda shown: _step(shown, 0), ("method", "stage")),
        Panel("map-polynomial", "lower", lambda shown: _step(shown, 1)),
    ),
    headline="How the method moves the samples, step by step. Pick a step, or drag a slider.",
    help=(
        "The method slides the samples sideways, each with its value. Then it draws one ordinary "
        "polynomial through them where they arrive.",
        "Step V spaces the samples evenly. Most methods skip it.",
        "Step M, the stretch, crowds them towards the ends, where a polynomial swings most.",
        "Step S, the shift, opens a gap at each jump. The polynomial can swing freely there, since "
        "that part is never used. A wide gap is not drawn to scale.",
    ),
)
