"""Every sentence of the diagnosis is true of its scene, and every cure leaves a better picture."""

import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import graspa
from graspa.dashboard.actions.edits import edit
from graspa.dashboard.diagnosis import diagnose
from graspa.dashboard.frame import chart_of, frame
from graspa.dashboard.scene.model import apply
from graspa.dashboard.user_data.values import download, value_table
from graspa.methods import METHODS
from graspa.studies.trial import Trial
from tests.dashboard.facts import FORMULAS, METHOD_OF, Facts, random_scene
from tests.dashboard.scenes import scene_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SEEDS = 150
# A link, words of its diagnosis, and the label of its cure.
NAMED = [
    ("", "Runge's phenomenon. GRASPA, from the same samples, stays close", ""),
    ("n=24", "With even n a sample sits on the jump", "Take n = 23"),
    ("n=50", "With odd n the jump falls midway", "Take n = 49"),
    ("n=5", "6 samples are too few", "Take n = 23"),
    ("jumps=0.03", "A wide gap", "Equalize the samples"),
    ("jumps=0.05", "13 and 11 samples", "Show Capped instead"),
    ("jumps=0.05&kappa=inf", "13 and 11 samples", "Show Capped instead"),
    ("function=sod", "16, 4 and 4 samples", "Show Capped instead"),
    ("n=51&kappa=1", "At κ = 1 the pieces", "Set κ = ∞"),
    ("n=51&alpha=0.3", "α = 0.3", "Set α = 1"),
    ("nodes=random&n=51&function=runge", "expects evenly spaced", "Equalize the samples"),
    ("methods=sgibbs", "ends of each piece", "Show GRASPA instead"),
    ("methods=classical&nodes=lobatto&n=51", "Gibbs phenomenon", "Show Capped instead"),
    ("formula=exp(x)&n=90&methods=classical", "rounding errors", "Show Capped instead"),
    ("formula=x&noise=0.001&methods=classical", "Noise of up to 0.001", "Smooth with Capped"),
    ("formula=x&noise=0.3&n=101", "Noise of up to 0.3", "Smooth with Capped"),
    ("noise=0.3", "Noise of up to 0.3", "Remove the noise"),
    ("lifted=5:0.5", "A lift of up to 0.5", "Put the samples back"),
    ("degree=4", "Degree 4 is too low", "Interpolate"),
    ("degree=21&formula=abs(x)&methods=classical", "Degree 21 is too high", "Take degree 10"),
    ("methods=capped&cap=1", "cap of 1 is too low", "Reset the cap"),
    ("methods=capped&cap=1000&n=199&function=runge", "cap of 1000 is too high", ""),
    ("jumps=0,0.01", "holds no sample", "Remove the cut at 0.01"),
    ("jumps=0,0", "A doubled cut counts once", ""),
    ("jumps=1", "A cut at an end is ignored", ""),
    ("degree=3&methods=linear&n=99", "No drawn method takes the degree", ""),
    ("jumps=0.3&pinned=0", "jumps at x = 0,", "Cut there"),
    ("formula=exp(x)%2B0.01*(x>0.3)", "jumps at x = 0.3,", "Cut there and show Capped"),
    ("formula=sign(x-0.3)", "jumps at x = 0.3,", "Cut there and show Capped"),
    ("formula=sign(x)&n=24", "jumps at x = 0,", "Cut there and take n = 23"),
    ("formula=floor(3x)", "5 places", "Cut there and keep to [−1, 0.998]"),
    ("formula=x >= 0&jumps=1e-9&n=9", "jumps at x = 0,", "Cut there"),
    ("formula=sign(x)&n=24&jumps=0", "The sample at x = 0 sits on a jump", "Take n = 23"),
    ("formula=1/x&jumps=0", "a pole at x = 0:", "Keep to [0.1, 1]"),
    ("formula=sin(40x)", "24 samples are too few", "Take n = 191"),
    ("formula=abs(x-0.3)&methods=capped", "a kink at x = 0.3", "Cut there"),
    ("formula=cbrt(x)", "a vertical tangent at x = 0,", "Take n = 95"),
    ("formula=x*log(abs(x))", "a vertical tangent at x = 0,", ""),
    ("formula=1", "GRASPA stays close", ""),
]
PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
NUMBER = r"(∞|−?[\d.]*\d(?:×10)?[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]*)"
METHOD = f"({'|'.join(METHOD_OF)})"
OBSTACLES = "no cut|holds no sample|sits on a jump"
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
    floor = 1e-11 * facts.height * facts.constant(method)
    return said == pytest.approx(facts.error(method), rel=0.03, abs=floor)


