"""The first page: what was assumed, what stands where, and what the wall is designed for."""

from typing import Any

import numpy as np

from ..._core.job import Job
from ..._core.simplified import MOST_POINTS
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from .. import names, styles
from ..drawings import Curve, DrawnLoads, DrawnSoil, draw_section
from ..flow import LETTERS
from ..loads.simplified import SimplifiedCells, simplify
from ..loads.worked import Worked
from ..page import LINE, POINTS_PER_DIGIT, PORTRAIT_WIDTH, Page, unless_blank
from ..soil.layout import HAS_SOIL
from . import handoff
from .basis import assumptions
from .title_block import put_title_block, put_wall_block

TITLE = "Summary"
# The page is a grid of narrow columns, which its blocks merge as they need.
_COLUMNS = 31
_COLUMN_WIDTH = PORTRAIT_WIDTH / _COLUMNS
_MOST_LISTED = 12
# Of the list of loads: each column's heading, and how many of the page's it takes.
_LIST = {"": 1, "Load": 7, "Type and place": 13, "Source": 7, "Force": 3}
_LIST_ROW = 11.25
_RESULT_ROW = 12.75
_TALLEST_DRAWING = 340
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
_FORCE = Dimension.LINE_LOAD
_MOMENT = Dimension.MOMENT
_VALUE = styles.SMALL._replace(bold=True, align="left", shrink=True)
_UNBOUND = (
    "The surcharge functions are not working. With the add-in installed, press Alt+F8 and run "
    "RepairSurchargeFormulas. A package with LAMBDA functions needs Excel 365 or 2024."
)


def add_summary(
    worked: Worked, job: Job, drawn: DrawnLoads, soil: DrawnSoil | None, warnings: Expr, setback: Expr | None
) -> None:
    page = Page(worked.book, TITLE, [_COLUMN_WIDTH] * _COLUMNS, unprinted=handoff.WIDTHS)
    (put_wall_block if page.book.wall else put_title_block)(page, job.entries)
    _put_assumptions(page, worked)
    _put_results(page, worked, warnings)
    if setback is not None:
        page.paragraph(join("Setback: ", setback), 2)

    simplified = simplify(worked)
    listed = min(worked.rows.count, _MOST_LISTED) + 2
    below = 2 * LINE + 3 * _RESULT_ROW + 6 + _RESULT_ROW + listed * _LIST_ROW
    page.heading("Section and design pressure", note=f"pressures in {page.book.units.label(_PRESSURE)}")
    height = min(page.room - below - 2, _TALLEST_DRAWING)
    row, _ = page.space(height)
    design = Curve(worked.grid.all("h"), worked.grid.all("design"), worked.grid.count)
    lines = Curve(simplified.points.all("depth"), simplified.points.all("pressure"), MOST_POINTS)
    caption = draw_section(
        page, row, (PORTRAIT_WIDTH * POINTS_PER_DIGIT, height - 7), drawn, design, lines, soil
    )
    page.sheet.put(
        page.take(2 * LINE), 1, caption, styles.NOTE._replace(wrap=True, vertical="top"), columns=_COLUMNS
    )
    _put_simplified(page, simplified)
    page.take(6)
    handoff.put_handoff(page, page.row, worked.layout.soil)
    _put_loads(page, worked, listed)
    page.finish()


def _put_assumptions(page: Page, worked: Worked) -> None:
    """The paragraph of assumptions, or in its place what is wrong with the input."""
    text = call("IF", names.PROBLEM == "", assumptions(worked), names.PROBLEM)
    is_unbound = call("ISERROR", call("UNIFORM_SH", 1, 1))
    style = styles.PARAGRAPH._replace(vertical="center")
    row = page.take(4 * LINE + 1.5)
    cell = page.sheet.put(
        row, 1, text, style, columns=_COLUMNS, addin_call=call("IF", is_unbound, _UNBOUND, text)
    )
    is_wrong = f'OR({names.PROBLEM}<>"",LEFT({cell},30)="{_UNBOUND[:30]}")'
    page.sheet.mark_where(cell, is_wrong, color=styles.ALERT)


