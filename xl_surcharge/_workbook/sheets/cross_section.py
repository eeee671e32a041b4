"""The cross-section, drawn to scale from the live inputs, with a dimension line for each load."""

from typing import Any

import numpy as np

from ..._core.algebra import Value
from ..._core.loads import Load, Place
from ..._core.units import Dimension, Units
from ..._formulas.expression import Expr, call, join
from .. import charts, names, styles
from ..charts import Label, Line, label_at, line_through
from ..loads.by_type import add_by_type
from ..loads.checked import Checked
from ..loads.reading import of_type
from ..page import HEADING_HEIGHT, LINE, POINTS_PER_DIGIT, Page
from ..scale import FRONT_AT, WALL_AT, Point, Scale
from ..side import Columns, Side
from ..soil import drawing
from ..soil.layers import Layers

_MOST_DIMENSIONS = 14
_NAME_LETTERS = 26
# In points.
_RIGHT_MARGIN = 120
_DIMENSION_SPACING = 11
_LOAD_HEIGHT = 12
_ARROW_HEIGHT = 20
_BARB = 2.5
_PRESSURE_WIDTH = 24
_LEAST_DEPTH = 100
_BEST_DEPTH = 220


def add_cross_section(page: Page, room: float, checked: Checked, soil: Layers | None) -> None:
    side, rows = page.side, checked.rows
    labeled = min(rows.count, _MOST_DIMENSIONS)
    sky = _DIMENSION_SPACING * labeled + _ARROW_HEIGHT + 6
    least = drawing.LEAST_DEPTH if soil else _LEAST_DEPTH
    depth = room - HEADING_HEIGHT - 2 * LINE - sky
    # With too little room it takes a page of its own.
    height = sky + (min(depth, _BEST_DEPTH) if depth >= least else _BEST_DEPTH)
    page.heading("Cross-section", followed_by=height + LINE + 0.75)
    top, _ = page.space(height)
    width = sum(page.widths) * POINTS_PER_DIGIT
    height -= LINE
    right = width - (drawing.RIGHT_MARGIN if soil else _RIGHT_MARGIN)

    # Past every near edge, but not to the end of a very wide load.
    near, far = (call("MAX", rows.all(label)) for label in ("near", "far"))
    reach = call("MAX", names.HEIGHT, call("MIN", far, 1.2 * near + 3 * names.HEIGHT))
    deepest = call("MAX", names.HEIGHT, names.BOTTOM, rows.all("Depth"))
    rise: Value = -call("MIN", 0, rows.all("Depth"))
    if soil:
        reach = side.add("Cross-section: its reach", reach)
        rise = side.add("Cross-section: its rise", np.maximum(rise, drawing.rise_within(soil, reach)))
    per_length = call("MIN", (right - WALL_AT) / reach, (height - sky - 8) / (deepest + rise))
    per_length = side.add("Cross-section: points to a unit of length", per_length)
    scale = Scale(per_length, side.add("Cross-section: the wall's top", sky + rise * per_length), right)

    _place_loads(checked, page.book.units, scale, sky)
    lines, labels = _wall(page, scale, has_ground=soil is None)
    if soil:
        lines_of_soil, labels_of_soil = drawing.draw(page, soil, scale, (sky, height - 8))
        lines = lines_of_soil + lines
        labels = labels_of_soil + labels
    lines.append(
        _for_each_load(side, rows, "loads", rows.count, _outline(rows), color=charts.ORANGE, width=1.25)
    )
    lines.append(
        _for_each_load(side, rows, "dimensions", labeled, _dimension(rows), color=charts.GRAY, width=0.5)
    )
    labels += _load_labels(side, rows, labeled)
    charts.add_drawing(page.sheet, top, (width, height), lines, labels)
    caption = "To scale, but for the size of a load and the far end of a very wide one."
    if labeled < rows.count:
        caption += f" The loads of the first {labeled} rows are labeled."
    if rows.count < len(checked.layout.row_types):
        caption += f" Those after row {rows.count} are not drawn."
    if any(kind.is_lateral for kinds in checked.layout.own_kinds for kind in kinds):
        caption += " A pressure or horizontal load is drawn as its diagram."
    if soil is not None:
        caption += " Loads stand at their Depth. No batter or heel is drawn."
    page.paragraph(caption, style=styles.NOTE._replace(wrap=True))
    page.finish()


def _wall(page: Page, scale: Scale, *, has_ground: bool) -> tuple[list[Line], list[Label]]:
    side, top = page.side, scale.top
    base = side.add("Cross-section: the base", scale.y(names.HEIGHT))
    toe = side.add("Cross-section: the wall's end", scale.y(np.maximum(names.HEIGHT, names.BOTTOM)))
    at = WALL_AT - 18
    lines = [
        line_through(side, "wall", [(WALL_AT, top), (WALL_AT, toe)], width=4),
        line_through(side, "H", [(WALL_AT, top), (at, top), (at, base)], color=charts.GRAY, width=0.5),
    ]
    if has_ground:
        surface = [(FRONT_AT, base), (WALL_AT, base), (WALL_AT, top), (scale.right, top)]
        lines.append(line_through(side, "ground", surface))
    height, bottom = (page.book.as_given(each, Dimension.LENGTH) for each in (names.HEIGHT, names.BOTTOM))
    below = call("IF", names.BOTTOM > names.HEIGHT, join("Bottom depth ", bottom), " ")
    labels = [
        label_at(side, join("H = ", height), (at, (top + base) / 2), "l"),
        Label(side.add("A label in a chart", below), side.add("Its x", WALL_AT - 3), toe, "l"),
    ]
    return lines, labels


