"""The types of all that the server sends the page, besides plots (`graspa.plotting.schema`).

`make schema` translates both files to `assets/js/schema.d.ts`, so that scripts are checked too.
"""

from typing import Any, NotRequired, TypedDict

from graspa.plotting.schema import Picture

Query = dict[str, str]
# Texts for some fields of the scene. None returns a field to its default.
Changes = dict[str, str | None]


class Stops(TypedDict):
    """A slider: its position `min + k·step` gives its field the text `texts[k]`."""

    min: float
    max: float
    step: float
    texts: list[str]
    log: bool


class FieldRules(TypedDict):
    label: str
    clears: list[str]
    stops: Stops | None


class Rules(TypedDict):
    """What the page knows before any frame. `colours` are by theme, and then by stroke."""

    fields: dict[str, FieldRules]
    colours: dict[str, dict[str, str]]
    table_method: str
    most_jumps: int
    most_moved: int
    largest_upload: int
    largest_request: int
    sketch_unit: int
    sketch_gap: int


class Cell(TypedDict):
    """A number: three digits to read in `text`, and all that are known in `value`."""

    text: str
    value: str


class MethodFigures(TypedDict):
    constant: Cell
    rmae: Cell
    error: Cell
    why: str


class Advice(TypedDict):
    text: str
    trouble: bool
    cure: str
    changes: Changes


class Chip(TypedDict):
    """An option that is off its default."""

    field: str
    text: str


class Readouts(TypedDict):
    """All that follows a moving slider besides the plots. `words` go to elements by id.

    In a frame of a drag, `scene` has only the fields that a drag can change.
    """

    scene: Query
    boxes: Query
    words: dict[str, str]
    methods: dict[str, MethodFigures]
    pieces: list[list[str]]
    diagnosis: Advice
    chips: list[Chip]
    failed: bool
    strayed: bool


class ComparedMethod(TypedDict):
    constant: Cell
    error: Cell
    note: str


class ComparisonTable(TypedDict):
    rows: dict[str, ComparedMethod]
    best: str | None
    show: Changes
    reason: str
    kind: str


class SweptPicture(Picture):
    """The answer to a `SweepOrder`. Compare's plot brings its table along."""

    comparison: NotRequired[ComparisonTable]


class SweepOrder(TypedDict):
    """A plot that is fetched apart, at each of `details` in turn, for the scene `query`.

    `cursor` marks the present scene on it: a line at x, or with y a ring.
    """

    query: Query
    details: list[int]
    cursor: tuple[float, float | None] | None


class TourCard(TypedDict):
    """`strayed_text` is for when the scene is no longer the step's, and holds no figure.

    `follow_up` labels the button to the step's next page, if it has one.
    """

    step: int
    steps: int
    title: str
    text: str
    strayed_text: str
    choices: list[str]
    follow_up: str
    things_to_try: dict[str, Query]


class Published(TypedDict):
    """The data of the `dcc.Store` with the id "scene"."""

    settings: Query
    x: list[float]
    y: list[float]
    jumps: list[float]
    domain: tuple[float, float]


class Resting(TypedDict):
    """`jump_stops` run over the domain, and `window_stops` over the part of it on show."""

    query: Query
    jump_stops: Stops
    window_stops: Stops | None
    tour: TourCard | None
    published: Published


class Frame(TypedDict):
    """All that the page shows of a scene. A frame of a drag is not `resting`."""

    readouts: Readouts
    pictures: dict[str, Picture]
    sweeps: dict[str, SweepOrder]
    resting: Resting | None


class Run(TypedDict):
    """What a play button does: give a field each of `texts` in turn, each for its `seconds`."""

    texts: list[str]
    seconds: list[float]


class EdgeRow(TypedDict):
    """`cut` is its place as the field `jumps` has it, and `place` the same for a reader.

    `share` is its height over the range of y.
    """

    kind: str
    cut: str
    place: str
    height: str
    share: float


class Findings(TypedDict):
    """The edges of a scene, and the `changes` that cut at those `found`.

    Cutting elsewhere leaves the function as it is only with the field `pinned` set to this text.
    """

    changes: Changes
    pinned: str | None
    remark: str
    found: list[EdgeRow]
    offered: list[EdgeRow]


class ValueTable(TypedDict):
    """A row has x and then a value for each other name, or else x and why it has none."""

    names: list[str]
    rows: list[list[str]]
    notes: list[str]


class Download(TypedDict):
    text: str
    notes: list[str]


class TablePreview(TypedDict):
    """An uploaded table, with the columns `x` and `y` that were read, as the menus name them.

    It has either an `error`, or `data` and all that follows. `data` is thinned if it has fewer
    samples than `count`. `positive` and `wide` say for x and y whether logarithms are possible,
    and whether they suit.
    """

    names: list[str]
    sheets: list[str]
    sheet: str | None
    rows: list[list[str]]
    x: str
    y: str
    error: NotRequired[str]
    data: NotRequired[Any]
    count: NotRequired[int]
    jumps: NotRequired[int]
    breaks: NotRequired[int]
    notes: NotRequired[list[str]]
    positive: NotRequired[list[bool]]
    wide: NotRequired[list[bool]]
    skipped_count: NotRequired[int]
    skipped: NotRequired[list[str]]
