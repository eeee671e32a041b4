"""The load table."""

import math
from numbers import Real
from typing import Any

import numpy as np

from .._core import vehicles
from .._core.errors import InputError, OutOfRange
from .._core.limits import MAX_LOADS, MAX_NAME_LENGTH
from .._core.loads import LOAD_NUMBERS, LOAD_TYPES, SAME_IF_BLANK, TYPE_WORDS, Load, LoadType
from .._core.units import Dimension, Units
from . import cells, load_shapes
from .cells import describe
from .layout import words_of
from .load_concerns import CONCERNS, ENDING
from .load_shapes import has_width
from .load_words import (
    LAYOUT,
    LOAD_COLUMNS,
    direction_of,
    kind_of,
    sample,
    type_advice,
    type_word,
    types_of_thing,
)
from .measures import leading_number, split_multiple
from .row import Row
from .table import InputTable

__all__ = ["LOAD_COLUMNS", "has_width", "load_table", "loads_of", "read_loads"]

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
    return loads_of(load_table(source, units), notes)


def load_table(source: Any, units: Units) -> InputTable:
    return InputTable(source, "loads", LAYOUT, units, lambda: sample((), units))


def loads_of(table: InputTable, notes: list[str] | None) -> tuple[Load, ...]:
    if len(table.rows) > MAX_LOADS:
        raise InputError(f"{table.label} has {len(table.rows):,} loads, and the limit is {MAX_LOADS}.")
    rows = _included(table.rows)
    loads = [_read_load(row, table.label) for row in rows]
    table.check_other_columns(rows, CONCERNS)
    table.finish(lambda: sample((type_word(row.cell("Type")) for row in rows), table.units), notes)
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
    multiples = _read_multiples(row, kind)
    numbers: dict[str, Any] = _read_numbers(row, kind, dict.fromkeys(multiples, math.nan))
    for name in LOAD_NUMBERS.keys() & row.columns.keys() - numbers.keys():
        _check_unused(row, kind, name)
    if not has_width(kind):
        _check_unused(row, kind, "Width")
    if None in numbers.values():
        return None
    # The equations compute both sides of a branch, and Python's own floats raise on the side not taken.
    numbers = {name: np.float64(value) for name, value in numbers.items()}
    where = f"{label}, {row.where}"
    method_is_blank = row.is_unused("Method")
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
            quantity = LOAD_NUMBERS["Q2" if name == "Q" else name]._replace(name=name)
            multiples[name] = (row.multiple(quantity, times, unit_text) or 0.0) / divisor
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


def _read_numbers(row: Row, kind: LoadType, known: dict[str, float | None]) -> dict[str, float | None]:
    """Each of the type's numbers, or None where it is at fault."""
    numbers = dict(known)
    if "L1" in kind.columns:
        numbers["L1"] = load_shapes.near_edge(row, kind)
    if has_width(kind):
        numbers["L2"] = load_shapes.far_edge(row, kind, numbers["L1"])
    copied = [name for name in SAME_IF_BLANK if name in kind.may_have and not row.has(name)]
    for name in kind.columns:
        if name not in numbers and name != "Q" and name not in copied:
            numbers[name] = row.number(LOAD_NUMBERS[name])
    if "Q" in kind.columns and "Q" not in numbers:
        near, far, length = map(numbers.get, ("L1", "L2", "Length"))
        area = None if near is None or far is None or length is None else abs(far - near) * length
        numbers["Q"] = load_shapes.size(row, kind, area)
    return numbers | {name: numbers[SAME_IF_BLANK[name]] for name in copied}


