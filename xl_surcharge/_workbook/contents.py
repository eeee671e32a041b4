"""What a saved workbook of one wall or of several holds."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .._core.errors import InputError
from .._core.job import Job
from .._tables import cells
from .._tables.sheets import reading
from . import facts, names
from .bound import build_bound
from .facts import Facts
from .named_cells import Stored
from .package import build_package
from .readback import is_package, read_job, read_package

_OF_A_WALL = re.compile(
    rb'<(?:\w+:)?definedName\b[^>]*\bname="Wall([1-9]\d{0,3})_(?:FormatVersion|WrittenAs)"'
)


class Contents(NamedTuple):
    """`schedule` is the title block of a bound workbook, and `was` what its page Changes starts from."""

    jobs: Sequence[Job]
    schedule: Mapping[str, Any] | None = None
    was: Facts | None = None

    def build(self) -> bytes:
        if self.schedule is None:
            return build_package(self.jobs[0], was=self.was)
        return build_bound(self.jobs, self.schedule, self.was)


def walls_bound_in(parts: dict[str, bytes]) -> int:
    """0 unless it is a bound workbook."""
    return max(map(int, _OF_A_WALL.findall(parts.get("xl/workbook.xml", b""))), default=0)


def holds_walls(parts: dict[str, bytes]) -> bool:
    return is_package(parts) or walls_bound_in(parts) > 0


def read_contents(path: Path, parts: dict[str, bytes]) -> Contents:
    with reading(path):
        stored, walls = opened(path, parts)
        jobs = list(map(read_job, walls))
        was = _read_was(stored) if stored.has(names.EARLIER_FACTS) else None
        if walls == [stored]:
            return Contents(jobs, None, was)
        schedule = {name: stored.cell(name) for name in (*names.SHARED, names.NOTES)}
        if isinstance(notes := schedule[names.NOTES], cells.Unreadable):
            raise InputError(f"{path}, cell {names.NOTES}: it is {notes}.")
        return Contents(jobs, schedule, was)


def read_walls(path: Path, parts: dict[str, bytes]) -> list[Job]:
    """Each as it would stand alone. One that has no name is known by its file's."""
    jobs, schedule, _ = read_contents(path, parts)
    walls: dict[str, Job] = {}
    for number, job in enumerate(jobs, 1):
        entries = dict(job.entries)
        if not facts.name_of(job):
            entries[names.WALL_NAME] = f"{path.stem} {number}" if schedule else path.stem
        if schedule and not cells.is_blank(schedule[names.NOTES]):
            entries[names.NOTES] = f"{schedule[names.NOTES]}\n{entries.get(names.NOTES, '')}".rstrip()
        wall = job._replace(entries=entries)
        if walls.setdefault(facts.name_of(wall).casefold(), wall) is not wall:
            raise InputError(f'{path} has two walls named "{facts.name_of(wall)}". Rename one of them.')
    return list(walls.values())


def read_wall(path: Path, parts: dict[str, bytes], name: str | None) -> Job:
    """With no name, the job of a package that is not bound."""
    if name is None and is_package(parts):
        return read_package(path, parts)
    jobs = read_walls(path, parts)
    return jobs[place_of(name, jobs, path)]


def place_of(name: str | None, jobs: Sequence[Job], path: Path) -> int:
    known = list(map(facts.name_of, jobs))
    choices = cells.either(f'"{each}"' for each in known)
    if name is None:
        raise InputError(f"{path} is a bound workbook. Take one wall with --pick: {choices}.")
    for place, each in enumerate(known):
        if each.casefold() == facts.as_text(name).casefold():
            return place
    raise InputError(f'{path} has no wall named "{name}". Choose {choices}.')


def opened(path: Path, parts: dict[str, bytes]) -> tuple[Stored, list[Stored]]:
    """The whole workbook, and each of its walls."""
    if not holds_walls(parts):
        raise InputError(f"{path} is not a calc package. Write one from it with xl-surcharge calc.")
    stored = Stored(path, parts)
    return stored, [stored.of_wall(number + 1) for number in range(walls_bound_in(parts))] or [stored]


def _read_was(stored: Stored) -> Facts:
    was: Facts = {}
    for wall, subject, item, value in stored.grid(names.EARLIER_FACTS)[2]:
        is_result = subject == facts.RESULTS and type(value) in (int, float)
        was.setdefault(facts.as_text(wall), {}).setdefault(str(subject), {})[str(item)] = (
            float(value) if is_result else str(value)
        )
    return was
