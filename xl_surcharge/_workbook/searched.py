"""The results that `calc` searches for. A package shows them for as long as its inputs stay the same."""

import math

import numpy as np

from .._core import diagram
from .._core.algebra import Value
from .._core.job import Job
from .._core.maximum import close_in
from .._core.searches import force_at, setback_of, worst_section_of
from .._core.sections import sample_sections, varying_loads
from .._core.setback import rounded_up
from .layout import MOST_SCENARIOS, Layout, Search, Setback
from .loads.fingerprint import fingerprint_of, is_same


def with_searches(layout: Layout, job: Job) -> Layout:
    return layout._replace(
        searches=tuple(map(_search, _arrangements(job))) if layout.sections or layout.scenarios else (),
        asked_worst_section=job.site.section if job.asks_worst_section else None,
        asked_worst_scenario=job.scenario.casefold() if job.scenario and job.asks_worst_scenario else None,
        setback=_find_setback(job),
    )


def with_searches_confirmed(layout: Layout, job: Job) -> Layout:
    """For a package that was read back: stored results that it still shows are not taken on trust."""
    arrangements = {fingerprint_of(each): each for each in _arrangements(job)}

    def confirmed(stored: Search) -> Search:
        for fingerprint, each in arrangements.items():
            if is_same(fingerprint, stored.fingerprint):
                found = _search(each)
                # Another processor may place a flat summit a little differently.
                is_right = math.isclose(force_at(each, stored.section), found.force, rel_tol=1e-3)
                is_right &= math.isclose(stored.force, found.force, rel_tol=1e-4)
                is_right &= math.isclose(stored.base_moment, found.base_moment, rel_tol=1e-3)
                return stored if is_right else found
        return stored

    setback = layout.setback
    if setback:
        setback = _find_setback(job._replace(asks_worst_scenario=setback.in_every_scenario))
    return layout._replace(searches=tuple(map(confirmed, layout.searches)), setback=setback)


def _arrangements(job: Job) -> list[Job]:
    """The job as it is, and under each of its other scenarios."""
    return [
        job._replace(scenario=name) for name in dict.fromkeys([job.scenario, *job.scenarios[:MOST_SCENARIOS]])
    ]


def _search(job: Job) -> Search:
    section = worst_section_of(job) or 0.0
    there = job._replace(site=job.site._replace(section=section))
    force, moment = (float(f"{value:.6g}") for value in (force_at(job, section), there.base_moment))
    return Search(round(fingerprint_of(job), 11), round(section, 4) + 0.0, force, moment)


def _find_setback(job: Job) -> Setback | None:
    distance = setback_of(job)
    site = job.acting.site
    bottom = job.last_depth
    if distance is None or job.limit is None:
        return None
    in_every_scenario = job.asks_worst_scenario and bool(job.scenarios)
    if isinstance(distance, str):
        return Setback(job.limit, distance, 0.0, site.section, in_every_scenario)
    distance = rounded_up(distance)
    loads = (load._replace(L1=load.L1 + distance, L2=load.L2 + distance) for load in site.loads)
    site = job._replace(site=site._replace(loads=tuple(loads))).acting.site
    if job.asks_worst_section and (varying := varying_loads(site, math.inf)):
        depths = diagram.breaks(site, bottom, ratio=1.25, even_parts=48)

        def peaks(ys: Value) -> Value:
            return np.max(site._replace(section=ys[..., None]).design(depths), axis=-1)

        ys = sample_sections(site, varying, bottom)
        (section,), _ = close_in(peaks, ys, np.argmax(peaks(ys), keepdims=True), rounds=3)
        site = site._replace(section=round(float(section), 2) + 0.0)
    depth = round(diagram.peak(site, bottom).depth, 4)
    return Setback(job.limit, distance, depth, float(site.section), in_every_scenario)
