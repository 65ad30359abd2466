"""How good a fit is: the Lebesgue constant Λ, the true maximum error, and the RMAE."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints
from graspa.core.fit import Fit, LinearFit
from graspa.core.pieces import Points
from graspa.core.scaled import Scaled
from graspa.core.supremum import Mesh, Peak, suprema

# The paper's grids: for the relative maximum absolute error, and for the matrix L.
RMAE_POINTS = 332
MATRIX_POINTS = 100
# log10 Λ above which half of a double's digits are lost to rounding in the samples alone.
MEANINGLESS = 8.0


class Profile(NamedTuple):
    """A fit's first series at some points, with log10 of λ and of the error if it has them."""

    values: Scaled
    log_lebesgue: Floats | None
    log_error: Floats | None

    def part(self, index: slice | Ints) -> "Profile":
        mantissa, exponent = self.values
        return Profile(
            Scaled(mantissa[index], exponent[index]),
            None if self.log_lebesgue is None else self.log_lebesgue[index],
            None if self.log_error is None else self.log_error[index],
        )


def profile(fit: Fit, at: Points, truth: Floats | None) -> Profile:
    """Evaluate `fit` at points where the function it approximates takes the values `truth`."""
    if isinstance(fit, LinearFit):
        values, log_lebesgue = fit.sample(at)
    else:
        values, log_lebesgue = Scaled.of(fit.values(at)), None
    first = Scaled(values.mantissa[:, 0], values.exponent[:, 0])
    return Profile(first, log_lebesgue, None if truth is None else log_error(first, truth))


def log_error(values: Scaled, truth: Floats) -> Floats:
    """log10 |values − truth|. Points where the function is undefined count for nothing."""
    return np.where(np.isfinite(truth), values.log10_distance(truth), -np.inf)


def peaks(
    fit: Fit, mesh: Mesh, seen: Profile, f: Callable[[Floats], Floats] | None
) -> tuple[Peak | None, Peak | None]:
    """Λ and the maximum of |f − fit|, refined from the profile `seen` on a `mesh` of all cells."""

    def rows(found: Profile) -> Floats:
        return np.array([row for row in (found.log_lebesgue, found.log_error) if row is not None])

    def measure(finer: Mesh) -> Floats:
        return rows(profile(fit, finer.at, f(finer.inside()) if f else None))

    linear = seen.log_lebesgue is not None
    if not (linear or f):
        return None, None
    floors = [-np.inf] * linear + [rounding_level(fit)] * (f is not None)
    found = suprema(measure, mesh, rows(seen), floors)
    return found[0] if linear else None, found[-1] if f else None


def rounding_level(fit: Fit) -> float:
    """log10 of the error below which a fit's error is noise."""
    return float(np.log10(max(np.abs(fit.y).max(), 1e-290))) - 13
