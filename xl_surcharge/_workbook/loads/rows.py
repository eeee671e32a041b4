"""The working table that has a row for each row of the load table."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ..._core.loads import LOAD_TYPES, Load, LoadType
from ..._core.units import Units
from ..._formulas.expression import Expr, call
from ..._formulas.template import filled, placeholders
from ..side import Columns, Side
from .choice import Kinds, choice, load_of, type_number


def add_choice(
    table: Columns,
    label: str,
    number: Expr,
    formulas: Mapping[int, Any],
    otherwise: Any,
    cell: Callable[[str], Expr] | None = None,
) -> Expr:
    """A column with the formula that `number` picks. `cell` fills a placeholder, by default from its row."""
    known: dict[str, Any] = {"number": number, "row": "{row}"}
    *first, last = choice(formulas, otherwise)
    for part, template in enumerate([*first, last], 1):
        cells = {
            name: known[name] if name in known else (cell or table.here)(name)
            for name in placeholders(template)
        }
        known["earlier"] = table.add(
            label if template is last else f"{label}, part {part}", filled(template, cells)
        )
    return table.here(label)


class LoadRows:
    """The loads as cells, a row to a load. Later steps add their columns to `table`.

    `kinds` has the types that each row has formulas for.
    """

    def __init__(self, side: Side, units: Units, kinds: Sequence[Kinds]) -> None:
        self.side = side
        self.units = units
        self.kinds = kinds
        self.all_kinds = tuple(kind for kind in LOAD_TYPES if any(kind in each for each in set(kinds)))
        self.table = side.table("Each load, as it is read", len(kinds))
        self.table.add_values("number", range(1, len(kinds) + 1))
        self._types = side.table("What each load type is", len(LOAD_TYPES))

    def of_types(self, label: str, fact: Callable[[LoadType], Any]) -> Expr:
        """A range with a constant for each type."""
        if label not in self._types:
            facts = map(fact, LOAD_TYPES)
            self._types.add_values(label, [int(each) if isinstance(each, bool) else each for each in facts])
        return self._types.all(label)

    def of_type(
        self, label: str, fact: Callable[[LoadType], Any], empty: Any = 0, number: str = "type number"
    ) -> Expr:
        """That constant for the load in the same row."""
        kind = self.table.here(number)
        return call("IF", kind == 0, empty, call("INDEX", self.of_types(label, fact), kind))

    def attribute(self, name: str) -> Expr:
        """The cell in the same row that holds an attribute of the load's type, as 1 or 0."""
        if name not in self.table:
            self.table.add(name, self.of_type(name, lambda kind: getattr(kind, name)))
        return self.table.here(name)

    def by_type(self, label: str, value: Callable[[Load], Any], otherwise: Any = "") -> Expr:
        """A column whose formula depends on the type. `value` may give None for `otherwise`."""
        found = {type_number(kind): value(load_of(kind)) for kind in self.all_kinds}
        formulas = {number: formula for number, formula in found.items() if formula is not None}
        return add_choice(self.table, label, self.table.here("type number"), formulas, otherwise)
