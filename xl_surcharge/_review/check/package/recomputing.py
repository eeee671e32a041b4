"""A package of an earlier format, judged by what its own formulas give, now and for other inputs."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

from ...engine.recalculation import Recalculation
from ...xlsx.dependence import areas_read, upstream
from ...xlsx.references import Area, cell_area
from ...xlsx.sheet import Formula
from ...xlsx.values import Error, shown
from . import format_1
from .expected import Expected, Results
from .opened import Opened
from .trials import trials

_REFERENCE = re.compile(r"\$?[A-Z]{1,3}\$?[0-9]+")
_NUMBER = re.compile(r"[-+.0-9E]+")
_SHORT = 10


def recompute(package: Opened, layout: format_1.Format1) -> Recalculation:
    """Returns its formulas, recalculated on its present inputs."""
    book = package.book
    findings = package.findings
    own = (formula for sheet in package.sheets.values() for formula in sheet.formulas)
    formulas = [formula for formula in own if formula.area.cell(0) not in package.inputs]
    package.formulas.update(formulas)
    findings.differences += layout.misplaced()
    cells = Recalculation(package.calls, formulas)
    findings.unverified += (f"{formula.area}: {failure}" for formula, failure in cells.failures.items())

    results = package.results(cells.value)
    expected = [*layout.expected(results), *results.of_soil()]
    by_cell = {one.cell: one for one in expected}
    package.tell(_overwritten(package, layout, by_cell))
    package.tell(_edited(package, layout))
    package.tell(package.stale(cells, formulas, expected))
    wrong = [one for one in expected if not one.holds(cells.value(one.cell))]
    if not findings.agreed:
        # No stored value was compared, so what the formulas give counts instead.
        findings.agreed = len(expected) - len(wrong)
    if wrong and not findings.differences:
        package.tell(_deleted(package, wrong[0].cell))
        findings.notes.append(
            "If no cell was changed, a later release has corrected this result. "
            "Write the package again with xl-surcharge calc."
        )
    # A result is told of as it is stored, unless the package stores none.
    stored = package.results(
        lambda cell: cells.value(cell) if book.stored(cell) is None else book.stored(cell)
    )
    if findings.differences or wrong:
        package.tell(package.wrongly_stored([*layout.expected(stored), *stored.of_soil()]))
    package.tell((one.cell, one.told(cells.value(one.cell), "its formula gives")) for one in wrong)
    return cells


def try_other_inputs(package: Opened, layout: format_1.Format1, cells: Recalculation) -> None:
    book = package.book
    for job, typed in trials(package.job, layout):
        cells.change(typed)
        results = Results(book, job, tuple(range(len(job.site.loads))), cells.value)
        for one in (*layout.expected(results), *results.of_soil()):
            if not one.holds(found := cells.value(one.cell)):
                package.tell(_deleted(package, one.cell))
                package.tell([(one.cell, f"with other inputs {one.told(found, 'its formula gives')}")])
                return
    height = book.named("WallHeight")
    force = book.named("Resultant")
    if height and force:
        cells.change({height: -1.0})
        if not isinstance(found := cells.value(force), Error):
            package.tell([(force, f"with a wall height of -1 it gives {shown(found)}, and no error")])


def _overwritten(
    package: Opened, layout: format_1.Format1, expected: dict[Area, Expected]
) -> Iterator[tuple[Area, str]]:
    """Numbers among formulas, where the format has none."""
    for sheet in package.sheets.values():
        for (row, column), value in sheet.values.items():
            if not isinstance(value, float) or (row, column) in sheet.formula_at:
                continue
            cell = cell_area(sheet.name, row, column)
            beside = ((row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1))
            right = expected.get(cell)
            if cell in package.inputs or not (right or any(at in sheet.formula_at for at in beside)):
                continue
            told = f"; {right.told(value)}" if right and not right.holds(value) else ""
            if not layout.holds_constant(cell):
                yield cell, f"the formula was overwritten with a value{told}"
            elif told:
                yield cell, f"a constant was changed{told}"


def _edited(package: Opened, layout: format_1.Format1) -> Iterator[tuple[Area, str]]:
    """Formulas that are bare numbers, or stand out from their kind. No trial may reach their branch."""
    for sheet in package.sheets.values():
        shapes = {formula: _shape(formula) for formula in sheet.formulas if formula in package.formulas}
        counts = Counter(shapes.values())
        usual = [shape for shape, count in counts.items() if count > 2]
        for formula, shape in shapes.items():
            if _NUMBER.fullmatch(shape) and not layout.may_be_bare_number(formula.area):
                yield formula.area, "the formula was changed to a number"
            # In the first two columns of the working each formula is of its own kind.
            elif (
                counts[shape] == 1 and formula.area.left > 2 and any(_is_edit_of(shape, one) for one in usual)
            ):
                yield formula.area, "the formula was changed, and is unlike the others of its kind"


def _deleted(package: Opened, cell: Area) -> Iterator[tuple[Area, str]]:
    """The nearest empty cell on the way to a wrong one. Only inputs are ever empty."""
    book = package.book
    start = book.sheet_of(cell).formula_at.get(cell.corner)
    if start is None:
        yield cell, "the formula was deleted or overwritten"
        return
    for formula in upstream(book, [start]):
        for area in sorted(areas_read(book, formula) or ()):
            sheet = book.sheet_of(area)
            is_empty = area.corner not in sheet.formula_at and area.corner not in sheet.values
            if is_empty and area.size == 1 and area not in package.inputs:
                yield area, f"the formula was deleted, and {cell} depends on it"
                return


def _shape(formula: Formula) -> str:
    return _REFERENCE.sub("#", formula.text)


def _is_edit_of(shape: str, usual: str) -> bool:
    """Whether they are the same but for a short stretch, or for a little around one of them."""
    if abs(len(shape) - len(usual)) > _SHORT:
        return False
    if min(len(shape), len(usual)) <= _SHORT:
        return usual in shape and bool(re.fullmatch(r"[()]*[-+*/][.0-9]+", shape.replace(usual, "", 1)))
    shared = _shared_start(shape, usual) + _shared_start(shape[::-1], usual[::-1])
    return usual in shape or len(usual) - shared <= _SHORT // 2


def _shared_start(one: str, other: str) -> int:
    return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(one, other, strict=False)))
