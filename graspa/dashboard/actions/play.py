"""The values that the play buttons animate n and κ through."""

import math
from collections.abc import Callable

import numpy as np

from graspa.dashboard import tour
from graspa.dashboard.scene import Scene, SceneError, limits, readers
from graspa.dashboard.scene.model import FIELDS
from graspa.dashboard.schema import Run
from graspa.methods import METHODS
from graspa.studies.sweeps.lebesgue import log_constants

_FIRST_N = 3
# While single wiggles can be told apart each n stands for a second. Later ones come ever faster.
_SLOW_UP_TO, _FASTEST_N_RATE = 20, 16
_KAPPA_STEPS, _KAPPA_RATE = 360, 60
# The powers of ten of κ that are looked at, and the last one played if Λ never settles.
_DECADES, _LAST_UNSETTLED = range(-2, 16), 6
# A change in log10 Λ over a decade that can be seen: one per cent.
_VISIBLE = 0.004


def _sizes(scene: Scene) -> Run:
    """With `parity`, n keeps its remainder, so that the nodes fall into the pieces alike."""
    track, step = FIELDS["n"].track, 1
    assert track is not None
    if scene.parity:
        step = 4 if len(scene.cuts) == 3 else 2
    last = limits.LARGEST_IMAGE_N if scene.view == "grid" else int(track.stops[-1])
    first = scene.n + step
    if first > last:
        first = _FIRST_N + (scene.n - _FIRST_N) % step
    sizes = tour.sizes_to_play(scene) or range(first, last + 1, step)
    seconds = [max(min(_SLOW_UP_TO / n, 1) ** 2, 1 / _FASTEST_N_RATE) for n in sizes]
    return {"texts": [*map(str, sizes)], "seconds": seconds}


def _shifts(scene: Scene) -> Run:
    """The decades over which Λ changes; from the present κ on, if that lies among them."""
    names = [name for name in (*scene.methods, scene.method) if "kappa" in METHODS[name].reads]
    if not names or not (scene.cuts or scene.data):
        why = "there is no jump to shift at" if names else "no method on show uses it"
        raise SceneError("kappa", f"κ changes nothing here, since {why}")
    kappas = [10.0**k for k in _DECADES]
    logs = np.array(
        [log_constants([scene.plain()], name, kappas=kappas)[0, 0] for name in {*names}]
    )
    changing = np.flatnonzero((np.abs(np.diff(logs)) > _VISIBLE).any(axis=0)).tolist()
    if not changing:
        raise SceneError("kappa", "κ changes nothing here")
    low, high = _DECADES[changing[0]], _DECADES[changing[-1] + 1]
    if high == _DECADES[-1]:
        high = max(_LAST_UNSETTLED, low + 1)
    powers = np.linspace(low, high, _KAPPA_STEPS + 1)
    if 0 < scene.kappa < 10.0 ** (high - 1):
        powers = powers[powers > math.log10(scene.kappa)]
    texts = dict.fromkeys(readers.write(float(f"{10**power:.3g}")) for power in powers.tolist())
    return {"texts": [*texts], "seconds": [1 / _KAPPA_RATE] * len(texts)}


RUNS: dict[str, Callable[[Scene], Run]] = {"n": _sizes, "kappa": _shifts}
