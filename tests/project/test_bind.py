"""Binding walls, taking one out again, and checking the bound workbook."""

import json
import re
from pathlib import Path

import pytest

from tests.review.packages import Package, assert_verified, differences
from tests.support.command import run
from tests.support.on_screen import AsInstalled
from tests.support.packages import by_place, named, opened, outline, resaved, texts, typed_in
from tests.support.printed import printed
from xl_surcharge._files.package import read_parts
from xl_surcharge._workbook.contents import read_walls

pytestmark = pytest.mark.usefixtures("walls")
DATA = Path(__file__).parent.parent / "data"


def retype(file, **inputs):
    content = Path(file).read_bytes()
    Path(file).write_bytes(typed_in(content, by_place(outline(content), **inputs)))


def force(*arguments):
    return json.loads(run("calc", *arguments, "--format", "json").out)["force"]


def checked(package):
    Path("edited.xlsx").write_bytes(package.content)
    return run("check", "edited.xlsx")


def test_an_edit_reaches_its_own_wall_and_the_schedule_and_still_verifies(office):
    with AsInstalled(office, Path("job.xlsx").read_bytes()) as book:
        assert book.file.sheetnames[:2] == ["Schedule", "1 Summary"]
        book.type(Wall2_WallHeight=15, Wall2_WallName="West", Project="Elm Street")
        assert book["Wall1_Resultant"] == pytest.approx(force("north.xlsx"), 0.002)
        deeper = book["Wall2_Resultant"]
        assert deeper == pytest.approx(force("loads.csv", "-H", 15), 0.002)
        assert book["Wall2_TitleLine"] == "Elm Street, West"
        saved = book.saved()
        book.type(Wall1_WallHeight=-1)
        spoiled = book.saved()
    row = next(row for row in outline(saved.read_bytes())["Schedule"].values if "West" in row)
    assert pytest.approx(deeper) in row
    assert_verified(run("check", saved))
    assert force(saved, "--pick", " west") == force("loads.csv", "-H", 15)
    assert sum("Bad input" in row for row in outline(spoiled.read_bytes())["Schedule"].values) == 1
    assert "Wall 1 reports a problem" in run("check", spoiled).out


def test_released_packages_are_bound_whole():
    files = [DATA / f"released_format_{name}.xlsx" for name in ("1", "2_setback")]
    assert run("bind", *files, "--final", "-o", "old.xlsx").status == 0
    assert_verified(run("check", "old.xlsx"))
    for file in files:
        alone, picked = (
            run("calc", *job, "--format", "json").out for job in ([file], ["old.xlsx", "--pick", file.stem])
        )
        assert json.loads(picked) == json.loads(alone)


def test_a_live_wall_keeps_its_spare_rows_beside_a_final_one():
    run("calc", "loads.csv", "-H", 10, "-o", "live.xlsx")
    assert run("bind", "live.xlsx", "east.xlsx", "-o", "both.xlsx").status == 0
    path = Path("both.xlsx")
    assert [job.layout.row_types for job in read_walls(path, read_parts(path))] == [
        ("",) * 5,
        ("strip", "line"),
    ]


def test_names_and_notes_stay_text_and_come_back():
    name = "=Height&'1 Inputs'!A1 \"[of a wall whose name no sheet could have]\""
    retype("north.xlsx", WallName="placeholder", Notes="From drawing S-2.\nNorth only.")
    package = Package(Path("north.xlsx").read_bytes())
    package.edit(package.cell("WallName"), "placeholder", name.replace("&", "&amp;"))
    Path("north.xlsx").write_bytes(package.content)
    retype("east.xlsx", Notes="From drawing S-2.", Project="Elm Street")
    assert run("bind", "north.xlsx", "east.xlsx", "-o", "both.xlsx").status == 0
    bound = opened(Path("both.xlsx").read_bytes(), "Schedule", "1 Summary")
    assert name in texts(bound["Schedule"])
    assert [named(bound, each) for each in ("Notes", "Wall1_Notes")] == ["From drawing S-2.", "North only."]
    assert run("calc", "both.xlsx", "--pick", name, "-o", "again.xlsx").status == 0
    again = opened(Path("again.xlsx").read_bytes(), "Summary")
    kept = [named(again, each) for each in ("WallName", "Project", "Notes")]
    assert kept == [name, "Elm Street", "From drawing S-2.\nNorth only."]