# "It" is the method that was named last.
@claim(f"@(?:(?!{'|'.join(METHOD_OF)}).)*? can magnify errors by Λ = #")
def _(facts, method, constant):
    return same(constant, facts.constant(method))


@claim("@(?:'s| stays close to the function: its) error is #(?![\\d×⁻])")
def _(facts, method, error):
    return is_error(facts, method, error)


@claim("@'s error is #, near x = #")
def _(facts, method, error, x):
    return facts.errors(method)[np.abs(facts.grid - x) < 0.011].max() > 0.9 * error


@claim("@(?:, from the same samples,)? stays close")
def _(facts, method):
    return facts.is_accurate(method) and facts.constant(method) < 25


@claim("The @ curve swings away near the ends( of each piece|): that is Runge")
def _(facts, method, by_piece):
    """In a fit to exact samples, by far more than rounding can make."""
    errors = facts.errors(method, facts.clean)
    ends = np.array([*facts.scene.domain, *(facts.scene.cuts if by_piece else [])])
    at_an_end = np.abs(ends - facts.grid[errors.argmax()]).min() < 0.31
    beyond_rounding = errors.max() > 1e-14 * facts.height * facts.constant(method)
    return at_an_end and beyond_rounding and errors.max() > 0.45 * facts.error(method)


@claim("@ is so unstable here that even rounding errors ruin it")
def _(facts, method):
    nudged = facts.y * (1 + 1e-15 * (-1) ** np.arange(len(facts.y)))
    moved = facts.fit(method, nudged)(facts.grid) - facts.fit(method)(facts.grid)
    return np.abs(moved).max() > 0.01 * facts.height


@claim("@ cannot jump")
def _(facts, method):
    return method == "classical" and max(map(facts.step_at, facts.scene.cuts)) > 0.01


@claim("The pieces hold (.*) samples, and @ needs counts within one")
def _(facts, held, _):
    said, counts = [*map(int, re.findall(r"\d+", held))], facts.counts
    return np.ptp(counts) > 1 and said == ([min(counts), max(counts)] if "to" in held else counts)


@claim("The piece from # to # holds no sample")
def _(facts, lo, hi):
    return not ((lo + 1e-5 < facts.x) & (facts.x < hi - 1e-5)).any() and 0 in facts.counts


@claim("jumps at x = #, but no cut is there")
def _(facts, x):
    return facts.step_at(x) > 0.005 and x not in facts.scene.cuts


@claim("jumps at # places, from x = # on, but no cut is there")
def _(facts, count, first):
    jumps = FORMULAS.get(facts.scene.formula, [facts.scene.breakpoints])[0]
    missed = [x for x in jumps if all(abs(x - cut) > 1e-13 for cut in facts.scene.cuts)]
    return count == len(missed) and first == pytest.approx(missed[0], abs=1e-5)


@claim("has a pole at x = #: it grows without bound")
def _(facts, x):
    return any(abs(x - pole) < 1e-5 for pole in FORMULAS[facts.scene.formula][1])


@claim("has a kink at x = #")
def _(facts, x):
    return facts.turn_at(x) > 0.1 and facts.step_at(x) < 1e-4


@claim("has a vertical tangent at x = #")
def _(facts, x):
    near, far = (np.diff(facts.f([x - h, x + h]))[0] / h for h in (1e-12, 1e-3))
    return near / far > 3 and facts.step_at(x) < 0.03


