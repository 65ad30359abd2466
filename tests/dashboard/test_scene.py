"""Links: what they mean, and that they keep meaning it."""

import math
from dataclasses import fields
from urllib.parse import parse_qsl

import pytest

from graspa.dashboard.actions.edits import edit
from graspa.dashboard.scene import Scene, SceneError
from graspa.dashboard.scene.model import FIELDS
from graspa.dashboard.scene.stops import stops_over

DATA = {"x": [1, 2, 2, 4], "y": [1, 2, 5, -3]}


def link(text, data=None):
    return Scene.strict(dict(parse_qsl(text, keep_blank_values=True)), data)


def test_the_defaults_of_format_1():
    assert link("v=1").texts() == {
        "function": "f1", "formula": "", "domain": "-1,1", "n": "23", "kappa": "10000",
        "jumps": "0", "pinned": "", "side": "left", "alpha": "1", "equalize": "0", "degree": "",
        "nodes": "equispaced", "beta": "0.1", "gamma": "0.1", "seed": "0", "moved": "",
        "noise": "0", "logx": "0", "logy": "0", "methods": "classical,sgibbs,graspa",
        "method": "graspa", "more": "0",
        "logcolour": "0", "row": "", "zoom": "", "view": "interpolate",
        "filter": "all", "handle": "1", "stage": "S", "figure": "1", "tour": "", "answer": "",
        "theme": "auto", "present": "0", "cap": "3", "lifted": "", "parity": "1",
        "maximised": "", "image": "blocks", "measure": "error",
    }  # fmt: skip
    assert {*link("").texts(), "data"} == {field.name for field in fields(Scene)}


def test_a_full_link_of_format_1():
    scene = link(
        "v=1&formula=x%2B1;2&domain=0,4&n=9&kappa=inf&jumps=1.5&pinned=1&side=right&alpha=0.5"
        "&equalize=1&degree=3&nodes=beta-gamma&beta=0.2&gamma=0.3&seed=4&moved=2:0.9&noise=0.01"
        "&methods=graspa,aaa&method=spline&logcolour=1&row=2&zoom=1,2&view=kappa&filter=4j1"
        "&handle=2&stage=M&tour=3&answer=2&theme=dark&present=1"
    )
    assert scene == Scene(
        function="formula", formula="x+1;2", domain=(0, 4), jumps=(1.5,), pinned=(1,), side="right",
        n=9, nodes="beta-gamma", beta=0.2, gamma=0.3, seed=4, moved=((2, 0.9),), noise=0.01,
        kappa=math.inf, alpha=0.5, equalize=True, degree=3, methods=("graspa", "aaa"),
        method="spline", logcolour=True, row=2, zoom=(1, 2), view="kappa", filter="4j1", handle=2,
        stage="M", tour=3, answer=2, theme="dark", present=True,
    )  # fmt: skip
    assert Scene.strict(scene.query()) == scene


def test_seeded_noise_of_format_1():
    assert link("n=2&seed=4").unit_noise() == pytest.approx(
        [0.95963621, -0.13209534, -0.70929121], abs=1e-8
    )


@pytest.mark.parametrize(
    "text",
    ["function=f2", "function=f2&jumps=", "function=sod&pinned=none", "figure=1", "methods=",
     "kappa=1e15", "formula=1;2;3", "function=step&domain=1,5", "function=data&logx=1&jumps=3"],
)  # fmt: skip
def test_round_trip(text):
    scene = link(text, DATA)
    assert Scene.strict(scene.query(), DATA) == scene


def test_defaults_that_follow_from_other_fields():
    assert link("function=f2").jumps == (-0.5, 0, 0.5)
    assert link("formula=1;2&domain=0,4").jumps == (2,)
    assert link("figure=3").view == "paper"
    assert link("kappa=10^4&n=23.0&jumps=0,&utm_source=mail") == Scene()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("n=1001", "from 1 to 1000"),
        ("kappa=nan", "not a finite number"),
        ("kappa=1e16", "nor inf"),
        ("jumps=" + "0," * 17, "limit is 16"),
        ("jumps=2", "outside the domain"),
        ("formula=" + "x" * 2001, "limit is 2000"),
        ("formula=x; sin(", "Piece 2"),
        ("function=formula", "none is given"),
        ("function=data&logy=1", "y is -3 at x = 4"),
        ("domain=1,1.0000000000001", "too narrow"),
        ("moved=24:0", "no node 24"),
        ("lifted=24:1", "no node 24"),
        ("cap=0.5", "between 1 and 1e6"),
        ("beta=1&gamma=1", "below 2"),
        ("figure=12", "from 1 to 11"),
        ("v=2", "format"),
    ],
)
def test_a_bad_part_is_named_and_the_rest_is_kept(text, words):
    scene, problems = Scene.read(dict(parse_qsl(f"side=right&{text}")), DATA)
    assert words in str(problems[0])
    assert scene.side == "right" and Scene.strict(scene.query(), DATA) == scene


