"""The soil's inputs as the sheets read them, and what is wrong with each cell on its own."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from ..._core.quantity import Quantity
from ..._core.soil.model import (
    LAYER_NUMBERS,
    NO_WATER,
    PORE_NUMBERS,
    SETTINGS,
    Choice,
    Layer,
    PorePoint,
    Settings,
)
from ..._core.units import Units
from ..._formulas.expression import Expr, call, join
from ..._tables.cells import either
from ..._tables.soil import LAYER_COLUMNS
from ..layout import SoilRoom
from ..side import Columns, Side, above
from ..typed import WRITE_AGAIN, as_typed, first_message, number_or, number_problem
from . import layout

BROKEN = (
    "Rows, columns or cells were inserted or deleted on the Soil sheet. Undo that, and use the spare rows. "
)


class Reading(NamedTuple):
    """`layer` and `point` hold the cells of any one row of `layers` and `points`, with blanks as defaults.

    Both tables also have the columns number and "is filled".
    """

    settings: Settings
    layers: Columns
    layer: Layer
    points: Columns
    point: PorePoint
    point_count: Expr
    problem: Expr


def first_in(table: Columns, label: str, noun: str, messages: Expr) -> Expr:
    """The first filled row's message, such as "Layer 2: ...", or ""."""
    text = table.add(f"{label}, if any", call("IF", table.here("is filled") == 0, "", messages))
    return first_message(
        table, label, call("IF", text == "", "", join(f"{noun} ", table.here("number"), ": ", text))
    )


def read_soil(checks: Side, values: Side, room: SoilRoom, units: Units) -> Reading:
    """The cells are checked beside the inputs, and their values stand beside the working."""
    settings, of_settings = _read_settings(checks, values)

    typed = _numbered(checks, "Each layer, as typed", room.layers)
    columns = enumerate(LAYER_COLUMNS, 1)
    cells = {name: call("INDEX", layout.LAYER_TABLE, typed.here("number"), place) for place, name in columns}
    of_layers = checks.add("Layers' problems", _check_rows(typed, "Layer", cells, LAYER_NUMBERS))
    layers = _numbered(values, "Each layer", room.layers)
    layer = Layer(**_read_rows(typed, layers, LAYER_NUMBERS, 0))  # type: ignore[arg-type]
    name = call("IFERROR", join(call("INDEX", layout.LAYER_TABLE, layers.here("number"), 1), ""), "")
    layers.add("name", name)

    typed = _numbered(checks, "Each pore point, as typed", max(room.points, 1))
    block = typed.add("block", call("INT", (typed.here("number") - 1) / layout.POINTS_ACROSS))
    across = typed.here("number") - block * layout.POINTS_ACROSS
    cells = {
        name: call("INDEX", layout.PORE_TABLE, len(PORE_NUMBERS) * block + row, across)
        for row, name in enumerate(PORE_NUMBERS, 1)
    }
    of_points = checks.add("Pore points' problems", _check_rows(typed, "Pore point", cells, PORE_NUMBERS))
    points = _numbered(values, "Each pore point", typed.count)
    point = PorePoint(**_read_rows(typed, points, PORE_NUMBERS, NO_WATER))
    point_count = values.add("Pore points", call("SUM", points.all("is filled")))

    empty = call("IF", call("SUM", layers.all("is filled")) == 0, "There are no layers. ", "")
    found = join(*_lack_of_room(checks, room, typed), empty, of_settings, of_layers, of_points)
    is_whole = values.add("The inputs have their shapes", _is_whole(room))
    found = values.add("Problems in single cells", call("IF", is_whole, found, BROKEN))
    problem = values.add("The same, if cells were deleted", call("IFERROR", found, BROKEN))
    return Reading(settings._replace(Units=units.word), layers, layer, points, point, point_count, problem)


def _numbered(side: Side, title: str, count: int) -> Columns:
    table = side.table(title, count)
    table.add_values("number", range(1, count + 1))
    return table


def _read_settings(checks: Side, values: Side) -> tuple[Settings, Expr]:
    found = {}
    problems = []
    for row, name in enumerate(layout.SHEET_SETTINGS, 1):
        setting = SETTINGS[name]
        typed = checks.add(f"{name} as typed", as_typed(call("INDEX", layout.SETTINGS_TABLE, row, 2)))
        if isinstance(setting, Choice):
            found[name] = values.add(name, call("IF", typed == "", getattr(Settings(), name), typed))
            is_word = call("OR", typed == "", *(typed == word for word in setting.words))
            problem = call("IF", is_word, "", f"{name} must be {either(setting.words)}. ")
        else:
            found[name] = values.add(name, number_or(typed, setting.default))
            problem = number_problem(typed, setting, name)
        problems.append(checks.add("Its problem", problem))
    return Settings(**found), checks.add("Settings' problems", join(*problems))  # type: ignore[arg-type]


def _check_rows(
    table: Columns, noun: str, cells: Mapping[str, Expr], numbers: Mapping[str, Quantity]
) -> Expr:
    typed = {name: table.add(name, as_typed(cell)) for name, cell in cells.items()}
    is_filled = table.add("is filled", call("IF", join(*typed.values()) == "", 0, 1))
    gap = table.add_running(
        "gap", None, call("IF", above(is_filled) == 0, "The one before it is blank: close the gap. ", "")
    )
    problems = [
        table.add(f"{name} problem", number_problem(typed[name], each, name))
        for name, each in numbers.items()
    ]
    return first_in(table, "problem", noun, join(gap, *problems))


def _read_rows(
    typed: Columns, table: Columns, numbers: Mapping[str, Quantity], unused: float
) -> dict[str, Expr]:
    rows = range(table.count)
    table.add_values("is filled", [typed.at("is filled", row) for row in rows])
    for name, quantity in numbers.items():
        default = unused if quantity.default is None else quantity.default
        table.add_values(name, [number_or(typed.at(name, row), default) for row in rows])
    return {name: table.here(name) for name in numbers}


def _lack_of_room(side: Side, room: SoilRoom, points: Columns) -> list[Expr]:
    """A layer or a point that is typed past the last cell for it would otherwise be left out unseen."""
    overflows = {f"{room.layers} layers": call("COUNTA", layout.BELOW_LAYER_TABLE) > 0}
    if points.count % layout.POINTS_ACROSS:
        read = call("COUNT", *map(points.all, PORE_NUMBERS)) if room.points else 0
        overflows[f"{room.points} pore points"] = call("COUNT", layout.PORE_TABLE) > read
    return [
        side.add(
            "Lack of room", call("IF", holds, f"This package holds {what}. For more, {WRITE_AGAIN}. ", "")
        )
        for what, holds in overflows.items()
    ]


def _is_whole(room: SoilRoom) -> Expr:
    blocks = max(math.ceil(room.points / layout.POINTS_ACROSS), 1)
    shapes = (
        (layout.LAYER_TABLE, room.layers, len(LAYER_COLUMNS)),
        (layout.LAYER_AREA, room.layers + 2, len(LAYER_COLUMNS)),
        (layout.SETTINGS_TABLE, len(layout.SHEET_SETTINGS), 2),
        (layout.PORE_TABLE, len(PORE_NUMBERS) * blocks, layout.POINTS_ACROSS),
    )
    sizes = (
        (call("ROWS", cells) == rows, call("COLUMNS", cells) == columns) for cells, rows, columns in shapes
    )
    return call("AND", *(test for pair in sizes for test in pair))
