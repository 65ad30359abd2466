"""The guided tour: the card for a scene, and what the page holds back until its turn."""

from functools import cache

from graspa.dashboard.scene import Scene
from graspa.dashboard.schema import TourCard
from graspa.dashboard.tour.steps import STEPS
from graspa.methods import METHODS

__all__ = ["STEPS", "card", "has_strayed", "is_on_step", "page_number", "sizes_to_play", "withheld"]


@cache
def _pages(number: int) -> list[Scene]:
    return [*map(Scene.strict, STEPS[number - 1].pages())]


def _is_question(scene: Scene) -> bool:
    return scene.tour is not None and bool(STEPS[scene.tour - 1].choices)


def _shows(scene: Scene, page: Scene) -> bool:
    """Whether the figures that a page of the tour quotes are those of the scene."""
    is_drawn = scene.view not in ("paper", "grid") and {*page.methods} <= {*scene.methods}
    return is_drawn and scene.plain() == page.plain()


def page_number(scene: Scene) -> int:
    """0 for a step's question, 1 for its answer, and from 2 on for the follow-up on show."""
    if scene.tour is None or scene.answer is None or not _is_question(scene):
        return 0
    for number, page in enumerate(_pages(scene.tour)[2:], start=2):
        if (scene.view, scene.method) == (page.view, page.method) and _shows(scene, page):
            return number
    return 1


def is_on_step(scene: Scene) -> bool:
    if scene.tour is None or not _is_question(scene):
        return False
    return _shows(scene, _pages(scene.tour)[page_number(scene)])


def has_strayed(scene: Scene) -> bool:
    return _is_question(scene) and not is_on_step(scene)


def sizes_to_play(scene: Scene) -> range | None:
    """The step's own run of n, or the rest of it, while the function is still the step's."""
    step = STEPS[scene.tour - 1] if scene.tour else None
    if not step or not step.play or scene.function != step.scene.get("function"):
        return None
    paused = scene.n in step.play[:-1] and not is_on_step(scene)
    return step.play[step.play.index(scene.n) + 1 :] if paused else step.play


def withheld(scene: Scene) -> set[str]:
    """The methods that the tour has yet to introduce, unless they are drawn."""
    if scene.tour is None or not _is_question(scene):
        return set()
    answered = STEPS[: scene.tour - 1 if scene.answer is None else scene.tour]
    return METHODS.keys() - {step.introduces for step in answered} - {*scene.methods}


def card(number: int, answer: int | None, page: int = 1) -> TourCard:
    """An `answer` of 0 shows the answer to one who made no guess, as with a clicker."""
    step = STEPS[number - 1]
    text, strayed = step.text, "**You have changed the scene,** so the question no longer fits."
    more = ""
    if answer is not None and step.choices:
        right = step.choices[step.correct - 1]
        verdict = "Right:" if answer == step.correct else "Not quite. The answer is"
        verdict = verdict if answer else "The answer is"
        text = f"**{verdict} “{right}”.** {step.answer}"
        strayed = f"**You have changed the scene.** {step.lesson}"
        if page > 1:
            text = step.follow_ups[page - 2].text
        more = next((later.label for later in step.follow_ups[page - 1 :]), "")
    return {
        "step": number,
        "steps": len(STEPS),
        "title": step.title,
        "text": text,
        "strayed_text": strayed,
        "choices": list(step.choices) if answer is None else [],
        "follow_up": more,
        "things_to_try": step.things_to_try,
    }
