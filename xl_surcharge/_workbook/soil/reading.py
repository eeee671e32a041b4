"""The soil's inputs as the sheets read them, and what is wrong with each cell on its own."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..._core.quantity import Quantity
from ..._core.soil.model import (
    GROUND_NUMBERS,
    LAYER_NUMBERS,
    MAX_GROUND_POINTS,
    MINIMUM_WORDS,
    NO_WATER,
    PORE_NUMBERS,
    SETTINGS,
    Layer,
    PorePoint,
    Settings,
    WordSetting,
)
from ..._formulas.expression import Expr, call, join
from ..._tables.cells import either
from ..._tables.soil import LAYER_COLUMNS
from ..book import Book
from ..side import Columns, Side, above
from ..typed import WRITE_AGAIN, as_typed, first_message, number_or, number_problem
from . import layout
from .cells import numbered, told_if
from .room import SoilRoom

BROKEN = (
    "Rows, columns or cells were inserted or deleted on the Soil sheet. Undo that, and use the spare rows. "
)


class Reading(NamedTuple):
    """`layer` and `point` hold the cells of any one row of `layers` and `points`, with blanks as defaults.

    Every table also has the columns number and "is filled". `ground` is None if there is no room for it.
    """

    settings: Settings
    layers: Columns
    layer: Layer
    points: Columns
    point: PorePoint
    point_count: Expr
    problem: Expr
    ground: Columns | None


def first_in(table: Columns, label: str, noun: str, messages: Expr) -> Expr:
    """The first filled row's message, such as "Layer 2: ...", or ""."""
    text = table.add(f"{label}, if any", call("IF", table.here("is filled") == 0, "", messages))
    return first_message(
        table, label, call("IF", text == "", "", join(f"{noun} ", table.here("number"), ": ", text))
    )


def read_soil(book: Book, checks: Side, values: Side, room: SoilRoom) -> Reading:
    """The cells are checked beside the inputs, and their values stand beside the working.

    Until a layer is typed, the settings and the pore points count as blank.
    """
    typed = numbered(checks, "Each layer, as typed", room.layers)
    columns = enumerate(LAYER_COLUMNS, 1)
    number = typed.here("number")
    cells = {name: as_typed(call("INDEX", layout.LAYER_TABLE, number, place)) for place, name in columns}
    of_layers = checks.add("Layers' problems", _check_rows(typed, "Layer", cells, LAYER_NUMBERS))
    layers = numbered(values, "Each layer", room.layers)
    layer = Layer(**_read_rows(typed, layers, LAYER_NUMBERS, 0))  # type: ignore[arg-type]
    name = call("IFERROR", join(call("INDEX", layout.LAYER_TABLE, layers.here("number"), 1), ""), "")
    layers.add("name", name)
    layers.add("place", join("Layer ", layers.here("number")))
    book.name(layout.HAS_SOIL, values.add("There is soil", call("SUM", layers.all("is filled")) > 0))
    settings, of_settings = _read_settings(checks, values)

    typed = numbered(checks, "Each pore point, as typed", room.points)
    block = typed.add("block", call("INT", (typed.here("number") - 1) / layout.POINTS_ACROSS))
    across = typed.here("number") - block * layout.POINTS_ACROSS
    cells = {
        name: _with_soil(layout.PORE_TABLE, len(PORE_NUMBERS) * block + row, across)
        for row, name in enumerate(PORE_NUMBERS, 1)
    }
    of_points = checks.add("Pore points' problems", _check_rows(typed, "Pore point", cells, PORE_NUMBERS))
    points = numbered(values, "Each pore point", typed.count)
    point = PorePoint(**_read_rows(typed, points, PORE_NUMBERS, NO_WATER))
    point_count = values.add("Pore points", call("SUM", points.all("is filled")))

    ground, of_ground = _read_ground(checks, values) if room.takes_ground else (None, [])

    # A layer that is typed under the table would otherwise be left out unseen.
    below = layout.BELOW_LAYER_TABLE
    overflows = (call("COUNT", below) > 0) | (call("COUNTA", below) > layout.MOST_CELLS_OF_A_NOTE)
    no_room = (
        f"This package holds {room.layers} layers, and one is typed under them. For more, {WRITE_AGAIN}. "
    )
    found = join(told_if(overflows, no_room), of_settings, of_layers, of_points, *of_ground)
    is_whole = values.add("The inputs have their shapes", _is_whole(room))
    found = values.add("Problems in single cells", call("IF", is_whole, found, BROKEN))
    problem = values.add("The same, if cells were deleted", call("IFERROR", found, BROKEN))
    settings = settings._replace(Units=book.units.word)
    return Reading(settings, layers, layer, points, point, point_count, problem, ground)


def _read_ground(checks: Side, values: Side) -> tuple[Columns, list[Expr]]:
    """Also its problems."""
    typed = numbered(checks, "Each ground point, as typed", MAX_GROUND_POINTS)
    columns = enumerate(GROUND_NUMBERS, 1)
    cells = {name: _with_soil(layout.GROUND_TABLE, typed.here("number"), place) for place, name in columns}
    problem = checks.add("Ground points' problems", _check_rows(typed, "Ground point", cells, GROUND_NUMBERS))
    points = numbered(values, "Each ground point", typed.count)
    _read_rows(typed, points, GROUND_NUMBERS, NO_WATER)
    too_many = f"The ground takes {MAX_GROUND_POINTS} points, and one is typed under them. "
    return points, [told_if(call("COUNT", layout.BELOW_GROUND_TABLE) > 0, too_many), problem]


def _with_soil(cells: Expr, row: Any, column: Any) -> Expr:
    return told_if(layout.HAS_SOIL, as_typed(call("INDEX", cells, row, column)))


def _read_settings(checks: Side, values: Side) -> tuple[Settings, Expr]:
    found = {}
    problems = []
    for row, name in enumerate(layout.SHEET_SETTINGS, 1):
        setting = SETTINGS[name]
        typed = checks.add(f"{name} as typed", _with_soil(layout.SETTINGS_TABLE, row, 2))
        for word, share in MINIMUM_WORDS.items() if name == "MinimumActive" else ():
            typed = checks.add(f"The same, if {word}", call("IF", typed == word, share, typed))
        if isinstance(setting, WordSetting):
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
    typed = {name: table.add(name, cell) for name, cell in cells.items()}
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


def _is_whole(room: SoilRoom) -> Expr:
    blocks = room.points // layout.POINTS_ACROSS
    shapes = (
        (layout.LAYER_TABLE, room.layers, len(LAYER_COLUMNS)),
        (layout.LAYER_AREA, room.layers + 2, len(LAYER_COLUMNS)),
        (layout.SETTINGS_TABLE, len(layout.SHEET_SETTINGS), 2),
        (layout.PORE_TABLE, len(PORE_NUMBERS) * blocks, layout.POINTS_ACROSS),
        *[(layout.GROUND_TABLE, MAX_GROUND_POINTS, len(GROUND_NUMBERS))] * room.takes_ground,
    )
    sizes = (
        (call("ROWS", cells) == rows, call("COLUMNS", cells) == columns) for cells, rows, columns in shapes
    )
    return call("AND", *(test for pair in sizes for test in pair))
