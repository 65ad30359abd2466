"""A recursive-descent parser, with one method for each level of precedence, loosest first.

Chains (of sums, signs, powers, conditionals) are loops. Only nesting recurses, and `MAX_DEPTH`
bounds it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from graspa.data.formula import logic
from graspa.data.formula.bars import CLOSE, OPEN, OR, pair_up, unpaired
from graspa.data.formula.errors import MAX_DEPTH, FormulaError, too_deep
from graspa.data.formula.program import Apply, Step
from graspa.data.formula.tokens import OPERAND_STARTS, Token
from graspa.data.formula.vocabulary import FUNCTIONS

_SUMS = {"+": Apply(np.add, 2), "-": Apply(np.subtract, 2)}
_TIMES, _DIVIDE, _POWER = Apply(np.multiply, 2), Apply(np.divide, 2), Apply(np.power, 2)
_PRODUCTS = {"*": _TIMES, "/": _DIVIDE, "//": Apply(np.floor_divide, 2), "%": Apply(np.mod, 2)}
_NOT = Apply(logic.negate, 1, is_condition=True)
_SIGNS = {"+": Apply(np.positive, 1), "-": Apply(np.negative, 1), "~": _NOT}
_ROOTS = {"√": Apply(np.sqrt, 1), "∛": Apply(np.cbrt, 1)}
_FACTOR_STARTS = OPERAND_STARTS | {OPEN}
_LETTERS = ("x", "constant")


def parse(tokens: list[Token]) -> tuple[Step, ...]:
    """The steps that evaluate `tokens`, operands first.

    >>> from graspa.data.formula.tokens import tokenize
    >>> parse(tokenize("2x"))
    (2.0, None, Apply(function=<ufunc 'multiply'>, arity=2, is_condition=False))
    """
    parser = _Parser(pair_up(tokens))
    parser.conditional()
    parser.expect("end")
    return tuple(parser.steps)


class _Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.index = 0
        self.depth = 0
        self.steps: list[Step] = []

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self) -> Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def accept(self, *kinds: str) -> Token | None:
        return self.take() if self.next.kind in kinds else None

    def expect(self, kind: str) -> None:
        token = self.next
        if self.accept(kind):
            return
        if kind in (":", "else"):
            cure = "write 'c ? a : b' or 'a if c else b'"
            raise FormulaError(f"Missing {kind!r}", token.position, cure)
        cure = {
            ",": "write decimals with a point, as in 0.5; commas only separate arguments",
            "!": "write gamma(x + 1) for a factorial",
        }.get(token.text, "remove it, or put an operator before it")
        raise FormulaError(f"Unexpected {token.text!r}", token.position, cure)

    @contextmanager
    def nested(self, opener: Token) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise too_deep(opener.position)
        yield
        self.depth -= 1

    def after_condition(self) -> bool:
        return isinstance(last := self.steps[-1], Apply) and last.is_condition

    def conditional(self) -> None:
        pending: list[Step] = []
        self.disjunction()
        while token := self.accept("?", "if"):
            with self.nested(token):
                self.conditional()
            self.expect(":" if token.kind == "?" else "else")
            pending.append(Apply(logic.choose if token.kind == "?" else logic.choose_infix, 3))
            self.disjunction()
        self.steps += reversed(pending)

    def disjunction(self) -> None:
        self.conjunction()
        while token := self.accept("or", OR):
            self.accept(OR)
            after_condition = self.after_condition()
            self.conjunction()
            if token.kind == OR and not (after_condition and self.after_condition()):
                raise unpaired(token.position)
            self.steps.append(Apply(logic.either, 2, is_condition=True))

    def conjunction(self) -> None:
        self.comparison()
        while self.accept("and"):
            self.comparison()
            self.steps.append(Apply(logic.both, 2, is_condition=True))

    def comparison(self) -> None:
        negations, signs = 0, []
        while self.accept("not"):
            negations += 1
        self.sum()
        while token := self.accept(*logic.COMPARISONS):
            signs.append(token.kind)
            self.sum()
        if signs:
            self.steps.append(Apply(partial(logic.compare, signs), len(signs) + 1, True))
        self.steps += [_NOT] * negations

    def sum(self) -> None:
        self.product()
        while token := self.accept(*_SUMS):
            self.product()
            self.steps.append(_SUMS[token.kind])

    def product(self) -> None:
        self.power()
        kind = "*"
        while True:
            if self.at_infix_mod():
                self.take()
                kind = "%"
            elif token := self.accept(*_PRODUCTS):
                kind = token.kind
            elif self.next.kind not in _FACTOR_STARTS:
                return
            elif kind != "*":
                cure = "write (1/2)x or 1/(2x) rather than 1/2x"
                raise FormulaError("Unclear divisor", self.next.position, cure)
            else:
                self.refuse_trailing_number()
            self.power()
            self.steps.append(_PRODUCTS[kind])

    def at_infix_mod(self) -> bool:
        """Whether 'mod' comes next as in ``x mod 2``, rather than as in ``x mod(x, 2)``."""
        if self.next.text != "mod":
            return False
        depth = 0
        for token in self.tokens[self.index + 1 :]:
            depth += (token.kind == "(") - (token.kind == ")")
            if depth <= 0 or (depth == 1 and token.kind == ","):
                return depth <= 0
        return True

    def refuse_trailing_number(self) -> None:
        """x2 is as likely a lost superscript as a product, and '1 000' is neither."""
        if self.next.kind == "number":
            cure = "put '*', '^' or another operator before the number"
            raise FormulaError("Missing operator", self.next.position, cure)

    def power(self) -> None:
        """A chain of signed powers: -a^-b^c is -(a^(-(b^c)))."""
        pending: list[Step] = []
        carets: list[Token] = []
        while True:
            while sign := self.accept(*_SIGNS):
                pending.append(_SIGNS[sign.kind])
            last = self.next
            self.atom()
            if not (caret := self.accept("^")):
                break
            if carets and (carets[-1].text in (".^", "⁽") or caret.text == ".^"):
                raise FormulaError("Unclear powers", caret.position, "write (a^b)^c or a^(b^c)")
            carets.append(caret)
            pending.append(_POWER)
        if carets and last.kind in ("number", *_LETTERS):
            self.refuse_glued_letter("exponent", "write e^(2x) or e^2*x rather than e^2x")
        self.steps += reversed(pending)

    def refuse_glued_letter(self, what: str, cure: str) -> None:
        # In x^2e^x the e is plainly a new base.
        is_base = self.next.text == "e" and self.tokens[self.index + 1].kind == "^"
        if self.next.glued and self.next.kind in _LETTERS and not is_base:
            raise FormulaError(f"Unclear {what}", self.next.position, cure)

    def atom(self) -> None:
        token = self.take()
        if token.kind in ("number", "constant"):
            self.steps.append(token.value)
        elif token.kind == "x":
            self.steps.append(None)
        elif token.kind in ("(", OPEN):
            with self.nested(token):
                self.conditional()
            self.expect(")" if token.kind == "(" else CLOSE)
            if token.kind == OPEN:
                self.steps.append(Apply(np.abs, 1))
        elif token.kind in ("function", "if"):
            self.call(token)
        elif token.kind == "root":
            self.root(token)
        elif token.kind == "frac":
            for _ in range(2):
                if self.next.text != "{":
                    raise FormulaError("Missing '{'", self.next.position, r"write \frac{a}{b}")
                self.atom()
            self.steps.append(_DIVIDE)
        else:
            place = "the end" if token.kind == "end" else repr(token.text)
            cure = "put a number, x or a bracket there"
            raise FormulaError(f"Missing value before {place}", token.position, cure)

    def root(self, sign: Token) -> None:
        """√ covers one bracket, or else one power: √(x)^2 is (√x)², and √x^2 is √(x²)."""
        if self.next.kind == "(":
            self.atom()
        else:
            with self.nested(sign):
                self.power()
            self.refuse_glued_letter("root", "write √(2x) or √2*x rather than √2x")
        self.steps.append(_ROOTS[sign.text])

    def call(self, name: Token) -> None:
        function = FUNCTIONS[name.text]
        exponent = self.function_exponent(name)
        count = 1
        with self.nested(name):
            if opener := self.accept("("):
                self.conditional()
                while self.accept(","):
                    self.conditional()
                    count += 1
                self.expect(")")
                if (name.text, opener.text, self.next.text) == ("sqrt", "[", "{"):
                    raise FormulaError("A root with an index", name.position, "write nthroot(x, n)")
            elif function.fewest == 1:
                self.bare_argument(name)
        if not function.fewest <= count <= (function.most or count):
            wanted = str(function.fewest)
            if function.most != function.fewest:
                wanted += f" or {function.most or 'more'}"
            cure = f"give it {wanted} in brackets, and write decimals with a point"
            raise FormulaError(f"Wrong number of arguments for {name.text}", name.position, cure)
        self.steps.append(Apply(function.apply, count, function.is_condition))
        if exponent is not None:
            self.steps += [exponent, _POWER]

    def function_exponent(self, name: Token) -> float | None:
        """The 2 of sin^2(x) or sin²x. sin^-1 may be an inverse or a reciprocal, and is refused."""
        if not (caret := self.accept("^")):
            return None
        bracket = self.accept("(")
        number = self.accept("number")
        if number is None or (bracket and not self.accept(")")):
            cure = f"write {name.text}(x)^n for a power, and a name such as asin for an inverse"
            raise FormulaError(f"Unclear power of {name.text}", caret.position, cure)
        return number.value

    def bare_argument(self, name: Token) -> None:
        """The argument of ``sin 2πx``: a product that ends with its first factor in x."""
        cure = f"put the argument in brackets, as in {name.text}(2x)"
        if self.next.kind not in _FACTOR_STARTS | {"-"}:
            raise FormulaError(f"No argument for {name.text}", self.next.position, cure)
        start = len(self.steps)
        self.power()
        while self.next.kind in _LETTERS and None not in self.steps[start:]:
            self.power()
            self.steps.append(_TIMES)
        if self.next.kind in _PRODUCTS:
            # sin x / x and sin x * cos x are plain. sin x/2 and sin 2*x are not.
            following = self.tokens[self.index + 1].kind
            unclear = following in ("number", "constant") or None not in self.steps[start:]
        else:
            unclear = self.next.kind in _FACTOR_STARTS - {"function"}
        if unclear:
            raise FormulaError(f"Unclear end of {name.text}'s argument", self.next.position, cure)
