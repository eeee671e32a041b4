"""The sheet that shows the same loads under each agency's method, on a rigid and on a yielding wall."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..._core import caltrans, ladbs
from ..._core.algebra import Value
from ..._core.elastic import WALL_WORDS
from ..._core.job import Job
from ..._core.rules import RULES, Rules
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from .. import charts, names, styles
from ..book import Book
from ..charts import Frame, Line
from ..loads.at_depths import copy_loads
from ..loads.checked import Checked
from ..loads.floor import Floor, add_floor
from ..loads.resultant import Resultant, add_resultant, like_grid
from ..page import LINE, Page, pressure_axis, put_number_input
from ..typed import as_typed, read_inputs
from .working import Diagram

TITLE = "Comparison"
_WIDTHS = (18, 9, 8, 9, 8, 41)
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
# The bulletin's own example, and the soil by which Caltrans 5-1.01 explains its minimum.
_EXAMPLES_US = {"FluidPressure": 30, "SoilCoefficient": 0.33, "SoilWeight": 109}
_NOTE = (
    "A yielding wall halves the elastic solutions (USACE). It leaves Caltrans' line and point loads, K·Q "
    "and every rectangle as they are. Loads that are not traffic count under every method. A line load, "
    "point load or truck with a blank Method follows Caltrans' equation in the Caltrans rows and the elastic "
    "one in the LADBS rows, unless it is outside that equation's range. Working shows the job's own rules "
    "only. The chart is for a rigid wall."
)


class _Method(NamedTuple):
    """`agency` is what a blank Method means. A `rectangle` replaces the traffic."""

    name: str
    agency: str
    rectangle: Value | None
    why: str | Expr
    look: dict[str, Any]


def example_entries(job: Job) -> dict[str, Any]:
    """What the sheet starts with, until the engineer enters the soils report's values."""
    dimensions = {quantity.name: quantity.dimension for quantity in names.COMPARISON_INPUTS}
    soil = {
        name: round(job.site.units.from_us(value, dimensions[name]), 2)
        for name, value in _EXAMPLES_US.items()
    }
    return soil | {
        names.SUPPORT_INPUT.text: "braced" if job.site.rules.floor is ladbs.BRACED else "cantilever"
    }


def add_comparison(book: Book, job: Job, checked: Checked, diagram: Diagram) -> None:
    page = Page(book, TITLE, _WIDTHS)
    page.start()
    _put_inputs(page, job)
    problem, support, methods = _read_methods(page, checked)
    page.put_head("The same loads by each method", problem)

    def by_support(value: Callable[[Rules], Value]) -> Expr:
        return call("IF", support == "braced", value(RULES["ladbs-braced"]), value(RULES["ladbs-cantilever"]))

    floors = {
        "caltrans": add_floor(page.side, book.units, lambda value: value(RULES["caltrans"])),
        "elastic": add_floor(page.side, book.units, by_support),
    }
    resultants = {
        (agency, wall): _work_out(page, checked, diagram, agency, wall, floor)
        for agency, floor in floors.items()
        for wall in WALL_WORDS
    }
    lines = _put_forces(page, methods, resultants, problem)
    page.paragraph(_NOTE, style=styles.PARAGRAPH._replace(color=styles.MUTED))
    top, count = page.space(page.room)
    charts.add_depth_chart(page.sheet, Frame(top, 1, count, page.columns), lines, pressure_axis(book))
    page.finish()


def _put_inputs(page: Page, job: Job) -> None:
    book = page.book
    sheet = page.sheet
    examples = example_entries(job)
    entries = {**examples, **job.entries}
    page.heading("For the LADBS methods")
    for quantity in names.COMPARISON_INPUTS:
        row = page.take(LINE + 1.5)
        sheet.put(row, 1, quantity.help, styles.SMALL)
        cell = put_number_input(book, sheet, row, 3, quantity, entries.get(quantity.name))
        if quantity.name in examples:
            note = call(
                "IF", cell == examples[quantity.name], "An example value: enter the soils report's.", ""
            )
            sheet.put(row, page.columns, note, styles.PROBLEM)
    row = page.take(LINE + 1.5)
    sheet.put(row, 1, "Support", styles.SMALL)
    support = sheet.put(row, 3, entries[names.SUPPORT_INPUT.text], styles.INPUT, columns=2)
    sheet.allow_words(support, ladbs.SUPPORTS)
    book.name(names.SUPPORT_INPUT, support)


