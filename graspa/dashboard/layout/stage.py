"""The top bar, and the stage on which each view shows its plots."""

from dash import html

from graspa.dashboard.layout import wide
from graspa.dashboard.layout.panels import panels
from graspa.dashboard.layout.parts import attrs, button, explain_button, in_views, swatch, symbol
from graspa.dashboard.scene.link_names import TABS
from graspa.dashboard.views import VIEWS
from graspa.methods import METHODS, Method

_PURPOSE = (
    "See why a polynomial through samples of a function can swing wildly, and how to tame it."
)


def top_bar() -> html.Header:
    present = [
        html.Span("Present", **attrs(data_when="present=0")),
        html.Span("Leave Present", hidden=True, **attrs(data_when="present=1")),
    ]
    tabs = [
        button(
            label,
            f"tab-{name}",
            role="tab",
            aria_controls="stage-view",
            data_set=f"view={name}",
        )
        for name, label in TABS.items()
    ]
    tools = [
        button("Guided tour", "tour-start", "primary"),
        button("Share", "share-open"),
        button(present, "present-toggle", aria_pressed="false"),
        button("", "theme-toggle", "icon", aria_label="Dark theme", aria_pressed="false"),
        button("Reset", "reset", data_action="reset"),
        button("?", "keys-open", "icon", aria_label="List the keys", title="Keys"),
    ]
    return html.Header(
        [
            html.H1(["GRASPA", html.Small("interpolation with jumps")]),
            html.Div(tabs, id="tabs", role="tablist", **attrs(aria_label="Views")),
            html.Div(tools, id="tools"),
        ]
    )


def _method_row(method: Method) -> html.Tr:
    words = [html.Small("(ours)")] if method.ours else []
    words += [html.Small(method.gloss, className="gloss")] if method.gloss else []
    toggle = button(
        [swatch(method.name), html.Span([method.label, *words])],
        f"show-{method.name}",
        role="switch",
        aria_checked="false",
        data_method=method.name,
        title=method.summary,
    )
    cells = [html.Td(id=f"{name}-{method.name}") for name in ("lambda", "rmae", "error")]
    return html.Tr(
        [html.Th(toggle, scope="row"), *cells], className="peer" if method.folded else ""
    )


def _legend() -> html.Section:
    heads = [
        html.Th(["Method", explain_button("methods", "the methods", "explain-methods")]),
        html.Th(
            [symbol("Λ"), explain_button("lebesgue", "Λ", "explain-lebesgue")],
            title="The Lebesgue constant: the most that errors in the samples can grow",
        ),
        html.Th("RMAE", title="max |f − p| / max |f| on the paper's 332 points"),
        html.Th(
            ["Max error", explain_button("rmae", "the errors", "explain-rmae")],
            title="The true maximum of |f − p|",
        ),
    ]
    return html.Section(
        [
            html.Table(
                [html.Thead(html.Tr(heads)), html.Tbody([*map(_method_row, METHODS.values())])],
                className="figures",
            ),
            html.P(
                "Errors are the largest at the pixels, and ≤ marks a bound there.",
                id="image-legend",
                className="hint",
                **attrs(data_when="view=grid"),
            ),
            button("More methods and figures", "peers-toggle", "link", aria_expanded="false"),
        ],
        id="legend",
        **attrs(aria_label="Methods", data_when=in_views(lambda view: view.table)),
    )


def _notes() -> list[html.Section]:
    return [
        html.Section(
            [html.H2("How to read this"), *map(html.P, view.help)],
            className="note side",
            tabIndex=0,
            **attrs(data_when=f"view={name}", aria_label="How to read this"),
        )
        for name, view in VIEWS.items()
        if view.help
    ]


def _beside() -> html.Div:
    """All that goes with a main plot."""
    shown = in_views(lambda view: any(panel.slot == "main" for panel in view.panels))
    return html.Div(
        [*panels("lower"), _legend(), *panels("side"), *_notes()],
        id="beside",
        **attrs(data_when=shown),
    )


def _tour() -> html.Section:
    moves = [
        button("Back", "tour-back", data_action="step"),
        button(
            "", "tour-more", "primary", data_action="turn", data_value="forward", hidden="hidden"
        ),
        button("Next", "tour-next", "primary", data_action="step"),
        button("Close", "tour-close"),
    ]
    return html.Section(
        [
            html.H2(id="tour-title", tabIndex=-1),
            html.Div(moves, id="tour-moves"),
            html.Div(id="tour-text", **attrs(aria_live="polite")),
            html.Div(id="tour-choices", role="group", **attrs(aria_label="Your prediction")),
        ],
        id="tour",
        hidden=True,
        **attrs(aria_label="Guided tour"),
    )


def stage() -> html.Main:
    return html.Main(
        [
            html.P(id="connection", role="status"),
            html.Div(
                [html.P(id="notice-text", role="status"), button("Dismiss", "notice-close")],
                id="notice",
                hidden=True,
            ),
            _tour(),
            html.Div(
                [
                    html.P(_PURPOSE, id="purpose", **attrs(data_when="view=interpolate")),
                    html.P(id="headline"),
                    html.Div(id="chips"),
                ],
                id="summary",
                **attrs(data_when=in_views(lambda view: view.needs_fit)),
            ),
            html.Progress(id="progress", max="1", hidden=True, **attrs(aria_label="Sweep")),
            html.Div(
                [
                    *panels("main"),
                    _beside(),
                    wide.compare(),
                    wide.paper(),
                ],
                id="stage-view",
                role="tabpanel",
            ),
            html.Div(id="extra"),
            html.P(id="spoken", role="status", className="unseen"),
        ]
    )
