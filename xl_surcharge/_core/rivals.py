"""Warnings that another section or another scenario would give more than the one checked."""

from .cautions import WORSE_SECTION
from .job import Job
from .searches import at_worst_section, force_at, worst_section_of
from .units import Dimension

NO_SCENARIO = (
    "The load table names scenarios but none is chosen, so every row counts at once: choose the one to "
    "design for."
)


def greater_elsewhere(job: Job) -> list[str]:
    if job.scenario is None:
        return [*_worse_section(job), *([NO_SCENARIO] if job.scenarios else [])]
    others = [job._replace(scenario=name) for name in job.scenarios if name != job.scenario]
    return [*_worse_section(job), *(_greater_force(job, others) or _greater_moment(job, others))]


def _is_greater(value: float, checked: float) -> bool:
    return value > checked * (1 + WORSE_SECTION)


def _greatest_force(job: Job) -> float:
    worst = worst_section_of(job)
    return force_at(job, job.site.section if worst is None else worst)


def _position(job: Job, section: float) -> str:
    return f"Y = {round(section, 2) + 0.0:g} {job.site.units.label(Dimension.LENGTH)}"


def _worse_section(job: Job) -> list[str]:
    here = job.site
    worst = worst_section_of(job)
    checked = force_at(job, here.section)
    greatest = _greatest_force(job)
    if worst is None or not _is_greater(greatest, checked):
        return []
    return [
        f"The section checked is not the worst: check {_position(job, worst)}, where the design force is "
        f"{greatest:,.1f} {here.units.label(Dimension.LINE_LOAD)}, against {checked:,.1f} at "
        f"Y = {here.section:g}."
    ]


def _greater_force(job: Job, others: list[Job]) -> list[str]:
    """Each is taken at its own worst section: a crane farther along the wall adds little at this one."""
    checked = force_at(job, job.site.section)
    rival = max(others, key=_greatest_force, default=None)
    if rival is None or not _is_greater(greatest := _greatest_force(rival), checked):
        return []
    worst = worst_section_of(rival)
    where = "" if worst is None else f" at {_position(job, worst)}"
    return [
        f'Another scenario is greater: check "{rival.scenario}"{where}, where the design force is '
        f"{greatest:,.1f} {job.site.units.label(Dimension.LINE_LOAD)}, against {checked:,.1f} in "
        f'"{job.scenario}".'
    ]


def _greater_moment(job: Job, others: list[Job]) -> list[str]:
    """A lighter load close to the wall presses higher up."""
    moved = map(at_worst_section, others)
    checked = job.base_moment
    rival = max(moved, key=lambda other: other.base_moment, default=None)
    if rival is None or not _is_greater(rival.base_moment, checked):
        return []
    where = "" if worst_section_of(rival) is None else f" at {_position(job, rival.site.section)}"
    return [
        f'Another scenario has a greater moment about the base: check "{rival.scenario}"{where}, where it is '
        f"{rival.base_moment:,.1f} {job.site.units.label(Dimension.MOMENT)}, against {checked:,.1f} in "
        f'"{job.scenario}".'
    ]
