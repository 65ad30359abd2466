"""Where the page's scripts, styles and fonts are on disk."""

from pathlib import Path

# A wheel carries the assets inside the package; a checkout has them at its top.
_PACKAGED = Path(__file__).parent / "assets"
ASSETS = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[1] / "assets"
PLOTLY = "vendor/plotly-cartesian.min.js"
