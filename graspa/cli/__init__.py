"""The `graspa` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from graspa import __version__
from graspa.cli import figures, fit, serve
from graspa.core.arrays import keep_freed_memory

_COMMANDS = {
    "serve": (serve, "serve the dashboard"),
    "fit": (fit, "interpolate a table, and write CSV"),
    "figures": (figures, "write the paper's eleven figures as HTML and CSV"),
}


class _OneLineParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"graspa: {message} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Bad input gives one line on standard error: exit status 2 for usage, and 1 otherwise."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    parser = _OneLineParser(prog="graspa", description="Interpolation of functions with jumps.")
    parser.add_argument("--version", action="version", version=f"graspa {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (module, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary.capitalize() + ".")
        module.configure(command)
        command.set_defaults(run=module.run)
    args = parser.parse_args(argv)
    keep_freed_memory()
    try:
        status: int = args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would complain again when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (ValueError, OSError) as error:
        print("graspa:", " ".join(str(error).splitlines()), file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return status
