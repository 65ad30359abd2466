"""What `graspa fit` says on standard error."""

import argparse
import re
import sys
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from graspa import Interpolant
from graspa.cli.fit.output import print_text
from graspa.cli.fit.places import place_text, span_text
from graspa.core.pieces import Piece
from graspa.core.scaled import format_log10
from graspa.data.tables import Samples, Skipped, iso_date
from graspa.methods import DEFAULT_METHOD, METHODS, OPTIONS, Options

_MOST_LISTED = 20
_PATIENCE = 3.0  # seconds
_SLOW_POLYNOMIAL = 5_000  # samples
_FLAGS = {
    "repeats='mean'": "--repeats mean",
    "method='monotone'": "--method monotone",
    "side='left'": "--side left",
    "side='right'": "--side right",
    "to jumps would": "to --jumps would",
    "log_x=True and log_y=True": "--log-x --log-y",
    "log_x=True": "--log-x",
    "log_y=True": "--log-y",
}
# An x in a sentence of the library's, with enough digits to be a date's seconds.
_SECONDS = re.compile(r"(?:(?<=x = )|(?<=from )|(?<= to )|(?<= at )|(?<=node ))-?\d{6,}(?:\.\d+)?")


def reworded(text: str, samples: Samples) -> str:
    """A sentence of the library's, with the command's flag for its keyword and dates for its x."""

    def date(match: re.Match[str]) -> str:
        seconds = float(match[0])
        return iso_date(seconds) if samples.x[0] <= seconds <= samples.x[-1] else match[0]

    for keyword, option in _FLAGS.items():
        text = text.replace(keyword, option)
    return _SECONDS.sub(date, text) if samples.dates else text


def table_report(samples: Samples) -> Iterator[str]:
    span = span_text(samples.x[0], samples.x[-1], samples)
    yield f"samples: {samples.x.size} of {samples.y_name} against {samples.x_name}, from {span}"
    by_reason: dict[tuple[str, str], list[Skipped]] = defaultdict(list)
    for entry in samples.skipped:
        by_reason[entry.unit, entry.reason].append(entry)
    for (unit, reason), entries in by_reason.items():
        lines = f"{_plural(unit, len(entries))} {_ranges([entry.line for entry in entries])}"
        texts = [entry.text[:60] for entry in entries if entry.text]
        shown = ": " + ", ".join(map(repr, texts)) if 0 < len(texts) <= 3 else ""
        yield f"skipped: {lines} ({reason}){shown}"
    yield from (f"note: {note}" for note in samples.notes)
    for kind, places in (("jumps", samples.jumps), ("breaks", samples.breaks)):
        if places.size:
            texts = [place_text(place, samples) for place in places]
            yield f"{kind} in the table: {_listed(texts)}"


def fit_report(p: Interpolant, args: argparse.Namespace, samples: Samples) -> Iterator[str]:
    settings = [args.method]
    settings += [name for name, on in (("log x", args.log_x), ("log y", args.log_y)) if on]
    if args.degree is not None:
        settings.append(f"least squares of degree {args.degree}")
    yield f"method: {', '.join(settings)}"
    pieces = p.pieces
    yield f"pieces: {len(pieces)}"
    for piece in pieces[:_MOST_LISTED]:
        count = f"{piece.count} {_plural('sample', piece.count)}"
        yield f"  {span_text(piece.lo, piece.hi, samples)}: {count}"
    if len(pieces) > _MOST_LISTED:
        yield f"  and {len(pieces) - _MOST_LISTED} more"
    if METHODS[args.method].linear:
        yield f"Lebesgue constant Λ: {format_log10(p.log10_lebesgue_constant(), 4)}"
    else:
        yield "Lebesgue constant Λ: none, as the method is nonlinear"
    if p.poles.size:
        yield f"poles: {_listed([place_text(pole, samples) for pole in p.poles])}"
    yield from (f"note: {reworded(note, samples)}" for note in p.notes)
    if args.degree is not None:
        yield from _least_squares_notes(pieces, args)
    if not args.compare:
        yield from _unread_options(args)


def _least_squares_notes(pieces: Sequence[Piece], args: argparse.Namespace) -> Iterator[str]:
    if args.method != "capped":
        return
    if args.cap != Options.cap:
        yield "note: --cap has no effect with --degree."
    if short := sum(piece.count <= args.degree for piece in pieces):
        yield (
            f"note: too few samples for degree {args.degree} in {short} {_plural('piece', short)}; "
            "there the curve has a lower degree and passes through every sample."
        )


def _unread_options(args: argparse.Namespace) -> Iterator[str]:
    for name in OPTIONS:
        readers = [method.name for method in METHODS.values() if name in method.reads]
        if args.method not in readers and getattr(args, name) != getattr(Options, name):
            yield (
                f"note: {flag(name)} has no effect on {args.method}; "
                f"it is for --method {' or '.join(readers)}."
            )


@contextmanager
def word_if_slow(args: argparse.Namespace, samples: Samples) -> Iterator[None]:
    """Say what keeps the user waiting, and name the faster way if there is one."""
    count = f"{samples.x.size:,} samples"
    if METHODS[args.method].recipe(Options()) and samples.x.size > _SLOW_POLYNOMIAL:
        word = f"a polynomial through {count} is slow; --method {DEFAULT_METHOD} is quick"
    else:
        word = f"{'comparing the methods on' if args.compare else 'fitting'} {count}"
    timer = threading.Timer(_PATIENCE, print_text, (sys.stderr, f"working: {word}\n"))
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def flag(option: str) -> str:
    """The flag of one of the methods' options."""
    return "--" + option.replace("_", "-")


def _listed(items: Sequence[str]) -> str:
    more = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def _plural(noun: str, count: int) -> str:
    return noun if count == 1 else f"{noun}s"


def _ranges(numbers: Sequence[int]) -> str:
    """Ascending numbers, with runs drawn together.

    >>> _ranges([1, 2, 3, 7])
    '1-3, 7'
    """
    runs = np.split(np.array(numbers), np.flatnonzero(np.diff(numbers) > 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if run.size > 1 else f"{run[0]}" for run in runs)
