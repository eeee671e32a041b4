"""What submit leaves alone, what it removes, and what it refuses."""

import base64
import io
import re

import openpyxl
import pytest
from pyopenvba import ExcelFile

from tests.review.workbooks import (
    ADDIN,
    PRACTICE,
    PRACTICE_PSF,
    SHEET,
    edited,
    with_cell,
    with_links,
    without_the_list,
    workbook,
)
from xl_surcharge._addin.build import with_wrappers
from xl_surcharge._cli import main
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._review.submit import submission

PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
CALL = {"A1": 4, "B1": ("=STRIP_SH(640,4,14,A1)", 302.704068583932)}
# The sheet with the call, and the three parts that must name an added sheet.
EDITED = {SHEET, "[Content_Types].xml", "xl/_rels/workbook.xml.rels", "xl/workbook.xml"}


def decorate(book, sheet):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Calc!$B$1:$B$2"})
    sheet.insert_chart("D1", chart)
    sheet.insert_image("D20", "pixel.png", {"image_data": io.BytesIO(PIXEL)})
    sheet.write_comment("B1", "STRIP_SH(640,4,14,A1) is Eq. 5-1-2")
    sheet.write("C1", "STRIP_SH(1)", book.add_format({"bold": True}))
    book.add_worksheet("Other").write_formula("A1", '=Calc!B1&"STRIP_SH("', None, "302.704068583932STRIP_SH(")


def test_only_the_formula_changes(commands):
    source = workbook(CALL, prepare=decorate)
    before, after = unpack(source), unpack(commands.submitted(source))
    assert list(before) == list(without_the_list(after))
    assert {name for name in before if before[name] != after[name]} == EDITED
    assert re.sub(b"<f>.*?</f>", b"", before[SHEET]) == re.sub(b"<f>.*?</f>", b"", after[SHEET])
    assert b"<v>302.704068583932</v>" in after[SHEET]


def test_a_second_submit_changes_nothing(commands):
    once = commands.submitted(workbook(CALL))
    assert commands.submitted(once) == once


def test_our_link_goes_and_the_others_are_renumbered(commands):
    cells = {"A1": "=[2]!STRIP_SH(640,4,14,[3]Sheet1!A1)", "A2": "='[3]Sheet 1'!A1+[1]Sheet1!A1&\"[3]\""}
    source = with_links(workbook(cells, prepare=decorate), "first.xlsx", ADDIN, "third.xlsx")
    source = edited(source, "<c:f>Calc", "<c:f>[3]Sheet1", "xl/charts/chart1.xml")
    copy = commands.submitted(source)
    book = openpyxl.load_workbook(io.BytesIO(copy))
    assert [link.file_link.Target for link in book._external_links] == ["first.xlsx", "third.xlsx"]
    assert set(re.findall(r"\[\d\]\w*!\w+", book["Calc"]["A1"].value)) == {"[2]Sheet1!A1"}
    assert book["Calc"]["A2"].value == "='[2]Sheet 1'!A1+[1]Sheet1!A1&\"[3]\""
    assert b"<c:f>[2]Sheet1!" in unpack(copy)["xl/charts/chart1.xml"]
    assert b"externalLink2" not in b"".join(name.encode() + part for name, part in unpack(copy).items())


def test_with_no_other_link_the_workbook_is_as_if_it_never_had_one(commands):
    linked = with_links(workbook({"A1": f"=[1]!{PRACTICE}"}), ADDIN)
    found, right = (unpack(commands.submitted(one)) for one in (linked, workbook({"A1": f"={PRACTICE}"})))
    assert found | {"docProps/core.xml": b""} == right | {"docProps/core.xml": b""}


@pytest.mark.parametrize("prefix", ["[1]!", r"'C:\Tools\firm.xlam'!"])
def test_a_function_of_the_same_name_from_another_file_is_left_and_named(commands, prefix):
    source = with_links(workbook({"A1": f"={prefix}{PRACTICE}"}), "firm.xlam")
    run = commands.submit(source)
    assert unpack(run.written) == unpack(source)
    assert re.search("Calc!A1: STRIP_SH comes from .*firm.xlam", run.out)
    assert commands.check(source).status == 1


