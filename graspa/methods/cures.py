"""What would mend a curve's flaws: a cut at a jump, logarithms, or the method `monotone`.

A cut or logarithms are offered only after the samples have been fitted so and checked again.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.fit import Fit
from graspa.data.detect import unmarked_edges
from graspa.methods.catalogue import METHODS
from graspa.methods.flaws import Flaw, find_flaws
from graspa.methods.options import Options
from graspa.methods.problem import Problem

# A cut helps if it leaves no flaw above this share of the worst.
_LEFT_BY_A_CUT = 0.5
# Logarithms suit samples that they make this many times straighter.
_STRAIGHTER = 2
_MOST_NAMED = 3


@dataclass(frozen=True)
class Cure:
    """Add the `jumps`, work with `log_x` and `log_y` as given here, or change to "monotone".

    `remaining` are the flaws that the curve has then. Only a cut can leave any.
    """

    kind: Literal["jumps", "logarithms", "monotone"]
    jumps: tuple[float, ...] = ()
    log_x: bool = False
    log_y: bool = False
    remaining: tuple[Flaw, ...] = ()


def find_cures(
    problem: Problem, method: str, options: Options, flaws: tuple[Flaw, ...]
) -> Iterator[Cure]:
    """What helps against the `flaws` of this method's curve. Each is tried as it is asked for.

    A method that is not in the catalogue, such as a caller's map, is offered "monotone" alone.
    """
    if not flaws:
        return
    if method in METHODS:
        for attempt in _cut, _logarithms:
            cure = None
            with suppress(ValueError):  # The method refuses the samples in that form.
                cure = attempt(problem, lambda p: _flaws_of(p, method, options), flaws[0])
            if cure:
                yield cure
    # It is proven to keep the shape, wherever it can be built.
    if problem.partition.counts.all():
        yield Cure("monotone")


def shape_notes(problem: Problem, fit: Fit, method: str, options: Options) -> tuple[str, ...]:
    """One note on the flaws of the curve and their cures, in the library's words, or none."""
    flaws = find_flaws(problem, fit)
    if not flaws:
        return ()
    sentences = [_described(flaw, problem.shape) for flaw in flaws]
    sentences += [_advice(cure, options) for cure in find_cures(problem, method, options, flaws)]
    return (" ".join(sentences),)


def _described(flaw: Flaw, shape: tuple[int, ...]) -> str:
    index = [int(k) for k in np.unravel_index(flaw.series, shape)]
    return flaw.sentence(subject=f"Series {index}") if index else flaw.sentence()


def _advice(cure: Cure, options: Options) -> str:
    if cure.kind == "monotone":
        without = "" if options.degree is None else ", without a degree,"
        return f"With method='monotone'{without} the curve keeps the shape of the samples."
    if cure.kind == "logarithms":
        asked = [f"{name}=True" for name in ("log_x", "log_y") if getattr(cure, name)]
        return (
            f"The samples are straighter in logarithms, so {' and '.join(asked)} would cure this."
        )
    count, effect = len(cure.jumps), "lessen" if cure.remaining else "cure"
    places = ", ".join(f"x = {jump:.12g}" for jump in cure.jumps[:_MOST_NAMED])
    places += f" and {count - _MOST_NAMED:,} more" if count > _MOST_NAMED else ""
    found, them = ("is a jump", "it") if count == 1 else ("are jumps", "them")
    return f"There {found} at {places}, and adding {them} to jumps would {effect} this."


def _flaws_of(problem: Problem, method: str, options: Options) -> tuple[Flaw, ...]:
    return find_flaws(problem, METHODS[method].fit(problem.partition, problem.y, options))


def _changed(problem: Problem, jumps: Floats, log_x: bool, log_y: bool) -> Problem:
    given, y = problem.given, problem.y_out(problem.y)
    return Problem.checked(given.x, y, jumps, given.domain, given.side, log_x, log_y)


_Check = Callable[[Problem], tuple[Flaw, ...]]


def _cut(problem: Problem, check: _Check, worst: Flaw) -> Cure | None:
    edges = unmarked_edges(replace(problem, y=problem.y[:, [worst.series]]))
    known = problem.given.jumps
    # A jump that is named among an edge's samples stands for that edge.
    found = tuple(
        edge.x
        for edge in edges
        if edge.kind == "jump"
        and known.searchsorted(edge.lo) == known.searchsorted(edge.hi, "right")
    )
    if not found:
        return None
    left = check(_changed(problem, np.union1d(known, found), problem.log_x, problem.log_y))
    helps = not left or left[0].share <= _LEFT_BY_A_CUT * worst.share
    return Cure("jumps", found, remaining=left) if helps else None


def _logarithms(problem: Problem, check: _Check, worst: Flaw) -> Cure | None:
    """The straightest choice of axes among those that leave no flaw."""
    across = {problem.log_x, problem.given.domain[0] > 0}
    up = {problem.log_y, problem.log_y or bool(problem.y.min() > 0)}
    others = [
        _changed(problem, problem.given.jumps, log_x, log_y)
        for log_x in across
        for log_y in up
        if (log_x, log_y) != (problem.log_x, problem.log_y)
    ]
    for other in sorted(others, key=lambda other: _bend(other, worst.series)):
        suits = _STRAIGHTER * _bend(other, worst.series) < _bend(problem, worst.series)
        if suits and not check(other):
            return Cure("logarithms", log_x=other.log_x, log_y=other.log_y)
    return None


def _bend(problem: Problem, series: int) -> float:
    """How far a sample lies from its neighbours' chord: the geometric mean, in the units of y."""
    x, y, piece = problem.partition.x, problem.y[:, series], problem.partition.node_piece
    k = np.flatnonzero(piece[:-2] == piece[2:]) + 1
    if not k.size:
        return 0.0
    with np.errstate(all="ignore"):
        u = (x[k] - x[k - 1]) / (x[k + 1] - x[k - 1])
        chord, sample = problem.y_out((1 - u) * y[k - 1] + u * y[k + 1]), problem.y_out(y[k])
        # A sample that happens to lie on its chord counts as six digits, not as all of them.
        misses = np.abs(chord - sample) + 1e-6 * np.abs(sample) + np.finfo(float).tiny
        return float(np.exp(np.log(misses).mean()))
