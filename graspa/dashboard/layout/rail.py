"""The rail of controls: three sliders and the diagnosis, with the rarer controls folded away."""

from dash import html

from graspa.dashboard.layout.controls import control
from graspa.dashboard.layout.explain import short_citation
from graspa.dashboard.layout.parts import (
    attrs,
    button,
    choices,
    complaint,
    field_box,
    fold,
    in_views,
    row,
    select,
    switch,
)
from graspa.dashboard.scene.model import FIELDS, Scene

_NOT_DATA = "function!=data"


def _source() -> html.Div:
    formula = html.Textarea(
        id="formula-input",
        rows=2,
        spellCheck="false",
        **attrs(aria_label="Formula", aria_describedby="formula-hint", data_field="formula"),
    )
    return html.Div(
        [
            select("function-select", "Function", FIELDS["function"].choices or {}, "function"),
            complaint("function", "data"),
            html.P(id="function-formula"),
            html.Div(
                [
                    formula,
                    complaint("formula"),
                    html.P(
                        "One formula, or one per piece with ; between.",
                        id="formula-hint",
                        className="hint",
                    ),
                    row("Domain", field_box("domain", "Domain, as a, b")),
                    complaint("domain"),
                ],
                **attrs(data_when="function=formula"),
            ),
            html.Div(
                [
                    row(html.Span(id="data-name"), button("Change…", "table-open")),
                    html.Div([switch("logx", "log x"), switch("logy", "log y")], className="pair"),
                    complaint("logx", "logy"),
                    html.Div(
                        [
                            button("Download the interpolant", "download-interpolant"),
                            button("Values…", "values-open", data_values=""),
                        ],
                        className="buttons",
                    ),
                    html.P(id="download-points", className="hint", hidden=True),
                ],
                **attrs(data_when="function=data"),
            ),
        ],
        id="source",
    )


def _image() -> html.Div:
    return html.Div(
        [
            choices("image", "Image", FIELDS["image"].choices or {}),
            html.P(id="image-size", className="hint"),
        ],
        id="image-choice",
        **attrs(data_when="view=grid"),
    )


def _sliders() -> html.Div:
    fewer = button("−", "remove-jump", "icon", aria_label="Remove the marked jump")
    more = button("+", "add-jump", "icon", aria_label="Add a jump")
    return html.Div([control("n"), control("kappa"), control("jumps", fewer, more)], id="sliders")


def _finders() -> html.Div:
    """Not on the first screen, whose function has its handle on its only edge."""
    smooth = button(
        "Smooth",
        "fit-degree",
        title="Fit by least squares, with a cross-validated degree",
        data_action="fit-degree",
        data_when="function=data",
    )
    buttons = [button("Find jumps", "find-jumps"), button("Find kinks", "find-kinks"), smooth]
    edges = html.Details(
        [html.Summary("Edges: tick those to cut at"), html.Div(id="edge-list")],
        id="edges",
        hidden=True,
    )
    fronts = button("Cut at the steep fronts too", "accept-fronts", hidden="hidden")
    return html.Div(
        [html.Div(buttons, className="buttons"), edges, fronts, complaint("edges")],
        id="finders",
        **attrs(data_when=f"function!={Scene.function}"),
    )


def _folds() -> list[html.Details]:
    def controls(fold: str) -> list[html.Div]:
        return [control(name) for name, field in FIELDS.items() if field.fold == fold]

    nodes = [
        *controls("node"),
        switch("pinned", "Leave the function’s jumps in place", data_when=_NOT_DATA),
        row(
            "Move that sample to x",
            field_box("position", "Position of the chosen node"),
            when=_NOT_DATA,
        ),
        row("Lift it by", field_box("lift", "Lift of the chosen sample")),
        complaint("position", "moved", "lift", "lifted"),
        html.Table(
            [
                html.Thead(html.Tr([html.Th(name) for name in ("Piece", "Samples", "β", "γ")])),
                html.Tbody(id="pieces"),
            ],
            className="figures",
        ),
    ]
    return [
        fold("Method options", controls("method"), "method-options"),
        fold("Samples and noise", nodes, "node-options"),
    ]


def rail() -> html.Aside:
    return html.Aside(
        [
            _source(),
            _image(),
            _sliders(),
            html.Div(html.P([html.B(id="counts"), html.Span(id="counts-unit")]), id="tally"),
            _finders(),
            html.Div(
                [html.P(id="diagnosis-text"), button("", "cure", hidden="hidden")],
                id="diagnosis",
            ),
            *_folds(),
            button("Values and download…", "values-link", data_values="", data_when=_NOT_DATA),
            html.P(["After ", short_citation()], id="citation", className="citation"),
        ],
        id="rail",
        **attrs(aria_label="Controls", data_when=in_views(lambda view: view.needs_fit)),
    )
