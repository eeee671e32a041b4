"""The hand-off beside the summary: straight pieces of surcharge, earth and water, as one block to copy."""

from typing import NamedTuple

import numpy as np

from ..._core import handoff
from ..._core.algebra import Value
from ..._core.handoff import Piece
from ..._core.simplified import MOST_POINTS
from ..._core.units import Dimension, Units
from ..._formulas.expression import Expr, call
from .. import names, styles
from ..page import Page
from ..side import Columns, Side, above
from ..soil.layout import DEPTHS, HAS_SOIL, IS_CURVED, IS_GEO4, RESISTS
from ..soil.room import SoilRoom

# A gap, and then the block's columns.
WIDTHS = (3, 11, 14, 17, 17, 20, 19, 22)
_TITLE = "Straight pieces for a wall program (not printed)"
_ROUNDED_UP = "No piece is below the pressure that it stands for."
_CURVED = "GEO4's surcharge at rest is curved: take its pieces from xl-surcharge calc --format diagram."


class _DiagramPoints(NamedTuple):
    """The points of the surcharge, earth and water diagrams in turn. `sign` is that of the safe side."""

    points: Columns
    sign: Value
    problem: Expr


def put_handoff(page: Page, top: int, soil: SoilRoom | None) -> None:
    """Write the block with its header in row `top`, and a pointer to it in the sheet's first row."""
    book, sheet = page.book, page.sheet
    source = _list_points(page.side, soil)
    pieces = _list_pieces(page.side, source, book.units)
    left = page.columns + 2
    note = call("IF", source.sign > 0, _ROUNDED_UP, handoff.ROUNDED_DOWN)
    sheet.put(1, left, f"{_TITLE}: see row {top}, below.", styles.NOTE)
    sheet.put(top - 3, left, _TITLE, styles.SIDE_TITLE)
    cell = sheet.put(top - 2, left, call("IF", source.problem == "", note, source.problem), styles.NOTE)
    sheet.mark_where(cell, f'{source.problem}<>""', color=styles.ALERT)

    headings = map(book.label, handoff.HEADINGS, (Dimension.LENGTH, Dimension.PRESSURE) * 2)
    columns = {"Part": pieces.here("part")} | dict(
        zip(headings, map(pieces.here, Piece._fields), strict=True)
    )
    for end in ("Top", "Bottom"):
        load = handoff.safely_rounded(
            pieces.here(f"at_{end.lower()}") * names.SPACING, source.sign, book.units
        )
        columns[book.label(f"{end}, per pile", Dimension.LINE_LOAD)] = call("IF", names.SPACING > 0, load, "")
    sheet.put_across(top, left, list(columns), styles.SIDE_HEADER)
    for column, (heading, value) in enumerate(columns.items(), left):
        pieces.add(heading, call("IF", pieces.here("first") == 0, "", value))
        shown = call("INDEX", pieces.all(heading), Expr("{index}") + 1)
        sheet.put_down(top + 1, column, pieces.count, shown, styles.SMALL._replace(align="center"))
    book.name(names.HANDOFF, sheet.range(top + 1, left, pieces.count, len(columns)))


def _list_points(side: Side, soil: SoilRoom | None) -> _DiagramPoints:
    """List the points of each part's diagram. A row that is not needed has empty text for its depth."""
    rows: list[tuple[Value, ...]] = []

    def add(part: str, depths: Expr, pressures: Expr, count: int, applies: Value) -> None:
        for row in range(1, count + 1):
            depth = call("IF", applies, call("INDEX", depths, row), "")
            rows.append((part, depth, call("INDEX", pressures, row), int(depths is DEPTHS)))

    is_geo4: Value = IS_GEO4 if soil else np.False_
    add("surcharge", names.SIMPLIFIED_DEPTHS, names.SIMPLIFIED_PRESSURE, MOST_POINTS, ~is_geo4)
    sign: Value = 1
    problem = names.PROBLEM
    if soil:
        for part, applies in (("Surcharge", is_geo4), ("Earth", HAS_SOIL), ("Water", HAS_SOIL)):
            add(part.lower(), DEPTHS, Expr(f"{part}Pressure"), soil.rows, applies)
        sign = side.add("The safe side", call("IF", RESISTS, -1, 1))
        problem = call("IF", names.SOIL_PROBLEM == "", call("IF", IS_CURVED, _CURVED, ""), names.SOIL_PROBLEM)
    points = side.table("The points of each part of the hand-off", len(rows))
    for label, values in zip(("part", "h", "p", "is rounded"), zip(*rows, strict=True), strict=True):
        points.add_values(label, values)
    return _DiagramPoints(points, sign, side.add("Why there is no hand-off", problem))


def _list_pieces(side: Side, source: _DiagramPoints, units: Units) -> Columns:
    """Join the points into straight pieces, a row to a Piece. A spare row has 0 in its column first."""
    points = source.points
    h, p, last = points.here("h"), points.here("p"), Expr("{last}")
    # Each part starts again at a depth of 0.
    is_deeper = call("AND", h != "", h > above(h))
    is_stretch = points.add_running("ends a stretch", 0, call("IF", is_deeper, 1, 0)) == 1
    slope, _, end = (
        points.add_running(label, 0, call("IF", is_stretch, value, last))
        for label, value in (("slope", (p - above(p)) / (h - above(h))), ("reaches", h), ("ends with", p))
    )
    runs_on = (above(h) > 0) & handoff.runs_on(slope, above(slope), above(p), above(end))
    points.add_running("pieces so far", 0, last + call("IF", is_stretch, call("IF", runs_on, 0, 1), 0))
    so_far = points.all("pieces so far")
    count = side.add("Pieces", call("IF", source.problem == "", call("MAX", so_far), 0))

    pieces = side.table("The pieces of the hand-off", points.count - 1)
    number = Expr("{index}") + 1
    first = pieces.add("first", call("IF", number > count, 0, call("MATCH", number, so_far, 0)))
    final = pieces.add("final", call("IF", first == 0, 0, call("MATCH", number, so_far, 1)))

    def add(label: str, value: Value) -> Expr:
        return pieces.add(label, call("IF", first == 0, 0, value))

    def of_point(label: str, row: Value) -> Expr:
        return call("INDEX", points.all(label), row)

    is_rounded = add("is rounded", of_point("is rounded", first)) == 1

    def pressure(label: str, row: Value) -> Expr:
        exact = of_point(label, row)
        return call("IF", is_rounded, handoff.safely_rounded(exact, source.sign, units), exact)

    add("part", of_point("part", first))
    own = Piece(
        add("exact top", of_point("h", first - 1)),
        add("at_top", pressure("p", first - 1)),
        add("exact bottom", of_point("reaches", final)),
        add("at_bottom", pressure("ends with", final)),
    )
    joint = handoff.joint(Piece(*map(above, own)), own, source.sign)
    pieces.add_running("top", 0, call("IF", is_rounded & (own.top > 0), joint, own.top))
    next_top = call("INDEX", pieces.all("top"), np.minimum(number + 1, pieces.count))
    add("bottom", call("IF", next_top > pieces.here("top"), next_top, own.bottom))
    return pieces
