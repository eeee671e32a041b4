"""The sheet in the style of the manual's Table 5-3: depth, the loads, their sum and the design pressure."""

import math
from typing import NamedTuple

import numpy as np

from ..._core.job import Job
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from ..._formulas.template import filled
from .. import names, styles
from ..book import Book
from ..layout import Layout
from ..loads.addin_calls import addin_call, floor_call
from ..loads.at_depths import ByLoad, add_design, copy_loads
from ..loads.checked import Checked
from ..loads.floor import Floor, for_rules
from ..page import (
    LANDSCAPE_WIDTH,
    LINE,
    PORTRAIT_WIDTH,
    Page,
    depth_style,
    letters_in,
    lines_of,
    unless_blank,
)
from ..sheet import Sheet
from ..side import Columns

TITLE = "Table 5-3"
_DEPTH_WIDTH = 7
_RESULT_WIDTHS = (8.5, 8.5, 2, 7)
_SPARE_WIDTH = 6
_NARROWEST = 7.5
_WIDEST = 24
_LOADS_TO_A_PAGE = 12
_LEAST_SHARED = 7
_MOST_PORTRAIT = 5
_MOST_NAME_LINES = 4
_ROWS_ON_ANY_PAGE = 24
_AIRY_ROW = 16.5
_SAME = 1e-6
_CHANGED = "Table 5-3 does not agree with the inputs: its cells were changed or deleted. Do not use it. "


class Table(NamedTuple):
    """The loads' pressures start at `top` in column 2. `problem` is a message if the table was typed over."""

    sheet: Sheet
    top: int
    problem: Expr


def add_table_5_3(book: Book, job: Job, checked: Checked) -> Table:
    count, rows = checked.rows.count, checked.layout.table_rows
    is_landscape = count > _MOST_PORTRAIT
    widths = _widths(checked.layout, LANDSCAPE_WIDTH if is_landscape else PORTRAIT_WIDTH)
    page = Page(book, TITLE, [_DEPTH_WIDTH, *widths, *_RESULT_WIDTHS], landscape=is_landscape)
    page.start()
    note_row = page.take(2 * LINE)
    _put_header(page, job, checked, widths)
    page.repeat(1, page.row - 1)
    # Tall spare rows would leave the printed page sooner than the note above the table says.
    top = page.take(_AIRY_ROW if rows * _AIRY_ROW <= page.room else LINE, rows)

    working = page.side.table("Each load's working, a step to a column", rows, top)
    loads = copy_loads(page.side, checked, book.units)
    index = Expr("{index}")
    working.add(
        "h", call("IF", index < names.STEP_COUNT, call("ROUND", index * names.STEP, 10), names.BOTTOM)
    )
    pressures = add_design(working, loads, each_step=checked.layout.detailed_rows == count)
    depth = call("IF", index > names.STEP_COUNT, "", working.here("h"))
    book.name(names.DEPTHS, page.sheet.put_down(top, 1, rows, depth, depth_style(styles.TABLE_NUMBER)))
    _put_loads(page, checked, pressures)
    _put_results(page, checked, working)
    problem = _check(page, working)

    note = page.side.add("The note above the table", _note(checked.floor))
    for left, columns in _pages_across(page, count):
        page.put_head(
            book.label("Surcharge pressures", Dimension.PRESSURE), join(names.PROBLEM, problem), left, columns
        )
        page.sheet.put(
            note_row,
            left,
            note,
            styles.PARAGRAPH._replace(color=styles.MUTED, vertical="bottom"),
            columns=columns,
        )
    page.sheet.worksheet.freeze_panes = f"B{top}"
    page.finish(top + len(job.depths) - 1)
    return Table(page.sheet, top, problem)


def _widths(layout: Layout, page_width: float) -> list[float]:
    """Of the loads' columns. Those in use share what the spare ones leave of the page."""
    own = len(layout.own_kinds)
    spare = len(layout.row_types) - own
    room = page_width - _DEPTH_WIDTH - sum(_RESULT_WIDTHS) - spare * _SPARE_WIDTH
    if room < own * _LEAST_SHARED or not own:
        return [_NARROWEST] * (own + spare)
    return [min(room / own, _WIDEST)] * own + [_SPARE_WIDTH] * spare


def _pages_across(page: Page, count: int) -> list[tuple[int, int]]:
    """The first column of each page and how many it has. Every page repeats the depths."""
    if sum(page.widths) < LANDSCAPE_WIDTH + 0.01:
        return [(1, page.columns)]
    lefts = [2 + _LOADS_TO_A_PAGE * number for number in range(math.ceil(count / _LOADS_TO_A_PAGE))]
    page.sheet.print_across(lefts[1:])
    return [
        (left, following - left)
        for left, following in zip(lefts, [*lefts[1:], page.columns + 1], strict=True)
    ]


