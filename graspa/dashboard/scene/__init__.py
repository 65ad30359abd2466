"""Everything a visitor chose, as one frozen value. Nothing else validates the page's input."""

from graspa.dashboard.scene.model import Scene, SceneError

__all__ = ["Scene", "SceneError"]
