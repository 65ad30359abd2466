"""The parameters of an experiment (`Setting`), and the nodes and samples that they give."""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import lru_cache

import numpy as np

from graspa.core import nodes
from graspa.core.arrays import Domain, Floats, interval, show
from graspa.core.pieces import Partition
from graspa.data.breaks import discontinuities, poles
from graspa.data.examples import EXAMPLES, formulas_by_piece, piecewise
from graspa.data.formula import parse_formula
from graspa.methods import Options
from graspa.methods.problem import Problem
from graspa.methods.rounding import holding

Function = Callable[[Floats], Floats]

_LARGEST_SAMPLE = 1e300
# How exactly a formula's jump is found, and what share of the domain counts as near a breakpoint.
_FOUND_TO_ULPS, _NEARBY = 16, 0.01


@dataclass(frozen=True)
class Family:
    """`make` takes n, then the fields of the setting named in `arguments`, and the domain."""

    label: str
    make: Callable[..., Floats]
    arguments: tuple[str, ...] = ()


FAMILIES = {
    "equispaced": Family("Equispaced", nodes.equispaced),
    "chebyshev": Family("Chebyshev", nodes.chebyshev),
    "lobatto": Family("Chebyshev-Lobatto", nodes.chebyshev_lobatto),
    "beta-gamma": Family("(β, γ)-Chebyshev", nodes.beta_gamma_chebyshev, ("beta", "gamma")),
    "random": Family("Random", nodes.random_nodes, ("seed",)),
}


@dataclass(frozen=True)
class Dataset:
    """Samples from a table, in ascending x."""

    x: tuple[float, ...]
    y: tuple[float, ...]
    name: str = "data"
    x_name: str = "x"
    y_name: str = "y"
    dates: bool = False


@dataclass(frozen=True)
class Setting(Options):
    """Everything that the numbers depend on, the methods' options included.

    `function` names an example, or is "formula" or "data". The function's branches change at
    `jumps`, unless `pinned` keeps them elsewhere. `moved` gives nodes by index a new position.
    `lifted` raises samples by index, after the noise; under `logy` it raises ln y.
    """

    function: str = "f1"
    formula: str = ""
    data: Dataset | None = None
    domain: Domain = (-1.0, 1.0)
    jumps: tuple[float, ...] = (0.0,)
    pinned: tuple[float, ...] | None = None
    side: str = "left"
    n: int = 23
    nodes: str = "equispaced"
    beta: float = 0.1
    gamma: float = 0.1
    seed: int = 0
    moved: tuple[tuple[int, float], ...] = ()
    lifted: tuple[tuple[int, float], ...] = ()
    noise: float = 0.0
    logx: bool = False
    logy: bool = False

    def plain(self) -> "Setting":
        """The setting alone, without what a subclass adds."""
        return Setting(**{field.name: getattr(self, field.name) for field in fields(Setting)})

    def inner(self, jumps: tuple[float, ...]) -> list[float]:
        """The distinct `jumps` that lie strictly inside the domain."""
        return sorted({jump for jump in jumps if self.domain[0] < jump < self.domain[1]})

    @property
    def dates(self) -> bool:
        """Whether x is in seconds since 1970."""
        return self.data is not None and self.data.dates

    @property
    def cuts(self) -> list[float]:
        """The jumps that the methods are told about."""
        return self.inner(self.jumps)

    @property
    def breakpoints(self) -> list[float]:
        """Where the function changes from one branch to the next."""
        return self.inner(self.jumps if self.pinned is None else self.pinned)

    @property
    def branch_edges(self) -> list[float]:
        """The breakpoints, between the two ends of the domain."""
        return [self.domain[0], *self.breakpoints, self.domain[1]]

    @property
    def branches(self) -> tuple[str, ...]:
        if self.function == "formula":
            return tuple(part.strip() for part in self.formula.split(";"))
        return EXAMPLES[self.function].branches

    @property
    def formulas(self) -> list[str]:
        """The function's formula between each pair of breakpoints."""
        return formulas_by_piece(self.branches, self.branch_edges)

    def node_positions(self) -> Floats:
        family = FAMILIES[self.nodes]
        arguments = {name: getattr(self, name) for name in family.arguments}
        x = family.make(self.n, domain=self.domain, **arguments)
        for index, position in self.moved:
            x[index] = position
        x.sort()
        return x

    def unit_noise(self) -> Floats:
        """Uniform in [−1, 1) at each node. Links depend on these values."""
        return nodes.uniform([self.seed, 1], self.n + 1)

    def shifts(self, count: int) -> Floats:
        """How far each of `count` samples is lifted."""
        shifts = np.zeros(count)
        for index, amount in self.lifted:
            if not 0 <= index < count:
                raise ValueError(
                    f"Sample {index} is lifted, but there are {count} samples; "
                    f"lift one from 0 to {count - 1}."
                )
            if not abs(amount) < _LARGEST_SAMPLE:
                raise ValueError(f"Sample {index} is lifted by {amount:g}; give a smaller amount.")
            shifts[index] = amount
        return shifts


