"""Earlier releases' packages are verified whatever has changed since, unless they were tampered with."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import xl_surcharge
from tests.review.packages import Package, assert_verified, differences
from tests.review.workbooks import edited
from tests.support import packages
from tests.support.command import run
from tests.support.office import without_stored_values
from tests.support.sites import DATA

# The two edits leave format 2's sum of the inputs as it was.
EDITS_THAT_CANCEL = {"WallHeight": 15, "WallStiffness": "rigid"}


def released(name):
    return Package((DATA / f"released_format_{name}.xlsx").read_bytes())


@pytest.mark.parametrize("name", ["2", "2_si_lambda", "2_point", "2_setback"])
def test_it_is_verified_and_the_verdict_says_what_was_not_compared(commands, name):
    found = commands.check(released(name).content)
    assert_verified(found)
    assert re.search("Not examined: .*labels.*other inputs", found.out)


def test_typed_into_and_saved_by_libreoffice_it_is_verified(commands, office):
    changed = packages.edited(released("2_setback").content, WallHeight=14, CalcBy="AB")
    for saved in office.convert([released("2_point").content, changed]):
        assert_verified(commands.check(saved.read_bytes()))


def places_on_paper(package):
    return {
        "a named result": package.cell("BaseMoment"),
        "a pressure in the table": package.cell("DesignPressure", 3),
        "a load's own force": package.showing("Summary", "1705.43"),
        "the setback's sentence": package.showing("Summary", "Move all loads back"),
        "the method": package.showing("Summary", "Minimum construction"),
        "the warnings": package.showing("Summary", "is not rigid"),
        "a line of working": package.showing("Working", "β = atan"),
    }


@pytest.mark.parametrize("has_values", [True, False])
def test_a_formula_that_was_typed_over_is_named_though_it_shows_the_same(commands, has_values):
    package = released("2_setback")
    cells = places_on_paper(package).values()
    for cell in cells:
        package.type(cell, package.book.stored(cell))
    found = differences(
        commands.check(package.content if has_values else without_stored_values(package.content))
    )
    assert {line.partition(": ")[0].strip() for line in found.splitlines()} == set(map(str, cells))


@pytest.mark.parametrize("typed", [12.5, "None", None])
def test_a_result_or_a_warning_that_was_replaced_is_named(commands, typed):
    package = released("2_setback")
    places = places_on_paper(package)
    cells = [places[what] for what in ("a named result", "a pressure in the table", "the warnings")]
    if typed:
        cells.append(places["the setback's sentence"])
    for cell in cells:
        package.type(cell, typed)
    found = differences(commands.check(package.content))
    assert all(f"{cell}: " in found for cell in cells)


def test_any_stored_value_that_was_changed_is_named(commands):
    for what in places_on_paper(released("2_setback")):
        package = released("2_setback")
        cell = places_on_paper(package)[what]
        package.store(cell, 7)
        assert f"{cell}: " in differences(commands.check(package.content)), what


@pytest.mark.parametrize(
    "name", ["Resultant", "PeakPressure", "BaseMoment", "EquivalentUniform", "PileForce", "PileMoment"]
)
def test_a_named_result_is_held_to_the_core_though_its_formula_gives_what_is_stored(commands, name):
    package = released("2_point")
    cell = package.cell(name)
    package.set_formula(cell, r"(\3)*0.98")
    package.store(cell, package.book.stored(cell) * 0.98)
    assert re.search(f"{cell}: .*UNSAFE", differences(commands.check(package.content)))


def test_edited_working_shows_in_the_results_after_a_recalculation(commands, office):
    package = released("2_setback")
    table = package.book.sheet_of(package.cell("Depths"))
    angle = next(formula for formula in table.formulas[len(table.formulas) // 2 :] if "ATAN" in formula.text)
    package.set_formula(angle.area, r"(\3)*0.9")
    (saved,) = office.convert([without_stored_values(package.content)])
    assert f"'{table.name}'!" in differences(commands.check(saved.read_bytes()))


def test_results_that_did_not_follow_an_edit_are_not_verified(commands):
    package = released("2_si_lambda")
    package.type(package.of_load("Q"), 3 * package.book.stored(package.of_load("Q")))
    assert re.search("(?m)^  .*UNSAFE", differences(commands.check(package.content)))


def test_a_setback_that_two_edits_left_standing_is_not_verified(commands, office):
    package = released("2_setback")
    (saved,) = office.convert([packages.edited(package.content, **EDITS_THAT_CANCEL)])
    assert Package(saved.read_bytes()).showing("Summary", "back 4.58 ft")
    found = differences(commands.check(saved.read_bytes()))
    assert re.fullmatch(rf"  {package.cell('Setback')}: .*4\.58.*16\.(89|9).*UNSAFE.*\n", found)


def test_a_worst_section_that_two_edits_left_standing_is_not_verified(commands):
    content = released("2_point").content
    assert "worst section" in differences(commands.check(packages.edited(content, **EDITS_THAT_CANCEL)))
    assert_verified(commands.check(packages.edited(content, WallHeight=15)))


def test_a_changed_constant_a_lost_name_and_a_hidden_sheet(commands):
    package = released("2_setback")
    package.type(package.cell("HeavyWheel"), 1600)
    content = edited(
        package.content, '<definedName name="PeakDepth">[^<]*</definedName>', "", "xl/workbook.xml"
    )
    content = edited(content, '(name="Working"[^>]*state=")visible', r"\1hidden", "xl/workbook.xml")
    found = differences(commands.check(content))
    for place in (package.cell("HeavyWheel"), "The name PeakDepth", "Sheet Working"):
        assert f"{place}: " in found


def test_a_result_that_was_corrected_since_format_1_differs(commands):
    """Under LADBS rules a truck is now elastic."""
    found = commands.check(packages.edited(released("1_si_udf").content, Rules="ladbs-braced"))
    assert "'Table 5-3'!" in differences(found)
    assert "a later release has corrected" in found.out


def test_a_later_release_needs_no_code_for_the_files_of_this_one(tmp_path):
    """A copy of the source gets a new load type, a new column and a new format, and nothing else."""
    assert run("calc", "--final", "--lambda", "-o", tmp_path / "today.xlsx").status == 0
    source = shutil.copytree(Path(xl_surcharge.__file__).parent, tmp_path / "xl_surcharge")
    for module, old, new in (
        (
            "_core/loads/types.py",
            r"LOAD_TYPES = listed\(",
            'class Toy(Strip):\n    word = "toy"\n\\g<0>Toy(),',
        ),
        ("_tables/load_words.py", r"(?s)(\nLOAD_COLUMNS = \(.*?)\n\)", r'\1 "Toy",)'),
        ("_workbook/names.py", r"\nFORMAT = \d+", r"\g<0> + 1"),
    ):
        text, count = re.subn(old, new, (source / module).read_text(encoding="utf-8"))
        assert count == 1
        (source / module).write_text(text, encoding="utf-8")
    (tmp_path / "toy.csv").write_text("Type,Q,L1,L2\ntoy,300,2,8\n")
    earlier = ["today.xlsx", DATA / "released_format_2_si_lambda.xlsx", DATA / "released_functions_2.xlsx"]
    commands = [["calc", "toy.csv", "-H", "10"], *(["check", str(path)] for path in earlier)]
    script = f"from xl_surcharge._cli import main; raise SystemExit(max(map(main, {commands!r})))"
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=environment, capture_output=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr
    assert done.stdout.count(b"is verified") == len(earlier)
