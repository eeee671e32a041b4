"""The calc package: its sheets put together, and its results held to the core's before it is released."""

import math

import numpy as np

from .._core.diagram import resultant
from .._core.errors import InputError
from .._core.job import Job
from .._core.limits import MAX_PACKAGE_CELLS
from .._core.searches import choosing, force_at, settled
from .._files import progress
from . import names
from .book import Book
from .facts import Facts
from .flow import Flow
from .layout import Layout
from .loads.worked import Worked
from .page import PORTRAIT_WIDTH, Page
from .room import fresh_layout
from .sheets import working
from .sheets.basis import name_rules_in_words, write_inputs
from .sheets.changes import add_changes
from .sheets.drawn import drawn_loads
from .sheets.inputs import Inputs
from .sheets.setback import add_setback
from .sheets.shared_pages import share_pages
from .sheets.summary import add_summary
from .sheets.table_5_2 import add_table_5_2
from .sheets.table_5_3 import add_table_5_3
from .sheets.title_block import TITLE
from .sheets.warnings import write_warnings
from .soil.layout import LINES_NEEDED
from .soil.room import may_outgrow_its_pages, soil_room
from .soil.sheets import add_soil_sheets
from .stored.calculation import Calculation

_PRESSURE_TOLERANCE = 1e-9
FORCE_TOLERANCE = 0.002
# How far the force at the section that a package finds may be below that at the worst.
_SEARCH_TOLERANCE = 0.005
_ROUNDING = 1e-10
# Of force times height. A moment about the base is a difference, which can be far smaller than its terms.
_MOMENT_FLOOR = 1e-4


def build_package(job: Job, *, defines_functions: bool = False, was: Facts | None = None) -> bytes:
    """The .xlsx file. A job with a layout, as one that was read back has, gets the same cells again.

    With what the job `was`, it has the page Changes.
    """
    uses_addin = job.layout.uses_addin if job.layout else job.uses_addin
    book = Book(job.site.units, TITLE, uses_addin=uses_addin)
    calculated = add_wall(book, job)
    if was is not None:
        add_changes(book, was, {0: (job, calculated)})
        book.arrange(names.SHEETS)
        calculated = book.calculate(calculated)
    if defines_functions:
        book.define_functions()
    return book.save(calculated)


def add_wall(book: Book, job: Job, *done: Calculation) -> Calculation:
    """The job's sheets, calculated and held to the core. They may read the sheets that are `done`."""
    job.site.require_bounded()
    job = with_worst_found(job)
    layout = _layout_of(job)
    progress.report("Laying out the sheets")
    if job.layout is None:
        layout = with_room_for_soil_text(job, layout)
    _add_sheets(book, job, layout)
    book.arrange(names.SHEETS)
    calculated = book.calculate(*done)
    _require_agreement(job, calculated)
    return calculated


def with_room_for_soil_text(job: Job, layout: Layout) -> Layout:
    """Only its own formulas know which equations a soil takes, so they are counted in a draft."""
    if not (layout.soil and job.soil and may_outgrow_its_pages(job.soil)):
        return layout
    draft = Book(job.site.units, TITLE)
    _add_sheets(draft, job, layout)
    lines = int(draft.calculate().value_of(LINES_NEEDED.text))
    return layout._replace(soil=layout.soil._replace(lines=lines))


def _add_sheets(book: Book, job: Job, layout: Layout) -> None:
    inputs = Inputs(book, job, layout)
    page = Page(book, working.TITLE, [PORTRAIT_WIDTH])
    page.start()
    page.put_head("Working")
    book.name(names.FORMAT_VERSION, page.side.add("Format version", names.FORMAT))
    book.name(names.WRITTEN_AS, page.side.add("Written as", layout.as_text()))
    worked = Worked(book, page.side, layout)
    inputs.put_guides(worked)
    name_rules_in_words(worked)
    drawn = drawn_loads(worked)
    table = add_table_5_3(worked)
    if layout.wheels:
        add_table_5_2(worked, table)
    soil = add_soil_sheets(book, job.acting, worked) if layout.soil else None

    flow = Flow(page.side)
    warnings = write_warnings(flow, worked, table.problem)
    if book.wall:
        book.name(names.WARNING_COUNT, warnings)
    write_inputs(flow, worked)
    flow.start_second_part()
    working.put_sketches(page, worked)
    working.write_working(flow, worked, table)
    setback = None if layout.limit is None else add_setback(flow, worked, job)
    # Its wide tables stand above the long list of lines, since a column takes memory down to its end.
    add_summary(worked, job, drawn, soil, warnings, setback)
    share_pages(flow, worked, [inputs.page, page], drawn)


