"""The setback. `calc` searches for it, and the sheet works out the pressure with the loads moved that far."""

import math

import numpy as np

from ..._core import diagram
from ..._core.algebra import Value
from ..._core.job import Job
from ..._core.maximum import close_in
from ..._core.searches import setback_of
from ..._core.sections import sample_sections, varying_loads
from ..._core.setback import rounded_up
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, sentence
from .. import names
from ..flow import Flow
from ..loads.equations import Placed
from ..loads.rules import Cases, add_rectangle
from ..loads.worked import Worked
from ..watch import are_unchanged

_STALE = "The inputs have changed since it was found: run xl-surcharge calc on this workbook again."


def add_setback(flow: Flow, worked: Worked, job: Job) -> Expr:
    """Write the setback's working, and return the sentence for the summary."""
    book = worked.book
    side = worked.side
    distance = setback_of(job)
    assert distance is not None
    is_fresh = are_unchanged(book, side, worked.inputs)
    if isinstance(distance, str):
        return call("IF", is_fresh, distance, _STALE)

    distance = rounded_up(distance)
    moved = side.add("Setback, as calc found it", distance)
    book.name(names.SETBACK, side.add("Setback", call("IF", is_fresh, moved, _STALE)))
    depth, section, governing = (
        side.add("Where the pressure then peaks", each) for each in _peak_once_moved(job, distance)
    )
    scenario_row = call("IF", worked.is_envelope, governing, worked.scenario_row)
    worked.rows.add("acts at that peak", worked.acts_in(scenario_row))
    back, down, along = (book.as_given(each, Dimension.LENGTH) for each in (moved, depth, section))
    limit = book.as_given(side.add("The limit", job.limit), Dimension.PRESSURE)
    pressure = book.in_words(_design_once_moved(worked, moved, depth, section), Dimension.PRESSURE)
    flow.heading("Setback", is_fresh)
    worked_out = "With {} added to every load's distances, the design pressure peaks at h = {} and Y = {}."
    flow.add(sentence(worked_out, back, down, along), is_fresh)
    flow.add(sentence("There the same equations give {}, and the limit is {}.", pressure, limit), is_fresh)

    scope = "every section" if job.asks_worst_section else "the section checked"
    scope += ", in every scenario" * ((job.asks_worst_scenario or job.is_envelope) and bool(job.scenarios))
    if distance:
        told = sentence(
            "Move all loads back {} to keep the design pressure within {} at {}. The results here are for "
            "the loads as they now stand.",
            back,
            limit,
            scope,
        )
    else:
        told = sentence("None is needed: the design pressure is within {} at {}.", limit, scope)
    return call("IF", is_fresh, told, _STALE)


def _peak_once_moved(job: Job, distance: float) -> tuple[float, float, int]:
    """The depth and section of the peak with the loads moved back, and the row of its scenario."""
    bottom = job.last_depth
    loads = (load._replace(L1=load.L1 + distance, L2=load.L2 + distance) for load in job.site.loads)
    site = job._replace(site=job.site._replace(loads=tuple(loads))).acting.site
    if job.asks_worst_section and (varying := varying_loads(site, math.inf)):
        depths = diagram.breaks(site, bottom, ratio=1.25, even_parts=48)

        def peaks(ys: Value) -> Value:
            return np.max(site._replace(section=ys[..., None]).design(depths), axis=-1)

        ys = sample_sections(site, varying, bottom)
        (section,), _ = close_in(peaks, ys, np.argmax(peaks(ys), keepdims=True), rounds=3)
        site = site._replace(section=round(float(section), 2) + 0.0)
    depth = round(diagram.peak(site, bottom).depth, 4)
    return depth, float(site.section), 2 + int(np.argmax([each.design(depth) for each in site.each_scenario]))


def _design_once_moved(worked: Worked, moved: Expr, depth: Expr, section: Expr) -> Expr:
    rows = worked.rows
    table = worked.side.table("The peak, with the loads moved back", 1)
    table.add_values("h", [depth])
    changes = {edge: rows.here(edge) + moved for edge in ("L1", "L2")}
    pressures = Placed(worked.loads, "moved back", section, changes=changes).add_to(table)

    # Traffic that has no near edge stays at the wall.
    has_edge = worked.loads.of_type("has L1", lambda kind: "L1" in kind.needs)
    is_traffic = rows.here("acts at that peak") * rows.here("traffic") == 1
    rows.add("traffic, moved back", call("IF", is_traffic, rows.here("near") + has_edge * moved, ""))
    distance = call("MIN", rows.all("traffic, moved back"))
    floor = add_rectangle(table, worked.book.units, worked.settings.method, worked.least_floor, distance)
    cases = Cases(table, worked.loads, floor, lambda load: rows.at("acts at that peak", load))
    table.add("design", cases.design(0, pressures, floor.at(depth)))
    return table.at("design", 0)
