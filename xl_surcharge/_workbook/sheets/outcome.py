"""The last lines of Working: what the rules add, the design force, and what follows from it."""

from typing import NamedTuple

from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from .. import names
from ..book import Book
from ..lines import Lines
from ..loads.checked import Checked
from ..loads.resultant import BOTTOM, FIRST_END, TOP, Resultant
from ..loads.written_out import THRUST_DIMENSIONS
from ..side import Side

_LENGTH = Dimension.LENGTH
_FORCE = Dimension.LINE_LOAD
_MOMENT = Dimension.MOMENT
_SYMBOLS = {"force": "P", "moment": "M"}


class Total(NamedTuple):
    """A force and its moment, which is about the top of the wall unless it is said to be about the base."""

    force: Expr
    moment: Expr


def write_rules(book: Book, lines: Lines, resultant: Resultant) -> None:
    stretches = resultant.stretches
    loads = resultant.loads
    floor = resultant.loads.floor
    adds_nothing = stretches.at("to", 0) == stretches.at("from", 0)
    nothing = "They add nothing: no minimum governs at any depth."
    lines.heading("Rules", call("IF", adds_nothing, nothing, "What they add to the loads"))
    introduction = sentence(
        "Here {} {}. Down to each end, the {}loads' equations give:",
        book.as_given(floor.pressure, Dimension.PRESSURE),
        call("IF", floor.replaces, "replaces the traffic", "governs"),
        call("IF", floor.on_traffic, "traffic ", ""),
    )
    for number in range(stretches.count):
        applies = _label_stretch(book, lines, resultant, number)
        lines.add(introduction, applies)
        first = FIRST_END + 2 * number
        for index, slot in loads.printed.items():
            is_under = ~floor.on_traffic | (slot.given("traffic") == 1)
            _write_load(book, lines, resultant, index, (first, first + 1), is_under)
        _write_added(book, lines, resultant, number, applies)


def write_design(book: Book, side: Side, lines: Lines, resultant: Resultant) -> Total:
    lines.heading("Result", "The loads, as summed on Summary, and what the rules add")
    total = _write_total(book, side, lines, resultant, "Design", None)
    book.name(names.LOADS_FORCE, side.add("The loads' force", resultant.of_loads("force")))
    book.name(names.RULES_FORCE, side.add("The rules' force", total.force - names.LOADS_FORCE))
    force = book.closely(total.force, _FORCE)
    moment = book.closely(total.moment, _MOMENT)
    lines.label("Force's depth")
    depth = book.in_words(names.RESULTANT_DEPTH, _LENGTH)
    lines.add(sentence("M/P = {}/{} = {}", moment, force, depth), total.force != 0)
    lines.label("As uniform")
    uniform = book.in_words(names.EQUIVALENT_UNIFORM, Dimension.PRESSURE)
    lines.add(sentence("σ = {}/{} = {}", force, call("ROUND", names.BOTTOM, 4), uniform))
    return total


def write_base_moment(
    book: Book, side: Side, lines: Lines, checked: Checked, resultant: Resultant, total: Total
) -> Total:
    """The force above the base and its moment about the base, wherever the diagram ends."""
    ends_at_base = side.add("The diagram ends at the base", abs(names.BOTTOM - names.HEIGHT) < 1e-9)
    if checked.layout.has_base_working:
        total = _write_down_to_base(book, side, lines, resultant.down_to(side, names.HEIGHT), ~ends_at_base)
    moment = total.force * names.HEIGHT - total.moment
    if not checked.layout.has_base_working:
        moment = call("IF", ends_at_base, moment, call("NA"))
    terms = (
        book.closely(total.force, _FORCE),
        call("ROUND", names.HEIGHT, 4),
        book.closely(total.moment, _MOMENT),
    )
    lines.label("About the base")
    worked = sentence("Mbase = {} × {} − {} = {}", *terms, book.in_words(names.BASE_MOMENT, _MOMENT))
    lines.add(call("IFERROR", worked, "There is no result: see Summary."))
    return Total(total.force, side.add("The moment about the base", moment))


def _write_down_to_base(book: Book, side: Side, lines: Lines, resultant: Resultant, is_shown: Expr) -> Total:
    lines.heading("To the base", "The same again, down to the base of the excavation", is_shown)
    lines.add("By their own equations, down to H and to the top, the loads give:", is_shown)
    for index in resultant.loads.printed:
        _write_load(book, lines, resultant, index, (TOP, BOTTOM), is_shown)
    for number in range(resultant.stretches.count):
        applies = _label_stretch(book, lines, resultant, number)
        _write_added(book, lines, resultant, number, is_shown & applies)
    return _write_total(book, side, lines, resultant, "Above the base", is_shown)


def _label_stretch(book: Book, lines: Lines, resultant: Resultant, number: int) -> Expr:
    """Returns whether there is such a stretch."""
    upper, lower = (resultant.stretches.at(label, number) for label in ("from", "to"))
    ends = (call("ROUND", end, 2) for end in (upper, lower))
    lines.label(sentence("{} to {} {}", *ends, book.units.label(_LENGTH)))
    return lower > upper  # type: ignore[no-any-return]


def _write_load(
    book: Book, lines: Lines, resultant: Resultant, index: int, rows: tuple[int, int], when: Expr
) -> None:
    """Its force and moment between two rows of the table of forces."""
    pieces: list[str | Expr] = [resultant.loads.slots[index].name, ":"]
    for what, each in resultant.thrust.items():
        start, end = (each.at(index, row) for row in rows)
        figures = (book.closely(value, THRUST_DIMENSIONS[what]) for value in (end, start, end - start))
        pieces.append(sentence(f"    {_SYMBOLS[what]} = {{}} − {{}} = {{}}", *figures))
    start, end = (resultant.thrust["force"].at(index, row) for row in rows)
    lines.add(join(*pieces), when & (start != end))


def _write_added(book: Book, lines: Lines, resultant: Resultant, number: int, when: Expr) -> None:
    stretches = resultant.stretches
    upper, lower = (call("ROUND", stretches.at(label, number), 4) for label in ("from", "to"))
    floor = call("ROUND", resultant.loads.floor.pressure, 4)
    texts = {
        "force": "Added:  P = {} × ({} − {}) − {} = {} {}",
        "moment": "Added:  M = {} × ({}² − {}²)/2 − {} = {} {}",
    }
    for what, dimension in THRUST_DIMENSIONS.items():
        of_loads = book.closely(stretches.at(f"loads' {what}", number), dimension)
        added = book.closely(stretches.at(f"added {what}", number), dimension)
        lines.add(
            sentence(texts[what], floor, lower, upper, of_loads, added, book.units.label(dimension)), when
        )


def _write_total(
    book: Book, side: Side, lines: Lines, resultant: Resultant, title: str, when: Expr | None
) -> Total:
    totals = []
    for what, dimension in THRUST_DIMENSIONS.items():
        of_rules = side.add(f"{title}: the rules' {what}", resultant.of_rules(what))
        total = side.add(f"{title}: {what}", resultant.of_loads(what) + of_rules)
        worked = sentence(
            "{} = {} {} {} = {}",
            _SYMBOLS[what],
            book.closely(total - of_rules, dimension),
            call("IF", of_rules < 0, "−", "+"),
            book.closely(abs(of_rules), dimension),
            book.in_words(total, dimension),
        )
        lines.label(what.capitalize())
        lines.add(worked, when)
        totals.append(total)
    return Total(*totals)