def _check_headings(row: Row, kind: LoadType) -> None:
    """A heading in other words may say more than our name does, and must then fit the row's type."""
    Q = row.columns.get("Q")
    L1 = row.columns.get("L1")
    in_heading = load_shapes.dimension_in_heading(row) if Q and not Q.is_own else None
    if Q and "Q" in kind.columns and in_heading not in (None, kind.Q_dimension):
        row.fault(
            f"type {kind.word} takes a {kind.Q_dimension.noun}, but its column is {describe(Q.heading)}. "
            f"Give the {kind.Q_dimension.noun}, in a column named Q.",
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
    if name == "Q2" and row.has(name) and "L2" in kind.columns and not kind.is_lateral:
        _check_taper(row, kind)
        return
    if row.is_unused(name) or (name == "Nu" and _is_usual_nu(row, kind)):
        return
    found = f"column {name} is {describe(row.cell(name))}, but {_unused_by(kind, name)}."
    is_in_other_words = not row.columns[name].is_own
    if name == "Q" and is_in_other_words and _is_own_weight(row, kind):
        return
    # The second of two columns From and To, which name gridlines or stations.
    is_label = name == "To" and (
        leading_number(row.cell(name)) is None or (row.spares("From") and "L1" in kind.columns)
    )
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


def _check_taper(row: Row, kind: LoadType) -> None:
    """A Q2 on a load that has one pressure. A 0 may only fill the cell, as it does in the row's others."""
    message = (
        f"column Q2 is {describe(row.cell('Q2'))}, but type {kind.word} has one pressure, Q. For a pressure "
        "that tapers, use type ramp if it is endless along the wall. Otherwise cut it into several rows of "
        "type area, each with its own pressure, since the mean pressure can give far too little."
    )
    if not row.is_unused("Q2"):
        row.fault(message)
    elif not any(row.has(name) for name in LOAD_NUMBERS if name != "Q2" and name not in kind.columns):
        row.note(message)


def _unused_by(kind: LoadType, column: str) -> str:
    if any(other.word == kind.word and column in other.columns for other in LOAD_TYPES):
        return f"type {kind.word} uses {column} only with Method elastic"
    return f"type {kind.word} does not use {column}"


def _infer_type(row: Row) -> LoadType | None:
    """The type of a row that names none of ours, where its units and columns leave only one."""
    cell = row.cell("Type")
    words = types_of_thing(cell) if row.has("Type") else TYPE_WORDS
    if words:
        load_shapes.gather(row, None)
    kinds = [kind for kind in load_shapes.fitting_types(row) if kind.word in words]
    is_vague = row.is_bare("Q") and not load_shapes.dimension_in_heading(row)
    if len(kinds) == 1 and not is_vague:
        row.read_as("the type follows from the units and the filled columns", kinds[0].word)
        row.put("Type", kinds[0].word)
        return kinds[0]
    if row.has("Type"):
        refusal = cells.refusal(cells.either(f'"{each}"' for each in TYPE_WORDS), cell, "column Type")
        row.fault(f"{refusal}{type_advice(cell)}", show_sample=True)
        return None
    stand_ins = {"Q": ("Q", "Height"), "L1": ("L1", "Center", "K")}
    lacking = [name for name, names in stand_ins.items() if row.columns.keys().isdisjoint(names)]
    if row.spares("From") or not lacking:
        row.fault(f"it needs a Type, since {load_shapes.why_no_type(row, kinds)}.", show_sample=True)
        lacking = []
    for name in lacking if "Type" in row.columns else ("Type", *lacking):
        row.lacks(name)
    return None


def _read_type(row: Row) -> LoadType | None:
    named = kind_of(row.cell("Type")) or _infer_type(row)
    if named is None:
        return None
    load_shapes.gather(row, named)
    named = _turned(row, named) if row.has("Direction") else named
    if row.is_unused("Method"):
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
            "area: Q is an axle's load over its spacing and the tie's length, and Length is the tie's "
            "length. Or enter that Q as type uniform, with the soil's K."
        )
    elif kind.is_truck or kind.is_rail:
        row.note(f"{found}, which is neither parallel nor perpendicular, so it is taken as {kind.direction}.")
    elif not (kind.is_lateral or words_of(cell) in ("vertical", "down", "downward", "gravity")):
        row.note(
            f"{found}, but only a truck can be turned, so it is ignored. A load that runs away from the wall "
            "is an area from L1 to L2, and one that pushes sideways is type horizontal."
        )
    return kind


def _is_usual_nu(row: Row, kind: LoadType) -> bool:
    """A point load's ν of 0.5 is the default written out, so nothing is lost by passing over it."""
    return kind.Q_dimension is Dimension.FORCE and leading_number(row.cell("Nu")) == 0.5


def _is_own_weight(row: Row, kind: LoadType) -> bool:
    weight = row.peek(LOAD_NUMBERS["Q"]._replace(dimension=Dimension.FORCE)) or 0
    in_pounds = _TRUCK_WEIGHTS if kind.is_truck else (vehicles.RAIL_AXLE.us,)
    own = (row.units.from_us(each, Dimension.FORCE) for each in in_pounds)
    return any(math.isclose(weight, each, rel_tol=0.02) for each in own)
