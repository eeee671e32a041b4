"""Each layer's thickness, also where a soils report gives depths or elevations."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from .._core.quantity import Quantity
from .._core.soil.model import LAYER_NUMBERS
from .._core.units import Dimension
from .cells import describe
from .row import Row
from .spans import ENDLESS, is_endless, split_span

# The thickness of a last layer that has no bottom.
DEEP = 1000.0

_THICKNESS = LAYER_NUMBERS["Thickness"]
_ELEVATION = re.compile(r"\b(el|elev\w*|rl|m?a?od|msl|navd\w*|ngvd\w*|ahd)\b", re.IGNORECASE)
_DEPTH = re.compile(r"depth|\bm?bg[sl]\b|below", re.IGNORECASE)
_LEVELS = ("Top", "Bottom", "Level")


def thicknesses(rows: Sequence[Row]) -> list[float | None]:
    if not rows or ("Thickness" not in rows[0].columns and any(map(rows[0].spares, _LEVELS))):
        return _between_levels(rows)
    *upper, last = rows
    is_only_soil = not upper and "Thickness" not in last.columns
    has_no_end = is_only_soil or is_endless(last.cell("Thickness"))
    return [
        *(row.number(_THICKNESS) for row in upper),
        _deep(last) if has_no_end else last.number(_THICKNESS),
    ]


def _deep(row: Row) -> float:
    row.read_as(
        "the last layer has no bottom, so it is given a great Thickness", row.shown(DEEP, Dimension.LENGTH)
    )
    return DEEP


def _gather(rows: Sequence[Row]) -> None:
    """Give each row its Top and Bottom. A log with both depths and elevations is read by its depths."""
    for row in rows:
        found = [(name, column) for name in _LEVELS for column in row.spares(name)]
        found = [pair for pair in found if not _ELEVATION.search(pair[1].heading)] or found
        for name, column in found:
            if name != "Level" or len(found) == 1:
                row.take(name, column)
    starts_at_zero = rows[0].peek(_level("Level")) == 0
    for row in rows:
        if span := split_span(row.cell("Level")):
            row.split("Level", ("Top", "Bottom"), span)
        elif (span := split_span(row.cell("Bottom"))) and span[1] == ENDLESS:
            row.put("Bottom", ENDLESS)
        elif row.has("Level") and starts_at_zero:
            row.split("Level", ("Top",), (row.cell("Level"),))
        elif row.has("Level"):
            row.fault(
                f"{describe(row.cell('Level'))} under {describe(row.columns['Level'].heading)} could be the "
                "layer's top, its bottom or its thickness. Name the column Top, Bottom or Thickness, or give "
                "both ends, as in 4 to 11."
            )


def _level(name: str) -> Quantity:
    return Quantity(name, "Depth or elevation", Dimension.LENGTH, low=-math.inf)


def _read_level(row: Row, name: str) -> float | None:
    return row.number(_level(name)) if row.has(name) and not is_endless(row.cell(name)) else None


def _boundaries(rows: Sequence[Row]) -> list[float | None]:
    """From the first layer's top to the last one's bottom. Only those two may be missing."""
    tops = [_read_level(row, "Top") for row in rows]
    bottoms = [_read_level(row, "Bottom") for row in rows]
    levels = [tops[0]]
    for (upper, row), above, top in zip(pairwise(rows), bottoms, tops[1:], strict=False):
        if above is None and top is None and upper.is_sound and row.is_sound:
            row.fault("it has no top, and the layer above it has no bottom. Give one of them.")
        if above is not None and top is not None and not math.isclose(above, top, abs_tol=1e-6):
            row.fault(f"it starts at {top:g}, but the layer above it ends at {above:g}. Make them meet.")
        levels.append(above if top is None else top)
    return [*levels, bottoms[-1]]


def _between_levels(rows: Sequence[Row]) -> list[float | None]:
    if not rows:
        return []
    _gather(rows)
    top, *lower = _boundaries(rows)
    first = rows[0]
    headings = " ".join(first.columns[name].heading for name in _LEVELS if name in first.columns)
    says_elevation = bool(_ELEVATION.search(headings))
    if top is None and says_elevation:
        first.fault("it has no elevation for its top. Add a column Top El.")
    if not all(row.is_sound for row in rows):
        return [None] * len(rows)
    top = top or 0.0
    falls = lower[0] is not None and lower[0] < top and not (top and _DEPTH.search(headings))
    if says_elevation or falls:
        rule = (
            f"the first elevation, {first.shown(top, Dimension.LENGTH)}, is taken as the top of the wall, "
            "and Thickness is worked out from the others"
        )
    else:
        rule = "Thickness is worked out from the depths below the top of the wall"
        if top:
            first.fault(f"it starts at a depth of {top:g}. The layers must start at 0, the top of the wall.")
    found: list[float | None] = []
    for row, bottom in zip(rows, lower, strict=True):
        thickness = (
            _deep(row)
            if bottom is None
            else round(top - bottom if says_elevation or falls else bottom - top, 9)
        )
        if thickness <= 0:
            row.fault("its bottom is not below its top. List the layers from the top down.")
        if bottom is not None:
            row.read_as(rule, row.shown(thickness, Dimension.LENGTH))
            top = bottom
        found.append(thickness)
    return found
