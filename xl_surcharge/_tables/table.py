"""A table with a header, read row by row so that all of its faults are reported at once."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._core.units import Units
from . import cells
from .faults import Faults, with_sample
from .grid import Grid, cell_at, grid_of_range
from .header import fit, lies_on_its_side, read_header
from .layout import Layout, names_remarks, names_units, words_of
from .measures import Notation, leading_number
from .remarks import Remark, remarks_in, units_named
from .row import Reading, Row

__all__ = ["Concerns", "Faults", "Table", "grid_from"]

# For a pattern of a heading's words: why a row's cell under it cannot be passed over, or None if it can.
Concerns = Mapping[str, Callable[[Row, Any, str], str | None]]

_TOTALS = re.compile(r"(grand |sub ?)?totals?\b|(sum|σ|average|max(imum)?)$")


def grid_from(source: Any, label: str, fit: Callable[[Grid], int], what: str) -> Grid:
    """The grid of a file, given as a Path, or of a range, which `label` then names.

    Text is never taken for a file name: a cell in a stranger's workbook must not make us open files.
    """
    if isinstance(source, Grid):
        return source
    if not isinstance(source, Path):
        return grid_of_range(label, source)
    from .files import read_grid, split_sheet

    path, sheet = split_sheet(source)
    return read_grid(path, fit, what, sheet)


class Table:
    """Call `check_other_columns`, read each of `rows`, then call `finish`."""

    def __init__(self, source: Any, label: str, layout: Layout, units: Units, sample: str) -> None:
        grid = grid_from(source, label, partial(fit, layout), layout.what)
        grid.require_whole()
        self.label = grid.label
        faults = Faults(grid.label)
        header = None if lies_on_its_side(layout, grid) else read_header(layout, grid, faults)
        if header is None:
            raise InputError(with_sample(_no_header(layout, grid), sample))
        self.header = header
        body = {number: row for number, row in grid.rows.items() if number > header.last}
        numeric = [each.position for name, each in header.columns.items() if name not in layout.text_columns]
        notation = Notation.of(
            (cell_at(row, each) for row in body.values() for each in numeric), grid.separator
        )
        remarks = [*header.remarks, Remark("the sheet's name", grid.title, units_named(grid.title))]
        self._reading = Reading(layout, header, units, notation, remarks, faults)
        self._reading.needs_sample = bool(faults)
        for name in layout.required:
            if name not in header.columns:
                self._reading.lacks(name)
        for number, row in grid.rows.items():
            if number < header.number and layout.is_row(row):
                faults.add(
                    f"row {number}",
                    f"it stands above the header in row {header.number}, and would be left out.",
                )
        rows = (Row(self._reading, number, row) for number, row in body.items())
        self.rows = [row for row in rows if self._belongs(row)]

    def _belongs(self, row: Row) -> bool:
        """Whether a row is one to read. Any other may still say something about units."""
        layout = self._reading.layout
        header = self.header
        self._check_unnamed(row)
        given = [name for name in header.columns if row.has(name) and name not in layout.extras]
        if not given:
            self._reading.remarks += remarks_in(row.number_in_grid, row.cells)
            return False
        # Sums can look like a layer, but have no load's Type.
        is_sum = not row.has("Type") and row.name.casefold() in ("total", "totals", "sum")
        if not is_sum and layout.is_row(row.cells):
            return True
        if any(isinstance(cell, str) and _TOTALS.match(words_of(cell)) for cell in row.cells):
            row.fault("it is a row of totals. Delete it, or leave it out of the range.")
        elif len(given) > 1 and all(layout.names.split(row.cell(name)).column == name for name in given):
            row.fault("it repeats the header. Keep one header, above all the rows.")
        elif _is_note(row, given):
            row.fault(
                f"it holds only text, with no {cells.either(layout.required)}. If it is a footnote or a "
                "heading, move it above the header or into a column named Notes. Otherwise fill it in."
            )
        return row.is_sound

    def _check_unnamed(self, row: Row) -> None:
        """A value under no name may belong to the row, or show that a comma has shifted it."""
        headings = self.header.headings
        separator = self._reading.notation.separator
        first = min((column.position for column in self.header.columns.values()), default=0)
        for position, cell in enumerate(row.cells):
            if cells.is_blank(cell) or not cells.is_blank(cell_at(headings, position)):
                continue
            is_shifted = position >= len(headings) and separator
            if position >= first and (cells.plain_number(cell) is not None or is_shifted):
                hint = " If a number has a comma in it, put the number in quotes." if separator else ""
                row.fault(f"{cells.describe(cell)} stands in column {position + 1}, which has no name.{hint}")
                return
            if isinstance(cell, str) and re.search(r"\b(all|loads|units)\b", cell, re.IGNORECASE):
                self._reading.remarks += remarks_in(row.number_in_grid, [cell])

    def refuse(self, message: str) -> None:
        self._reading.refuse(message)

    def other_columns(self) -> dict[int, Any]:
        """The headings that are not read, by their position."""
        ours = {column.position for column in self.header.columns.values()}
        return {
            position: heading
            for position, heading in enumerate(self.header.headings)
            if position not in ours and not names_units(heading)
        }

    def check_other_columns(self, rows: Iterable[Row], concerns: Concerns) -> None:
        """Refuse each column that may change the result, and note any other that holds numbers."""
        for position, heading in self.other_columns().items():
            found = [(row, cell_at(row.cells, position)) for row in rows]
            filled = [(row, cell) for row, cell in found if not cells.is_placeholder(cell)]
            is_named = not (cells.is_blank(heading) or names_remarks(heading))
            objection = self._objection(heading, filled, concerns) if is_named and filled else None
            name = position + 1 if cells.is_blank(heading) else cells.describe(heading)
            if objection:
                self.refuse(f"column {name} {objection} To have it ignored, rename it Notes.")
            elif any(leading_number(cell) is not None for _, cell in filled):
                self._reading.notes.append(f"column {name} holds numbers, and is ignored.")

    def _objection(self, heading: Any, filled: Sequence[tuple[Row, Any]], concerns: Concerns) -> str | None:
        layout = self._reading.layout
        words = words_of(heading)
        matching = [objection for pattern, objection in concerns.items() if re.search(pattern, words)]
        for objection in matching:
            for row, cell in filled:
                if found := objection(row, cell, words):
                    return found
        meant, is_slip = layout.near_miss(heading) or (None, False)
        # A concern has judged the column, unless it is also named for one of ours, as "Live depth" is.
        if matching and (
            meant is None or meant.casefold() not in words.split() or meant in self.header.columns
        ):
            return None
        if meant is None or (meant in ("Name", "Type") and meant in self.header.columns):
            return None
        if meant in self.header.columns:
            return (
                f"is not known, and may be meant for {meant}, which the table has too. Put it all in {meant}."
            )
        if is_slip:
            return f"is not known. Rename it {meant}."
        return f"is not known. If it is {layout.meanings[meant]}, name it {meant}."

    def finish(self, sample: str, notes: list[str] | None) -> None:
        """Raise if anything was wrong. `sample` is shown where the fault is in the table's form."""
        reading = self._reading
        reading.faults.raise_if_any(sample if reading.needs_sample else "")
        if notes is not None:
            notes += [f"{self.label}, {note}" for note in reading.notes]


def _is_note(row: Row, given: Sequence[str]) -> bool:
    """Whether the row holds a name or a sentence, and no number."""
    text = row.cell(given[0])
    if not isinstance(text, str) or cells.is_error(text) or isinstance(text, cells.Unreadable):
        return False
    if len(given) > 2 or any(leading_number(row.cell(name)) is not None for name in given[1:]):
        return False
    return (given == ["Name"]) or any(len(str(row.cell(name)).split()) > 2 for name in given)


def _no_header(layout: Layout, grid: Grid) -> str:
    if lies_on_its_side(layout, grid):
        return (
            f"{grid.label} lies on its side: its names run down a column, and must run across a row. "
            "In Excel, copy it and use Paste Special, Transpose."
        )
    return (
        f"{grid.label} has no header row. {layout.what.capitalize()} starts with a row of column names, "
        f"out of: {', '.join(layout.names.own.values())}."
    )
