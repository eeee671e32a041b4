"""A load that is described in other terms than ours: by its center, its total force, or its height.

Each rule fills in only what the row lacks, and says how it did.
"""

import math
import re
from collections.abc import Callable
from typing import Any

from .._core.loads import LOAD_NUMBERS, TYPE_WORDS, LoadType
from .._core.quantity import Quantity
from .._core.units import Dimension
from .cells import describe, either, tidy
from .layout import words_of
from .load_words import kind_of
from .measures import LOAD_DIMENSIONS, has_unit
from .row import Row
from .spans import is_endless, split_sides, split_span

# To a depth of 50, a strip that ends here is within 0.1 % of an endless one.
FAR_AWAY = 100_000.0
# In psf.
_GREATEST_BEARING = 20_000.0

_WIDTH = Quantity("Width", "Size at right angles to the wall", Dimension.LENGTH)
_CENTER = Quantity("Center", "Distance from the wall face to the load's center", Dimension.LENGTH)
_HEIGHT = Quantity("Height", "Height of a stockpile", Dimension.LENGTH)
_WEIGHT = Quantity("Weight", "Unit weight of a stockpile", Dimension.UNIT_WEIGHT)
_Q_HEADINGS = {
    "pressure": Dimension.PRESSURE,
    "line load": Dimension.LINE_LOAD,
    "force|point load|reaction": Dimension.FORCE,
}
# The columns whose being filled tells one type from another.
_SHAPE = ("Q2", "K", "L1", "L2", "Length")


def has_width(kind: LoadType) -> bool:
    return {"L1", "L2"} <= set(kind.columns)


def gather(row: Row, kind: LoadType | None) -> None:
    """Find what the row lacks in its spare columns. Where the type is not known, it may lack anything."""

    def lacks(name: str) -> bool:
        return not row.has(name) and (kind is None or name in kind.needs)

    if lacks("Q") and not row.has("Height") and not row.borrow("Q", "OtherQ"):
        _gather_weight(row, kind)
    if kind and row.spares("From"):
        _gather_ends(row, kind)
    if kind and "To" in kind.columns and not row.has("To") and (depths := split_span(row.cell("Depth"))):
        row.read_as("column Depth gives both ends, Depth and To")
        row.split("Depth", ("Depth", "To"), (depths[0], None if is_endless(depths[1]) else depths[1]))
    if lacks("L1") and not row.borrow("L1", "OtherL1") and not (kind and kind.is_truck):
        row.borrow("Center")
    if lacks("L1") and not row.has("Center"):
        _borrow_if(row, "L1", "Extent", split_span)
    if lacks("Length"):
        row.borrow("Length", "OtherLength")
    # Until a load has its Length, that could be what stands under "Along wall".
    if kind and kind.varies_along_wall and not lacks("Length") and not row.has("Y"):
        row.borrow("Y", "Along")
    if not lacks("L2") or row.has("Width") or (kind and not has_width(kind)):
        return
    if row.borrow("Width", "OtherWidth"):
        return
    if edges := split_span(row.cell("L1")):
        row.read_as(f"column {describe(row.columns['L1'].heading)} gives both edges, L1 and L2")
        row.split("L1", ("L1", "L2"), edges)
    elif lacks("Length") and _borrow_if(row, "Width", "Size", split_sides):
        row.read_as("the size gives both Width and Length")
        typed = row.cell("Width")
        row.split("Width", ("Width", "Length"), split_sides(typed) or (typed, typed))
        if row.peek(_WIDTH) != row.peek(LOAD_NUMBERS["Length"]):
            row.fault(
                f"either side of {describe(typed)} could lie along the wall. Give that side as Length, and "
                "the other as Width."
            )


def _gather_weight(row: Row, kind: LoadType | None) -> None:
    """A stockpile's height and unit weight, or else a weight that is the load itself."""
    is_flat = kind is None or (kind.Q_dimension is Dimension.PRESSURE and "Q2" not in kind.columns)
    if not row.borrow("Weight"):
        return
    is_per_volume = re.search("unit|gamma|γ", words_of(row.columns["Weight"].heading))
    if not is_per_volume and row.is_bare("Weight"):
        row.lacks("Q")
    elif not is_per_volume and row.peek(_WEIGHT) is None:
        row.borrow("Q", "Weight")
    elif is_flat:
        row.borrow("Height")


def _gather_ends(row: Row, kind: LoadType) -> None:
    """From and To are the depths of a pressure on the wall, and the edges of one on the ground."""
    has_distance = row.has("L1") or row.has("L2") or row.spares("OtherL1") or row.spares("Center")
    if "To" in kind.columns:
        if not row.has("Depth") and row.borrow("Depth", "From") and not row.has("To"):
            row.borrow("To", "End")
    elif "L1" in kind.needs and not has_distance:
        row.borrow("L1", "From")
        if row.has("To"):
            row.read_as('column "To" is read as L2')
            row.split("To", ("To", "L2"), (None, row.cell("To")))
        else:
            row.borrow("L2", "End")


def _borrow_if(row: Row, name: str, spare: str, split: Callable[[Any], object]) -> bool:
    """For a column whose meaning is certain only where it holds two numbers."""
    holds_two = any(split(row.cells[column.position]) for column in row.spares(spare))
    return holds_two and row.borrow(name, spare, is_told=False)


