"""Charts over x: the interpolants, the Lebesgue functions, the errors and the matrix L."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from graspa.core.arrays import Domain, Floats, blocks
from graspa.core.fit import LinearFit
from graspa.core.measures import Profile, profile
from graspa.core.mesh import cover
from graspa.core.nodes import equispaced
from graspa.core.pieces import Points
from graspa.core.scaled import Scaled, powers_of_ten
from graspa.core.supremum import Peak
from graspa.methods import DEFAULT_METHOD, METHODS
from graspa.studies.charts import (
    Absent,
    Heatmap,
    Lines,
    Scale,
    Series,
    axis_range,
    decades,
    height_scale,
    top_decade,
)
from graspa.studies.numerals import listed, numeral
from graspa.studies.setting import Setting, function_of
from graspa.studies.trial import MESH_POINTS, Measured, Trial

NONE_SHOWN = "No method is shown. Switch one on in the table."
_INTERPOLANTS = "Interpolants: curves through the samples"
# Monotone is nonlinear and has neither λ nor L, but it is Capped wherever that keeps the shape.
_OF_CAPPED = "of Capped, which Monotone corrects"


class Curves:
    """A trial seen through a window of x, resampled so that zooming in shows more."""

    def __init__(self, trial: Trial, methods: Sequence[str], window: Domain | None = None) -> None:
        self._trial, self._problem = trial, trial.problem
        problem, data = self._problem, trial.setting.data
        self._zoom, self._window = window, window or problem.given.domain
        self._x_scale = Scale(
            data.x_name if data else "x", self._window, problem.log_x, trial.setting.dates
        )
        self._working = problem.partition.domain
        self._mesh, self._truth, outline = trial.mesh, trial.truth, trial.outline
        if window:
            a, b = np.clip(np.log(window) if problem.log_x else window, *self._working).tolist()
            self._working = a, b
            self._mesh = cover(problem.partition, MESH_POINTS, np.array(self._trial.breaks), (a, b))
            self._truth = self._trial.f(self._mesh.inside()) if self._trial.f else None
            outline = self._mesh.outline()

        self._keep, self._at, self._breaks = outline
        self._x = problem.x_out(self._at.t)
        self._jumps = tuple(problem.given.jumps.tolist())
        self._why_empty = NONE_SHOWN
        self._shown: dict[str, tuple[Measured, Profile]] = {}
        trial.run(methods)
        for name in methods:
            if measured := trial.measured(name):
                sampled = (
                    profile(measured.fit, self._mesh.at, self._truth)
                    if window
                    else measured.profile
                )
                self._shown[name] = measured, sampled
            else:
                self._why_empty = trial.cause(name)

    def interpolants(self, focus: str | None = None, row: int | None = None) -> Lines:
        """With the noise envelope of the method `focus`, and its basis function `row`."""
        problem, data = self._problem, self._trial.setting.data
        nodes, samples = problem.given.x, problem.y_out(problem.y[:, 0])
        within = (nodes >= self._window[0]) & (nodes <= self._window[1])
        # The frame keeps still while a sample is lifted inside it.
        series, extent = [], (problem.y[:, 0] - self._trial.shifts)[within]
        measured = self._trial.measured(focus) if focus else None
        fit = measured.fit if measured and isinstance(measured.fit, LinearFit) else None
        if fit and focus and self._trial.setting.noise:
            series.append(self._envelope(focus))
        if self._truth is not None:
            truth = self._truth[self._keep]
            extent = np.concatenate([extent, _trimmed(truth)])
            truth[np.isinf(truth)] = np.nan
            series.append(self._line("f", "f", truth))
        elif len(extent) < 2 or self._zoom:
            extent = np.r_[extent, np.interp(self._working, problem.partition.x, problem.y[:, 0])]
        whole = axis_range(problem.y, 0.2) if self._zoom else None
        for name, (_, sampled) in self._shown.items():
            values = sampled.values.value()[self._keep]
            # Zoomed in, the frame also fits each curve that the unzoomed frame would hold.
            if whole and whole[0] < values.min() <= values.max() < whole[1]:
                extent = np.r_[extent, values.min(), values.max()]
            size = values / math.log(10) if problem.log_y else None
            if size is None and np.count_nonzero(np.isinf(values)):
                size = sampled.values.log10()[self._keep]
            series.append(self._line(name, METHODS[name].label, problem.y_out(values), size))
        if self._trial.setting.lifted:
            series += self._before_the_lift()
        series.append(Series("nodes", "samples", nodes, samples, "dots"))
        ends = axis_range(extent, 0.06 if data else 0.2)
        lifted = problem.y[within, 0] if self._trial.setting.lifted else np.empty(0)
        if lifted.size and not ends[0] < lifted.min() <= lifted.max() < ends[1]:
            ends = axis_range(np.concatenate([extent, lifted]), 0.06)
        if fit and focus and row is not None:
            drawn, ends = self._basis_function(fit, METHODS[focus].label, row, ends)
            chosen = slice(row, row + 1)
            ring = Series("chosen", f"sample {row}", nodes[chosen], samples[chosen], "dots")
            series += [*drawn, ring]
        y = height_scale(data.y_name if data else "", ends, problem.log_y)
        degrees = (self._trial.options(name).degree for name in self._shown)
        fitted = [degree for degree in degrees if degree is not None]
        # AAA may miss a sample.
        title = "Curves fitted to the samples" if "aaa" in self._shown else _INTERPOLANTS
        if fitted:
            title = f"Least-squares fits of degree {fitted[0]}"
            title += "" if len(fitted) == len(self._shown) else ", and interpolants"
        return self._chart(title, y, series)

    def lebesgue(self) -> Lines | Absent:
        title = "Lebesgue function λ(x): how much errors in the samples can grow"
        series = tuple(
            self._logarithmic(name, sampled.log_lebesgue, measured.lebesgue)
            for name, (measured, sampled) in self._shown.items()
            if sampled.log_lebesgue is not None
        )
        nonlinear = [METHODS[name].label for name in self._shown if not METHODS[name].linear]
        note = f"Nonlinear, so without a λ: {listed(nonlinear)}." if nonlinear else ""
        if not series and "monotone" in self._shown:
            capped = Curves(self._trial, ["capped"], self._zoom).lebesgue()
            return replace(capped, title=f"Lebesgue function λ(x) {_OF_CAPPED}")
        if not series:
            return Absent(title, note or self._why_empty)
        top = top_decade([*map(_top, series)])
        return self._chart(title, decades("", 0, top), series, note)

    def errors(self) -> Lines | Absent:
        title = "Pointwise error |f(x) − p(x)|"
        if self._truth is None:
            return Absent(title, "A table has no true function. Compare cross-validates instead.")
        series = tuple(
            self._logarithmic(name, sampled.log_error, measured.error)
            for name, (measured, sampled) in self._shown.items()
            if sampled.log_error is not None
        )
        if not series:
            return Absent(title, self._why_empty)
        unit = math.log10(max(np.abs(self._problem.y).max(), 1e-200))
        tops = [max(_top(curve) - unit, -13) for curve in series]
        low = math.floor(max(min(*tops, 0) - 4, -17) + unit)
        high = min(math.ceil(top_decade(tops, 4) + unit), 305)
        return self._chart(title, decades("", low, high), series)

    def matrix(self, method: str, log: bool = False, row: int | None = None) -> Heatmap | Absent:
        title = f"Matrix L: each sample's reach in {METHODS[method].label}"
        measured = self._trial.measured(method)
        if measured is None:
            for other in (DEFAULT_METHOD, "classical"):
                if self._trial.measured(other):
                    title = f"L of {METHODS[other].label}; {METHODS[method].label} has none here"
                    return replace(self.matrix(other, log, row), title=title)
            return Absent(title, self._trial.cause(method))
        if method == "monotone":
            return replace(self.matrix("capped", log, row), title=f"Matrix L {_OF_CAPPED}")
        if not isinstance(measured.fit, LinearFit):
            return Absent(title, "This method is nonlinear in the samples, so it has no basis.")
        columns, logs = self._trial.log_matrix(method, self._zoom)
        ends = (1e-6, 10.0 ** max(top_decade([float(logs.max())]), 1)) if log else (0, 1.5)
        colours, across = Scale("|ℓᵢ|", ends, log), np.array(self._window)
        chosen = () if row is None else (Series("chosen", "", across, np.full(2, float(row))),)
        return Heatmap(
            title,
            self._x_scale,
            Scale("sample i", (-0.5, len(logs) - 0.5), whole=True, column="node i"),
            colours,
            columns,
            np.arange(float(len(logs))),
            logs,
            colour_map="basis",
            zoomable=True,
            series=chosen,
        )

    def _chart(self, title: str, y: Scale, series: Sequence[Series], note: str = "") -> Lines:
        nodes, x = len(self._mesh.first), self._x_scale
        return Lines(title, x, y, tuple(series), self._jumps, note, zoomable=True, nodes=nodes)

    def _line(self, key: str, name: str, y: Floats, log10: Floats | None = None) -> Series:
        return Series(key, name, self._x, y, log10=log10, breaks=self._breaks)

    def _logarithmic(self, name: str, logs: Floats, peak: Peak | None) -> Series:
        top, logs = None, logs[self._keep]
        if peak and self._working[0] <= peak.t <= self._working[1]:
            top = float(self._problem.x_out(np.array(peak.t))), peak.log10
        label, y = METHODS[name].label, powers_of_ten(logs)
        return Series(name, label, self._x, y, log10=logs, breaks=self._breaks, peak=top)

    def _before_the_lift(self) -> list[Series]:
        """Faint copies of the curves, through the samples as they were."""
        trial, problem, curves = self._trial, self._problem, []
        samples = problem.y - trial.shifts[:, None]
        for name in self._shown:
            try:
                fit = METHODS[name].fit(problem.partition, samples, trial.options(name))
            except ValueError:  # A nonlinear method may refuse some values and take others.
                continue
            y = problem.y_out(profile(fit, self._at, None).values.value())
            curves.append(replace(self._line(name, "before the lift", y), kind="faint"))
        return curves

    def _basis_function(
        self, fit: LinearFit, label: str, row: int, ends: Domain
    ) -> tuple[list[Series], Domain]:
        """ℓ with its zero line and a dot at each other node; and the frame's ends, to hold it.

        It shares the plot's axis where that is of its size. Otherwise it has one of its own, whose
        zero is halfway up.
        """
        ell, name = _column(fit, self._at, row), f"ℓ{_lowered(row)}"
        curve = self._line("ell", f"{name} of {label}", ell.value(), ell.log10())
        if not self._problem.log_y and ends[0] <= 0 <= ends[1] and 1 <= ends[1] - ends[0] <= 5:
            zero, ends = np.zeros(1), (min(ends[0], -0.4), max(ends[1], 1.2))
        else:
            zero = self._problem.y_out(np.array([ends[0] / 2 + ends[1] / 2]))
            curve = replace(curve, name=f"{curve.name} (right axis)", kind="inset")
        drawn = [curve, Series("guide", "", np.array(self._window), zero.repeat(2), "guide")]
        # The basis of a least-squares fit does not vanish at the nodes.
        if self._trial.setting.degree is None:
            others = np.delete(self._problem.given.x, row)
            drawn.append(Series("trail", f"{name} = 0", others, zero.repeat(len(others)), "dots"))
        return drawn, ends

    def _envelope(self, method: str) -> Series:
        """The noise-free interpolant ± ε·λ, which holds the noisy one whatever the noise."""
        trial, partition = self._trial, self._problem.partition
        assert trial.f is not None
        samples = (trial.f(partition.x) + trial.shifts)[:, None]
        fit = METHODS[method].fit(partition, samples, trial.options(method))
        clean = profile(fit, self._at, None)
        assert clean.log_lebesgue is not None
        middle = clean.values.value().clip(-1e305, 1e305)
        reach = (trial.setting.noise * powers_of_ten(clean.log_lebesgue.clip(max=305))).clip(
            max=1e306
        )
        name = f"±ε·λ(x) of {METHODS[method].label}, ε = {numeral(trial.setting.noise)}"
        return replace(self._line(method, name, middle - reach), kind="band", upper=middle + reach)


def function_alone(setting: Setting, reason: str) -> Lines | Absent:
    """What can still be drawn of a setting whose samples cannot be had."""
    if setting.data is None:
        x = equispaced(MESH_POINTS, setting.domain)
        y = function_of(setting)[0](x)
        y = np.where(np.abs(y) < 1e300, y, np.nan)
        if np.isfinite(y).any():
            scale = Scale("", axis_range(_trimmed(y), 0.2))
            return Lines(
                _INTERPOLANTS, Scale("x", setting.domain), scale, (Series("f", "f", x, y),)
            )
    return Absent(_INTERPOLANTS, reason)


def _top(series: Series) -> float:
    """log10 of its true maximum, or in a window that misses that, of the largest value drawn."""
    assert series.log10 is not None
    return series.peak[1] if series.peak else float(series.log10.max())


def _column(fit: LinearFit, at: Points, node: int) -> Scaled:
    """One basis function, without holding all the others."""
    mantissa, exponent = np.empty(len(at.t)), np.empty(len(at.t), np.intp)
    for part in blocks(len(at.t), len(fit.y) // 4):
        mantissas, exponents = np.broadcast_arrays(*fit.basis(at.part(part)))
        mantissa[part], exponent[part] = mantissas[:, node], exponents[:, node]
    return Scaled(mantissa, exponent)


def _trimmed(y: Floats) -> Floats:
    """The finite values, less the few beside a pole that would flatten the rest."""
    y = y[np.abs(y) < 1e300]
    if not y.size:
        return y
    y.sort()
    low, high = y.item(len(y) // 20), y.item(-1 - len(y) // 20)
    least, most = low - 8 * (high - low), high + 8 * (high - low)
    return y if low == high else y[y.searchsorted(least) : y.searchsorted(most, side="right")]


def _lowered(number: int) -> str:
    return str(number).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
