"""Lines and labels that become one chart. Their x and y are in points, from its top left corner."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._formulas.expression import Expr, call
from .. import charts
from ..page import Page
from ..side import Columns
from .fitting import OUTSIDE, TEXT_HEIGHT, Wish, fit

Point = tuple[Value, Value]


class Pen(NamedTuple):
    color: str = charts.BLACK
    width: float = 0.5
    dash: str = "solid"
    marker: str | None = None


class Ink(NamedTuple):
    color: str = charts.BLACK
    is_bold: bool = False


THIN = Pen(charts.GRAY)
WALL = Pen(width=3.5)
GROUND = Pen(width=1.25)
LOAD = Pen(charts.ORANGE, 0.75)
HEAVY_LOAD = Pen(charts.ORANGE, 1.5)
WHEEL = Pen(charts.ORANGE, 0, marker="circle")
CENTERLINE = Pen(dash="lgDashDot")
SECTION = Pen(charts.BLUE, 1, "dash")
PLAIN = Ink()
LOAD_NUMBER = Ink(charts.ORANGE, is_bold=True)


def arrow(tip: Point, back: Point, length: Value, head: Value = 4) -> list[Point]:
    """From its tail. `back` is the unit vector from the tip to the tail."""
    (x, y), (dx, dy) = tip, back
    barbs = [(x + head * (dx + turn * dy), y + head * (dy - turn * dx)) for turn in (0.28, -0.28)]
    return [(x + length * dx, y + length * dy), tip, *barbs, tip]


def dimension(start: Point, end: Point, along: Point, head: Value = 3.5) -> list[Point]:
    """A line with an arrowhead and a tick at each end. `along` is the unit vector from start to end."""
    dx, dy = along
    ticks = [[(x - 3 * dy, y - 3 * dx), (x + 3 * dy, y + 3 * dx)] for x, y in (start, end)]
    return [*ticks[0], *arrow(start, along, 0, head)[1:], *arrow(end, (-dx, -dy), 0, head)[1:], *ticks[1]]


def head_within(span: Value) -> Value:
    """The length of a dimension's arrowheads, which shrink where it is short."""
    return np.minimum(3.5, np.abs(span) / 3)


def box(left: Value, top: Value, right: Value, bottom: Value) -> list[Point]:
    return [(left, bottom), (left, top), (right, top), (right, bottom), (left, bottom)]


class Canvas:
    """A thing is drawn only `when` that holds. With `rows`, it is drawn for each row of that table."""

    def __init__(self, page: Page, title: str, size: tuple[float, float]) -> None:
        self.page = page
        self.title = title
        self.width, self.height = size
        self._points: dict[Pen, list[Point | None]] = defaultdict(list)
        self._curves: list[charts.Series] = []
        self._fixed: list[tuple[Sequence[Any], str, Ink]] = []
        self._wishes: list[Wish] = []

    def cell(self, label: str, value: Value) -> Value:
        """A formula gets a cell of its own, so that those that use it stay short."""
        return self.page.side.add(f"{self.title}: {label}", value) if isinstance(value, Expr) else value

    def table(self, title: str, count: int) -> Columns:
        return self.page.side.table(f"{self.title}: {title}", count)

    def line(
        self, pen: Pen, points: Sequence[Point], when: Value = True, rows: Columns | None = None
    ) -> None:
        shown = [np.where(when, value, OUTSIDE) for point in points for value in point]
        for values in _for_each(rows, shown):
            self._points[pen] += [*zip(values[::2], values[1::2], strict=True), None]

    def curve(self, pen: Pen, x: Expr, y: Expr) -> None:
        """A line through the points of two ranges."""
        self._curves.append(charts.Series(self.title, x, y, *pen))

    def label(
        self,
        text: str | Expr,
        at: Point,
        side: str = "ctr",
        ink: Ink = PLAIN,
        when: Value = True,
        rows: Columns | None = None,
    ) -> None:
        """Text in a place that is known to be free. `side` is l, r or ctr."""
        shown = [_text_when(when, text), *(np.where(when, value, OUTSIDE) for value in at)]
        self._fixed += [(values, side, ink) for values in _for_each(rows, shown)]

    def fit_label(
        self,
        text: Expr,
        at: Point,
        step: Point,
        side: str = "ctr",
        ink: Ink = PLAIN,
        when: Value = True,
        rows: Columns | None = None,
        *,
        is_needed: bool = False,
    ) -> None:
        """Text that moves by steps to clear what was fitted or kept clear before it.

        If it finds no room it is left out, unless it `is_needed`.
        """
        shown = [_text_when(when, text), *at, *step, None, TEXT_HEIGHT / 2, int(is_needed)]
        self._wishes += [Wish(values, side, ink) for values in _for_each(rows, shown)]

    def keep_clear(self, first: Point, last: Point, when: Value = True, rows: Columns | None = None) -> None:
        """Keep later labels out of the box with these top left and bottom right corners."""
        middle = [np.where(when, (a + b) / 2, OUTSIDE) for a, b in zip(first, last, strict=True)]
        halves = [np.where(when, (b - a) / 2, 0) for a, b in zip(first, last, strict=True)]
        shown = [" ", *middle, 0, 0, *halves, 1]
        self._wishes += [Wish(values) for values in _for_each(rows, shown)]

    def finish(self, row: int) -> None:
        """Write the points beside the page, and put the chart at this row."""
        lines = [
            charts.line_through(self.page.side, self.title, points[:-1], **pen._asdict())
            for pen, points in self._points.items()
        ]
        labels = self._fixed_labels()
        if self._wishes:
            labels += fit(self.page.side, self.title, (self.width, self.height), self._wishes)
        charts.add_drawing(self.page.sheet, row, (self.width, self.height), self._curves + lines, labels)

    def _fixed_labels(self) -> list[charts.Label]:
        table = self.table("labels", len(self._fixed))
        columns = ("text", "x", "y")
        for place, label in enumerate(columns):
            table.add_values(label, [values[place] for values, _, _ in self._fixed])
        return [
            charts.Label(table.at("text", index), table.at("x", index), table.at("y", index), side, *ink)
            for index, (_, side, ink) in enumerate(self._fixed)
        ]


def _text_when(when: Value, text: str | Expr) -> str | Expr:
    # For an empty name, a chart would show "Series 7".
    return call("IF", when, text, " ") if isinstance(when, Expr) else text


def _for_each(rows: Columns | None, values: Sequence[Any]) -> list[Sequence[Any]]:
    if rows is None:
        return [values]
    return [
        [rows.of_row(value, index) if isinstance(value, Expr) else value for value in values]
        for index in range(rows.count)
    ]
