"""The tables of one job, with all else that their files hold: settings, and sheets that were not read."""

from collections.abc import Collection
from itertools import islice
from pathlib import Path
from typing import Any

from .._core.loads import Load
from .._core.soil.model import SETTINGS, Soil
from .._core.units import Units
from . import layer_words, load_words
from .grid import Grid
from .header import ROWS_SEARCHED, resembles
from .loads import load_table, loads_of
from .soil import layer_table, read_soil
from .stated import JOB_SETTINGS, Stated, settle, stated_in
from .table import Table

_WATER = ("WaterBehind", "WaterFront")


class JobTables:
    """Read the `loads`, then the `soil`, then ask for each `setting`. `notes` are then for the user."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._notes: list[str] = []
        self._read: list[str] = []
        self._has_loads = False
        self._has_soil = False
        # By place and name, since one workbook may hold both tables.
        self._stated: dict[tuple[str, str, str], Stated] = {}
        # The other sheets of each workbook, with the kind of table that was read from it.
        self._others: list[tuple[Grid, str]] = []

    def loads(self, source: Any) -> tuple[Load, ...]:
        table = load_table(source, self._units)
        loads = loads_of(table, self._notes)
        self._has_loads = True
        # A slope beside the loads may be among them already, as a ramp.
        self._add(table, _WATER)
        self._others += [(grid, load_words.LAYOUT.what) for grid in table.grid.others]
        return loads

    def soil(self, layers: Any, settings: Any, overrides: dict[str, str], earlier: Soil | None) -> Soil:
        table = None if layers is None else layer_table(layers, self._units)
        if table:
            # A slope beside a report's coefficient tells what that was worked out for.
            is_given = any(name in table.header.columns for name in layer_words.IN_PLACE_OF_PHI)
            self._add(table, _WATER if is_given else SETTINGS)
            self._others += [(grid, layer_words.LAYOUT.what) for grid in table.grid.others]
        self._has_soil = True
        stated = list(self._stated.values())
        return read_soil(table, settings, overrides, self._units, earlier, notes=self._notes, stated=stated)

    def setting(self, name: str, given: Any, flag: str, usual: Any = None) -> Any:
        """One of JOB_SETTINGS: as `flag` gave it, or else as a file states it, or else `usual`."""
        return settle(self._stated.values(), name, given, usual, flag, self._units, self._notes)

    def _add(self, table: Table, of_soil: Collection[str]) -> None:
        """`of_soil` names the soil's settings that can be taken from beside this table."""
        self._read.append(table.source.label)
        for grid in table.grid.others:
            for number, row in islice(grid.rows.items(), ROWS_SEARCHED):
                for each in stated_in(f"{grid.label}, row {number}", row, self._units):
                    if each.if_unset == "use" and (each.name == "Hwall" or each.name in of_soil):
                        self._stated.setdefault(_key(each), each._replace(if_unset="warn"))
        for each in table.stated():
            is_taken = each.name in JOB_SETTINGS or each.name in of_soil
            self._stated[_key(each)] = each if is_taken else each._replace(if_unset="warn")

    def notes(self) -> tuple[str, ...]:
        unused = [
            f'{each.where}: "{each.text}" is not used, since the job has no soil. Give it with --soil.'
            for each in self._stated.values()
            if each.name in SETTINGS and not self._has_soil
        ]
        sheets = (self._unread(grid, what) for grid, what in self._others if grid.label not in self._read)
        return tuple(dict.fromkeys([*self._notes, *unused, *filter(None, sheets)]))

    def _unread(self, grid: Grid, what: str) -> str | None:
        """The warning for a sheet, beside one that holds `what`, which the job may need."""
        loads, layers = load_words.LAYOUT, layer_words.LAYOUT
        if resembles(layers, grid):
            kind, is_needed = layers.what, not self._has_soil
        else:
            kind, is_needed = loads.what, not self._has_loads
        if not (resembles(layers, grid) or resembles(loads, grid)) or not (is_needed or kind == what):
            return None
        book = Path(grid.label.removesuffix(f", sheet {grid.title}"))
        advice = (
            f"give it as {'--soil ' if kind == layers.what else ''}{book}#{grid.title}"
            if is_needed
            else "copy its rows into the table that was read"
        )
        return (
            f"{grid.label} looks like {kind}, and was not read. If it belongs to this job, {advice}. If not, "
            f"name the sheet to read, as in {book}#Sheet."
        )


def _key(stated: Stated) -> tuple[str, str, str]:
    return stated.where, stated.name, stated.text
