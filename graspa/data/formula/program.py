"""A parsed formula: a flat list of steps for a stack machine, so evaluation never recurses."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graspa.core.arrays import in_unit

Array = NDArray[np.float64]

# Points evaluated at a time. It bounds the memory of a tall stack, as in (-x)^(-x)^(-x)^….
_BLOCK = 16384


class Apply(NamedTuple):
    """The step that replaces the top `arity` values of the stack with `function` of them."""

    function: Callable[..., Any]
    arity: int
    is_condition: bool = False


Step = Apply | float | None
"""An operation, a number to push, or None to push x."""


@dataclass(frozen=True)
class Formula:
    """A function of x, evaluated in float64 on a scalar or an array of any shape.

    A mask is kept, and a unit refused.

    >>> Formula("x + 1", (None, 1.0, Apply(np.add, 2)))([1, 2]).tolist()
    [2.0, 3.0]
    """

    text: str
    steps: tuple[Step, ...] = field(repr=False, compare=False)

    def __call__(self, x: ArrayLike) -> Array:
        if type(x) is not np.ndarray or x.dtype != np.float64:
            x = in_unit(x, "The x of a formula")
            if np.ma.isMaskedArray(x) or np.ma.is_masked(x):
                # `asarray` gives the plain numbers under any mask, astropy's too.
                return np.ma.array(self(np.asarray(x)), mask=np.ma.getmaskarray(x).copy())
            if np.iscomplexobj(x):
                raise ValueError("x is complex, but a formula takes real numbers: pass x.real.")
        with np.errstate(all="ignore"):
            points = np.asarray(x, dtype=np.float64)
            flat = points.ravel()
            values = np.empty(flat.size)
            for start in range(0, flat.size, _BLOCK):
                values[start : start + _BLOCK] = _run(self.steps, flat[start : start + _BLOCK])
        return values.reshape(points.shape)[()]


def _run(steps: tuple[Step, ...], x: Array) -> Array:
    stack: list[Array] = []
    for step in steps:
        if isinstance(step, Apply):
            first = -step.arity
            stack[first:] = [np.asarray(step.function(*stack[first:]), np.float64)]
        else:
            stack.append(x if step is None else np.asarray(step))
    return stack[0]
