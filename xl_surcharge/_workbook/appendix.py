"""Appendix C of the Caltrans manual: lookup tables for a strip load, and a calculator that uses them."""

import math
from typing import NamedTuple

import numpy as np

from .._core import caltrans, elastic
from .._core.errors import OutOfRange
from .._core.limits import MAX_APPENDIX_CELLS, MAX_DEPTHS
from .._core.loads import Strip
from .._core.quantity import Quantity
from .._core.units import Dimension, Units
from .._formulas.expression import Expr, call, join
from .._formulas.template import filled
from . import styles
from .book import Book
from .loads.in_words import Variant, wording
from .page import HEADING_HEIGHT, put_number_input
from .sheet import Sheet
from .typed import as_typed, number_problem

_BLOCK_COLUMNS = 8
_PAGE_ROWS = 52
_FIRST_BLOCK = 3
_TABLE_Q = Expr("TableQ")


class Extent(NamedTuple):
    Q: float
    depth: float
    depth_step: float
    distance: float
    distance_step: float


USUAL_EXTENT = {
    "us": Extent(caltrans.APPENDIX_Q, caltrans.APPENDIX_DEPTH, 1.0, caltrans.APPENDIX_DISTANCE, 1.0),
    "si": Extent(15.0, 6.0, 0.25, 24.0, 0.25),
}
# The manual's own example, in steps of the table.
_EXAMPLE_SHARE_OF_Q = 250 / 300
_EXAMPLE_STEPS = {"L1": 6, "L2": 20, "h": 12}


class _AppendixTable(NamedTuple):
    extent: Extent
    depths: int
    distances: int
    decimals: int

    @property
    def block_rows(self) -> int:
        return self.depths + 2

    @property
    def blocks(self) -> int:
        return math.ceil(self.distances / _BLOCK_COLUMNS)


def build_appendix(extent: Extent, units: Units) -> bytes:
    depths, distances = (math.ceil(round(last / step, 9)) or 1 for last, step in (extent[1:3], extent[3:]))
    if depths > MAX_DEPTHS or depths * distances > MAX_APPENDIX_CELLS:
        raise OutOfRange(
            f"{depths:,} depths by {distances:,} distances is too large a table: the limit is {MAX_DEPTHS:,} "
            f"depths and {MAX_APPENDIX_CELLS:,} values. Use larger steps."
        )
    # As many significant digits as the manual's two decimals of 300 psf.
    table = _AppendixTable(extent, depths, distances, max(2, 4 - math.floor(math.log10(extent.Q))))
    book = Book(units, "Strip load tables")
    calculator = book.sheet("Calculator")
    _put_calculator(book, calculator, table, _put_tables(book, table))
    return book.save(book.calculate())


