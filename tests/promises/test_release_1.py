"""What worked in release 1 still works, and gives the numbers that release 1 gave.

The default method has changed, so a sample that names none must work as it stands, and give its
recorded numbers once it names "adaptive".
"""

import numpy as np
import pytest

from tests.promises.page import Page
from tests.promises.running import assert_same, call, command, link, samples, tolerance_of

CALLS, COMMANDS, SCENES = (samples("release_1", name) for name in ("calls", "commands", "scenes"))


@pytest.mark.parametrize("text", CALLS)
def test_library_call(text):
    assert_same(call(text, {"method": "adaptive"}), CALLS[text], tolerance_of(text))
    if "**unnamed" in text:
        found = np.array(call(text), float)
        assert found.shape == np.shape(CALLS[text]) and np.isfinite(found).all()


@pytest.mark.parametrize("text", COMMANDS)
def test_command(text):
    recorded, tolerance = COMMANDS[text], 1e-6 if text.startswith("graspa figures") else 1e-9
    if text.startswith("graspa fit") and "--method" not in text:
        # The same header and rows, with values of the same size.
        assert_same(command(text), recorded, 1)
        text = text.replace("graspa fit", "graspa fit --method adaptive")
    assert_same(command(text), recorded, tolerance)


@pytest.mark.parametrize("sample", SCENES, ids=lambda sample: sample.get("link", "file"))
def test_scene(sample):
    saved = sample.get("file")
    page = Page(saved["query"], saved["data"]) if saved else link(sample["link"])
    assert page.query == sample["query"]
    figures = page.figures()
    for method, promised in sample["methods"].items():
        numbers = {name: promised[name] for name in promised.keys() - {"values"}}
        assert figures[method] == pytest.approx(numbers, 1e-6)
        if values := promised.get("values"):
            np.testing.assert_allclose(page.values(method, sample["at"]), values, 1e-9, 1e-12)
