"""Scenarios: arrangements of the loads that never act together, such as a crane's positions."""

import re
from collections.abc import Sequence

from .errors import InputError
from .loads import Load

WORST = "worst"
# What people type for a load that is in every scenario, and between the names of several.
FOR_EVERY = ("all", "all cases", "all scenarios", "always", "any", "both", "each", "every", "*")
OTHER_SEPARATORS = ",/"
IN_DOUBT = "Scenario must be blank for a load that is always there, and semicolons must split several names"


def names_in(loads: Sequence[Load]) -> tuple[str, ...]:
    """In order of first mention, and spelled as they are there."""
    names: dict[str, str] = {}
    for load in loads:
        for name in load.scenarios:
            if is_worst(name):
                raise InputError(
                    f'{load.where}: a scenario cannot be named "{name}", since that word asks for the one '
                    "with the greatest force. Give it another name."
                )
            names.setdefault(_key(name), name)
    return tuple(names.values())


def is_worst(typed: object) -> bool:
    return isinstance(typed, str) and _key(typed) == WORST


def spelled(typed: str, loads: Sequence[Load]) -> str:
    """The table's own spelling of a scenario that is asked for."""
    names = names_in(loads)
    for name in names:
        if _key(name) == _key(typed):
            return name
    known = ", ".join(f'"{name}"' for name in names) or "none: give them in a Scenario column"
    raise InputError(f'There is no scenario "{typed}". The load table names {known}.')


def require_no_doubt(scenario: str | None, loads: Sequence[Load]) -> None:
    """For a scenario that is designed for. With none, every row counts whatever its cell says."""
    for load in loads:
        if scenario is not None and _may_be_meant_for(scenario, load):
            raise InputError(f'{load.where}: {IN_DOUBT}, but it is "{"; ".join(load.scenarios)}".')


def loads_in(scenario: str | None, loads: Sequence[Load]) -> tuple[Load, ...]:
    """The loads that act, as a table that knows no other scenario. With None, every row counts."""
    if scenario is None:
        return tuple(loads)
    chosen = spelled(scenario, loads)
    return tuple(
        load._replace(name=name, scenarios=(chosen,) if load.scenarios else ())
        for name, load in zip(load_names(loads), loads, strict=True)
        if acts_in(chosen, load)
    )


def loads_to_design_for(scenario: str | None, loads: Sequence[Load]) -> tuple[Load, ...]:
    require_no_doubt(scenario, loads)
    return loads_in(scenario, loads)


def acts_in(scenario: str | None, load: Load) -> bool:
    return scenario is None or not load.scenarios or _key(scenario) in map(_key, load.scenarios)


def _may_be_meant_for(scenario: str, load: Load) -> bool:
    """Taken as a name of its own, "all" or "A, B" would leave the load out of those that were meant."""
    if len(load.scenarios) == 1 and _key(load.scenarios[0]) in FOR_EVERY:
        return True
    parts = re.split(f"[;{OTHER_SEPARATORS}]", ";".join(load.scenarios))
    return not acts_in(scenario, load) and _key(scenario) in map(_key, parts)


def load_names(loads: Sequence[Load]) -> tuple[str, ...]:
    return tuple(load.name or f"Load {number}" for number, load in enumerate(loads, 1))


def _key(name: str) -> str:
    return name.strip().casefold()
