"""The sheet in the style of the manual's Table 5-2 and Figure 5-7: lines of point loads against a strip."""

from string import ascii_lowercase

from ..._core import caltrans, elastic
from ..._core.job import Job
from ..._core.units import Dimension
from ..._formulas.expression import NEW_LINE, Expr, call, join, sentence
from .. import charts, names, styles
from ..book import Book
from ..charts import Frame, Line
from ..loads.checked import Checked
from ..loads.plans import depth_in_load
from ..loads.wheels import Wheels, list_wheels
from ..page import LINE, PORTRAIT_WIDTH, Page, depth_style, pressure_axis, put_number_input, unless_blank
from ..side import Columns
from ..typed import WRITE_AGAIN, read_inputs
from .table_5_3 import Table

TITLE = "Table 5-2"
MOST_LINES = 6
_LANE_WIDTH_FT = 12
_COLUMNS = MOST_LINES + 4
_FIRST_LINE = 3
_CHART_HEIGHT = 230
_LENGTH = Dimension.LENGTH


def add_table_5_2(book: Book, job: Job, checked: Checked, table_5_3: Table) -> None:
    page = Page(book, TITLE, [PORTRAIT_WIDTH / _COLUMNS] * _COLUMNS)
    page.start()
    wheels = list_wheels(page.side, checked, book.units)
    problem, lane = _put_lane(page, job, wheels)
    page.put_head("Point loads against a strip load", problem)
    _put_list(page, checked, wheels)
    page.heading("The two compared", followed_by=_CHART_HEIGHT)
    chart_top, chart_rows = page.space(_CHART_HEIGHT)
    plotted = _put_table(page, job, checked, wheels, lane, table_5_3)
    lines = (
        Line("Point loads, summed", plotted.all("sum"), plotted.all("h"), width=2),
        Line("Strip load", plotted.all("σ"), plotted.all("h"), charts.BLUE, dash="dash"),
    )
    charts.add_depth_chart(page.sheet, Frame(chart_top, 1, chart_rows, _COLUMNS), lines, pressure_axis(book))


def _put_lane(page: Page, job: Job, wheels: Wheels) -> tuple[Expr, list[Expr]]:
    """The strip's inputs. Returns what is wrong with any input, and the strip's Q, L1 and L2."""
    book = page.book
    sheet = page.sheet
    side = page.side
    page.heading("Strip load to compare with (it is not added to the loads)")
    width = round(job.site.units.from_us(_LANE_WIDTH_FT, _LENGTH), 6)
    (Q, L1, L2), problems = read_inputs(names.LANE_INPUTS, side)
    xs = wheels.table.all("x")
    centered = call("MAX", (call("MIN", xs) + call("MAX", xs) - width) / 2, 0)
    near = side.add("Strip's near edge", call("IF", L1 == "", centered, L1))
    far = call("IF", L2 == "", near + width, L2)
    own = call(
        "IF", problems == "", call("IF", far < near, "The strip's L2 must be at least its L1. ", ""), problems
    )
    problem = side.add("This sheet's problem", call("IF", names.PROBLEM == "", own, names.PROBLEM))
    values = (call("IF", Q == "", book.units.constant(caltrans.TRAFFIC), Q), near, far)
    used = []
    for quantity, value in zip(names.LANE_INPUTS, values, strict=True):
        row = page.take(LINE + 1.5)
        sheet.put(row, 1, quantity.help, styles.SMALL)
        put_number_input(book, sheet, row, 3, quantity, job.entries.get(quantity.name))
        sheet.put(row, _COLUMNS - 1, "Used: ", styles.NOTE._replace(align="right"))
        style = book.number(quantity.dimension, styles.TABLE_NUMBER)
        used.append(sheet.put(row, _COLUMNS, call("IF", problem == "", value, call("NA")), style))
    return problem, used


def _put_list(page: Page, checked: Checked, wheels: Wheels) -> None:
    """Each load's share at the section, which it adds to the wheels' table as the column facing."""
    book = page.book
    sheet = page.sheet
    table = wheels.table
    page.heading("Point loads: Caltrans Eq. 5-1-5 to 5-1-7")
    is_cut_short = (wheels.needed > table.count) | (
        call("MAX", table.all("line")) > checked.layout.wheel_lines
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
    page: Page, job: Job, checked: Checked, wheels: Wheels, lane: list[Expr], table_5_3: Table
) -> Columns:
    """Returns its working, which has the columns h, sum and σ."""
    book = page.book
    sheet = page.sheet
    side = page.side
    layout = checked.layout
    rows = layout.table_rows
    sum_column = _FIRST_LINE + layout.wheel_lines
    heading = page.table_heading(
        book.label("Pressure from each line of point loads", Dimension.PRESSURE), followed_by=8 * LINE
    )
    header = page.take(4 * LINE + 3)
    if len(job.depths) * LINE > page.room:
        page.repeat(heading, header)
    top = page.take(LINE, rows)
    page.finish(top + len(job.depths) - 1)

    working = side.table("The table's depths, and the strip load", rows)
    h = working.add("h", call("INDEX", names.DEPTHS, call("MIN", Expr("{index}"), names.STEP_COUNT) + 1))

    def show(label: str, value: Expr) -> Expr:
        return Expr(working.add(label, value).text, show_step=show)

    Q, L1, L2 = lane
    show("σ", elastic.strip(Q, L1, L2, Expr(h.text, show_step=show)))
    is_wheel = side.across(
        "Which loads have wheels", [checked.rows.at("wheels", i) for i in range(checked.rows.count)]
    )
    last_rows = (table_5_3.sheet.range(table_5_3.top + row, 2, 1, checked.rows.count) for row in range(rows))
    sums = [call("SUMIF", is_wheel, ">0", loads) for loads in last_rows]
    working.add_values("in Table 5-3", sums)
    working.add(
        "sum", call("INDEX", working.all("in Table 5-3"), call("MIN", Expr("{index}"), names.STEP_COUNT) + 1)
    )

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
    sheet.put(header, sum_column + 1, join("Strip of ", book.as_given(Q, Dimension.PRESSURE)), styles.HEADER)
    for index in range(rows):
        row = top + index
        shown = sheet.cell(row, 1)
        sheet.put(row, sum_column, unless_blank(shown, working.at("sum", index)), style._replace(bold=True))
        called = unless_blank(shown, call("STRIP_SH", *lane, shown))
        sheet.put(row, sum_column + 1, unless_blank(shown, working.at("σ", index)), style, addin_call=called)
    sheet.mark_where(sheet.range(top, 1, rows, sum_column + 1), f'$A{top}<>""', border="box")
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
        z = depth_in_load(depth, level)
        is_blank = (depth == "") | (x == "")
        plain = call("IF", is_blank, "", caltrans.point_by_ratios(Q, height, m, z / height))
        called = call("IF", is_blank, "", call("POINT_SH", Q, x, height, z))
        sheet.put_down(rows.start, _FIRST_LINE + index, len(rows), plain, style, called)