def _place_loads(checked: Checked, units: Units, scale: Scale, sky: float) -> None:
    """Add each load's corners to the checked loads. An unused row collapses onto the top of the wall."""
    rows = checked.rows
    far = checked.rows.here("far")
    level = checked.rows.here("Depth")

    def add(label: str, value: Value, unused: Value) -> Expr:
        return rows.add(f"drawn {label}", call("IF", rows.here("type") == "", unused, value))

    is_lateral: Value = False
    if checked.layout.may_be_lateral:
        is_lateral = (
            rows.add("is_lateral", of_type(checked.types, "is_lateral", rows.here("type number"))) == 1
        )
        end = call(
            "IF", rows.here("ends_at") == 0, names.BOTTOM, np.minimum(rows.here("ends_at"), names.BOTTOM)
        )
        level = level + rows.add("drawn_span", call("IF", is_lateral, np.maximum(end - level, 0), 0))

    def size_at(place: int) -> Value:
        """At the load's near or upper end, which is place 0, or at its other end."""

        def size(load: Load) -> Value:
            if load.kind.is_lateral:
                return load.kind.pressure(load, Place(place * Expr("{drawn_span}"), None, None, units))
            return (load.Q, load.Q2)[place] if "Q2" in load.kind.needs else None

        return add_by_type(rows, checked.layout.kinds, f"size_{place}", size, 1)

    sizes = [size_at(0), size_at(1)]
    first, last = (np.where(sum(sizes) > 0, size / np.maximum(*sizes), 1) for size in sizes)
    left = add("left", scale.x(rows.here("near")), WALL_AT)
    endless = np.where(is_lateral, WALL_AT, scale.right)
    right = add("right", call("IF", far == "", endless, scale.x(far)), WALL_AT)
    base = add("base", scale.y(level), scale.top)
    for label, share in (("top left", first), ("top right", last)):
        on_ground = base - np.where(left == right, _ARROW_HEIGHT, _LOAD_HEIGHT * share)
        add(label, np.where(is_lateral, scale.y(rows.here("Depth")), on_ground), scale.top)
    add("barb", np.where(is_lateral, 0, np.where(left == right, _BARB, 0)), 0)
    add("dimension", sky - _ARROW_HEIGHT + 4 - _DIMENSION_SPACING * rows.here("number"), scale.top)
    if checked.layout.may_be_lateral:
        for label, share in (("upper right", first), ("lower right", last)):
            add(label, np.where(is_lateral, left + _PRESSURE_WIDTH * share, right), WALL_AT)


def _outline(rows: Columns) -> list[Point]:
    """A box, or for a load with no width an arrow. A lateral load is its pressure's shape, on the wall."""
    corners = ("left", "base", "top left", "top right", "barb")
    left, base, top_left, top_right, barb = (rows.here(f"drawn {label}") for label in corners)
    rights = ("upper right", "lower right") if "drawn upper right" in rows else ("right", "right")
    upper, lower = (rows.here(f"drawn {label}") for label in rights)
    box = [(left, base), (left, top_left), (upper, top_right), (lower, base), (left, base)]
    return [(left - barb, base - 2 * barb), *box, (left + barb, base - 2 * barb)]


def _dimension(rows: Columns) -> list[Point]:
    """From the wall face to each edge, with a line down to it."""
    corners = ("left", "right", "top left", "top right", "dimension")
    left, right, top_left, top_right, level = (rows.here(f"drawn {label}") for label in corners)
    return [
        (WALL_AT, level),
        (left, level),
        (left, top_left),
        (left, level),
        (right, level),
        (right, top_right),
    ]


def _for_each_load(side: Side, rows: Columns, name: str, count: int, shape: list[Point], **look: Any) -> Line:
    points: list[Point | None] = []
    for index in range(count):
        for x, y in shape:
            points.append((rows.of_row(x, index) if isinstance(x, Expr) else x, rows.of_row(y, index)))
        points.append(None)
    return line_through(side, name, points, **look)


def _load_labels(side: Side, rows: Columns, count: int) -> list[Label]:
    """The name and size stand at the wall's end of the dimension line, and the distances past all loads."""
    is_unused = rows.here("type") == ""
    named = join(
        "(",
        rows.here("number"),
        ") ",
        call("LEFT", rows.here("name"), _NAME_LETTERS),
        ", ",
        rows.here("size"),
    )
    rows.add("drawn name", call("IF", is_unused, " ", named))
    rows.add(
        "drawn place", call("IF", is_unused, " ", join("(", rows.here("number"), ") ", rows.here("place")))
    )
    wall = side.add("Cross-section: the wall face", WALL_AT)
    right = side.add("Cross-section: past all the loads", call("MAX", rows.all("drawn right")))
    labels = []
    for index in range(count):
        name, place, level = (rows.at(f"drawn {label}", index) for label in ("name", "place", "dimension"))
        labels += [Label(name, wall, level, "l"), Label(place, right, level, "r")]
    return labels
