"""Calculating a workbook's formulas, each after those that it needs."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np
from openpyxl.utils import column_index_from_string

from ..._formulas.expression import Expr
from ..._formulas.template import Filled
from .parsing import parse, parse_filled
from .values import is_numeric

Place = tuple[int, int]


class Formula:
    """`rows` is the height of an array formula. `value` is there once it is calculated.

    An array formula's value is a list of that length.
    """

    __slots__ = ("addin_call", "place", "rows", "sheet", "source", "text", "value")
    sheet: "_Sheet"
    place: Place
    value: Any

    def __init__(
        self, text: str, source: Expr, rows: int | None = None, addin_call: str | None = None
    ) -> None:
        self.text = text
        self.source = (source.template, source.values) if type(source) is Filled else None
        self.rows = rows
        self.addin_call = addin_call


class _NotYet(Exception):
    def __init__(self, formulas: list[Formula]) -> None:
        self.formulas = formulas


def _place(address: str) -> Place:
    address = address.replace("$", "")
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]), column_index_from_string(letters)


class _Sheet(dict[str, Any]):
    """The value of each operand of this sheet's formulas, found when it is first asked for."""

    def __init__(self, cells: Mapping[Place, Any], book: "Calculation") -> None:
        super().__init__({"TRUE": True, "FALSE": False})
        self._book = book
        # A cell holds its Formula until that is calculated.
        self.columns: defaultdict[int, list[Any]] = defaultdict(list)
        for place, cell in cells.items():
            row = place[0]
            column = self.columns[place[1]]
            rows = 1
            if type(cell) is Formula:
                cell.sheet = self
                cell.place = place
                rows = cell.rows or 1
            if len(column) < row:
                column += [None] * (row - len(column))
            column[row : row + rows] = [cell] * rows

    def __missing__(self, operand: str) -> Any:
        if operand.startswith('"'):
            return self.setdefault(operand, operand[1:-1].replace('""', '"'))
        if operand[0].isdigit():
            return self.setdefault(operand, float(operand))
        title, _, address = self._book.names.get(operand, operand).rpartition("!")
        sheet = self._book.sheets[title.strip("'")] if title else self
        first, _, last = address.partition(":")
        top, left = _place(first)
        if last:
            value = sheet.read(top, left, *_place(last))
        else:
            column = sheet.columns[left]
            value = column[top] if top < len(column) else None
            if type(value) is Formula:
                raise _NotYet([value])
        self[operand] = value
        return value

    def read(self, top: int, left: int, bottom: int, right: int) -> Any:
        rows = bottom - top + 1
        cells = []
        for column in range(left, right + 1):
            part = self.columns[column][top : bottom + 1]
            cells += part if len(part) == rows else part + [None] * (rows - len(part))
        kinds = set(map(type, cells))
        if Formula in kinds:
            raise _NotYet(list(dict.fromkeys(cell for cell in reversed(cells) if type(cell) is Formula)))
        return np.array(cells, float if kinds == {float} else object).reshape(-1, rows).T


class Calculation:
    """Sets each Formula's value. Cells hold a float, text, a Formula or None."""

    def __init__(self, sheets: Mapping[str, Mapping[Place, Any]], names: Mapping[str, str]) -> None:
        self.names = names
        self.sheets = {title: _Sheet(cells, self) for title, cells in sheets.items()}
        formulas = (cell for cells in sheets.values() for cell in cells.values() if type(cell) is Formula)
        with np.errstate(all="ignore"):
            # Most formulas were written after those that they need, so one pass leaves few.
            waiting = [formula for formula in formulas if _try(formula)]
            _settle(waiting[::-1])

    def value_of(self, name: str) -> Any:
        return next(iter(self.sheets.values()))[name]


def _try(formula: Formula) -> list[Formula]:
    """Calculate it, or else return some formulas that it is waiting for."""
    function, operands = parse_filled(*formula.source) if formula.source else parse(formula.text)
    try:
        _keep(formula, function(formula.sheet, operands))
    except _NotYet as needed:
        return needed.formulas
    formula.source = None
    return []


def _settle(stack: list[Formula]) -> None:
    # A stack in place of recursion, since a column of formulas may each need the one above.
    begun: set[Formula] = set()
    while stack:
        formula = stack[-1]
        needed = [] if hasattr(formula, "value") else _try(formula)
        if needed:
            begun.add(formula)
            assert begun.isdisjoint(needed), f"circular reference in {formula.text}"
            stack += needed
        else:
            begun.discard(stack.pop())


def _keep(formula: Formula, value: Any) -> None:
    value = 0.0 if value is None else value
    row = formula.place[0]
    column = formula.sheet.columns[formula.place[1]]
    if formula.rows is None:
        # In a plain cell, Excel 2016 would take one cell of an array without a word.
        assert type(value) is not np.ndarray, f"{formula.text} must be an array formula"
        formula.value = column[row] = value
        return
    cells = value.ravel().tolist() if isinstance(value, np.ndarray) else [value] * formula.rows
    assert len(cells) == formula.rows, formula.text
    if not is_numeric(value):
        cells = [0.0 if cell is None else cell for cell in cells]
    formula.value = column[row : row + formula.rows] = cells
