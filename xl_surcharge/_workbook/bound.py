"""A workbook of several walls, each laid out as a package is, behind one schedule."""

from collections.abc import Mapping, Sequence
from typing import Any

from .._core.errors import InputError
from .._core.job import Job
from .book import Book
from .facts import Facts, name_of
from .package import add_wall
from .sheets.changes import add_changes
from .sheets.schedule import Schedule
from .sheets.title_block import TITLE


def build_bound(jobs: Sequence[Job], title_block: Mapping[str, Any], was: Facts | None = None) -> bytes:
    """The .xlsx file. With what the walls were, it has the page Changes."""
    book = Book(jobs[0].site.units, TITLE)
    schedule = Schedule(book, title_block, len(jobs))
    shared = book.calculate()
    walls = {}
    pages = []
    for number, job in enumerate(jobs, 1):
        part = book.for_wall(number)
        try:
            calculated = add_wall(part, job, shared)
        except InputError as error:
            raise InputError(f'Wall "{name_of(job)}": {error}') from None
        # The schedule is calculated again once it has its rows.
        del calculated.sheets[next(iter(shared.sheets))]
        walls[number] = job, calculated
        pages.append(part.printed_pages)
        book.take_in(part)
    if was is not None:
        add_changes(book, was, walls)
        book.arrange(["Schedule", "Changes"])
    schedule.put_walls(jobs, pages)
    return book.save(book.calculate(*(calculated for _, calculated in walls.values())))
