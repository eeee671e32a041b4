"""Which surcharge the soil takes. GEO4's is live for one scenario's uniform loads, and else is stored."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._core.job import Job
from ..._core.soil import cautions
from ..._core.soil.earth import rest_share
from ..._core.soil.model import Settings
from ..._core.soil.side import is_front, is_resistance
from ..._formulas.expression import Expr, call
from .. import names
from ..book import Book
from ..side import Columns, Side, above
from ..typed import WRITE_AGAIN
from ..watch import Watched, are_unchanged
from . import layout
from .loads import Loads
from .room import SoilRoom

STALE = (
    "GEO4's surcharge is computed values, and its inputs have changed. Earth and water are still live. For "
    f"the rest, {WRITE_AGAIN}. "
)


class Source(NamedTuple):
    """Whether the surcharge is GEO4's, whether that takes the loads, and whether it is live or computed.

    The computed values are `table`, with the columns depth, step and pressure, and `thrust`, as a `Thrust`.
    """

    is_geo4: Expr
    takes_loads: Expr
    is_live: Expr
    is_computed: Expr
    is_stale: Expr
    table: Columns | None
    thrust: Sequence[Expr]


def add_source(book: Book, side: Side, job: Job, room: SoilRoom, settings: Settings, loads: Loads) -> Source:
    is_geo4 = side.add("The surcharge is GEO4's", cautions.uses_geo4(settings))
    takes_loads = side.add("It takes the loads", is_geo4 & ~is_front(settings))
    has_finite_loads = cautions.takes_finite_loads(settings) & (loads.how_many("finite_loads") > 0)
    is_computed = side.add("It is computed values", has_finite_loads | (takes_loads & loads.is_envelope))
    is_curved = has_finite_loads & (loads.how_many("wedge_loads") > 0) & (rest_share(settings) > 0)
    for name, holds in (
        (layout.IS_GEO4, is_geo4),
        (layout.IS_CURVED, is_curved),
        (layout.RESISTS, is_resistance(settings)),
    ):
        book.name(name, side.add(name.text, layout.HAS_SOIL & holds))
    is_live = side.add("It is live", is_geo4 & ~is_computed)
    source = Source(is_geo4, takes_loads, is_live, is_computed, is_computed, None, [call("NA")] * 3)
    if not (room.stores_surcharge and job.soil):
        return source

    of_soil = [Watched(layout.LAYER_TABLE, [0]), Watched(layout.SETTINGS_TABLE), Watched(layout.PORE_TABLE)]
    is_fresh = are_unchanged(book, side, [*loads.inputs, Watched(names.STEP_INPUT), *of_soil])
    is_stale = side.add("The computed values are stale", is_computed & ~is_fresh)
    found = job.soil_diagram
    table = side.table("GEO4's surcharge, as calc computed it", max(room.rows, len(found.depth)))
    for label, values in (("h", found.depth), ("pressure", found.surcharge)):
        table.add_values(label, np.pad(values, (0, table.count - len(values)), "edge").tolist())
    depth = table.add("depth", call("IF", is_computed & is_fresh, table.here("h"), 0))
    table.add_running("step", 0, call("IF", depth == above(depth), depth, 0))
    force, at_depth = found.resultants["surcharge"]
    values = {"force": force, "moment": force * at_depth, "moment about the base": found.moments["surcharge"]}
    thrust = [
        call("IF", is_stale, call("NA"), side.add(f"Computed {label}", value))
        for label, value in values.items()
    ]
    return source._replace(is_stale=is_stale, table=table, thrust=thrust)
