"""Poles and gaps in a formula, which no cut can mend, and where f has kinks."""

import math
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np

from graspa.core.arrays import Domain, Floats
from graspa.core.nodes import equispaced
from graspa.dashboard.scene import Scene, readers
from graspa.dashboard.text.diagnosis.examination import Cure, Diagnosis, Examination, Inquiry
from graspa.dashboard.text.diagnosis.handles import is_among
from graspa.data import breaks
from graspa.data.formula import parse_formula
from graspa.data.overflow import HUGE
from graspa.studies.setting import function_of

Finder = Callable[[Callable[[Floats], Floats], Domain], tuple[float, ...]]

# The share of a stretch between poles that is left out beside each of them.
_CLEARANCE = 0.1
# Between these shares of the domain away from a pole, f grows at least tenfold; 1/√x does not.
_NEARER = np.array([[1e-7], [1e-6]])
_POLE_GROWTH = 9
_SEARCHED_CELLS = 1000


@lru_cache(maxsize=256)
def _found(finder: Finder, formula: str, domain: Domain) -> tuple[float, ...]:
    return finder(parse_formula(formula), domain)


def _places(scene: Scene, finder: Finder) -> list[float]:
    """Each formula is searched over the whole domain, so that moving a jump costs no search."""
    branches, found = scene.branches, set[float]()
    for k, (lo, hi) in enumerate(pairwise([scene.domain[0], *scene.seams, scene.domain[1]])):
        # The sawtooth's lines, which follow the ends of their pieces, are smooth.
        if "{lo}" not in (formula := branches[k % len(branches)]):
            found.update(x for x in _found(finder, formula, scene.domain) if lo <= x <= hi)
    return sorted(found)


def uncut_kinks(scene: Scene) -> list[float]:
    return [x for x in _places(scene, breaks.kinks) if not is_among(scene, x, scene.cuts)]


def poles(scene: Scene) -> list[float]:
    return _places(scene, breaks.poles) if scene.function == "formula" else []


def singularity(exam: Inquiry) -> str:
    """The first of `poles`, which is called a pole only if f grows there as a power of 1/x does."""
    x, (a, b) = poles(exam.scene)[0], exam.scene.domain
    beside = (x + (b - a) * _NEARER * [-1, 1]).ravel()
    sizes = np.where((a < beside) & (beside < b), abs(function_of(exam.scene)[0](beside)), np.nan)
    near, far = np.fmax.reduce(sizes.reshape(2, 2), axis=1)
    noun = "pole" if far < near / _POLE_GROWTH < math.inf else "singularity"
    return f"a {noun} at x = {exam.place(x)}"


def _keeping_to(exam: Inquiry, lo: float, hi: float) -> Cure:
    jumps = readers.write(tuple(x for x in exam.scene.cuts if lo < x < hi))
    label = f"Keep to [{exam.place(lo)}, {exam.place(hi)}]"
    return label, {"domain": readers.write((lo, hi)), "jumps": jumps}


def where_defined(exam: Inquiry) -> Cure:
    """Nodes that miss a lone gap in the formula, or else the longest stretch without a gap."""
    scene = exam.scene
    cures: list[Cure] = [
        (f"Take n = {n}, which misses it", {"n": str(n)}) for n in (scene.n - 1, scene.n + 1)
    ]
    x = equispaced(_SEARCHED_CELLS, scene.domain)
    is_defined = abs(function_of(scene)[0](x)) < HUGE
    runs = np.flatnonzero(np.diff(is_defined, prepend=False, append=False)).reshape(-1, 2)
    if is_defined.all() or len(scene.branches) > 1:
        runs = runs[:0]
    for first, end in runs[np.diff(runs).ravel().argsort()[-1:]].tolist():
        digits = 1 - math.floor(math.log10(x[1] - x[0]))
        lo, hi = (
            float(x[k]) if k in (0, _SEARCHED_CELLS) else round(float(x[k]), digits) + 0.0
            for k in (first, end - 1)
        )
        is_lone = np.count_nonzero(~is_defined) == 1
        cures.insert(len(cures) if is_lone else 0, _keeping_to(exam, lo, hi))
    return exam.first_cure(cures, lambda _: True)


def left_out(exam: Examination) -> str:
    """Owns up to a stretch between nodes where no error can be taken. One point is no stretch."""
    truth = exam.trial.truth
    if truth is None or not ((absent := ~np.isfinite(truth))[1:] & absent[:-1]).any():
        return ""
    return "Errors skip where f has no finite value."


def pole(exam: Inquiry) -> Diagnosis | None:
    scene = exam.scene
    if not (places := poles(scene)):
        return None
    text = (
        f"The function has {singularity(exam)}: it grows without bound there. "
        "That is not a jump, so no handle helps, and no polynomial can follow it."
    )
    # Another domain would deal several formulas out to other pieces.
    if len(scene.branches) > 1:
        return Diagnosis(text)
    stretches = pairwise(sorted({*scene.domain, *places}))
    lo, hi = max(stretches, key=lambda ends: (ends[1] - ends[0], ends[0]))
    gap = _CLEARANCE * (hi - lo)
    digits = 1 - math.floor(math.log10(gap))
    lo = round(lo + gap, digits) if lo in places else lo
    hi = round(hi - gap, digits) if hi in places else hi
    cure = exam.first_cure([_keeping_to(exam, lo, hi)], lambda after: not poles(after.scene))
    return Diagnosis(text, True, *cure)
