"""The added sheet that lists the formulas that became values."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..xlsx.book import SavedBook
from ..xlsx.draft import Draft
from ..xlsx.sheet import Formula
from ..xlsx.values import Error, Grid, Scalar
from .added_sheet import Bold, add_sheet

SHEET_NAME = "Values, not formulas"
# `check` knows the sheet by this first cell, so it may not change.
TITLE = "These cells hold fixed values. They do not follow their inputs."

_HEADINGS = ("Where", "Value", "Original formula", "Why")
_FIRST_ROW = 4
_LOOK = (
    b'<sheetPr><tabColor rgb="FFC00000"/><pageSetUpPr fitToPage="1"/></sheetPr>'
    b'<sheetFormatPr defaultRowHeight="20" customHeight="1"/>'
)
_SETUP = b'<printOptions gridLines="1"/><pageSetup orientation="landscape" fitToHeight="0"/>'


class Frozen(NamedTuple):
    place: str
    formula: str
    is_array: bool
    values: Grid
    reason: str


def add_list(draft: Draft, frozen: Sequence[Frozen]) -> str:
    """Add the sheet, and return its name."""
    table = [_line(entry) for entry in frozen]
    widths = [max(len(str(line[at])) for line in [_HEADINGS, *table]) + 4 for at in range(4)]
    widths[1] = 16
    rows = [[Bold(TITLE)], [], list(map(Bold, _HEADINGS)), *table]
    return add_sheet(draft, SHEET_NAME, rows, widths, look=_LOOK, setup=_SETUP)


def _line(entry: Frozen) -> Sequence[Scalar]:
    count = sum(map(len, entry.values))
    value = f"{count:,} values" if count > 1 else entry.values[0][0]
    formula = f"{{={entry.formula}}}" if entry.is_array else f"={entry.formula}"
    return entry.place, value.code if isinstance(value, Error) else value, formula, entry.reason


def listed_formulas(book: SavedBook) -> Iterator[Formula | str]:
    """The formula that each frozen cell had, or the place of an entry that is not a cell still frozen."""
    for sheet in (sheet for sheet in book.sheets.values() if sheet.values.get((1, 1)) == TITLE):
        for row in sorted(row for row, column in sheet.values if column == 1 and row >= _FIRST_ROW):
            place = str(sheet.values[row, 1])
            written = str(sheet.values.get((row, 3), ""))
            area = book.range(place)
            if area is None or area.size > len(book.sheet_of(area).offsets):
                yield place
            elif area.corner not in book.sheet_of(area).formula_at:
                is_array = written.startswith("{")
                yield Formula(written[2:-1] if is_array else written[1:], area, is_array=is_array)
