"""The page. Data flows one way: controls or link → scene → frame → plots and readouts.

A scene is all that the visitor has chosen, and a frame is all that the page shows for it.
`create_app` is public, and all else here is internal.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dash import Dash

__all__ = ["create_app"]


def create_app() -> "Dash":
    """The page as a Dash app, to which components and callbacks can be added as to any other."""
    from graspa.dashboard.web import app  # `import graspa` loads NumPy alone.

    return app.create_app()
