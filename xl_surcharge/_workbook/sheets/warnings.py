"""The package's warnings: the core's, made live, and those about the package's own reach."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._core.cautions import CAUTIONS, LOAD_CAUTIONS, WORSE_SECTION, Facts, elastic_peak, is_worse_at_top
from ..._core.loads import Load
from ..._core.quantity import Rule
from ..._core.rivals import MATTERS, NO_SCENARIO, TRY_ENVELOPE
from ..._core.units import Dimension
from ..._formulas.expression import NEW_LINE, Expr, call, join, sentence
from .. import names
from ..flow import Flow, Look
from ..layout import MOST_SEARCHED
from ..loads.choice import load_of
from ..loads.equations import Placed
from ..loads.rival import AT_RIVAL, add_rival
from ..loads.scenarios import EVERY_ROW
from ..loads.worked import Worked
from ..typed import WRITE_AGAIN

Warnings = Iterator[tuple[Any, str | Expr]]
_LENGTH = Dimension.LENGTH
_FORCE = Dimension.LINE_LOAD
_WORSE_SECTION = (
    "The section checked is not the worst: set Section to worst. At Y = {} the design force is at least {}."
)
_HARDER_SECTION = "Another section has a greater {}: check Y = {}, where it is {}, against {}."
_NOT_SEARCHED = (
    f"More than {MOST_SEARCHED} loads may vary along the wall, so this workbook tries no other section. "
    "After any change, find the worst with xl-surcharge calc --section worst."
)
_GREATER_FORCE = 'Another scenario is greater: check "{}" at Y = {}, where the design force is at least {}.'
_GREATER_MOMENT = 'Another scenario has a greater moment about the base: check "{}", where it is {}.'
_GREATER_AT_DEPTH = (
    'Another scenario is greater at a depth of {}: check "{}" at Y = {}, where the design pressure there is '
    f"{{}}, against {{}}. {TRY_ENVELOPE}"
)
_ELSEWHERE = 'The envelope is of one section: also check "{}" at Y = {}, where it presses harder than here.'
_UNLISTED = f"Not every scenario is compared with this one. To list them all, {WRITE_AGAIN}."
_ROUGH = (
    "Loads stand at so many depths that the force and the peak are less exact: compare them with what "
    "xl-surcharge calc prints."
)


def write_warnings(flow: Flow, worked: Worked, table_problem: Expr) -> Expr:
    """Names all of them, each on a line of its own, and returns how many there are."""
    side = worked.side
    rival = add_rival(worked, worked.search) if worked.search else None
    found = [
        (table_problem != "", table_problem),
        *_of_sections(worked, rival),
        *_of_scenarios(worked, rival),
        *_of_inputs(worked),
        (worked.is_rough, _ROUGH),
    ]
    found = [(holds, message) for holds, message in found if isinstance(holds, Expr) or holds]
    texts = [call("IF", holds, join("• ", message), "") for holds, message in found]
    if worked.layout.soil:
        texts.append(
            call("IF", names.SOIL_WARNINGS == "", "", "• The soil has warnings of its own, on the page Soil.")
        )
    table = side.table("Each warning", len(texts))
    table.add_values("text", texts)
    text = table.here("text")
    table.add("counts", call("IF", text == "", 0, 1))
    line = call("IF", text == "", "", join(text, NEW_LINE))
    table.add_running("so far", line, join(Expr("{last}"), line))
    whole = table.at("so far", len(found) - 1)
    if worked.layout.soil:
        whole = join(
            whole,
            call("IF", names.SOIL_WARNINGS == "", "", join("• Of the soil: ", names.SOIL_WARNINGS, NEW_LINE)),
        )
    worked.book.name(names.WARNINGS, side.add("All warnings", whole))
    count = side.add("Warnings", call("SUM", table.all("counts")))
    flow.heading("Warnings")
    flow.add("None.", count == 0)
    for row in range(table.count):
        flow.add(table.at("text", row), look=Look.ALERT, lines=3)
    return count


def _of_sections(worked: Worked, rival: Expr | None) -> Warnings:
    book = worked.book
    grid = worked.grid
    search = worked.search
    if search is None or rival is None:
        yield bool(worked.layout.varying_rows), _NOT_SEARCHED
        return
    is_worse = search.force > names.RESULTANT * (1 + WORSE_SECTION)
    worst = book.as_given(search.section, _LENGTH)
    yield is_worse, sentence(_WORSE_SECTION, worst, book.in_words(search.force, _FORCE))

    there = grid.all(AT_RIVAL)
    measures = (
        ("moment about the base", Dimension.MOMENT, names.BASE_MOMENT, there * grid.all("lever")),
        (
            "peak pressure",
            Dimension.PRESSURE,
            names.PEAK_PRESSURE,
            call("MAX", there * grid.all("is above the bottom")),
        ),
    )
    is_told = is_worse | worked.is_envelope
    for what, dimension, checked, summed in measures:
        value = worked.side.add(f"The {what} at the rival section", call("SUMPRODUCT", summed))
        is_greater = value > checked * (1 + MATTERS)
        figures = (book.in_words(each, dimension) for each in (value, checked))
        yield is_greater & ~is_told, sentence(_HARDER_SECTION, what, book.as_given(rival, _LENGTH), *figures)
        is_told = is_told | is_greater


def _of_scenarios(worked: Worked, rival: Expr | None) -> Warnings:
    book = worked.book
    side = worked.side
    grid = worked.grid
    table = worked.scenarios.table
    key = side.add("The key of the scenario used", worked.of_scenario("key"))
    is_chosen = key != EVERY_ROW
    yield call("AND", worked.scenarios.are_named, ~is_chosen, ~worked.is_envelope), NO_SCENARIO
    yield is_chosen & ~worked.scenarios.are_all_listed, _UNLISTED
    if table.count == 1:
        return
    is_other = table.add(
        "is another", call("AND", is_chosen, table.here("key") != key, table.here("number") > 1)
    )

    def greatest(label: str, value: Any) -> tuple[Expr, Expr]:
        """The greatest value among the other scenarios, and the row of the one that has it."""
        table.add(label, call("IF", is_other, value, 0))
        most = side.add(f"The greatest {label}", call("MAX", table.all(label)))
        return most, side.add("Its row", call("MATCH", most, table.all(label), 0))

    def name_in(row: Expr) -> Expr:
        return call("LEFT", call("INDEX", table.all("name"), row), 40)

    if worked.search:
        gains = table.here("its greatest") > (1 + MATTERS) * table.here("force")
        table.add(
            "gain",
            call(
                "IF",
                gains,
                table.here("is asked for") * (table.here("its greatest") - table.here("force")),
                0,
            ),
        )
        gain = call("MAX", table.all("gain"))
        row = side.add("Row of the greatest gain elsewhere", call("MATCH", gain, table.all("gain"), 0))
        there = book.as_given(call("INDEX", table.all("its section"), row), _LENGTH)
        yield worked.is_envelope & (gain > 0), sentence(_ELSEWHERE, name_in(row), there)

    elsewhere = table.here("its greatest") if worked.search else 0
    force, row = greatest("force of another", np.maximum(table.here("force"), elsewhere))
    section = names.SECTION
    if worked.search:
        is_here = call("INDEX", table.all("force"), row) >= force
        section = call("IF", is_here, section, call("INDEX", table.all("its section"), row))
    has_more_force = force > names.RESULTANT * (1 + WORSE_SECTION)
    yield (
        has_more_force,
        sentence(_GREATER_FORCE, name_in(row), book.as_given(section, _LENGTH), book.in_words(force, _FORCE)),
    )

    moment, row = greatest("moment of another", table.here("moment"))
    has_more_moment = moment > names.BASE_MOMENT * (1 + WORSE_SECTION)
    yield (
        has_more_moment & ~has_more_force,
        sentence(_GREATER_MOMENT, name_in(row), book.in_words(moment, Dimension.MOMENT)),
    )

    def at_a_depth(label: str, section: Expr) -> tuple[Expr, Expr]:
        """Whether another scenario's pressure is greater in these columns of the grid, and the words."""
        pressures = grid.across(f"{label} 0", f"{label} {table.count - 1}")
        of_others = pressures * flags
        most = grid.add(f"{label}: the greatest other", call("SUMPRODUCT", call("MAX", of_others)))
        grid.add(f"{label}: which", call("IFERROR", call("MATCH", most, pressures, 0), 1))
        grid.add(f"{label}: its excess", grid.here("is above the bottom") * (most - grid.here("design")))
        excesses = grid.all(f"{label}: its excess")
        excess = side.add("The most that another scenario exceeds this one", call("MAX", excesses))
        at = side.add("Its row of the grid", call("MATCH", excess, excesses, 0))
        depth, checked, row = (
            call("INDEX", grid.all(each), at) for each in ("h", "design", f"{label}: which")
        )
        words = sentence(
            _GREATER_AT_DEPTH,
            book.in_words(depth, _LENGTH),
            name_in(row),
            book.as_given(section, _LENGTH),
            *(book.in_words(each, Dimension.PRESSURE) for each in (checked + excess, checked)),
        )
        return excess > MATTERS * names.PEAK_PRESSURE, words

    flags = side.across(
        "Which scenarios are others",
        [call("IF", table.at("is another", row), 1, 0) for row in range(table.count)],
    )
    matters, words = at_a_depth("scenario", names.SECTION)
    if rival is not None:
        matters_there, words_there = at_a_depth(AT_RIVAL, rival)
        matters, words = matters | matters_there, call("IF", matters, words, words_there)
    yield call("AND", matters, ~has_more_force, ~has_more_moment), words


