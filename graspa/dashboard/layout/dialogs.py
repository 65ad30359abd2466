"""The dialogs for loading a table, for reading off values, and for sharing a scene."""

from typing import Any

from dash import html

from graspa.dashboard.layout.parts import attrs, box, button, select
from graspa.dashboard.scene import limits
from graspa.dashboard.user_data.values import POINTS

_ENCODINGS = {
    "": "as marked",
    "utf-8": "UTF-8",
    "cp1252": "Western (1252)",
    "cp1250": "Central European (1250)",
    "cp1251": "Cyrillic (1251)",
    "cp1253": "Greek (1253)",
    "mac_roman": "Mac Roman",
    "shift_jis": "Shift JIS",
    "gb18030": "GB 18030",
}


def _dialog(id: str, title: str, children: list[Any]) -> html.Dialog:
    heading = html.Div([html.H2(title), button("Close", data_close=id)], className="heading")
    return html.Dialog([heading, *children], id=id, **attrs(aria_label=title))


def _labelled(text: str, control: Any, **more: Any) -> html.Label:
    return html.Label([html.Span(text), control], **more)


def _switch(id: str, label: str) -> html.Button:
    return button(label, id, "switch", role="switch", aria_checked="false")


def _scrolling(id: str, label: str, table: str) -> html.Div:
    content = html.Table(id=table, className="figures")
    return html.Div(content, id=id, tabIndex=0, role="group", **attrs(aria_label=label))


def dialogs() -> list[html.Dialog]:
    return [_table_dialog(), _values_dialog(), _share_dialog()]


def _table_dialog() -> html.Dialog:
    options = [
        _labelled("x column", select("table-x", "x column", {})),
        _labelled("y column", select("table-y", "y column", {})),
        _labelled("Sheet", select("table-sheet", "Sheet", {}), id="table-sheet-label"),
        _labelled(
            "Decimal",
            select("table-decimal", "Decimal", {"": "as found", ".": "point", ",": "comma"}),
        ),
        _labelled("Encoding", select("table-encoding", "Encoding", _ENCODINGS)),
    ]
    repairs = [
        _switch("table-repeats", "Average repeats"),
        _switch("table-transpose", "Transpose"),
        _labelled("Missing-value code", box("table-missing", "Missing-value code", hint="none")),
    ]
    sending = [
        html.Progress(id="table-progress", **attrs(aria_label="Upload")),
        html.Span(id="table-sent"),
        button("Cancel", "table-cancel"),
    ]
    ticks = [
        html.Label([box(f"table-{name}", text, kind="checkbox"), text], id=f"table-{name}-label")
        for name, text in (
            ("logx", "log x"),
            ("logy", "log y"),
            ("thin", f"Thin evenly to {limits.MOST_SAMPLES:,} samples"),
        )
    ]
    return _dialog(
        "table-dialog",
        "Your table",
        [
            html.P(
                f"CSV, TSV, text or xlsx, up to {limits.LARGEST_UPLOAD >> 20} MB and "
                f"{limits.MOST_ROWS:,} rows. List an x twice to mark a jump. The server reads the "
                "table in memory and keeps nothing.",
                className="hint",
            ),
            box("table-file", "Table file", kind="file"),
            html.Textarea(
                id="table-paste",
                rows=3,
                placeholder="…or paste rows here",
                **attrs(aria_label="Pasted rows"),
            ),
            html.Div([*options, html.Div(repairs, className="actions")], id="table-options"),
            html.Div(sending, id="table-sending", className="actions", hidden=True),
            html.P(id="table-error", className="complaint", role="alert"),
            button("Send again", "table-again", hidden="hidden"),
            _scrolling("table-scroll", "First rows", "table-preview"),
            html.P(id="table-summary", role="status"),
            html.Ul(id="table-notes", className="notes"),
            html.Details([html.Summary(), html.Ul(tabIndex=0)], id="table-skipped", hidden=True),
            html.Div(
                [*ticks, button("Use these samples", "table-use", "primary")], className="actions"
            ),
        ],
    )


def _values_dialog() -> html.Dialog:
    typed = html.Textarea(id="values-input", rows=3, spellCheck="false")
    points = [
        _labelled("Download at", select("values-points", "Download at", POINTS)),
        _labelled("How many", box("values-count", "How many"), id="values-count-label"),
        button("Download CSV", "values-download", "primary"),
    ]
    return _dialog(
        "values-dialog",
        "Values and download",
        [
            _labelled("x values: type a list, or paste a column", typed),
            html.P(id="values-error", className="complaint", role="alert"),
            _scrolling("values-scroll", "Values", "values-table"),
            html.Div(html.Ul(id="values-notes", className="notes"), role="status"),
            button("Download these values", "values-save"),
            html.Div(points, id="values-choice", className="actions"),
        ],
    )


def _share_dialog() -> html.Dialog:
    actions = [
        button("Copy link", "copy-link"),
        button("Copy as Python", "copy-python"),
        button("Save scene", "save-scene"),
    ]
    return _dialog(
        "share-dialog",
        "Share this scene",
        [
            html.Div(actions, className="actions"),
            html.P(
                "A link cannot hold your table. Save the scene to keep both.",
                className="hint",
                **attrs(data_when="function=data"),
            ),
            html.P(id="share-status", role="status"),
            html.Textarea(
                id="share-text",
                rows=12,
                readOnly="readonly",
                hidden=True,
                **attrs(aria_label="Copied text"),
            ),
            _labelled("Open a saved scene", box("open-scene", "Open a saved scene", kind="file")),
        ],
    )