def test_a_mistake_in_a_later_piece_is_placed_in_the_whole_text():
    with pytest.raises(SceneError) as caught:
        link("formula=x;  2 * foo")
    assert caught.value.position == 8


def test_edits_carry_along_what_depends_on_them():
    assert edit(link("function=f2&zoom=0,1"), "domain", "0, 8")[0].jumps == (2, 4, 6)
    assert edit(link("moved=3:-0.7"), "n", "2")[0] == Scene(n=2)
    assert edit(link("jumps=0.3&n=9"), "function", "sod")[0] == link("function=sod&n=9")
    assert edit(link("formula=x"), "formula", "x; 2; 3")[0].jumps == (-1 / 3, 1 / 3)
    assert edit(link("function=data", DATA), "add-jump", "")[0].jumps == (3,)
    assert edit(link("function=data&logx=1", DATA), "function", "f1")[0] == Scene()


def test_removing_a_jump_undoes_adding_it_or_takes_the_one_named():
    for text in ("", "function=f2", "function=sod"):
        assert edit(edit(link(text), "add-jump", "")[0], "remove-jump", "")[0] == link(text)
    assert edit(link("function=f2"), "remove-jump", "2")[0].jumps == (-0.5, 0.5)
    with pytest.raises(SceneError, match="from 1 to 3"):
        edit(link("function=f2"), "remove-jump", "4")


def test_a_sample_is_lifted_by_its_box_until_n_changes():
    lifted = edit(link("row=3&lifted=1:2"), "lift", "-1/4")[0]
    assert lifted.lifted == ((1, 2), (3, -0.25))
    assert edit(lifted, "lift", "0")[0].lifted == ((1, 2),)
    assert edit(lifted, "n", "30")[0].lifted == ()


def test_every_folded_field_off_its_default_has_a_chip():
    assert link("").chips() == link("kappa=3&n=9").chips() == []
    assert [name for name, field in FIELDS.items() if field.fold and not field.chip] == []
    assert [chip["text"] for chip in link("degree=4&nodes=lobatto&equalize=1").chips()] == [
        "Equalize the samples with V",
        "Least squares, degree 4",
        "Chebyshev-Lobatto nodes",
    ]


@pytest.mark.parametrize("log", [False, True])
@pytest.mark.parametrize("domain", [(1e-3, 20), (1, 1 + 1e-9), (1.7e9, 1.7e9 + 1), (1, 1e100)])
def test_the_jumps_slider_has_fine_stops_from_end_to_end(domain, log):
    stops = stops_over(domain, log)
    places = [*map(float, stops["texts"])]
    assert (places[0], places[-1]) == domain and places == sorted(places)
    assert 250 < len({*places}) <= len(places) < 1600
    assert round((stops["max"] - stops["min"]) / stops["step"]) == len(places) - 1


def test_on_dates_the_jumps_slider_stops_at_round_times():
    for days, step in ((19, 3600), (400, 86400)):
        texts = stops_over((1.7e9, 1.7e9 + days * 86400), False, dates=True)["texts"]
        assert {float(text) % step for text in texts[1:-1]} == {0} and len(texts) > 300


@pytest.mark.parametrize(
    ("query", "focus"),
    [
        ({"view": "why", "methods": "classical"}, "classical"),
        ({"view": "why", "methods": "sgibbs,capped"}, "sgibbs"),
        ({"view": "why", "methods": "capped"}, "graspa"),
        ({"view": "why", "methods": "classical", "method": "graspa"}, "graspa"),
        ({"view": "grid", "methods": "classical,capped"}, "capped"),
        ({"view": "grid", "methods": "graspa,capped"}, "graspa"),
        ({"methods": "classical"}, "graspa"),
    ],
)
def test_why_and_images_examine_a_drawn_method_unless_the_link_names_one(query, focus):
    scene = Scene.strict(query)
    assert scene.method == focus
    assert Scene.strict(scene.query()) == scene