def _of_inputs(worked: Worked) -> Warnings:
    rows = worked.rows

    def count(what: str, test: Expr) -> Expr:
        return worked.side.add(f"Loads {what}", call("SUMPRODUCT", rows.all("acts") * test))

    facts = Facts(
        rules=worked.settings.rules_word,
        wall=names.WALL_SHARE,
        height=names.HEIGHT,
        bottom=names.BOTTOM,
        loads=worked.acting_count,
        reduced=count("with a Factor below 1", rows.all("Factor") < 1),
        without_force=count("that add no force", (rows.all("Factor") > 0) * (rows.all("own force") == 0)),
        with_tension=count("that may give tension", rows.all("Nu") < 0.5),
        worse_at_top=count("that may be worse at the top", _is_worse_at_top(worked)),
        units=worked.book.units,
        has_limit=worked.layout.limit is not None,
        bottom_is_blank=call("TRIM", names.BOTTOM_INPUT) == "",
        has_rectangle=worked.settings.method.fluid > 0,
        traffic_distance=worked.of_scenario("distance to traffic"),
    )
    for caution in CAUTIONS:
        yield caution.holds(facts), caution.message
    for number, caution in enumerate(LOAD_CAUTIONS, 1):
        yield from _of_loads(worked, facts, caution, f"warning {number}")