def test_our_own_xlsm_becomes_macro_free(commands):
    parts = unpack(commands.submitted(with_wrappers(workbook(CALL)), name="in.xlsm"))
    everything = b"".join(name.encode() + part for name, part in without_the_list(parts).items())
    assert not re.search(b"vbaProject|macroEnabled|STRIP_SH", everything)
    assert (
        openpyxl.load_workbook(io.BytesIO(pack(parts)), data_only=True)["Calc"]["B1"].value == CALL["B1"][1]
    )


def with_module(folder, content, source):
    (folder / "ours.xlsm").write_bytes(with_wrappers(content))
    with ExcelFile(folder / "ours.xlsm") as file:
        file.vba_project().add_module("Firm", source)
        file.save(folder / "theirs.xlsm")
    return (folder / "theirs.xlsm").read_bytes()


def test_a_users_macros_are_kept(commands, tmp_path):
    source = with_module(tmp_path, workbook(CALL), "Sub Stamp()\r\n    Beep\r\nEnd Sub\r\n")
    refused = commands.submit(source, name="in.xlsm")
    assert (refused.status, refused.written) == (2, None)
    assert "must end in .xlsm" in refused.err
    before, after = unpack(source), unpack(commands.submitted(source, name="in.xlsm", output="out.xlsm"))
    assert {name for name in before if before[name] != after[name]} == EDITED


def test_a_users_macro_of_the_same_name_is_not_ours(commands, tmp_path):
    source = with_module(tmp_path, workbook(CALL), "Function Strip_Sh(a, b, c, d)\r\nEnd Function\r\n")
    run = commands.submit(source, name="in.xlsm", output="out.xlsm")
    assert unpack(run.written) == unpack(source)
    assert "own macros" in run.out


@pytest.mark.parametrize(
    ("module", "added"),
    [
        ("SurchargeFunctions", "Public Function FIRM_LOAD(x)\r\nFIRM_LOAD = x * 2\r\nEnd Function"),
        ("SurchargeSettings", "private static sub _\r\n  Stamp()\r\nEnd Sub"),
        ("SurchargeLauncher", "Property Get Firm()\r\nEnd Property"),
    ],
)
def test_a_procedure_added_to_one_of_our_modules_is_the_users(commands, tmp_path, module, added):
    (tmp_path / "ours.xlsm").write_bytes(with_wrappers(workbook(CALL)))
    with ExcelFile(tmp_path / "ours.xlsm") as file:
        file.set_module(module, f"{file.get_module(module)}\r\n{added}\r\n")
        file.save(tmp_path / "theirs.xlsm")
    source = (tmp_path / "theirs.xlsm").read_bytes()
    assert "must end in .xlsm" in commands.submit(source, name="in.xlsm").err
    run = commands.submit(source, name="in.xlsm", output="out.xlsm")
    assert unpack(run.written)["xl/vbaProject.bin"] == unpack(source)["xl/vbaProject.bin"]
    assert b"STRIP_SH" not in unpack(run.written)[SHEET]
    assert "removed" not in run.out


