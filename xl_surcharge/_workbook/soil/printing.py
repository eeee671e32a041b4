"""The soil's lines of live text, and which of them print on pages whose number cannot follow an edit."""

import textwrap
from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

from ..._formulas.expression import Expr, call, join
from ..flow import LETTERS, Flow, Look
from ..side import Columns, Side
from .cells import told_if

# Equations and lists of values have more narrow letters than prose.
NARROW_LETTERS = LETTERS + 6
INDENT = "     "
_LEFT_OUT = "Some equations are left out, for lack of room. The final package prints them all."


class Detail(IntEnum):
    """The finest details are the first to be left out, if the pages do not hold them."""

    ESSENTIAL = 0
    EQUATIONS = 1
    # How the values for a heel, and for a water table under a slope, come about.
    DERIVATIONS = 2
    NUMBERS = 3
    TRAPEZOIDS = 4


class PrintedLine(NamedTuple):
    """A line of the soil's working. One of empty text is not printed."""

    text: Expr
    look: Look = Look.PLAIN
    detail: Detail = Detail.ESSENTIAL


def heading(text: str, when: Expr) -> PrintedLine:
    return PrintedLine(told_if(when, text), Look.HEADING)


def note(label: str | Expr | None, text: str | Expr, when: Expr) -> PrintedLine:
    """With no label, it goes on from the line before."""
    return PrintedLine(told_if(when, join(INDENT, text) if label is None else join(label, ":  ", text)))


def notes(label: str, texts: Sequence[str | Expr], when: Expr) -> list[PrintedLine]:
    return [note(None if index else label, text, when) for index, text in enumerate(texts)]


def prose(text: str, when: Expr) -> list[PrintedLine]:
    return [PrintedLine(told_if(when, line)) for line in textwrap.wrap(text, LETTERS)]


def only_with(detail: Detail, *lines: PrintedLine) -> list[PrintedLine]:
    return [line._replace(detail=max(line.detail, detail)) for line in lines]


def on_one_line_or_two(table: Columns, texts: tuple[Expr, Expr], when: Expr) -> list[PrintedLine]:
    """For any one row of the table, after the name in its column place."""
    place = table.here("place")
    first, second = (table.add("in words", told_if(when, text)) for text in texts)
    fits = call("LEN", join(place, first, second)) <= NARROW_LETTERS
    return [note(place, join(first, told_if(fits, second)), when), note(None, second, ~fits)]


def for_each_row(table: Columns, *lines: PrintedLine) -> list[PrintedLine]:
    """Lines whose formulas are of the table's cells, for one row after another."""
    cells = [line._replace(text=table.add("printed", line.text)) for line in lines]
    return [line._replace(text=table.of_row(line.text, row)) for row in range(table.count) for line in cells]


def write_lines(flow: Flow, side: Side, given: Sequence[PrintedLine], working: Sequence[PrintedLine]) -> Expr:
    """Returns the count of the lines that are not trapezoids."""
    lines = [*given, *working]
    table = side.table("The soil's lines", len(lines))
    texts = table.add_values("text", [line.text for line in lines])
    details = table.add_values("detail", [int(line.detail) for line in lines])
    finest: Any = int(Detail.ESSENTIAL)
    counts = {
        level: side.add(f"Lines to detail {level}", call("SUMPRODUCT", (details <= level) * (texts != "")))
        for level in range(Detail.EQUATIONS, len(Detail))
    }
    for level, count in counts.items():
        finest = call("IF", count <= flow.room, level, finest)
    finest = side.add("The finest detail that is printed", finest)
    for row, line in enumerate(lines):
        if row == len(given):
            flow.start_second_part()
            flow.add(_LEFT_OUT, finest < int(Detail.DERIVATIONS), Look.ALERT)
        flow.add(table.at("text", row), finest >= int(line.detail), line.look)
    return counts[Detail.NUMBERS]
