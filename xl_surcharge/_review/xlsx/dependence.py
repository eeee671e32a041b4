"""Which cells a formula may read, and which formulas lead to others or follow from them."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator

import numpy as np

from ..._core.errors import InputError
from ..._files import progress
from .book import SavedBook
from .references import CellRange, cell_area, mover
from .sheet import Formula
from .syntax import Kind, Node, parse


def nodes_of(book: SavedBook, formula: Formula) -> Iterator[Node]:
    """Those of the formula and of the names that it uses. Raises InputError if one cannot be read."""
    here = formula.area
    waiting = [formula.text]
    seen = set[tuple[str, str]]()
    while waiting:
        for node in parse(waiting.pop()).walk():
            name = book.name(node, here.sheet) if node.kind in (Kind.NAME, Kind.CALL) else None
            if name is None:
                yield node
            elif name[:2] not in seen:
                seen.add(name[:2])
                waiting.append(mover(name.formula)(here.top - 1, here.left - 1))


def areas_read(book: SavedBook, formula: Formula) -> set[CellRange] | None:
    """None if its text does not tell, so that it may read any cell."""
    areas = set()
    try:
        for node in nodes_of(book, formula):
            if _is_open_ended(node):
                return None
            if node.kind in (Kind.RANGE, Kind.TABLE, Kind.NAME) and (area := book.area(node, formula.area)):
                areas.add(area)
    except InputError:
        return None
    return areas


def _is_open_ended(node: Node) -> bool:
    if node.kind is Kind.CALL:
        return node.function in ("OFFSET", "INDIRECT")
    spans_sheets = ":" in node.prefix and "[" not in node.prefix
    return spans_sheets or (node.kind is Kind.COMBINED and ":" in node.signs)


def precedents(book: SavedBook, formula: Formula) -> Iterator[Formula]:
    """The formulas whose cells its text names."""
    for area in sorted(areas_read(book, formula) or ()):
        formula_at = book.sheet_of(area).formula_at
        yield from dict.fromkeys(filter(None, map(formula_at.get, area.among(formula_at))))


def upstream(book: SavedBook, starts: Iterable[Formula]) -> Iterator[Formula]:
    """Those formulas and all that lead to them, the nearest first."""
    waiting = deque(starts)
    seen = set(waiting)
    while waiting:
        formula = waiting.popleft()
        yield formula
        for earlier in precedents(book, formula):
            if earlier not in seen:
                seen.add(earlier)
                waiting.append(earlier)


def downstream(book: SavedBook, sources: Iterable[Formula], others: list[Formula]) -> set[Formula]:
    """Those of `others` that may read a source, directly or through each other."""
    found = set()
    readers = defaultdict[CellRange, list[Formula]](list)
    for index, formula in enumerate(others):
        if index % 1000 == 0:
            progress.report(f"Tracing formula {index + 1:,} of {len(others):,}")
        areas = areas_read(book, formula)
        if areas is None:
            found.add(formula)
        for area in areas or ():
            readers[area].append(formula)
    blocks = {
        sheet.name: _Blocks([area for area in readers if area.sheet == sheet.name and area.size > 1])
        for sheet in book.sheets.values()
    }
    waiting = [*sources, *found]
    while waiting and readers:
        filled = waiting.pop().area
        cells = (cell_area(filled.sheet, *at) for at in filled.positions())
        for area in (*cells, *blocks[filled.sheet].take_overlapping(filled)):
            reached = [formula for formula in readers.pop(area, ()) if formula not in found]
            found.update(reached)
            waiting += reached
    return found


class _Blocks:
    """One sheet's ranges, searched all at once, since a running total has one on every row."""

    def __init__(self, areas: list[CellRange]) -> None:
        self._areas = areas
        self._is_left = np.ones(len(areas), dtype=bool)
        self._edges = np.array([area[1:] for area in areas], dtype=np.int32).reshape(-1, 4).T.copy()

    def take_overlapping(self, area: CellRange) -> list[CellRange]:
        top, left, bottom, right = self._edges
        overlaps = (top <= area.bottom) & (bottom >= area.top) & (left <= area.right) & (right >= area.left)
        taken = np.flatnonzero(overlaps & self._is_left)
        self._is_left[taken] = False
        return [self._areas[index] for index in taken]
