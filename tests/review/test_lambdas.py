"""`submit --lambda`, `calc --lambda`, and both commands on a workbook that defines the functions itself."""

import re

import pytest

from tests.lambdas.engines import SHIPPED, reader
from tests.review.workbooks import (
    ADDIN,
    LOAD_TABLE,
    PRACTICE,
    PRACTICE_PSF,
    edited,
    with_cell,
    with_links,
    workbook,
)
from tests.support.command import run
from tests.support.office import without_stored_values
from tests.support.sites import DATA
from xl_surcharge._files.package import unpack
from xl_surcharge._lambdas.catalog import definitions
from xl_surcharge._review.definitions import digest, released
from xl_surcharge._review.xlsx.book import SavedBook

RELEASED = DATA / "released_functions_2.xlsx"
MAIN = "xl/workbook.xml"
INPUTS = {"B1": 640, "B2": 4, "B3": 14}


def opened(content):
    return SavedBook(unpack(content), "test")


def texts(content):
    return {formula.area.address: formula.text for formula in opened(content).formulas}


def functions_in(content):
    return {name.name for name in opened(content).names.values() if "LAMBDA" in name.formula}


def recalculated(content, folder, row=1):
    return reader("ironcalc", without_stored_values(content), folder)(0, row, 1)


def test_calls_stay_as_typed_and_only_their_definitions_are_added(commands, tmp_path):
    cells = {
        "A1": "=2*[1]!STRIP_SH(B1, B2, B3, 4)",
        "A2": "=_xludf.DESIGN_SH(F1:H2,10,4)",
        "A3": "=Least+[2]!Rate",
    }
    original = workbook(cells | INPUTS | LOAD_TABLE, {"Least": "=[1]!MIN_SURCHARGE(Calc!$B$2)"})
    done = commands.submit(with_links(original, ADDIN, "rates.xlsx"), "--lambda")
    copy = done.written
    assert texts(copy) == {
        "A1": "2*STRIP_SH(B1, B2, B3, 4)",
        "A2": "DESIGN_SH(F1:H2,10,4)",
        "A3": "Least+[1]!Rate",
    }
    assert opened(copy).names["", "least"].formula == "MIN_SURCHARGE(Calc!$B$2)"
    assert [link.file for link in opened(copy).links] == ["rates.xlsx"]
    assert "defined inside the copy: DESIGN_SH, MIN_SURCHARGE, STRIP_SH." in done.out
    assert {"SH.LOADS", "SH.GRID"} <= functions_in(copy)
    assert not {"LINE_SH", "SH.INTEGRAL"} & functions_in(copy)
    assert opened(copy).sheet("Calc").values[2, 1] == 125


def test_the_copy_is_live_and_checks_and_can_be_submitted_again(commands, tmp_path):
    copy = commands.submitted(workbook({"A1": "=STRIP_SH(B1,B2,B3,4)"} | INPUTS), "--lambda")
    changed = with_cell(copy, "B1", 320)
    assert recalculated(changed, tmp_path) == pytest.approx(PRACTICE_PSF / 2, abs=0.05)
    assert commands.check(copy).status == 0
    assert "Calc!A1: stored 302.7" in commands.check(changed).out
    assert unpack(commands.submitted(copy, "--lambda")).keys() == unpack(copy).keys()
    plain = commands.submitted(copy)
    assert b"LAMBDA" not in unpack(plain)[MAIN]
    assert "STRIP_SH" not in texts(plain)["A1"]
    assert recalculated(plain, tmp_path) == pytest.approx(PRACTICE_PSF, abs=0.05)
    assert commands.check(plain).status == 0


def test_a_call_with_no_definition_is_handled_as_without_the_flag(commands):
    original = workbook({"A1": f"={PRACTICE}", "A2": "=WORST_SECTION(F1:H2,10)"} | LOAD_TABLE)
    refused = commands.submit(original, "--lambda")
    assert (refused.status, refused.written) == (2, None)
    assert "Calc!A2: WORST_SECTION has no plain formula" in refused.err
    copy = commands.submitted(original, "--lambda", "--allow-values")
    assert texts(copy) == {"A1": PRACTICE}
    assert commands.check(copy).status == 0


