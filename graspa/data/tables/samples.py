"""The result of reading a table: the samples, and the lines that were skipped."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, slots=True)
class Skipped:
    """A line that gave no sample: its number from 1, why, and how it starts.

    Inside a transposed table the number is that of a column, and `unit` says so.
    """

    line: int
    reason: str
    text: str
    unit: str = "line"


@dataclass(frozen=True, eq=False)
class Samples:
    """Two columns of a table, ready for `graspa.interpolate`.

    Attributes:
        x: Ascending. An x listed twice stays twice, with its left-hand value first.
        y: The value at each x.
        jumps: The x listed twice with different values.
        breaks: The x listed twice with the same value: kinks.
        x_name: The name of the x column.
        y_name: The name of the y column.
        dates: Whether x was dates, and is now seconds since 1970 UTC.
        skipped: Every line that is neither a sample nor the header.
        notes: Sentences on whatever was assumed or reordered.
    """

    x: NDArray[np.float64]
    y: NDArray[np.float64]
    jumps: NDArray[np.float64]
    breaks: NDArray[np.float64]
    x_name: str = "x"
    y_name: str = "y"
    dates: bool = False
    skipped: tuple[Skipped, ...] = ()
    notes: tuple[str, ...] = ()
