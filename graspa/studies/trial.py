"""Methods tried on one case: their Λ and errors, and their curves on a mesh they share."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.fit import Fit
from graspa.core.measures import RMAE_POINTS, Profile, peaks, profile
from graspa.core.nodes import equispaced
from graspa.core.pieces import Points
from graspa.core.supremum import Peak, cover
from graspa.methods import METHODS
from graspa.studies.setting import Case

# Enough for smooth curves on a projector when there are few cells.
MESH_POINTS = 480


@dataclass(frozen=True)
class Outcome:
    """What a method achieved. `seen` is on the trial's mesh; errors need a function."""

    fit: Fit
    seen: Profile
    lebesgue: Peak | None
    error: Peak | None
    log_rmae: float | None
    poles: Floats


class Trial:
    """Each method is fitted when first asked for, and then remembered."""

    def __init__(self, case: Case, points: int = MESH_POINTS) -> None:
        self.case = case
        self.mesh = cover(case.problem.partition, points, np.array(case.breaks))
        self.refusals: dict[str, str] = {}
        self._outcomes: dict[str, Outcome | None] = {}

    @cached_property
    def _probes(self) -> tuple[Points, Floats | None]:
        """The mesh followed by the grid of the RMAE, and the function there."""
        f, partition = self.case.f, self.case.problem.partition
        if f is None:
            return self.mesh.at, None
        grid = partition.locate(equispaced(RMAE_POINTS - 1, partition.domain))
        cell = np.concatenate([self.mesh.at.cell, grid.cell])
        t = np.concatenate([self.mesh.at.t, grid.t])
        return Points(cell, t), f(np.concatenate([self.mesh.inside(), grid.t]))

    @property
    def truth(self) -> Floats | None:
        """The function on the mesh."""
        values = self._probes[1]
        return None if values is None else values[: len(self.mesh.at.t)]

    def outcome(self, method: str) -> Outcome | None:
        """None if the method refuses the case; `refusals` then says why."""
        if method not in self._outcomes:
            problem = self.case.problem
            options = self.case.options(method)
            try:
                fit = METHODS[method].fit(problem.partition, problem.y, options)
            except ValueError as error:
                self._outcomes[method], self.refusals[method] = None, str(error)
            else:
                self._outcomes[method] = self._assess(fit)
        return self._outcomes[method]

    def _assess(self, fit: Fit) -> Outcome:
        at, truth = self._probes
        both, count = profile(fit, at, truth), len(self.mesh.at.t)
        seen, log_rmae = both.part(slice(count)), None
        if truth is not None and both.log_error is not None:
            size = np.abs(truth[count:])
            if largest := size.max(initial=0, where=size < np.inf):
                log_rmae = float(both.log_error[count:].max()) - math.log10(largest)
        (lebesgue, error), poles = peaks(fit, self.mesh, seen, self.case.f), fit.poles()
        if error and poles.size:
            error = error._replace(log10=math.inf, t=float(poles[0]))
        return Outcome(fit, seen, lebesgue, error, log_rmae, poles)
