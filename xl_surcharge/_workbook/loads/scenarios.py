"""The scenarios that the load table names, and the loads that act in each."""

from typing import NamedTuple

from ..._core import scenario_cells
from ..._core.algebra import Value
from ..._core.scenarios import ENVELOPE, WORST
from ..._core.text import holds, split, substitute
from ..._formulas.expression import Expr, call, join, sentence
from .. import names
from ..side import Columns, Side
from ..typed import WRITE_AGAIN, as_typed
from .rows import LoadRows

# The key of no scenario, in which every row counts.
EVERY_ROW = ";"
_MARK = "¤"


class Scenarios(NamedTuple):
    """A table of the scenarios: first the one that was typed, or none, and then the load table's own.

    Its columns are key, name, "is asked for", and for each load a share, which is 1 if the load acts. A row
    that is not needed has an empty key. For an envelope, every load acts in the first row.
    """

    table: Columns
    problem: Expr
    are_named: Expr
    are_all_listed: Expr
    is_envelope: Expr

    def tag(self, row: Value) -> Expr:
        """What stands for the scenario of that row, from 1, where there is no room for its name."""
        return join("S", row - 1)

    def acts(self, load: int) -> Expr:
        return self.table.here(f"load {load + 1} acts")


def list_scenarios(loads: LoadRows, room: int) -> Scenarios:
    side = loads.side
    rows = loads.table
    of_load = rows.add("scenarios", scenario_cells.listed(rows.here("Scenario")))
    # With its semicolons doubled, a key can be taken out without touching its neighbors.
    keys = call("MID", substitute(of_load, (";", ";;")), 2, call("MAX", 2 * call("LEN", of_load), 0))
    keys = rows.add("its keys", call("LEFT", keys, call("LEN", keys) - 1))
    last = Expr("{last}")
    rows.add_running("keys so far", keys, call("IF", holds(last, keys), last, join(last, keys)))
    every_key = side.add("Every key", rows.last("keys so far"))
    are_named = side.add("The loads name scenarios", every_key != "")

    typed = side.add("Scenario as typed", as_typed(names.SCENARIO_INPUT))
    asks_worst = side.add("It asks for the worst", typed == WORST)
    as_key = side.add("As a key", scenario_cells.listed(join(typed, "")))
    asks_envelope = (as_key == scenario_cells.listed(ENVELOPE)) & ~holds(every_key, as_key)
    asks_all = side.add("It asks for the worst or the envelope", asks_worst | asks_envelope)
    is_envelope = side.add("It is an envelope", asks_all & ~asks_worst & are_named)
    chosen = side.add("Its key", call("IF", asks_all | (typed == 0), EVERY_ROW, as_key))

    table = side.table("The scenario that was typed, and then those of the load table", 1 + room)
    table.add_values("number", range(1, table.count + 1))
    table.reserve("keys left")
    table.reserve("key")
    left = table.put("keys left", 0, every_key)
    table.put("key", 0, chosen)
    for row in range(1, table.count):
        key = table.put(
            "key", row, call("IF", left == "", "", call("LEFT", left, call("FIND", ";", left, 2)))
        )
        left = table.put("keys left", row, call("IF", left == "", "", substitute(left, (key, ""))))
    key = table.here("key")
    compares = asks_all & are_named
    is_asked = call("IF", table.here("number") == 1, ~compares, compares & (key != ""))
    table.add("is asked for", call("IF", is_asked, 1, 0))
    for load in range(rows.count):
        is_in = scenario_cells.acts(rows.at("scenarios", load), key)
        table.add(f"load {load + 1} acts", call("IF", (key != "") & is_in, rows.at("is_filled", load), 0))
    _add_names(rows, table)

    unknown = f"Scenario must be blank, {WORST}, {ENVELOPE}, or a name in the load table's Scenario column. "
    too_many = f"Only {room} scenarios can be compared here: type one as Scenario, or {WRITE_AGAIN}. "
    faults = (
        (holds(every_key, f";{WORST};"), f'A scenario cannot be named "{WORST}". '),
        ((chosen != EVERY_ROW) & ~holds(every_key, chosen), unknown),
        (asks_all & (left != ""), too_many),
    )
    problem = join(
        _first_in_doubt(side, rows, table), *(call("IF", fault, text, "") for fault, text in faults)
    )
    return Scenarios(table, side.add("Scenarios' problems", problem), are_named, left == "", is_envelope)


def _add_names(rows: Columns, table: Columns) -> None:
    """Each scenario as the first load that names it spells it."""
    key = table.here("key")
    from_last = rows.count + 1 - rows.all("number")
    first = rows.count + 1 - call("SUMPRODUCT", call("MAX", holds(rows.all("scenarios"), key) * from_last))
    first = table.add("first load", call("IF", call("LEN", key) < 2, rows.count + 1, first))
    is_unnamed = first > rows.count
    listed, typed = (call("INDEX", rows.all(label), first) for label in ("scenarios", "Scenario"))
    before = call("LEFT", listed, call("FIND", key, listed))
    place = call("LEN", before) - call("LEN", substitute(before, (";", "")))
    marked = call("SUBSTITUTE", join(";", typed), ";", _MARK, place)
    rest = table.add("from its name on", call("IF", is_unnamed, "", split(marked, _MARK)[1]))
    name = table.add("as spelled", call("TRIM", split(rest, ";")[0]))
    table.add("name", call("IF", scenario_cells.listed(name) == key, name, substitute(key, (";", ""))))


def _first_in_doubt(side: Side, rows: Columns, table: Columns) -> Expr:
    """The refusal of a load that might have been meant for a scenario that is designed for."""
    steps: dict[str, Expr] = {}

    def in_column(label: str, value: Expr) -> Expr:
        if label not in steps:
            steps[label] = Expr(rows.add(f"scenario: {label}", value).text, show_step=in_column)
        return steps[label]

    typed, of_load = (Expr(rows.here(each).text, show_step=in_column) for each in ("Scenario", "scenarios"))
    entry = scenario_cells.entry(of_load)
    last = Expr("{last}")
    rows.add_running("entries so far", entry, call("IF", holds(last, entry), last, join(last, entry)))
    entries = side.add("Every entry", rows.last("entries so far"))
    for row in range(table.count):
        key = table.at("key", row)
        counts = call("AND", table.at("is asked for", row) == 1, key != EVERY_ROW, typed != "")
        is_in_doubt = (of_load == EVERY_ROW) | scenario_cells.is_in_doubt(typed, of_load, key, entries)
        rows.add(f"in doubt {row}", call("IF", counts, call("IF", is_in_doubt, rows.here("number"), ""), ""))
    doubted = rows.block("in doubt 0", f"in doubt {table.count - 1}")
    refusal = sentence("Load {}: {}. ", call("MIN", doubted), scenario_cells.IN_DOUBT)
    return call("IF", call("COUNT", doubted) > 0, refusal, "")
