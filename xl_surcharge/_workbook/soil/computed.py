"""GEO4's surcharge with loads of finite width, which is stored as values, and the watch on its inputs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.job import Job
from ..._core.soil.cautions import uses_geo4
from ..._core.soil.model import Settings
from ..._core.soil.side import is_resistance
from ..._formulas.expression import Expr, call
from .. import names
from ..book import Book
from ..layout import SoilRoom
from ..side import Columns, Side
from ..typed import WRITE_AGAIN
from ..watch import Watched, are_unchanged
from . import layout
from .loads import SurfaceLoads
from .reading import Reading

STALE = (
    "GEO4's surcharge is computed values, and its inputs have changed. Earth and water are still live. For "
    f"the rest, {WRITE_AGAIN}. "
)
NOTICE = "GEO4's surcharge is computed values, not live formulas, since not every load is uniform. "


class Computed(NamedTuple):
    """`table` has the columns depth, pressure and step. `thrust` is as a `Thrust`'s fields."""

    is_needed: Expr
    is_stale: Expr
    table: Columns | None
    thrust: Sequence[Expr]

    def pressure(self, depth: Expr) -> Expr:
        """For the row of the soil's table that is being written, whose depth is given."""
        if self.table is None:
            return call("NA")
        at, value = (
            call("INDEX", self.table.all(label), Expr("{index}") + 1) for label in ("depth", "pressure")
        )
        return call("IF", self.is_stale | (np.abs(at - depth) > 1e-6), call("NA"), value)


def _takes_finite_loads(settings: Settings) -> Any:
    return np.where(is_resistance(settings), False, uses_geo4(settings))


def needs_computed_values(job: Job) -> bool:
    assert job.soil is not None
    return bool(_takes_finite_loads(job.soil.settings)) and not all(
        load.kind.is_surface for load in job.site.loads
    )


def add_computed(
    book: Book, side: Side, job: Job, room: SoilRoom, reading: Reading, loads: SurfaceLoads
) -> Computed:
    is_needed = side.add(
        "Computed values are needed", _takes_finite_loads(reading.settings) & (loads.finite_count > 0)
    )
    if not room.stores_surcharge:
        return Computed(is_needed, is_needed, None, [call("NA")] * 3)
    of_soil = [Watched(layout.LAYER_TABLE, [0]), Watched(layout.SETTINGS_TABLE), Watched(layout.PORE_TABLE)]
    is_fresh = are_unchanged(book, side, [*loads.checked.inputs, Watched(names.STEP_INPUT), *of_soil])
    is_stale = side.add("The computed values are stale", is_needed & ~is_fresh)

    found = job.soil_diagram
    table = side.table("GEO4's surcharge, as calc computed it", room.rows)
    depths, pressures = (
        np.pad(each, (0, room.rows - len(each)), "edge") for each in (found.depth, found.surcharge)
    )
    table.add_values("depth", depths.tolist())
    table.add_values("pressure", pressures.tolist())
    repeats = table.here("depth") == call("INDEX", table.all("depth"), call("MAX", Expr("{index}"), 1))
    table.add("step", call("IF", is_needed & ~is_stale & repeats, table.here("depth"), 0))
    force, depth = found.resultants["surcharge"]
    values = {"force": force, "moment": force * depth, "moment about the base": found.moments["surcharge"]}
    thrust = [
        call("IF", is_stale, call("NA"), side.add(f"Computed {label}", value))
        for label, value in values.items()
    ]
    return Computed(is_needed, is_stale, table, thrust)
