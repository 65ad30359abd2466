"""The part of a scene that the Images tab acts on."""

from dataclasses import replace

from graspa.dashboard.scene import limits
from graspa.dashboard.scene.model import Scene
from graspa.methods import OPTIONS, Options
from graspa.studies.images import IMAGES, ImageTrial

# The methods' options that an image heeds. It is always interpolated, so it has no degree.
IMAGE_OPTIONS = tuple(name for name in OPTIONS if name != "degree")


def image_trial(scene: Scene, coarse: bool = False) -> ImageTrial:
    """n is held to its limit, and the jumps keep their places on the slider.

    A table has taken over both sliders, so the image then has their defaults.
    """
    if scene.data:
        scene = replace(scene, data=None, n=Scene.n, domain=(-1.0, 1.0), jumps=(0.0,))
    a, b = scene.domain
    scaled = {(jump - (a / 2 + b / 2)) / (b / 2 - a / 2) for jump in scene.cuts}
    jumps = tuple(sorted(jump for jump in scaled if abs(jump) < 1))
    options = Options(**{name: getattr(scene, name) for name in IMAGE_OPTIONS})
    n = min(scene.n, limits.LARGEST_IMAGE_N)
    return ImageTrial(IMAGES[scene.image], n, jumps, options, coarse)
