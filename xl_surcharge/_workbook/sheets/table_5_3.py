"""The sheet in the style of the manual's Table 5-3: depth, the loads, their sum and the design pressure."""

import math
from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.units import Dimension
from ..._formulas.expression import NEW_LINE, Expr, call, join, literal, sentence
from .. import charts, names, styles
from ..charts import Frame, Series
from ..loads.addin_calls import addin_call, floor_call
from ..loads.worked import Worked
from ..page import LINE, PORTRAIT_WIDTH, Page, depth_style, letters_in, pressure_axis, unless_blank
from ..side import Columns, above

TITLE = "Table 5-3"
LOADS_TO_A_TABLE = 12
# The sum, the design pressure, and the mark beside it.
_RESULT_COLUMNS = 3
_DEPTH_WIDTH = 6
_WIDEST = 17
_MARK_WIDTH = 3
# With so few loads, the mark's column is wide enough to name the scenario that governs.
_FEW_LOADS = 5
_NAMED_MARK_WIDTH = 11
# A narrower column has only the load's number.
_WIDTH_FOR_NAMES = 10
_LEAST_CHART = 170
_BEST_CHART = 300
_ROW_HEIGHT = 11.25
# It is ruled and shaded only where it has text.
_HEADER = styles.HEADER._replace(fill=None, border="")
_GOVERNS = "Sum and Design are of the scenario at the right, which governs. "
_CHANGED = "Table 5-3 does not agree with the inputs: its cells were changed or deleted. Do not use it. "


class PressureRanges(NamedTuple):
    """The table's numbers, for the other pages to read. Rows past the bottom repeat it.

    `heights` are the weights of trapezoids. `by_load` has a column for each row of the load table, and
    `by_depth` the same cells in rows. `problem` is a message if the page was typed over.
    """

    depths: Expr
    heights: Expr
    design: Expr
    by_load: list[Expr]
    by_depth: list[Expr]
    problem: Expr


def add_table_5_3(worked: Worked) -> PressureRanges:
    book = worked.book
    layout = worked.layout
    count = worked.rows.count
    working = _work_out(worked)
    # Then each load has its column, and the page holds the named cells and any calls of the add-in.
    is_in_place = count <= LOADS_TO_A_TABLE and (
        layout.uses_addin or (layout.is_final and not layout.scenarios)
    )
    across = min(count, LOADS_TO_A_TABLE) + _RESULT_COLUMNS
    mark = _NAMED_MARK_WIDTH if layout.scenarios and count <= _FEW_LOADS else _MARK_WIDTH
    width = min((PORTRAIT_WIDTH - _DEPTH_WIDTH - mark) / (across - 1), _WIDEST)
    widths = [_DEPTH_WIDTH, *[width] * (across - 1)]
    page = Page(book, TITLE, [*widths, PORTRAIT_WIDTH - sum(widths)])
    page.start()
    header = (4 if width >= _WIDTH_FOR_NAMES else 2) * LINE + 1.5
    table_height = 2 * LINE + header + working.count * _ROW_HEIGHT
    chart_height = min(max(page.room - table_height - 2, _LEAST_CHART), _BEST_CHART)
    note = page.side.add("The note above the table", _note(worked))

    source = (
        None
        if is_in_place
        else page.side.table("The table, with a column for each row of loads", working.count)
    )
    # Its head is then repeated with the page's, so the chart cannot stand between them.
    is_long = count <= LOADS_TO_A_TABLE and table_height + chart_height > page.room
    shown = []
    for first in range(0, count, LOADS_TO_A_TABLE):
        page.keep_together(min(table_height, 2 * _BEST_CHART))
        # The last table may be blank, and its page then still has the chart.
        if first + LOADS_TO_A_TABLE >= count and not is_long:
            _put_chart(page, worked, chart_height)
        shown_note = call("IF", worked.acting_count > first, note, "") if first else note
        page.paragraph(shown_note, 2, styles.PARAGRAPH._replace(color=styles.MUTED, vertical="bottom"))
        head = page.take(header)
        if is_long and working.count * _ROW_HEIGHT > page.room:
            page.repeat(1, head)
        top = page.take(_ROW_HEIGHT, working.count)
        source = source or Columns(page.sheet, top, working.count, 1, has_labels=False)
        if not first:
            _fill(page, worked, working, source)
        places = _list_columns(page, worked, first, across, closes_up=not is_in_place)
        _put_header(page, worked, head, places, has_names=width >= _WIDTH_FOR_NAMES)
        if not is_in_place:
            _put_closed_up(page, source, places, top)
        _dress(page, places, top, working.count)
        shown.append(page.sheet.range(top, 2, working.count, across))
    if is_long:
        _put_chart(page, worked, _BEST_CHART)

    assert source is not None
    expected = call("SUM", working.all("all its numbers"))
    agrees = abs(sum(call("SUM", each) for each in shown) - expected) <= 1e-6 * (1 + expected)
    is_changed = (names.PROBLEM == "") & ~call("IFERROR", agrees, False)
    problem = page.side.add("The table's own problem", call("IF", is_changed, _CHANGED, ""))
    page.put_head(
        book.label("Table 5-3: surcharge pressures", Dimension.PRESSURE), join(names.PROBLEM, problem)
    )
    page.finish()
    labels = [worked.placed.label_in_table(load) for load in range(count)]
    by_load = [working.all(label) for label in labels]
    by_depth = [working.across(labels[0], labels[-1], row) for row in range(working.count)]
    return PressureRanges(
        working.all("h"), working.all("height"), working.all("design"), by_load, by_depth, problem
    )


