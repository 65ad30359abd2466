"""Success rates of `find_jumps` on seeded random signals, as Markdown tables.

    python -m benchmarks.detection [--trials 40] [--seed 2026]

The baseline is the truth: a signal is right only if each jump is found in its cell and none is
invented. `detection_faint` compares with an outside peer.
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from graspa.core.arrays import Floats
from graspa.data.detect import find_jumps

Family = Callable[[Generator, Floats], Floats]


def waves(rng: Generator, x: Floats, fastest: float = 12.0) -> Floats:
    """Three sines of random size, phase and frequency."""
    phases = np.outer(x, rng.uniform(1, fastest, 3)) + rng.uniform(0, 2 * np.pi, 3)
    return np.asarray(np.sin(phases) @ rng.normal(size=3))


def polynomial(rng: Generator, x: Floats) -> Floats:
    """A Chebyshev series of degree 1 to 6."""
    return np.asarray(np.polynomial.chebyshev.chebval(x, rng.normal(size=rng.integers(2, 8))))


def peaks(rng: Generator, x: Floats) -> Floats:
    """A Runge peak, a Gaussian and an exponential."""
    a, b = rng.uniform(-0.8, 0.8, 2)
    parts = [1 / (1 + 25 * (x - a) ** 2), np.exp(-rng.uniform(5, 100) * (x - b) ** 2)]
    return np.asarray(rng.normal(size=3) @ [*parts, np.exp(3 * x - 3)])


def front(rng: Generator, x: Floats) -> Floats:
    """tanh(kx) for k from 10 to 30, shifted, on a gentle wave."""
    return np.tanh(rng.uniform(10, 30) * (x - rng.uniform(-0.7, 0.7))) + 0.2 * waves(rng, x, 4)


def kinked(rng: Generator, x: Floats) -> Floats:
    """Two kinks on a gentle wave."""
    kinks = np.abs(x[:, None] - rng.uniform(-0.9, 0.9, 2)) @ rng.normal(size=2)
    return np.asarray(kinks + 0.2 * waves(rng, x, 4))


FAMILIES: dict[str, Family] = {
    "Waves": waves,
    "Fast waves": partial(waves, fastest=30.0),
    "Polynomials": polynomial,
    "Peaks": peaks,
    "Fronts": front,
    "Kinks": kinked,
}

NODES: dict[str, Callable[[Generator, int], Floats]] = {
    "even": lambda rng, n: np.linspace(-1, 1, n),
    "jittered": lambda rng, n: np.linspace(-1, 1, n) + rng.uniform(-0.8, 0.8, n) / n,
    "Chebyshev": lambda rng, n: -np.cos(np.linspace(0, np.pi, n)),
    "graded": lambda rng, n: (np.geomspace(1, 21, n) - 11) / 10,
    "random": lambda rng, n: np.sort(rng.uniform(-1, 1, n)),
}

STEEP: dict[str, Callable[[Floats], Floats]] = {
    "tanh(20x)": lambda x: np.tanh(20 * x),
    "tanh(50x)": lambda x: np.tanh(50 * x),
    "atan(50x)": lambda x: np.arctan(50 * x),
    "1/(1 + 400x²)": lambda x: 1 / (1 + 400 * x**2),
    "exp(−1000x²)": lambda x: np.exp(-1000 * x**2),
    "exp(20x)": lambda x: np.exp(20 * x),
    "sin(40x)": lambda x: np.sin(40 * x),
    "√x from its end": lambda x: np.sqrt(x - x[0]),
    "abs(x)": np.abs,
    "√abs(x)": lambda x: np.sqrt(np.abs(x)),
}


@dataclass(frozen=True)
class Case:
    """How signals are drawn. Jumps and noise are shares of the range of the smooth part."""

    nodes: str = "even"
    noise: float = 0.005
    uniform: bool = False
    jumps: tuple[float, float] = (0.1, 1.0)
    layout: str = "anywhere"
    rounding: float = 0.0


CASES = {
    "No noise": Case(noise=0),
    "Uniform noise, ±0.5%": Case(uniform=True),
    "Gaussian noise, σ = 0.5%": Case(),
    "All jumps 10%": Case(jumps=(0.1, 0.1)),
    "All jumps 5%": Case(jumps=(0.05, 0.05)),
    "Jumps 2 to 5 samples from an end": Case(layout="ends"),
    "Jumps 2 to 5 cells apart": Case(layout="close"),
    "Rounded to 1%, no noise": Case(noise=0, rounding=0.01),
    "Jittered nodes": Case("jittered"),
    "Chebyshev nodes": Case("Chebyshev"),
    "Graded nodes": Case("graded"),
    "Random nodes": Case("random"),
}


def draw_cells(rng: Generator, n: int, layout: str) -> NDArray[np.int64]:
    """Zero to three cells to hold jumps, with at least two samples in every piece."""
    if layout == "ends":
        return np.array([rng.integers(1, 5), n - 2 - rng.integers(1, 5)])
    if layout == "close":
        return rng.integers(5, n - 25) + np.cumsum(rng.integers(2, 6, rng.integers(2, 4)))
    count = rng.integers(4)
    while True:
        cells = np.sort(rng.integers(1, n - 2, count))
        if (np.diff(cells) >= 2).all():
            return cells


def success_rate(rng: Generator, family: Family, case: Case, trials: int) -> float:
    """The share of signals of 80 to 400 samples that come out exactly right."""
    right = 0
    for _ in range(trials):
        n = int(rng.integers(80, 401))
        x = NODES[case.nodes](rng, n)
        y = family(rng, x)
        y = y / np.ptp(y)
        cells = draw_cells(rng, n, case.layout)
        for cell in cells:
            y[cell + 1 :] += rng.choice([-1, 1]) * np.exp(rng.uniform(*np.log(case.jumps)))
        y += case.noise * (rng.uniform(-1, 1, n) if case.uniform else rng.normal(size=n))
        if case.rounding:
            y = np.round(y / case.rounding)
        found = find_jumps(x, y)
        right += found.size == cells.size and all((x[cells] < found) & (found < x[cells + 1]))
    return right / trials


def quiet_rate(rng: Generator, f: Callable[[Floats], Floats], case: Case, trials: int) -> float:
    """The share of shifted samplings of a continuous f in which no jump is found."""
    quiet = 0
    for _ in range(trials):
        x = NODES[case.nodes](rng, int(rng.integers(80, 401))) + rng.uniform(-0.3, 0.3)
        y = f(x)
        quiet += find_jumps(x, rng.normal(y, case.noise * np.ptp(y))).size == 0
    return quiet / trials


def print_table(columns: list[str], rows: dict[str, list[float]]) -> None:
    print("|", " | ".join(["% right", *columns]), "|")
    print("| --- |" + " ---: |" * len(columns))
    for name, rates in rows.items():
        print("|", " | ".join([name, *(f"{100 * rate:.1f}" for rate in rates)]), "|")
    print(flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Success rates of find_jumps.")
    parser.add_argument("--trials", type=int, default=40, help="signals for each entry")
    parser.add_argument("--seed", type=int, default=2026)
    options, _ = parser.parse_known_args()
    rng, trials = np.random.default_rng(options.seed), options.trials

    rows = {
        name: [success_rate(rng, family, case, trials) for family in FAMILIES.values()]
        for name, case in CASES.items()
    }
    print_table([*FAMILIES, "All"], {k: [*row, sum(row) / len(row)] for k, row in rows.items()})

    cases = {
        "No noise": Case(noise=0),
        "σ = 0.5%": Case(),
        "σ = 0.5%, random nodes": Case("random"),
    }
    rows = {
        name: [quiet_rate(rng, f, case, trials) for case in cases.values()]
        for name, f in STEEP.items()
    }
    print_table(list(cases), rows)

    x = NODES["jittered"](rng, 100_000)
    for teeth in (4, 500):
        y = rng.normal((x + 1.001) * teeth / 2.002 % 1, 0.005)
        start = time.process_time()
        found = find_jumps(x, y).size
        seconds = time.process_time() - start
        print(f"100,000 samples: {found} of {teeth - 1} jumps in {seconds:.1f} s")


if __name__ == "__main__":
    main()
