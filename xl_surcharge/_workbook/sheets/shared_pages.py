"""Which pages the running text shares with the plan, the comparison and their charts."""

import math
from functools import partial

from ..drawings import DrawnLoads
from ..flow import Figures, Flow, lines_left_on
from ..loads.worked import Worked
from ..page import Page
from . import along_wall
from .along_wall import CHART_LINES, PLAN_LINES, add_plan, put_plan, put_sections_tried
from .basis import CONVENTIONS
from .comparison import add_comparison

# Of running text, on a page with nothing else.
_PAGE_LINES = 56


def share_pages(flow: Flow, worked: Worked, own: list[Page], drawn: DrawnLoads) -> None:
    """A working that is too long for its page goes on under other things, so that no page is ever blank."""
    layout = worked.layout
    inputs, working_page = own
    is_bound = bool(worked.book.wall)
    needed = layout.input_lines + layout.working_lines - 2 * len(CONVENTIONS) * is_bound
    spare = lines_left_on(inputs) + lines_left_on(working_page) - needed
    has_plan = bool(layout.varying_rows)
    # Among several walls, a page is worth more than the chart of the sections.
    if is_bound and has_plan and spare >= PLAN_LINES:
        _put_plan_under_inputs(flow, inputs, worked, drawn, has_chart=spare >= PLAN_LINES + CHART_LINES)
        has_plan = False
    else:
        flow.run_on(inputs, layout.input_lines)
    others = [Figures(add_plan(worked, drawn))] if has_plan else []
    others += [add_comparison(worked)] if layout.has_comparison else []
    feet = sum(lines_left_on(each.page) - each.chart_lines for each in others)
    short = needed - flow.lines_held - lines_left_on(working_page) - feet
    if has_plan and worked.search and not (is_bound and -CHART_LINES < short <= 0):
        plan = others[0].page
        others[0] = Figures(plan, partial(put_sections_tried, plan, worked), CHART_LINES)
        short += CHART_LINES
    # Spare room is found by giving a chart a page of its own, since a page of text alone might stay blank.
    with_charts = [each for each in others if each.put_chart and not layout.is_final]
    parted = with_charts[: max(math.ceil(short / _PAGE_LINES), 0)]
    flow.run_on(working_page, lines_left_on(working_page) + short - _PAGE_LINES * len(parted))
    for each in others:
        if each in parted:
            flow.run_on(each.page)
        if each.put_chart:
            each.put_chart()
        flow.run_on(each.page)
    flow.print()
    for page in (*own, *(each.page for each in others)):
        page.finish()


def _put_plan_under_inputs(
    flow: Flow, page: Page, worked: Worked, drawn: DrawnLoads, *, has_chart: bool
) -> None:
    has_chart = has_chart and worked.search is not None
    flow.run_on(page, leaving=PLAN_LINES + CHART_LINES * has_chart)
    page.heading(along_wall.TITLE)
    put_plan(page, drawn)
    if has_chart:
        put_sections_tried(page, worked)
