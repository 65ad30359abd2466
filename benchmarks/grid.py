"""`interpolate_grid`: beside SciPy's splines on several shapes, and its growth with the size."""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.interpolate import RBFInterpolator, RectBivariateSpline
from threadpoolctl import threadpool_limits

import graspa
from graspa.core.arrays import Floats

Field = Callable[[Floats, Floats], Any]


class Shape(NamedTuple):
    regions: Field
    inside: Field = lambda x, y: 2 + np.cos(3 * x * y + x)
    outside: Field = lambda x, y: np.sin(2 * x + y**2)

    def on(self, t: Floats) -> Any:
        x, y = np.meshgrid(t, t, indexing="ij")
        return np.where(self.regions(x, y), self.inside(x, y), self.outside(x, y))


def runge(x: Floats, y: Floats) -> Floats:
    return 1 / (1 + 4 * (x**2 + y**2))


# The test of FakeNodes2D, by the paper's authors.
DISC = Shape(lambda x, y: x**2 + y**2 < 0.16, lambda x, y: np.sin(x + y**2), lambda x, y: 1)
SHAPES = {
    "the authors' disc": DISC,
    "annulus": Shape(lambda x, y: abs(np.hypot(x - 0.03, y) - 0.55) < 0.2),
    "diamond": Shape(lambda x, y: abs(x - 0.05) + 1.3 * abs(y) < 0.67),
    "diagonal edge": Shape(lambda x, y: y > 0.8 * x + 0.13),
    "wave": Shape(lambda x, y: y > 0.4 * np.sin(3 * x) + 0.3 * x + 0.01, runge),
    "narrow ellipse": Shape(lambda x, y: (x + y - 0.1) ** 2 + 6 * (x - y) ** 2 < 1.2, runge),
    "wedge at the border": Shape(lambda x, y: y > 0.1 * x + 0.9),
    "stripe, two cells wide": Shape(lambda x, y: abs(y - 0.6 * x) < 1 / 32),
}


def lines(shape: Shape, x: Floats, t: Floats, cap: float = 3) -> Any:
    return graspa.interpolate_grid(x, x, shape.on(x), shape.regions, cap=cap)(t, t)


def thin_plates(shape: Shape, x: Floats, t: Floats) -> Floats:
    nodes, points = (np.stack(np.meshgrid(s, s, indexing="ij"), -1) for s in (x, t))
    result = np.empty(points.shape[:2])
    for label in False, True:
        own, wanted = (
            shape.regions(each[..., 0], each[..., 1]) == label for each in (nodes, points)
        )
        result[wanted] = RBFInterpolator(nodes[own], shape.on(x)[own])(points[wanted])
    return result


def bicubic(shape: Shape, x: Floats, t: Floats) -> Any:
    return RectBivariateSpline(x, x, shape.on(x))(t, t)


def timed(job: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return job(), time.process_time() - start


def side_by_side() -> None:
    rivals: dict[str, Callable[[Shape, Floats, Floats], Any]] = {
        "bicubic": bicubic,
        "thin plates": thin_plates,
        "lines": lines,
        "cap 10": partial(lines, cap=10),
    }
    cases = [("the authors' disc", 32, 40), *((name, 64, 203) for name in SHAPES)]
    print("Mean squared error, and processor time")
    for name, n, count in cases:
        shape, x, t = SHAPES[name], graspa.equispaced(n), np.linspace(-1, 1, count)
        cells = []
        for rival, method in rivals.items():
            values, seconds = timed(partial(method, shape, x, t))
            cells.append(f"{rival} {np.mean((values - shape.on(t)) ** 2):.1e} ({seconds:.2f} s)")
        print(f"{name}, {n + 1}² samples, {count}² points: {', '.join(cells)}", flush=True)


def blocks(x: Floats, t: Floats) -> Any:
    return graspa.interpolate_grid(x, x, DISC.on(x), jumps=([0.1], [-0.3]))(t, t)


def scaling() -> None:
    jobs: dict[str, Field] = {"Straight jumps": blocks, "The disc": partial(lines, DISC)}
    for name, job in jobs.items():
        for size in 300, 1000:
            run = partial(job, graspa.equispaced(size - 1), np.linspace(-0.999, 0.998, size))
            seconds = timed(run)[1]
            tracemalloc.start()
            run()
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
            each = 2 * size**2
            print(
                f"{name}, {size}² samples and points: {seconds:.1f} s and {peak / 1e6:.0f} MB, or "
                f"{seconds / each * 1e6:.1f} µs and {peak / each:.0f} bytes for each",
                flush=True,
            )


def main() -> None:
    with threadpool_limits(1):
        side_by_side()
        scaling()
