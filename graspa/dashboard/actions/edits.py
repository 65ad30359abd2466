"""Edits to a scene that the server makes or validates, such as a typed value or "add a jump"."""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from graspa.dashboard.scene import limits, readers
from graspa.dashboard.scene.model import Scene, SceneError, apply
from graspa.dashboard.schema import Changes
from graspa.dashboard.tour import STEPS, page_number
from graspa.dashboard.user_data.smoothing import fit_degree
from graspa.dashboard.views import PANELS
from graspa.studies.paper import FIGURES


def set_field(scene: Scene, name: str, text: str) -> tuple[Changes, str]:
    """A value typed or picked, with whatever has to follow it."""
    if name == "function" and text == "formula":
        source = Scene() if scene.data else scene
        kept = {key: source.texts()[key] for key in ("domain", "jumps", "pinned")}
        same = len(set(source.formulas)) == 1
        written = "; ".join(source.formulas[:1] if same else source.formulas)
        return {"function": "formula", "formula": written, **kept}, ""
    if name == "function":
        # The methods that suited a table are no choice for an example.
        usual: Changes = dict.fromkeys(("methods", "method") if scene.data else ())
        return usual | {"function": text}, ""
    if name == "formula":
        count = text.rstrip("; \t\n").count(";")
        changes: Changes = {"formula": text}
        if scene.function != "formula":
            kept = {key: scene.texts()[key] for key in ("domain", "pinned")}
            changes |= {"function": "formula", **kept}
        if count and count != len(scene.breakpoints):
            return changes | {"jumps": None, "pinned": None}, ""
        # A single formula that replaces several no longer has their jumps.
        return changes | {
            "jumps": "" if not count and ";" in scene.formula else scene.texts()["jumps"]
        }, ""
    if name == "domain":
        (a, b), (c, d) = scene.domain, apply(scene, {"domain": text, "jumps": None}).domain
        kept_in = all(c < x < d for x in scene.jumps)
        carried = (min(max(c + (x - a) / (b - a) * (d - c), c), d) for x in scene.jumps)
        return {
            "domain": text,
            "jumps": readers.write(scene.jumps if kept_in else (*carried,)),
        }, ""
    if name == "position":
        return _move_node(scene, text), ""
    if name == "row" and text.strip() and apply(scene, {"row": text}).row is None:
        raise SceneError("row", f"the nodes are numbered from 0 to {scene.n}")
    if name == "lift":
        return _lift_sample(scene, text), ""
    if name == "seed" and scene.nodes == "random":
        return {name: text, "moved": None}, ""
    return {name: text}, ""


def _move_node(scene: Scene, text: str) -> Changes:
    if scene.data or scene.row is None:
        raise SceneError("position", "choose a node first; the samples of a table cannot move")
    x = [-math.inf, *scene.node_positions().tolist(), math.inf]
    try:
        position = readers.number(text)
    except ValueError as error:
        raise SceneError("position", str(error)) from None
    if not x[scene.row] < position < x[scene.row + 2]:
        raise SceneError("position", f"node {scene.row} has to stay between its neighbours")
    return {"moved": readers.write(tuple((dict(scene.moved) | {scene.row: position}).items()))}


def _lift_sample(scene: Scene, text: str) -> Changes:
    if scene.row is None:
        raise SceneError("lift", "choose a node first")
    try:
        amounts = dict(scene.lifted) | {scene.row: readers.number(text or "0")}
    except ValueError as error:
        raise SceneError("lift", str(error)) from None
    return {"lifted": readers.write(tuple(pair for pair in amounts.items() if pair[1]))}


def remove_jump(scene: Scene, number: str) -> tuple[Changes, str]:
    """The jump of that number, from 1. Without one, the last that is not the function's own."""
    if not scene.jumps:
        return {}, ""
    own = apply(scene, {"jumps": None}).jumps
    added = [k for k, x in enumerate(scene.jumps) if x not in own] or [len(scene.jumps) - 1]
    try:
        k = readers.whole(1, len(scene.jumps))(number) - 1 if number else added[-1]
    except ValueError as error:
        raise SceneError("jumps", str(error)) from None
    return {"jumps": readers.write(scene.jumps[:k] + scene.jumps[k + 1 :])}, ""


def pick(scene: Scene, click: str) -> tuple[Changes, str]:
    """A click on a plot, written as its id, x and y with spaces between."""
    try:
        plot, x, y = click.split(" ")
        choose, place = PANELS[plot].pick, (readers.number(x), readers.number(y))
    except (ValueError, KeyError):
        raise SceneError("view", f"{readers.quoted(click)} is not a place on a plot") from None
    return choose(scene, *place) if choose else {}, ""


