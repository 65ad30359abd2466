"""`interpolate` and the interpolant it returns."""

import math
import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from graspa.core import quadrature
from graspa.core.arrays import Domain, Floats, blocks, is_unit, real_number, sampled
from graspa.core.capped.blend import Blend
from graspa.core.fit import Fit, LinearFit
from graspa.core.maps import UserMap, describe_pieces
from graspa.core.measures import MEANINGLESS, RMAE_POINTS, log_lebesgue_constant, rounding_level
from graspa.core.mesh import Mesh, cover
from graspa.core.nodes import equispaced
from graspa.core.pieces import Piece, Points
from graspa.core.scaled import format_log10, power_of_ten, powers_of_ten
from graspa.core.supremum import supremum
from graspa.methods.catalogue import DEFAULT_METHOD, METHODS
from graspa.methods.cures import shape_notes
from graspa.methods.mapped import mapped_fit
from graspa.methods.notes import fit_notes, stray_samples, unit_notes
from graspa.methods.options import Options
from graspa.methods.ppoly import to_ppoly
from graspa.methods.problem import Problem

Function = Callable[[Floats], ArrayLike]
# About how many working numbers a point takes. A fit that needs more splits the block again.
_DOUBLES_A_POINT = 4


class StabilityWarning(UserWarning):
    """The method makes the result meaningless: Λ is above about 1e8, or a pole lies in a piece."""


def interpolate(
    x: ArrayLike,
    y: ArrayLike,
    jumps: ArrayLike | None = (),
    method: str | Function = DEFAULT_METHOD,
    kappa: float = 1e4,
    alpha: float = 1.0,
    equalize: bool = False,
    domain: Domain | None = None,
    side: str = "left",
    *,
    cap: float = Options.cap,
    degree: int | None = None,
    repeats: str | None = "jump",
    log_x: bool = False,
    log_y: bool = False,
    **others: Any,
) -> "Interpolant":
    """A function through the samples that is free to jump where it is told to.

    The default is accurate and has Λ ≤ `cap`. The paper's methods give the polynomial through
    (T(x_i), y_i), evaluated at T(x), for a map T that knows the jumps.

    >>> import graspa
    >>> x = graspa.equispaced(23)
    >>> p = graspa.interpolate(x, np.sign(x), jumps=[0], method="graspa")
    >>> p([-0.01, 0.01]).round(6).tolist(), round(p.lebesgue_constant(), 4)
    ([-1.0, 1.0], 2.958)

    Args:
        x: Nodes, in any order. An x given twice is a jump; the first value is the left one.
        y: Samples along the first axis; real or complex, with any trailing axes.
        jumps: Where the function jumps.
        method: "capped", "monotone", "classical", "sgibbs", "graspa", "adaptive", "linear",
            "spline", "pchip", "floater-hormann" or "aaa"; or your own vectorised, injective map T.
            For a table, "monotone" keeps the sign and direction of the samples.
        kappa: The shift of "sgibbs" and "graspa", in half-widths of the domain; may be math.inf.
        alpha: The strength of the stretch in "graspa", above 0 and at most 1.
        equalize: Whether "graspa" first evens out the nodes of each piece (the paper's V_n).
        domain: Where the interpolant lives; by default from the least to the greatest node.
        side: Which piece owns a point exactly on a jump, "left" or "right".
        cap: The largest Lebesgue constant that "capped" may have; at least 1.
        degree: Fit a polynomial of this degree by least squares, instead of interpolating.
        repeats: "mean" averages the values at each x, instead of reading two as a jump.
        log_x: Work in log x. Arguments and results stay in the units of x, but your own map
            receives ln x.
        log_y: Work in log y. Results stay in the units of y; the basis and Λ refer to log y.
        others: Any further option that a method declares.
    """
    options = Options.checked(
        kappa=kappa, alpha=alpha, equalize=equalize, cap=cap, degree=degree, **others
    )
    problem = Problem.checked(x, y, jumps, domain, side, log_x, log_y, repeats)
    if callable(method):
        fit = mapped_fit(UserMap(problem.partition, method), problem.y, 0.0, options.degree)
        name = "your map"
    elif isinstance(method, str) and method in METHODS:
        chosen = METHODS[method]
        if chosen.real_only and problem.is_complex:
            raise ValueError(
                f"y is complex, and so has no sign or direction for the method '{method}' to keep; "
                "use 'capped', or give the real and imaginary parts as two series."
            )
        fit = chosen.fit(problem.partition, problem.y, options)
        name = method
    else:
        raise ValueError(f"method is {method!r}; give one of {', '.join(METHODS)}, or a map.")
    result = Interpolant(problem, fit, name, options)
    if instability := result._instability():
        warnings.warn(instability, StabilityWarning, stacklevel=2)
    for stray in stray_samples(problem):
        warnings.warn(stray, stacklevel=2)
    if is_unit(problem.y_unit):
        warnings.warn(f"{unit_notes(problem)[-1]} Pass plain y to silence this.", stacklevel=2)
    return result


