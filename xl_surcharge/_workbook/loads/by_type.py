"""Cells that the types of one row share. Each cell holds at most one short formula of each type.

A type's formula goes in the first cell that has room for it, and in a new cell if none has. So a new
type may add cells, but it cannot make a formula long.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from ..._core.loads import Load, LoadType
from ..._formulas.expression import Expr, call, literal
from ..._formulas.steps import Step
from ..._formulas.template import filled, placeholders
from ..side import Columns

Kinds = tuple[LoadType, ...]

# In characters. A package of one job's own types keeps to the shorter.
SHORT = 400
LONG = 1500
# A cell that no type uses needs no formula.
_CONSTANTS = {"0": 0, "1": 1}
_TYPE = Expr("{type}")
_TYPE_TEST = len('IF(ABC123="point elastic",,)')


def room_for(kinds: Kinds) -> int:
    return SHORT if len(kinds) <= 2 else LONG


def length(template: Expr) -> int:
    """The most that a formula grows to, once its placeholders are cells or ranges."""
    names = placeholders(template)
    reference = len("ABC1234:ABC1234" if template.is_array else "ABC1234")
    return len(template.text) + sum(reference - len(name) - 2 for name in names)


def load_of(kind: LoadType, cell: Callable[[str], Any] = lambda name: Expr(f"{{{name}}}")) -> Load:
    """A load whose numbers are cells. By default each is a placeholder of the same name."""
    numbers: dict[str, Any] = {name: cell(name) for name in kind.columns}
    return Load(kind, traffic=cell("traffic"), **numbers)


def is_one_of(key: Expr, kinds: Sequence[LoadType]) -> Expr:
    tests: list[Expr] = [key == kind.key for kind in kinds]
    return call("OR", *tests) if len(tests) > 1 else tests[0]


def chosen(formulas: Mapping[LoadType, Any], otherwise: Any) -> Expr:
    """One formula that gives that of the row's {type}."""
    alike: dict[str, list[LoadType]] = {}
    for kind, formula in formulas.items():
        alike.setdefault(literal(formula).text, []).append(kind)
    result = literal(otherwise)
    alike.pop(result.text, None)
    for kinds in reversed(alike.values()):
        result = call("IF", is_one_of(_TYPE, kinds), formulas[kinds[0]], result)
    return result


class Shelf:
    """Its cells' placeholders are `name` and a number. For other types a cell gives `otherwise`."""

    def __init__(self, name: str, room: int, otherwise: Any = "") -> None:
        self._name = name
        self._room = room
        self._otherwise = otherwise
        self._cells: list[dict[LoadType, Step]] = []
        self._lengths: list[int] = []
        self._next: dict[LoadType, int] = {}

    def place(self, kind: LoadType, step: Step) -> Expr:
        """After the type's earlier steps, so that no two cells come to need each other."""
        index = self._next.get(kind, 0)
        size = length(step.formula) + _TYPE_TEST
        while index < len(self._cells) and self._lengths[index] + size > self._room:
            index += 1
        if index == len(self._cells):
            self._cells.append({})
            self._lengths.append(0)
        self._cells[index][kind] = step
        self._lengths[index] += size
        self._next[kind] = index + 1
        return Expr(f"{{{self._name}{index}}}", is_array=step.formula.is_array)

    def result(self, steps: Mapping[LoadType, Step], otherwise: Any, reserve: int = 0) -> Expr:
        """The types' last steps as one formula. The longest go on the shelf until the rest fit."""
        formulas = {kind: step.formula for kind, step in steps.items()}
        for kind in sorted(steps, key=lambda kind: -length(formulas[kind])):
            if sum(length(formula) + _TYPE_TEST for formula in formulas.values()) + reserve <= self._room:
                break
            formulas[kind] = self.place(kind, steps[kind])
        return chosen(formulas, otherwise)

    def cells(self) -> dict[str, Step]:
        """By the name of their placeholder. A label lists those of the types' steps."""
        return {
            f"{self._name}{index}": Step(
                " / ".join(dict.fromkeys(step.label for step in steps.values())),
                chosen({kind: step.formula for kind, step in steps.items()}, self._otherwise),
            )
            for index, steps in enumerate(self._cells)
        }


def add_cells(table: Columns, kinds: Sequence[Kinds], cells_for: Callable[[Kinds], dict[str, Step]]) -> None:
    """Give each row of a table of loads the cells of its types. They may refer to its other columns."""
    cells = {each: cells_for(each) for each in dict.fromkeys(kinds)}
    headings: dict[str, list[str]] = {}
    for of_kinds in cells.values():
        for name, step in of_kinds.items():
            headings.setdefault(name, []).append(step.label)
    for name, labels in headings.items():
        table.reserve(name, " / ".join(dict.fromkeys(labels)))
    for index, each in enumerate(kinds[: table.count]):
        addresses = table.cells_in(index) if cells[each] else {}
        for name, step in cells[each].items():
            formula = filled(step.formula, addresses)
            table.put(name, index, _CONSTANTS.get(formula.text, formula))


def add_by_type(
    table: Columns, kinds: Sequence[Kinds], name: str, value: Callable[[Load], Any], otherwise: Any = ""
) -> Expr:
    """A column of each load's value. Returns the cell in the same row."""

    @lru_cache
    def step_of(kind: LoadType) -> Step:
        found = value(load_of(kind))
        return Step(name, literal(otherwise if found is None else found))

    def cells_for(each: Kinds) -> dict[str, Step]:
        shelf = Shelf(f"{name}_", room_for(each), otherwise)
        steps = {
            kind: step_of(kind) for kind in each if step_of(kind).formula.text != literal(otherwise).text
        }
        result = shelf.result(steps, otherwise)
        return shelf.cells() | {name: Step(name, result)}

    add_cells(table, kinds, cells_for)
    return table.here(name)
