"""A workbook under construction, and its saving with a stored value for every formula."""

import copy
import io
import re
import zipfile
from collections.abc import Sequence
from typing import Any

import openpyxl
from openpyxl.cell import Cell
from openpyxl.styles import Font
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.writer.excel import ExcelWriter

from .._core.errors import InputError
from .._core.units import Constant, Dimension, Units
from .._files import progress
from .._files.package import pack, unpack
from .._formulas.expression import Expr, call, fixed, join
from .._lambdas.catalog import needed_by
from .._version import __version__
from . import names, styles
from .lambda_marks import explain_marks
from .sheet import Sheet
from .stored.calculation import Calculation
from .stored.chart_data import with_chart_data
from .stored.sheet_data import Uncalculable, sheet_rows, without_codes
from .styles import Style

_LETTER = 1
_A4 = 9
_EMPTY_SHEET_DATA = re.compile(r"<sheetData ?/>|<sheetData></sheetData>")


class NamedUnits(Units):
    """Units whose agency constants are the workbook's labeled cells."""

    def constant(self, constant: Constant) -> Expr:
        return Expr(constant.name)


class Book:
    """A workbook that is being written: its sheets and its names."""

    def __init__(self, units: Units, title: str, *, uses_addin: bool = False) -> None:
        self.units = NamedUnits(units.word)
        self.uses_addin = uses_addin
        self.workbook = openpyxl.Workbook()
        # Column widths count digits of the default font, so it must be one that every machine has.
        font = Font(name=styles.FONT, size=styles.PLAIN.size)
        inner: Any = self.workbook
        inner._fonts = IndexedList([font])
        inner._named_styles["Normal"].font = font
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.title = title
        self.workbook.properties.creator = f"xl-surcharge {__version__}"
        self._sheets: dict[str, Sheet] = {}
        self._names: dict[str, Expr] = {}
        # Its number, if this is one wall of a bound workbook.
        self.wall = 0
        self._has_lambdas = False
        self._style_ids: dict[tuple[Style, bool], int] = {}

    def for_wall(self, number: int) -> "Book":
        """A part of this workbook, to be written and calculated as a package is, and then taken in."""
        part = copy.copy(self)
        part.wall = number
        part._sheets, part._names = {}, {}
        part._names |= {name: cells for name, cells in self._names.items() if name in names.SHARED}
        return part

    def take_in(self, part: "Book") -> None:
        """From here on its names have its number in front."""
        own = {name: names.of_wall(part.wall, name).text for name in part._names if name not in names.SHARED}
        self._names |= {new: part._names[name] for name, new in own.items()}
        self._sheets |= part._sheets
        for sheet in part._sheets.values():
            sheet.rename(own)

    def _titled(self, title: str) -> str:
        return f"{self.wall} {title}" if self.wall else title

    @property
    def printed_pages(self) -> int:
        return sum(sheet.printed_pages for sheet in self._sheets.values())

    def sheet(self, title: str) -> Sheet:
        """A new sheet, set to print one page wide."""
        title = self._titled(title)
        worksheet = self.workbook.create_sheet(title)
        worksheet.sheet_view.showGridLines = False
        worksheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        setup = worksheet.page_setup
        setup.paperSize = _A4 if self.units.word == "si" else _LETTER
        setup.orientation = "portrait"
        setup.fitToHeight = 0
        worksheet.page_margins = PageMargins(0.55, 0.45, 0.45, 0.6, 0.3, 0.3)
        footer = worksheet.oddFooter
        for part, text in zip(
            (footer.left, footer.right),
            ("&A", "Page &P of &N"),
            strict=True,
        ):
            part.text = text
            part.size = 8
            part.font = styles.FONT
        self._sheets[title] = Sheet(worksheet, self._style_id, uses_addin=self.uses_addin)
        return self._sheets[title]

    def name(self, name: Expr | str, cells: Expr) -> Expr:
        self._names[str(name)] = cells
        return Expr(str(name), is_array=cells.is_array)

    def has(self, name: Expr) -> bool:
        return name.text in self._names

    def inputs(self) -> list[Expr]:
        """The names of the cells and the tables that are shaded to be typed in."""
        shaded = {number for (style, _), number in self._style_ids.items() if style.fill == styles.INPUT_FILL}
        places = {name: self._place_of(Expr(name)) for name in self._names}
        return [
            Expr(name, is_array=self._names[name].is_array)
            for name, (sheet, cells) in places.items()
            if sheet.style_ids.get((cells.max_row, cells.max_col)) in shaded
        ]

    def cell_of(self, name: Expr, down: int, across: int) -> Expr:
        """One of the named cells, counted from 0."""
        sheet, cells = self._place_of(name)
        return sheet.cell(cells.min_row + down, cells.min_col + across)

    def _place_of(self, name: Expr) -> tuple[Sheet, Any]:
        title, _, address = self._names[name.text].text.rpartition("!")
        return self._sheets[title.strip("'")], CellRange(address)

    def constants_in(self, name: Expr) -> list[list[Any]]:
        """What has been written into the named cells, column by column."""
        sheet, cells = self._place_of(name)
        return [[sheet.cells.get(place) for place in column] for column in cells.cols]

    def define_functions(self) -> None:
        """Keep in the workbook, as named LAMBDAs, each function of ours that its cells call."""
        cells = (cell for sheet in self._sheets.values() for cell in sheet.cells.values())
        texts = (getattr(cell, "addin_call", None) or "" for cell in cells)
        for one in needed_by(name for text in texts for name in re.findall(r"(\w+)\(", text)):
            defined = DefinedName(one.name, comment=one.comment, attr_text=one.stored)
            self.workbook.defined_names[one.name] = defined
            self._has_lambdas = True

    def label(self, text: str, dimension: Dimension) -> str:
        unit = self.units.label(dimension)
        return f"{text} ({unit})" if unit else text

    def number(self, dimension: Dimension, style: Style = styles.NUMBER) -> Style:
        return style.showing(styles.number_format(dimension, self.units))

    def figure(self, value: Expr, dimension: Dimension) -> Expr:
        """A result for a live sentence."""
        return fixed(value, styles.decimals(dimension, self.units))

    def closely(self, value: Expr, dimension: Dimension) -> Expr:
        """With one more decimal, so that sums of such numbers come out as they are printed."""
        return fixed(value, styles.decimals(dimension, self.units) + 1)

    def in_words(self, value: Expr, dimension: Dimension) -> Expr:
        """A result with its unit."""
        return join(self.figure(value, dimension), f" {self.units.label(dimension)}")

    def as_given(self, value: Expr, dimension: Dimension) -> Expr:
        """An input with its unit, in no more decimals than it has."""
        return join(call("ROUND", value, 3), f" {self.units.label(dimension)}")

    def arrange(self, titles: Sequence[str]) -> None:
        """Put in this order those of the sheets that it has. A wall's come after all others."""
        own = [title for title in map(self._titled, titles) if title in self._sheets]
        for position, title in enumerate(own, len(self.workbook.sheetnames) - len(self._sheets)):
            self.workbook.move_sheet(title, position - self.workbook.sheetnames.index(title))

    def _style_id(self, style: Style, is_quoted: bool) -> int:
        """A quoted cell stays text even when someone edits it and it starts with "="."""
        if (style, is_quoted) not in self._style_ids:
            model = Cell(self.workbook.worksheets[0])  # type: ignore[call-arg]
            style.dress(model)
            model.quotePrefix = is_quoted
            self._style_ids[style, is_quoted] = model.style_id
        return self._style_ids[style, is_quoted]

    def calculate(self, *done: Calculation) -> Calculation:
        """Sheets that are `done` are not calculated again."""
        progress.report("Calculating the workbook")
        places = {name: cells.text for name, cells in self._names.items()}
        return Calculation({title: sheet.cells for title, sheet in self._sheets.items()}, places, done)

    def save(self, calculated: Calculation) -> bytes:
        """The file, with a value stored for each formula and each chart."""
        progress.report("Writing the workbook")
        for name, cells in self._names.items():
            self.workbook.defined_names[name] = DefinedName(name, attr_text=cells.text)
        draft = io.BytesIO()
        ExcelWriter(self.workbook, zipfile.ZipFile(draft, "w")).save()
        parts = unpack(draft.getvalue())
        # With no dates in it, the same job always gives the same file.
        parts["docProps/core.xml"] = re.sub(
            rb"<dcterms:(\w+).*?</dcterms:\1>", b"", parts["docProps/core.xml"]
        )
        for title, sheet in self._sheets.items():
            values = calculated.sheets[title].columns
            spills = sheet.spills if self._has_lambdas else None
            xml = io.BytesIO()
            path = sheet.worksheet.path.lstrip("/")
            # openpyxl has already written a footer's line breaks as codes.
            rest = "_x000a_".join(map(without_codes, parts[path].decode().split("_x000a_")))
            before, after = _EMPTY_SHEET_DATA.split(rest)
            before = before.replace('<dimension ref="A1:A1"', f'<dimension ref="{sheet.extent}"')
            xml.write(f"{before}<sheetData>".encode())
            try:
                xml.writelines(sheet_rows(sheet.cells, values, sheet.style_ids, sheet.heights, spills))
            except Uncalculable as error:
                raise InputError(
                    f"Cell {error} of sheet {title} has no finite value: an input is too large or too small."
                ) from None
            xml.write(f"</sheetData>{after}".encode())
            parts[path] = xml.getvalue()
        for path in parts:
            if path.startswith("xl/charts/chart"):
                parts[path] = with_chart_data(parts[path], calculated)
        if self._has_lambdas:
            explain_marks(parts)
        return pack(parts)
