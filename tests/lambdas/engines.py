"""Calls added to the functions.xlsx that we ship, and calculated by two engines that share no code."""

import re
from functools import partial
from pathlib import Path
from typing import NamedTuple

import formulon
import ironcalc
import numpy as np

from xl_surcharge import InputError
from xl_surcharge._core.errors import cell_error
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._functions import FUNCTIONS
from xl_surcharge._review.engine.spreadsheet import grids_in
from xl_surcharge._review.xlsx.book import SavedBook
from xl_surcharge._review.xlsx.cell_edits import written_cell
from xl_surcharge._review.xlsx.draft import Draft
from xl_surcharge._review.xlsx.markup import escaped
from xl_surcharge._review.xlsx.references import CellRange
from xl_surcharge._review.xlsx.values import Error

SHIPPED = Path(__file__).parents[2] / "workbook_templates" / "functions.xlsx"
ENGINES = ("formulon", "ironcalc")
ERRORS = ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
# A result has at most so many rows and columns. The arguments stand to its right.
ROOM = 4


class Cell(NamedTuple):
    """An argument that stands in a cell. A list of rows is a range, and any other is typed."""

    value: object


class Computed(NamedTuple):
    """An argument that is a formula, and what the add-in would receive for it."""

    text: str
    value: object


class Call(NamedTuple):
    function: str
    arguments: list

    @property
    def right(self):
        """The core's result as rows, or the error that the add-in shows."""
        values = [one.value if isinstance(one, Cell | Computed) else one for one in self.arguments]
        if passed_on := [one for one in values if one in ERRORS]:
            return passed_on[0]
        try:
            return np.atleast_2d(FUNCTIONS[self.function](*values))
        except InputError as error:
            return cell_error(error)


def typed(value):
    if isinstance(value, Computed):
        return value.text
    if isinstance(value, str):
        return value if value in ERRORS else f'"{value}"'
    return "" if value is None else str(value).upper()


def _stored(value):
    if isinstance(value, str):
        return Error(value) if value in ERRORS else value
    return value if isinstance(value, bool) else float(value)


def _sheet(calls, form):
    """Its XML, and the row of each call."""
    cells, tops, top = {}, [], 1
    for call in calls:
        texts, left, height = [], ROOM + 2, ROOM
        for argument in call.arguments:
            if not isinstance(argument, Cell | list):
                texts.append(typed(argument))
                continue
            rows = [[argument.value]] if isinstance(argument, Cell) else argument
            area = CellRange("", top, left, top + len(rows) - 1, left + len(rows[0]) - 1)
            for at, value in zip(area.positions(), (value for row in rows for value in row), strict=True):
                if value is not None:
                    cells[at] = written_cell(*at, _stored(value))
            texts.append(area.address)
            left, height = area.right + 1, max(height, len(rows))
        formula = escaped(form.format(f"{call.function}({','.join(texts)})"))
        cells[top, 1] = b'<c r="A%d" cm="1"><f t="array" ref="A%d">%b</f><v>0</v></c>' % (top, top, formula)
        tops.append(top)
        top += height
    rows = {}
    for at in sorted(cells):
        rows.setdefault(at[0], []).append(cells[at])
    content = b"".join(b'<row r="%d">%b</row>' % (row, b"".join(each)) for row, each in rows.items())
    return b"<sheetData>%b</sheetData>" % content, tops


def reader(engine, content, folder):
    """What gives a cell's value, by its sheet from 0 and its row and column from 1, once recalculated."""
    if engine == "ironcalc":
        (folder / "calls.xlsx").write_bytes(content)
        model = ironcalc.load_from_xlsx(str(folder / "calls.xlsx"), "en", "UTC")
        model.evaluate()
        return model.get_cell_value
    # formulon reads an optional parameter only as it is typed, and not as Excel stores it.
    parts = unpack(content)
    parts["xl/workbook.xml"] = re.sub(rb"_xlop\.(\w+)", rb"[_xlpm.\1]", parts["xl/workbook.xml"])
    workbook = formulon.Workbook.load(pack(parts, compress=False))
    workbook.recalc()

    def read(sheet, row, column):
        value = workbook.get_value(sheet, row - 1, column - 1)
        return ERRORS[value.error_code] if value.kind == formulon.ValueKind.ERROR else value.to_python()

    return read


def calculate(engine, calls, folder):
    """Each call's result as rows, or its error if that is all that it gives."""
    book = SavedBook(unpack(SHIPPED.read_bytes()), SHIPPED.name)
    draft = Draft(book)
    # Each cell that is read from formulon takes a millisecond, so there a result is written out in one.
    content, tops = _sheet(calls, "_xlfn.ARRAYTOTEXT({},1)" if engine == "formulon" else "{}")
    draft.add_sheet("Calls", content)
    read = partial(reader(engine, pack(draft.finished(".xlsx"), compress=False), folder), len(book.sheets))
    results = []
    for top in tops:
        if engine == "formulon":
            (rows,) = grids_in("{" + read(top, 1).strip("{}") + "}")
        else:
            cells = ([read(top + down, 1 + across) for across in range(ROOM)] for down in range(ROOM))
            rows = [filled for row in cells if (filled := [value for value in row if value is not None])]
        first = getattr(rows[0][0], "code", rows[0][0])
        results.append(first if np.size(rows) == 1 and isinstance(first, str) else rows)
    return results


def agrees(found, right):
    """To 1e-9. Far from a load its equation is a difference of nearly equal terms, hence the least bit."""
    if isinstance(found, str) or isinstance(right, str):
        return isinstance(found, str) and isinstance(right, str) and found == right
    is_numeric = all(type(value) is float for row in found for value in row)
    return is_numeric and np.shape(found) == right.shape and np.allclose(found, right, rtol=1e-9, atol=1e-11)
