"""Calculating a workbook's formulas, each after those that it needs."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from openpyxl.utils import column_index_from_string

from ..._formulas.expression import Expr
from ..._formulas.template import Filled
from .columns import CellByCell, ColumnOperands
from .parsing import parse, parse_filled

Place = tuple[int, int]
# For fewer cells, arrays cost more than they save.
_LEAST_COLUMN = 8


class FormulaCells:
    """One cell's formula, or with `rows` that of so many cells down a column.

    A column's text has the placeholders of `placeholders_down`. `addin_call` is written in place of the text.
    """

    __slots__ = ("addin_call", "rows", "source", "text")

    def __init__(
        self, text: str, source: Expr | None = None, rows: int | None = None, addin_call: str | None = None
    ) -> None:
        self.text = text
        self.source = (source.template, source.values) if type(source) is Filled else None
        self.rows = rows
        self.addin_call = addin_call


@lru_cache(maxsize=32)
def placeholders_down(top: int, count: int) -> list[dict[str, int]]:
    """For each cell of a column: its row, the row above, and its index from 0."""
    return [{"row": top + index, "above": top + index - 1, "index": index} for index in range(count)]


class _Task:
    """What waits to be calculated: a single cell, a whole column, or a column's `index`th cell."""

    __slots__ = ("cells", "formula", "index", "sheet", "top")

    def __init__(
        self,
        formula: FormulaCells,
        sheet: "_SheetOperands",
        cells: list[Any],
        top: int,
        index: int | None = None,
    ) -> None:
        self.formula = formula
        self.sheet = sheet
        self.cells = cells
        self.top = top
        self.index = index

    @property
    def is_column(self) -> bool:
        return self.formula.rows is not None and self.index is None

    @property
    def is_waiting(self) -> bool:
        return self.cells[self.top + (self.index or 0)] is self

    def split(self) -> None:
        """Put a task for each cell of the column in its place."""
        count = self.formula.rows or 1
        tasks = [_Task(self.formula, self.sheet, self.cells, self.top, index) for index in range(count)]
        self.cells[self.top : self.top + count] = tasks
        self.sheet.tasks.extendleft(reversed(tasks))

    def attempt(self) -> list["_Task"]:
        """Calculate it, or else return some tasks that must come first."""
        try:
            (self._calculate_column if self.is_column else self._calculate_cell)()
        except _NotYet as needed:
            return needed.tasks
        except CellByCell:
            self.split()
        return []

    def _calculate_cell(self) -> None:
        formula = self.formula
        source = formula.source
        if self.index is not None:
            source = formula.text, placeholders_down(self.top, formula.rows)[self.index]
        function, operands = parse_filled(*source) if source else parse(formula.text)
        value = function(self.sheet, operands)
        # Excel 2016 would take one cell of an array without a word.
        assert type(value) is not np.ndarray, f"{formula.text} gives many values"
        self.cells[self.top + (self.index or 0)] = 0.0 if value is None else value

    def _calculate_column(self) -> None:
        count = self.formula.rows or 1
        if count < _LEAST_COLUMN:
            raise CellByCell
        function, operands = parse(self.formula.text)
        value = function(ColumnOperands(self.sheet, self.top, count), operands)
        assert np.ndim(value) <= 1, f"{self.formula.text} gives many values"
        values = value.tolist() if type(value) is np.ndarray else [value] * count
        self.cells[self.top : self.top + count] = [0.0 if each is None else each for each in values]


class _NotYet(Exception):
    def __init__(self, tasks: list[_Task]) -> None:
        self.tasks = tasks


def _place(address: str) -> Place:
    address = address.replace("$", "")
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]), column_index_from_string(letters)


class _SheetOperands(dict[str, Any]):
    """The value of each operand of this sheet's formulas, found when it is first asked for."""

    def __init__(self, cells: Mapping[Place, Any], book: "Calculation") -> None:
        super().__init__()
        self._book = book
        # By row. A formula's cell holds its task until that is done.
        self.columns: defaultdict[int, list[Any]] = defaultdict(list)
        self.tasks = deque[_Task]()
        for (row, place), cell in cells.items():
            column = self.columns[place]
            rows = 1
            if type(cell) is FormulaCells:
                rows = cell.rows or 1
                cell = _Task(cell, self, column, row)
                self.tasks.append(cell)
            if len(column) < row:
                column += [None] * (row - len(column))
            assert set(column[row : row + rows]) <= {None}, f"row {row} of column {place} is written twice"
            column[row : row + rows] = [cell] * rows

    def __missing__(self, operand: str) -> Any:
        if operand.startswith('"'):
            return self.setdefault(operand, operand[1:-1].replace('""', '"'))
        if operand in ("TRUE", "FALSE"):
            return self.setdefault(operand, operand == "TRUE")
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
            if type(value) is _Task:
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
        if _Task in kinds:
            raise _NotYet(list(dict.fromkeys(cell for cell in reversed(cells) if type(cell) is _Task)))
        return np.array(cells, float if kinds == {float} else object).reshape(-1, rows).T


class Calculation:
    """The value of every cell. Cells hold a float, text, a Formula or None."""

    def __init__(
        self,
        sheets: Mapping[str, Mapping[Place, Any]],
        names: Mapping[str, str],
        done: Sequence["Calculation"] = (),
    ) -> None:
        """The sheets of those that are `done` keep their values."""
        self.names = names
        kept = {title: sheet for each in done for title, sheet in each.sheets.items()}
        self.sheets: dict[str, _SheetOperands] = {
            title: _SheetOperands(cells, self) for title, cells in sheets.items() if title not in kept
        }
        self.sheets |= kept
        with np.errstate(all="ignore"):
            for sheet in self.sheets.values():
                while sheet.tasks:
                    _settle(sheet.tasks.popleft())
        # Few operands are asked for again, and writing the file needs their memory.
        for sheet in self.sheets.values():
            sheet.clear()

    def value_of(self, name: str) -> Any:
        return next(iter(self.sheets.values()))[name]


def _settle(first: _Task) -> None:
    """Do the task, and before it all that it needs."""
    # A stack in place of recursion, since a column of formulas may each need the one above.
    stack = [first]
    # Each of these waits for the next.
    begun: dict[_Task, None] = {}
    while stack:
        task = stack[-1]
        needed = task.attempt() if task.is_waiting else []
        if not needed:
            begun.pop(stack.pop(), None)
            continue
        begun[task] = None
        stack += needed
        if again := next((each for each in needed if each in begun), None):
            # Columns may need each other, or themselves, though no cell does: as a running sum does.
            chain = list(begun)
            columns = [each for each in chain[chain.index(again) :] if each.is_column]
            assert columns, f"circular reference in {task.formula.text}"
            for column in columns:
                column.split()
            stack, begun = [first], {}
