"""One worksheet's stored values and formulas."""

import datetime
import math
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils import column_index_from_string

from ..._core.errors import InputError
from ..._core.excel import LAST_COLUMN, LAST_ROW
from .markup import Element, elements, new_parser, read_cell_text
from .references import CellRange, Position, area_of, mover
from .values import Error, Scalar

MAX_ARRAY_CELLS = 2_000_000
MAX_SHARED_CHARACTERS = 500_000_000

VALIDATION = "data validation"

_RULE_FORMULAS = ("formula", "formula1", "formula2", "f")
# In points and in characters. No digit can be read in less.
_LEAST_HEIGHT = 4
_LEAST_WIDTH = 0.8
_STYLE = re.compile(rb"""<[^>]*\ss=["'](\d{1,9})""")
_EPOCH = datetime.datetime(1899, 12, 30)


@dataclass(slots=True, eq=False)
class Formula:
    """A cell's formula. `area` is the cells that it fills, and `offset` the place of its element."""

    written: str
    area: CellRange
    offset: int = 0
    is_array: bool = False
    # The group of a shared formula. Its later cells have the text of the `first` as `written`.
    group: str | None = None
    is_data_table: bool = False
    first: "Formula | None" = None
    _text: str | None = None
    _move: Callable[[int, int], str] | None = None

    @property
    def text(self) -> str:
        """As it reads in this cell. A shared formula is moved here only when it is asked for."""
        first = self.first
        if first is None:
            return self.written
        if self._text is None:
            first._move = first._move or mover(first.written)
            self._text = first._move(self.area.top - first.area.top, self.area.left - first.area.left)
        return self._text


