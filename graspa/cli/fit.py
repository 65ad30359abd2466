"""`graspa fit`: from a table of samples to the values of its interpolant."""

import argparse
import math
import os
import re
import shutil
import sys
import threading
import uuid
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TextIO

import numpy as np

from graspa import Interpolant, StabilityWarning, interpolate
from graspa.core.arrays import Floats, show
from graspa.core.scaled import format_log10
from graspa.data.detect import find_jumps
from graspa.data.tables import Samples, Skipped, csv_text, iso_date, read_file, read_table
from graspa.methods import METHODS
from graspa.studies.compare import compare

_POINTS = 501
_MOST_POINTS = 1_000_000
_MOST_LISTED = 20
_PATIENCE = 5.0  # seconds


def configure(parser: argparse.ArgumentParser) -> None:
    """Give the subcommand its options."""
    parser.description = (
        "Interpolate two columns of a table. CSV goes to standard output, and an account of what "
        "was read and how far to trust the result goes to standard error."
    )
    parser.allow_abbrev = False
    # argparse would take "-0.5,0" and "-1e-3" for options, and has no public way to stop that.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, text or xlsx; - for standard input")

    add = parser.add_argument_group("table").add_argument
    add("--x", default=0, metavar="COLUMN", help="name, or index from 0 (default: 0)")
    add("--y", default=1, metavar="COLUMN", help="name, or index from 0 (default: 1)")
    add("--sheet", help="name, or index from 0 (default: the first with a table)")
    add("--decimal", metavar="MARK", help="'.' or ',' where the file leaves it open")
    add("--encoding", help="of text that is not UTF-8 or UTF-16, such as cp1251")

    add = parser.add_argument_group("interpolant").add_argument
    add("--jumps", metavar="LIST", help="such as -0.5,0, or auto; an x listed twice always counts")
    add(
        "--method",
        default="adaptive",
        choices=METHODS,
        metavar="METHOD",
        help=f"{', '.join(METHODS)} (default: adaptive)",
    )
    add("--kappa", type=float, default=1e4, help="shift in sgibbs and graspa (default: 1e4)")
    add("--alpha", type=float, default=1.0, help="strength of graspa's stretch (default: 1)")
    add("--equalize", action="store_true", help="let graspa even out the nodes of each piece first")
    add("--side", choices=("left", "right"), default="left", help="owns a jump (default: left)")
    add("--degree", type=int, metavar="N", help="fit this degree by least squares, for noisy data")
    add("--log-x", action="store_true", help="work in log x")
    add("--log-y", action="store_true", help="work in log y")

    output = parser.add_argument_group("output")
    add = output.add_mutually_exclusive_group().add_argument
    add("--points", type=int, metavar="N", help=f"evenly spaced points (default: {_POINTS})")
    add("--at", metavar="LIST", help="these points instead, such as -1,0.5,2")
    output.add_argument("--compare", action="store_true", help="also cross-validate every method")
    output.add_argument("-o", "--output", metavar="FILE", help="write the CSV to this file")


def run(args: argparse.Namespace) -> int:
    """Fit and write. Bad input raises ValueError or OSError before anything is printed."""
    target = _target(args.output, args.file)
    samples = _read(args)
    points = _points(args, samples)
    with warnings.catch_warnings(record=True) as caught, _word_if_slow(args, samples):
        warnings.simplefilter("always", StabilityWarning)
        jumps, found = _jumps(args, samples)
        options = {
            "kappa": args.kappa,
            "alpha": args.alpha,
            "equalize": args.equalize,
            "degree": args.degree,
            "side": args.side,
            "log_x": args.log_x,
            "log_y": args.log_y,
        }
        p = interpolate(samples.x, samples.y, jumps, args.method, **options)
        values = p(points)
        report = [*_table_report(samples), *found, *_fit_report(p, args, samples)]
        report += dict.fromkeys(f"warning: {warning.message}" for warning in caught)
        if args.compare:
            report += ["", str(compare(samples.x, samples.y, jumps, **options))]

    xs = map(iso_date, points) if samples.dates else points.tolist()
    text = csv_text([samples.x_name, samples.y_name], zip(xs, values.tolist(), strict=True))
    if target is not None:
        _replace(target, text)
    try:
        if target is None:
            _print_csv(text)
    finally:  # a warning matters even if `head` has closed the pipe
        _print(sys.stderr, "\n".join(report) + "\n")
    return 0


# Input


