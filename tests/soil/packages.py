"""Quick reading and editing of a calc package. Loading all of it with openpyxl takes seconds."""

from openpyxl.cell.cell import ERROR_CODES
from openpyxl.utils import range_boundaries

from tests.support.packages import formulas_of, outline, place_of, typed_in
from xl_surcharge._tables.loads import LOAD_COLUMNS
from xl_surcharge._tables.soil import LAYER_COLUMNS
from xl_surcharge._workbook.soil.layout import PRESSURES, SHEET_SETTINGS, WORKING

ERROR = "any error"


def sheet_names(content):
    return outline(content).sheetnames


def named_values(content):
    """What each name on the page of pressures holds. For a range, that is its filled cells."""
    workbook = outline(content)
    rows = list(workbook[PRESSURES].iter_rows(max_row=150, max_col=12, values_only=True))
    return _named(workbook, lambda row, column: rows[row - 1][column - 1])


def _named(workbook, value_at):
    found = {"SoilProblem": value_at(3, 1)}
    for name, defined in workbook.defined_names.items():
        title, area = next(defined.destinations)
        if title == PRESSURES:
            left, top, _, bottom = range_boundaries(area)
            column = [value_at(row, left) for row in range(top, bottom + 1)]
            found[name] = [cell for cell in column if cell not in (None, "")] if ":" in area else column[0]
    return found


def printed_lines(content):
    """The label and the text of each line of the soil's working."""
    lines = []
    for label, text in outline(content)[WORKING].iter_rows(min_row=5, max_col=2, values_only=True):
        if text and not text.startswith("Continued"):
            lines.append((label or "", text))
    return lines


def formulas(content):
    """The text of each on the soil pages."""
    return [each.text for each in formulas_of(content) if each.sheet.startswith("Soil")]


def _place(workbook, key):
    """The sheet, row and column of a setting, of a defined name, or of a table's name, row and column."""
    if isinstance(key, tuple):
        name, down, column = key
        columns = {"LoadTable": LOAD_COLUMNS, "LayerTable": LAYER_COLUMNS}.get(name)
        across = columns.index(column) if columns else column
    elif key in SHEET_SETTINGS:
        name, down, across = "SoilSettings", SHEET_SETTINGS.index(key), 1
    else:
        name, down, across = key, 0, 0
    return place_of(workbook, name, down, across)


def edited(content, changes):
    """With new values in cells that the file has. Its stored results are left as they were."""
    workbook = outline(content)
    return typed_in(content, {_place(workbook, key): new for key, new in changes.items()})


def named_values_after(on_screen, changes=None):
    """As `named_values`, of a package that is open, with the changes made. They are then undone."""
    values = {_place(on_screen.file, key): new for key, new in (changes or {}).items()}
    page = on_screen.after_typing(values, [PRESSURES])[PRESSURES]

    def value_at(row, column):
        value = page.cell(row, column).value
        return ERROR if value in ERROR_CODES else value

    return _named(on_screen.file, value_at)
