"""`interpolate_grid` and the interpolant it returns."""

import warnings
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from graspa.core.arrays import Domain, Floats
from graspa.core.measures import MEANINGLESS
from graspa.core.scaled import format_log10
from graspa.methods.catalogue import DEFAULT_METHOD
from graspa.methods.grid import checks
from graspa.methods.grid.fit import GridFit, Surface
from graspa.methods.grid.regions import RegionFunction, Regions, labelled
from graspa.methods.interpolant import StabilityWarning
from graspa.methods.notes import stray_samples
from graspa.methods.problem import Problem

# Parts of regions that lie between the samples are sought on this many points along each axis.
_PROBES = 251


def interpolate_grid(
    x: ArrayLike,
    y: ArrayLike,
    values: ArrayLike,
    regions: RegionFunction | ArrayLike | None = None,
    jumps: tuple[ArrayLike, ArrayLike] | None = ((), ()),
    method: str = DEFAULT_METHOD,
    *,
    domain: tuple[Domain, Domain] | None = None,
    side: str = "left",
    **options: Any,
) -> "GridInterpolant":
    """A function through samples on a grid that is free to jump across the edges of regions.

    It interpolates line by line, and cuts each line where it crosses an edge. With the default
    method it never mixes the samples of two regions, and has λ ≤ `cap`².

    >>> import graspa
    >>> x = graspa.equispaced(16)
    >>> disc = lambda x, y: x**2 + y**2 < 0.3
    >>> p = graspa.interpolate_grid(x, x, np.where(disc(x[:, None], x), 5, x), disc)
    >>> p([0.54, 0.55], [0, 0.9]).round(6).tolist()
    [[5.0, 0.9], [0.0, 0.9]]

    Args:
        x: The first axis, ascending. It may be uneven.
        y: The second axis, likewise.
        values: `values[i, j]` is at `(x[i], y[j])`. A region whose samples are all NaN or masked
            stays NaN. Without `regions`, the mask of a masked array is such a region.
        regions: A vectorised function of x and y that gives a label; or a label for each sample,
            and then a point has that of its nearest sample.
        jumps: Straight edges: the x of those across the first axis, and the y of the others.
        method: Any named method of `interpolate` but "aaa".
        domain: An interval for each axis; by default from its first sample to its last.
        side: Who owns a point on a jump, or midway between two labels: "left" or "right".
        options: Those of the methods, such as `cap` and `kappa`; see `interpolate`.
    """
    chosen, settings = checks.method_and_options(method, options)
    cuts = checks.pair(jumps, "jumps", "([0.5], [])")
    ends = checks.pair(domain, "domain", "((0, 1), (0, 2))")
    along_x = checks.axis("x", x, cuts[0], ends[0], side)
    along_y = checks.axis("y", y, cuts[1], ends[1], side)
    samples = checks.samples(values, (len(along_x.y), len(along_y.y)))
    if regions is None and np.ma.is_masked(values):
        regions = np.ma.getmask(values)
    cut_up = labelled(along_x.partition, along_y.partition, regions)
    checks.require_whole_regions(cut_up, samples)
    fit = GridFit.of(cut_up, samples, chosen, settings)
    checks.require_samples(fit.regions, *_probes(cut_up))

    is_capped = "cap" in chosen.reads and settings.degree is None
    if chosen.linear and not is_capped and (size := fit.rough_log_lebesgue()) > MEANINGLESS:
        warnings.warn(
            f"The Lebesgue constant may be as large as {format_log10(size, 1)}: the method "
            f"({method}) magnifies errors in the samples. The method 'capped', with a small cap "
            "and no degree, is stable for any grid and regions.",
            StabilityWarning,
            stacklevel=2,
        )
    for name, axis, lines in ("x", along_x, samples), ("y", along_y, samples.T):
        for stray in stray_samples(replace(axis, y=lines)):
            warnings.warn(f"Along {name}: {stray}", stacklevel=2)
    return GridInterpolant((along_x, along_y), cut_up, fit)


