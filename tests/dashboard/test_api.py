"""The routes, under sound, extreme and malformed requests."""

import json
import random

import pytest

from graspa.dashboard.actions.edits import ACTIONS, apply
from graspa.dashboard.scene import Scene
from graspa.dashboard.web.app import create_app
from graspa.dashboard.web.config import HostConfig
from graspa.dashboard.web.statics import release

PICTURES = [f"{release()}/{route}" for route in ("frame", "sketch", "sweep/kappa-curve/0")]
ROUTES = [*PICTURES, "open", "edit", "run/n", "python", "export/csv", "export/figure", "table"]
ROUTES += ["edges", "values", "download"]
FRAME, SKETCH = (f"/_api/{route}" for route in PICTURES[:2])


@pytest.fixture(scope="module")
def client():
    server = create_app(HostConfig()).server
    server.testing = True
    return server.test_client()


def header(response):
    assert response.status_code == 200, response.json
    return json.loads(response.data[4 : 4 + int.from_bytes(response.data[:4], "little")])


@pytest.mark.parametrize(("n", "most"), [(23, 13_500), (101, 40_500), (199, 74_000)])
def test_a_drag_frame_is_small(client, n, most):
    assert len(client.get(SKETCH, query_string={"n": n}).data) < most


@pytest.mark.parametrize("route", PICTURES)
def test_only_pictures_of_this_release_without_a_table_may_be_kept(client, route):
    def caching(answer):
        assert answer.status_code == 200
        return answer.cache_control

    kept = caching(client.get(f"/_api/{route}?n=7"))
    assert kept.public and kept.immutable and kept.max_age > 10**7
    assert caching(client.get(f"/_api/{route}?n=7".replace(release(), "0"))).no_store
    table = {"query": {"function": "data"}, "data": {"x": [0, 1, 2], "y": [0, 1, 4]}}
    assert caching(client.post(f"/_api/{route}", json=table)).no_store
    refused = client.get(f"/_api/{route}?function=data")
    assert refused.status_code == 400 and not refused.cache_control.max_age


def test_a_sweep_keeps_its_address_when_it_does_not_depend_on_the_change(client):
    def addresses(**query):
        sweeps = header(client.get(FRAME, query_string=query))["sweeps"]
        return {plot: order["query"] for plot, order in sweeps.items()}

    def changed(view, **query):
        before, after = addresses(view=view), addresses(view=view, **query)
        return {plot for plot in before if before[plot] != after[plot]}

    assert changed("kappa", function="step", noise="0.1", seed="4", cap="9") == set()
    assert changed("kappa", n="50") == {"kappa-curve"}
    assert changed("kappa", kappa="5") == {"jump-map"}
    assert changed("kappa", jumps="0.3") == {"kappa-map", "kappa-curve"}
    assert changed("growth", n="50", row="3", zoom="0,1") == set()
    assert changed("growth", formula="x", jumps="0") == {"growth-error"}


CHOICES = {
    "function": ["f1", "f2", "runge", "step", "sawtooth", "sod", "data", "data"],
    "formula": [
        "0",
        "1/x",
        "ln(x)",
        "1e290x",
        "1e-300x",
        "tan(9x); 1",
        "sqrt(-1-x^2)",
        "1e9+x",
        "floor(40x)",
    ],
    "domain": ["0,1e-9", "-1e100,1e100", "1700000000,1700000001", "0,1"],
    "n": ["1", "2", "3", "10", "64", "170"],
    "kappa": ["0", "1e-320", "0.1", "1e15", "inf"],
    "jumps": [
        "",
        "0",
        "1",
        "0.9,0.9",
        "1e-320",
        "0.3,0.31",
        "0.999999",
        ",".join(str(k / 17) for k in range(1, 17)),
    ],
    "pinned": ["none", "0.5"],
    "side": ["right"],
    "alpha": ["0.01", "0.7"],
    "equalize": ["1"],
    "degree": ["0", "3", "200"],
    "nodes": ["chebyshev", "lobatto", "beta-gamma", "random"],
    "beta": ["0", "1.89"],
    "moved": ["0:1", "1:1e-320", "1:0.123"],
    "lifted": ["0:1", "1:-1e299", "1:1e-320"],
    "cap": ["1", "1e6"],
    "noise": ["1e-320", "1"],
    "logx": ["1"],
    "logy": ["1"],
    "methods": [
        "",
        "pchip",
        "graspa",
        "capped,linear",
        "adaptive,spline,pchip,floater-hormann,aaa",
    ],
    "method": [
        "classical",
        "sgibbs",
        "capped",
        "adaptive",
        "spline",
        "floater-hormann",
        "aaa",
        "monotone",
    ],
    "logcolour": ["1"],
    "row": ["0", "3", "1999"],
    "zoom": ["0,1e-99", "0.5,0.6", "0.9999999,1"],
    "view": ["interpolate", "error", "growth", "kappa", "map", "compare", "why"],
    "stage": ["x", "V", "M"],
    "handle": ["16"],
    "present": ["1"],
}
TABLES = [
    {"x": [0, 1], "y": [0, 0]},
    {"x": [1e-9, 0.5, 0.5, 0.7, 0.7, 1], "y": [1e-200, 1, 1e200, 2, 2, 3]},
    {"x": [k / 40 for k in range(41)], "y": [k * k % 7 + 1 for k in range(41)], "dates": True},
    {"x": [0.1, 0.2, 0.2 + 1e-15, 0.6, 1], "y": [1e299, -1e299, 1e299, 5, 5]},
]


