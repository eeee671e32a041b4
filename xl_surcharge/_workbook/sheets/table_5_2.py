"""The sheet in the style of the manual's Table 5-2 and Figure 5-7: lines of point loads against a strip."""

from string import ascii_lowercase

from ..._core import caltrans, elastic
from ..._core.units import Dimension
from ..._formulas.expression import NEW_LINE, Expr, call, join, sentence
from .. import charts, names, styles
from ..charts import Frame, Series
from ..loads.wheels import Wheels, list_wheels
from ..loads.worked import Worked
from ..page import LINE, PORTRAIT_WIDTH, Page, depth_style, pressure_axis, unless_blank
from ..side import Columns
from ..typed import WRITE_AGAIN, read_inputs
from .table_5_3 import PressureRanges

TITLE = "Table 5-2"
MOST_LINES = 6
_LANE_WIDTH_FT = 12
_COLUMNS = MOST_LINES + 4
_FIRST_LINE = 3
_CHART_HEIGHT = 200
_ROW_HEIGHT = 11.25
_LENGTH = Dimension.LENGTH


def add_table_5_2(worked: Worked, table_5_3: PressureRanges) -> None:
    book = worked.book
    page = Page(book, TITLE, [PORTRAIT_WIDTH / _COLUMNS] * _COLUMNS)
    page.start()
    wheels = list_wheels(page.side, worked)
    problem, lane = _read_lane(page, wheels) if worked.layout.has_lane else (names.PROBLEM, [])
    title = "Table 5-2: point loads" + " against a strip load" * bool(lane)
    page.put_head(join(title, worked.if_one_scenario), problem)
    _put_list(page, worked, wheels)
    if lane:
        edges = (book.as_given(edge, _LENGTH) for edge in lane[1:])
        strip = "The strip of {} from {} to {} is for comparison only, and is not added to the loads."
        page.paragraph(sentence(strip, book.as_given(lane[0], Dimension.PRESSURE), *edges))
        chart_top, chart_rows = page.space(_CHART_HEIGHT)
    plotted = _put_table(page, worked, wheels, lane, table_5_3)
    if lane:
        lines = (
            Series("Point loads, summed", plotted.all("sum"), plotted.all("h"), width=2),
            Series("Strip load", plotted.all("σ"), plotted.all("h"), charts.ORANGE, dash="dash"),
        )
        frame = Frame(chart_top, 1, chart_rows, _COLUMNS)
        charts.add_depth_chart(page.sheet, frame, lines, pressure_axis(book))
    page.finish()


def _read_lane(page: Page, wheels: Wheels) -> tuple[Expr, list[Expr]]:
    """What is wrong with any input, and the Q, L1 and L2 of the strip to compare with."""
    units = page.book.units
    side = page.side
    width = round(units.from_us(_LANE_WIDTH_FT, _LENGTH), 6)
    (Q, L1, L2), problems = read_inputs(names.LANE_INPUTS, side)
    xs = wheels.table.all("x")
    centered = call("MAX", (call("MIN", xs) + call("MAX", xs) - width) / 2, 0)
    near = side.add("Strip's near edge", call("IF", L1 == "", centered, L1))
    far = call("IF", L2 == "", near + width, L2)
    own = call(
        "IF", problems == "", call("IF", far < near, "The strip's L2 must be at least its L1. ", ""), problems
    )
    problem = side.add("This sheet's problem", call("IF", names.PROBLEM == "", own, names.PROBLEM))
    values = {"Q": call("IF", Q == "", units.constant(caltrans.TRAFFIC), Q), "L1": near, "L2": far}
    return problem, [
        side.add(name, call("IF", problem == "", value, call("NA"))) for name, value in values.items()
    ]


def _put_list(page: Page, worked: Worked, wheels: Wheels) -> None:
    """Each load's share at the section, which it adds to the wheels' table as the column facing."""
    book = page.book
    sheet = page.sheet
    table = wheels.table
    page.heading("Each load's share at the section", note="Caltrans Eq. 5-1-5 to 5-1-7")
    is_cut_short = (wheels.needed > table.count) | (
        call("MAX", table.all("line")) > worked.layout.wheel_lines
    )
    cut_short = f"Not every load is shown here, but the sum has them all. For more room, {WRITE_AGAIN}."
    usual = "Q includes Factor. y is measured from the section checked. θ = atan(|y|/x), and f = cos²(1.1θ)."
    page.paragraph(
        call("IF", is_cut_short, cut_short, usual), 2, styles.PARAGRAPH._replace(color=styles.MUTED)
    )
    listed = {
        "Q": Dimension.FORCE,
        "x": _LENGTH,
        "y": _LENGTH,
        "θ": Dimension.ANGLE,
        "f": Dimension.NONE,
        "Q·f": Dimension.FORCE,
    }
    row = page.take(2 * LINE)
    sheet.put(row, 1, "Load", styles.HEADER, columns=3)
    sheet.put_across(row, 4, [*(book.label(*each) for each in listed.items()), "Line"], styles.HEADER)
    top = page.take(LINE, table.count)
    facing = []
    for index in range(table.count):
        row = top + index
        x = table.at("x", index)
        sheet.put(row, 1, table.at("name", index), styles.TABLE_TEXT, columns=3)

        def show(label: str, value: Expr, row: int = row, x: Expr = x) -> Expr:
            style = book.number(listed[label], styles.TABLE_NUMBER)
            cell = sheet.put(row, 4 + list(listed).index(label), unless_blank(x, value), style)
            return Expr(cell.text, show_step=show)

        Q, back, along = (show(label[0], table.at(label, index)) for label in ("Q_factored", "x", "y"))
        facing.append(show("Q·f", Q * caltrans.offset_factor(back, along)))
        line = table.at("line", index)
        letter = call("IF", line > MOST_LINES, "-", call("CHAR", ord("a") - 1 + line))
        sheet.put(row, _COLUMNS, unless_blank(x, letter), styles.SMALL._replace(align="center"))
    table.add_values("facing", facing)
    sheet.mark_where(sheet.range(top, 1, table.count, _COLUMNS), f'$E{top}<>""', border="box")


