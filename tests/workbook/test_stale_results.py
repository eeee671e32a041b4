"""A result that `calc` searched for is shown only while every input is as it was."""

import pytest

from tests.support.command import run
from tests.support.on_screen import AsInstalled
from tests.workbook.jobs import STRIP, typed
from tests.workbook.shown import Open, written
from xl_surcharge._core.units import US
from xl_surcharge._workbook.book import Book
from xl_surcharge._workbook.side import Side
from xl_surcharge._workbook.watch import Watched, are_unchanged


def test_two_edits_do_not_cancel_and_leave_an_old_setback(office, tmp_path):
    (tmp_path / "mat.csv").write_text("Name,Type,Q,L1,L2\nMat,strip,600,3,13\n")
    flags = "-H 16 --bottom 24 --wall yielding --limit 100 --final -o"
    assert run("calc", tmp_path / "mat.csv", *flags.split(), tmp_path / "mat.xlsx").status == 0
    with AsInstalled(office, (tmp_path / "mat.xlsx").read_bytes()) as book:
        assert book["Setback"] == pytest.approx(4.58)
        book.type(WallHeight=15, WallStiffness="rigid")
        assert "again" in book["Setback"]
        book.type(WallHeight=16, WallStiffness="yielding")
        assert book["Setback"] == pytest.approx(4.58)


def test_the_setback_is_shown_and_worked_until_a_load_changes(office):
    building = STRIP | {"Q": 1000, "L1": 30, "L2": 60}
    job = typed([building], WallHeight=10, BottomDepth=25)
    with Open(office, written(job, limit=200.0).content) as book:
        assert "Move all loads back 14.42 ft" in book.text("Summary")
        assert "the same equations give 200.0 psf" in book.text()
        book.type({0: building | {"L2": 60.01}})
        assert "inputs have changed" in book["Setback"]
        assert "14.42" not in book.text()


def test_any_change_is_seen_but_that_of_a_name(office):
    book = Book(US, "Watch")
    sheet = book.sheet("Main")
    table = [["Crane", 900, None, "yes"], ["Road", 0, 2.5, None]]
    for row, values in enumerate(table, 1):
        sheet.put_across(row, 1, values)
    inputs = [
        Watched(book.name("Table", sheet.range(1, 1, 2, 4)), but_for=[0]),
        Watched(book.name("Blank", sheet.cell(3, 1))),
    ]
    book.name("IsSame", are_unchanged(book, Side(sheet, 6), inputs))
    table.append([None])
    edits = [(1, 2, 900.001), (1, 3, 0), (1, 4, "no"), (2, 2, None), (2, 3, "#N/A"), (2, 4, "x"), (3, 1, 0)]
    with AsInstalled(office, book.save(book.calculate())) as shown:
        shown.type_at({("Main", 1, 1): "Renamed"})
        for row, column, value in edits:
            assert shown["IsSame"]
            shown.type_at({("Main", row, column): value})
            assert not shown["IsSame"], (row, column)
            shown.type_at({("Main", row, column): table[row - 1][column - 1]})
