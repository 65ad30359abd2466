"""The styles need nothing newer than Safari 16, Chrome 105 and Firefox 105."""

import re

from tests.running import ROOT

# One unknown word of these kinds voids a whole declaration or rule. Before adding one here, look up
# that all three browsers have it. Firefox 105 has no :has(), @container or color-mix().
CSS_KNOWN = {
    r"(?<![:\w-])([a-z-]+)\(": "var calc min max clamp minmax repeat url inset polygon rgb rgba "
    "attr linear-gradient repeating-linear-gradient radial-gradient translate rotate scale",
    r"::?([a-z][a-z-]+)(?=[^;{}]*\{)": "root is not where hover active focus focus-visible "
    "focus-within enabled disabled checked empty first-child last-child only-child nth-child "
    "nth-of-type first-of-type last-of-type before after backdrop placeholder marker",
    r"@([a-z-]+)": "font-face media supports keyframes",
    # dvh came with Chrome 108, and stands after a vh to fall back on.
    r"(?<![#\w])\d*\.?\d+([a-z]+)\b": "px rem em ch fr vw vh dvh s ms deg",
}


def too_new(css):
    css = re.sub(r"(?s)/\*.*?\*/|\"[^\"]*\"|url\([^)]*\)", "", css)
    found = {
        word for pattern, known in CSS_KNOWN.items() for word in re.findall(pattern, css)
        if word not in known.split()
    }  # fmt: skip
    nested = re.search(r"&|;[^{}]*\{", css)
    return found | set(re.findall("subgrid", css)) | ({"nesting"} if nested else set())


def test_styles_use_nothing_newer():
    newer = "a:has(b) { color: light-dark(red, blue); top: 1lh; b { top: 0 } } @container x {}"
    assert too_new(newer) == {"has", "light-dark", "lh", "nesting", "container"}
    for sheet in (ROOT / "assets/css").glob("*.css"):
        css = sheet.read_text()
        assert not too_new(css), sheet.name
        assert len(re.findall(r"\ddvh", css)) == len(re.findall(r"\dvh;\s+[^;]*\ddvh", css))
