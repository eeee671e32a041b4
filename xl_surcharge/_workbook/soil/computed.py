"""GEO4's surcharge with loads of finite width, which is stored as values, and the watch on its inputs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.algebra import Value, pick
from ..._core.job import Job
from ..._core.soil.cautions import uses_geo4
from ..._core.soil.model import NO_WATER, SETTINGS, Choice, Settings
from ..._core.soil.side import is_resistance
from ..._core.soil.surcharge import is_surface
from ..._formulas.expression import Expr, call
from .. import names
from ..layout import SoilRoom
from ..loads.fingerprint import fingerprint_of, mixed
from ..side import Columns, Side
from ..typed import WRITE_AGAIN
from . import layout
from .loads import SurfaceLoads
from .reading import Reading

STALE = (
    "GEO4's surcharge is computed values, and its inputs have changed. Earth and water are still live. For "
    f"the rest, {WRITE_AGAIN}. "
)
NOTICE = "GEO4's surcharge is computed values, not live formulas, since not every load is uniform. "
_SETTINGS_TO_A_CELL = 4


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


def _digest(values: Sequence[Value]) -> Value:
    return np.log(1 + mixed(values) ** 2)


def _digests_of_settings(settings: Settings, step: Value) -> list[Value]:
    def number(name: str) -> Value:
        setting = SETTINGS[name]
        value = getattr(settings, name)
        if isinstance(setting, Choice):
            return pick(value, {word: place for place, word in enumerate(setting.words, 1)} | {"": 0})
        return np.where(value == NO_WATER, -1, value) if setting.default == NO_WATER else value

    numbers = [step, *map(number, layout.SHEET_SETTINGS)]
    starts = range(0, len(numbers), _SETTINGS_TO_A_CELL)
    return [_digest([start + 1, *numbers[start : start + _SETTINGS_TO_A_CELL]]) for start in starts]


def fingerprints_of(job: Job) -> tuple[float, ...]:
    """Of the loads and of the soil. A job that needs no computed values has none."""
    assert job.soil is not None
    settings = job.soil.settings
    if not _takes_finite_loads(settings) or all(is_surface(load.kind) for load in job.site.loads):
        return ()
    rows = [*enumerate((layer[:-1] for layer in job.soil.layers), 1), *enumerate(settings.pore_points, 1)]
    digests = [
        *_digests_of_settings(settings, job.table_step),
        *(_digest([number, *row]) for number, row in rows),
    ]
    return fingerprint_of(job) + float(job.site.section), float(sum(digests))


def _soil_fingerprint(side: Side, reading: Reading) -> Expr:
    digests = [
        side.add("Fingerprint of some settings", each)
        for each in _digests_of_settings(reading.settings, names.STEP)
    ]
    for table, row in ((reading.layers, reading.layer[:-1]), (reading.points, reading.point)):
        table.add(
            "fingerprint", call("IF", table.here("is filled") == 1, _digest([table.here("number"), *row]), 0)
        )
        digests.append(table.all("fingerprint"))
    return side.add("The soil's fingerprint", call("SUM", *digests))


def add_computed(side: Side, job: Job, room: SoilRoom, reading: Reading, loads: SurfaceLoads) -> Computed:
    is_needed = side.add(
        "Computed values are needed", _takes_finite_loads(reading.settings) & (loads.finite_count > 0)
    )
    if not room.fingerprints:
        return Computed(is_needed, is_needed, None, [call("NA")] * 3)
    of_loads, of_soil = room.fingerprints
    is_fresh = side.add("The loads are as they were", loads.checked.is_unchanged(of_loads))
    is_fresh = is_fresh & (abs(_soil_fingerprint(side, reading) - of_soil) < 1e-10)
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
