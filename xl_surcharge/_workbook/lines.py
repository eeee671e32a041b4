"""Printed lines of live text, which close up over those that do not apply."""

from typing import NamedTuple

from .._formulas.expression import Expr, call, join
from . import styles
from .page import LINE, Page, unless_blank
from .side import Columns, Side
from .stored.calculation import Calculation
from .typed import WRITE_AGAIN

# A line with unusually long numbers shrinks rather than lose its result.
_STYLE = styles.SMALL._replace(shrink=True)
_CONTINUED = "Continued on the next page."
_BEYOND_PRINT_AREA = "If the lines outgrow the print area, extend it."


class _Line(NamedTuple):
    label: str | Expr | None
    text: str | Expr
    # The numbers, from 1, of the lines that hold its label and its heading.
    group: int
    heading: int


class Lines:
    """A label stands beside the first line that is printed after it. A line of empty text is not printed."""

    def __init__(self) -> None:
        self._lines: list[_Line] = []
        self._label: str | Expr | None = " "
        self._group = 1
        self._heading = 0

    def label(self, text: str | Expr) -> None:
        self._label = text if isinstance(text, Expr) else text or " "
        self._group = len(self._lines) + 1

    def add(self, text: str | Expr, *, is_heading: bool = False) -> None:
        if is_heading:
            self._heading = len(self._lines) + 1
        self._lines.append(_Line(self._label, text, self._group, self._heading))
        self._label = None

    def print_on(self, page: Page, room: int) -> None:
        """Labels go in the page's first column. `room` is how many lines the page may come to show."""
        every = self._list(page.side)
        shown = _closed_up(page.side, every, min(room, len(self._lines)))
        page.side.add(_BEYOND_PRINT_AREA, None)
        # The last row of each page, by the number of lines down to there.
        ends: dict[int, int] = {}
        done = 0
        while done < shown.count:
            page.keep_together(3 * LINE)
            if done:
                _say_what_continues(page, every, shown.at("its row", done))
            count = min(int(page.room / LINE) - 1, shown.count - done)
            _put_rows(page, every, shown, range(done, done + count))
            done += count
            more = _CONTINUED if done < shown.count else f"There is no room for the rest: {WRITE_AGAIN}."
            total = every.at("lines so far", every.count - 1)
            ends[done] = page.take(LINE)
            page.sheet.put(
                ends[done],
                page.columns,
                call("IF", total > done, more, ""),
                styles.NOTE._replace(align="right"),
            )

        def print_used_pages(calculated: Calculation) -> None:
            used = min(calculated.value_of(total.text), done)
            page.finish(next(row for lines, row in ends.items() if lines >= used))

        page.book.once_calculated.append(print_used_pages)

    def _list(self, side: Side) -> Columns:
        every = side.table("Every line that could be printed", len(self._lines))
        every.add_values("label", [line.label for line in self._lines])
        every.add_values("label's row", [line.group for line in self._lines])
        every.add_values("heading's row", [line.heading for line in self._lines])
        every.add_values("text", [line.text for line in self._lines])
        counts = call("IF", every.here("text") == "", 0, 1)
        every.add_running("lines so far", counts, Expr("{last}") + counts)
        return every


def _closed_up(side: Side, every: Columns, count: int) -> Columns:
    shown = side.table("Which of them each printed line is", count)
    shown.add_values("line", range(1, count + 1))
    number = shown.here("line")
    counts = every.all("lines so far")
    before = call("IFERROR", call("MATCH", number - 1, counts, 1), 0)
    total = side.add("Lines to print", every.last("lines so far"))
    shown.add("its row", call("IF", number > total, "", before + 1))
    return shown


def _say_what_continues(page: Page, every: Columns, place: Expr) -> None:
    """At the top of a page, whose first line is in that row of `every`."""
    heading = call("INDEX", every.all("heading's row"), place)
    continued = join(call("INDEX", every.all("label"), heading), ", continued")
    text = call("IF", (heading == 0) | (heading == place), "", continued)
    page.sheet.put(page.take(LINE), 1, unless_blank(place, text), _STYLE._replace(bold=True), columns=2)


def _put_rows(page: Page, every: Columns, shown: Columns, indexes: range) -> None:
    sheet = page.sheet
    top = page.take(LINE, len(indexes))

    def of_line(column: str, index: int) -> Expr:
        return call("INDEX", every.all(column), shown.at("its row", index))

    for row, index in enumerate(indexes, top):
        place = shown.at("its row", index)
        group = of_line("label's row", index)
        label = call("INDEX", every.all("label"), group)
        if index != indexes.start:
            label = call("IF", group == of_line("label's row", index - 1), "", label)
        sheet.put(row, 1, unless_blank(place, label), _STYLE)
        sheet.put(row, 2, unless_blank(place, of_line("text", index)), _STYLE, columns=page.columns - 1)
    first = f"${shown.letter('its row')}{shown.top + indexes.start}"
    headings = every.all("heading's row")
    is_heading = f'IF({first}="",FALSE,INDEX({headings},{first})={first})'
    sheet.mark_where(
        sheet.range(top, 1, len(indexes), page.columns), is_heading, color=styles.ACCENT, border="over"
    )
