"""The sheet of inputs: the wall, the rules and the load table."""

from typing import Any

from ..._core import site
from ..._core.elastic import WALL_WORDS
from ..._core.job import Job
from ..._core.loads import LOAD_NUMBERS, LOAD_TYPES, METHOD_WORDS, METHODS, SAME_IF_BLANK, TYPE_WORDS, Load
from ..._core.quantity import Quantity
from ..._core.rules import RULES
from ..._core.units import Constant, Dimension
from ..._formulas.expression import Expr, call, join
from ..._formulas.template import filled
from ..._tables.loads import LOAD_COLUMNS
from .. import names, styles
from ..book import Book
from ..layout import Layout
from ..loads.checked import Checked, check_inputs
from ..loads.reading import of_type
from ..loads.scenarios import as_written
from ..page import HEADING_HEIGHT, LINE, Page, lines_of, put_number_input
from ..side import Side

TITLE = "Inputs"
_WIDTHS = {
    "Name": 16,
    "Type": 9,
    "Q": 7,
    "Length": 6.5,
    "K": 5,
    "Nu": 4.5,
    "Tie": 4.5,
    "Method": 7.75,
    "Factor": 6.25,
    "Depth": 6,
    "Traffic": 6.25,
    "Phi": 4.5,
    "Scenario": 8.5,
}
_USUAL_WIDTH = 5.4
_TEXTS = ("Name", "Scenario")
# The first column of a setting's label and of its cell, on the left and on the right of the page.
_LEFT = (1, 3)
_RIGHT = (8, 13)
_OF_VEHICLES = " L1 is the near wheel line of hs20, and the center of an e80 track on ties of length Tie."
_OF_METHOD = " A blank Method is caltrans, or under LADBS rules elastic."
_ROW_HEIGHT = 12.75
# The table's heading, header and note.
_AROUND_LOADS = HEADING_HEIGHT + 5 * LINE


def add_inputs(book: Book, job: Job, layout: Layout) -> tuple[Page, Checked, float]:
    """The page is left open for the cross-section. The last result is the room that is left for it.

    That is reckoned with one line to a load, so that a longer name cannot change the drawing's cells.
    """
    widths = [3.5, *(_WIDTHS.get(name, _USUAL_WIDTH) for name in LOAD_COLUMNS), 4.75]
    page = Page(book, TITLE, widths, landscape=True)
    page.start()
    page.put_head("Inputs")
    _put_settings(page, job, layout)
    room = page.room - _AROUND_LOADS - (LINE + 0.75) * len(layout.row_types)
    checked = _put_loads(page, job, layout)
    units = (book.units.label(each) for each in (Dimension.FORCE, Dimension.LENGTH, Dimension.PRESSURE))
    has_vehicles = any(key.startswith(("hs20", "e80")) for key in layout.row_types)
    has_methods = any(kind.method in METHODS for kinds in set(layout.kinds) for kind in kinds)
    page.paragraph(
        f"Shaded cells are inputs, in {', '.join(units)}. L1 and L2 are the distances from the wall face to "
        "a load's near and far edge. Y is the position of its center along the wall. Depth is where it is "
        "applied, below the retained surface, or negative above it. A pressure ends at the depth To. Phi is "
        "in degrees. A blank Factor is 1, a blank Nu 0.5, and a blank Y or Depth 0."
        + (_OF_METHOD if has_methods else "")
        + (_OF_VEHICLES if has_vehicles else ""),
        style=styles.PARAGRAPH._replace(color=styles.MUTED),
    )
    _put_guide(page.side)
    return page, checked, room


def _put_settings(page: Page, job: Job, layout: Layout) -> None:
    book, sheet = page.book, page.sheet
    page.heading("Wall and rules")
    top = page.take(_ROW_HEIGHT, 6 if layout.has_ladbs_inputs else 5)

    def number(place: tuple[int, int, int], label: str, name: Expr, quantity: Quantity, value: Any) -> None:
        row, left, column = place
        sheet.put(row, left, label, styles.SMALL)
        put_number_input(book, sheet, row, column, quantity._replace(name=name.text), value, columns=2)

    def word(place: tuple[int, int, int], label: str, name: Expr, value: Any, note: str) -> Expr:
        row, left, column = place
        sheet.put(row, left, label, styles.SMALL)
        sheet.put(row, column + 2, note, styles.NOTE)
        cell = sheet.put(row, column, value, styles.INPUT._replace(shrink=True), columns=2)
        book.name(name, cell)
        return cell

    left, right = ([(top + row, *columns) for row in range(6)] for columns in (_LEFT, _RIGHT))
    number(left[0], "Wall height, H", names.WALL_HEIGHT, site.HEIGHT, job.site.height)
    number(left[1], "Depth step of the tables", names.STEP_INPUT, site.STEP, job.table_step)
    number(left[2], "Bottom depth", names.BOTTOM_INPUT, site.BOTTOM._replace(default_help="H"), job.bottom)
    number(left[3], "Section checked, at Y", names.SECTION_INPUT, site.SECTION, job.site.section)
    word(left[4], "Scenario", names.SCENARIO_INPUT, job.scenario, "    Blank: all loads")

    sheet.allow_words(word(right[0], "Rules", names.RULES_INPUT, job.site.rules.word, ""), tuple(RULES))
    wall = next((word for word, share in WALL_WORDS.items() if share == job.site.wall), job.site.wall)
    cell = word(right[1], "Wall stiffness", names.WALL_INPUT, wall, " or 0.5 to 1")
    sheet.allow_words(cell, tuple(WALL_WORDS), only=False)
    number(right[2], "Depth of the minimum, Hs", names.HS_INPUT, site.HS, job.site.Hs)
    spacing = left[5] if layout.has_ladbs_inputs else right[3]
    number(spacing, "Soldier pile spacing", names.SPACING_INPUT, names.PILE_SPACING, job.spacing)
    if layout.has_ladbs_inputs:
        for place, quantity, value in zip(
            right[3:], names.LADBS_INPUTS, (job.efp, job.k, job.gamma), strict=True
        ):
            number(place, quantity.help, Expr(quantity.name), quantity, value)