class GridInterpolant:
    """What `interpolate_grid` returns. A call fits every line, so ask for many points at once."""

    def __init__(self, axes: tuple[Problem, Problem], regions: Regions, fit: GridFit) -> None:
        self._axes, self._regions, self._fit = axes, regions, fit
        self._stranded: str | None = None

    def __repr__(self) -> str:
        (across, up), (x, y) = self._fit.values.shape, (axis.given.domain for axis in self._axes)
        return f"<GridInterpolant: {self._fit.method.name}, {across} × {up} samples on {x} × {y}>"

    def __call__(self, tx: ArrayLike, ty: ArrayLike) -> Any:
        """The values on the grid of `tx` and `ty`, in the shape (len(tx), len(ty)).

        The points may come in any order. A single number gives no axis.
        """
        return self._on_grid(tx, ty, lebesgue=False)

    def lebesgue(self, tx: ArrayLike, ty: ArrayLike) -> Any:
        """λ on that grid: exact for straight jumps, and an upper bound where there are regions."""
        if not self._fit.method.linear:
            raise ValueError(
                f"The method '{self._fit.method.name}' is nonlinear in the samples, so it has no "
                "Lebesgue function; use a linear one, such as 'capped'."
            )
        return self._on_grid(tx, ty, lebesgue=True)

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on regions without data, and on those too thin to interpolate well.

        A thin part with no sample is found on a fine grid, or when a call meets it.
        """
        return (*self._sample_notes, *filter(None, [self._stranded]))

    @cached_property
    def _sample_notes(self) -> tuple[str, ...]:
        fit, notes = self._fit, []
        x, y, blank = fit.regions.x.x, fit.regions.y.x, np.isnan(fit.values)
        if blank.any():
            notes.append(
                f"{blank.sum():,} of the samples are NaN or masked, so p is NaN in their regions."
            )
        if (thin := _in_thin_parts(fit.regions) & ~blank).any():
            i, j = np.argwhere(thin)[0]
            notes.append(
                f"A region is only one sample thick at {checks.point(x[i], y[j])}, so p cannot "
                f"follow a slope across it ({thin.sum():,} such in all); sample more finely."
            )
        if fit.regions.label and not self._stranded:
            self(*_probes(fit.regions))
        return tuple(notes)

    def _on_grid(self, tx: ArrayLike, ty: ArrayLike, lebesgue: bool) -> Any:
        (u, i), (v, j) = map(_ascending, self._axes, (tx, ty), ("tx", "ty"))
        if not (u.size and v.size):
            return np.empty(i.shape + j.shape)
        surface = self._surface(u, v, lebesgue)
        found = surface.values if surface.lebesgue is None else surface.lebesgue
        return found[i][..., j][()]

    def _surface(self, u: Floats, v: Floats, lebesgue: bool) -> Surface:
        checks.require_samples(self._fit.regions, u, v)
        surface = self._fit.surface(u, v, lebesgue)
        if not self._stranded and surface.stranded.any():
            across, up = np.argwhere(surface.stranded)[0]
            self._stranded = (
                f"At points such as {checks.point(u[across], v[up])} a region is so thin that "
                "no line through them meets its samples, so p is the nearest sample of that "
                "region; sample more finely."
            )
        return surface


def _ascending(axis: Problem, t: ArrayLike, name: str) -> tuple[Floats, Any]:
    """The distinct points in order, and the place among them of each that was given."""
    points = axis.positions(t, name)
    if points.ndim > 1:
        raise ValueError(
            f"{name} has shape {points.shape}; give a flat list for each axis, not a meshgrid."
        )
    distinct, place = np.unique(points, return_inverse=True)
    try:
        axis.given.locate(distinct)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    return distinct, place.reshape(points.shape)


def _probes(regions: Regions) -> tuple[Floats, Floats]:
    """A fine grid, offset so as to miss edges at round numbers and along the diagonals."""
    (a, b), (c, d), steps = regions.x.domain, regions.y.domain, np.arange(_PROBES)
    return a + (b - a) * ((steps + 0.414) / _PROBES), c + (d - c) * ((steps + 0.732) / _PROBES)


def _in_thin_parts(regions: Regions) -> Any:
    """The samples that are neither in nor beside a cell with all four corners in their region."""
    number = regions.at(regions.x.x, regions.y.x)
    corners = sliding_window_view(number, (2, 2))
    whole = np.where(corners.min(axis=(2, 3)) == corners.max(axis=(2, 3)), number[1:, 1:], -1)
    nearby = sliding_window_view(np.pad(whole, 2, constant_values=-1), (4, 4))
    return ~(nearby == number[..., None, None]).any(axis=(2, 3))