def _is_worse_at_top(worked: Worked) -> Any:
    """Whether each load above the wall would give more force at its top.

    A package that was written with no load above the wall counts every such load.
    """
    rows = worked.rows
    is_above = rows.all("Depth") < 0
    if not worked.layout.has_loads_above:
        return is_above
    grid = worked.grid
    changes = {"Depth": np.maximum(rows.here("Depth"), 0), "follows_on": Expr("FALSE")}
    lowered = Placed(worked.loads, "at the top", changes=changes)
    lowered.add_to(grid)
    columns = (grid.all(lowered.label_in_table(load)) for load in range(rows.count))
    at_top = rows.add_values(
        "force at the top", [call("SUMPRODUCT", each, grid.all("weight")) for each in columns]
    )
    return is_above * is_worse_at_top(rows.all("own force"), at_top)


def _of_loads(worked: Worked, facts: Facts, caution: Rule, column: str) -> Warnings:
    """A caution's warning, naming the first load that it holds for, or the one with the greatest peak."""
    rows = worked.rows
    has_peak = "{peak}" in caution.message

    def rank(load: Load) -> Any:
        holds = caution.holds(load, facts)
        if not isinstance(holds, Expr) and not holds:
            return None
        return call("IF", holds, elastic_peak(load, facts) if has_peak else 1, "")

    if all(rank(load_of(kind)) is None for kind in worked.loads.all_kinds):
        return
    if_acting = worked.loads.by_type(f"{column}, if it acts", rank)
    rows.add(column, call("IF", rows.here("acts") == 1, if_acting, ""))
    ranks = rows.all(column)
    count = call("COUNT", ranks)
    greatest = call("MAX", ranks)
    name = call("LEFT", call("INDEX", rows.all("name"), call("MATCH", greatest, ranks, 0)), 40)
    more = call("IF", count > 1, join(" (and ", count - 1, " more)"), "")
    named = worked.side.add("The load warned of", call("IF", count == 0, "", join(name, more)))
    before, _, after = caution.message.partition("{peak}")
    message = join(before, worked.book.in_words(greatest, Dimension.PRESSURE), after) if has_peak else before
    yield count > 0, join(named, ": ", message)
