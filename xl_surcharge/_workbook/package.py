"""The calc package: its sheets put together, and its results held to the core's before it is released."""

import math

import numpy as np

from .._core.diagram import resultant
from .._core.errors import InputError
from .._core.job import Job
from .._core.limits import MAX_PACKAGE_CELLS
from .._files import progress
from . import names
from .book import Book
from .layout import Layout
from .room import fresh_layout
from .searched import with_searches_confirmed
from .sheets.along_wall import add_along_wall
from .sheets.comparison import add_comparison
from .sheets.cross_section import add_cross_section
from .sheets.equations import add_equations
from .sheets.inputs import add_inputs
from .sheets.scenarios import add_scenarios
from .sheets.summary import add_summary
from .sheets.table_5_2 import add_table_5_2
from .sheets.table_5_3 import add_table_5_3
from .sheets.warnings import Others
from .sheets.working import add_working
from .soil.room import soil_room
from .soil.sheets import add_soil_sheets
from .stored.calculation import Calculation

_PRESSURE_TOLERANCE = 1e-9
FORCE_TOLERANCE = 0.002
_ROUNDING = 1e-10
# Of force times height. A moment about the base is a difference, which can be far smaller than its terms.
_MOMENT_FLOOR = 1e-4


def build_package(job: Job, *, defines_functions: bool = False) -> bytes:
    """The .xlsx file. A job with a layout, as one that was read back has, gets the same cells again."""
    job.site.require_bounded()
    layout = _layout_of(job)
    progress.report("Laying out the sheets")
    book = Book(job.site.units, "Lateral pressure from surcharge", uses_addin=layout.uses_addin)
    inputs, checked, room = add_inputs(book, job, layout)
    book.name(names.FORMAT_VERSION, inputs.side.add("Format version", names.FORMAT))
    book.name(names.WRITTEN_AS, inputs.side.add("Written as", layout.as_text()))
    diagram = add_working(book, checked)
    table = add_table_5_3(book, job, checked)
    if layout.wheels:
        add_table_5_2(book, job, checked, table)
    worst = add_along_wall(book, checked) if layout.sections else None
    scenarios = add_scenarios(book, checked, diagram) if layout.scenarios else None
    if layout.has_comparison:
        add_comparison(book, job, checked, diagram)
    soil = add_soil_sheets(book, job.acting, checked) if layout.soil else None
    with checked.rows.only_first(layout.detailed_rows):
        add_cross_section(inputs, room, checked, soil and soil.layers)
    add_equations(book, checked)
    add_summary(book, job, checked, diagram, Others(table.problem, worst, scenarios))
    book.arrange(names.SHEETS)
    calculated = book.calculate()
    _require_agreement(job.acting, calculated)
    if defines_functions:
        book.define_functions()
    return book.save(calculated)


def rounding_noise(job: Job) -> float:
    """Far from a load its equation is a difference of nearly equal terms, and this is all that is left."""
    sizes = (load.Factor * max(load.Q, load.Q2) for load in job.site.loads)
    return float(_ROUNDING * max(sizes, default=0.0))


def _layout_of(job: Job) -> Layout:
    layout: Layout = job.layout or fresh_layout(job)
    if job.layout:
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
    return with_searches_confirmed(layout, job) if job.layout else layout


def _require_agreement(job: Job, calculated: Calculation) -> None:
    """A package whose own numbers are not the core's is never written."""
    if problem := calculated.value_of((names.SOIL_PROBLEM if job.soil else names.PROBLEM).text):
        raise InputError(str(problem).strip())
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
