"""The loads, as the drawings take them."""

from ..._core.algebra import Value
from ..._core.loads import Load, Place
from ..._formulas.expression import call
from .. import names
from ..drawings import DrawnLoads
from ..loads.choice import placeholder
from ..loads.worked import Worked


def drawn_loads(worked: Worked) -> DrawnLoads:
    loads = worked.loads
    rows = worked.rows
    end = call("IF", rows.here("ends_at") == 0, names.BOTTOM, rows.here("ends_at"))
    rows.add("span", call("MAX", end - rows.here("Depth"), 0))

    def size_at(place: int, load: Load) -> Value:
        """At the load's near or upper end, which is place 0, or at its other end."""
        if load.kind.is_lateral:
            at = Place(place * placeholder("span"), None, None, loads.units)
            return load.kind.pressure(load._replace(follows_on=False), at)
        return (load.Q, load.Q2)[place] if "Q2" in load.kind.needs else None

    loads.by_type("near_size", lambda load: size_at(0, load), 1)
    loads.by_type("far_size", lambda load: size_at(1, load), 1)
    for name in ("is_lateral", "is_truck", "is_rail"):
        loads.attribute(name)
    rows.add(
        "is_perpendicular", loads.of_type("is_perpendicular", lambda kind: kind.direction == "perpendicular")
    )
    return DrawnLoads(rows.count, *map(rows.all, DrawnLoads._fields[1:]))
