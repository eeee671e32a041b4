"""The page of results: each part's force and moment, the warnings, the diagram and the table."""

from collections.abc import Sequence
from typing import Any

from ..._core.job import Job
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names, styles
from ..charts import Frame, Line
from ..page import HEADING_HEIGHT, LINE, Page, depth_style, lines_of, pressure_axis
from . import layout
from .cells import whole
from .computed import NOTICE
from .forces import Thrust
from .table import Table

WIDTHS = (7, 10, 13, 13, 12.5, 12.5, 12.5, 12.5)
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
_FORCE = Dimension.LINE_LOAD
_RESULTS = {"Force": _FORCE, "Depth": _LENGTH, "Moment": Dimension.MOMENT}
_LEAST_CHART = 220
_LOOKS: tuple[dict[str, Any], ...] = (
    {"color": charts.ORANGE, "dash": "dash"},
    {"color": charts.BLUE, "dash": "sysDot"},
    {"color": charts.GREEN, "dash": "dashDot"},
    {"width": 2.5},
)


def put_parts(page: Page, firsts: Sequence[int], values: Sequence[Sequence[Expr]] | None = None) -> None:
    """A table of the parts, whose four columns start at `firsts`. With `values` its cells get their names."""
    book, sheet = page.book, page.sheet
    spans = [
        following - first for first, following in zip(firsts, [*firsts[1:], page.columns + 1], strict=True)
    ]

    def put_row(texts: Sequence[str | Expr], looks: Sequence[styles.Style]) -> list[Expr]:
        row = page.take(LINE + 1.5)
        return [
            sheet.put(row, first, text, look, columns=span)
            for first, text, look, span in zip(firsts, texts, looks, spans, strict=True)
        ]

    page.paragraph(names.SOIL_BASIS)
    titles = map(book.label, ("Force", "Its depth", "M about base"), _RESULTS.values())
    put_row(["Part", *titles], [styles.HEADER] * len(firsts))
    for index, part in enumerate(layout.PARTS):
        boxed = styles.TABLE_NUMBER._replace(border="box", bold=part == "Total")
        looks = [
            boxed._replace(align="left", indent=1),
            *(book.number(each, boxed) for each in _RESULTS.values()),
        ]
        named = [Expr(f"{part}{result}") for result in _RESULTS]
        _, *cells = put_row([part, *(values[index] if values else named)], looks)
        for name, cell in zip(named, cells, strict=True) if values else ():
            book.name(name, cell)


def put_forces(page: Page, thrusts: Sequence[Thrust], vertical: Expr, wedge: Expr, problem: Expr) -> None:
    book = page.book

    def checked(value: Expr) -> Expr:
        return call("IF", problem == "", value, call("NA"))

    page.heading("Forces and moments")
    values = [(force, call("IF", force == 0, 0, moment / force), base) for force, moment, base in thrusts]
    put_parts(page, (1, 3, 5, 7), [list(map(checked, row)) for row in values])
    vertical = book.name("VerticalEarthForce", page.side.add("Vertical earth force", checked(vertical)))
    wedge = book.name("WedgeWeight", page.side.add("The wedge's weight", checked(wedge)))
    others = join(
        call(
            "IF",
            vertical == 0,
            "",
            join(
                " The earth's vertical force is ", book.in_words(vertical, _FORCE), ", downward if positive."
            ),
        ),
        call(
            "IF",
            wedge == 0,
            "",
            join(" The heel's wedge has an effective weight of ", book.in_words(wedge, _FORCE), "."),
        ),
    )
    scope = page.side.add(
        "Scope", "M is of the pressure above the base. Embedment, struts, members and slopes are not checked."
    )
    page.paragraph(join(scope, others), 2)


def put_warnings(page: Page, job: Job, warnings: Expr, *, has_notice: bool) -> None:
    known = " ".join([*job.soil_diagram.warnings, NOTICE if has_notice else ""])
    cell = page.book.name(names.SOIL_WARNINGS, page.side.add("The warnings, or the problem", warnings))
    page.heading("Warnings")
    shown = page.paragraph(
        call("IF", cell == "", "None.", cell), lines_of(known, sum(WIDTHS)) + (1 if job.is_final else 4)
    )
    page.sheet.mark_where(shown, f'{shown}<>"None."', color=styles.ALERT)


def put_pressures(page: Page, table: Table, problem: Expr, used: int) -> None:
    """The diagram, and the table, of which `used` rows are filled now."""
    rows = table.depths.table
    # A table that does not fit under the diagram starts the next page.
    height = page.room - 2 * HEADING_HEIGHT - (2 + rows.count) * LINE
    if height < _LEAST_CHART:
        height = max(page.room - HEADING_HEIGHT, _LEAST_CHART)
    page.heading("Pressure diagram", followed_by=height)
    top, count = page.space(height)
    depths = whole(rows, table.depths.depth)
    pressures = [whole(rows, cell) for cell in table.pressures]
    lines = [
        Line(part, x, depths, **look) for part, x, look in zip(layout.PARTS, pressures, _LOOKS, strict=True)
    ]
    base = [(0, names.HEIGHT), (call("MAX", *pressures), names.HEIGHT)]
    lines.append(charts.line_through(page.side, "Excavation base", base, color=charts.GRAY, width=0.75))
    # Net water pressure can be negative.
    charts.add_depth_chart(
        page.sheet, Frame(top, 1, count, page.columns), lines, pressure_axis(page.book), from_zero=False
    )
    _put_table(page, table, problem, used)


def _put_table(page: Page, table: Table, problem: Expr, used: int) -> None:
    book = page.book
    sheet = page.sheet
    rows = table.depths.table
    style = book.number(_PRESSURE, styles.TABLE_NUMBER)
    columns = {
        "Layer": (table.layer, styles.SMALL._replace(align="center")),
        book.label("Depth", _LENGTH): (table.depths.depth, depth_style(styles.TABLE_NUMBER)),
        "σz, effective": (table.stress, style),
        "Earth, vertical": (table.vertical, style._replace(color=styles.MUTED)),
    }
    for part, cell in zip(layout.PARTS, table.pressures, strict=True):
        columns[part] = (cell, style._replace(bold=part == "Total"))
    heading = page.table_heading(book.label("Horizontal pressures", _PRESSURE), followed_by=6 * LINE)
    header = page.take(LINE + 1.5)
    sheet.put_across(header, 1, list(columns), styles.HEADER)
    if used * LINE > page.room:
        page.repeat(heading, header)
    top = page.take(LINE, rows.count)
    for index in range(rows.count):
        for column, (cell, look) in enumerate(columns.values(), 1):
            # With a problem, the first row shows an error and the rest are blank.
            if index:
                value = call("IF", table.depths.is_spare | (problem != ""), "", cell)
            else:
                value = call("IF", problem == "", cell, call("NA"))
            sheet.put(top + index, column, rows.of_row(value, index), look)
    sheet.mark_where(sheet.range(top, 1, rows.count, len(columns)), f"ISNUMBER($B{top})", border="box")
    book.name(layout.DEPTHS, sheet.range(top, 2, rows.count))
    for column, part in enumerate(layout.PARTS, len(columns) - len(layout.PARTS) + 1):
        book.name(f"{part}Pressure", sheet.range(top, column, rows.count))
    page.finish(top + used - 1)
