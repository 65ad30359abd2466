"""What Hermite's error formula needs: a method's ω, and its level at the poles of f."""

from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Domain, Floats
from graspa.core.node_polynomial import NodePolynomial
from graspa.core.pieces import Partition
from graspa.methods import METHODS
from graspa.methods.mapped import Recipe
from graspa.studies.charts import Scale
from graspa.studies.trial import Trial
from graspa.studies.why.singularities import Branch, smooth_branches


class Level(NamedTuple):
    """log10 |ω| at the pole that does most harm on a piece.

    It holds on that piece alone: on another, the pole's effect is smaller by a factor κ.
    """

    piece: int
    pole: complex
    log10: float


class Hermite:
    """One mapped polynomial of a trial, seen through a `window` of the working variable.

    `rough` are the places where f is not smooth, and the method does not part the pieces. They
    outweigh any pole, so such a piece has none of the `levels`.
    """

    def __init__(self, trial: Trial, method: str, zoom: Domain | None) -> None:
        problem, data = trial.problem, trial.setting.data
        recipe = METHODS[method].recipe(trial.options(method))
        assert recipe is not None
        self.trial, self.method, self.recipe, self.zoom = trial, method, recipe, zoom
        self.partition, self.jumps = problem.partition, tuple(problem.given.jumps.tolist())
        self.window = domain = self.partition.domain
        if recipe == Recipe(0.0):
            # With no map at all, the pieces play no part.
            self.partition, self.jumps = Partition(self.partition.x, (), domain), ()
        if zoom:
            a, b = np.clip(np.log(zoom) if problem.log_x else zoom, *domain).tolist()
            self.window = a, b
        name = data.x_name if data else "x"
        self.x_scale = Scale(name, zoom or problem.given.domain, problem.log_x, trial.setting.dates)
        self.omega = NodePolynomial(self.partition, recipe.kappa, recipe.alpha, recipe.equalize)

        self._branches = [] if data else smooth_branches(trial.setting)
        cuts = np.empty(0) if recipe.kappa == 0 else self.partition.jumps
        slack = 1e-12 * max(map(abs, domain))
        self.rough = [b.lo for b in self._branches[1:] if not (abs(cuts - b.lo) <= slack).any()]
        self.levels = [*filter(None, map(self._level, range(len(self.partition.counts))))]

    def branch(self, piece: int) -> Branch | None:
        """The one smooth formula that f is on the piece, if there is one."""
        lo, hi = self.partition.edges[piece : piece + 2]
        if any(lo < x < hi or self.recipe.kappa == 0 for x in self.rough):
            return None
        return next((b for b in self._branches if b.lo <= lo / 2 + hi / 2 <= b.hi), None)

    def is_bent(self, piece: int) -> bool:
        """Whether V has corners between the piece's nodes, which Hermite's formula forbids."""
        if not self.recipe.equalize:
            return False
        gaps = np.diff(self.partition.x[self.partition.nodes_of(piece)])
        return gaps.size > 1 and bool(np.ptp(gaps) > 1e-6 * gaps[0])

    def poles(self) -> list[complex]:
        """Those with a level first, then the others that lie over their branch or past an end."""
        a, b = self.partition.domain
        others = (
            pole
            for branch in self._branches
            for pole in sorted(branch.poles or (), key=lambda z: z.imag)
            if branch.lo <= min(max(pole.real, a), b) <= branch.hi
        )
        return [*dict.fromkeys([*(level.pole for level in self.levels), *others])]

    def _level(self, piece: int) -> Level | None:
        branch = self.branch(piece)
        if not branch or self.is_bent(piece):
            return None
        found = ((pole, self.omega.at_pole(piece, pole)) for pole in branch.poles or ())
        levels = [Level(piece, pole, log10) for pole, log10 in found if log10 is not None]
        return min(levels, key=lambda level: level.log10, default=None)


def quantile(logs: Floats, share: float) -> float:
    """Of the finite values; 0 if there are none."""
    known = np.sort(logs[np.isfinite(logs)])
    return float(known[int(share * (len(known) - 1))]) if known.size else 0.0
