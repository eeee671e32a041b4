"""The table of the points of the ground behind the wall."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from .._core.errors import InputError
from .._core.soil.model import GROUND_NUMBERS, MAX_GROUND_POINTS, GroundPoint
from .._core.units import Dimension, Units
from . import cells
from .layout import Names, TableLayout
from .measures import leading_number
from .table import InputTable

_FROM_WALL = "((from|behind)(the)?(faceof(the)?)?wall(face)?)?"
_ABOVE_TOP = "above(the)?(top(of(the)?wall)?|walltop)"


def _is_point(row: Sequence[Any]) -> bool:
    are_numbers = [leading_number(cell) is not None for cell in row if not cells.is_blank(cell)]
    return len(are_numbers) > 1 and are_numbers[0] and any(are_numbers[1:])


LAYOUT = TableLayout(
    what="a ground table",
    names=Names(
        ("Name", *GROUND_NUMBERS),
        {
            "Name": "point(name|no|number)?",
            "Distance": f"x|(ground|horizontal)?(dist(ance)?|offset){_FROM_WALL}",
            "Rise": f"y|(ground)?rise({_ABOVE_TOP})?|height{_ABOVE_TOP}",
        },
    ),
    key="Distance",
    signs=(("Distance",), ("Rise",)),
    text_columns=("Name",),
    meanings={
        "Name": "the point's name",
        "Distance": "the whole distance from the wall face, not that from the point before",
        "Rise": "the height above the top of the wall, not an elevation",
    },
    mistaken_for=dict.fromkeys(("elevation", "elev", "el", "level", "height", "z"), "Rise")
    | dict.fromkeys(("run", "station"), "Distance"),
    pairs=(("Distance", "Rise"),),
    qualifiers=(),
    is_row=_is_point,
    extras=(),
    advice={},
)


def _sample(units: Units) -> str:
    length = units.label(Dimension.LENGTH)
    return f"Distance ({length}),Rise ({length})\n5,0\n25,10"


def ground_table(source: Any, units: Units) -> InputTable:
    return InputTable(source, "ground", LAYOUT, units, partial(_sample, units))


def points_of(table: InputTable, notes: list[str]) -> tuple[GroundPoint, ...]:
    points = tuple(GroundPoint(*map(row.number, GROUND_NUMBERS.values())) for row in table.rows)
    table.check_other_columns(table.rows, {})
    table.finish(partial(_sample, table.units), notes)
    if not 0 < len(points) <= MAX_GROUND_POINTS:
        raise InputError(
            f"{table.label} has {len(points):,} points, and needs from 1 to {MAX_GROUND_POINTS}."
        )
    return points
