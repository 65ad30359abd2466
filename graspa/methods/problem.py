"""An interpolation problem: a caller's samples, validated, sorted and cut into pieces."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graspa.core.arrays import (
    Domain,
    Floats,
    Ints,
    as_array,
    finite_reals,
    in_unit,
    interval,
    numbers,
    show,
    split_unit,
)
from graspa.core.pieces import Partition, Points, node_list
from graspa.core.repeats import merge, wants_mean
from graspa.methods.rounding import DOUBLE, holding, precision, slack, snapped


@dataclass(frozen=True)
class Problem:
    """`given` is in the caller's units; `partition` and `y` are logarithms where that was asked.

    `y` has a row for each sorted node, and real columns: a complex series takes two. The caller's
    row i went into node `node_of[i]`, and `notes` say where several did. `epsilon` is the
    precision that x came in, and the units are those of astropy or pint, or None.
    """

    given: Partition
    partition: Partition
    y: Floats
    shape: tuple[int, ...]
    is_complex: bool
    log_x: bool
    log_y: bool
    node_of: Ints
    notes: tuple[str, ...] = ()
    epsilon: float = DOUBLE
    x_unit: Any = None
    y_unit: Any = None

    @staticmethod
    def checked(
        x: ArrayLike,
        y: ArrayLike,
        jumps: ArrayLike | None = (),
        domain: Domain | None = None,
        side: str = "left",
        log_x: bool = False,
        log_y: bool = False,
        repeats: str | None = "jump",
    ) -> "Problem":
        mean = wants_mean(repeats)
        (x, x_unit), (y, y_unit) = split_unit(x, "x"), split_unit(y, "y")
        x = as_array(x, "x")
        nodes, values, epsilon = node_list(x), numbers(y, "y"), precision(x)
        rows = _rows(nodes, values, log_y)
        cuts = as_array(in_unit(() if jumps is None else jumps, "jumps", x_unit, "x"), "jumps")
        ascending = (nodes[1:] > nodes[:-1]).all()
        if domain is not None:
            ends = as_array(in_unit(domain, "domain", x_unit, "x"), "domain")
            domain = holding(interval(ends), nodes if ascending else np.sort(nodes), x, ends)

        notes: tuple[str, ...] = ()
        if ascending:
            node_of = np.arange(len(nodes))
        else:
            nodes, rows, node_of, notes = merge(nodes, rows, domain, mean)
            cuts = _onto_repeats(finite_reals(cuts, "jumps"), nodes, precision(x, cuts))
        given = partition = Partition(nodes, cuts, domain, side)
        if log_x:
            given = _apart_in_logarithms(given)
            partition = _logarithmic(given)
        partition.has_log_samples = bool(log_y)
        working = np.log(rows) if log_y else rows.copy().view(np.float64)
        layout = values.shape[1:], rows.dtype.kind == "c"
        return Problem(
            given,
            partition,
            working,
            *layout,
            log_x,
            log_y,
            node_of,
            notes,
            epsilon,
            x_unit,
            y_unit,
        )

    @staticmethod
    def over(partition: Partition, y: Floats) -> "Problem":
        """One finite value for each node of the partition, which need no further check."""
        return Problem(partition, partition, y[:, None], (), False, False, False, np.arange(len(y)))

    def positions(self, t: ArrayLike, name: str = "t") -> Floats:
        """A caller's points. One within rounding of an end or of a repeated x is put on it."""
        raw = as_array(in_unit(t, name, self.x_unit, "x"), name)
        points, given = finite_reals(raw, name), self.given
        (a, b), own = given.domain, precision(raw)
        if points.size and (points.min() < a or points.max() > b):
            ends = np.array([a, b])
            moved = snapped(points, ends, slack(ends, max(own, self.epsilon), b - a), given.knots)
            points = np.where((points < a) | (points > b), moved, points)
        if given.repeated.size:
            # Either side of a jump is a fair question, so the reach is no more than it must be.
            reach = slack(given.repeated, own) + np.abs(given.repeated) * (self.epsilon / 2)
            points = snapped(points, given.repeated, reach, given.knots)
        return points

    def inward(self, at: Points) -> Points:
        """Points of `given` as points of `partition`."""
        if not self.log_x:
            return at
        knots = self.partition.knots
        return Points(at.cell, np.clip(np.log(at.t), knots[at.cell], knots[at.cell + 1]))

    def x_out(self, u: Floats) -> Floats:
        """Positions in the caller's units. Nodes, jumps and ends come back exactly."""
        if not self.log_x:
            return u
        knots = self.partition.knots
        k = np.minimum(knots.searchsorted(u), len(knots) - 1)
        return np.where(knots[k] == u, self.given.knots[k], np.exp(u).clip(*self.given.domain))

    def y_out(self, values: Floats) -> Floats:
        if not self.log_y:
            return values
        with np.errstate(over="ignore", under="ignore"):
            return np.exp(values)

    def shaped(self, rows: Floats, shape: tuple[int, ...]) -> Any:
        """Rows of results, laid out as the caller's points and samples were."""
        values: NDArray[Any] = np.ascontiguousarray(rows)
        if self.is_complex:
            values = values.view(np.complex128)
        return values.reshape(shape + self.shape)[()]


