"""Every constant and function that a formula can name. A new one takes one entry here."""

import math
from collections.abc import Callable
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from graspa.data.formula import logic
from graspa.data.formula.program import Array


class Function(NamedTuple):
    """A vectorised function and how many arguments it takes (`most` is None for any number)."""

    apply: Callable[..., Any]
    fewest: int = 1
    most: int | None = 1
    is_condition: bool = False


def _reciprocal_of(function: np.ufunc, x: Array) -> Any:
    return 1 / function(x)


def _fold(function: np.ufunc, *values: Array) -> Array:
    return reduce(function, values)


def _pointwise(function: Callable[[float], float], x: Array) -> Array:
    return np.array([function(value) for value in x.ravel().tolist()]).reshape(x.shape)


def _gamma(x: float) -> float:
    try:
        return math.gamma(x)
    except OverflowError:
        return math.copysign(math.inf, x)
    except ValueError:
        return math.nan


def _log(x: Array, base: Array | float = math.e) -> Any:
    return np.log(x) / np.log(base)


def _heaviside(x: Array, at_zero: Array | float = 0.5) -> Any:
    return np.heaviside(x, at_zero)


def _round(x: Array) -> Array:
    """The nearest integer, halves away from zero. floor(x + 0.5) errs just below a half."""
    whole = np.trunc(x)
    return np.where(np.abs(x - whole) >= 0.5, whole + np.sign(x), whole)


def _frac(x: Array) -> Any:
    return x - np.floor(x)


def _root(x: Array, n: Array) -> Array:
    """The real n-th root, which exists for negative x when n is odd."""
    return np.where(np.mod(n, 2) == 1, np.sign(x) * np.abs(x) ** (1 / n), x ** (1 / n))


CONSTANTS = {"pi": math.pi, "tau": math.tau, "e": math.e}

_SPELLINGS = {
    "sin": Function(np.sin),
    "cos": Function(np.cos),
    "tan tg": Function(np.tan),
    "cot": Function(partial(_reciprocal_of, np.tan)),
    "sec": Function(partial(_reciprocal_of, np.cos)),
    "csc cosec": Function(partial(_reciprocal_of, np.sin)),
    "asin arcsin": Function(np.arcsin),
    "acos arccos": Function(np.arccos),
    "atan arctan": Function(np.arctan),
    "atan2 arctan2": Function(np.arctan2, 2, 2),
    "sinh": Function(np.sinh),
    "cosh": Function(np.cosh),
    "tanh": Function(np.tanh),
    "coth": Function(partial(_reciprocal_of, np.tanh)),
    "sech": Function(partial(_reciprocal_of, np.cosh)),
    "csch": Function(partial(_reciprocal_of, np.sinh)),
    "asinh arcsinh arsinh": Function(np.arcsinh),
    "acosh arccosh arcosh": Function(np.arccosh),
    "atanh arctanh artanh": Function(np.arctanh),
    "sinc": Function(np.sinc),
    "exp": Function(np.exp),
    "exp2": Function(np.exp2),
    "expm1": Function(np.expm1),
    "ln": Function(np.log),
    "log": Function(_log, 1, 2),
    "log2 log_2": Function(np.log2),
    "log10 log_10": Function(np.log10),
    "log1p": Function(np.log1p),
    "sqrt": Function(np.sqrt),
    "cbrt": Function(np.cbrt),
    "nthroot": Function(_root, 2, 2),
    "pow power": Function(np.power, 2, 2),
    "hypot": Function(np.hypot, 2, 2),
    "abs fabs absolute": Function(np.abs),
    "sign sgn signum": Function(np.sign),
    "heaviside step h": Function(_heaviside, 1, 2),
    "floor": Function(np.floor),
    "ceil ceiling": Function(np.ceil),
    "round": Function(_round),
    "rint": Function(np.rint),
    "trunc fix": Function(np.trunc),
    "frac": Function(_frac),
    "mod": Function(np.mod, 2, 2),
    "rem fmod": Function(np.fmod, 2, 2),
    "min minimum": Function(partial(_fold, np.minimum), 2, None),
    "max maximum": Function(partial(_fold, np.maximum), 2, None),
    "clip clamp": Function(np.clip, 3, 3),
    "erf": Function(partial(_pointwise, math.erf)),
    "erfc": Function(partial(_pointwise, math.erfc)),
    "gamma": Function(partial(_pointwise, _gamma)),
    "where if ifelse": Function(logic.choose, 3, 3),
    "logical_and": Function(logic.both, 2, 2, is_condition=True),
    "logical_or": Function(logic.either, 2, 2, is_condition=True),
    "logical_not": Function(logic.negate, is_condition=True),
}

FUNCTIONS = {name: function for names, function in _SPELLINGS.items() for name in names.split()}