@claim("sample at x = # sits on a jump. Its value is #, but its piece tends to #")
def _(facts, x, value, limit):
    node = facts.x[np.abs(facts.x - x).argmin()]
    sides = np.clip([node - 1e-9, node + 1e-9], *facts.scene.domain)
    own = facts.piece(sides, facts.scene.cuts) == facts.piece(node, facts.scene.cuts)
    is_limit = np.isclose(facts.f(sides[own]), limit, rtol=0.01, atol=1e-4).any()
    return abs(node - x) < 1e-5 and same(value, facts.f(node)[0]) and is_limit and value != limit


@claim("With even n a sample sits on the (?:jump|cut)")
def _(facts):
    odd = Facts(replace(facts.scene, n=facts.scene.n + 1, lifted=()))
    midway = np.ptp(np.sort(np.abs(odd.x - facts.scene.cuts[0]))[:2]) < 1e-12
    return facts.scene.n % 2 == 0 and facts.scene.cuts[0] in facts.x and midway


@claim("A wide gap lies between")
def _(facts):
    second_nearest = [np.sort(np.abs(facts.x - cut))[1] for cut in facts.scene.cuts]
    return max(second_nearest) > 0.55 * np.diff(facts.x).max()


@claim("expects evenly spaced samples, and these are not")
def _(facts):
    return np.ptp(np.diff(facts.x)) > 1e-6


@claim("α = # weakens")
def _(facts, alpha):
    return alpha == facts.scene.alpha < 1


@claim("At κ = # the pieces are too close")
def _(facts, kappa):
    """A method that reads κ is twice as stable or accurate in the limit."""
    apart = Facts(replace(facts.scene, kappa=np.inf))
    return kappa == facts.scene.kappa and any(
        apart.constant(m) < 0.55 * facts.constant(m) or apart.error(m) < 0.55 * facts.error(m)
        for m in {"sgibbs", "graspa"} & {*facts.scene.methods}
    )


@claim("Degree # is too (low|high)")
def _(facts, degree, way):
    fits = [m for m in facts.scene.methods if "degree" in METHODS[m].reads]
    if way == "high":
        shows = any(facts.constant(m) > 6 for m in fits)
    else:
        shows = any(
            np.abs(facts.fit(m)(facts.x) - facts.y).max() > 0.01 * facts.height for m in fits
        )
    return degree == min(facts.scene.degree, facts.scene.n) and shows


@claim("The cap of # is too (low|high)")
def _(facts, cap, way):
    usual = Facts(replace(facts.scene, cap=3))
    figure = Facts.error if way == "low" else Facts.constant
    return cap == facts.scene.cap and figure(usual, "capped") < 0.55 * figure(facts, "capped")


@claim("# samples are too few")
def _(facts, count):
    """For a cubic spline too, which has f to three digits from many."""
    many = Facts(replace(facts.scene, n=999, noise=0, lifted=(), nodes="equispaced"))
    few = facts.error("spline") > 0.03 * facts.size
    return count == len(facts.x) and few and many.error("spline") < 2e-3 * facts.height


@claim("(?:Noise|lift) of up to # in the samples moves @ by up to #")
def _(facts, size, method, moved):
    shift = facts.fit(method)(facts.grid) - facts.fit(method, facts.clean)(facts.grid)
    is_bound = 1.01 * size >= np.abs(facts.y - facts.clean).max()
    return is_bound and moved == pytest.approx(np.abs(shift).max(), rel=0.05)


@claim("A doubled cut counts once|A cut at an end is ignored")
def _(facts):
    return len(facts.counts) <= len(facts.scene.jumps)


def said_of(scene):
    return diagnose(scene, Trial.of(scene.plain()))


@cache
def case(key):
    """A seed or a link gives the facts of its scene, and what the page says."""
    scene = random_scene(key) if isinstance(key, int) else scene_of(key)
    return Facts(scene), said_of(scene)


KEYS = [*range(SEEDS), *(link for link, _, _ in NAMED)]


