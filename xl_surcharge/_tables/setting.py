"""One setting as it was typed: its name, its value, and what stands beside it."""

import datetime
import re
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

from .._core.errors import InputError
from .._core.quantity import Quantity
from .._core.soil.model import (
    GROUND_NUMBERS,
    MAX_GROUND_POINTS,
    MAX_PORE_POINTS,
    MINIMUM_WORDS,
    PORE_NUMBERS,
    SETTINGS,
    YES_OR_NO,
    GroundPoint,
    PorePoint,
    WordSetting,
)
from .._core.units import Units
from . import cells
from .layout import Names, letters_of, words_of
from .measures import Notation, find_unit, has_unit, leading_number, read_number, slope_angle, units_in
from .remarks import Remark, doubt, units_named


class Points(NamedTuple):
    """A list of points whose numbers are settings, such as PoreDepth1. `field` is that of `Settings`."""

    field: str
    label: str
    make: Callable[..., Any]
    numbers: dict[str, Quantity]
    most: int


GROUND = Points(
    "ground_points",
    "ground",
    GroundPoint,
    {f"Ground{name}": each for name, each in GROUND_NUMBERS.items()},
    MAX_GROUND_POINTS,
)
POINTS = (Points("pore_points", "pore pressure profile", PorePoint, PORE_NUMBERS, MAX_PORE_POINTS), GROUND)
_ALL = SETTINGS | {
    f"{name}{number}": quantity
    for points in POINTS
    for name, quantity in points.numbers.items()
    for number in range(1, points.most + 1)
}
_LIKE_A_UNIT = re.compile(r"\S{1,4}|\S*[/:\d]\S*|radians?|percent", re.IGNORECASE)
_WATER = "(groundwater|water|gw)(table|level)?|gwt"

NAMES = Names(
    tuple(_ALL),
    {
        "State": "(earth)?pressurestate",
        "Units": "unitsystem",
        "Alpha": "α",
        "Beta": "β|(back|backfill|ground)slope(angle)?|slopeangle",
        "WaterBehind": f"depth(to|of)({_WATER})|({_WATER})depth|({_WATER})behind(the)?(wall)?",
        "WaterFront": f"({_WATER})infront(of(the)?wall)?",
        "GammaWater": "γw|gammaw|unitweightofwater|waterunitweight",
    },
)
_OTHER_WORDS = {
    "State": {"atrest": "rest"},
    "Units": {"metric": "si", "imperial": "us", "english": "us", "uscustomary": "us"},
    "Side": {"back": "behind"},
}
# Names that may mean one of ours, or something else, such as an elevation.
_MISTAKEN_FOR = {"water|gw": "WaterBehind", "slope": "Beta", "batter": "Alpha"}


class TypedSetting(NamedTuple):
    """One setting as it was typed. `rest` is the filled cells to the right of its value."""

    where: str
    key: Any
    value: Any
    rest: Sequence[Any] = ()

    @property
    def after(self) -> Any:
        return next(iter(self.rest), None)


def why_unknown(entry: TypedSetting) -> str:
    key = cells.describe(entry.key)
    if cells.is_blank(entry.value) and not entry.rest:
        return (
            f"{key} is not a setting, and has no value beside it. A setting takes two cells: its name and "
            "its value. A note goes to the right of a value."
        )
    if name := _own_name(entry.value):
        return f"{key} is not a setting. Start the row with the name, {name}, and put its value to the right."
    letters = letters_of(words_of(entry.key))
    close = [NAMES.own[each] for each in get_close_matches(letters, NAMES.own, n=1, cutoff=0.8)]
    close += [name for pattern, name in _MISTAKEN_FOR.items() if re.search(pattern, letters)]
    if close and close[0] in SETTINGS:
        return f"{key} is not a setting. Is it {close[0]}? That is: {SETTINGS[close[0]].help}."
    numbered = (f"{name}1 to {name}{points.most}" for points in POINTS for name in points.numbers)
    return f"{key} is not a setting. The settings are: {', '.join([*SETTINGS, *numbered])}."


def _is_remark(cell: Any, setting: Quantity | WordSetting) -> bool:
    """A unit or a few words, and not a value that slipped a column."""
    if not isinstance(cell, str):
        return False
    words = cells.tidy(cell).casefold().split()
    is_value = re.match(r"[-+.]?\d", words[0]) or (
        isinstance(setting, WordSetting) and set(words) & set(setting.words)
    )
    return bool(find_unit(cell)) or (len(words) > 1 and not is_value)


def _own_name(cell: Any) -> str | None:
    heading = NAMES.split(cell)
    return heading.column if heading.is_own else None


