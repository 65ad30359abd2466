"""`graspa fit`: from a table of samples to the values of its interpolant."""

import argparse
import re
import sys
import warnings

from graspa import StabilityWarning, interpolate
from graspa.cli.fit.inputs import POINTS, named_jumps, output_points, read_input
from graspa.cli.fit.output import checked_target, print_csv, print_text, replace_file
from graspa.cli.fit.report import fit_report, table_report, word_if_slow
from graspa.data.tables import csv_text, iso_date
from graspa.methods import METHODS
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
    add("--points", type=int, metavar="N", help=f"evenly spaced points (default: {POINTS})")
    add("--at", metavar="LIST", help="these points instead, such as -1,0.5,2")
    output.add_argument("--compare", action="store_true", help="also cross-validate every method")
    output.add_argument("-o", "--output", metavar="FILE", help="write the CSV to this file")


def run(args: argparse.Namespace) -> int:
    """Fit and write. Bad input raises ValueError or OSError before anything is printed."""
    target = checked_target(args.output, args.file)
    samples = read_input(args)
    points = output_points(args, samples)
    with warnings.catch_warnings(record=True) as caught, word_if_slow(args, samples):
        warnings.simplefilter("always", StabilityWarning)
        jumps, found = named_jumps(args, samples)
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
        report = [*table_report(samples), *found, *fit_report(p, args, samples)]
        report += dict.fromkeys(f"warning: {warning.message}" for warning in caught)
        if args.compare:
            report += ["", str(compare(samples.x, samples.y, jumps, **options))]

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
