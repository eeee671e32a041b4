"""The layer table, and the soil that it makes with the settings."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from .._core.errors import InputError, OutOfRange
from .._core.limits import MAX_LAYERS
from .._core.soil import checks
from .._core.soil.model import LAYER_NUMBERS, SETTINGS, GroundPoint, Layer, Settings, Soil
from .._core.soil.profile import Profile
from .._core.units import Units
from . import cells, layer_words
from .faults import Faults
from .layer_depths import thicknesses
from .layer_words import LAYER_COLUMNS
from .layout import words_of
from .row import Row
from .setting import GROUND, NAMES, POINTS, TypedSetting
from .soil_settings import point_count, read_entries, read_values, settings_from, values_of
from .stated import Stated, settle
from .table import InputTable

__all__ = ["LAYER_COLUMNS", "checked", "layer_table", "read_layers", "read_settings", "read_soil", "refuse"]

_WATER = re.compile(r"gwt|gwl|(depth to )?(ground ?)?water( table| level)?( depth)?")


def read_layers(
    source: Any, units: Units, settings: Settings | None = None, *, notes: list[str] | None = None
) -> tuple[Layer, ...]:
    """The layers of a file (a Path), a range or a list of dicts, converted to `units`.

    `settings` tell which of a soils report's coefficients would matter. Without them, each may.
    """
    table = layer_table(source, units)
    layers = _layers_of(table, settings, notes)
    if settings and settings.AcceptWarnings == "no":
        _require_settings(table, settings)
    return layers


def layer_table(source: Any, units: Units) -> InputTable:
    return InputTable(source, "layers", layer_words.LAYOUT, units, partial(layer_words.sample, units))


def _require_settings(table: InputTable, settings: Settings) -> None:
    """A worksheet function takes its settings from one place, and cannot warn of any that stand elsewhere."""
    for each in table.stated():
        is_unset = each.name in SETTINGS and getattr(settings, each.name) == getattr(Settings(), each.name)
        if is_unset and each.if_unset != "warn" and each.value != getattr(settings, each.name):
            raise InputError(f'{each.where}: "{each.text}" is not read here. Give {each.name} in settings.')


def _layers_of(table: InputTable, settings: Settings | None, notes: list[str] | None) -> tuple[Layer, ...]:
    if len(table.rows) > MAX_LAYERS:
        raise InputError(f"{table.label} has {len(table.rows):,} layers, and the limit is {MAX_LAYERS}.")
    _check_headings(table)
    for number, row in enumerate(table.rows, 1):
        row.where += f", layer {number}"
    layers = tuple(map(partial(_read_layer, settings), table.rows, thicknesses(table.rows)))
    table.check_other_columns(table.rows, layer_words.concerns(settings))
    table.finish(partial(layer_words.sample, table.units), notes)
    if not layers:
        raise InputError(f"{table.label} has no layers under its header.")
    return layers


def _check_headings(table: InputTable) -> None:
    for name, column in table.header.columns.items():
        if name.startswith("Gamma") and re.match(r"[^(\[]*'", column.heading):
            table.refuse(
                f"{column.heading} is a submerged weight. Give the total weights, Gamma and GammaSat."
            )
    for heading in table.other_columns().values():
        setting = NAMES.split(heading)
        if setting.is_own:
            table.refuse(f"{setting.column} is a setting, not a column of the layers.")
        elif _WATER.fullmatch(words_of(heading)):
            table.refuse(f"{cells.describe(heading)} is not a column of the layers. Set WaterBehind.")


def _read_layer(settings: Settings | None, row: Row, thickness: float | None) -> Layer:
    row.check_name()
    for name, spare in (("Gamma", "Weight"), ("GammaSat", "WeightSat")):
        # With no unit, a density may be a mass or a weight.
        if name not in row.columns and row.borrow(name, spare) and row.is_bare(name):
            row.fault(
                f"column {cells.describe(row.columns[name].heading)} needs a unit, such as kg/m3 or pcf."
            )
    coefficients = [name for name in layer_words.IN_PLACE_OF_PHI if name in row.columns]
    for name in coefficients:
        if row.has(name) and row.has("Phi") and _is_no_coefficient(row, name, settings):
            row.note(f"column {name} is {cells.describe(row.cell(name))}, which is ignored, so Phi is used.")
            row.put(name, None)
    if settings and not any(map(row.has, ("Phi", *coefficients))):
        row.borrow("EFP", f"EFP_{settings.State}")
    is_needed = {"Gamma": not row.has("EFP"), "Phi": not any(map(row.has, ("EFP", *coefficients)))}
    numbers = {
        name: row.number(quantity._replace(default=None) if is_needed.get(name) else quantity)
        for name, quantity in LAYER_NUMBERS.items()
        if name != "Thickness"
    }
    return Layer(thickness, **numbers, Name=row.name)


def _is_no_coefficient(row: Row, name: str, settings: Settings | None) -> bool:
    """Words, a figure for a state that is not asked, or a small k that is a modulus or a permeability."""
    cell = row.cell(name)
    value = row.peek(LAYER_NUMBERS[name])
    state = settings.State if settings else None
    if re.match(r"k\b", row.columns[name].heading):
        as_fluid = row.peek(LAYER_NUMBERS["EFP"]._replace(name=name, high=1000))
        is_too_great = value is not None and value > LAYER_NUMBERS["K0"].high and state in ("active", "rest")
        if is_too_great or (value is None and (as_fluid is None or row.is_bare(name))):
            return True
    if value is not None or cells.is_error(cell) or isinstance(cell, cells.Unreadable):
        return False
    is_asked = name in ("K", "K0", "EFP") or name == layer_words.STATE_COLUMNS.get(state or "", name)
    return not is_asked or (isinstance(cell, str) and not re.match(r"\W*\d", cell))


def refuse(label: str, found: Iterable[tuple[str, str]]) -> None:
    faults = Faults(label)
    for where, message in found:
        faults.add(where, OutOfRange(message))
    faults.raise_if_any()


def checked(soil: Soil, label: str = "Soil") -> Profile:
    profile = Profile(soil)
    refuse(label, checks.faults(profile))
    return profile


def read_settings(source: Any) -> Settings:
    """The settings of a worksheet function, which choose their own units."""
    return settings_from(read_values(source, None))


def read_soil(
    layers: Path | InputTable | None,
    settings: Path | None,
    overrides: dict[str, str],
    units: Units,
    earlier: Soil | None,
    *,
    notes: list[str] | None = None,
    stated: Sequence[Stated] = (),
    ground: tuple[GroundPoint, ...] = (),
) -> Soil:
    """The soil of a calc package.

    `overrides` win over the settings table, that over what the tables' files state, and that over `earlier`.
    """
    if earlier and earlier.settings.Units != units.word:
        raise InputError(f"The package's soil is in {earlier.settings.Units} units, not {units.word}.")
    if layers is None and not earlier:
        raise InputError("Soil settings need layers. Give them with --soil.")
    base = earlier.settings if earlier else Settings()
    table = read_values(settings, units, notes=notes)
    flags = read_entries(
        "The command line", [TypedSetting("a setting", *pair) for pair in overrides.items()], units
    )
    if ground and point_count(table, GROUND):
        raise InputError("The ground's points stand both in the settings and in a table. Keep one of them.")
    # A table's points take the place of all the earlier ones.
    replaced: dict[str, Any] = {points.field: () for points in POINTS if point_count(table, points)}
    base = base._replace(**replaced)
    values = values_of(base._replace(ground_points=ground or base.ground_points)) | table | flags
    notes = [] if notes is None else notes
    for name in dict.fromkeys(each.name for each in stated if each.name in SETTINGS):
        # A blank asks for the default.
        asked = (table | flags).get(name)
        typed = getattr(Settings(), name) if name in flags and asked is None else asked
        values[name] = settle(stated, name, typed, values[name], f"the setting {name}", units, notes)
    given = settings_from(values | {"Units": units.word, "AcceptWarnings": None})
    label = "Soil"
    if earlier and layers is None:
        soil = Soil(earlier.layers, given)
    else:
        rows = layers if isinstance(layers, InputTable) else layer_table(layers, units)
        soil = Soil(_layers_of(rows, given, notes), given)
        label = rows.label if rows.label != "layers" else label
    checked(soil, label)
    return soil
