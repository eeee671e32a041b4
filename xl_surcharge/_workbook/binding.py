"""Which walls a bound workbook gets from its files, with what room, and under what title block."""

from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any, NamedTuple

from .._core.errors import InputError
from .._core.job import Job
from .._core.searches import settled
from .._tables.cells import is_blank
from . import names
from .contents import Contents
from .facts import as_text, name_of
from .layout import MOST_SEARCHED
from .package import with_room_for_soil_text
from .room import SPARE_ROWS, fresh_layout
from .sheets.title_block import are_short_notes
from .soil.room import soil_room

# Walls that differ in these are of different jobs.
_OF_THE_JOB = ("Project", "Job")


class Wall(NamedTuple):
    path: Path
    job: Job


def bind(walls: Sequence[Wall], *, is_final: bool) -> tuple[Contents, list[str]]:
    """Also a sentence on each choice that was made. A wall takes the place of an earlier one of its name."""
    notices: list[str] = []
    kept: dict[str, Wall] = {}
    for wall in walls:
        name = name_of(wall.job)
        if earlier := kept.get(name.casefold()):
            notices.append(f'Wall "{name}" of {wall.path} replaces that of {earlier.path}.')
        kept[name.casefold()] = wall
    first, *others = kept.values()
    for wall in others:
        require_same_units(first, wall)
    schedule = _title_block([wall for wall in walls if wall is kept[name_of(wall.job).casefold()]], notices)
    schedule[names.NOTES], notes = _parted_notes([wall.job for wall in kept.values()])
    jobs = []
    for (path, job), own_notes in zip(kept.values(), notes, strict=True):
        job = job._replace(entries={**job.entries, names.NOTES: own_notes}, is_final=is_final or job.is_final)
        if _has_unused_comparison(job):
            job = job._replace(shows_comparison=False)
            notices.append(f'Wall "{name_of(job)}" has no page Comparison, since nothing was typed for it.')
        try:
            jobs.append(_with_room(job))
        except InputError as error:
            raise InputError(f'Wall "{name_of(job)}" of {path}: {error}') from None
    return Contents(jobs, schedule), notices


def require_same_units(one: Wall, other: Wall) -> None:
    units = [wall.job.site.units.word for wall in (one, other)]
    if units[0] != units[1]:
        raise InputError(
            f"{one.path} is in {units[0]} units and {other.path} in {units[1]} units, "
            "and they cannot be converted."
        )


def _title_block(walls: Sequence[Wall], notices: list[str]) -> dict[str, Any]:
    """A blank agrees with anything. Of other entries that differ, the last file's stands."""
    block = {}
    for label, name in names.TITLE_BLOCK.items():
        filled = [(path, job.entries[name]) for path, job in walls if not is_blank(job.entries.get(name))]
        if name not in names.SHARED or not filled:
            continue
        path, block[name] = filled[-1]
        last = as_text(block[name])
        for other, entry in filled:
            if as_text(entry).casefold() != last.casefold():
                both = f'"{as_text(entry)}" in {other}, and "{last}" in {path}'
                told = f"The title blocks disagree: {label} is {both}."
                if label in _OF_THE_JOB:
                    raise InputError(f"{told} Make them the same, or clear one.")
                notices.append(f'Warning: {told} The schedule has "{last}".')
                break
    return block


def _parted_notes(jobs: Sequence[Job]) -> tuple[str, list[str]]:
    """The first lines that all walls share, if the schedule has room for them, and the rest of each."""
    notes = [str(job.entries.get(names.NOTES, "")).split("\n") for job in jobs]
    alike = takewhile(lambda lines: len(set(lines)) == 1, zip(*notes, strict=False))
    shared = [lines[0] for lines in alike]
    while not are_short_notes("\n".join(shared)):
        shared.pop()
    return "\n".join(shared), ["\n".join(lines[len(shared) :]) for lines in notes]


def _has_unused_comparison(job: Job) -> bool:
    """A template, which is known by its many spare rows, has that page whether or not it is wanted."""
    inputs = (
        names.SUPPORT_INPUT.text,
        *(each.name for each in (*names.COMPARISON_INPUTS, *names.LANE_INPUTS)),
    )
    is_template = job.layout and len(job.layout.row_types) > len(job.site.loads) + SPARE_ROWS
    return bool(job.shows_comparison and is_template and job.entries.keys().isdisjoint(inputs))


def _with_room(job: Job) -> Job:
    """Unless it is final, it keeps the rows and the soil pages that it had. All its formulas are plain."""
    job.site.require_bounded()
    had = job.layout
    job = settled(job._replace(layout=None, uses_addin=False))
    if job.is_final or not had:
        return job
    loads = len(job.site.loads)
    layout = fresh_layout(job, min(max(len(had.row_types), loads), loads + MOST_SEARCHED))
    layout = layout._replace(
        soil=soil_room(job.acting, had.soil), table_rows=max(layout.table_rows, had.table_rows)
    )
    return job._replace(layout=with_room_for_soil_text(job, layout))
