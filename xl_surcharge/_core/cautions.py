"""Valid input that a checker should still be told about, on the command line and on the summary sheet.

Each warning is a Rule whose numbers may be cells, so it branches on a load's kind but never on a value.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from . import caltrans, diagram, elastic
from .algebra import Value, at_most
from .job import Job
from .loads import Load
from .quantity import Rule
from .rectangle import traffic_distance
from .site import Site
from .text import concat, holds, holds_any, lower
from .units import US, Dimension, Units

# A section is worse than the one checked if its force is greater by this share, which a package can resolve.
WORSE_SECTION = 0.002

# In psf. Less is within the allowance for ordinary traffic, as for a barrier or a truck in its lane.
_PEAK_THAT_MATTERS = 100.0
# A lane or wheel that was rounded to metric is still ordinary traffic.
_ROUNDED_UP = 1.1
# In US units. A smaller Q was most likely meant in kips, ksf, kN or kPa.
_LEAST_REAL_Q = {Dimension.PRESSURE: 25.0, Dimension.LINE_LOAD: 50.0, Dimension.FORCE: 250.0}
# In the name of a given pressure, these say that it is no surcharge.
_EARTH_WORDS = (
    "seismic",
    "quake",
    "earth ",
    "efp",
    "fluid",
    "apparent",
    "hydro",
    "water p",
    "soil p",
    "at rest",
    "at-rest",
    "active ",
)


class Facts(NamedTuple):
    """What the warnings ask about a job. `rules` is their word, and `wall` the share of rigid."""

    rules: Value
    wall: Value
    height: Value
    bottom: Value
    # These five count loads.
    loads: Value
    reduced: Value
    without_force: Value
    with_tension: Value
    worse_at_top: Value

    units: Units
    has_limit: bool
    bottom_is_blank: Value
    # LADBS Method A or B, and the distance to the nearest traffic.
    has_rectangle: Value = np.False_
    traffic_distance: Value = 0.0


def _is_caltrans(facts: Facts) -> Value:
    return (facts.rules == "caltrans") | (facts.rules == "caltrans-alternate")


def _is_ladbs(facts: Facts) -> Value:
    return (facts.rules == "ladbs-cantilever") | (facts.rules == "ladbs-braced")


NO_RULES = "No agency rules apply, so no minimum surcharge is included: choose rules if the job needs one."

CAUTIONS = (
    Rule(
        lambda f: (f.wall < 1) & _is_caltrans(f),
        "The wall is not rigid, but Caltrans gives no reduction for a yielding wall: set the wall to rigid "
        "unless the checker has agreed to one.",
    ),
    Rule(
        lambda f: (f.wall < 1) & _is_ladbs(f),
        "The wall is not rigid, but LADBS Method C is AASHTO 3.11.6.2, which assumes a rigid wall: set the "
        "wall to rigid unless the checker has agreed to a reduction.",
    ),
    Rule(lambda f: f.rules == "none", NO_RULES),
    Rule(lambda f: f.loads == 0, "The load table is empty: add any load that stands behind the wall."),
    Rule(
        lambda f: f.bottom < f.height,
        "The diagram, the force and any soil's moments stop above the base of the excavation: set the bottom "
        "to at least the wall's height for the whole of them.",
    ),
    Rule(
        lambda f: (f.rules == "caltrans-alternate") & f.bottom_is_blank,
        "The alternate rectangle must reach the toe of the shoring, but with no bottom given it stops at the "
        "base of the excavation: set the bottom to the depth of the toe.",
    ),
    Rule(
        lambda f: ~at_most(f.traffic_distance, f.height) & f.has_rectangle,
        "All traffic is farther away than the wall's height, so LADBS Method A or B gives it no pressure: "
        "check that none can come closer, people on a sidewalk included.",
    ),
    Rule(lambda f: f.reduced > 0, "A Factor below 1 reduces a load: for 30 % more, enter 1.3 and not 0.3."),
    Rule(
        lambda f: f.without_force > 0,
        "A load adds no force: check that it has a size, and that its Depth is above the bottom.",
    ),
    Rule(
        lambda f: f.with_tension > 0,
        "Nu below 0.5 lowers the pressure and can give tension, which is counted as 0: leave Nu blank unless "
        "the soils report gives it.",
    ),
    Rule(
        lambda f: f.worse_at_top > 0,
        "A load above the top of the wall loses the pressure that falls above it, and may give more force "
        "with a Depth of 0: check that too. The slope's own weight belongs with the soil.",
    ),
)


def elastic_peak(load: Load, facts: Facts) -> Value:
    """The elastic solution's greatest pressure opposite a line load, a point load or a truck's wheel.

    A truck's other wheels add to it.
    """
    if load.kind.Q_dimension is Dimension.LINE_LOAD:
        peak = 3 * np.sqrt(3) / (4 * np.pi) * load.Q / load.L1
    else:
        peak = elastic.point(1.0, 1.0, 0.5, 0.0, 0.5) * load.kind.heaviest(load, facts.units) / load.L1**2
    return load.Factor * facts.wall * peak


def _close_peak(load: Load, facts: Facts) -> Value:
    """The same by Caltrans' equation for m ≤ 0.4."""
    height = facts.height - load.Depth
    if load.kind.Q_dimension is Dimension.LINE_LOAD:
        return load.Factor * caltrans.line(1.0, 0.0, 1.0, 0.4 / np.sqrt(3)) * load.Q / height
    peak = caltrans.point_opposite(1.0, 0.0, 1.0, 0.4 / np.sqrt(2))
    return load.Factor * peak * load.kind.heaviest(load, facts.units) / height**2