def add_jump(scene: Scene) -> tuple[Changes, str]:
    """In the middle of the widest piece."""
    if len(scene.jumps) >= limits.MOST_JUMPS:
        raise SceneError("jumps", f"the limit is {limits.MOST_JUMPS}")
    inward, outward = (math.log, math.exp) if scene.logx else (float, float)
    x = scene.data.x if scene.data else ()
    repeated = [left for left, right in pairwise(x) if left == right]
    edges = sorted(map(inward, [*scene.domain, *scene.jumps, *repeated]))
    lo, hi = max(pairwise(edges), key=lambda piece: piece[1] - piece[0])
    middle = outward(lo / 2 + hi / 2)
    rounded = round(middle, 3 - math.floor(math.log10(outward(hi) - outward(lo))))
    return {
        "jumps": readers.write((*scene.jumps, rounded if rounded > outward(lo) else middle))
    }, ""


def pin(scene: Scene) -> tuple[Changes, str]:
    """Leave the function's jumps where they are, or let them follow the handles again."""
    return {"pinned": readers.write_pinned(scene.jumps) if scene.pinned is None else None}, ""


def _replace_scene(scene: Scene, query: Mapping[str, str]) -> Changes:
    """Replace everything but the look of the page."""
    return {
        name: None
        for name in scene.query()
        if name not in ("v", "theme", "present", "parity", "more")
    } | {**query}


def load_figure(scene: Scene) -> tuple[Changes, str]:
    figure = FIGURES[scene.figure]
    loaded = Scene(**vars(figure.setting), methods=figure.methods, filter=figure.filter)
    return _replace_scene(scene, loaded.query()), ""


def go_to_step(scene: Scene, number: str) -> tuple[Changes, str]:
    step = apply(scene, {"tour": number}).tour or 1
    return _replace_scene(scene, STEPS[step - 1].scene | {"tour": str(step)}), ""


def answer_step(scene: Scene, choice: str) -> tuple[Changes, str]:
    step = STEPS[(scene.tour or 1) - 1]
    return _replace_scene(
        scene, step.scene | step.reveal | {"tour": str(scene.tour or 1), "answer": choice}
    ), ""


def turn_tour(scene: Scene, way: str) -> tuple[Changes, str]:
    """A clicker's press, "back" or "forward": question, answer, follow-ups, next question."""
    if not scene.tour:
        return {}, ""
    pages = [(k + 1, page) for k, step in enumerate(STEPS) for page in range(len(step.pages()))]
    there = pages.index((scene.tour, page_number(scene))) + (-1 if way == "back" else 1)
    if not 0 <= there < len(pages):
        return {}, ""
    number, page = pages[there]
    # Within a step the visitor's guess stays. An answer that is only turned to has none.
    guess = (scene.answer or 0) if number == scene.tour else 0
    place = {"tour": str(number)} | ({"answer": str(guess)} if page else {})
    return _replace_scene(scene, STEPS[number - 1].pages()[page] | place), ""


ACTIONS: dict[str, Callable[[Scene, str], tuple[Changes, str]]] = {
    "add-jump": lambda scene, _: add_jump(scene),
    "remove-jump": remove_jump,
    "pick": pick,
    "fit-degree": lambda scene, _: fit_degree(scene),
    "pin": lambda scene, _: pin(scene),
    "load-figure": lambda scene, _: load_figure(scene),
    "step": go_to_step,
    "answer": answer_step,
    "turn": turn_tour,
    "reset": lambda scene, _: (_replace_scene(scene, {}), ""),
}
# These take long whatever the scene.
SLOW_ACTIONS = ("fit-degree",)


def edit(scene: Scene, action: str, value: str) -> tuple[Scene, str]:
    """The scene after one of `ACTIONS`, or after setting the field named `action`; and a remark."""
    changes, remark = (
        ACTIONS[action](scene, value) if action in ACTIONS else set_field(scene, action, value)
    )
    return apply(scene, changes), remark


def open_link(query: Mapping[str, Any], data: Any) -> tuple[Scene, list[SceneError]]:
    """A link as people write or damage them. A bare `tour=3` stands for that step's scene."""
    scene, problems = Scene.read(query, data)
    if scene.tour and "v" not in query:
        step = STEPS[scene.tour - 1]
        reveal = {} if scene.answer is None else step.reveal
        return Scene.read(step.scene | reveal | {**query}, data)
    return scene, problems
