"""Runs the samples in this folder, and records what a release gives for new ones.

A release's JSON files map a library call, a command or a scene to its result. To promise a release,
give it a folder of samples with the result null, and run `python -m tests.promises.running FOLDER`
on its code. Recorded results never change.
"""

import contextlib
import csv
import dataclasses
import io
import json
import math
import shlex
import sys
import tempfile
import warnings
from pathlib import Path
from unittest.mock import patch
from urllib.parse import parse_qsl

import numpy as np
import pytest

import graspa
from graspa.cli import main
from tests.promises.page import Page

HERE = Path(__file__).parent
ROWS_KEPT = 6


def samples(release, name):
    return json.loads((HERE / release / f"{name}.json").read_text("utf-8"))


def assert_same(found, recorded, tolerance):
    if isinstance(recorded, dict):
        assert found.keys() >= recorded.keys()
        for name in recorded:
            assert_same(found[name], recorded[name], tolerance)
    elif isinstance(recorded, list):
        for pair in zip(found, recorded, strict=True):
            assert_same(*pair, tolerance)
    elif isinstance(recorded, float):
        assert found == pytest.approx(recorded, rel=tolerance, abs=1e-12)
    else:
        assert found == recorded


def tolerance_of(text):
    """A supremum is refined to seven digits, and all else is right to rounding."""
    searched = ("lebesgue_constant", "max_error", "compare", "figures", "growth", "kappa-", "jump-")
    return 1e-6 if any(name in text for name in searched) else 1e-9


def plain(value):
    """As JSON holds it."""
    if dataclasses.is_dataclass(value):
        raise TypeError("Name the fields, so that a later release may add some.")
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, complex):
        return [value.real, value.imag]
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def call(text, unnamed=None):
    """The value of an expression. `**unnamed` stands where a call names no method."""

    def f(t):
        return np.exp(t) * np.sin(2 * t) + 2 * (t > 0.03) + 2

    def warned(action):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            action()
        return [warning.category for warning in caught]

    def figures(comparison, *methods):
        rows = {row.method: row for row in comparison.rows}
        return [(rows[name].lebesgue_constant, rows[name].error) for name in methods]

    def traces(figure, *names):
        """The first and the last point of each of these traces."""
        named = {trace.name: trace for trace in figure.data}
        return [[(named[name].x[k], named[name].y[k]) for k in (0, -1)] for name in names]

    x = graspa.equispaced(19)
    names = {name: getattr(graspa, name) for name in graspa.__all__}
    names |= {
        "np": np,
        "math": math,
        "f": f,
        "x": x,
        "y": f(x),
        "t": [-0.97, -0.4, 0.03, 0.04, 0.8],
    }
    names |= {"warned": warned, "figures": figures, "traces": traces, "unnamed": unnamed or {}}
    with contextlib.chdir(HERE / "tables"):
        return plain(eval(text, names))


def link(text):
    return Page(dict(parse_qsl(text, keep_blank_values=True)))


def scene(text):
    """The value of an expression about links and scene files."""

    def file(name):
        saved = json.loads((HERE / "tables" / name).read_text("utf-8"))
        return Page(saved["query"], saved["data"])

    def shown(page):
        """The address, the samples and jumps, and each drawn method's figures and a few values."""
        store, figures = page.store(), page.figures()
        (a, b), chosen = store["domain"], page.settings["methods"].split(",")
        drawn = [name for name in chosen if figures[name]]
        at = [a + share * (b - a) for share in (0.13, 0.57, 0.98)]
        return {
            "query": sorted(page.query.items()),
            "store": {name: store[name] for name in ("x", "y", "jumps", "domain")},
            "methods": {name: figures[name] | {"values": page.values(name, at)} for name in drawn},
        }

    def experiment(page):
        """What is computed. How a step of the tour shows it may change."""
        names = "function formula domain n kappa jumps pinned nodes equalize noise seed cap"
        return {name: page.settings[name] for name in (*names.split(), "tour", "answer")}

    return plain(eval(text, {"link": link, "file": file, "shown": shown, "experiment": experiment}))


def command(text):
    """The CSV that a command writes to standard output, and those it writes into OUT."""
    printed = io.StringIO()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(HERE / "tables"):
        words = [word.replace("OUT", folder) for word in shlex.split(text)[1:]]
        with contextlib.redirect_stdout(printed), _standard_input(words):
            assert main(words) == 0
        written = {
            path.name: _digest(path.read_text("utf-8")) if path.suffix == ".csv" else "written"
            for path in sorted(Path(folder).iterdir())
        }
    return written or _digest(printed.getvalue())


@contextlib.contextmanager
def _standard_input(words):
    """Takes `< FILE` off the end of `words`."""
    if "<" not in words:
        yield
        return
    with Path(words.pop()).open(encoding="utf-8") as file, patch("sys.stdin", file):
        words.pop()
        yield


def _digest(text):
    """The header, the number of rows, and a few rows from first to last."""

    def cell(word):
        try:
            return plain(float(word))
        except ValueError:
            return word

    header, *rows = csv.reader(io.StringIO(text))
    kept = np.unique(np.linspace(0, len(rows) - 1, ROWS_KEPT).astype(int))
    return [header[:ROWS_KEPT], len(rows), [[*map(cell, rows[k][:ROWS_KEPT])] for k in kept]]


if __name__ == "__main__":
    release = sys.argv[1]
    for name, run in (("calls", call), ("commands", command), ("scenes", scene)):
        lines = [
            f"{json.dumps(text, ensure_ascii=False)}:\n  "
            + json.dumps(run(text) if result is None else result, ensure_ascii=False)
            for text, result in samples(release, name).items()
        ]
        (HERE / release / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
