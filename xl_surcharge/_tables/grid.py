"""The cells of a range, CSV file or sheet, before anything is known of what they mean."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._core.errors import InputError
from .._core.limits import MAX_TABLE_ROWS
from .cells import describe, is_blank


class RawRows(NamedTuple):
    """The rows that hold anything, by their number from 1. `separator` is a text file's."""

    label: str
    rows: dict[int, Sequence[Any]]
    separator: str = ""
    # Rows past the limit were left unread. That is a fault only if the table is wanted.
    is_cut: bool = False
    # A sheet's name.
    title: str = ""
    # The workbook's other sheets, unless this one was asked for by its name.
    others: tuple["RawRows", ...] = ()
    # A calc package's numbers are in its own units, whatever those of their source.
    is_of_package: bool = False

    @classmethod
    def collect(cls, label: str, rows: Iterable[Sequence[Any]], separator: str = "") -> "RawRows":
        kept: dict[int, Sequence[Any]] = {}
        for number, row in enumerate(rows, 1):
            if row.count(None) + row.count("") < len(row) and not all(map(is_blank, row)):
                if len(kept) == MAX_TABLE_ROWS:
                    return cls(label, kept, separator, is_cut=True)
                kept[number] = row
        return cls(label, kept, separator)

    def require_whole(self) -> None:
        if self.is_cut:
            raise InputError(
                f"{self.label} has more than {MAX_TABLE_ROWS:,} filled rows, which is the limit."
            )


def cell_at(row: Sequence[Any], position: int) -> Any:
    return row[position] if position < len(row) else None


def grid_of_range(label: str, cells: Any) -> RawRows:
    """From a list of rows, a 2-D array, or a list of dicts whose keys are the header."""
    if isinstance(cells, np.ndarray):
        cells = cells.tolist()
    if not isinstance(cells, list | tuple):
        raise InputError(f"{label} must be a table of several cells, but it is {describe(cells)}.")
    if cells and all(isinstance(row, Mapping) for row in cells):
        header = list(dict.fromkeys(key for row in cells for key in row))
        cells = [header, *([row.get(key) for key in header] for row in cells)]
    rows = [row.tolist() if isinstance(row, np.ndarray) else row for row in cells]
    if not any(isinstance(row, list | tuple) for row in rows):
        rows = [rows]
    if not all(isinstance(row, list | tuple) for row in rows):
        raise InputError(f"{label} must be a list of rows, but it mixes rows and single values.")
    try:
        return RawRows.collect(label, rows)
    except ValueError:
        raise InputError(f"{label} must be a list of rows, but a cell holds an array.") from None
