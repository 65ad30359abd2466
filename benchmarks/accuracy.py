"""The comparison of methods on the paper's functions, as docs/comparison.md gives it."""

import graspa
from graspa.data.examples import EXAMPLES
from graspa.studies.setting import Setting, function_of


def main() -> None:
    for name, n in (("f1", 51), ("f1", 1001), ("f2", 49)):
        jumps, x = EXAMPLES[name].jumps, graspa.equispaced(n)
        f, _ = function_of(Setting(name, jumps=jumps))
        print(f"{name}, n = {n}\n{graspa.compare(x, f(x), jumps, f=f)}\n")
