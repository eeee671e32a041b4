"""The title block on the summary, and the line that repeats it on every other page."""

import datetime

from ..._core.job import Job
from ..._formulas.expression import Expr, call, join
from .. import names, styles
from ..page import LINE, Page
from ..sheet import formula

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


def put_title_block(page: Page, job: Job) -> None:
    sheet = page.sheet
    title = page.take(22.5)
    sheet.put(title, 1, "Lateral pressure from surcharge", styles.TITLE)
    top = page.take(_ROW_HEIGHT, 4)
    page.take(NOTES_LINES * LINE + 0.75)
    seal = styles.NOTE._replace(border="box", align="center", vertical="bottom")
    left = page.columns - _SEAL_COLUMNS + 1
    sheet.put(title, left, "Seal", seal, columns=_SEAL_COLUMNS, rows=page.row - title)

    shown = {}
    for label, name in names.TITLE_BLOCK.items():
        row, column, label_span, span = _PLACES[label]
        value = job.entries.get(name)
        is_date = label.lower().endswith("date")
        style = _ENTRY.showing("yyyy-mm-dd") if is_date or isinstance(value, datetime.date) else _ENTRY
        look = _LABEL
        if label == "Notes":
            style = style._replace(wrap=True, shrink=False, vertical="top")
            look = look._replace(vertical="top")
        sheet.put(
            top + row, column, " Date" if is_date else " " * (column > 1) + label, look, columns=label_span
        )
        cell = page.book.name(name, sheet.put(top + row, column + label_span, value, style, columns=span))
        shown[label] = _as_date(page, cell) if is_date else cell
    _name_title_line(page, shown)


def _as_date(page: Page, cell: Expr) -> Expr:
    day = f'YEAR({cell})&"-"&RIGHT("0"&MONTH({cell}),2)&"-"&RIGHT("0"&DAY({cell}),2)'
    return page.side.add("A date as text", formula(f'IFERROR(IF(ISNUMBER({cell}),{day},{cell}&""),{cell})'))


def _name_title_line(page: Page, cells: dict[str, Expr]) -> None:
    """Of the entries that are filled in."""
    parts = (
        call("IF", cells[label] == "", "", join(f", {before}", call("LEFT", cells[label], letters)))
        for label, (before, letters) in _IN_LINE.items()
    )
    line = call("IFERROR", call("MID", join(*parts), 3, 300), "")
    page.book.name(names.TITLE_LINE, page.side.add("Title block on one line", line))
