"""One column that gives each row the formula of its own load type."""

from collections.abc import Callable, Mapping
from typing import Any

from ..._core.loads import LOAD_TYPES, Load, LoadType
from ..._formulas.expression import Expr, call, literal
from ..._formulas.template import placeholders

Kinds = tuple[LoadType, ...]

# In characters. It leaves some of the 2,000 for what a cell puts around the choice.
_LONGEST = 1850
_CELL_LENGTH = len("$ABC$1234")
# With so few different formulas, IF reads better than CHOOSE.
_MOST_FOR_IF = 3
# LibreOffice takes no more in one CHOOSE.
_MOST_CHOICES = 30
_NUMBER = Expr("{number}")
_EARLIER = Expr("{earlier}")


def type_number(kind: LoadType) -> int:
    """The number that stands for a load type in cells, from 1. An empty row has 0."""
    return LOAD_TYPES.index(kind) + 1


def placeholder(name: str) -> Expr:
    return Expr(f"{{{name}}}")


def load_of(kind: LoadType, cell: Callable[[str], Any] = placeholder) -> Load:
    """A load whose numbers are cells."""
    return Load(kind, **{name: cell(name) for name in (*kind.columns, "name", "traffic", "follows_on")})


def length(template: Expr) -> int:
    """The most that a formula grows to, once its placeholders are cells."""
    return len(template.text) + sum(_CELL_LENGTH - len(name) - 2 for name in placeholders(template))


def choice(formulas: Mapping[int, Any], otherwise: Any) -> list[Expr]:
    """The cells that pick one of the formulas by {number}, which calculates none of the others.

    They are more than one if one would be too long. Each then falls back on the {earlier}, and the last
    gives the result.
    """
    numbers_of: dict[str, list[int]] = {}
    for number, formula in formulas.items():
        numbers_of.setdefault(literal(formula).text, []).append(number)
    numbers_of.pop(literal(otherwise).text, None)

    cells: list[Expr] = []
    held: list[list[int]] = []
    for numbers in numbers_of.values():
        fallback = _EARLIER if cells else otherwise
        if held and length(_pick(formulas, [*held, numbers], fallback)) > _LONGEST:
            cells.append(_pick(formulas, held, fallback))
            held = []
        held.append(numbers)
    return [*cells, _pick(formulas, held, _EARLIER if cells else otherwise)]


def _pick(formulas: Mapping[int, Any], groups: list[list[int]], fallback: Any) -> Expr:
    """An IF or a CHOOSE among the formulas. Each group is the numbers that share one."""
    held = {number for group in groups for number in group}
    last = max(held, default=0)
    if len(groups) > _MOST_FOR_IF and last <= _MOST_CHOICES:
        options = (formulas[number] if number in held else fallback for number in range(1, last + 1))
        is_other = (_NUMBER < 1) | (last < _NUMBER)
        return call("IF", is_other, fallback, call("CHOOSE", _NUMBER, *options))
    picked = literal(fallback)
    for group in reversed(groups):
        tests = [number == _NUMBER for number in group]
        picked = call("IF", call("OR", *tests) if len(tests) > 1 else tests[0], formulas[group[0]], picked)
    return picked
