"""The example functions. An entry in `EXAMPLES` reaches the page and its links."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from graspa.core.arrays import Domain, Floats


@dataclass(frozen=True)
class Example:
    """A function with one formula on each piece. With more pieces, the formulas repeat in turn.

    In a formula, `{lo}` and `{hi}` stand for the ends of its piece. `poles` are those of the
    first formula in the upper half-plane; the other formulas have none.
    """

    label: str
    branches: tuple[str, ...]
    jumps: tuple[float, ...] = ()
    domain: Domain = (-1.0, 1.0)
    poles: tuple[complex, ...] = ()


def formulas_by_piece(branches: Sequence[str], edges: Sequence[float]) -> list[str]:
    """The formula of each piece between the `edges`."""
    return [
        branches[k % len(branches)]
        .replace("{lo}", f"({edges[k]!r})")
        .replace("{hi}", f"({edges[k + 1]!r})")
        for k in range(len(edges) - 1)
    ]


def piecewise(
    functions: Sequence[Callable[[Floats], Floats]], jumps: Sequence[float], side: str
) -> Callable[[Floats], Floats]:
    """The function that is `functions[τ]` on piece τ."""
    if len(set(functions)) == 1:
        return functions[0]
    cuts = np.array(jumps)
    # A formula that recurs is evaluated once for all of its pieces.
    distinct = [*dict.fromkeys(functions)]
    branch_of_piece = np.array([distinct.index(function) for function in functions])

    def f(x: Floats) -> Floats:
        branch = branch_of_piece[cuts.searchsorted(x, side="left" if side == "left" else "right")]
        y = np.empty(x.shape)
        for k, function in enumerate(distinct):
            here = (branch == k).nonzero()
            if here[0].size:
                y[here] = function(x[here])
        return y

    return f


def _sod() -> Example:
    """The density in Sod's shock tube at time 0.2, from the exact Riemann solution.

    The gas (γ = 1.4) starts at rest, with density and pressure (1, 1) left of x = ½ and
    (0.125, 0.1) right of it. A rarefaction fan runs left; a contact and a shock run right.
    """
    gamma, time, density, pressure = 1.4, 0.2, 0.125, 0.1
    sound, mu = math.sqrt(gamma), (gamma - 1) / (gamma + 1)

    def speed_behind_fan(p: float) -> float:
        return 2 * sound / (gamma - 1) * (1 - math.pow(p, (gamma - 1) / (2 * gamma)))

    def speed_behind_shock(p: float) -> float:
        return (p - pressure) * math.sqrt((1 - mu) / (density * (p + mu * pressure)))

    low, high = pressure, 1.0
    while low < (p := (low + high) / 2) < high:
        low, high = (p, high) if speed_behind_fan(p) > speed_behind_shock(p) else (low, p)
    speed = speed_behind_fan(p)
    shocked = density * (p + mu * pressure) / (pressure + mu * p)
    fan = f"({1 - mu:.15g} - {mu / (sound * time):.15g}*(x - 0.5))^5"
    return Example(
        "Sod's shock tube",
        (f"min(1, max({p ** (1 / gamma):.15g}, {fan}))", f"{shocked:.15g}", f"{density}"),
        (
            round(0.5 + speed * time, 6),
            round(0.5 + speed * shocked / (shocked - density) * time, 6),
        ),
        (0.0, 1.0),
    )


_WAVE = "sin(2x)*cos(3x) + 1/2"

EXAMPLES = {
    "f1": Example(
        "f₁, from the paper", ("1/(25(2x + 1)^2 + 1) - 1/2", _WAVE), (0.0,), poles=(-0.5 + 0.1j,)
    ),
    "f2": Example(
        "f₂, from the paper",
        ("1/(25(4x + 3)^2 + 1) - 1/2", _WAVE, "abs(4x - 1)", _WAVE),
        (-0.5, 0.0, 0.5),
        poles=(-0.75 + 0.05j,),
    ),
    "runge": Example("Runge's function", ("1/(1 + 25x^2)",), poles=(0.2j,)),
    "step": Example("Step", ("0", "1"), (0.0,)),
    "sawtooth": Example("Sawtooth", ("2(x - {lo})/({hi} - {lo}) - 1",), (-0.5, 0.0, 0.5)),
    "sod": _sod(),
}