@pytest.mark.parametrize("key", KEYS)
def test_each_claim_is_true(key):
    facts, said = case(key)
    covered = set()
    for pattern, check in CLAIMS.items():
        for match in pattern.finditer(said.text):
            assert check(facts, *map(read, match.groups())), (pattern.pattern[-60:], said.text)
            covered.update(range(*match.span()))
    assert covered and {m.start() for m in re.finditer(r"\d", said.text)} <= covered, said.text
    assert len(said.text) <= 175 and len(said.cure) <= 50
    assert not re.search("node|handle", said.text + said.cure)
    if not said.trouble:
        assert any(facts.is_accurate(method) for method in facts.scene.methods)


@pytest.mark.parametrize("key", KEYS)
def test_each_cure_leaves_a_better_picture(key):
    facts, said = case(key)
    if not said.cure:
        assert not said.changes
        return
    after = Facts(apply(facts.scene, said.changes))
    scene, floor = after.scene, 1e-11 * after.height
    # An example's own jumps go with the cuts.
    assert (
        np.array_equal(after.f(after.grid), facts.f(after.grid))
        or "remove the cut" in said.cure.lower()
    )
    assert scene.method in scene.methods and after.constant(scene.method) < 25
    assert not re.search(OBSTACLES, said_of(scene).text)
    assert after.is_accurate(scene.method) or re.search(OBSTACLES, said.text)
    if "without bound" in said.text:
        return
    drawn = facts.scene.methods
    judged = facts.scene.method if facts.scene.method in drawn else min(drawn, key=facts.error)
    assert after.error(scene.method) <= 1.01 * facts.error(judged) + floor
    for method in {*scene.methods} - {scene.method}:
        assert after.error(method) <= 1.02 * facts.error(method) + floor * after.constant(method)


def test_the_scenes_make_every_kind_of_claim():
    texts = [case(key)[1].text for key in KEYS]
    assert [p.pattern for p in CLAIMS if not any(map(p.search, texts))] == []


@pytest.mark.parametrize(("link", "words", "cure"), NAMED)
def test_each_cause_is_named_and_one_click_ends_the_trouble(link, words, cure):
    facts, said = case(link)
    assert words in said.text and said.cure == cure
    assert not said_of(apply(facts.scene, said.changes)).trouble


@pytest.mark.parametrize("formula", ["sin(1/x)", "sqrt(1-x^2)"])
def test_a_doubtful_cause_is_not_named(formula):
    text = said_of(scene_of(f"formula={formula}")).text
    assert re.fullmatch(f"GRASPA's error is {NUMBER}, near x = {NUMBER}\\.", text)


def test_the_first_screen_is_calm_and_has_no_figure():
    said = case("")[1]
    assert not said.trouble and not said.cure and not re.search(r"[\dΛ]", said.text)


def test_a_drag_is_calm_and_says_one_thing():
    links = ["n=23", "n=24", "jumps=0.05", "formula=1/x&n=24", "function=data"]
    first, *rest = (frame(scene_of(link), moving=True)["readouts"]["diagnosis"] for link in links)
    assert not first["trouble"] and not first["cure"] and all(said == first for said in rest)


@pytest.mark.parametrize(
    "link",
    [
        "jumps=0.01,0.02",
        "formula=exp(x)%2B0.01*(x>0.3)",
        "formula=1/x",
        "formula=sign(x)&n=24&jumps=0",
    ],
)
def test_compare_recommends_nothing_for_the_reason_that_the_diagnosis_gives(link):
    scene = scene_of(f"view=compare&{link}")
    table = chart_of(scene, "tradeoff").table
    assert table["best"] is None and table["reason"].endswith(said_of(scene).text)


@pytest.mark.parametrize("link", ["function=f2", "n=51", "noise=0.3", "formula=cbrt(x)"])
def test_compare_passes_no_poor_fit_off_as_good(link):
    scene = scene_of(f"view=compare&{link}")
    table = chart_of(scene, "tradeoff").table
    assert ("does not stay close" in table["reason"]) != Facts(scene).is_accurate(table["best"])


