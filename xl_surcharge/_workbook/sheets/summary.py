"""The summary: title block, method, results, warnings, the pressure diagram and the loads."""

import datetime
from collections.abc import Iterable
from functools import partial
from typing import Any

from ..._core.job import Job
from ..._core.result import warnings_of
from ..._core.units import Dimension
from ..._formulas.expression import NEW_LINE, Expr, call, join, sentence
from .. import charts, names, styles
from ..book import Book
from ..charts import Frame, Label, Line, line_through
from ..loads.checked import Checked
from ..page import HEADING_HEIGHT, LINE, Page, letters_in, lines_of, pressure_axis
from ..sheet import formula
from ..side import Side
from ..typed import WRITE_AGAIN
from .results import put_results
from .warnings import Others, list_warnings
from .working import Diagram

TITLE = "Summary"
_WIDTHS = (4, 5, 15, 11, 8.5, 11.5, 11, 8.5, 8.5, 10)
# Of the table of loads: each cell's first column, and how many it has.
_LOAD_COLUMNS = ((1, 1), (2, 2), (4, 4), (8, 1), (9, 1), (10, 1))
_NAME_LETTERS = letters_in(sum(_WIDTHS[1:3]) - 3)
_PROJECT_LETTERS = 42
_LEAST_CHART = 210
_BEST_CHART = 330
_HEADER_HEIGHT = 2 * LINE + 1.5
_BRIEF = ("strip", "line", "uniform", "point", "ramp", "hs20", "e80")
_GOLDEN = 0.618
_MOST_CURVES = 12
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
_FORCE = Dimension.LINE_LOAD
_NO_ROOM = (
    f"The minimum governs in more ranges of depth than this package has room for. For more, {WRITE_AGAIN}."
)
_UNBOUND = (
    "The surcharge functions are not working. With the add-in installed, press Alt+F8 and run "
    "RepairSurchargeFormulas. A package with LAMBDA functions needs Excel 365 or 2024."
)


def add_summary(book: Book, job: Job, checked: Checked, diagram: Diagram, others: Others) -> None:
    page = Page(book, TITLE, _WIDTHS)
    page.sheet.put(page.take(22.5), 1, "Lateral pressure from surcharge", styles.TITLE)
    _put_title_block(page, job)
    own_problem = page.side.add("Lack of room", call("IF", diagram.resultant.has_room, "", _NO_ROOM))
    problem = call("IF", names.PROBLEM == "", own_problem, names.PROBLEM)
    or_unbound = call("IF", call("ISERROR", call("UNIFORM_SH", 1, 1)), _UNBOUND, problem)
    row = page.take(2 * LINE + 0.75)
    page.sheet.put(row, 1, problem, styles.PROBLEM, columns=page.columns, addin_call=or_unbound)
    _put_method(page, checked)
    put_results(page, checked, diagram)
    _put_warnings(page, job, list_warnings(book, page.side, checked, diagram, others))

    heights = _row_heights(job, checked)
    used = max(checked.layout.load_rows, default=-1) + 2
    for_loads = HEADING_HEIGHT + _HEADER_HEIGHT + sum(heights[:used])
    for_chart = page.room - HEADING_HEIGHT
    # The loads follow the diagram on its page, or else start the next.
    if for_chart - for_loads >= _LEAST_CHART:
        for_chart -= for_loads
    # With too little room left, the diagram starts the next page.
    _put_diagram(page, diagram, for_chart if _LEAST_CHART <= for_chart < _BEST_CHART else _BEST_CHART)
    heading = page.table_heading("Loads", followed_by=min(for_loads - HEADING_HEIGHT, _BEST_CHART))
    top = _put_loads(page, checked, diagram, heading, heights)
    page.finish(top + used - 1)


def _put_title_block(page: Page, job: Job) -> None:
    """Each place is a row, the label's first column and how many it has, and how many the value has."""
    places = {
        "Project": (0, 1, 2, 5),
        "Job": (0, 8, 1, 2),
        "By": (1, 1, 2, 2),
        "Checked": (1, 5, 1, 2),
        "Date": (1, 8, 1, 2),
        "Notes": (2, 1, 2, 8),
    }
    texts = {label: job.entries.get(name) for label, name in names.TITLE_BLOCK.items()}
    top = page.row
    for label, width in (("Project", 55), ("By", 24), ("Notes", 80)):
        page.take(LINE * min(lines_of(str(texts[label] or ""), width), 6) + 3)
    shown = {}
    for label, name in names.TITLE_BLOCK.items():
        row, column, label_span, span = places[label]
        is_date = isinstance(texts[label], datetime.date)
        style = styles.INPUT_TEXT.showing("yyyy-mm-dd") if is_date else styles.INPUT_TEXT
        page.sheet.put(top + row, column, label, styles.HEADER, columns=label_span)
        cell = page.book.name(
            name, page.sheet.put(top + row, column + label_span, texts[label], style, columns=span)
        )
        if label == "Date":
            day = f'YEAR({cell})&"-"&RIGHT("0"&MONTH({cell}),2)&"-"&RIGHT("0"&DAY({cell}),2)'
            cell = page.side.add(
                "The date as text", formula(f'IFERROR(IF(ISNUMBER({cell}),{day},{cell}&""),{cell})')
            )
        shown[label] = cell
    _name_title_lines(page, shown)


