"""The sheet that shows how the pressure and the design force vary along the wall."""

from typing import NamedTuple

import numpy as np
from openpyxl.formatting.rule import ColorScaleRule

from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names, styles
from ..book import Book
from ..charts import Frame, Label, Line, line_through
from ..loads.checked import Checked
from ..loads.reading import of_type
from ..loads.sections import DEPTHS, EVEN_SECTIONS, Sections, try_sections
from ..loads.stored_searches import look_up
from ..page import LINE, PORTRAIT_WIDTH, Page
from ..side import Columns

TITLE = "Along the wall"
_CHART_HEIGHT = 210
_MOST_LABELS = 20
_LENGTH = Dimension.LENGTH
_FORCE = Dimension.LINE_LOAD


class Worst(NamedTuple):
    """The worst section and its design force. `may_miss` holds when some that face a load were not tried."""

    y: Expr
    force: Expr
    may_miss: Expr


def add_along_wall(book: Book, checked: Checked) -> Worst:
    page = Page(book, TITLE, [PORTRAIT_WIDTH / (EVEN_SECTIONS + 1)] * (EVEN_SECTIONS + 1))
    page.start()
    page.put_head("Along the wall")
    sections = try_sections(page.side, checked, book.units)
    with checked.rows.only_first(checked.layout.detailed_rows):
        _put_plan(page, checked, sections.table)
    _put_map(page, sections)
    worst = _put_forces(page, checked, sections)
    page.finish()
    return worst


def _put_plan(page: Page, checked: Checked, sections: Columns) -> None:
    book = page.book
    side = page.side
    rows = checked.rows
    is_whole = rows.count == len(checked.layout.row_types)
    page.heading("Plan" if is_whole else f"Plan of the loads in the first {rows.count} rows")
    top, count = page.space(_CHART_HEIGHT)
    first = sections.at("section", 0)
    last = sections.at("section", EVEN_SECTIONS - 1)
    # Past every near edge, but not to the end of a very wide load.
    past_near_edges = 1.2 * call("MAX", rows.all("near")) + 3 * names.HEIGHT
    reach = side.add(
        "The plan's depth",
        call("MAX", names.HEIGHT, call("MIN", call("MAX", rows.all("far")), past_near_edges)),
    )

    def add(label: str, value: Expr, unused: Expr | float | str) -> Expr:
        return rows.add(f"plan {label}", call("IF", rows.here("type") == "", unused, value))

    # A point load is drawn as a small box.
    is_point = rows.here("half_length") == 0
    varies = rows.here("varies") == 1
    far = rows.here("far")
    across = call("IF", is_point, (last - first) / 200, 0)
    back = call("IF", is_point, reach / 60, 0)
    left = add("left", call("IF", varies, rows.here("first Y") - across, first), names.SECTION)
    right = add("right", call("IF", varies, rows.here("last Y") + across, last), names.SECTION)
    front = add("front", np.maximum(rows.here("near") - back, 0), 0)
    # A pressure that is given directly stands on the wall.
    is_lateral = of_type(checked.types, "is_lateral", rows.here("type number")) == 1
    endless = call("IF", is_lateral, 0, reach)
    rear = add("rear", call("IF", far == "", endless, np.minimum(far + back, reach)), 0)
    text = add("label", join(rows.here("number"), ""), " ")
    middle = add("middle", (front + rear) / 2, 0)

    outline = [(left, front), (left, rear), (right, rear), (right, front), (left, front)]
    points: list[tuple[Expr, Expr] | None] = []
    for index in range(rows.count):
        points += [*((rows.of_row(x, index), rows.of_row(y, index)) for x, y in outline), None]
    section = [(names.SECTION, 0), (names.SECTION, reach)]
    lines = [
        line_through(side, "Wall", [(first, 0), (last, 0)], width=4),
        line_through(
            side, "Loads, by number (an endless one is cut off)", points, color=charts.ORANGE, width=1.25
        ),
        line_through(side, "Section checked", section, color=charts.BLUE, dash="dash"),
    ]
    labels = [
        Label(rows.of_row(text, index), rows.of_row(right, index), rows.of_row(middle, index))
        for index in range(min(rows.count, _MOST_LABELS))
    ]
    axes = book.label("Y, along the wall", _LENGTH), book.label("Back from the wall", _LENGTH)
    charts.add_line_chart(page.sheet, Frame(top, 1, count, page.columns), lines, axes, labels)


def _put_map(page: Page, sections: Sections) -> None:
    book, sheet = page.book, page.sheet
    page.heading(book.label("Elevation: sum of the loads, with no minimum", Dimension.PRESSURE))
    edge = styles.HEADER._replace(wrap=False, shrink=True)
    top = page.take(LINE, DEPTHS + 1)
    sheet.put(top, 1, "h \\ Y", edge)
    style = styles.CENTERED._replace(size=9).showing("0.0" if book.units.word == "si" else "0")
    for row in range(DEPTHS):
        sheet.put(top + 1 + row, 1, sections.pressures.at("h", row), book.number(_LENGTH, edge))
    for index in range(EVEN_SECTIONS):
        sheet.put(top, 2 + index, sections.table.at("section", index), edge)
        for row in range(DEPTHS):
            sheet.put(top + 1 + row, 2 + index, sections.pressures.at("sum", index * DEPTHS + row), style)
    shading = ColorScaleRule(  # type: ignore[no-untyped-call]
        start_type="num", start_value=0, start_color="FFFFFF", end_type="max", end_color="E8833A"
    )
    sheet.worksheet.conditional_formatting.add(
        sheet.address(sheet.range(top + 1, 2, DEPTHS, EVEN_SECTIONS)), shading
    )


def _put_forces(page: Page, checked: Checked, sections: Sections) -> Worst:
    """While the inputs are as written, the worst section is the one that `calc` found on the whole wall."""
    book = page.book
    side = page.side
    table = sections.table
    is_fresh, section, force, _ = look_up(side, checked.searches, checked.fingerprint)
    greatest = call("MAX", table.all("force"))
    tried = call("INDEX", table.all("section"), call("MATCH", greatest, table.all("force"), 0))
    worst = Worst(
        side.add("The worst section", call("IF", is_fresh, section, tried)),
        side.add("Its design force", call("IF", is_fresh, force, greatest)),
        sections.is_partial & ~is_fresh,
    )
    page.heading("Design force, from the top to the bottom depth")
    how = call(
        "IF",
        is_fresh,
        "Greatest force on the wall, by calc's search",
        "Greatest force at the sections tried, estimated",
    )
    for label, force, y in (
        ("At the section checked", names.RESULTANT, names.SECTION),
        (how, worst.force, worst.y),
    ):
        page.paragraph(join(label, ": ", book.in_words(force, _FORCE), " at Y = ", book.in_words(y, _LENGTH)))

    y = table.add("in order", call("SMALL", table.all("section"), Expr("{index}") + 1))
    table.add("its force", call("INDEX", table.all("force"), call("MATCH", y, table.all("section"), 0)))
    checked_at = [(names.SECTION, 0), (names.SECTION, names.RESULTANT)]
    lines = [
        Line("Estimated at the sections tried", table.all("in order"), table.all("its force"), width=1.5),
        line_through(side, "Section checked", checked_at, color=charts.BLUE, dash="dash"),
    ]
    top, count = page.space(min(page.room, _CHART_HEIGHT))
    axes = book.label("Y, along the wall", _LENGTH), book.label("Force", _FORCE)
    charts.add_line_chart(page.sheet, Frame(top, 1, count, page.columns), lines, axes)
    return worst
