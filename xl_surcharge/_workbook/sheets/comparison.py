"""The sheet that shows the same loads under each agency's method, on a rigid and on a yielding wall."""

from functools import partial
from typing import Any, NamedTuple

from ..._core import ladbs
from ..._core.algebra import Value
from ..._core.elastic import WALL_WORDS
from ..._core.loads import METHODS, LoadType
from ..._core.rectangle import SUPPORTS
from ..._core.rules import RULES
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from .. import charts, names, styles
from ..charts import Frame, Series
from ..flow import Figures
from ..loads.equations import Placed
from ..loads.rules import Cases, Floor, floor_of
from ..loads.worked import Worked
from ..page import LINE, Page, pressure_axis
from ..typed import as_typed, read_inputs

TITLE = "Comparison"
_WIDTHS = (17, 8, 7, 8, 7, 46)
_CHART_HEIGHT = 210
_CHART_LINES = 19
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
_NOTE = (
    "Only the job's own rules are designed for. A yielding wall halves the elastic solutions (USACE). A line "
    "load, point load or truck with no method of its own follows Caltrans' equation in the Caltrans rows, "
    "and the elastic one in the LADBS rows. The chart is for a rigid wall."
)


class _ComparedMethod(NamedTuple):
    """One agency's method. `agency` is what a blank Method means; `is_known` that the job has its inputs."""

    name: str
    agency: str
    floor: Floor
    why: str | Expr
    look: dict[str, Any]
    is_known: Value = True


def add_comparison(worked: Worked) -> Figures:
    """Write each method's forces, and their chart. The caller adds to the page, and ends it."""
    book = worked.book
    page = Page(book, TITLE, _WIDTHS)
    page.start()
    problem, methods = _read_methods(worked)
    page.put_head(join("The same loads by each method", worked.if_one_scenario), problem)
    for agency in METHODS:
        _work_out(worked, agency, [method for method in methods if method.agency == agency])
    _put_forces(page, worked, methods, problem)
    page.paragraph(_NOTE, style=styles.PARAGRAPH._replace(color=styles.MUTED))
    return Figures(page, partial(_put_chart, page, worked, methods), _CHART_LINES)


def _put_chart(page: Page, worked: Worked, methods: list[_ComparedMethod]) -> None:
    top, count = page.space(_CHART_HEIGHT)
    grid = worked.grid
    lines = []
    for method in methods:
        name = page.side.add("A curve's name", call("IF", method.is_known, method.name, " "))
        lines.append(Series(name, grid.all(f"{method.name}, rigid"), grid.all("h"), **method.look))
    charts.add_depth_chart(page.sheet, Frame(top, 1, count, page.columns), lines, pressure_axis(page.book))


def _read_methods(worked: Worked) -> tuple[Expr, list[_ComparedMethod]]:
    """What is wrong with any input, and the methods. The job's own values come first."""
    book = worked.book
    side = worked.side
    units = book.units
    (efp, K, gamma, distance), problems = read_inputs(names.COMPARISON_INPUTS, side)
    support: Value = side.add("Support as typed", as_typed(names.SUPPORT_INPUT))
    is_support = call("OR", *(support == word for word in ("", *ladbs.SUPPORTS)))
    own = join(problems, call("IF", is_support, "", "Support must be cantilever or braced. "))
    problem = side.add("Comparison's problem", call("IF", names.PROBLEM == "", own, names.PROBLEM))
    for word, of_rules in SUPPORTS.items():
        support = call("IF", worked.settings.rules_word == word, of_rules, support)
    support = side.add("Support", call("IF", support == "braced", "braced", "cantilever"))
    least = side.add("Least pressure", ladbs.least_pressure(support, units))
    is_own = (distance == "") | (worked.settings.method.fluid > 0)
    nearest = call("INDEX", worked.scenarios.table.all("distance to traffic"), worked.one_scenario)
    x = side.add("Distance to traffic", call("IF", is_own, nearest, distance))
    height = side.add("Equivalent height", ladbs.equivalent_height(names.HEIGHT, x, units))

    def of_job(cell: str, compared: Expr) -> Expr:
        return side.add(
            f"{cell}, or else that to compare", call("IF", call("ISNUMBER", Expr(cell)), Expr(cell), compared)
        )

    efp, K, gamma = (
        of_job(each.name, value) for each, value in zip(names.LADBS_INPUTS, (efp, K, gamma), strict=True)
    )
    alternate = floor_of(RULES["caltrans-alternate"], units)

    def by_height(
        name: str, factors: tuple[Expr, ...], lacking: str, look: dict[str, Any]
    ) -> _ComparedMethod:
        is_known = side.add(f"{name} has its inputs", call("COUNT", *factors) == len(factors))
        fluid = factors[0] * factors[1] if len(factors) > 1 else factors[0]
        pressure = side.add(
            name, call("IF", is_known, ladbs.rectangle(fluid * height, least, names.HEIGHT, x), 0)
        )
        product = join(*(piece for factor in factors for piece in (factor, " × ")), call("ROUND", height, 3))
        why = sentence(
            "Likewise {}, for traffic at {}: {}, at least {}, or 0 beyond H.",
            book.in_words(pressure, _PRESSURE),
            book.as_given(x, _LENGTH),
            product,
            book.as_given(least, _PRESSURE),
        )
        return _ComparedMethod(
            name,
            "elastic",
            alternate._replace(pressure=pressure),
            call("IF", is_known, why, lacking),
            look,
            is_known,
        )

    usual = "Each load by its own equation, with the minimum as a floor under the sum down to Hs."
    rectangle = sentence(
        "{} replaces the loads marked as traffic, and adds to the others.",
        book.in_words(alternate.pressure, _PRESSURE),
    )
    elastic = sentence(
        "Elastic solutions, with a floor of {} under the loads marked as traffic, for a {} wall.",
        book.as_given(least, _PRESSURE),
        support,
    )
    by_c = floor_of(RULES["ladbs-braced"], units)._replace(pressure=least)
    return problem, [
        _ComparedMethod(
            "Caltrans",
            "caltrans",
            floor_of(RULES["caltrans"], units),
            usual,
            {"width": 2.25, "color": charts.BLUE},
        ),
        _ComparedMethod("Caltrans alternate", "caltrans", alternate, rectangle, {"dash": "dash"}),
        by_height(
            "LADBS Method A",
            (efp,),
            "No equivalent fluid pressure is given.",
            {"color": charts.ORANGE, "dash": "sysDot"},
        ),
        by_height(
            "LADBS Method B",
            (K, gamma),
            "No K and unit weight are given.",
            {"color": charts.GREEN, "dash": "dashDot"},
        ),
        _ComparedMethod(
            "LADBS Method C", "elastic", by_c, elastic, {"color": charts.PURPLE, "dash": "lgDash"}
        ),
    ]