def _name_title_lines(page: Page, cells: dict[str, Expr]) -> None:
    """The title block in short, for the head of other pages."""
    labels = [label for label in cells if label != "Notes"]
    entries = (call("IF", cells[label] == "", "_" * 10, cells[label]) for label in labels)
    line = sentence("     ".join(f"{label}: {{}}" for label in labels), *entries)
    page.book.name(names.TITLE_LINE, page.side.add("Title block on one line", line))
    project = cells["Project"]
    is_long = call("LEN", project) > _PROJECT_LETTERS
    project = call("IF", is_long, join(call("LEFT", project, _PROJECT_LETTERS - 2), "…"), join(project, ""))
    job = join(project, "   ", call("LEFT", cells["Job"], 12))
    page.book.name(names.JOB_LINE, page.side.add("The project and job", job))


def _put_method(page: Page, checked: Checked) -> None:
    book, share = page.book, names.WALL_SHARE
    page.heading("Method and assumptions")
    stiffness = call(
        "IF", share == 1, "rigid", call("IF", share == 0.5, "yielding", join(share, " of rigid"))
    )
    height, section = (book.as_given(each, _LENGTH) for each in (names.HEIGHT, names.SECTION))
    page.paragraph(names.RULES_LINE)
    page.paragraph(names.FLOOR_LINE)
    scenario = call("IF", checked.scenario == "", "", sentence(" Scenario: {}.", names.SCENARIO_INPUT))
    settings = "Wall height H = {}. Wall stiffness: {}. Section checked at Y = {}.{}"
    page.paragraph(sentence(settings, height, stiffness, section, scenario))
    if checked.layout.has_soil:
        page.paragraph("The surcharge equations are for a vertical wall and level ground.")
        return
    is_above = call("MIN", checked.rows.all("Depth")) < 0
    rest = call("IF", is_above, "earth, water, and the ground above the wall.", "earth and water pressure.")
    page.paragraph(join("This is surcharge only, on a vertical wall with level ground. Add ", rest))


def _put_warnings(page: Page, job: Job, warnings: Expr) -> None:
    width = sum(page.widths)
    spare = 1 if job.is_final else 3
    lines = sum(lines_of(f"•• {warning}", width) for warning in warnings_of(job)) + spare
    if job.soil:
        of_soil = job.acting.soil_diagram.warnings
        lines += lines_of(f"•• Of the soil: {' '.join(of_soil)}", width)
    count = call("LEN", warnings) - call("LEN", call("SUBSTITUTE", warnings, NEW_LINE, ""))
    # The count tells a reader of the page whether the row is tall enough for all of them.
    page.heading(
        call(
            "IF",
            warnings == "",
            "Warnings",
            join("Warnings: ", count, ". Make the row taller if fewer are shown."),
        )
    )
    cell = page.paragraph(call("IF", warnings == "", "None.", warnings), lines)
    page.sheet.mark_where(cell, f'{cell}<>"None."', color=styles.ALERT)


def _put_diagram(page: Page, diagram: Diagram, height: float) -> None:
    side = page.side
    grid = diagram.grid.table
    pressures = diagram.resultant.pressures
    slots = diagram.resultant.loads.slots
    drawn = [
        index for index, slot in enumerate(slots) if index < _MOST_CURVES or not isinstance(slot.row, int)
    ]
    first = "" if len(drawn) == len(slots) else f"the first {_MOST_CURVES} "
    page.heading(f"Pressure diagram, with {first}loads by number", followed_by=height)
    top, rows = page.space(height)
    depths = grid.all("h")
    widest = side.add("The chart's width", call("MAX", grid.all("design"), grid.all("sum")))

    def level(name: str, depth: Expr, **look: object) -> Line:
        return line_through(side, name, [(0, depth), (widest, depth)], **look)

    curves = [
        Line(slots[index].title, pressures.all(index), depths, charts.GRAY, 0.75, in_legend=False)
        for index in drawn
    ]
    lines = [
        Line("Design pressure", grid.all("design"), depths, width=2.5),
        Line("Sum of the loads", grid.all("sum"), depths, charts.BLUE, dash="dash"),
        level("Force's depth", names.RESULTANT_DEPTH, color=charts.ORANGE, dash="dashDot", width=1.25),
        level("Excavation base", names.HEIGHT, color=charts.GRAY, dash="sysDot"),
        *curves,
    ]
    labels = [_label(side, diagram, index) for index in drawn]
    charts.add_depth_chart(
        page.sheet, Frame(top, 1, rows, page.columns), lines, pressure_axis(page.book), labels
    )


