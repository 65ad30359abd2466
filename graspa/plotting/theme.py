"""Colours and strokes. A method has one colour and one dash pattern, everywhere."""

from dataclasses import dataclass

from graspa.methods import METHODS
from graspa.methods.styles import Stroke
from graspa.studies.charts import ColourMap

FONT = "Inter, system-ui, sans-serif"


_INK, _MUTED = Stroke("#1c2430", "#e8ecf2"), Stroke("#596474", "#a3adbd", (), 1)
STROKES = {name: method.stroke for name, method in METHODS.items()} | {
    "f": Stroke("#cdd2da", "#465062", (), 6),
    "nodes": _INK,
    "ell": Stroke(_INK.light, _INK.dark, (), 1.3),
    "chosen": Stroke("#c1121f", "#ff7b84", (), 1),
    "omega": Stroke(_MUTED.light, _MUTED.dark, (), 1.2),
    "outside": Stroke("#ee6b73", "#d9545d", (), 5),
    "pole": Stroke("#c1121f", "#ff8f96", (), 1.8),
    "contour": Stroke("#8fa0bd", "#66779a", (), 0.7),
    "edge": Stroke("#ffffff", "#ffffff", (), 1.2),
    "guide": Stroke(_MUTED.light, _MUTED.dark, (2, 3), 1),
    "jump": Stroke("#8993a3", "#7b8698", (), 1),
    "path": Stroke("#c3c9d3", "#434d5e", (), 1),
    "trail": _MUTED,
    "axis": Stroke("#8993a3", "#7b8698", (), 1.5),
    "gap": _INK,
    "ink": _INK,
    "muted": _MUTED,
    "grid": Stroke("#edf0f4", "#252d3b"),
    "paper": Stroke("#ffffff", "#181e29"),
}

_STABILITY = ("#17508c", "#79b6dc", "#f7e8a8", "#ea8a3c", "#8c1420")
_VIRIDIS = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")
# Five colours from low to high, for the light theme and for the dark.
COLOUR_MAPS: dict[ColourMap, tuple[tuple[str, ...], tuple[str, ...]]] = {
    # From stable to meaningless.
    "stability": (_STABILITY, _STABILITY),
    # From nothing to 1, and on to "too much".
    "basis": (
        ("#f7fafd", "#a5cde8", "#3585c0", "#0c2f63", "#d7301f"),
        ("#141a24", "#1d4f7c", "#3f9ad8", "#e3f3ff", "#ff6b4a"),
    ),
    "values": (_VIRIDIS, _VIRIDIS),
    "error": (
        ("#fffdf2", "#fde29a", "#f79646", "#cf2f3c", "#4d0a3c"),
        ("#141a24", "#51206e", "#b63679", "#fb8761", "#fcfdbf"),
    ),
    # Close enough to the paper's colour that lines and words on it can be read.
    "omega": (
        ("#ffffff", "#e3f1f4", "#b9dcea", "#9dbbe6", "#a294d6"),
        ("#10151d", "#14303f", "#1b4668", "#35508f", "#5d4ba0"),
    ),
}


@dataclass(frozen=True)
class Look:
    """The style of a plot: its theme, its size of type and what goes around it.

    `alone` is for a figure outside the page, with its own title, legend and colour bar.

    A plot `names_methods` in its key where the table of methods is not there to do it.
    A `small` one stands beside Present's main plot, where thick lines would run together.
    """

    dark: bool = False
    large: bool = False
    alone: bool = False
    caption: str = ""
    names_methods: bool = False
    small: bool = False

    @property
    def scale(self) -> float:
        return 1.7 if self.large and not self.small else 1

    @property
    def font_size(self) -> int:
        return 17 if self.large else 12

    def colour(self, key: str) -> str:
        return STROKES[key].dark if self.dark else STROKES[key].light

    def pen(self, key: str, thin: bool = False) -> tuple[str, float, tuple[float, ...]]:
        """The colour, the width, and the lengths of ink and gap in pixels."""
        width = round(STROKES[key].width * self.scale * (0.6 if thin else 1), 1)
        dashes = tuple(round(size * width, 1) for size in STROKES[key].dashes)
        return self.colour(key), width, dashes
