"""What no method can overcome: poles, jumps without a cut, empty pieces and samples on a jump."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from graspa.core.nodes import equispaced
from graspa.dashboard.diagnosis.findings import Cure, Finding, place
from graspa.dashboard.scene import Scene, limits, readers
from graspa.dashboard.schema import Changes
from graspa.dashboard.user_data.edges import plain_jumps
from graspa.data import breaks
from graspa.data.overflow import HUGE
from graspa.studies.numerals import numeral
from graspa.studies.setting import function_of, pole_of
from graspa.studies.trial import Trial, cause

# As shares of the domain: places that differ by rounding only, the step from a jump at which a
# one-sided limit is taken, and the clearance that is left beside a pole.
_ROUNDING, _BESIDE, _CLEARANCE = 1e-13, 1e-11, 0.05
_SEARCHED_CELLS = 1000


def obstacle(scene: Scene, trial: Trial) -> Finding | None:
    """The first that there is. Each is a fact about the samples, so no method is fitted."""
    return (
        _pole(scene)
        or _uncut_jump(scene, trial)
        or _empty_piece(scene, trial)
        or _sample_on_jump(scene, trial)
    )


def missing_value(scene: Scene, failure: str) -> Finding:
    """For a formula that cannot be sampled. A pole is the deeper cause, and outlasts any n."""
    cures = [*_other_sizes(scene), *_narrowing(scene)]
    return _pole(scene) or Finding(cause(failure), cures)


def cutting_at(scene: Scene, places: Iterable[float]) -> Changes:
    """Cuts at these places, with the function as it was."""
    changes: Changes = {"jumps": readers.write(tuple(sorted(places)))}
    if not scene.data and len(scene.branches) > 1 and scene.pinned is None:
        changes["pinned"] = readers.write_pinned(scene.breakpoints)
    return changes


def more_samples(scene: Scene) -> Iterator[Cure]:
    """Twice as many, again and again, which keeps equal counts equal where it can."""
    n = scene.n
    while not scene.data and (n := 2 * n + 1) <= min(max(2 * scene.n + 1, 255), limits.LARGEST_N):
        yield Cure(f"Take n = {n}", {"n": str(n)})


def _other_sizes(scene: Scene) -> list[Cure]:
    return [Cure(f"Take n = {scene.n + k}", {"n": str(scene.n + k)}) for k in (-1, 1, -2, 2)]


def _narrowing(scene: Scene, avoided: Iterable[float] = (), clearance: float = 0) -> list[Cure]:
    """Keep to the longest stretch on which f has values, clear of the `avoided` places."""
    x, (a, b) = equispaced(_SEARCHED_CELLS, scene.domain), scene.domain
    usable = np.abs(function_of(scene)[0](x)) < HUGE
    for spot in avoided:
        usable &= np.abs(x - spot) > (clearance - 0.5 / _SEARCHED_CELLS) * (b - a)
    runs = np.flatnonzero(np.diff(usable, prepend=False, append=False)).reshape(-1, 2) - [0, 1]
    if not runs.size:
        return []
    digits = 1 - math.floor(math.log10(x[1] - x[0]))
    longest = x[max(runs[::-1], key=np.ptp)].tolist()
    lo, hi = (end if end in (a, b) else round(end, digits) + 0.0 for end in longest)
    # Without one of their breakpoints, several formulas would be dealt out to other pieces.
    if len(scene.branches) > 1 and not all(lo < point < hi for point in scene.breakpoints):
        return []
    changes: Changes = {
        "domain": readers.write((lo, hi)),
        "jumps": readers.write(tuple(cut for cut in scene.cuts if lo < cut < hi)),
        "pinned": scene.texts()["pinned"] if len(scene.branches) > 1 else None,
    }
    return [Cure(f"Keep to [{place(scene, lo)}, {place(scene, hi)}]", changes)]


def _pole(scene: Scene) -> Finding | None:
    if (x := pole_of(scene)) is None:
        return None
    f, (a, b) = function_of(scene)[0], scene.domain
    # Ten times nearer, a pole is at least ten times higher. 1/√x and ln x are not.
    beside = (x + (b - a) * np.outer([1e-7, 1e-6], [-1, 1])).ravel()
    sizes = np.where((a < beside) & (beside < b), np.abs(f(beside)), np.nan)
    near, far = np.fmax.reduce(sizes.reshape(2, 2), axis=1)
    noun = "pole" if far < near / 9 < math.inf else "singularity"
    return Finding(
        f"The function has a {noun} at x = {place(scene, x)}: it grows without bound there. "
        "That is not a jump, so no cut helps.",
        _narrowing(scene, {x, *breaks.poles(f, scene.domain)}, _CLEARANCE),
    )


def _uncut_jump(scene: Scene, trial: Trial) -> Finding | None:
    missed = plain_jumps(scene) if scene.data else [x for x in trial.breaks if x not in scene.cuts]
    if not missed:
        return None
    where = f"x = {place(scene, missed[0])}"
    if len(missed) > 1:
        where = f"{len(missed)} places, from {where} on"
    looks_cut = place(scene, missed[0]) in (place(scene, cut) for cut in scene.cuts)
    what = "The samples jump" if scene.data else "The function jumps"
    text = f"{what} at {where}, but no cut is {'exactly ' * looks_cut}there"
    text += "." if scene.data else ", so every curve has to bridge the jump."
    cuts = [*scene.cuts, *missed] if scene.data else trial.breaks
    if len(cuts) > limits.MOST_JUMPS:
        return Finding(f"{text} The page allows only {limits.MOST_JUMPS} cuts.")
    return Finding(text, [Cure("Cut there", cutting_at(scene, cuts))])


def _empty_piece(scene: Scene, trial: Trial) -> Finding | None:
    given = trial.problem.given
    if given.counts.all():
        return None
    lo, hi = given.edges[given.counts.argmin() :][:2].tolist()
    removals = [
        Cure(
            f"Remove the cut at {place(scene, cut)}",
            {"jumps": readers.write(tuple(x for x in scene.cuts if x != cut))},
        )
        for cut in (hi, lo)
        if cut in scene.cuts
    ]
    return Finding(
        f"The piece from {place(scene, lo)} to {place(scene, hi)} holds no sample, so a curve "
        "has nothing to go on there.",
        [*removals, *more_samples(scene)],
    )


def _sample_on_jump(scene: Scene, trial: Trial) -> Finding | None:
    """A sample on the edge of a piece, whose value is not the limit of f from inside the piece."""
    f, given, (a, b) = trial.f, trial.problem.given, scene.domain
    if f is None or scene.function != "formula":
        return None
    step = max(_BESIDE * (b - a), 64 * math.ulp(max(-a, b)))
    visible = 1e-3 * float(np.abs(trial.problem.y).max())
    strays = []
    for x, (lo, hi) in zip(
        np.split(given.x, given.node_start[1:-1]), pairwise(given.edges), strict=True
    ):
        for sample, edge, inward in ((x[0], lo, step), (x[-1], hi, -step)):
            if abs(sample - edge) <= _ROUNDING * (b - a):
                value, limit, further = f(sample + inward * np.array([0, 1, 100])).tolist()
                # On a steep slope the difference grows with the step; at a jump it does not.
                if math.inf > abs(value - limit) > max(visible, 100 * abs(further - limit)):
                    strays.append((float(edge), value, limit))
    if not strays:
        return None
    edge, value, limit = strays[0]
    # The step leaves the limit's last digits wrong.
    limit = round(limit, 5 - math.floor(math.log10(abs(value - limit))))
    other = "right" if scene.side == "left" else "left"
    cures = [Cure(f"Give it to the {other} piece", {"side": other}), *_other_sizes(scene)]
    if ends := [stray[0] for stray in strays if stray[0] in (a, b)]:
        cures = _narrowing(scene, ends, 1 / _SEARCHED_CELLS)
    return Finding(
        f"The sample at x = {place(scene, edge)} sits on a jump. Its value is {numeral(value)}, "
        f"but its piece tends to {numeral(limit)} there, so it pulls the curves away.",
        cures,
    )
