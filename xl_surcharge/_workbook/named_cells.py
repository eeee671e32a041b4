"""What a saved workbook holds under its defined names."""

import copy
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from openpyxl.worksheet.cell_range import CellRange

from .._core.errors import InputError
from .._formulas.expression import Expr
from .._tables import cells
from .._tables.sheets import open_workbook, stored_rows
from . import names

_MOST_CELLS = 100_000


class Stored:
    """The values that a workbook holds under its defined names. Use it inside `reading`."""

    def __init__(self, path: Path, parts: dict[str, bytes]) -> None:
        self.path: Path | str = path
        self._wall = 0
        self._book = open_workbook(parts)
        self._read: dict[str, tuple[list[list[Any]], Iterator[list[Any]]]] = {}

    def of_wall(self, number: int) -> "Stored":
        """One wall of a bound workbook, by the names that it would have alone."""
        wall = copy.copy(self)
        wall.path = f"Wall {number} of {self.path}"
        wall._wall = number
        return wall

    def _spelled(self, name: Expr | str) -> str:
        return str(name) if str(name) in names.SHARED else names.of_wall(self._wall, name).text

    def _rows(self, title: str, count: int) -> list[list[Any]]:
        """A sheet's first rows. It is parsed once, and no farther than it is asked for."""
        if title not in self._read:
            self._read[title] = [], stored_rows(self._book[title])
        known, rest = self._read[title]
        known += islice(rest, max(count - len(known), 0))
        return known

    def has(self, name: Expr | str) -> bool:
        return self._spelled(name) in self._book.defined_names

    def columns(self, name: Expr, known: Sequence[str]) -> tuple[str, ...]:
        """Which of the known columns stand under a range's header. Earlier formats lack the last ones."""
        title, _, (header, *_) = self.grid(name)
        words = (next(iter(str(heading).split()), "") for heading in header)
        # A heading that the engineer has reworded is known by its place.
        found = tuple(word if word in known else usual for word, usual in zip(words, known, strict=False))
        if sorted(found) != sorted(known[: len(header)]) or len(header) > len(known):
            raise InputError(
                f"{self.path} cannot be read back: columns of the table on {title} were inserted or deleted."
            )
        return found

    def is_visible(self, name: Expr | str) -> bool:
        """Whether the sheet that holds the name is."""
        return bool(self._book[self.grid(name)[0]].sheet_state == "visible")

    def grid(self, name: Expr | str) -> tuple[str, int, list[list[Any]]]:
        """The named range's sheet, its first row's number, and its rows."""
        defined = self._book.defined_names.get(self._spelled(name))
        places = list(defined.destinations) if defined is not None and "#REF" not in defined.attr_text else []
        if len(places) != 1:
            raise InputError(f"{self.path} cannot be read back: the cells named {name} were deleted.")
        title = places[0][0].replace("''", "'")
        area = CellRange(places[0][1])
        left, top, right, bottom = area.bounds
        if (right - left + 1) * (bottom - top + 1) > _MOST_CELLS:
            raise InputError(f"{self.path} cannot be read back: the name {name} covers far too many cells.")
        rows = self._rows(title, bottom)[top - 1 : bottom]
        rows += [[]] * (bottom - top + 1 - len(rows))
        return title, top, [(row + [None] * right)[left - 1 : right] for row in rows]

    def filled_rows(self, name: Expr) -> dict[int, list[Any]]:
        """The rows under a range's header that hold anything, by their number."""
        _, top, (_, *rows) = self.grid(name)
        return {number: row for number, row in enumerate(rows, top + 1) if not all(map(cells.is_blank, row))}

    def cell(self, name: Expr | str) -> Any:
        return self.grid(name)[2][0][0]
