"""What the core says that a package's results must be. Every format has them under the same names."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...._core import diagram
from ...._core.algebra import Value
from ...._core.integration import Resultant
from ...._core.job import Job
from ...._core.result import table_of
from ...._core.scenarios import acts_in
from ...._core.searches import setback_of
from ...._core.soil.diagram import soil_diagram
from ...._core.soil.side import is_resistance
from ...._workbook.package import FORCE_TOLERANCE, rounding_noise
from ...xlsx.book import SavedBook
from ...xlsx.references import CellRange
from ...xlsx.values import ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE, Scalar, agree
from ..findings import difference

# How near a package's grid of depths comes to the peak.
_PEAK_TOLERANCE = 0.005
_SAME_DEPTH = 1e-6
_SETBACK_ROUNDING = 0.0101
_SOIL_PARTS = ("Earth", "Water", "Surcharge", "Total")

Reader = Callable[[CellRange], Scalar]


class Expected(NamedTuple):
    """The `right` value of a cell, to within `slack`. `safe_side` is 1 where more is safer."""

    cell: CellRange
    right: float | str
    slack: float = 0.0
    safe_side: int = 0

    def holds(self, found: Scalar) -> bool:
        if isinstance(found, float) and isinstance(self.right, float):
            return agree(found, self.right) or abs(found - self.right) <= self.slack
        return agree("" if found is None else found, self.right)

    def told(self, found: Scalar, verb: str = "stored") -> str:
        return difference(found, self.right, self.safe_side, verb)


def _times(expected: Expected, factor: float) -> Expected:
    return expected._replace(right=float(expected.right) * factor, slack=expected.slack * factor)


class Results:
    """The right values of one job's named results.

    `read` gives the package's own values, which say at what depths some results stand. `rows` are those of
    the load table that the loads stand in, from 0.
    """

    def __init__(self, book: SavedBook, job: Job, rows: tuple[int, ...], read: Reader) -> None:
        self.book = book
        self.job = job.acting
        self._whole_job = job
        self.rows = tuple(
            row
            for row, load in zip(rows, job.site.loads, strict=False)
            if job.is_envelope or acts_in(job.scenario, load)
        )
        self.read = read
        self._noise = max(rounding_noise(job), ABSOLUTE_TOLERANCE)

    @cached_property
    def by_load(self) -> dict[int, Value]:
        site = self.job.site
        return {
            row: site.pressure(load, self.job.depths)
            for row, load in zip(self.rows, site.loads, strict=False)
        }

    def column(self, area: CellRange | None, values: Value, safe_side: int = 1) -> Iterator[Expected]:
        """The right values down a column, and blanks past the last."""
        if area is None:
            return
        for down, value in enumerate(np.asarray(values, dtype=float).tolist()):
            yield Expected(area.cell(down), value, self._noise, safe_side)
        yield from (Expected(area.cell(down), "") for down in range(len(values), area.shape[0]))

    def force(self, cell: CellRange | None, force: float, safe_side: int = 1) -> Iterator[Expected]:
        if cell:
            slack = FORCE_TOLERANCE * abs(force) + self._noise * self.job.last_depth
            yield Expected(cell, float(force), slack, safe_side)

    def resultant(
        self, force: CellRange | None, depth: CellRange | None, right: Resultant, safe_side: int = 1
    ) -> Iterator[Expected]:
        yield from self.force(force, right.force, safe_side)
        if depth and abs(right.force) * FORCE_TOLERANCE > self._noise * self.job.last_depth:
            slack = FORCE_TOLERANCE * max(self.job.last_depth, abs(right.depth))
            yield Expected(depth, float(right.depth), slack)

    def number(self, cell: CellRange) -> float:
        """A cell's number, or 0 where it has none, which the check of that cell itself reports."""
        found = self.read(cell)
        return found if isinstance(found, float) else 0.0

    def of_table(self) -> Iterator[Expected]:
        named = self.book.named
        site = self.job.site
        depths = self.job.depths
        yield from self.column(named("Depths"), depths, 0)
        if block := named("LoadPressures"):
            for row, pressures in self.by_load.items():
                yield from self.column(
                    block._replace(left=block.left + row, right=block.left + row), pressures
                )
        yield from self.column(named("SumOfLoads"), table_of(site, depths).sum)
        yield from self.column(named("DesignPressure"), site.design(depths))

    def moment(
        self, cell: CellRange | None, moment: float, force: float, side: int = 1
    ) -> Iterator[Expected]:
        """About the base. It is a difference, whose terms are as large as the force times the height."""
        height = self.job.site.height
        if cell:
            slack = FORCE_TOLERANCE * max(abs(moment), abs(force) * height) + self._noise * height**2
            yield Expected(cell, float(moment), slack, side)

    def all(self) -> list[Expected]:
        """Those that the package has a name for. The long tables come last, since only a few are told."""
        return [*self.of_summary(), *self._of_piles(), *self._of_setback(), *self.of_soil(), *self.of_table()]

    def of_summary(self) -> Iterator[Expected]:
        named = self.book.named
        site = self.job.site
        bottom = self.job.last_depth
        design = diagram.resultant(site, bottom)
        yield from self.resultant(named("Resultant"), named("ResultantDepth"), design)
        yield from self.moment(named("BaseMoment"), self.job.base_moment, design.force)
        for force in self.force(named("EquivalentUniform"), design.force):
            yield _times(force, 1 / bottom)
        peak = diagram.peak(site, bottom)
        slack = _PEAK_TOLERANCE * peak.pressure + self._noise
        if cell := named("PeakPressure"):
            yield Expected(cell, peak.pressure, slack, 1)
        if cell := named("PeakDepth"):
            # Any depth will do at which the pressure is as good as the peak.
            near = self.number(cell) * np.array([1 - _SAME_DEPTH, 1, 1 + _SAME_DEPTH])
            is_peak = 0 <= near[0] <= bottom and site.design(near).max() >= peak.pressure - slack
            yield Expected(cell, peak.depth, bottom if is_peak else FORCE_TOLERANCE * bottom)

    def _of_piles(self) -> Iterator[Expected]:
        job = self.job
        named = self.book.named
        if not job.spacing:
            return
        if job.soil:
            force, moment = job.soil_diagram.resultants["total"].force, job.soil_diagram.moments["total"]
        else:
            force, moment = diagram.resultant(job.site, job.last_depth).force, job.base_moment
        side = -1 if job.soil and is_resistance(job.soil.settings) else 1
        for per_length in (
            *self.force(named("PileForce"), force, side),
            *self.moment(named("PileMoment"), moment, force, side),
        ):
            yield _times(per_length, job.spacing)

    def _of_setback(self) -> Iterator[Expected]:
        """The right setback, unless the package already says in its place that the inputs have changed."""
        cell = self.book.named("Setback")
        if cell and isinstance(self.read(cell), float):
            right = setback_of(self._whole_job)
            yield Expected(cell, "" if right is None else right, _SETBACK_ROUNDING, 1)

    def of_soil(self) -> Iterator[Expected]:
        job = self.job
        named = self.book.named
        if job.soil is None:
            return
        side = -1 if is_resistance(job.soil.settings) else 1
        if column := named("SoilDepths"):
            yield from self._soil_table(column, side)
        found = job.soil_diagram
        for part in _SOIL_PARTS:
            right = found.resultants[part.lower()]
            yield from self.resultant(named(f"{part}Force"), named(f"{part}Depth"), right, side)
            yield from self.moment(named(f"{part}Moment"), found.moments[part.lower()], right.force, side)
        yield from self.force(named("VerticalEarthForce"), found.vertical_force, 0)
        yield from self.force(named("WedgeWeight"), found.wedge_weight, 0)

    def _soil_table(self, column: CellRange, side: int) -> Iterator[Expected]:
        """The soil table's right values, at the depths that it lists. One stands twice at a step."""
        job = self.job
        cells = [column.cell(down) for down in range(column.shape[0])]
        assert job.soil is not None
        listed = {cell: value for cell in cells if isinstance(value := self.read(cell), float)}
        inside = [depth for depth in listed.values() if 0 < depth < job.last_depth - _SAME_DEPTH]
        found = soil_diagram(job.soil, job.site, np.unique([*inside, *job.depths]))
        yield Expected(column.cell(0), 0.0)
        yield Expected(max(listed, default=column.cell(0)), float(job.last_depth))
        for cell, depth in listed.items():
            apart = np.abs(found.depth - depth)
            sides = np.flatnonzero(apart <= apart.min() + RELATIVE_TOLERANCE * depth)
            if abs(listed.get(cell.cell(1), -1) - depth) < _SAME_DEPTH:
                sides = sides[:1]
            elif abs(listed.get(cell.cell(-1), -1) - depth) < _SAME_DEPTH:
                sides = sides[-1:]
            for part in _SOIL_PARTS:
                if area := self.book.named(f"{part}Pressure"):
                    pressures = getattr(found, part.lower())
                    place = area.cell(cell.top - column.top)
                    right = min(pressures[sides], key=lambda one: abs(one - self.number(place)))
                    yield Expected(place, float(right), _SAME_DEPTH * np.abs(pressures).max(), side)
