"""The drawn methods' values at points that a visitor chooses, to read or to download."""

import math
from typing import NamedTuple

import numpy as np

from graspa.core.arrays import Floats, Ints, show
from graspa.core.nodes import equispaced
from graspa.core.pieces import Points
from graspa.dashboard.scene import Scene, readers
from graspa.dashboard.schema import Download, ValueTable
from graspa.dashboard.user_data.typed_points import read_typed
from graspa.data.tables import csv_text, iso_date
from graspa.methods import METHODS
from graspa.studies.charts import as_csv
from graspa.studies.curves import NONE_SHOWN, Curves
from graspa.studies.trial import Trial, cause

POINTS = {
    "plot": "the plot’s points",
    "even": "evenly spaced points",
    "log": "logarithmically spaced points",
    "samples": "the samples’ own x",
    "typed": "the x values that you typed",
}
_MOST_POINTS, _MOST_SHOWN = 100_000, 200
_SHOWN_DIGITS = 10


class _Sheet(NamedTuple):
    """`values` has a row for each x and a column for each name, with NaN where there is none."""

    x: list[float | str]
    names: list[str]
    values: Floats
    notes: list[str]


def value_table(scene: Scene, text: str) -> ValueTable:
    """The values at the typed x. A row without values says why."""
    sheet, reasons = _at_typed(scene, Trial.of(scene.plain()), text)
    rows = [
        [x if isinstance(x, str) else _shown(x), *([why] if why else map(_shown, values))]
        for x, why, values in zip(
            sheet.x[:_MOST_SHOWN], reasons, sheet.values.tolist(), strict=False
        )
    ]
    more = [f"The first {_MOST_SHOWN} of {len(sheet.x):,} are shown, and the download has all."]
    notes = sheet.notes + (more if len(rows) < len(sheet.x) else [])
    return {"names": [_x_name(scene), *sheet.names], "rows": rows, "notes": notes}


def download(scene: Scene, points: str, count: str, text: str) -> Download:
    """CSV at one of `POINTS`. The spaced ones number `count`, and the typed ones are in `text`."""
    trial = Trial.of(scene.plain())
    given = trial.problem.given
    if readers.one_of(POINTS)(points) == "plot":
        trial.run(scene.methods)
        notes = _cautions(scene, trial.refusals)
        return {"text": as_csv(Curves(trial, scene.methods).interpolants()), "notes": notes}
    if points == "typed":
        sheet = _at_typed(scene, trial, text)[0]
        if not sheet.x:
            raise ValueError("No x value is typed; type some, or choose other points.")
    elif points == "samples":
        sheet = _sheet(scene, trial, given.node_points())
    else:
        sheet = _sheet(scene, trial, given.locate(_spaced(scene, points, count)))
    rows = (
        [x, *(value if math.isfinite(value) else "" for value in values)]
        for x, values in zip(sheet.x, sheet.values.tolist(), strict=True)
    )
    return {"text": csv_text([_x_name(scene), *sheet.names], rows), "notes": sheet.notes}


def _spaced(scene: Scene, points: str, count: str) -> Floats:
    try:
        number = readers.whole(2, _MOST_POINTS)(count)
    except ValueError as error:
        raise ValueError(f"The number of points {error}.") from None
    a, b = scene.domain
    if points == "even":
        return equispaced(number - 1, scene.domain)
    if a <= 0:
        raise ValueError(f"x reaches {show(a)}, which has no logarithm; space the points evenly.")
    return np.geomspace(a, b, number).clip(a, b)


def _cautions(scene: Scene, refusals: dict[str, str]) -> list[str]:
    """A note on each method that refused, and on lifts. Raises ValueError if all refused."""
    notes = [f"{METHODS[name].label} has no values: {cause(why)}" for name, why in refusals.items()]
    if len(notes) == len(scene.methods):
        raise ValueError(" ".join(notes) or NONE_SHOWN)
    if count := len(scene.lifted):
        lifted = "A sample is" if count == 1 else f"{count} samples are"
        notes.append(f"{lifted} lifted, and the values follow; clear “Samples lifted” to undo it.")
    return notes


def _sheet(scene: Scene, trial: Trial, at: Points) -> _Sheet:
    """`at` are points of the samples as given. A formula's own values come first."""
    problem, refusals, notes = trial.problem, {}, []
    columns = {"f": trial.f(at.t)} if trial.f else {}
    for name in scene.methods:
        method = METHODS[name]
        try:
            fit = method.fit(problem.partition, problem.y, trial.options(name))
        except ValueError as refusal:
            refusals[name] = str(refusal)
            continue
        columns[method.label] = values = problem.y_out(fit.values(problem.inward(at))[:, 0])
        if not np.isfinite(values).all():
            notes.append(f"Some values of {method.label} are too large for a double.")
    notes += _cautions(scene, refusals)
    x = [_written(scene, t) for t in at.t.tolist()]
    return _Sheet(x, [*columns], np.column_stack([*columns.values()]), notes)


def _at_typed(scene: Scene, trial: Trial, text: str) -> tuple[_Sheet, list[str]]:
    """A row for each typed value, so that a column keeps its places; and why any is empty."""
    typed = read_typed(text, scene.dates)
    given, (a, b) = trial.problem.given, scene.domain
    x = np.array(typed.x, float)
    read = ~np.isnan(x)
    x[read] = trial.problem.positions(x[read])
    inside = (a <= x) & (x <= b)
    known = _sheet(scene, trial, given.locate(x[inside]))
    values = np.full((len(x), len(known.names)), np.nan)
    values[inside] = known.values
    unread = "not a date" if scene.dates else "not a number"
    reasons = np.where(inside, "", np.where(read, "outside the domain", unread)).tolist()

    def first(where: Ints) -> str:
        text = readers.quoted(typed.texts[where[0]])
        return f"{text} is" if len(where) == 1 else f"{text} and {len(where) - 1:,} more are"

    notes = [*typed.notes, *known.notes]
    if (bad := np.flatnonzero(~read)).size:
        example = "2024-03-01" if scene.dates else "0.25, 1e-3 or pi/4"
        notes.append(f"{first(bad)} unreadable; write values such as {example}.")
    if (outside := np.flatnonzero(read & ~inside)).size:
        ends = " to ".join(iso_date(end) if scene.dates else show(end) for end in (a, b))
        notes.append(f"{first(outside)} outside the domain, {ends}; nothing is extrapolated.")
    if (cut := np.flatnonzero(np.isin(x, given.jumps))).size:
        notes.append(f"{first(cut)} on a jump, where the value is that of the {scene.side} side.")
    places = [
        each if math.isnan(t) or (scene.dates and why) else _written(scene, t)
        for each, t, why in zip(typed.texts, x.tolist(), reasons, strict=True)
    ]
    return _Sheet(places, known.names, values, notes), reasons


def _x_name(scene: Scene) -> str:
    return scene.data.x_name if scene.data else "x"


def _written(scene: Scene, x: float) -> float | str:
    return iso_date(x) if scene.dates else x


def _shown(value: float) -> str:
    return "undefined" if math.isnan(value) else f"{value:.{_SHOWN_DIGITS}g}"