def _label(side: Side, diagram: Diagram, index: int) -> Label:
    """At a depth of its own, since many curves peak together, unless the curve is low there."""
    depths = diagram.grid.table.all("h")
    curve = diagram.resultant.pressures.all(index)
    slot = diagram.resultant.loads.slots[index]
    level = call("MAX", slot.given("Depth"), 0)
    staggered = level + round(0.95 - 0.6 * (index * _GOLDEN % 1), 2) * (names.BOTTOM - level)
    peak = call("MAX", curve)
    own = call("MATCH", staggered, depths, 1)
    row = call("IF", call("INDEX", curve, own) > peak / 3, own, call("MATCH", peak, curve, 0))
    row = side.add(f"The row at which {slot.title} is labeled", row)
    x = side.add("Its pressure", call("INDEX", curve, row))
    y = side.add("Its depth", call("INDEX", depths, row))
    return Label(side.add("Its label", call("IF", x > 0, join(slot.given("number"), ""), " ")), x, y)


def _row_heights(job: Job, checked: Checked) -> list[float]:
    """A spare row has two lines, as has a load with much to say. One more row is for the sum."""
    heights = [2 * LINE] * checked.rows.count + [LINE + 1.5]
    for row, load in zip(checked.layout.load_rows, job.site.loads, strict=True):
        is_plain = load.kind.word in _BRIEF and (load.Factor, load.Depth, load.Nu) == (1, 0, 0.5)
        is_short = len(load.name) <= _NAME_LETTERS
        if checked.layout.is_final and is_plain and is_short:
            heights[row] = LINE + 1.5
    return heights


def _put_loads(page: Page, checked: Checked, diagram: Diagram, heading: int, heights: list[float]) -> int:
    """The sum stands in the row after the last load. Returns the first row."""
    book = page.book
    sheet = page.sheet
    rows = checked.rows
    table = diagram.resultant.loads.table
    numbers = {"at peak": _PRESSURE, "force": _FORCE, "moment": Dimension.MOMENT}
    titles = map(book.label, ("σ at peak", "Force", "M about top"), numbers.values())
    text = styles.TABLE_TEXT._replace(wrap=True)
    looks = [styles.SMALL._replace(align="center"), text, text]
    looks += [book.number(dimension, styles.TABLE_NUMBER) for dimension in numbers.values()]

    def put_row(row: int, values: Iterable[str | Expr], looks: list[styles.Style]) -> None:
        for (column, span), value, look in zip(_LOAD_COLUMNS, values, looks, strict=True):
            sheet.put(row, column, value, look, columns=span)

    def of_load(index: int) -> list[Any]:
        name = call("LEFT", rows.at("name", index), 2 * _NAME_LETTERS)
        acts = rows.at("acts", index) == 1
        results = (checked.of_row(index, partial(table.at, label), table.all(label)) for label in numbers)
        description = call("IF", acts, rows.at("description", index), "Not in this scenario")
        return [index + 1, name, description, *(call("IF", acts, result, "") for result in results)]

    header = page.take(_HEADER_HEIGHT)
    page.repeat(heading, header)
    put_row(header, ["No.", "Load", "Type, size and place", *titles], [styles.HEADER] * len(looks))
    last = call("SUMPRODUCT", call("MAX", rows.all("is_filled") * rows.all("number")))
    last = page.side.add("The last row with a load", last)
    sums = ["Σ", "Sum of the loads", "", *(call("SUM", table.all(label)) for label in numbers)]
    for index, height in enumerate(heights):
        values = [call("IF", last == index, value, "") for value in sums]
        if index < rows.count:
            is_blank = rows.at("is_filled", index) == 0
            values = [call("IF", is_blank, *pair) for pair in zip(values, of_load(index), strict=True)]
        put_row(page.take(height), values, looks)
    top = header + 1
    cells = sheet.range(top, 1, len(heights), page.columns)
    sheet.mark_where(cells, f'$A{top}="Σ"', color=styles.INK, border="box")
    sheet.mark_where(cells, f'$A{top}<>""', border="box")
    return top
