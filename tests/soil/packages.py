"""Quick reading and editing of a calc package. Loading all of it with openpyxl takes seconds."""

from contextlib import contextmanager
from functools import cache

from openpyxl.cell.cell import ERROR_CODES
from openpyxl.utils import range_boundaries

from tests.support.packages import formulas_of, outline, place_of, typed_in
from xl_surcharge._tables.loads import LOAD_COLUMNS
from xl_surcharge._tables.soil import LAYER_COLUMNS
from xl_surcharge._workbook.soil.layout import INPUTS, PARTS, PRESSURES, SHEET_SETTINGS, WORKING

ERROR = "any error"
_COLUMNS = ("SoilDepths", *(f"{part}Pressure" for part in PARTS))
_CELLS = (
    *(part + result for part in PARTS for result in ("Force", "Depth", "Moment")),
    *("VerticalEarthForce", "WedgeWeight", "SoilProblem", "SoilWarnings"),
)


def sheet_names(content):
    return outline(content).sheetnames


def named_values(content):
    """What each of the soil's documented results holds. For a range, that is its filled cells."""
    workbook = outline(content)
    rows = cache(lambda title: list(workbook[title].iter_rows(max_row=600, max_col=30, values_only=True)))

    def column(name):
        title, area = next(workbook.defined_names[name].destinations)
        left, top, _, bottom = range_boundaries(area)
        return [row[left - 1] for row in rows(title)[top - 1 : bottom] if row[left - 1] not in (None, "")]

    return _named(column)


def shown_in(on_screen):
    """The same, of a package that is open."""
    return _named(lambda name: [ERROR if cell in ERROR_CODES else cell for cell in on_screen.column(name)])


def _named(column):
    return {name: column(name) for name in _COLUMNS} | {name: next(iter(column(name)), "") for name in _CELLS}


def printed_lines(content):
    """The text of each line on the soil pages, but for those that say what a page continues."""
    sheets = (outline(content)[title] for title in (INPUTS, WORKING, PRESSURES))
    rows = (row for sheet in sheets for row in sheet.iter_rows(min_row=3, max_col=1, values_only=True))
    return [text for (text,) in rows if text and isinstance(text, str) and not text.endswith(", continued")]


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


@contextmanager
def typed(on_screen, changes):
    """Meanwhile the open package has the changes."""
    values = {_place(on_screen.file, key): new for key, new in changes.items()}
    earlier = {place: on_screen.at(place) for place in values}
    on_screen.type_at(values)
    yield on_screen
    on_screen.type_at(earlier)
