"""The warnings that `calc` would give for the input of worksheet calls, since a cell cannot show one."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice, product
from typing import Any, NamedTuple

import numpy as np

from .._core import cautions
from .._core.errors import InputError
from .._core.job import Job
from .._core.limits import MAX_SEARCHES
from .._core.loads import LOAD_TYPES, Load
from .._core.result import warnings_of
from .._core.rules import RULES
from .._core.scenarios import is_envelope, require_no_doubt, spelled
from .._core.searches import at_worst_section
from .._core.site import Site
from .._core.units import SI, US, Dimension, Units
from .._tables.loads import read_loads
from . import soil_tables
from .declaration import FUNCTIONS
from .load_tables import LOADS, WORST_SECTION
from .parameters import UNITS

_OF_ONE_LOAD = {kind.function for kind in LOAD_TYPES}
# The load table's column for each argument that bears on a warning.
_COLUMNS = {"Q": "Q", "Q1": "Q", "Q2": "Q2", "x": "L1", "nu": "Nu"}
# A function with no `units` takes any. A Q below these is taken to be in SI units.
_LEAST_IN_US = {Dimension.PRESSURE: 25.0, Dimension.LINE_LOAD: 50.0, Dimension.FORCE: 1000.0}
_TOO_MANY = f"more than {MAX_SEARCHES} jobs are asked for, so this one was not examined for warnings."


class Call(NamedTuple):
    """Its arguments are as the add-in receives them."""

    function: str
    given: Sequence[Any]


class _SharedJob(NamedTuple):
    """What the calls on one load table share, if they belong to one job."""

    table: str
    units: Units
    rules: str | None
    Hwall: float
    wall: float
    Hs: float | None
    bottom: float | None
    limit: float | None


class _Asked(NamedTuple):
    """What one call asks of a job. With no `sections`, it looks for the worst."""

    table: Any
    scenario: str | None
    sections: list[float]
    deepest: float | None


def call_warnings(calls: Sequence[Call]) -> list[list[str]]:
    """Those of each call. One whose input is refused has none, since its cell shows an error."""
    found: list[list[str]] = [[] for _ in calls]
    jobs = defaultdict[_SharedJob, dict[int, _Asked]](dict)
    for index, (name, given) in enumerate(calls):
        with suppress(InputError):
            if name in _OF_ONE_LOAD:
                found[index] += _of_one_load(name, _arguments(name, given))
            elif name in FUNCTIONS and LOADS in FUNCTIONS[name].parameters:
                arguments = _arguments(name, given)
                for wall in _walls(arguments):
                    jobs[wall][index] = _asked(name, arguments)
            elif name in FUNCTIONS and "layers" in FUNCTIONS[name].names:
                arguments = _arguments(name, given)
                found[index] += soil_tables.warnings(arguments["layers"], arguments["settings"])
    for number, (wall, asked) in enumerate(jobs.items()):
        with suppress(InputError):
            by_scenario = _of_a_job(wall, list(asked.values())) if number < MAX_SEARCHES else {}
            for index, each in asked.items():
                found[index] += by_scenario.get(each.scenario, [_TOO_MANY])
    return found


def _arguments(name: str, given: Sequence[Any]) -> dict[str, Any]:
    """Checked, but for a load table, which is read once for all its calls."""
    function = FUNCTIONS[name]
    typed = dict(zip(function.names, given, strict=False))
    units = UNITS.read(typed.get("units"), US)
    return {
        one.name: typed.get(one.name) if one is LOADS else one.read(typed.get(one.name), units)
        for one in function.parameters
    }


def _of_one_load(name: str, arguments: dict[str, Any]) -> Iterator[str]:
    names = [one for one in (*_COLUMNS, "Hwall", "wall") if one in arguments]
    words = tuple((one, arguments[one]) for one in ("units", "method", "direction") if one in arguments)
    for case in dict.fromkeys(np.broadcast(*(arguments[one] for one in names), 0)):
        yield from _of_these_numbers(name, (*words, *zip(names, case, strict=False)))


@lru_cache(maxsize=1024)
def _of_these_numbers(name: str, case: tuple[tuple[str, Any], ...]) -> list[str]:
    given = dict(case)
    kinds = (kind for kind in LOAD_TYPES if kind.function == name)
    kind = next(kind for kind in kinds if kind.direction == given.get("direction", kind.direction))
    kind = kind.with_method(given.get("method", kind.method))
    load = Load(kind, **{column: given[one] for one, column in _COLUMNS.items() if one in given})
    units = given.get("units") or (SI if kind.heaviest(load, US) < _LEAST_IN_US[kind.Q_dimension] else US)
    return cautions.of_a_lone_load(load, given.get("Hwall", np.inf), given.get("wall", 1.0), units)


def _walls(arguments: dict[str, Any]) -> Iterator[_SharedJob]:
    numbers = (np.unique(arguments.get(name, 0.0)).tolist() for name in _SharedJob._fields[3:])
    table = repr(arguments["loads"])
    for Hwall, wall, *optional in islice(product(*numbers), MAX_SEARCHES + 1):
        Hs, bottom, limit = (each or None for each in optional)
        yield _SharedJob(table, arguments["units"], arguments.get("rules"), Hwall, wall, Hs, bottom, limit)


def _asked(name: str, arguments: dict[str, Any]) -> _Asked:
    sections = [] if name == WORST_SECTION.name else np.ravel(arguments.get("y", 0.0)).tolist()
    deepest = float(np.max(arguments["h"])) if "h" in arguments else None
    return _Asked(arguments["loads"], arguments["scenario"], sections, deepest)


def _of_a_job(wall: _SharedJob, calls: list[_Asked]) -> dict[str | None, list[str]]:
    """By the scenario asked for. A section or a scenario that one of the calls takes counts as checked."""
    notes: list[str] = []
    loads = read_loads(calls[0].table, wall.units, notes=notes)
    site = Site(loads, wall.Hwall, wall.units, wall.wall, RULES[wall.rules or "none"], wall.Hs)
    depths = [call.deepest for call in calls if call.deepest is not None]
    bottom = max(wall.Hwall, *depths) if depths else wall.bottom
    names = {call.scenario: call.scenario and spelled(call.scenario, loads) for call in calls}

    passed_over = [f'check "{name}"' for name in names.values() if name]
    if any(is_envelope(name, loads) for name in names.values()):
        passed_over.append("Another scenario")
    # A function that takes no rules, or that only looks for a section, is not asked for a design pressure.
    if wall.rules is None or not any(call.sections for call in calls):
        passed_over.append(cautions.NO_RULES)
    found = {}
    for typed, name in names.items():
        require_no_doubt(name, loads)
        job = at_worst_section(Job(site, wall.Hwall / 20, bottom, limit=wall.limit, scenario=name))
        worst = job.site.section
        sections = [y for call in calls if call.scenario == typed for y in call.sections] or [worst]
        nearest = sections[np.abs(np.subtract(sections, worst)).argmin()]
        warnings = warnings_of(job._replace(site=site._replace(section=nearest)))
        found[typed] = [*notes, *(one for one in warnings if not any(words in one for words in passed_over))]
    return found