def _put_table(
    page: Page, worked: Worked, wheels: Wheels, lane: list[Expr], table_5_3: PressureRanges
) -> Columns:
    """Returns its working, which has the columns h and sum, and with a lane σ."""
    book = page.book
    sheet = page.sheet
    layout = worked.layout
    rows = layout.table_rows
    sum_column = _FIRST_LINE + layout.wheel_lines
    page.heading(book.label("Pressure from each line of point loads", Dimension.PRESSURE), 8 * LINE)
    header = page.take(4 * LINE + 3)
    top = page.take(_ROW_HEIGHT, rows)

    working = page.side.table("The table's depths, and the strip load", rows)
    place = Expr("{index}") + 1
    h = working.add("h", call("INDEX", table_5_3.depths, place))
    is_wheel = page.side.across(
        "Which loads have wheels", [worked.rows.at("wheels", i) for i in range(worked.rows.count)]
    )
    working.add_values("sum", [call("SUMIF", is_wheel, ">0", pressures) for pressures in table_5_3.by_depth])

    def show(label: str, value: Expr) -> Expr:
        return Expr(working.add(label, value).text, show_step=show)

    depth = sheet.in_row(1)
    style = book.number(Dimension.PRESSURE, styles.TABLE_NUMBER)
    sheet.put_across(header, 1, (book.label("Depth", _LENGTH), "n = h/H"), styles.HEADER)
    sheet.put_down(
        top, 1, rows, call("INDEX", names.DEPTHS, Expr("{index}") + 1), depth_style(styles.TABLE_NUMBER)
    )
    sheet.put_down(
        top,
        2,
        rows,
        unless_blank(depth, depth / names.HEIGHT),
        book.number(Dimension.NONE, styles.TABLE_NUMBER),
    )
    _put_lines(page, wheels, header, range(top, top + rows), layout.wheel_lines)
    sheet.put(header, sum_column, "Sum", styles.HEADER)
    sheet.put_down(
        top,
        sum_column,
        rows,
        unless_blank(depth, call("INDEX", working.all("sum"), place)),
        style._replace(bold=True),
    )
    if lane:
        Q, L1, L2 = lane
        show("σ", elastic.strip(Q, L1, L2, Expr(h.text, show_step=show)))
        sheet.put(
            header, sum_column + 1, join("Strip of ", book.as_given(Q, Dimension.PRESSURE)), styles.HEADER
        )
        plain = unless_blank(depth, call("INDEX", working.all("σ"), place))
        sheet.put_down(
            top, sum_column + 1, rows, plain, style, unless_blank(depth, call("STRIP_SH", *lane, depth))
        )
    sheet.mark_where(sheet.range(top, 1, rows, sum_column + bool(lane)), f'$A{top}<>""', border="box")
    return working


def _put_lines(page: Page, wheels: Wheels, header: int, rows: range, count: int) -> None:
    """Each line acts as one load opposite the section, as in the manual's Eq. 5-1-18 and 5-1-19."""
    book = page.book
    sheet = page.sheet
    table = wheels.table
    lines = page.side.table("Each line of point loads", count)
    lines.add_values("line", range(1, count + 1))
    number = lines.here("line")
    first = lines.add("its first wheel", call("IFERROR", call("MATCH", number, table.all("line"), 0), ""))
    for label in ("x", "Depth"):
        lines.add(label, unless_blank(first, call("INDEX", table.all(label), first)))
    height = lines.add("H", unless_blank(first, names.HEIGHT - lines.here("Depth")))
    lines.add("m", unless_blank(first, lines.here("x") / height))
    lines.add("ΣQ·f", call("SUMIF", table.all("line"), number, table.all("facing")))

    depth = sheet.in_row(1)
    style = book.number(Dimension.PRESSURE, styles.TABLE_NUMBER)
    for index, letter in enumerate(ascii_lowercase[:count]):
        x, level, height, m, Q = (lines.at(label, index) for label in ("x", "Depth", "H", "m", "ΣQ·f"))
        ratio = call("ROUND", m, 3)
        facing = book.figure(Q, Dimension.FORCE)
        title = sentence("{}){}m = {}{}ΣQ·f = {}", letter, NEW_LINE, ratio, NEW_LINE, facing)
        sheet.put(header, _FIRST_LINE + index, call("IF", x == "", "(spare)", title), styles.HEADER)
        z = call("MAX", depth - level, 0)
        is_blank = (depth == "") | (x == "")
        plain = call("IF", is_blank, "", caltrans.point_by_ratios(Q, height, m, z / height))
        called = call("IF", is_blank, "", call("POINT_SH", Q, x, height, z))
        sheet.put_down(rows.start, _FIRST_LINE + index, len(rows), plain, style, called)
