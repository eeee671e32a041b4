"""The added sheet that lists the formulas that became values."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ..xlsx.book import Book
from ..xlsx.cell_edits import written_cell
from ..xlsx.draft import Draft
from ..xlsx.markup import cell_text
from ..xlsx.references import address
from ..xlsx.sheet import Formula
from ..xlsx.values import Error, Grid, Scalar

SHEET_NAME = "Values, not formulas"
# `check` knows the sheet by this first cell, so it may not change.
TITLE = "These cells hold fixed values. They do not follow their inputs."

_HEADINGS = ("Where", "Value", "Original formula", "Why")
_FIRST_ROW = 4
_BOLD = b'<b/><sz val="11"/><rFont val="Calibri"/>'


class Frozen(NamedTuple):
    place: str
    formula: str
    is_array: bool
    values: Grid
    reason: str


def add_list(draft: Draft, frozen: Sequence[Frozen]) -> str:
    """Add the sheet, and return its name. It uses no style, so that the styles part needs no edit."""
    names = (SHEET_NAME if number == 1 else f"{SHEET_NAME} {number}" for number in count(1))
    name = next(name for name in names if not draft.book.sheet(name))
    table = [_line(entry) for entry in frozen]
    widths = [min(max(len(str(line[at])) for line in [_HEADINGS, *table]) + 4, 255) for at in range(4)]
    widths[1] = 16
    content = [
        b'<sheetPr><tabColor rgb="FFC00000"/><pageSetUpPr fitToPage="1"/></sheetPr>',
        b'<sheetFormatPr defaultRowHeight="20" customHeight="1"/><cols>',
        *(
            b'<col min="%d" max="%d" width="%d" customWidth="1"/>' % (n, n, w)
            for n, w in enumerate(widths, 1)
        ),
        b"</cols><sheetData>",
        _bold_row(1, [TITLE]),
        _bold_row(_FIRST_ROW - 1, _HEADINGS),
    ]
    for row, line in enumerate(table, _FIRST_ROW):
        cells = b"".join(written_cell(row, column, value) for column, value in enumerate(line, 1))
        content.append(b'<row r="%d">%b</row>' % (row, cells))
    content.append(
        b'</sheetData><printOptions gridLines="1"/><pageSetup orientation="landscape" fitToHeight="0"/>'
    )
    draft.add_sheet(name, b"".join(content))
    return name


def _line(entry: Frozen) -> Sequence[Scalar]:
    count = sum(map(len, entry.values))
    value = f"{count:,} values" if count > 1 else entry.values[0][0]
    formula = f"{{={entry.formula}}}" if entry.is_array else f"={entry.formula}"
    return entry.place, value.code if isinstance(value, Error) else value, formula, entry.reason


def _bold_row(row: int, texts: Sequence[str]) -> bytes:
    cell = b'<c r="%b" t="inlineStr"><is><r><rPr>%b</rPr><t>%b</t></r></is></c>'
    cells = (
        cell % (address(row, column).encode(), _BOLD, cell_text(text)) for column, text in enumerate(texts, 1)
    )
    return b'<row r="%d">%b</row>' % (row, b"".join(cells))


def listed_formulas(book: Book) -> Iterator[Formula | str]:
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