def sampled_problem(setting: Setting) -> tuple[Problem, Function | None, tuple[float, ...]]:
    """The samples, the function if they are not a table's, and where that function jumps.

    Raises ValueError if the samples cannot be had, as when f is not finite at a node.
    """
    breaks: tuple[float, ...]
    if data := setting.data:
        f, breaks, logs = None, (), (setting.logx, setting.logy)
        problem = Problem.checked(data.x, data.y, setting.cuts, None, setting.side, *logs)
    else:
        f, breaks = function_of(setting)
        problem = _sampled(setting, f)
    if setting.lifted:
        problem = replace(problem, y=problem.y + setting.shifts(len(problem.y))[:, None])
    return problem, f, breaks


def _sampled(setting: Setting, f: Function) -> Problem:
    x = setting.node_positions()
    for twice in x[1:][x[1:] == x[:-1]]:
        raise ValueError(f"Two samples coincide at x = {show(twice)}; move one of them.")
    y = f(x)
    for bad in (~(np.abs(y) < _LARGEST_SAMPLE)).nonzero()[0]:
        what = "is undefined" if math.isnan(y[bad]) else "is infinite or too large"
        raise ValueError(
            f"The function {what} at the sample x = {show(x[bad])}; "
            "change the formula, the domain or n."
        )
    if setting.noise:
        y = y + setting.noise * setting.unit_noise()
        return Problem.checked(x, y, setting.cuts, setting.domain, setting.side)
    domain = holding(interval(setting.domain), x)
    return Problem.over(Partition(x, np.array(setting.cuts), domain, setting.side), y)


def function_of(setting: Setting) -> tuple[Function, tuple[float, ...]]:
    """The setting's function, and where it jumps."""
    breakpoints, texts = setting.breakpoints, setting.formulas
    functions = [_parsed(text) for text in texts]
    jumps = [
        x
        for x, left, right in zip(breakpoints, texts, texts[1:], strict=False)
        if left != right and _differ(left, right, x, setting.domain)
    ]
    if setting.function == "formula":
        edges = [-math.inf, *breakpoints, math.inf]
        for k, text in enumerate(texts):
            own = _discontinuities(text, setting.domain)
            jumps += [_at_cut(x, setting) for x in own if edges[k] <= x <= edges[k + 1]]
    return piecewise(functions, breakpoints, setting.side), tuple(sorted({*jumps}))


def _at_cut(x: float, setting: Setting) -> float:
    """A jump of the formula that is within rounding of a declared jump is moved onto it."""
    reach = _FOUND_TO_ULPS * math.ulp(max(map(abs, setting.domain)))
    return next((cut for cut in setting.cuts if abs(cut - x) <= reach), x)


def pole_of(setting: Setting) -> float | None:
    """The first place where the setting's formula is unbounded, the ends of the domain included."""
    if setting.function != "formula":
        return None
    edges = setting.branch_edges
    for text, lo, hi in zip(setting.formulas, edges, edges[1:], strict=False):
        # Asked of the whole domain, the answer is remembered while a jump is dragged.
        for x in _poles(text, setting.domain):
            # A branch that ends at its pole may stay on the bounded side, as exp(1/x) can.
            if lo < x < hi or (x in (lo, hi) and x in _poles(text, (lo, hi))):
                return x
    return None


@lru_cache(maxsize=1024)
def _differ(left: str, right: str, x: float, domain: Domain) -> bool:
    """Whether two formulas differ at x by more than rounding.

    A value near 0 has the rounding of its terms, whose size shows in the values nearby.
    """
    step = (domain[1] - domain[0]) * _NEARBY
    at = np.array([x, x - step, x + step])
    one, other = _parsed(left)(at).tolist(), _parsed(right)(at).tolist()
    size = max((abs(y) for y in (one[1], other[2]) if math.isfinite(y)), default=0)
    return not math.isclose(one[0], other[0], rel_tol=1e-12, abs_tol=1e-12 * size)


# These three would each cost a drag 1 to 25 ms a frame, and a drag changes no formula.
@lru_cache(maxsize=256)
def _parsed(text: str) -> Function:
    return parse_formula(text)


@lru_cache(maxsize=256)
def _discontinuities(text: str, domain: Domain) -> tuple[float, ...]:
    return discontinuities(_parsed(text), domain)


@lru_cache(maxsize=256)
def _poles(text: str, domain: Domain) -> tuple[float, ...]:
    return poles(_parsed(text), domain)
