"""The room that the soil pages get: what the job needs, and enough to spare for edits."""

import math
from typing import NamedTuple

from ..._core.errors import InputError
from ..._core.job import Job
from ..._core.limits import MAX_LAYERS, MAX_TABLE_ROWS
from ..._core.soil.cautions import takes_finite_loads, uses_geo4
from ..._core.soil.model import MAX_PORE_POINTS, Soil
from ..._core.soil.side import is_front
from .layout import POINTS_ACROSS

_SPARE_LAYERS = 3
_SPARE_CORNERS = 10
_FEW_LAYERS = 4
_MOST_LINES = 5000


class SoilRoom(NamedTuple):
    """How many of each the pages hold. With `stores_surcharge`, they hold GEO4's as computed values.

    With `takes_ground`, they have cells for the ground's points and for the search under them.
    """

    layers: int
    points: int
    corners: int
    rows: int
    stores_surcharge: bool = False
    takes_ground: bool = False
    # Of text. The three pages that every package has may hold more.
    lines: int = 0

    @property
    def is_sound(self) -> bool:
        most = (2 * MAX_LAYERS, MAX_PORE_POINTS, MAX_TABLE_ROWS, MAX_TABLE_ROWS)
        fit = all(type(size) is int and 0 < size <= high for size, high in zip(self, most, strict=False))
        return fit and type(self.lines) is int and 0 <= self.lines <= _MOST_LINES


# The least that a package has, unless it is final. Its table fills one page.
USUAL_ROOM = SoilRoom(layers=8, points=POINTS_ACROSS, corners=48, rows=48)
FULL_ROOM = USUAL_ROOM._replace(takes_ground=True)


def soil_room(job: Job, kept: SoilRoom | None = None) -> SoilRoom | None:
    """`kept` is that of the package that the job was read back from. It stays if it still serves."""
    if job.soil is None:
        return kept
    diagram = job.soil_diagram
    layers = len(job.soil.layers)
    points = len(job.soil.settings.pore_points)
    corners = len(diagram.corners)
    has_finite_loads = not all(load.kind.is_surface for load in job.site.loads)
    settings = job.soil.settings
    takes_envelope = job.site.enveloped and uses_geo4(settings) and not is_front(settings)
    stores = bool(takes_envelope or (has_finite_loads and takes_finite_loads(settings)))
    has_ground = bool(job.soil.settings.ground_points)
    # With too few rows a table takes a longer step, but computed values are for depths of their own.
    least = SoilRoom(layers, points, corners, len(diagram.depth) if stores else corners, stores, has_ground)
    if kept and all(needed <= held for needed, held in zip(least, kept, strict=True)):
        return kept

    # The sheet makes room for every corner and step as if none were at one of the job's depths.
    steps = {job.site.floor_depth, *(depth for load in job.site.loads for depth in load.steps)}
    rows = corners + 2 * len([depth for depth in steps if 0 < depth < job.last_depth]) + len(job.depths) + 1
    corners += _SPARE_CORNERS
    rows = max(rows, corners, least.rows)
    if rows > MAX_TABLE_ROWS:
        raise InputError(
            f"The soil's table would have {rows:,} rows, and the limit is {MAX_TABLE_ROWS:,}. "
            "Use fewer loads, or set Surcharge to design."
        )
    points = POINTS_ACROSS * max(math.ceil(points / POINTS_ACROSS), 1)
    room = SoilRoom(layers, points, corners, rows, stores, has_ground)
    if job.is_final:
        return room
    return SoilRoom._make(map(max, room._replace(layers=layers + _SPARE_LAYERS), USUAL_ROOM))


def may_outgrow_its_pages(soil: Soil) -> bool:
    """Whether its text may need more than the three pages that every package has."""
    settings = soil.settings
    has_long_working = settings.HeelWidth or settings.Beta or settings.ground_points or settings.pore_points
    return bool(has_long_working) or settings.State == "passive" or len(soil.layers) > _FEW_LAYERS