def _read(args: argparse.Namespace) -> Samples:
    options = {"sheet": args.sheet, "decimal": args.decimal, "encoding": args.encoding}
    if args.file != "-":
        table = read_file(args.file, **options)
    elif sys.stdin is None:
        raise ValueError("Standard input is closed; name a file instead of -.")
    else:
        table = read_table(sys.stdin.buffer.read(), **options)

    def column(choice: str | int) -> str | int:
        """Digits are an index, unless they are too large for one and name a column: 2024."""
        if isinstance(choice, str) and re.fullmatch(r"-?\d{1,9}", choice):
            is_index = 0 <= int(choice) < len(table.names)
            return int(choice) if is_index or choice not in table.names else choice
        return choice

    return table.samples(column(args.x), column(args.y))


def _places(text: str, option: str, samples: Samples) -> Floats:
    """A comma list of x, each inside the samples."""
    places = []
    for item in (item.strip() for item in text.replace("−", "-").split(",")):
        try:
            if samples.dates:
                moment = datetime.fromisoformat(item)
                place = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
            else:
                place = float(item)
        except ValueError:
            place = math.nan
        if not math.isfinite(place):
            form = "dates such as 2024-01-31" if samples.dates else "numbers such as -0.5,0,1e3"
            form += ", or auto" if option == "--jumps" else ""
            raise ValueError(f"{option} has {item!r}; give {form}.")
        if not samples.x[0] <= place <= samples.x[-1]:
            raise ValueError(
                f"{option} has {item}, which is outside the samples; "
                f"give x from {_span(samples.x[0], samples.x[-1], samples)}."
            )
        places.append(place)
    return np.array(places)


def _points(args: argparse.Namespace, samples: Samples) -> Floats:
    for option, values, name in (
        ("--log-x", samples.x if args.log_x else None, samples.x_name),
        ("--log-y", samples.y if args.log_y else None, samples.y_name),
    ):
        if values is not None and values.min() <= 0:
            raise ValueError(
                f"{option} needs positive values, but {name!r} reaches {show(values.min())}; "
                f"leave {option} out."
            )
    if args.at is not None:
        return _places(args.at, "--at", samples)
    count = _POINTS if args.points is None else args.points
    if not 2 <= count <= _MOST_POINTS:
        raise ValueError(f"--points is {count}; give 2 to {_MOST_POINTS:,}, or use --at.")
    first, last = float(samples.x[0]), float(samples.x[-1])
    if not math.isfinite(last - first):
        raise ValueError(f"x spans {_span(first, last, samples)}, too far for doubles; rescale it.")
    spaced = np.geomspace(first, last, count) if args.log_x else np.linspace(first, last, count)
    return np.clip(spaced, first, last)


def _jumps(args: argparse.Namespace, samples: Samples) -> tuple[Floats, list[str]]:
    """The jumps besides the repeated x, and a line on those that were found."""
    if args.jumps is None or not args.jumps.strip():
        return np.empty(0), []
    if args.jumps.strip().lower() != "auto":
        return _places(args.jumps, "--jumps", samples), []
    x = np.log(samples.x) if args.log_x else samples.x
    found = find_jumps(x, np.log(samples.y) if args.log_y else samples.y)
    if args.log_x:
        # exp(log(x)) may miss x, and a jump at a sample has to stay exactly on it.
        at = np.searchsorted(x, found)
        found = np.where(x[at] == found, samples.x[at], np.exp(found))
    found = np.setdiff1d(found, samples.jumps)
    return found, [f"jumps found: {_listed([_x(jump, samples) for jump in found]) or 'none'}"]


# Diagnostics


def _table_report(samples: Samples) -> Iterator[str]:
    span = _span(samples.x[0], samples.x[-1], samples)
    yield f"samples: {samples.x.size} of {samples.y_name} against {samples.x_name}, from {span}"
    by_reason: dict[str, list[Skipped]] = defaultdict(list)
    for entry in samples.skipped:
        by_reason[entry.reason].append(entry)
    for reason, entries in by_reason.items():
        lines = "line" + "s" * (len(entries) > 1) + " " + _ranges([e.line for e in entries])
        texts = [entry.text[:60] for entry in entries if entry.text]
        shown = ": " + ", ".join(map(repr, texts)) if 0 < len(texts) <= 3 else ""
        yield f"skipped: {lines} ({reason}){shown}"
    yield from (f"note: {note}" for note in samples.notes)
    for kind, places in (("jumps", samples.jumps), ("breaks", samples.breaks)):
        if places.size:
            yield f"{kind} in the table: {_listed([_x(place, samples) for place in places])}"


