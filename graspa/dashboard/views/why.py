"""The view of the node polynomial, which explains where an interpolant diverges."""

from graspa.core.arrays import Domain
from graspa.dashboard.views.declaration import Panel, Shown, View
from graspa.studies.trial import Trial
from graspa.studies.why import line_chart, plane_chart


def _subject(shown: Shown) -> tuple[Trial, str, Domain | None]:
    return shown.trial, shown.scene.method, shown.scene.zoom


WHY = View(
    (
        Panel("why-plane", "main", lambda shown: plane_chart(*_subject(shown)), ("zoom", "method")),
        Panel("why-line", "lower", lambda shown: line_chart(*_subject(shown))),
    ),
    headline="Why the error is large in some places and small in others. Drag a slider.",
    help=(
        "The colour is the size of the node polynomial ω: a point's distances to all the samples, "
        "multiplied, after the method has moved them. It does not depend on f.",
        "A pole × is a complex number at which f is infinite. The error that it causes is damped "
        "inside its red level line, and magnified outside.",
        "Stretching flattens the lines into stripes. It also blunts f at the ends of a piece, so "
        "the error there falls only slowly.",
        "Each sample that one piece has more than another makes a cliff of κ at the jump. The "
        "method absorbs one κ, and no more.",
    ),
)
