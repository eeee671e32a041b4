"""What an engineer added to a calc package, and a package that is written from its inputs will not have."""

import re
from collections.abc import Iterator
from pathlib import Path

from .._core.errors import InputError
from .._core.job import Job
from .._files.package import unpack
from .._review.calls import Calls
from .._review.check.findings import Findings
from .._review.check.package.opened import Opened, own_sheets, page_width
from .._review.check.package.twin import Twin, sheets_of_twin
from .._review.xlsx.book import SavedBook, refusing_damage
from .._review.xlsx.references import CellRange, cell_area
from .._workbook import names
from .._workbook.package import build_package

_LISTED = 8
_SHAPE = re.compile(rb"<(?:\w+:)?(?:pic|sp|cxnSp)[ >]")
# By the kind of part that holds them.
_ATTACHED = {"comments": "comments", "threadedComment": "comments", "table": "tables", "hyperlink": "links"}


def not_carried_over(
    path: Path, parts: dict[str, bytes], job: Job, since: Path | None, *, must_be_sure: bool = False
) -> list[str]:
    """`since` is the earlier revision, if the new workbook is to have a page Changes."""
    with refusing_damage(str(path)):
        book = SavedBook(parts, str(path))
        lost = _left_behind(book, job, must_be_sure=must_be_sure)
    if book.named(names.EARLIER_FACTS.text) and not since:
        lost.append("The page Changes is not carried over: give --since again.")
    return lost


def _left_behind(book: SavedBook, job: Job, *, must_be_sure: bool) -> list[str]:
    """A sentence on each kind. Unless it `must_be_sure`, only the notes that are quick to find count."""
    package = Opened(Calls(book), [job], {sheet.name: sheet for sheet in own_sheets(book)}, Findings())
    cells = set(_notes(package))
    doubts = []
    if must_be_sure and (edited := _edited_cells(package)) is not None:
        cells.update(edited)
    elif must_be_sure and b"modified" in book.parts.get("docProps/core.xml", b"modified"):
        # Only other programs record when they saved a file.
        doubts.append("It was edited, and what was typed in it cannot all be told from its own text.")
    found = {
        "These added sheets are not carried over": [
            sheet.name for sheet in book.sheets.values() if sheet.name not in package.sheets
        ],
        "These inputs were formulas, and come back as values": [
            str(formula.area) for formula in book.formulas if formula.area.cell(0) in package.inputs
        ],
        "What was typed in these cells is not carried over": list(map(str, sorted(cells))),
        "These are not carried over": list(dict.fromkeys(_attachments(package))),
    }
    return [f"{sentence}: {_some(items)}." for sentence, items in found.items() if items] or doubts


def _some(items: list[str]) -> str:
    more = len(items) - _LISTED
    return ", ".join(items[:_LISTED]) + (f" and {more:,} more" if more > 0 else "")


def _notes(package: Opened) -> Iterator[CellRange]:
    for sheet in package.sheets.values():
        width = page_width(package.book, sheet)
        for at, value in sheet.values.items():
            if at[1] <= width and value != "" and at not in sheet.formula_at and not sheet.style(at):
                yield from {cell_area(sheet.name, *at)} - package.inputs


def _edited_cells(package: Opened) -> list[CellRange] | None:
    """None if the package has no twin: it is of an earlier format, or its inputs have outgrown it."""
    book = package.book
    if not package.job.layout:
        return None
    try:
        twin = SavedBook(unpack(build_package(package.job)), "The regenerated package", book)
    except InputError:
        return None
    sheets = {title: sheet for title, sheet in sheets_of_twin(book, twin).items() if sheet}
    return list(Twin(Opened(package.calls, package.jobs, sheets, Findings()), twin).edited_cells())


def _attachments(package: Opened) -> Iterator[str]:
    book = package.book
    if package.calls.macros.has_users:
        yield "your macros"
    for sheet in package.sheets.values():
        for entry in book.relationships(sheet.part).values():
            if entry.kind in _ATTACHED:
                yield f"the {_ATTACHED[entry.kind]} on {sheet.name}"
            elif entry.kind == "drawing" and _SHAPE.search(book.xml(entry.target)):
                yield f"the pictures or shapes on {sheet.name}"
