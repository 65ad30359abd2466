"""The scene, and its conversion to and from the names and texts of a query string."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from graspa.core.arrays import Domain, show
from graspa.core.nodes import equispaced
from graspa.dashboard.scene import limits, readers
from graspa.dashboard.scene.dataset import read_dataset
from graspa.dashboard.scene.fields import Field, declared, option_fields
from graspa.dashboard.scene.link_names import PLOTS, TABS, TOUR_STEPS
from graspa.dashboard.schema import Changes, Chip, Query
from graspa.data.examples import EXAMPLES
from graspa.methods import METHODS
from graspa.methods.styles import by_decades, evenly
from graspa.studies.images import IMAGES
from graspa.studies.map_steps import STAGES
from graspa.studies.paper import FIGURES
from graspa.studies.setting import FAMILIES, Dataset, Setting
from graspa.studies.sweeps.growth import FILTERS

# Links leave out whatever has its default, so the defaults are part of the format. To change one,
# or the meaning of a name, raise this and translate older queries in `Scene.read`.
VERSION = "1"

_FUNCTIONS = {name: example.label for name, example in EXAMPLES.items()}
_NOT_DATA = "function!=data"
_WITHOUT_LOGS = "leave such rows out, or use Monotone, which keeps the shape without logarithms"


class SceneError(ValueError):
    """One field is wrong. `position` is the place in its text, where there is one."""

    def __init__(self, field: str, reason: str, position: int | None = None) -> None:
        super().__init__(f"{field}: {reason.removesuffix('.')}.")
        self.field, self.position = field, position


@dataclass(frozen=True)
class Scene(Setting):
    """A setting and the way it is looked at. Each field is declared here, or is an option.

    `methods` are drawn. `method` is the one in focus: its L, noise envelope, map and stability
    are shown. `row` is a chosen node, and `handle` the jump that a stability map moves.
    """

    function: str = declared(
        Setting.function,
        _FUNCTIONS | {"formula": "Your formula…", "data": "Your table…"},
        label="Function",
        clears=("formula", "domain", "jumps", "pinned", "moved", "lifted", "zoom"),
    )
    formula: str = declared(Setting.formula, readers.formula)
    domain: Domain = declared(
        Setting.domain, readers.interval, label="Domain", clears=("pinned", "moved", "zoom")
    )
    n: int = declared(
        Setting.n,
        readers.whole(1, limits.LARGEST_N),
        label="Degree",
        symbol="n",
        gloss="The curves use n + 1 samples.",
        clears=("moved", "lifted"),
        track=evenly(1, 200, 1, marks=(1, 50, 100, 150, 200)),
        when=_NOT_DATA,
    )
    jumps: tuple[float, ...] = declared(
        Setting.jumps,
        readers.jumps,
        label="Jumps",
        symbol="ξ",
        hint="none",
        gloss="Where the curves are cut into pieces.",
    )
    pinned: tuple[float, ...] | None = declared(
        Setting.pinned, readers.optional(readers.jumps), write=readers.write_pinned
    )
    side: str = declared(
        Setting.side,
        {"left": "left", "right": "right"},
        label="A jump belongs to the",
        fold="method",
        chip="A jump belongs to the {}",
    )
    nodes: str = declared(
        Setting.nodes,
        {name: family.label for name, family in FAMILIES.items()},
        label="Family",
        clears=("moved",),
        fold="node",
        when=_NOT_DATA,
        chip="{} nodes",
    )
    beta: float = declared(
        Setting.beta,
        readers.between(0, 1.99),
        symbol="β",
        clears=("moved",),
        fold="node",
        when="nodes=beta-gamma",
        chip="β = {}",
    )
    gamma: float = declared(
        Setting.gamma,
        readers.between(0, 1.99),
        symbol="γ",
        clears=("moved",),
        fold="node",
        when="nodes=beta-gamma",
        chip="γ = {}",
    )
    noise: float = declared(
        Setting.noise,
        readers.between(0, 1),
        label="Noise",
        symbol="ε",
        track=by_decades(-6, 0, zero=True),
        fold="node",
        when=_NOT_DATA,
        chip="Noise ε = {}",
    )
    seed: int = declared(
        Setting.seed,
        readers.whole(0, 10**9),
        label="Seed",
        fold="node",
        when=_NOT_DATA,
        chip="Seed {}",
    )
    moved: tuple[tuple[int, float], ...] = declared(
        Setting.moved, readers.by_node, chip="Nodes moved"
    )
    lifted: tuple[tuple[int, float], ...] = declared(
        Setting.lifted, readers.by_node, chip="Samples lifted"
    )
    logx: bool = declared(Setting.logx, readers.switch, label="log x")
    logy: bool = declared(Setting.logy, readers.switch, label="log y", clears=("lifted",))

    methods: tuple[str, ...] = declared(("classical", "sgibbs", "graspa"), readers.methods)
    method: str = declared(
        "graspa", {name: method.label for name, method in METHODS.items()}, label="Method in focus"
    )
    more: bool = declared(False, readers.switch)  # The table shows all methods, and the RMAE.
    logcolour: bool = declared(False, readers.switch, label="log")
    parity: bool = declared(
        True,
        readers.switch,
        label="Play keeps the parity of",
        symbol="n",
        fold="node",
        when=_NOT_DATA,
        chip="Play takes every n",
    )
    row: int | None = declared(
        None,
        readers.optional(readers.whole(0, limits.MOST_SAMPLES - 1)),
        label="Show ℓ of sample",
        hint="none",
        fold="node",
        chip="Sample {} chosen",
    )
    zoom: Domain | None = declared(
        None,
        readers.optional(readers.interval),
        label="Zoom to",
        hint="all of x",
        fold="method",
        chip="Zoomed in",
    )
    view: str = declared("interpolate", TABS)
    maximised: str | None = declared(None, readers.optional(readers.one_of(PLOTS)))
    filter: str = declared(
        "all", {name: label for name, (label, _) in FILTERS.items()}, label="Values of n"
    )
    handle: int = declared(1, readers.whole(1, limits.MOST_JUMPS), label="Jump that moves")
    stage: str = declared("S", {name: name for name in STAGES}, label="Step of the map")
    image: str = declared(
        "blocks", {name: image.label for name, image in IMAGES.items()}, label="Image"
    )
    measure: str = declared("error", {"error": "Error", "lebesgue": "λ"}, label="What is mapped")
    figure: int = declared(1, readers.whole(1, len(FIGURES)))
    tour: int | None = declared(None, readers.optional(readers.whole(1, TOUR_STEPS)))
    answer: int | None = declared(None, readers.optional(readers.whole(0, 3)))  # 0: no guess.
    theme: str = declared("auto", readers.one_of(("auto", "light", "dark")))
    present: bool = declared(False, readers.switch)

    @staticmethod
    def strict(query: Mapping[str, Any], data: Any = None) -> "Scene":
        """Raises `SceneError` at the first bad part."""
        scene, problems = Scene.read(query, data)
        if problems:
            raise problems[0]
        return scene

    @staticmethod
    def read(query: Mapping[str, Any], data: Any = None) -> tuple["Scene", list[SceneError]]:
        """The scene with defaults for the bad parts, and what was wrong with each."""
        values, problems = _read_each(query)
        if "formula" in values:
            values.setdefault("function", "formula")
        if "figure" in values:
            values.setdefault("view", "paper")
        if not values.get("tour"):
            values.pop("answer", None)
        problems += _settle_source(values, data, "formula" in query)
        values.setdefault("method", _default_focus(values))
        defaults = _defaults(values.get("function", "f1"), values)
        scene = Scene(**defaults | values)
        if conflicts := list(_conflicts(scene)):
            for name, reason in conflicts:
                problems.append(SceneError(name, reason))
                values.pop(name, None)
            scene = Scene(**defaults | values)
        return replace(scene, row=None) if (scene.row or 0) > scene.n else scene, problems

    def bare(self) -> "Scene":
        """The setting, in the same view and size of type, with every other look at its default."""
        return Scene(**vars(self.plain()), view=self.view, present=self.present)

    def texts(self, names: Iterable[str] = ()) -> Query:
        """These fields as text, or else all."""
        return {name: FIELDS[name].write(getattr(self, name)) for name in names or FIELDS}

    def query(self) -> Query:
        """The fields that differ from their defaults."""
        implied = _defaults(self.function, vars(self))
        if self.function == "formula":
            implied |= {"function": "formula", "domain": Scene.domain}
        query = {"v": VERSION} | {
            name: field.write(value)
            for name, field in FIELDS.items()
            if (value := getattr(self, name)) != implied.get(name, getattr(Scene, name))
        }
        if self.method != _default_focus(vars(self)):
            query["method"] = self.method
        # In a link, a figure's number stands for the view that shows it.
        if self.view == "paper":
            del query["view"]
            query["figure"] = str(self.figure)
        else:
            query.pop("figure", None)
        return query

    def chips(self) -> list[Chip]:
        """The options that are off their defaults, though their controls may be folded away."""
        chips: list[Chip] = []
        for name, field, default in _CHIPS:
            if (value := getattr(self, name)) != default:
                text = field.choices[value] if field.choices else field.write(value)
                chips.append({"field": name, "text": field.chip.format(text)})
        return chips


FIELDS: dict[str, Field] = option_fields() | {
    each.name: each.metadata["field"] for each in fields(Scene) if "field" in each.metadata
}
# κ is one of the three sliders that are always in sight.
FIELDS["kappa"] = replace(
    FIELDS["kappa"], fold="", chip="", hint="", gloss="How far the pieces are pulled apart."
)
_CHIPS = [(name, field, getattr(Scene, name)) for name, field in FIELDS.items() if field.chip]


def apply(scene: Scene, changes: Mapping[str, str | None]) -> Scene:
    """Setting a field returns those that it clears to their defaults, unless they are set too."""
    cleared: Changes = {
        other: None for name in changes.keys() & FIELDS.keys() for other in FIELDS[name].clears
    }
    merged = {**scene.query(), **cleared, **changes}
    query = {name: text for name, text in merged.items() if text is not None}
    return Scene.strict(query, scene.data and vars(scene.data))


def _read_each(query: Mapping[str, Any]) -> tuple[dict[str, Any], list[SceneError]]:
    values, problems = {}, []
    for name, text in query.items():
        if name == "v" and text != VERSION:
            reason = f"the format {readers.quoted(str(text))} is unknown here, and was read as 1"
            problems.append(SceneError(name, reason))
        elif name == "v" or name.startswith("utm_") or name.endswith("clid"):
            continue  # Mail and social sites add tracking names to links.
        elif name not in FIELDS:
            problems.append(SceneError(readers.quoted(name), "there is no such setting"))
        elif (
            not isinstance(text, str) or not text.replace("\n", "").replace("\t", "").isprintable()
        ):
            problems.append(SceneError(name, "it is not plain text"))
        else:
            try:
                values[name] = FIELDS[name].read(text)
            except ValueError as error:
                problems.append(SceneError(name, str(error), getattr(error, "position", None)))
    return values, problems


def _settle_source(values: dict[str, Any], data: Any, formula_given: bool) -> list[SceneError]:
    """Leave in `values` one source of samples, and only the fields that apply to it."""
    problems = []
    if values.get("function") == "data":
        try:
            if data is None:
                raise ValueError(
                    "a link cannot hold a table; open the saved scene file, or load the table again"
                )
            values["data"] = read_dataset(data)
        except ValueError as error:
            problems.append(SceneError("data", str(error)))
            for name in ("function", "jumps", "lifted", "zoom", "methods", "method"):
                values.pop(name, None)
    if values.get("function") == "formula" and "formula" not in values:
        del values["function"]
        problems += [] if formula_given else [SceneError("formula", "none is given")]
    unused = ["domain", "n", "pinned", "moved", "noise"] if "data" in values else ["logx", "logy"]
    for name in unused + ["formula"] * (values.get("function") != "formula"):
        values.pop(name, None)
    return problems


def _defaults(function: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """The defaults that depend on the source of the samples."""
    data: Dataset | None = values.get("data")
    if data:
        return {"domain": (data.x[0], data.x[-1]), "n": len(data.x) - 1, "jumps": ()}
    if function == "formula":
        domain = values.get("domain", Scene.domain)
        even = equispaced(values["formula"].count(";") + 1, domain)[1:-1]
        return {"domain": domain, "jumps": tuple(even.tolist())}
    example = EXAMPLES[function]
    a, b = values.get("domain", example.domain)
    return {"domain": example.domain, "jumps": tuple(x for x in example.jumps if a < x < b)}


def _default_focus(values: Mapping[str, Any]) -> str:
    """The Why and Images tabs examine one method, which by default is among those drawn."""
    view, drawn = values.get("view"), values.get("methods", ())
    if view not in ("why", "grid") or Scene.method in drawn:
        return Scene.method
    able: list[str] = [name for name in drawn if view == "grid" or METHODS[name].recipe(Scene())]
    return able[-1] if able else Scene.method


def _conflicts(scene: Scene) -> Iterator[tuple[str, str]]:
    """Fields that are sound alone but not together with the others."""
    a, b = scene.domain
    places = {
        "jumps": scene.jumps,
        "pinned": scene.pinned or (),
        "zoom": scene.zoom or (),
        "moved": [x for _, x in scene.moved],
    }
    for name, positions in places.items():
        if outside := [x for x in positions if not a <= x <= b]:
            yield name, f"{show(outside[0])} lies outside the domain [{show(a)}, {show(b)}]"
    for name, pairs in (("moved", scene.moved), ("lifted", scene.lifted)):
        if pairs and pairs[-1][0] > scene.n:
            yield name, f"there is no node {pairs[-1][0]} when n is {scene.n}"
    if scene.beta + scene.gamma >= 2:
        for name in ("beta", "gamma"):
            yield name, "β + γ must be below 2"
    if scene.data and scene.logx and a <= 0:
        yield "logx", f"a log axis needs positive values, but x reaches {show(a)}; {_WITHOUT_LOGS}"
    if scene.data and scene.logy and min(scene.data.y) <= 0:
        x = scene.data.x[scene.data.y.index(low := min(scene.data.y))]
        where = f"y is {show(low)} at x = {show(x)}"
        yield "logy", f"a log axis needs positive values, but {where}; {_WITHOUT_LOGS}"
