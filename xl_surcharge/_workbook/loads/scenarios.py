"""Which loads act. A load that is not in the chosen scenario is checked, and then counts as an empty row."""

from typing import Any

from ..._core.scenario_cells import FOR_EVERY, IN_DOUBT, OTHER_SEPARATORS
from ..._formulas.expression import Expr, call, join, sentence
from .. import names
from ..side import Columns, Side
from ..typed import as_typed

# Around each name. No name holds a semicolon, so one cannot be found inside another.
OPEN = "<;"
CLOSE = ";>"
# The columns that say what a row does, and what they hold for an empty one.
_IF_EMPTY = {"type number": 0, "type": "", "traffic": 0, "varies": 0, "wheels": 0}


def as_written(label: str) -> str:
    """The column that holds a value whether or not the load acts."""
    return f"{label}, as written" if label in _IF_EMPTY else label


def listed(text: Expr) -> Expr:
    """Trimmed names that are split by semicolons, each between its own marks."""
    for old, new in (("; ", ";"), (" ;", ";"), (";", CLOSE + OPEN)):
        text = call("SUBSTITUTE", text, old, new)
    return call("SUBSTITUTE", join(OPEN, text, CLOSE), OPEN + CLOSE, "")


def is_in(scenario: Expr, of_load: Expr) -> Any:
    """`of_load` is listed, and both are in lower case. A load that names no scenario is in all."""
    return (of_load == "") | _holds(of_load, join(OPEN, scenario, CLOSE))


def read_scenarios(side: Side, rows: Columns) -> tuple[Expr, Expr]:
    """Add the columns scenarios and acts. Returns the chosen scenario, or "", and what is wrong with it."""
    chosen = side.add("Scenario as typed", join(as_typed(names.SCENARIO_INPUT), ""))
    of_load = rows.add("scenarios", listed(rows.here("Scenario as typed")))
    acts = rows.add("acts", call("IF", (chosen == "") | is_in(chosen, of_load), 1, 0))
    _add_doubts(rows, chosen, of_load, acts)
    doubted = rows.all("scenario in doubt")
    doubt = sentence("Load {}: {}. ", call("MIN", doubted), IN_DOUBT)
    is_known = call("SUMPRODUCT", rows.all("acts") * (rows.all("scenarios") != "")) > 0
    message = "Scenario must be blank, or one of the names in the load table's Scenario column. "
    unknown = side.add("Its problem", call("IF", (chosen == "") | is_known, "", message))
    return chosen, side.add("Or a load's", call("IF", call("COUNT", doubted) > 0, doubt, unknown))


def _add_doubts(rows: Columns, chosen: Expr, of_load: Expr, acts: Expr) -> None:
    """The number of each load that the core would refuse to leave out of the chosen scenario."""
    parts = rows.here("Scenario as typed")
    for sign in OTHER_SEPARATORS:
        parts = call("SUBSTITUTE", parts, sign, ";")
    is_for_every = _holds("".join(OPEN + word + CLOSE for word in FOR_EVERY), of_load)
    is_listed_otherwise = (acts == 0) & _holds(listed(parts), join(OPEN, chosen, CLOSE))
    doubted = call("IF", is_for_every | is_listed_otherwise, rows.here("number"), "")
    rows.add("scenario in doubt", call("IF", (chosen == "") | (of_load == ""), "", doubted))


def _holds(text: Expr | str, part: Expr) -> Expr:
    return call("ISNUMBER", call("FIND", part, text))


def leave_out_the_rest(rows: Columns) -> None:
    for label, empty in _IF_EMPTY.items():
        written = rows.rename(label, as_written(label))
        rows.add(label, call("IF", rows.here("acts") == 1, written, empty))
