"""Two dimensions: the ringing that people know from images, and its cure."""

from graspa.dashboard.views.declaration import OfImage, Panel, View
from graspa.studies.image_charts import measure_map, mosaic

_PICTURES = OfImage(lambda scene, trial: mosaic(trial, scene.methods))
_MEASURE = OfImage(
    lambda scene, trial: measure_map(trial, scene.method, scene.measure == "lebesgue")
)

GRID = View(
    (
        Panel("grid-values", "main", _PICTURES, ("image",)),
        Panel("grid-error", "side", _MEASURE, ("method", "measure")),
    ),
    headline="An image rebuilt from its samples (dots). Ripples are ringing; hard stripes are off "
    "the colour scale.",
)
