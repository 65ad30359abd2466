"""The plot of each method's error against its Lebesgue constant Λ."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from graspa.core.arrays import Floats
from graspa.core.measures import MEANINGLESS
from graspa.core.scaled import powers_of_ten
from graspa.methods import METHODS
from graspa.studies.charts import Lines, Series, SeriesKind, decades
from graspa.studies.numerals import listed
from graspa.studies.scores import Score

TITLE = "Error against Λ: lower is more accurate, and left is more stable"
# As shares of the axes, in a narrow plot with large type: the gap between a dot and its label, and
# the size of a letter.
_GAP, _LETTER_WIDTH, _LETTER_HEIGHT = 0.035, 0.022, 0.05
# A method without a Λ has a level this long at the right edge, clear of the dots and their labels.
_LEVEL = 0.14
# An error this many decades above the median one, and larger than the samples' own variation,
# would squeeze all others into a corner.
_FAR_ABOVE = 2
# So would that of a method without a Λ, this many decades below those with one.
_FAR_BELOW = 1

Place = tuple[float, float]


def tradeoff_chart(
    scores: Mapping[str, Score], rising: Sequence[tuple[float, Score]], error_label: str
) -> Lines:
    """A dot for each linear method, a level for each other, and capped's curve as its cap rises."""
    known = {name: s for name, s in scores.items() if not math.isnan(s.log_error)}
    finite = [s.log_error for s in known.values() if math.isfinite(s.log_error)] or [0.0]
    variations = [s.log_variation for s in known.values() if s.log_variation < math.inf]
    worst = min(max([float(np.median(finite)) + _FAR_ABOVE, *variations]), 299)

    def fits(score: Score) -> bool:
        return score.log_error <= worst and not score.log_lebesgue > MEANINGLESS

    dots = {name: s for name, s in known.items() if fits(s) and METHODS[name].linear}
    curve = [s for _, s in rising if fits(s)]
    least = min((s.log_error for s in (*dots.values(), *curve)), default=-math.inf) - _FAR_BELOW
    below = {name: s for name, s in known.items() if s.log_error < least}
    levels = {name: s for name, s in known.items() if fits(s) and name not in dots | below}

    errors = [s.log_error for s in (*(dots | levels).values(), *curve) if s.log_error > -np.inf]
    high = math.ceil(max(errors, default=0) + 0.1)
    low = max(math.floor(min(errors, default=0) - 0.1), high - 26, min(high - 1, -300))
    # Each label needs room on the right of its dot.
    ends = [s.log_lebesgue / (1 - _GAP - _width(name)) for name, s in dots.items()]
    right = max([1, *ends, *(s.log_lebesgue for s in curve)])

    def place(score: Score) -> Place:
        return score.log_lebesgue / right, (max(score.log_error, low) - low) / (high - low)

    def series(key: str, name: str, kind: SeriesKind, xs: list[float], ys: list[float]) -> Series:
        # An exact method stands at the bottom.
        logs = np.clip(ys, low, high)
        return Series(key, name, powers_of_ten(np.array(xs)), powers_of_ten(logs), kind, logs)

    drawn, lines = [], [[(1 - _LEVEL, place(s)[1]), (1.0, place(s)[1])] for s in levels.values()]
    if curve:
        xs, ys = [s.log_lebesgue for s in curve], [s.log_error for s in curve]
        name = f"Capped, as its cap rises from {rising[0][0]:g} to {rising[-1][0]:g}"
        drawn.append(series("capped", name, "points", xs, ys))
        lines.append([*map(place, curve)])
    for key, s in levels.items():
        label = f"{METHODS[key].label} (no Λ)"
        drawn.append(series(key, label, "line", [(1 - _LEVEL) * right, right], [s.log_error] * 2))
    for key, (x, y) in _label_places({key: place(s) for key, s in dots.items()}, lines).items():
        s = dots[key]
        dot = series(key, METHODS[key].label, "labelled", [s.log_lebesgue], [s.log_error])
        drawn.append(replace(dot, label_at=(10 ** (x * right), 10 ** (low + y * (high - low)))))

    notes = {
        "Far off the chart": [METHODS[name].label for name, s in known.items() if not fits(s)],
        "Below the chart": [METHODS[name].label for name in below],
    }
    return Lines(
        TITLE,
        decades("Lebesgue constant Λ", 0, right),
        decades(error_label, low, high),
        tuple(drawn),
        note=" ".join(f"{where}: {listed(names)}." for where, names in notes.items() if names),
    )


def _width(method: str) -> float:
    """Of a label, with three letters to spare, since capitals are wider."""
    return _LETTER_WIDTH * (len(METHODS[method].label) + 3)


def _label_places(dots: dict[str, Place], lines: list[list[Place]]) -> dict[str, Place]:
    """Where each dot's label starts, as shares of the axes.

    It is the nearest place to the right that covers no dot and no other label, and if that costs
    little distance, no line.
    """
    taken = np.array([*dots.values()]).reshape(-1, 2)
    on_lines = np.concatenate([taken[:0], *map(_points_along, lines)])
    steps = np.mgrid[0:0.2:0.04, -0.3:0.301:0.015].reshape(2, -1).T
    places = {}
    for key, dot in sorted(dots.items(), key=lambda item: -item[1][0]):
        width, starts = _width(key), steps + dot + (_GAP, 0)
        outside = (starts[:, 0] + width > 1.001) | (np.abs(starts[:, 1] - 0.5) > 0.5)
        cost = np.hypot(*steps.T) + 2 * outside + _covers(starts, width, taken, _LETTER_HEIGHT)
        cost += 0.1 * _covers(starts, width, on_lines, _LETTER_HEIGHT / 2)
        x, y = places[key] = tuple(starts[cost.argmin()].tolist())
        taken = np.concatenate([taken, _points_along([(x, y), (x + width, y)])])
    return places


def _points_along(line: list[Place]) -> Floats:
    corners = np.array(line)
    return np.concatenate([corners, np.linspace(corners[:-1], corners[1:], 10).reshape(-1, 2)])


def _covers(starts: Floats, width: float, points: Floats, height: float) -> Floats:
    """1 for each start at which a label would come within `height` of one of the points, else 0."""
    across, up = (points[:, k] - starts[:, k, None] for k in (0, 1))
    near = (across > -_GAP / 2) & (across < width + _GAP / 2) & (np.abs(up) < height)
    return np.asarray(near.any(axis=1), float)
