"""The inputs, checked. For as long as one is wrong, the wall's numbers are errors, and so is every result."""

from typing import Any, NamedTuple

from ..._core.diagram import finest_detail
from ..._core.rules import RULES
from ..._core.scenarios import WORST
from ..._formulas.expression import call, join
from .. import names
from ..book import Book
from ..layout import Layout
from ..side import Side
from .reading import read_loads, table_problem
from .rows import LoadRows
from .scenarios import Scenarios, list_scenarios
from .settings import WallSettings, put_constants, read_settings

_BROKEN = (
    "Rows, columns or cells were inserted or deleted among the inputs. Undo that, and use the spare rows. "
)
_NO_SEARCH = (
    "Section must be a number, since too many loads vary along the wall to search for the worst here. "
)


class Checked(NamedTuple):
    loads: LoadRows
    settings: WallSettings
    scenarios: Scenarios


def check_inputs(book: Book, side: Side, layout: Layout) -> Checked:
    constants = put_constants(book, side)
    settings = read_settings(side, book.units, layout.table_rows)
    blank_method: Any = RULES["none"].blank_method
    for word, rules in RULES.items():
        if rules.blank_method != RULES["none"].blank_method:
            blank_method = call("IF", settings.rules_word == word, rules.blank_method, blank_method)
    loads = LoadRows(side, book.units, layout.kinds)
    # Only a type's pressure asks for it, so the checks need not wait for it.
    loads.table.reserve("follows_on")
    of_loads = side.add(
        "First load with a problem", read_loads(loads, side.add("A blank Method", blank_method))
    )
    scenarios = list_scenarios(loads, layout.scenarios)

    problems = [table_problem(loads, _BROKEN), settings.problem, scenarios.problem, of_loads]
    if layout.varying_rows and not layout.searches_sections:
        problems.append(call("IF", settings.section == WORST, _NO_SEARCH, ""))
    everything = call("IFERROR", call("IF", constants == "", join(*problems), constants), _BROKEN)
    book.name(names.PROBLEM, side.add("All problems", everything))
    for name, value in settings.values.items():
        book.name(name, side.add(f"{name}, checked", call("IF", names.PROBLEM == "", value, call("NA"))))
    _measure(loads)
    return Checked(loads, settings, scenarios)


def _measure(loads: LoadRows) -> None:
    """Add where each load stands, how fine its pressure's detail is, and where that ends."""
    units = loads.units
    loads.table.leave_gap()
    loads.by_type("near", lambda load: load.kind.footprint(load, units).near)
    loads.by_type("far", lambda load: load.kind.footprint(load, units).far)
    loads.by_type("half_length", lambda load: load.kind.footprint(load, units).half_length)
    loads.by_type("finest", lambda load: finest_detail(load, units, names.BOTTOM))
    loads.by_type("ends_at", lambda load: load.kind.end(load), 0)
