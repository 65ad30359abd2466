"""What each ``|`` means: it opens an absolute value, closes one, or says "or".

The bars inside one pair of brackets are read together. Of the readings that pair them all, the
best has the least penalty, charged for an "or" and for a pair around a constant or condition.
That makes ``|2|x|-1|`` nested, not ``|2|·x·|-1|``. A tie is refused.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from graspa.data.formula.errors import MAX_DEPTH, FormulaError, too_deep
from graspa.data.formula.logic import COMPARISONS
from graspa.data.formula.tokens import OPERAND_ENDS, OPERAND_STARTS, Token
from graspa.data.formula.vocabulary import FUNCTIONS

OPEN, CLOSE, OR = "open bar", "close bar", "or bar"
_LOGIC = frozenset({*COMPARISONS, "and", "or", "not", "~"})
_LOGICAL_FUNCTIONS = frozenset(name for name, f in FUNCTIONS.items() if f.is_condition)
_CONDITION_STARTS = OPERAND_STARTS | {"|", "-", "~", "not"}
_PARTNERS = {"(": ")", "[": "]", "{": "}", "⁽": "⁾"}


@dataclass
class _Segment:
    """What stands between two bars, with each inner bracket reduced to one entry."""

    kinds: set[str] = field(default_factory=set)
    has_x: bool = False

    @property
    def is_condition(self) -> bool:
        bracketed = "condition" in self.kinds and self.kinds <= {"condition", "*", "+"}
        return bracketed or bool(self.kinds & _LOGIC)


@dataclass
class _Group:
    """The inside of one pair of brackets: its bars, and the segment before and after each."""

    opener: Token
    bars: list[int] = field(default_factory=list)
    segments: list[_Segment] = field(default_factory=lambda: [_Segment()])


class _Parse(NamedTuple):
    penalty: int
    roles: tuple[str, ...]
    tied: bool = False


def pair_up(tokens: list[Token]) -> list[Token]:
    """The tokens with each bar given its role, after checking that the brackets match.

    >>> from graspa.data.formula.tokens import tokenize
    >>> [token.kind for token in pair_up(tokenize("||x|-1|")) if token.text == "|"]
    ['open bar', 'open bar', 'close bar', 'close bar']
    """
    roles: dict[int, str] = {}
    groups = [_Group(tokens[0])]
    for index, token in enumerate(tokens):
        group = groups[-1]
        if token.kind == "(":
            if len(groups) > MAX_DEPTH:
                raise too_deep(token.position)
            groups.append(_Group(token))
        elif token.kind == ")":
            if len(groups) == 1:
                cure = "remove it, or add the opening bracket"
                raise FormulaError(f"Unmatched {token.text!r}", token.position, cure)
            if token.text != (partner := _PARTNERS[group.opener.text]):
                cure = f"close {group.opener.text!r} with {partner!r} first"
                raise FormulaError(f"Mismatched {token.text!r}", token.position, cure)
            roles.update(_read(groups.pop(), tokens))
            outer = groups[-1].segments[-1]
            outer.has_x |= any(segment.has_x for segment in group.segments)
            is_condition = any(segment.is_condition for segment in group.segments)
            outer.kinds.add("condition" if is_condition else "bracket")
        elif token.kind == "|":
            group.bars.append(index)
            group.segments.append(_Segment())
        else:
            group.segments[-1].kinds.add("not" if token.text in _LOGICAL_FUNCTIONS else token.kind)
            group.segments[-1].has_x |= token.kind == "x"
    if len(groups) > 1:
        opener = groups[-1].opener
        cure = f"add {_PARTNERS[opener.text]!r}"
        raise FormulaError(f"Unclosed {opener.text!r}", opener.position, cure)
    roles.update(_read(groups[0], tokens))
    return [token._replace(kind=roles.get(i, token.kind)) for i, token in enumerate(tokens)]


def unpaired(position: int) -> FormulaError:
    """The refusal of a bar that is neither half of a pair nor between two comparisons."""
    return FormulaError(
        "Unpaired '|'", position, "write |x| or abs(x) for a size, and 'or' between conditions"
    )


def _read(group: _Group, tokens: list[Token]) -> dict[int, str]:
    """The role of each bar, keeping the best reading for each depth and last role."""
    readings = {(0, ""): _Parse(0, ())}
    after_condition = False
    for index, before in zip(group.bars, group.segments, strict=False):
        after_condition |= before.is_condition
        following: dict[tuple[int, str], _Parse] = {}
        for (depth, last), reading in readings.items():
            for role, penalty in _choices(tokens, index, before, depth, last, after_condition):
                state = (depth + (role == OPEN) - (role == CLOSE), role)
                new = _Parse(reading.penalty + penalty, (*reading.roles, role), reading.tied)
                if state[0] <= MAX_DEPTH:
                    following[state] = _better(following.get(state), new)
        if not following:
            refusal = too_deep if all(depth == MAX_DEPTH for depth, _ in readings) else unpaired
            raise refusal(tokens[index].position)
        readings = following
    best = None
    for (depth, _), reading in readings.items():
        if depth == 0:
            best = _better(best, reading)
    if best is None:
        raise unpaired(tokens[group.bars[-1]].position)
    if best.tied:
        cure = "write abs(…), or put '*' between the factors"
        raise FormulaError("Bars that pair in two ways", tokens[group.bars[0]].position, cure)
    return dict(zip(group.bars, best.roles, strict=True))


def _better(old: _Parse | None, new: _Parse) -> _Parse:
    if old is None or new.penalty < old.penalty:
        return new
    return old._replace(tied=True) if new.penalty == old.penalty else old


def _choices(
    tokens: list[Token], index: int, before: _Segment, depth: int, last: str, after_condition: bool
) -> list[tuple[str, int]]:
    """The roles open to the bar at `index`, each with the penalty it adds."""
    if depth and before.kinds & _LOGIC:
        return []
    following = tokens[index + 1]
    previous = tokens[index - 1].kind if index else ""
    if previous == "|" and last == OR:
        is_second = tokens[index].glued and tokens[index - 2].kind != "|"
        is_second &= following.kind in _CONDITION_STARTS
        return [(OPEN, 0), (OR, 0)] if is_second else [(OPEN, 0)]
    if previous not in OPERAND_ENDS and not (previous == "|" and last == CLOSE):
        return [(OPEN, 0)]
    if depth == 0:
        if not after_condition or following.kind not in _CONDITION_STARTS:
            return [(OPEN, 0)]
        if following.kind == "|" and following.glued:
            # x < 0 || 2|x| > 1 could be a product with ||2|x|, and a space makes that less likely.
            return [(OPEN, 3 if tokens[index + 2].glued else 5), (OR, 3)]
        return [(OPEN, 0), (OR, 3)]
    # Bars around a condition cost more than the two "or"s of (a < b) | (c < d) | (e < f).
    penalty = 7 if before.is_condition else int(not before.has_x)
    close = (CLOSE, penalty if last == OPEN else 0)
    # Before a sign or another bar it always closes, as in |x| - 2|x - 1| and |x||x - 1|.
    return [close, (OPEN, 0)] if following.kind in OPERAND_STARTS else [close]
