"""The page's terms in a few lines each, then the scene's own f and maps. Markdown with TeX."""

import math
from itertools import pairwise

from graspa.core.measures import MATRIX_POINTS, RMAE_POINTS
from graspa.dashboard.scene import Scene
from graspa.data.formula import parse_formula
from graspa.data.formula.tex import as_tex, number_as_tex
from graspa.methods import METHODS
from graspa.methods.mapped import Recipe

# Longer TeX than this is too slow to typeset, and too wide to read.
_LONGEST_TEX = 4000

# The label of each topic's button, and its text.
TOPICS = {
    "sliders": (
        "Sliders",
        r"""The dots are **samples** of the grey function $f$, and their places on the $x$ axis are
called nodes. An **interpolant** is a curve through them that tries to recover $f$.

- **Degree $n$.** There are $n + 1$ samples, and just one polynomial of degree $n$ or less goes
  through them. On evenly spaced samples it can swing ever more wildly near the ends as $n$ grows:
  that is *Runge's phenomenon*.
- **Jumps $\xi$** (xi). The places where the curves are cut into **pieces**. A polynomial that is
  not cut rings beside a jump of $f$: that is the *Gibbs phenomenon*. An example's own jumps move
  with this slider.
- **Shift $\kappa$** (kappa). S-Gibbs and GRASPA pull the pieces this far apart before they fit one
  polynomial, so that it can make the jump in the gap, where nobody looks.""",
    ),
    "methods": (
        "Methods",
        "Tick a method in the table to draw its curve.\n\n"
        + "\n".join(f"- **{method.label}.** {method.summary}" for method in METHODS.values()),
    ),
    "lebesgue": (
        "Λ",
        r"""$\Lambda$ (lambda) says how many times an error in the samples can grow: near 1 is
good, and thousands are bad. The lower plot shows the same for each $x$, as $\lambda(x)$.

A linear method draws $p(x) = \sum_i y_i \, \ell_i(x)$, where $\ell_i$ is its curve for
a sample of 1 at node $i$ and 0 at all others. Its **Lebesgue function** and **constant** are

$$\lambda(x) = \sum_i |\ell_i(x)|, \qquad \Lambda = \max_x \lambda(x).$$

If no sample is off by more than $\varepsilon$, the curve moves by at most $\varepsilon\Lambda$.
$\Lambda$ does not depend on the values, so a small one means stable, and not always accurate.""",
    ),
    "rmae": (
        "Errors",
        rf"""**Max error** is the largest distance between the curve $p$ and the function $f$.

The paper uses the **RMAE**, the relative maximum absolute error, which is under *More methods and
figures*. It compares them at {RMAE_POINTS} equispaced points $t_k$:

$$\text{{RMAE}} = \frac{{\max_k |f(t_k) - p(t_k)|}}{{\max_k |f(t_k)|}}.$$

So 0.05 is 5% of the function's height. The paper gives no formula; this is our reading. Those
points can miss a narrow peak.""",
    ),
    "matrix": (
        "L",
        rf"""The **basis matrix** has a row for each sample, and a column for each of
{MATRIX_POINTS} equispaced points $t_k$:

$$L_{{ik}} = |\ell_i(t_k)|.$$

Row $i$ shows how far the curve moves when sample $i$ is lifted by 1, and column $k$ adds up to
$\lambda(t_k)$. A narrow band means that each sample acts only nearby. Entries well above 1 magnify
errors. Click a row to see its $\ell_i$.""",
    ),
}
_ON_IMAGES = (
    "An image has $(n + 1)^2$ samples. Each row and then each column is interpolated as a curve, "
    "which is cut where it crosses an edge. Its error is the largest at the pixels, with no RMAE."
)


def explanations(scene: Scene) -> dict[str, str]:
    """The text of each topic."""
    own = _ON_IMAGES if scene.view == "grid" else f"{_function(scene)}\n\n{_method(scene)}"
    own = f"\n\n### In this scene\n\n{own}"
    return {topic: _displayed(text + own) for topic, (_, text) in TOPICS.items()}


def _displayed(text: str) -> str:
    """Markdown sets a formula apart only if its $$ stand on lines of their own."""
    return text.replace("$$", "\n$$\n")


