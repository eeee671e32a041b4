"""How much room a calc package has. The package stores it, so that the same cells can be written again."""

import json
from typing import Any, NamedTuple

from .._core.limits import MAX_DEPTHS, MAX_LOADS
from .._core.loads import LOAD_TYPES, METHODS, LoadType, Strip
from .names import FORMAT
from .soil.room import SoilRoom

SPARE_ROWS = 6
MOST_SCENARIOS = 40
# Unless a package is final, only the loads of so many rows are written out on Working, and drawn.
MOST_DETAILED = 50
_BY_KEY = {kind.key: kind for kind in LOAD_TYPES}
_MOST = {
    "spare_slots": 100,
    "table_rows": 2 * MAX_DEPTHS,
    "grid_rows": 1000,
    "stretches": 100,
    "working_lines": 100 * MAX_LOADS,
    "wheels": 1000,
    "wheel_lines": 10,
    "sections": 100,
    "scenarios": MOST_SCENARIOS,
}


class Search(NamedTuple):
    """The worst section of the job that has this fingerprint, and the design force and moment there."""

    fingerprint: float
    section: float
    force: float
    base_moment: float


class Setback(NamedTuple):
    """What the search found, and where the pressure then peaks."""

    limit: float
    # Or why no distance will do.
    distance: float | str
    depth: float
    section: float
    in_every_scenario: bool


class Layout(NamedTuple):
    version: str
    units: str
    is_final: bool
    uses_addin: bool
    has_comparison: bool
    has_soil: bool
    # Whether the loads are also worked out at the top of the wall, for those that stand above it.
    has_loads_above: bool
    # For each row of the load table, the key of the type that it was written with.
    row_types: tuple[str, ...]
    # The rows that were written with a Factor, and with a Depth. An add-in call takes only what was there.
    factored_rows: tuple[int, ...]
    buried_rows: tuple[int, ...]
    # How many rows may be added or given another type.
    spare_slots: int
    table_rows: int
    # The depths at which the diagram is searched, and the ranges of them in which a minimum may govern.
    grid_rows: int
    stretches: int
    # With none, each line of the working has a row of its own.
    working_lines: int
    # With no room for wheels there is no Table 5-2, and with none for sections no Along the wall.
    wheels: int
    wheel_lines: int
    sections: int
    # With no room for them there is no sheet of scenarios.
    scenarios: int
    has_ladbs_inputs: bool
    # Without it, the moment about the base needs the diagram to end there.
    has_base_working: bool
    searches: tuple[Search, ...] = ()
    # The section checked and the scenario, in lower case, if they were asked for as the worst.
    asked_worst_section: float | None = None
    asked_worst_scenario: str | None = None
    setback: Setback | None = None
    soil: SoilRoom | None = None
    # The row that each load stands in now, from 0. It is not stored.
    load_rows: tuple[int, ...] = ()

    def written_type(self, row: int) -> LoadType:
        return _BY_KEY[self.row_types[row] or Strip.word]

    @property
    def own_kinds(self) -> list[tuple[LoadType, ...]]:
        """The types of the first rows' own workings. Other rules may give a row the type's other method."""
        methods = METHODS if self.has_comparison or not self.is_final else ()
        count = max(sum(map(bool, self.row_types)), int(self.is_final))
        written = map(self.written_type, range(count))
        return [tuple(dict.fromkeys([kind, *map(kind.with_method, methods)])) for kind in written]

    @property
    def kinds(self) -> list[tuple[LoadType, ...]]:
        """The types that each row may hold."""
        return self.own_kinds if self.is_final else [LOAD_TYPES] * len(self.row_types)

    @property
    def detailed_rows(self) -> int:
        return len(self.row_types) if self.is_final else min(len(self.row_types), MOST_DETAILED + SPARE_ROWS)

    @property
    def may_be_lateral(self) -> bool:
        return any(kind.is_lateral for kinds in set(self.kinds) for kind in kinds)

    def as_text(self) -> str:
        stored = {"format": FORMAT, "limit": self.setback and self.setback.limit, **self._asdict()}
        del stored["load_rows"]
        return json.dumps(stored, separators=(",", ":"))


def layout_from(stored: dict[str, Any]) -> Layout | None:
    """None if it is not one that was written: its sizes must not be trusted."""
    stored = {name: value for name, value in stored.items() if name not in ("format", "limit")}
    if stored.keys() != set(Layout._fields) - {"load_rows"}:
        return None
    fields: dict[str, Any] = {
        name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()
    }
    layout = Layout(**fields)
    soil = SoilRoom(*layout.soil) if layout.soil else None
    is_sound = (
        all(type(stored[name]) is int and 0 <= stored[name] <= most for name, most in _MOST.items())
        and min(layout.table_rows, layout.stretches) > 0
        and layout.grid_rows >= 16
        and 0 < len(layout.row_types) <= 2 * MAX_LOADS
        and set(layout.row_types) <= {"", *_BY_KEY}
        and bool(layout.searches) == bool(layout.sections or layout.scenarios)
        and len(layout.searches) <= MOST_SCENARIOS + 1
        and all(type(number) is float for search in layout.searches for number in search)
    )
    if not is_sound:
        return None
    searches = tuple(Search(*search) for search in layout.searches)
    return layout._replace(searches=searches, setback=layout.setback and Setback(*layout.setback), soil=soil)
