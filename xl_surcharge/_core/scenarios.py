"""Scenarios: arrangements of the loads that never act together, such as a crane's positions."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from .errors import InputError
from .loads import Load
from .scenario_cells import IN_DOUBT, JOINERS, acts, entry, is_in_doubt, listed, listed_loosely

WORST = "worst"
# As the name of a scenario, each of these is as likely to mean a load that is always there.
_MAY_MEAN_EVERY = (";permanent;", ";common;", ";constant;", ";general;", ";dead;", ";deadload;")
_RANGE_SIGNS = (" to ", " thru ", " through ", "-", "–")

# A filled-down call reads the same table over and over.
_key = lru_cache(maxsize=4096)(listed)
_is_in_doubt = lru_cache(maxsize=1024)(is_in_doubt)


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
            names.setdefault(_key(name), _one_line(name))
    return tuple(names.values())


def is_worst(typed: object) -> bool:
    return isinstance(typed, str) and typed.strip().casefold() == WORST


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
    if scenario is None:
        return
    # Rows that share a cell share the verdict, and the first of them is named.
    firsts = {";".join(load.scenarios): load for load in reversed(loads) if load.scenarios}
    entries = "".join(entry(_key(typed)) for typed in firsts)
    for typed, load in reversed(firsts.items()):
        if _key(typed) == ";" or _is_in_doubt(typed, _key(typed), _key(scenario), entries):
            raise InputError(f'{load.where}: {IN_DOUBT}, but it is "{_one_line("; ".join(load.scenarios))}".')


def name_warnings(scenario: str | None, loads: Sequence[Load]) -> Iterator[str]:
    """Of names that are taken in one way, and may have been meant in another."""
    if scenario is None:
        return
    known = {_key(name): name for name in names_in(loads)}
    for name in dict.fromkeys(_one_line(name) for load in loads for name in load.scenarios):
        if name.casefold() != known[_key(name)].casefold():
            yield (
                f'"{name}" is taken as the scenario "{known[_key(name)]}": spell them alike, or if they are '
                "two, give them names that differ in a letter or a digit."
            )
    for name in dict.fromkeys(
        name for load in loads if not acts_in(scenario, load) for name in load.scenarios
    ):
        parts = listed_loosely(name, (*JOINERS, *_RANGE_SIGNS))
        named = {key for key in known if key in parts and key != _key(name)}
        beside = {_key(other) for load in loads if name in load.scenarios for other in load.scenarios}
        if (named and not named & beside) or (_key(name) in _MAY_MEAN_EVERY and len(beside) == 1):
            yield (
                f'"{_one_line(name)}" is taken as a scenario of its own, so its loads do not act in '
                f'"{scenario}". If they should, {IN_DOUBT}.'
            )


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
    return scenario is None or bool(acts(_key(";".join(load.scenarios)), _key(scenario)))


def load_names(loads: Sequence[Load]) -> tuple[str, ...]:
    return tuple(load.name or f"Load {number}" for number, load in enumerate(loads, 1))


def _one_line(name: str) -> str:
    return " ".join(name.split())