@pytest.mark.parametrize("seed", range(300))
def test_no_scene_fails_or_leaves_a_plot_unexplained(client, seed):
    rng = random.Random(seed)
    query = {name: rng.choice(texts) for name, texts in CHOICES.items() if rng.random() < 0.35}
    body = {"query": query, "data": rng.choice(TABLES)}
    body["query"] = client.post("/_api/open", json=body).json["query"]
    frame, sketch = (header(client.post(route, json=body)) for route in (FRAME, SKETCH))
    readouts = frame["readouts"]
    assert readouts["diagnosis"]["text"] and frame["pictures"].keys() == sketch["pictures"].keys()
    for plot, picture in frame["pictures"].items():
        assert picture.get("figure") or picture["legend"]["note"]
        export = client.post(
            f"/_api/export/{rng.choice(['csv', 'figure'])}", json=body | {"plot": plot}
        )
        assert export.status_code == (
            200 if "figure" in picture and not readouts["failed"] else 400
        )
    for plot, order in frame["sweeps"].items():
        route = f"/_api/{release()}/sweep/{plot}/{order['details'][0]}"
        picture = header(client.post(route, json=body | {"query": order["query"]}))
        assert picture.get("figure") or picture["legend"]["note"]
    for cells in readouts["methods"].values():
        for name in ("constant", "rmae", "error"):
            assert not any(word in cells[name]["text"] for word in ("nan", "inf"))
    if changes := readouts["diagnosis"]["changes"]:
        apply(Scene.strict(**body), changes)
    assert client.post(f"/_api/run/{rng.choice(['n', 'kappa'])}", json=body).status_code < 500
    action = rng.choice([*ACTIONS, *CHOICES, "position", "lift"])
    value = rng.choice(CHOICES.get(action, ["1"]))
    answer = client.post("/_api/edit", json=body | {"action": action, "value": value})
    assert answer.status_code == 200 or answer.json["field"] or readouts["failed"]


JUNK = [
    None,
    5,
    -1e308,
    10**400,
    "x",
    "\ud800",
    [],
    [[]],
    [1, 2],
    {},
    {"n": 3},
    {"x": "y"},
    True,
    {"x": [1, None], "y": [1, 2]},
    {"x": [1, 10**400], "y": [1, 2]},
    {"\ud800": "\ud800"},
    {"formula": "\x00"},
]


@pytest.mark.parametrize("route", ROUTES)
def test_malformed_requests_get_a_message(client, route):
    for raw in (
        b"",
        b"{",
        b"\xff\xfe\x00",
        b"[" * 100_000,
        b"null",
        b'{"query": NaN}',
        b"1" * 5000,
    ):
        for kind in ("application/json", "text/plain"):
            answer = client.post(f"/_api/{route}", data=raw, content_type=kind)
            assert (400 <= answer.status_code < 500 or route == "table") and answer.json["error"]
    for name in ("query", "data", "dark", "action", "value", "plot"):
        for junk in JUNK:
            query = {"function": "data"} if name == "data" else {"n": "3"}
            answer = client.post(f"/_api/{route}", json={"query": query, name: junk})
            assert answer.status_code == 200 or (answer.status_code < 500 and answer.json["error"])
    assert route in PICTURES or client.get(f"/_api/{route}").status_code in (404, 405)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ({"query": {"n": "1000000"}}, "1 to 1000"),
        ({"query": {"jumps": "0," * 17}}, "limit is 16"),
        ({"query": {"formula": "(" * 900 + "x"}}, "character"),
        ({"query": {"filter": "1..9999"}}, "not one of"),
        ({"query": {"grid": "99999"}}, "no such setting"),
        ({"query": {"function": "data"}, "data": {"x": [0] * 2001, "y": [0] * 2001}}, "2 to 2000"),
        ({"query": {"formula": "x" * 600_000}}, "limit of 0.5 MB"),
    ],
)
def test_limits_are_enforced_on_the_server(client, body, words):
    for route in PICTURES:
        answer = client.post(f"/_api/{route}", json=body)
        assert answer.status_code in (400, 413) and words in answer.json["error"]


def test_a_tables_options_may_come_in_a_header(client):
    table = b"x,a,b\n0,1,5\n1,3,6\n"
    for how in ({"headers": {"Table-Options": "x=0&y=2"}}, {"query_string": "x=0&y=2"}):
        assert client.post("/_api/table", data=table, **how).json["data"]["y"] == [5, 6]


def test_upload_limits(client):
    assert "5 MB" in client.post("/_api/table", data=b"1" * (5 * 2**20 + 1)).json["error"]
    assert "100,000" in client.post("/_api/table", data=b"1,2\n" * 100_001).json["error"]