def _put_results(page: Page, worked: Worked, warnings: Expr) -> None:
    book = page.book
    sheet = page.sheet
    units = book.units
    per = "foot" if units.word == "us" else "meter"
    bottom = book.as_given(names.BOTTOM, _LENGTH)
    reach = call(
        "IF", names.BOTTOM == names.HEIGHT, join("the base at ", bottom), join("a depth of ", bottom)
    )
    page.heading("Results", note=join(f"per {per} of wall, from the top to ", reach))
    top = page.take(_RESULT_ROW, 3 + 2 * bool(worked.layout.soil))

    def put(row: int, label: Any, value: Any, dimension: Dimension, column: int = 1, unit: str = "") -> Expr:
        shown = (
            f'{styles.number_format(dimension, units).removesuffix("_)")}" {unit or units.label(dimension)}"'
        )
        sheet.put(top + row, column, label, styles.SMALL, columns=7)
        return sheet.put(top + row, column + 7, value, _VALUE.showing(shown), columns=5)

    def put_depth(row: int, value: Any) -> Expr:
        style = styles.SMALL._replace(align="left").showing(f'"at depth "0.00" {units.label(_LENGTH)}"')
        return sheet.put(top + row, 13, value, style, columns=7)

    depth = call("IF", names.RESULTANT == 0, 0, worked.top_moment / names.RESULTANT)
    book.name(names.RESULTANT, put(0, "Design force", worked.force, _FORCE))
    book.name(names.RESULTANT_DEPTH, put_depth(0, depth))
    book.name(names.BASE_MOMENT, put(1, "Moment about the base", worked.base_moment, _MOMENT))
    scope = sentence("of {} above it", book.in_words(worked.force_above_base, _FORCE))
    sheet.put(top + 1, 13, call("IF", names.BOTTOM == names.HEIGHT, "", scope), styles.SMALL, columns=7)
    book.name(names.PEAK_PRESSURE, put(2, "Peak pressure", worked.peak.pressure, _PRESSURE))
    book.name(names.PEAK_DEPTH, put_depth(2, worked.peak.depth))
    book.name(
        names.EQUIVALENT_UNIFORM, page.side.add("Equivalent uniform pressure", names.RESULTANT / names.BOTTOM)
    )

    force, moment = names.RESULTANT, names.BASE_MOMENT
    on_pile: Any = "Per pile, "
    if worked.layout.soil:
        has_soil = HAS_SOIL
        for row, label, name, dimension in (
            (3, "With earth and water", names.TOTAL_FORCE, _FORCE),
            (4, "Its moment about the base", names.TOTAL_MOMENT, _MOMENT),
        ):
            put(row, call("IF", has_soil, label, ""), call("IF", has_soil, name, ""), dimension)
        put_depth(3, call("IF", has_soil, names.TOTAL_DEPTH, ""))
        force = call("IF", has_soil, names.TOTAL_FORCE, force)
        moment = call("IF", has_soil, names.TOTAL_MOMENT, moment)
        on_pile = call("IF", has_soil, "Total per pile, ", on_pile)
    has_piles = names.SPACING > 0
    pounds = units.label(Dimension.FORCE)
    per_pile = (
        (
            names.PILE_FORCE,
            join(on_pile, book.as_given(names.SPACING, _LENGTH), " apart"),
            force,
            _FORCE,
            pounds,
        ),
        (names.PILE_MOMENT, "Its base moment", moment, _MOMENT, f"{pounds}-{units.label(_LENGTH)}"),
    )
    for row, (name, title, value, dimension, unit) in enumerate(per_pile, 1):
        value = call("IF", has_piles, value * names.SPACING, "")
        book.name(name, put(row, call("IF", has_piles, title, ""), value, dimension, 20, unit))
    sheet.put(top, 20, "Warnings", styles.SMALL)
    cell = sheet.put(
        top, 27, call("IF", warnings == 0, "None", join(warnings, ": see Inputs")), _VALUE, columns=5
    )
    sheet.mark_where(cell, f'{cell}<>"None"', color=styles.ALERT)


def _put_simplified(page: Page, simplified: SimplifiedCells) -> None:
    book = page.book
    sheet = page.sheet
    table = page.side.table("The simplified diagram, with its unused points blank", MOST_POINTS)
    top = page.take(_RESULT_ROW, 2)
    rows = (
        ("depth", "Depth", _LENGTH, names.SIMPLIFIED_DEPTHS),
        ("pressure", "Pressure", _PRESSURE, names.SIMPLIFIED_PRESSURE),
    )
    for row, (label, heading, dimension, name) in enumerate(rows, top):
        place = Expr("{index}") + 1
        table.add(
            label, call("IF", place > simplified.used, "", call("INDEX", simplified.points.all(label), place))
        )
        book.name(name, table.all(label))
        look = styles.SMALL._replace(bold=row == top, shrink=True)
        sheet.put(row, 1, book.label(heading, dimension), look, columns=4)
        for point in range(MOST_POINTS):
            value = unless_blank(table.at(label, point), call("ROUND", table.at(label, point), 3))
            sheet.put(row, 5 + 3 * point, value, look._replace(align="right"), columns=3)
    sheet.mark_where(
        sheet.range(top, 1, 1, _COLUMNS), f"COLUMN()<5+3*COUNT($E${top}:$AE${top})", fill=styles.HEADER_FILL
    )
    over = call("IF", names.RESULTANT > 0, 100 * (simplified.force / names.RESULTANT - 1), 0)
    text = sentence(
        "The simplified diagram's force is {}, {} % above the design force. Its moment about the base is {}.",
        book.in_words(simplified.force, _FORCE),
        call("ROUND", over, 0),
        book.in_words(simplified.base_moment, _MOMENT),
    )
    sheet.put(page.take(_RESULT_ROW), 1, text, styles.SMALL._replace(shrink=True), columns=_COLUMNS)


