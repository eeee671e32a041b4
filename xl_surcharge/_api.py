"""The Python API's one function. docs/python.md describes it."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from ._core import rectangle, site
from ._core.errors import InputError
from ._core.job import Job
from ._core.quantity import Quantity
from ._core.result import Result, result_of
from ._core.rules import RULES
from ._core.searches import choosing, setback_of, settled
from ._core.site import Site
from ._core.units import US
from ._functions.load_tables import RULES_WORD, scenario_name
from ._functions.parameters import UNITS, WALL, Number
from ._tables.job_tables import JobTables
from ._tables.stated import JOB_SETTINGS

__all__ = ["Result", "calculate"]


def calculate(
    loads: Any,
    height: float,
    *,
    units: str = "us",
    rules: str = "caltrans",
    wall: str | float = "rigid",
    step: float | None = None,
    bottom: float | None = None,
    minimum_depth: float | None = None,
    section: float | str = 0.0,
    scenario: str | None = None,
    spacing: float | None = None,
    efp: float | None = None,
    k: float | None = None,
    gamma: float | None = None,
    limit: float | None = None,
    soil: Any = None,
    settings: Any = None,
    ground: Any = None,
) -> Result:
    """The design pressure diagram behind an excavation `height` deep.

    `loads` is a load table: a file's path, a list of rows under a header row, or a list of dicts.
    `soil` is a table of layers, `settings` a dict or a table of their settings, and `ground` a table of
    points by Distance and Rise. `section` is a position along the wall and `scenario` a name, or either is
    "worst". The scenario "envelope" is the greatest pressure of any at each depth. Bad input raises
    InputError.

    >>> road = [{"Type": "strip", "Q": 640, "L1": 4, "L2": 14}]
    >>> round(float(calculate(road, 10).design[4]), 1)
    302.7
    """
    system = UNITS.read(units, US)

    def optional(name: str, quantity: Quantity, given: Any) -> Any:
        if given is None:
            return None
        return float(Number(quantity._replace(name=name), single=True).read(given, system))

    if soil is None and (settings is not None or ground is not None):
        raise InputError("ground and settings need soil: give its layers too.")
    tables = JobTables(system)

    def read_soil() -> Any:
        return None if soil is None else tables.soil(_table(soil), _table(settings), {}, None, _table(ground))

    rows = tables.loads(_table(loads), read_soil)
    layered = read_soil()

    def setting(name: str, argument: str, given: Any) -> Any:
        quantity = JOB_SETTINGS[name]
        assert isinstance(quantity, Quantity)
        return tables.setting(name, optional(argument, quantity, given), argument)

    Hs = setting("Hs", "minimum_depth", minimum_depth)
    if Hs is not None:
        site.HS_RULE.enforce({"Hs": Hs, "units": system})
    is_worst = isinstance(section, str) and section.strip().lower() == "worst"
    H = float(Number(site.HEIGHT._replace(name="height"), single=True).read(height, system))
    found = Site(
        rows,
        tables.setting("Hwall", H, "height"),
        system,
        float(WALL.as_single().read(tables.setting("Wall", wall, "wall"), system)),
        RULES[tables.setting("Rules", RULES_WORD.read(rules, system), "rules")],
        Hs,
        0.0 if is_worst else setting("Section", "section", section) or 0.0,
    )
    job = Job(
        found,
        setting("Step", "step", step),
        setting("Bottom", "bottom", bottom) or None,
        soil=layered,
        limit=setting("Limit", "limit", limit),
        asks_worst_section=is_worst,
        spacing=setting("Spacing", "spacing", spacing),
        efp=optional("efp", rectangle.EFP, efp),
        k=optional("k", rectangle.K, k),
        gamma=optional("gamma", rectangle.GAMMA, gamma),
        notes=tables.notes(),
    )
    job = settled(choosing(job, scenario_name(scenario)))
    result = result_of(job)
    setback = setback_of(job)
    return replace(result, warnings=(*result.warnings, setback)) if isinstance(setback, str) else result


def _table(given: Any) -> Any:
    return Path(given) if isinstance(given, str | os.PathLike) else given
