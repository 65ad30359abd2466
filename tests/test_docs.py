"""The docs' examples run, and their links lead somewhere."""

import re
from urllib.parse import parse_qsl, urlsplit

import pytest

import graspa
from graspa.dashboard.actions.edits import open_link
from graspa.dashboard.scene import Scene
from tests.running import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target in re.findall(r"\]\((\S+?)\)", page.read_text("utf-8")):
        link = urlsplit(target)
        if link.netloc == "127.0.0.1:8050":
            assert open_link(dict(parse_qsl(link.query)), None)[1] == []
        elif link.path and not link.netloc:
            assert (page.parent / link.path).exists()


@pytest.mark.parametrize("name", ["README.md", "docs/library.md"])
def test_the_example_runs(name, capsys):
    exec(re.search(r"```python\n(.*?)```", (ROOT / name).read_text("utf-8"), re.S)[1], {})
    assert "2.9580" in capsys.readouterr().out


def test_every_public_name_is_documented():
    library, page = ((ROOT / f"docs/{name}.md").read_text("utf-8") for name in ("library", "page"))
    assert [name for name in graspa.__all__ if f"`{name}" not in library] == []
    assert [name for name in Scene().texts() if f"`{name}`" not in page] == []
