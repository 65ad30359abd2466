"""What a request to the API holds: a scene, in its address or in a JSON body."""

from typing import Any, TypeVar

from flask import request

from graspa.dashboard.scene import Scene

Json = dict[str, Any]
T = TypeVar("T")
_MOST_NAMES = 100


def body() -> Json:
    """A POST's JSON. A GET gives the same from its address, where `dark=1` joins the scene."""
    if request.method != "POST":
        names = request.args.to_dict()
        return {"dark": names.pop("dark", "") == "1", "query": names}
    try:
        posted = request.get_json()
    except RecursionError:
        posted = None
    if not isinstance(posted, dict):
        raise ValueError("The request is not a JSON object.")
    return posted


def part(posted: Json, name: str, kind: type[T]) -> T:
    """One member of the request, checked for its type, or that type's empty value."""
    value = posted.get(name, kind())
    if not isinstance(value, kind):
        form = {"dict": "object", "str": "string", "bool": "boolean"}.get(kind.__name__, "array")
        raise ValueError(f"{name} must be a JSON {form}.")
    return value


def query_of(posted: Json) -> Json:
    query = part(posted, "query", dict)
    if len(query) > _MOST_NAMES:
        raise ValueError(f"The query has {len(query)} names, and the limit is {_MOST_NAMES}.")
    return query


def scene_of(posted: Json) -> Scene:
    return Scene.strict(query_of(posted), posted.get("data"))
