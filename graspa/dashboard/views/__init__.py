"""What each tab of `scene.link_names` shows. An entry in `VIEWS` gets live drags and exports."""

from graspa.dashboard.views import compare, curves, images, paper, sweeps, why
from graspa.dashboard.views.declaration import OfImage, Panel, Shown, Sweep, View

__all__ = ["PANELS", "VIEWS", "OfImage", "Panel", "Shown", "Sweep", "View"]

VIEWS = {
    "interpolate": curves.INTERPOLATE,
    "error": curves.ERROR,
    "why": why.WHY,
    "growth": sweeps.GROWTH,
    "kappa": sweeps.STABILITY,
    "map": curves.MAP,
    "compare": compare.COMPARE,
    "grid": images.GRID,
    "paper": paper.PAPER,
}
PANELS = {panel.id: panel for view in VIEWS.values() for panel in view.panels}
