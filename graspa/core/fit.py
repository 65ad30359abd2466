"""The base classes of all fits: values and derivatives, and for linear methods the basis."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, blocks
from graspa.core.pieces import Partition, Points
from graspa.core.scaled import Scaled
from graspa.core.supremum import Peak


class Sample(NamedTuple):
    """A fit's values at some points, and log10 of its Lebesgue function there."""

    values: Scaled
    log_lebesgue: Floats


class Fit(ABC):
    """An approximation to real samples `y`: a row for each sorted node, a column for each series.

    Results have a row for each point.
    """

    def __init__(self, partition: Partition, y: Floats) -> None:
        self.partition = partition
        self.y = y

    @abstractmethod
    def values(self, at: Points) -> Floats:
        """The approximation: ±inf where it is beyond doubles."""

    @abstractmethod
    def slopes(self, at: Points) -> Floats:
        """Its derivative."""

    def poles(self) -> Floats:
        """Its real poles inside the piece that each belongs to."""
        return np.empty(0)


class LinearFit(Fit):
    """A fit of the form Σ y_i ℓ_i, which therefore has a basis and a Lebesgue function.

    That is λ = Σ |ℓ_i|, as in Section 1 of the paper.
    """

    @abstractmethod
    def basis(self, at: Points) -> Scaled:
        """The signed ℓ_i, a column for each sorted node."""

    def sample(self, at: Points) -> Sample:
        """The values and log10 λ together. This default needs one exponent a row in `basis`."""
        total = np.empty(len(at.t))
        for part in blocks(len(total), len(self.y)):
            mantissa, exponent = self.basis(at.part(part))
            total[part] = Scaled(np.abs(mantissa).sum(axis=1), exponent[:, 0]).log10()
        return Sample(Scaled.of(self.values(at)), total)

    def log_lebesgue_peak(self) -> Peak | None:
        """Λ and its place, if the method has a better way to them than a search of every cell."""
        return None

    def rough_log_lebesgue(self) -> float:
        """A cheap lower bound on log10 Λ, from a few points of each cell."""
        return float(self.sample(probes(self.partition)).log_lebesgue.max())


def probes(partition: Partition) -> Points:
    """The middle of each cell and both ends of each piece."""
    knots, cells, start = partition.knots, partition.cells, partition.knot_start
    middles = knots[cells] + (knots[cells + 1] - knots[cells]) / 2
    return Points(
        np.concatenate([cells, start[:-1], start[1:] - 2]),
        np.concatenate([middles, partition.edges[:-1], partition.edges[1:]]),
    )
