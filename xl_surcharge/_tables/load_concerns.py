"""Columns that a load table does not have, but that plainly change a load. Each is refused, with advice.

A worksheet function cannot warn, so these are never just ignored. A column is passed over only where
it changes nothing, or where the row's own columns already say the same.
"""

import math
import re
from typing import Any

from .._core.loads import LOAD_NUMBERS
from .cells import NO_WORDS, YES_WORDS, describe, tidy
from .load_words import kind_of
from .measures import leading_number
from .row import Row
from .table import Concerns


def _answer(cell: Any) -> str:
    number = leading_number(cell)
    return tidy(str(cell)).casefold() if number is None else f"{number:g}"


def _is_factor(row: Row, *candidates: float) -> bool:
    factor = row.peek(LOAD_NUMBERS["Factor"])
    return factor is not None and any(math.isclose(factor, each, rel_tol=1e-3) for each in candidates)


def _is(row: Row, attribute: str) -> bool:
    """Whether the row's type has this attribute."""
    return bool(getattr(kind_of(row.cell("Type")), attribute, False))


def _lower_end(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell):
        return None
    return f"seems to end the load at a depth. {ENDING} Depth is not the same, as a load starts there."


def _upper_end(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell) or row.has("Depth") or not _is(row, "takes_multiples"):
        return None
    return "would be left out. If it is the depth at which the pressure starts, name it Depth."


def _embedment(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell) or row.has("Depth"):
        return None
    return "would be left out. If it is how far below the top of the wall the load bears, name it Depth."


def _elevation(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell) or "Depth" in row.columns:
        return None
    return "would be left out. Add a Depth column: the elevation of the top of the wall, less the load's."


def _height_above(row: Row, cell: Any, words: str) -> str | None:
    height = leading_number(cell)
    if not height or leading_number(row.cell("Depth")) == -height:
        return None
    return "would be left out. Give a load's height above the top of the wall as a negative Depth."


def _station(row: Row, cell: Any, words: str) -> str | None:
    if not re.search("[1-9]", str(cell)) or "Y" in row.columns or not _is(row, "varies_along_wall"):
        return None
    return (
        "would be left out, and every load would stand at one station. Add a Y column: each load's position "
        "along the wall as a length, from any one origin, such as the section that you design."
    )


def _offset(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell) or {"L1", "Y"} <= row.columns.keys():
        return None
    return (
        "could mean two things. Is the offset back from the wall, or along it? Name it L1 if it is back from "
        "the wall face to the load or its near edge, and Y if it is along the wall."
    )


def _center(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell) or "L1" in row.columns:
        return None
    return (
        "is not known. L1 runs from the wall face to a point or line load, or to a track's center. For any "
        "other load it runs to the near edge or wheel line, so take off half the width."
    )


def _count(row: Row, cell: Any, words: str) -> str | None:
    count = leading_number(cell)
    is_of_vehicle = re.search("wheel|axle", words) and (_is(row, "is_truck") or _is(row, "is_rail"))
    if count in (None, 1) or is_of_vehicle or _is_factor(row, count or 0):
        return None
    return (
        f"is {describe(cell)} in {row.where}, but a row is one load. Give each load a row, or multiply "
        "Factor by the count if they all stand at one place."
    )


def _spacing(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell) or not _is(row, "varies_along_wall") or _is(row, "is_truck") or row.has("Y"):
        return None
    return "would be left out, as a row is one load. Give each load of a series a row, with its own Y."


def _multiplier(row: Row, cell: Any, words: str) -> str | None:
    value = leading_number(cell)
    if value is None and (_answer(cell) not in YES_WORDS or row.has("Factor")):
        return None
    if value is not None and (value in (0, 1) or _is_factor(row, value, 1 + value, 1 + value / 100)):
        return None
    return (
        "would be left out. Give the load's whole multiplier in a column named Factor: 1.33 for an impact of "
        "33 %, times any load factor."
    )


def _switch(row: Row, cell: Any, words: str) -> str | None:
    is_negative = re.match("exclu|ignor|skip|omit|off$", words)
    if _answer(cell) not in (YES_WORDS if is_negative else (*NO_WORDS, "off", "inactive", "excluded")):
        return None
    return f"seems to switch off {row.where}. Use a column named Include, with no for each load to leave out."


def _part(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell) or ("Q" in row.columns and row.columns["Q"].is_own):
        return None
    return "would be left out. Give the whole load in a column named Q, or each part a row of its own."


def _horizontal(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell):
        return None
    return "would be left out. Give a horizontal force a row of its own, of type horizontal."


def _eccentricity(row: Row, cell: Any, words: str) -> str | None:
    if not leading_number(cell):
        return None
    return "would be left out. Enter the pressure on the effective width, with L1 and L2 at its edges."


ENDING = (
    "Only a lateral pressure ends at a depth: give it as type pressure, with that depth in a column named To."
)
_FOOTING = "(footing|ftg|foundation|founding|bearing|base)"

# Each pattern is searched for in a heading's words.
CONCERNS: Concerns = {
    rf"^(?!wall).*embed|^d ?f$|burial|buried|^{_FOOTING} (depth|level)|below (grade|ground|top)": _embedment,
    rf"^(depth|bottom|base) (of|to) {_FOOTING}": _embedment,
    r"^(from|top|start|z1)( depth)?$|^depth (from|top|1)$": _upper_end,
    r"^(down to|bottom|upper|z2|depth ?2)$": _lower_end,
    r"^(to|bottom|end|lower|max|maximum|cutoff|stop) depth$": _lower_end,
    r"^depth (to|bottom|end|limit|to bottom)$": _lower_end,
    r"^(applied|applies) (to|over) (depth|height)|^loaded height": _lower_end,
    r"^(height|rise) above|above (the )?(top|wall)": _height_above,
    r"\b(el|elev|elevation|rl)\b": _elevation,
    r"\b(station|sta|chainage)\b|^(distance )?along (the )?wall": _station,
    r"^offset$": _offset,
    r"\b(cent(er|re)(line)?|cl)\b": _center,
    r"\b(count|qty|quantity|pcs|nos)\b": _count,
    r"^(number|no|num|nr|#) of (?!stor|floor|level)|^(# )?(wheels|axles)$": _count,
    r"^(spacing|spaced at|o c)$": _spacing,
    r"impact|dynamic|presence|safety|\bfactor\b|^reduction$": _multiplier,
    r"^(im|imp|if|i|dla|daf|mpf|lf|fs|f s|fos|γ ?[fqp]|gamma ?[fqp])$": _multiplier,
    r"^(use|used|active|apply|applied|enabled?|consider|on|on off|status)$|^include": _switch,
    r"^(excluded?|ignored?|skip|omit|off)$": _switch,
    r"\b(dead|live|dl|ll|additional|self ?weight)\b": _part,
    r"^(horizontal|horiz|lateral) load|braking": _horizontal,
    r"eccentric|^ecc$": _eccentricity,
}
