"""An equation's marked steps as a page lists them: each with a symbol of its own, and in words."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from .expression import Expr
from .notation import Symbol, Words, Written
from .steps import Steps
from .template import placeholders

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class WrittenStep(NamedTuple):
    symbol: str
    formula: Expr
    words: Words
    # A step may be taken for each corner or wheel. This is the `number`th of `namesakes` with its letter.
    number: int
    namesakes: int


class WrittenSteps:
    """Give an equation `symbol`s as its arguments."""

    def __init__(self) -> None:
        self._steps = Steps()
        self._words: dict[str, Words] = {}

    def symbol(self, key: str) -> Written:
        return Written(Expr(f"{{{key}}}"), (Symbol(key),), show_step=self._record)

    def leading_to(self, results: Iterable[Written], taken: Iterable[str] = ()) -> dict[str, WrittenStep]:
        """By the name of their placeholder. A letter that is shared, or `taken`, gets a subscript."""
        needed = self._steps.leading_to(result.formula for result in results)
        counts = Counter([*taken, *(step.label for step in needed.values())])
        seen = Counter[str]()
        listed = {}
        for key, (letter, formula) in needed.items():
            seen[letter] += 1
            subscript = str(seen[letter]).translate(_SUBSCRIPTS) if counts[letter] > 1 else ""
            words = self._words[key]
            listed[key] = WrittenStep(letter + subscript, formula, words, seen[letter], counts[letter])
        return listed

    def _record(self, label: str, value: Written) -> Written:
        # After a comma, a label explains its letter.
        (key,) = placeholders(self._steps.record(label.partition(",")[0], value.formula))
        self._words.setdefault(key, value.words)
        return self.symbol(key)
