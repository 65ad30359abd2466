"""Λ over many settings. It depends on nodes and jumps alone, so no function is evaluated."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.batch.layouts import Layouts, Results
from graspa.core.batch.lebesgue import lebesgue_constants
from graspa.core.batch.local import LocalFit, local_constants
from graspa.core.fit import Fit, LinearFit
from graspa.core.measures import log_lebesgue_constant
from graspa.core.pieces import Partition
from graspa.methods import METHODS
from graspa.methods.problem import Problem
from graspa.studies.setting import Setting
from graspa.studies.sweeps.batches import accepted, bases_of, batched_recipe, batches

# The methods that build a `LocalFit`, unless they are given a degree.
_LOCAL = ("capped", "linear")

Jumps = tuple[float, ...]


def log_constants(
    settings: Sequence[Setting],
    method: str,
    jumps: Sequence[Jumps] | None = None,
    kappas: Sequence[float] | None = None,
) -> Floats:
    """log10 Λ with an axis each for `settings`, `jumps` and `kappas`; NaN for a refusal.

    The settings differ in n alone. `jumps` and `kappas` are tried in place of their own.
    """
    first = settings[0]
    jumps, kappas = jumps or [first.jumps], kappas or [first.kappa]
    whole = len(settings), len(jumps), len(kappas)
    if not METHODS[method].sees_jumps:
        jumps = jumps[:1]
    if "kappa" not in METHODS[method].reads:
        kappas = kappas[:1]
    shape = len(settings), len(jumps), len(kappas)
    logs, alone = np.full(shape, np.nan), np.ones(shape, bool)
    if batched_recipe(method, first) or (method in _LOCAL and first.degree is None):
        for some, nodes, edges in _geometry(settings, jumps):
            logs[:, some], alone[:, some] = _batched(first, method, nodes, edges, kappas)
    for i, j, k in np.argwhere(alone).tolist():
        logs[i, j, k] = _single(replace(settings[i], jumps=jumps[j], kappa=kappas[k]), method)
    return np.broadcast_to(logs, whole).copy()


def partition_of(setting: Setting) -> Partition:
    """The setting's nodes and jumps. Raises ValueError if they cannot be had."""
    if data := setting.data:
        zeros = np.zeros(len(data.x))
        problem = Problem.checked(data.x, zeros, setting.cuts, None, setting.side, setting.logx)
        return problem.partition
    x = setting.node_positions()
    if (x[1:] == x[:-1]).any():
        raise ValueError("Two nodes coincide; move one of them.")
    return Partition(x, setting.cuts, setting.domain, setting.side)


def blank_fit(setting: Setting, method: str, partition: Partition) -> Fit:
    """The method's fit to samples of zero. Raises ValueError if it refuses the nodes."""
    count = len(partition.x)
    return METHODS[method].fit(partition, np.zeros((count, 1)), METHODS[method].own(setting, count))


def _geometry(
    settings: Sequence[Setting], jumps: Sequence[Jumps]
) -> list[tuple[list[int], list[Floats], Floats]]:
    """Groups of `jumps` that make equally many pieces: their indices, the nodes and the edges."""
    first = settings[0]
    try:
        if first.data:
            tables = [partition_of(replace(first, jumps=each)) for each in jumps]
            return [([j], [each.x], each.edges[None]) for j, each in enumerate(tables)]
        nodes = [each.node_positions() for each in settings]
    except ValueError:
        return []
    if any((x[1:] == x[:-1]).any() for x in nodes):
        return []
    edges = [[first.domain[0], *first.inner(each), first.domain[1]] for each in jumps]
    groups = [[j for j, row in enumerate(edges) if len(row) == size] for size in {*map(len, edges)}]
    return [(some, nodes, np.array([edges[j] for j in some], float)) for some in groups]


def _batched(
    setting: Setting, method: str, nodes: list[Floats], edges: Floats, kappas: Sequence[float]
) -> Results:
    """Every combination of nodes, a row of edges and a κ."""
    shape = len(nodes), len(edges), len(kappas)
    i, j, k = np.indices(shape).reshape(3, -1)
    logs, deferred = np.empty(len(i)), np.empty(len(i), bool)
    for part, layouts in batches([nodes[each] for each in i.tolist()], edges[j], setting.side):
        shifts = np.array(kappas, float)[k[part]]
        logs[part], deferred[part] = _batch(setting, method, layouts, shifts)
    return Results(logs.reshape(shape), deferred.reshape(shape))


def _batch(setting: Setting, method: str, layouts: Layouts, kappas: Floats) -> Results:
    wanted = accepted(layouts, method)
    if recipe := batched_recipe(method, setting):
        bases = bases_of(layouts, recipe, kappas if "kappa" in METHODS[method].reads else None)
        return lebesgue_constants(bases, wanted)
    return local_constants(
        layouts, lambda partition: cast(LocalFit, blank_fit(setting, method, partition)), wanted
    )


def _single(setting: Setting, method: str) -> float:
    try:
        fit = blank_fit(setting, method, partition_of(setting))
    except ValueError:
        return math.nan
    return log_lebesgue_constant(fit) if isinstance(fit, LinearFit) else math.nan
