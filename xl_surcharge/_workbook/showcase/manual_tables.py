"""Caltrans Tables 5-2 and 5-3, laid out as an engineer would with the functions."""

from collections.abc import Sequence

from openpyxl.utils import get_column_letter

from ..._core.loads import Load
from ..._core.units import US, Dimension
from ..._examples import EXAMPLES
from ..._formulas.expression import Expr, call
from ..._tables.loads import read_loads
from .. import styles
from ..book import Book
from ..sheet import Sheet
from .calls import Known, called, put_call

_NAMES_ROW = 4
_HEADER_ROW = 9
_FIRST_LOAD = 3
_STEP = 2
_MANUAL = "Caltrans Trenching and Shoring Manual (July 2025)"
_DEPTH = styles.CENTERED._replace(border="box")
# The lane that the manual sets against the truck, in psf and ft.
_LANE = (300, 3, 15)


def add_table_5_2(book: Book) -> None:
    wheels = read_loads(EXAMPLES / "table_5_2_loads.csv", US)
    sheet = _start(
        book, "Table 5-2", "An HS-20 truck against a lane of traffic", [9, 7, *[10.5] * 7, 6, 10.5]
    )
    given = _put_loads(sheet, wheels, {"Q": ("Q", "lb"), "L1": ("x", "ft"), "Y": ("y", "ft")})
    sheet.put_across(8, 1, ("Hwall", "ft"), styles.HEADER)
    sheet.put(8, _FIRST_LOAD, 10, styles.INPUT)
    height = Known("$C$8", 10)
    total = _FIRST_LOAD + len(wheels)
    for row, label in enumerate(("Q, psf", "L1, ft", "L2, ft"), _NAMES_ROW + 1):
        sheet.put(row, total + 1, label, styles.HEADER._replace(wrap=False, shrink=True))
    lane = _put_column(sheet, total + 2, "Lane", _LANE)
    number = _number(book)
    sheet.put(_HEADER_ROW, 1, "Depth, h (ft)", styles.HEADER, columns=2)
    sheet.put(_HEADER_ROW, _FIRST_LOAD, "Each wheel (psf)", styles.HEADER, columns=len(wheels))
    sheet.put(_HEADER_ROW, total, "Truck (psf)", styles.HEADER)
    sheet.put(_HEADER_ROW, total + 2, "Lane (psf)", styles.HEADER)
    for row, h in enumerate(range(0, height.value + 1, _STEP), _HEADER_ROW + 1):
        sheet.put(row, 1, h, _DEPTH, columns=2)
        depth = Known(f"$A{row}", h)
        for column, (Q, x, y) in enumerate(given, _FIRST_LOAD):
            put_call(sheet, row, column, called("POINT_SH", Q, x, height, depth, y), number)
        _put_sum(sheet, row, total, number._replace(bold=True))
        put_call(sheet, row, total + 2, called("STRIP_SH", *lane, depth), number._replace(bold=True))
    _put_notes(sheet, row + 2, ("C10", "I10", "K10"))


def add_table_5_3(book: Book) -> None:
    strips = read_loads(EXAMPLES / "table_5_3_loads.csv", US)
    sheet = _start(book, "Table 5-3", "Three strip loads and the minimum surcharge", [12.5] * 7)
    given = _put_loads(sheet, strips, {"Q": ("Q", "psf"), "L1": ("L1", "ft"), "L2": ("L2", "ft")})
    total = _FIRST_LOAD + len(strips)
    number = _number(book)
    pressures = ("Minimum", *(strip.name for strip in strips), "Sum", "Design")
    sheet.put_across(
        _HEADER_ROW, 1, ["Depth, h\n(ft)", *(f"{one}\n(psf)" for one in pressures)], styles.HEADER
    )
    for row, h in enumerate(range(0, 17, _STEP), _HEADER_ROW + 1):
        sheet.put(row, 1, h, _DEPTH)
        minimum = called("MIN_SURCHARGE", Known(f"A{row}", h))
        put_call(sheet, row, 2, minimum, number)
        each = [called("STRIP_SH", *strip, Known(f"$A{row}", h)) for strip in given]
        for column, pressure in enumerate(each, _FIRST_LOAD):
            put_call(sheet, row, column, pressure, number)
        summed = _put_sum(sheet, row, total, number)
        design = Known(f"MAX({summed},{minimum.text})", max(sum(one.value for one in each), minimum.value))
        put_call(sheet, row, total + 1, design, number._replace(bold=True))
    _put_notes(sheet, row + 2, ("C10", "F10", "G10"))


def _start(book: Book, name: str, title: str, widths: Sequence[float]) -> Sheet:
    sheet = book.sheet(name)
    sheet.set_widths(widths)
    sheet.put(1, 1, title, styles.TITLE)
    sheet.put(2, 1, f"{_MANUAL}, {name}. Type over the shaded cells.", styles.NOTE)
    sheet.set_height(1, 24)
    for row in (_NAMES_ROW, _HEADER_ROW):
        sheet.set_height(row, 27)
    return sheet


def _number(book: Book) -> styles.Style:
    return book.number(Dimension.PRESSURE)._replace(border="box")


def _put_loads(sheet: Sheet, loads: Sequence[Load], rows: dict[str, tuple[str, str]]) -> list[list[Known]]:
    """A column for each load. `rows` gives the label and the unit of each of its numbers."""
    for row, label in enumerate(rows.values(), _NAMES_ROW + 1):
        sheet.put_across(row, 1, label, styles.HEADER)
    return [
        _put_column(sheet, column, load.name, [float(getattr(load, name)) for name in rows])
        for column, load in enumerate(loads, _FIRST_LOAD)
    ]


def _put_column(sheet: Sheet, column: int, name: str, numbers: Sequence[float]) -> list[Known]:
    sheet.put(_NAMES_ROW, column, name, styles.HEADER)
    cells = []
    for row, number in enumerate(numbers, _NAMES_ROW + 1):
        sheet.put(row, column, number, styles.INPUT)
        cells.append(Known(f"{get_column_letter(column)}${row}", number))
    return cells


def _put_sum(sheet: Sheet, row: int, column: int, style: styles.Style) -> str:
    loads = sheet.address(sheet.range(row, _FIRST_LOAD, 1, column - _FIRST_LOAD))
    return sheet.address(sheet.put(row, column, call("SUM", Expr(loads)), style))


def _put_notes(sheet: Sheet, top: int, addresses: Sequence[str]) -> None:
    """The formulas of those cells, as text."""
    sheet.put(top, 1, "These are filled down, and the first also across:", styles.SMALL)
    cells = {sheet.address(sheet.cell(*place)): cell for place, cell in sheet.cells.items()}
    for row, address in enumerate(addresses, top + 1):
        sheet.put(row, 1, address, styles.TABLE_TEXT)
        sheet.put(row, 2, f"={cells[address].addin_call or cells[address].text}", styles.SMALL)
