"""An equation as the steps that it marks, each a formula that refers to earlier ones by placeholder."""

from collections.abc import Iterable
from typing import NamedTuple

from .expression import Expr
from .template import placeholders


class Step(NamedTuple):
    label: str
    formula: Expr


class Steps:
    """Give `record` to an equation's arguments as their `show_step`."""

    def __init__(self) -> None:
        self._steps: dict[str, Step] = {}
        self._keys: dict[str, str] = {}

    def record(self, label: str, formula: Expr) -> Expr:
        """The placeholder that stands for the step. One that is taken twice is kept once."""
        key = self._keys.setdefault(formula.text, f"step{len(self._keys)}")
        self._steps.setdefault(key, Step(label, formula))
        return Expr(f"{{{key}}}", is_array=formula.is_array, show_step=self.record)

    def leading_to(self, results: Iterable[Expr]) -> dict[str, Step]:
        """The steps that the results need, in order, by the name of their placeholder."""
        needed = {key for result in results for key in placeholders(result)}
        for key, step in reversed(self._steps.items()):
            if key in needed:
                needed.update(placeholders(step.formula))
        return {key: step for key, step in self._steps.items() if key in needed}
