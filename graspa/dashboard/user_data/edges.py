""" "Find jumps" and "Find kinks": where to cut the domain, and further candidates to tick."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Literal

import numpy as np

from graspa.core.arrays import Domain, Floats
from graspa.core.nodes import equispaced
from graspa.dashboard.scene import Scene, limits, readers
from graspa.dashboard.schema import Changes, EdgeRow, Findings
from graspa.data import breaks
from graspa.data.detect import Edge, unmarked_edges
from graspa.data.tables import iso_date, steep_cells
from graspa.methods.problem import Problem
from graspa.studies.numerals import listed, numeral
from graspa.studies.setting import Dataset, Function, function_of

# The kinds that are cut at once. The others are only offered.
_SURE = ("jump", "kink")
_NOUNS = {
    "jump": "jump",
    "kink": "kink",
    "front": "steep front",
    "near": "near jump",
    "pole": "pole",
}
_MOST_NAMED = 4
# A jump that the detector finds is plain if it spans this share of the range of y, and rises this
# many times as far as the cells beside it. Noise hides that, so it is waived for the taller jumps
# of a long table that turns at this share of its samples; pure noise turns at two thirds.
_PLAIN, _STEEPER, _LONG, _ZIGZAG = 0.05, 4, 30, 0.4
# The search of a formula stops at about this many breaks of a kind, so it may have more.
_MOST_SOUGHT = 60
# For a shorter decimal, a jump may move this share of the way to the nearest sample. A kink is
# known far better than to its cell, and may move only this share of the cell.
_JUMP_PLAY, _KINK_PLAY = 0.8, 1e-4
_ROUND_SECONDS = (86_400, 3_600, 60)
# A formula's limits and slopes are taken this share of the domain away from an edge.
_FOR_LIMITS, _FOR_SLOPES = 1e-12, 1e-6
_RANGE_POINTS = 2001
# Two formulas that meet to this share of the range make no jump.
_ROUNDING = 1e-9


def findings(scene: Scene, kinks: bool) -> Findings:
    """Exactly for a formula, and by the detector for a table. A scene's function stays as it is."""
    poles: list[float] = []
    if scene.data:
        edges = _of_table(scene.data, scene.logx, scene.logy, kinks)
        marked = len(scene.data.x) - len({*scene.data.x})
    else:
        (edges, poles), marked = _of_formula(scene, kinks), 0
    sure = [edge for edge in edges if edge.kind in _SURE]
    tallest = sorted(sure, key=lambda edge: -edge.share)[: limits.MOST_JUMPS]
    cuts = sorted({edge.x for edge in tallest})
    follows_handles = not scene.data and (len(scene.branches) > 1 or "{" in scene.branches[0])
    pinned = readers.write_pinned(scene.breakpoints) if follows_handles else None
    changes: Changes = {"jumps": readers.write(tuple(cuts))} if cuts else {}
    if cuts and pinned and cuts != scene.breakpoints:
        changes["pinned"] = pinned
    rows = [_row(scene, edge.kind, edge.x, _height(edge), edge.share) for edge in edges]
    rows += [_row(scene, "pole", x, "unbounded", 1) for x in poles]
    found = [row for row in rows if row["kind"] in _SURE]
    offered = [row for row in rows if row["kind"] not in _SURE]
    return {
        "changes": changes,
        "pinned": pinned,
        "remark": " ".join(_sentences(scene, found, offered, kinks, marked)),
        "found": found,
        "offered": offered,
    }


def plain_jumps(scene: Scene) -> list[float]:
    """Where a table plainly jumps, or has a jump written as two close rows, and is not cut."""
    assert scene.data is not None
    x, y = np.array(scene.data.x), np.array(scene.data.y)
    rises = np.diff(np.log(y) if scene.logy else y)
    turns = np.count_nonzero(np.sign(rises[1:]) * np.sign(rises[:-1]) < 0)
    scatter = 2 * np.median(np.abs(rises)) if turns > _ZIGZAG * max(len(x), _LONG) else 0
    jumps = [e for e in _of_table(scene.data, scene.logx, scene.logy, False) if e.kind == "jump"]
    spans = {}
    for edge in jumps:
        first, last = x.searchsorted(edge.lo, "right") - 1, x.searchsorted(edge.hi)
        beside = np.abs(rises.take([first - 1, last], mode="clip")).max(initial=scatter)
        is_steep = abs(rises[first:last].sum()) > _STEEPER * beside
        is_tall = edge.share > max(jump.share for jump in jumps) / 2
        if edge.share >= _PLAIN and (is_steep or (scatter and is_tall)):
            spans[edge.x] = edge.lo, edge.hi
    for lo, hi in x[steep_cells(x, y)[:, None] + np.arange(2)].tolist():
        if not any(lo <= found <= hi for found in spans):
            spans[lo / 2 + hi / 2] = lo, hi
    cuts = np.array(scene.cuts)
    side: Literal["left", "right"] = "left" if scene.side == "left" else "right"
    return sorted(x for x, ends in spans.items() if not np.ptp(cuts.searchsorted(ends, side)))


