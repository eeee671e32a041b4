"""A calc package that is being checked: its inputs, and its stored results against its own formulas."""

import copy
from collections.abc import Callable, Iterable, Iterator, Sequence

from ...._core.excel import LAST_COLUMN
from ...._core.job import Job
from ...._tables.cells import is_blank
from ...._workbook import names
from ...._workbook.contents import walls_bound_in
from ...calls import Calls
from ...engine.recalculation import Recalculation
from ...xlsx.book import SavedBook
from ...xlsx.dependence import precedents
from ...xlsx.references import CellRange, cell_area
from ...xlsx.sheet import Formula, SavedSheet
from ...xlsx.values import NOT_CALCULATED, Scalar, agree
from ..findings import Findings, difference, first_few
from .expected import Expected, Results

TITLE_BLOCK = tuple(names.TITLE_BLOCK.values())
INPUTS = (
    *TITLE_BLOCK,
    # They follow the print setup, which is the user's.
    names.PAGE_COUNTS.text,
    *("LoadTable", "BelowLoadTable", "LayerTable", "BelowLayerTable"),
    *("WallHeight", "DepthStep", "BottomDepth", "MinimumDepth", "Section", "Rules", "WallStiffness"),
    *("LanePressure", "LaneNear", "LaneFar", "FluidPressure", "SoilCoefficient", "SoilWeight"),
    *("TrafficDistance", "Support", "SoilSettings", "PoreProfile", "GroundTable", "BelowGroundTable"),
    *("Scenario", "PileSpacing", "MethodAFluidPressure", "MethodBCoefficient", "MethodBWeight"),
)
# Every page repeats the title block by this name, and has its working to the right of this heading.
_TITLE_LINE = "TitleLine"
_SIDE_HEADING = "Working for this sheet"
_ON_OWN_SHEETS = (*INPUTS, "Depths", "InputProblem", "SoilProblem", "LoadsForce")


def walls_of(book: SavedBook) -> list[SavedBook]:
    """The workbook as each of its walls sees it, with no number in front of the wall's names."""
    walls = []
    for number in range(1, walls_bound_in(book.parts) + 1):
        prefix = names.of_wall(number, "").text.lower()
        walls.append(copy.copy(book))
        walls[-1].names = {
            (scope, key.removeprefix(prefix)): name
            for (scope, key), name in book.names.items()
            if key.startswith(prefix)
        }
    return walls or [book]


def own_sheets(book: SavedBook) -> list[SavedSheet]:
    """A package's sheets, whatever they are called now, as against those that the engineer added."""
    holders = {area.sheet for area in map(book.named, _ON_OWN_SHEETS) if area}
    return [
        sheet
        for sheet in book.sheets.values()
        if sheet.name in holders
        # Format 1 keeps its charts' points on a sheet of their own.
        or (sheet.name == "Plots" and sheet.is_hidden)
        or any(_TITLE_LINE in formula.written for formula in sheet.formulas)
    ]


def side_column(sheet: SavedSheet) -> int:
    """Where the working starts on a page of a package. 0 on any other sheet."""
    texts = ((column, value) for (_, column), value in sheet.values.items() if isinstance(value, str))
    return next((column for column, text in texts if text.startswith(_SIDE_HEADING)), 0)


def page_width(book: SavedBook, sheet: SavedSheet) -> int:
    """How many of a sheet's columns are for the reader. The print area is the user's, so it counts last."""
    if column := side_column(sheet):
        return column - 1
    if printed := book.named("_xlnm.Print_Area", sheet.name):
        return printed.right
    return LAST_COLUMN if (sheet.name.lower(), "_xlnm.print_titles") in book.names else 0


def named_value(book: SavedBook, name: str) -> Scalar:
    area = book.named(name)
    return book.stored(area) if area else None


def input_tables(book: SavedBook) -> list[CellRange]:
    """Those of loads and of layers, in every wall."""
    tables = (wall.named(name) for wall in walls_of(book) for name in ("LoadTable", "LayerTable"))
    return list(filter(None, tables))


def cells_named(book: SavedBook, titles: Sequence[str]) -> set[CellRange]:
    """The cells that have these names, in any wall."""
    areas = (
        area
        for wall in {book, *walls_of(book)}
        for area in map(wall.named, titles)
        if area and area.size <= len(book.sheet_of(area).offsets) + 1000
    )
    return {cell_area(area.sheet, *at) for area in areas for at in area.positions()}


class Opened:
    """A package under check, with a job for each wall. `sheets` go by the titles that were written."""

    def __init__(
        self, calls: Calls, jobs: Sequence[Job], sheets: dict[str, SavedSheet], findings: Findings
    ) -> None:
        self.calls = calls
        self.book = calls.book
        self.jobs = jobs
        # The walls are alike in their units, and in whether they call the add-in.
        self.job = jobs[0]
        self.sheets = sheets
        self.findings = findings
        self.inputs = cells_named(self.book, INPUTS)
        self.title_block = cells_named(self.book, TITLE_BLOCK)
        # The formulas that are the package's, as against the engineer's.
        self.formulas: set[Formula] = set()
        self._told: set[CellRange] = set()
        stored = (value for sheet in sheets.values() for value in sheet.values.values())
        self.lacked_addin = self.job.uses_addin and NOT_CALCULATED in stored

    def results(self, read: Callable[[CellRange], Scalar]) -> list[Expected]:
        walls = zip(walls_of(self.book), self.jobs, strict=True)
        return [one for wall, job in walls for one in Results(wall, job, self._load_rows(wall), read).all()]

    def _load_rows(self, wall: SavedBook) -> tuple[int, ...]:
        table = wall.named("LoadTable")
        assert table is not None
        values = self.book.sheet_of(table).values
        # A row of formulas that point at empty cells holds zeros.
        filled = {at[0] - table.top for at in table.among(values) if values[at] and not is_blank(values[at])}
        return tuple(sorted(filled))

    def tell(self, faults: Iterable[tuple[CellRange, str]]) -> None:
        """Add the faults to the findings, at most one for a cell."""
        lines = []
        for cell, fault in faults:
            if cell not in self._told:
                self._told.add(cell)
                lines.append(f"{cell}: {fault}")
        self.findings.differences += first_few(lines)

    def wrongly_stored(self, expected: Iterable[Expected]) -> Iterator[tuple[CellRange, str]]:
        for one in () if self.lacked_addin else expected:
            stored = self.book.stored(one.cell)
            if stored is not None and not one.holds(stored):
                yield one.cell, one.told(stored)

    def stale(
        self, cells: Recalculation, formulas: Iterable[Formula], expected: Iterable[Expected]
    ) -> Iterator[tuple[CellRange, str]]:
        """Where stored values first part from their formulas. What follows from those is left out."""
        sides = {one.cell: one.safe_side for one in expected}
        found: dict[Formula, tuple[CellRange, str]] = {}
        for formula in () if self.lacked_addin else formulas:
            sheet = self.book.sheet_of(formula.area)
            for at in formula.area.positions() if formula.area.corner in sheet.values else ():
                cell = cell_area(sheet.name, *at)
                stored = sheet.values.get(at, "")
                right = cells.value(cell)
                if agree(stored, right):
                    self.findings.agreed += 1
                elif formula not in found:
                    told = difference(stored, right, sides.get(cell, 0))
                    found[formula] = cell, f"it is not what its formula gives; {told}"
        first = [one for one in found if not any(earlier in found for earlier in precedents(self.book, one))]
        return (found[formula] for formula in first or found)