class Interpolant:
    """What `interpolate` returns; call it at any points of the domain.

    A value too large for a double is ±inf, which only happens after a `StabilityWarning`.
    """

    def __init__(self, problem: Problem, fit: Fit, name: str, options: Options) -> None:
        self._problem, self._fit, self._name, self._options = problem, fit, name, options

    def __repr__(self) -> str:
        counts = self._problem.given.counts.tolist()
        return f"<Interpolant: {self._name}, nodes per piece {counts}, on {self.domain}>"

    @property
    def domain(self) -> Domain:
        return self._problem.given.domain

    @property
    def jumps(self) -> Floats:
        """Every cut between pieces, ascending: those named and those where an x is repeated."""
        return self._problem.given.jumps.copy()

    @property
    def pieces(self) -> tuple[Piece, ...]:
        """Each piece with its ends, node count, β and γ."""
        edges = self._problem.given.edges.tolist()
        recipe = METHODS[self._name].recipe(self._options) if self._name in METHODS else None
        equalized = recipe is not None and recipe.equalize
        return tuple(
            Piece(edges[k], edges[k + 1], piece.count, piece.beta, piece.gamma)
            for k, piece in enumerate(describe_pieces(self._problem.partition, equalized))
        )

    @property
    def poles(self) -> Floats:
        """Real poles inside the pieces. Only "aaa" can have any."""
        return self._problem.x_out(self._fit.poles())

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What was assumed about the samples or forced on the fit, and where the curve is unsound.

        It is unsound where it crosses zero, reverses or rings and the samples do not. That is
        checked when the notes are first read, and the note names a cure.
        """
        problem, fit = self._problem, self._fit
        shape = shape_notes(problem, fit, self._name, self._options)
        return (*problem.notes, *unit_notes(problem), *fit_notes(problem, fit), *shape)

    def __call__(self, t: ArrayLike) -> Any:
        """The values at `t`, in the shape of `t` followed by the trailing axes of y."""
        return self._each(self._values, t)

    def derivative(self, t: ArrayLike) -> Any:
        """The derivative within the pieces; on a jump, that of the side which owns it."""

        def slopes(at: Points) -> Floats:
            result = self._fit.slopes(self._problem.inward(at))
            with np.errstate(over="ignore", invalid="ignore"):
                if self._problem.log_y:
                    values = self._values(at)
                    result = np.where((values == 0) | (result == 0), 0, result * values)
                return result / at.t[:, None] if self._problem.log_x else result

        return self._each(slopes, t)

    def integrate(self, a: float, b: float) -> Any:
        """The integral from `a` to `b`, piece by piece."""
        a = real_number(self._problem.positions(a, "a").tolist(), "a")
        b = real_number(self._problem.positions(b, "b").tolist(), "b")
        self._problem.given.locate(np.array([a, b]))
        lo, hi = sorted((a, b))
        for pole in self.poles:
            if lo <= pole <= hi and lo < hi:
                raise ValueError(
                    f"The interpolant has a pole at x = {pole:.6g}, so it has no integral there; "
                    "use another method, such as 'spline'."
                )
        problem = self._problem

        def integrand(at: Points) -> Floats:
            values = problem.y_out(self._fit.values(at))
            return values * np.exp(at.t)[:, None] if problem.log_x else values

        start, stop = self._locate(np.array([lo, hi])).t.tolist()
        breaks = self._fit.ppoly()[0] if isinstance(self._fit, Blend) else np.empty(0)
        total = quadrature.integrate(integrand, problem.partition, start, stop, breaks)
        return self._problem.shaped(total if a <= b else -total, ())

    def to_ppoly(self) -> Any:
        """The same function as a `scipy.interpolate.PPoly`, which is NaN outside the domain."""
        return to_ppoly(self._problem, self._fit, self._name)

    def basis(self, t: ArrayLike) -> Floats:
        """The signed ℓ_i(t_j): a row for each node, in the order of x as given.

        Rows that were merged into one node share its ℓ_i equally.
        """
        fit, points = self._linear(), self._problem.positions(t)
        node, flat = self._problem.node_of, points.ravel()
        result, sharing = np.empty((len(node), len(flat))), np.bincount(node)[node, None]
        for part in blocks(len(flat), len(node)):
            result[:, part] = fit.basis(self._locate(flat[part])).value().T[node] / sharing
        return result.reshape(len(node), *points.shape)

    def lebesgue(self, t: ArrayLike) -> Any:
        """The Lebesgue function λ(t) = Σ |ℓ_i(t)|, in the shape of `t`."""
        fit, points = self._linear(), self._problem.positions(t)
        flat = points.ravel()
        result = np.empty(len(flat))
        for part in blocks(len(flat), _DOUBLES_A_POINT):
            result[part] = powers_of_ten(fit.sample(self._locate(flat[part])).log_lebesgue)
        return result.reshape(points.shape)[()]

    def lebesgue_constant(self) -> float:
        """Λ, the supremum of λ over the domain, one-sided limits at the jumps included."""
        return power_of_ten(self.log10_lebesgue_constant())

    def log10_lebesgue_constant(self) -> float:
        """log10 Λ, which stays finite where Λ is too large for a double."""
        return self._log_lebesgue_constant

    def rmae(self, f: Function) -> float:
        """The paper's RMAE: max |f − p| / max |f| on 332 equispaced points."""
        t = equispaced(RMAE_POINTS - 1, self.domain)
        truth = sampled(f, t, "f", self._problem.shape, self._problem.y_unit)
        if not truth.any():
            raise ValueError("f is 0 on the whole grid, so no error is relative; use max_error.")
        with np.errstate(over="ignore"):
            return float(np.abs(self(t) - truth).max() / np.abs(truth).max())

    def max_error(self, f: Function) -> float:
        """The supremum of |f − p|, one-sided limits at the jumps included.

        It is inf if p has a pole. `f` is only sampled, so a pole of its own may give just a large
        number.
        """

        def measure(mesh: Mesh) -> Floats:
            t = mesh.inside()
            values = self._problem.shaped(self._values(Points(mesh.at.cell, t)), t.shape)
            truth = sampled(f, t, "f", self._problem.shape, self._problem.y_unit)
            with np.errstate(over="ignore", divide="ignore"):
                error: Floats = np.abs(values - truth).reshape(len(t), -1).max(axis=1)
                return np.log10(error)

        if self.poles.size:
            return math.inf
        mesh = cover(self._problem.given, points=2000)
        floor = -np.inf if self._problem.log_y else rounding_level(self._fit)
        return power_of_ten(supremum(measure, mesh, floor).log10)

    @cached_property
    def _log_lebesgue_constant(self) -> float:
        return log_lebesgue_constant(self._linear())

    def _instability(self) -> str:
        """Why the result is meaningless, if it is."""
        if isinstance(self._fit, LinearFit):
            size = self._fit.rough_log_lebesgue()
            # A caller's map can do anything between the few points of the rough figure.
            if size <= MEANINGLESS and (size > MEANINGLESS - 3 or self._name not in METHODS):
                size = self._log_lebesgue_constant
            if size <= MEANINGLESS:
                return ""
            return (
                f"The Lebesgue constant is at least about {format_log10(size, 1)}: the method "
                f"({self._name}) magnifies errors in the samples by that much. "
                "The method 'capped', with a small cap and no degree, is stable for any nodes and "
                "jumps."
            )
        poles = self.poles
        if not poles.size:
            return ""
        count = "1 pole" if len(poles) == 1 else f"{len(poles)} poles"
        return (
            f"The interpolant has {count} inside the pieces, "
            f"the first at x = {poles[0]:.6g}. The method 'spline' has none."
        )

    def _linear(self) -> LinearFit:
        if not isinstance(self._fit, LinearFit):
            raise ValueError(
                f"The method '{self._name}' is nonlinear in the samples, so it has no basis and "
                "no Lebesgue constant; use a linear one, such as 'spline'."
            )
        return self._fit

    def _locate(self, t: Floats) -> Points:
        return self._problem.inward(self._problem.given.locate(t))

    def _values(self, at: Points) -> Floats:
        return self._problem.y_out(self._fit.values(self._problem.inward(at)))

    def _each(self, function: Callable[[Points], Floats], t: ArrayLike) -> Any:
        points = self._problem.positions(t)
        flat = points.ravel()
        rows = np.empty((len(flat), self._problem.y.shape[1]))
        for part in blocks(len(flat), _DOUBLES_A_POINT):
            rows[part] = function(self._problem.given.locate(flat[part]))
        return self._problem.shaped(rows, points.shape)
