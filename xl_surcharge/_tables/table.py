"""A table with a header, read row by row so that all of its faults are reported at once."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._core.units import Units
from . import cells
from .asides import is_aside, is_only_a_name, is_title
from .faults import Faults, with_sample
from .grid import RawRows, cell_at, grid_of_range
from .header import fit, lies_on_its_side, likely_header, read_header, turned
from .layout import TableLayout, names_remarks, names_units, words_of
from .measures import Notation, leading_number
from .reading import TableReading
from .remarks import Remark, remarks_in, units_named
from .row import Row
from .spans import is_measure
from .stated import Stated, stated_in

__all__ = ["Concerns", "Faults", "InputTable", "grid_from"]

# For a pattern of a heading's words: why a row's cell under it cannot be passed over, or None if it can.
Concerns = Mapping[str, Callable[[Row, Any, str], str | None]]


def grid_from(source: Any, label: str, fit: Callable[[RawRows], float], what: str) -> RawRows:
    """The grid of a file, given as a Path, or of a range, which `label` then names.

    Text is never taken for a file name: a cell in a stranger's workbook must not make us open files.
    """
    if isinstance(source, RawRows):
        return source
    if not isinstance(source, Path):
        return grid_of_range(label, source)
    from .files import read_grid, split_sheet

    path, sheet = split_sheet(source)
    return read_grid(path, fit, what, sheet)


class InputTable:
    """Read each of `rows`, call `check_other_columns`, then call `finish`."""

    def __init__(
        self, source: Any, label: str, layout: TableLayout, units: Units, sample: Callable[[], str]
    ) -> None:
        grid = grid_from(source, label, partial(fit, layout), layout.what)
        grid.require_whole()
        # As it was typed, where `grid` may be turned.
        self.source = grid
        if lies_on_its_side(layout, grid):
            grid = turned(grid, lambda row: is_title(row) or bool(stated_in("", row, units)))
        self.grid = grid
        self.units = units
        self.label = grid.label
        faults = Faults(grid.label)
        header = read_header(layout, grid, faults)
        if header is None:
            raise InputError(with_sample(_no_header(layout, grid), sample()))
        self.header = header
        body = {number: row for number, row in grid.rows.items() if number > header.last}
        # A spare column may be ignored, so it must not settle how the others are read.
        numeric = [each.position for name, each in header.columns.items() if name not in layout.text_columns]
        notation = Notation.of(
            (cell_at(row, each) for row in body.values() for each in numeric), grid.separator
        )
        remarks = [*header.remarks, Remark("the sheet's name", grid.title, units_named(grid.title))]
        self._reading = TableReading(layout, header, units, notation, remarks, faults)
        self._reading.needs_sample = bool(faults)
        if not grid.is_of_package:
            self._reading.remark_columns.append("Source")
        if grid is not self.source:
            self._reading.notes.append("the names run down the side, so each column is read as a row.")
        for number, row in grid.rows.items():
            if number < header.number and layout.is_row(row):
                faults.add(
                    f"row {number}",
                    f"it stands above the header in row {header.number}, and would be left out.",
                )
        self.rows = self._rows_to_read(body)
        if not self.rows and layout.key not in header.columns:
            self.refuse(f"it has no {layout.key} column, and no row of numbers stands under it.")

    def _rows_to_read(self, body: Mapping[int, Sequence[Any]]) -> list[Row]:
        """Any other row may still say something about units."""
        reading = self._reading
        rows: list[Row] = []
        trailing = []
        for number, row_cells in body.items():
            row = Row(reading, number, row_cells)
            self._check_unnamed(row)
            # A package's own formulas take every filled row for a load.
            if not self.source.is_of_package and is_aside(
                row, reading.layout, self.header, is_first=not rows
            ):
                reading.remarks += remarks_in(number, row_cells)
                trailing.append(row)
            else:
                rows.append(row)
                trailing.clear()
        for row in filter(is_only_a_name, trailing):
            row.fault("it has a name and nothing else. Fill it in, or delete it.")
        return rows

    def stated(self) -> list[Stated]:
        """The settings that stand above, under or beside the table."""
        reading = self._reading
        read = {row.number_in_grid for row in self.rows} | {self.header.number}
        named = [*self.header.columns.values(), *(column for _, column in self.header.spares)]
        ours = {column.position for column in named}
        found = []
        for number, row in self.grid.rows.items():
            where = f"{self.label}, row {number}"
            loose = [
                None if number in read and position in ours else cell for position, cell in enumerate(row)
            ]
            if not any(isinstance(cell, str) for cell in loose):
                continue
            is_footnote = number > self.header.last and number not in read
            in_row = stated_in(where, loose, reading.units)
            if not in_row and number + 1 < self.header.number:
                # Values may stand under their names.
                pairs = zip(row, self.grid.rows.get(number + 1, ()), strict=False)
                in_row = [each for pair in pairs for each in stated_in(where, pair, reading.units)]
            for each in in_row:
                is_in_doubt = each.is_bare and each.if_unset == "use" and reading.is_foreign
                is_lost_water = is_footnote and each.name == "WaterBehind" and each.if_unset == "warn"
                found.append(each._replace(if_unset="refuse") if is_in_doubt or is_lost_water else each)
        return found

    def _check_unnamed(self, row: Row) -> None:
        """A value under no name may belong to the row, or show that a comma has shifted it."""
        headings = self.header.headings
        separator = self._reading.notation.separator
        first = min((column.position for column in self.header.columns.values()), default=0)
        for position, cell in enumerate(row.cells):
            if cells.is_blank(cell) or not cells.is_blank(cell_at(headings, position)):
                continue
            is_shifted = position >= len(headings) and separator
            is_setting = stated_in("", row.cells[max(position - 1, first) : position + 2], row.units)
            if position >= first and not is_setting and (cells.plain_number(cell) is not None or is_shifted):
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
        """Refuse each column that was not read and may change the result, and name the others."""
        ignored = []
        for position, heading in self.other_columns().items():
            unread = (row for row in rows if all(each.position != position for each in row.columns.values()))
            found = [(row, cell_at(row.cells, position)) for row in unread]
            filled = [(row, cell) for row, cell in found if not cells.is_placeholder(cell)]
            is_named = not (cells.is_blank(heading) or names_remarks(heading))
            if not (filled if is_named else any(leading_number(cell) is not None for _, cell in filled)):
                continue
            name = str(position + 1) if cells.is_blank(heading) else cells.describe(heading)
            if advice := self._reading.layout.advice_on(heading):
                self._reading.notes.append(f"column {name} is ignored. {advice}")
            elif objection := is_named and self._objection(heading, filled, concerns):
                self.refuse(f"column {name} {objection} To have it ignored, rename it Notes.")
            else:
                ignored.append(name)
        if ignored:
            columns = f"columns {', '.join(ignored)} are" if ignored[1:] else f"column {ignored[0]} is"
            naming = "" if "Name" in self.header.columns else ", and one that labels the rows Name"
            self._reading.notes.append(f"{columns} ignored. Name a column of remarks Notes{naming}.")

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
        if not (is_slip or meant in layout.text_columns or any(is_measure(cell) for _, cell in filled)):
            return None
        if meant in self.header.columns:
            return (
                f"is not known, and may be meant for {meant}, which the table has too. Put it all in {meant}."
            )
        if is_slip:
            return f"is not known. Rename it {meant}."
        return f"is not known. If it is {layout.meanings[meant]}, name it {meant}."

    def finish(self, sample: Callable[[], str], notes: list[str] | None) -> None:
        """Raise if anything was wrong. `sample` is shown where the fault is in the table's form."""
        reading = self._reading
        reading.check_bare_numbers()
        reading.faults.raise_if_any(sample() if reading.needs_sample else "")
        if notes is not None:
            notes += [f"{self.label}, {note}" for note in reading.all_notes()]


def _no_header(layout: TableLayout, grid: RawRows) -> str:
    names = ", ".join(layout.names.own.values())
    if number := likely_header(grid):
        headings = ", ".join(
            cells.describe(cell) for cell in grid.rows[number][:12] if not cells.is_blank(cell)
        )
        return (
            f"{grid.label}, row {number}: none of the headings {headings} is known. Rename them, out of: "
            f"{names}."
        )
    return (
        f"{grid.label} has no header row. {layout.what.capitalize()} starts with a row of column names, "
        f"out of: {names}."
    )
