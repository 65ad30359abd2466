"""Notes on a fit: constants forced by the cap, missed samples, units and misplaced nodes."""

from collections.abc import Callable

import numpy as np

from graspa.core.arrays import Floats, is_unit, show
from graspa.core.capped import CappedFit
from graspa.core.fit import Fit, LinearFit
from graspa.core.piece_least_squares import PieceLeastSquaresFit
from graspa.methods.problem import Problem
from graspa.methods.rounding import slack

# A method that should pass through the samples may miss one by this much of their size.
_NEAR_ENOUGH = 1e-6
# One side must predict a sample this many times better than the other to claim it.
_CLAIM_RATIO = 4


def flat_spans(problem: Problem, fit: Fit) -> Floats:
    """Where the cap forced a constant: a row with the two ends of each span, in the caller's x.

    A piece with one sample is constant under any cap, and does not count.
    """
    spans = fit.flat_spans() if isinstance(fit, CappedFit) else []
    if not spans:
        return np.empty((0, 2))
    ends, partition = np.array(spans), problem.partition
    first = partition.jumps.searchsorted(ends[:, 0], side="right")
    last = partition.jumps.searchsorted(ends[:, 1])
    samples = partition.node_start[last + 1] - partition.node_start[first]
    return problem.x_out(ends[samples > last + 1 - first])


def fit_notes(
    problem: Problem, fit: Fit, place: Callable[[float], str] = "{:.12g}".format
) -> tuple[str, ...]:
    """Where the fit is not what its method promises. `place` writes an x."""
    spans = flat_spans(problem, fit)
    if spans.size:
        lo, hi = spans[np.diff(spans).argmax()].tolist()
        where = f"from x = {place(lo)} to {place(hi)}"
        if len(spans) > 1:
            where = f"in {len(spans):,} places, the widest {where}"
        # The curve still passes through each sample, so over several it goes in steps.
        if np.count_nonzero((lo <= problem.given.x) & (problem.given.x <= hi)) > 1:
            where += ", one around each sample"
        return (
            f"The cap on Λ forced a constant {where}, so the curve does not follow the slope "
            "there; raise the cap, or add samples.",
        )
    if isinstance(fit, PieceLeastSquaresFit):
        edges = problem.given.edges.tolist()
        return tuple(
            f"From x = {place(edges[k])} to {place(edges[k + 1])} the degree is only {degree}, "
            "because some nodes there are too close to tell apart; give a lower degree."
            for k, degree in fit.lowered()
        )
    if not isinstance(fit, LinearFit):
        # Halves, so that the difference of the largest doubles is finite.
        misses = np.abs(fit.values(problem.partition.node_points()) / 2 - problem.y / 2)
        beyond = (misses - _NEAR_ENOUGH * np.abs(problem.y).max(axis=0) / 2).max(axis=1)
        if (beyond > 0).any():
            return (
                f"The curve misses {np.count_nonzero(beyond > 0):,} of the samples, the worst at "
                f"x = {place(problem.given.x[beyond.argmax()])}.",
            )
    return ()


def unit_notes(problem: Problem) -> tuple[str, ...]:
    """What plain numbers stand for, where x or y came with a unit."""
    notes = []
    if is_unit(problem.x_unit):
        notes.append(f"x is in {problem.x_unit}, and so is any position given as a plain number.")
    if is_unit(problem.y_unit):
        notes.append(
            f"y is in {problem.y_unit}, and values come back as plain numbers in that unit."
        )
    return tuple(notes)


def stray_samples(problem: Problem) -> list[str]:
    """A warning for each node that rounding put on one side of a jump, and its value on the other.

    >>> x = np.linspace(0, 1, 11)
    >>> stray_samples(Problem.checked(x, np.arange(11) > 3, [0.3]))  # doctest: +ELLIPSIS
    ["The node 0.30000000000000004 lies a rounding error to the right of the jump at 0.3, ...
    """
    given, found = problem.given, []
    a, b = given.domain
    reach, first = slack(given.jumps, problem.epsilon, b - a), given.node_start[1:-1]
    # From the node to its own piece is a step of +1 right of a jump, and −1 left of it.
    for step, nodes in ((1, first), (-1, first - 1)):
        distance = np.abs(given.x.take(nodes, mode="clip") - given.jumps)
        for k in np.flatnonzero((distance > 0) & (distance <= reach)).tolist():
            own, other = (k + 1, k) if step > 0 else (k, k + 1)
            if _belongs_across(problem, nodes[k], step, given.counts[own] - 1, given.counts[other]):
                here, there = ("right", "left")[::step]
                found.append(
                    f"The node {show(given.x[nodes[k]])} lies a rounding error to the {here} of "
                    f"the jump at {show(given.jumps[k])}, but its value belongs to the {there}; "
                    f"put the jump exactly on that node, with side='{there}'."
                )
    return found


def _belongs_across(problem: Problem, node: int, step: int, own: int, other: int) -> bool:
    """Whether the `other` nodes across the jump predict this one plainly better than its `own`."""
    if own < 1 or other < 1:
        return False
    x, y = problem.partition.x, problem.y

    def extrapolation_errors(direction: int, count: int) -> tuple[Floats, Floats]:
        """Of the line through the two nearest: at the node, and the worst at the next few."""
        near = node + direction * np.arange(1, min(count, 6) + 1)
        if count == 1:
            return np.abs(y[near[0]] - y[node]), np.zeros(y.shape[1])
        slope = np.diff(y[near], axis=0) / np.diff(x[near])[:, None]
        targets = np.concatenate([[node], near[:-2]])
        misses = np.abs(y[near[:-1]] + slope * (x[targets] - x[near[:-1]])[:, None] - y[targets])
        return misses[0], misses[1:].max(axis=0, initial=0)

    with np.errstate(all="ignore"):
        here, typical = extrapolation_errors(step, own)
        there, _ = extrapolation_errors(-step, other)
        floor = np.maximum(typical, _NEAR_ENOUGH * np.abs(y[node]))
        return bool((here > _CLAIM_RATIO * np.maximum(there, floor)).any())
