"""The sheet that lists each scenario's design force, whichever one is chosen."""

from typing import NamedTuple

from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import names, styles
from ..book import Book
from ..layout import MOST_SCENARIOS
from ..loads.at_depths import ByLoad, Loads, add_by_load, copy_loads
from ..loads.checked import Checked
from ..loads.fingerprint import live_fingerprint
from ..loads.rectangle import add_rectangle
from ..loads.resultant import BOTTOM, TOP, Resultant, find_ends, find_where_loads_press, integrate, like_grid
from ..loads.scenarios import CLOSE, OPEN, as_written, is_in, listed
from ..loads.stored_searches import look_up
from ..page import LINE, Page, unless_blank
from ..side import Columns, Side
from .working import Diagram

TITLE = "Scenarios"
MORE_SCENARIOS = (
    f"xl-surcharge calc on this workbook prints them all, and with -o lists up to {MOST_SCENARIOS}"
)
_WIDTHS = (4, 20, 8, 9, 10, 10, 12, 8, 12)
_NAME_LETTERS = 50
_FORCE = Dimension.LINE_LOAD
_NOTE = (
    "The loads of one scenario act together, and a load that names none is in all. To design for another, "
    "type its name in Scenario on Inputs: Working then shows its loads. The last three columns are calc's "
    "search of the whole wall, and are blank once an input that they depend on has changed."
)


class Scenarios(NamedTuple):
    """`table` has the columns name, force (at the section checked), greatest, its section and moment.

    `may_miss` holds when a scenario's force at other sections is not known.
    """

    table: Columns
    has_room: Expr
    may_miss: Expr


def add_scenarios(book: Book, checked: Checked, diagram: Diagram) -> Scenarios:
    page = Page(book, TITLE, _WIDTHS)
    page.start()
    page.put_head("Scenarios")
    side = page.side
    table, has_room = _list_names(side, checked)
    loads = copy_loads(side, checked, book.units, "All the loads", whether_or_not_acting=True)
    pressures = add_by_load(like_grid(side, "Their pressures", diagram.grid.table), loads, "pressure")
    find_where_loads_press(loads, pressures)
    for label in ("loads", "rules", "is searched", "worst section", "worst force", "worst moment"):
        table.reserve(label)
    resultants = [_work_out(page, checked, loads, pressures, table, index) for index in range(table.count)]
    force = table.add("force", table.here("loads") + table.here("rules"))
    is_searched = table.here("is searched") == 1
    greatest = call("IF", is_searched, call("MAX", table.here("worst force"), force), force)
    table.add("greatest", call("IF", table.here("name") == "", 0, greatest))
    table.add("its section", call("IF", is_searched, table.here("worst section"), names.SECTION))

    table.add("moment", call("IF", is_searched & (table.here("name") != ""), table.here("worst moment"), 0))
    page.paragraph(_NOTE)
    _put_scenarios(page, checked, table)
    none = call("IF", table.at("name", 0) == "", "No load names a scenario.", "")
    page.paragraph(call("IF", has_room, none, f"There are more: {MORE_SCENARIOS}."))
    _put_loads(page, checked, resultants[0].thrust["force"])
    is_stale = call("SUMPRODUCT", (table.all("name") != "") * (table.all("is searched") == 0)) > 0
    book.name(names.SCENARIOS_ARE_SEARCHED, side.add("All are as calc searched them", ~is_stale))
    varies = call("SUM", checked.rows.all(as_written("varies"))) > 0
    return Scenarios(table, has_room, side.add("Other sections may be worse", is_stale & varies))


def _list_names(side: Side, checked: Checked) -> tuple[Columns, Expr]:
    """Each is the first of the names that are left, in order of first mention. Also whether all fit."""
    rows = checked.rows
    typed = call("TRIM", call("SUBSTITUTE", call("IFERROR", checked.any_cell("Scenario"), ""), "\xa0", " "))
    cased = rows.add("scenarios, in their own case", listed(typed))
    rows.add_running("scenarios so far", cased, join(Expr("{last}"), cased))
    every = rows.at("scenarios so far", rows.count - 1)
    left = side.add("Every name, in lower case", call("LOWER", every))
    table = side.table("Each scenario", checked.layout.scenarios)
    for label in ("key", "name", "names left"):
        table.reserve(label)
    start = len(OPEN) + 1
    for index in range(table.count):
        key = call("MID", left, start, call("FIND", CLOSE, left) - start)
        key = table.put("key", index, unless_blank(left, key))
        marked = join(OPEN, key, CLOSE)
        place = call("FIND", marked, call("LOWER", every)) + len(OPEN)
        table.put("name", index, unless_blank(key, call("MID", every, place, call("LEN", key))))
        left = table.put("names left", index, call("SUBSTITUTE", left, marked, ""))
    return table, left == ""


