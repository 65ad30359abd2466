"""The bridge from Dash's sliders to the page's script.

A server callback per move would show nothing during a drag on a slow link: Dash drops each
answer that a newer move has outdated. Even a callback in the browser costs a third of a repaint,
so these fire only when a slider comes to rest. `assets/js/sliders.js` follows it meanwhile, and
`assets/js/frames.js` paces the requests and draws the newest answer.
"""

from dash import Dash, Input

from graspa.dashboard.layout.rail import SLIDERS


def connect_sliders(app: Dash) -> None:
    for name in SLIDERS:
        app.clientside_callback(  # type: ignore[no-untyped-call]
            f"value => void dispatchEvent(new CustomEvent('slide', {{detail: ['{name}', value]}}))",
            Input(f"{name}-slider", "value"),
            prevent_initial_call=True,
        )