def _is_replaced(load: Load, facts: Facts) -> Value:
    return np.not_equal(load.traffic, 0) & ((facts.rules == "caltrans-alternate") | facts.has_rectangle)


def _counts_by_caltrans(load: Load, facts: Facts) -> Value:
    if load.kind.method != "caltrans":
        return np.False_
    return ~_is_replaced(load, facts) & (load.Depth < facts.bottom)


def _is_too_close(load: Load, facts: Facts) -> Value:
    if load.kind.method != "caltrans":
        return np.False_
    is_close = at_most(load.L1 / (facts.height - load.Depth), caltrans.CLOSE_M)
    margin = facts.units.from_us(_PEAK_THAT_MATTERS, Dimension.PRESSURE)
    # A setback rests on the peak, so with a limit any shortfall matters.
    matters = (elastic_peak(load, facts) > _close_peak(load, facts) + margin) | facts.has_limit
    return np.where(load.L1 > 0, _counts_by_caltrans(load, facts) & is_close & matters, False)


def _is_heavy(load: Load, facts: Facts) -> Value:
    """Whether it is more than the lane or the truck of Caltrans 5-1.04."""
    if load.kind.is_truck or load.kind.ordinary_Q is None:
        return np.bool_(not load.kind.is_truck)
    return load.kind.heaviest(load, facts.units) > _ROUNDED_UP * facts.units.constant(load.kind.ordinary_Q)


def _is_tiny(load: Load, facts: Facts) -> Value:
    if "Q" not in load.kind.needs:
        return np.False_
    size = load.kind.heaviest(load, facts.units)
    dimension = load.kind.Q_dimension
    return (size > 0) & (size < facts.units.from_us(_LEAST_REAL_Q[dimension], dimension))


def _is_named_as_earth(load: Load, facts: Facts) -> Value:
    if not (load.kind.is_surcharge and load.kind.is_lateral and "To" in load.kind.columns):
        return np.False_
    name = concat(lower(load.name), " ")
    return holds_any(name, _EARTH_WORDS) & ~holds(name, "traffic") & (facts.rules != "none")


_USE_AN_AREA = "enter its pad or footing as an area or a strip."

# Each holds for one load, whose kind is the one that the rules give it. A `traffic` cell holds 1 or 0.
# A message follows the load's name and a colon. In it, {peak} stands for `elastic_peak` with its unit.
LOAD_CAUTIONS = (
    Rule(
        _is_too_close,
        "for m ≤ 0.4 Caltrans' equation ignores the distance to the wall, and the elastic solution peaks at "
        f"{{peak}} or more, so set Method to elastic, or {_USE_AN_AREA}",
    ),
    Rule(
        lambda load, f: _counts_by_caltrans(load, f) & (load.L1 == 0),
        "for m ≤ 0.4 Caltrans' equation ignores the distance to the wall, and on the wall face the elastic "
        f"peak is unbounded, so {_USE_AN_AREA}",
    ),
    Rule(
        lambda load, f: _counts_by_caltrans(load, f) & _is_ladbs(f),
        "LADBS Method C asks for the elastic solution, so clear Method unless the checker accepts Caltrans' "
        "equation.",
    ),
    Rule(
        lambda load, f: (f.wall < 1) & load.kind.is_rail,
        "railroads assume a rigid wall, so set the wall to rigid unless the railroad has agreed to a "
        "reduction.",
    ),
    Rule(
        lambda load, f: _is_replaced(load, f) & _is_heavy(load, f),
        "the rectangle replaces this load, but is meant for traffic and light equipment only, so set Traffic "
        "to no if it is anything else.",
    ),
    Rule(
        lambda load, f: _is_replaced(load, f) & (load.Factor > 1),
        "the rectangle replaces this load and does not take its Factor, so use the caltrans rules or LADBS "
        "Method C if the factor must count.",
    ),
    Rule(_is_tiny, "Q is very small for a surcharge, so check that it is not in kips, ksf or another unit."),
    Rule(
        _is_named_as_earth,
        "the rules take type pressure as a surcharge, so the minimum may swallow it: for a seismic, earth or "
        "water pressure set Type to earth, which is added after the rules.",
    ),
)

