"""Lines of live text, and how they are fitted to pages whose size cannot follow an edit."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

from ..._formulas.expression import Expr, call, join, literal
from ..lines import Lines
from ..page import LINE, Page
from ..side import Columns, Side
from .cells import told_if

# What fits beside the labels.
LINE_LETTERS = 96
# Values that are listed have wide gaps between them, and a space is narrow.
_LIST_LETTERS = 106
_MOST_LINES = 200


class Detail(IntEnum):
    """The finest details are the first to be left out, where that brings the working onto one page."""

    ESSENTIAL = 0
    NUMBERS = 1
    TRAPEZOIDS = 2


class Line(NamedTuple):
    """A `label` of None goes on from the line before. Empty text is not printed."""

    label: str | Expr | None
    text: str | Expr
    is_heading: bool = False
    detail: Detail = Detail.ESSENTIAL


def note(label: str | Expr | None, text: str | Expr, when: Expr, *, is_heading: bool = False) -> Line:
    return Line(label, told_if(when, text), is_heading)


def notes(label: str, texts: Sequence[str | Expr], when: Expr) -> list[Line]:
    return [note(None if index else label, text, when) for index, text in enumerate(texts)]


def on_one_line_or_two(table: Columns, texts: tuple[Expr, Expr], when: Expr) -> list[Line]:
    """For any one row of the table, under the name in its column place."""
    first, second = (table.add("in words", told_if(when, text)) for text in texts)
    fits = call("LEN", join(first, second)) <= _LIST_LETTERS
    return [Line(table.here("place"), join(first, told_if(fits, second))), note(None, second, ~fits)]


def for_each_row(table: Columns, *lines: Line) -> list[Line]:
    """Lines whose formulas are of the table's cells, for one row after another."""

    def of_row(text: Any, index: int) -> Any:
        return table.of_row(text, index) if isinstance(text, Expr) else text

    cells = [line._replace(text=table.add("printed", literal(line.text))) for line in lines]
    return [
        line._replace(label=of_row(line.label, index), text=of_row(line.text, index))
        for index in range(table.count)
        for line in cells
    ]


def print_on_this_page(page: Page, lines: Sequence[Line], next_page: str) -> list[Line]:
    """Returns them again, empty but for those that find no room here and belong on the next page."""
    room = _room(page)
    table, count = _counted(page.side, lines)
    # The last row then says where the rest are.
    moves = table.add("moves", (count > room) & (table.here("so far") >= room))
    continued = note(" ", f"Continued on {next_page}.", count > room)
    _print(page, [*_kept(table, lines, ~moves), continued], room)
    return _kept(table, lines, moves)


def print_on_pages(page: Page, lines: Sequence[Line], always: Detail) -> None:
    """`always` is the finest detail that is printed even if it takes a further page."""
    table, _ = _counted(page.side, lines)
    details = table.add_values("detail", [int(line.detail) for line in lines])
    finest: Any = int(max(Detail))
    for level in range(always, len(Detail)):
        count = call("SUMPRODUCT", (details <= level) * (table.all("text") != ""))
        finest = call("IF", count <= _room(page), level, finest)
    is_kept = table.here("detail") <= page.side.add("The finest detail that is printed", finest)
    _print(page, _kept(table, lines, is_kept), _MOST_LINES)


def _room(page: Page) -> int:
    """`Lines` keeps a page's last row for itself."""
    return int(page.room / LINE) - 1


def _counted(side: Side, lines: Sequence[Line]) -> tuple[Columns, Expr]:
    """A table with the columns text and "so far", and how many of the lines are not empty."""
    table = side.table("The page's lines", len(lines))
    table.add_values("text", [line.text for line in lines])
    is_used = call("IF", table.here("text") == "", 0, 1)
    table.add_running("so far", is_used, Expr("{last}") + is_used)
    return table, side.add("Those that are not empty", table.last("so far"))


def _kept(table: Columns, lines: Sequence[Line], test: Expr) -> list[Line]:
    text = told_if(test, table.here("text"))
    return [line._replace(text=table.of_row(text, index)) for index, line in enumerate(lines)]


def _print(page: Page, each: Sequence[Line], room: int) -> None:
    lines = Lines()
    for line in each:
        if line.label is not None:
            lines.label(line.label)
        lines.add(line.text, is_heading=line.is_heading)
    lines.print_on(page, room)
