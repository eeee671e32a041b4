"""Scenarios: arrangements of the loads that never act together, such as a crane's positions."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import Any

from .algebra import Value
from .errors import InputError
from .loads import Load
from .scenario_cells import IN_DOUBT, JOINERS, acts, entry, is_in_doubt, listed, listed_loosely
from .site import Site

WORST = "worst"
ENVELOPE = "envelope"
# As the name of a scenario, each of these is as likely to mean a load that is always there.
_MAY_MEAN_EVERY = (";permanent;", ";common;", ";constant;", ";general;", ";dead;", ";deadload;")
_RANGE_SIGNS = (" to ", " thru ", " through ", "-", "–")

# A filled-down call reads the same table over and over.
_key = lru_cache(maxsize=4096)(listed)
_is_in_doubt = lru_cache(maxsize=1024)(is_in_doubt)


def names_in(loads: Sequence[Load]) -> tuple[str, ...]:
    """The scenarios that the loads name, in order of first mention and spelled as they are there."""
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


def is_envelope(typed: str | None, loads: Sequence[Load]) -> bool:
    """Whether it asks for the greatest pressure at each depth. A scenario of that name comes first."""
    key = _key(ENVELOPE)
    return typed is not None and _key(typed) == key and key not in map(_key, names_in(loads))


def designed_for(scenario: str | None, loads: Sequence[Load]) -> tuple[str, ...]:
    """The scenarios that a choice takes in: all for an envelope, and none where every row counts."""
    if is_envelope(scenario, loads):
        return names_in(loads)
    return () if scenario is None else (scenario,)


def spelled(typed: str, loads: Sequence[Load]) -> str:
    """The table's own spelling of a scenario that is asked for."""
    if is_envelope(typed, loads):
        return ENVELOPE
    names = names_in(loads)
    for name in names:
        if _key(name) == _key(typed):
            return name
    known = ", ".join(f'"{name}"' for name in names) or "none: give them in a Scenario column"
    raise InputError(f'There is no scenario "{typed}". The load table names {known}.')


def require_no_doubt(scenario: str | None, loads: Sequence[Load]) -> None:
    """Refuse a load whose Scenario cell may have been meant for a scenario that is designed for."""
    chosen = designed_for(scenario, loads)
    if not chosen:
        return
    # Rows that share a cell share the verdict, and the first of them is named.
    firsts = {";".join(load.scenarios): load for load in reversed(loads) if load.scenarios}
    entries = "".join(entry(_key(typed)) for typed in firsts)
    for typed, load in reversed(firsts.items()):
        if _key(typed) == ";" or any(_is_in_doubt(typed, _key(typed), _key(one), entries) for one in chosen):
            raise InputError(f'{load.where}: {IN_DOUBT}, but it is "{_one_line("; ".join(load.scenarios))}".')


def name_warnings(scenario: str | None, loads: Sequence[Load]) -> Iterator[str]:
    """Warn of scenario names that are taken in one way, and may have been meant in another."""
    if scenario is None:
        return
    known = {_key(name): name for name in names_in(loads)}
    for name in dict.fromkeys(_one_line(name) for load in loads for name in load.scenarios):
        if name.casefold() != known[_key(name)].casefold():
            yield (
                f'"{name}" is taken as the scenario "{known[_key(name)]}": spell them alike, or if they are '
                "two, give them names that differ in a letter or a digit."
            )
    # Each name of a load that is left out, and the first scenario that it is left out of.
    left_out: dict[str, str] = {}
    for chosen, load in product(designed_for(scenario, loads), loads):
        for name in () if acts_in(chosen, load) else load.scenarios:
            left_out.setdefault(name, chosen)
    for name, chosen in left_out.items():
        parts = listed_loosely(name, (*JOINERS, *_RANGE_SIGNS))
        named = {key for key in known if key in parts and key != _key(name)}
        beside = {_key(other) for load in loads if name in load.scenarios for other in load.scenarios}
        if (named and not named & beside) or (_key(name) in _MAY_MEAN_EVERY and len(beside) == 1):
            yield (
                f'"{_one_line(name)}" is taken as a scenario of its own, so its loads do not act in '
                f'"{chosen}". If they should, {IN_DOUBT}.'
            )


def loads_in(scenario: str | None, loads: Sequence[Load]) -> tuple[Load, ...]:
    """The loads that act, as a table that knows no other scenario. With None, every row counts."""
    if scenario is None:
        return tuple(loads)
    chosen = {_key(name): name for name in designed_for(spelled(scenario, loads), loads)}
    acting = []
    for name, load in zip(load_names(loads), loads, strict=True):
        within = tuple(chosen[key] for key in dict.fromkeys(map(_key, load.scenarios)) if key in chosen)
        if within or not load.scenarios:
            acting.append(load._replace(name=name, scenarios=within))
    return tuple(acting)


def site_in(scenario: str | None, loads: Sequence[Load], site: Site) -> Site:
    """That wall under the loads of a scenario, or under the envelope of them all."""
    names = names_in(loads) if is_envelope(scenario, loads) else ()
    return site._replace(
        loads=loads_in(scenario, loads), enveloped=tuple((name, site.rules) for name in names)
    )


def site_to_design(scenario: str | None, loads: Sequence[Load], *wall: Any, **more: Any) -> Site:
    """The same, unless the table leaves that in doubt. The other arguments are those of a Site."""
    require_no_doubt(scenario, loads)
    return site_in(scenario, loads, Site((), *wall, **more))


def ranked(design: Value, total: Value) -> Value:
    """Greatest for the scenario that governs. Where several give the minimum, that has the greatest sum."""
    return design + 1e-6 * total


def acts_in(scenario: str | None, load: Load) -> bool:
    return scenario is None or bool(acts(_key(";".join(load.scenarios)), _key(scenario)))


def load_names(loads: Sequence[Load]) -> tuple[str, ...]:
    return tuple(load.name or f"Load {number}" for number, load in enumerate(loads, 1))


def _one_line(name: str) -> str:
    return " ".join(name.split())
