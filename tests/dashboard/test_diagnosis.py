"""Every sentence of the diagnosis is true of its scene, and every cure keeps its promise."""

import re
from dataclasses import replace

import numpy as np
import pytest

import graspa
from graspa.dashboard.actions.edits import apply
from graspa.dashboard.frame import frame
from graspa.dashboard.text.diagnosis import diagnose
from graspa.dashboard.user_data.values import download, value_table
from graspa.studies.trial import Trial
from tests.dashboard.facts import FORMULAS, METHOD_OF, Facts, random_scene
from tests.dashboard.scenes import sampled, scene_of, shown

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SEEDS = range(400)
RARE = [
    "n=51&jumps=0.018",
    "formula=floor(3x)&jumps=-0.66666666666668,-1/3,0,1/3,2/3&domain=-1,0.99",
]
PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
NUMBER = r"(∞|−?[\d.]*\d(?:×10)?[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)"
METHOD = f"({'|'.join(METHOD_OF)})"
# Each kind of claim, with its check. In a pattern, @ is a method and # a number.
CLAIMS = {}


def claim(pattern):
    def register(check):
        CLAIMS[re.compile(pattern.replace("@", METHOD).replace("#", NUMBER))] = check

    return register


def read(text):
    if text in METHOD_OF:
        return METHOD_OF[text]
    text = re.sub("^10(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "1×10", text)
    try:
        return float(text.replace("×10", "e").replace("∞", "inf").translate(PLAIN))
    except ValueError:
        return text


def same(said, true):
    return said == pytest.approx(true, rel=0.02)


def is_error(facts, method, said):
    """Beneath the rounding that Λ magnifies, only the order of an error can be checked."""
    floor = 1e-11 * facts.height * (1 if method == "pchip" else facts.constant(method))
    return said == pytest.approx(facts.error(method), rel=0.03, abs=floor)


@claim("@(?: has| keeps|, and has| needs counts within one of each other, and has) Λ = #")
def _(facts, method, constant):
    return same(constant, facts.constant(method))


@claim("@ magnifies errors in the samples by at most Λ = #")
def _(facts, method, constant):
    return same(constant, facts.constant(method))


@claim("the classical polynomial by #")
def _(facts, constant):
    return same(constant, facts.constant("classical"))


@claim("@'s error is #(?! at x)(?![\\d×⁻])")
def _(facts, method, error):
    return is_error(facts, method, error)


@claim("@'s error is # at x = #, where a handle is a rounding error off the jump")
def _(facts, method, error, x):
    cut = min(facts.scene.cuts, key=lambda cut: abs(cut - x))
    return abs(cut - x) < 0.01 and same(error, facts.step_at(cut))


@claim("The pieces hold (.*) nodes\\. @ needs counts within one")
def _(facts, held, _):
    said, counts = [*map(int, re.findall(r"\d+", held))], facts.counts
    return np.ptp(counts) > 1 and said == ([min(counts), max(counts)] if "to" in held else counts)


@claim("The piece from # to # holds no node")
def _(facts, lo, hi):
    return not ((lo + 1e-5 < facts.x) & (facts.x < hi - 1e-5)).any() and 0 in facts.counts


@claim("jumps at #, but no handle is there")
def _(facts, x):
    return facts.step_at(x) > 0.01 and all(abs(x - cut) > 1e-5 for cut in facts.scene.cuts)


@claim("jumps at # places from # on, but no handle is there")
def _(facts, count, first):
    jumps = FORMULAS.get(facts.scene.formula, [facts.scene.seams])[0]
    missed = [x for x in jumps if all(abs(x - cut) > 1e-13 for cut in facts.scene.cuts)]
    return count == len(missed) and first == pytest.approx(missed[0], abs=1e-5)


@claim("has a pole at x = #")
def _(facts, x):
    return any(abs(x - pole) < 1e-5 for pole in FORMULAS[facts.scene.formula][1])


@claim("has a kink at x = #")
def _(facts, x):
    return facts.turn_at(x) > 0.1 and facts.step_at(x) < 1e-4


@claim("sample at x = # sits on a jump.* value, #, belongs to (.*), and pulls .* from #")
def _(facts, x, value, whom, limit):
    node = facts.x[np.abs(facts.x - x).argmin()]
    sides = facts.f([node - 1e-9, node + 1e-9])
    matches = np.isclose(sides, value).sum()
    if whom == "no piece":
        matches = np.isclose(sides[int(node < 0)], value)
    return (
        abs(node - x) < 0.01
        and same(value, facts.f(node)[0])
        and np.isclose(sides, limit, rtol=0.01, atol=1e-4).any()
        and value != limit
        and matches == (whom == "the other side")
    )


@claim("sample at x = # sits on a jump[a-z ]*, and belongs to (?:neither side|no piece)")
def _(facts, x):
    node = facts.x[np.abs(facts.x - x).argmin()]
    sides = [t for t in (node - 1e-9, node + 1e-9) if abs(t) < 1]
    return abs(node - x) < 0.01 and not np.isclose(facts.f(sides), facts.f(node)).any()


@claim("a node sits on a jump")
def _(facts):
    return bool({*facts.x} & {*facts.scene.cuts})


@claim("a wide gap lies between a jump and the nearest node")
def _(facts):
    nearest = [np.sort(np.abs(facts.x - cut))[1] for cut in facts.scene.cuts]
    return max(nearest) > np.diff(facts.x).max() / 2


@claim("expects equispaced nodes, and these are not")
def _(facts):
    return np.ptp(np.diff(facts.x)) > 1e-6


@claim("α = # weakens")
def _(facts, alpha):
    return alpha == facts.scene.alpha < 1


@claim("at κ = # the pieces disturb each other")
def _(facts, kappa):
    """Each piece alone, with the same stretch, is more stable than they are together."""
    scene, edges = facts.scene, [facts.scene.domain[0], *facts.scene.cuts, facts.scene.domain[1]]
    alone = [
        graspa.interpolate(
            x,
            x,
            method="graspa",
            domain=edges[k : k + 2],
            alpha=scene.alpha,
            equalize=scene.equalize,
        ).lebesgue_constant()
        for k, x in enumerate(np.split(facts.x, np.cumsum(facts.counts)[:-1]))
        if len(x) > 1
    ]
    return kappa == scene.kappa and facts.constant("graspa") > 1.2 * max(alone, default=1)


@claim("@ has Λ = [^:]*: its nodes are too sparse near (.*?)\\.(?: |$)")
def _(facts, method, where):
    peak = facts.grid[facts.fit(method).lebesgue(facts.grid).argmax()]
    ends = [*facts.scene.domain, *(facts.scene.cuts if "piece" in where else [])]
    places = ends if "ends" in where else [read(where.removeprefix("x = "))]
    return min(abs(peak - x) for x in places) < 0.31


@claim("@ has Λ = [^:]*: its least-squares fit of degree # is unstable")
def _(facts, method, degree):
    return degree == min(facts.scene.degree, facts.scene.n) and facts.constant(method) > 6


@claim("@'s error [^:]*: a least-squares fit of degree # is too stiff.* misses a sample by #")
def _(facts, method, degree, miss):
    found = np.abs(facts.fit(method)(facts.x) - facts.y).max()
    return degree == min(facts.scene.degree, facts.scene.n) and same(miss, found)


@claim("# nodes are too few for @ to follow this function: its error is # near x = #")
def _(facts, count, method, error, x):
    there = facts.errors(method)[np.abs(facts.grid - x) < 0.011].max()
    return count == len(facts.x) and is_error(facts, method, error) and there > 0.9 * error


@claim("@'s error is [^ ]*, mostly because it follows the (?:noise|lifted samples)")
def _(facts, method):
    moved = np.abs(facts.fit(method)(facts.grid) - facts.fit(method, facts.clean)(facts.grid))
    return moved.max() > 0.45 * facts.error(method)


@claim("(Noise|Lifts) of up to . = # moves? @ by at most .Λ = #")
def _(facts, what, size, method, bound):
    scene = facts.scene
    true = scene.noise if what == "Noise" else max(abs(lift) for _, lift in scene.lifted)
    return same(size, true) and same(bound, true * facts.constant(method))


@claim("@ suits this function best of those drawn: its error is #, and @'s #")
def _(facts, best, least, other, error):
    is_best = all(facts.error(m) > least / 2 - 1e-9 for m in facts.scene.methods)
    return is_best and is_error(facts, best, least) and is_error(facts, other, error)


@claim("@ suits .* But it can magnify noise by Λ = #")
def _(facts, method, constant):
    return same(constant, facts.constant(method))


@claim("forced a constant .*from x = # to #")
def _(facts, lo, hi):
    """The curve is flat over much of the span, though it steps from sample to sample."""
    within = facts.grid[(lo < facts.grid) & (facts.grid < hi)]
    return np.abs(facts.fit("capped").derivative(within)).min() < 1e-6 * (1 + facts.height)


@claim("one polynomial cannot jump|too little room to make the jump")
def _(facts):
    return max(map(facts.step_at, facts.scene.cuts)) > 0.01


@claim("This function has # formulas.* only the first ?(\\d*)\\.")
def _(facts, count, seen):
    return count == len(facts.scene.branches) > (seen or 1) == len(facts.scene.formulas)


@claim("@ (?:cannot be drawn|needs counts within one of each other, and the limit)")
def _(facts, method):
    with pytest.raises(ValueError):
        facts.fit(method)
    return True


def check_claims(facts, text):
    """Gives the patterns that it found."""
    found, covered = [], set()
    for pattern, check in CLAIMS.items():
        for match in pattern.finditer(text):
            assert check(facts, *map(read, match.groups())), (pattern.pattern[-60:], text)
            found.append(pattern)
            covered.update(range(*match.span()))
    unchecked = [
        m[0] for m in re.finditer("(?<![εκ] = )(?<![\\d.])\\d", text) if m.start() not in covered
    ]
    assert found and not unchecked, text
    return found


def named(text):
    return METHOD_OF[re.search(METHOD, text)[0]]


def check_cure(facts, said):
    after = Facts(apply(facts.scene, said.changes))
    text, method = said.text, after.scene.method
    if "Λ = " in text and re.search("has Λ|needs counts", text):
        assert method in after.scene.methods
        assert after.constant(method) < min(facts.constant(named(text)) / 1.9, 40)
    elif "is unbounded" in text:
        assert after.constant("capped") <= after.scene.cap < 20
    elif "holds no node" in text:
        assert after.counts.count(0) < facts.counts.count(0)
    elif "no handle is there" in text or "rounding error off" in text:
        assert np.array_equal(after.f(facts.grid), facts.f(facts.grid))
        assert np.allclose(after.scene.cuts, FORMULAS[facts.scene.formula][0])
        if "no handle" in text and all(after.counts) and after.scene.degree is None:
            clean = Facts(replace(after.scene, noise=0, lifted=()))
            assert clean.error("linear") < 0.2 * facts.step_at(after.scene.cuts[0])
    elif "pole" in text:
        a, b = after.scene.domain
        assert not any(a <= x <= b for x in FORMULAS[facts.scene.formula][1])
    elif "sits on a jump" in text:
        clean = replace(after.scene, noise=0, lifted=())
        assert Facts(clean).error("linear") < 1e-9
    elif "forced a constant" in text:
        assert after.scene.cap > facts.scene.cap and not after.fit("capped").notes
    elif "cannot be drawn" in text:
        assert named(text) not in after.scene.methods
    elif said.cure in ("Compare the methods", "Try the jump off centre"):
        assert after.scene.view == "compare" or np.ptp(after.counts) > 1
    elif said.trouble or "kink" in text or "suits" in text:
        before = METHOD_OF[re.findall(METHOD, text)[-1]]
        assert np.array_equal(after.f(facts.grid), facts.f(facts.grid))
        assert method in after.scene.methods and after.error(method) < facts.error(before)
        assert after.error(method) < max(0.75 * facts.error(before), 0.1 * facts.height)


@pytest.fixture(scope="module")
def cases():
    scenes = [*map(random_scene, SEEDS), *map(scene_of, RARE)]
    return [(scene, diagnose(scene, Trial.of(scene.plain()))) for scene in scenes]


@pytest.mark.parametrize("seed", range(len(SEEDS) + len(RARE)))
def test_each_claim_is_true_and_each_cure_works(cases, seed):
    scene, said = cases[seed]
    facts = Facts(scene)
    check_claims(facts, said.text)
    assert len(said.text) <= 175 and len(said.cure) <= 36
    if not said.trouble:
        assert facts.error(named(said.text)) <= 0.101 * facts.height + 1e-11
    if said.cure:
        check_cure(facts, said)


def test_the_seeded_scenes_make_every_kind_of_claim(cases):
    assert [p for p in CLAIMS if not any(p.search(said.text) for _, said in cases)] == []


def test_a_drag_and_its_rest_word_the_cause_alike(cases):
    differing = 0
    for scene, said in cases:
        moving = diagnose(scene, Trial.of(scene.plain(), moving=True), moving=True)
        if re.sub(NUMBER, "", moving.text) != re.sub(NUMBER, "", said.text):
            check_claims(Facts(scene), moving.text)
            differing += 1
    assert differing <= len(cases) / 50


def test_a_drag_tries_no_cure(monkeypatch):
    trials = [(scene, Trial.of(scene.plain(), True)) for scene in map(random_scene, range(60))]
    monkeypatch.delattr(Trial, "of")
    assert all(diagnose(scene, trial, moving=True).text for scene, trial in trials)


@pytest.mark.parametrize(
    ("text", "words", "cure"),
    [
        ("jumps=0.05", "13 and 11 nodes", "Show Capped"),
        ("jumps=0.05&kappa=inf", "unbounded", "Show Capped"),
        ("function=sod", "16, 4 and 4 nodes", "Show Capped"),
        ("n=50", "a node sits on a jump", "Equalize"),
        ("n=51&kappa=1", "at κ = 1 the pieces disturb", "κ = ∞"),
        ("function=f2&n=121", "disturb", "κ = ∞"),
        ("n=51&alpha=0.3", "α = 0.3", "α = 1"),
        ("nodes=chebyshev", "expects equispaced", "Equalize"),
        ("methods=sgibbs", "ends of each piece", "GRASPA"),
        ("methods=classical&jumps=0.5", "ends of the domain", "Capped"),
        ("methods=classical&nodes=lobatto", "cannot jump", "Capped"),
        ("methods=spline&moved=22:0.999999999", "very uneven", "Capped"),
        ("jumps=0,0.01", "holds no node", "Remove"),
        ("formula=floor(3x)&n=3&jumps=-2/3,-1/3,0,1/3,2/3", "holds no node", "Take n"),
        ("jumps=0,0", "together", "Remove"),
        ("jumps=0.3&pinned=0", "jumps at 0,", "handles"),
        ("formula=sign(x)&n=24&jumps=0", "belongs to neither side", "n = 23"),
        ("formula=x>=0&n=24&jumps=0", "belongs to the other side", "right piece"),
        ("formula=floor(3x)&jumps=-2/3,-1/3,0,1/3,2/3", "belongs to no piece", "Keep to"),
        ("formula=1/x", "pole at x = 0:", "Keep to [0.1, 1]"),
        ("formula=1/x&jumps=0", "not a jump", "Keep to"),
        ("formula=tan(2x)", "pole at x = −0.785398", "Keep to"),
        ("formula=sin(40x)", "24 nodes are too few", "Take n"),
        ("function=f2", "kink at x = 0.25", "Take n"),
        ("function=f2&n=49", "kink at x = 0.25", "Cut at the kink"),
        ("formula=x^2", "The plain polynomial suits", "Capped"),
        ("noise=0.3", "follows the noise", "noise"),
        ("formula=x&noise=0.3&n=101", "follows the noise", "least squares"),
        ("lifted=5:0.5", "lifted", "Put the samples back"),
        ("degree=4", "degree 4 is too stiff", "Raise the degree"),
        ("methods=capped&cap=1", "forced a constant", "Raise the cap"),
        ("function=data&methods=classical,pchip", "x = 4 is given twice", "Hide"),
    ],
)
def test_each_cause_is_named_and_its_cures_end_in_a_good_fit(text, words, cure):
    now = shown(text)
    said = diagnose(now.scene, now.trial)
    assert words in said.text and cure in said.cure
    for _ in range(5):
        now = sampled(apply(now.scene, said.changes))
        if not (said := diagnose(now.scene, now.trial)).trouble:
            break
    assert not said.trouble
    if not now.scene.data:
        facts = Facts(now.scene)
        assert facts.error(named(said.text)) <= 0.1 * facts.height


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("formula=sign(x)&n=24", "belongs to neither side"),
        ("formula=sign(x)&n=24&methods=classical", "belongs to neither side"),
        ("formula=floor(3x)", "belongs to no piece"),
        ("formula=floor(3x)&n=24", "belongs to no piece"),
        ("formula=x>=0&n=24", "no handle"),
        ("formula=sign(x-0.2)*x^2", "no handle"),
    ],
)
def test_one_click_cures_a_jump_without_a_handle(text, words):
    """Each piece is a parabola at most, so a stable cure leaves only rounding."""
    now = shown(text)
    said = diagnose(now.scene, now.trial)
    after = Facts(apply(now.scene, said.changes))
    assert words in said.text and after.scene.method in after.scene.methods
    assert after.error(after.scene.method) < 1e-12


