"""Compute a frame: the plots and readouts that the page shows for one scene."""

from typing import cast

from graspa.dashboard.scene import Scene
from graspa.dashboard.scene.image import image_trial
from graspa.dashboard.scene.stops import stops_over
from graspa.dashboard.schema import Frame, Published, Resting, SweepOrder, SweptPicture
from graspa.dashboard.text.image_readouts import image_readouts
from graspa.dashboard.text.readouts import readouts
from graspa.dashboard.tour import card, page_number
from graspa.dashboard.views import PANELS, VIEWS, OfImage, Shown, Sweep
from graspa.dashboard.views.compare import Ranking
from graspa.plotting import Look, draw
from graspa.plotting.schema import Picture
from graspa.studies.charts import Absent, Chart
from graspa.studies.sweeps import DETAILS
from graspa.studies.trial import Trial


def frame(scene: Scene, dark: bool = False, moving: bool = False) -> Frame:
    """Only the scene's own view is computed, and its sweeps are only ordered.

    A `moving` frame has sketches for figures. Its numbers are right to the digits shown.
    """
    view, shown, failure = VIEWS[scene.view], None, ""
    image = image_trial(scene, moving) if view.shows_image else None
    if view.needs_fit and not image:
        try:
            shown = Shown(scene, Trial.of(scene, moving, rmae=scene.more or not moving))
            shown.trial.run(scene.methods)
        except ValueError as error:
            failure = str(error)
    look = Look(dark, scene.present, names_methods=not view.table)
    beside = Look(dark, scene.present, names_methods=not view.table, small=True)
    pictures: dict[str, Picture] = {}
    sweeps: dict[str, SweepOrder] = {}
    for panel in view.panels:
        small = panel.slot != "main" and panel.id != scene.maximised
        if isinstance(panel.source, OfImage):
            assert image
            chart = panel.source.chart(scene, image)
            pictures[panel.id] = draw(chart, beside if small else look, moving)
        elif not isinstance(panel.source, Sweep):
            chart = panel.source(shown) if shown else panel.without_samples(scene, failure)
            pictures[panel.id] = draw(chart, beside if small else look, moving)
        elif isinstance(part := panel.source.part(scene), Absent):
            pictures[panel.id] = draw(part, look)
        elif part:
            sweeps[panel.id] = {
                "query": part.query(),
                "details": list(panel.source.details(scene)),
                "cursor": panel.source.cursor(scene),
            }
    trial = shown.trial if shown else None
    told = image_readouts(scene, image) if image else readouts(scene, trial, failure, moving)
    return {
        "readouts": told,
        "pictures": pictures,
        "sweeps": sweeps,
        "resting": None if moving else _resting(scene, trial),
    }


def _resting(scene: Scene, trial: Trial | None) -> Resting:
    published: Published = {
        "settings": scene.texts(),
        "x": trial.problem.given.x.tolist() if trial else [],
        "y": trial.problem.y_out(trial.problem.y[:, 0]).clip(max=1e308).tolist() if trial else [],
        "jumps": scene.cuts,
        "domain": scene.domain,
    }
    return {
        "query": scene.query(),
        "jump_stops": stops_over(scene.domain, scene.logx, scene.dates),
        "window_stops": stops_over(scene.zoom, scene.logx, scene.dates) if scene.zoom else None,
        "tour": card(scene.tour, scene.answer, page_number(scene)) if scene.tour else None,
        "published": published,
    }


def chart_of(scene: Scene, plot: str, detail: int = DETAILS - 1) -> Chart:
    """One plot alone. Raises ValueError if the scene has no samples for it."""
    source = PANELS[plot].source
    if isinstance(source, OfImage):
        return source.chart(scene, image_trial(scene))
    if not isinstance(source, Sweep):
        return source(Shown(scene, Trial.of(scene.plain())))
    part = source.part(scene) or Absent("", "This figure has no such panel.")
    return part if isinstance(part, Absent) else source.chart(part, detail)


def swept_picture(scene: Scene, plot: str, detail: int, dark: bool) -> SweptPicture:
    chart = chart_of(scene, plot, detail)
    look = Look(dark, scene.present, names_methods=not VIEWS[scene.view].table)
    picture = cast(SweptPicture, draw(chart, look))
    if isinstance(chart, Ranking):
        picture["comparison"] = chart.table
    return picture
