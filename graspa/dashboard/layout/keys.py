"""The dialog that lists the keyboard shortcuts."""

from dash import html

from graspa.dashboard.layout.parts import attrs, button

_KEYS = {
    "Anywhere": (
        (("PageDown", "PageUp"), "Forward and back through the tour, or the paper's figures"),
        (("→", "←"), "The same, unless a slider, tab or box has the focus"),
        (("Ctrl+Z", "⌘Z"), "Undo"),
        (("Ctrl+Y", "⇧⌘Z"), "Redo"),
        (("Esc",), "Restore a maximised plot, then leave Present"),
        (("Tab",), "Go to the next control"),
        (("?",), "Show this list"),
    ),
    "On a slider's handle": (
        (("←", "→"), "Move it one step"),
        (("Home", "End"), "Move it to either end"),
        (("Delete",), "Remove this jump"),
    ),
    "On the ring of the chosen sample": (
        (("↑", "↓"), "Lift or lower the sample"),
        (("←", "→"), "Choose its neighbour"),
    ),
    "In a box": (
        (("Enter",), "Use what you typed"),
        (("Esc",), "Discard it"),
    ),
}


def keys_dialog() -> html.Dialog:
    close = button("Close", data_close="keys-dialog")
    parts = [html.Div([html.H2("Keys"), close], className="heading")]
    for place, rows in _KEYS.items():
        entries = []
        for keys, effect in rows:
            entries += [html.Dt([html.Kbd(key) for key in keys]), html.Dd(effect)]
        parts.append(html.Div([html.H3(place), html.Dl(entries)]))
    return html.Dialog(parts, id="keys-dialog", **attrs(aria_label="Keys"))
