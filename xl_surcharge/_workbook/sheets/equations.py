"""The sheet that gives the method, and the equations and constants in use. It follows the load table."""

import textwrap

from ..._core.loads import LOAD_TYPES
from ..._core.rules import Rules
from ..._core.units import Constant, Units
from ..._formulas.expression import call
from .. import names
from ..book import Book
from ..lines import WIDTHS, Lines
from ..loads.checked import Checked
from ..loads.floor import for_rules
from ..loads.in_words import constants_of, equations_of
from ..page import LINE, Page, letters_in, lines_of
from ..styles import PARAGRAPH

TITLE = "Equations"
_METHOD = {
    "Symbols": (
        "σ: horizontal pressure on the wall. h: depth below the retained surface. z: depth below the level "
        "at which a load is applied, which is h less its Depth. H: wall height less that Depth. y: distance "
        "along the wall from the section checked to the load. P: force per length of wall, from the load's "
        "level down to z. M: its moment about that level. P and M are the integrals of σ, so they do not "
        "depend on the table's step. Angles are in radians, and atan(a/0) is π/2."
    ),
    "Sum": (
        "Each load adds Factor × wall × σ, and nothing where σ is tension. Wall is 1 for a rigid wall and "
        "0.5 for a yielding one (USACE EM 1110-2-2502). It reduces only the elastic solutions, and never "
        "K·Q, Caltrans' line and point loads, a given pressure or a horizontal load."
    ),
    "Sources": (
        "Caltrans: Trenching and Shoring Manual, July 2025, chapter 5. AASHTO: LRFD Bridge Design "
        "Specifications, 3.11.6. LADBS: Information Bulletin P/BC 2017-141. Results need review by the "
        "responsible engineer."
    ),
}
_SOIL_SOURCE = ' GEO4: its manual, chapter 2, "Calculation of earth-pressures in the GEO4 programs".'


def add_equations(book: Book, checked: Checked) -> None:
    page = Page(book, TITLE, WIDTHS)
    units = Units(book.units.word)
    page.start()
    page.put_head("Equations")
    sources = _METHOD["Sources"] + (_SOIL_SOURCE if checked.layout.has_soil else "")
    for label, text in (_METHOD | {"Sources": sources}).items():
        row = page.take(LINE * lines_of(text, WIDTHS[1]) + 3)
        page.sheet.put_across(row, 1, (label, text), PARAGRAPH)

    def floor(rules: Rules) -> str:
        return _constant(rules.floor, units) if rules.floor else ""

    lines = Lines()
    lines.label("Rules")
    lines.add(names.RULES_LINE)
    lines.add(for_rules(floor))
    with_room = {kind for slot in checked.slots for kind in slot.kinds}
    for kind in (kind for kind in LOAD_TYPES if kind in with_room):
        is_used = None
        if not checked.layout.is_final:
            is_used = (
                page.side.add(
                    f"Loads of type {kind.key}", call("COUNTIF", checked.rows.all("type"), kind.key)
                )
                > 0
            )
        lines.heading(kind.key, kind.clause, is_used)
        for text in textwrap.wrap(kind.symbols, letters_in(WIDTHS[1])):
            lines.add(text, is_used)
        for constant in constants_of(kind, units):
            lines.add(f"{constant.name}: {_constant(constant, units)}", is_used)
        pressure, thrust = (equations_of(kind, part, units) for part in ("pressure", "thrust"))
        for label, equations in (("Pressure", pressure), ("Force, moment", thrust)):
            lines.label(label)
            for equation in equations:
                if equations is pressure or equation not in pressure:
                    lines.add(equation, is_used)
    lines.print_on(page, 0 if checked.layout.is_final else len(lines))


def _constant(constant: Constant, units: Units) -> str:
    value = f"{units.constant(constant):,.6g} {units.label(constant.dimension)}"
    return f"{constant.label}, {value} ({constant.clause})."
