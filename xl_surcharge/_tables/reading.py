"""What the rows of one table share, and what they find between them."""

from collections.abc import Sequence
from typing import Any

from .._core.errors import InputError
from .._core.units import Dimension, Units
from .cells import describe, either, is_blank
from .faults import Faults
from .grid import cell_at
from .header import Header
from .layout import TableLayout, names_remarks, names_units
from .measures import Notation, Unit, has_unit
from .remarks import Remark
from .spans import is_measure

_MOST_SHOWN = 6


class TableReading:
    """One reading of a table: its header and units, and the faults and notes that its rows give."""

    def __init__(
        self,
        layout: TableLayout,
        header: Header,
        units: Units,
        notation: Notation,
        remarks: list[Remark],
        faults: Faults,
    ) -> None:
        self.layout = layout
        self.header = header
        self.units = units
        self.notation = notation
        self.remarks = remarks
        self.faults = faults
        self.notes: list[str] = []
        # Each rule by which something was read, with what it gave and in which rows.
        self.readings: dict[str, dict[str, list[int]]] = {}
        self.needs_sample = False
        # Our columns whose words may name a unit for the row's numbers.
        self.remark_columns = ["Name"]
        self.unit_columns = [position for position, each in enumerate(header.headings) if names_units(each)]
        self._lacking: set[str] = set()
        self._bare: dict[str, Dimension] = {}
        # The columns with a unit that is not of the job's system, and whether only their cells give it.
        self._foreign: dict[str, bool] = {}
        self._has_own_system = False

    def refuse(self, error: InputError | str) -> None:
        """A fault of the header."""
        self.needs_sample = True
        self.faults.add(f"row {self.header.number}", error)

    def lacks(self, name: str, row: Sequence[Any]) -> None:
        """`row` needs the column, and shows which of the unknown ones could be it."""
        if name in self._lacking:
            return
        self._lacking.add(name)
        unknown = [
            describe(heading)
            for position, heading in enumerate(self.header.headings)
            if not (is_blank(heading) or names_remarks(heading) or self.layout.names.split(heading).column)
            and is_measure(cell_at(row, position)) == (name not in self.layout.text_columns)
        ]
        advice = f" If {either(unknown[:_MOST_SHOWN])} holds that, rename it {name}." if unknown else ""
        self.refuse(f"there is no {name} column, for {self.layout.meanings[name]}.{advice}")

    def count(self, name: str, dimension: Dimension, unit: Unit | None, cell: Any) -> None:
        """Keep account of the unit that a number was read in."""
        if dimension.us == dimension.si:
            return
        if unit is None:
            self._bare[name] = dimension
        elif unit.system == self.units.word:
            self._has_own_system = True
        else:
            self._foreign[name] = self._foreign.get(name, True) and has_unit(cell)

    @property
    def is_foreign(self) -> bool:
        """Whether every unit in the table is of the system that the job is not in."""
        in_headings = [unit for column in self.header.columns.values() for unit in column.units]
        in_remarks = [named.unit for remark in self.remarks for named in remark.named]
        systems = {each.system for each in in_headings + in_remarks if each.dimension.us != each.dimension.si}
        has_own = self._has_own_system or self.units.word in systems
        return bool(self._foreign or systems) and not has_own

    def check_bare_numbers(self) -> None:
        """Doubt a number with no unit where the others all have one of the other system."""
        if not (self._bare and self._foreign and self.is_foreign):
            return
        other = Units("us" if self.units.word == "si" else "si")
        name, dimension = next(iter(self._bare.items()))
        own = self.units.label(dimension)
        message = (
            f"every unit in the table is {other.word.upper()}, but numbers in {', '.join(self._bare)} have "
            f"none, and the job is in {self.units.word.upper()} units. Give each its unit, as in {name} "
            f"({other.label(dimension)}) or {name} ({own}), or set the job's units to {other.word}."
        )
        # One figure may have been copied from a foreign chart, with its unit.
        if list(self._foreign.values()) == [True]:
            self.notes.append(message)
        else:
            self.refuse(message)

    def all_notes(self) -> list[str]:
        return [*(f"{rule}{_listed(results)}." for rule, results in self.readings.items()), *self.notes]


def _listed(results: dict[str, list[int]]) -> str:
    parts = [
        f"{result} in row{'s' * (len(rows) > 1)} {_some(list(map(str, rows)), ', ')}"
        for result, rows in results.items()
        if result
    ]
    return f": {_some(parts, '; ')}" if parts else ""


def _some(parts: list[str], joint: str) -> str:
    more = len(parts) - _MOST_SHOWN
    return joint.join(parts[:_MOST_SHOWN]) + (f" and {more} more" if more > 0 else "")
