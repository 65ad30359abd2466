"""The true maximum error and the RMAE over many settings."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.batch.errors import Target, maximum_errors
from graspa.core.batch.layouts import Results
from graspa.studies.setting import Setting, function_of, pole_of
from graspa.studies.sweeps.batches import accepted, bases_of, batched_recipe, batches
from graspa.studies.trial import MESH_POINTS, Trial

# Samples beyond this are left to `Trial`, which refuses the largest.
_LARGEST_SAMPLE = 1e290


def log_errors(settings: Sequence[Setting], methods: Sequence[str], quantity: str) -> Floats:
    """The "log_error" or "log_rmae", a row for each method; NaN where there is none.

    The settings differ in n alone.
    """
    shape = len(methods), len(settings)
    logs, alone = np.full(shape, np.nan), np.ones(shape, bool)
    if quantity == "log_error":
        # If the function or the nodes are at fault, each trial will find that for itself.
        with suppress(ValueError):
            logs, alone = _batched(settings, methods)
    for k in np.flatnonzero(alone.any(axis=0)).tolist():
        try:
            trial = Trial.of(settings[k])
        except ValueError:
            continue
        rows = np.flatnonzero(alone[:, k]).tolist()
        trial.run([methods[row] for row in rows])
        for row in rows:
            if (measured := trial.measured(methods[row])) and measured.error:
                error = measured.error.log10 if quantity == "log_error" else measured.log_rmae
                logs[row, k] = error
    return logs


def _batched(settings: Sequence[Setting], methods: Sequence[str]) -> Results:
    """The maximum errors of the methods that can be batched. The others are deferred to `Trial`."""
    first, shape = settings[0], (len(methods), len(settings))
    logs, deferred = np.full(shape, np.nan), np.ones(shape, bool)
    recipes = {row: batched_recipe(name, first) for row, name in enumerate(methods)}
    if not any(recipes.values()):
        return Results(logs, deferred)
    f, breaks = function_of(first)
    unbounded = pole_of(first) is not None
    edges = np.tile([first.domain[0], *first.cuts, first.domain[1]], (len(settings), 1))
    for part, layouts in batches([each.node_positions() for each in settings], edges, first.side):
        y = f(layouts.x)
        if first.noise:
            y = y + first.noise * np.concatenate([each.unit_noise() for each in settings[part]])
        usable = np.abs(y) < _LARGEST_SAMPLE
        usable[1:] &= layouts.x[1:] != layouts.x[:-1]
        faulty = np.bincount(layouts.node_layout, ~usable) > 0
        target = Target(layouts, f, np.array(breaks, float), MESH_POINTS)
        for row, recipe in recipes.items():
            if recipe:
                wanted = accepted(layouts, methods[row]) & ~faulty
                if unbounded:
                    logs[row, part], deferred[row, part] = np.where(wanted, np.inf, np.nan), faulty
                    continue
                bases = bases_of(layouts, recipe)
                found = maximum_errors(bases, np.where(usable, y, 0), target, wanted)
                logs[row, part], deferred[row, part] = found.log10, found.deferred | faulty
    return Results(logs, deferred)
