"""Printed text that follows the inputs. It closes up over lines that do not apply, and runs over pages."""

from collections.abc import Callable
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

from .._formulas.expression import Expr, call, join
from . import styles
from .page import Page
from .side import Columns, Side
from .typed import WRITE_AGAIN

HEIGHT = 11.25
# So many letters fit a line of prose. One that is longer all the same shrinks rather than lose its end.
LETTERS = 118
MOST_LINES = 5
_KEPT_WITH_HEADING = 2
_INDENT = "     "
_MARK = "¤"
_STYLE = styles.SMALL._replace(shrink=True)


class Look(IntEnum):
    PLAIN = 0
    ALERT = 1
    TITLE = 2
    HEADING = 3


class _Entry(NamedTuple):
    text: str | Expr
    look: Look
    lines: int


class Figures(NamedTuple):
    """A page whose foot can take running text. `put_chart` has yet to add a chart of so many lines."""

    page: Page
    put_chart: Callable[[], None] | None = None
    chart_lines: int = 0


class Flow:
    """Empty text is not printed. `side` takes the list of all that could be.

    `room` and `first_part_lines` are cells that count the lines that the pages hold, and those that are used
    before the second part.
    """

    def __init__(self, side: Side) -> None:
        self._side = side
        self._entries: list[_Entry] = []
        self._second_part = 0
        self._stretches: list[tuple[Page, int, int]] = []
        self._counts = side.table("Printed lines", 1)
        self._counts.reserve("room")
        self._counts.reserve("first part")
        self.room = self._counts.at("room", 0)
        self.first_part_lines = self._counts.at("first part", 0)

    def add(
        self, text: str | Expr, when: Expr | None = None, look: Look = Look.PLAIN, *, lines: int = 1
    ) -> None:
        """With more `lines`, it is broken at spaces."""
        self._entries.append(_Entry(text if when is None else call("IF", when, text, ""), look, lines))

    def heading(self, text: str | Expr, when: Expr | None = None) -> None:
        if self._entries:
            self.add(" ", when)
        self.add(text, when, Look.HEADING)

    def start_second_part(self) -> None:
        """What follows starts on the next worksheet, if that one holds all of it."""
        self._second_part = len(self._entries)

    @property
    def lines_held(self) -> int:
        return sum(count for _, _, count in self._stretches)

    def run_on(self, page: Page, least: int = 0, *, leaving: int = 0) -> None:
        """Take the rest of the page's paper but for `leaving` lines, and more of it for at least so many."""
        while True:
            page.keep_together(4 * HEIGHT)
            count = lines_left_on(page) - leaving
            self._stretches.append((page, page.take(HEIGHT, count + 2) + 1, count))
            least -= count
            if least <= 0:
                return

    def print(self) -> None:
        every = self._list()
        total = self._side.add("Lines to print", every.last("lines so far"))
        done = 0
        for page, top, count in self._stretches:
            _put_lines(page, every, total, top, range(done, done + count))
            done += count
        lost = f"There is no room for the rest: {WRITE_AGAIN}."
        is_lost = total > done
        page.sheet.put(top + count, 1, call("IF", is_lost, lost, ""), styles.PROBLEM._replace(wrap=False))

    def _list(self) -> Columns:
        side = self._side
        long = [entry for entry in self._entries if entry.lines > 1]
        broken = _break_lines(side, [entry.text for entry in long])
        lines: list[tuple[str | Expr, Look]] = []
        paragraphs = iter(range(len(long)))
        for number, (text, look, count) in enumerate(self._entries):
            if number == self._second_part:
                gap_row = len(lines)
                lines.append((Expr('""'), Look.PLAIN))
            if count == 1:
                lines.append((text, look))
                continue
            row = next(paragraphs)
            labels = [*(f"line {line}" for line in range(1, count)), f"rest {count - 1}"]
            lines += [(broken.at(label, row), look) for label in labels]

        every = side.table("Every line that could be printed", len(lines))
        every.add_values("text", [text for text, _ in lines])
        every.add_values("look", [int(look) for _, look in lines])
        text = every.here("text")
        counts = every.add("counts", call("IF", text == "", 0, 1))
        self._counts.put("room", 0, self.lines_held - (1 + _KEPT_WITH_HEADING) * (len(self._stretches) - 1))
        self._counts.put("first part", 0, call("SUM", every.part("counts", 0, gap_row + 1)))
        held: dict[Page, int] = {}
        for page, _, count in self._stretches:
            held[page] = held.get(page, 0) + count
        first, second, *_ = held.values()
        second_part = call("SUM", every.all("counts")) - self.first_part_lines
        gap = call("IF", second_part < second, first - self.first_part_lines, 0)
        every.reserve("blank lines")
        every.put("blank lines", gap_row, call("MAX", gap, 0))
        is_title = (counts == 1) & (every.here("look") >= int(Look.TITLE))
        ends = side.across(
            "The last line of each page", list(accumulate(count for _, _, count in self._stretches))
        )
        # A title goes to the next page with its first line, and a heading with its first few.
        left = ends - Expr("{last}")
        kept = 1 + _KEPT_WITH_HEADING * (every.here("look") == int(Look.HEADING))
        is_alone = call("IF", is_title, call("SUMPRODUCT", (left > 0) * (left <= kept) * left), 0)
        every.add_running(
            "lines so far", counts, Expr("{last}") + counts + every.here("blank lines") + is_alone
        )
        every.add_running("title", text, call("IF", is_title, text, Expr("{last}")))
        return every


