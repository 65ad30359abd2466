"""The Lebesgue constant Λ of a fit, and its maximum error."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints, greatest
from graspa.core.fit import Fit, LinearFit
from graspa.core.mesh import Mesh, cover
from graspa.core.pieces import Points
from graspa.core.scaled import Scaled
from graspa.core.supremum import Peak, maxima, supremum

# The grids of the paper's Section 4: for the relative maximum absolute error and the matrix L.
RMAE_POINTS = 332
MATRIX_POINTS = 100
# log10 Λ above which half of a double's digits are lost to rounding in the samples alone.
MEANINGLESS = 8.0
# The digits of a sample that survive the rounding in a stable fit.
_TRUSTED_DIGITS = 13
# Those leave room for a Λ of this many decades.
_SPARE_DECADES = 1.5
# Rounding itself is this many decades below the level at which it hides an error.
_MARGIN = 1.0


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


@np.errstate(all="ignore")
def log_error(values: Scaled, truth: Floats) -> Floats:
    """log10 |values − truth|. Points where the function is undefined count for nothing."""
    logs: Floats = np.log10(np.abs(values.value() - truth))
    if not logs.size or greatest(logs) < np.inf:
        return logs
    # Beside a value beyond doubles, the truth is negligible.
    return np.where(np.isfinite(truth), np.where(logs == np.inf, values.log10(), logs), -np.inf)


def peaks(
    fits: Sequence[Fit],
    mesh: Mesh,
    profiles: Sequence[Profile],
    f: Callable[[Floats], Floats] | None,
    digits: int | None = None,
) -> list[tuple[Peak | None, Peak | None]]:
    """Each fit's Λ and maximum of |f − fit|, refined from its profile on a `mesh` of all cells.

    Λ is the paper's Λ^S, equation (5). With `digits`, only that many are made certain, and an
    error that is no more than rounding amplified by Λ is left as sampled.
    """
    logs, floors = np.empty((2 * len(fits), len(mesh.at.t))), []
    for k, (fit, (_, log_lebesgue, log_errors)) in enumerate(zip(fits, profiles, strict=True)):
        logs[2 * k] = -np.inf if log_lebesgue is None else log_lebesgue
        logs[2 * k + 1] = -np.inf if log_errors is None else log_errors
        amplified = max(greatest(logs[2 * k]) - _SPARE_DECADES, 0) if digits else 0
        floors += [-np.inf, rounding_level(fit) + amplified]

    def evaluate(finer: Mesh, starts: Ints) -> Floats:
        errors_wanted = np.count_nonzero(starts[2::2] - starts[1::2])
        truth = f(finer.inside()) if f and errors_wanted else None
        logs = np.empty(len(finer.at.t))
        for k, fit in enumerate(fits):
            start, middle, stop = starts[2 * k : 2 * k + 3].tolist()
            if start < stop:
                wanted = None if truth is None or middle == stop else truth[start:stop]
                found = profile(fit, finer.at.part(slice(start, stop)), wanted)
                if found.log_lebesgue is not None:
                    logs[start:middle] = found.log_lebesgue[: middle - start]
                if found.log_error is not None:
                    logs[middle:stop] = found.log_error[middle - start :]
        return logs

    starts, noise = np.arange(0, logs.size + 1, logs.shape[1]), np.subtract(floors, _MARGIN)
    best, t = maxima(evaluate, mesh.tiled(len(logs)), starts, logs.ravel(), floors, digits, noise)
    found = [*map(Peak, best.tolist(), t.tolist())]
    return [
        (lebesgue if isinstance(fit, LinearFit) else None, error if f else None)
        for fit, lebesgue, error in zip(fits, found[::2], found[1::2], strict=True)
    ]


def log_lebesgue_constant(fit: LinearFit) -> float:
    """log10 Λ of one fit."""
    peak = fit.log_lebesgue_peak()
    return (peak or supremum(lambda m: fit.sample(m.at).log_lebesgue, cover(fit.partition))).log10


def rounding_level(fit: Fit) -> float:
    """log10 of the error below which a fit's error is noise."""
    return math.log10(max(greatest(np.abs(fit.y)), 1e-290)) - _TRUSTED_DIGITS
