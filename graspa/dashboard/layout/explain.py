"""The dialog that explains the page's terms, and the paper's citation."""

from dash import html

from graspa.dashboard.layout.parts import attrs, button
from graspa.dashboard.text.explanations import TOPICS

_AUTHORS = "S. De Marchi, G. Elefante and F. Marchetti"
_TITLE = (
    "Stable discontinuous mapped bases: the Gibbs-Runge-Avoiding Stable Polynomial Approximation "
    "(GRASPA) method"
)
_JOURNAL = "Comput. Appl. Math. (2021)"
_DOI = "10.1007/s40314-021-01688-z"


def _link(text: str) -> html.A:
    return html.A(text, href=f"https://doi.org/{_DOI}", target="_blank", rel="noreferrer")


def short_citation() -> html.A:
    return _link("De Marchi, Elefante and Marchetti (2021)")


def citation(id: str) -> html.P:
    link = _link(f"doi:{_DOI}")
    return html.P(
        [f"{_AUTHORS}, ", html.Cite(_TITLE), f", {_JOURNAL}, ", link], id=id, className="citation"
    )


def explain_dialog() -> html.Dialog:
    """`assets/js/dialogs/explain.js` fills it."""
    topics = [button(label, data_explain=topic) for topic, (label, _) in TOPICS.items()]
    heading = [
        html.Div(topics, className="choices", role="group", **attrs(aria_label="Topic")),
        button("Close", data_close="explain-dialog"),
    ]
    return html.Dialog(
        [
            html.Div(heading, className="heading"),
            html.Div(
                id="explain-text",
                tabIndex=0,
                role="group",
                **attrs(aria_label="Explanation", aria_live="polite"),
            ),
            citation("explain-citation"),
        ],
        id="explain-dialog",
        **attrs(aria_label="What the terms mean"),
    )
