"""An earlier calc package as the job that it holds now, whichever program saved it last."""

import json
import re
from pathlib import Path
from typing import Any

from .._core import site
from .._core.errors import InputError
from .._core.job import Job
from .._core.ladbs import SUPPORTS
from .._core.loads import LOAD_NUMBERS, TYPE_WORDS
from .._core.quantity import Quantity
from .._core.rules import RULES
from .._core.scenarios import is_worst
from .._core.site import Site
from .._core.units import UNIT_WORDS, Dimension, Units
from .._files.package import read_parts
from .._formulas.expression import Expr
from .._functions.parameters import WALL
from .._tables import cells
from .._tables.grid import RawRows
from .._tables.loads import LOAD_COLUMNS, read_loads
from .._tables.measures import read_number
from .._tables.sheets import reading
from .._tables.table import Faults
from . import names
from .layout import layout_from
from .loads.reading import WORD_COLUMNS
from .named_cells import Stored
from .soil.layout import LAYER_TABLE
from .soil.readback import read_soil_sheets

_NAME = r'<(?:\w+:)?definedName\b[^>]*\bname="{}"'
_MARKS = (names.FORMAT_VERSION, names.WRITTEN_AS, names.PROBLEM, names.BELOW_LOAD_TABLE)
# What the comparison's inputs held in formats 1 and 2 until the engineer typed there, in US units.
_EXAMPLE_ENTRIES = {
    "FluidPressure": (30, Dimension.UNIT_WEIGHT),
    "SoilCoefficient": (0.33, Dimension.NONE),
    "SoilWeight": (109, Dimension.UNIT_WEIGHT),
}


def is_package(parts: dict[str, bytes]) -> bool:
    """Any two marks will do, so that a package that has lost a name is refused and not mistaken."""
    workbook = parts.get("xl/workbook.xml", b"").decode(errors="replace")
    return sum(bool(re.search(_NAME.format(name), workbook)) for name in _MARKS) >= 2


def read_package(path: Path, parts: dict[str, bytes] | None = None) -> Job:
    """Of any format. Only the current one gives the job a layout. `parts` are the file's, if it was read."""
    parts = parts or read_parts(path)
    if not is_package(parts):
        raise InputError(f"{path} is not a calc package.")
    with reading(path):
        return read_job(Stored(path, parts))


def read_job(stored: Stored) -> Job:
    version, written_as = _read_identity(stored)
    units = Units(written_as["units"])
    faults = Faults(str(stored.path))
    job = _read_settings(stored, units, faults, version)
    if version > 1:
        job = _with_later_settings(job, stored, faults)
    entries = _read_entries(stored, units, faults)
    faults.raise_if_any()
    grid, load_rows = _load_grid(stored)
    has_soil = written_as.get("has_soil") or stored.has(LAYER_TABLE)
    job = job._replace(
        site=job.site._replace(loads=read_loads(grid, units)),
        entries=entries,
        soil=read_soil_sheets(stored, units) if has_soil else None,
    )
    if version == names.FORMAT:
        layout = layout_from(written_as)
        if layout is None:
            raise _changed(stored, names.WRITTEN_AS)
        job = job._replace(layout=layout._replace(load_rows=load_rows))
    return _as_asked_for(job, stored, written_as)


def _as_asked_for(job: Job, stored: Stored, written_as: dict[str, Any]) -> Job:
    """With the flags that it was written with. A format may lack any of these keys."""
    # Format 2 keeps the limit with the setback that was found for it.
    limit = written_as.get("limit") or (written_as.get("setback") or (None, None))[1]
    shows_comparison = written_as.get("has_comparison")
    return job._replace(
        uses_addin=bool(written_as.get("uses_addin")),
        shows_comparison=_uses_comparison(stored, job)
        if shows_comparison is None
        else bool(shows_comparison),
        is_final=bool(written_as.get("is_final")),
        limit=None if limit is None else float(limit),
        # A scenario or a section that was typed since then is the engineer's choice.
        asks_worst_scenario=job.asks_worst_scenario
        or written_as.get("asked_worst_scenario") == (job.scenario or "").casefold(),
        asks_worst_section=job.asks_worst_section
        or written_as.get("asked_worst_section") == job.site.section,
    )


