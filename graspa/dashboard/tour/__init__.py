"""The guided tour: the card for a scene, and what the page holds back until its turn."""

from functools import cache

from graspa.dashboard.scene import Scene
from graspa.dashboard.schema import TourCard
from graspa.dashboard.tour.steps import STEPS
from graspa.methods import METHODS

__all__ = ["STEPS", "card", "has_strayed", "is_on_step", "withheld"]


@cache
def _scene_of_step(number: int, answered: bool) -> Scene:
    step = STEPS[number - 1]
    return Scene.strict(step.scene | (step.reveal if answered else {}))


def _is_question(scene: Scene) -> bool:
    return scene.tour is not None and bool(STEPS[scene.tour - 1].choices)


def is_on_step(scene: Scene) -> bool:
    """Whether the figures of a step's question, or of its answer, are those on the page."""
    if not _is_question(scene):
        return False
    own = _scene_of_step(scene.tour, scene.answer is not None)
    is_drawn = scene.view != "paper" and {*own.methods} <= {*scene.methods}
    return is_drawn and scene.plain() == own.plain()


def has_strayed(scene: Scene) -> bool:
    return _is_question(scene) and not is_on_step(scene)


def withheld(scene: Scene) -> set[str]:
    """The methods that the tour has yet to introduce, unless they are drawn."""
    if scene.tour is None or not _is_question(scene):
        return set()
    answered = STEPS[: scene.tour - 1 if scene.answer is None else scene.tour]
    return METHODS.keys() - {step.introduces for step in answered} - {*scene.methods}


def card(number: int, answer: int | None) -> TourCard:
    """An `answer` of 0 shows the answer to one who made no guess, as with a clicker."""
    step = STEPS[number - 1]
    text, strayed = step.text, "**You have changed the scene,** so the question no longer fits."
    if answer is not None and step.choices:
        right = step.choices[step.correct - 1]
        verdict = "Right:" if answer == step.correct else "Not quite. The answer is"
        verdict = verdict if answer else "The answer is"
        text = f"**{verdict} “{right}”.** {step.answer}"
        strayed = f"**You have changed the scene.** {step.lesson}"
    return {
        "step": number,
        "steps": len(STEPS),
        "title": step.title,
        "text": text,
        "strayed_text": strayed,
        "choices": list(step.choices) if answer is None else [],
        "things_to_try": step.things_to_try,
    }