def _put_loads(page: Page, worked: Worked, count: int) -> None:
    """The first loads that act, what the rules add, and the design force."""
    book = page.book
    sheet = page.sheet
    rows = worked.rows
    table = page.side.table("The list of loads", count)
    place = Expr("{index}") + 1
    acting = worked.acting_count
    shown = page.side.add("Loads listed", call("IF", acting > count - 2, count - 3, acting))
    row = table.add("row", call("IF", place > shown, 0, worked.acting(place)))
    last_listed = page.side.add("The last of them", call("IF", shown > 0, worked.acting(shown), 0))
    rest = call("SUMPRODUCT", (rows.all("number") > last_listed) * rows.all("acts") * rows.all("own force"))
    added = names.RESULTANT - names.LOADS_FORCE
    others = (
        (acting > shown, join(acting - shown, " more loads: see Inputs"), rest),
        (abs(added) > 1e-6 * names.RESULTANT, _what_the_rules_add(worked), added),
        (True, "Design force", names.RESULTANT),
    )
    closing = page.side.table("The lines after the loads", len(others))
    closing.add_values("counts", [call("IF", applies, 1, 0) for applies, _, _ in others])
    closing.add_running("so far", closing.here("counts"), Expr("{last}") + closing.here("counts"))
    closing.add_values("text", [call("IF", applies, text, "") for applies, text, _ in others])
    closing.add_values("force", [force for _, _, force in others])
    line = table.add(
        "line",
        call("IF", row > 0, 0, call("IFERROR", call("MATCH", place - shown, closing.all("so far"), 0), 0)),
    )

    def listed(label: str, closed_by: str = "", span: float = 0) -> Expr:
        value = call("INDEX", rows.all(label), row)
        if span:
            letters = int(LETTERS * span / _COLUMNS)
            value = call(
                "IF", call("LEN", value) > letters, join(call("LEFT", value, letters - 2), "…"), value
            )
        after = call("IF", line > 0, call("INDEX", closing.all(closed_by), line), "") if closed_by else ""
        return table.add(label, call("IF", row > 0, value, after))

    is_staged = worked.is_envelope & (rows.here("Scenario") != "")
    rows.add(
        "place and scenario",
        join(rows.here("place"), call("IF", is_staged, join("; in ", rows.here("Scenario")), "")),
    )
    spans = list(_LIST.values())
    cells = [
        listed("number"),
        listed("name", span=spans[1]),
        # A place is mostly spaces, commas and narrow letters.
        listed("place and scenario", "text", 1.17 * spans[2]),
        listed("Source", span=spans[3]),
        listed("own force", "force"),
    ]
    lefts = np.cumsum([1, *spans[:-1]]).tolist()
    looks = [styles.SMALL._replace(align="left", shrink=True)] * 4 + [
        book.number(_FORCE, styles.TABLE_NUMBER)
    ]
    head = page.take(_RESULT_ROW)
    has_sources = call("SUMPRODUCT", rows.all("acts") * (rows.all("Source") != "")) > 0
    titles = [
        "",
        "Load",
        "Type and place",
        call("IF", has_sources, "Source", ""),
        f"P ({book.units.label(_FORCE)})",
    ]
    for left, span, title, look in zip(lefts, spans, titles, looks, strict=True):
        sheet.put(head, left, title, look._replace(bold=True, fill=styles.HEADER_FILL), columns=span)
    top = page.take(_LIST_ROW, count)
    for index in range(count):
        for left, span, cell, look in zip(lefts, spans, cells, looks, strict=True):
            sheet.put(top + index, left, table.of_row(cell, index), look, columns=span)
    block = sheet.range(top, 1, count, _COLUMNS)
    own_line = table.of_row(line, 0)
    sheet.mark_where(block, f"{own_line}={len(others)}", color=styles.INK, border="rule")
    sheet.mark_where(block, f"{table.of_row(row, 0)}+{own_line}>0", border="rule")


def _what_the_rules_add(worked: Worked) -> Expr:
    book = worked.book
    governs = worked.grid.all("the floor governs at")
    ends = (call("ROUND", call(end, governs), 1 + (book.units.word == "si")) for end in ("MIN", "MAX"))
    minimum = sentence("Added by the minimum, between {} and {} {}", *ends, book.units.label(_LENGTH))
    rules = call(
        "IF", worked.floor.replaces == 1, "The rectangle, less the traffic that it replaces", minimum
    )
    return call("IF", worked.is_envelope, "Net of the rules, and of loads that never act together", rules)