def _put_tables(book: Book, table: _AppendixTable) -> Expr:
    """Returns the range of all the blocks."""
    sheet = book.sheet("Appendix C")
    extent = table.extent
    sheet.set_widths([11] + [10.5] * _BLOCK_COLUMNS)
    sheet.put(
        1,
        1,
        "Pressure at depth h from a strip that runs from the wall face to L",
        styles.TITLE._replace(size=13),
    )
    sheet.put(2, 1, "Q = ", styles.PLAIN._replace(align="right"))
    book.name(_TABLE_Q, sheet.put(2, 2, extent.Q, styles.CENTERED._replace(bold=True)))
    pressure = book.units.label(Dimension.PRESSURE)
    length = book.units.label(Dimension.LENGTH)
    sheet.put(
        2,
        3,
        f"{pressure}. Values in {pressure}, h and L in {length}. Rigid wall, by Caltrans Eq. 5-1-2.",
        styles.NOTE,
    )
    sheet.worksheet.print_title_rows = "1:2"
    sheet.set_height(1, 20)
    sheet.set_height(_FIRST_BLOCK, 12.75, table.blocks * table.block_rows)
    value = styles.NUMBER._replace(size=9, border="box").showing(f"0.{'0' * table.decimals}")
    entry = caltrans.appendix_entry(_TABLE_Q, Expr("{L}"), sheet.in_row(1), table.decimals)
    for block in range(table.blocks):
        top = _FIRST_BLOCK + block * table.block_rows + 1
        if block and block % max(_PAGE_ROWS // table.block_rows, 1) == 0:
            sheet.break_page_before(top - 1)
        sheet.put(top, 1, "h \\ L", styles.HEADER)
        for row in range(1, table.depths + 1):
            sheet.put(top + row, 1, round(row * extent.depth_step, 10), styles.HEADER)
        first = block * _BLOCK_COLUMNS + 1
        for column, number in enumerate(range(first, min(first + _BLOCK_COLUMNS, table.distances + 1)), 2):
            L = sheet.put(top, column, round(number * extent.distance_step, 10), styles.HEADER)
            sheet.put_down(top + 1, column, table.depths, filled(entry, L=L), value)
    rows = table.blocks * table.block_rows
    sheet.print_through(_FIRST_BLOCK + rows - 1, _BLOCK_COLUMNS + 1)
    return book.name("StripTables", sheet.range(_FIRST_BLOCK, 2, rows, _BLOCK_COLUMNS))


def _put_calculator(book: Book, sheet: Sheet, table: _AppendixTable, blocks: Expr) -> None:
    extent, length = table.extent, Dimension.LENGTH
    sheet.set_widths([34, 12, 7, 42, 3, 12, 12, 40])
    sheet.put(1, 1, "Strip load from the tables", styles.TITLE)
    sheet.put(
        2,
        1,
        "The hand method of the Caltrans Trenching and Shoring Manual (July 2025), Appendix C.",
        styles.NOTE,
    )
    _put_heading(sheet, 4, "Given")
    inputs = {
        "Q": (Quantity("StripQ", "Strip pressure, Q", Dimension.PRESSURE), None, 0),
        "L1": (Quantity("NearEdge", "Near edge, L1", length), extent.distance_step, table.distances),
        "L2": (Quantity("FarEdge", "Far edge, L2", length), extent.distance_step, table.distances),
        "h": (Quantity("AtDepth", "Depth, h", length), extent.depth_step, table.depths),
    }
    sheet.put_across(
        4, 6, ("As typed", "Steps", "Problem (these three columns are not printed)"), styles.NOTE
    )
    cells = {}
    steps = {}
    problems = []
    for row, (symbol, (quantity, step, count)) in enumerate(inputs.items(), 5):
        sheet.put(row, 1, quantity.help, styles.PLAIN)
        example = extent.Q * _EXAMPLE_SHARE_OF_Q
        if step:
            quantity = quantity._replace(high=round(step * count, 10))
            example = min(_EXAMPLE_STEPS[symbol], count - (symbol == "L1")) * step
        cells[symbol] = put_number_input(book, sheet, row, 2, quantity, round(example, 10))
        typed = sheet.put(row, 6, as_typed(cells[symbol]), styles.NOTE)
        problem = number_problem(typed, quantity, symbol)
        if step:
            sheet.put(row, 4, f"From 0 to {quantity.high:g}, in steps of {step:g}", styles.NOTE)
            steps[symbol] = sheet.put(
                row, 7, call("IF", call("ISNUMBER", typed), call("ROUND", typed / step, 6), 0), styles.NOTE
            )
            off_table = f"{symbol} must be a multiple of {step:g}: the tables are not interpolated. "
            problem = call("IF", steps[symbol] == np.floor(steps[symbol]), problem, off_table)
        problems.append(sheet.put(row, 8, problem, styles.NOTE))
    Q, L1, L2, h = cells.values()
    problem = call(
        "IF",
        join(*problems) == "",
        call("IF", steps["L2"] < steps["L1"], "L2 must be at least L1.", ""),
        join(*problems),
    )
    problem = sheet.put(3, 1, problem, styles.PROBLEM, columns=4)
    sheet.set_height(3, 25)

    _put_heading(sheet, 10, "Subtract and prorate")
    number = styles.NUMBER.showing(f"0.{'0' * table.decimals}")
    unit = f" {book.units.label(Dimension.PRESSURE)}"

    def show(
        row: int, label: str, value: Expr, note: Expr | str, style: styles.Style = number, unit: str = unit
    ) -> Expr:
        sheet.put(row, 1, label, styles.PLAIN._replace(bold=style.bold))
        sheet.put(row, 3, unit, styles.NOTE)
        sheet.put(
            row, 4, call("IF", problem == "", note, "") if isinstance(note, Expr) else note, styles.NOTE
        )
        return sheet.put(row, 2, call("IF", problem == "", value, call("NA")), style)

    angle_rows = iter((17, 18))

    def show_angle(label: str, value: Expr) -> Expr:
        return show(next(angle_rows), label, value, "", styles.NUMBER.showing("0.0000"), " rad")

    def looked_up(symbol: str) -> Expr:
        row = np.floor((steps[symbol] - 1) / _BLOCK_COLUMNS) * table.block_rows + steps["h"] + 2
        in_table = call("INDEX", blocks, row, call("MOD", steps[symbol] - 1, _BLOCK_COLUMNS) + 1)
        return call("IF", steps[symbol] == 0, 0, call("IF", steps["h"] == 0, _TABLE_Q, in_table))

    far = show(11, "Table value for L2", looked_up("L2"), join("Row h = ", h, ", column L = ", L2))
    near = show(12, "Table value for L1", looked_up("L1"), join("Row h = ", h, ", column L = ", L1))
    show(13, "Difference", far - near, join("For the tables' Q of ", _TABLE_Q))
    working = join("= ", Q, "/", _TABLE_Q, " × (", far, " − ", near, ")")
    pressure = caltrans.prorate(Q, _TABLE_Q, near, far)
    book.name("StripPressure", show(14, "Pressure at depth h", pressure, working, number._replace(bold=True)))
    _put_heading(sheet, 16, "Check, straight from Eq. 5-1-2")
    show(
        19,
        "Pressure at depth h",
        elastic.strip(Q, L1, L2, Expr(h.text, show_step=show_angle)),
        "It differs only by the tables' rounding.",
    )

    equations = ";   ".join(wording(Variant(Strip()), book.units.word).equations).replace("z", "h")
    text = f"{equations}\n{Strip.symbols}\nAt h = 0, a strip that starts at the wall face gives Q."
    sheet.put(21, 1, text, styles.PARAGRAPH, columns=4)
    sheet.set_height(21, 70)
    sheet.print_through(21, 4)


def _put_heading(sheet: Sheet, row: int, text: str) -> None:
    sheet.put(row, 1, text, styles.HEADING, columns=4)
    sheet.set_height(row, HEADING_HEIGHT)