def _rows(x: Floats, y: NDArray[Any], log_y: bool) -> NDArray[Any]:
    """The samples, with a row for each node as given."""
    if y.shape[:1] != x.shape or not y.size:
        raise ValueError(
            f"x has {len(x)} nodes but y has shape {y.shape}; "
            "give a value for each node, along the first axis."
        )
    rows = y.reshape(len(y), -1)
    _require(np.isfinite(rows), rows, x, "remove that sample, or give a finite value")
    if log_y:
        if rows.dtype.kind == "c":
            raise ValueError("y is complex, which has no real logarithm; turn log y off.")
        cure = "log y needs positive values, so leave out such samples, or turn it off"
        if rows.min() >= 0:
            cure += " and use method='monotone', which keeps the curve from going negative"
        _require(rows > 0, rows, x, cure)
    return rows


def _require(good: NDArray[np.bool_], rows: NDArray[Any], x: Floats, cure: str) -> None:
    if not good.all():
        node, column = np.argwhere(~good)[0]
        raise ValueError(f"y is {rows[node, column]} at x = {show(x[node])}; {cure}.")


def _onto_repeats(jumps: Floats, x: Floats, epsilon: float) -> Floats:
    """Without the jumps that are a repeated x but for rounding, since that is a cut already."""
    repeated = x[1:][x[1:] == x[:-1]]
    if not (jumps.size and repeated.size):
        return jumps
    reach = slack(repeated, epsilon, float(x[-1]) - float(x[0]))
    return np.extract(snapped(jumps, repeated, reach, x) == jumps, jumps)


def _apart_in_logarithms(given: Partition) -> Partition:
    """With any jump or end that has the same logarithm as a node put on that node."""
    a = given.domain[0]
    if a <= 0:
        raise ValueError(
            f"x reaches {show(a)}; log x needs positive values, so leave out that part, or turn it "
            "off and use method='monotone', which suits uneven x."
        )
    logs, edges = np.log(given.x), np.log(given.edges)
    k = np.minimum(logs.searchsorted(edges), len(logs) - 1)
    moved = np.where(logs[k] == edges, given.x[k], given.edges)
    if (moved == given.edges).all():
        return given
    return Partition(given.x, moved[1:-1], (moved[0], moved[-1]), given.side)


def _logarithmic(given: Partition) -> Partition:
    knots = np.log(given.knots)
    merged = given.cells[knots[given.cells] == knots[given.cells + 1]]
    if merged.size:
        raise ValueError(
            f"Points near x = {show(given.knots[merged[0]])} have the same logarithm in doubles; "
            "turn log x off."
        )
    jumps = knots[given.knot_start[1:-1]]
    partition = Partition(knots[given.node_knot], jumps, (knots[0], knots[-1]), given.side)
    partition.stands_for = given
    return partition
