"""What release 2 added still works, and gives the numbers that release 2 gave."""

import pytest

from tests.promises.running import assert_same, call, command, samples, scene, tolerance_of

CALLS, COMMANDS, SCENES = (samples("release_2", name) for name in ("calls", "commands", "scenes"))


@pytest.mark.parametrize("text", CALLS)
def test_library_call(text):
    assert_same(call(text), CALLS[text], tolerance_of(text))


@pytest.mark.parametrize("text", COMMANDS)
def test_command(text):
    assert_same(command(text), COMMANDS[text], 1e-9)


@pytest.mark.parametrize("text", SCENES)
def test_scene(text):
    found, recorded = scene(text), SCENES[text]
    if not text.startswith("shown"):
        assert_same(found, recorded, tolerance_of(text))
        return
    assert_same(found, recorded, 1e-6)
    assert_same(found["store"], recorded["store"], 1e-13)
    for name, method in recorded["methods"].items():
        assert_same(found["methods"][name]["values"], method["values"], 1e-9)