@pytest.mark.parametrize(
    ("text", "words", "cure"),
    [
        ("formula=1/x&n=24", "a pole at x = 0,", "Keep to [0.1, 1]"),
        ("formula=1/(x-1)^2", "a pole at x = 1,", "Keep to [-1, 0.8]"),
        ("formula=ln(x)", "a singularity at x = 0,", "Keep to [0.1, 1]"),
        ("formula=sqrt(x)", "undefined", "Keep to [0, 1]"),
        ("formula=asin(2x)", "undefined", "Keep to [-0.5, 0.5]"),
        ("formula=sin(x)/x&n=24", "undefined", "Take n = 23, which misses it"),
        ("formula=sin(x)/x&domain=0,10", "undefined", "Keep to [0.01, 10]"),
    ],
)
def test_a_node_without_a_value_has_a_cause_and_a_cure(text, words, cure):
    scene = scene_of(text)
    said = frame(scene)["readouts"]["diagnosis"]
    assert "at the node" in said["text"] and words in said["text"]
    assert said["cure"].translate(PLAIN) == cure
    after = frame(apply(scene, said["changes"]))["readouts"]
    assert not after["failed"] and float(after["methods"]["capped"]["error"]["value"]) < 3


@pytest.mark.parametrize(
    ("formula", "noun"),
    [
        ("1/x", "pole"),
        ("tan(2x)", "pole"),
        ("1/x^4", "pole"),
        ("ln(abs(x))", "singularity"),
        ("1/sqrt(abs(x))", "singularity"),
        ("exp(1/x)", "singularity"),
    ],
)
def test_only_a_pole_is_called_one(formula, noun):
    now = shown(f"formula={formula}")
    assert f"has a {noun} at" in diagnose(now.scene, now.trial).text


