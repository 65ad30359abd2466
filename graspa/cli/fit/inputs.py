"""The table and the points that `graspa fit` is given."""

import argparse
import math
import re
import sys

import numpy as np

from graspa.cli.fit.places import comma_list, read_places, span_text
from graspa.core.arrays import Floats, show
from graspa.data.tables import Samples, Wording, check_ends, read_file, read_table

POINTS = 501
_MOST_POINTS = 1_000_000
_FLAGS = Wording(
    x="--x",
    y="--y",
    sheet="--sheet",
    decimal="--decimal",
    encoding="--encoding",
    average="use --repeats mean",
    missing="use --missing {}",
    row_number="use --x row",
    transpose="use --transpose",
    cut="use --jumps {}",
)


def read_input(args: argparse.Namespace) -> Samples:
    options = {name: getattr(args, name) for name in ("sheet", "decimal", "encoding", "transpose")}
    if args.file != "-":
        table = read_file(args.file, words=_FLAGS, **options)
    elif sys.stdin is None:
        raise ValueError("Standard input is closed; name a file instead of -.")
    else:
        table = read_table(sys.stdin.buffer.read(), words=_FLAGS, **options)

    def column(choice: str | int) -> str | int:
        """Digits are an index, unless they are too large for one and name a column: 2024."""
        if isinstance(choice, str) and re.fullmatch(r"-?\d{1,9}", choice):
            is_index = 0 <= int(choice) < len(table.names)
            return int(choice) if is_index or choice not in table.names else choice
        return choice

    y = None if args.y is None else column(args.y)
    samples = table.samples(column(args.x), y, repeats=args.repeats, missing=args.missing)
    check_ends(samples, _FLAGS)
    return samples


def output_points(args: argparse.Namespace, samples: Samples) -> Floats:
    for option, values, name in (
        ("--log-x", samples.x if args.log_x else None, samples.x_name),
        ("--log-y", samples.y if args.log_y else None, samples.y_name),
    ):
        if values is not None and values.min() <= 0:
            raise ValueError(
                f"{option} needs positive values, but {name!r} reaches {show(values.min())}; "
                f"leave {option} out and use --method monotone, which keeps the sign and "
                "direction of the samples, or leave out those rows."
            )
    if args.at is not None:
        return read_places(comma_list(args.at), "--at", samples)
    count = POINTS if args.points is None else args.points
    if not 2 <= count <= _MOST_POINTS:
        raise ValueError(f"--points is {count}; give 2 to {_MOST_POINTS:,}, or use --at.")
    first, last = float(samples.x[0]), float(samples.x[-1])
    if not math.isfinite(last - first):
        raise ValueError(
            f"x spans {span_text(first, last, samples)}, too far for doubles; rescale it."
        )
    spaced = np.geomspace(first, last, count) if args.log_x else np.linspace(first, last, count)
    return np.clip(spaced, first, last)
