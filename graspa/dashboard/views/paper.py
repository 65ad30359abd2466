"""The paper's figures, each with a setting of its own."""

from graspa.dashboard.scene import Scene
from graspa.dashboard.views.declaration import Panel, Sweep, View
from graspa.studies.paper import FIGURES
from graspa.studies.sweeps import DETAILS


def _panel(index: int) -> Panel:
    def part(scene: Scene) -> Scene | None:
        if index >= len(FIGURES[scene.figure].panels):
            return None
        return Scene(view=scene.view, figure=scene.figure, present=scene.present)

    sweep = Sweep(
        lambda scene, detail: FIGURES[scene.figure].chart(index, detail),
        part,
        details=lambda scene: range(
            0 if FIGURES[scene.figure].swept(index) else DETAILS - 1, DETAILS
        ),
    )
    return Panel(f"paper-{index + 1}", "paper", sweep)


def _caption(scene: Scene) -> dict[str, str]:
    figure = FIGURES[scene.figure]
    return {
        "paper-title": f"Figure {scene.figure}. {figure.title}",
        "paper-caption": figure.caption,
    }


PAPER = View(
    tuple(map(_panel, range(max(len(figure.panels) for figure in FIGURES.values())))),
    words=_caption,
    needs_fit=False,
    table=False,
)
