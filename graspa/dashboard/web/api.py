"""The routes under `_api/` that the page's script calls. They are internal, and may change.

A picture is a pure function of its address, which names the release, so browsers and proxies may
keep it for good. A visitor's table travels only in the body of a POST, whose answer nobody keeps.
"""

import time
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

from flask import Blueprint, Response, abort, jsonify, request

from graspa.dashboard.actions.edits import SLOW_ACTIONS, edit, open_link
from graspa.dashboard.actions.play import RUNS
from graspa.dashboard.exports.plots import plot_csv, plot_figure
from graspa.dashboard.exports.python_script import python_script
from graspa.dashboard.frame import frame, swept_picture
from graspa.dashboard.scene import Scene
from graspa.dashboard.text.explanations import explanations
from graspa.dashboard.views import PANELS, Sweep
from graspa.dashboard.web import statics, wire
from graspa.dashboard.web.jobs import run_job
from graspa.dashboard.web.request_data import Json, body, part, query_of, scene_of
from graspa.methods import METHODS
from graspa.studies.sweeps import DETAILS

api = Blueprint("api", __name__)
T = TypeVar("T")

# Beyond any of these, a scene takes more than some tens of milliseconds.
_LIGHT_N, _LIGHT_N_IF_SLOW, _LIGHT_DEGREE, _LIGHT_FORMULA = 250, 50, 30, 200


def _is_light(scene: Scene) -> bool:
    slow = any(METHODS[name].slow for name in (*scene.methods, scene.method))
    return (
        scene.n <= (_LIGHT_N_IF_SLOW if slow else _LIGHT_N)
        and (scene.degree or 0) <= _LIGHT_DEGREE
        and len(scene.formula) <= _LIGHT_FORMULA
        and scene.view != "grid"
    )


def _for_scene(function: Callable[..., T], scene: Scene, *more: Any) -> T:
    """`function(scene, *more)`: in this process for a light scene, and otherwise as a job."""
    return function(scene, *more) if _is_light(scene) else run_job(function, scene, *more)


def _binary(content: bytes, release: str = "", moving: bool = False) -> Response:
    immutable = request.method != "POST" and release == statics.release()
    caching = statics.IMMUTABLE if immutable else "no-store"
    if moving:  # The frames of a drag are small and many, and not worth compressing.
        caching += ", no-transform"
    return Response(
        content, mimetype="application/octet-stream", headers={"Cache-Control": caching}
    )


def _cache_gets(compute: Callable[..., bytes]) -> Callable[..., bytes]:
    """Keep the last few answers by their address, for a class that asks for one picture at once.

    A proxy that tires of waiting for a frame passes the whole class on, and without this the next
    frame would be later still.
    """
    cached = lru_cache(maxsize=32)(lambda _query_string, *args: compute(*args))
    return lambda *args: (
        compute(*args) if request.method == "POST" else cached(request.query_string, *args)
    )


def _encode_frame(scene: Scene, dark: bool, moving: bool) -> bytes:
    return wire.encode(frame(scene, dark, moving))


@_cache_gets
def _requested_frame(moving: bool) -> bytes:
    posted = body()
    return _for_scene(_encode_frame, scene_of(posted), part(posted, "dark", bool), moving)


@api.route("/<release>/<any(frame, sketch):kind>", methods=["GET", "POST"])
def whole_frame(release: str, kind: str) -> Response:
    start, moving = time.perf_counter(), kind == "sketch"
    response = _binary(_requested_frame(moving), release, moving)
    # The page paces itself by this time, so that a heavy scene is asked for less often.
    response.headers["Server-Timing"] = f"frame;dur={1000 * (time.perf_counter() - start):.1f}"
    return response


def _encode_sweep(scene: Scene, plot: str, detail: int, dark: bool) -> bytes:
    return wire.encode(swept_picture(scene, plot, detail, dark))


@_cache_gets
def _requested_sweep(plot: str, detail: int) -> bytes:
    posted = body()
    return run_job(_encode_sweep, scene_of(posted), plot, detail, part(posted, "dark", bool))


@api.route("/<release>/sweep/<plot>/<int:detail>", methods=["GET", "POST"])
def sweep(release: str, plot: str, detail: int) -> Response:
    if plot not in PANELS or not isinstance(PANELS[plot].source, Sweep) or detail >= DETAILS:
        abort(404, "There is no such sweep.")
    return _binary(_requested_sweep(plot, detail), release)


@api.post("/open")
def open_scene() -> Json:
    """A link or a scene file, with defaults for its bad parts."""
    posted = body()
    scene, problems = open_link(query_of(posted), posted.get("data"))
    return {"query": scene.query(), "problems": [*map(str, problems)]}


@api.post("/edit")
def edit_scene() -> Json:
    posted = body()
    action, value = part(posted, "action", str), part(posted, "value", str)
    compute: Any = run_job if action in SLOW_ACTIONS else _for_scene
    scene, remark = compute(edit, scene_of(posted), action, value)
    return {"query": scene.query(), "fields": scene.texts(), "remark": remark}


@api.post("/run/<name>")
def play(name: str) -> Response:
    if name not in RUNS:
        abort(404, "That field has no play button.")
    return jsonify(_for_scene(RUNS[name], scene_of(body())))


@api.post("/python")
def export_script() -> Json:
    return {"text": _for_scene(python_script, scene_of(body()))}


@api.post("/explain")
def explain() -> Json:
    return {**explanations(scene_of(body()))}


def _export(scene: Scene, plot: str, form: str, dark: bool) -> str | bytes:
    return plot_csv(scene, plot) if form == "csv" else wire.encode(plot_figure(scene, plot, dark))


@api.post("/export/<any(csv, figure):form>")
def export_plot(form: str) -> Response | Json:
    """One plot's numbers, or its figure with a title and legend of its own."""
    posted = body()
    scene, plot = scene_of(posted), part(posted, "plot", str)
    if plot not in PANELS:
        abort(404, "There is no such plot.")
    compute: Any = run_job if isinstance(PANELS[plot].source, Sweep) else _for_scene
    result = compute(_export, scene, plot, form, part(posted, "dark", bool))
    return {"text": result} if isinstance(result, str) else _binary(result)