# The diagnosis asks at every rest, and a search takes about 0.1 s.
@lru_cache(maxsize=16)
def _of_table(data: Dataset, log_x: bool, log_y: bool, kinks: bool) -> list[Edge]:
    problem = Problem.checked(data.x, data.y, log_x=log_x, log_y=log_y)
    return [_shortened(edge, problem, data.dates) for edge in unmarked_edges(problem, kinks)]


def _of_formula(scene: Scene, kinks: bool) -> tuple[list[Edge], list[float]]:
    """The jumps, with the kinks if they are wanted, and the poles."""
    f, discontinuities = function_of(scene)
    a, b = scene.domain
    poles = scene.inner(breaks.poles(f, scene.domain))
    near = _FOR_SLOPES * (b - a)
    with np.errstate(all="ignore"):
        y = f(equispaced(_RANGE_POINTS - 1, scene.domain))
        spread = float(np.ptp(y[np.isfinite(y)])) if np.isfinite(y).any() else 0.0
        edges = []
        for x in scene.inner(discontinuities):
            left, _, right = _around(f, x, _FOR_LIMITS, scene.domain).tolist()
            share = _share(right - left, spread)
            if share > _ROUNDING and all(abs(x - pole) > near for pole in poles):
                edges.append(Edge("jump", x, x, x, right - left, share))
        known = {a, b, *poles, *(edge.x for edge in edges)}
        corners = {*breaks.kinks(f, scene.domain)} - known if kinks else set()
        places = sorted(known | corners)
        for before, x, after in zip(places, places[1:], places[2:], strict=False):
            if x in corners:
                turn = float(np.diff(_around(f, x, _FOR_SLOPES, scene.domain), 2)[0]) / near
                corner = turn / (1 / (x - before) + 1 / (after - x))
                edges.append(Edge("kink", x, x, x, turn, _share(corner, spread)))
    return sorted(edges, key=lambda edge: edge.x), poles


def _around(f: Function, x: float, share: float, domain: Domain) -> Floats:
    step = max(share * (domain[1] - domain[0]), 16 * float(np.spacing(abs(x))))
    return f(np.array([x - step, x, x + step]).clip(*domain))


def _share(height: float, spread: float) -> float:
    return abs(height) / spread if abs(height) < spread else 1.0


def _shortened(edge: Edge, problem: Problem, dates: bool) -> Edge:
    """The edge at the roundest x nearby that has the same samples to either side."""
    x = problem.given.x
    k = int(x.searchsorted(edge.x).clip(1, len(x) - 1))
    lo, hi = x[k - 1 : k + 1].tolist()
    if edge.kind == "kink":
        play = _KINK_PLAY * (hi - lo)
    else:
        play = _JUMP_PLAY * min(edge.x - lo, hi - edge.x)
    times = [float(round(edge.x / unit) * unit) for unit in _ROUND_SECONDS] if dates else []
    decimals = (float(f"{edge.x:.{digits}e}") for digits in range(17))
    near = (place for place in (*times, 0.0, *decimals) if abs(place - edge.x) <= play)
    return replace(edge, x=next((place for place in near if x[0] < place < x[-1]), edge.x))


def _height(edge: Edge) -> str:
    percent = 100 * edge.share
    share = f"{percent:.0f}%" if percent >= 10 else f"{numeral(float(f'{percent:.2g}'))}%"
    if edge.kind == "kink" or not np.isfinite(edge.height):
        return share
    return f"{'+' if edge.height > 0 else ''}{numeral(edge.height)} ({share})"


def _row(scene: Scene, kind: str, x: float, height: str, share: float) -> EdgeRow:
    digits = ".10g" if scene.data else ".6g"
    place = iso_date(x) if scene.dates else f"{x:{digits}}".replace("-", "−")
    return {"kind": kind, "cut": readers.write(x), "place": place, "height": height, "share": share}


def _counted(rows: list[EdgeRow], exact: bool) -> str:
    """Such as "3 jumps and 1 kink"."""
    phrases = []
    for kind, noun in _NOUNS.items():
        count = sum(row["kind"] == kind for row in rows)
        if count == 1:
            phrases.append(f"1 {noun}")
        elif count:
            phrases.append(
                f"{'at least ' if exact and count >= _MOST_SOUGHT else ''}{count} {noun}s"
            )
    return listed(phrases)


def _sentences(
    scene: Scene, found: list[EdgeRow], offered: list[EdgeRow], kinks: bool, marked: int
) -> Iterator[str]:
    exact = not scene.data
    if not found:
        sought = "jump or kink" if kinks else "jump"
        yield f"No {'further ' if marked else ''}{sought} was found, so the cuts stay."
    elif len(found) <= _MOST_NAMED:
        yield f"Found {_counted(found, exact)}, at {listed([row['place'] for row in found])}."
    else:
        yield f"Found {_counted(found, exact)}."
    if kinks and found and all(row["kind"] != "kink" for row in found):
        yield "No kink was found."
    if len(found) > limits.MOST_JUMPS:
        yield f"The page allows {limits.MOST_JUMPS} cuts, so it cuts at the tallest."
    if offered:
        yield f"The list offers {_counted(offered, exact)}: tick to cut there."
    if marked:
        yield f"The table marks {marked} itself, by listing an x twice."
