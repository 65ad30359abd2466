"""The steps of the tour, in Markdown with TeX. Tests check every figure that they quote."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class FollowUp:
    """A further page after a step's answer. A button with the `label` leads to it."""

    label: str
    changes: dict[str, str]
    text: str


@dataclass(frozen=True)
class Step:
    """`scene` is a query; `reveal` changes it once the visitor has picked one of `choices`.

    `lesson` holds no figure, and takes the place of `answer` when the visitor changes the scene.
    The method that a step `introduces` has no figures on the tour before that step's answer.
    A step without a question has `things_to_try`: the query for each label. `play` has the
    values of n for the play button.

    A phone shows only the main plot and the table, so the texts point to nothing else.
    """

    title: str
    scene: dict[str, str]
    text: str
    choices: tuple[str, ...] = ()
    correct: int = 0
    reveal: dict[str, str] = field(default_factory=dict)
    answer: str = ""
    lesson: str = ""
    introduces: str = ""
    follow_ups: tuple[FollowUp, ...] = ()
    things_to_try: dict[str, dict[str, str]] = field(default_factory=dict)
    play: range | None = None

    def pages(self) -> list[dict[str, str]]:
        """The queries of the question, the answer and each follow-up."""
        answered = [self.scene | self.reveal] if self.choices else []
        return [self.scene, *answered, *(answered[0] | page.changes for page in self.follow_ups)]


_CLASSICAL = {"methods": "classical", "method": "classical"}
_GRASPA = {"methods": "graspa"}