def _read_methods(page: Page, checked: Checked) -> tuple[Expr, Expr, list[_Method]]:
    """What is wrong with any input, the support, and the methods. Prints the working of Methods A and B."""
    book = page.book
    side = page.side
    rows = checked.rows
    units = page.book.units
    (efp, K, gamma, distance), problems = read_inputs(names.COMPARISON_INPUTS, side)
    support = side.add("Support as typed", as_typed(names.SUPPORT_INPUT))
    is_support = call("OR", *(support == word for word in ladbs.SUPPORTS))
    own = join(problems, call("IF", is_support, "", "Support must be cantilever or braced. "))
    problem = side.add("This sheet's problem", call("IF", names.PROBLEM == "", own, names.PROBLEM))
    rows.add("traffic's near edge", call("IF", rows.here("traffic") == 1, rows.here("near"), ""))
    # With no traffic in the table this gives 0, the safe side.
    x = side.add(
        "Distance to traffic",
        call("IF", distance == "", call("MIN", rows.all("traffic's near edge")), distance),
    )
    height = side.add("Equivalent height", ladbs.equivalent_height(names.HEIGHT, x, units))
    least = side.add("Least pressure", ladbs.least_pressure(support, units))
    by_a = side.add("Method A", ladbs.method_a(efp, names.HEIGHT, x, support, units))
    by_b = side.add("Method B", ladbs.method_b(K, gamma, names.HEIGHT, x, support, units))

    Heq = call("ROUND", height, 4)
    place = book.as_given(x, _LENGTH)
    equivalent = book.as_given(height, _LENGTH)
    page.paragraph(
        sentence("Traffic at {} gives an equivalent height of soil of {} (LADBS Table 1).", place, equivalent)
    )
    page.paragraph(sentence("Method A: {} × {} = {}", efp, Heq, book.in_words(efp * height, _PRESSURE)))
    by_weight = book.in_words(K * gamma * height, _PRESSURE)
    page.paragraph(sentence("Method B: {} × {} × {} = {}", K, gamma, Heq, by_weight))

    def rectangle(pressure: Value, rest: str) -> Expr:
        return join("Traffic becomes ", book.in_words(pressure, _PRESSURE), rest)

    alternate = units.constant(caltrans.ALTERNATE)
    usual = "Each load by its own equation, with the minimum as a floor under the sum down to Hs."
    elastic = join(
        "Each load by the elastic solution, with a floor of ",
        book.in_words(least, _PRESSURE),
        " under the traffic alone.",
    )
    methods = [
        _Method("Caltrans", "caltrans", None, usual, {"width": 2.5}),
        _Method(
            "Caltrans alternate",
            "caltrans",
            alternate,
            rectangle(alternate, ", whatever its size and place."),
            {"color": charts.BLUE, "dash": "dash"},
        ),
        _Method(
            "LADBS Method A",
            "elastic",
            by_a,
            rectangle(by_a, ": at least Method C's floor, or 0 if it is over H away."),
            {"color": charts.ORANGE, "dash": "sysDot"},
        ),
        _Method(
            "LADBS Method B",
            "elastic",
            by_b,
            rectangle(by_b, ": likewise."),
            {"color": charts.GREEN, "dash": "dashDot"},
        ),
        _Method("LADBS Method C", "elastic", None, elastic, {"color": charts.PURPLE, "dash": "lgDash"}),
    ]
    return problem, support, methods


def _work_out(
    page: Page, checked: Checked, diagram: Diagram, agency: str, wall: str, floor: Floor
) -> Resultant:
    rows = checked.rows
    number = f"compared as {agency}"
    if number not in rows:
        is_in_range = rows.here("L1") > 0 if agency == "elastic" else rows.here("Depth") < names.HEIGHT
        rows.add(number, call("IF", is_in_range, rows.here(f"{agency} number"), rows.here("type number")))
    case = f"{wall} wall, blank Method as {agency}"
    loads = copy_loads(
        page.side, checked, page.book.units, f"The loads: {case}", number=number, wall=WALL_WORDS[wall]
    )
    grid = like_grid(page.side, f"The diagram: {case}", diagram.grid.table)
    return add_resultant(page.side, loads._replace(floor=floor), grid, checked.layout.stretches)


def _put_forces(
    page: Page, methods: list[_Method], resultants: dict[tuple[str, str], Resultant], problem: Expr
) -> list[Line]:
    """Returns each method's diagram on a rigid wall."""
    book, sheet = page.book, page.sheet
    page.heading("Design force, and its depth below the top")
    top = page.take(LINE + 1.5)
    page.take(2 * LINE)
    sheet.put(top, 1, "Method", styles.HEADER, rows=2)
    sheet.put(top, page.columns, "Why it differs", styles.HEADER, rows=2)
    for column, wall in zip((2, 4), WALL_WORDS, strict=True):
        sheet.put(top, column, f"{wall.capitalize()} wall", styles.HEADER, columns=2)
        sheet.put_across(
            top + 1,
            column,
            (book.label("Force", Dimension.LINE_LOAD), book.label("Depth", _LENGTH)),
            styles.HEADER,
        )

    text = styles.TABLE_TEXT._replace(border="box", wrap=True)
    boxed = styles.TABLE_NUMBER._replace(border="box")
    lines = []
    for method in methods:
        row = page.take(2 * LINE + 3)
        sheet.put(row, 1, method.name, text._replace(bold=True))
        sheet.put(row, page.columns, method.why, text)
        for column, wall in zip((2, 4), WALL_WORDS, strict=True):
            force, moment = (
                page.side.add(
                    f"{method.name}, {wall}: {what}", _total(method, resultants[method.agency, wall], what)
                )
                for what in ("force", "moment")
            )
            force = sheet.put(
                row,
                column,
                call("IF", problem == "", force, call("NA")),
                book.number(Dimension.LINE_LOAD, boxed),
            )
            sheet.put(row, column + 1, call("IF", force == 0, 0, moment / force), book.number(_LENGTH, boxed))
        rigid = resultants[method.agency, "rigid"]
        grid = rigid.pressures.table
        if method.rectangle is not None:
            grid.add(method.name, rigid.pressures.pressing(1 - rigid.loads.traffic) + method.rectangle)
        lines.append(
            Line(
                method.name,
                grid.all(method.name if method.name in grid else "design"),
                grid.all("h"),
                **method.look,
            )
        )
    return lines


def _total(method: _Method, resultant: Resultant, what: str) -> Value:
    if method.rectangle is None:
        return resultant.design(what)
    rectangle = method.rectangle * (names.BOTTOM if what == "force" else names.BOTTOM**2 / 2)
    return resultant.of_loads(what, 1 - resultant.loads.traffic) + rectangle
