"""Formulas that were typed over or deleted, in a package that has no twin to say where its formulas were."""

import re
from collections.abc import Iterator, Set

from ...xlsx.references import CellRange, Position, cell_area, mover
from ...xlsx.sheet import SavedSheet
from .expected import Expected
from .opened import Opened, cells_named, input_tables, page_width

# A page's fixed text gives no size, force or pressure, except for what a blank input stands for.
_FIGURE = re.compile(
    r"^[-−\d.,\s]*\d\s*$|=\s*[-−]?[\d.,]+\s*$|\d\s*(?:ft|m|psf|kPa|lb|kN|kips?|ksf|klf|pcf)\b"
)
_DEFAULT = "Blank: "
_LITERAL = re.compile(r'[-+]?[\d.]+(?:E[-+]?\d+)?|"[^"]*"')


def typed_over(
    package: Opened, results: list[Expected], constants: Set[CellRange]
) -> Iterator[tuple[CellRange, str]]:
    book = package.book
    by_cell = {one.cell: one for one in results}
    suspects = [cell for cell in by_cell if cell.corner not in book.sheet_of(cell).formula_at]
    # The rows of the tables of inputs are numbered, just to their left.
    tables = input_tables(book)
    numbers = {table.cell(down, -1) for table in tables for down in range(table.shape[0])}
    typed = package.inputs | constants | numbers
    summaries = {cell.sheet: cell for cell in cells_named(book, ["Resultant"])}
    for sheet in package.sheets.values():
        width = page_width(book, sheet)
        places = {*_gaps_in_runs(sheet, width), *_typed_figures(sheet, width)}
        if summary := summaries.get(sheet.name):
            places.update(_typed_sentences(sheet, summary.left))
        suspects += (cell for at in sorted(places) if (cell := cell_area(sheet.name, *at)) not in typed)
    for cell in suspects:
        stored = book.stored(cell)
        right = by_cell.get(cell)
        if stored is not None:
            told = f"; {right.told(stored)}" if right and not right.holds(stored) else ""
            yield cell, f"the formula was overwritten with a value{told}"
        elif not right or right.right != "":
            yield cell, "the formula was deleted"


def _gaps_in_runs(sheet: SavedSheet, width: int) -> Iterator[Position]:
    """Cells with no formula, between two rows that have the same one. Off the page, blanks are usual."""
    formula_at = sheet.formula_at
    for (row, column), above in formula_at.items():
        gap = row + 1, column
        below = formula_at.get((row + 2, column))
        if not below or gap in formula_at or (column > width and gap not in sheet.values):
            continue
        if above.text != below.text and mover(above.text)(2, 0) == below.text:
            yield gap


def _typed_figures(sheet: SavedSheet, width: int) -> Iterator[Position]:
    """The figures that were typed on a page. A note has no style, and stands apart from the formulas."""
    has_equations = str(sheet.values.get((1, 1))).startswith("Equations")
    for at, value in sheet.values.items():
        row, column = at
        formula = sheet.formula_at.get(at)
        if column > width or (formula and not _LITERAL.fullmatch(formula.text)):
            continue
        if isinstance(value, str):
            if _FIGURE.search(value.partition(_DEFAULT)[0]) and sheet.style(at) and not has_equations:
                yield at
        elif at not in sheet.dates:
            beside = ((row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1))
            if at in sheet.formats or any(place in sheet.formula_at for place in beside):
                yield at


def _typed_sentences(summary: SavedSheet, results_column: int) -> Iterator[Position]:
    """The warnings, and a line among the results that looks just like the formula above or below it."""
    formula_at = summary.formula_at
    for row, column in summary.offsets:
        formula = formula_at.get((row, column))
        heading = formula.text if formula else f'"{summary.values.get((row, column))}"'
        if column == 1 and '"Warnings"' in heading and (row + 1, column) not in formula_at:
            yield row + 1, column
    sentences = {at for at in summary.merged() if at[1] == results_column}
    for row, column in (sentences & summary.values.keys()) - formula_at.keys():
        beside = sentences & formula_at.keys() & {(row - 1, column), (row + 1, column)}
        if summary.style((row, column)) in map(summary.style, beside):
            yield row, column
