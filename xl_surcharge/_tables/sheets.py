"""A workbook's sheets as grids of stored values."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.worksheet.cell_range import CellRange

from .._core.errors import InputError
from .._core.excel import LAST_ROW
from .._files.package import pack, read_parts
from .cells import Formatted, Unreadable, plain_number
from .formats import as_shown
from .grid import RawRows

NOT_STORED = Unreadable("a formula with no stored value (open the workbook in Excel and save it again)")
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """openpyxl meets a damaged part with almost any exception, and warns of parts that it skips."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{path} is damaged and cannot be read as a workbook.") from error


def open_workbook(parts: dict[str, bytes]) -> Any:
    """Its sheets are parsed only when they are read. Call it inside `reading`."""
    content = io.BytesIO(pack(parts, compress=False))
    return openpyxl.load_workbook(content, read_only=True, keep_links=False)


def read_sheets(path: Path) -> dict[str, RawRows]:
    parts = read_parts(path)
    with reading(path):
        grids = {}
        for sheet in open_workbook(parts).worksheets:
            grid = RawRows.collect(f"{path}, sheet {sheet.title}", stored_rows(sheet, with_units=True))
            _spread_merged(grid, parts[sheet._worksheet_path])
            grids[sheet.title] = grid._replace(title=sheet.title)
        return grids


class _StoredValues(WorkSheetParser):
    """openpyxl's own reader takes a formula with no stored value for a blank."""

    def parse_cell(self, element: Any) -> Any:
        cell = super().parse_cell(element)
        if cell["value"] is None and cell["data_type"] != "str" and element.find(FORMULA_TAG) is not None:
            cell["value"] = NOT_STORED
        elif element.get("t") in ("str", "inlineStr") and cell["value"]:
            # Such codes as _x005F_, which openpyxl reads only in shared strings.
            cell["value"] = unescape(cell["value"])
        return cell


def stored_rows(sheet: Any, *, with_units: bool = False) -> Iterator[list[Any]]:
    """Every row from the first, with each formula as the value that was stored for it.

    `with_units` honors the units that number formats show. A package's cells are in its own units.
    """
    book = sheet.parent
    with sheet._get_source() as source:
        parser = _StoredValues(
            source,
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        last = 0
        for number, cells in parser.parse():
            if not cells:
                continue
            if not last < number <= LAST_ROW:
                raise ValueError("a row out of order, or past the end of the sheet")
            yield from ([] for _ in range(last + 1, number))
            row: list[Any] = [None] * max(cell["column"] for cell in cells)
            for cell in cells:
                value = _as_formatted(ReadOnlyCell(sheet, **cell)) if with_units else cell["value"]
                row[cell["column"] - 1] = value
            yield row
            last = number


def _as_formatted(cell: Any) -> Any:
    """A format such as 0 "kips" shows a unit that the value does not hold."""
    number = plain_number(cell.value)
    if number is None or cell.number_format in (None, "General"):
        return cell.value
    if cell.data_type != "n" and "@" not in cell.number_format:
        return cell.value
    shown = as_shown(number, cell.number_format)
    return shown if isinstance(shown, Formatted) else cell.value


def _spread_merged(grid: RawRows, sheet_xml: bytes) -> None:
    """Cells merged down a column show their value in every row that they cover."""
    for reference in _MERGED.findall(sheet_xml):
        column, top, _, bottom = CellRange(reference.decode()).bounds
        first = grid.rows.get(top, ())
        for number in (n for n in grid.rows if top < n <= bottom and column <= len(first)):
            row = [*grid.rows[number], *[None] * (column - len(grid.rows[number]))]
            row[column - 1] = first[column - 1]
            grid.rows[number] = row
