"""One row of a table: its cells by column, each number in the unit that was given for it."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from .._core.errors import InputError
from .._core.limits import MAX_NAME_LENGTH
from .._core.quantity import Quantity
from .._core.units import UNIT_WORDS, Constant, Dimension, Units
from . import cells
from .faults import Faults
from .grid import cell_at
from .header import Column, Header
from .layout import Layout, names_units
from .measures import LOAD_DIMENSIONS, Notation, Unit, has_unit, leading_number, read_number, units_in
from .remarks import Named, Remark, doubt, units_named

_T = TypeVar("_T")


class Reading:
    """What the rows of one table share, and what they find."""

    def __init__(
        self,
        layout: Layout,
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
        self.needs_sample = False
        self.unit_columns = [position for position, each in enumerate(header.headings) if names_units(each)]

    def refuse(self, error: InputError | str) -> None:
        """A fault of the header."""
        self.needs_sample = True
        self.faults.add(f"row {self.header.number}", error)

    def lacks(self, name: str) -> None:
        self.refuse(f"there is no {name} column, for {self.layout.meanings[name]}.")


class Row:
    """Each reader records what is wrong with its cell, and then returns None."""

    def __init__(self, reading: Reading, number: int, row_cells: Sequence[Any]) -> None:
        self._reading = reading
        self.columns = reading.header.columns
        self.units = reading.units
        self.cells = row_cells
        self._parts: dict[str, Any] = {}
        self.number_in_grid = number
        self.name = cells.one_line(self.cell("Name"))
        has_plain_name = self.name and not cells.is_error(self.name)
        self.where = f"row {number}" + (f" ({cells.describe(self.name)[1:-1]})" if has_plain_name else "")
        self.is_sound = True

    def cell(self, column: str) -> Any:
        if column in self._parts:
            return self._parts[column]
        return cell_at(self.cells, self.columns[column].position) if column in self.columns else None

    def has(self, column: str) -> bool:
        return not cells.is_placeholder(self.cell(column))

    def put(self, name: str, column: Column, cell: Any) -> None:
        """Read `name` in this row from `cell`, which stands in `column` or is a part of what does."""
        self.columns = self.columns | {name: column}
        self._parts[name] = cell

    def fault(self, error: InputError | str, *, show_sample: bool = False) -> None:
        self.is_sound = False
        self._reading.needs_sample |= show_sample
        self._reading.faults.add(self.where, error)

    def note(self, sentence: str) -> None:
        self._reading.notes.append(f"{self.where}: {sentence}")

    def check_name(self) -> None:
        if len(self.name) > MAX_NAME_LENGTH:
            self.fault(f"column Name is longer than {MAX_NAME_LENGTH} characters.")

    def _attempt(self, read: Callable[[], _T]) -> _T | None:
        try:
            return read()
        except InputError as error:
            self.fault(error)
            return None

    def word(self, column: str, choices: Iterable[str]) -> str | None:
        return self._attempt(lambda: cells.word(self.cell(column), choices, f"column {column}"))

    def yes_or_no(self, column: str) -> bool | None:
        return self._attempt(lambda: cells.yes_or_no(self.cell(column), f"column {column}"))

    def number(self, quantity: Quantity) -> float | None:
        """The number in the quantity's column, or its default where that is blank."""
        name = quantity.name
        default = quantity.default
        if default is not None and not self.has(name):
            return float(self.units.constant(default) if isinstance(default, Constant) else default)
        if name not in self.columns:
            self.is_sound = False
            self._reading.lacks(name)
            return None
        value = self._attempt(lambda: self._read(quantity))
        if value and (error := self._doubt(quantity)):
            self.is_sound = False
            self._reading.refuse(error)
            return None
        return value

    def multiple(self, quantity: Quantity, times: str, unit_text: str) -> float | None:
        """The 7 of 7H. A pressure that follows the height holds only in the units that it was made for."""
        name = quantity.name
        plain = quantity._replace(dimension=Dimension.NONE)
        subject = f"the multiple of H in column {name}"
        number = self._attempt(
            lambda: read_number(times, plain, self.units, self._reading.notation, (), subject)
        )
        if not number or quantity.dimension is Dimension.LENGTH:
            return number
        typed = self.cell(name)
        self.put(name, self.columns[name], f"{times} {unit_text}")
        if self.number(quantity) not in (None, number):
            pressure, length = map(self.units.label, (quantity.dimension, Dimension.LENGTH))
            self.fault(
                f"column {name} is {cells.describe(typed)} in a unit that is not the job's. Give the "
                f"multiple that makes {pressure} of an H in {length}."
            )
        return number

    def peek(self, quantity: Quantity) -> float | None:
        """The number, or None where it is blank or cannot be read. That is no fault."""
        try:
            return self._read(quantity) if self.has(quantity.name) else None
        except InputError:
            return None

    def _read(self, quantity: Quantity) -> float:
        name = quantity.name
        notation = self._reading.notation
        return read_number(
            self.cell(name), quantity, self.units, notation, self._given_units(quantity), f"column {name}"
        )

    def _given_units(self, quantity: Quantity) -> tuple[Unit, ...]:
        """The units from the header, from a label above it, or from a cell beside the number."""
        column = self.columns[quantity.name]
        dimension = quantity.dimension
        above = tuple(unit for unit in column.units_above if unit.dimension is dimension)
        in_header = column.units or above
        beside = self._unit_beside(quantity.name, column, dimension)
        if beside and in_header and beside not in in_header:
            raise InputError(f"column {quantity.name} has one unit in the header and another beside it.")
        return (beside,) if beside else in_header

    def _unit_beside(self, name: str, column: Column, dimension: Dimension) -> Unit | None:
        """A unit in the next cell, or for Q in any column of units. One of another sort is not its own."""
        reading = self._reading
        right = column.position + 1
        positions = []
        if right in reading.unit_columns or cells.is_blank(cell_at(reading.header.headings, right)):
            positions.append(right)
        if name == "Q":
            positions += reading.unit_columns
        for position in positions:
            cell = cell_at(self.cells, position)
            is_for_units = position in reading.unit_columns
            # Outside a column of units, N may mean no, and K a coefficient.
            if cells.is_placeholder(cell) or (cell in ("N", "K") and not is_for_units):
                continue
            text = cells.tidy(str(cell))
            found = units_in(text)
            if found is None and is_for_units and text.casefold() not in UNIT_WORDS:
                raise InputError(
                    f"{cells.describe(cell)} is not a unit that can be converted. Convert the number, or "
                    "rename that column Notes if it holds no units."
                )
            alike = [unit for unit in found or () if unit.dimension is dimension]
            loads = [unit for unit in found or () if {unit.dimension, dimension} <= set(LOAD_DIMENSIONS)]
            if alike or loads:
                return (alike or loads)[0]
        return None

    def _doubt(self, quantity: Quantity) -> InputError | None:
        """Why a number with no unit may not be in the job's."""
        name = quantity.name
        remarks = [*self._reading.remarks, *self._asides, *self._partners_units(name)]
        if (
            not any(each.named for each in remarks)
            or has_unit(self.cell(name))
            or self._given_units(quantity)
        ):
            return None
        return doubt(remarks, name, quantity.dimension, self.units)

    @cached_property
    def _asides(self) -> list[Remark]:
        """The units that the row's name and its unread cells speak of."""
        headings = self._reading.header.headings
        read = {column.position for name, column in self.columns.items() if name not in ("Name", "Source")}
        remarks = []
        for position, cell in enumerate(self.cells):
            if isinstance(cell, str) and position not in read and cell:
                is_for_units = position in self._reading.unit_columns
                # Under another heading, a letter or two may mean anything.
                if is_for_units or len(cell.strip()) > 2 or cells.is_blank(cell_at(headings, position)):
                    named = units_named(cell, is_aside=not is_for_units)
                    remarks.append(Remark(f"row {self.number_in_grid}", cell, named))
        return remarks

    def _partners_units(self, name: str) -> list[Remark]:
        """The m of L1 (m), for a bare L2."""
        layout = self._reading.layout
        where = f"row {self._reading.header.number}"
        remarks = []
        for partner in layout.partners(name):
            column = self.columns.get(partner)
            if column and column.units and partner not in layout.extras and self._may_share(name, partner):
                word = layout.names.split(column.heading).unit_text
                remarks.append(
                    Remark(where, column.heading, tuple(Named(word, unit) for unit in column.units))
                )
        return remarks

    def _may_share(self, name: str, partner: str) -> bool:
        """An L1 of 1500 and an L2 of 4 cannot be in one unit."""
        near, far = (leading_number(self.cell(each)) or 0 for each in ("L1", "L2"))
        return {name, partner} != {"L1", "L2"} or near <= far