def read_value(name: str, unit_text: str, entry: TypedSetting, units: Units, notation: Notation) -> Any:
    """The value, or None where it is left to its default."""
    return read_setting(name, _ALL[name], unit_text, entry, units, notation)


def read_setting(
    name: str,
    setting: Quantity | WordSetting,
    unit_text: str,
    entry: TypedSetting,
    units: Units,
    notation: Notation,
) -> Any:
    value = entry.value
    after = entry.after
    if other := next(filter(None, (_own_name(cell) for cell in (value, *entry.rest))), None):
        raise InputError(f"{other} stands in the row of {name}. Give each setting a row of its own.")
    if cells.is_blank(value):
        if after is not None and not _is_remark(after, setting):
            raise InputError(f"{name} is blank, but {cells.describe(after)} stands farther to its right.")
        return None
    if after is not None and re.match(r"[-+.]?\d[^ ]*( \S+)?$", cells.tidy(str(after))):
        raise InputError(
            f"{name} has a second value, {cells.describe(after)}. If a number has a comma in it, put the "
            "number in quotes."
        )
    if isinstance(setting, WordSetting):
        return _read_choice(setting, entry)
    if name == "MinimumActive" and (share := _read_minimum(unit_text, entry)) is not None:
        return share
    is_none = isinstance(value, str) and cells.tidy(value).casefold() in ("none", "n/a", "-")
    if is_none and setting.default_help:
        return None
    if name == "Beta" and (slope := _read_slope(unit_text, entry)) is not None:
        return read_number(slope, setting, units, subject=name)
    return _read_quantity(setting._replace(name=name), unit_text, entry, units, notation)


def _read_choice(setting: WordSetting, entry: TypedSetting) -> str:
    if setting.words == YES_OR_NO:
        return YES_OR_NO[cells.yes_or_no(entry.value, setting.name)]
    other = _OTHER_WORDS.get(setting.name, {}).get(letters_of(str(entry.value)))
    word = other or cells.word(entry.value, setting.words, setting.name)
    if words_of(entry.after) in set(setting.words) - {word}:
        raise InputError(f"{setting.name} has a second value, {cells.describe(entry.after)}. Keep one.")
    return word


def _read_minimum(unit_text: str, entry: TypedSetting) -> float | None:
    """The share that yes or no stands for, or None for any other value. A bare 1 is yes."""
    if "%" in f"{unit_text} {entry.after}":
        return None
    try:
        return MINIMUM_WORDS[YES_OR_NO[cells.yes_or_no(entry.value, "MinimumActive")]]
    except InputError:
        return None


def _read_slope(unit_text: str, entry: TypedSetting) -> float | None:
    """The degrees of a slope that is given as a ratio or a grade, or None for any other."""
    value = entry.value
    text = cells.tidy(value) if isinstance(value, str) else cells.describe(value).strip('"')
    for unit in ("", unit_text, cells.tidy(str(entry.after or ""))):
        if (angle := slope_angle(f"{text} {unit}")) is not None:
            return angle
    # Excel makes a time of 2:1.
    if ":" in text or isinstance(value, datetime.time | datetime.timedelta):
        raise InputError(
            f"Beta is {cells.describe(value)}, which does not say which number is the horizontal one. "
            "Write it as in 2H:1V, or in degrees."
        )
    return None


def _read_quantity(
    quantity: Quantity, unit_text: str, entry: TypedSetting, units: Units, notation: Notation
) -> float:
    in_key = units_in(unit_text)
    if in_key is None:
        raise InputError(f'{quantity.name}: "{unit_text}" is not a unit that can be converted.')
    beside = units_in(entry.after) if isinstance(entry.after, str) else None
    if beside is None and isinstance(entry.after, str) and _LIKE_A_UNIT.fullmatch(cells.tidy(entry.after)):
        raise InputError(
            f"{quantity.name}: {cells.describe(entry.after)} is not a unit that can be converted."
        )
    if in_key and beside and in_key != beside:
        raise InputError(f"{quantity.name} has one unit in its name and another beside its value.")
    return read_number(entry.value, quantity, units, notation, in_key or beside or (), quantity.name)


def check_remarks(
    name: str, unit_text: str, entry: TypedSetting, units: Units, remarks: Sequence[Remark]
) -> None:
    """Refuse a number with no unit where a title or a remark beside it suggests another."""
    setting = _ALL[name]
    has_own = unit_text or has_unit(entry.value) or (isinstance(entry.after, str) and units_in(entry.after))
    if isinstance(setting, WordSetting) or has_own or not leading_number(entry.value):
        return
    beside = [Remark(entry.where, cell, units_named(cell)) for cell in entry.rest if isinstance(cell, str)]
    if error := doubt([*beside, *remarks], name, setting.dimension, units):
        raise error
