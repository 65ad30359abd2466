"""`graspa fit`: from a table of samples to the values of its interpolant."""

import argparse
import re
import sys
import warnings
from typing import Any

from graspa import Interpolant, interpolate
from graspa.cli.fit.edges import chosen_cuts
from graspa.cli.fit.inputs import POINTS, output_points, read_input
from graspa.cli.fit.output import checked_targets, print_csv, print_text, replace_file
from graspa.cli.fit.report import fit_report, flag, reworded, table_report, word_if_slow
from graspa.core.arrays import Floats
from graspa.data.tables import Samples, csv_text, iso_date
from graspa.methods import DEFAULT_METHOD, METHODS, OPTIONS, Options
from graspa.studies.compare import compare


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
    add("--x", default=0, metavar="COLUMN", help="name, index from 0, or row (default: 0)")
    add("--y", metavar="COLUMN", help="name, or index from 0 (default: 1, or the only column)")
    add("--sheet", help="name, or index from 0 (default: the first with a table)")
    add("--decimal", metavar="MARK", help="'.' or ',' where the file leaves it open")
    add("--encoding", help="of text that is not UTF-8 or UTF-16, such as cp1251")
    add("--transpose", action="store_true", help="the samples run along the rows")
    add("--missing", action="append", metavar="CODE", help="marks a missing value, such as -9999")
    add("--repeats", choices=("jump", "mean"), help="mean averages the rows that share an x")

    add = parser.add_argument_group("interpolant").add_argument
    add(
        "--jumps",
        metavar="LIST",
        help="such as -0.5,0 or auto or auto,3; a repeated x always counts",
    )
    add("--kinks", action="store_true", help="also find kinks, and cut there")
    add(
        "--method",
        default=DEFAULT_METHOD,
        choices=METHODS,
        metavar="METHOD",
        help=f"{', '.join(METHODS)} (default: {DEFAULT_METHOD})",
    )
    for name, option in OPTIONS.items():
        default, text = getattr(Options, name), option.help.replace("%", "%%")
        if option.kind is bool:
            action = argparse.BooleanOptionalAction if default else "store_true"
            add(flag(name), action=action, default=default, help=text)
        else:
            text += "" if default is None else f" (default: {default:g})"
            add(flag(name), type=option.kind, default=default, metavar="N", help=text)
    add("--side", choices=("left", "right"), default="left", help="owns a jump (default: left)")
    add("--log-x", action="store_true", help="work in log x")
    add("--log-y", action="store_true", help="work in log y")

    output = parser.add_argument_group("output")
    add = output.add_mutually_exclusive_group().add_argument
    add("--points", type=int, metavar="N", help=f"evenly spaced points (default: {POINTS})")
    add("--at", metavar="LIST", help="these points instead, such as -1,0.5,2")
    output.add_argument("--compare", action="store_true", help="also cross-validate every method")
    output.add_argument("-o", "--output", metavar="FILE", help="write the CSV to this file")
    output.add_argument(
        "--plot", metavar="FILE", help="also draw the fit, as a page that works offline"
    )


def run(args: argparse.Namespace) -> int:
    """Fit and write. Bad input raises ValueError or OSError before anything is printed."""
    target, plot = checked_targets(args)
    samples = read_input(args)
    points = output_points(args, samples)
    options = {name: getattr(args, name) for name in (*OPTIONS, "side", "log_x", "log_y")}
    with word_if_slow(args, samples):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            cuts, found = chosen_cuts(args, samples)
            p = _fitted(samples, cuts, args.method, options)
            values = p(points)
            report = [*table_report(samples), *found, *fit_report(p, args, samples)]
            warned = dict.fromkeys(f"warning: {warning.message}" for warning in caught)
            report += [reworded(warning, samples) for warning in warned]
            if args.compare:
                comparison = compare(samples.x, samples.y, cuts, method=args.method, **options)
                report += ["", reworded(str(comparison), samples)]
        if plot is not None:
            replace_file(plot, _plot_page(p, samples))

    xs = map(iso_date, points) if samples.dates else points.tolist()
    text = csv_text([samples.x_name, samples.y_name], zip(xs, values.tolist(), strict=True))
    if target is not None:
        replace_file(target, text)
    try:
        if target is None:
            print_csv(text)
    finally:  # a warning matters even if `head` has closed the pipe
        print_text(sys.stderr, "\n".join(report) + "\n")
    return 0


def _fitted(samples: Samples, cuts: Floats, method: str, options: dict[str, Any]) -> Interpolant:
    try:
        return interpolate(samples.x, samples.y, cuts, method, **options)
    except ValueError as error:
        raise ValueError(reworded(str(error), samples)) from error


def _plot_page(p: Interpolant, samples: Samples) -> str:
    from graspa.plotting.html_files import plot_page  # which loads plotly

    return plot_page(p, x_name=samples.x_name, y_name=samples.y_name, dates=samples.dates)
