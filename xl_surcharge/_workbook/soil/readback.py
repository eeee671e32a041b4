"""The soil of an earlier calc package."""

from typing import Any

from ..._core.errors import InputError
from ..._core.soil.model import PORE_NUMBERS, Soil
from ..._core.units import Units
from ..._tables import cells
from ..._tables.grid import RawRows
from ..._tables.setting import GROUND
from ..._tables.soil import LAYER_COLUMNS, checked, read_layers
from ..._tables.soil_settings import TypedSetting, read_entries, settings_from
from ..named_cells import Stored
from . import layout


def read_soil_sheets(stored: Stored, units: Units) -> Soil | None:
    """None if no layer is typed."""
    columns = stored.columns(layout.LAYER_AREA, LAYER_COLUMNS)
    title, _, rows = stored.grid(layout.LAYER_TABLE)
    label = f"{stored.path}, sheet {title}"
    _, profile_top, profile = stored.grid(layout.PORE_TABLE)
    _, settings_top, pairs = stored.grid(layout.SETTINGS_TABLE)
    widths = (len(rows[0]), len(profile[0]), len(pairs[0]), len(profile) % len(PORE_NUMBERS))
    if widths != (len(columns), layout.POINTS_ACROSS, 2, 0):
        raise InputError(f"{label} cannot be read back: rows or columns were inserted or deleted.")
    # An earlier format lacks the last settings.
    settings = tuple(name for name, _ in pairs if not cells.is_blank(name))
    if settings != layout.SHEET_SETTINGS[: len(settings)]:
        raise InputError(f"{label} cannot be read back: a setting was renamed, moved or deleted.")

    filled = stored.filled_rows(layout.LAYER_AREA)
    top = stored.grid(layout.LAYER_AREA)[1] + 1
    below = [cell for cell in filled.get(top + len(rows), ()) if not cells.is_blank(cell)]
    if len(below) <= layout.MOST_CELLS_OF_A_NOTE and all(isinstance(cell, str) for cell in below):
        filled.pop(top + len(rows), None)
    if not filled:
        return None
    if max(filled) >= top + len(filled):
        raise InputError(
            f"{label}: there is a blank row above the layer in row {max(filled)}. Close the gap."
        )
    layers = read_layers(RawRows(label, {top - 1: columns, **filled}), units)

    entries = [
        TypedSetting(f"row {row}", *pair)
        for row, pair in enumerate(pairs, settings_top)
        if not cells.is_blank(pair[1])
    ]
    entries += _profile_entries(profile_top, profile)
    if stored.has(layout.GROUND_TABLE):
        entries += _ground_entries(stored, label)
    values = read_entries(label, entries, units)
    soil = Soil(layers, settings_from(values | {"Units": units.word}))
    checked(soil, label)
    return soil


def _ground_entries(stored: Stored, label: str) -> list[TypedSetting]:
    _, top, rows = stored.grid(layout.GROUND_TABLE)
    below = stored.grid(layout.BELOW_GROUND_TABLE)[2][0]
    if len(rows[0]) != len(GROUND.numbers) or any(cells.plain_number(cell) is not None for cell in below):
        raise InputError(
            f"{label} cannot be read back: the ground takes {GROUND.most} points in two columns."
        )
    return [
        TypedSetting(f"row {top + index}", f"{name}{index + 1}", cell)
        for index, row in enumerate(rows)
        for name, cell in zip(GROUND.numbers, row, strict=True)
        if not cells.is_blank(cell)
    ]


def _profile_entries(top: int, rows: list[list[Any]]) -> list[TypedSetting]:
    entries = []
    names = list(PORE_NUMBERS)
    for index, row in enumerate(rows):
        block, field = divmod(index, len(names))
        for number, cell in enumerate(row, block * layout.POINTS_ACROSS + 1):
            if not cells.is_blank(cell):
                entries.append(TypedSetting(f"row {top + index}", f"{names[field]}{number}", cell))
    return entries
