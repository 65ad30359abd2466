"""The routes under `_api/` that the page's script calls. They are internal, and may change."""

import math
import threading
import time
from dataclasses import replace
from hashlib import sha256
from typing import Any, TypeVar

from cachetools import LRUCache
from flask import Blueprint, Response, abort, request

from graspa.core.arrays import Floats
from graspa.dashboard import upload
from graspa.dashboard.drawing import Look, draw
from graspa.dashboard.frame import Frame, compute
from graspa.dashboard.readouts import caption, comparison, readouts
from graspa.dashboard.scene import Scene, limits
from graspa.dashboard.scene.edits import edit, open_link
from graspa.dashboard.script import python_script
from graspa.dashboard.views import VIEWS
from graspa.dashboard.web import wire
from graspa.dashboard.web.priority import Priority
from graspa.studies.charts import Absent, Chart, Lines, as_csv

api = Blueprint("api", __name__)
_priority = Priority()
# A class starts from one page and drags the same sliders, so its frames recur. Bounded in bytes.
_recent: LRUCache[bytes, bytes] = LRUCache(48 * 2**20, getsizeof=len)
_recent_lock = threading.Lock()
Json = dict[str, Any]
T = TypeVar("T")


def _body() -> Json:
    try:
        body = request.get_json()
    except RecursionError:
        body = None
    if not isinstance(body, dict):
        raise ValueError("The request is not a JSON object.")
    return body


def _part(body: Json, name: str, kind: type[T]) -> T:
    value = body.get(name, kind())
    if not isinstance(value, kind):
        raise ValueError(f"{name} must be a JSON {'object' if kind is dict else 'string'}.")
    return value


def _query(body: Json) -> Json:
    query = _part(body, "query", dict)
    if len(query) > 100:
        raise ValueError(f"The query has {len(query)} names, and the limit is 100.")
    return query


def _scene(body: Json) -> Scene:
    return Scene.strict(_query(body), body.get("data"))


def _carried(body: Json) -> dict[str, Floats]:
    return wire.unpack_results(_part(body, "carry", dict))


def _binary(content: bytes, as_is: bool = False) -> Response:
    """The frames of a drag go `as_is`: they are small, many, and not worth compressing."""
    caching = {"Cache-Control": "no-store" + ", no-transform" * as_is}
    return Response(content, mimetype="application/octet-stream", headers=caching)


def _held(chart: Chart, ends: Any) -> Chart:
    """The chart with the y range that it had when a drag began."""
    if not (isinstance(chart, Lines) and isinstance(ends, list) and len(ends) == 2):
        return chart
    least = 1e-306 if chart.y.log else -1e307
    if not ({*map(type, ends)} <= {int, float} and least <= ends[0] < ends[1] <= 1e307):
        return chart
    if math.isclose(ends[0], ends[1], rel_tol=1e-13, abs_tol=1e-300):
        return chart
    return replace(chart, y=replace(chart.y, range=(float(ends[0]), float(ends[1]))))


def _pictures(frame: Frame, body: Json) -> Json:
    look, hold = Look(body.get("dark") is True, frame.scene.present), _part(body, "hold", dict)
    return {
        "figures": {plot: draw(_held(c, hold.get(plot)), look) for plot, c in frame.charts.items()},
        "comparison": comparison(frame),
        "progress": frame.progress,
        "carry": wire.pack_results(frame.results),
    }


@api.post("/frame")
def first_answer() -> Response:
    """Everything the page shows for a scene, with as much of its sweeps as is quickly had."""
    body = _body()
    scene, hold = _scene(body), _part(body, "hold", dict)
    shared = scene.data is None and not VIEWS[scene.view].sweeps(scene)
    key = shared and sha256(repr((scene, body.get("dark") is True, hold)).encode()).digest()
    with _recent_lock:
        known = _recent.get(key) if key else None
    if known:
        return _binary(known, as_is=bool(hold))
    # The page paces itself by this time. It includes the wait, so a crowded server is asked less.
    start = time.perf_counter()
    with _priority.frame(heavy=scene.n > 300 or "aaa" in scene.methods) as proceed:
        frame = compute(scene, _carried(body), proceed, moving=bool(hold))
        answer = wire.encode(readouts(frame) | _pictures(frame, body))
    if key:
        with _recent_lock:
            _recent[key] = answer
    response = _binary(answer, as_is=bool(hold))
    response.headers["Server-Timing"] = f"frame;dur={1000 * (time.perf_counter() - start):.1f}"
    return response


@api.post("/sweep")
def later_answer() -> Response:
    """The plots again, with the sweeps a little further on."""
    body = _body()
    scene, carried = _scene(body), _carried(body)
    with _priority.sweep() as proceed:
        answer = _pictures(compute(scene, carried, proceed), body) if proceed else {"busy": True}
        return _binary(wire.encode(answer))


@api.post("/open")
def open_scene() -> Json:
    """A link or a scene file, with defaults for its bad parts."""
    body = _body()
    scene, problems = open_link(_query(body), body.get("data"))
    return {"query": scene.query(), "problems": [*map(str, problems)]}


@api.post("/edit")
def edit_scene() -> Json:
    body = _body()
    scene, remark = edit(_scene(body), _part(body, "action", str), _part(body, "value", str))
    return {"query": scene.query(), "remark": remark}


@api.post("/table")
def read_upload() -> Json:
    request.max_content_length = limits.LARGEST_UPLOAD
    return upload.preview(request.get_data(cache=False), request.args)


@api.post("/python")
def export_script() -> Json:
    return {"text": python_script(_scene(_body()))}


@api.post("/export/<any(csv, figure):form>")
def export_plot(form: str) -> Response | Json:
    """One plot's numbers, or its figure with a title and legend of its own."""
    body = _body()
    frame = compute(_scene(body), _carried(body), lambda: False)
    chart = frame.charts.get(_part(body, "plot", str))
    if chart is None:
        abort(404, "This view has no such plot.")
    if frame.failed:
        raise ValueError(frame.failure)
    if frame.progress < 1:
        raise ValueError("The sweep is still running; export when it has finished.")
    if isinstance(chart, Absent):
        raise ValueError(chart.note)
    if form == "csv":
        return {"text": as_csv(chart)}
    look = Look(body.get("dark") is True, frame.scene.present, True, caption(frame.scene))
    return _binary(wire.encode(draw(chart, look)))
