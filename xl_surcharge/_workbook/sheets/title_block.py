"""The title block on the summary, and the line that repeats it on every other page."""

import datetime
from collections.abc import Mapping
from typing import Any

from ..._formulas.expression import Expr, call, join
from .. import names, styles
from ..page import LINE, Page
from ..sheet import formula

TITLE = "Lateral pressure from surcharge"
_ROW_HEIGHT = 12.75
NOTES_LINES = 3
NOTES_LETTERS = 70
_SEAL_COLUMNS = 7
# For each entry: its row, its label's first column, and how many columns the label and the entry have.
_PLACES = {
    "Project": (0, 1, 3, 13),
    "Job": (0, 17, 3, 4),
    "Firm": (1, 1, 3, 13),
    "Revision": (1, 17, 3, 4),
    "By": (2, 1, 3, 5),
    "Date": (2, 9, 2, 4),
    "Wall": (2, 15, 2, 7),
    "Checked": (3, 1, 3, 5),
    "Check date": (3, 9, 2, 13),
    "Notes": (4, 1, 3, 20),
}
_IN_LINE = {"Project": ("", 60), "Wall": ("", 30), "Job": ("job ", 20), "Revision": ("rev. ", 10)}
_IN_LINE |= {"By": ("by ", 20), "Date": ("", 20)}
_LABEL = styles.NOTE._replace(border="rule")
_ENTRY = styles.INPUT_TEXT._replace(border="rule", indent=0, shrink=True)


def put_title_block(page: Page, entries: Mapping[str, Any], *, has_wall: bool = True) -> None:
    sheet = page.sheet
    title = page.take(22.5)
    sheet.put(title, 1, TITLE, styles.TITLE)
    top = page.take(_ROW_HEIGHT, 4)
    page.take(NOTES_LINES * LINE + 0.75)
    seal = styles.NOTE._replace(border="box", align="center", vertical="bottom")
    left = page.columns - _SEAL_COLUMNS + 1
    sheet.put(title, left, "Seal", seal, columns=_SEAL_COLUMNS, rows=page.row - title)

    for label, (row, *place) in _PLACES.items():
        if has_wall or label != "Wall":
            _put_entry(page, label, entries, top + row, *place)
    _name_title_line(page, [label for label in _IN_LINE if has_wall or label != "Wall"])


def put_wall_block(page: Page, entries: Mapping[str, Any]) -> None:
    """What is a wall's own in a bound workbook. Its name is the page's title."""
    sheet = page.sheet
    style = styles.TITLE._replace(fill=styles.INPUT_FILL, align="left", shrink=True)
    name = sheet.put(page.take(22.5), 1, entries.get(names.WALL_NAME), style, columns=page.columns)
    page.book.name(names.WALL_NAME, name)
    sheet.put(page.take(_ROW_HEIGHT), 1, names.TITLE_LINE, _LABEL._replace(shrink=True), columns=page.columns)
    _put_entry(page, "Notes", entries, page.take(NOTES_LINES * LINE + 0.75), 1, 3, page.columns - 3)
    _name_title_line(page, list(_IN_LINE))


def _put_entry(
    page: Page, label: str, entries: Mapping[str, Any], row: int, column: int, label_span: int, span: int
) -> None:
    name = names.TITLE_BLOCK[label]
    value = entries.get(name)
    is_date = label.lower().endswith("date")
    style = _ENTRY.showing("yyyy-mm-dd") if is_date or isinstance(value, datetime.date) else _ENTRY
    look = _LABEL
    if label == "Notes":
        style = style._replace(wrap=True, shrink=False, vertical="top")
        look = look._replace(vertical="top")
    page.sheet.put(row, column, " Date" if is_date else " " * (column > 1) + label, look, columns=label_span)
    page.book.name(name, page.sheet.put(row, column + label_span, value, style, columns=span))


def are_short_notes(notes: str) -> bool:
    return len(notes) / NOTES_LETTERS + notes.count("\n") <= NOTES_LINES


def entry_as_text(page: Page, label: str) -> Expr:
    cell = Expr(names.TITLE_BLOCK[label])
    return _as_date(page, cell) if label.lower().endswith("date") else cell


def _as_date(page: Page, cell: Expr) -> Expr:
    day = f'YEAR({cell})&"-"&RIGHT("0"&MONTH({cell}),2)&"-"&RIGHT("0"&DAY({cell}),2)'
    return page.side.add("A date as text", formula(f'IFERROR(IF(ISNUMBER({cell}),{day},{cell}&""),{cell})'))


def _name_title_line(page: Page, labels: list[str]) -> None:
    """Name the line that heads every other page, made of the entries that are filled in."""
    cells = {label: entry_as_text(page, label) for label in labels}
    parts = (
        call("IF", cells[label] == "", "", join(f", {before}", call("LEFT", cells[label], letters)))
        for label, (before, letters) in _IN_LINE.items()
        if label in cells
    )
    line = call("IFERROR", call("MID", join(*parts), 3, 300), "")
    page.book.name(names.TITLE_LINE, page.side.add("Title block on one line", line))