def _break_lines(side: Side, texts: list[str | Expr]) -> Columns:
    """Columns "line 1", "rest 1" and so on. A line that runs on is indented."""
    table = side.table("Paragraphs, broken into lines", len(texts))
    table.add_values("rest 0", texts)
    rest = table.here("rest 0")
    for line in range(1, MOST_LINES):
        head = call("LEFT", rest, LETTERS)
        spaces = call("LEN", head) - call("LEN", call("SUBSTITUTE", head, " ", ""))
        space = call("IFERROR", call("FIND", _MARK, call("SUBSTITUTE", head, " ", _MARK, spaces)), 0)
        is_whole = call("LEN", rest) <= LETTERS
        end = table.add(f"end {line}", call("IF", is_whole | (space <= len(_INDENT)), LETTERS, space))
        table.add(f"line {line}", call("LEFT", rest, end))
        rest = table.add(
            f"rest {line}", call("IF", is_whole, "", join(_INDENT, call("MID", rest, end + 1, 2000)))
        )
    return table


def lines_left_on(page: Page) -> int:
    """A row is kept above them and one below."""
    return int(page.room / HEIGHT) - 2


def _put_lines(page: Page, every: Columns, total: Expr, top: int, lines: range) -> None:
    sheet = page.sheet
    shown = page.side.table("Which of the lines stands in each row", len(lines))
    shown.add_values("line", [line + 1 for line in lines])
    number = shown.here("line")
    so_far = every.all("lines so far")
    found = call("IFERROR", call("MATCH", number - 1, so_far, 1), 0) + 1
    found = shown.add("the next row", call("IF", number > total, 1, found))
    row = shown.add("its row", call("IF", call("INDEX", so_far, found) == number, found, 0))
    look = shown.add("look", call("IF", row == 0, 0, call("INDEX", every.all("look"), row)))
    text = shown.add("text", call("IF", row == 0, "", call("INDEX", every.all("text"), row)))
    for index in range(shown.count):
        sheet.put(top + index, 1, shown.at("text", index), _STYLE, columns=page.columns)
    if lines.start:
        goes_on = call("AND", call("TRIM", text) != "", look < int(Look.TITLE))
        continued = join(call("LEFT", call("INDEX", every.all("title"), row), LETTERS - 20), ", continued")
        sheet.put(
            top - 1, 1, shown.of_row(call("IF", goes_on, continued, ""), 0), styles.NOTE, columns=page.columns
        )

    cells = sheet.range(top, 1, shown.count, page.columns)
    first = shown.of_row(look, 0)
    sheet.mark_where(cells, f"{first}={Look.HEADING:d}", color=styles.ACCENT, border="under")
    sheet.mark_where(cells, f"{first}={Look.TITLE:d}", color=styles.INK)
    sheet.mark_where(cells, f"{first}={Look.ALERT:d}", color=styles.ALERT, bold=False)
