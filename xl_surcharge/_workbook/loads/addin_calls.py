"""The calls of the add-in's functions that stand in a package's tables in place of plain formulas."""

from typing import Any

import numpy as np

from ..._core.rules import Rules
from ..._formulas.expression import Expr, call
from ..._functions import FUNCTIONS
from ..._tables.loads import LOAD_COLUMNS
from .. import names
from ..side import Side
from .choice import load_of, type_number
from .rules import for_rules
from .worked import Worked


def addin_call(side: Side, worked: Worked, index: int, depth: Expr, otherwise: Expr) -> Expr:
    """The call for a row as it was written, on the cells of Inputs. Once it no longer fits, `otherwise`."""
    rows = worked.rows
    kind = worked.layout.called_type(index)
    _, is_factored, is_buried = worked.layout.calls[index]

    def cell(name: str) -> Expr:
        # The functions of one load take no multiples of H.
        if name in kind.takes_multiples or name not in LOAD_COLUMNS:
            return rows.at(name, index)
        return worked.book.cell_of(names.LOAD_TABLE, index, LOAD_COLUMNS.index(name))

    load = load_of(kind, cell)
    level = load.Depth if is_buried else 0
    # An argument that is named as a column, or as one in lower case, takes that column.
    arguments: dict[str, Any] = load._asdict() | {name.lower(): getattr(load, name) for name in kind.columns}
    arguments |= {
        "Q1": load.Q,
        "top": 0,
        "bottom": call("IF", load.To == 0, names.BOTTOM, load.To) - level,
        "x": load.L1,
        "h": depth - level,
        "Hwall": names.WALL_HEIGHT - level,
        "y": load.Y - names.SECTION,
        "units": worked.book.units.word,
        "method": kind.method,
        "direction": kind.direction,
        "wall": names.WALL_INPUT,
    }
    wanted = FUNCTIONS[kind.function].names
    pressure: Any = call(kind.function, *(arguments[name] for name in wanted if name in arguments))
    if "Nu" in kind.columns:
        pressure = np.maximum(pressure, 0)
    factor = rows.at("Factor", index)
    buried = rows.at("Depth", index)
    fits = call(
        "AND",
        rows.at("acts", index) == 1,
        rows.at("type number", index) == type_number(kind),
        ~load.follows_on,
        factor != 1 if is_factored else factor == 1,
        buried != 0 if is_buried else buried == 0,
    )
    applies = side.add(f"Load {index + 1} still suits its call of {kind.function}", fits)
    is_in_reach = [depth >= level] if is_buried else []
    called = load.Factor * pressure if is_factored else pressure
    return call("IF", call("AND", applies, depth != "", *is_in_reach), called, otherwise)


def floor_call(worked: Worked, depth: Expr) -> Expr:
    units = worked.book.units

    def of_rules(rules: Rules) -> Any:
        if rules.floor_ends_at_Hs:
            return call("MIN_SURCHARGE", depth, units.word, names.HS_INPUT)
        return call("ALT_TRAFFIC_SH", units.word) if rules.floor_replaces_traffic else worked.floor.pressure

    return for_rules(of_rules)
