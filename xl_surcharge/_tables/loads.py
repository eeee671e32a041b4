"""The load table."""

import math
import re
from numbers import Real
from typing import Any

import numpy as np

from .._core import vehicles
from .._core.errors import InputError, OutOfRange
from .._core.limits import MAX_LOADS, MAX_NAME_LENGTH
from .._core.loads import LOAD_NUMBERS, LOAD_TYPES, SAME_IF_BLANK, TYPE_WORDS, Load, LoadType
from .._core.quantity import Quantity
from .._core.units import Dimension, Units
from . import cells
from .cells import describe, plain_number, tidy
from .layout import words_of
from .load_concerns import CONCERNS, ENDING
from .load_words import LAYOUT, LOAD_COLUMNS, direction_of, kind_of, sample, type_advice, type_word
from .measures import has_unit, leading_number, split_multiple
from .row import Row
from .table import Table

__all__ = ["LOAD_COLUMNS", "has_width", "read_loads"]

_WIDTH = Quantity("Width", "Size at right angles to the wall", Dimension.LENGTH)
_Q_HEADINGS = {
    "pressure": Dimension.PRESSURE,
    "line load": Dimension.LINE_LOAD,
    "force|point load": Dimension.FORCE,
}
# A wheel, an axle and the whole truck, in lb. Written out, they change nothing.
_TRUCK_WEIGHTS = (
    vehicles.HEAVY_WHEEL.us,
    2 * vehicles.HEAVY_WHEEL.us,
    4 * vehicles.HEAVY_WHEEL.us + 2 * vehicles.FRONT_WHEEL.us,
)


def read_loads(source: Any, units: Units, *, notes: list[str] | None = None) -> tuple[Load, ...]:
    """The loads of a file (a Path), a range or a list of dicts, converted to `units`.

    `notes` gains a sentence for each thing that was ignored or is doubtful.
    """
    table = Table(source, "loads", LAYOUT, units, sample((), units))
    if len(table.rows) > MAX_LOADS:
        raise InputError(f"{table.label} has {len(table.rows):,} loads, and the limit is {MAX_LOADS}.")
    rows = _included(table.rows)
    table.check_other_columns(rows, CONCERNS)
    loads = [_read_load(row, table.label) for row in rows]
    table.finish(sample((type_word(row.cell("Type")) for row in rows), units), notes)
    return tuple(load for load in loads if load)


def _included(rows: list[Row]) -> list[Row]:
    answers = [row.yes_or_no("Include") if row.has("Include") else None for row in rows]
    has_yes = any(answers)
    for row, answer in zip(rows, answers, strict=True):
        if answer is False:
            row.note("Include is no, so this load is left out.")
        elif has_yes and not row.has("Include"):
            row.fault("column Include is blank, which could mean either yes or no. Write which.")
    return [row for row, answer in zip(rows, answers, strict=True) if answer is not False]


def _read_load(row: Row, label: str) -> Load | None:
    row.check_name()
    kind = _read_type(row)
    traffic = row.yes_or_no("Traffic") if row.has("Traffic") else kind and kind.is_traffic
    scenarios = _read_scenarios(row)
    if kind is None:
        return None
    _check_headings(row, kind)
    numbers: dict[str, Any] = {}
    multiples = _read_multiples(row, kind)
    for name in LOAD_NUMBERS:
        if name in multiples:
            numbers[name] = math.nan
        elif name in kind.columns:
            numbers[name] = _read_number(row, kind, name, numbers)
        else:
            _check_unused(row, kind, name)
    if not has_width(kind):
        _check_unused(row, kind, "Width")
    if None in numbers.values():
        return None
    # The equations compute both sides of a branch, and Python's own floats raise on the side not taken.
    numbers = {name: np.float64(value) for name, value in numbers.items()}
    where = f"{label}, {row.where}"
    method_is_blank = _is_unused(row, "Method")
    load = Load(kind, row.name, bool(traffic), where, method_is_blank, scenarios=scenarios, **numbers)
    if multiples or row.has("Source"):
        load = load._replace(source=_read_source(row), multiples=tuple(multiples.items()))
    # With multiples, the rules wait for the wall's height.
    for rule in () if multiples else kind.rules:
        if not rule.holds(load):
            row.fault(OutOfRange(f"{rule.message}."))
    return load if row.is_sound else None


