"""The marks and words on the plane, with which it can be read apart from any other text."""

import math
from itertools import pairwise

import numpy as np

from graspa.core.arrays import Bools, Floats
from graspa.studies.charts import Series
from graspa.studies.numerals import from_log10, numeral, raised
from graspa.studies.why.hermite import Hermite

# Shares of the window: the least that has room for a number, for two words, and for three.
_NARROW, _WIDE, _HALF = 0.06, 0.33, 0.42


class Labels:
    """For a plane that reaches `height` from the axis. Each kind has a row of its own."""

    def __init__(self, study: Hermite, height: float) -> None:
        self._study, self._height = study, height
        self._counts, self._kappa = study.partition.counts.tolist(), study.recipe.kappa or 0
        # Each ℓᵢ divides one κ out of a cliff again, so only a higher one does harm.
        self._has_cliff = self._kappa > 1 and max(self._counts) - min(self._counts) > 1
        measured = study.trial.measured(study.method)
        self._error = measured.error if measured else None

    def _text(self, key: str, words: str, t: float, row: float, side: str = "") -> Series:
        """`row` runs from −1 to 1. Near an end of the window, the words run inwards."""
        a, b = self._study.window
        share = min(max((t - a) / (b - a), 0.005), 0.995)
        reach = 0.012 * len(words)
        side = side or ("right" if share < reach else "left" if share > 1 - reach else "center")
        x = self._study.trial.problem.x_out(np.array([a + share * (b - a)]))
        return Series(
            key, words, x, np.array([row * self._height]), "text", anchor=f"middle {side}"
        )

    def poles(self) -> list[Series]:
        """A cross on each, and a name for the first; if that is out of sight, where it is."""
        (a, b), poles = self._study.window, self._study.poles()
        seen = np.array([z for z in poles if a <= z.real <= b and z.imag < self._height], complex)
        both = np.r_[seen, seen.conj()]
        marks = [Series("pole", "", both.real, both.imag, "dots")] if seen.size else []
        for z in poles[:1]:
            if z in seen:
                row = z.imag / self._height + 0.17
                marks.append(self._text("pole", "pole of f", z.real, row))
            else:
                arrow = "←" if z.real < a else "→" if z.real > b else "↑"
                marks.append(self._text("pole", f"pole at {_complex(z)} {arrow}", z.real, 0.62))
        return marks

    def sides(self, x: Floats, outside: Bools) -> list[Series]:
        """What becomes of a pole's error on the axis, inside and outside its level line."""
        a, b = self._study.window
        share, labels = (x[-1] - x[0]) / (b - a), []
        if self._has_cliff or share < _WIDE:
            return []
        if not outside.all() and not self._diverges_at(x[~outside], x):
            words = "its error is damped" if share > 2 * _WIDE else "damped"
            labels.append(self._text("ink", words, float(np.median(x[~outside])), 0.13))
        for way, side in ((1, "right"), (-1, "left")):
            if outside[::way][: len(x) // 6].any():
                labels.append(self._text("pole", "magnified", x[::way][0], -0.14, side))
        return labels

    def _diverges_at(self, inside: Floats, x: Floats) -> bool:
        """Whether the worst error outgrows the samples there, for a reason other than the pole."""
        if not self._error or not x[0] <= self._error.t <= x[-1]:
            return False
        height = np.abs(self._study.trial.problem.y).max()
        nearest = x[np.abs(x - self._error.t).argmin()]
        return nearest in inside and self._error.log10 > math.log10(height or 1)

    def _is_worst_at_an_end(self) -> bool:
        """Whether the largest error lies in the outer cell, or the gap, at an end of a piece."""
        partition = self._study.partition
        if not self._error:
            return False
        pieces = np.split(partition.x, partition.node_start[1:-1])
        return not any(len(x) > 3 and x[1] < self._error.t < x[-2] for x in pieces)

    def rough_places(self) -> list[Series]:
        a, b = self._study.window
        x = np.array([x for x in self._study.rough if a <= x <= b])
        if not x.size:
            return []
        is_jump = any(abs(x[0] - at) < 1e-9 * (b - a) for at in self._study.trial.breaks)
        words = self._text("pole", "f jumps" if is_jump else "f is not smooth", x[0], -0.22)
        return [Series("chosen", "", x, np.zeros(len(x)), "dots"), words]

    def pieces(self) -> list[Series]:
        """Each piece's count, and whether it lacks a pole."""
        study, (a, b), labels = self._study, self._study.window, []
        for k, (lo, hi) in enumerate(pairwise(study.partition.edges.clip(a, b).tolist())):
            middle, count, share = lo / 2 + hi / 2, self._counts[k], (hi - lo) / (b - a)
            if share > _NARROW and len(self._counts) > 1:
                words = f"{count} sample{'s' * (count > 1)}" if share > _WIDE else str(count)
                labels.append(self._text("ink", words, middle, -0.7, "center"))
            if share > _WIDE and (branch := study.branch(k)) and not branch.poles:
                words = "poles unknown" if branch.poles is None else "no pole"
                labels.append(self._text("ink", words, middle, 0.62, "center"))
        return labels

    def errors(self) -> list[Series]:
        """The largest error of all, on its piece; if there is room, that of the other piece too."""
        trial, partition = self._study.trial, self._study.partition
        measured = trial.measured(self._study.method)
        if self._study.zoom or not measured or not measured.error:
            return []
        (a, b), edges, errors = partition.domain, partition.edges, measured.profile.log_error
        assert errors is not None
        piece = trial.problem.partition.knot_piece[trial.mesh.at.cell] * (len(edges) > 2)
        worst, middles = int(piece[errors.argmax()]), edges[:-1] / 2 + edges[1:] / 2
        found, side = {worst: measured.error.log10}, ""
        if len(edges) == 3 and np.diff(edges).min() > _HALF * (b - a) and found[worst] < math.inf:
            found[1 - worst], side = float(errors[piece != worst].max()), "center"
        sizes = {k: "0" if log == -math.inf else from_log10(log, 2) for k, log in found.items()}
        return [self._text("ink", f"max error {sizes[k]}", middles[k], -0.89, side) for k in sizes]

    def remarks(self) -> list[Series]:
        """The highest cliff, or else the caution that stripes promise more than they keep."""
        study, (a, b) = self._study, self._study.window
        powers = np.abs(np.diff(self._counts)) * (study.partition.jumps > a)
        powers *= study.partition.jumps < b
        if self._kappa > 1 and powers.any():
            power, x = int(powers.max()), study.partition.jumps[powers.argmax()]
            size = from_log10(power * math.log10(self._kappa))
            words = f"cliff of κ{raised(power) * (power > 1)}"
            # With more pieces, the distances to the others change its height.
            words += f" = {size}" if len(self._counts) == 2 else ""
            words += ", not drawn" if self._kappa == math.inf else ""
            words += "" if self._has_cliff or self._kappa == math.inf else ", absorbed"
            return [self._text("ink", words, x, 0.89, "left" if x > (a + b) / 2 else "right")]
        if study.recipe.alpha == 1 and self._is_worst_at_an_end():
            return [self._text("ink", "stretching costs accuracy at the ends", (a + b) / 2, 0.89)]
        return []


def _complex(z: complex) -> str:
    """With its conjugate.

    >>> _complex(1.1 + 0j), _complex(1e-14 + 2j), _complex(-0.5 + 0.1j)
    ('1.1', '±2i', '−0.5 ± 0.1i')
    """
    if not z.imag:
        return numeral(z.real)
    real = "±" if abs(z.real) < 1e-3 * z.imag else f"{numeral(z.real)} ± "
    return f"{real}{numeral(z.imag)}i"
