"""The results on the summary."""

from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from .. import names, styles
from ..loads.checked import Checked
from ..page import LINE, Page, unless_blank
from ..soil.results import put_parts
from .working import Diagram

_STRETCHES_NAMED = 3
_ROW_HEIGHT = 14.25
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
_FORCE = Dimension.LINE_LOAD
_BOLD = styles.RESULT._replace(size=11)
# The summary's columns.
_LABEL = 1
_VALUE = 4
_AT = 6
_DEPTH = 7


def put_results(page: Page, checked: Checked, diagram: Diagram) -> None:
    page.heading("Results for the surcharge")
    depth = call("IF", names.RESULTANT == 0, 0, diagram.moment / names.RESULTANT)
    row = _put_result(page, "Design force", names.RESULTANT, diagram.force, _FORCE)
    _put_depth(page, row, names.RESULTANT_DEPTH, depth, "0.00_)")
    row = _put_result(page, "Peak design pressure", names.PEAK_PRESSURE, diagram.peak.of("design"), _PRESSURE)
    _put_depth(page, row, names.PEAK_DEPTH, diagram.peak.depth, "0.0_)")
    force, moment = diagram.above_base
    row = _put_result(page, "Moment about the base", names.BASE_MOMENT, moment, Dimension.MOMENT)
    scope = sentence("of the {} above the base", page.book.in_words(force, _FORCE))
    is_other = call("IF", call("ISERROR", moment), False, names.BOTTOM != names.HEIGHT)
    page.sheet.put(row, _AT, call("IF", is_other, scope, ""), styles.PLAIN, columns=page.columns - _AT + 1)
    uniform = names.RESULTANT / names.BOTTOM
    row = _put_result(page, "Equivalent uniform", names.EQUIVALENT_UNIFORM, uniform, _PRESSURE)
    scope = sentence(
        "over {}: the same force, but not the same moment", page.book.as_given(names.BOTTOM, _LENGTH)
    )
    page.sheet.put(row, _AT, scope, styles.SMALL, columns=page.columns - _AT + 1)
    _put_sentence(page, "The minimum governs", _where_minimum_governs(page, diagram), 1)
    if diagram.setback is not None:
        _put_sentence(page, "Setback", diagram.setback, 2)
    _put_parts_of_force(page)
    if checked.layout.has_soil:
        page.heading("With soil and water: see Soil")
        put_parts(page, (1, 4, 6, 8))
        _put_per_pile(page, names.TOTAL_FORCE, names.TOTAL_MOMENT)
    else:
        _put_per_pile(page, names.RESULTANT, names.BASE_MOMENT)


def _put_result(page: Page, label: str, name: Expr, value: Expr, dimension: Dimension) -> int:
    book = page.book
    sheet = page.sheet
    row = page.take(_ROW_HEIGHT)
    sheet.put(row, _LABEL, label, styles.PLAIN)
    book.name(name, sheet.put(row, _VALUE, value, book.number(dimension, _BOLD)))
    sheet.put(row, _VALUE + 1, f" {book.units.label(dimension)}", styles.PLAIN)
    return row


def _put_depth(page: Page, row: int, name: Expr, depth: Expr, number_format: str) -> None:
    book, sheet = page.book, page.sheet
    sheet.put(row, _AT, "at depth", styles.PLAIN._replace(align="right"))
    book.name(name, sheet.put(row, _DEPTH, depth, _BOLD.showing(number_format)))
    sheet.put(row, _DEPTH + 1, f" {book.units.label(_LENGTH)}", styles.PLAIN)


def _put_sentence(page: Page, label: str, text: Expr, lines: int) -> None:
    row = page.take(lines * LINE + 2.25)
    page.sheet.put(row, _LABEL, label, styles.PLAIN)
    page.sheet.put(row, _VALUE, text, styles.SMALL._replace(wrap=True), columns=page.columns - _VALUE + 1)


def _put_per_pile(page: Page, force: Expr, moment: Expr) -> None:
    """Their rows are blank with no spacing."""
    book = page.book
    sheet = page.sheet
    has_piles = names.SPACING > 0
    pounds = book.units.label(Dimension.FORCE)
    results = (
        ("Force per pile", names.PILE_FORCE, force, _FORCE, pounds),
        (
            "Base moment per pile",
            names.PILE_MOMENT,
            moment,
            Dimension.MOMENT,
            f"{pounds}-{book.units.label(_LENGTH)}",
        ),
    )
    for label, name, per_length, dimension, unit in results:
        row = page.take(_ROW_HEIGHT)
        cell = sheet.put(
            row, _VALUE, call("IF", has_piles, per_length * names.SPACING, ""), book.number(dimension, _BOLD)
        )
        book.name(name, cell)
        working = sentence(
            " {}   = {} {} × {} between piles",
            unit,
            book.closely(per_length, dimension),
            book.units.label(dimension),
            book.as_given(names.SPACING, _LENGTH),
        )
        sheet.put(row, _LABEL, unless_blank(cell, label), styles.PLAIN)
        sheet.put(row, _VALUE + 1, unless_blank(cell, working), styles.PLAIN, columns=page.columns - _VALUE)


def _put_parts_of_force(page: Page) -> None:
    book = page.book
    # From the rounded figures, so that the sentence adds up.
    digits = styles.decimals(_FORCE, book.units)
    rest = call("ROUND", names.RESULTANT, digits) - call("ROUND", names.LOADS_FORCE, digits)
    parts = sentence(
        "Force per length of wall from 0 to {}: the loads give {} and the rules {} {}. See Working.",
        book.as_given(names.BOTTOM, _LENGTH),
        book.in_words(names.LOADS_FORCE, _FORCE),
        call("IF", rest < 0, "take off", "add"),
        book.in_words(abs(rest), _FORCE),
    )
    page.paragraph(parts, style=styles.NOTE)


def _where_minimum_governs(page: Page, diagram: Diagram) -> Expr:
    stretches, units = diagram.resultant.stretches, page.book.units
    upper = stretches.here("from")
    lower = stretches.here("to")
    ends = (call("FIXED", end, 1 + (units.word == "si")) for end in (upper, lower))
    text = stretches.add(
        "in words",
        call("IF", lower > upper, join(next(ends), " to ", next(ends), f" {units.label(_LENGTH)}"), ""),
    )
    texts = [stretches.of_row(text, index) for index in range(stretches.count)]
    later = [unless_blank(each, join(", ", each)) for each in texts[1:_STRETCHES_NAMED]]
    later += [unless_blank(each, " and deeper") for each in texts[_STRETCHES_NAMED : _STRETCHES_NAMED + 1]]
    is_rectangle = diagram.resultant.loads.floor.replaces
    where = call("IF", texts[0] == "", "nowhere", join(texts[0], *later))
    return call("IF", is_rectangle, "Not by depth: a rectangle replaces the traffic. See Working.", where)
