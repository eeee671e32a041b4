"""The size that a new package gets: what its job needs, and unless it is final some to spare."""

from .._core.job import Job
from .._core.loads import LOAD_TYPES, Load, Strip
from .._core.result import warnings_of
from .._core.searches import at_worst_section
from .._version import __version__
from . import names
from .flow import LETTERS
from .layout import MOST_SCENARIOS, MOST_SEARCHED, Layout
from .loads import grid
from .loads.in_words import Variant, variants_of
from .sheets.table_5_2 import MOST_LINES
from .sheets.working import SECTION_LINES, lines_needed
from .soil.room import soil_room

SPARE_ROWS = 3
# One page of Table 5-3, which at twice the usual step reaches 65 ft or 16.5 m.
_TABLE_ROWS = 34
_SPARE_SCENARIOS = 4
# The working has room for so many of the longest types, and for a short one in each other row.
_MOST_TYPES = 8
_MOST_WHEELS = 120
_SPARE_WHEELS = 6
_SPARE_WHEEL_LINES = 2
# A job with very many loads gets fewer depths, so that it can still be opened.
_GRID_CELLS = 60_000
_GRID_ROWS = (120, 400)
# The wall, the method, the headings, and warnings that an edit may raise.
_OTHER_INPUT_LINES = 24


def fresh_layout(job: Job, rows: int = 0) -> Layout:
    """With `rows`, the load table has so many, as a template's does."""
    site, loads = job.site, job.site.loads
    is_live = not job.is_final
    count = max(rows or len(loads) + SPARE_ROWS * is_live, 1)
    spare = count - len(loads)
    takes_any = is_live and count <= MOST_SEARCHED
    row_types = (*("" if takes_any else load.kind.key for load in loads), *[""] * spare)
    calls = [(load.kind.key, bool(load.Factor != 1), bool(load.Depth != 0)) for load in loads]
    calls += [(Strip.word, False, False)] * spare
    wheels = [
        (wheel.x, load.Depth)
        for load in loads
        if load.kind.needs_height
        for wheel in load.kind.wheels(load, site.units)
    ]
    has_lane = any(quantity.name in job.entries for quantity in names.LANE_INPUTS)
    has_wheels = has_lane or len(wheels) > 1
    spare_scenarios = max(_SPARE_SCENARIOS, min(spare, 9)) * is_live
    layout = Layout(
        format=names.FORMAT,
        version=__version__,
        units=site.units.word,
        is_final=job.is_final,
        uses_addin=job.uses_addin,
        has_comparison=job.shows_comparison,
        has_lane=has_lane or (has_wheels and job.shows_comparison),
        has_soil=job.soil is not None,
        has_loads_above=any(load.Depth < 0 for load in loads),
        row_types=row_types,
        calls=tuple(calls) * job.uses_addin,
        table_rows=max(len(job.depths), _TABLE_ROWS * is_live),
        grid_rows=_grid_rows(job, row_types),
        scenarios=min(len(job.scenarios) + spare_scenarios, MOST_SCENARIOS),
        input_lines=_input_lines(job, spare + spare_scenarios),
        working_lines=_working_lines(job, row_types),
        wheels=min(len(wheels) + _SPARE_WHEELS * is_live, _MOST_WHEELS) * has_wheels,
        wheel_lines=min(len(set(wheels)) + _SPARE_WHEEL_LINES * is_live, MOST_LINES),
        worst_section=float((job if job.asks_worst_section else at_worst_section(job)).site.section),
        asked_worst_section=None,
        asked_worst_scenario=None,
        limit=job.limit,
        soil=soil_room(job.acting),
        load_rows=tuple(range(len(loads))),
    )
    if job.asks_worst_scenario and job.scenario and len(job.scenarios) > MOST_SCENARIOS:
        layout = layout._replace(asked_worst_scenario=job.scenario.casefold())
    if job.asks_worst_section and layout.varying_rows and not layout.searches_sections:
        return layout._replace(asked_worst_section=site.section)
    return layout


def _grid_rows(job: Job, row_types: tuple[str, ...]) -> int:
    """A small job has room for each load to be moved to a depth of its own."""
    steps = {depth for load in job.site.loads for depth in load.steps if depth > 0}
    most = min(max(_GRID_CELLS // len(row_types), _GRID_ROWS[0]), _GRID_ROWS[1])
    return grid.rows_for(
        max(len(steps) + SPARE_ROWS, len(row_types) * (len(row_types) <= MOST_SEARCHED)), most
    )


def _input_lines(job: Job, spare: int) -> int:
    """`spare` counts the loads and scenarios that may be added."""

    def lines_of(load: Load) -> int:
        letters = len(load.name) + len(load.source) + len("; ".join(load.scenarios))
        return 1 + (letters + 12 * len(load.kind.columns)) // LETTERS

    warnings = sum(1 + len(warning) // LETTERS for warning in warnings_of(job))
    return _OTHER_INPUT_LINES + sum(map(lines_of, job.site.loads)) + spare + len(job.scenarios) + warnings


def _working_lines(job: Job, row_types: tuple[str, ...]) -> int:
    """In full for the job's own loads. Rows that take any type have room for a mix of them, in brief."""
    units = job.site.units.word
    if job.is_final:
        sections = (job.fluid_pressure is not None) + (job.limit is not None)
        rectangles = 2 * len(job.acting.site.enveloped) * (job.fluid_pressure is not None)
        return lines_needed(_variants(job.acting), units) + SECTION_LINES * sections + rectangles
    fixed = [variant for variant, key in zip(_variants(job), row_types, strict=False) if key]
    longest = sorted(variants_of(LOAD_TYPES), key=lambda variant: -lines_needed([variant], units, "brief"))
    count = row_types.count("")
    chosen = [*longest[: min(count, _MOST_TYPES)], *[longest[-1]] * (count - _MOST_TYPES)]
    in_brief = lines_needed([*fixed, *chosen], units, "brief") + 2 * SECTION_LINES
    return max(in_brief, lines_needed(_variants(job), units) + 2 * SECTION_LINES)


def _variants(job: Job) -> list[Variant]:
    return [Variant(load.kind, bool(load.Nu < 0.5)) for load in job.site.loads]