def _work_out(worked: Worked) -> Columns:
    table = worked.side.table("The pressures at the depths of Table 5-3", worked.layout.table_rows)
    table.add_values("steps", range(table.count))
    steps = table.here("steps")
    h = table.add(
        "h", call("IF", steps < names.STEP_COUNT, call("ROUND", steps * names.STEP, 10), names.BOTTOM)
    )
    below = call("INDEX", table.all("h"), np.minimum(steps + 2, table.count))
    table.add_running("height", below / 2, (below - above(h)) / 2)
    pressures = worked.add_design(table)
    total = call("SUMPRODUCT", pressures, worked.used.shares(0)[2])
    summed = total
    if worked.layout.scenarios:
        worked.add_governing(table, pressures)
        summed = call("IF", worked.is_envelope, table.here("sum"), total)
    table.add(
        "all its numbers", call("IF", steps > names.STEP_COUNT, 0, total + summed + table.here("design"))
    )
    return table


def _fill(page: Page, worked: Worked, working: Columns, table: Columns) -> None:
    """The columns that have the package's names. Their rows past the bottom are blank."""
    book = worked.book
    rows = worked.rows
    index = Expr("{index}")

    def copied(label: str) -> Expr:
        return call("INDEX", working.all(label), index + 1)

    depth = table.add("depth", call("IF", index > names.STEP_COUNT, "", copied("h")))
    labels = [f"load {load + 1}" for load in range(rows.count)]
    for load, label in enumerate(labels):
        plain = call(
            "IF", (depth == "") | (rows.at("acts", load) == 0), "", copied(worked.placed.label_in_table(load))
        )
        table.add(
            label, plain, addin_call(page.side, worked, load, depth, plain) if book.uses_addin else None
        )
    pressures = table.across(labels[0], labels[-1])
    floor = worked.floor.at(depth)

    def result(label: str, of_one_scenario: Value) -> Expr:
        if not worked.layout.scenarios:
            return unless_blank(depth, of_one_scenario)
        return unless_blank(depth, call("IF", worked.is_envelope, copied(label), of_one_scenario))

    table.add("sum", result("sum", call("SUM", pressures)))
    called = result("design", worked.used.design(0, pressures, floor_call(worked, depth)))
    table.add("design", result("design", worked.used.design(0, pressures, floor)), called)
    is_short = result("shortfall", floor - worked.used.under_floor(0, pressures)) > 0
    mark = call("IF", (worked.floor.replaces == 0) & is_short, "*", "")
    if worked.layout.scenarios:
        scenario = _scenario_label(worked, copied("governing"), has_name=rows.count <= _FEW_LOADS)
        mark = join(mark, call("IF", worked.is_envelope, scenario, ""))
    table.add("mark", unless_blank(depth, mark))
    book.name(names.DEPTHS, table.all("depth"))
    book.name(names.LOAD_PRESSURES, table.block(labels[0], labels[-1]))
    book.name(names.SUM, table.all("sum"))
    book.name(names.DESIGN_PRESSURE, table.all("design"))


