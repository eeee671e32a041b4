"""Numbers that were typed into a filled run of calls."""

from collections.abc import Iterator, Set
from itertools import count, takewhile

from ..._core.errors import InputError
from ..spelling import meaning
from ..xlsx.book import SavedBook
from ..xlsx.dependence import areas_read
from ..xlsx.references import CellRange, mover
from ..xlsx.sheet import Formula

_DOWN = (1, 0)
_UP = (-1, 0)
_RIGHT = (0, 1)
_LEFT = (0, -1)


def overtyped(book: SavedBook, calls: Set[Formula]) -> Iterator[tuple[Formula, bool]]:
    """The formula that the run would give each such cell, and whether the run goes on past it.

    At a run's end a number counts only if it has the inputs that the formula would read.
    """
    seen: set[CellRange] = set()
    for formula in (one for one in book.formulas if one in calls and one.area.size == 1):
        for step in (_DOWN, _RIGHT, _UP, _LEFT):
            gap = list(takewhile(lambda cell: _is_typed(book, cell), _walk(formula.area, step)))
            if not gap or gap[0] in seen:
                continue
            is_inside = _is_copy(book, formula, gap[-1].cell(*step))
            if not is_inside:
                is_run = step in (_DOWN, _UP) and _is_copy(book, formula, formula.area.cell(-step[0]))
                gap = gap[:1] if is_run and _has_inputs(book, formula, gap[0]) else []
            for cell in gap:
                seen.add(cell)
                copy = _copy(formula, cell)
                # A column of depths may stand between two columns of calls, each on the one to its left.
                if step in (_DOWN, _UP) or not _is_read(book, cell, formula, gap[-1].cell(*step)):
                    yield copy, is_inside


def _walk(start: CellRange, step: tuple[int, int]) -> Iterator[CellRange]:
    return (start.cell(step[0] * number, step[1] * number) for number in count(1))


def _is_typed(book: SavedBook, cell: CellRange) -> bool:
    sheet = book.sheet_of(cell)
    return isinstance(sheet.values.get(cell.corner), float) and cell.corner not in sheet.formula_at


def _copy(formula: Formula, cell: CellRange) -> Formula:
    text = mover(formula.text)(cell.top - formula.area.top, cell.left - formula.area.left)
    return Formula(text, cell, is_array=formula.is_array)


def _is_copy(book: SavedBook, formula: Formula, cell: CellRange) -> bool:
    other = book.sheet_of(cell).formula_at.get(cell.corner)
    try:
        return other is not None and meaning(other.text, cell.sheet) == meaning(
            _copy(formula, cell).text, cell.sheet
        )
    except InputError:
        return False


def _has_inputs(book: SavedBook, formula: Formula, cell: CellRange) -> bool:
    own = (areas_read(book, _copy(formula, cell)) or set()) - (areas_read(book, formula) or set())
    return bool(own) and all(isinstance(book.stored(area), float) for area in own)


def _is_read(book: SavedBook, cell: CellRange, first: Formula, last: CellRange) -> bool:
    ends = first, book.sheet_of(last).formula_at[last.corner]
    return any(cell in (areas_read(book, formula) or ()) for formula in ends)
