"""Check on calc packages, kept and fresh: no false alarm on honest ones, and no change missed.

A package of format 1 takes seconds to judge, so each test makes several changes at once.
"""

import re

import pytest

from tests.review.packages import Package, assert_verified, differences
from tests.review.workbooks import edited, workbook
from tests.support import packages
from tests.support.command import run as run_command
from tests.support.office import without_stored_values
from tests.support.sites import DATA, TABLE_5_3, site_of
from xl_surcharge._core.job import Job
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.model import Layer, Settings, Soil
from xl_surcharge._core.units import US
from xl_surcharge._examples import EXAMPLES
from xl_surcharge._review.check.package.expected import Results
from xl_surcharge._review.check.package.opened import INPUTS, cells_named, page_width
from xl_surcharge._review.xlsx.dependence import areas_read
from xl_surcharge._review.xlsx.references import cell_area
from xl_surcharge._tables.soil import read_soil
from xl_surcharge._workbook import names
from xl_surcharge._workbook.package import build_package

KEPT = {"soil": "released_format_1.xlsx", "truck": "released_format_1_si_udf.xlsx"}


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    """The jobs of the kept packages, as today's code writes them."""
    folder = tmp_path_factory.mktemp("packages")
    (folder / "truck.csv").write_text("Name,Type,L1\nTruck,hs20,1.8\n")
    flags = ["-H", 3, "--units", "si", "--step", 0.5, "--udf", "--final", "-o", folder / "truck.xlsx"]
    assert run_command("calc", folder / "truck.csv", *flags).status == 0
    soil = read_soil(EXAMPLES / "soil_layers.csv", None, {}, US, None)
    return {
        "soil": build_package(Job(site_of(TABLE_5_3, 16), step=2, soil=soil, is_final=True)),
        "truck": (folder / "truck.xlsx").read_bytes(),
    }


@pytest.fixture(params=["kept", "fresh"])
def contents(request):
    if request.param == "fresh":
        return request.getfixturevalue("fresh")
    return {job: (DATA / name).read_bytes() for job, name in KEPT.items()}


def test_honest_changes_are_no_difference(commands, contents):
    package = Package(contents["soil"])
    package.set_format(package.cell("Resultant"), '0.00," klf"')
    package.set_format(package.cell("PeakDepth"), '0.000" ft"')
    package.set_format(package.of_load("Q", 2), '0.0," ksf"')
    package.set_formula(package.cell("WallHeight"), "10+6")
    package.hide_row(package.cell("LoadTable", 5))
    package.edit(package.cell("Resultant"), "(?=</sheetData>)", '<row r="900"><c r="A900"><v>7</v></c></row>')
    package.hide_column(package.of_load("Nu"))
    package.note("Depths", "See RFI 12: the mat gives 250 psf")
    package.content = edited(
        package.content, r'(Print_Area"[^>]*>[^<]*!)[^<]*', r"\1$A$1:$C$9", "xl/workbook.xml"
    )
    for name in ("WallHeight", "Depths"):
        package.rename(package.cell(name).sheet, f"My {name}")
    run = commands.check(package.content)
    assert_verified(run)
    # The manual's Table 5-3, integrated.
    assert "the design force is 1,928.69 lb/ft" in run.out
    assert "store no result" not in run.out


def test_edited_inputs_get_the_warnings_of_calc(commands, contents):
    load = {"Name": " Far  truck ", "Type": "HS20", "L1": 2, "Factor": 0.1, "Traffic": "Y"}
    run = commands.check(packages.edited(contents["truck"], {0: load}, Section=61, JobNumber="2417"))
    assert_verified(run)
    assert "store no result" in run.out
    warnings = re.findall("Warning: (.*)", run_command("calc", commands.folder / "in.xlsx").out)
    assert any("Factor below 1" in warning for warning in warnings)
    assert all(f"\n  {warning}\n" in run.out for warning in warnings)