def _put_loads(page: Page, job: Job, layout: Layout) -> Checked:
    book = page.book
    sheet = page.sheet
    count = len(layout.row_types)
    heading = page.table_heading("Loads", followed_by=3 * LINE)
    header = [
        book.label(name, LOAD_NUMBERS[name].dimension) if name in LOAD_NUMBERS and name != "Phi" else name
        for name in LOAD_COLUMNS
    ]
    sheet.put_across(page.take(2 * LINE), 1, ["No.", *header, "Q is in"], styles.HEADER)
    top = page.row
    loads = dict(zip(layout.load_rows, job.site.loads, strict=True))
    heights = [LINE * (_lines_for(loads[index]) if index in loads else 1) for index in range(count)]
    if sum(heights) > page.room:
        page.repeat(heading, top - 1)
    checked = check_inputs(book, page.side, layout, top)
    for index, height in enumerate(heights):
        row = page.take(height + 0.75)
        sheet.put(row, 1, index + 1, styles.ROW_NUMBER)
        for column, name in enumerate(LOAD_COLUMNS, 2):
            value = _typed(loads[index], name) if index in loads else None
            sheet.put(row, column, value, styles.INPUT_TEXT if name in _TEXTS else styles.INPUT)
        unit = of_type(checked.types, "unit", checked.rows.at(as_written("type number"), index), "")
        sheet.put(row, page.columns, unit, styles.ROW_NUMBER)
        problem = checked.rows.at("problem", index)
        pointer = join(call("IF", problem == "", "", " ◄ "), problem)
        sheet.put(row, page.columns + 1, pointer, styles.PROBLEM._replace(wrap=False))
    page.take(2.25, names.ROWS_BELOW_LOADS)

    table = sheet.range(top, 2, count, len(LOAD_COLUMNS))
    book.name(names.LOAD_TABLE, table)
    book.name(names.BELOW_LOAD_TABLE, sheet.range(top + count, 2, names.ROWS_BELOW_LOADS, len(LOAD_COLUMNS)))
    book.name(names.LOAD_AREA, sheet.range(top - 1, 2, 1 + count + names.ROWS_BELOW_LOADS, len(LOAD_COLUMNS)))
    sheet.mark_where(table, f'{filled(sheet.in_row(page.columns + 1), row=top)}<>""', fill=styles.ALERT_FILL)
    words = {"Type": TYPE_WORDS, "Method": METHOD_WORDS, "Traffic": ("yes", "no")}
    for column, name in enumerate(LOAD_COLUMNS, 2):
        cells = sheet.range(top, column, count)
        if name in words:
            sheet.allow_words(cells, words[name])
        elif name in LOAD_NUMBERS:
            sheet.allow_numbers(cells, LOAD_NUMBERS[name])
    return checked


def _lines_for(load: Load) -> int:
    return max(lines_of(_typed(load, column), _WIDTHS[column] - 2) for column in _TEXTS)


def _typed(load: Load, column: str) -> Any:
    """What an engineer would type: nothing in a column that is unused or has its default."""
    kind = load.kind
    words = {
        "Source": load.source,
        "Name": load.name,
        "Type": kind.word,
        "Method": "" if load.method_is_blank else kind.method,
        "Traffic": "yes" if load.traffic else "no",
        "Scenario": "; ".join(load.scenarios),
    }
    if column in words:
        return words[column]
    value = getattr(load, column)
    default = LOAD_NUMBERS[column].default
    if column in SAME_IF_BLANK and column in kind.may_have:
        default = getattr(load, SAME_IF_BLANK[column])
    is_default = not isinstance(default, Constant) and value == default
    return None if column not in kind.columns or (is_default and column != "Y") else value


def _put_guide(side: Side) -> None:
    guide = side.table("What each type takes, besides Name, Factor, Depth and Traffic", len(LOAD_TYPES))
    guide.add_values("Type", [kind.word for kind in LOAD_TYPES])
    guide.add_values("Method", [kind.method for kind in LOAD_TYPES])
    texts = (
        f"Needs {', '.join(kind.needs)}"
        + (f"; may have {', '.join(kind.may_have)}" if kind.may_have else "")
        + f". {kind.symbols}"
        for kind in LOAD_TYPES
    )
    guide.add_values("Numbers", list(texts))
