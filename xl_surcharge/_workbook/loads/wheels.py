"""The Caltrans point loads as one live list, in which a truck is its six wheels."""

from typing import Any, NamedTuple

from ..._core.loads import Load, LoadType
from ..._formulas.expression import Expr, call, count_where, join
from .. import names
from ..side import Columns, Side
from .choice import load_of, placeholder, type_number
from .rows import add_choice
from .worked import Worked


class Wheels(NamedTuple):
    """The list of point loads, and how many rows are `needed`, which may be more than `table` has.

    Wheels with the same x and Depth share a line.
    """

    table: Columns
    needed: Expr


def list_wheels(side: Side, worked: Worked) -> Wheels:
    """The table has the columns name, Q_factored, x, y, Depth and line. Unused rows are blank."""
    rows, room = worked.rows, worked.layout.wheels
    units = worked.book.units

    def how_many(kind: LoadType) -> int:
        return len(kind.wheels(Load(kind), units)) * kind.needs_height

    own = rows.add("wheels", worked.loads.of_type("wheels", how_many) * rows.here("acts in one scenario"))
    rows.add_running("wheels so far", own, Expr("{last}") + own)
    count = side.add("Point loads and wheels", rows.last("wheels so far"))
    table = side.table("Each point load and wheel", room)
    table.add_values("number", range(1, room + 1))
    number = table.here("number")
    row = table.add("row", call("IF", number > count, 0, 1 + count_where(rows.all("wheels so far") < number)))

    def of_load(label: str) -> Expr:
        return call("INDEX", rows.all(label), row)

    def add(label: str, value: Any) -> Expr:
        return table.add(label, call("IF", row == 0, "", value))

    for label in ("Q", "L1", "Y", "Factor", "Depth"):
        add(label, of_load(label))
    add("which", number - of_load("wheels so far") + of_load("wheels"))
    kind = table.add("type number", call("IF", row == 0, 0, of_load("type number")))

    def of_wheel(field: str) -> Expr:
        formulas = {}
        for each in filter(how_many, worked.loads.all_kinds):
            values = [getattr(wheel, field) for wheel in each.wheels(load_of(each), units)]
            formulas[type_number(each)] = call("CHOOSE", placeholder("which"), *values)
        return add_choice(table, f"its {field}", kind, formulas, "")

    add("name", call("TRIM", join(call("LEFT", of_load("name"), 24), " ", of_wheel("name"))))
    add("Q_factored", table.here("Factor") * of_wheel("Q"))
    x = add("x", of_wheel("x"))
    add("y", of_wheel("y") - names.SECTION)
    same = (table.all("x") == x) * (table.all("Depth") == table.here("Depth"))
    first = add(
        "first on its line",
        room + 1 - call("SUMPRODUCT", call("MAX", same * (room + 1 - table.all("number")))),
    )
    starts = call("IF", first == number, 1, 0)
    table.add_running("lines so far", starts, Expr("{last}") + starts)
    add("line", call("INDEX", table.all("lines so far"), first))
    return Wheels(table, count)