@pytest.mark.parametrize("kept", ["released_format_2_si_lambda.xlsx", None])
def test_submitted_and_saved_under_a_decimal_comma(commands, fresh, kept, in_germany):
    content = (DATA / kept).read_bytes() if kept else fresh["truck"]
    (saved,) = in_germany.convert([without_stored_values(commands.submitted(content))])
    texts = packages.texts(packages.opened(saved.read_bytes(), "Summary")["Summary"])
    assert any(re.search(r"\b\d+,\d+ kPa", text) for text in texts)
    assert_verified(commands.check(saved.read_bytes()))


def test_what_the_page_hides_or_misstates(commands, contents):
    package = Package(contents["soil"])
    load, edge, row = package.cell("LoadTable", 1), package.of_load("L1"), package.cell("Depths", 4)
    force, height, peak = map(package.cell, ("Resultant", "WallHeight", "PeakPressure"))
    package.hide_row(load)
    package.hide_column(edge)
    package.hide_row(row)
    package.set_format(force, "0.0,")
    package.set_format(peak, ";;;")
    package.set_format(height, '"12"')
    found = differences(commands.check(package.content))
    column = edge.address.rstrip("0123456789")
    hidden = (
        f"{load.sheet}: row {load.top} ",
        f"{edge.sheet}: column {column} ",
        f"{row.sheet}: row {row.top} ",
    )
    for place in (*hidden, f"{force}: ", f"{peak}: ", f"{height}: "):
        assert place in found
    assert found.count("\n") == 6


def test_changed_cells_are_named_with_their_side(commands, contents):
    package = Package(contents["soil"])
    force, design, total = (
        package.cell("Resultant"),
        package.cell("DesignPressure", 3),
        package.cell("TotalForce"),
    )
    peak, same = package.cell("PeakPressure"), package.cell("SumOfLoads", 5)
    package.type(force, 1)
    package.type(design, 1e6)
    package.type(same, package.book.stored(same))
    package.store(total, 5)
    package.type(peak, None)
    found = differences(commands.check(package.content))
    assert re.search(f"{force}: .*UNSAFE", found)
    assert re.search(f"{design}: .*on the safe side", found)
    assert re.search(f"{total}: .*UNSAFE", found)
    assert f"{same}: " in found
    assert f"{peak}: " in found


def results_named(name, job):
    book = Package(workbook({"A1": 0}, {name: "=Calc!$A$1"})).book
    return Results(book, job, (), book.stored)


def test_the_base_moment_is_held_to_the_core():
    (moment,) = results_named("BaseMoment", Job(Site((), 16.0))).of_summary()
    # Caltrans' minimum: 72 psf over the upper 10 ft, whose middle is 11 ft above the base.
    assert moment.holds(72.0 * 10 * 11)
    assert not moment.holds(7880.0)
    assert moment.told(7880.0) == "stored 7880, right 7920: UNSAFE, too low"


def test_too_much_force_from_the_soil_in_front_is_unsafe():
    soil = Soil((Layer(30.0, 120.0, 30.0),), Settings(State="rest", Side="front"))
    (force,) = results_named("TotalForce", Job(Site((), 10.0), bottom=20.0, soil=soil)).of_soil()
    # Jaky: (1 - sin 30°) × 120 × 10²/2.
    assert force.told(3500.0) == "stored 3500, right 3000: UNSAFE, too high"


def test_inputs_changed_without_recalculating_and_an_engineers_own_formulas(commands, contents):
    # The manual's Table 5-3 has the 72 psf minimum at the top. LADBS asks more of a braced wall.
    package = Package(contents["soil"])
    package.type(package.cell("Rules"), "ladbs-braced")
    package.set_formula(package.cell("WallHeight"), "10+8")
    row = '<row r="900"><c r="A900"><f>INDEX(Depths,2)*0.75</f><v>1</v></c></row>'
    package.edit(package.cell("Resultant"), "(?=</sheetData>)", row)
    found = differences(commands.check(package.content))
    assert re.search(f"{package.cell('Resultant')}: .*UNSAFE", found)
    assert f"{package.cell('WallHeight')}: stored 16, right 18" in found
    assert re.search("!A900: .*stored 1, right 1.5", found)


