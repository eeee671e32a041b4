"""One number that changes with any input, to watch results that were searched for and stored as values."""

import math
from collections.abc import Sequence
from typing import Any

from ..._core.algebra import Value
from ..._core.job import Job
from ..._core.loads import LOAD_TYPES, Load
from ..._formulas.expression import Expr, call
from .. import names
from ..layout import Layout
from ..side import Columns
from .by_type import add_by_type
from .floor import Floor

SAME = 1e-10


def mixed(values: Sequence[Value]) -> Value:
    """No two of the weights are in a simple ratio, so two edits do not cancel."""
    return sum(round(math.log(place + math.pi), 12) * value for place, value in enumerate(values, 2))


def _of_load(load: Load) -> Value:
    numbers = [getattr(load, name) for name in load.kind.columns]
    return LOAD_TYPES.index(load.kind) + 1 + mixed([load.traffic, *numbers]) ** 2


def fingerprint_of(job: Job) -> float:
    """Of the acting loads in any order, the wall and the floor. Add the section where that matters too."""
    site = job.acting.site
    rules = site.rules
    settings = [site.height, job.last_depth, site.wall, site.floor(0.0), site.floor_depth]
    settings += [rules.floor_ends_at_Hs, rules.floor_replaces_traffic]
    return float(sum(math.log(_of_load(load)) for load in site.loads) + math.log(1 + mixed(settings) ** 2))


def add_fingerprints(rows: Columns, layout: Layout) -> None:
    add_by_type(rows, layout.kinds, "fingerprint", lambda load: call("LN", _of_load(load)), 0)


def live_fingerprint(rows: Columns, acts: Expr, floor: Floor) -> Any:
    """As `fingerprint_of`. `acts` has a 1 for each row that counts."""
    settings = [names.HEIGHT, names.BOTTOM, names.WALL_SHARE, floor.pressure, names.HS]
    settings += [floor.depth == names.HS, floor.replaces]
    return call("SUMPRODUCT", rows.all("fingerprint"), acts) + call("LN", 1 + mixed(settings) ** 2)


def is_same(live: Value, stored: Value) -> Any:
    return abs(live - stored) < SAME