def _uses_comparison(stored: Stored, job: Job) -> bool:
    """Format 1 always had that sheet. It was hidden until it was wanted, and may have been hidden again."""
    if not stored.has(names.SUPPORT_INPUT):
        return False
    typed = {one.name: job.entries[one.name] for one in names.COMPARISON_INPUTS if one.name in job.entries}
    return stored.is_visible(names.SUPPORT_INPUT) or typed != _examples(job.site.units)


def _examples(units: Units) -> dict[str, float]:
    return {
        name: round(units.from_us(value, dimension), 2)
        for name, (value, dimension) in _EXAMPLE_ENTRIES.items()
    }


def examples_still_held(job: Job) -> list[str]:
    """A notice of the comparison's values that an earlier format marked as examples."""
    held = [value for name, value in _examples(job.site.units).items() if job.entries.get(name) == value]
    if job.layout or not (held and job.shows_comparison):
        return []
    return [
        f'Under "To compare" on Inputs, the earlier package\'s example values still stand '
        f"({', '.join(f'{value:g}' for value in held)}): type the soils report's, or clear them."
    ]


def _read_identity(stored: Stored) -> tuple[int, dict[str, Any]]:
    version = cells.plain_number(stored.cell(names.FORMAT_VERSION))
    if version is not None and version > names.FORMAT:
        raise InputError(
            f"{stored.path} has FormatVersion {version:g}, and this xl-surcharge reads up to {names.FORMAT}. "
            "Install a newer xl-surcharge."
        )
    written_as: dict[str, Any] = json.loads(stored.cell(names.WRITTEN_AS))
    # The first two formats do not repeat their number here.
    if version is None or version != written_as.get("format", 2 if "is_final" in written_as else 1):
        raise _changed(stored, names.FORMAT_VERSION)
    if written_as["units"] not in UNIT_WORDS:
        raise _changed(stored, names.WRITTEN_AS)
    return int(version), written_as


def _changed(stored: Stored, name: Expr) -> InputError:
    return InputError(f"{stored.path} cannot be read back: the cell named {name} was changed.")


def _number(stored: Stored, name: Expr | str, quantity: Quantity, units: Units, faults: Faults) -> Any:
    """None for an optional cell that is blank, and for a fault."""
    cell = stored.cell(name)
    if quantity.default is not None and cells.is_blank(cell):
        return None
    return faults.attempt(f"cell {name}", lambda: read_number(cell, quantity, units))


def _word(stored: Stored, name: Expr, choices: Any, faults: Faults) -> Any:
    cell = stored.cell(name)
    return faults.attempt(f"cell {name}", lambda: cells.word(cell, choices))


def _read_settings(stored: Stored, units: Units, faults: Faults, version: int) -> Job:
    def number(name: Expr, quantity: Quantity) -> Any:
        return _number(stored, name, quantity, units, faults)

    wall_cell = stored.cell(names.WALL_INPUT)
    wall = (
        None
        if cells.is_blank(wall_cell)
        else faults.attempt(f"cell {names.WALL_INPUT}", lambda: WALL.read(wall_cell, units))
    )
    if cells.is_blank(wall_cell):
        faults.add(f"cell {names.WALL_INPUT}", cells.refusal(WALL.allowed, wall_cell))
    Hs = number(names.HS_INPUT, site.HS)
    if Hs is not None and not site.HS_RULE.holds(Hs, units):
        faults.add(f"cell {names.HS_INPUT}", site.HS_RULE.message)
    rules = RULES[_word(stored, names.RULES_INPUT, RULES, faults) or "none"]
    height = number(names.WALL_HEIGHT, site.HEIGHT)
    typed = stored.cell(names.SECTION_INPUT)
    # Until format 3 a blank was 0.
    asks_worst = is_worst(typed) or (version > 2 and cells.is_blank(typed))
    section = None if asks_worst else number(names.SECTION_INPUT, site.SECTION)
    found = Site((), height, units, float(wall or 1), rules, Hs, section or 0.0)
    step = number(names.STEP_INPUT, site.STEP._replace(default=0.0))
    return Job(found, step, number(names.BOTTOM_INPUT, site.BOTTOM), asks_worst_section=asks_worst)


