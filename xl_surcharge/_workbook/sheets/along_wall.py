"""The sheet that shows where the loads stand in plan, and how the design force varies along the wall."""

from ..._core.units import Dimension
from ..._formulas.expression import call, sentence
from .. import charts, names, styles
from ..charts import Frame, Series, line_through
from ..drawings import DrawnLoads, draw_plan
from ..loads.worked import Worked
from ..page import POINTS_PER_DIGIT, PORTRAIT_WIDTH, Page

TITLE = "Along the wall"
_PLAN_HEIGHT = 174
_CHART_HEIGHT = 162
# In lines of running text: what the plan takes under a heading, and what the chart takes.
PLAN_LINES = 19
CHART_LINES = 18
_LENGTH = Dimension.LENGTH
_FORCE = Dimension.LINE_LOAD


def add_plan(worked: Worked, drawn: DrawnLoads) -> Page:
    """Start the sheet with the plan of the loads. The caller adds to the page, and ends it."""
    page = Page(worked.book, TITLE, [PORTRAIT_WIDTH])
    page.start()
    page.put_head(TITLE)
    put_plan(page, drawn)
    return page


def put_plan(page: Page, drawn: DrawnLoads) -> None:
    row, _ = page.space(_PLAN_HEIGHT)
    caption = draw_plan(page, row, (PORTRAIT_WIDTH * POINTS_PER_DIGIT, _PLAN_HEIGHT - 4), drawn)
    page.paragraph(caption, style=styles.NOTE)


def put_sections_tried(page: Page, worked: Worked) -> None:
    book = worked.book
    search = worked.search
    assert search is not None
    page.heading("Design force at other sections", followed_by=_CHART_HEIGHT)
    top, count = page.space(_CHART_HEIGHT)
    tried = search.tried
    used = line_through(
        page.side,
        "Section used",
        [(names.SECTION, names.RESULTANT)],
        color=charts.ORANGE,
        width=0,
        marker="diamond",
    )
    lines = [Series("Sections tried", tried.all("section"), tried.all("force"), charts.BLUE), used]
    axes = book.label("Y", _LENGTH), book.label("Force", _FORCE)
    charts.add_line_chart(page.sheet, Frame(top, 1, count, page.columns), lines, axes)
    found = sentence(
        "Sections were tried opposite and between the loads{}. The worst is at Y = {}.",
        call("IF", worked.one_scenario > 1, ", in every scenario", ""),
        book.as_given(search.section, _LENGTH),
    )
    varies = call("SUMPRODUCT", worked.rows.all("is_filled"), worked.rows.all("varies_along_wall")) > 0
    page.paragraph(call("IF", varies, found, "No load varies along the wall, so every section is alike."))
