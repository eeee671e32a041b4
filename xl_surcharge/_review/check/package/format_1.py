"""Where things stand in a package of format 1, beyond its defined names. No such package is written now."""

import json
import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ...._core import caltrans, diagram, elastic, ladbs, vehicles
from ...._core.loads import CaltransPoint
from ...._core.rectangle import traffic_distance
from ...._core.rules import RULES
from ...._core.site import Site
from ...._core.units import Constant, Dimension
from ...xlsx.references import Area, Position, area_of, cell_area
from .expected import Expected, Results
from .opened import Opened
from .page import Chart, charts_on

# Each sheet, with the start of its first cell, by which a renamed one is known.
SHEETS = {
    "Summary": "Lateral pressure from surcharge",
    "Inputs": "Inputs",
    "Table 5-3": "Surcharge pressures",
    "Table 5-2": "Point loads against",
    "Along the wall": "Along the wall",
    "Comparison": "The same loads",
    "Working": "Working",
    "Equations": "Equations",
    "Checks": "Reads the inputs",
    "Integration": "Forces, the peak",
    "Plots": "The points that",
}
SOIL_SHEETS = {"Soil": "Soil, water", "SoilWorking": "Reads the soil's"}
_ALWAYS_SHOWN = ("Summary", "Inputs", "Soil", "Table 5-3", "Working", "Equations")
_NUMBER_FORMATS = ("#,##0_)", "#,##0.0_)", "#,##0.00_)", "#,##0.000_)", "0", "0.0", "0.0_)", "0.00#_)", "@")
# A type, and its Method if it has a choice.
TYPES = (
    "strip",
    "point caltrans",
    "area",
    "line elastic",
    "hs20",
    "uniform",
    "point elastic",
    "ramp",
    "line caltrans",
    "e80",
)

_FIRST_CELLS = {
    "Summary": {"Resultant": "C13", "ResultantDepth": "F13", "PeakPressure": "C14", "PeakDepth": "F14"},
    "Inputs": {
        "WallHeight": "C5",
        "DepthStep": "C6",
        "BottomDepth": "C7",
        "MinimumDepth": "C8",
        "Section": "C9",
        "Rules": "C10",
        "WallStiffness": "C11",
        "LoadTable": "B22",
        "LoadArea": "B21",
    },
    "Table 5-3": {"Depths": "A11", "SumOfLoads": "B11", "DesignPressure": "E11"},
    "Soil": {"LayerTable": "B6", "LayerArea": "B5"},
}
# The summary's problem, method and remarks, which no result depends on.
_SENTENCES = ("A5", "A7", "A8", "A9", "A10", "C15", "H15", "A16")
_CONSTANTS = tuple(
    value
    for source in (caltrans, ladbs, vehicles)
    for value in vars(source).values()
    if isinstance(value, Constant)
)
# Numbers that are no formulas stand in these ranges, and under or beside labels with these words.
_NUMBER_RANGES = {"Inputs": "A:A", "Soil": "A:A", "Checks": "E4:Y13", "Plots": "A:XFD"}
_NUMBER_LABELS = ("count", "gauss", "row of table", "computed", "format version", "rows of the table")
_METHODS = ("Caltrans", "Caltrans alternate", "LADBS Method A", "LADBS Method B", "LADBS Method C")
_COLUMNS_PER_PAGE = 12


def _lines(*names: str) -> list[str]:
    return [f"{name}, {axis}" for name in names for axis in "xy"]


def _against(depth: str, *labels: str) -> list[str]:
    return [label for x in labels for label in (x, depth)]


# Each chart's sheet, the sheet and the labels of the columns that it plots, and its drawn lines on Plots.
# A drawing plots no columns, and has its own name in place of their sheet.
_CHARTS: tuple[tuple[str, str, list[str], list[str]], ...] = (
    (
        "Summary",
        "Integration",
        _against("depth", "design", "sum"),
        _lines("Resultant's depth", "Excavation base"),
    ),
    ("Inputs", "section", [], _lines("ground", "section", "wall")),
    (
        "Soil",
        "SoilWorking",
        _against("depth", "horizontal", "net water pressure", "surcharge", "total"),
        _lines("Excavation base"),
    ),
    ("Table 5-2", "Plots", _against("Table 5-2, depth", "Table 5-2, sum", "Table 5-2, strip"), []),
    ("Along the wall", "plan", [], _lines("plan", "wall in plan", "section in plan")),
    ("Along the wall", "Integration", ["section", "force at it"], _lines("Section checked")),
    (
        "Comparison",
        "Integration",
        _against(
            "depth", "Caltrans, rigid", "Caltrans, yielding", *(f"{one}, rigid" for one in _METHODS[1:])
        ),
        [],
    ),
)


