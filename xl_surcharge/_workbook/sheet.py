"""One worksheet under construction: text stays text, and formulas are `Expr`."""

import datetime
import re
from collections.abc import Callable, Mapping, Sequence
from operator import itemgetter
from typing import Any

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font, PatternFill
from openpyxl.styles.numbers import NumberFormat
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import to_excel
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from .._core.errors import InputError
from .._core.excel import FORMULA_LENGTH, LAST_COLUMN
from .._core.quantity import Quantity
from .._formulas.expression import Binding, Expr
from . import styles
from .stored.calculation import FormulaCells, Place
from .stored.parsing import pieces_of
from .styles import Style

# Excel keeps the lower numbers for its own number formats.
_FIRST_OWN_FORMAT = 164
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def formula(text: str) -> Expr:
    """Formula text written by hand, for lookups and messages. Equations come from the core."""
    return Expr(text, Binding.COMPARISON)


class Sheet:
    """Rows and columns count from 1. References carry the sheet's name, which is dropped on that sheet."""

    def __init__(self, worksheet: Any, style_id: Callable[[Style, bool], int], *, uses_addin: bool) -> None:
        """openpyxl's `worksheet` holds all but the cells, which wait here to be calculated."""
        self.worksheet = worksheet
        self._style_id = style_id
        self._uses_addin = uses_addin
        title = worksheet.title
        self._prefix = f"{title}!" if title.isalpha() else f"'{title}'!"
        self.cells: dict[Place, Any] = {}
        self.style_ids: dict[Place, int] = {}
        self.heights: dict[int, float] = {}
        # The range of each call to a LAMBDA that fills more than its own cell.
        self.spills: dict[Place, str] = {}
        self._ends_of_columns: list[Place] = []
        self.printed_pages = 0

    def _letter(self, column: int) -> str:
        if column > LAST_COLUMN:
            raise InputError(
                f"Sheet {self.worksheet.title} would need more than the {LAST_COLUMN:,} columns that Excel "
                "has. Use fewer loads: leave out distant ones, or combine neighbors into one."
            )
        return get_column_letter(column)

    def cell(self, row: int, column: int) -> Expr:
        return Expr(f"{self._prefix}${self._letter(column)}${row}")

    def in_row(self, column: int, columns: int | None = None) -> Expr:
        """This column's cell, or several side by side, in whichever row `put_down` is writing."""
        first = f"{self._prefix}${self._letter(column)}{{row}}"
        if columns is None:
            return Expr(first)
        return Expr(f"{first}:${self._letter(column + columns - 1)}{{row}}", is_array=True)

    def range(self, row: int, column: int, rows: int = 1, columns: int = 1) -> Expr:
        last = f"${self._letter(column + columns - 1)}${row + rows - 1}"
        return Expr(f"{self.cell(row, column)}:{last}", is_array=True)

    @property
    def extent(self) -> str:
        """The range that holds every cell."""
        places = [*self.style_ids, *self.cells, *self._ends_of_columns]
        rows = max(places)[0]
        columns = max(map(itemgetter(1), places))
        return self.address(self.range(1, 1, rows, columns))

    def address(self, cells: Expr) -> str:
        return self._local(cells).replace("$", "")

    def _local(self, expression: Expr) -> str:
        text = expression.text.replace(self._prefix, "")
        assert len(text) < FORMULA_LENGTH, text
        return text

    def put(
        self,
        row: int,
        column: int,
        value: Any,
        style: Style | None = None,
        *,
        columns: int = 1,
        rows: int = 1,
        addin_call: Expr | None = None,
    ) -> Expr:
        """Write a cell, merged over `columns` and `rows`, and return a reference to it.

        In a package with add-in calls, `addin_call` is written in place of the formula that gives the value.
        """
        looks_like_formula = False
        if isinstance(value, Expr):
            called = self._local(addin_call) if addin_call is not None and self._uses_addin else None
            value = FormulaCells(self._local(value), value, addin_call=called)
        elif isinstance(value, str):
            value = _NOT_IN_XML.sub(" ", value) or None
            looks_like_formula = bool(value and value[0] in "=+-@'")
        elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            value = float(to_excel(value))  # type: ignore[no-untyped-call]
        elif value is not None and not isinstance(value, bool):
            value = float(value)
        if value is not None:
            self._keep(row, column, value)
        if style is not None or looks_like_formula:
            style_id = self._style_id(style or styles.PLAIN, looks_like_formula)
            for index in range(rows * columns):
                self.style_ids[row + index // columns, column + index % columns] = style_id
        if columns > 1 or rows > 1:
            self.worksheet.merged_cells.ranges.add(
                CellRange(self.address(self.range(row, column, rows, columns)))
            )
        return self.cell(row, column)

    def _keep(self, row: int, column: int, value: Any) -> None:
        assert (row, column) not in self.cells, f"{self.cell(row, column)} is written twice"
        self.cells[row, column] = value

    def put_across(
        self, row: int, column: int, values: Sequence[Any], style: Style | None = None
    ) -> list[Expr]:
        return [self.put(row, column + index, value, style) for index, value in enumerate(values)]

    def put_down(
        self,
        row: int,
        column: int,
        count: int,
        template: Expr,
        style: Style | None = None,
        addin_call: Expr | None = None,
    ) -> Expr:
        """One formula down a column. {row} is the row, {above} the one above, and {index} counts from 0."""
        called = self._local(addin_call) if addin_call is not None and self._uses_addin else None
        if count:
            self._keep(row, column, FormulaCells(self._local(template), rows=count, addin_call=called))
            self._ends_of_columns.append((row + count - 1, column))
        if style is not None:
            self.dress(row, column, count, style)
        return self.range(row, column, count)

    def dress(self, row: int, column: int, count: int, style: Style) -> None:
        """Style so many cells down a column."""
        cells = [(each, column) for each in range(row, row + count)]
        self.style_ids |= dict.fromkeys(cells, self._style_id(style, False))

    def set_widths(self, widths: Sequence[float], first: int = 1) -> None:
        for column, width in enumerate(widths, first):
            self.worksheet.column_dimensions[get_column_letter(column)].width = width

    def set_height(self, row: int, points: float, count: int = 1) -> None:
        self.heights |= dict.fromkeys(range(row, row + count), points)

    def mark_where(
        self,
        cells: Expr,
        condition: str,
        *,
        fill: str | None = None,
        color: str | None = None,
        border: str = "",
        bold: bool = True,
        shown_as: str = "",
    ) -> None:
        """Fill, color, rule or format the cells where `condition`, written for the first of them, holds."""
        rule = FormulaRule(  # type: ignore[no-untyped-call]
            formula=[self._local(Expr(condition))],
            fill=PatternFill("solid", bgColor=fill) if fill else None,
            font=Font(color=color, bold=bold) if color else None,
            border=styles.BORDERS[border] if border else None,
        )
        if shown_as:
            code = _FIRST_OWN_FORMAT + self.worksheet.parent._number_formats.add(shown_as)
            rule.dxf.numFmt = NumberFormat(code, shown_as)
        self.worksheet.conditional_formatting.add(self.address(cells), rule)

    def allow_words(self, cells: Expr, words: Sequence[str], *, only: bool = True, prompt: str = "") -> None:
        listed = f'"{",".join(words)}"'
        refusal = f"Choose one of: {', '.join(words)}." if only else ""
        self.prompt(cells, prompt, refusal, type="list", formula1=listed)

    def allow_numbers(
        self, cells: Expr, quantity: Quantity, *, prompt: str = "", or_ending: str = ""
    ) -> None:
        """With `or_ending`, also text that ends so."""
        first = Expr(self.address(cells).partition(":")[0])
        holds = quantity.accepts(first)
        test = f"AND(ISNUMBER({first}),{holds})" if isinstance(holds, Expr) else f"ISNUMBER({first})"
        if or_ending:
            test = f'OR({test},RIGHT({first},{len(or_ending)})="{or_ending}")'
        self.prompt(cells, prompt, f"Enter {quantity.allowed}.", type="custom", formula1=test)

    def prompt(self, cells: Expr, advice: str, refusal: str = "", **rule: Any) -> None:
        """Advice that shows while a cell is selected, and the refusal of what breaks a rule."""
        validation = DataValidation(
            allow_blank=True,
            prompt=advice or None,
            showInputMessage=bool(advice),
            errorTitle="Not allowed",
            error=refusal or None,
            showErrorMessage=bool(refusal),
            **rule,
        )
        validation.add(self.address(cells))
        self.worksheet.add_data_validation(validation)

    def rename(self, names: Mapping[str, str]) -> None:
        """Put other defined names in its formulas and its rules. Text stays as it is."""

        def renamed(text: str) -> str:
            return "".join([names.get(piece, piece) for piece in pieces_of(text)])

        for cell in self.cells.values():
            if type(cell) is FormulaCells:
                cell.text = renamed(cell.text)
        for marked in self.worksheet.conditional_formatting:
            for rule in marked.rules:
                rule.formula = list(map(renamed, rule.formula))
        for validation in self.worksheet.data_validations.dataValidation:
            validation.formula1 = validation.formula1 and renamed(validation.formula1)

    def print_through(self, row: int, column: int, top: int = 1) -> None:
        self.worksheet.print_area = f"A{top}:{get_column_letter(column)}{row}"
        self.printed_pages = 1 + sum(top <= each.id < row for each in self.worksheet.row_breaks.brk)

    def break_page_before(self, row: int) -> None:
        self.worksheet.row_breaks.append(Break(id=row - 1))