def test_input_that_only_the_add_in_reads_is_never_left_to_a_definition(commands):
    cells = {"A1": "=IFERROR(TOTAL_SH(F1:H2,10,4),0)", "A2": "=STRIP_SH(B1,4,14,4)", "A3": f"={PRACTICE}"}
    original = workbook(cells | LOAD_TABLE | {"G2": "0.5 ksf", "B1": "640"})
    refused = commands.submit(original, "--lambda")
    assert refused.status == 2
    assert "Calc!A1: a LAMBDA would not read its input as the add-in does" in refused.err
    copy = commands.submitted(original, "--lambda", "--allow-values")
    assert opened(copy).sheet("Calc").values[1, 1] == 125
    assert texts(copy).keys() == {"A2", "A3"}
    assert "STRIP_SH" not in texts(copy)["A2"]
    assert texts(copy)["A3"] == PRACTICE


def test_calls_on_ranges_and_inside_other_functions_stay(commands):
    cells = {
        "A1": "=MAX(STRIP_SH(B1,B2,B3,B2:B3)*1.5)",
        "A2:A3": "{=STRIP_SH(B1,B2,B3,B2:B3)}",
        "A4": "=STRIP_SH(B1,B2,B3,B2:B3)",
        "A5": "=SURCHARGE_FORCE(F1:H2,10)",
        "A6": "=SUM(_xlfn.MAP(B2:B3,_xlfn.LAMBDA(_xlpm.h,STRIP_SH(B1,B2,B3,_xlpm.h))))",
        "A7": "=UNIFORM_SH(STRIP_SH(B1,B2,B3,4),C1)",
        "A8": "=SUMPRODUCT(DESIGN_SH(F1:H2,10,B2:B3,,,C1))",
    }
    original = workbook(cells | INPUTS | LOAD_TABLE)
    assert texts(commands.submitted(original, "--lambda")) == texts(original)


def test_such_input_behind_a_name_stops_it(commands):
    cells = {"A1": "=Total+1", "G2": "0.5 ksf"}
    refused = commands.submit(
        workbook(LOAD_TABLE | cells, {"Total": "=TOTAL_SH(Calc!$F$1:$H$2,10,4)"}), "--lambda"
    )
    assert (refused.status, refused.written) == (2, None)
    assert "Calc!A1" in refused.err


def test_the_resultant_is_tried_too(commands):
    original = workbook({"A1": "=SUM(SURCHARGE_FORCE(F1:H2,10))"} | LOAD_TABLE)
    assert commands.submit(original, "--lambda").status == 0
    assert commands.submit(with_cell(original, "G2", "0.5 ksf"), "--lambda").status == 2


@pytest.mark.parametrize("name", ["STRIP_SH", "Calc!strip_sh", "SH.GRID"])
def test_a_users_own_name_is_never_overwritten(commands, name):
    own = "_xlfn.LAMBDA(_xlpm.a,_xlpm.a*2)"
    original = with_links(
        workbook({"A1": f"=[1]!{PRACTICE}", "A2": "=ALT_TRAFFIC_SH()"}, {name: f"={own}"}), ADDIN
    )
    copy = commands.submitted(original, "--lambda")
    formulas = {one.name.upper(): one.formula for one in opened(copy).names.values()}
    assert formulas.pop(name.rpartition("!")[2].upper()) == own
    assert formulas.keys() == {"ALT_TRAFFIC_SH", "SH.WORD"}
    assert "STRIP_SH" not in texts(copy)["A1"]
    assert opened(copy).sheet("Calc").values[1, 1] == pytest.approx(PRACTICE_PSF, abs=0.05)


@pytest.mark.parametrize("path", [SHIPPED, RELEASED], ids=["shipped", "released"])
def test_the_workbook_of_functions_checks_and_can_be_submitted(commands, path):
    found = commands.check(path.read_bytes())
    assert found.status == 0, found.out
    assert "It defines the functions itself" in found.out
    assert commands.check(commands.submitted(path.read_bytes(), "--lambda", "--allow-values")).status == 0


