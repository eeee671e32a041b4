"""One row of a table: its cells by column, each number in the unit that was given for it."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from .._core.errors import InputError
from .._core.limits import MAX_NAME_LENGTH
from .._core.quantity import Quantity
from .._core.units import UNIT_WORDS, Constant, Dimension
from . import cells
from .grid import cell_at
from .header import Column, could_each_be
from .measures import (
    DENSITIES,
    LOAD_DIMENSIONS,
    Unit,
    has_unit,
    leading_number,
    read_measure,
    read_number,
    units_in,
    why_not_converted,
)
from .reading import TableReading
from .remarks import Named, Remark, doubt, units_named

_ZERO = re.compile(r"0+([.,]0+)?( ?[a-zA-Z]+|'(-?0\")?)?")
_ANY_NUMBER = Quantity("", "", low=-math.inf)
_T = TypeVar("_T")


class Row:
    """Each reader records what is wrong with its cell, and then returns None."""

    def __init__(self, reading: TableReading, number: int, row_cells: Sequence[Any]) -> None:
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
        return (column in self.columns or column in self._parts) and not cells.is_placeholder(
            self.cell(column)
        )

    def is_unused(self, column: str) -> bool:
        """Blank, a dash, or zero with or without a unit."""
        cell = self.cell(column)
        if cells.is_placeholder(cell) or cells.plain_number(cell) == 0:
            return True
        return isinstance(cell, str) and bool(_ZERO.fullmatch(cells.tidy(cell)))

    def is_bare(self, column: str) -> bool:
        """Whether it holds a number that has no unit, in its cell, beside it or in its heading."""
        measures = (_ANY_NUMBER._replace(name=column, dimension=each) for each in LOAD_DIMENSIONS)
        return all(self.peek(quantity) is not None for quantity in measures)

    def spares(self, name: str) -> list[Column]:
        """The spare columns of this name that the row fills."""
        return [
            column
            for each, column in self._reading.header.spares
            if each == name and not cells.is_placeholder(cell_at(self.cells, column.position))
        ]

    def borrow(self, name: str, spare: str = "", *, is_told: bool = True) -> bool:
        """Read `name` from a spare column, if the row fills one. `spare` is its name, if that differs."""
        columns = self.spares(spare or name)
        if columns[1:]:
            self._reading.refuse(could_each_be(name, *columns[:2]))
        for column in columns:
            self.take(name, column)
        if columns and spare and is_told:
            self.read_as(f"column {cells.describe(columns[0].heading)} is read as {name}")
        return bool(columns)

    def take(self, name: str, column: Column) -> None:
        self.columns = self.columns | {name: column}

    def split(self, column: str, names: Sequence[str], parts: Sequence[Any]) -> None:
        """Read these names from the parts of one cell, each with that column's unit."""
        self.columns = self.columns | dict.fromkeys(names, self.columns[column])
        self._parts.update(zip(names, parts, strict=True))

    def put(self, name: str, cell: Any) -> None:
        """From now on, read this in place of what was typed."""
        self._parts[name] = cell

    def read_as(self, rule: str, result: str = "") -> None:
        """Tell the user how something was read that was not given in our own terms."""
        self._reading.readings.setdefault(rule, {}).setdefault(result, []).append(self.number_in_grid)

    def shown(self, value: float, dimension: Dimension) -> str:
        return f"{value:,.6g} {self.units.label(dimension)}"

    def fault(self, error: InputError | str, *, show_sample: bool = False) -> None:
        self.is_sound = False
        self._reading.needs_sample |= show_sample
        self._reading.faults.add(self.where, error)

    def lacks(self, name: str) -> None:
        self.is_sound = False
        self._reading.lacks(name, self.cells)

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
            self.lacks(name)
            return None
        value, unit = self._attempt(lambda: self._read(quantity)) or (None, None)
        if value and (error := self._doubt(quantity)):
            self.is_sound = False
            self._reading.refuse(error)
            return None
        if unit or value:
            self._reading.count(name, quantity.dimension, unit, self.cell(name))
        if value and unit in DENSITIES:
            self.read_as(f"{name} is the density times g", self.shown(value, quantity.dimension))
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
        self.put(name, f"{times} {unit_text}")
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
            return self._read(quantity)[0] if self.has(quantity.name) else None
        except InputError:
            return None

    def _read(self, quantity: Quantity) -> tuple[float, Unit | None]:
        name = quantity.name
        notation = self._reading.notation
        return read_measure(
            self.cell(name), quantity, self.units, notation, self._given_units(quantity), f"column {name}"
        )

    def _given_units(self, quantity: Quantity) -> tuple[Unit, ...]:
        """The units from the header, from a label above it, or from a cell beside the number."""
        column = self.columns[quantity.name]
        if column.unknown_unit:
            raise InputError(f"column {quantity.name}: {why_not_converted(column.unknown_unit)}")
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
        if name in ("Q", "Weight"):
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
                    f"{why_not_converted(text[:40])} Rename that column Notes if it holds no units."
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
        read = {
            column.position
            for name, column in self.columns.items()
            if name not in self._reading.remark_columns
        }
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