def _has_methods(kind: LoadType) -> bool:
    return kind.method in METHODS


def _work_out(worked: Worked, agency: str, methods: list[_ComparedMethod]) -> None:
    """Adds a column to the grid for each of an agency's methods on each wall."""
    loads = worked.loads
    rows = worked.rows
    grid = worked.grid
    # A load that is outside the range of the agency's equation keeps its own.
    is_in_range = rows.here("L1") > 0 if agency == "elastic" else rows.here("Depth") < names.HEIGHT
    number = rows.add(
        f"compared as {agency}",
        call("IF", is_in_range, rows.here(f"{agency} number"), rows.here("type number")),
    )
    is_elastic = loads.of_type("is_elastic", lambda kind: kind.is_elastic, number=f"compared as {agency}")
    rows.add(f"elastic, as {agency}", is_elastic)
    # A type with one method is as on the grid, but for the job's own wall.
    wall = call("IF", loads.attribute("is_elastic"), names.WALL_SHARE, 1)
    rows.add(f"from the grid, as {agency}", (1 - loads.of_type("has methods", _has_methods)) / wall)
    changes = {"type number": number, "Factor × wall": rows.here("Factor")}
    placed = Placed(loads, f"as {agency}", changes=changes, only=_has_methods)
    pressures = placed.add_to(
        grid,
        lambda load: (
            rows.at(f"from the grid, as {agency}", load) * grid.here(worked.on_grid.label_in_table(load))
        ),
    )

    ways = [(method, word) for method in methods for word in WALL_WORDS]
    table = worked.side.table(f"The methods that take a blank Method as {agency}", len(ways))
    table.add_values("wall", [WALL_WORDS[word] for _, word in ways])
    for field in Floor._fields:
        table.add_values(field, [getattr(method.floor, field) for method, _ in ways])

    def share(load: int) -> Value:
        return rows.at("acts in one scenario", load) * call(
            "IF", rows.at(f"elastic, as {agency}", load), table.here("wall"), 1
        )

    cases = Cases(table, loads, Floor(*map(table.here, Floor._fields)), share)
    for case, (method, word) in enumerate(ways):
        design = cases.design(case, pressures, cases.floor_in(case).at(grid.here("h")))
        grid.add(
            f"{method.name}, {word}",
            design if method.is_known is True else call("IF", method.is_known, design, 0),
        )


def _put_forces(page: Page, worked: Worked, methods: list[_ComparedMethod], problem: Expr) -> None:
    book, sheet = page.book, page.sheet
    grid = worked.grid
    top = page.take(LINE + 1.5)
    page.take(2 * LINE)
    sheet.put(top, 1, "Method", styles.HEADER, rows=2)
    sheet.put(top, page.columns, "Why it differs", styles.HEADER, rows=2)
    for column, wall in zip((2, 4), WALL_WORDS, strict=True):
        sheet.put(top, column, f"{wall.capitalize()} wall", styles.HEADER, columns=2)
        titles = book.label("Force", Dimension.LINE_LOAD), book.label("Depth", _LENGTH)
        sheet.put_across(top + 1, column, titles, styles.HEADER)

    text = styles.TABLE_TEXT._replace(border="box", wrap=True)
    boxed = styles.TABLE_NUMBER._replace(border="box")
    for method in methods:
        row = page.take(2 * LINE + 1.5)
        sheet.put(row, 1, method.name, text._replace(bold=True))
        sheet.put(row, page.columns, method.why, text)
        for column, wall in zip((2, 4), WALL_WORDS, strict=True):
            design = grid.all(f"{method.name}, {wall}")
            force, moment = (
                call("SUMPRODUCT", design, grid.all(label)) for label in ("weight", "weight × h")
            )
            force = call("IF", problem == "", call("IF", method.is_known, force, "-"), call("NA"))
            force = sheet.put(row, column, force, book.number(Dimension.LINE_LOAD, boxed))
            depth = call("IF", method.is_known, call("IF", force == 0, 0, moment / force), "-")
            sheet.put(row, column + 1, depth, book.number(_LENGTH, boxed))
