"""The page Changes, and what `check` says of it."""

from pathlib import Path

import pytest

from tests.review.packages import Package, assert_verified, differences
from tests.support.command import run
from tests.support.on_screen import AsInstalled
from tests.support.packages import named, opened, outline
from xl_surcharge._workbook import names

pytestmark = pytest.mark.usefixtures("walls")


def listed(file):
    """Was, now and the change, by each row's label."""
    rows = outline(Path(file).read_bytes())["Changes"].iter_rows(min_row=4, max_col=4, values_only=True)
    return {label: tuple(rest) for label, *rest in rows if label}


@pytest.fixture
def deeper():
    assert run("calc", "north.xlsx", "-H", 11, "--since", "north.xlsx", "--final", "-o", "b.xlsx").status == 0
    return Path("b.xlsx")


def test_each_input_that_was_changed_added_or_removed_is_listed():
    Path("b.csv").write_text("Name,Type,Q,L1,L2,K\nYard,uniform,80,,,0.4\nRoad,strip,300.01,4,14,\n")
    Path("layers.csv").write_text("Thickness,Gamma,Phi\n30,120,32\n")
    flags = ["-H", 10, "--soil", "layers.csv", "--water-behind", 6, "--spacing", 8, "--final"]
    assert run("calc", "b.csv", *flags, "--since", "north.xlsx", "-o", "b.xlsx").status == 0
    rows = listed("b.xlsx")
    assert {label: row for label, row in rows.items() if row[2] in ("changed", "added", "removed")} == {
        "Pile spacing": ("(blank)", "8 ft", "changed"),
        'Load "Yard"': ("(none)", "Type uniform; Q 80 psf; K 0.4; Traffic no", "added"),
        'Load "Road": Q': ("300 psf", "300.01 psf", "changed"),
        'Load "K-rail"': ("Type line; Q 400 lb/ft; L1 3 ft; Traffic no", "(none)", "removed"),
        "Layer 1": ("(none)", "Thickness 30 ft; Gamma 120 pcf; Phi 32 degrees", "added"),
        "Soil: WaterBehind": ("(blank)", "6 ft", "changed"),
    }
    was, now = (
        named(opened(Path(file).read_bytes(), "Summary"), "Resultant") for file in ("north.xlsx", "b.xlsx")
    )
    assert rows["Design force (lb/ft)"] == pytest.approx((was, now, now / was - 1))
    assert rows["Force on a pile (lb)"][0] == "(none)"
    assert_verified(run("check", "b.xlsx"))


def test_walls_that_were_added_or_removed_are_listed():
    Path("north.xlsx").rename("west.xlsx")
    assert run("bind", "east.xlsx", "west.xlsx", "--since", "job.xlsx", "-o", "b.xlsx").status == 0
    rows = listed("b.xlsx")
    assert "Nothing has changed." in rows
    assert ("added" in rows["2  west"], "removed" in rows["north"]) == (True, True)
    assert_verified(run("check", "b.xlsx"))
    assert "The page Changes is not carried over" in run("bind", "b.xlsx", "-o", "c.xlsx").out


def test_check_finds_a_false_entry_and_one_that_was_left_out(deeper):
    for text, typed in (("11 ft", "10.5 ft"), ("Height, H", None)):
        package = Package(deeper.read_bytes())
        cell = package.showing("Changes", text)
        package.type(cell, typed or "")
        Path("edited.xlsx").write_bytes(package.content)
        assert f"{cell}: a constant was changed" in differences(run("check", "edited.xlsx"))


def test_the_page_says_when_it_is_out_of_date_but_takes_a_signature(office, deeper):
    with AsInstalled(office, deeper.read_bytes()) as book:
        book.type(Revision="B", CheckedBy="Checker", Notes="Deeper.")
        signed = book.saved()
        book.type(WallHeight=12)
        assert "out of date" in book.at(("Changes", 2, 1))
        edited = book.saved()
    assert listed(signed)["Revision"][:2] == ("(blank)", "B")
    assert_verified(run("check", signed))
    done = run("check", edited)
    assert done.status == 1
    assert "Changes was written, so it is out of date" in done.out


def test_a_later_release_verifies_a_bound_workbook_but_not_its_changes(deeper, monkeypatch):
    deeper.replace("north.xlsx")
    assert run("bind", "north.xlsx", "--since", "job.xlsx", "-o", "bound.xlsx").status == 0
    monkeypatch.setattr(names, "FORMAT", names.FORMAT + 1)
    done = run("check", "bound.xlsx")
    assert_verified(done)
    assert "The page Changes was not compared" in done.out
