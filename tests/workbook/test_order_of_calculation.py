"""LibreOffice calculates a cell when it is shown. What it gives must not depend on which is shown first."""

import pytest

from tests.support.office import without_stored_values
from tests.support.on_screen import AsInstalled
from tests.support.sites import TABLE_5_3, site_of
from xl_surcharge._core.job import Job
from xl_surcharge._core.units import US
from xl_surcharge._formulas.expression import Expr, call
from xl_surcharge._workbook.book import Book
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.room import fresh_layout
from xl_surcharge._workbook.side import Side


def test_no_circular_reference_is_reported_when_the_choice_of_scenario_is_shown_first(office):
    job = Job(site_of(TABLE_5_3, 14), step=2)
    # Only columns of 100 rows or more are calculated together.
    layout = fresh_layout(job)._replace(grid_rows=120)
    with AsInstalled(office, build_package(job._replace(layout=layout))) as book:
        book.type(WallHeight=16)
        rows = book.file["Working"].iter_rows(max_row=40)
        heading = next(cell for row in rows for cell in row if cell.value == "acts")
        assert book.at(("Working", heading.row + 1, heading.column)) == 1
        # The manual's Table 5-3, integrated.
        assert book["Resultant"] == pytest.approx(1928.69, rel=0.002)


def test_a_lookup_waits_for_a_long_running_column(office):
    book = Book(US, "Running")
    sheet = book.sheet("Main")
    side = Side(sheet, 3)
    table = side.table("Counting", 600)
    table.add_running("so far", 1, Expr("{last}") + 1)
    row = call("MATCH", 5, table.all("so far"), 1)
    book.name("Fifth", sheet.put(1, 1, call("IF", side.add("All", table.last("so far")) < 5, 0, row)))
    with AsInstalled(office, without_stored_values(book.save(book.calculate()))) as shown:
        assert shown["Fifth"] == 5