_LOADS_NAMED = 3


def _presses(site: Site, load: Load, bottom: float) -> bool:
    if load.Depth >= bottom:
        return False
    top = max(load.Depth, 0.0)
    z = top - load.Depth + (bottom - top) * np.geomspace(1e-6, 1, 64)
    return bool(np.any(site.pressure_below(load._replace(Factor=1.0), z)))


def is_worse_at_top(force: Value, force_at_top: Value) -> Value:
    """For a load above the wall: its force, and that which it would give with a Depth of 0."""
    return force_at_top > force * (1 + WORSE_SECTION)


def _is_worse_at_top(site: Site, load: Load, bottom: float) -> bool:
    if load.Depth >= 0:
        return False
    alone = (site._replace(loads=(each,)) for each in (load, load._replace(Depth=0.0, multiples=())))
    return bool(is_worse_at_top(*(diagram.resultant(each, bottom, each.total).force for each in alone)))


def cautions(job: Job) -> list[str]:
    site = job.site
    loads = job.site.loads
    facts = Facts(
        rules=site.rules.word,
        wall=site.wall,
        height=site.height,
        bottom=job.last_depth,
        loads=len(loads),
        reduced=sum(load.Factor < 1 for load in loads),
        without_force=sum(not _presses(site, load, job.last_depth) for load in loads),
        with_tension=sum(load.Nu < 0.5 for load in loads),
        worse_at_top=sum(_is_worse_at_top(site, load, job.last_depth) for load in loads),
        units=site.units,
        has_limit=job.limit is not None,
        bottom_is_blank=job.bottom is None,
        has_rectangle=job.fluid_pressure is not None,
        traffic_distance=traffic_distance(site),
    )
    return _holding(facts, job.names, loads)


def of_a_lone_load(load: Load, height: float, wall: float, units: Units) -> list[str]:
    """What needs no more of a job than this to be said of one load, under the usual rules."""
    facts = Facts(
        rules="caltrans",
        wall=wall,
        height=height,
        bottom=height,
        loads=1,
        reduced=0,
        without_force=0,
        with_tension=load.Nu < 0.5,
        worse_at_top=0,
        units=units,
        has_limit=False,
        bottom_is_blank=False,
    )
    return _holding(facts, [f"The {load.kind.word} load"], [load])


def _holding(facts: Facts, names: Sequence[str], loads: Sequence[Load]) -> list[str]:
    found = [caution.message for caution in CAUTIONS if caution.holds(facts)]
    # A load on the wall face divides by 0 in the branch that is not taken.
    with np.errstate(all="ignore"):
        for caution in LOAD_CAUTIONS:
            found += _about_loads(caution, names, loads, facts)
    return found


def _about_loads(caution: Rule, names: Sequence[str], loads: Sequence[Load], facts: Facts) -> list[str]:
    """A sentence for each load that the caution holds for. The last counts the rest, if they are many."""
    named = [pair for pair in zip(names, loads, strict=True) if caution.holds(pair[1], facts)]
    if "{peak}" in caution.message:
        named.sort(key=lambda pair: -elastic_peak(pair[1], facts))
    unit = facts.units.label(Dimension.PRESSURE)
    digits = 0 if facts.units == US else 1
    sentences = []
    for number, (name, load) in enumerate(named[:_LOADS_NAMED], 1):
        rest = len(named) - number
        more = f" (and {rest} more)" if number == _LOADS_NAMED and rest else ""
        peak = f"{elastic_peak(load, facts):,.{digits}f} {unit}" if "{peak}" in caution.message else ""
        sentences.append(f"{name}{more}: {caution.message.format(peak=peak)}")
    return sentences
