"""The calculation written out: each load with its numbers put in, what the rules add, and the result."""

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np

from ..._core import ladbs
from ..._core.algebra import at_most
from ..._core.loads import LOAD_TYPES, LoadType
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from .. import names, styles
from ..drawings import Sketches, draw_sketches
from ..flow import Flow, Look
from ..loads.in_words import INPUTS, Text, Variant, Wording, as_printed, variants_of, wording
from ..loads.rows import add_choice
from ..loads.worked import Worked
from ..page import POINTS_PER_DIGIT, Page
from ..side import Columns, above
from .table_5_3 import PressureRanges

TITLE = "Working"
SKETCH_HEIGHT = 90
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
_FORCE = Dimension.LINE_LOAD
# The symbols and the result.
_OTHER_LINES = 12
# Of the rectangle of LADBS Method A or B, and of a setback.
SECTION_LINES = 5
_SYMBOLS = (
    "σ is a load's pressure on the wall at depth h, and P its force per length of wall. z, H and D are h, "
    "the wall's height and the bottom depth, from the load's level. y runs from the section to the load. "
    "Angles are in radians."
)


def lines_needed(variants: Sequence[Variant], units: str, way: str = "full") -> int:
    """How many lines it takes to print a load of each variant, and the result, in that `way`."""
    own = sum(_lines_of(wording(variant, units), way)[0] for variant in variants)
    return _OTHER_LINES + own + sum(_lines_of(wording(variant, units), way)[1] for variant in set(variants))


def _lines_of(words: Wording, way: str) -> tuple[int, int]:
    """How many lines a load takes, with its title and depth, and how many its type, with a heading."""
    text: Text = getattr(words, way)
    more = way == "full"
    return 2 + more + len(text.own), 1 + more + len(text.shared)


def put_sketches(page: Page, worked: Worked) -> None:
    def acts(label: str, is_one: Callable[[LoadType], bool]) -> Any:
        worked.rows.add(
            f"is drawn as {label}", worked.loads.of_type(label, is_one) * worked.rows.here("acts")
        )
        return call("SUM", worked.rows.all(f"is drawn as {label}")) > 0

    def is_spread(kind: LoadType) -> bool:
        return kind.is_rail or {"L1", "L2"} <= set(kind.needs)

    shown = Sketches(
        acts("a strip", lambda kind: is_spread(kind) and not kind.varies_along_wall),
        acts("a point", lambda kind: kind.needs_height or kind.is_singular),
        acts("an area", lambda kind: is_spread(kind) and kind.varies_along_wall),
    )
    row, _ = page.space(SKETCH_HEIGHT)
    draw_sketches(page, row, (sum(page.widths) * POINTS_PER_DIGIT, SKETCH_HEIGHT - 4), shown)


def write_working(flow: Flow, worked: Worked, table: PressureRanges) -> None:
    flow.heading("Each load, at the depth of Table 5-3 where it presses hardest")
    flow.add(_SYMBOLS, lines=2)
    _write_loads(flow, worked, table)
    _write_rectangle(flow, worked)
    _write_result(flow, worked, table)


