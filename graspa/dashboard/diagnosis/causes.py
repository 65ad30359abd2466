"""Why one method is inaccurate or unstable. A cause is named only if removing it helps."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from graspa.core.arrays import Domain
from graspa.dashboard.diagnosis.findings import LOG_TWO, Assessment, Cure, Finding, place
from graspa.dashboard.diagnosis.obstacles import cutting_at
from graspa.dashboard.scene import Scene, limits
from graspa.dashboard.schema import Changes
from graspa.data import breaks
from graspa.data.formula import parse_formula
from graspa.methods import METHODS
from graspa.studies.numerals import listed, numeral
from graspa.studies.trial import Trial

# The outer share of an interval that counts as its end.
_END = 0.15
# Samples are too few only if many more take the error this many decades below the tolerance.
_RESOLVED = 2
_MOST_LISTED = 5


def cause_of(now: Assessment, name: str) -> Finding | None:
    """For a method that is drawn, or that refuses the samples. None if every cause is in doubt."""
    checks: list[Callable[[Assessment, str], Finding | None]] = [_unequal_counts, _no_curve]
    if now.trial.f and not now.is_accurate(name):
        checks += [_rounding, _runge, _settings, _gibbs, kink, _too_few]
    else:
        checks.append(_settings)
    return next(filter(None, (check(now, name) for check in checks)), None)


def _unequal_counts(now: Assessment, name: str) -> Finding | None:
    """Their mark is that Λ grows with κ, and that κ = ∞ is refused."""
    scene, counts = now.scene, now.trial.problem.partition.counts.tolist()
    if "kappa" not in METHODS[name].reads or scene.degree is not None or np.ptp(counts) < 2:
        return None
    if scene.kappa < math.inf:
        setting = replace(now.trial.setting, kappa=10 * scene.kappa)
        wider = Assessment(scene, Trial(setting, now.trial.problem, moving=True))
        if now.is_stable(name) or not wider.lebesgue(name) > now.lebesgue(name) + LOG_TWO:
            return None
    held = listed(counts) if len(counts) <= _MOST_LISTED else f"{min(counts)} to {max(counts)}"
    return Finding(
        f"The pieces hold {held} samples, and {METHODS[name].label} needs counts within one of "
        "each other."
    )


def _no_curve(now: Assessment, name: str) -> Finding | None:
    label, measured = METHODS[name].label, now.trial.measured(name)
    if measured is None:
        return Finding(f"{label} cannot be drawn: {now.trial.cause(name)}")
    if not measured.poles.size:
        return None
    x = float(now.trial.problem.x_out(measured.poles)[0])
    return Finding(f"{label} has a pole at x = {place(now.scene, x)}, where it is infinite.")


def _rounding(now: Assessment, name: str) -> Finding | None:
    """Λ times the samples' rounding, about a hundredth of `now.rounding`, makes the error."""
    if not now.lebesgue(name) + now.rounding - 2 > max(now.error(name) - 1, now.tolerance):
        return None
    return Finding(f"{METHODS[name].label} is so unstable here that even rounding errors ruin it.")


def _runge(now: Assessment, name: str) -> Finding | None:
    """An error beyond magnified rounding peaks near an end, and stretching the samples cuts it."""
    scene, x = now.scene, now.worst_place(name)
    if name not in ("classical", "sgibbs") or scene.degree is not None:
        return None
    by_piece = name == "sgibbs" and bool(scene.cuts)
    edges = now.trial.problem.given.edges.tolist() if by_piece else scene.domain
    at_end = any(0 <= min(x - lo, hi - x) <= _END * (hi - lo) for lo, hi in pairwise(edges))
    is_even = scene.nodes == "equispaced" and not scene.moved
    if not (at_end and is_even and now.error(name) > now.lebesgue(name) + now.rounding):
        return None
    stretch: Changes = {"alpha": None, "equalize": "1"}
    stretched = Assessment.after(scene, stretch if by_piece else stretch | cutting_at(scene, ()))
    if not stretched.error("graspa") < now.error(name) - LOG_TWO:
        return None
    return Finding(
        f"The {METHODS[name].label} curve swings away near the ends{' of each piece' * by_piece}: "
        "that is Runge's phenomenon.",
        [Cure("Show GRASPA instead", {"method": "graspa"})],
    )


def _settings(now: Assessment, name: str) -> Finding | None:
    """The first setting whose change makes the method stable or, if it is so, twice as accurate."""
    for text, cures in _suspects(now, name):
        for cure in cures:
            try:
                after = Assessment.after(now.scene, cure.changes)
            except ValueError:
                continue
            if now.is_stable(name):
                helps = after.error(name) < now.error(name) - LOG_TWO
            else:
                helps = after.lebesgue(name) < min(
                    now.lebesgue(name) - LOG_TWO, after.lebesgue_limit + LOG_TWO
                )
            if helps:
                return Finding(text, cures)
    return None


