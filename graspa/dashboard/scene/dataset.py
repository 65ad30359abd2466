"""A visitor's samples, which live in the browser and travel with each request."""

from typing import Any

import numpy as np

from graspa.dashboard.scene import limits, readers
from graspa.methods.problem import Problem
from graspa.studies.setting import Dataset

# What a new table opens with. It is written into the scene, so the defaults of links stay.
TABLE_METHOD = "monotone"


def read_dataset(posted: Any) -> Dataset:
    """Raises ValueError unless `posted` is a table that the page can work on."""
    if not isinstance(posted, dict):
        raise ValueError("it is not a table of x and y")
    x, y = (_column(posted.get(name), name) for name in "xy")
    problem = Problem.checked(x, y)
    if len(problem.given.repeated) > limits.MOST_REPEATS:
        raise ValueError(
            f"{len(problem.given.repeated)} values of x stand twice, and the page allows "
            f"{limits.MOST_REPEATS} such breaks; `graspa fit` has no limit"
        )
    readers.interval(readers.write(problem.given.domain))
    dates = posted.get("dates") is True
    if dates and not -6e10 < min(x) <= max(x) < 2.5e11:
        raise ValueError("its dates lie outside the years 100 to 9890")
    return Dataset(
        tuple(problem.given.x.tolist()),
        tuple(problem.y[:, 0].tolist()),
        _name(posted.get("name"), "data"),
        _name(posted.get("x_name"), "x"),
        _name(posted.get("y_name"), "y"),
        dates,
    )


def suits_logarithms(values: tuple[float, ...]) -> bool:
    """Whether the values are positive and span three decades or more."""
    return 0 < 1000 * min(values) <= max(values)


def _name(posted: Any, default: str) -> str:
    text = posted[:80] if isinstance(posted, str) else ""
    return "".join(letter if letter.isprintable() else " " for letter in text).strip() or default


def _column(values: Any, name: str) -> list[float]:
    if not isinstance(values, list | tuple) or not {*map(type, values)} <= {int, float}:
        raise ValueError(f"its {name} is not a list of numbers")
    if not 2 <= len(values) <= limits.MOST_SAMPLES:
        raise ValueError(f"it has {len(values)} samples; give 2 to {limits.MOST_SAMPLES}")
    if not (np.abs(np.array(values, object)) < 1e300).all():
        raise ValueError(f"its {name} has a value that is not below 1e300")
    return list(values)
