"""Samples that are hard on the shape of a curve."""

from pathlib import Path

import numpy as np

import graspa

CURVES = Path(__file__).parent / "curves"
SMOOTH = {
    "runge": lambda x: 1 / (1 + 25 * x**2),
    "sin 10x": lambda x: np.sin(10 * x),
    "tanh 5x": lambda x: np.tanh(5 * x),
    "exp": np.exp,
    "square": lambda x: (x - 0.123) ** 2,
    "cube": lambda x: (x - 0.123) ** 3,
    "fourth power": lambda x: (x - 0.123) ** 4,
    "gaussian": lambda x: np.exp(-8 * x**2),
    "peaks at the ends": lambda x: np.cos(2 * np.pi * x),
    "far from 0": lambda x: 1e6 + np.sin(3 * x),
}
NODES = {
    "even count": graspa.equispaced(99),
    "odd count": graspa.equispaced(100),
    "chebyshev": graspa.chebyshev(150),
    "random": graspa.random_nodes(600, seed=1),
}


def table(name):
    return np.loadtxt(CURVES / f"{name}.csv", delimiter=",", skiprows=1).T


def rough(seed):
    """Uneven x, options with jumps and gaps, and series: rising, falling, ≥ 0, ≤ 0 and noise."""
    rng = np.random.default_rng(seed)
    n = rng.choice([2, 3, 4, 5, 7, 12, 40])
    x = np.cumsum(10 ** (rng.choice([0, 1, 4]) * rng.random(n)))
    steps = 10 ** (rng.choice([0.3, 2, 9]) * rng.random((n, 4))) * (rng.random((n, 4)) > 0.25)
    rising = steps[:, :2].cumsum(axis=0)
    y = np.c_[rising[:, 0], rising[-1, 1] - rising[:, 1], steps[:, 2], -steps[:, 3]]
    cut = np.flatnonzero(rng.random(n - 1) < 0.15)
    options = {
        "jumps": x[cut] + np.diff(x)[cut] * rng.choice([0, 0.01, 0.5, 0.9], len(cut)),
        "domain": (x[0] - np.ptp(x) * rng.choice([1e-9, 0.1, 3]), x[-1] * rng.choice([1, 1.2])),
        "cap": rng.choice([1, 1.5, 3, 3, 3, 100]),
    }
    return x, np.c_[y, rng.normal(size=n)], options


def dense(p, x, each=60):
    """Ascending points in every cell, closest together at its ends."""
    knots = np.unique(np.r_[x, p.jumps, p.domain])
    u = (1 - np.cos(np.linspace(0, np.pi, each))) / 2
    return np.sort((knots[:-1, None] + np.diff(knots)[:, None] * u).clip(*p.domain), axis=None)
