"""What is true of a scene, from the library and a dense grid, and never from the page's trial."""

import math
import random
from functools import cached_property
from itertools import chain, pairwise
from urllib.parse import urlencode

import numpy as np

import graspa
from graspa.data.formula import parse_formula
from graspa.methods import METHODS
from tests.dashboard.scenes import scene_of

# Each formula's jumps, poles and kinks on [−1, 1], from its closed form.
FORMULAS = {
    "sign(x)": ([0], [], []),
    "x >= 0": ([0], [], []),
    "floor(3x)": ([-2 / 3, -1 / 3, 0, 1 / 3, 2 / 3], [], []),
    "cos(x) + (x > 0.3)": ([0.3], [], []),
    "1/(x - 0.013)": ([], [0.013], []),
    "1/(x + 0.317)^2": ([], [-0.317], []),
    "tan(2x)": ([], [-math.pi / 4, math.pi / 4], []),
    "1/x": ([], [0], []),
    "sin(40x)": ([], [], []),
    "x^2": ([], [], []),
    "exp(x)": ([], [], []),
    "tanh(30x)": ([], [], []),
    "abs(x - 0.3)": ([], [], [0.3]),
}
METHOD_OF = {method.label: name for name, method in METHODS.items()}
_RARE = {
    "kappa": ["0", "0.5", "30", "1e8", "inf"],
    "alpha": ["0.3", "0.9"],
    "equalize": ["1"],
    "nodes": ["chebyshev", "lobatto", "random"],
    "noise": ["0.001", "0.3"],
    "lifted": ["2:0.5", "1:-0.01"],
    "degree": ["1", "4", "12"],
    "cap": ["1", "1.3", "1000"],
    "side": ["right"],
}
_DRAWN = [
    *["classical,sgibbs,graspa"] * 5,
    *["classical", "sgibbs", "graspa", "capped", "capped", "graspa,capped", "linear", "adaptive"],
    *["spline", "pchip", "monotone"],
]


def random_scene(seed):
    rng = random.Random(seed)
    query = {name: rng.choice(texts) for name, texts in _RARE.items() if rng.random() < 0.13}
    query |= {"n": rng.choice([5, 11, 23, 23, 24, 29, 40, 49, 51]), "methods": rng.choice(_DRAWN)}
    if rng.random() < 0.55:
        query["formula"] = rng.choice([name for name in FORMULAS if name != "1/x"])
        if rng.random() < 0.8:
            query["jumps"] = ",".join(map(str, FORMULAS[query["formula"]][0]))
    else:
        query["function"] = rng.choice(["f1", "f1", "f2", "f2", "runge", "step", "sawtooth", "sod"])
        if query["function"] != "sod" and rng.random() < 0.25:
            query["jumps"] = rng.choice(["", "0.02", "0.3", "-0.4,0.5", "0.5,0.51"])
    return scene_of(urlencode(query))


class Facts:
    def __init__(self, scene):
        self.scene, self.x = scene, scene.node_positions()
        self._fits = {}
        self.clean = self.f(self.x)
        self.y = self.clean + scene.noise * scene.unit_noise() + scene.shifts(len(self.x))

    def piece(self, t, cuts):
        return np.searchsorted(cuts, t, side=self.scene.side)

    def f(self, t):
        t = np.atleast_1d(np.asarray(t, float))
        values = np.array([parse_formula(text)(t) for text in self.scene.formulas])
        return values[self.piece(t, self.scene.breakpoints), np.arange(len(t))]

    @cached_property
    def counts(self):
        cuts = self.scene.cuts
        return np.bincount(self.piece(self.x, cuts), minlength=len(cuts) + 1).tolist()

    @cached_property
    def grid(self):
        """Sixty points in each cell, right up to its ends."""
        special = [*self.scene.breakpoints, *chain(*FORMULAS.get(self.scene.formula, ())), 0.25]
        a, b = self.scene.domain
        knots = np.unique(np.clip([a, b, *self.x, *self.scene.cuts, *special], a, b))
        cells = [(lo, hi) for lo, hi in pairwise(knots) if hi - lo > 1e-9]
        return np.concatenate([np.linspace(lo + 1e-12, hi - 1e-12, 60) for lo, hi in cells])

    @cached_property
    def height(self):
        return np.abs(self.f(self.grid)).max()

    @cached_property
    def size(self):
        return min(self.height, np.ptp(self.f(self.grid)) or self.height)

    def fit(self, method, y=None):
        if y is None and method in self._fits:
            return self._fits[method]
        scene = self.scene
        options = {name: getattr(scene, name) for name in METHODS[method].reads}
        if options.get("degree"):
            options["degree"] = min(scene.degree, scene.n)
        where = {"jumps": scene.cuts, "domain": scene.domain, "side": scene.side}
        fit = graspa.interpolate(
            self.x, self.y if y is None else y, method=method, **where, **options
        )
        return self._fits.setdefault(method, fit) if y is None else fit

    def errors(self, method, y=None):
        return np.abs(self.fit(method, y)(self.grid) - self.f(self.grid))

    def error(self, method):
        """Infinite for a method that refuses the samples."""
        try:
            at_nodes = np.abs(self.fit(method)(self.x) - self.clean)
        except ValueError:
            return math.inf
        return max(self.errors(method).max(), at_nodes.max())

    def is_accurate(self, method):
        return self.error(method) <= 0.101 * self.size

    def constant(self, method):
        """1 for a nonlinear method."""
        return self.fit(method).lebesgue_constant() if METHODS[method].linear else 1

    def step_at(self, x):
        return abs(np.diff(self.f([x - 1e-6, x + 1e-6]))[0])

    def turn_at(self, x):
        return abs(np.diff(self.f(x + 1e-4 * np.arange(-1, 2)), 2)[0]) / 1e-4
