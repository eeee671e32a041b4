"""Which formulas of an engineer's own workbook, or of a submitted copy of it, `check` compares."""

from collections.abc import Set

from ..._addin.identity import WHY_FUNCTION
from ..._core.errors import InputError
from ..._files import progress
from ..._functions.call_warnings import Call
from ..calls import Calls
from ..cautioning import warnings_by_cell
from ..engine.recalculation import Recalculation
from ..submit.values_sheet import listed_formulas
from ..xlsx.book import SavedBook
from ..xlsx.dependence import downstream
from ..xlsx.references import CellRange
from ..xlsx.sheet import Formula
from ..xlsx.syntax import parse
from ..xlsx.values import agree
from .comparing import compare, told_with_side
from .equations import GUARD_ERROR, Equations, guards_in
from .findings import Findings
from .overtyped import overtyped

_AS_WRITTEN = (
    "This is a submitted copy. Each guarded formula was held to its equation. A call on typed numbers "
    "leaves no guard, so every other formula was recomputed as it is written."
)


def compare_formulas(
    calls: Calls, findings: Findings, *, but: Set[Formula] = frozenset(), inputs: Set[Formula] = frozenset()
) -> None:
    """Our calls, what `submit` made of them, and what follows from these or from those in `but`.

    `inputs` are compared too. They are the formulas that were typed into a package's inputs.
    """
    book = calls.book
    has_values = _restore_frozen(calls.book, findings)
    formulas = [formula for formula in book.formulas if formula not in but]
    written_out: list[tuple[CellRange, Call]] = []
    ours, plain, others = _sort(calls, formulas, findings, written_out)
    typed = dict(overtyped(book, ours | plain))
    others = [formula for formula in others if formula not in inputs]
    if plain or has_values:
        following = set(others)
        if plain or others:
            findings.notes.append(_AS_WRITTEN)
    else:
        following = downstream(book, [*ours, *but], others) if ours or but else set()
    findings.other_formulas += len(others) - len(following)
    required = ours | plain | inputs
    if not required and not following:
        return
    not_stored = list(book.not_stored & but)
    cells = Recalculation(calls, [*formulas, *not_stored])
    findings.warnings += warnings_by_cell([*cells.calls_made(ours), *written_out])
    for index, formula in enumerate(formulas):
        if index % 1000 == 0:
            progress.report(f"Sheet {formula.area.sheet}, formula {index + 1:,} of {len(formulas):,}")
        if formula in required or formula in following:
            compare(calls, cells, formula, findings, is_required=formula in required)
    if typed:
        _tell_overtyped(calls, [*formulas, *not_stored], typed, findings)


def _sort(
    calls: Calls, formulas: list[Formula], findings: Findings, written_out: list[tuple[CellRange, Call]]
) -> tuple[set[Formula], set[Formula], list[Formula]]:
    """Into those that call our functions, plain formulas, and the others.

    `written_out` gains the call that each plain formula stands for, where its arguments can be told.
    """
    names_have_guards = any(GUARD_ERROR.search(name.formula) for name in calls.book.names.values())
    ours = set()
    plain = set()
    others = []
    equations = Equations()
    for index, formula in enumerate(formulas):
        if index % 1000 == 0:
            progress.report(f"Reading formula {index + 1:,} of {len(formulas):,}")
        called = _functions_called(calls, formula)
        if called == {WHY_FUNCTION}:
            findings.notes.append(f"{formula.area}: {WHY_FUNCTION} gives a message, which was not compared")
            findings.other_formulas += 1
            continue
        may_be_plain = names_have_guards or GUARD_ERROR.search(formula.text)
        guards = guards_in(calls.book, formula) if may_be_plain else []
        matches = [equations.match(guard) for guard in guards]
        for guard, match in zip(guards, matches, strict=True):
            if call := match and match.as_call(calls.book, guard, formula.area):
                written_out.append((formula.area, call))
        if not all(matches):
            findings.differences.append(
                f"{formula.area}: the equation was edited; it is not that of any xl-surcharge function"
            )
        if called:
            ours.add(formula)
        elif guards:
            plain.add(formula)
        else:
            others.append(formula)
    return ours, plain, others


def _tell_overtyped(
    calls: Calls, formulas: list[Formula], typed: dict[Formula, bool], findings: Findings
) -> None:
    cells = Recalculation(calls, [*formulas, *typed])
    for formula, is_inside in typed.items():
        (right,), failure, _ = cells.outcome(formula)
        stored = calls.book.stored(formula.area)
        if is_inside or not (failure or agree(stored, right)):
            where = "inside" if is_inside else "at the end of"
            values = "" if failure else f"; {told_with_side(cells, formula, 0, stored)}"
            findings.differences.append(f"{formula.area}: a number is typed {where} a run of calls{values}")


def _restore_frozen(book: SavedBook, findings: Findings) -> bool:
    """Give each cell that was made a value its formula back, and say whether any were listed."""
    entries = list(listed_formulas(book))
    for entry in entries:
        if isinstance(entry, Formula):
            book.sheet_of(entry.area).add(entry)
        else:
            findings.unverified.append(f"{entry}: it was made a fixed value, and is not a cell to compare")
    return bool(entries)


def _functions_called(calls: Calls, formula: Formula) -> set[str]:
    if not calls.may_call(formula.text):
        return set()
    sheet = formula.area.sheet
    try:
        found = [calls.function(node, sheet) for node in calls.within(parse(formula.text), sheet)]
    except InputError:
        found = [None]
    # One that cannot be read, or is another file's, is compared so that it is listed as not checked.
    return {name or "unknown" for name in found}