def _function(scene: Scene) -> str:
    if scene.data:
        logs = [rf"$\ln {axis}$" for axis, on in (("x", scene.logx), ("y", scene.logy)) if on]
        text = f"Your table has {scene.n + 1} samples and no $f$, so it has no RMAE."
        return f"{text} The methods work on {' and '.join(logs)}." if logs else text
    formulas = [as_tex(parse_formula(text)) for text in scene.formulas]
    a, b = map(number_as_tex, scene.domain)
    if len(set(formulas)) == 1:
        tex = rf"{formulas[0]}, \quad {a} \le x \le {b}"
    else:
        rows = []
        for k, (lo, hi) in enumerate(pairwise([a, *map(number_as_tex, scene.breakpoints), b])):
            above = r"\le" if k == 0 or scene.side == "right" else r"\lt"
            below = r"\le" if k == len(formulas) - 1 or scene.side == "left" else r"\lt"
            rows.append(f"{formulas[k]}, & {lo} {above} x {below} {hi}")
        tex = r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"
    if len(tex) > _LONGEST_TEX:
        return "The formula of $f$ is too long to typeset."
    return f"The function is\n\n$$f(x) = {tex}$$"


def _method(scene: Scene) -> str:
    method = METHODS[scene.method]
    options = method.own(scene, scene.n + 1)
    recipe, name = method.recipe(options), f"{method.label}, the method in focus,"
    if recipe is None and options.degree is not None:
        return f"{name} fits each piece by least squares, of degree at most {options.degree}."
    if recipe is None:
        cap = f" Here the cap is ${number_as_tex(scene.cap)}$." if "cap" in method.reads else ""
        return f"{name} maps nothing. {method.summary}{cap}"
    has_jumps = bool(scene.cuts or (scene.data and len({*scene.data.x}) <= scene.n))
    maps = _maps(recipe, scene, has_jumps)
    argument, node = "x", "x_i"
    for symbol in maps:
        argument, node = f"{symbol}({argument})", f"{symbol}({node})"
    kind = "the polynomial through"
    if options.degree is not None:
        kind = f"the least-squares polynomial of degree at most {options.degree} for"
    where = " on each piece" if recipe.kappa is None and has_jumps else ""
    lead = f"{name} draws $P({argument})${where}, where $P$ is {kind} the points $({node}, y_i)$."
    return "\n\n".join([lead, *maps.values()])


def _maps(recipe: Recipe, scene: Scene, has_jumps: bool) -> dict[str, str]:
    """The text of each map that is at work, the innermost first; see `core.maps`."""
    maps = {}
    if recipe.equalize:
        maps["V"] = (
            "$V$ is piecewise linear. It spaces the nodes of each piece evenly, with at most half "
            "a cell left at either end."
        )
    if recipe.alpha:
        stretch = r"\sin\left(\frac{\pi}{2} \, \frac{x - c}{r}\right)"
        if recipe.alpha < 1:
            angle = rf"{number_as_tex(recipe.alpha)} \, \frac{{\pi}}{{2}}"
            stretch = rf"\frac{{\sin\left({angle} \, \frac{{x - c}}{{r}}\right)}}{{\sin({angle})}}"
        maps["M"] = f"On a piece with centre $c$ and half-width $r$,\n\n$$M(x) = c + r {stretch}.$$"
    if recipe.kappa and has_jumps:
        # κ counts in half-widths of the domain.
        unit = (scene.domain[1] - scene.domain[0]) / 2
        if scene.logx:
            unit = (math.log(scene.domain[1]) - math.log(scene.domain[0])) / 2
        scale = "" if unit == 1 else rf" \cdot {number_as_tex(unit)}"
        size = rf"\kappa = {number_as_tex(recipe.kappa)}"
        if recipe.kappa == math.inf:
            size = r"\kappa \to \infty"
        maps["S"] = (
            rf"On the piece numbered $\tau = 0, 1, \dots$ from the left,"
            "\n\n"
            rf"$$S(x) = x + \tau \kappa{scale}, \qquad {size}.$$"
        )
    return maps
