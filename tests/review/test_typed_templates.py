"""The shipped packages, as they come and typed into in LibreOffice: check verifies and calc reads them."""

import json
import re

import pytest

from tests.review.packages import Package, assert_verified, differences
from tests.support.command import run
from tests.support.on_screen import AsInstalled
from tests.support.sites import DATA
from xl_surcharge._workbook import names
from xl_surcharge._workbook.layout import MOST_SEARCHED
from xl_surcharge._workbook.readback import read_package

TEMPLATES = DATA.parent.parent / "workbook_templates"
TITLE_BLOCK = {name: f"The {label}" for label, name in names.TITLE_BLOCK.items()}
LOADS = """Name,Type,Q,L1,L2,Y,Length,Scenario,Source
Stockpile,strip,250,3,11,,,,
Crane pad,area,2100,6,10,12.5,4,Lift,Lift plan
Mixer,hs20,,5,,-9,,Pour,
"""


def results(*arguments):
    done = run("calc", *arguments, "--format", "json")
    assert done.status == 0, done.err
    return json.loads(done.out)


@pytest.fixture(scope="module")
def typed(office):
    """LOADS on a wall too deep for the usual step. The height and a load are on an added sheet."""
    template = Package((TEMPLATES / "calc_package_us.xlsx").read_bytes())
    template.add_sheet("Mine", {"A1": 44, "B1": "Stockpile", "C1": "strip", "D1": 250, "E1": 3, "F1": 11})
    # An empty cell there gives 0.
    stockpile = {"Name": "B1", "Type": "C1", "Q": "D1", "L1": "E1", "L2": "F1", "Scenario": "G1"}
    pad = {"Name": "Crane pad", "Type": "area", "Q": 2100, "L1": 6, "L2": 10, "Y": 12.5, "Length": 4}
    loads = {row: {} for row in range(12)} | {
        0: {column: f"=$Mine.{cell}" for column, cell in stockpile.items()},
        4: pad | {"Scenario": "Lift", "Source": "Lift plan"},
        7: {"Name": "=$Mine.H1", "Type": "=$Mine.I1", "Q": "=$Mine.J1"},
        11: {"Name": "Mixer", "Type": "HS20", "L1": 5, "Y": -9, "Scenario": "Pour"},
    }
    with AsInstalled(office, template.content) as book:
        book.type(
            loads,
            WallHeight="=$Mine.A1",
            Section="worst",
            Scenario="Worst",
            BelowLoadTable="The crane is to stay on its mats.",
            **TITLE_BLOCK,
        )
        assert book["InputProblem"] is None
        assert book["Step"] > 1
        return book.saved()


@pytest.mark.parametrize(
    "name", sorted(path.name for start in ("calc_package", "example") for path in TEMPLATES.glob(f"{start}*"))
)
def test_each_shipped_package_is_verified(name):
    assert_verified(run("check", TEMPLATES / name))


def test_a_typed_template_is_verified(typed):
    assert_verified(run("check", typed))


def test_what_was_changed_in_a_typed_template_is_named(commands, typed):
    package = Package(typed.read_bytes())
    force, section, design = map(package.cell, ("Resultant", "SectionUsed", "DesignPressure"))
    working = package.book.sheet("Working").formulas
    angle = next(formula.area for formula in working[len(working) // 2 :] if "ATAN" in formula.text)
    package.store(force, package.book.stored(force) * 0.9)
    package.type(section, 40)
    package.type(design, package.book.stored(design))
    package.set_formula(angle, r"(\3)*0.9")
    found = differences(commands.check(package.content))
    assert re.search(f"{force}: .*UNSAFE", found)
    assert all(f"{cell}: " in found for cell in (section, design, angle))


def test_calc_reads_a_typed_template_back_whole(typed, tmp_path):
    (tmp_path / "loads.csv").write_text(LOADS)
    read_back = results(typed, "--final", "-o", tmp_path / "new.xlsx")
    assert read_back == results(tmp_path / "loads.csv", "-H", 44, "--section", "worst", "--scenario", "worst")
    job = read_package(tmp_path / "new.xlsx")
    assert TITLE_BLOCK.items() <= job.entries.items()
    assert [load.source for load in job.site.loads] == ["", "Lift plan", ""]
    assert (job.asks_worst_section, job.asks_worst_scenario) == (True, True)


def test_a_cleared_full_template_is_verified_and_read_back(office, tmp_path):
    with AsInstalled(office, (TEMPLATES / "calc_package_full_si.xlsx").read_bytes()) as book:
        book.type({row: {} for row in range(4)})
        assert book.column("LoadTable") == book.column("LayerTable") == []
        cleared = book.saved()
    assert_verified(run("check", cleared))
    assert run("calc", cleared, "--final", "-o", tmp_path / "new.xlsx").status == 0
    job = read_package(tmp_path / "new.xlsx")
    assert (job.site.loads, job.soil, job.site.height) == ((), None, 5)


def test_more_loads_along_the_wall_than_a_package_searches(commands, tmp_path):
    rows = "".join(f"point,{9000 + 100 * row},{4 + row % 5},{3 * row}\n" for row in range(MOST_SEARCHED + 1))
    (tmp_path / "loads.csv").write_text(f"Type,Q,L1,Y\n{rows}")
    flags = ["-H", 12, "--step", 4, "--section", "worst", "--final"]
    written = results(tmp_path / "loads.csv", *flags, "-o", tmp_path / "many.xlsx")
    assert_verified(run("check", tmp_path / "many.xlsx"))
    assert results(tmp_path / "many.xlsx") == written
    assert read_package(tmp_path / "many.xlsx").asks_worst_section
    package = Package((tmp_path / "many.xlsx").read_bytes())
    package.type(package.cell("Section"), 0)
    assert f"{package.cell('Resultant')}: " in differences(commands.check(package.content))
