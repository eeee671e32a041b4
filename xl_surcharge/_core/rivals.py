"""Warnings that another section or another scenario would give more than the one checked."""

from collections.abc import Iterator

import numpy as np

from . import diagram
from .cautions import WORSE_SECTION
from .job import Job
from .scenarios import ENVELOPE, is_envelope
from .searches import at_worst_section, force_at, worst_section_of
from .sections import rival_sections
from .stacks import Stacked
from .units import Dimension

NO_SCENARIO = (
    "The load table names scenarios but none is chosen, so every row counts at once: choose the one to "
    "design for."
)
TRY_ENVELOPE = f"To design for the greatest pressure at each depth, set the scenario to {ENVELOPE}."
# A moment at another section, or a pressure, is warned of once it is greater by this share of the moment or
# the peak that was checked. The worst by force is seldom the worst in every way, so less would be noise.
MATTERS = 0.05

# The scenario that a warning sends the reader to, and the warning.
Finding = tuple[str | None, str]


def greater_elsewhere(job: Job) -> list[str]:
    """At most one warning for the scenario checked, and one for each other scenario."""
    found = _worse_section(job) or _harder_section(job)
    if job.scenario is None:
        return [*found, *([NO_SCENARIO] if job.scenarios else [])]
    others = [job._replace(scenario=name) for name in job.scenarios if name != job.scenario]
    moved = [each for other in others for each in (at_worst_section(other), *_at_rival_sections(other))]
    if job.is_envelope:
        return [*found, *(warning for _, warning in _greater_at_a_depth(job, moved))]
    by_scenario: dict[str | None, str] = {}
    for name, warning in (
        *_greater_force(job, others),
        *_greater_moment(job, moved),
        *_greater_at_a_depth(job, moved),
    ):
        by_scenario.setdefault(name, warning)
    return [*found, *by_scenario.values()]


def _is_greater(value: float, checked: float, margin: float = WORSE_SECTION) -> bool:
    return value > checked * (1 + margin)


def _greatest_force(job: Job) -> float:
    worst = worst_section_of(job)
    return force_at(job, job.site.section if worst is None else worst)


def _peak(job: Job) -> float:
    return diagram.peak(job.acting.site, job.last_depth).pressure


def _at_rival_sections(job: Job) -> list[Job]:
    sections = rival_sections(job.acting.site, job.last_depth)
    return [job._replace(site=job.site._replace(section=section)) for section in sections]


def _position(job: Job, section: float) -> str:
    return f"Y = {round(section, 2) + 0.0:g} {job.site.units.label(Dimension.LENGTH)}"


def _check(rival: Job) -> str:
    where = "" if worst_section_of(rival) is None else f" at {_position(rival, rival.site.section)}"
    return f'check "{rival.scenario}"{where}'


def _against(job: Job, value: float, checked: float, dimension: Dimension) -> str:
    return f"{value:,.1f} {job.site.units.label(dimension)}, against {checked:,.1f}"


def _worse_section(job: Job) -> list[str]:
    worst = worst_section_of(job)
    checked = force_at(job, job.site.section)
    greatest = _greatest_force(job)
    if worst is None or not _is_greater(greatest, checked):
        return []
    return [
        f"The section checked is not the worst: check {_position(job, worst)}, where the design force is "
        f"{_against(job, greatest, checked, Dimension.LINE_LOAD)} at Y = {job.site.section:g}."
    ]


def _harder_section(job: Job) -> list[str]:
    """Warn of a section with a greater moment or peak, as a lighter load close to the wall can give."""
    moved = _at_rival_sections(job)
    for what, dimension, measure in (
        ("moment about the base", Dimension.MOMENT, lambda each: each.base_moment),
        ("peak pressure", Dimension.PRESSURE, _peak),
    ):
        rival = max(moved, key=measure, default=None)
        if rival is not None and _is_greater(measure(rival), measure(job), MATTERS):
            return [
                f"Another section has a greater {what}: check {_position(job, rival.site.section)}, where it "
                f"is {_against(job, measure(rival), measure(job), dimension)} at Y = {job.site.section:g}."
            ]
    return []


def _greater_force(job: Job, others: list[Job]) -> Iterator[Finding]:
    """Warn of a scenario with a greater force. Each is taken at its own worst section."""
    checked = force_at(job, job.site.section)
    rival = max(others, key=_greatest_force, default=None)
    if rival is not None and _is_greater(greatest := _greatest_force(rival), checked):
        warning = (
            f"Another scenario is greater: {_check(at_worst_section(rival))}, where the design force is "
            f'{_against(job, greatest, checked, Dimension.LINE_LOAD)} in "{job.scenario}".'
        )
        yield rival.scenario, warning


def _greater_moment(job: Job, others: list[Job]) -> Iterator[Finding]:
    rival = max(others, key=lambda other: other.base_moment, default=None)
    if rival is not None and _is_greater(rival.base_moment, job.base_moment):
        warning = (
            f"Another scenario has a greater moment about the base: {_check(rival)}, where it is "
            f'{_against(job, rival.base_moment, job.base_moment, Dimension.MOMENT)} in "{job.scenario}".'
        )
        yield rival.scenario, warning


def _greater_at_a_depth(job: Job, others: list[Job]) -> Iterator[Finding]:
    """Warn of a scenario with a greater pressure at some depth: one of the table, if that shows it."""
    if not others:
        return
    sites = [other.acting.site for other in others]
    for depths in (job.depths, diagram.breaks(job.site, job.last_depth, ratio=1.5, even_parts=64)):
        checked = Stacked(job.acting.site).design(depths)
        excess = np.array([Stacked(site).design(depths) for site in sites]) - checked
        which, row = np.unravel_index(excess.argmax(), excess.shape)
        if excess[which, row] > MATTERS * _peak(job):
            pressures = _against(job, checked[row] + excess[which, row], checked[row], Dimension.PRESSURE)
            can_envelop = not job.is_envelope and is_envelope(ENVELOPE, job.site.loads)
            warning = (
                f"Another {'section' if job.is_envelope else 'scenario'} is greater at a depth of "
                f"{depths[row]:.3g} {job.site.units.label(Dimension.LENGTH)}: {_check(others[which])}, where "
                f'the design pressure there is {pressures} in "{job.scenario}".'
                + (f" {TRY_ENVELOPE}" if can_envelop else "")
            )
            yield others[which].scenario, warning
            return
