"""A formula's stored values against its recomputed ones."""

from ..calls import Calls
from ..engine.recalculation import Recalculation
from ..xlsx.references import cell_area
from ..xlsx.sheet import Formula
from ..xlsx.values import Error, Scalar, agree, shown
from .findings import Findings, difference


def compare(
    calls: Calls, cells: Recalculation, formula: Formula, findings: Findings, *, is_required: bool
) -> None:
    """Add to the findings how a formula's stored values compare with its recomputed ones.

    Unless it `is_required`, a formula that cannot be evaluated is told of but fails nothing.
    """
    area = formula.area
    outcome = cells.outcome(formula)
    unknown = findings.unverified if is_required else findings.passed_over
    told_before = len(findings.passed_over)
    if outcome.failure:
        unknown.append(f"{area}: {outcome.failure}")
    results = calls.book.stored_results(formula)
    for index, at in enumerate(() if outcome.failure else area.positions()):
        place = cell_area(area.sheet, *at)
        stored = results[index]
        right = outcome.values[index]
        if stored is None:
            unknown.append(f"{place}: no value is stored; recomputed, it is {shown(right)}")
        elif not agree(stored, right):
            if doubt := calls.doubt(formula):
                # Programs word a label differently. A number that disagrees may well be wrong.
                (unknown if isinstance(stored, str) else findings.unverified).append(
                    f"{place}: stored {shown(stored)}, recomputed {shown(right)}, but {doubt}"
                )
            else:
                findings.differences.append(f"{place}: {told_with_side(cells, formula, index, stored)}")
        elif outcome.assumed:
            unknown.append(f"{place}: {outcome.assumed}")
        elif isinstance(right, Error):
            findings.notes.append(f"{place}: it rightly shows the error {shown(right)}")
        else:
            findings.agreed += 1
    if len(findings.passed_over) > told_before:
        findings.other_formulas += 1


def told_with_side(cells: Recalculation, formula: Formula, index: int, stored: Scalar) -> str:
    right = cells.outcome(formula).values[index]
    safer = cells.safer(formula)[index]
    direction = safer - right if isinstance(safer, float) and isinstance(right, float) else 0
    return difference(stored, right, direction)
