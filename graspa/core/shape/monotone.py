"""A shape-preserving C¹ interpolant: the capped interpolant, with its slopes limited."""

from functools import cached_property

import numpy as np

from graspa.core.arrays import Bools, Floats, blocks
from graspa.core.capped.blend import Blend
from graspa.core.pieces import Points
from graspa.core.shape.envelope import Envelope
from graspa.core.shape.limiter import Limiter


class MonotoneFit(Blend):
    """Monotone where the samples of a piece are, and of their sign if they have only one."""

    def values(self, at: Points) -> Floats:
        # The bounds hold but for rounding, which must not turn 0 into −1e-17.
        _, low, high = self._limited
        values = super().values(at).T
        np.maximum(values, low.take(at.cell, axis=1), out=values)
        return np.minimum(values, high.take(at.cell, axis=1), out=values).T

    @cached_property
    def _powers(self) -> Floats:
        return self._limited[0]

    @cached_property
    def _limited(self) -> tuple[Floats, Floats, Floats]:
        """The coefficients on each segment, and the lowest and highest value on each cell."""
        knots, powers = len(self.partition.knots), self._blended()
        low, high = np.empty((2, len(self._series), knots))
        crude = self._crude_knots()
        # A slope or a curvature may overflow. Its cell then fails its test, and is replaced.
        with np.errstate(all="ignore"):
            for part in blocks(len(self._series), knots):
                envelope = Envelope(self.partition, self._series[part] / self._scale[part])
                limiter = Limiter(envelope, self._segments, powers[:, part], crude)
                limiter.limit()
                low[part], high[part] = limiter.low, limiter.high
            return powers, low * self._scale, high * self._scale

    def _crude_knots(self) -> Bools:
        """Where the cap left less than a parabola at a node, or only a constant across a gap."""
        partition, segments = self.partition, self._segments
        size = self._stencils.size[np.append(segments.pair[0], segments.pair[1, -1])]
        size = size[segments.first]
        wanted = np.full(len(size), 2)
        wanted[partition.node_knot] = 3
        crude: Bools = size < np.minimum(wanted, partition.counts[partition.knot_piece])
        return crude
