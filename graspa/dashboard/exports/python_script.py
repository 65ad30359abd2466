"""The script behind “Copy as Python”, which reproduces a scene with the library.

A visitor's text enters it only through `repr`, as a string for `parse_formula`.
"""

import math
import textwrap
from collections.abc import Iterable

from graspa.dashboard.scene import Scene
from graspa.methods import METHODS
from graspa.studies.setting import FAMILIES
from graspa.studies.trial import Trial


def python_script(scene: Scene) -> str:
    trial = Trial.of(scene.plain())
    lines = ["import numpy as np", "", "import graspa", "", f"jumps = {scene.cuts!r}"]
    if scene.data:
        lines += [_array("x", scene.data.x), _array("y", scene.data.y)]
    else:
        lines += _function(scene) + _samples(scene)
    for index, amount in scene.lifted:
        lines.append(
            f"y[{index}] *= np.exp({amount!r})" if scene.logy else f"y[{index}] += {amount!r}"
        )
    shared = [f"side={scene.side!r}"] + [f"domain={scene.domain!r}"] * (not scene.data)
    shared += ["log_x=True"] * scene.logx + ["log_y=True"] * scene.logy
    lines += ["", "interpolants = {}"]
    for name in scene.methods:
        method, options = METHODS[name], trial.options(name)
        try:
            method.fit(trial.problem.partition, trial.problem.y, options)
        except ValueError as refusal:
            lines += [
                "",
                *textwrap.wrap(
                    f"{name}: {refusal}", 98, initial_indent="# ", subsequent_indent="# "
                ),
            ]
            continue
        values = ((option, getattr(options, option)) for option in method.reads)
        own = [f"method={name!r}"] + [
            f"{option}={'np.inf' if value == math.inf else repr(value)}"
            for option, value in values
            if value is not None
        ]
        figures = ['"Lebesgue constant", p.lebesgue_constant()'] * method.linear
        if not scene.data:
            figures += ['"RMAE", p.rmae(f)'] * bool(trial.problem.y.any())
            figures.append('"max error", p.max_error(f)')
        lines += [
            "",
            f"p = interpolants[{name!r}] = graspa.interpolate(",
            f"    x, y, jumps, {', '.join(own)},\n    {', '.join(shared)},",
            ")",
            f"print({', '.join([repr(name), *figures])})",
        ]
    return "\n".join(lines) + "\n"


def _array(name: str, values: Iterable[float]) -> str:
    body = textwrap.fill(", ".join(map(repr, values)), 96, break_on_hyphens=False)
    return f"{name} = np.array([\n{textwrap.indent(body, '    ')}\n])"


def _function(scene: Scene) -> list[str]:
    if len(set(scene.formulas)) == 1:
        return [f"f = graspa.parse_formula({scene.formulas[0]!a})"]
    return [
        "branches = [",
        *(f"    graspa.parse_formula({text!a})," for text in scene.formulas),
        "]",
        "\n",
        "def f(t):",
        f"    piece = np.searchsorted({scene.seams!r}, t, side={scene.side!r})",
        "    return np.choose(piece, [branch(t) for branch in branches])",
        "\n",
    ]


def _samples(scene: Scene) -> list[str]:
    family = FAMILIES[scene.nodes]
    arguments = "".join(f"{name}={getattr(scene, name)!r}, " for name in family.arguments)
    lines = [f"x = graspa.{family.make.__name__}({scene.n}, {arguments}domain={scene.domain!r})"]
    lines += [f"x[{index}] = {position!r}" for index, position in scene.moved]
    lines += ["x.sort()"] * bool(scene.moved) + ["y = f(x)"]
    if scene.noise:
        lines += [
            "# Uniform noise from raw bits, which are the same in every version of NumPy.",
            f"bits = np.random.PCG64([{scene.seed}, 1]).random_raw(len(x)) >> 11",
            f"y += {scene.noise!r} * (bits * 2.0**-52 - 1)",
        ]
    return lines
