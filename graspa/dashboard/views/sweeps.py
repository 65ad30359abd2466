"""The views over many values of n, κ or a jump's position."""

import math
from dataclasses import replace

from graspa.core.arrays import show
from graspa.dashboard.scene import Scene
from graspa.dashboard.schema import Changes
from graspa.dashboard.views.declaration import Panel, Sweep, View
from graspa.methods import METHODS, OPTIONS
from graspa.studies.charts import Absent
from graspa.studies.curves import NONE_SHOWN
from graspa.studies.setting import FAMILIES, Setting
from graspa.studies.sweeps import stability
from graspa.studies.sweeps.growth import FILTERS, growth_chart

_FIXED = "The samples of a table are fixed, so n cannot vary."
_SIZE = ("n", "moved", "lifted")


def _for_methods(scene: Scene, methods: tuple[str, ...], *ignored: str) -> Scene:
    """The setting, less the `ignored` fields and the options that none of the methods reads."""
    read = {option for name in methods for option in METHODS[name].reads}
    unused = [*ignored, *(OPTIONS.keys() - read)]
    return replace(scene.bare(), **{name: getattr(Setting, name) for name in unused})


def _for_lebesgue(scene: Scene, methods: tuple[str, ...], *ignored: str) -> Scene:
    """Λ depends on the nodes and the jumps, and not on the samples."""
    unused = {"beta", "gamma", "seed"}.difference(FAMILIES[scene.nodes].arguments)
    samples = ["noise", "lifted", *([] if scene.data else ["function", "formula", "pinned"])]
    return _for_methods(scene, methods, *ignored, *unused, *samples)


def _size(x: float) -> Changes:
    return {"n": str(round(x))}


def _growth(id: str, slot: str, quantity: str, title: str, tools: tuple[str, ...] = ()) -> Panel:
    def part(scene: Scene) -> Scene | Absent:
        if scene.data or not scene.methods:
            return Absent(title, _FIXED if scene.data else NONE_SHOWN)
        reduced = _for_lebesgue if quantity == "log_lebesgue" else _for_methods
        setting = reduced(scene, scene.methods, *_SIZE)
        return replace(setting, methods=scene.methods, filter=scene.filter)

    sweep = Sweep(
        lambda scene, detail: growth_chart(
            scene.plain(), scene.methods, FILTERS[scene.filter][1], quantity, detail, guides=True
        ),
        part,
        lambda scene: (scene.n, None),
    )
    return Panel(id, slot, sweep, tools, lambda _, x, __: _size(x))


GROWTH = View(
    (
        _growth(
            "growth-lebesgue",
            "main",
            "log_lebesgue",
            "Lebesgue constant Λ against n",
            ("filter", "equalize"),
        ),
        _growth("growth-error", "lower", "log_error", "Error against n"),
    ),
    headline="Λ and the error as n grows. Click a point to set n, or drag a slider.",
    table_headline="Growth needs a function to sample at each n, and a table's samples are fixed.",
    help=(
        "Λ bounds how much an error in the samples can grow. Along the guide 2ⁿ, each further "
        "node doubles it. Along log n, it hardly grows at all.",
        "A zigzag means that odd and even n behave differently; the filter parts them. Click a "
        "point to set n.",
        "Stable is not the same as accurate: a method with a small Λ can still converge slowly. "
        "Capped aims at both; its switch is in the table.",
    ),
)


def _mapped_method(scene: Scene) -> str:
    return scene.method if METHODS[scene.method].linear else "graspa"


def _handle(scene: Scene) -> int:
    return min(scene.handle, len(scene.jumps)) - 1


def _kappa_map_part(scene: Scene) -> Scene | Absent:
    if scene.data:
        return Absent("Λ over n and κ", _FIXED)
    method = _mapped_method(scene)
    return replace(_for_lebesgue(scene, (method,), *_SIZE, "kappa"), method=method)


def _pick_kappa_cell(_: Scene, x: float, row: float) -> Changes:
    return _size(x) | {
        "kappa": "inf" if row >= stability.kappa_row(math.inf) else f"1e{round(row)}"
    }


def _jump_map_part(scene: Scene) -> Scene | Absent:
    if scene.data or not scene.jumps:
        why = _FIXED if scene.data else "There is no jump to move. Add one."
        return Absent("Λ over n and the jump's position ξ", why)
    method, k = _mapped_method(scene), _handle(scene)
    # The jump that moves waits at its left neighbour.
    jumps = (*scene.jumps[:k], (scene.domain[0], *scene.jumps)[k], *scene.jumps[k + 1 :])
    return replace(
        _for_lebesgue(scene, (method,), *_SIZE), method=method, jumps=jumps, handle=k + 1
    )


def _pick_jump_cell(scene: Scene, x: float, place: float) -> Changes:
    # The row's height is a sum of steps, and has to lose that rounding to land on 0 or 0.5.
    digits = 9 - math.floor(math.log10(scene.domain[1] - scene.domain[0]))
    jumps = [
        round(place, digits) if k == _handle(scene) else at for k, at in enumerate(scene.jumps)
    ]
    return _size(x) | {"jumps": ",".join(map(show, jumps))}


def _kappa_curve_part(scene: Scene) -> Scene:
    methods = tuple(name for name in scene.methods if "kappa" in METHODS[name].reads) or ("graspa",)
    return replace(_for_lebesgue(scene, methods, "kappa"), methods=methods)


STABILITY = View(
    (
        Panel(
            "kappa-map",
            "main",
            Sweep(
                lambda scene, detail: stability.kappa_map(scene.plain(), scene.method, detail),
                _kappa_map_part,
                lambda scene: (scene.n, stability.kappa_row(scene.kappa)),
            ),
            ("method",),
            _pick_kappa_cell,
        ),
        Panel(
            "jump-map",
            "lower",
            Sweep(
                lambda scene, detail: stability.position_map(
                    scene.plain(), scene.method, _handle(scene), detail
                ),
                _jump_map_part,
                lambda scene: (scene.n, scene.jumps[_handle(scene)]),
            ),
            ("handle",),
            _pick_jump_cell,
        ),
        Panel(
            "kappa-curve",
            "side",
            Sweep(
                lambda scene, detail: stability.kappa_chart(scene.plain(), scene.methods, detail),
                _kappa_curve_part,
                # 0 and ∞ stand at the ends of the axis.
                lambda scene: (min(max(scene.kappa, 6e-3), 2.5e15), None),
            ),
            pick=lambda _, x, __: {"kappa": f"{x:.2g}"},
        ),
    ),
    headline="Λ for other n, κ and places of a jump. Click a map to go there, or drag a slider.",
    table_headline="Λ of your nodes for other κ. Click the curve to set κ, or drag a slider.",
)
