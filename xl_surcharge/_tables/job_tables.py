"""The tables of one job, with all else that their files hold: settings, and sheets that were not read."""

from collections.abc import Callable, Collection, Iterator
from itertools import islice
from typing import Any

from .._core.errors import InputError
from .._core.loads import Load
from .._core.soil.cautions import SOIL_K_ADVICE
from .._core.soil.model import SETTINGS, GroundPoint, Soil
from .._core.soil.profile import Profile
from .._core.soil.side import is_resistance
from .._core.units import Units
from . import ground, layer_words, load_words
from .grid import RawRows
from .header import ROWS_SEARCHED, resembles
from .layout import TableLayout
from .loads import load_table, loads_of
from .soil import layer_table, read_soil
from .stated import A_LOAD, JOB_SETTINGS, Stated, settle, stated_in
from .table import InputTable

_LOADS = load_words.LAYOUT
_LAYERS = layer_words.LAYOUT
_WATER = ("WaterBehind", "WaterFront")


class JobTables:
    """Read the `loads`, then the `soil`, then ask for each `setting`. `notes` are then for the user."""

    def __init__(self, units: Units) -> None:
        self._units = units
        self._notes: list[str] = []
        # By the kind of table.
        self._read: dict[str, RawRows] = {}
        self._has_soil = False
        # By place and name, since one workbook may hold both tables.
        self._stated: dict[tuple[str, str, str], Stated] = {}

    def loads(self, source: Any, soil: Callable[[], Soil | None] = lambda: None) -> tuple[Load, ...]:
        """`soil` reads the job's, and is asked only for advice on a load that lacks its K."""
        table = load_table(source, self._units)
        try:
            loads = loads_of(table, self._notes)
        except InputError as error:
            kinds = (load_words.kind_of(row.cell("Type")) for row in table.rows if not row.has("K"))
            if any(kind and kind.is_surface for kind in kinds) and (K := _greatest_K(soil())):
                raise type(error)(f"{error}\n{SOIL_K_ADVICE.format(K)}") from None
            raise
        # A slope beside the loads may be among them already, as a ramp.
        self._add(table, _LOADS, _WATER)
        return loads

    def soil(
        self, layers: Any, settings: Any, overrides: dict[str, str], earlier: Soil | None, points: Any = None
    ) -> Soil:
        """`points` is the ground's table."""
        table = None if layers is None else layer_table(layers, self._units)
        if table:
            # A slope beside a report's coefficient tells what that was worked out for.
            is_given = any(name in table.header.columns for name in layer_words.IN_PLACE_OF_PHI)
            self._add(table, _LAYERS, _WATER if is_given else SETTINGS)
        surface: tuple[GroundPoint, ...] = ()
        if points is not None:
            of_ground = ground.ground_table(points, self._units)
            surface = ground.points_of(of_ground, self._notes)
            self._add(of_ground, ground.LAYOUT, _WATER)
        self._has_soil = True
        stated = list(self._stated.values())
        return read_soil(
            table, settings, overrides, self._units, earlier, notes=self._notes, stated=stated, ground=surface
        )

    def setting(self, name: str, given: Any, flag: str, usual: Any = None) -> Any:
        """One of JOB_SETTINGS: as `flag` gave it, or else as a file states it, or else `usual`."""
        return settle(self._stated.values(), name, given, usual, flag, self._units, self._notes)

    def _add(self, table: InputTable, layout: TableLayout, of_soil: Collection[str]) -> None:
        """`of_soil` names the soil's settings that can be taken from beside this table."""
        self._read[layout.what] = table.source
        for grid in table.grid.others:
            for number, row in islice(grid.rows.items(), ROWS_SEARCHED):
                for each in stated_in(f"{grid.label}, row {number}", row, self._units):
                    if each.if_unset == "use" and (each.name == "Hwall" or each.name in of_soil):
                        self._stated.setdefault(_key(each), each._replace(if_unset="warn"))
        for each in table.stated():
            if each.name == A_LOAD and layout is _LAYERS:
                self._notes.append(f'{each.where}: "{each.text}" is not read. Give it in the load table.')
            is_taken = each.name in JOB_SETTINGS or each.name in of_soil
            self._stated[_key(each)] = each if is_taken else each._replace(if_unset="warn")

    def notes(self) -> tuple[str, ...]:
        unused = [
            f'{each.where}: "{each.text}" is not used, since the job has no soil. Give it with --soil.'
            for each in self._stated.values()
            if each.name in _WATER and not self._has_soil
        ]
        return tuple(dict.fromkeys([*self._notes, *unused, *self._unread_sheets()]))

    def _unread_sheets(self) -> Iterator[str]:
        """Each that looks like more of the table beside it, or like one that the job does not have."""
        labels = [grid.label for grid in self._read.values()]
        for what, read in self._read.items():
            book = read.label.removesuffix(f", sheet {read.title}")
            for grid in read.others:
                layout = next(
                    (each for each in (_LAYERS, _LOADS, ground.LAYOUT) if resembles(each, grid)), None
                )
                if layout is None or grid.label in labels:
                    continue
                if layout.what == what:
                    advice = f"copy its rows to the sheet {read.title}"
                elif layout is _LAYERS and not self._has_soil:
                    advice = f"give it with --soil {book}#{grid.title}"
                elif layout is _LOADS and layout.what not in self._read:
                    advice = f"give {book}#{grid.title} as the loads"
                elif layout is ground.LAYOUT and layout.what not in self._read:
                    advice = f"give it with --ground {book}#{grid.title}"
                else:
                    continue
                yield (
                    f"{grid.label} looks like {layout.what}, and was not read. If it belongs to this job, "
                    f"{advice}. If not, name the sheet to read, as in {book}#{read.title}"
                )


def _greatest_K(soil: Soil | None) -> float:
    """The horizontal pressure from a unit surface load, or 0 if the soil has none to offer."""
    if soil is None or is_resistance(soil.settings) or not soil.layers[0].Gamma:
        return 0.0
    return float(Profile(soil).surface_coefficients.max())


def _key(stated: Stated) -> tuple[str, str, str]:
    return stated.where, stated.name, stated.text
