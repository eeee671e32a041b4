"""Editing and reading a workbook by its defined names, as an engineer would by eye."""

import io
import re
from html import escape, unescape
from typing import NamedTuple

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

from tests.support.office import without_stored_values
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._tables.loads import LOAD_COLUMNS

_EMPTY_SHEET = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"/>'


def opened(content, *titles):
    """Its stored values. With titles, the other sheets are left empty, which is far quicker."""
    if titles:
        parts = unpack(content)
        for sheet in outline(content):
            if sheet.title not in titles:
                parts[sheet._worksheet_path] = _EMPTY_SHEET
        content = pack(parts, compress=False)
    return openpyxl.load_workbook(io.BytesIO(content), data_only=True)


def cells_named(workbook, name):
    ((title, address),) = workbook.defined_names[name].destinations
    cells = workbook[title][address.replace("$", "")]
    return cells if isinstance(cells, tuple) else ((cells,),)


def named(workbook, name):
    return cells_named(workbook, name)[0][0].value


def column(workbook, name):
    return [row[0].value for row in cells_named(workbook, name) if row[0].value not in (None, "")]


def outline(content):
    """The names and the sheets' titles, at once. A sheet is parsed only as far as it is read."""
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)


def place_of(workbook, name, down=0, across=0):
    """A sheet's title, a row and a column."""
    title, area = next(workbook.defined_names[name].destinations)
    left, top, _, _ = range_boundaries(area)
    return title, top + down, left + across


def by_place(workbook, loads=None, **inputs):
    """`loads` maps a row of the load table, from 0, to its new content. `inputs` go by their names."""
    values = {place_of(workbook, name): value for name, value in inputs.items()}
    for row, load in (loads or {}).items():
        # Format 1's table has fewer columns.
        left, _, right, _ = range_boundaries(next(workbook.defined_names["LoadTable"].destinations)[1])
        for across, name in enumerate(LOAD_COLUMNS[: right - left + 1]):
            values[place_of(workbook, "LoadTable", row, across)] = load.get(name)
    return values


def typed_in(content, values):
    """With new values in places that the file has a cell for. Its stored results are left as they were."""
    workbook, parts = outline(content), unpack(content)
    for (title, row, across), value in values.items():
        start = f'<c r="{get_column_letter(across)}{row}"'
        path = workbook[title]._worksheet_path
        old = re.search(rf"{start}[^>]*?(/>|>.*?</c>)".encode(), parts[path])
        parts[path] = parts[path].replace(old[0], (start + _rest_of_cell(value)).encode())
    return pack(parts, compress=False)


def _rest_of_cell(value):
    if value in (None, ""):
        return "/>"
    if not isinstance(value, str):
        return f"><v>{value}</v></c>"
    if value.startswith("="):
        return f"><f>{escape(value[1:])}</f></c>"
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'


def edited(content, loads=None, **inputs):
    """The arguments are those of `by_place`. No formula keeps a stored result."""
    return typed_in(without_stored_values(content), by_place(outline(content), loads, **inputs))


def resaved(content, change=None):
    """By openpyxl, which takes seconds and stores no results. `change` may do anything to the workbook."""
    workbook = openpyxl.load_workbook(io.BytesIO(content))
    if change:
        change(workbook)
    result = io.BytesIO()
    workbook.save(result)
    return result.getvalue()


def grow_load_area(workbook):
    """What becomes of the names when a row is inserted just under the load table."""
    area, below = (workbook.defined_names[name] for name in ("LoadArea", "BelowLoadTable"))
    area.attr_text = re.sub(r"\d+$", lambda row: str(int(row[0]) + 1), area.attr_text)
    below.attr_text = re.sub(r"\d+", lambda row: str(int(row[0]) + 1), below.attr_text)


def cells_of(sheet):
    """Row by row. `iter_rows` would first make a cell for each of the many empty places."""
    return [cell for _, cell in sorted(sheet._cells.items())]


def texts(sheet):
    return [cell.value for cell in cells_of(sheet) if isinstance(cell.value, str)]


def under(sheet, heading, count):
    """The values below the first cell that holds `heading`."""
    cell = next(cell for cell in cells_of(sheet) if cell.value == heading)
    return [sheet.cell(cell.row + offset, cell.column).value for offset in range(1, count + 1)]


def error_cells(workbook):
    cells = (cell for sheet in workbook for cell in cells_of(sheet))
    return [f"{cell.parent.title}!{cell.coordinate}" for cell in cells if cell.data_type == "e"]


def differences(stored, recalculated):
    """The cells in which two workbooks of values differ by more than 1e-9."""
    found = []
    for sheet in stored:
        other = recalculated[sheet.title]
        for place in sheet._cells.keys() | other._cells.keys():
            a, b = (each.cell(*place).value for each in (sheet, other))
            a, b = ("" if value is None else value for value in (a, b))
            are_numbers = all(isinstance(value, int | float) for value in (a, b))
            if abs(a - b) > 1e-9 * max(1, abs(b)) if are_numbers else a != b:
                found.append((sheet.title, place, a, b))
    return sorted(found, key=lambda each: each[:2])


class Formula(NamedTuple):
    sheet: str
    cell: str
    text: str
    is_array: bool


def formulas_of(content):
    """Those of a workbook as we write it. Each cell of a shared formula has the text of its first."""
    parts = unpack(content)
    titles = re.findall(r'<sheet [^>]*name="([^"]+)"', parts["xl/workbook.xml"].decode())
    found = []
    for number, title in enumerate(titles, 1):
        shared = {}
        xml = parts[f"xl/worksheets/sheet{number}.xml"].decode()
        for cell, marks, text in re.findall(r'<c r="(\w+)"[^>]*><f([^>]*)>([^<]*)', xml):
            group = re.search(r'si="(\d+)"', marks)
            text = shared.setdefault(group[1], text) if group else text
            found.append(Formula(title, cell, f"={unescape(text)}", "array" in marks))
    return found
