"""Every method. An entry here reaches the library, the command line and the page."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module

from graspa.core.arrays import Floats
from graspa.core.capped import CappedFit
from graspa.core.fit import Fit
from graspa.core.linear import PiecewiseLinearFit
from graspa.core.piece_least_squares import PieceLeastSquaresFit
from graspa.core.pieces import Partition
from graspa.core.shape.monotone import MonotoneFit
from graspa.methods.mapped import Mapped, Recipe
from graspa.methods.options import Options
from graspa.methods.styles import Stroke

Builder = Callable[[Partition, Floats, Options], Fit]
DEFAULT_METHOD = "capped"
# On this many samples, a method that is not local takes about a second to score.
_A_SECONDS_WORK = 2_500


@dataclass(frozen=True)
class Method:
    """A method, which `build` fits with the options that it `reads`.

    The page hides a `folded` method until it is asked for, computes a `slow` one only while it
    is drawn, and labels one that is `ours` and not from the literature. `compare` skips it
    on more than `most_compared` samples. A `gloss` stands beside its name on the first screen.
    """

    name: str
    label: str
    summary: str
    build: Builder
    stroke: Stroke
    reads: tuple[str, ...] = ()
    linear: bool = True
    real_only: bool = False
    sees_jumps: bool = True
    folded: bool = False
    slow: bool = False
    ours: bool = False
    most_compared: float = math.inf
    gloss: str = ""

    def recipe(self, options: Options) -> Recipe | None:
        """The maps of a mapped polynomial; None for any other method."""
        return self.build.recipe(options) if isinstance(self.build, Mapped) else None

    def own(self, options: Options, nodes: int) -> Options:
        """The options that it reads, with a degree that this many nodes allow; the rest default."""
        kept = Options(**{name: getattr(options, name) for name in self.reads})
        return kept if (kept.degree or 0) < nodes else replace(kept, degree=nodes - 1)

    def fit(self, partition: Partition, y: Floats, options: Options) -> Fit:
        """Fit the real columns of `y`, whose rows are in the order of the sorted nodes."""
        if self.sees_jumps:
            partition.require_nodes()
        else:
            partition.require_distinct(
                f"a jump that the method '{self.name}' cannot follow; use another, such as "
                "'capped', or average repeated measurements with repeats='mean'"
            )
        if options.degree is not None and "degree" not in self.reads:
            raise ValueError(
                f"The method '{self.name}' has no degree; leave degree out, or use one that "
                "has, such as 'capped'."
            )
        return self.build(partition, y, options)


def _capped(partition: Partition, y: Floats, options: Options) -> Fit:
    if options.degree is None:
        return CappedFit(partition, y, options.cap)
    return PieceLeastSquaresFit(partition, y, options.degree)


def _from_scipy(name: str) -> Builder:
    """A class of `peers`, imported on first use so that `import graspa` does not load SciPy."""

    def build(partition: Partition, y: Floats, _: Options) -> Fit:
        fit: Fit = getattr(import_module("graspa.methods.peers"), name)(partition, y)
        return fit

    return build


# The colours are after Okabe and Ito's colour-blind-safe set. The first three dash patterns are
# the paper's.
METHODS = {
    method.name: method
    for method in (
        Method(
            "classical",
            "Classical",
            "One polynomial through all the samples. It ignores the jumps.",
            Mapped(lambda _: Recipe(0.0)),
            Stroke("#d55e00", "#ff9152", (1.2, 1.8)),
            reads=("degree",),
            sees_jumps=False,
            most_compared=_A_SECONDS_WORK,
            gloss="one polynomial",
        ),
        Method(
            "sgibbs",
            "S-Gibbs",
            "Shifts the pieces apart by κ, so that the polynomial need not cross a jump.",
            Mapped(lambda options: Recipe(options.kappa)),
            Stroke("#008a65", "#35d0a2", (4, 2.4)),
            reads=("kappa", "degree"),
            most_compared=_A_SECONDS_WORK,
            gloss="shifts the pieces",
        ),
        Method(
            "graspa",
            "GRASPA",
            "The paper's method. It stretches each piece so that the samples crowd towards its "
            "ends, which stops the swings there, and then shifts like S-Gibbs.",
            Mapped(lambda options: Recipe(options.kappa, options.alpha, options.equalize)),
            Stroke("#0068b0", "#5cb8f5", (), 2.2),
            reads=("kappa", "alpha", "equalize", "degree"),
            most_compared=_A_SECONDS_WORK,
            gloss="shifts and stretches",
        ),
        Method(
            "capped",
            "Capped",
            "Ours, not the paper's: blends the most accurate local polynomials that keep Λ under "
            "a cap.",
            _capped,
            Stroke("#7a0f5c", "#e8559b", (6.5, 1.8), 2.2),
            reads=("cap", "degree"),
            ours=True,
            gloss="local fits",
        ),
        Method(
            "adaptive",
            "Adaptive",
            "Ours, not the paper's: evens out and stretches each piece, and treats it alone.",
            Mapped(lambda _: Recipe(None, 1.0, True)),
            Stroke("#b4508f", "#eb9bcb", (5, 1.8, 1.2, 1.8), 2.2),
            reads=("degree",),
            folded=True,
            ours=True,
            most_compared=_A_SECONDS_WORK,
        ),
        Method(
            "linear",
            "Linear",
            "Straight lines between the samples of each piece.",
            lambda partition, y, _: PiecewiseLinearFit(partition, y),
            Stroke("#6b7280", "#aab2bf", (3, 1.2), 1.5),
            folded=True,
        ),
        Method(
            "spline",
            "Spline",
            "A not-a-knot cubic spline on each piece.",
            _from_scipy("Spline"),
            Stroke("#a87400", "#f2c14a", (8, 2.4)),
            folded=True,
            slow=True,
            most_compared=200_000,
        ),
        Method(
            "pchip",
            "PCHIP",
            "A cubic that keeps monotone data monotone, on each piece. Nonlinear.",
            _from_scipy("Pchip"),
            Stroke("#3f8fb5", "#b4e2f7", (2.4, 2.4)),
            linear=False,
            folded=True,
            slow=True,
        ),
        Method(
            "floater-hormann",
            "Floater-Hormann",
            "A rational blend of local cubics, on each piece.",
            _from_scipy("FloaterHormann"),
            Stroke("#5b4fc4", "#a9a1ff", (5, 1.6, 1.2, 1.6, 1.2, 1.6)),
            folded=True,
            slow=True,
            most_compared=_A_SECONDS_WORK,
        ),
        Method(
            "aaa",
            "AAA",
            "A greedy rational approximation on each piece. Nonlinear, and may have poles.",
            _from_scipy("Aaa"),
            Stroke("#2d3b00", "#e9f7c4", (3, 1.6, 1, 1.6)),
            linear=False,
            folded=True,
            slow=True,
            most_compared=_A_SECONDS_WORK,
        ),
        Method(
            "monotone",
            "Monotone",
            "Ours, not the paper's: Capped, limited so that it keeps the sign and direction of "
            "the samples. Nonlinear.",
            lambda partition, y, options: MonotoneFit(partition, y, options.cap),
            Stroke("#8800ee", "#aa55ff", (12, 1.6), 2.2),
            reads=("cap",),
            linear=False,
            real_only=True,
            folded=True,
            ours=True,
        ),
    )
}