def rounding_noise(job: Job) -> float:
    """Far from a load its equation is a difference of nearly equal terms, and this is all that is left."""
    sizes = (load.Factor * max(load.Q, load.Q2) for load in job.site.loads)
    return float(_ROUNDING * max(sizes, default=0.0))


def with_worst_found(job: Job) -> Job:
    """A package that cannot search holds the section or the scenario that calc found, which stays."""
    compares = job.asks_worst_scenario and not (job.layout and job.layout.asked_worst_scenario)
    found = settled(job._replace(asks_worst_scenario=compares))
    found = found._replace(asks_worst_scenario=job.asks_worst_scenario)
    if job.layout and job.layout.asked_worst_section is not None:
        return found._replace(site=job.site)
    return found


def as_shown(asked: Job, section: object, scenario: object, step: object) -> Job:
    """The job at the section, in the scenario and with the step that its package settled on."""
    job = asked._replace(step=step) if isinstance(step, float) else asked
    if job.asks_worst_section and isinstance(section, float):
        job = job._replace(site=job.site._replace(section=section))
    if job.asks_worst_scenario and isinstance(scenario, str) and scenario:
        job = choosing(job, scenario)._replace(asks_worst_scenario=True)
    if force_at(job, job.site.section) < force_at(asked, asked.site.section) * (1 - _SEARCH_TOLERANCE):
        where = "" if asked.scenario is None else f', in the scenario "{asked.scenario}"'
        raise InputError(
            f"The workbook's search misses the worst section, which is at Y = {asked.site.section:g}{where}. "
            "Give that in place of worst."
        )
    return job


def _layout_of(job: Job) -> Layout:
    layout: Layout = job.layout or fresh_layout(job)
    if job.layout and layout.soil:
        layout = layout._replace(soil=soil_room(job.acting, layout.soil))
    if len(layout.row_types) * layout.table_rows > MAX_PACKAGE_CELLS:
        raise InputError(
            f"{len(layout.row_types):,} rows of loads at {layout.table_rows:,} depths are too many for a "
            f"calc package: the limit is {MAX_PACKAGE_CELLS:,} pressures. Use a larger step."
        )
    if not set(layout.load_rows) <= set(range(len(layout.row_types))):
        raise InputError(
            "A load stands outside the load table. Write the package again with xl-surcharge calc."
        )
    return layout


def _require_agreement(asked: Job, calculated: Calculation) -> None:
    """A package whose own numbers are not the core's is never written."""
    if problem := calculated.value_of((names.SOIL_PROBLEM if asked.soil else names.PROBLEM).text):
        raise InputError(str(problem).strip())
    used = (calculated.value_of(name.text) for name in (names.SECTION, names.SCENARIO_USED, names.STEP))
    job = as_shown(asked, *used).acting
    depths = job.depths
    table = calculated.value_of(names.DESIGN_PRESSURE.text)[: len(depths), 0].astype(float)
    design = job.site.design(depths)
    force = resultant(job.site, job.last_depth).force
    noise = rounding_noise(job)
    # Each result, and how far rounding alone may take it.
    results = [
        (names.RESULTANT, force, noise * job.last_depth),
        (
            names.BASE_MOMENT,
            job.base_moment,
            _MOMENT_FLOOR * force * job.site.height + noise * job.site.height**2,
        ),
    ]
    if job.soil is not None:
        total = job.soil_diagram.resultants["total"].force
        results.append((names.TOTAL_FORCE, total, noise * job.last_depth))
    if not np.allclose(table, design, rtol=_PRESSURE_TOLERANCE, atol=noise) or not all(
        math.isclose(calculated.value_of(name.text), value, rel_tol=FORCE_TOLERANCE, abs_tol=slack)
        for name, value, slack in results
    ):
        raise InputError(
            "The workbook's formulas cannot give this job's pressures and force accurately enough, so it was "
            "not written. Look for a size or distance that is extreme beside the wall's height."
        )
