"""A caller's grid, checked. Each refusal gives the cause and the cure."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from graspa.core.arrays import Floats, finite_reals, numbers, show, split_unit
from graspa.methods.catalogue import METHODS, Method
from graspa.methods.grid.regions import Regions
from graspa.methods.options import Options
from graspa.methods.problem import Problem

# The arguments of `interpolate` that have no meaning on a grid, and what to do instead.
_NOT_ON_A_GRID = {
    "log_x": "pass the logarithm of that axis, and of its jumps and points",
    "log_y": "pass np.log(values), and take np.exp of the result",
    "repeats": "give each x and each y once, and put a jump between two of them",
}


def method_and_options(name: Any, given: dict[str, Any]) -> tuple[Method, Options]:
    for option, cure in _NOT_ON_A_GRID.items():
        if given.pop(option, None) not in (None, False, "jump"):
            raise ValueError(f"{option} does not apply to a grid; {cure}.")
    method, options = grid_method(name), Options.checked(**given)
    if options.degree is not None and "degree" not in method.reads:
        raise ValueError(f"The method '{name}' has no degree; leave degree out, or use 'capped'.")
    return method, options


def grid_method(name: Any) -> Method:
    usable = [each for each in METHODS if each != "aaa"]
    if isinstance(name, str) and name in usable:
        return METHODS[name]
    reason = f"method is {name!r}"
    if callable(name):
        reason = "A map of your own knows one axis only"
    elif name == "aaa":
        reason = "AAA may have poles and miss samples, so it cannot go line by line"
    raise ValueError(f"{reason}; on a grid, give one of {', '.join(usable)}.")


def pair(given: Any, name: str, example: str) -> tuple[Any, Any]:
    """An argument that has a part for each axis."""
    try:
        for_x, for_y = (None, None) if given is None else given
        if name == "jumps" or given is None or np.shape(given) == (2, 2):
            return for_x, for_y
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name} is {given!r}; give a part for x and one for y, such as {example}.")


def axis(name: str, given: ArrayLike, jumps: Any, domain: Any, side: str) -> Problem:
    """One axis, as a one-dimensional problem without values."""
    nodes = finite_reals(split_unit(given, name)[0], name)
    if nodes.ndim != 1 or len(nodes) < 2:
        raise ValueError(
            f"{name} has shape {nodes.shape}; give the axis as a flat list of at least two "
            "positions, not as a meshgrid."
        )
    for k in np.flatnonzero(nodes[1:] <= nodes[:-1])[:1]:
        if nodes[k] == nodes[k + 1]:
            raise ValueError(
                f"{name} = {show(nodes[k])} is repeated; keep one of those lines of samples, "
                "and name any jump in jumps."
            )
        raise ValueError(
            f"{name} is not in ascending order: {show(nodes[k + 1])} follows {show(nodes[k])}; "
            f"sort it with np.argsort({name}), and the values along that axis with it."
        )
    try:
        problem = Problem.checked(given, np.zeros(len(nodes)), jumps, domain, side)
        problem.partition.require_nodes()
    except ValueError as error:
        raise ValueError(f"Along {name}: {error}") from None
    return problem


def samples(values: ArrayLike, shape: tuple[int, int]) -> Floats:
    """A copy, with NaN where they were masked."""
    masked = isinstance(values, np.ma.MaskedArray)
    array = numbers(np.ma.getdata(values) if masked else values, "values")
    if array.dtype.kind == "c":
        raise ValueError("values is complex; interpolate its real and imaginary parts apart.")
    if array.shape != shape:
        cure = "give values[i, j] at (x[i], y[j]), for one quantity at a time"
        if array.shape == shape[::-1]:
            cure = "pass values.T, since values[i, j] is at (x[i], y[j])"
        raise ValueError(f"values has shape {array.shape}, but x and y make it {shape}; {cure}.")
    return np.where(np.ma.getmask(values), np.nan, array)


def require_whole_regions(regions: Regions, values: Floats) -> None:
    """Refuse a value that is not finite, unless it is NaN like all others of its region."""
    x, y, missing = regions.x.x, regions.y.x, np.isnan(values)
    if missing.all():
        raise ValueError("All values are NaN or masked; give at least one number.")
    number = regions.at(x, y)
    stray = missing & np.isin(number, number[~missing])
    for i, j in np.argwhere(stray | np.isinf(values))[:1]:
        place = f"at {point(x[i], y[j])}"
        if not stray[i, j]:
            raise ValueError(f"values[{i}, {j}] is {values[i, j]}, {place}; give finite numbers.")
        raise ValueError(
            f"values[{i}, {j}] is NaN or masked, {place}, but other samples of its region are "
            "not; give it a finite value, or make the missing samples a region of their own, "
            "as regions=np.isnan(values) does."
        )


def require_samples(regions: Regions, tx: Floats, ty: Floats) -> None:
    """Refuse a region that holds one of these points but no sample."""
    sampled = np.isin(regions.at(tx, ty), regions.at(regions.x.x, regions.y.x))
    for i, j in np.argwhere(~sampled)[:1]:
        raise ValueError(
            f"The region at {point(tx[i], ty[j])} holds no sample; give it the label of a "
            "neighbouring region, or sample more finely."
        )


def point(x: float, y: float) -> str:
    return f"(x, y) = ({x:.6g}, {y:.6g})"