def _write_loads(flow: Flow, worked: Worked, printed: PressureRanges) -> None:
    """Type by type, so that loads of one type share its symbols."""
    book = worked.book
    variants = variants_of(worked.loads.all_kinds)
    wordings = {_number(variant): wording(variant, book.units.word) for variant in variants}
    table = _acting_by_type(worked, printed)
    variant = table.here("variant")

    def cell(name: str) -> Expr:
        if name not in table:
            table.add(
                name, call("IF", variant == 0, "", as_printed(table.here(name.removesuffix("_printed"))))
            )
        return table.here(name)

    def add_lines(label: str, picks: Expr, lines: dict[int, Sequence[Any]]) -> list[tuple[str, Look]]:
        """A column for each place in the types' lists of lines."""
        picks = table.add(f"{label}, for", picks)
        count = max(map(len, lines.values()))
        for place in range(count):
            formulas = {number: each[place] for number, each in lines.items() if place < len(each)}
            add_choice(table, f"{label} {place}", picks, formulas, "", cell)
        return [(f"{label} {place}", Look.PLAIN) for place in range(count)]

    for name in max((words.values for words in wordings.values()), key=len):
        formulas = {number: words.values[name] for number, words in wordings.items() if name in words.values}
        add_choice(table, name, variant, formulas, 0)
    is_full = _fits("full", flow, worked, table, wordings)
    ways = shared_ways = {"full": is_full}
    has_titles = is_full
    if not worked.layout.is_final:
        # The longest jobs leave the loads' descriptions to Inputs, and the symbols to the sketches.
        has_titles = _fits("brief", flow, worked, table, wordings)
        ways = {"full": is_full, "brief": 1 - is_full}
        shared_ways = {"full": is_full, "brief": (1 - is_full) * has_titles, "bare": 1 - has_titles}
    table.leave_gap()
    first_variant = table.add("variant, if first", variant * table.here("is first"))
    add_choice(table, "heading", first_variant, {_number(each): _heading(each.kind) for each in variants}, "")
    table.add("gap", call("IF", first_variant * is_full > 0, " ", ""))
    columns = [("gap", Look.PLAIN), ("heading", Look.HEADING)]
    for way, applies in shared_ways.items():
        shared = {number: getattr(words, way).shared for number, words in wordings.items()}
        columns += add_lines(f"{way}, shared", first_variant * applies, shared)

    title = join(
        table.here("number"), "  ", call("LEFT", table.here("name"), 40), ":  ", table.here("description")
    )
    forces = {number: words.force for number, words in wordings.items() if words.force is not None}
    closed = add_choice(table, "closed form", variant, forces, "", cell)
    in_brief = call(
        "IF", is_full == 1, "", join(" (P = ", book.in_words(table.here("own force"), _FORCE), ")")
    )
    table.add("title", call("IF", variant * has_titles == 0, "", title))
    where = join(
        call("IF", has_titles == 1, "", join("Load ", table.here("number"))), _where_worked(worked, table)
    )
    table.add("where", call("IF", variant == 0, "", join(where, in_brief, ":")))
    table.add("its force", call("IF", variant * is_full == 0, "", _force_in_words(worked, table, closed)))
    columns += [("title", Look.TITLE), ("where", Look.PLAIN)]
    for way, applies in ways.items():
        own = {number: getattr(words, way).own for number, words in wordings.items()}
        columns += add_lines(way, variant * applies, own)
    for row in range(table.count):
        for label, look in [*columns, ("its force", Look.PLAIN)]:
            flow.add(table.at(label, row), look=look)


def _fits(way: str, flow: Flow, worked: Worked, table: Columns, wordings: dict[int, Wording]) -> Expr:
    """1 if the page has room to print the working in that way, or else 0. A final package has."""
    variant = table.here("variant")
    own, shared = (
        add_choice(
            table,
            f"{label}, in {way}",
            variant,
            {number: _lines_of(words, way)[part] for number, words in wordings.items()},
            0,
        )
        for part, label in enumerate(("its lines", "its type's lines"))
    )
    table.add(f"lines in {way}", own + shared * table.here("is first"))
    needed = call("SUM", table.all(f"lines in {way}")) + _OTHER_LINES + 2 * SECTION_LINES
    fits = (flow.first_part_lines + needed <= flow.room) | worked.layout.is_final
    return worked.side.add(f"Each load can be written in {way}", call("IF", fits, 1, 0))


def _heading(kind: LoadType) -> str:
    """The heading over a type's loads. A vehicle's is its clause alone, which names it."""
    return kind.clause if "Q" not in kind.needs else f"{kind.word.capitalize()} loads: {kind.clause}"


def _number(variant: Variant) -> int:
    return variants_of(LOAD_TYPES).index(variant) + 1


