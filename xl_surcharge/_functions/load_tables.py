"""Functions of a whole load table."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._core import diagram, site
from .._core.algebra import Value
from .._core.errors import InputError
from .._core.limits import MAX_SEARCHES
from .._core.loads import Load
from .._core.rules import RULES
from .._core.scenarios import is_worst, site_to_design
from .._core.sections import worst_section
from .._core.setback import min_setback
from .._core.site import HS_RULE
from .._core.units import Dimension, Units
from .._tables import cells
from .common import DEPTH, HEIGHT, LENGTH, MINIMUM_DEPTH
from .declaration import declare
from .parameters import UNITS, WALL, Number, TableArgument, Word, one_cell

Loads = tuple[Load, ...]


def _read_loads(given: Any, units: Units) -> Loads:
    # Excel waits for this module to load, and most calls take no table.
    from .._tables.loads import read_loads

    return read_loads(given, units)


LOADS = TableArgument("loads", "The load table, with its header row", _read_loads)
RULES_WORD = Word("rules", "Whose rules make the design pressure", tuple(RULES), "caltrans")
_SECTION = Number(site.SECTION)
_BOTTOM = Number(site.BOTTOM)


def scenario_name(given: Any) -> str:
    """As the load table would read it, so that the number 2 finds the scenario 2. Blank is ""."""
    cell = one_cell(given, "scenario must be one name")
    if cells.is_error(cell):
        raise cells.refusal("a name", cell, "scenario")
    return "" if cells.is_blank(cell) else cells.one_line(cell)


def _read_scenario(given: Any, units: Units) -> str | None:
    name = scenario_name(given)
    if is_worst(name):
        raise InputError(
            'scenario must be a name from the load table, since only calc searches for the "worst". For the '
            'greatest pressure of any scenario at each depth, give "envelope".'
        )
    return name or None


SCENARIO = TableArgument(
    "scenario",
    "The scenario whose loads act, or envelope for the greatest at each depth. Blank is every row",
    _read_scenario,
    is_required=False,
    allowed="a name in the table, or envelope",
)


def _each(search: Callable[..., float], *arguments: Value) -> Value:
    cases = np.broadcast(*arguments)
    if cases.size > MAX_SEARCHES:
        raise InputError(
            f"The ranges ask for {cases.size:,} searches, and the limit is {MAX_SEARCHES} in one call."
        )
    return np.reshape([search(*case) for case in cases], cases.shape)


@declare(
    LOADS, HEIGHT, DEPTH, UNITS, WALL, _SECTION, SCENARIO, source="Superposition", example="A1:F4, 16, 4"
)
def TOTAL_SH(
    loads: Loads, Hwall: Value, h: Value, units: Units, wall: Value, y: Value, scenario: str | None
) -> Value:
    """The plain sum of a load table's pressures, with no minimum."""
    found = site_to_design(scenario, loads, Hwall, units, wall, section=y)
    found.require_bounded()
    return found.total(h)


@declare(
    LOADS,
    HEIGHT,
    DEPTH,
    UNITS,
    WALL,
    RULES_WORD,
    MINIMUM_DEPTH,
    _SECTION,
    SCENARIO,
    rules=[HS_RULE],
    source="Caltrans 5-1.01 and 5-1.05, LADBS P/BC 2017-141",
    example="A1:F4, 16, 4",
)
def DESIGN_SH(
    loads: Loads,
    Hwall: Value,
    h: Value,
    units: Units,
    wall: Value,
    rules: str,
    Hs: Value,
    y: Value,
    scenario: str | None,
) -> Value:
    """The design pressure: a load table's sum under an agency's rules."""
    found = site_to_design(scenario, loads, Hwall, units, wall, RULES[rules], Hs, y)
    found.require_bounded()
    return found.design(h)


@declare(
    LOADS,
    HEIGHT.as_single(),
    UNITS,
    WALL.as_single(),
    RULES_WORD,
    _BOTTOM.as_single(),
    MINIMUM_DEPTH.as_single(),
    _SECTION.as_single(),
    SCENARIO,
    rules=[HS_RULE],
    gives=Dimension.LINE_LOAD,
    source="The design pressure, integrated",
    example="A1:F4, 16",
)
def SURCHARGE_FORCE(
    loads: Loads,
    Hwall: Value,
    units: Units,
    wall: Value,
    rules: str,
    bottom: Value,
    Hs: Value,
    y: Value,
    scenario: str | None,
) -> Value:
    """A row of two cells: the design force per length of wall, and its depth below the top."""
    found = site_to_design(scenario, loads, Hwall, units, wall, RULES[rules], Hs, y)
    return np.array(diagram.resultant(found, bottom or Hwall))


@declare(
    LOADS,
    HEIGHT,
    UNITS,
    WALL,
    RULES_WORD,
    SCENARIO,
    gives=Dimension.MOMENT,
    source="The design pressure, integrated",
    example="A1:F4, 16",
)
def SURCHARGE_MOMENT(
    loads: Loads, Hwall: Value, units: Units, wall: Value, rules: str, scenario: str | None
) -> Value:
    """The moment about the excavation's base of the design pressure above it, at y = 0."""

    def moment(height: float, share: float) -> float:
        return diagram.base_moment(site_to_design(scenario, loads, height, units, share, RULES[rules]))

    return _each(moment, Hwall, wall)


@declare(
    LOADS,
    HEIGHT,
    UNITS,
    WALL,
    Word(RULES_WORD.name, RULES_WORD.help, RULES_WORD.choices, "none"),
    _BOTTOM,
    SCENARIO,
    gives=LENGTH,
    source="Search along the wall",
    example="A1:F4, 16",
)
def WORST_SECTION(
    loads: Loads, Hwall: Value, units: Units, wall: Value, rules: str, bottom: Value, scenario: str | None
) -> Value:
    """The position y along the wall where the design force is greatest. Give it the design's rules."""

    def search(height: float, share: float, end: float) -> float:
        return worst_section(
            site_to_design(scenario, loads, height, units, share, RULES[rules]), end or height
        )

    return _each(search, Hwall, wall, bottom)


@declare(
    LOADS,
    HEIGHT,
    Number(site.LIMIT),
    UNITS,
    WALL,
    _BOTTOM,
    SCENARIO,
    gives=LENGTH,
    source="Search",
    example="A1:F4, 16, 72",
)
def MIN_SETBACK(
    loads: Loads, Hwall: Value, limit: Value, units: Units, wall: Value, bottom: Value, scenario: str | None
) -> Value:
    """How far to move all loads back so that, there and farther, their sum at y = 0 is within the limit."""

    def search(height: float, most: float, share: float, end: float) -> float:
        found = site_to_design(scenario, loads, height, units, share, RULES["none"])
        return max(min_setback(each, most, end or height) for each in found.each_scenario)

    return _each(search, Hwall, limit, wall, bottom)
