"""Runs the benchmarks. Each compares with an outside peer or a stated baseline in the same run."""

import argparse
import importlib
import os
import platform

NAMES = (
    "core",
    "capped",
    "grid",
    "monotone",
    "frames",
    "drags",
    "tabs",
    "load",
    "accuracy",
    "detection",
    "detection_faint",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}")
    names = parser.parse_args().names or NAMES
    if unknown := {*names}.difference(NAMES):
        parser.error(f"there is no benchmark {unknown.pop()!r}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in names:
        print(f"\n## {name}", flush=True)
        importlib.import_module(f"benchmarks.{name}").main()


if __name__ == "__main__":
    main()
