"""The first page of a bound workbook: its title block, a row for each wall, and what the walls share."""

from collections.abc import Mapping, Sequence
from typing import Any

from ..._core.job import Job
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import names, styles
from ..book import Book
from ..facts import name_of
from ..page import LINE, PORTRAIT_WIDTH, Page, lines_of
from ..soil.layout import HAS_SOIL
from .basis import CONVENTIONS
from .title_block import put_title_block

TITLE = "Schedule"
_COLUMNS = 31
_COLUMN_WIDTH = PORTRAIT_WIDTH / _COLUMNS
_TEXT = styles.SMALL._replace(align="left", wrap=True, border="rule")
_NUMBER = styles.TABLE_NUMBER._replace(border="rule")
_WALL_SPAN = 5
_SCENARIO_SPAN = 4
# Each column's heading, how many of the page's columns it takes, and its dimension if it holds a result.
_TABLE = (
    ("", 1, None),
    ("Wall", _WALL_SPAN, None),
    ("Scenario", _SCENARIO_SPAN, None),
    ("H", 2, Dimension.LENGTH),
    ("At Y", 2, Dimension.LENGTH),
    ("Design force", 3, Dimension.LINE_LOAD),
    ("Base moment", 3, Dimension.MOMENT),
    ("Peak", 3, Dimension.PRESSURE),
    ("Force per pile", 3, Dimension.FORCE),
    ("Warnings", 3, Dimension.NONE),
    ("Page", 2, Dimension.NONE),
)
_KEY = (
    "Each row is for the scenario and for the section, at Y along the wall, that its wall is designed for. "
    "The design force, its moment about the base and the peak pressure include earth and water only as far "
    "as the wall's load table does."
)


class Schedule:
    """The schedule's page. Its title block is written before the walls, since they read it."""

    def __init__(self, book: Book, entries: Mapping[str, Any], walls: int) -> None:
        self._page = page = Page(book, TITLE, [_COLUMN_WIDTH] * _COLUMNS)
        put_title_block(page, entries, has_wall=False)
        self._counts = page.side.table("The pages before the first wall, and then each wall's", walls + 1)
        self._counts.reserve("pages")
        book.name(names.PAGE_COUNTS, self._counts.all("pages"))

    def put_walls(self, jobs: Sequence[Job], pages: Sequence[int]) -> None:
        """Write a row for each wall. The walls, and every page before them, must be in the workbook."""
        page = self._page
        book = page.book
        page.heading(
            "Schedule of walls", note=f"per {'foot' if book.units.word == 'us' else 'meter'} of wall"
        )
        head = page.take(3 * LINE + 3)
        page.repeat(head, head)
        titles = [
            book.label(title, dimension or Dimension.NONE).replace(" (", "\n(")
            for title, _, dimension in _TABLE
        ]
        self._put_row(
            head, titles, bold=True, fill=styles.HEADER_FILL, wrap=True, shrink=False, vertical="bottom"
        )
        for number, job in enumerate(jobs, 1):
            self._put_wall(number, job)
        page.take(6)
        page.paragraph(_KEY, style=styles.PARAGRAPH._replace(color=styles.MUTED))
        page.heading("Conventions and sources")
        page.paragraph("\n".join(CONVENTIONS))
        page.finish()
        for index, count in enumerate([book.printed_pages - sum(pages), *pages]):
            self._counts.put("pages", index, count)

    def _put_wall(self, number: int, job: Job) -> None:
        page = self._page

        def its(name: Expr | str) -> Expr:
            return names.of_wall(number, name)

        has_soil = page.book.has(its(HAS_SOIL))
        scenario = its(names.SCENARIO_USED)
        pile = call("IF", its(names.PILE_FORCE) == "", "-", its(names.PILE_FORCE))
        count = its(names.WARNING_COUNT)
        problem = its(names.SOIL_PROBLEM if has_soil else names.PROBLEM)
        results = (names.HEIGHT, names.SECTION, names.RESULTANT, names.BASE_MOMENT, names.PEAK_PRESSURE)
        lines = max(
            lines_of(name_of(job), (_WALL_SPAN - 0.5) * _COLUMN_WIDTH),
            *(lines_of(name, (_SCENARIO_SPAN - 0.5) * _COLUMN_WIDTH) for name in ("", *job.scenarios)),
        )
        row = page.take(lines * LINE + 4.5)
        *_, warnings, _ = self._put_row(
            row,
            [
                call("ROWS", self._counts.part("pages", 0, number)),
                join(its(names.WALL_NAME), ""),
                call("IF", scenario == "", "all loads", scenario),
                *map(its, results),
                call("IF", its(HAS_SOIL), "", pile) if has_soil else pile,
                call("IF", problem == "", call("IF", count == 0, "None", count), "Bad input"),
                1 + call("SUM", self._counts.part("pages", 0, number)),
            ],
        )
        page.sheet.mark_where(warnings, f'{warnings}<>"None"', color=styles.ALERT)
        if has_soil:
            totals = ["with soil and water", its(names.TOTAL_FORCE), its(names.TOTAL_MOMENT), pile]
            label, force, moment, on_pile = (call("IF", its(HAS_SOIL), each, "") for each in totals)
            cells = [None, label, None, None, None, force, moment, None, on_pile, None, None]
            self._put_row(page.take(LINE + 4.5), cells)

    def _put_row(self, row: int, values: Sequence[Any], **look: Any) -> list[Expr]:
        page = self._page
        cells = []
        left = 1
        for value, (_, span, dimension) in zip(values, _TABLE, strict=True):
            style = _TEXT if dimension is None else page.book.number(dimension, _NUMBER)
            if dimension is Dimension.NONE:
                style = _NUMBER.showing("0_)")
            cells.append(page.sheet.put(row, left, value, style._replace(**look), columns=span))
            left += span
        return cells
