"""The tour: its figures, what it holds back, and its card once the scene has changed."""

import re

import numpy as np
import pytest

from graspa.dashboard.actions.edits import apply, edit, open_link
from graspa.dashboard.actions.play import RUNS
from graspa.dashboard.frame import frame
from graspa.dashboard.scene import Scene
from graspa.dashboard.tour import STEPS, card
from tests.dashboard.facts import Facts

QUESTIONS = [number for number, step in enumerate(STEPS, start=1) if step.choices]


def at(step, answered=True):
    return open_link({"tour": str(step)} | ({"answer": "0"} if answered else {}), None)[0]


def constant(method):
    return lambda facts: facts.constant(method)


def error(method):
    return lambda facts: facts.error(method)


def overshoot(facts):
    return 100 * (facts.fit("classical")(facts.grid).max() - 1)


# The step, whether it is answered, the figure as quoted and as a number, and its measure.
FIGURES = [
    (1, True, "60", "60", error("classical")),
    (2, False, r"11\,000", "1.1e4", constant("classical")),
    (2, True, "2.87", "2.87", constant("classical")),
    (3, True, "2.87", "2.87", constant("graspa")),
    (4, True, "14%", "14", overshoot),
    (5, True, "29.6", "29.6", error("sgibbs")),
    (5, True, "12 evenly", "12", lambda facts: min(facts.counts)),
    (6, False, "729", "729", constant("sgibbs")),
    (6, True, "2.96", "2.96", constant("graspa")),
    (7, False, "98.9", "98.9", constant("graspa")),
    (7, True, "5.44", "5.44", constant("graspa")),
    (7, True, "0.0655", "6.55e-2", error("graspa")),
    (7, True, "0.049", "4.9e-2", lambda _: Facts(at(7, answered=False)).error("graspa")),
    (8, False, "2.96", "2.96", constant("graspa")),
    (8, True, r"2.1 \times 10^5", "2.1e5", constant("graspa")),
    (8, True, "2.90", "2.90", constant("adaptive")),
    (9, False, "0.0248", "2.48e-2", error("graspa")),
    (9, True, "0.00635", "6.35e-3", error("graspa")),
    (9, True, "4.33", "4.33", constant("graspa")),
    (10, False, "0.00635", "6.35e-3", error("graspa")),
    (10, True, r"1.58 \times 10^{-6}", "1.58e-6", error("capped")),
    (10, True, "2.91", "2.91", constant("capped")),
]


@pytest.mark.parametrize(("step", "answered", "quoted", "number", "measure"), FIGURES)
def test_each_quoted_figure(step, answered, quoted, number, measure):
    assert quoted in card(step, 0 if answered else None)["text"]
    digits = len(re.sub(r"\D", "", number.partition("e")[0]))
    assert float(f"{measure(Facts(at(step, answered))):.{digits}g}") == float(number)


def test_no_decimal_in_a_card_goes_untested():
    for number in QUESTIONS:
        for answered in (False, True):
            tested = " ".join(row[2] for row in FIGURES if row[:2] == (number, answered))
            text = card(number, 0 if answered else None)["text"]
            assert {d for d in re.findall(r"\d+\.\d+", text) if d not in tested} <= {"0.05"}


def test_the_claims_between_the_figures():
    assert overshoot(Facts(at(4, answered=False))) == pytest.approx(14, abs=0.5)
    assert Facts(at(8)).counts == [13, 11]
    slow, fast = Facts(at(9, answered=False)), Facts(at(10))
    assert fast.error("graspa") == pytest.approx(slow.error("graspa") / 4, rel=0.05)
    assert fast.error("capped") < fast.error("graspa") / 1000
    assert np.abs(fast.fit("graspa").derivative([-1, 1])).max() < 1e-6


@pytest.mark.parametrize("answered", [False, True])
@pytest.mark.parametrize("step", QUESTIONS)
def test_a_step_gives_nothing_away(step, answered):
    scene = at(step, answered)
    said = frame(scene)["readouts"]
    known = {"classical": 1, "sgibbs": 5, "graspa": 6, "adaptive": 8, "capped": 10}
    met = {name for name, number in known.items() if number < step + answered}
    assert said["methods"].keys() == met | {*scene.methods}
    assert not said["strayed"] and not said["diagnosis"]["cure"]
    assert answered or not re.search(r"\d", said["diagnosis"]["text"])
    assert len(card(step, 0 if answered else None)["text"]) < 300


