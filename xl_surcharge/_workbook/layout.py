"""The size of each part of a calc package. The package stores it, so that its cells can be written again."""

import json
from typing import Any, NamedTuple

from .._core.limits import MAX_DEPTHS, MAX_LOADS
from .._core.loads import LOAD_TYPES, METHODS, LoadType
from .soil.room import SoilRoom

MOST_SCENARIOS = 40
# The search along the wall grows with the square of the loads that may vary there.
MOST_SEARCHED = 30
_BY_KEY = {kind.key: kind for kind in LOAD_TYPES}
_SIZES = {
    "table_rows": (2, MAX_DEPTHS),
    "grid_rows": (50, 1000),
    "scenarios": (0, MOST_SCENARIOS),
    "input_lines": (0, 10 * MAX_LOADS),
    "working_lines": (0, 40 * MAX_LOADS),
    "wheels": (0, 1000),
    "wheel_lines": (0, 10),
}


class Layout(NamedTuple):
    format: int
    version: str
    units: str
    is_final: bool
    uses_addin: bool
    has_comparison: bool
    has_lane: bool
    has_soil: bool
    # Whether the loads are also worked out at the top of the wall, for those that stand above it.
    has_loads_above: bool
    # For each row of the load table, the key of its one type, or "" if it takes any.
    row_types: tuple[str, ...]
    # With add-in calls: the type that each row's call is for, and whether it has a Factor and a Depth.
    calls: tuple[tuple[str, bool, bool], ...]
    table_rows: int
    grid_rows: int
    scenarios: int
    # Of printed text: the inputs with the warnings, and the working.
    input_lines: int
    working_lines: int
    # With no room for wheels there is no Table 5-2.
    wheels: int
    wheel_lines: int
    # As calc found it. The package's own search tries it too.
    worst_section: float
    # The section that stands in the cell, if it was asked for as the worst but cannot be searched for.
    asked_worst_section: float | None
    # Likewise the scenario, in lower case, if there are too many to compare.
    asked_worst_scenario: str | None
    limit: float | None
    soil: SoilRoom | None
    # The row that each load stands in now, from 0. It is not stored.
    load_rows: tuple[int, ...] = ()

    @property
    def kinds(self) -> list[tuple[LoadType, ...]]:
        """The types that each row has formulas for. Other rules may give a row its type's other method."""
        methods = METHODS if self.has_comparison or not self.is_final else ()
        own = {
            key: tuple(dict.fromkeys([kind, *map(kind.with_method, methods)]))
            for key, kind in _BY_KEY.items()
        }
        return [own[key] if key else LOAD_TYPES for key in self.row_types]

    @property
    def varying_rows(self) -> tuple[int, ...]:
        """Those that may hold a load that varies along the wall."""
        return tuple(
            row for row, key in enumerate(self.row_types) if not key or _BY_KEY[key].varies_along_wall
        )

    @property
    def searches_sections(self) -> bool:
        return 0 < len(self.varying_rows) <= MOST_SEARCHED

    def called_type(self, row: int) -> LoadType:
        return _BY_KEY[self.calls[row][0]]

    def as_text(self) -> str:
        stored = self._asdict()
        del stored["load_rows"]
        return json.dumps(stored, separators=(",", ":"))


def layout_from(stored: dict[str, Any]) -> Layout | None:
    """None if it is not one that was written: its sizes must not be trusted."""
    if stored.keys() != set(Layout._fields) - {"load_rows"}:
        return None
    layout = Layout(**stored)
    layout = layout._replace(
        row_types=tuple(layout.row_types),
        calls=tuple(map(tuple, layout.calls)),  # type: ignore[arg-type]
        soil=layout.soil and SoilRoom(*layout.soil),
    )
    is_sound = (
        all(type(stored[name]) is int and low <= stored[name] <= high for name, (low, high) in _SIZES.items())
        and 0 < len(layout.row_types) <= 2 * MAX_LOADS
        and layout.row_types.count("") <= MOST_SEARCHED
        and set(layout.row_types) <= {"", *_BY_KEY}
        and len(layout.calls) == len(layout.row_types) * layout.uses_addin
        and all(len(call) == 3 and call[0] in _BY_KEY for call in layout.calls)
        and type(layout.worst_section) is float
    )
    return layout if is_sound else None
