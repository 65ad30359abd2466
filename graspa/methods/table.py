"""Every method. An entry here reaches the library, the command line and the page."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from graspa.core.arrays import Floats, real_number, whole_number
from graspa.core.fit import Fit
from graspa.core.least_squares import LeastSquaresFit
from graspa.core.maps import Identity, Map, Stretch
from graspa.core.pieces import Partition
from graspa.core.polynomial import PolynomialFit

_LARGEST_KAPPA = 1e100


@dataclass(frozen=True)
class Options:
    kappa: float = 1e4
    alpha: float = 1.0
    equalize: bool = False
    degree: int | None = None

    @staticmethod
    def checked(kappa: float, alpha: float, equalize: bool, degree: int | None) -> "Options":
        kappa, alpha = real_number(kappa, "kappa"), real_number(alpha, "alpha")
        if not (0 <= kappa <= _LARGEST_KAPPA or kappa == math.inf):
            raise ValueError(
                f"kappa is {kappa:g}; give a number from 0 to {_LARGEST_KAPPA:g}, or math.inf."
            )
        if not 0 < alpha <= 1:
            raise ValueError(f"alpha is {alpha:g}; give a number above 0 and at most 1.")
        if np.ndim(equalize) or equalize not in (True, False):
            raise ValueError(f"equalize is {equalize!r}; give True or False.")
        if degree is not None:
            degree = whole_number(degree, "degree", 0)
        return Options(kappa, alpha, bool(equalize), degree)


@dataclass(frozen=True)
class Recipe:
    """A mapped polynomial in S_κ ∘ M_α ∘ V. α = 0 leaves out M; κ = None parts the pieces."""

    kappa: float | None
    alpha: float = 0.0
    equalize: bool = False

    def map(self, partition: Partition) -> Map:
        if self.alpha or self.equalize:
            return Stretch(partition, self.alpha, self.equalize)
        return Identity(partition)


def mapped_fit(mapping: Map, y: Floats, kappa: float | None, degree: int | None) -> Fit:
    if degree is None:
        return PolynomialFit(mapping, y, kappa)
    return LeastSquaresFit(mapping, y, kappa, degree)


@dataclass(frozen=True)
class Method:
    """A mapped polynomial has a `recipe`; any other method names its class in `peers`."""

    name: str
    label: str
    summary: str
    recipe: Callable[[Options], Recipe] | None = None
    peer: str = ""
    linear: bool = True
    sees_jumps: bool = True

    @property
    def uses_kappa(self) -> bool:
        return self.recipe is not None and self.recipe(Options(kappa=1)).kappa == 1

    def fit(self, partition: Partition, y: Floats, options: Options) -> Fit:
        """Fit the real columns of `y`, whose rows are in the order of the sorted nodes."""
        if self.sees_jumps:
            partition.require_nodes()
        else:
            partition.require_distinct(
                f"a jump that the method '{self.name}' cannot follow; use another, such as "
                "'adaptive'"
            )
        if self.recipe is None:
            if options.degree is not None:
                raise ValueError(
                    f"The method '{self.name}' has no degree; leave degree out, or use a mapped "
                    "polynomial such as 'adaptive'."
                )
            # Imported here so that `import graspa` does not load SciPy.
            build: Callable[[Partition, Floats], Fit] = getattr(
                import_module("graspa.methods.peers"), self.peer
            )
            return build(partition, y)
        recipe = self.recipe(options)
        if recipe.kappa == 0:
            partition.require_distinct("and κ = 0 leaves both values at one point; give κ above 0")
        return mapped_fit(recipe.map(partition), y, recipe.kappa, options.degree)


METHODS = {
    method.name: method
    for method in (
        Method(
            "classical",
            "Classical",
            "One polynomial through all the nodes. It ignores the jumps.",
            lambda _: Recipe(0.0),
            sees_jumps=False,
        ),
        Method(
            "sgibbs",
            "S-Gibbs",
            "Shifts the pieces apart by κ, so that the polynomial need not cross a jump.",
            lambda options: Recipe(options.kappa),
        ),
        Method(
            "graspa",
            "GRASPA",
            "The paper's method: stretches each piece to Chebyshev-like nodes, then shifts by κ.",
            lambda options: Recipe(options.kappa, options.alpha, options.equalize),
        ),
        Method(
            "adaptive",
            "Adaptive",
            "Ours, not the paper's: evens out and stretches each piece, and treats it alone.",
            lambda _: Recipe(None, 1.0, True),
        ),
        Method("spline", "Spline", "A not-a-knot cubic spline on each piece.", peer="Spline"),
        Method(
            "pchip",
            "PCHIP",
            "A cubic that keeps monotone data monotone, on each piece. Nonlinear.",
            peer="Pchip",
            linear=False,
        ),
        Method(
            "floater-hormann",
            "Floater-Hormann",
            "A rational blend of local cubics, on each piece.",
            peer="FloaterHormann",
        ),
        Method(
            "aaa",
            "AAA",
            "A greedy rational approximation on each piece. Nonlinear, and may have poles.",
            peer="Aaa",
            linear=False,
        ),
    )
}
