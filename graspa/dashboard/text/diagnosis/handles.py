"""Faults in where the domain is cut."""

from collections.abc import Iterable, Iterator

from graspa.dashboard.scene import Scene, limits, readers
from graspa.dashboard.schema import Changes
from graspa.dashboard.text.diagnosis.examination import Cure, Diagnosis, Examination

# Places closer than this share of the domain differ by rounding only.
_SAME_PLACE = 1e-13


def is_among(scene: Scene, x: float, places: Iterable[float]) -> bool:
    reach = _SAME_PLACE * (scene.domain[1] - scene.domain[0])
    return any(abs(x - place) <= reach for place in places)


def cutting_at(scene: Scene, places: Iterable[float]) -> Changes:
    """Handles at these places, with the function as it was."""
    changes: Changes = {"jumps": readers.write(tuple(sorted(places)))}
    if len(scene.branches) > 1 and scene.pinned is None:
        changes["pinned"] = readers.write_pinned(scene.seams)
    return changes


def more_nodes(scene: Scene) -> Iterator[Cure]:
    """Twice the nodes, again and again, which keeps equal counts equal where it can."""
    n = scene.n
    # Past the slider's end, one doubling is all that a frame has time for.
    while (n := 2 * n + 1) <= min(max(2 * scene.n + 1, 255), limits.LARGEST_N):
        yield f"Take n = {n}", {"n": str(n)}


def spare(exam: Examination) -> Diagnosis | None:
    scene = exam.scene
    if len(scene.cuts) == len(scene.jumps):
        return None
    text = "A handle sits on an end of the domain, where it cuts nothing off, so it is ignored."
    if twice := [x for x in scene.cuts if scene.jumps.count(x) > 1]:
        text = f"Two handles sit together at {exam.place(twice[0])}, so they count as one jump."
    return Diagnosis(
        text, True, "Remove the spare handle", {"jumps": readers.write((*scene.cuts,))}
    )


def empty_piece(exam: Examination) -> Diagnosis | None:
    scene, given = exam.scene, exam.trial.problem.given
    if given.counts.all():
        return None
    lo, hi = given.edges[given.counts.argmin() :][:2].tolist()
    text = (
        f"The piece from {exam.place(lo)} to {exam.place(hi)} holds no node, so the methods "
        "that follow the jumps have nothing to go on there."
    )
    ends = [x for x in (hi, lo) if x in scene.cuts]
    # A jump of the function that stays when its handle goes would only ask for the handle back.
    staying = exam.trial.breaks
    if scene.pinned is None and (scene.function != "formula" or len(scene.branches) > 1):
        staying = ()
    needless = [x for x in ends if not is_among(scene, x, staying)]
    if not needless:
        cure = exam.first_cure(
            more_nodes(scene), lambda after: bool(after.trial.problem.given.counts.all())
        )
        return Diagnosis(text, True, *cure)
    rest = readers.write(tuple(x for x in scene.cuts if x != needless[0]))
    return Diagnosis(text, True, f"Remove the jump at {exam.place(needless[0])}", {"jumps": rest})
