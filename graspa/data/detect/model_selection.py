"""Test a candidate jump by Bayesian model selection.

In a window around the cell, the best model with a step there is compared with the best without.
The models are those of `gaussian_process`. All scores and costs are natural logarithms of odds.
"""

from collections.abc import Set
from functools import reduce

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.data.detect.features import candidate_features
from graspa.data.detect.gaussian_process import Backgrounds, Model, score_of
from graspa.data.detect.signal import Changepoint, Signal

REACH = 6
"""How many cells away a jump still affects the test of a cell."""

_WINDOW = 20
# Detail this many times smaller than the largest second difference nearby counts as noise.
_DETAIL = 60.0
# A step below this share of that difference only corrects the fit to some other feature.
_MIN_HEIGHT = 0.3
# A step below this many standard errors under every background is not worth a search.
_MIN_Z_SCORE = 4.0
# A step that loses by less than this, as a log of odds, is a near jump.
_NEAR_MARGIN = 1.0


def classify_cell(signal: Signal, cell: int, noise: float, known: Set[float]) -> Changepoint | None:
    """The jump at `cell`, or the near jump if it loses narrowly, or None.

    `known` holds the places of the jumps found so far.

    >>> x = np.arange(20)
    >>> classify_cell(Signal.of(x, x > 9), 9, noise=0.01, known=set()).place
    9.5
    >>> classify_cell(Signal.of(x, np.tanh(x - 9.5)), 9, noise=0.01, known=set()) is None
    True
    """
    first, last = signal.piece_of(cell)
    start = max(first, min(cell + 1 - _WINDOW // 2, last - _WINDOW))
    window = slice(start, min(last, start + _WINDOW))
    x, y = signal.x[window], signal.y[window]
    cell -= start
    t = (x - x[cell]) / (x[-1] - x[0]) * (x.size - 1)
    if not (np.diff(t) > 0).all():
        return None  # Spacings differ by more than floats can hold.
    jumps = np.array([k / 2 for k in range(1, 2 * x.size - 2) if start + k / 2 in known])
    given = _fixed_regressors(t, cell, jumps)
    if len(given) >= x.size - 1:
        return None
    bend = _largest_second_difference(t, y, cell, jumps)
    unit = max(noise, bend / _DETAIL)
    y = (y - y[cell]) / unit
    backgrounds = Backgrounds.of(t, y, given)
    if backgrounds.significance(t > 0) < _MIN_Z_SCORE:
        return None

    features = candidate_features(t, cell)
    # The more cells there are, the less likely each is to hold anything.
    costs = features.cost + np.log(max(signal.x.size, 50))
    empty = Model.of(backgrounds, y, features, costs)
    crowded = (np.abs(features.jump_place[:, None] - jumps) <= 1).any(1)
    here = (np.abs(features.jump_place - cell - 0.5) <= 0.5) & ~crowded
    if not here.any():
        return None
    least = _MIN_HEIGHT * bend / unit
    jump, log_odds = _log_bayes_factor(empty, backgrounds.roughness, here, ~(here | crowded), least)
    if log_odds <= -_NEAR_MARGIN:
        return None
    return Changepoint.at(
        "jump" if log_odds > 0 else "near", start + float(features.jump_place[jump])
    )


def _log_bayes_factor(
    empty: Model, roughness: Floats, here: Bools, others: Bools, least: float
) -> tuple[int, float]:
    """The best jump among `here`, and its log odds against the best fit by `others`.

    The result is -inf if the jump explains nothing, or is less than `least` tall.
    """
    _, _, jump_place, kink_place, steep = empty.features
    penalised = empty.with_costs(roughness)
    # A greedy search can set off the wrong way, so each side gets several starts.
    step = int(here.argmax())
    starts = [penalised.add(seed) for seed in {step, int(empty.scores_with(here).argmax())}]
    starts += [
        penalised.add(step).add(int(k)) for k in np.flatnonzero(kink_place == jump_place[step])
    ]
    # Steep features are for the alternatives only: beside one, a step would just adjust it.
    best = max((fit.best_with(others & ~steep) for fit in starts), key=score_of)
    jump, *rest = best.chosen
    if best.score <= empty.score or abs(reduce(Model.add, rest, penalised).size_of(jump)) < least:
        return jump, -np.inf
    distant = [k for k in rest if not abs(kink_place[k] - jump_place[jump]) <= 1.5]
    base = reduce(Model.add, distant, empty)
    beside = others & (np.abs(jump_place - jump_place[jump]) <= 1)
    starts = [empty, base] if distant else [empty]
    for kind in (steep, np.isfinite(kink_place), beside):
        if (kind & ~base.excluded).any():
            starts.append(base.add_best(kind))
    # Of two close outliers, neither helps without the other.
    outliers = np.isnan(jump_place) & np.isnan(kink_place) & ~steep
    starts.append(empty.add_best(outliers).add_best(outliers))
    log_odds = np.inf
    for fit in starts:
        if (log_odds := min(log_odds, best.score - fit.best_with(others).score)) <= -_NEAR_MARGIN:
            break
    return jump, log_odds


def _fixed_regressors(t: Floats, cell: int, jumps: Floats) -> Floats:
    """What is fitted at no cost: a line, and a new level and slope after each known jump."""
    index = np.arange(t.size)
    after = index > jumps[:, None]
    # A slope needs samples: it stays shared where the jump is close to the cell or to an end.
    roomy = (np.abs(jumps - cell - 0.5) > 3) & (jumps > 1) & (jumps < t.size - 2)
    return np.vstack([t**0, t, after, after[roomy] * t, index == jumps[jumps % 1 == 0, None]])


def _largest_second_difference(t: Floats, y: Floats, cell: int, jumps: Floats) -> float:
    """The largest second difference near `cell` and clear of known jumps: a step's height."""
    share = (t[1:-1] - t[:-2]) / (t[2:] - t[:-2])
    bends = 2 * np.abs(y[1:-1] - y[:-2] - share * (y[2:] - y[:-2]))
    index = np.arange(1, t.size - 1)
    near = (np.abs(index - cell - 0.5) < 5) & (np.abs(index[:, None] - jumps) > 1).all(1)
    return float(bends[near].max(initial=0.0))
