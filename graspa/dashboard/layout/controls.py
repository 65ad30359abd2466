"""The control for a field of the scene, as its declaration describes it."""

from typing import Any

from dash import html

from graspa.dashboard.actions.play import RUNS
from graspa.dashboard.layout.parts import (
    attrs,
    button,
    choices,
    complaint,
    field_box,
    row,
    select,
    switch,
    symbol,
)
from graspa.dashboard.scene import Scene
from graspa.dashboard.scene.model import FIELDS

# Choices whose labels have no more letters than this in all stand side by side, not in a menu.
_SHORT = 24


def control(name: str, *beside: Any) -> html.Div:
    """For the rail: with its label, and a place for a refusal."""
    field, default = FIELDS[name], getattr(Scene, name)
    label: list[Any] = [
        html.Span(f"{field.label} ", id=f"{name}-label"),
        *([symbol(field.symbol)] if field.symbol else []),
    ]
    # A screen reader says the field's name in place of its symbol.
    is_spelt = field.symbol and name != field.label.lower()
    spoken = f"{field.label} {name if is_spelt else ''}".strip()
    if isinstance(default, bool):
        parts: list[Any] = [switch(name, label)]
    elif field.choices:
        parts = [row(label, _picker(name, f"{name}-select"))]
    else:
        if field.gloss:
            # Where there is no room for the gloss, a tap on the label brings it.
            label = [button(label, look="term", data_explain="sliders", aria_haspopup="dialog")]
        if name == "kappa":
            label.append(html.Small(id="kappa-idle", className="hint"))
        if name in RUNS:
            state = {"data_play": name, "aria_label": f"Play {name}", "aria_pressed": "false"}
            beside = (*beside, button("", f"{name}-play", "play", **state))
        gloss = [html.P(field.gloss, className="gloss")] if field.gloss else []
        parts = [row(label, *beside, field_box(name, spoken, field.hint)), *gloss, *_slider(name)]
    return html.Div(
        [*parts, complaint(name)],
        id=f"{name}-control",
        className="control" if field.track or name == "jumps" else None,
        **attrs(data_when=field.when),
    )


def _slider(name: str) -> list[html.Div]:
    """The track and its marks. `assets/js/controls/sliders.js` adds the handles."""
    track = FIELDS[name].track
    if not track:
        return [html.Div(id="jumps-slider", className="slider")] if name == "jumps" else []
    marks = [
        html.Small(text, style={"left": f"{(at - track.first) / (track.last - track.first):.2%}"})
        for at, text in track.marks.items()
    ]
    look = "slider marked" if marks else "slider"
    return [html.Div(marks, id=f"{name}-slider", className=look)]


def _picker(name: str, id: str) -> html.Div | html.Select:
    """A field without choices of its own gets them from the script."""
    field = FIELDS[name]
    if field.choices and sum(map(len, field.choices.values())) <= _SHORT:
        return choices(name, field.label, field.choices)
    return select(id, field.label, field.choices or {}, name)


def tool(name: str, plot: str) -> Any:
    """For the heading of a plot: without a label."""
    if name == "zoom":
        return button("Zoom out", data_set="zoom=", data_when="zoom!=")
    if isinstance(getattr(Scene, name), bool):
        # A field with a fold has a second switch there.
        field = FIELDS[name]
        label = f"{field.label} {field.symbol}".strip()
        return switch(name, label, f"{plot}-{name}" if field.fold else "")
    return _picker(name, f"{plot}-{name}")
