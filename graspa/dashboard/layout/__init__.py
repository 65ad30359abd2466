"""The page's elements.

Attributes say what an element does, and `assets/js/controls/controls.js` acts on them:

- `data-field`: shows a field of the scene, and edits it.
- `data-set`: a button that sets a field, written as name=value; it is pressed while that holds.
- `data-action`: a button for one of the edits in `actions/edits.py`.
- `data-when`: shown only while name=a|b holds, or name!=a|b.

`data-rules` on the page itself holds the fields' ranges and rules, for `assets/js/scene/rules.js`.
"""

import json

from dash import dcc, html

from graspa.dashboard.layout.dialogs import dialogs
from graspa.dashboard.layout.explain import explain_dialog
from graspa.dashboard.layout.keys import keys_dialog
from graspa.dashboard.layout.parts import attrs, stroke_variables
from graspa.dashboard.layout.rail import rail
from graspa.dashboard.layout.stage import stage, top_bar
from graspa.dashboard.scene.stops import rules


def page() -> html.Div:
    return html.Div(
        [
            top_bar(),
            rail(),
            stage(),
            *dialogs(),
            keys_dialog(),
            explain_dialog(),
            html.Div(id="math-loader", hidden=True),
            dcc.Store(id="scene"),
        ],
        id="page",
        style=stroke_variables(),
        **attrs(data_rules=json.dumps(rules(), separators=(",", ":"))),
    )
