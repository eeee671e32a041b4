"""A job's results."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import diagram
from .cautions import cautions
from .job import Job
from .rivals import greater_elsewhere
from .scenarios import name_warnings, ranked
from .searches import force_at, in_scenario, setback_of, worst_section_of
from .simplified import simplified
from .site import Site
from .soil.diagram import SoilDiagram, soil_diagram
from .stacks import Stacked

Column = NDArray[np.float64]
SOIL_PARTS = ("earth", "water", "surcharge", "total")


class ScenarioResult(NamedTuple):
    name: str
    force: float
    peak: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """The pressure table and what is read off the diagram. Nothing is rounded."""

    depth: Column
    names: tuple[str, ...]
    by_load: Column
    sum: Column
    design: Column
    minimum_governs: NDArray[np.bool_]
    force: float
    force_depth: float
    peak: float
    peak_depth: float
    worst_section: float | None
    warnings: tuple[str, ...]
    # With defaults, so that a program that builds a Result from the fields above still can.
    section: float = 0.0
    loads_force: float = 0.0
    base_moment: float = 0.0
    equivalent_uniform: float = 0.0
    pile_force: float | None = None
    pile_moment: float | None = None
    scenario: str | None = None
    scenarios: tuple[ScenarioResult, ...] = ()
    min_setback: float | None = None
    soil: dict[str, Any] | None = None
    simplified: dict[str, Any] | None = None
    # For an envelope, the scenario that governs at each depth.
    governing: tuple[str, ...] = ()


class Table(NamedTuple):
    """The pressure table. In an envelope it has every load, and the rest is of the scenario that governs."""

    by_load: Column
    sum: Column
    design: Column
    minimum_governs: NDArray[np.bool_]
    governing: tuple[str, ...]


def table_of(site: Site, depths: Column) -> Table:
    of_scenarios = []
    for each in site.each_scenario:
        surcharges, traffic = each.sums(depths)
        earth = each.earth(depths)
        floor = each.floor(depths)
        design = each.rules.design(surcharges, traffic, floor) + earth
        shortfall = each.rules.shortfall(surcharges, traffic, floor)
        of_scenarios.append(np.broadcast_arrays(surcharges + earth, design, shortfall))
    sums, designs, shortfalls = np.stack(of_scenarios, axis=1)
    which = ranked(designs, sums).argmax(axis=0)
    by_load = np.array([site.pressure(load, depths) for load in site.loads]).reshape(-1, len(depths))
    at = which, np.arange(len(depths))
    governing = tuple(site.enveloped[index][0] for index in which) if site.enveloped else ()
    return Table(by_load, sums[at], designs[at], shortfalls[at] > 0, governing)


def result_of(job: Job) -> Result:
    site = job.acting.site
    depths = job.depths
    bottom = job.last_depth
    force = diagram.resultant(site, bottom)
    peak = diagram.peak(site, bottom)
    moment = job.base_moment
    soil = None if job.soil is None else soil_diagram(job.soil, site, depths)
    whole_force = soil.resultants["total"].force if soil else force.force
    whole_moment = soil.moments["total"] if soil else moment
    setback = setback_of(job)
    return Result(
        depth=depths,
        names=job.acting.names,
        **table_of(site, depths)._asdict(),
        force=force.force,
        force_depth=force.depth,
        peak=peak.pressure,
        peak_depth=peak.depth,
        worst_section=worst_section_of(job),
        warnings=(*job.notes, *warnings_of(job), *(soil.warnings if soil else ())),
        section=float(site.section),
        loads_force=diagram.resultant(site, bottom, Stacked(site).total).force,
        base_moment=moment,
        equivalent_uniform=force.force / bottom,
        pile_force=None if job.spacing is None else whole_force * job.spacing,
        pile_moment=None if job.spacing is None else whole_moment * job.spacing,
        scenario=job.scenario,
        scenarios=tuple(_of_scenario(job, name) for name in job.scenarios),
        min_setback=None if isinstance(setback, str) else setback,
        soil=_of_soil(soil) if soil else None,
        simplified=simplified(site, bottom)._asdict(),
    )


def warnings_of(job: Job) -> list[str]:
    """The warnings about a job's loads and rules. The soil has its own."""
    return [*name_warnings(job.scenario, job.site.loads), *greater_elsewhere(job), *cautions(job.acting)]


def _of_scenario(job: Job, name: str) -> ScenarioResult:
    there = in_scenario(job, name)
    peak = diagram.peak(there.acting.site, job.last_depth)
    return ScenarioResult(name, force_at(there, there.site.section), peak.pressure)


def _of_soil(soil: SoilDiagram) -> dict[str, Any]:
    found = {name: getattr(soil, name) for name in ("depth", *SOIL_PARTS)}
    for part in SOIL_PARTS:
        found[f"{part}_force"] = soil.resultants[part].force
        found[f"{part}_force_depth"] = soil.resultants[part].depth
        found[f"{part}_moment"] = soil.moments[part]
    return found