@pytest.mark.parametrize("side", ["left", "right"])
def test_two_close_rows_are_cut_in_one_click(side):
    table = {"x": [0, 1, 2, 2.001, 3, 4], "y": [0, 0, 0, 1, 1, 1]}
    now = shown(f"function=data&methods=capped&method=capped&side={side}", table)
    said = diagnose(now.scene, now.trial)
    assert said.trouble and "close rows at x = 2 " in said.text
    now = sampled(apply(now.scene, said.changes))
    assert now.scene.jumps == pytest.approx([2.0005])
    assert not diagnose(now.scene, now.trial).trouble


def test_a_lifted_table_is_not_passed_off_as_the_visitors_own():
    table = {"x": [0, 1, 2, 3], "y": [0, 1, 2, 3]}
    now = shown("function=data&methods=linear&method=linear&lifted=1:0.5", table)
    said = diagnose(now.scene, now.trial)
    assert said.trouble and "lifted" in said.text and "δΛ = 0.5" in said.text
    assert not apply(now.scene, said.changes).lifted
    assert "lifted" in value_table(now.scene, "1")["notes"][0]
    assert all("lifted" in download(now.scene, at, "5", "1")["notes"][0] for at in ("plot", "even"))


@pytest.mark.parametrize(
    ("query", "is_left_out"),
    [
        ("formula=ln((1/x)^(1e300x))&n=1&domain=0,1&methods=spline", True),
        ("formula=sqrt(x^2-0.25)&n=1&methods=spline", True),
        ("formula=sqrt(x^2-0.0001)&n=23", True),
        ("formula=sin(x)/x&n=23", False),
        ("formula=sqrt(1-x^2)&n=23", False),
    ],
)
def test_an_error_owns_up_to_a_stretch_without_values(query, is_left_out):
    now = shown(query)
    text = diagnose(now.scene, now.trial).text
    assert ("Errors skip" in text) == is_left_out and len(text) <= 175


def test_the_first_screen_is_calm():
    first = shown("")
    said = diagnose(first.scene, first.trial)
    assert not said.trouble and "Λ = 2.96" in said.text and "7.29×10⁴" in said.text


@pytest.mark.parametrize("noise", [0, 0.2])
def test_a_noisy_table_is_offered_least_squares_that_come_closer(noise):
    x = np.linspace(0, 1, 200)
    y = np.sin(3 * x) + noise * np.random.default_rng(1).normal(size=200)
    table = {"x": x.tolist(), "y": y.tolist()}
    now = shown("function=data&methods=capped&method=capped", table)
    said = diagnose(now.scene, now.trial)
    assert ("noisy" in said.text) == said.trouble == bool(noise)
    if noise:
        now = sampled(apply(now.scene, said.changes))
        fit = now.trial.measured("capped").fit.values(now.trial.problem.partition.node_points())
        assert np.abs(fit[:, 0] - np.sin(3 * x)).max() < np.abs(y - np.sin(3 * x)).max() / 3
        assert (
            f"least-squares fit of degree {now.scene.degree}" in diagnose(now.scene, now.trial).text
        )
