"""A job's worst section, worst scenario and setback. A search runs once, however many outputs show it."""

import math
from functools import lru_cache

from . import scenarios
from .diagram import resultant
from .job import Job
from .limits import MAX_LOADS
from .rectangle import as_traffic_moves_back
from .sections import worst_section
from .setback import NoSetback, min_setback
from .site import Site

_remembered_worst_section = lru_cache(maxsize=MAX_LOADS)(worst_section)


def worst_section_of(job: Job) -> float | None:
    """The y at which the design force is greatest. None if no load varies along the wall."""
    site = job.acting.site
    if not any(load.kind.varies_along_wall for load in site.loads):
        return None
    return _remembered_worst_section(site._replace(section=0.0), job.last_depth)


def force_at(job: Job, section: float) -> float:
    """The design force at another section."""
    return resultant(job.acting.site._replace(section=section), job.last_depth).force


def at_worst_section(job: Job) -> Job:
    """The job at its worst section, in as few decimals as keep the force."""
    worst = worst_section_of(job) or 0.0
    least = force_at(job, worst) * (1 - 1e-5)
    rounded = (round(worst, decimals) + 0.0 for decimals in (2, 4, 6))
    section = next((y for y in rounded if y == worst or force_at(job, y) >= least), worst)
    return job._replace(site=job.site._replace(section=section), asks_worst_section=True)


def in_scenario(job: Job, name: str | None) -> Job:
    """The job in another scenario, and at that one's worst section if it asks for the worst."""
    job = job._replace(scenario=name)
    return at_worst_section(job) if job.asks_worst_section else job


def choosing(job: Job, typed: str) -> Job:
    """The job that asks for a scenario by name, for the worst or the envelope, or with a blank for none."""
    is_worst = scenarios.is_worst(typed)
    name = scenarios.spelled(typed, job.site.loads) if typed and not is_worst else None
    return job._replace(scenario=name, asks_worst_scenario=is_worst)


def settled(job: Job) -> Job:
    """The job in the worst scenario and at the worst section, where it asks for them."""
    names = _scenarios_asked_for(job)
    for name in names:
        scenarios.require_no_doubt(name, job.site.loads)
    candidates = [in_scenario(job, name) for name in names]
    forces = [force_at(each, each.site.section) for each in candidates]
    # Of equal ones, the first in the table.
    return next(
        each for each, force in zip(candidates, forces, strict=True) if force >= max(forces) * (1 - 1e-9)
    )


def setback_of(job: Job) -> float | str | None:
    """How far the loads must move back, or a sentence on why nothing will do. None with no limit."""
    if job.limit is None:
        return None
    names = job.scenarios if job.is_envelope else ()
    found = [
        _remembered_setback(site, job.limit, job.last_depth, job.asks_worst_section, up_to)
        for name in names or _scenarios_asked_for(job)
        for site, up_to in _stretches(job._replace(scenario=name))
    ]
    return max(found, key=lambda distance: math.inf if isinstance(distance, str) else distance)


def _scenarios_asked_for(job: Job) -> tuple[str | None, ...]:
    return job.scenarios if job.asks_worst_scenario and job.scenarios else (job.scenario,)


def _stretches(job: Job) -> list[tuple[Site, float]]:
    """The site under each of the rules that it meets as its loads move back, and where those end."""
    site, fluid = job.acting.site, job.fluid_pressure
    return [(site, math.inf)] if fluid is None else as_traffic_moves_back(site, fluid)


@lru_cache(maxsize=MAX_LOADS)
def _remembered_setback(
    site: Site, limit: float, bottom: float, at_every_section: bool, up_to: float
) -> float | str:
    try:
        return min_setback(site, limit, bottom, at_every_section=at_every_section, up_to=up_to)
    except NoSetback as error:
        return str(error)