def test_a_package_that_shows_a_problem_gets_that_one_sentence(commands, contents):
    package = Package(contents["soil"])
    cell = package.cell("InputProblem")
    package.edit(cell, f'(<c r="{cell.address}"[^>]*><f.*?</f>).*?</c>', r"\1<v>Q is text.</v></c>")
    run = commands.check(package.content)
    _, told, verdict = run.out.splitlines()
    assert (run.status, "NOT verified" in verdict) == (1, True)
    assert told.endswith("reports a problem: Q is text.")


def test_a_package_saved_without_the_add_in_is_not_verified_but_has_no_difference(commands, fresh, office):
    (saved,) = office.convert([without_stored_values(fresh["truck"])])
    run = commands.check(saved.read_bytes())
    assert run.status == 1
    assert "without the add-in" in run.out
    assert "0 differences" in run.out


def test_an_emptied_sheet(commands, contents):
    package = Package(contents["soil"])
    assert commands.check(package.without_sheet("Working")).status == 1


def test_hiding_the_working_beside_the_pages_is_no_difference(commands, fresh):
    package = Package(fresh["soil"])
    for sheet in package.book.sheets.values():
        side = cell_area(sheet.name, 1, page_width(package.book, sheet) + 1)
        if not any(
            cell.sheet == sheet.name and cell.left >= side.left for cell in cells_named(package.book, INPUTS)
        ):
            package.hide_column(side, side.cell(0, 500))
    assert_verified(commands.check(package.content))


def test_bad_inputs_are_not_verified_and_a_newer_format_is_refused(commands, contents):
    package = Package(contents["soil"])
    package.type(package.cell("WallHeight"), -3)
    run = commands.check(package.content)
    assert run.status == 1
    assert "WallHeight" in run.out
    package.type(package.cell("FormatVersion"), names.FORMAT + 1)
    run = commands.check(package.content)
    assert run.status == 2
    assert f"FormatVersion {names.FORMAT + 1}" in run.err


def blank_that_is_read(book):
    """A cell of Working that holds nothing, and that a formula reads through a range."""
    sheet = book.sheet("Working")
    for formula in reversed(sheet.formulas):
        for area in (area for area in areas_read(book, formula) if area.sheet == sheet.name):
            for at in area.positions():
                if at not in sheet.offsets and at not in sheet.formula_at:
                    return cell_area(sheet.name, *at)
    raise AssertionError("Working has no such cell")


def test_the_current_format_is_held_to_its_generator_on_every_sheet(commands, fresh):
    package, changed = Package(fresh["soil"]), []
    for sheet in package.book.sheets.values():
        cell = [formula.area for formula in sheet.formulas if formula.group is None][-1]
        package.set_formula(cell, r"\3*1")
        changed.append(f"{cell}: ")
    package.plot(package.cell("Resultant").sheet, package.cell("SumOfLoads", 1))
    changed.append(f"a chart plots {package.cell('SumOfLoads', 1)}")
    sheet = package.book.sheet_of(package.cell("Resultant"))
    label = cell_area(sheet.name, *min(sheet.values.keys() - sheet.formula_at.keys()))
    package.type(label, "Another title")
    added = blank_that_is_read(package.book)
    package.edit(
        added, f'(<row r="{added.top}"[ >].*?)</row>', rf'\1<c r="{added.address}"><v>7</v></c></row>'
    )
    changed.append(f"{added}: ")
    shadow = '<definedName name="WallHeight" localSheetId="0">8</definedName>'
    found = differences(
        commands.check(edited(package.content, "(?=</definedNames>)", shadow, "xl/workbook.xml"))
    )
    for told in (*changed, f"{label}: ", "The name WallHeight: "):
        assert told in found