def _scenario_label(worked: Worked, row: Expr, *, has_name: bool = True) -> Expr:
    name = call("LEFT", call("INDEX", worked.scenarios.table.all("name"), row), 10)
    return join(worked.scenarios.tag(row), *([" ", name] if has_name else []))


def _list_columns(page: Page, worked: Worked, first: int, across: int, *, closes_up: bool) -> list[Expr]:
    """For each printed column, which of the loads and the results it shows, from 1, or 0 for none.

    Of several tables, the one with the last load has the results.
    """
    count = worked.rows.count
    table = page.side.table("What each column shows", across)
    if not closes_up:
        table.add_values("shows", range(1, across + 1))
        return [table.at("shows", column) for column in range(across)]
    table.add_values("place", range(first + 1, first + across + 1))
    place = table.here("place")
    acting = worked.acting_count
    past = place - acting
    is_last = call("AND", acting <= first + LOADS_TO_A_TABLE, (acting > first) | (first == 0))
    result = call("IF", is_last & (past <= _RESULT_COLUMNS), count + past, 0)
    load = call("IF", place <= first + LOADS_TO_A_TABLE, worked.acting(place), 0)
    table.add("shows", call("IF", past > 0, result, load))
    return [table.at("shows", column) for column in range(across)]


def _put_header(page: Page, worked: Worked, row: int, places: list[Expr], *, has_names: bool) -> None:
    rows = worked.rows
    depth = page.book.label("Depth", Dimension.LENGTH)
    page.sheet.put(row, 1, call("IF", places[0] == 0, "", depth), _HEADER)
    letters = 2 * letters_in(page.widths[1] - 2)
    for column, place in enumerate(places, 2):

        def of_load(label: str, place: Expr = place) -> Expr:
            return call("INDEX", rows.all(label), place)

        is_set_apart = (
            (of_load("traffic") == 1) & (worked.floor.under_others == 0) & (worked.floor.pressure > 0)
        )
        title = join("Load ", place, call("IF", is_set_apart, " (T)", ""))
        if has_names:
            title = join(
                title,
                NEW_LINE,
                call("LEFT", of_load("name"), letters),
                NEW_LINE,
                of_load("size"),
            )
        title = call("IF", of_load("acts") == 1, title, "")
        results = call("CHOOSE", place - rows.count, "Sum", "Design", "")
        page.sheet.put(
            row, column, call("IF", place == 0, "", call("IF", place > rows.count, results, title)), _HEADER
        )
    cells = page.sheet.range(row, 1, 1, len(places) + 1)
    page.sheet.mark_where(cells, f'A{row}<>""', fill=styles.HEADER_FILL, border="box")


def _put_closed_up(page: Page, source: Columns, places: list[Expr], top: int) -> None:
    """Only the loads that act, with the results right after them."""
    row = Expr("{index}") + 1
    depth = call("IF", places[0] == 0, "", call("INDEX", source.all("depth"), row))
    page.sheet.put_down(top, 1, source.count, depth)
    for column, place in enumerate(places, 2):
        value = call("INDEX", source.block("load 1", "mark"), row, place)
        page.sheet.put_down(top, column, source.count, call("IF", place == 0, "", value))


def _dress(page: Page, places: list[Expr], top: int, count: int) -> None:
    sheet = page.sheet
    digits = styles.decimals(Dimension.PRESSURE, page.book.units)
    # A text format sets the mark close to its number.
    number = styles.TABLE_NUMBER.showing(f"0.{'0' * digits}_);-0.{'0' * digits}_);0.{'0' * digits}_);@* ")
    sheet.dress(top, 1, count, depth_style(styles.TABLE_NUMBER))
    for column in range(2, len(places) + 2):
        sheet.dress(top, column, count, number)
    cells = sheet.range(top, 1, count, len(places) + 1)
    is_ruled = f'AND($A{top}<>"",A${top - 1}<>"")'
    sheet.mark_where(cells, f'AND($A{top}<>"",A${top - 1}="Design")', color=styles.INK, border="box")
    sheet.mark_where(cells, is_ruled, border="box")


