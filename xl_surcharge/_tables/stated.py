"""Settings that a file states outside its table, as in "H (ft), 22" above the header."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from .._core import site
from .._core.errors import InputError
from .._core.job import SPACING
from .._core.quantity import Quantity
from .._core.rules import RULES
from .._core.soil.model import SETTINGS, WordSetting
from .._core.units import Dimension, Units
from . import cells
from .layout import Names, letters_of, words_of
from .measures import Notation, has_unit, leading_number, units_in
from .setting import NAMES, TypedSetting, read_setting
from .spans import is_measure

JOB_SETTINGS: dict[str, Quantity | WordSetting] = {
    "Hwall": site.HEIGHT,
    "Bottom": site.BOTTOM,
    "Hs": site.HS,
    "Step": site.STEP,
    "Section": site.SECTION,
    "Limit": site.LIMIT,
    "Spacing": SPACING,
    "Rules": WordSetting("Rules", "Agency whose rules make the design pressure", tuple(RULES)),
    "Wall": WordSetting("Wall", "Stiffness of the wall", ("rigid", "yielding")),
}
# In place of a setting's name, for "Surcharge, 250".
A_LOAD = "a load"
_SETTINGS = JOB_SETTINGS | {name: SETTINGS[name] for name in SETTINGS.keys() - {"Units", "AcceptWarnings"}}
_CUT = "(wall|shoring|excavation|cut|trench)"
_JOB_NAMES = Names(
    (),
    {
        "Hwall": f"h|({_CUT}|retained)?height|heightof(the)?{_CUT}|{_CUT}depth|depthof(the)?{_CUT}",
        "Bottom": "bottomdepth",
        "Hs": "minimumdepth",
        "Step": "depthstep",
        "Section": "sectiony",
        "Limit": "pressurelimit",
        "Spacing": "(soldier)?pilespacing",
        "Rules": "agency",
        "Wall": "walltype",
    },
)
# A stockpile has a height too, and a drawing a section.
_VAGUE = ("height", "bottom", "hs", "section", "spacing", "step", "slope")
_LONGEST_TEXT = 400
_NUMBER = r"""-?\d[\d.,]*(?:'[ -]?\d+"|H:\d+V| ?(?:'|ft|feet|m|meters|metres)(?!\w))?"""
_ASSIGNED = re.compile(
    rf"(?:^|[,;:(-] ?)([^,;:=(]+?(?:\([^=)]*\))?) ?[=:] ?({_NUMBER}|[a-z-]+$)", re.IGNORECASE
)
_WATER = re.compile(rf"(?:ground ?water|water (?:table|level)|\bgw[tl]?\b)\D{{0,60}}?({_NUMBER})", re.I)
_AS_DEPTH = re.compile(r"\b(bg[sl]|deep|depth|below (the )?(ground|grade|top|surface))\b", re.IGNORECASE)
_NOT_BEHIND = re.compile(r"\b(el|elev\w*|front|excavation|dewater\w*)\b", re.IGNORECASE)
_DENIED = re.compile(r"\b(no|not|none)\b", re.IGNORECASE)

IfUnset = Literal["use", "warn", "refuse"]


class Stated(NamedTuple):
    """`value` is None where it cannot be read. `if_unset` is what to do where nothing else gives one."""

    name: str
    value: Any
    where: str
    text: str
    if_unset: IfUnset
    # Its number has no unit of its own.
    is_bare: bool = False


def _setting_named(label: Any) -> tuple[str | None, str]:
    name, unit_text, _ = _JOB_NAMES.split(label)
    if name is None:
        name, unit_text, _ = NAMES.split(label)
    if name is None and words_of(label) == "slope":
        name = "Beta"
    return (name if name in _SETTINGS else None), unit_text


def _read(entry: TypedSetting, text: str, units: Units, *, is_sure: bool) -> Stated | None:
    """The setting that an entry gives, or None if it gives none."""
    name, unit_text = _setting_named(entry.key)
    if name is None:
        return None
    setting = _SETTINGS[name]
    if name == "Surcharge" and is_measure(entry.value):
        return Stated(A_LOAD, None, entry.where, text, "warn")
    try:
        value = read_setting(name, setting, unit_text, entry, units, Notation())
    except InputError:
        value = None
    if value is None and (isinstance(setting, WordSetting) or not is_measure(entry.value)):
        return None
    is_sure &= value is not None and letters_of(words_of(entry.key)) not in _VAGUE
    has_size = isinstance(setting, Quantity) and setting.dimension.us != setting.dimension.si
    is_bare = has_size and not (unit_text or entry.rest or has_unit(entry.value))
    return Stated(name, value, entry.where, text, "use" if is_sure else "warn", is_bare)


def _in_text(where: str, text: str, units: Units, *, stands_alone: bool) -> Iterator[Stated | None]:
    for match in _ASSIGNED.finditer(text):
        is_whole = stands_alone and match[0] == re.sub("(?i)^notes?", "", text).rstrip(".")
        yield _read(TypedSetting(where, match[1], match[2].rstrip(".,")), text, units, is_sure=is_whole)


def water_in(where: str, text: str, units: Units) -> Stated | None:
    """A water level in a sentence. Unless it is called a depth, it may be an elevation."""
    match = _WATER.search(text[:_LONGEST_TEXT])
    if not match or _DENIED.search(text[: match.end()]):
        return None
    is_depth = _AS_DEPTH.search(text) and not _NOT_BEHIND.search(text)
    is_sure = bool(is_depth and has_unit(match[1])) and not re.search(r"\d", text[match.end() :])
    return _read(TypedSetting(where, "WaterBehind", match[1].rstrip(".,")), text, units, is_sure=is_sure)


def stated_in(where: str, row: Sequence[Any], units: Units) -> list[Stated]:
    """The settings in a row: each a name with its value in the next filled cell, or both in one cell."""
    filled = [(position, cell) for position, cell in enumerate(row) if not cells.is_blank(cell)]
    found: list[Stated] = []
    for index, (position, cell) in enumerate(filled):
        if not isinstance(cell, str):
            continue
        text = cells.tidy(cell)[:_LONGEST_TEXT]
        value, after, *_ = [each for _, each in filled[index + 1 : index + 3]] + [None, None]
        unit = [after] if isinstance(after, str) and units_in(after) else []
        # After another label, H may be the height of something else.
        stands_alone = (
            not index or not isinstance(row[position - 1], str) or cells.is_blank(row[position - 1])
        )
        both = " ".join(map(cells.one_line, (text, value, *unit))).strip()
        is_sure = stands_alone and leading_number(after) is None
        own = [_read(TypedSetting(where, text, value, unit), both, units, is_sure=is_sure)]
        own += _in_text(where, text, units, stands_alone=stands_alone)
        is_label = leading_number(value) is not None and len(text.split()) < 6
        water = None if any(own) else water_in(where, both if is_label else text, units)
        found += filter(None, [*own, water])
    return found


def settle(
    found: Iterable[Stated], name: str, given: Any, usual: Any, flag: str, units: Units, notes: list[str]
) -> Any:
    """The setting to use: that `given` by `flag`, or else the one that a file states, or else `usual`."""
    stated = [each for each in found if each.name == name]
    sure = [each for each in stated if each.if_unset == "use"]
    meaning = f"the {_SETTINGS[name].help[0].lower()}{_SETTINGS[name].help[1:]}" if stated else ""
    used = usual if given is None else given
    if given is None and sure:
        used = sure[0].value
        notes.append(
            f"{sure[0].where}: {_quoted(sure[0])} is read as {meaning}: {_shown(name, used, units)}."
        )
    for each in stated:
        if _is_same(each.value, used) and (given is not None or each.if_unset != "refuse" or sure):
            continue
        unused = f"{each.where}: {_quoted(each)} is not used"
        if given is not None:
            notes.append(
                f"{unused}, since {flag} gives {_shown(name, given, units)}. Correct whichever is wrong."
            )
        elif each.if_unset == "use":
            raise InputError(
                f"{unused}, since {sure[0].where} says otherwise. Give the right one with {flag}."
            )
        elif each.if_unset == "refuse" and not sure:
            raise InputError(
                f"{unused}, since its meaning or its unit is not certain. Give {meaning} with {flag}."
            )
        else:
            notes.append(f"{unused}. If it is {meaning}, give that with {flag}.")
    return used


def _quoted(stated: Stated) -> str:
    return f'"{cells.printable(stated.text[:100])}"'


def _is_same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=0.002)
    return bool(one == other and one is not None)


def _shown(name: str, value: Any, units: Units) -> str:
    dimension = getattr(_SETTINGS[name], "dimension", Dimension.NONE)
    return value if isinstance(value, str) else f"{value:g} {units.label(dimension)}".rstrip()
