"""The printed results: each part's force and moment, the diagram and the table."""

from collections.abc import Sequence
from typing import Any

from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names, styles
from ..charts import Frame, Line
from ..page import LINE, Page, depth_style, pressure_axis
from . import layout
from .cells import told_if, whole
from .forces import Forces
from .table import Table

WIDTHS = (17, 9, 11.5, 11.5, 11, 11, 11, 11)
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
_FORCE = Dimension.LINE_LOAD
_RESULTS = {"Force": _FORCE, "Depth": _LENGTH, "Moment": Dimension.MOMENT}
_SCOPE = "M is of the pressure above the base. Embedment, struts, members and slopes are not checked."
_LOOKS: tuple[dict[str, Any], ...] = (
    {"color": charts.ORANGE, "dash": "dash"},
    {"color": charts.BLUE, "dash": "sysDot"},
    {"color": charts.GREEN, "dash": "dashDot"},
    {"width": 2.5},
)


def put_forces(page: Page, forces: Forces, problem: Expr) -> None:
    book, sheet = page.book, page.sheet

    def checked(value: Expr) -> Expr:
        return call("IF", problem == "", value, call("NA"))

    def put_row(values: Sequence[str | Expr], looks: Sequence[styles.Style]) -> list[Expr]:
        row = page.take(LINE + 1.5)
        cells = enumerate(zip(values, looks, strict=True))
        return [sheet.put(row, 2 * index + 1, value, look, columns=2) for index, (value, look) in cells]

    # The header of the layers beside it takes two lines.
    sheet.put(page.take(2 * LINE + 1.5), 1, "Forces and moments", styles.HEADING, columns=page.columns)
    page.paragraph(names.SOIL_BASIS)
    titles = map(book.label, ("Force", "Its depth", "M about base"), _RESULTS.values())
    put_row(["Part", *titles], [styles.HEADER] * 4)
    for part, thrust in zip(layout.PARTS, forces.thrusts, strict=True):
        boxed = styles.TABLE_NUMBER._replace(border="box", bold=part == "Total")
        looks = [book.number(dimension, boxed) for dimension in _RESULTS.values()]
        values = map(checked, (thrust.force, thrust.depth, thrust.base_moment))
        _, *cells = put_row([part, *values], [boxed._replace(align="left", indent=1), *looks])
        for result, cell in zip(_RESULTS, cells, strict=True):
            book.name(part + result, cell)
    page.paragraph(_SCOPE)
    others = (
        ("VerticalEarthForce", "The earth's vertical force, downward if positive, is ", forces.vertical),
        ("WedgeWeight", "The heel's wedge weighs ", forces.wedge),
    )
    told = []
    for name, text, value in others:
        force = book.name(name, page.side.add(name, checked(value)))
        told.append(told_if(force != 0, join(text, book.in_words(force, _FORCE), ". ")))
    page.paragraph(told_if(problem == "", join(*told)))


def put_diagram(page: Page, table: Table, rows: int) -> None:
    """It is so many lines high."""
    top = page.take(LINE, rows)
    depths = whole(table.depths.table, table.depths.depth)
    pressures = [whole(table.depths.table, cell) for cell in table.pressures]
    lines = [
        Line(part, x, depths, **look) for part, x, look in zip(layout.PARTS, pressures, _LOOKS, strict=True)
    ]
    base = [(0, names.HEIGHT), (call("MAX", *pressures), names.HEIGHT)]
    lines.append(charts.line_through(page.side, "Excavation base", base, color=charts.GRAY, width=0.75))
    # Net water pressure can be negative.
    charts.add_depth_chart(
        page.sheet, Frame(top, 1, rows, page.columns), lines, pressure_axis(page.book), from_zero=False
    )


def put_table(page: Page, table: Table, problem: Expr) -> None:
    book, sheet, rows = page.book, page.sheet, table.depths.table
    style = book.number(_PRESSURE, styles.TABLE_NUMBER)
    # A fluid pressure with no Gamma has no σz, and most earth pressure is horizontal.
    stress, vertical = (
        call("IF", page.side.add("The column is used", _has_any(whole(rows, cell))), cell, "-")
        for cell in (rows.add("σz", table.stress), rows.add("vertical", table.vertical))
    )
    columns = {
        "Layer": (call("IF", layout.HAS_SOIL, table.layer, "-"), styles.SMALL._replace(align="center")),
        book.label("Depth", _LENGTH): (table.depths.depth, depth_style(styles.TABLE_NUMBER)),
        "σz, effective": (stress, style),
        "Earth, vertical": (vertical, style._replace(color=styles.MUTED)),
    }
    for part, cell in zip(layout.PARTS, table.pressures, strict=True):
        columns[part] = (cell, style._replace(bold=part == "Total"))
    page.heading(book.label("Horizontal pressures", _PRESSURE))
    header = page.take(LINE + 1.5)
    sheet.put_across(header, 1, list(columns), styles.HEADER)
    if rows.count * LINE > page.room:
        page.repeat(1, header)
    top = page.take(LINE, rows.count)
    for column, (cell, look) in enumerate(columns.values(), 1):
        # With a problem, the first row shows an error and the rest are blank.
        sheet.put(top, column, rows.of_row(call("IF", problem == "", cell, call("NA")), 0), look)
        later = call("IF", table.depths.is_spare | (problem != ""), "", cell)
        for index in range(1, rows.count):
            sheet.put(top + index, column, rows.of_row(later, index), look)
    sheet.mark_where(sheet.range(top, 1, rows.count, len(columns)), f"ISNUMBER($B{top})", border="rule")
    book.name(layout.DEPTHS, sheet.range(top, 2, rows.count))
    for column, part in enumerate(layout.PARTS, len(columns) - len(layout.PARTS) + 1):
        book.name(f"{part}Pressure", sheet.range(top, column, rows.count))


def _has_any(values: Expr) -> Expr:
    return (call("MAX", values) > 0) | (call("MIN", values) < 0)  # type: ignore[no-any-return]
