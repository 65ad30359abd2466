"""The script behind “Copy as Python”, which reproduces a scene with the library.

A visitor's text enters it only through `repr`, as a string for `parse_formula`.
"""

import math
import textwrap
from collections.abc import Iterable

from graspa.dashboard.scene import Scene
from graspa.dashboard.scene.image import image_trial
from graspa.dashboard.views import VIEWS
from graspa.methods import METHODS, Options
from graspa.studies.images import BUMP, DARK, LIGHT
from graspa.studies.setting import FAMILIES
from graspa.studies.trial import Trial


def python_script(scene: Scene) -> str:
    if VIEWS[scene.view].shows_image:
        return _image_script(scene)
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
            lines += _comment(f"{name}: {refusal}")
            continue
        figures = ['"Lebesgue constant", p.lebesgue_constant()'] * method.linear
        if not scene.data:
            figures += ['"RMAE", p.rmae(f)'] * bool(trial.problem.y.any())
            figures.append('"max error", p.max_error(f)')
        lines += [
            "",
            f"p = interpolants[{name!r}] = graspa.interpolate(",
            f"    x, y, jumps, {_keywords(name, options)},\n    {', '.join(shared)},",
            ")",
            f"print({', '.join([repr(name), *figures])})",
        ]
    return "\n".join(lines) + "\n"


def _image_script(scene: Scene) -> str:
    trial = image_trial(scene)
    jumps, edge = trial.axis.jumps.tolist(), trial.image.formula
    lines = ["import numpy as np", "", "import graspa", ""]
    lines += [] if edge else [f"jumps, centre = {jumps!r}, {trial.bump_centre!r}", ""]
    chequers = "(np.searchsorted(jumps, x) + np.searchsorted(jumps, y)) % 2"
    lines += [
        *("", "def is_light(x, y):", f"    return {edge or chequers}", ""),
        *("", "def f(x, y):", f"    shade = np.where(is_light(x, y), {LIGHT}, {DARK})"),
        *("    return shade" + ("" if edge else f" + {BUMP}"), ""),
        "",
        f"x = graspa.equispaced({trial.n})",
        "values = f(x[:, None], x)",
        "t = np.arange({0}, {1}, 2) / {1}  # The pixels.".format(
            1 - len(trial.pixels), len(trial.pixels)
        ),
        "",
        "interpolants = {}",
    ]
    for name in scene.methods:
        if isinstance(refusal := trial.result(name), str):
            lines += _comment(f"{name}: {refusal}")
            continue
        figures = [repr(name), '"max error", abs(p(t, t) - f(t[:, None], t)).max()']
        figures += ['"largest lambda", p.lebesgue(t, t).max()'] * METHODS[name].linear
        edges = "regions=is_light" if edge else "jumps=(jumps, jumps)"
        lines += [
            "",
            f"p = interpolants[{name!r}] = graspa.interpolate_grid(",
            f"    x, x, values, {edges}, {_keywords(name, trial.options)}",
            ")",
            f"print({', '.join(figures)})",
        ]
    return "\n".join(lines) + "\n"


def _comment(text: str) -> list[str]:
    return ["", *textwrap.wrap(text, 98, initial_indent="# ", subsequent_indent="# ")]


def _keywords(name: str, options: Options) -> str:
    """The method, and the options that it reads."""
    values = {"method": name} | {option: getattr(options, option) for option in METHODS[name].reads}
    return ", ".join(
        f"{keyword}={'np.inf' if value == math.inf else repr(value)}"
        for keyword, value in values.items()
        if value is not None
    )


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
        f"    piece = np.searchsorted({scene.breakpoints!r}, t, side={scene.side!r})",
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