STEPS = (
    Step(
        "Runge's phenomenon",
        {"function": "runge", "n": "6", **_CLASSICAL},
        r"A polynomial of degree $n = 6$ passes through seven evenly spaced samples of "
        r"$f(x) = 1/(1 + 25x^2)$. **What happens to the error when we take $n = 20$?**",
        ("It shrinks everywhere", "It grows near the ends", "It grows in the middle"),
        2,
        {"n": "20"},
        r"The middle gets better, but near the ends the error reaches 60. Press play beside $n$ to "
        r"watch it grow.",
        "More evenly spaced samples can make a polynomial worse near the ends.",
        "classical",
        (
            FollowUp(
                "Show why",
                {"view": "why"},
                r"For complex $x$, $f$ has poles at $\pm i/5$. The colours show $|\omega|$, the "
                r"product of the distances to the samples. The polynomial converges inside the "
                r"red level line through the poles, and the ends lie outside it.",
            ),
            FollowUp(
                "Try exp x",
                {"view": "why", "function": "formula", "formula": "exp(x)"},
                r"The colours are the same, since the samples are where they were. "
                r"But $e^x$ has no pole, so nothing stops the convergence: the error is tiny.",
            ),
        ),
        play=range(4, 21, 2),
    ),
    Step(
        "Chebyshev nodes",
        {"function": "runge", "n": "20", **_CLASSICAL},
        r"Here an error in the samples can grow $\Lambda \approx 11\,000$ times. Now sample at the "
        r"*nodes* $x_j = \cos(j\pi/n)$, which crowd towards the ends. "
        r"**How large will $\Lambda$ be?**",
        ("About 3", "About 100", "Still about 11 000"),
        1,
        {"nodes": "lobatto"},
        r"$\Lambda = 2.87$, and the swings are gone. The polynomial was never the trouble; the "
        r"nodes were. But with measured data we cannot choose the nodes.",
        r"On Chebyshev nodes, $\Lambda$ grows only like $\log n$.",
    ),
    Step(
        "Fake nodes",
        {"function": "runge", "n": "20", **_CLASSICAL},
        r"These samples of $f$ are evenly spaced again, and the curve swings. We would like the "
        r"stability of Chebyshev nodes. **Do we need new samples?**",
        ("Yes, at every node", "Only near the ends", "None at all"),
        3,
        {"view": "map", "stage": "M", "method": "graspa", **_GRASPA},
        r"We *pretend*: the stretch $M(x) = \sin(\pi x/2)$ moves each node onto a Chebyshev node, "
        r"and its value goes with it. The polynomial is fitted there, so $\Lambda = 2.87$ again.",
        r"The stretch $M$ moves the nodes and keeps their values.",
        follow_ups=(
            FollowUp(
                "Show why",
                {"view": "why"},
                r"After the stretch, $|\omega|$ is level all along the domain. The eye has opened "
                r"into stripes, and the poles' red line no longer cuts off the ends.",
            ),
        ),
    ),
    Step(
        "The Gibbs phenomenon",
        {"function": "step", "n": "15", "nodes": "lobatto", **_CLASSICAL},
        r"Now $f$ jumps. Even on Chebyshev nodes the polynomial overshoots beside the jump. "
        r"**What happens to the overshoot when $n$ goes from 15 to 101?**",
        ("It fades away", "It narrows but keeps its height", "It grows without bound"),
        2,
        {"n": "101"},
        r"It stays at 14% of the jump. $\Lambda$ is small, so this is no instability: a continuous "
        r"function simply cannot be close to a discontinuous one.",
        "A continuous curve cannot follow a jump, however many nodes it has.",
    ),
    Step(
        "S-Gibbs",
        {**_CLASSICAL},
        r"This $f$ jumps at 0. The shift $S(x) = x + \kappa$ for $x > 0$ pulls its two pieces far "
        r"apart, so that the polynomial can make the jump unseen. "
        r"**With the same samples, is all well then?**",
        ("Yes", "Gibbs goes, but Runge returns", "Nothing changes"),
        2,
        {"methods": "sgibbs", "method": "sgibbs"},
        r"Each piece is now fitted almost alone, on 12 evenly spaced samples. The right one is "
        r"fine. The left one swings at both its own ends, by 29.6 at the one beside the jump.",
        r"The shift $S$ is for the jump, and does nothing against Runge.",
        "sgibbs",
    ),
    Step(
        "GRASPA",
        {"methods": "sgibbs", "method": "sgibbs"},
        r"Use both cures: stretch each piece with $M$, then shift with $S$, and interpolate in "
        r"$S(M(x))$. **What becomes of $\Lambda = 729$?**",
        ("It falls to about 3", "It halves", "It grows: two maps, two troubles"),
        1,
        {"methods": "sgibbs,graspa", "method": "graspa"},
        r"$\Lambda = 2.96$, and the curve follows $f$ on both pieces. Lift a dot: the curve moves "
        r"near it, and hardly at all on the other piece.",
        r"GRASPA stretches each piece with $M$, and then shifts it with $S$.",
        "graspa",
    ),
    Step(
        "Even n and the map Vₙ",
        {"n": "50", **_GRASPA},
        r"For even $n$ a sample sits on the jump, and the right piece starts a whole cell away: "
        r"$\Lambda = 98.9$. *Equalize*, the paper's map $V_n$, narrows that gap to half a cell. "
        r"**How much can half a cell matter?**",
        ("Hardly at all", "Λ halves", "Λ falls to about 5"),
        3,
        {"equalize": "1"},
        r"$\Lambda = 5.44$: half a cell is just what Chebyshev nodes leave at an end. The price is "
        r"a slightly bent curve, whose error rises from 0.049 to 0.0655.",
        r"$V_n$ narrows a wide gap at the end of a piece to half a cell.",
    ),
    Step(
        "Where it breaks",
        {**_GRASPA},
        r"Back at $n = 23$, move the jump from $0$ to $0.05$. One sample changes sides, so the "
        r"pieces will hold 13 and 11. **What happens to $\Lambda = 2.96$?**",
        ("Almost nothing", "It doubles", "It passes 100 000"),
        3,
        {"jumps": "0.05", "methods": "graspa,adaptive"},
        r"$\Lambda = 2.1 \times 10^5$: GRASPA needs counts within one of each other. "
        r"Adaptive, our variant and not the paper's, treats each piece alone and keeps $\Lambda = "
        r"2.90$.",
        "GRASPA needs counts within one of each other.",
        "adaptive",
        (
            FollowUp(
                "Show why",
                {"view": "why", **_GRASPA},
                r"Each sample on the other piece is $\kappa$ away. With 13 against 11, $|\omega|$ "
                r"is $\kappa^2$ times as large on the right: a cliff. The polynomial absorbs "
                r"one $\kappa$ of it, but not two, so $\Lambda$ grows like $\kappa$.",
            ),
        ),
    ),
    Step(
        "Stable is not accurate",
        {"n": "51", "view": "error", **_GRASPA},
        r"With the jump back at $0$ and $n = 51$, GRASPA is stable and its error is $0.0248$. Both "
        r"pieces of $f$ are smooth. **What is the error at $n = 201$?**",
        ("Only rounding", "A thousandth of that", "A quarter of that"),
        3,
        {"n": "201"},
        r"It is $0.00635$, although $\Lambda = 4.33$. $M$ is flat at the ends of each piece, so "
        r"the curve is flat there too, where $f$ is not. The error falls only like $1/n$.",
        r"A small $\Lambda$ keeps errors from growing. It does not make them small.",
    ),
    Step(
        "Stable and accurate",
        {"n": "201", "view": "error", **_GRASPA},
        r"Capped is ours, not the paper's. It blends local polynomials, of as high a degree as "
        r"keeps $\Lambda \le 3$. **What becomes of the error of $0.00635$?**",
        ("It grows: stability has a price", "It halves", "It falls over 1000 times"),
        3,
        {"methods": "graspa,capped", "method": "capped"},
        r"It is $1.58 \times 10^{-6}$, with $\Lambda = 2.91$, from the same samples. Drag the "
        r"jump: the cap holds wherever it goes.",
        r"Capped keeps $\Lambda$ under its cap, wherever the nodes and jumps are.",
        "capped",
    ),
    Step(
        "What to take away",
        {"methods": "graspa,capped", "method": "capped"},
        r"$\Lambda$ says how far errors can grow, not how good a fit is. Crowd the nodes against "
        r"Runge, cut at jumps against Gibbs, and cap $\Lambda$ to be accurate too. **Now try:**",
        things_to_try={
            "A shock tube": {"function": "sod", "methods": "graspa,capped", "method": "capped"},
            "Noise": {"noise": "0.05", "n": "101", "methods": "capped", "method": "capped"},
            "A kink": {"formula": "abs(x - 0.3)", "methods": "capped", "method": "capped"},
            "All methods": {"view": "compare", "n": "51"},
        },
    ),
)