def _note(worked: Worked) -> Expr:
    floor = worked.floor
    under = call(
        "IF",
        floor.under_others == 1,
        "* The minimum governs.",
        "* The minimum governs the traffic loads (T).",
    )
    meaning = call("IF", floor.pressure == 0, "Design is the sum.", under)
    replaced = join(
        "Design is the sum",
        call("IF", worked.has_traffic, ", less the traffic (T),", ""),
        " plus the rectangle.",
    )
    has_earth = call("SUMPRODUCT", worked.rows.all("acts"), 1 - worked.rows.all("is_surcharge")) > 0
    earth = call("IF", has_earth & (floor.pressure > 0), " Loads of type earth are added after that.", "")
    rules = call("IF", floor.replaces == 1, replaced, meaning)
    return sentence("{}{} {}{}", call("IF", worked.is_envelope, _GOVERNS, ""), rules, names.FLOOR_LINE, earth)


def _put_chart(page: Page, worked: Worked, height: float) -> None:
    """The design pressure, and the first loads that act by their numbers, or else an envelope's scenarios."""
    grid = worked.grid
    rows = worked.rows
    top, count = page.space(height)
    grid.add("h, down to the bottom", call("MIN", grid.here("h"), names.BOTTOM))
    depths = grid.all("h, down to the bottom")
    last = worked.side.add("The last row above the bottom", call("SUM", grid.all("is above the bottom")))
    row = np.minimum(grid.here("number"), last)

    def by_choice(of_envelope: Value, otherwise: Value) -> Expr:
        return call("IF", worked.is_envelope, of_envelope, otherwise)

    def legend(*choices: str) -> Expr:
        return page.side.add("A curve's name", by_choice(*choices))

    scenarios = worked.scenarios.table
    greatest = call(
        "INDEX", grid.block("scenario 0", f"scenario {scenarios.count - 1}"), row, worked.one_scenario
    )
    grid.add("design, plotted", call("INDEX", grid.all("design"), row))
    grid.add("sum, plotted", by_choice(greatest, call("INDEX", grid.all("sum"), row)))
    lines = [
        Series(
            legend("Envelope", "Design pressure"),
            grid.all("design, plotted"),
            depths,
            charts.BLUE,
            width=2.25,
        ),
        Series(
            legend("The greatest in force", "Sum of the loads"),
            grid.all("sum, plotted"),
            depths,
            charts.BLACK,
            1,
            dash="dash",
        ),
    ]
    labels = []
    block = grid.block(*(worked.on_grid.label_in_table(load) for load in (0, rows.count - 1)))
    each = legend("Each scenario", "Each load, by its number")
    for place in range(1, min(max(rows.count, scenarios.count - 1), LOADS_TO_A_TABLE) + 1):
        load = worked.side.add(
            f"Curve {place} is of load", call("IF", place > worked.acting_count, 0, worked.acting(place))
        )
        of_scenario = call("INDEX", grid.all(f"scenario {place}"), row) if place < scenarios.count else 0
        grid.add(
            f"curve {place}",
            by_choice(of_scenario, call("IF", load == 0, 0, call("INDEX", block, row, load))),
        )
        curve = Series(
            each,
            grid.all(f"curve {place}"),
            depths,
            charts.ORANGE,
            0.75,
            in_legend=place == 1,
        )
        lines.append(curve)
        labels.append(
            _label(page, curve, by_choice(_scenario_label(worked, literal(place + 1)), join(load, "")), place)
        )
    charts.add_depth_chart(
        page.sheet, Frame(top, 1, count, page.columns), lines, pressure_axis(page.book), labels
    )


def _label(page: Page, curve: Series, text: Expr, place: int) -> charts.Label:
    """A curve's label. Many curves peak together, so each has a depth of its own unless it is low there."""
    staggered = round(0.9 - 0.65 * math.fmod((place - 1) * 0.618, 1), 2) * names.BOTTOM
    peak = call("MAX", curve.x)
    own = call("MATCH", staggered, curve.y, 1)
    row = call("IF", call("INDEX", curve.x, own) > peak / 3, own, call("MATCH", peak, curve.x, 0))
    row = page.side.add(f"The row at which curve {place} is labeled", row)
    point = call("INDEX", curve.x, row), call("INDEX", curve.y, row)
    return charts.label_at(page.side, call("IF", peak > 0, text, " "), point, "r")._replace(
        color=charts.ORANGE, is_bold=True
    )
