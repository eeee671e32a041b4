"""The printed results: each part's force and moment, the diagram and the table."""

from collections.abc import Sequence
from typing import Any

from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import charts, names, styles
from ..charts import Frame, Series
from ..flow import HEIGHT
from ..page import LINE, Page, depth_style, pressure_axis
from ..side import above
from . import layout
from .cells import in_row, numbered, told_if, whole
from .forces import Forces
from .table import SoilTable

WIDTHS = (11.5,) * 8
_DIAGRAM_HEIGHT = 240
_NO_CHANGE = 1e-5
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
    labels = [_if_included(part, f"{part}: not included") for part in layout.PARTS]
    for part, label, thrust in zip(layout.PARTS, labels, forces.thrusts, strict=True):
        boxed = styles.TABLE_NUMBER._replace(border="box", bold=part == "Total")
        looks = [book.number(dimension, boxed) for dimension in _RESULTS.values()]
        values = map(checked, (thrust.force, thrust.depth, thrust.base_moment))
        _, *cells = put_row([label, *values], [boxed._replace(align="left", indent=1), *looks])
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


def _if_included(part: str, otherwise: str) -> str | Expr:
    """With no soil, earth and water must not read as if they had been found to be 0."""
    return call("IF", layout.HAS_SOIL, part, otherwise) if part in ("Earth", "Water") else part


def put_diagram(page: Page, table: SoilTable) -> None:
    top, rows = page.space(_DIAGRAM_HEIGHT)
    depths = whole(table.depths.table, table.depths.depth)
    pressures = [whole(table.depths.table, cell) for cell in table.pressures]
    lines = [
        Series(part, x, depths, **look) for part, x, look in zip(layout.PARTS, pressures, _LOOKS, strict=True)
    ]
    base = [(0, names.HEIGHT), (call("MAX", *pressures), names.HEIGHT)]
    lines.append(charts.line_through(page.side, "Excavation base", base, color=charts.GRAY, width=0.75))
    # Net water pressure can be negative.
    charts.add_depth_chart(
        page.sheet, Frame(top, 1, rows, page.columns), lines, pressure_axis(page.book), from_zero=False
    )


def put_table(page: Page, table: SoilTable, problem: Expr) -> None:
    """Columns that the job does not use are blank, and those that few jobs use stand last."""
    book, sheet, rows = page.book, page.sheet, table.depths.table
    depth = table.depths.depth
    _name_columns(page, table, problem)
    stress, vertical = rows.add("σz", table.stress), rows.add("vertical", table.vertical)
    style = book.number(_PRESSURE, styles.TABLE_NUMBER)
    columns: list[tuple[str | Expr, Expr, styles.Style]] = [
        (book.label("Depth", _LENGTH), depth, depth_style(styles.TABLE_NUMBER)),
        *(
            (_if_included(part, ""), cell, style._replace(bold=part == "Total"))
            for part, cell in zip(layout.PARTS, table.pressures, strict=True)
        ),
        (told_if(layout.HAS_SOIL, "Layer"), rows.add("its layer", table.layer), styles.TABLE_NUMBER),
        (told_if(_has_any(whole(rows, stress)), "σz, effective"), stress, style),
        (told_if(_has_any(whole(rows, vertical)), "Earth, vertical"), vertical, style),
    ]
    page.heading(book.label("Horizontal pressures", _PRESSURE))
    header = page.take(LINE + 1.5)
    if rows.count * HEIGHT > page.room:
        page.repeat(1, header)
    top = page.take(HEIGHT, rows.count)

    # A row is left out if it says what the one above does.
    change = sum(abs(cell - above(cell)) for cell in (depth, vertical, *table.pressures))
    is_new = call("IF", table.depths.is_spare, 0, call("IFERROR", call("IF", change > _NO_CHANGE, 1, 0), 1))
    rows.add_running("printed so far", 1, Expr("{last}") + is_new)
    shown = numbered(page.side, "Which of the table's rows stands in each row", rows.count)
    found = call("IFERROR", call("MATCH", shown.here("number"), rows.all("printed so far"), 0), 0)
    row = shown.add("its row", call("IF", problem == "", found, 0))
    for column, (label, cell, look) in enumerate(columns, 1):
        name = sheet.put(header, column, label, styles.TABLE_NUMBER._replace(bold=True))
        value = call("IF", (row == 0) | (name == ""), "", in_row(rows, cell, row))
        for index in range(rows.count):
            sheet.put(top + index, column, shown.of_row(value, index), look)
    sheet.mark_where(sheet.range(header, 1, 1, len(columns)), f'A{header}<>""', fill=styles.HEADER_FILL)
    sheet.mark_where(sheet.range(top, 1, rows.count, len(columns)), f"ISNUMBER(A{top})", border="rule")


def _name_columns(page: Page, table: SoilTable, problem: Expr) -> None:
    """With a problem, the first row shows an error and the rest are blank."""
    rows = table.depths.table
    named = page.side.table("The table's named columns", rows.count)
    labels = (layout.DEPTHS.text, *(f"{part}Pressure" for part in layout.PARTS))
    for label, cell in zip(labels, (table.depths.depth, *table.pressures), strict=True):
        first = call("IF", problem == "", cell, call("NA"))
        later = call("IF", table.depths.is_spare | (problem != ""), "", cell)
        values = [rows.of_row(later if index else first, index) for index in range(rows.count)]
        page.book.name(label, named.add_values(label, values))


def _has_any(values: Expr) -> Expr:
    return call("IFERROR", (call("MAX", values) > 0) | (call("MIN", values) < 0), False)