def _acting_by_type(worked: Worked, printed: PressureRanges) -> Columns:
    """A table of the loads that act, each with its inputs at the table's depth where it presses hardest."""
    rows = worked.rows
    count = rows.count
    usual = worked.loads.of_type("variant", lambda kind: _number(Variant(kind)))
    own = usual + call("IF", rows.here("Nu") < 0.5, 1, 0)
    rows.add("order", call("IF", rows.here("acts") == 1, own * (count + 1) + rows.here("number"), ""))
    greatest = (call("MATCH", call("MAX", column), column, 0) for column in printed.by_load)
    rows.add_values("row of its greatest", list(greatest))
    rows.add_values(
        "by trapezoids", [call("SUMPRODUCT", column, printed.heights) for column in printed.by_load]
    )

    table = worked.side.table("The loads that act, type by type, for the printed working", count)
    table.add_values("place", range(1, count + 1))
    place = table.here("place")
    order = table.add(
        "order", call("IF", place > worked.acting_count, 0, call("SMALL", rows.all("order"), place))
    )
    variant = table.add("variant", np.floor(order / (count + 1)))
    table.add_running("is first", 1, call("IF", variant == above(variant), 0, 1))
    row = table.add("number", np.maximum(order - variant * (count + 1), 1))
    copied = ["name", "description", "Factor × wall", "own force", "by trapezoids", "row of its greatest"]
    for label in (*(name for name in INPUTS if name in rows), *copied):
        table.add(label, call("INDEX", rows.all(label), row))
    level = table.here("Depth")
    h = table.add("h", call("INDEX", printed.depths, table.here("row of its greatest")))
    table.add("z", np.maximum(h - level, 0))
    table.add("z_end", np.maximum(names.BOTTOM - level, 0))
    table.add("H", names.HEIGHT - level)
    table.add("y", table.here("Y") - names.SECTION)
    for label in ("needs_height", "varies_along_wall"):
        worked.loads.attribute(label)
        table.add(label, call("INDEX", rows.all(label), row))
    return table


def _where_worked(worked: Worked, table: Columns) -> Expr:
    def length(label: str) -> Expr:
        return worked.book.as_given(table.here(label), _LENGTH)

    weight = table.here("Factor × wall")
    is_level = table.here("Depth") == 0
    is_above = table.here("h") < table.here("Depth")
    before_factor = join(", before its Factor × wall of ", call("ROUND", weight, 4))
    return join(
        "     At h = ",
        length("h"),
        call("IF", is_level, "", join(", z = ", length("z"))),
        call("IF", table.here("needs_height") == 1, join(", H = ", length("H")), ""),
        call("IF", table.here("varies_along_wall") == 1, join(", y = ", length("y")), ""),
        call("IF", is_above, ", as if at its level: no depth of the table is below it", ""),
        call("IF", weight == 1, "", before_factor),
    )


def _force_in_words(worked: Worked, table: Columns, closed: Expr) -> Expr:
    book = worked.book
    force = book.in_words(table.here("own force"), _FORCE)
    weight = table.here("Factor × wall")
    times = call("IF", weight == 1, "", join(" × ", call("ROUND", weight, 4)))
    summed = sentence(
        "     P = ∫σ dh = {}. Its column of Table 5-3, by trapezoids, gives {}.",
        force,
        book.figure(table.here("by trapezoids"), _FORCE),
    )
    # The closed form would count what falls above the wall.
    return call(
        "IF",
        (closed == "") | (table.here("Depth") < 0),
        summed,
        join("     P = ", closed, times, " = ", force),
    )


