"""Cell addresses, and the rectangles that references and table columns stand for."""

import re
from collections.abc import Callable, Collection, Iterator
from functools import lru_cache
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter

from ..._core.excel import LAST_COLUMN, LAST_ROW
from .syntax import tokens

Position = tuple[int, int]

_CORNER = re.compile(r"(\$?)([A-Za-z]{0,3})(\$?)([0-9]{0,7})")
_TABLE_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


def address(row: int, column: int) -> str:
    return f"{get_column_letter(column)}{row}"


class CellRange(NamedTuple):
    """A rectangle of cells. Rows and columns count from 1, and both ends belong to it."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def corner(self) -> Position:
        return self.top, self.left

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def address(self) -> str:
        first = address(self.top, self.left)
        return first if self.size == 1 else f"{first}:{address(self.bottom, self.right)}"

    @property
    def fixed(self) -> str:
        """As a formula on any sheet refers to it."""
        return f"{quoted_sheet(self.sheet)}!" + re.sub("([A-Z]+)([0-9]+)", r"$\1$\2", self.address)

    def __str__(self) -> str:
        sheet = self.sheet if re.fullmatch(r"[^\W\d]\w*", self.sheet) else quoted_sheet(self.sheet)
        return f"{sheet}!{self.address}"

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def cell(self, down: int, across: int = 0) -> "CellRange":
        """So far from the first one."""
        return cell_area(self.sheet, self.top + down, self.left + across)

    def among(self, filled: Collection[Position]) -> list[Position]:
        """Its cells that are among those, in order. It is quick even for a whole column."""
        if self.size < len(filled):
            return [at for at in self.positions() if at in filled]
        return sorted(at for at in filled if self.holds(*at))

    def positions(self) -> Iterator[Position]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield row, column


def quoted_sheet(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def cell_area(sheet: str, row: int, column: int) -> CellRange:
    return CellRange(sheet, row, column, row, column)


@lru_cache(1024)
def area_of(sheet: str, text: str) -> CellRange:
    """From A1, $A$1:B2, A:B or 1:2. Raises ValueError for anything else."""
    corners = [_CORNER.fullmatch(corner) for corner in text.split(":", 1)]
    rows = [int(corner[4]) for corner in corners if corner and corner[4]]
    columns = [column_index_from_string(corner[2]) for corner in corners if corner and corner[2]]
    if not all(corners) or not (rows or columns):
        raise ValueError(text)
    rows, columns = rows or [1, LAST_ROW], columns or [1, LAST_COLUMN]
    if min(rows) < 1 or max(rows) > LAST_ROW or max(columns) > LAST_COLUMN:
        raise ValueError(text)
    return CellRange(sheet, min(rows), min(columns), max(rows), max(columns))


def is_absolute(text: str) -> bool:
    return not re.search(r"(?<![$A-Za-z])[A-Za-z]|(?<![$0-9])[0-9]", text)


def mover(formula: str) -> Callable[[int, int], str]:
    """What gives the formula as it reads when copied so many rows down and columns to the right."""
    pieces: list[tuple[str, bool, int]] = []
    done = 0
    for type_, text, _, _, end in tokens(formula):
        for part in re.finditer(r"\$?(?:[A-Za-z]+|[0-9]+)", text) if type_ == "RANGE" else ():
            if part[0][0] != "$":
                start = end - len(text) + part.start()
                is_row = part[0].isdigit()
                pieces.append(
                    (
                        formula[done:start],
                        is_row,
                        int(part[0]) if is_row else column_index_from_string(part[0]),
                    )
                )
                done = start + len(part[0])
    rest = formula[done:]

    def move(down: int, across: int) -> str:
        # Past the sheet's edge a reference comes round on the other side, as defined names rely on.
        moved = [
            f"{before}{(at + down - 1) % LAST_ROW + 1}"
            if is_row
            else before + get_column_letter((at + across - 1) % LAST_COLUMN + 1)
            for before, is_row, at in pieces
        ]
        return "".join(moved) + rest

    return move


def is_this_row(reference: str) -> bool:
    return "[#this row]" in reference.lower() or "[@" in reference


class ExcelTable(NamedTuple):
    """An Excel table. `columns` are its headings in lower case."""

    area: CellRange
    columns: tuple[str, ...]
    header_rows: int
    total_rows: int

    def select(self, reference: str, row: int) -> CellRange | None:
        """The cells of a structured reference in a formula on that row, or None if there are none."""
        sheet, top, left, bottom, right = self.area
        first = top + self.header_rows
        last = bottom - self.total_rows
        bands = {
            "#all": (top, bottom),
            "#headers": (top, first - 1),
            "#data": (first, last),
            "#totals": (last + 1, bottom),
            "#this row": (max(row, first), min(row, last)),
        }
        inside = reference[reference.index("[") + 1 : -1].lower()
        rows = [bands["#this row"]] if inside.startswith("@") else []
        inside = inside.removeprefix("@")
        columns = []
        for item in filter(None, _TABLE_ITEM.findall(inside) or [inside]):
            heading = re.sub("'(.)", r"\1", item)
            if item in bands:
                rows.append(bands[item])
            elif heading in self.columns:
                columns.append(left + self.columns.index(heading))
            else:
                return None
        rows, columns = rows or [bands["#data"]], columns or [left, right]
        top = min(band[0] for band in rows)
        bottom = max(band[1] for band in rows)
        return CellRange(sheet, top, min(columns), bottom, max(columns)) if top <= bottom else None
