"""The settings table: a column of names and a column of values, with no header."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._core.soil.model import SETTINGS, Settings
from .._core.units import Units
from . import cells
from .faults import Faults, with_sample
from .grid import RawRows
from .layout import words_of
from .measures import Notation
from .remarks import Remark, remarks_in
from .setting import NAMES, POINTS, Points, TypedSetting, check_remarks, read_value, why_unknown
from .table import grid_from

__all__ = ["TypedSetting", "point_count", "read_entries", "read_values", "settings_from", "values_of"]

_HEADER = re.compile(r"(key|setting|name|parameter|option|item|input|property|variable)s? (value|input)s?")
_SETTING_IN_WORDS = re.compile(
    r"(water ?(table|level)|ground ?water|\bgwt|slope)( depth)?"
    r"( ?[:@]| at| is| of)? ?[\d.]+ ?($|ft|feet|m\b|['°:h]|deg)"
)
_SAMPLE = "State,active\nWaterBehind,10 ft\nBeta,2H:1V"


def _fit(grid: RawRows) -> int:
    """How much a grid looks like settings: 0 not at all, 1 by other spellings, and more by our names."""
    headings = [NAMES.split(cell) for row in grid.rows.values() for cell in row[:-1]]
    return 2 * sum(each.is_own for each in headings) or any(each.column for each in headings)


def _entries(grid: RawRows) -> tuple[list[TypedSetting], list[Remark]]:
    """The settings, and the remarks in the title and header above them."""
    entries: list[TypedSetting] = []
    remarks: list[Remark] = []
    for number, row in grid.rows.items():
        first = next(index for index, cell in enumerate(row) if not cells.is_blank(cell))
        key, value, *rest = (*row[first:], None)
        filled = [cell for cell in rest if not cells.is_blank(cell)]
        if not entries and not NAMES.split(key).is_own and _is_heading(key, value, filled):
            remarks += remarks_in(number, row)
        else:
            entries.append(TypedSetting(f"row {number}", key, value, filled))
    return entries, remarks


def _is_heading(key: Any, value: Any, rest: Sequence[Any]) -> bool:
    """A title or a header. "Beta = 10" in one cell is neither: skipping it would drop a setting."""
    if not isinstance(key, str) or cells.is_error(key):
        return False
    text = cells.tidy(key).casefold()
    if cells.is_blank(value) and not rest:
        packed = re.sub(r"[ _]", "", text)
        names = "|".join(NAMES.own)
        return not (
            "=" in text or _SETTING_IN_WORDS.search(text) or re.match(rf"({names})(\W|\d|\w{{2,8}}$)", packed)
        )
    return bool(_HEADER.fullmatch(f"{text} {words_of(value)}"))


def read_entries(
    label: str,
    entries: Sequence[TypedSetting],
    units: Units | None,
    separator: str = "",
    remarks: Sequence[Remark] = (),
    sample: str = "",
) -> dict[str, Any]:
    """The values by name. `units` is the job's, or None where the settings themselves choose."""
    faults = Faults(label)
    named = {}
    for entry in entries:
        name, unit_text, _ = NAMES.split(entry.key)
        if name is None:
            faults.add(entry.where, why_unknown(entry))
        elif name in named:
            faults.add(entry.where, f"{name} is set twice.")
        else:
            named[name] = (unit_text, entry)
    notation = Notation.of((entry.value for entry in entries), separator)
    values: dict[str, Any] = {}
    for name, (unit_text, entry) in sorted(named.items(), key=lambda item: item[0] != "Units"):
        system = units or Units(values.get("Units") or "us")
        try:
            values[name] = read_value(name, unit_text, entry, system, notation)
            check_remarks(name, unit_text, entry, system, remarks)
        except InputError as error:
            faults.add(entry.where, error)
        if name == "Units" and units and values.get(name) not in (None, units.word):
            faults.add(
                entry.where,
                f"Units is {values[name]}, but the job is in {units.word}. Give --units {values[name]}.",
            )
    faults.raise_if_any(sample)
    return values


def read_values(source: Any, units: Units | None, *, notes: list[str] | None = None) -> dict[str, Any]:
    """The values by name of a file (a Path), a range or a dict. A blank source has none."""
    if cells.is_blank(source):
        return {}
    rows = list(source.items()) if isinstance(source, Mapping) else source
    grid = grid_from(rows, "settings", _fit, "a settings table")
    grid.require_whole()
    entries, remarks = _entries(grid)
    if not entries and (grid.rows or isinstance(source, Path)):
        message = f"{grid.label} has no settings. It needs two columns: each name, and its value."
        raise InputError(with_sample(message, _SAMPLE))
    values = read_entries(grid.label, entries, units, grid.separator, remarks, _SAMPLE)
    if notes is not None:
        notes += [
            f"{grid.label}, {entry.where}: {cells.describe(cell)}, to the right of the value, is ignored."
            for entry in entries
            for cell in entry.rest
            if cells.plain_number(cell) is not None
        ]
    return values


def values_of(settings: Settings) -> dict[str, Any]:
    values = {name: getattr(settings, name) for name in SETTINGS}
    for points in POINTS:
        for number, point in enumerate(getattr(settings, points.field), 1):
            values |= {f"{name}{number}": value for name, value in zip(points.numbers, point, strict=True)}
    return values


def point_count(values: Mapping[str, Any], points: Points) -> int:
    """The highest number in the names of these points' settings."""
    numbers = range(1, points.most + 1)
    return max((n for n in numbers for name in points.numbers if f"{name}{n}" in values), default=0)


def settings_from(values: Mapping[str, Any]) -> Settings:
    given = {name: value for name, value in values.items() if value is not None}
    faults = Faults("settings")
    for points in POINTS:
        found = []
        for number in range(1, point_count(given, points) + 1):
            point = {
                name: given.pop(f"{name}{number}", each.default) for name, each in points.numbers.items()
            }
            for name in (name for name, value in point.items() if value is None):
                faults.add(points.label, f"{name}{number} is missing.")
            found.append(points.make(*point.values()))
        given[points.field] = tuple(found)
    faults.raise_if_any()
    return Settings(**given)
