"""The monotone method: its time and memory beside capped's, and its accuracy beside PCHIP's."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

import graspa
from benchmarks.core import race
from graspa.core.arrays import Floats

FUNCTIONS: dict[str, Callable[[Floats], Floats]] = {
    "Runge": lambda x: 1 / (1 + 25 * x**2),
    "sin 10x": lambda x: np.sin(10 * x),
    "tanh 5x": lambda x: np.tanh(5 * x),
    "exp x": np.exp,
    "1 + sin 10x": lambda x: 1 + np.sin(10 * x),
}


def tables() -> Iterator[tuple[str, Floats, Floats]]:
    """On smooth samples no cell is replaced, and on noise most are."""
    rng = np.random.default_rng(0)
    for count in 100, 10_000, 100_000, 1_000_000:
        x = graspa.equispaced(count - 1)
        yield f"{count:,} even, smooth", x, np.sin(10 * x)
        yield f"{count:,} even, noise", x, rng.normal(size=count)
    for count in 10_000, 100_000:
        yield f"{count:,} random, noise", graspa.random_nodes(count - 1), rng.normal(size=count)
    yield "65 even, 400 series of noise", graspa.equispaced(64), rng.normal(size=(65, 400))


def fit_and_evaluate(method: str, x: Floats, y: Floats) -> None:
    graspa.interpolate(x, y, method=method)((x[:-1] + x[1:]) / 2)


def peak_memory(job: Callable[[], None]) -> int:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def against_capped() -> None:
    print("A fit and a value in each cell: time and peak memory, and each over capped's")
    for name, x, y in tables():
        jobs = [partial(fit_and_evaluate, method, x, y) for method in ("monotone", "capped")]
        ours, capped = race(*jobs, rounds=15 if y.size < 100_000 else 3)
        held, capped_held = map(peak_memory, jobs)
        print(
            f"{name:30}{ours * 1e3:8.1f} ms {ours / capped:4.1f}×"
            f"{held / 1e6:8.1f} MB {held / capped_held:4.1f}×"
        )


def accuracy() -> None:
    print(f"{'Maximum error, 101 samples':30}" + "".join(f"{name:>13}" for name in FUNCTIONS))
    x = graspa.equispaced(100)
    for method in "pchip", "spline", "capped", "monotone":
        errors = [
            graspa.interpolate(x, f(x), method=method).max_error(f) for f in FUNCTIONS.values()
        ]
        print(f"{method:30}" + "".join(f"{error:13.0e}" for error in errors))


def main() -> None:
    with threadpool_limits(1):
        against_capped()
        accuracy()
