"""The types that declare a view (a tab) and its panels (plots)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from graspa.dashboard.scene import Scene
from graspa.dashboard.schema import Changes
from graspa.studies.charts import Absent, Chart
from graspa.studies.curves import Curves
from graspa.studies.images import ImageTrial
from graspa.studies.sweeps import DETAILS
from graspa.studies.trial import Trial


@dataclass(frozen=True)
class Shown:
    """A scene with its samples. Its panels share what is computed for one of them."""

    scene: Scene
    trial: Trial

    @cached_property
    def curves(self) -> Curves:
        return Curves(self.trial, self.scene.methods, self.scene.zoom)


@dataclass(frozen=True)
class Sweep:
    """A chart that takes long. The page fetches it apart, at each of its `details` in turn.

    `part` gives the scene with all that the chart does not depend on at its default, so that
    such a change finds the same address; or why there is no chart; or None to hide the panel.
    `cursor` is the place of the whole scene on the chart.
    """

    chart: Callable[[Scene, int], Chart]
    part: Callable[[Scene], Scene | Absent | None]
    cursor: Callable[[Scene], tuple[float, float | None] | None] = lambda _: None
    details: Callable[[Scene], Sequence[int]] = lambda _: range(DETAILS)


@dataclass(frozen=True)
class OfImage:
    """A chart of the scene's image, which takes the place of its function and samples."""

    chart: Callable[[Scene, ImageTrial], Chart]


@dataclass(frozen=True)
class Panel:
    """A plot in the `slot` "main", "lower" or "side", or in one that `layout.wide` offers.

    Its `tools` are the controls of those fields. `pick` gives the changes for a click at (x, y).
    It shows the chart `without_samples`, given the reason, when the scene has none.
    """

    id: str
    slot: str
    source: Callable[[Shown], Chart] | Sweep | OfImage
    tools: tuple[str, ...] = ()
    pick: Callable[[Scene, float, float], Changes] | None = None
    without_samples: Callable[[Scene, str], Chart] = lambda _, why: Absent("", why)


@dataclass(frozen=True)
class View:
    """A tab. `help` is shown in the side slot, and `words` go to elements by id.

    The `headline` says what is shown and what can be dragged; it may hold `{curves}` and
    `{handles}`. A `table_headline` takes its place for a table.

    A view that does not `need_fit` has settings of its own, and is shown without the rail. One
    without the `table` of methods names the methods in each plot's key.
    """

    panels: tuple[Panel, ...]
    help: tuple[str, ...] = ()
    words: Callable[[Scene], dict[str, str]] = lambda _: {}
    headline: str = ""
    table_headline: str = ""
    needs_fit: bool = True
    table: bool = True

    @property
    def shows_image(self) -> bool:
        return isinstance(self.panels[0].source, OfImage)