def test_a_changed_step_still_offers_no_method_before_its_turn():
    said = frame(apply(at(4), {"nodes": "equispaced", "n": "23"}))["readouts"]
    assert said["diagnosis"]["trouble"] and not said["diagnosis"]["cure"]
    assert "GRASPA" not in said["diagnosis"]["text"]


@pytest.mark.parametrize("moving", [False, True])
@pytest.mark.parametrize(
    ("changes", "strayed"),
    [
        ({"n": "25"}, True),
        ({"lifted": "3:0.1"}, True),
        ({"methods": "sgibbs"}, True),
        ({"view": "paper"}, True),
        ({"view": "error", "theme": "dark", "method": "sgibbs", "zoom": "0,1"}, False),
    ],
)
def test_a_card_knows_when_its_figures_are_no_longer_the_pages(changes, strayed, moving):
    assert frame(apply(at(6), changes), moving=moving)["readouts"]["strayed"] == strayed


@pytest.mark.parametrize("step", QUESTIONS)
def test_the_card_of_a_changed_scene_has_no_figure(step):
    for answer in (None, 1):
        assert not re.search(r"\d", card(step, answer)["strayed_text"].replace("2^n", ""))


def test_the_recap_asks_nothing_and_its_things_to_try_are_scenes():
    recap = card(len(STEPS), 1)
    assert not recap["choices"] and len(recap["things_to_try"]) >= 3
    for query in recap["things_to_try"].values():
        said = frame(Scene.strict(query | {"tour": str(len(STEPS))}))["readouts"]
        assert not said["failed"] and not said["strayed"]


def test_step_5_changes_only_the_method_and_only_the_left_piece_swings():
    assert at(5, answered=False).plain() == at(5).plain()
    facts = Facts(at(5))
    errors, x = facts.errors("sgibbs"), facts.grid
    assert errors[x > 0].max() < 0.01 and errors[x < -0.9].max() > 1
    assert -0.1 < x[errors.argmax()] <= 0


def test_a_clicker_turns_through_every_page_and_back():
    scenes = [at(1, answered=False)]
    while (later := edit(scenes[-1], "turn", "forward")[0]) != scenes[-1]:
        scenes.append(later)
    frames = [frame(scene) for scene in scenes]
    texts = [each["resting"]["tour"]["text"] for each in frames]
    assert len({*texts}) == len(texts) == sum(len(step.pages()) for step in STEPS)
    assert max(map(len, texts)) < 300 and not any(each["readouts"]["strayed"] for each in frames)
    assert {scene.tour for scene in scenes if scene.view == "why"} == {1, 3, 8}
    assert [edit(scene, "turn", "back")[0] for scene in scenes[1:]] == scenes[:-1]


def test_a_guess_outlasts_a_follow_up():
    why = edit(edit(at(1, answered=False), "answer", "3")[0], "turn", "forward")[0]
    assert edit(why, "turn", "back")[0].answer == 3


def test_the_claims_of_the_follow_ups():
    runge, exp = (Facts(Scene.strict(page)) for page in STEPS[0].pages()[2:])
    assert exp.constant("classical") == runge.constant("classical")
    assert exp.error("classical") < 1e-10
    constants = [Facts(apply(at(8), {"kappa": k})).constant("graspa") for k in ("1e4", "1e5")]
    assert constants[1] == pytest.approx(10 * constants[0], rel=0.01)


@pytest.mark.parametrize("answered", [False, True])
def test_play_on_the_first_step_runs_slowly_from_4_to_20(answered):
    run = RUNS["n"](at(1, answered))
    assert run["texts"] == [*map(str, range(4, 21, 2))] and min(run["seconds"]) >= 1
    assert RUNS["n"](apply(at(1, answered), {"n": "14"}))["texts"] == ["16", "18", "20"]


def test_play_elsewhere_starts_slowly_and_speeds_up():
    seconds = RUNS["n"](Scene())["seconds"]
    assert seconds[0] > 0.5 and seconds == sorted(seconds, reverse=True) and sum(seconds) < 15
