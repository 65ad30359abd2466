"""The interpolant on a grid: the weighted mean of going along x first and along y first."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Bools, Floats, Ints
from graspa.core.fit import Fit, LinearFit
from graspa.core.pieces import Partition
from graspa.methods.catalogue import METHODS, Method
from graspa.methods.grid.lines import LARGEST, Estimate, along_x, runs
from graspa.methods.grid.regions import Regions
from graspa.methods.options import Options

# Each pass stops its results at the largest double, so above this one may stand for any size.
OVERFLOW = 1e300
# An order's weight is its error on the test wave to minus this power.
_SHARPNESS = 4
# Errors on the test wave below this count as equal, so that rounding does not sway the weights.
_NEGLIGIBLE = 1e-6
# The values between the two passes may take this many numbers, or as many as samples plus points.
_WORKSPACE = 1 << 20
# At most this many samples that are equally near to a point are averaged.
_TIES = 16


class Surface(NamedTuple):
    """The values on a grid, NaN in a region without data, and a bound on λ if it was wanted.

    A `stranded` point has no sample on its chords, and takes the nearest one of its region.
    """

    values: Floats
    lebesgue: Floats | None
    stranded: Bools


@dataclass(frozen=True)
class GridFit:
    """`values` has a row for each node of x. It is NaN in whole regions or not at all."""

    regions: Regions
    values: Floats
    name: str
    options: Options

    @property
    def method(self) -> Method:
        """Kept by name, since its builder cannot be pickled."""
        return METHODS[self.name]

    @staticmethod
    def of(regions: Regions, values: Floats, method: Method, options: Options) -> "GridFit":
        """A method that ignores jumps gets no edges but those of the regions without data."""
        if method.sees_jumps:
            return GridFit(regions, values, method.name, options)
        x, y = (Partition(axis.x, (), axis.domain, axis.side) for axis in (regions.x, regions.y))
        blank = np.unique(regions.at(x.x, y.x)[np.isnan(values)])
        label = partial(_lies_in, regions, blank) if blank.size else None
        return GridFit(Regions(x, y, label), values, method.name, options)

    def surface(self, tx: Floats, ty: Floats, with_lebesgue: bool = False) -> Surface:
        """On the grid of two ascending lists of points, whose regions all have samples."""
        with np.errstate(over="ignore", under="ignore"):
            one = self._x_first(self.regions, self.values, tx, ty, with_lebesgue)
            swapped = self._x_first(self.regions.swapped(), self.values.T, ty, tx, with_lebesgue)
            other = swapped.transposed()
            missed = np.isinf(one.error) & np.isinf(other.error)
            least = np.minimum(np.minimum(one.error, other.error), LARGEST) + _NEGLIGIBLE
            weights = (
                np.array([least / (each.error + _NEGLIGIBLE) for each in (one, other)])
                ** _SHARPNESS
            )
            weights /= weights.sum(axis=0) + missed
            values = _mean(weights, one.values, other.values)
            lebesgue = None
            if one.lebesgue is not None and other.lebesgue is not None:
                lebesgue = _mean(weights, one.lebesgue, other.lebesgue)
        if missed.any():
            values[missed] = self._nearest(tx, ty, missed)
        if lebesgue is not None:
            lebesgue[missed] = np.where(np.isnan(values[missed]), np.nan, 1)
            lebesgue[lebesgue > OVERFLOW] = np.inf
        return Surface(values, lebesgue, missed & ~np.isnan(values))

    def rough_log_lebesgue(self) -> float:
        """An estimate of log10 Λ, from the worst row of samples and the worst column."""
        total = 0.0
        for regions, values in (self.regions, self.values), (self.regions.swapped(), self.values.T):
            lines = (run.partition for run in runs(regions, regions.y.x, ~np.isnan(values)))
            fits = (self._line(each, each.x[:, None]) for each in lines if each)
            sizes = (fit.rough_log_lebesgue() for fit in fits if isinstance(fit, LinearFit))
            total += max(sizes, default=0)
        return total

    def _line(self, partition: Partition, series: Floats) -> Fit:
        return self.method.fit(partition, series, self.method.own(self.options, len(partition.x)))

    def _x_first(
        self, regions: Regions, values: Floats, tx: Floats, ty: Floats, with_lebesgue: bool
    ) -> Estimate:
        """Along x on each row of samples, and then along y at each of `tx`."""
        ones = np.broadcast_to(1.0, values.shape) if with_lebesgue else None
        samples = Estimate(values, np.where(np.isnan(values), np.inf, 0), ones)
        step = max(_WORKSPACE, values.size + len(tx) * len(ty)) // values.shape[1]
        parts = []
        for some in np.split(tx, range(step, len(tx), step)):
            rows = along_x(regions, self._line, regions.y.x, samples, some)
            parts.append(along_x(regions.swapped(), self._line, some, rows.transposed(), ty))
        joined = (
            None if each[0] is None else np.hstack(each).T for each in zip(*parts, strict=True)
        )
        return Estimate._make(joined)

    def _nearest(self, tx: Floats, ty: Floats, wanted: Bools) -> Floats:
        """The nearest sample of each wanted point's region, counting distance in cells."""
        x, y = self.regions.x.x, self.regions.y.x
        i, j = wanted.nonzero()
        of_sample, of_point = self.regions.at(x, y), self.regions.number(tx[i], ty[j])
        cells = np.column_stack(
            [np.interp(tx[i], x, np.arange(len(x))), np.interp(ty[j], y, np.arange(len(y)))]
        )
        result = np.full(len(i), np.nan)
        for region in np.intersect1d(of_point, of_sample[~np.isnan(self.values)]):
            from scipy.spatial import KDTree  # `import graspa` loads NumPy alone.

            own, here = of_sample == region, of_point == region
            tree = KDTree(np.argwhere(own))
            distance, found = map(np.asarray, tree.query(cells[here], _TIES))
            # Equally near samples are averaged, since to pick one would favour an axis.
            tied = distance <= distance[:, :1] + 1e-9
            shares = tied / tied.sum(axis=1, keepdims=True)
            result[here] = (self.values[own].take(found, mode="clip") * shares).sum(axis=1)
        return result


def _lies_in(regions: Regions, numbers: Ints, u: Floats, v: Floats) -> Ints:
    return np.isin(regions.number(u, v), numbers).astype(np.intp)


def _mean(weights: Floats, one: Floats, other: Floats) -> Floats:
    """Exact where the two agree, as they do at a sample."""
    return np.where(one == other, one, weights[0] * one + weights[1] * other)