def test_title_blocks_that_disagree_are_told_of():
    retype("north.xlsx", Revision="A", Project="Elm Street")
    retype("east.xlsx", Revision="B")
    done = run("bind", "north.xlsx", "east.xlsx", "-o", "both.xlsx")
    assert 'Revision is "A" in north.xlsx, and "B" in east.xlsx. The schedule has "B".' in done.out
    retype("east.xlsx", Project="Oak Street")
    refused = run("bind", "north.xlsx", "east.xlsx", "-o", "other.xlsx")
    assert refused.status == 2
    assert 'Project is "Elm Street" in north.xlsx, and "Oak Street" in east.xlsx' in refused.err


SI = DATA / "released_format_2_si_lambda.xlsx"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (["bind", "north.xlsx", SI, "-o", "new.xlsx"], "north.xlsx is in us units and .* in si units"),
        (["bind", "north.xlsx", "loads.csv", "-o", "new.xlsx"], "loads.csv is not an Excel workbook"),
        (["bind", DATA / "released_submitted.xlsx", "-o", "new.xlsx"], "is not a calc package"),
        (["bind", "job.xlsx", "north.xlsx", "-o", "job.xlsx", "--force"], "job.xlsx is the file to be read"),
        (
            ["bind", "north.xlsx", "--since", "job.xlsx", "-o", "job.xlsx", "--force"],
            "is the file to be read",
        ),
        (["calc", "job.xlsx"], 'Take one wall with --pick: "north" or "east"'),
        (["calc", "job.xlsx", "--pick", "west"], 'no wall named "west". Choose "north" or "east"'),
        (["calc", "job.xlsx", "--pick", "east", "-o", "job.xlsx", "--force"], "is the file to be read"),
        (["calc", "loads.csv", "-H", "9", "--pick", "east"], "--pick takes a wall of a bound workbook"),
        (["calc", "north.xlsx", "--since", "east.xlsx"], "give its file with -o"),
        (["calc", "north.xlsx", "--since", SI, "-o", "new.xlsx"], "is in si units"),
        (["calc", "north.xlsx", "--since", "job.xlsx", "-o", "new.xlsx"], "has no name to tell which it was"),
    ],
)
def test_bad_input_is_refused_and_no_file_changes(command, message):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    done = run(*command)
    assert done.status == 2
    assert re.search(message, done.err), done.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_two_walls_of_one_name_in_one_workbook_are_refused():
    retype("job.xlsx", Wall2_WallName="North")
    assert 'two walls named "North"' in run("bind", "job.xlsx", "-o", "new.xlsx").err


def test_check_finds_a_figure_typed_over_in_a_wall_and_on_the_schedule():
    package = Package(Path("job.xlsx").read_bytes())
    result = package.cell("Wall2_Resultant")
    listed = package.showing("Schedule", str(package.book.stored(package.cell("Wall1_Resultant"))))
    for cell in (result, listed):
        package.type(cell, 100)
    found = differences(checked(package))
    assert re.search(f"{result}: the formula was overwritten .* UNSAFE, too low", found)
    assert f"{listed}: the formula was overwritten" in found


@pytest.mark.parametrize(("file", "name"), [("north.xlsx", "WallHeight"), ("job.xlsx", "Wall1_WallHeight")])
def test_an_input_from_another_file_is_never_verified(file, name):
    package = Package(Path(file).read_bytes())
    package.set_formula(package.cell(name), "[1]Depths!A1")
    done = checked(package)
    assert done.status == 1
    assert f"{package.cell(name)}: " in done.out


@pytest.mark.parametrize(
    ("merge", "message"),
    [
        (
            lambda book: book.create_sheet("Walls").cell(1, 1, "=[1]Summary!H9"),
            "Walls!A1: it depends on another",
        ),
        (
            lambda book: book.copy_worksheet(book["Inputs"]),
            "Inputs Copy: it is a page of another calc package",
        ),
    ],
    ids=["a link", "a page"],
)
def test_a_wall_that_was_merged_by_hand_is_never_verified(merge, message):
    Path("merged.xlsx").write_bytes(resaved(Path("north.xlsx").read_bytes(), merge))
    done = run("check", "merged.xlsx")
    assert done.status == 1
    assert message in done.out


def test_a_final_wall_with_a_truck_takes_five_pages(office):
    loads = "Type,Q,L1,L2,Y\nstrip,550,5,13,\nline,400,3,,\npoint,38000,9,,4\nhs20,,16,,\n"
    Path("truck.csv").write_text(loads)
    assert run("calc", "truck.csv", "-H", 18, "--section", "worst", "--final", "-o", "truck.xlsx").status == 0
    assert run("bind", "truck.xlsx", "-o", "bound.xlsx").status == 0
    _, *own = printed(office, Path("bound.xlsx"))
    assert len(own) == 5
    assert "Along the wall" in own[1]
    assert "no room" not in "".join(own)