def _suspects(now: Assessment, name: str) -> Iterator[Finding]:
    scene, given, method = now.scene, now.trial.problem.given, METHODS[name]
    if (degree := now.trial.options(name).degree) is not None:
        way, other = ("low", 2 * degree + 2) if now.is_stable(name) else ("high", degree // 2)
        yield Finding(
            f"Degree {degree} is too {way} for a least-squares fit to these samples.",
            [
                Cure(f"Take degree {other}", {"degree": str(other)}),
                Cure("Interpolate", {"degree": None}),
            ],
        )
        return
    if "cap" in method.reads and scene.cap != Scene.cap:
        way = "low to follow these samples" if scene.cap < Scene.cap else "high"
        yield Finding(
            f"The cap of {scene.cap:g} is too {way}.", [Cure("Reset the cap", {"cap": None})]
        )
    if "kappa" in method.reads and scene.cuts and scene.kappa < math.inf:
        yield Finding(
            f"At κ = {numeral(scene.kappa)} the pieces are too close, and disturb each other.",
            [Cure("Set κ = ∞", {"kappa": "inf"})],
        )
    if name != "graspa":
        return
    if scene.alpha < 1:
        yield Finding(
            f"α = {scene.alpha:g} weakens the stretch that crowds the samples towards the ends.",
            [Cure("Set α = 1", {"alpha": None})],
        )
    if scene.equalize:
        return
    equalize = [Cure("Equalize the samples", {"equalize": "1"})]
    cells = np.diff(now.trial.problem.partition.x)
    if np.ptp(cells) > cells.max() / 1000:
        yield Finding("GRASPA expects evenly spaced samples, and these are not.", equalize)
        return
    cut = "jump" if scene.cuts == [*now.trial.breaks] else "cut"
    if not scene.data and scene.n % 2 == 0 and scene.cuts == [given.x[scene.n // 2]]:
        yield Finding(
            f"With even n a sample sits on the {cut}, and leaves a wide gap beside it. With odd n "
            f"the {cut} falls midway between two.",
            [Cure(f"Take n = {n}", {"n": str(n)}) for n in (scene.n - 1, scene.n + 1)],
        )
    if scene.cuts:
        yield Finding(f"A wide gap lies between a {cut} and the first sample of a piece.", equalize)


def _gibbs(now: Assessment, name: str) -> Finding | None:
    """A continuous curve misses a jump by half its height, so look for the worst error there."""
    if METHODS[name].sees_jumps or not any(_errs_near(now, name, x) for x in now.trial.breaks):
        return None
    return Finding(
        f"{METHODS[name].label} cannot jump, so it smears the jump and rings beside it: that is "
        "the Gibbs phenomenon."
    )


def kink(now: Assessment, name: str) -> Finding | None:
    """An uncut kink of f. For an inaccurate method, only one where much of its error lies."""
    scene, kinks = now.scene, dict[float, str]()
    for k, (lo, hi) in enumerate(pairwise(scene.branch_edges)):
        # The sawtooth's lines, which follow the ends of their pieces, are smooth.
        if "{lo}" not in (formula := scene.branches[k % len(scene.branches)]):
            kinks |= {x: noun for x, noun in _kinks(formula, scene.domain).items() if lo < x < hi}
    uncut = [x for x in kinks if x not in scene.cuts]
    for x in uncut:
        if now.is_accurate(name) or _errs_near(now, name, x):
            return Finding(
                f"The function has {kinks[x]} at x = {place(scene, x)}, which a curve rounds off.",
                [Cure("Cut there", cutting_at(scene, scene.cuts + uncut))],
            )
    return None


# A search takes some 10 ms. It covers the whole domain, so that moving a jump needs no new one.
@lru_cache(maxsize=256)
def _kinks(formula: str, domain: Domain) -> dict[float, str]:
    f = parse_formula(formula)
    kinks = breaks.kinks(f, domain)
    vertical = breaks.vertical_tangents(f, domain) if kinks else ()
    return {x: "a vertical tangent" if x in vertical else "a kink" for x in kinks}


def _errs_near(now: Assessment, name: str, x: float) -> bool:
    """Whether the error reaches half of its maximum within two samples of x."""
    measured, samples = now.trial.measured(name), now.trial.problem.partition.x
    assert measured and measured.profile.log_error is not None
    k, t = int(samples.searchsorted(x)), now.trial.mesh.at.t
    near = (samples[max(k - 2, 0)] < t) & (t < samples[min(k + 1, len(samples) - 1)])
    nearby = measured.profile.log_error[near].max(initial=-math.inf)
    return bool(nearby >= now.error(name) - LOG_TWO)


def _too_few(now: Assessment, name: str) -> Finding | None:
    """Good methods fail on these samples too, and Capped resolves f from many more."""
    scene = now.scene
    plain: Changes = {"degree": None, "cap": None, "noise": None, "lifted": None}
    many = str(min(max(4 * scene.n + 3, 511), limits.LARGEST_N))
    try:
        same, more = (Assessment.after(scene, plain | size) for size in ({}, {"n": many}))
    except ValueError:
        return None
    least = min(map(same.error, {"capped", "adaptive", *scene.methods}))
    if not now.is_stable(name) or least < max(now.error(name) - LOG_TWO, now.tolerance):
        return None
    if not more.error("capped") < now.tolerance - _RESOLVED:
        return None
    return Finding(f"{scene.n + 1} samples are too few to follow this function.")
