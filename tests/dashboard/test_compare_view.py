"""What the Compare tab says."""

import pytest

from graspa.dashboard.frame import chart_of
from tests.dashboard.scenes import scene_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def comparison(text):
    return chart_of(scene_of(f"view=compare&{text}"), "tradeoff").table


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("jumps=0.01,0.02", "holds no node"),
        ("formula=floor(3x)", "no handle"),
        ("formula=1/x", "pole"),
    ],
)
def test_compare_names_what_stands_in_its_way(text, cause):
    table = comparison(text)
    assert table["best"] is None and cause in table["reason"]


def test_compare_says_which_methods_ignore_the_degree_and_shows_them_without_it():
    table = comparison("formula=abs(x)&degree=2")
    assert "ignores the degree" in table["rows"][table["best"]]["note"]
    assert table["rows"]["capped"]["note"] == "" and table["show"]["degree"] is None


def test_the_page_names_no_keyword_of_the_library():
    assert comparison("function=data")["rows"]["classical"]["note"].endswith("cannot follow.")