def _read_multiples(row: Row, kind: LoadType) -> dict[str, float]:
    """The columns that are typed as a multiple of H."""
    multiples = {}
    for name in kind.takes_multiples:
        if parts := split_multiple(row.cell(name)):
            times, divisor, unit_text = parts
            multiples[name] = (row.multiple(_quantity(kind, name), times, unit_text) or 0.0) / divisor
        elif SAME_IF_BLANK.get(name) in multiples and not row.has(name):
            multiples[name] = multiples[SAME_IF_BLANK[name]]
    return multiples


def _read_source(row: Row) -> str:
    source = cells.one_line(row.cell("Source")) if row.has("Source") else ""
    if len(source) > MAX_NAME_LENGTH:
        row.note(f"Source is cut to its first {MAX_NAME_LENGTH} characters.")
    return source[:MAX_NAME_LENGTH]


def _read_scenarios(row: Row) -> tuple[str, ...]:
    cell = row.cell("Scenario")
    if not row.has("Scenario"):
        return ()
    if not isinstance(cell, str | Real) or isinstance(cell, cells.Unreadable) or cells.is_error(cell):
        row.fault(cells.refusal("names split by semicolons", cell, "column Scenario"))
    # A line break is kept, since it may stand between two names.
    text = "\n".join(map(cells.one_line, cell.splitlines() if isinstance(cell, str) else [cell]))
    if len(text) > MAX_NAME_LENGTH:
        row.fault(f"column Scenario is longer than {MAX_NAME_LENGTH} characters.")
    return tuple(name.strip() for name in text.split(";") if name.strip())


def _quantity(kind: LoadType, name: str) -> Quantity:
    quantity = LOAD_NUMBERS[name]
    return quantity._replace(dimension=kind.Q_dimension) if name == "Q" else quantity


def _read_number(row: Row, kind: LoadType, name: str, earlier: dict[str, float | None]) -> float | None:
    if name == "L2" and "Width" in row.columns and has_width(kind):
        return _far_edge(row, earlier["L1"])
    if name in SAME_IF_BLANK and name in kind.may_have and not row.has(name):
        return earlier[SAME_IF_BLANK[name]]
    return row.number(_quantity(kind, name))


def has_width(kind: LoadType) -> bool:
    return {"L1", "L2"} <= set(kind.columns)


def _far_edge(row: Row, L1: float | None) -> float | None:
    if not row.has("L2") and (row.has("Width") or "L2" not in row.columns):
        width = row.number(_WIDTH)
        return None if L1 is None or width is None else L1 + width
    L2 = row.number(LOAD_NUMBERS["L2"])
    width = row.peek(_WIDTH)
    if L1 is not None and L2 is not None and width and not math.isclose(L2 - L1, width, rel_tol=0.005):
        row.note(f"L2 is {L2:g}, but L1 + Width is {L1 + width:g}. L2 is used: correct whichever is wrong.")
    return L2


def _check_headings(row: Row, kind: LoadType) -> None:
    """A heading in other words may say more than our name does, and must then fit the row's type."""
    Q = row.columns.get("Q")
    L1 = row.columns.get("L1")
    if Q and "Q" in kind.columns and not Q.units and not has_unit(row.cell("Q")):
        for words, dimension in _Q_HEADINGS.items():
            if re.search(words, words_of(Q.heading)) and dimension is not kind.Q_dimension:
                row.fault(
                    f"type {kind.word} takes a {kind.Q_dimension.noun}, but its column is "
                    f"{describe(Q.heading)}. Give the {kind.Q_dimension.noun}, in a column named Q.",
                    show_sample=True,
                )
    if L1 and kind.is_rail and "near" in L1.heading.casefold():
        row.fault(
            f"type {kind.word} takes the distance to the track's center, but its column is "
            f"{describe(L1.heading)}. Give that distance, in a column named L1.",
            show_sample=True,
        )


