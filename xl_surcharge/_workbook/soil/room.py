"""The room that the soil pages get: what the job needs, and unless the package is final some to spare."""

import math

from ..._core.errors import InputError
from ..._core.job import Job
from ..._core.limits import MAX_TABLE_ROWS
from ..._core.soil.model import Settings
from ..layout import SoilRoom
from .computed import needs_computed_values
from .layout import POINTS_ACROSS

_LEAST_LAYERS = 8
_SPARE_LAYERS = 3
_LEAST_CORNERS = 24
_SPARE_CORNERS = 12
_LEAST_ROWS = 64
_SPARE_ROWS = 16
_LINES_FOR_THE_REST = 50
_SPARE_LINES = 150


def soil_room(job: Job, kept: SoilRoom | None = None) -> SoilRoom | None:
    """`kept` is that of the package that the job was read back from. It stays if it still serves."""
    if job.soil is None:
        return None
    diagram = job.soil_diagram
    layers = len(job.soil.layers)
    points = len(job.soil.settings.pore_points)
    corners = len(diagram.corners)
    rows = len(diagram.depth)
    if rows + _SPARE_ROWS > MAX_TABLE_ROWS:
        raise InputError(
            f"The soil's table would have {rows:,} rows, and the limit is {MAX_TABLE_ROWS - _SPARE_ROWS:,}. "
            "Use fewer loads, or set Surcharge to design."
        )
    to_a_layer, to_a_corner = _most_lines(job.soil.settings)
    lines = _LINES_FOR_THE_REST + to_a_layer * layers + to_a_corner * corners
    needed = SoilRoom(layers, points, corners, rows, lines, needs_computed_values(job))
    if kept and _serves(kept, needed):
        return kept
    if job.is_final:
        return needed
    return needed._replace(
        layers=max(layers + _SPARE_LAYERS, _LEAST_LAYERS),
        points=POINTS_ACROSS * max(math.ceil(points / POINTS_ACROSS), 1),
        corners=max(corners + _SPARE_CORNERS, _LEAST_CORNERS),
        rows=max(rows + _SPARE_ROWS, _LEAST_ROWS),
        lines=lines + _SPARE_LINES,
    )


def _most_lines(settings: Settings) -> tuple[int, int]:
    """Of printed working, for a layer and for a corner."""
    usual = Settings(
        State="active",
        Units=settings.Units,
        MinimumActive=settings.MinimumActive,
        WaterBehind=settings.WaterBehind,
        WaterFront=settings.WaterFront,
    )
    return (16, 16) if settings == usual else (100, 45)


def _serves(kept: SoilRoom, needed: SoilRoom) -> bool:
    fits = all(
        getattr(needed, size) <= getattr(kept, size) for size in ("layers", "points", "corners", "rows")
    )
    return fits and kept.stores_surcharge >= needed.stores_surcharge