def test_the_input_is_never_the_output_and_a_file_is_replaced_only_by_force(tmp_path, capsys):
    source, output = tmp_path / "in.xlsx", tmp_path / "out.xlsx"
    source.write_bytes(content := workbook(CALL))
    output.write_bytes(b"earlier")
    assert main(["submit", str(source), "-o", f"{tmp_path}/./in.xlsx", "--force"]) == 2
    assert main(["submit", str(source), "-o", str(output)]) == 2
    assert main(["submit", str(source), "-o", str(tmp_path / "out.csv")]) == 2
    assert (source.read_bytes(), output.read_bytes()) == (content, b"earlier")
    assert main(["submit", str(source), "-o", str(output), "--force"]) == 0
    assert SHEET in unpack(output.read_bytes())


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=STRIP_SH(640,4,14,RAND())", "h is random"),
        ("=STRIP_SH(640,4,14,1+Dice)", "h is random"),
        ("=SUM(STRIP_SH(640,4,14,A:A))", "whole column"),
        ("=SUM(STRIP_SH(640,4,14,A1:A2))+A1:A2", "array formula"),
        ("=SUM(A1:A2*STRIP_SH(640,4,14,A1:A2))", "one cell of a range"),
        ("=SUM(IF(STRIP_SH(640,4,14,A1:A2)>72,1,0))", "may take only the first"),
        ("=STRIP_SH(640,4,14,A3)", 'Calc!A3 holds "4e0"'),
        ("=STRIP_SH(640,4,14,4,A4)", 'Calc!A4 holds "rigid"'),
        ("=STRIP_SH(640,4,14,A5)", "Calc!A5 is formatted as a date"),
        ("=SH_WHY(A1)", "SH_WHY has no plain formula"),
        ("=" + "+".join(["TRUCK_SH(A1,A2,A1,A2)"] * 9), "8,192 characters"),
        ("=" + "ABS(" * 62 + "LINE_SH(A1,A1,A1,A1)" + ")" * 62, "64 levels"),
    ],
    ids=lambda text: text[:30],
)
def test_what_a_plain_formula_would_get_wrong_is_refused(commands, formula, cause):
    def add_date(book, sheet):
        sheet.write("A5", 46024, book.add_format({"num_format": "d-mmm"}))

    cells = {"A1": 4, "A2": 5, "A3": "4e0", "A4": "rigid\xa0", "B1": formula}
    run = commands.submit(workbook(cells, {"Dice": "=RANDBETWEEN(1,6)"}, add_date))
    assert (run.status, run.written) == (2, None)
    assert re.search(f"Calc!B1: .*{cause}", run.err)


def test_arithmetic_on_a_calls_results_is_refused_if_it_stored_that_of_the_first_alone(commands):
    def run(stored):
        return commands.submit(workbook({"A1": 4, "A2": 8, "B1": ("=SUM(UNIFORM_SH(A1:A2,0.5)*3)", stored)}))

    assert b'<f t="array" ref="B1">' in unpack(run(18).written)[SHEET]
    assert re.search("Calc!B1: it stores 6, .* they give 18", run(6).err)


def test_a_call_that_can_only_fail_is_an_error_and_is_named(commands):
    run = commands.submit(
        workbook({"A1": "=STRIP_SH(640,14,4,4)", "A2": "=LINE_SH(1,2)", "A3": "=K_REST(1,1,0,0,0)"})
    )
    sheet = openpyxl.load_workbook(io.BytesIO(run.written))["Calc"]
    assert [cell.value for cell in sheet["A"]] == ["=#NUM!", "=#VALUE!", "=#VALUE!"]
    assert "Calc!A1: STRIP_SH can only give #NUM! here. L2 must be at least L1" in run.out


def stored_in(content):
    sheet = openpyxl.load_workbook(io.BytesIO(content), data_only=True)["Calc"]
    return {cell.coordinate: cell.value for row in sheet.iter_rows() for cell in row}


def test_a_workbook_saved_without_the_add_in_gets_its_results(commands):
    cells = {
        "A1": 4,
        "B1": ("=IFERROR([1]!STRIP_SH(300,4,14,A1),0)", 0),
        "B2": ("=B1*2", 0),
        "B3": (f"=[1]!{PRACTICE}", "#NAME?"),
        "B4": ('=IF(B1>100,"governs","")', ""),
        "C1:C2": ("{=UNIFORM_SH({4;8},0.5)}", [0, 0]),
    }
    run = commands.submit(with_links(workbook(cells), ADDIN))
    # The strip is the practice problem's, scaled from 640 to 300 psf.
    right = {"B1": 141.89, "B2": 283.79, "B3": PRACTICE_PSF, "B4": "governs", "C1": 2, "C2": 4}
    assert {place: stored_in(run.written)[place] for place in right} == pytest.approx(right, abs=0.006)
    assert "Calc!B1: 0 became 141.89" in run.out
    assert commands.check(run.written).status == 0


