"""The app takes callbacks and components as any Dash app does."""

import pytest
from dash import Input, Output, dcc, html

from graspa.dashboard.web.app import create_app
from graspa.dashboard.web.config import HostConfig


def extended_app():
    app = create_app(HostConfig(prefix="/graspa/"))
    mine = [dcc.Input(id="word", value="abc"), html.P(id="loud"), dcc.Graph(id="mine")]
    app.layout = html.Div([app.layout, *mine])

    @app.callback(Output("mine", "figure"), Input("word", "value"))
    def bars(word):
        return {"data": [{"type": "bar", "y": [word.index("a"), *range(len(word) - 1)]}]}

    app.clientside_callback(
        "w => w.toUpperCase()", Output("loud", "children"), Input("word", "value")
    )
    return app


@pytest.fixture(scope="module")
def app():
    return extended_app()


def test_only_an_extended_page_loads_what_other_components_need():
    app = create_app(HostConfig())
    assert "polyfill" not in app.server.test_client().get("/").text
    app.layout.children.append(dcc.Graph())
    assert "polyfill" in app.server.test_client().get("/").text


def post(app, body):
    return app.server.test_client().post("/graspa/_dash-update-component", json=body)


@pytest.mark.parametrize("body", [[], {}, {"output": []}, {"output": "loud.children"}])
def test_an_unknown_callback_is_not_found(app, body):
    assert post(app, body).status_code == 404


def test_a_callbacks_error_reaches_its_authors_log(app, caplog):
    body = {
        "output": "mine.figure",
        "outputs": {"id": "mine", "property": "figure"},
        "inputs": [{"id": "word", "property": "value", "value": "xyz"}],
    }
    assert post(app, body).status_code == 500 and "substring not found" in caplog.text
