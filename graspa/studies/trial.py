"""Methods tried on one case: their Λ and errors, and their curves on a mesh they share."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.fit import Fit
from graspa.core.measures import RMAE_POINTS, Profile, peaks, profile
from graspa.core.mesh import cover
from graspa.core.nodes import equispaced
from graspa.core.pieces import Points
from graspa.core.supremum import Peak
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
        self._outcomes: dict[str, Outcome] = {}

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
        self.run([method])
        return self._outcomes.get(method)

    def run(self, methods: Iterable[str]) -> None:
        """Try those not tried yet. Several at once take less time than one by one."""
        problem, fits = self.case.problem, {}
        for name in methods:
            if name not in self._outcomes and name not in self.refusals:
                try:
                    fits[name] = METHODS[name].fit(
                        problem.partition, problem.y, self.case.options(name)
                    )
                except ValueError as refusal:
                    self.refusals[name] = str(refusal)
        if not fits:
            return
        seen, log_rmaes = zip(*map(self._survey, fits.values()), strict=True)
        found = peaks([*fits.values()], self.mesh, seen, self.case.f)
        for k, (name, fit) in enumerate(fits.items()):
            (lebesgue, error), poles = found[k], fit.poles()
            if error and poles.size:
                error = Peak(math.inf, float(poles[0]))
            self._outcomes[name] = Outcome(fit, seen[k], lebesgue, error, log_rmaes[k], poles)

    def _survey(self, fit: Fit) -> tuple[Profile, float | None]:
        """The fit on the mesh, and log10 of its RMAE."""
        at, truth = self._probes
        both, count, log_rmae = profile(fit, at, truth), len(self.mesh.at.t), None
        if truth is not None and both.log_error is not None:
            size = np.abs(truth[count:])
            if largest := size.max(initial=0, where=size < np.inf):
                log_rmae = float(both.log_error[count:].max()) - math.log10(largest)
        return both.part(slice(count)), log_rmae