def _put_header(page: Page, job: Job, checked: Checked, widths: list[float]) -> None:
    book = page.book
    sheet = page.sheet
    rows = checked.rows
    needed = (lines_of(load.name, widths[0] - 1) for load in job.site.loads)
    name_lines = min(max([2, *needed]), _MOST_NAME_LINES)
    top = page.take(LINE + 1.5)
    page.take(LINE * name_lines)
    page.take(2 * LINE)
    sheet.put(top, 1, book.label("Depth", Dimension.LENGTH), styles.HEADER, rows=3)
    plain = styles.HEADER._replace(bold=False, border="sides")
    for index, width in enumerate(widths):
        title = call("IF", rows.at("is_filled", index) == 0, "spare", f"Load {index + 1}")
        name = call("LEFT", rows.at("name", index), letters_in(width - 1) * _MOST_NAME_LINES)
        sheet.put(top, 2 + index, title, styles.HEADER._replace(border="cap"))
        sheet.put(top + 1, 2 + index, name, plain)
        sheet.put(
            top + 2,
            2 + index,
            call("IF", rows.at("acts", index) == 1, rows.at("size", index), "does not act"),
            plain,
        )
    left = 2 + rows.count
    sheet.put(top, left, "Sum", styles.HEADER, rows=3)
    sheet.put(top, left + 1, "Design", styles.HEADER, rows=3, columns=2)
    title = call("IF", checked.floor.on_traffic, "Traffic part of the sum", "")
    cell = sheet.put(top, left + 3, title, styles.SMALL._replace(align="center", wrap=True), rows=3)
    sheet.mark_where(sheet.range(top, left + 3, 3), f'{cell}<>""', fill=styles.HEADER_FILL, border="box")


def _put_loads(page: Page, checked: Checked, pressures: ByLoad) -> None:
    book = page.book
    sheet = page.sheet
    working = pressures.table
    depth = sheet.in_row(1)
    style = book.number(Dimension.PRESSURE, styles.TABLE_NUMBER)
    for index in range(checked.rows.count):
        is_blank = (depth == "") | (checked.rows.at("type", index) == "")
        plain = call(
            "IF", is_blank, "", np.maximum(checked.of_row(index, pressures.here, pressures.in_row), 0)
        )
        # Toward the middle of a wide column, under its title.
        indent = max(int((page.widths[1 + index] - _NARROWEST) / 3), 0)
        called = None
        if book.uses_addin:
            # The working stands in where the call does not apply, and has the blanks.
            shown = working.add(f"load {index + 1}, plain", plain)
            called = addin_call(page.side, checked, book.units, index, depth, shown)
        sheet.put_down(working.top, 2 + index, working.count, plain, style._replace(indent=indent), called)
    book.name(names.LOAD_PRESSURES, sheet.range(working.top, 2, working.count, checked.rows.count))


def _put_results(page: Page, checked: Checked, working: Columns) -> None:
    book = page.book
    sheet = page.sheet
    top = working.top
    rows = working.count
    left = page.columns - len(_RESULT_WIDTHS) + 1
    depth = sheet.in_row(1)
    loads = sheet.in_row(2, left - 2)
    total = sheet.in_row(left)
    traffic = sheet.in_row(left + 3)
    h = working.here("h")
    called = for_rules(lambda rules: floor_call(rules, h, book.units))
    if checked.method:
        called = call("IF", checked.method.fluid > 0, checked.floor.pressure, called)
    floor = working.add("floor", checked.floor.at(h), called)
    is_traffic = page.side.across(
        "Which rows are traffic", [checked.rows.at("traffic", row) for row in range(left - 2)]
    )
    style = book.number(Dimension.PRESSURE, styles.TABLE_NUMBER)
    design = checked.floor.design(total, traffic, floor)
    governs = ~checked.floor.replaces & (floor > call("IF", checked.floor.on_traffic, traffic, total))
    columns = (
        (call("SUM", loads), style),
        (design, style._replace(bold=True)),
        (call("IF", governs, "*", ""), styles.SMALL._replace(bold=True)),
        (call("IF", checked.floor.on_traffic, call("SUMIF", is_traffic, 1, loads), ""), style),
    )
    for column, (value, look) in enumerate(columns, left):
        sheet.put_down(top, column, rows, unless_blank(depth, value), look)
    book.name(names.SUM, sheet.range(top, left, rows))
    book.name(names.DESIGN_PRESSURE, sheet.range(top, left + 1, rows))
    is_shown = f'{filled(depth, row=top)}<>""'
    sheet.mark_where(sheet.range(top, 1, rows, left), is_shown, border="box")
    sheet.mark_where(sheet.range(top, left + 1, rows), is_shown, border="open right")
    sheet.mark_where(sheet.range(top, left + 2, rows), is_shown, border="open left")
    sheet.mark_where(sheet.range(top, left + 3, rows), f'{filled(traffic, row=top)}<>""', border="box")


def _check(page: Page, working: Columns) -> Expr:
    """The summary does not read the printed table, so a number typed over it would go unnoticed."""
    left = page.columns - len(_RESULT_WIDTHS) + 1
    pairs = ((1, "h"), (left, "sum"), (left + 1, "design"))
    same = (
        abs(page.sheet.in_row(column) - working.here(label)) <= _SAME * (1 + working.here(label))
        for column, label in pairs
    )
    working.add(
        "agrees", call("IF", Expr("{index}") > names.STEP_COUNT, 1, call("IF", call("AND", *same), 1, 0))
    )
    is_whole = call("IFERROR", call("SUM", working.all("agrees")) == working.count, False)
    return page.side.add(
        "The table's own problem", call("IF", (names.PROBLEM == "") & ~is_whole, _CHANGED, "")
    )


def _note(floor: Floor) -> Expr:
    governs = call(
        "IF", floor.on_traffic, "* The minimum governs the traffic part.", "* The minimum governs."
    )
    meaning = call("IF", floor.pressure == 0, "Design is the sum.", governs)
    meaning = call("IF", floor.replaces, "Design is the sum, less its traffic, plus the rectangle.", meaning)
    # An edit may take the table past its print area, and the reader of the page must be able to tell.
    longer = sentence("The table runs down to {}.", call("ROUND", names.BOTTOM, 3))
    return sentence(
        "{} {} {}", meaning, names.FLOOR_LINE, call("IF", names.STEP_COUNT < _ROWS_ON_ANY_PAGE, "", longer)
    )