def test_each_shipped_definition_is_on_record_for_later_releases():
    defined = (name for name in opened(SHIPPED.read_bytes()).names.values() if "LAMBDA(" in name.formula)
    missing = sorted({(name.name, digest(name.formula)) for name in defined} - released())
    lines = "\n".join(map(" ".join, missing))
    assert not missing, f"Add these lines to xl_surcharge/_review/released_definitions.txt:\n{lines}"


@pytest.mark.parametrize("rounding", ["%.14E", "%.13E", "%.17g"])
def test_a_definition_is_the_same_however_a_program_spaces_it_or_writes_its_numbers(rounding):
    formulas = [one.stored for one in definitions().values()]
    formulas += (name.formula for name in opened(RELEASED.read_bytes()).names.values())
    number = re.compile(r'("[^"]*")|(?<![\w.$])\d+\.\d+(?:E[-+]\d+)?')
    for formula in formulas:
        saved = number.sub(lambda found: found[1] or rounding % float(found[0]), formula)
        assert digest(saved.replace(", _xl", ",_xl")) == digest(formula)


@pytest.mark.parametrize(
    ("old", "new", "told"),
    [
        (r'(name="LINE_SH".*?)1\.28', r"\g<1>1.2", "LINE_SH: its definition was edited"),
        (r'(name="LINE_SH") comment="[^"]*"(.*?)1\.28', r"\1\g<2>1.2", "LINE_SH: its definition was edited"),
        (r'(name="SH.OF_E80".*?)80000', r"\g<1>60000", "SH.OF_E80: its definition was edited"),
        (r'(name="RAIL_SH"[^>]*>)[^<]*', r"\g<1>0", "RAIL_SH: its definition was edited"),
        (r'<definedName name="SH.CELL".*?</definedName>', "", "SH.CELL: the functions need it"),
    ],
)
def test_an_edited_definition_is_reported_even_where_no_stored_value_shows_it(commands, old, new, told):
    changed = edited(RELEASED.read_bytes(), old, new, MAIN)
    found = commands.check(changed)
    assert found.status == 1
    assert f"The name {told}" in found.out
    refused = commands.submit(changed)
    assert (refused.status, refused.written) == (2, None)
    assert told in refused.err


def test_calc_writes_the_udf_package_with_its_functions_inside(commands, tmp_path):
    packages = {}
    for flag in ("--udf", "--lambda"):
        assert run("calc", "--final", flag, "-o", tmp_path / f"{flag[2:]}.xlsx").status == 0
        packages[flag] = (tmp_path / f"{flag[2:]}.xlsx").read_bytes()
    content = packages["--lambda"]
    sheets = b"".join(data for part, data in unpack(content).items() if "worksheets/sheet" in part)
    calls = re.findall(rb"<c ([^>]*)><f[^<]*(?:STRIP_SH|MIN_SURCHARGE)\(", sheets)
    assert calls
    assert all(b'cm="1"' in attributes for attributes in calls)
    assert "xl/metadata.xml" in unpack(content).keys() - unpack(packages["--udf"]).keys()
    assert "STRIP_SH" in functions_in(content)
    assert "AREA_SH" not in functions_in(content)
    book, read = opened(content), reader("formulon", without_stored_values(content), tmp_path)
    for number, sheet in enumerate(book.sheets.values()):
        for at in (
            one.area.corner for one in sheet.formulas if "STRIP_SH(" in one.text or "MIN_SUR" in one.text
        ):
            assert read(number, *at) == pytest.approx(sheet.values[at], rel=1e-9)
    assert commands.check(content).status == 0
    assert "STRIP_SH: its definition" in commands.check(edited(content, r"/PI\(\)", "/4", MAIN)).out
    assert commands.check(commands.submitted(content)).status == 0
    assert run("calc", tmp_path / "lambda.xlsx").out == run("calc", tmp_path / "udf.xlsx").out
    assert run("calc", "--lambda", "-o", tmp_path / "macros.xlsm").status == 2