def _work_out(
    page: Page, checked: Checked, loads: Loads, pressures: ByLoad, table: Columns, index: int
) -> Resultant:
    """Fill the scenario's row of the table."""
    side = page.side
    rows = checked.rows
    grid = pressures.table
    case = f"scenario {index + 1}"
    acts = rows.add(f"in {case}", call("IF", is_in(table.at("key", index), rows.here("scenarios")), 1, 0))
    floor = checked.rules_floor
    if checked.method:
        is_traffic = acts * rows.here(as_written("traffic")) == 1
        floor = add_rectangle(page.book, side, rows, checked.method, floor, is_traffic, case).floor
    share = side.across(f"Which are in {case}", [slot.given(f"in {case}") for slot in loads.slots])
    loads = loads._replace(floor=floor, share=share)
    short = grid.add(f"short, {case}", floor.at(grid.here("h")) - pressures.pressing(loads.under_floor))
    ends = find_ends(grid, short, floor.replaces, f"end of a stretch, {case}")
    resultant = integrate(side, loads, pressures, ends, checked.layout.stretches, names.BOTTOM, ("force",))
    table.put("loads", index, resultant.of_loads("force"))
    table.put("rules", index, resultant.of_rules("force"))

    now = side.add(f"The fingerprint of {case}", live_fingerprint(rows, rows.all(f"in {case}"), floor))
    found = look_up(side, checked.searches, now)
    table.put("is searched", index, call("IF", found.is_fresh, 1, 0))
    table.put("worst section", index, found.section)
    table.put("worst force", index, found.force)
    table.put("worst moment", index, found.base_moment)
    return resultant


def _put_scenarios(page: Page, checked: Checked, table: Columns) -> None:
    book, sheet = page.book, page.sheet
    page.heading(join("Design force at Y = ", book.as_given(names.SECTION, Dimension.LENGTH)))
    titles = {
        "loads": ("Its loads\n", _FORCE),
        "rules": ("The rules add\n", _FORCE),
        "force": ("Design force\n", _FORCE),
        "worst force": ("Greatest on the wall\n", _FORCE),
        "worst section": ("At Y\n", Dimension.LENGTH),
        "worst moment": ("Its base moment\n", Dimension.MOMENT),
    }
    header = ["No.", "Scenario", "", *(book.label(*title) for title in titles.values())]
    sheet.put_across(page.take(3 * LINE), 1, header, styles.HEADER)
    top = page.take(2 * LINE, table.count)
    for index in range(table.count):
        row = top + index
        name = table.at("name", index)
        is_chosen = table.at("key", index) == checked.scenario
        texts = (index + 1, call("LEFT", name, _NAME_LETTERS), call("IF", is_chosen, "chosen", ""))
        for column, (text, look) in enumerate(zip(texts, _text_looks(), strict=True), 1):
            sheet.put(row, column, unless_blank(name, text), look)
        for column, (label, (_, dimension)) in enumerate(titles.items(), len(texts) + 1):
            value = table.at(label, index)
            if label == "rules":
                # From the rounded figures, so that the row adds up.
                digits = styles.decimals(_FORCE, book.units)
                value = call("ROUND", table.at("force", index), digits) - call(
                    "ROUND", table.at("loads", index), digits
                )
            if label.startswith("worst"):
                value = call("IF", table.at("is searched", index) == 1, value, "")
            sheet.put(row, column, unless_blank(name, value), book.number(dimension, styles.TABLE_NUMBER))
    cells = sheet.range(top, 1, table.count, page.columns)
    sheet.mark_where(cells, f'$C{top}="chosen"', color=styles.INK, border="box")
    sheet.mark_where(cells, f'$A{top}<>""', border="box")


def _put_loads(page: Page, checked: Checked, forces: ByLoad) -> None:
    book = page.book
    sheet = page.sheet
    rows = checked.rows
    heading = page.table_heading("Each load's own force there", followed_by=4 * LINE)
    spans = ((1, 1), (2, 1), (3, 4), (7, 2), (9, 1))
    header = page.take(2 * LINE)
    page.repeat(heading, header)
    titles = ("No.", "Load", "Type, size and place", "Its scenarios", book.label("Force", _FORCE))
    for (column, span), title in zip(spans, titles, strict=True):
        sheet.put(header, column, title, styles.HEADER, columns=span)
    number, text, _ = _text_looks()
    looks = (number, text, text, text, book.number(_FORCE, styles.TABLE_NUMBER))
    upper, lower = (forces.table.of_row(forces.in_row, row) for row in (TOP, BOTTOM))
    for index in range(rows.count):
        row = page.take(2 * LINE)
        slot = rows.at("slot", index)
        named = call("IF", rows.at("scenarios", index) == "", "all", checked.typed_cell("Scenario", index))
        force = call("INDEX", lower, slot) - call("INDEX", upper, slot)
        name = call("LEFT", rows.at("name", index), _NAME_LETTERS)
        values = (index + 1, name, rows.at("description", index), named, force)
        for (column, span), value, look in zip(spans, values, looks, strict=True):
            shown = call("IF", rows.at("is_filled", index) == 0, "", value)
            sheet.put(row, column, shown, look, columns=span)
    sheet.mark_where(
        sheet.range(header + 1, 1, rows.count, page.columns), f'$A{header + 1}<>""', border="box"
    )
    page.finish(header + 1 + max(checked.layout.load_rows, default=0))


def _text_looks() -> tuple[styles.Style, ...]:
    centered = styles.SMALL._replace(align="center")
    return centered, styles.TABLE_TEXT._replace(wrap=True), centered
