"""A package of any earlier format, for which today's code writes no twin.

Its own formulas are recalculated. Each stored value is held to them, and each named result to the core.
"""

import json
import math
import re
from collections.abc import Iterator
from itertools import product

from ...._core import caltrans, ladbs, vehicles
from ...._core.searches import force_at, worst_section_of
from ...._core.units import Constant
from ...engine.recalculation import Recalculation
from ...xlsx.references import CellRange, Position
from ...xlsx.values import Scalar
from .expected import Expected
from .opened import Opened, named_value, walls_of
from .page import Chart, charts_on
from .typed_over import typed_over

NOT_COMPARED = (
    "labels and notes, whether the formulas of figures that have no name are the right ones, "
    "what any formula gives for other inputs, and which cells the charts plot"
)
_RESULTS = (
    "Depths",
    "SumOfLoads",
    "DesignPressure",
    "Resultant",
    "ResultantDepth",
    "PeakPressure",
    "PeakDepth",
)
_SOIL_RESULTS = ("SoilDepths", "TotalPressure", "TotalForce")
_CONSTANTS = tuple(
    value
    for source in (caltrans, ladbs, vehicles)
    for value in vars(source).values()
    if isinstance(value, Constant)
)
_ONLY_ROUNDS = re.compile(r"(?:#,##)?0(?:\.[0#]+)?(?:_\))?")
_SEARCH_TOLERANCE = 0.002


class EarlierPackage:
    def __init__(self, package: Opened) -> None:
        self._package = package
        self._book = book = package.book
        own = (formula for sheet in package.sheets.values() for formula in sheet.formulas)
        self._formulas = [formula for formula in own if formula.area.cell(0) not in package.inputs]
        self._cells = Recalculation(package.calls, self._formulas)
        self._walls = walls_of(book)
        self.format = int(float(str(named_value(self._walls[0], "FormatVersion"))))
        self._written_as = json.loads(str(named_value(self._walls[0], "WrittenAs")))

    def value(self, cell: CellRange) -> Scalar:
        return self._cells.value(cell)

    def shows(self, title: str) -> bool:
        """Whether a sheet is meant to be visible. Format 1 hides its working, and the optional sheets."""
        places = map(self._book.named, ("LoadTable", "LayerTable", *_RESULTS))
        return self.format > 1 or any(area and area.sheet == title for area in places)

    def charts(self, title: str) -> list[Chart]:
        """A sheet's charts as they should be. All that is known is that they plot cells."""
        charts = charts_on(self._book, self._package.sheets[title])
        return [list(filter(None, chart)) for chart in charts]

    def gave_format(self, title: str, at: Position, number_format: str) -> bool:
        return at in self._package.sheets[title].formula_at and bool(_ONLY_ROUNDS.fullmatch(number_format))

    def compare(self) -> None:
        package = self._package
        findings = package.findings
        package.formulas.update(self._formulas)
        for wall, job in zip(self._walls, package.jobs, strict=True):
            required = _RESULTS + (_SOIL_RESULTS if job.soil else ())
            findings.differences += (
                f"The name {name}: it was deleted" for name in required if not wall.named(name)
            )
        findings.unverified += (f"{one.area}: {failure}" for one, failure in self._cells.failures.items())

        results = package.results(self.value)
        constants = list(self._constants())
        package.tell(typed_over(package, results, {one.cell for one in constants}))
        package.tell(package.stale(self._cells, self._formulas, results))
        wrong = [one for one in (*constants, *results) if not one.holds(self.value(one.cell))]
        if not findings.agreed:
            # No stored value was compared, so what the formulas give counts instead.
            findings.agreed = len(constants) + len(results) - len(wrong)
        if wrong and not findings.differences:
            findings.notes.append(
                "If no formula or constant was changed, the package shows a result that was found for other "
                "inputs, or one that a later release has corrected."
            )
        if findings.differences or wrong:
            package.tell(package.wrongly_stored([*constants, *package.results(self._as_shown)]))
        package.tell((one.cell, one.told(self.value(one.cell), "its formula gives")) for one in wrong)
        findings.differences += self._stale_searches()

    def _as_shown(self, cell: CellRange) -> Scalar:
        stored = self._book.stored(cell)
        return self.value(cell) if stored is None else stored

    def _constants(self) -> Iterator[Expected]:
        units = self._package.job.site.units
        for wall, constant in product(self._walls, _CONSTANTS):
            if cell := wall.named(constant.name):
                yield Expected(cell, float(units.constant(constant)), safe_side=1)

    def _stale_searches(self) -> Iterator[str]:
        """Report a stored worst section that is out of date.

        Format 2 trusts one while a sum of the inputs holds, but edits can cancel.
        """
        searches = self._written_as.get("searches", ()) if self.format == 2 else ()
        values = (self.value(formula.area.cell(0)) for formula in self._formulas) if searches else ()
        sums = [value for value in values if isinstance(value, float)]
        job = self._package.job
        cases = [job._replace(scenario=name) for name in dict.fromkeys([job.scenario, *job.scenarios])]
        for fingerprint, section, force, *_ in searches:
            if any(abs(value - fingerprint) < 1e-10 for value in sums):
                greatest = (force_at(case, worst_section_of(case) or 0.0) for case in cases)
                if not any(math.isclose(force, right, rel_tol=_SEARCH_TOLERANCE) for right in greatest):
                    yield (
                        f"The worst section: it shows a force of {force:g} at Y = {section:g} as the "
                        "greatest on the wall, which it is not for these inputs"
                    )