def _fit_report(p: Interpolant, args: argparse.Namespace, samples: Samples) -> Iterator[str]:
    settings = [args.method, *["log x"] * args.log_x, *["log y"] * args.log_y]
    if args.degree is not None:
        settings.append(f"least squares of degree {args.degree}")
    yield f"method: {', '.join(settings)}"
    pieces = p.pieces
    yield f"pieces: {len(pieces)}"
    for piece in pieces[:_MOST_LISTED]:
        count = f"{piece.count} sample{'s' * (piece.count != 1)}"
        yield f"  {_span(piece.lo, piece.hi, samples)}: {count}"
    if len(pieces) > _MOST_LISTED:
        yield f"  and {len(pieces) - _MOST_LISTED} more"
    if METHODS[args.method].linear:
        yield f"Lebesgue constant Λ: {format_log10(p.log10_lebesgue_constant(), 4)}"
    else:
        yield "Lebesgue constant Λ: none, as the method is nonlinear"
    if p.poles.size:
        yield f"poles: {_listed([_x(pole, samples) for pole in p.poles])}"


@contextmanager
def _word_if_slow(args: argparse.Namespace, samples: Samples) -> Iterator[None]:
    """Name the faster way if a polynomial through a long table keeps the user waiting."""
    word = (
        f"working: a polynomial through {samples.x.size:,} samples is slow; "
        "--method spline is quick\n"
    )
    timer = threading.Timer(_PATIENCE, _print, (sys.stderr, word))
    if METHODS[args.method].recipe and samples.x.size > 5_000:
        timer.start()
    try:
        yield
    finally:
        timer.cancel()


def _x(value: float, samples: Samples) -> str:
    return iso_date(value) if samples.dates else f"{value:.12g}"


def _span(first: float, last: float, samples: Samples) -> str:
    return f"{_x(first, samples)} to {_x(last, samples)}"


def _listed(items: Sequence[str]) -> str:
    more = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def _ranges(numbers: Sequence[int]) -> str:
    """Ascending numbers, with runs drawn together.

    >>> _ranges([1, 2, 3, 7])
    '1-3, 7'
    """
    runs = np.split(np.array(numbers), np.flatnonzero(np.diff(numbers) > 1) + 1)
    return ", ".join(f"{run[0]}-{run[-1]}" if run.size > 1 else f"{run[0]}" for run in runs)


# Output


def _target(output: str | None, source: str) -> Path | None:
    """The file to write, checked before the work starts. None is standard output."""
    if output is None or output == "-":
        return None
    target = Path(output)
    if target.is_dir() or output.endswith(("/", os.sep)):
        raise ValueError(f"--output {output!r} is a folder; name a file.")
    if not target.parent.is_dir():
        raise ValueError(f"The folder of --output {output!r} does not exist; create it first.")
    with suppress(OSError, AttributeError):  # no such file yet, or no real standard input
        given = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        if target.is_file() and os.path.samestat(given, target.stat()):
            raise ValueError(f"--output {output!r} is the input file; name another.")
    if target.suffix.lower() in (".xlsx", ".xls"):
        raise ValueError(f"--output {output!r} would hold CSV, not a workbook; name it .csv.")
    if target.exists() and not os.access(target, os.W_OK):
        raise ValueError(f"--output {output!r} is read-only; name another file.")
    return target


def _replace(target: Path, text: str) -> None:
    """Write a file whole or not at all."""
    try:
        if target.exists() and not target.is_file():  # a device or a pipe
            target.write_bytes(text.encode())
            return
        real = Path(os.path.realpath(target))  # write through a link, not over it
        draft = real.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            with draft.open("xb") as file:
                if real.exists():
                    shutil.copymode(real, draft)
                file.write(text.encode())
                file.flush()
                os.fsync(file.fileno())
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise OSError(f"Cannot write {str(target)!r}: {error.strerror or error}.") from error


def _print_csv(text: str) -> None:
    """A pipe or a file gets UTF-8 whatever the locale."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        _print(sys.stdout, text)
    else:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()


def _print(stream: TextIO, text: str) -> None:
    """Write text that the console may have no letters for."""
    encoding = stream.encoding or "utf-8"
    for letter, name in (("Λ", "Lambda"), ("κ", "kappa"), ("α", "alpha"), ("…", "...")):
        if not letter.encode(encoding, "ignore"):
            text = text.replace(letter, name)
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()
