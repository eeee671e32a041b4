"""The working that stands beside a printed page: labeled lists and tables that place their own cells."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from openpyxl.utils import get_column_letter

from .._formulas.expression import Expr, call
from .._formulas.template import filled
from . import styles
from .sheet import Sheet

_LABEL_WIDTH = 38
_VALUE_WIDTH = 13


class Columns:
    """A working table that grows to the right, one labeled column and one formula at a time."""

    def __init__(self, sheet: Sheet, top: int, count: int, left: int, *, has_labels: bool = True) -> None:
        """The labels stand in the row above `top`."""
        self.sheet = sheet
        self.top = top
        self.count = count
        self.next = left
        self._has_labels = has_labels
        self._places: dict[str, int] = {}

    def __contains__(self, label: str) -> bool:
        return label in self._places

    def reserve(self, label: str) -> int:
        self._places[label] = column = self.next
        if self._has_labels:
            self.sheet.put(self.top - 1, column, label, styles.SIDE_HEADER)
        self.next += 1
        return column

    def leave_gap(self) -> None:
        """Before columns that depend on the earlier ones by way of other cells.

        On F9, LibreOffice calculates long neighboring columns together, and would report them as circular.
        """
        self.next += 1

    @contextmanager
    def only_first(self, count: int) -> Iterator[None]:
        """Meanwhile the table has just so many rows, and so have the columns that are added."""
        whole, self.count = self.count, count
        yield
        self.count = whole

    def add(self, label: str, template: Expr, addin_call: Expr | None = None) -> Expr:
        """A formula in each row. Returns the cell in the same row, for later columns."""
        self.reserve(label)
        return self.fill(label, template, addin_call)

    def fill(self, label: str, template: Expr, addin_call: Expr | None = None) -> Expr:
        """As `add`, for a column that was reserved."""
        self.sheet.put_down(self.top, self._places[label], self.count, template, addin_call=addin_call)
        return self.here(label)

    def add_running(self, label: str, first: Any, later: Expr) -> Expr:
        """A column whose later rows may refer to cells `above`. {last} is the column's own."""
        column = self.reserve(label)
        self.put(label, 0, filled(first, row=self.top) if isinstance(first, Expr) else first)
        self.sheet.put_down(self.top + 1, column, self.count - 1, filled(later, last=above(self.here(label))))
        return self.here(label)

    def add_values(self, label: str, values: Sequence[Any]) -> Expr:
        """Returns the whole column."""
        self.reserve(label)
        for index, value in enumerate(values):
            self.put(label, index, value)
        return self.all(label)

    def put(self, label: str, index: int, value: Any) -> Expr:
        return self.sheet.put(self.top + index, self._places[label], value)

    def here(self, label: str) -> Expr:
        return self.sheet.in_row(self._places[label])

    def at(self, label: str, index: int) -> Expr:
        return self.sheet.cell(self.top + index, self._places[label])

    def last(self, label: str) -> Expr:
        """The end of a running column that may be long. It is a formula, to put in a cell of its own."""
        # COUNT has the column calculated from its top. Followed up from its end, a chain of 400 cells is too
        # deep for LibreOffice, and a MATCH that waits for it keeps what it found in the unfinished column.
        cells = self.all(label)
        return call("INDEX", cells, call("MAX", call("COUNT", cells), self.count))

    def all(self, label: str) -> Expr:
        return self.part(label, 0, self.count)

    def part(self, label: str, start: int, count: int) -> Expr:
        return self.sheet.range(self.top + start, self._places[label], count)

    def across(self, first: str, last: str, index: int | None = None) -> Expr:
        """The cells from one column to another, in one row or else in the same row."""
        left = self._places[first]
        columns = self._places[last] - left + 1
        if index is None:
            return self.sheet.in_row(left, columns)
        return self.sheet.range(self.top + index, left, 1, columns)

    def block(self, first: str, last: str) -> Expr:
        """Every row, from one column to another."""
        left = self._places[first]
        return self.sheet.range(self.top, left, self.count, self._places[last] - left + 1)

    def letter(self, label: str) -> str:
        return get_column_letter(self._places[label])

    def of_row(self, template: Expr, index: int) -> Expr:
        """A formula built from `here`, for use elsewhere about one row."""
        return filled(template, row=self.top + index)


def above(cell: Expr) -> Expr:
    """The same column's cell one row up."""
    return filled(cell, row="{above}")


class Side:
    """A list of single values, and to its right tables, one under another."""

    def __init__(self, sheet: Sheet, left: int) -> None:
        self.sheet = sheet
        self._left = left
        self._next_value = 3
        self._next_table = 3
        sheet.worksheet.sheet_format.defaultColWidth = _VALUE_WIDTH
        sheet.set_widths([_LABEL_WIDTH, _VALUE_WIDTH, 3], left)
        sheet.put(1, left, "Working for this sheet (not printed)", styles.HEADING._replace(border=""))

    def add(self, label: str, value: Any) -> Expr:
        row = self._next_value
        self._next_value += 1
        self.sheet.put(row, self._left, label, styles.NOTE)
        # Long text stays within its cell.
        return self.sheet.put(row, self._left + 1, value, styles.SMALL._replace(shrink=True))

    def skip_to(self, row: int) -> None:
        """Keep what follows clear of rows that someone might delete."""
        self._next_value = max(self._next_value, row)
        self._next_table = max(self._next_table, row)

    def table(self, title: str, rows: int, top: int | None = None) -> Columns:
        """With `top`, its rows are level with those of a printed table."""
        assert top is None or top >= self._next_table
        top = top or self._next_table + 2
        self.sheet.put(top - 2, self._left + 3, title, styles.SIDE_TITLE)
        self._next_table = top + rows + 1
        return Columns(self.sheet, top, rows, self._left + 3)

    def across(self, title: str, values: Sequence[Any]) -> Expr:
        """One row of values. Returns their range."""
        row = self._next_table + 1
        left = self._left + 3
        self._next_table = row + 2
        self.sheet.put(row - 1, left, title, styles.SIDE_TITLE)
        self.sheet.put_across(row, left, values)
        return self.sheet.range(row, left, 1, len(values))
