"""The stored results that are wrong, as in a workbook that was saved without the add-in."""

import re

from ..calls import Calls
from ..engine.recalculation import Recalculation
from ..xlsx.book import SavedBook
from ..xlsx.dependence import downstream, upstream
from ..xlsx.sheet import Formula
from ..xlsx.values import NOT_CALCULATED, Scalar, agree

# What programs store when they do not calculate.
PLACEHOLDERS = (None, 0, NOT_CALCULATED)
# Recomputing takes twice as long as all the rest, so past this many calls it needs a reason.
ALWAYS_RECOMPUTED = 5_000

_CATCHES_ERRORS = re.compile(r"\b(?:IFERROR|IFNA|IS[A-Z]+|AGGREGATE|COUNT)\s*\(", re.IGNORECASE)


def may_lack_results(book: SavedBook, formula: Formula) -> bool:
    """Whether what it stores could have been calculated without the add-in, or not at all."""
    stored = book.stored(formula.area)
    return not isinstance(stored, float) or stored == 0 or bool(_CATCHES_ERRORS.search(formula.text))


def stale_values(calls: Calls, cells: Recalculation, callers: list[Formula]) -> dict[Formula, list[Scalar]]:
    """The right values of each such formula that has a call, leads to one or follows from one.

    They are None where a value is known to be wrong, but the right one is not known.
    """
    book = calls.book
    formulas = calls.book.formulas
    wrong: dict[Formula, list[Scalar]] = {}
    unknown = []
    for formula in formulas:
        values, failure, assumed = cells.outcome(formula)
        stored = book.stored_results(formula)
        if failure:
            unknown.append(formula)
        elif not all(map(agree, stored, values)):
            if stored[0] in PLACEHOLDERS or not calls.doubt(formula):
                wrong[formula] = [None] * len(values) if assumed else values
            else:
                unknown.append(formula)
    ours = set(callers)
    if not wrong or (not unknown and wrong.keys() <= ours):
        return wrong
    related = downstream(book, callers, [one for one in formulas if one not in ours])
    related.update(upstream(book, callers))
    wrong = {formula: values for formula, values in wrong.items() if formula in related}
    left_behind = downstream(book, wrong, [one for one in formulas if one not in wrong]) if wrong else set()
    return wrong | {formula: [None] * formula.area.size for formula in unknown if formula in left_behind}