def _check_unused(row: Row, kind: LoadType, name: str) -> None:
    """A value that the row's type has no use for."""
    if _is_unused(row, name) or (name == "Nu" and _is_usual_nu(row, kind)):
        return
    found = f"column {name} is {describe(row.cell(name))}, but {_unused_by(kind, name)}."
    is_in_other_words = not row.columns[name].is_own
    if name == "Q" and is_in_other_words and _is_own_weight(row, kind):
        return
    # Such as the second of two columns From and To, which name gridlines.
    is_label = name == "To" and leading_number(row.cell(name)) is None
    if name in ("Width", "Phi") or is_label or (is_in_other_words and name in ("L2", "Y")):
        row.note(f"{found} It is ignored.")
    elif kind.is_surface and name in ("L1", "L2"):
        row.fault(f"{found} It covers the whole surface: a load with edges is a strip.", show_sample=True)
    elif "To" in kind.columns and name in ("L1", "L2", "K"):
        row.fault(f"{found} It acts on the wall: a pressure on the ground is type strip or uniform.")
    elif name == "To":
        row.fault(f"{found} {ENDING} A far edge, measured back from the wall, goes in L2.")
    else:
        row.fault(found)


def _unused_by(kind: LoadType, column: str) -> str:
    if any(other.word == kind.word and column in other.columns for other in LOAD_TYPES):
        return f"type {kind.word} uses {column} only with Method elastic"
    return f"type {kind.word} does not use {column}"


def _read_type(row: Row) -> LoadType | None:
    if "Type" not in row.columns:
        return None
    cell = row.cell("Type")
    named = kind_of(cell)
    if named is None:
        refusal = cells.refusal(cells.either(f'"{each}"' for each in TYPE_WORDS), cell, "column Type")
        row.fault(f"{refusal}{type_advice(cell)}", show_sample=True)
        return None
    named = _turned(row, named) if row.has("Direction") else named
    if _is_unused(row, "Method"):
        return named
    kinds = [kind for kind in LOAD_TYPES if kind.word == named.word]
    if len(kinds) == 1:
        row.fault(f"column Method is {describe(row.cell('Method'))}, but {_unused_by(kinds[0], 'Method')}.")
        return kinds[0]
    methods = [kind.method for kind in kinds if kind.method]
    is_boussinesq = words_of(row.cell("Method")) == "boussinesq" and "elastic" in methods
    method = "elastic" if is_boussinesq else row.word("Method", methods)
    return next((kind for kind in kinds if kind.method == method), None)


def _turned(row: Row, kind: LoadType) -> LoadType:
    """The type that runs in the row's Direction."""
    cell = row.cell("Direction")
    direction = direction_of(cell)
    found = f"column Direction is {describe(cell)}"
    if direction == kind.direction:
        return kind
    if kind.is_truck and direction == "perpendicular":
        return next(each for each in LOAD_TYPES if each.is_truck and each.direction == direction)
    if kind.is_truck and direction:
        row.fault(f"{found}, but the type is {kind.word}. Correct whichever is wrong.")
    elif kind.is_rail and direction:
        row.fault(
            f"{found}, but type {kind.word} runs along the wall. Enter a track that is square to it as type "
            "area: Q is an axle's load over its spacing and the tie's length, and Length is the tie's length."
        )
    elif kind.is_truck or kind.is_rail:
        row.note(f"{found}, which is neither parallel nor perpendicular, so it is taken as {kind.direction}.")
    elif not (kind.is_lateral or words_of(cell) in ("vertical", "down", "downward", "gravity")):
        row.note(
            f"{found}, but only a truck can be turned, so it is ignored. A load that runs away from the wall "
            "is an area from L1 to L2, and one that pushes sideways is type horizontal."
        )
    return kind


def _is_unused(row: Row, column: str) -> bool:
    """Blank, a dash, or zero with or without a unit."""
    cell = row.cell(column)
    if not row.has(column) or plain_number(cell) == 0:
        return True
    return isinstance(cell, str) and bool(re.fullmatch(r"0+([.,]0+)?( ?[a-zA-Z]+|'(-?0\")?)?", tidy(cell)))


def _is_usual_nu(row: Row, kind: LoadType) -> bool:
    """A point load's ν of 0.5 is the default written out, so nothing is lost by passing over it."""
    return kind.Q_dimension is Dimension.FORCE and leading_number(row.cell("Nu")) == 0.5


def _is_own_weight(row: Row, kind: LoadType) -> bool:
    weight = row.peek(LOAD_NUMBERS["Q"]._replace(dimension=Dimension.FORCE)) or 0
    in_pounds = _TRUCK_WEIGHTS if kind.is_truck else (vehicles.RAIL_AXLE.us,)
    own = (row.units.from_us(each, Dimension.FORCE) for each in in_pounds)
    return any(math.isclose(weight, each, rel_tol=0.02) for each in own)
