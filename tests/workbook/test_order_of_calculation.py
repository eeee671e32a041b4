"""LibreOffice calculates a cell when it is shown. What it gives must not depend on which is shown first."""

import pytest

from tests.support.office import without_stored_values
from tests.support.on_screen import AsInstalled
from tests.support.sites import TABLE_5_3, site_of
from xl_surcharge._core.job import Job
from xl_surcharge._core.soil.model import Layer, Settings, Soil
from xl_surcharge._core.units import US
from xl_surcharge._formulas.expression import Expr, call
from xl_surcharge._workbook.book import Book
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.room import fresh_layout
from xl_surcharge._workbook.side import Side


def test_recalculating_after_an_edit_reports_no_circular_reference(office):
    soil = Soil((Layer(30.0, 120.0, 30.0),), Settings())
    job = Job(site_of(TABLE_5_3, 14), step=2, soil=soil, is_final=True)
    # Only long columns are calculated together.
    layout = fresh_layout(job)._replace(grid_rows=120)
    with AsInstalled(office, build_package(job._replace(layout=layout))) as book:
        book.type(WallHeight=16)
        office.ask([("calculate", book._number)])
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
