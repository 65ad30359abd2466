"""The scenes that the tour opens."""

from graspa.dashboard.scene import Scene
from graspa.dashboard.tour import STEPS


def test_no_step_shows_the_matrix_of_a_method_that_is_not_drawn():
    for step in STEPS:
        for query in (step.scene, step.scene | step.reveal):
            scene = Scene.strict(query)
            assert scene.method in scene.methods, step.title
