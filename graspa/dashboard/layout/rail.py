"""The rail of controls: three sliders and the diagnosis, with the rarer controls folded away."""

from typing import Any

from dash import dcc, html

from graspa.dashboard.layout.parts import (
    attrs,
    button,
    choices,
    complaint,
    field_box,
    fold,
    row,
    select,
    switch,
    symbol,
)
from graspa.data.examples import EXAMPLES
from graspa.studies.setting import FAMILIES

# κ and the noise move by their logarithms. One step beyond the ends stands for 0, and for ∞.
SLIDERS: dict[str, dict[str, Any]] = {
    "n": {
        "min": 1,
        "max": 200,
        "step": 1,
        "value": 23,
        "marks": {k: str(k) for k in (1, 50, 100, 150, 200)},
    },
    "kappa": {
        "min": -1.1,
        "max": 15.1,
        "step": 0.1,
        "value": 4,
        "marks": {0: "1", 4: "10⁴", 8: "10⁸", 12: "10¹²", 15.1: "∞"},
    },
    "jumps": {"min": -1, "max": 1, "step": 0.005, "value": [0], "marks": None, "included": False},
    "alpha": {"min": 0.01, "max": 1, "step": 0.01, "value": 1, "marks": None},
    "noise": {"min": -6.1, "max": 0, "step": 0.1, "value": -6.1, "marks": None},
}
_ABOUT = (
    "Each curve is a polynomial through the same dots, and should follow the grey function. The "
    "classical one rings at a jump and explodes at the ends. S-Gibbs cures the first by shifting "
    "the pieces κ apart; GRASPA cures both."
)
_NOT_DATA = "function!=data"


def _slider(name: str, label: list[Any], *beside: Any, when: str | None = None) -> html.Div:
    kind = dcc.RangeSlider if name == "jumps" else dcc.Slider
    return html.Div(
        [
            row(label, *beside),
            kind(id=f"{name}-slider", allow_direct_input=False, **SLIDERS[name]),
            complaint(name),
        ],
        className="control",
        id=f"{name}-control",
        **attrs(data_when=when),
    )


def _play(name: str, spoken: str) -> html.Button:
    return button(
        "",
        f"{name}-play",
        "play",
        data_play=name,
        aria_label=f"Play {spoken}",
        aria_pressed="false",
    )


def _source() -> html.Div:
    sources = {name: example.label for name, example in EXAMPLES.items()}
    sources |= {"formula": "Your formula…", "data": "Your table…"}
    formula = html.Textarea(
        id="formula-input",
        rows=2,
        spellCheck="false",
        **attrs(aria_label="Formula", aria_describedby="formula-hint", data_field="formula"),
    )
    return html.Div(
        [
            select("function-select", "Function", sources, "function"),
            complaint("function", "data"),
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
                    button("Download the interpolant", "download-interpolant"),
                ],
                **attrs(data_when="function=data"),
            ),
        ],
        id="source",
    )


def _sliders() -> html.Div:
    return html.Div(
        [
            _slider(
                "n",
                ["Degree ", symbol("n")],
                _play("n", "n"),
                field_box("n", "n, up to 1000"),
                when=_NOT_DATA,
            ),
            _slider(
                "kappa",
                ["Shift ", symbol("κ"), html.Small(" unused", id="kappa-idle", className="hint")],
                _play("kappa", "kappa"),
                field_box("kappa", "kappa, or inf"),
            ),
            _slider(
                "jumps",
                ["Jumps ", symbol("ξ")],
                button(
                    "−",
                    "remove-jump",
                    "icon",
                    data_action="remove-jump",
                    aria_label="Remove a jump",
                ),
                button("+", "add-jump", "icon", data_action="add-jump", aria_label="Add a jump"),
                field_box("jumps", "Jump positions, with commas between", "none"),
            ),
        ],
        id="sliders",
    )


def _folds() -> list[html.Details]:
    method = [
        _slider("alpha", ["Stretch ", symbol("α")], field_box("alpha", "alpha")),
        switch("equalize", ["Equalize the nodes (", symbol("V"), ")"]),
        row(
            "A jump belongs to the",
            choices("side", "Side that owns a jump", {"left": "left", "right": "right"}),
        ),
        row("Least squares, degree", field_box("degree", "Degree of a least-squares fit", "off")),
        row("Zoom to", field_box("zoom", "Window of x, as a, b", "all of x")),
        complaint("degree", "zoom"),
    ]
    families = {name: family.label for name, family in FAMILIES.items()}
    nodes = [
        row("Family", select("nodes-select", "Node family", families, "nodes"), when=_NOT_DATA),
        row(symbol("β"), field_box("beta", "beta"), when="nodes=beta-gamma"),
        row(symbol("γ"), field_box("gamma", "gamma"), when="nodes=beta-gamma"),
        complaint("beta", "gamma"),
        _slider("noise", ["Noise ", symbol("ε")], field_box("noise", "Noise"), when=_NOT_DATA),
        row("Seed", field_box("seed", "Seed of the noise and of random nodes"), when=_NOT_DATA),
        complaint("seed"),
        row(
            ["Show ", symbol("ℓ"), " of node"],
            field_box("row", "Number of the chosen node", "none"),
        ),
        row(
            "Move that node to",
            field_box("position", "Position of the chosen node"),
            when=_NOT_DATA,
        ),
        complaint("row", "position", "moved"),
        html.Table(
            [
                html.Thead(html.Tr([html.Th(name) for name in ("Piece", "Nodes", "β", "γ")])),
                html.Tbody(id="pieces"),
            ],
            className="figures",
        ),
    ]
    return [
        fold("Method options", method, "method-options"),
        fold("Nodes and noise", nodes, "node-options"),
    ]


def rail() -> html.Aside:
    return html.Aside(
        [
            _source(),
            _sliders(),
            html.Div(
                [
                    html.P(["Nodes per piece ", html.B(id="counts")]),
                    button(
                        "Find jumps",
                        "find-jumps",
                        data_action="find-jumps",
                        data_when="function=data|formula",
                    ),
                ],
                id="tally",
            ),
            html.Div(
                [html.P(id="diagnosis-text"), button("", "cure", hidden="hidden")],
                id="diagnosis",
                **attrs(data_when="view!=paper"),
            ),
            html.P(
                "A figure has a setting of its own. Moving a slider takes you back to yours.",
                className="hint",
                **attrs(data_when="view=paper"),
            ),
            switch("pinned", "Leave the function’s jumps in place", data_when=_NOT_DATA),
            *_folds(),
            html.P(_ABOUT, id="about", className="hint", **attrs(data_when="view=interpolate")),
        ],
        id="rail",
        **attrs(aria_label="Controls"),
    )