@pytest.mark.parametrize(
    ("link", "words", "cure"),
    [
        ("formula=1/x&n=24", "a pole at x = 0:", "Keep to [0.1, 1]"),
        ("formula=1/(x-1)^2", "a pole at x = 1:", "Keep to [-1, 0.9]"),
        ("formula=ln(x)", "a singularity at x = 0:", "Keep to [0.1, 1]"),
        ("formula=sqrt(x)", "undefined", "Keep to [0, 1]"),
        ("formula=asin(2x)", "undefined", "Keep to [-0.5, 0.5]"),
        ("formula=sin(x)/x&n=24", "undefined", "Take n = 23"),
        ("formula=sin(x)/x&domain=0,10", "undefined", "Keep to [0.01, 10]"),
    ],
)
def test_a_sample_without_a_value_has_a_cause_and_a_cure(link, words, cure):
    scene = scene_of(link)
    said = frame(scene)["readouts"]["diagnosis"]
    assert words in said["text"] and said["cure"].translate(PLAIN).startswith(cure)
    after = Facts(apply(scene, said["changes"]))
    assert all(map(after.is_accurate, after.scene.methods))


@pytest.mark.parametrize(
    ("formula", "noun"),
    [
        ("tan(2x)", "pole"),
        ("1/x^4", "pole"),
        ("ln(abs(x))", "singularity"),
        ("1/sqrt(abs(x))", "singularity"),
        ("exp(1/x)", "singularity"),
    ],
)
def test_only_a_pole_is_called_one(formula, noun):
    assert f"has a {noun} at" in said_of(scene_of(f"formula={formula}")).text


@pytest.mark.parametrize(
    ("link", "is_left_out"),
    [
        ("formula=ln((1/x)^(1e300x))&n=1&domain=0,1&methods=spline", True),
        ("formula=sqrt(x^2-0.25)&n=1&methods=spline", True),
        ("formula=sqrt(x^2-0.0001)", True),
        ("formula=sqrt(x^2-0.0001)&jumps=0.5", True),
        ("formula=sqrt(x^2-0.0001)%2B(x>0.3)", True),
        ("formula=sin(x)/x", False),
        ("formula=sqrt(1-x^2)", False),
    ],
)
def test_an_error_owns_up_to_a_stretch_without_values(link, is_left_out):
    text = said_of(scene_of(link)).text
    assert ("Errors skip" in text) == is_left_out and len(text) <= 180


def table(x, y, method="monotone", more=""):
    data = {"x": [*map(float, x)], "y": [*map(float, y)]}
    return scene_of(f"function=data&methods={method}&method={method}&{more}", data)


def curve_of(scene):
    """Of the method in focus, from the library."""
    where = {"jumps": scene.cuts, "log_x": scene.logx, "log_y": scene.logy, "degree": scene.degree}
    return graspa.interpolate(scene.data.x, scene.data.y, method=scene.method, **where)


@pytest.mark.parametrize("method", ["monotone", "capped"])
@pytest.mark.parametrize(("noise", "seed"), [(0, 0), *((0.1, seed) for seed in range(6))])
def test_a_tables_jump_comes_first_and_smoothing_second(method, noise, seed):
    i = np.arange(41)
    truth = np.sin(i / 10) + 2 * (i > 17)
    y = truth + noise * np.random.default_rng(seed).normal(size=41)
    scene = table(i / 40, y, method)
    said = said_of(scene)
    assert said.trouble and said.text.startswith("The samples jump at x = 0.4")
    assert chart_of(replace(scene, view="compare"), "tradeoff").table["best"] is None
    scene = apply(scene, said.changes)
    (cut,) = scene.cuts
    said = said_of(scene)
    assert 17 < 40 * cut < 18 and ("noisy" in said.text) == said.trouble == bool(noise)
    if noise:
        smooth = apply(scene, said.changes)
        assert smooth.methods == ("capped",) and smooth == edit(scene, "fit-degree", "")[0]
        assert np.std(curve_of(smooth)(i / 40) - truth) < 0.7 * np.std(y - truth)
        assert "least squares" in said_of(smooth).text and not said_of(smooth).trouble


@pytest.mark.parametrize("side", ["left", "right"])
def test_two_close_rows_are_a_jump_until_they_are_cut_apart(side):
    x, y = [0, 1, 2, 2.001, 3, 4], [0, 3, 2, 6, 5, 1]
    said = said_of(scene := table(x, y, more=f"side={side}"))
    assert apply(scene, said.changes).jumps == pytest.approx([2.0005])
    # A sample on a cut belongs to that side.
    for cut, parts in (2, side == "left"), (2.001, side == "right"):
        assert said_of(table(x, y, more=f"side={side}&jumps={cut}")).trouble != parts


