"""Screen all cells for jumps at once, by polynomial annihilation with minmod.

R. Archibald, A. Gelb and J. Yoon, "Polynomial fitting for edge detection in irregularly sampled
signals and images", SIAM J. Numer. Anal. 43 (2005), 259–279.
"""

from collections.abc import Sequence

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.data.detect.signal import Signal

# An obvious jump stands this many times above both the noise and the roughness beside it.
_OBVIOUS = 60.0
# An estimate that decays to this share at the highest order comes from curvature, not a jump.
_DECAY = 0.05


def annihilate(signal: Signal, offsets: Sequence[int]) -> tuple[Floats, Floats]:
    """For each cell i, the jump L_m f seen by the samples i + offsets, and its gain on noise.

    The m + 1 weights are those of a divided difference, which is zero on polynomials of degree
    below m, scaled to give 1 on a unit step after sample i. A stencil that leaves its piece
    gives nan.

    >>> x = np.array([0, 1, 3, 4, 7])
    >>> jump, _ = annihilate(Signal.of(x, x + 3 * (x > 2)), [-1, 0, 1])
    >>> (10 * jump).round(9).tolist()  # y is scaled by its range, 10
    [nan, 3.0, -1.5, 0.0]
    """
    size = signal.x.size
    cells = np.arange(size - 1)
    samples = np.clip(cells + np.array(offsets)[:, None], 0, size - 1)
    fits = (cells + offsets[0] >= 0) & (cells + offsets[-1] < size)
    fits &= signal.piece[samples[0]] == signal.piece[samples[-1]]
    x = signal.x[samples]
    with np.errstate(all="ignore"):
        x = (x - x[0]) / (x[-1] - x[0])
        weights = np.array([1 / np.delete(row - x, j, 0).prod(0) for j, row in enumerate(x)])
        weights /= weights[np.array(offsets) > 0].sum(0)
        jump = (weights * (signal.y[samples] - signal.y[:-1])).sum(0)
        gain = np.sqrt((weights**2).sum(0))
    fits &= np.isfinite(gain)
    return np.where(fits, jump, np.nan), np.where(fits, gain, np.nan)


def minmod(a: Floats, b: Floats) -> Floats:
    """The value nearer zero where the signs agree, else zero.

    >>> minmod(np.array([2.0, -2.0, 2.0]), np.array([3.0, -1.0, -3.0])).tolist()
    [2.0, -1.0, 0.0]
    """
    return np.where(a * b > 0, np.where(np.abs(a) < np.abs(b), a, b), 0.0)


def candidate_scores(signal: Signal, noise: Floats) -> Floats:
    """How many times the noise each cell's jump may be, and zero where it holds none.

    The two central stencils of an even order see a jump alike, but see smooth bending or a kink
    with opposite signs. Low orders separate close jumps; high orders see past fast oscillation.
    """
    # A lenient threshold, rising with the length so that noise raises only a few dozen candidates.
    threshold = np.sqrt(2 * np.log(max(signal.x.size / 100, 3)))
    highest = np.abs([annihilate(signal, range(k, k + 7))[0] for k in (-3, -2)]).max(0)

    def agreed(left: Sequence[int], right: Sequence[int]) -> Floats:
        (a, gain_a), (b, gain_b) = annihilate(signal, left), annihilate(signal, right)
        score = np.abs(minmod(a / gain_a, b / gain_b)) / noise
        is_bend = highest < _DECAY * np.abs(minmod(a, b))
        return np.where((score > threshold) & ~is_bend, score, 0.0)

    pairs: list[tuple[Sequence[int], Sequence[int]]] = [
        *((range(-k, k + 1), range(1 - k, k + 2)) for k in (1, 2, 3)),
        # Longer arms, for a wide cell beside two nodes that nearly coincide.
        ([-3, 0, 1], [0, 1, 4]),
    ]
    scores = np.max([agreed(left, right) for left, right in pairs], axis=0)
    # A sample partway up a jump hides it from both its cells, so look across each sample too.
    covered = (scores > 0) | (np.roll(scores, -1) > 0)
    return np.where(covered, scores, agreed([-1, 0, 2], [0, 2, 3]) / 2)


def obvious_jumps(signal: Signal, noise: Floats) -> Bools:
    """The cells that need no further test: a tall step between two straight, parallel sides."""
    (a, gain_a), (b, gain_b) = annihilate(signal, [-1, 0, 1]), annihilate(signal, [0, 1, 2])
    uncertainty = np.maximum(np.abs(a - b), noise * np.maximum(gain_a, gain_b) / 3)
    for outer in ([-2, 0, 1], [0, 1, 3]):
        uncertainty = np.fmax(uncertainty, np.abs(annihilate(signal, outer)[0] - a))
    return np.abs(minmod(a, b)) > _OBVIOUS * uncertainty
