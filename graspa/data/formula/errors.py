"""Limits on the length and nesting of a formula, and `FormulaError`."""

MAX_LENGTH = 1000
"""The most characters in a formula."""

MAX_DEPTH = 40
"""The most brackets, bars, functions and conditionals that may stand one inside another."""


class FormulaError(ValueError):
    """A formula that cannot be read: what is wrong, where, and the cure.

    `position` indexes the text as typed, from 0; the message counts characters from 1.
    When the text ends too soon, `position` is its length.

    >>> error = FormulaError("Unclosed '('", 3, "add ')'")
    >>> error.position, str(error)
    (3, "Unclosed '(' at character 4: add ')'.")
    """

    def __init__(self, problem: str, position: int, cure: str) -> None:
        super().__init__(problem, position, cure)
        self.problem = problem
        self.position = position
        self.cure = cure

    def __str__(self) -> str:
        return f"{self.problem} at character {self.position + 1}: {self.cure}."


def too_deep(position: int) -> FormulaError:
    """The refusal of nesting past `MAX_DEPTH`."""
    return FormulaError(f"More than {MAX_DEPTH} levels of nesting", position, "use fewer brackets")
