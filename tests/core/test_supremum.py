"""The search for maxima, on functions whose maxima are known."""

import math

import numpy as np
import pytest

from graspa.core.mesh import cover
from graspa.core.pieces import Partition
from graspa.core.scaled import format_log10
from graspa.core.supremum import Peak, maxima, supremum

# Each has the maximum 1, at the place c.
SHAPES = {
    "smooth": lambda t, c: np.exp(-9 * (t - c) ** 2),
    "parabola": lambda t, c: 1 - (t - c) ** 2 / 5,
    "kink": lambda t, c: 1 - np.abs(t - c) / 3,
    "lopsided kink": lambda t, c: 1 - np.maximum(t - c, (c - t) / 9) / 3,
    "rivals": lambda t, c: np.abs(np.cos(11 * (t - c))) * (1 - (t - c) ** 2 / 1e4),
}


def search(f, decades=0.0, digits=None):
    """The peak of 10^decades · f, and how many times that was resampled."""
    rounds = []

    def measure(mesh, *_):
        rounds.append(mesh)
        return np.log10(f(mesh.at.t)) + decades

    mesh = cover(Partition(np.linspace(-1, 1, 9)))
    best, t = maxima(measure, mesh, np.array([0, len(mesh.at.t)]), measure(mesh), digits=digits)
    return Peak(best.item(), t.item()), len(rounds) - 1


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_height_and_place_at_any_size(shape):
    rng = np.random.default_rng(0)
    for c in [-1, 1, 0.25, *rng.uniform(-1, 1, 40)]:
        decades = rng.uniform(-900, 900)
        peak, _ = search(lambda t, c=c: shape(t, c), decades)
        assert peak.log10 == pytest.approx(decades, abs=2e-7)
        assert peak.t == pytest.approx(c, abs=2e-3)
        rough, _ = search(lambda t, c=c: shape(t, c), decades, digits=3)
        assert format_log10(rough.log10) == format_log10(decades)


def test_three_digits_of_a_smooth_peak_need_no_second_look():
    peak, rounds = search(lambda t: 2.5 * np.cos(t - 0.1234), digits=3)
    assert (format_log10(peak.log10), rounds) == ("2.5", 0)


@pytest.mark.parametrize(("height", "shown"), [(2.504999, "2.5"), (2.505001, "2.51")])
def test_a_height_beside_a_rounding_boundary_is_refined(height, shown):
    peak, _ = search(lambda t: height * SHAPES["smooth"](t, 0.1234), digits=3)
    assert format_log10(peak.log10) == shown


def test_a_floor_just_below_the_peak_does_not_blunt_it():
    def measure(mesh, *_):
        return np.log10(2 * SHAPES["smooth"](mesh.at.t, 0.1234))

    mesh = cover(Partition(np.linspace(-1, 1, 9)))
    peak = supremum(measure, mesh, 0.0)
    assert peak.log10 == pytest.approx(math.log10(2), abs=1e-7)


def test_functions_on_separate_parts_of_a_mesh_keep_their_own_maxima():
    mesh = cover(Partition(np.linspace(0, 5, 21)))
    places = np.arange(5) + np.random.default_rng(1).uniform(0, 1, 5)
    starts = np.arange(6) * len(mesh.at.t) // 5

    def evaluate(mesh, starts):
        k = np.repeat(np.arange(5), np.diff(starts))
        return np.log10(SHAPES["kink"](mesh.at.t, places[k])) + 100 * k

    best, where = maxima(evaluate, mesh, starts, evaluate(mesh, starts), np.full(5, -np.inf))
    assert best == pytest.approx(100 * np.arange(5), abs=2e-7)
    assert where == pytest.approx(places, abs=1e-5)