def test_a_rough_short_table_is_called_neither_noisy_nor_jumping():
    x = [0, 0.02, 0.04, 0.06, 0.13, 0.4, 0.9, 1.3, 1.6, 1.9, 2.0, 2.1, 2.2, 2.4]
    y = [0, 85, 100, 87, 80, 84, 81, 77, 70, 52, 31, 14, 5, 0]
    assert not said_of(table(x, y)).trouble


@pytest.mark.parametrize(
    ("name", "words", "cure"),
    [
        ("three-points-square", "falls to −2.23 at x = 0.57,", "Show Monotone instead"),
        ("decades-inverse", "falls to −50.6 at x = 52.1,", "Use log x and log y"),
        ("rate-from-threshold", "turns back by", "Show Monotone instead"),
        ("overshoot-step-near-end", "jump at x = 22.5, but no cut is there. Capped", "Cut there"),
    ],
)
def test_a_curve_that_leaves_its_samples_shape_is_told_and_cured(name, words, cure):
    path = Path(__file__).parents[1] / "methods" / "curves" / f"{name}.csv"
    x, y = np.loadtxt(path, delimiter=",", skiprows=1).T
    # The curve in focus does not hide another's flaw.
    scene = replace(table(x, y), methods=("capped", "monotone"))
    said, t = said_of(scene), np.linspace(x[0], x[-1], 2001)
    assert said.trouble and words in said.text and said.cure == cure
    assert curve_of(replace(scene, method="capped"))(t).min() < 0
    after = apply(scene, said.changes)
    assert all(curve_of(replace(after, method=m))(t).min() > -1e-12 for m in after.methods)
    assert not said_of(after).trouble


@pytest.mark.parametrize("seed", range(30))
def test_a_rising_table_is_drawn_rising_after_one_click_or_none(seed):
    rng = np.random.default_rng(seed)
    x, y = (np.cumsum(rng.lognormal(0, spread, 6 + seed)) for spread in (0.7, 1.5))
    scene = table(x, y, ["capped", "graspa", "spline", "classical", "monotone"][seed % 5])
    said = said_of(scene)
    assert len(said.text) <= 175 and (said.cure or not said.trouble)
    after = apply(scene, said.changes)
    curve = curve_of(after)
    values = curve(
        np.linspace(x[:-1], x[1:], 20)[:, ~np.diff(np.searchsorted(after.cuts, x)).astype(bool)]
    )
    if after.degree is None:
        assert (np.maximum.accumulate(values) - values).max() < 1e-3 * np.ptp(y)


def test_a_cap_that_forces_a_constant_is_raised():
    scene = table(range(1, 9), range(1, 9), "capped", "cap=1&jumps=4.5")
    said = said_of(scene)
    assert "forced a constant" in said.text and apply(scene, said.changes).cap == 3


def test_a_method_that_refuses_a_table_makes_way():
    scene = scene_of("function=data&methods=classical,pchip")
    said = said_of(scene)
    assert "Classical cannot be drawn: x = 4 is given twice" in said.text
    assert apply(scene, said.changes).methods == ("pchip", "monotone")


def test_a_lifted_table_is_not_passed_off_as_the_visitors_own():
    scene = table(range(4), range(4), "linear", "lifted=1:0.5")
    said = said_of(scene)
    assert said.trouble and "lifted" in said.text and not apply(scene, said.changes).lifted
    assert "lifted" in value_table(scene, "1")["notes"][0]
    assert all("lifted" in download(scene, at, "5", "1")["notes"][0] for at in ("plot", "even"))


@pytest.mark.parametrize("axis", ["logx", "logy"])
def test_a_refusal_of_logarithms_names_a_cure(axis):
    with pytest.raises(ValueError, match=r"needs positive values.*use Monotone"):
        edit(table(range(4), range(4)), axis, "1")
