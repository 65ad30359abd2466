"""Group the settings of a sweep into batches for `core.batch`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.core.batch.bases import Bases
from graspa.core.batch.layouts import Images, Layouts
from graspa.methods import METHODS, Options
from graspa.methods.mapped import Recipe
from graspa.studies.setting import Setting

# Nodes times pieces times layouts. A larger batch takes more memory and no less time.
_LARGEST_BATCH = 1 << 15


def at_sizes(setting: Setting, sizes: Sequence[int]) -> list[Setting]:
    """The setting at each n, without what it says about single nodes."""
    if setting.data:
        raise ValueError("The samples of a table are fixed, so n cannot vary.")
    return [replace(setting, n=n, moved=(), lifted=()) for n in sizes]


def batched_recipe(method: str, options: Options) -> Recipe | None:
    """The method's maps, if it is a polynomial through all the nodes. No other can be batched."""
    return METHODS[method].recipe(options) if options.degree is None else None


def batches(nodes: Sequence[Floats], edges: Floats, side: str) -> Iterator[tuple[slice, Layouts]]:
    """The layouts with these nodes and rows of `edges`, as many at a time as fit."""
    step = max(1, _LARGEST_BATCH // (max(map(len, nodes)) * (edges.shape[1] - 1)))
    for start in range(0, len(nodes), step):
        part = slice(start, start + step)
        yield part, Layouts(nodes[part], edges[part], side)


def bases_of(layouts: Layouts, recipe: Recipe, kappas: Floats | None = None) -> Bases:
    """With `kappas`, each layout has its own κ in place of the recipe's."""
    if kappas is None and recipe.kappa is not None:
        kappas = np.full(len(layouts.sizes), float(recipe.kappa))
    return Bases(Images(layouts, recipe.alpha, recipe.equalize), kappas)


def accepted(layouts: Layouts, method: str) -> Bools:
    """All but the layouts with an empty piece, which a method that sees jumps refuses."""
    filled = layouts.by_layout(layouts.counts).min(axis=1) > 0
    return np.asarray(filled | (not METHODS[method].sees_jumps))
