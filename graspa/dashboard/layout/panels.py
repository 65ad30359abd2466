"""A plot with its heading, key and tools."""

from dash import html

from graspa.dashboard.layout.controls import tool
from graspa.dashboard.layout.parts import attrs, button, explain_button
from graspa.dashboard.views import PANELS, Panel

# The plots whose heading has a question mark, with its topic, its name and its id.
_EXPLAINED = {
    "basis-matrix": ("matrix", "the matrix L", "explain-matrix"),
    "lebesgue": ("lebesgue", "the Lebesgue function", None),
}


def panels(*slots: str) -> list[html.Section]:
    """Those of all views. The script shows the ones that a frame has a picture for."""
    return [_panel(panel) for panel in PANELS.values() if panel.slot in slots]


def _panel(panel: Panel) -> html.Section:
    forms = [button(form, data_export=form.lower()) for form in ("SVG", "PNG", "CSV")]
    export = html.Details(
        [html.Summary(title="Export", **attrs(aria_label="Export this plot")), html.Div(forms)],
        className="export",
    )
    maximise = button(
        "", look="maximise", title="Maximise", aria_label="Maximise this plot", aria_pressed="false"
    )
    tools = [tool(name, panel.id) for name in panel.tools]
    plot = html.Div(
        id=panel.id,
        className="plot clickable" if panel.pick else "plot",
        role="img",
        **attrs(aria_labelledby=f"{panel.id}-title"),
    )
    explain = [explain_button(*_EXPLAINED[panel.id])] if panel.id in _EXPLAINED else []
    return html.Section(
        [
            html.Div(
                [html.H2(id=f"{panel.id}-title"), *explain, maximise, export], className="heading"
            ),
            html.Div([html.Div(className="key"), *tools], className="tools"),
            html.Div(plot, className="sheet"),
            html.P(className="absent"),
        ],
        className=f"panel {panel.slot}",
        hidden=True,
        **attrs(data_plot=panel.id),
    )
