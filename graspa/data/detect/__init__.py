"""Edge detection: find jumps, kinks and steep fronts from samples alone.

Start at `search`, which runs the stages in order:

1. `noise` estimates the noise level.
2. `large_jumps` screens every cell by polynomial `annihilation`, and tests each candidate by
   Bayesian `model_selection`.
3. `fronts` finds rises that span several cells.
4. `sliding_windows` screens for jumps of a few times the noise, and tests each candidate by a
   `likelihood_ratio` against a polynomial trend.
5. `kinks` finds jumps of the slope.

`edges` then measures each result in the caller's units.
"""

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Floats
from graspa.data.detect.edges import Edge, Sampled, measured
from graspa.data.detect.search import find_changepoints
from graspa.data.detect.signal import Signal

__all__ = ["Edge", "find_jumps", "unmarked_edges"]


def find_jumps(x: ArrayLike, y: ArrayLike, kinks: bool = False) -> Floats:
    """The sorted locations of the jumps in samples y of a piecewise smooth function at nodes x.

    >>> x = np.arange(100)
    >>> find_jumps(x, np.sin(x / 9) + 0.2 * (x > 30) + np.tanh((x - 70) / 2)).tolist()
    [30.5]

    A jump between two samples is placed midway. It is placed at a sample whose x is listed twice
    with different values, or whose value lies partway up the jump, as sign(0) does. A jump needs
    two samples on each side, so a lone outlier is none. Nodes may be uneven and in any order.

    With `kinks`, the jumps of the slope are included, each where the curves of its sides meet.

    >>> find_jumps(x, abs(x - 60.25) + 9 * (x > 30), kinks=True).round(9).tolist()
    [30.5, 60.25]
    """
    signal = Signal.of(x, y)
    points, _ = find_changepoints(signal, kinks)
    cuts = [signal.x_at(point.place) for point in points if point.kind in ("jump", "kink")]
    return np.union1d(signal.listed_jumps, cuts)


def unmarked_edges(problem: Sampled, kinks: bool = False) -> list[Edge]:
    """The edges that no repeated x marks, ascending, sought in the logarithms `problem` has.

    Cutting at all of them, or at any of them, leaves a sample in every piece.

    >>> from graspa.methods.problem import Problem
    >>> unmarked_edges(Problem.checked(range(6), [5, 5, 5, 9, 9, 9]))
    [Edge(kind='jump', x=2.5, lo=2.0, hi=3.0, height=4.0, share=1.0)]
    """
    signal = Signal.of(problem.partition.x, problem.y[:, 0])
    return measured(problem, signal, *find_changepoints(signal, kinks))
