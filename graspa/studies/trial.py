"""Fit methods to the samples of one setting, and measure their Lebesgue constants and errors."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from graspa.core.arrays import Domain, Floats, greatest
from graspa.core.fit import Fit, LinearFit
from graspa.core.maps import describe_pieces
from graspa.core.measures import MATRIX_POINTS, RMAE_POINTS, Profile, peaks, profile
from graspa.core.mesh import Mesh, Outline, cover
from graspa.core.nodes import equispaced
from graspa.core.pieces import Piece, Points
from graspa.core.supremum import Peak
from graspa.methods import METHODS, Options
from graspa.methods.problem import Problem
from graspa.studies.setting import Function, Setting, pole_of, sampled_problem

# Enough for smooth curves on a projector when there are few cells.
MESH_POINTS = 480
# Enough while a slider is dragged.
_MOVING_POINTS = 240
# Steps for the cells at the ends of the pieces. Most maxima are there, and then need no refining.
_OUTER_STEPS = 256
# The digits of Λ and of the error that a page shows.
_SHOWN_DIGITS = 3
# The error beside a pole. It is attained nowhere, so no plot marks it.
_INFINITE = Peak(math.inf, math.nan)


@dataclass(frozen=True)
class Measured:
    """A method's fit and figures. `profile` has its values on the trial's mesh. Errors need an f.

    `poles` are the fit's own. With those, or with one of the formula's, the error is infinite.
    """

    fit: Fit
    profile: Profile
    lebesgue: Peak | None
    error: Peak | None
    log_rmae: float | None
    poles: Floats


class Trial:
    """The samples of a setting. Each method is fitted when first asked for, and then remembered.

    A table has no `f`; `breaks` are where `f` itself jumps. The mesh has about `points` points.
    If `moving`, as in a drag, Λ and the maximum error are right only to the three digits shown.
    The `rmae` has a grid of its own, which is a tenth of a drag's work, so it can be left out.
    """

    def __init__(
        self,
        setting: Setting,
        problem: Problem,
        f: Function | None = None,
        breaks: tuple[float, ...] = (),
        points: int = MESH_POINTS,
        moving: bool = False,
        rmae: bool = True,
    ) -> None:
        self.setting, self.problem, self.f, self.breaks = setting, problem, f, breaks
        self.refusals: dict[str, str] = {}
        self._points, self.moving, self._rmae = points, moving, rmae
        self._measured: dict[str, Measured] = {}

    @staticmethod
    def of(setting: Setting, moving: bool = False, rmae: bool = True) -> "Trial":
        """Raises ValueError if the samples cannot be had. A `moving` trial is for a drag."""
        points = _MOVING_POINTS if moving else MESH_POINTS
        return Trial(setting, *sampled_problem(setting), points, moving, rmae)

    def options(self, method: str) -> Options:
        return METHODS[method].own(self.setting, len(self.problem.y))

    @property
    def shifts(self) -> Floats:
        """How far each sample is lifted."""
        return self.setting.shifts(len(self.problem.y))

    @cached_property
    def mesh(self) -> Mesh:
        outer = _OUTER_STEPS if self._points else 0
        return cover(self.problem.partition, self._points, np.array(self.breaks), outer=outer)

    @cached_property
    def outline(self) -> Outline:
        return self.mesh.outline()

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        return describe_pieces(self.problem.partition, self.setting.equalize)

    @cached_property
    def _evaluation_points(self) -> tuple[Points, Floats | None]:
        """The mesh followed by the grid of the RMAE, and the function there."""
        f, partition = self.f, self.problem.partition
        if f is None or not self._rmae:
            return self.mesh.at, f(self.mesh.inside()) if f else None
        grid = partition.locate(equispaced(RMAE_POINTS - 1, partition.domain))
        cell = np.concatenate([self.mesh.at.cell, grid.cell])
        t = np.concatenate([self.mesh.at.t, grid.t])
        return Points(cell, t), f(np.concatenate([self.mesh.inside(), grid.t]))

    @cached_property
    def _log_size(self) -> float | None:
        """log10 of the largest finite |f| on the grid of the RMAE; None if that is 0."""
        truth = self._evaluation_points[1]
        if truth is None or not self._rmae:
            return None
        size = np.abs(truth[-RMAE_POINTS:])
        largest = greatest(np.where(size < np.inf, size, 0))
        return math.log10(largest) if largest else None

    @property
    def truth(self) -> Floats | None:
        """The function on the mesh."""
        values = self._evaluation_points[1]
        return None if values is None else values[: len(self.mesh.at.t)]

    def measured(self, method: str) -> Measured | None:
        """None if the method refuses the samples; `refusals` then says why."""
        if method not in self._measured:
            self.run([method])
        return self._measured.get(method)

    def cause(self, method: str) -> str:
        """Why the method refused, in words for the page. Empty if it has not."""
        return cause(self.refusals[method]) if method in self.refusals else ""

    def log_matrix(self, method: str, window: Domain | None = None) -> tuple[Floats, Floats]:
        """The x of each column of the paper's L, and log10 |ℓ_i| there, a row for each node.

        The columns span the domain, or the part of it in `window`; x is in the visitor's units.
        Raises ValueError if the method refuses the samples or has no basis.
        """
        measured, problem = self.measured(method), self.problem
        if measured is None:
            raise ValueError(self.refusals[method])
        if not isinstance(measured.fit, LinearFit):
            raise ValueError("This method is nonlinear in the samples, so it has no basis.")
        a, b = problem.partition.domain
        if window:
            a, b = np.clip(np.log(window) if problem.log_x else window, a, b).tolist()
        grid = equispaced(MATRIX_POINTS - 1, (a, b))
        return problem.x_out(grid), measured.fit.basis(problem.partition.locate(grid)).log10().T

    def run(self, methods: Iterable[str]) -> None:
        """Try those not tried yet. Several at once take less time than one by one."""
        problem, fits = self.problem, {}
        for name in methods:
            if name not in self._measured and name not in self.refusals:
                try:
                    fits[name] = METHODS[name].fit(problem.partition, problem.y, self.options(name))
                except ValueError as refusal:
                    self.refusals[name] = str(refusal)
        if not fits:
            return
        profiles, log_rmaes = zip(*map(self._evaluate, fits.values()), strict=True)
        digits = _SHOWN_DIGITS if self.moving else None
        found = peaks([*fits.values()], self.mesh, profiles, self.f, digits)
        unbounded = pole_of(self.setting) is not None
        for k, (name, fit) in enumerate(fits.items()):
            (lebesgue, error), poles = found[k], fit.poles()
            if not self.moving and isinstance(fit, LinearFit):
                lebesgue = fit.log_lebesgue_peak() or lebesgue
            if error and (unbounded or poles.size):
                error = _INFINITE
            self._measured[name] = Measured(fit, profiles[k], lebesgue, error, log_rmaes[k], poles)

    def _evaluate(self, fit: Fit) -> tuple[Profile, float | None]:
        """The fit on the mesh, and log10 of its RMAE."""
        at, truth = self._evaluation_points
        both, count, log_rmae = profile(fit, at, truth), len(self.mesh.at.t), None
        if self._log_size is not None and both.log_error is not None:
            log_rmae = greatest(both.log_error[count:]) - self._log_size
        return both.part(slice(count)), log_rmae


def cause(refusal: str) -> str:
    """A refusal without its cure, which may speak of the library's keywords."""
    return refusal.partition("; ")[0].removesuffix(".") + "."
