"""The calls of the add-in's functions that stand in a package's tables in place of plain formulas."""

from typing import Any

import numpy as np

from ..._core.rules import Rules
from ..._core.units import Units
from ..._formulas.expression import Expr, call
from ..._functions import FUNCTIONS
from .. import names
from ..side import Side
from .by_type import load_of
from .checked import Checked


def addin_call(side: Side, checked: Checked, units: Units, index: int, depth: Expr, otherwise: Expr) -> Expr:
    """The call for a row as it was written, on the cells of Inputs. Once it no longer fits, `otherwise`."""
    layout, rows = checked.layout, checked.rows
    kind = layout.written_type(index)
    load = load_of(kind, lambda name: checked.typed_cell(name, index))
    is_factored = index in layout.factored_rows
    is_buried = index in layout.buried_rows
    level = load.Depth if is_buried else 0
    # An argument that is named as a column, or as one in lower case, takes that column.
    arguments: dict[str, Any] = load._asdict() | {name.lower(): getattr(load, name) for name in kind.columns}
    arguments |= {
        "Q1": load.Q,
        "Q2": rows.at("Q2", index) if "Q2" in kind.may_have else load.Q2,
        "top": 0,
        "bottom": call("IF", load.To == 0, names.BOTTOM, load.To) - level,
        "x": load.L1,
        "h": depth - level,
        "Hwall": names.WALL_HEIGHT - level,
        "y": load.Y - names.SECTION_INPUT,
        "units": units.word,
        "method": kind.method,
        "direction": kind.direction,
        "wall": names.WALL_INPUT,
    }
    pressure: Any = call(
        kind.function, *(arguments[name] for name in FUNCTIONS[kind.function].names if name in arguments)
    )
    if "Nu" in kind.columns:
        pressure = np.maximum(pressure, 0)
    factor = rows.at("Factor", index)
    buried = rows.at("Depth", index)
    fits = call(
        "AND",
        names.PROBLEM == "",
        rows.at("type", index) == kind.key,
        factor != 1 if is_factored else factor == 1,
        buried != 0 if is_buried else buried == 0,
    )
    applies = side.add(f"Load {index + 1} still suits its call of {kind.function}", fits)
    is_in_reach = [depth >= level] if is_buried else []
    called = load.Factor * pressure if is_factored else pressure
    return call("IF", call("AND", applies, depth != "", *is_in_reach), called, otherwise)


def floor_call(rules: Rules, depth: Expr, units: Units) -> Any:
    if rules.floor_ends_at_Hs:
        return call("MIN_SURCHARGE", depth, units.word, names.HS_INPUT)
    if rules.floor_replaces_traffic:
        return call("ALT_TRAFFIC_SH", units.word)
    return rules.floor_at(depth, names.HS, units)
