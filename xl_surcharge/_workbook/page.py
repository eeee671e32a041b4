"""The printed part of a sheet, written from the top down at full size."""

import math
import textwrap
from bisect import bisect
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from .._core.quantity import Quantity
from .._core.units import Constant, Dimension, Units
from .._formulas.expression import Expr, call
from . import names, styles
from .book import Book
from .sheet import Sheet
from .side import Side

# What fits within the margins of both Letter and A4, with some to spare: widths in digits, heights in points.
PORTRAIT_WIDTH = 93
_PORTRAIT_HEIGHT = 708
POINTS_PER_DIGIT = 5.25
# A line of 9 pt type, and how many of its letters go to one digit of width.
LINE = 12.0
_LETTERS_PER_DIGIT = 1.25
HEADING_HEIGHT = 18.75
_HEAD_HEIGHTS = (20.25, 24.0)
_HEADING_WIDTH = 40
_SPACE_ROWS = 8
_PIXEL = 0.75


class Page:
    """`row` is the next free row. `side` takes the working, which is not printed."""

    def __init__(
        self,
        book: Book,
        title: str,
        widths: Sequence[float],
        *,
        unprinted: Sequence[float] = (),
    ) -> None:
        """`unprinted` are the widths of columns between the page and its working."""
        self.book = book
        self.sheet = book.sheet(title)
        self.sheet.set_widths([*widths, *unprinted, 3])
        self.widths = tuple(widths)
        self.columns = len(widths)
        self.side = Side(self.sheet, self.columns + len(unprinted) + 2)
        self.row = 1
        self._top = 1
        self._used = 0.0
        self._repeated = 0.0

    @property
    def room(self) -> float:
        """The points that are left on the current page."""
        return _PORTRAIT_HEIGHT - self._used

    def take(self, height: float, count: int = 1) -> int:
        """The first of so many rows. They run on to further pages as needed."""
        first = self.row
        for _ in range(count):
            self.keep_together(height)
            self.sheet.set_height(self.row, height)
            self._used += height
            self.row += 1
        return first

    def skip(self, height: float, count: int = 1) -> int:
        """As `take`, for rows above the printed page."""
        first = self.row
        self.sheet.set_height(first, height, count)
        self.row = self._top = first + count
        return first

    def keep_together(self, points: float) -> None:
        if points > self.room:
            self.sheet.break_page_before(self.row)
            self._used = self._repeated

    def repeat(self, first: int, last: int) -> None:
        """Print these rows again at the top of every later page."""
        self.sheet.worksheet.print_title_rows = f"{first}:{last}"
        self._repeated = sum(self.sheet.heights[row] for row in range(first, last + 1))

    def start(self) -> None:
        """Keep the rows that `put_head` fills."""
        for height in _HEAD_HEIGHTS:
            self.take(height)
        self.repeat(self._top, self.row - 1)

    def put_head(self, title: str | Expr, problem: Expr = names.PROBLEM) -> None:
        """The title, and under it the title block on one line, or else what is wrong with the input."""
        self.sheet.put(self._top, 1, title, styles.TITLE)
        text = call("IF", problem == "", names.TITLE_LINE, problem)
        style = styles.NOTE._replace(wrap=True, vertical="top")
        cell = self.sheet.put(self._top + 1, 1, text, style, columns=self.columns)
        self.sheet.mark_where(cell, f"{cell}<>{names.TITLE_LINE}", color=styles.ALERT)

    def heading(
        self, text: str | Expr, followed_by: float = 3 * LINE, note: str | Expr | None = None
    ) -> None:
        """A `note` stands at the right."""
        self.keep_together(HEADING_HEIGHT + followed_by)
        row = self.take(HEADING_HEIGHT)
        left = self.columns if note is None else bisect(list(accumulate(self.widths)), _HEADING_WIDTH)
        self.sheet.put(row, 1, text, styles.HEADING, columns=left)
        if note is not None:
            style = styles.NOTE._replace(align="right", border="under", vertical="bottom")
            self.sheet.put(row, left + 1, note, style, columns=self.columns - left)

    def paragraph(self, text: str | Expr, lines: int = 1, style: styles.Style = styles.PARAGRAPH) -> Expr:
        """`lines` is for a formula. Fixed text takes the lines that it needs."""
        if isinstance(text, str):
            lines = lines_of(text, sum(self.widths))
        return self.sheet.put(self.take(lines * LINE + 0.75), 1, text, style, columns=self.columns)

    def space(self, points: float) -> tuple[int, int]:
        """Empty rows for a chart, on one page: the first, and how many. No cell moves with their height."""
        height = math.floor(points / _SPACE_ROWS / _PIXEL) * _PIXEL
        self.keep_together(_SPACE_ROWS * height)
        return self.take(height, _SPACE_ROWS), _SPACE_ROWS

    def finish(self) -> None:
        self.sheet.print_through(self.row - 1, self.columns, self._top)


def letters_in(width: float) -> int:
    return int(width * _LETTERS_PER_DIGIT)


def lines_of(text: str, width: float) -> int:
    """How many lines of 9 pt type a text takes in a cell of that width."""
    return sum(max(len(textwrap.wrap(line, letters_in(width))), 1) for line in text.split("\n"))


def put_number_input(
    book: Book, sheet: Sheet, row: int, column: int, quantity: Quantity, value: Any, columns: int = 1
) -> Expr:
    """An input cell named as the quantity is, with validation and its unit beside it."""
    cell = sheet.put(row, column, value, styles.INPUT, columns=columns)
    sheet.allow_numbers(cell, quantity)
    note = f" {book.units.label(quantity.dimension)}   {if_blank(quantity, book.units)}"
    sheet.put(row, column + columns, note.rstrip(), styles.NOTE)
    return book.name(quantity.name, cell)


def if_blank(quantity: Quantity, units: Units) -> str:
    """What an optional input means when it is left blank."""
    default = quantity.default
    if isinstance(default, Constant):
        return f"Blank: {Units(units.word).constant(default):.4g} {units.label(default.dimension)}"
    return "" if default is None else f"Blank: {quantity.default_help or f'{default:g}'}"


def unless_blank(test: Expr, value: Any) -> Expr:
    return call("IF", test == "", "", value)


def pressure_axis(book: Book) -> tuple[str, str]:
    return book.label("Lateral pressure", Dimension.PRESSURE), book.label("Depth", Dimension.LENGTH)


def depth_style(style: styles.Style) -> styles.Style:
    """Two decimals, and a third for a step such as 0.125."""
    return style.showing("0.00#_)")