def test_a_wrong_value_is_replaced_or_dropped_only_where_a_call_has_to_do_with_it(commands):
    cells = {
        "A1": ("=200*2", 7),
        "B1": ("=UNIFORM_SH(A1,0.25)", 99),
        "B2": ("=FIRM_ROUND(B1)", 99),
        "B3": ("=UNIFORM_SH(B2,2)", 0),
        "D1": ("=1+1", 7),
        "D2": ("=FIRM_ROUND(3)", 3),
    }
    copy = commands.submitted(edited(workbook(cells), "<calcPr[^>]*>", "", "xl/workbook.xml"))
    assert [stored_in(copy)[place] for place in cells] == [400, 100, None, None, 7, 3]
    assert b'fullCalcOnLoad="1"' in unpack(copy)["xl/workbook.xml"]


@pytest.mark.parametrize(
    ("second", "right"),
    [
        (("=UNIFORM_SH(8,1)", 8), 99),
        (("=UNIFORM_SH(8,1)", "#NAME?"), 4),
        (("=IFERROR(UNIFORM_SH(8,1),5)", 5), 4),
    ],
)
def test_very_many_calls_are_recomputed_only_for_a_reason(commands, monkeypatch, second, right):
    monkeypatch.setattr(submission, "ALWAYS_RECOMPUTED", 1)
    run = commands.submit(workbook({"A1": ("=UNIFORM_SH(4,1)", 99), "A2": second}))
    assert stored_in(run.written)["A1"] == right
    assert ("were not recomputed" in run.out) == (right == 99)


def test_a_cell_that_cannot_be_recomputed_without_the_add_in_is_calculated_on_opening(commands):
    copy = commands.submitted(workbook({"A1": ("=UNIFORM_SH(FIRM_LOAD(),2)", "#NAME?")}))
    assert b'<f ca="1">' in unpack(copy)[SHEET]


def test_text_numbers_and_other_spellings_of_the_xml(commands, office):
    plain = workbook(
        {"A1": "4.0", "B1": "=STRIP_SH(640,4,14,A1)", "C1": "=STRIP_SH(640,4,14,INDEX(A2:A3,A4))"}
        | {"A2": 4, "A3": 5, "A4": 1}
    )
    prefixed = edited(edited(plain, "<(/?)(?=[a-z])", r"<\1x:"), "xmlns=", "xmlns:x=")
    without_addresses = edited(plain, ' r="[A-Z]*[0-9]+"', "")
    in_cdata = edited(plain, "<f>(.*?)</f>", r"<!-- <f>LINE_SH(</f> --><f ><![CDATA[\1]]></f >")
    parts = unpack(plain)
    in_utf16 = pack(parts | {SHEET: parts[SHEET].decode().replace("UTF-8", "UTF-16").encode("utf-16")})
    copies = [commands.submitted(one) for one in (plain, prefixed, without_addresses, in_cdata, in_utf16)]
    bad = [with_cell(copies[0], "A1", text) for text in ("1/2", "50%", "$4", "4:00", "", "TRUE", True, None)]
    books = office.recalculate([*copies, with_cell(copies[0], "A4", 0), *bad])
    assert [book["Calc"]["B1"].value for book in books[:6]] == pytest.approx([PRACTICE_PSF] * 6, abs=0.05)
    assert [book["Calc"]["C1"].value for book in books[4:6]] == [
        pytest.approx(PRACTICE_PSF, abs=0.05),
        "#VALUE!",
    ]
    assert {book["Calc"]["B1"].value for book in books[6:]} == {"#VALUE!"}