class SavedSheet:
    """A sheet as it was read from a file. A cell with no stored value is absent from `values`."""

    def __init__(self, name: str, part: str) -> None:
        self.name = name
        self.part = part
        self.is_hidden = False
        self.content = b""
        self.values: dict[Position, Scalar] = {}
        self.offsets: dict[Position, int] = {}
        # The number format of each cell that has one.
        self.formats: dict[Position, str] = {}
        self.dates: set[Position] = set()
        self.hidden_rows: set[int] = set()
        self.hidden_columns: set[int] = set()
        self.formulas: list[Formula] = []
        # Each cell that a formula fills, the rest of an array included.
        self.formula_at: dict[Position, Formula] = {}
        # The formulas of conditional formats and data validations, each with what it belongs to.
        self.rules: list[tuple[str, Element]] = []
        # The ranges of each conditional format, and the number of its style.
        self.rule_styles: list[tuple[str, int]] = []

    def read(self, content: bytes, strings: list[str], number_formats: list[str]) -> None:
        """Raises ValueError, LookupError or ExpatError if the part is damaged."""
        self.content = content
        codes = {index: code for index, code in enumerate(number_formats) if code != "General"}
        date_codes = set(filter(is_date_format, codes.values()))
        values = self.values
        offsets = self.offsets
        pieces = list[str]()
        row = column = formula_offset = 0
        # One object serves as the key of each table, since a sheet may have a million cells.
        at = row, column
        cell_type, owner, ranges = "", "a rule", ""
        in_cell = is_phonetic = False
        opened: dict[str, str] = {}

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal row, column, at, cell_type, in_cell, is_phonetic, opened, formula_offset, owner, ranges
            pieces.clear()
            if ":" in tag:
                tag = tag.rpartition(":")[2]
            if tag == "c":
                if place := attributes.get("r"):
                    letters = place.rstrip("0123456789")
                    number = int(place[len(letters) :])
                    column = column_index_from_string(letters)
                    row = row if number == row else number
                else:
                    column += 1
                at = row, column
                if not (0 < row <= LAST_ROW and 0 < column <= LAST_COLUMN) or at in offsets:
                    raise ValueError("a cell is off the sheet, or stands twice")
                cell_type = attributes.get("t", "n")
                in_cell = True
                offsets[at] = parser.CurrentByteIndex
                if code := codes.get(int(attributes.get("s", 0))):
                    self.formats[at] = code
                if cell_type == "d" or (cell_type == "n" and code in date_codes):
                    self.dates.add(at)
            elif tag == "v":
                pass
            elif tag in _RULE_FORMULAS:
                opened, formula_offset = attributes, parser.CurrentByteIndex
            elif tag == "row":
                row = int(attributes.get("r", row + 1))
                column = 0
                if _is_hidden(attributes, "ht", _LEAST_HEIGHT):
                    self.hidden_rows.add(row)
            elif tag == "col" and _is_hidden(attributes, "width", _LEAST_WIDTH):
                last = min(int(attributes["max"]), LAST_COLUMN)
                self.hidden_columns.update(range(max(int(attributes["min"]), 1), last + 1))
            elif tag == "rPh":
                is_phonetic = True
            elif tag in ("conditionalFormatting", "dataValidation", "sparkline"):
                noun = {"c": "conditional format", "d": VALIDATION, "s": "sparkline"}[tag[0]]
                ranges = attributes.get("sqref", "")
                owner = f"{noun} {ranges}".rstrip()
            elif tag == "cfRule" and attributes.get("dxfId"):
                self.rule_styles.append((ranges, int(attributes["dxfId"])))
            elif tag == "cfvo" and "val" in attributes:
                self.rules.append(
                    (owner, Element(tag, attributes, parser.CurrentByteIndex, None, attributes["val"]))
                )

        def end(tag: str) -> None:
            nonlocal in_cell, is_phonetic
            if ":" in tag:
                tag = tag.rpartition(":")[2]
            if not in_cell:
                if tag in _RULE_FORMULAS and pieces:
                    self.rules.append((owner, Element(tag, opened, formula_offset, None, "".join(pieces))))
                    pieces.clear()
            elif tag == "c":
                in_cell = False
            elif tag == "v":
                if pieces or cell_type == "str":
                    values[at] = _value(cell_type, "".join(pieces), strings)
            elif tag == "f":
                self._add("".join(pieces), at, opened, formula_offset)
            elif tag == "t" and not is_phonetic:
                values[at] = f"{values.get(at, '')}{read_cell_text(''.join(pieces))}"
            elif tag == "rPh":
                is_phonetic = False

        parser = new_parser(start, end, pieces.append)
        parser.Parse(content, True)
        self._join_shared()

    def stored(self, at: Position) -> Scalar:
        """None for a formula that stores no result, whatever is left in the other cells of its array."""
        formula = self.formula_at.get(at)
        return None if formula and formula.area.corner not in self.values else self.values.get(at)

    def style(self, at: Position) -> int:
        """Its number. What is typed in a blank place has 0, and a cell that is typed over keeps its own."""
        found = _STYLE.match(self.content, self.offsets[at]) if at in self.offsets else None
        return int(found[1]) if found else 0

    def merged(self) -> dict[Position, CellRange]:
        """Each merged range, by its first cell."""
        areas = (area_of(self.name, one.attributes["ref"]) for one in elements(self.content, "mergeCell"))
        return {area.corner: area for area in areas}

    def add(self, formula: Formula, at: Position | None = None) -> None:
        self.formulas.append(formula)
        if not (formula.is_array or formula.is_data_table):
            self.formula_at[at or formula.area.corner] = formula
        elif len(self.formula_at) + formula.area.size > len(self.offsets) + MAX_ARRAY_CELLS:
            raise InputError(
                f"The array formulas of sheet {self.name} cover more than {MAX_ARRAY_CELLS:,} cells, "
                "which is the limit."
            )
        else:
            self.formula_at.update(dict.fromkeys(formula.area.positions(), formula))

    def _add(self, text: str, at: Position, attributes: dict[str, str], offset: int) -> None:
        formula = Formula(sys.intern(text.removeprefix("=")), CellRange(self.name, *at, *at), offset)
        kind = attributes.get("t")
        if kind == "shared":
            formula.group = sys.intern(attributes["si"])
        elif kind in ("array", "dataTable"):
            formula.area = area_of(self.name, attributes.get("ref", formula.area.address))
            formula.is_array = kind == "array"
            formula.is_data_table = kind == "dataTable"
            if formula.area.corner != at:
                raise ValueError("an array formula is not in its first cell")
        elif not text:
            # Excel marks the other cells of some arrays with an empty formula.
            return
        self.add(formula, at)

    def _join_shared(self) -> None:
        shared = [formula for formula in self.formulas if formula.group is not None]
        firsts = {formula.group: formula for formula in reversed(shared) if formula.written}
        for formula in shared:
            if not formula.written:
                formula.first = firsts[formula.group]
                formula.written = formula.first.written
        if sum(len(formula.written) for formula in shared) > MAX_SHARED_CHARACTERS:
            raise InputError(
                f"The shared formulas of sheet {self.name} come to more than "
                f"{MAX_SHARED_CHARACTERS // 10**6} MB, which is the limit."
            )


def _is_hidden(attributes: dict[str, str], size: str, least: float) -> bool:
    return attributes.get("hidden") in ("1", "true") or float(attributes.get(size, least)) < least


def _value(cell_type: str, text: str, strings: list[str]) -> Scalar:
    if cell_type == "n":
        number = float(text)
        return number if math.isfinite(number) else Error("#NUM!")
    if cell_type == "s":
        return strings[abs(int(text))]
    if cell_type == "b":
        return text.strip() in ("1", "true")
    if cell_type == "e":
        return Error(text)
    if cell_type == "d":
        day = text if "-" in text else f"{_EPOCH.date()}T{text.removeprefix('T')}"
        return (datetime.datetime.fromisoformat(day).replace(tzinfo=None) - _EPOCH) / datetime.timedelta(1)
    return read_cell_text(text)
