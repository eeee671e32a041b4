"""An earlier revision of a workbook, as the facts that the page Changes starts from."""

from functools import cache
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._core.job import Job
from .._core.result import result_of
from .._core.searches import settled
from .._files.package import read_parts
from .._formulas.expression import Expr
from .._tables import cells
from .._tables.sheets import reading
from . import facts, names
from .binding import Wall, require_same_units
from .contents import Contents, opened, place_of, read_walls
from .facts import Facts, as_text, name_of
from .named_cells import Stored


def since(path: Path, now: Contents, source: Path) -> Facts:
    """Of the workbook at `path`. If that has several walls, one package is compared with its namesake."""
    parts = read_parts(path)
    jobs = read_walls(path, parts)
    require_same_units(Wall(path, jobs[0]), Wall(source, now.jobs[0]))
    places = {name_of(job): place for place, job in enumerate(jobs)}
    if now.schedule is None:
        name = name_of(now.jobs[0])
        if len(jobs) > 1 and not name:
            raise InputError(f"{path} has several walls, and this one has no name to tell which it was.")
        places = {facts.ONLY_WALL: place_of(name, jobs, path) if len(jobs) > 1 else 0}
    was: Facts = {facts.WORKBOOK: {facts.TITLE_BLOCK: _title_block(path, jobs[0], now)}}
    with reading(path):
        _, walls = opened(path, parts)
        for name, place in places.items():
            was[name] = facts.inputs_of(jobs[place]) | {facts.RESULTS: _results(walls[place], jobs[place])}
    return was


def _title_block(path: Path, job: Job, now: Contents) -> dict[str, str]:
    """The revision, which may yet be typed, and the other entries that differ."""
    block = {facts.FILE: as_text(path.name)}
    for label, name in names.TITLE_BLOCK.items():
        old, new = (as_text(each.get(name)) for each in (job.entries, now.schedule or now.jobs[0].entries))
        if name in names.SHARED and (old != new or label == "Revision"):
            block[label] = old or facts.BLANK
    return block


def _results(stored: Stored, job: Job) -> dict[str, Any]:
    """As they were submitted, even if a later release corrects them. The core gives any that are missing."""
    computed = cache(lambda: result_of(settled(job)))

    def value_of(name: Expr) -> Any:
        if stored.has(name) and not isinstance(shown := stored.cell(name), cells.Unreadable):
            return as_text(shown) if shown is None or isinstance(shown, str) else float(shown)
        if name.text == names.SETBACK.text and job.limit is None:
            return None
        return facts.RESULT_NAMES[name.text][2](computed())

    return facts.results_of(job, value_of)
