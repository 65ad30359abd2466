"""`graspa figures DIR`."""

import argparse
import sys
from pathlib import Path


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="made if it does not exist")


def run(args: argparse.Namespace) -> int:
    from graspa.plotting.html_files import figure_files  # The other commands need no plotly.

    folder: Path = args.folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in figure_files():
            (folder / name).write_text(text, encoding="utf-8", newline="")
    except OSError as error:
        raise OSError(f"Cannot write to {error.filename}: {error.strerror}.") from None
    print(f"Wrote the figures to {folder}", file=sys.stderr)
    return 0
