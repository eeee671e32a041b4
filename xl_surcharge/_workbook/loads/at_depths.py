"""Each load's pressure, force or moment at a column of depths, and the design pressure there."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

from ..._core.loads import LoadType
from ..._core.units import Units
from ..._formulas.expression import Expr, call
from ..._formulas.template import filled
from .. import names
from ..side import Columns, Side
from .by_type import Kinds, add_cells
from .checked import Checked
from .floor import Floor
from .plans import SYMBOLS, Task, plan_for
from .reading import of_type
from .scenarios import as_written
from .slots import Slot


class Loads(NamedTuple):
    """The loads as one sheet's working sees them. `table` has a row for each slot.

    `traffic` has a 1 or a 0 for each slot, side by side, and so has `share` unless all of them count.
    """

    table: Columns
    slots: list[Slot]
    units: Units
    floor: Floor
    traffic: Expr
    in_arrays: bool
    share: Any = 1

    @property
    def kinds(self) -> list[Kinds]:
        return [slot.kinds for slot in self.slots]

    @property
    def printed(self) -> dict[int, Slot]:
        return {index: slot for index, slot in enumerate(self.slots) if slot.is_printed}

    @property
    def under_floor(self) -> Any:
        """A 1 for each slot that the floor is set against."""
        return self.share * (1 - self.floor.on_traffic * (1 - self.traffic))


def copy_loads(
    side: Side,
    checked: Checked,
    units: Units,
    title: str = "The loads",
    *,
    number: str = "type number",
    wall: Any = names.WALL_SHARE,
    section: Expr = names.SECTION,
    moved: Any = 0,
    lowered: bool = False,
    only: Callable[[LoadType], bool] = bool,
    whether_or_not_acting: bool = False,
) -> Loads:
    """`number` is the column of the checked loads that gives each one's type. All may be `moved` back.

    With `lowered`, none stands above the wall. A load whose type is not one of `only` counts as 0.
    """
    slots = [slot._replace(kinds=tuple(filter(only, slot.kinds))) for slot in checked.slots]
    slots = [slot for slot in slots if slot.kinds] or slots[:1]
    traffic_column = "traffic"
    if whether_or_not_acting:
        slots = [slot._replace(is_used=slot.is_written) for slot in slots]
        number = as_written(number)
        traffic_column = as_written(traffic_column)
    table = side.table(title, len(slots))
    table.add_values("working", [slot.title for slot in slots])
    for index, slot in enumerate(slots):
        kind = slot.given(number)
        is_elastic = of_type(checked.types, "is_elastic", kind) == 1
        level = call("MAX", slot.given("Depth"), 0) if lowered else slot.given("Depth")
        values = {
            "Depth": level,
            "type": call("IF", slot.is_used, of_type(checked.types, "key", kind, ""), ""),
            "weight": slot.given("Factor") * call("IF", is_elastic, wall, 1),
            "H": names.HEIGHT - level,
            "y": slot.given("Y") - section,
            "L1": slot.given("L1") + moved,
            "L2": slot.given("L2") + moved,
        }
        for name in _fields(slot.kinds):
            if name not in table:
                table.reserve(name, "Factor × wall" if name == "weight" else "")
            table.put(name, index, values[name] if name in values else slot.given(name))
    traffic = side.across("Which are traffic", [slot.given(traffic_column) for slot in slots])
    return Loads(table, slots, units, checked.floor, traffic, in_arrays=not checked.layout.is_final)


@cache
def _fields(kinds: Kinds) -> tuple[str, ...]:
    fields = [
        "type",
        "weight",
        "Depth",
        *(name for kind in kinds for name in kind.columns if name != "Factor"),
    ]
    fields += ["H" for kind in kinds if kind.needs_height]
    fields += ["y" for kind in kinds if kind.varies_along_wall]
    return tuple(dict.fromkeys(fields))


class ByLoad(NamedTuple):
    """A column for each slot, side by side. Each holds its Factor and the wall's share, and any tension."""

    table: Columns
    what: str
    in_row: Expr

    def here(self, slot: int) -> Expr:
        return self.table.here(f"{self.what} {slot}")

    def at(self, slot: int, row: int) -> Expr:
        return self.table.at(f"{self.what} {slot}", row)

    def all(self, slot: int) -> Expr:
        return self.table.all(f"{self.what} {slot}")

    def block(self, start: int, rows: int) -> Expr:
        first = self.table.of_row(self.in_row, start).text.partition(":")[0]
        last = self.table.of_row(self.in_row, start + rows - 1).text.partition(":")[2]
        return Expr(f"{first}:{last}", is_array=True)

    def pressing(self, share: Any = 1) -> Expr:
        """The row's sum, each times its `share`. One load's tension never relieves another's pressure."""
        return call("SUMPRODUCT", (self.in_row > 0) * self.in_row * share)


def add_by_load(table: Columns, loads: Loads, what: str, *, each_step: bool = False) -> ByLoad:
    """`what` is pressure, force or moment, at the table's column h, and its column section if it has one.

    Force, and moment about the top of the wall, run down to h. Only their differences have a meaning.
    """
    task = Task(what, loads.units, loads.in_arrays, "section" in table, each_step)
    plans = [plan_for(kinds, task) for kinds in loads.kinds]
    if not any(name in loads.table for plan in plans for name in plan.once):
        add_cells(loads.table, loads.kinds, lambda kinds: plan_for(kinds, task).once)
    results = [
        table.reserve(f"{what} {index}", f"{SYMBOLS[what]}, {slot.title}")
        for index, slot in enumerate(loads.slots)
    ]

    def column(label: str) -> str:
        return f"{table.letter(label)}{{row}}"

    common = {label: column(label) for label in ("h", "section") if label in table}
    for index, (slot, plan) in enumerate(zip(loads.slots, plans, strict=True)):
        cells = loads.table.cells_in(index)
        cells.update(common)
        formulas = {}
        for name, step in plan.columns.items():
            label = f"{what} {index} {name}"
            formulas[table.reserve(label, f"{step.label}, {slot.title}")] = step.formula
            cells[name] = column(label)
        formulas[results[index]] = plan.result
        for place, template in formulas.items():
            table.sheet.put_down(table.top, place, table.count, filled(template, cells))
    return ByLoad(table, what, table.sheet.in_row(results[0], len(results)))


def add_design(table: Columns, loads: Loads, *, each_step: bool = False) -> ByLoad:
    """Add each load's pressure, and the columns sum, short (of the floor) and design."""
    pressures = add_by_load(table, loads, "pressure", each_step=each_step)
    floor = loads.floor
    total = table.add("sum", pressures.pressing())
    under = call("IF", floor.on_traffic, pressures.pressing(loads.traffic), total)
    short = table.add("short", floor.at(table.here("h")) - under)
    # Rounded, so that a level stretch of the diagram is level.
    table.add("design", call("IF", floor.replaces | (short > 0), call("ROUND", total + short, 11), total))
    return pressures
