"""Array types, and the checks that turn a caller's input into them."""

import math
import operator
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
Domain = tuple[float, float]

# A working matrix of this many doubles stays in the second-level cache.
_BLOCK = 1 << 15
_MOST_SHOWN = 3
_LEAST_WIDTH = 1e-290
_PLAIN_TYPES = frozenset({float, int, np.float64})


def blocks(count: int, width: int) -> Iterator[slice]:
    """Slices over `count` rows, sized so that a slice of rows `width` long stays in cache."""
    step = max(16, _BLOCK // max(width, 1))
    return (slice(start, start + step) for start in range(0, count, step))


def keep_freed_memory() -> None:
    """Tune the allocator of the whole process, so only a program that owns it should call this.

    glibc returns freed memory to the system, and faults it in again for the next matrix, unless it
    has once seen a larger block freed. That costs a third of a frame, or of a search for jumps.
    """
    np.empty(1 << 19)


def greatest(values: Floats) -> float:
    """`values.max()`, which on a small array takes several times as long as this."""
    return values.item(values.argmax())


def least(values: Floats) -> float:
    return values.item(values.argmin())


def show(value: float) -> str:
    """A number for a message: short, but with every digit that tells it from its neighbours."""
    return repr(float(value)).removesuffix(".0")


def show_some(values: Floats) -> str:
    """
    >>> show_some(np.arange(2.0)), show_some(np.arange(9.0))
    ('0, 1', '0, 1, 2 and 6 more')
    """
    text, more = ", ".join(map(show, values[:_MOST_SHOWN])), len(values) - _MOST_SHOWN
    return f"{text} and {more:,} more" if more > 0 else text


def split_unit(values: Any, name: str) -> tuple[Any, Any]:
    """The numbers in a quantity of astropy, pint or their like, and its unit or None."""
    if type(values) is np.ndarray or type(values) in _PLAIN_TYPES:
        return values, None
    if isinstance(values, list | tuple):
        if _PLAIN_TYPES.issuperset(map(type, values)):
            return np.asarray(values), None
        parts, units = zip(*(split_unit(value, name) for value in values), strict=True)
        for unit in units:
            _require_unit(unit, units[0], name, f"{name}[0]")
        # NumPy would drop the masks of a list's items.
        masked = any(map(np.ma.is_masked, parts))
        return np.ma.stack(parts) if masked else parts, units[0]
    if hasattr(type(values), "magnitude"):
        bare, unit = values.magnitude, getattr(values, "units", None)
    elif isinstance(values, np.ndarray) or hasattr(type(values), "value"):
        bare = getattr(values, "value", values)
        unit = getattr(values, "unit", getattr(values, "units", None))
    else:
        return values, None
    return bare, unit


def is_unit(unit: Any) -> bool:
    """False for None, and for the unit of a pure number."""
    return unit is not None and str(unit) not in ("", "dimensionless")


def _require_unit(unit: Any, wanted: Any, name: str, owner: str) -> None:
    if unit is None:
        return
    has = f"is in {unit}" if is_unit(unit) else "is dimensionless"
    if is_unit(wanted):
        if unit != wanted:
            raise ValueError(f"{name} {has}, but {owner} is in {wanted}; convert it to {wanted}.")
    elif is_unit(unit):
        but = f", but {owner} has no unit" if owner else ""
        raise ValueError(f"{name} {has}{but}; give plain numbers, in the unit you mean.")


def in_unit(values: Any, name: str, unit: Any = None, owner: str = "") -> Any:
    """The numbers in `values`, which are plain or in the `unit` that `owner` has."""
    bare, own = split_unit(values, name)
    _require_unit(own, unit, name, owner)
    return bare


def as_array(values: ArrayLike, name: str) -> NDArray[Any]:
    """`values` as an array of their own type. A mask or a unit is refused, never dropped."""
    if type(values) is np.ndarray:
        return values
    values = in_unit(values, name)
    if type(values) is not np.ndarray and np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; remove them first.")
    try:
        return np.asarray(values)
    except (TypeError, ValueError) as error:
        raise _not_numbers(name, error) from None


def numbers(values: ArrayLike, name: str) -> NDArray[Any]:
    """`values` as float64 or complex128. The result may be `values` itself: do not write to it."""
    if type(values) is np.ndarray and values.dtype == np.float64:
        return values
    array = as_array(values, name)
    try:
        if array.dtype.kind == "O" and any(np.iscomplexobj(value) for value in array.flat):
            array = array.astype(np.complex128)
        if array.dtype.kind not in "biufcO":
            raise TypeError(f"it holds {array.dtype}")
        return array.astype(np.complex128 if array.dtype.kind == "c" else np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise _not_numbers(name, error) from None


def _not_numbers(name: str, error: Exception) -> ValueError:
    return ValueError(
        f"{name} must be an array of numbers ({error}); convert it, dates for instance by "
        "(x - x[0]) / np.timedelta64(1, 's')."
    )


def finite_reals(values: ArrayLike, name: str) -> Floats:
    """`values` as float64, all finite. The result may be `values` itself: do not write to it."""
    array = numbers(values, name)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} is complex; give real numbers.")
    if np.count_nonzero(np.isfinite(array)) < array.size:
        where = int(np.argmin(np.isfinite(array)))
        place = f"{name}[{where}]" if array.ndim == 1 else name
        raise ValueError(f"{place} is {array.flat[where]}; give finite numbers.")
    return array


def sampled(
    function: Callable[[Floats], ArrayLike],
    t: Floats,
    name: str,
    trailing: tuple[int, ...] = (),
    unit: Any = None,
) -> NDArray[Any]:
    """A caller's function at the points `t`, all finite. A constant is spread over them.

    Its values are plain, or in the `unit` of y.
    """
    try:
        values = numbers(in_unit(function(t.copy()), f"{name}(x)", unit, "y"), f"{name}(x)")
    except TypeError as error:
        raise ValueError(
            f"{name} cannot be called on an array ({error}); give a vectorised function."
        ) from error
    if values.ndim and values.shape != t.shape + trailing:
        raise ValueError(
            f"{name} returned shape {values.shape} where {t.shape + trailing} was due; "
            "give a vectorised function."
        )
    values = np.broadcast_to(values, t.shape + trailing)
    for bad in np.argwhere(~np.isfinite(values)):
        raise ValueError(f"{name} is not finite at x = {show(t[bad[0]])}; define it there.")
    return values


def real_number(value: float, name: str) -> float:
    """`value` as a float, which may be infinite."""
    array = numbers(value, name)
    if array.ndim or array.dtype.kind == "c" or np.isnan(array):
        raise ValueError(f"{name} is {value!r}; give one real number.")
    return float(array)


def whole_number(value: int, name: str, lowest: int) -> int:
    """`value` as an int of at least `lowest`."""
    try:
        if operator.index(value) >= lowest:
            return operator.index(value)
    except TypeError:
        pass
    raise ValueError(f"{name} is {value!r}; give an integer of at least {lowest}.")


def interval(domain: ArrayLike) -> Domain:
    """`domain` as a pair a < b."""
    if isinstance(domain, tuple) and len(domain) == 2:
        a, b = domain
        if type(a) is type(b) is float and _LEAST_WIDTH < b - a < math.inf:
            return a, b
    ends = finite_reals(domain, "domain")
    if ends.shape != (2,) or not ends[0] < ends[1]:
        raise ValueError(f"domain is {ends.tolist()}; give two numbers (a, b) with a < b.")
    a, b = float(ends[0]), float(ends[1])
    if not _LEAST_WIDTH < b - a < math.inf:
        raise ValueError(f"The width of the domain ({a}, {b}) is out of range; rescale x.")
    return a, b
