"""Formulas that move each of a drawing's labels until it is clear of those before it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._formulas.expression import Expr, call
from ..charts import Label
from ..side import Columns, Side

# What is not shown stands outside the chart, since a formula cannot give an empty cell.
OUTSIDE = -99
# Of 8 pt type: a digit's width, which few words exceed, and the height that a line needs.
LETTER = 4.5
TEXT_HEIGHT = 9
# A chart sets a label this far to the side of its point.
_OFFSET = 2
_SIDES = {"l": -1, "ctr": 0, "r": 1}
# A label that is in the way of another tries these multiples of its step.
_TRIES = (0, 1, -1, 2, -2)
_COLUMNS = ("text", "x", "y", "step in x", "step in y", "half a box's width", "half height", "is needed")


class Wish(NamedTuple):
    """Where a label would best stand, by the values of _COLUMNS. With no `ink` it is a box to avoid."""

    values: Sequence[Any]
    side: str = "ctr"
    ink: tuple[str, bool] | None = None


def fit(side: Side, title: str, size: tuple[float, float], wishes: Sequence[Wish]) -> list[Label]:
    """The labels, within a chart of that size."""
    # The first row has none above it to keep clear of.
    wishes = [Wish([" ", OUTSIDE, OUTSIDE, 0, 0, 0, 0, 1]), *wishes]
    table = side.table(f"{title}: labels that move to find room, and the boxes that they avoid", len(wishes))
    for place, label in enumerate(_COLUMNS):
        table.add_values(label, [wish.values[place] for wish in wishes])
    table.add_values("side", [_SIDES[wish.side] for wish in wishes])
    text = table.here("text")
    is_text = text != " "
    half = call("IF", is_text, call("LEN", text) * LETTER / 2 + 1, table.here("half a box's width"))
    offset = table.add("to its middle", table.here("side") * (table.add("half width", half) + _OFFSET))
    # These two are written last, since each row's steps depend on them in the rows above.
    middles = []
    for label in ("middle's x", "middle's y"):
        table.leave_gap()
        middles.append(table.reserve(label))

    unmoved = call("IF", table.here("is needed") == 1, 0, "")
    found = unmoved
    for steps in reversed(_TRIES):
        found = call("IF", _is_free(table, size, *_middle(table, steps)), steps, found)
    taken = table.add_running("steps", 0, call("IF", is_text, found, unmoved))
    has_room = taken != ""
    for column, middle in zip(middles, _middle(table, taken), strict=True):
        side.sheet.put_down(table.top, column, table.count, call("IF", has_room, middle, OUTSIDE))
    table.add("text shown", call("IF", has_room, text, " "))
    table.add("x shown", call("IF", has_room & is_text, table.here("middle's x") - offset, OUTSIDE))

    labels = []
    for index, wish in enumerate(wishes):
        text, x, y = (table.at(label, index) for label in ("text shown", "x shown", "middle's y"))
        if wish.ink:
            labels.append(Label(text, x, y, wish.side, *wish.ink, is_backed=True))
    return labels


def _middle(table: Columns, steps: Value) -> tuple[Value, Value]:
    x, y, offset, step_x, step_y = map(table.here, ("x", "y", "to its middle", "step in x", "step in y"))
    return x + offset + steps * step_x, y + steps * step_y


def _is_free(table: Columns, size: tuple[float, float], x: Value, y: Value) -> Expr:
    """Whether a row's label, with its middle there, is inside the chart and meets none above it."""

    def earlier(label: str) -> Expr:
        return Expr(f"{table.at(label, 0)}:${table.letter(label)}{{above}}", is_array=True)

    half_width, half_height = table.here("half width"), table.here("half height")
    meets_x = np.abs(earlier("middle's x") - x) < earlier("half width") + half_width
    meets_y = np.abs(earlier("middle's y") - y) < earlier("half height") + half_height
    return call(
        "AND",
        np.abs(x - size[0] / 2) <= size[0] / 2 - half_width,
        np.abs(y - size[1] / 2) <= size[1] / 2 - half_height,
        call("SUMPRODUCT", meets_x & meets_y) == 0,
    )