def _write_rectangle(flow: Flow, worked: Worked) -> None:
    book = worked.book
    method = worked.settings.method
    is_given = method.fluid > 0
    table = worked.scenarios.table
    distance, height = map(table.here, ("distance to traffic", "equivalent height"))
    flow.heading(join("Traffic: ", method.name, f", {ladbs.BULLETIN}"), is_given)
    flow.add(ladbs.TABLE_IN_WORDS, is_given)
    has_traffic = (
        call("COUNT", table.across("traffic at, load 1", f"traffic at, load {worked.rows.count}")) > 0
    )
    nearest = call(
        "IF", has_traffic, "The nearest traffic is at ", "No load is traffic, so traffic is taken at "
    )
    place = join(
        nearest, book.as_given(distance, _LENGTH), ", and Heq = ", book.as_given(height, _LENGTH), "."
    )
    least, Heq = (np.round(each, 4) for each in (worked.least_floor.pressure, height))
    pressure = book.in_words(table.here("floor"), _PRESSURE)
    weight = call(
        "IF", call("ISNUMBER", Expr(names.LADBS_INPUTS[0].name)), "equivalent fluid pressure", "K × γ"
    )
    floor = book.as_given(worked.least_floor.pressure, _PRESSURE)
    within = sentence(
        "σ = {} × Heq, and no less than {} = max({} × {}; {}) = {}",
        weight,
        floor,
        method.product,
        Heq,
        least,
        pressure,
    )
    beyond = "That is farther than H, so σ = 0."
    whose = call("IF", worked.is_envelope, join(worked.scenarios.tag(table.here("number")), ": "), "")
    lines = {
        "its traffic, in words": join(whose, place),
        "its rectangle, in words": call("IF", at_most(distance, names.HEIGHT), within, beyond),
    }
    for label, text in lines.items():
        table.add(label, call("IF", is_given & (table.here("is designed for") == 1), text, ""))
    for row, label in product(range(table.count), lines):
        flow.add(table.at(label, row))


def _write_result(flow: Flow, worked: Worked, table: PressureRanges) -> None:
    book = worked.book

    def figures(dimension: Dimension, values: Iterable[Any]) -> list[Expr]:
        return [book.figure(value, dimension) for value in values]

    bottom, height = (book.as_given(each, _LENGTH) for each in (names.BOTTOM, names.HEIGHT))
    # From the rounded figures, so that the line adds up.
    digits = styles.decimals(_FORCE, book.units)
    added = call("ROUND", names.RESULTANT, digits) - call("ROUND", names.LOADS_FORCE, digits)
    force, loads, rules = figures(_FORCE, (names.RESULTANT, names.LOADS_FORCE, abs(added)))
    flow.heading("Result")
    unit = book.units.label(_FORCE)
    sign = call("IF", added < 0, " − ", " + ")
    flow.add(
        sentence(
            "Design force down to {}: the loads' P and the minimum or rectangle = {}{}{} = {} {}",
            bottom,
            loads,
            sign,
            rules,
            force,
            unit,
        ),
        ~worked.is_envelope,
    )
    enveloped = "Design force down to {}: ∫ of the greatest scenario's design pressure at each depth = {} {}"
    flow.add(sentence(enveloped, bottom, force, unit), worked.is_envelope)
    moment = book.figure(worked.top_moment, Dimension.MOMENT)
    depth = book.in_words(names.RESULTANT_DEPTH, _LENGTH)
    flow.add(sentence("Its depth: ∫σ·h dh / force = {} / {} = {}", moment, force, depth), names.RESULTANT > 0)
    above_base = worked.force_above_base
    arm = call("IF", above_base > 0, names.BASE_MOMENT / above_base, 0)
    about_base = "Moment about the base at {}: the force above it × its arm = {} × {} = {}"
    factors = book.closely(above_base, _FORCE), book.closely(arm, _LENGTH)
    flow.add(sentence(about_base, height, *factors, book.in_words(names.BASE_MOMENT, Dimension.MOMENT)))

    greatest = call("MAX", table.design)
    greatest_at = call("INDEX", table.depths, call("MATCH", greatest, table.design, 0))
    peak = book.in_words(names.PEAK_PRESSURE, _PRESSURE), book.in_words(names.PEAK_DEPTH, _LENGTH)
    in_table = book.figure(greatest, _PRESSURE), book.as_given(greatest_at, _LENGTH)
    peaks = "Peak: {} at {}. The greatest design pressure in Table 5-3 is {}, at {}."
    flow.add(sentence(peaks, *peak, *in_table))

    summed = worked.side.add("The table's design force", call("SUMPRODUCT", table.design, table.heights))
    its_depth = call("SUMPRODUCT", table.design, table.heights, table.depths) / summed
    check = "Check: the design column of Table 5-3, by trapezoids, gives {} at a depth of {}."
    flow.add(sentence(check, book.in_words(summed, _FORCE), book.in_words(its_depth, _LENGTH)), summed > 0)
