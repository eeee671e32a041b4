"""The summary's warnings: the core's, made live, and those about the package's own room."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..._core.cautions import CAUTIONS, LOAD_CAUTIONS, WORSE_SECTION, Facts, elastic_peak, is_worse_at_top
from ..._core.loads import Load
from ..._core.quantity import Rule
from ..._core.rivals import NO_SCENARIO
from ..._core.units import Dimension
from ..._formulas.expression import NEW_LINE, Expr, call, join, sentence
from .. import names
from ..book import Book
from ..loads.at_depths import add_by_load, copy_loads
from ..loads.by_type import add_by_type, load_of
from ..loads.checked import Checked
from ..side import Side
from ..typed import WRITE_AGAIN
from .along_wall import Worst
from .scenarios import MORE_SCENARIOS, Scenarios
from .working import Diagram

Warnings = Iterator[tuple[Expr, str | Expr]]
_LENGTH = Dimension.LENGTH
_FORCE = Dimension.LINE_LOAD
_NO_ALONG_WALL = (
    "A load now varies along the wall, and no other section is tried: to add the sheet Along the wall, "
    f"{WRITE_AGAIN}."
)
_NO_TABLE_5_2 = f"A load is now a Caltrans point load or a truck: to add the sheet Table 5-2, {WRITE_AGAIN}."
_GREATER_FORCE = 'Another scenario is greater: check "{}" at Y = {}, where the design force is {}.'
_GREATER_MOMENT = (
    'Another scenario has a greater moment about the base: check "{}" at Y = {}, where it is {}.'
)
_NO_SCENARIOS = f"Not every scenario is compared with this one: {MORE_SCENARIOS}."
_AT_THIS_SECTION = (
    "The inputs have changed, so other scenarios are compared at this section only: find the worst with "
    "xl-surcharge calc --scenario worst --section worst."
)
_NO_BASE_MOMENT = (
    f"Bottom depth is no longer H, and the moment about the base needs more room: {WRITE_AGAIN}."
)
_ROUGH = (
    "Loads stand at so many depths that the peak, and the force that the rules add, are less exact: "
    "compare them with what xl-surcharge calc prints."
)


class Others(NamedTuple):
    """What other sheets have found. One that the package lacks gives None."""

    table_problem: Expr
    worst: Worst | None
    scenarios: Scenarios | None


def list_warnings(book: Book, side: Side, checked: Checked, diagram: Diagram, others: Others) -> Expr:
    """Each on a line of its own, or ""."""
    found = [
        (others.table_problem != "", others.table_problem),
        *_of_sections(book, checked, others.worst),
        *_of_scenarios(book, side, checked, others.scenarios),
        *_of_inputs(book, side, checked, diagram),
        *_of_room(checked, diagram),
    ]
    if checked.layout.has_soil:
        found.append((names.SOIL_WARNINGS != "", join("Of the soil: ", names.SOIL_WARNINGS)))
    cells = [
        side.add("A warning", call("IF", holds, join("• ", message, NEW_LINE), ""))
        for holds, message in found
        if isinstance(holds, Expr) or holds
    ]
    return book.name(names.WARNINGS, side.add("All warnings", join(*cells)))


def _of_sections(book: Book, checked: Checked, worst: Worst | None) -> Warnings:
    if worst is None:
        yield call("SUM", checked.rows.all("varies")) > 0, _NO_ALONG_WALL
        return
    worse = sentence(
        "The section checked is not the worst: check Y = {}, where the design force is {}.",
        book.as_given(worst.y, _LENGTH),
        book.in_words(worst.force, _FORCE),
    )
    yield worst.force > names.RESULTANT * (1 + WORSE_SECTION), worse
    partial = (
        f"Along the wall tries the sections opposite only {checked.layout.sections} of the loads: "
        "find the worst with xl-surcharge calc --section worst."
    )
    yield worst.may_miss, partial


def _of_scenarios(book: Book, side: Side, checked: Checked, scenarios: Scenarios | None) -> Warnings:
    has_names = side.add(
        "The loads name scenarios",
        call("SUMPRODUCT", checked.rows.all("is_filled") * (checked.rows.all("scenarios") != "")) > 0,
    )
    is_chosen = checked.scenario != ""
    yield has_names & ~is_chosen, NO_SCENARIO
    if scenarios is None:
        yield has_names & is_chosen, _NO_SCENARIOS
        return
    table = scenarios.table

    def rival(column: str, text: str, dimension: Dimension, checked_value: Expr) -> tuple[Expr, Expr]:
        label = f"{column}, of another"
        table.add(label, call("IF", table.here("key") == checked.scenario, 0, table.here(column)))
        greatest = side.add(f"Another scenario's {column}", call("MAX", table.all(label)))
        row = call("MATCH", greatest, table.all(label), 0)
        name, section = (call("INDEX", table.all(each), row) for each in ("name", "its section"))
        values = (call("LEFT", name, 40), book.as_given(section, _LENGTH), book.in_words(greatest, dimension))
        return is_chosen & (greatest > checked_value * (1 + WORSE_SECTION)), sentence(text, *values)

    has_more_force, message = rival("greatest", _GREATER_FORCE, _FORCE, names.RESULTANT)
    yield has_more_force, message
    has_more_moment, message = rival("moment", _GREATER_MOMENT, Dimension.MOMENT, names.BASE_MOMENT)
    yield call("IFERROR", has_more_moment & ~has_more_force, False), message
    yield is_chosen & scenarios.may_miss, _AT_THIS_SECTION
    yield is_chosen & ~scenarios.has_room, _NO_SCENARIOS


def _of_inputs(book: Book, side: Side, checked: Checked, diagram: Diagram) -> Warnings:
    rows, slots = checked.rows, diagram.resultant.loads.table

    def count(what: str, test: Expr) -> Expr:
        return side.add(f"Loads {what}", call("SUMPRODUCT", (rows.all("type") != "") * test))

    has_no_force = (slots.all("type") != "") * (slots.all("weight") > 0) * (slots.all("force") == 0)
    facts = Facts(
        rules=checked.rules_word,
        wall=names.WALL_SHARE,
        height=names.HEIGHT,
        bottom=names.BOTTOM,
        loads=call("SUMPRODUCT", rows.all("is_filled"), rows.all("acts")),
        reduced=count("with a Factor below 1", rows.all("Factor") < 1),
        without_force=side.add("Loads that add no force", call("SUMPRODUCT", has_no_force)),
        with_tension=count("that may give tension", rows.all("Nu") < 0.5),
        worse_at_top=_count_worse_at_top(book, side, checked, diagram),
        units=book.units,
        has_limit=checked.layout.setback is not None,
        bottom_is_blank=call("TRIM", names.BOTTOM_INPUT) == "",
    )
    if checked.method and checked.rectangle:
        facts = facts._replace(
            has_rectangle=checked.method.fluid > 0, traffic_distance=checked.rectangle.distance
        )
    for caution in CAUTIONS:
        yield caution.holds(facts), caution.message
    for number, caution in enumerate(LOAD_CAUTIONS, 1):
        yield from _of_loads(book, side, checked, facts, caution, f"warning_{number}")


def _count_worse_at_top(book: Book, side: Side, checked: Checked, diagram: Diagram) -> Expr:
    """A package that was written with no load above the wall cannot compare, so it counts each such load."""
    if not checked.layout.has_loads_above:
        return call("COUNTIF", checked.rows.all("Depth"), "<0")
    lowered = copy_loads(side, checked, book.units, "The loads, with none above the wall", lowered=True)
    table = side.table("Their force", 1)
    table.add_values("h", [names.BOTTOM])
    table.add_values("section", [names.SECTION])
    at_top = add_by_load(table, lowered, "force")
    slots = diagram.resultant.loads.table
    is_worse = [
        is_worse_at_top(slots.at("force", index), at_top.at(index, 0)) for index in range(slots.count)
    ]
    lowered.table.add_values("is worse", is_worse)
    return call("SUMPRODUCT", (slots.all("Depth") < 0) * lowered.table.all("is worse"))


def _of_loads(book: Book, side: Side, checked: Checked, facts: Facts, caution: Rule, column: str) -> Warnings:
    """It names the first load that the caution holds for, or the one with the greatest peak."""
    rows = checked.rows
    has_peak = "{peak}" in caution.message

    def rank(load: Load) -> Any:
        holds = caution.holds(load, facts)
        if not isinstance(holds, Expr) and not holds:
            return None
        return call("IF", holds, elastic_peak(load, facts) if has_peak else 1, "")

    if all(rank(load_of(kind)) is None for kinds in set(checked.layout.kinds) for kind in kinds):
        return
    add_by_type(rows, checked.layout.kinds, column, rank)
    ranks = rows.all(column)
    count = call("COUNT", ranks)
    greatest = call("MAX", ranks)
    name = call("LEFT", call("INDEX", rows.all("name"), call("MATCH", greatest, ranks, 0)), 40)
    named = side.add(
        "The load warned of",
        call(
            "IF", count == 0, "", join(name, call("IF", count > 1, join(" (and ", count - 1, " more)"), ""))
        ),
    )
    before, _, after = caution.message.partition("{peak}")
    message = join(before, book.in_words(greatest, Dimension.PRESSURE), after) if has_peak else before
    yield count > 0, join(named, ": ", message)


def _of_room(checked: Checked, diagram: Diagram) -> Warnings:
    if not checked.layout.wheels:
        yield call("SUM", checked.rows.all("wheels")) > 0, _NO_TABLE_5_2
    yield diagram.grid.is_rough, _ROUGH
    yield (names.PROBLEM == "") & call("ISERROR", diagram.above_base.moment), _NO_BASE_MOMENT
