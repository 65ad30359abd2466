"""The methods' options. One declared here reaches the library, the command line and the page."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from graspa.core.arrays import real_number, whole_number
from graspa.methods.styles import Track, by_decades, evenly

_LARGEST_KAPPA = 1e100


@dataclass(frozen=True)
class Option:
    """`check` takes a caller's value and the option's name, and gives the value or refuses it.

    `kind` is float, int or bool. The page allows the values within `limits`, and gives an option
    with a `track` a slider.
    """

    kind: type
    label: str
    symbol: str
    help: str
    check: Callable[[Any, str], Any]
    limits: tuple[float, float] = (0, 1)
    track: Track | None = None


def _declared(default: Any, option: Option) -> Any:
    return field(default=default, metadata={"option": option})


def _real(allowed: Callable[[float], bool], cure: str) -> Callable[[Any, str], float]:
    def check(value: Any, name: str) -> float:
        if not allowed(number := real_number(value, name)):
            raise ValueError(f"{name} is {number:g}; give a number {cure}.")
        return number

    return check


def _flag(value: Any, name: str) -> bool:
    if np.ndim(value) or value not in (True, False):
        raise ValueError(f"{name} is {value!r}; give True or False.")
    return bool(value)


@dataclass(frozen=True, kw_only=True)
class Options:
    """The value of every option. A method reads those that its entry names."""

    kappa: float = _declared(
        1e4,
        Option(
            float,
            "Shift",
            "κ",
            "shift in sgibbs and graspa",
            _real(
                lambda kappa: 0 <= kappa <= _LARGEST_KAPPA or kappa == math.inf,
                f"from 0 to {_LARGEST_KAPPA:g}, or math.inf",
            ),
            (0, 1e15),
            by_decades(
                -1, 15, {0: "1", 4: "10⁴", 8: "10⁸", 12: "10¹²", 15.1: "∞"}, True, infinity=True
            ),
        ),
    )
    cap: float = _declared(
        3.0,
        Option(
            float,
            "Cap on",
            "Λ",
            "the largest Λ that capped may have; a piece with few nodes uses less",
            _real(lambda cap: cap >= 1, "of at least 1"),
            (1, 1e6),
            by_decades(0, 3, {0: "1", 1: "10", 2: "100", 3: "1000"}, each=15),
        ),
    )
    alpha: float = _declared(
        1.0,
        Option(
            float,
            "Stretch",
            "α",
            "strength of graspa's stretch",
            _real(lambda alpha: 0 < alpha <= 1, "above 0 and at most 1"),
            (0.01, 1),
            evenly(0.01, 1, 0.01),
        ),
    )
    equalize: bool = _declared(
        False,
        Option(
            bool,
            "Equalize the samples with",
            "V",
            "let graspa even out the nodes of each piece first",
            _flag,
        ),
    )
    degree: int | None = _declared(
        None,
        Option(
            int,
            "Least squares, degree",
            "",
            "fit this degree by least squares, for noisy data",
            lambda degree, name: None if degree is None else whole_number(degree, name, 0),
            (0, 200),
        ),
    )

    @staticmethod
    def checked(**given: Any) -> "Options":
        """A caller's keywords. One that is no option is a TypeError, as for any function."""
        for name in given.keys() - OPTIONS.keys():
            raise TypeError(f"There is no option {name!r}; the options are {', '.join(OPTIONS)}.")
        return Options(**{name: OPTIONS[name].check(value, name) for name, value in given.items()})


OPTIONS: dict[str, Option] = {each.name: each.metadata["option"] for each in fields(Options)}