class Format1:
    def __init__(self, package: Opened) -> None:
        self.book = package.book
        self.sheets = package.sheets
        identity = self.book.named("WrittenAs")
        assert identity is not None
        written_as = json.loads(str(self.book.stored(identity)))
        # For each row of the load table, the type that it was written with.
        self.row_types: list[str] = written_as["row_types"]
        self.table_rows: int = written_as["table_rows"]
        self._wheel_columns: int = written_as["wheel_columns"]
        self._inputs = package.inputs
        self._found: dict[tuple[str, str], list[Area]] = {}

    def misplaced(self) -> Iterator[str]:
        """Names that no longer mean the cells that are printed, and sentences that no longer follow."""
        for title in _FIRST_CELLS.keys() & self.sheets.keys():
            for name, first in _FIRST_CELLS[title].items():
                area = self.book.named(name)
                right = self._at(title, first)
                if area is None or area.cell(0) != right:
                    yield f"The name {name}: it no longer starts at {right}"
        summary = self.sheets["Summary"]
        warnings = [heading.cell(1) for heading in self._labeled("Summary", "Warnings")]
        for cell in (*(self._at("Summary", place) for place in _SENTENCES), *warnings):
            if cell.corner not in summary.formula_at:
                yield f"{cell}: the formula was deleted or overwritten"

    def holds_constant(self, cell: Area) -> bool:
        """Whether the package was written with a number there, unless it is an input."""
        sheet = self.book.sheet_of(cell)
        if any(self.book.named(constant.name) == cell for constant in _CONSTANTS):
            return True
        for title, cells in _NUMBER_RANGES.items():
            if self.sheets.get(title) is sheet and area_of(sheet.name, cells).holds(*cell.corner):
                return True
        above = (sheet.values.get((row, cell.left)) for row in range(cell.top - 1, 0, -1))
        label = (
            sheet.values.get((cell.top, 1))
            if cell.left == 2
            else next((v for v in above if isinstance(v, str)), "")
        )
        return any(word in str(label).lower() for word in _NUMBER_LABELS)

    def may_be_bare_number(self, area: Area) -> bool:
        """Rows are numbered by such formulas, and the soil's working and the drawings have many."""
        title = next(title for title, sheet in self.sheets.items() if sheet.name == area.sheet)
        return title in ("SoilWorking", "Plots") or (title == "Checks" and area.left == 4)

    def shows(self, title: str) -> bool:
        return title in _ALWAYS_SHOWN

    def gave_format(self, title: str, at: Position, number_format: str) -> bool:
        is_input = cell_area(self.sheets[title].name, *at) in self._inputs
        return number_format in _NUMBER_FORMATS and not is_input

    def charts(self, title: str) -> list[Chart]:
        plotted = {area for chart in charts_on(self.book, self.sheets[title]) for area in chart}

        def column(source: str, label: str) -> Area | None:
            # Some labels stand over more than one column.
            columns = self._columns(source, label)
            return max(columns, key=lambda one: one in plotted, default=None)

        written = []
        for _, source, labels, lines in (chart for chart in _CHARTS if chart[0] == title):
            chart = [column(source, label) for label in labels] + [column("Plots", label) for label in lines]
            if not labels:
                # A drawing also has a series of one point for each load's number.
                xs, ys = (column("Plots", f"{source}, label {axis}") for axis in "xy")
                if xs and ys:
                    chart += (one.cell(down) for down in range(xs.shape[0]) for one in (xs, ys))
            written.append(chart)
        return written

    def expected(self, results: Results) -> Iterator[Expected]:
        """In the order in which they follow from each other."""
        for constant in _CONSTANTS:
            if cell := self.book.named(constant.name):
                yield Expected(cell, float(results.job.site.units.constant(constant)), safe_side=1)
        yield from self._loads(results)
        yield from results.of_table()
        yield from results.of_force_and_peak()
        yield from self._diagrams(results)
        yield from self._point_loads(results)
        yield from self._along_the_wall(results)
        yield from self._comparison(results)

    def _at(self, title: str, address: str) -> Area:
        return area_of(self.sheets[title].name, address)

    def _labeled(self, title: str, label: str) -> list[Area]:
        sheet = self.sheets[title]
        return [cell_area(sheet.name, *at) for at, value in sheet.values.items() if value == label]

    def _columns(self, title: str, label: str) -> list[Area]:
        """The cells under each such label. An outline has an empty cell after each load."""
        if (title, label) not in self._found:
            sheet = self.sheets[title]
            columns = []
            filled = sheet.values.keys() | sheet.formula_at.keys()
            is_outline = label in _lines("section", "plan")
            for head in self._labeled(title, label):
                last = head.top + 1
                while (last + 1, head.left) in filled or (is_outline and (last, head.left) in filled):
                    last += 1
                columns.append(head.cell(1)._replace(bottom=last))
            self._found[title, label] = columns
        return self._found[title, label]

    def _pages(self, columns: int, first: Area, head_rows: int, depths: int) -> list[Area]:
        """Each column of a table that continues, a page at a time, below itself."""
        pages = math.ceil(columns / _COLUMNS_PER_PAGE)
        edges = [columns * page // pages for page in range(pages + 1)]
        tops = (
            first.cell(page * (head_rows + depths), across)
            for page, (start, stop) in enumerate(pairwise(edges))
            for across in range(stop - start)
        )
        return [top._replace(bottom=top.top + depths - 1) for top in tops]

    def _loads(self, results: Results) -> Iterator[Expected]:
        job = results.job
        site = results.job.site
        columns = self._pages(len(self.row_types), self._at("Table 5-3", "G11"), 7, self.table_rows)
        for row, column in enumerate(columns):
            yield from results.column(column, results.by_load.get(row, []))
        for row, load in zip(results.rows, site.loads, strict=False):
            alone = site._replace(loads=(load,))
            yield from results.force(
                columns[row].cell(-2), diagram.resultant(alone, job.last_depth, alone.total).force
            )
        traffic, floor = (
            self._at("Table 5-3", f"{letter}11:{letter}{10 + self.table_rows}") for letter in "CD"
        )
        yield from results.column(traffic, site.sums(job.depths)[1])
        yield from results.column(floor, np.broadcast_to(site.floor(job.depths), job.depths.shape))

    def _diagrams(self, results: Results) -> Iterator[Expected]:
        site = results.job.site
        for label, pressure in (("sum", site.total), ("design", site.design)):
            for cells in self._columns("Integration", label)[:1]:
                yield from results.pressures(cells, cells._replace(left=6, right=6), pressure)

    def _point_loads(self, results: Results) -> Iterator[Expected]:
        job = results.job
        site = results.job.site
        wheels = [
            load._replace(kind=CaltransPoint(), Q=wheel.Q, L1=wheel.x, Y=wheel.y, method_is_blank=False)
            for load in site.loads
            if load.kind.needs_height
            for wheel in load.kind.wheels(load, site.units)
        ]
        pressures = [site.pressure(wheel, job.depths) for wheel in wheels]
        first = self._at("Table 5-2", "E38").cell(self._wheel_columns + 2)
        columns = self._pages(self._wheel_columns, first, 2, self.table_rows)
        for column, values in zip(columns, pressures, strict=False):
            yield from results.column(column, values)
        total, strip = (columns[0]._replace(left=left, right=left) for left in (3, 4))
        yield from results.column(total, sum(pressures, np.zeros_like(job.depths)))
        Q, L1, L2 = (results.number(self._at("Table 5-2", f"G{row}")) for row in (5, 6, 7))
        yield from results.column(strip, elastic.strip(Q, L1, L2, job.depths))
        for row, name in enumerate(("LanePressure", "LaneNear", "LaneFar"), 5):
            if name in job.entries:
                yield Expected(self._at("Table 5-2", f"G{row}"), float(job.entries[name]))

    def _along_the_wall(self, results: Results) -> Iterator[Expected]:
        site = results.job.site
        bottom = results.job.last_depth
        depths = self._at("Along the wall", "A25:A35")
        for across in range(1, 22):
            there = site._replace(section=results.number(depths.cell(-1, across)))
            yield from results.pressures(depths.cell(0, across), depths, there.total)
        own = diagram.resultant(site, bottom, site.total).force
        yield from results.force(self.book.named("LoadsForce"), own)
        for forces in self._columns("Integration", "force at it"):
            # One array formula gives them all, so the greatest stands for the rest.
            cell = max((forces.cell(down) for down in range(forces.shape[0])), key=results.number)
            there = site._replace(section=results.number(cell.cell(0, -1)))
            yield from results.force(cell, diagram.resultant(there, bottom, there.total).force)

    def _comparison(self, results: Results) -> Iterator[Expected]:
        job = results.job
        entries = results.job.entries
        units = results.job.site.units
        site = job.site._replace(loads=tuple(load._replace(method_is_blank=False) for load in job.site.loads))
        x = entries.get("TrafficDistance", traffic_distance(site))
        support = entries["Support"]
        weight = entries["SoilCoefficient"] * entries["SoilWeight"]
        by_a, by_b = (
            ladbs.method_a(one, site.height, x, support, units) for one in (entries["FluidPressure"], weight)
        )
        rectangle = RULES["caltrans-alternate"]
        methods = (
            RULES["caltrans"],
            rectangle,
            *(rectangle._replace(floor=_as_constant(one, site)) for one in (by_a, by_b)),
            RULES[f"ladbs-{support}"],
        )
        for down, rules in enumerate(methods):
            for across, wall in ((0, 1.0), (2, 0.5)):
                cell = self._at("Comparison", "B14").cell(down, across)
                right = diagram.resultant(site._replace(rules=rules, wall=wall), job.last_depth)
                yield from results.resultant(cell, cell.cell(0, 1), right)


def _as_constant(pressure: float, site: Site) -> Constant:
    return caltrans.ALTERNATE._replace(us=float(pressure) / site.units.from_us(1.0, Dimension.PRESSURE))
