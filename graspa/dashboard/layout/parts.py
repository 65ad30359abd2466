"""Small elements that the rest of the layout is made of."""

from collections.abc import Callable, Mapping
from itertools import accumulate
from typing import Any

from dash import html

from graspa.dashboard.views import VIEWS, View
from graspa.plotting.theme import STROKES


def attrs(**values: str | None) -> dict[str, Any]:
    """`data_field="n"` as `data-field="n"`."""
    return {name.replace("_", "-"): value for name, value in values.items() if value is not None}


def in_views(wanted: Callable[[View], bool]) -> str:
    """The condition for `data_when` that holds in those views."""
    return "view=" + "|".join(name for name, view in VIEWS.items() if wanted(view))


def symbol(text: str) -> html.I:
    return html.I(text, className="symbol")


def button(label: Any, id: str | None = None, look: str | None = None, **more: str) -> html.Button:
    return html.Button(label, type="button", **attrs(id=id, className=look, **more))


def explain_button(topic: str, name: str, id: str | None = None) -> html.Button:
    """A question mark that opens the explanation of that topic."""
    state = {"data_explain": topic, "aria_label": f"Explain {name}", "aria_haspopup": "dialog"}
    return button("", id, "explain", **state)


def box(
    id: str, label: str, field: str | None = None, kind: str = "text", hint: str = ""
) -> html.Span:
    """A place where the script mounts a plain <input>.

    Dash has only `dcc.Input`, whose every update goes through React and its store; these boxes
    change with each frame of a drag.
    """
    return html.Span(
        className="box",
        **attrs(data_input=kind, data_id=id, data_label=label, data_for=field, data_hint=hint),
    )


def field_box(field: str, label: str, hint: str = "") -> html.Span:
    return box(f"{field}-input", label, field, hint=hint)


def complaint(*fields: str) -> html.P:
    """Where a refusal of these fields appears."""
    return html.P(className="complaint", role="alert", **attrs(data_complaint=" ".join(fields)))


def select(
    id: str, label: str, options: Mapping[str, str], field: str | None = None
) -> html.Select:
    choices = [html.Option(text, value=value) for value, text in options.items()]
    return html.Select(choices, id=id, **attrs(aria_label=label, data_field=field))


def switch(field: str, label: Any, id: str = "", **more: str) -> html.Button:
    state = {"role": "switch", "aria_checked": "false", "data_field": field}
    return button(label, id or f"{field}-switch", "switch", **state, **more)


def choices(field: str, label: str, options: Mapping[str, Any]) -> html.Div:
    buttons = [button(text, data_set=f"{field}={value}") for value, text in options.items()]
    return html.Div(buttons, className="choices", role="group", **attrs(aria_label=label))


def row(label: Any, *controls: Any, when: str | None = None) -> html.Div:
    return html.Div([html.Span(label), *controls], className="row", **attrs(data_when=when))


def fold(label: str, children: list[Any], id: str, when: str | None = None) -> html.Details:
    return html.Details([html.Summary(label), *children], id=id, **attrs(data_when=when))


def swatch(key: str) -> html.Span:
    return html.Span(className="swatch", style={"background": f"var(--stroke-{key})"})


def stroke_variables() -> dict[str, str]:
    """Each stroke as a dashed background, so keys match the plots. `theme.js` sets the colours."""
    variables = {}
    for key, stroke in STROKES.items():
        ends = [2 * end for end in accumulate(stroke.dashes or (1, 0))]
        inks = [f"var(--colour-{key})", "transparent"] * len(ends)
        stops = ", ".join(f"{ink} 0 {end:g}px" for ink, end in zip(inks, ends, strict=False))
        variables[f"--stroke-{key}"] = f"repeating-linear-gradient(90deg, {stops})"
    return variables