def _with_later_settings(job: Job, stored: Stored, faults: Faults) -> Job:
    """Those that format 1 did not have."""

    def number(quantity: Quantity) -> Any:
        return _number(stored, quantity.name, quantity, job.site.units, faults)

    if any(stored.has(quantity.name) for quantity in names.LADBS_INPUTS):
        efp, k, gamma = map(number, names.LADBS_INPUTS)
        job = job._replace(efp=efp, k=k, gamma=gamma)
    scenario = stored.cell(names.SCENARIO_INPUT)
    if isinstance(scenario, cells.Unreadable):
        faults.add(f"cell {names.SCENARIO_INPUT}", f"it is {scenario}.")
    typed = f"{scenario:g}" if isinstance(scenario, float) else str(scenario).strip()
    is_named = not (_is_empty(scenario) or is_worst(scenario))
    return job._replace(
        spacing=number(names.PILE_SPACING),
        scenario=typed if is_named else None,
        asks_worst_scenario=is_worst(scenario),
    )


def _read_entries(stored: Stored, units: Units, faults: Faults) -> dict[str, Any]:
    """The title block, and the inputs of those optional sheets that the package has."""
    entries = {name: stored.cell(name) for name in names.TITLE_BLOCK.values() if stored.has(name)}
    for name, cell in entries.items():
        if isinstance(cell, cells.Unreadable):
            faults.add(f"cell {name}", f"it is {cell}.")
    if stored.has(names.SUPPORT_INPUT) and not cells.is_blank(stored.cell(names.SUPPORT_INPUT)):
        entries[names.SUPPORT_INPUT.text] = _word(stored, names.SUPPORT_INPUT, SUPPORTS, faults)
    for quantity in (*names.LANE_INPUTS, *names.COMPARISON_INPUTS):
        if stored.has(quantity.name):
            entries[quantity.name] = _number(stored, quantity.name, quantity, units, faults)
    return {name: value for name, value in entries.items() if value is not None}


def _is_empty(cell: Any) -> bool:
    """A formula that points at an empty cell gives 0."""
    return cells.is_blank(cell) or (type(cell) in (int, float) and cell == 0)


def _is_load(row: dict[str, Any]) -> bool:
    """As against a note under the table. The package's own formulas tell them apart in the same way."""
    numbers = sum(type(row.get(name)) in (int, float) for name in LOAD_NUMBERS)
    return numbers > 1 or str(row.get("Type")).strip().lower() in TYPE_WORDS


def _load_grid(stored: Stored) -> tuple[RawRows, tuple[int, ...]]:
    """The load table with the loads typed or inserted around it, and which of its rows they stand in."""
    title, top, table = stored.grid(names.LOAD_TABLE)
    columns = stored.columns(names.LOAD_AREA, LOAD_COLUMNS)
    loads = {}
    for number, cells_of_row in stored.filled_rows(names.LOAD_AREA).items():
        row = dict(zip(columns, cells_of_row, strict=False))
        row |= {name: None for name in WORD_COLUMNS if name in row and _is_empty(row[name])}
        is_inside = top <= number < top + len(table)
        if not all(map(_is_empty, row.values())) and (is_inside or _is_load(row)):
            loads[number] = list(row.values())
    grid = RawRows(f"{stored.path}, sheet {title}", {0: columns, **loads}, is_of_package=True)
    return grid, tuple(number - top for number in loads)