def dimension_in_heading(row: Row) -> Dimension | None:
    """What a Q with no unit measures, if its heading says."""
    words = words_of(row.columns["Q"].heading) if "Q" in row.columns and row.is_bare("Q") else ""
    return next((found for pattern, found in _Q_HEADINGS.items() if re.search(pattern, words)), None)


def _measures(row: Row, dimension: Dimension) -> bool:
    return row.peek(LOAD_NUMBERS["Q"]._replace(dimension=dimension)) is not None


def _is_total_force(row: Row, kind: LoadType) -> bool:
    """The k of 2k may stand for a thousand of anything."""
    if "Length" not in kind.needs or _measures(row, kind.Q_dimension):
        return False
    return _measures(row, Dimension.FORCE) and not re.search(r"\d ?k$", tidy(str(row.cell("Q"))).casefold())


def fitting_types(row: Row) -> list[LoadType]:
    """The loads on the ground that a row could be, by the unit of its Q and the columns that it fills."""
    stand_ins = {"L1": "Center", "L2": "Width"}
    given = {name for name in _SHAPE if row.has(name) or row.has(stand_ins.get(name, name))}
    used = {name for name in given if not (row.is_unused(name) and row.is_unused(stand_ins.get(name, name)))}
    # A load may start at the wall, and a ramp may end with no pressure.
    needed = used | (given & {"L1", "Q2"})
    if row.has("Height"):
        dimensions = [Dimension.PRESSURE]
    elif in_heading := dimension_in_heading(row):
        dimensions = [in_heading]
    else:
        dimensions = [each for each in LOAD_DIMENSIONS if _measures(row, each)]
    firsts = [kind_of(word) for word in TYPE_WORDS]
    return [
        kind
        for kind in firsts
        if kind
        and "Q" in kind.needs
        and not kind.is_lateral
        and used <= set(kind.needs) - {"Q"} <= needed
        and (kind.Q_dimension in dimensions or _is_total_force(row, kind))
    ]


def why_no_type(row: Row, kinds: list[LoadType]) -> str:
    """For a row with no Type, where `kinds` fit it and none is certain."""
    if row.spares("From"):
        return "its ends could be a strip's edges or a lateral pressure's depths"
    if len(kinds) > 1:
        return f"it could be {either(kind.word for kind in kinds)}"
    if kinds:
        return "Q has no unit to show the type"
    return "its unit and its columns fit no one type"


def near_edge(row: Row, kind: LoadType) -> float | None:
    if not row.has("Center"):
        return row.number(LOAD_NUMBERS["L1"])
    center = row.number(_CENTER)
    width = row.number(_WIDTH) if has_width(kind) else 0.0
    if center is None or width is None:
        return None
    near = round(center - width / 2, 9) + 0.0
    if near < 0:
        row.fault("its center is less than half its Width from the wall, so it would overhang the cut.")
    rule = "L1 is the distance to the center" + (", less half the width" if width else "")
    row.read_as(rule, row.shown(near, Dimension.LENGTH))
    return near


def _has_no_far_edge(row: Row) -> bool:
    return is_endless(row.cell("L2" if row.has("L2") else "Width"))


def far_edge(row: Row, kind: LoadType, near: float | None) -> float | None:
    # A ramp's slope and the USACE strip's middle both depend on where the far edge is.
    if _has_no_far_edge(row) and "Q2" not in kind.columns and not kind.method:
        row.read_as("a load with no far edge ends at L2", row.shown(FAR_AWAY, Dimension.LENGTH))
        return FAR_AWAY
    if not row.has("L2") and "Width" in row.columns and (row.has("Width") or "L2" not in row.columns):
        width = row.number(_WIDTH)
        return None if near is None or width is None else near + width
    far = row.number(LOAD_NUMBERS["L2"])
    width = row.peek(_WIDTH)
    if near is not None and far is not None and width and not math.isclose(far - near, width, rel_tol=0.005):
        row.note(
            f"L2 is {far:g}, but L1 + Width is {near + width:g}. L2 is used: correct whichever is wrong."
        )
    return far


def _check_is_no_pressure(row: Row, force: float | None) -> None:
    """A heading such as Q (kips) may be meant for the point loads alone, over an area's 2.5 ksf."""
    Q = row.columns["Q"]
    is_in_doubt = "Type" in row.columns and Q.is_own and Q.units and not has_unit(row.cell("Q"))
    if is_in_doubt and force and force <= row.units.from_us(_GREATEST_BEARING, Dimension.PRESSURE):
        row.fault(
            f"{describe(row.cell('Q'))} under {describe(Q.heading)} could be the area's pressure or its "
            "total force. Type its unit in the cell."
        )


def size(row: Row, kind: LoadType, area: float | None) -> float | None:
    """Q in the type's own measure. `area` is the ground that the load covers, where that is known."""
    Q = LOAD_NUMBERS["Q"]._replace(dimension=kind.Q_dimension)
    if row.has("Height"):
        rule = "Q is the height times the unit weight, over the whole width"
        height, weight = row.number(_HEIGHT), row.number(_WEIGHT)
        pressure = None if height is None or weight is None else height * weight
    elif _is_total_force(row, kind) and area != 0 and not _has_no_far_edge(row):
        rule = "Q is the force spread over the area"
        force = row.number(Q._replace(dimension=Dimension.FORCE))
        pressure = None if force is None or area is None else force / area
        _check_is_no_pressure(row, force)
    else:
        return row.number(Q)
    if pressure is not None:
        row.read_as(rule, row.shown(pressure, Dimension.PRESSURE))
    return pressure
