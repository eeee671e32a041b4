"""Every way of writing a call, from three writers: submitted, given new inputs and recalculated."""

import io
import re

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from openpyxl.formatting.rule import FormulaRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from tests.review.workbooks import ADDIN, edited, with_cell, with_links, without_the_list
from tests.support import engine
from tests.support.office import without_stored_values
from tests.support.packages import differences, opened
from xl_surcharge import udfs
from xl_surcharge._files.package import pack, unpack
from xl_surcharge._review.submit.submission import submit

OTHER = "Bob's loads (1)"
OLD = {"B1": 640, "B2": 4, "B3": 14, "B4": 16, "B5": "rigid", "B6": "us", "A10": 1, "A11": 2, "A12": 3}
NEW = {"B1": 30.5, "B2": 1.5, "B3": 7, "B4": 6, "B5": " Yielding", "B6": "SI", "A10": 0, "A11": 2.5, "A12": 9}
Q, L1, L2, H, DEPTHS = 30.5, 1.5, 7, 6, np.array([0, 2.5, 9])
STRIP = udfs.STRIP_SH(Q, L1, L2, DEPTHS)
NAMES = {
    "Load": "Calc!$B$1",
    "Depths": "Calc!$A$10:$A$12",
    "Doubled": "Calc!$B$1*2",
    "Middle": "INDEX(Calc!$A$10:$A$12,2)",
    "Pressure": "STRIP_SH(Load,Calc!$B$2,Calc!$B$3,Calc!$A$11)",
    "Pressures": "STRIP_SH(Load,Calc!$B$2,Calc!$B$3,Depths)",
}
FORMS = {
    "STRIP_SH(B1,B2,B3,A11)": STRIP[1],
    "strip_Sh( B1 , B2 ,B3,\nA11 )": STRIP[1],
    "-STRIP_SH(B1,B2,B3,A11)^2": STRIP[1] ** 2,
    "1/UNIFORM_SH(8,0.25)": 0.5,
    "2^UNIFORM_SH(B2+0.5,B3-6)%": 2**0.02,
    "UNIFORM_SH(STRIP_SH(B1,B2,B3,A11),K_ACTIVE(30))": STRIP[1] / 3,
    "MAX(STRIP_SH(B1*2-1,-(-B2),B3^1,A11),MIN_SURCHARGE(A11,B6))": max(STRIP[1] * 60 / Q, 72 * 0.04788025898),
    "LINE_SH(Doubled,B2,B4,A11)": udfs.LINE_SH(2 * Q, L1, H, 2.5),
    "STRIP_SH(Load,B2,B3,A11,B5)": STRIP[1] / 2,
    'STRIP_SH(Load,B2,B3,A11,IF(B2<2,"yielding",1))': STRIP[1] / 2,
    "STRIP_SH(Load,B2,B3,A11,)": STRIP[1],
    "STRIP_SH(Load,B2,B3,A11,Z99)": STRIP[1],
    "AREA_SH(B1,B2,B3,8,A11,,,B5)": udfs.AREA_SH(Q, L1, L2, 8, 2.5, wall=0.5),
    "RAIL_SH(B3,A11,,B6)": udfs.RAIL_SH(L2, 2.5, units="si"),
    "ALT_TRAFFIC_SH()": 100,
    "STRIP_SH('Bob''s loads (1)'!A2,B2,B3,A11)": STRIP[1] * 100 / Q,
    "STRIP_SH(INDEX(Loads[Q],2),B2,B3,A11)": STRIP[1] * 200 / Q,
    "SUM(STRIP_SH(Loads[Q],B2,B3,A11))": STRIP[1] * 300 / Q,
    "STRIP_SH(VLOOKUP(200,Loads[],2,FALSE),B2,B3,A11)": STRIP[1] * 0.4 / Q,
    "[1]!STRIP_SH(B1,B2,B3,A11)": STRIP[1],
    r"'C:\Users\Public\My add-ins\xl_surcharge.xlam'!STRIP_SH(B1,B2,B3,A11)": STRIP[1],
    "xl_surcharge.xlam!STRIP_SH(B1,B2,B3,A11)": STRIP[1],
    "_xludf.STRIP_SH(B1,B2,B3,A11)": STRIP[1],
    'LEN("STRIP_SH(1,""2"")")+STRIP_SH(B1,B2,B3,A11)': 15 + STRIP[1],
    "MAX(1.3*STRIP_SH(B1,B2,B3,Middle),0)": 1.3 * STRIP[1],
    "SUMPRODUCT(UNIFORM_SH(A10:A12*2,A10:A12+1))": 2 * DEPTHS @ (DEPTHS + 1),
    "SUM(STRIP_SH(INDEX(B1:B2,1),B2,B3,Depths,INDEX(B5:B6,1)))": STRIP.sum() / 2,
    "SUM(RAIL_SH(B3,Depths,,INDEX(B5:B6,2)))": udfs.RAIL_SH(L2, DEPTHS, units="si").sum(),
    "SUM(UNIFORM_SH(Depths,Middle+0))": DEPTHS.sum() * 2.5,
    "Pressure": STRIP[1],
    "SUM(Pressures)": STRIP.sum(),
    "MAX(STRIP_SH(B1,B2,B3,Depths))": STRIP.max(),
    "MAX(STRIP_SH(B1,B2,B3,A10:A12)+MIN_SURCHARGE(A10:A12))": STRIP.max() + 72,
    "MAX(STRIP_SH(B1,B2,B3,Depths)*1.5)": 1.5 * STRIP.max(),
    "MAX(ABS(-STRIP_SH(B1,B2,B3,A10:A12)))": STRIP.max(),
    "SUMPRODUCT(STRIP_SH(B1,B2,B3,A10:A12)*A10:A12)": STRIP @ DEPTHS,
    "SUM(STRIP_SH(B1,B2,B3,{2.5,9}))": STRIP[1:].sum(),
    "SUM(STRIP_SH(B1,B2,B3,OFFSET(A10,0,0,B3-4)))": STRIP.sum(),
    "SUM(STRIP_SH(B1,B2,B3,A10:INDEX(A10:A12,2)))": STRIP[:2].sum(),
    'STRIP_SH(B1,B2,B3,INDIRECT("A"&11))': STRIP[1],
    'STRIP_SH(B1,B2,B3,B3-5&".5")': STRIP[1],
    # A cell that is no array shows the first result.
    "STRIP_SH(B1,B2,B3,A11:A12)": STRIP[1],
    # Every result is the same 2 ft, and there are three.
    "SUM(EQUIV_HEIGHT(B2:B4,5))": 6,
    "_xlfn.IFNA(STRIP_SH(B1,B2,B3,NA()),7)": 7,
    "IFERROR(STRIP_SH(B1,B3,B2,A11),-1)": -1,
}
RULE = "STRIP_SH($B$1,$B$2,$B$3,A10)>8"
ROW_CALL = "UNIFORM_SH(Loads[[#This Row],[Q]],Loads[[#This Row],[K]])*Calc!$B$2"


def by_xlsxwriter():
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet, other = book.add_worksheet("Calc"), book.add_worksheet(OTHER)
        for place, value in OLD.items():
            sheet.write(place, value)
        for row, formula in enumerate(FORMS):
            sheet.write_formula(row, 3, formula)
        for row in (10, 11, 12):
            sheet.write_formula(f"F{row}", f"STRIP_SH($B$1,B$2,$B$3,$A{row})")
            sheet.write_formula(f"I{row}", "STRIP_SH(B1,B2,B3,Depths*1)")
        sheet.write_array_formula("G10:G12", "{=STRIP_SH(B1,B2,B3,A10:A12)}")
        sheet.write_dynamic_array_formula("H10:H12", "=STRIP_SH(B1,B2,B3,Depths,B5)")
        sheet.conditional_format(
            "A10:A12", {"type": "formula", "criteria": RULE, "format": book.add_format()}
        )
        columns = [{"header": "Q"}, {"header": "K"}, {"header": "P", "formula": ROW_CALL}]
        other.add_table("A1:C3", {"name": "Loads", "data": [[100, 0.3], [200, 0.4]], "columns": columns})
        for name, formula in NAMES.items():
            book.define_name(name, f"={formula}")
    content = edited(
        buffer.getvalue(), r"<f>(?=STRIP_SH\(\$B\$1,B\$2,\$B\$3,\$A10)", '<f t="shared" ref="F10:F12" si="0">'
    )
    return with_links(edited(content, r"<f>STRIP_SH\(\$B\$1,B\$2[^<]*</f>", '<f t="shared" si="0"/>'), ADDIN)


def by_openpyxl():
    book = openpyxl.Workbook()
    sheet, other = book.active, book.create_sheet(OTHER)
    sheet.title = "Calc"
    for place, value in OLD.items():
        sheet[place] = value
    for row, formula in enumerate(FORMS, 1):
        sheet[f"D{row}"] = f"={formula}"
    for row in (10, 11, 12):
        sheet[f"F{row}"] = f"=STRIP_SH($B$1,B$2,$B$3,$A{row})"
        sheet[f"I{row}"] = "=STRIP_SH(B1,B2,B3,Depths*1)"
    sheet["G10"] = ArrayFormula("G10:G12", "=STRIP_SH(B1,B2,B3,A10:A12)")
    sheet["H10"] = ArrayFormula("H10:H12", "=STRIP_SH(B1,B2,B3,Depths,B5)")
    sheet.conditional_formatting.add("A10:A12", FormulaRule([RULE]))
    for row in (["Q", "K", "P"], [100, 0.3, f"={ROW_CALL}"], [200, 0.4, f"={ROW_CALL}"]):
        other.append(row)
    other.add_table(Table(displayName="Loads", ref="A1:C3"))
    for name, formula in NAMES.items():
        book.defined_names[name] = DefinedName(name, attr_text=formula)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def with_new_inputs(content):
    for place, value in NEW.items():
        content = with_cell(content, place, value)
    # A conditional format has no value to read, so a cell takes its formula.
    rule = re.search(rb"<formula>(.*?)</formula>", unpack(content)["xl/worksheets/sheet1.xml"])[1].decode()
    cells = "".join(
        f'<c r="{c}99"><f>IF({rule.replace("A10", at)},1,0)</f></c>'
        for c, at in zip("AB", ("A10", "A11"), strict=True)
    )
    return edited(content, "(?=</sheetData>)", f'<row r="99">{cells}</row>')


@pytest.fixture(scope="module")
def results(office):
    sources = {"XlsxWriter": by_xlsxwriter(), "openpyxl": by_openpyxl()}
    sources["LibreOffice"] = office.convert([sources["openpyxl"]])[0].read_bytes()
    copies = {writer: submit(unpack(content), writer, ".xlsx").parts for writer, content in sources.items()}
    changed = {writer: with_new_inputs(pack(parts)) for writer, parts in copies.items()}
    books = office.recalculate(list(changed.values()))
    found = {writer: (copies[writer], book) for writer, book in zip(sources, books, strict=True)}
    return found | {"by formulon": (copies["openpyxl"], *engine.recalculate([changed["openpyxl"]]))}


@pytest.fixture(params=["XlsxWriter", "openpyxl", "LibreOffice", "by formulon"])
def result(request, results):
    return results[request.param]


def test_each_form_follows_its_inputs(result):
    found = {formula: result[1]["Calc"][f"D{row}"].value for row, formula in enumerate(FORMS, 1)}
    assert not {
        formula: value for formula, value in found.items() if value != pytest.approx(FORMS[formula], 1e-9)
    }


@pytest.mark.parametrize(
    ("column", "right"),
    [("F", STRIP), ("G", STRIP), ("H", STRIP / 2), ("I", STRIP)],
    ids=["shared", "array", "spilled", "implicit intersection"],
)
def test_columns(result, column, right):
    assert [result[1]["Calc"][f"{column}{row}"].value for row in (10, 11, 12)] == pytest.approx(
        right, rel=1e-9
    )


def test_table_rows(result):
    assert [result[1][OTHER][place].value for place in ("C2", "C3")] == pytest.approx([45, 120])


def test_conditional_format(result):
    assert STRIP[0] < 8 < STRIP[1]
    assert [result[1]["Calc"][place].value for place in ("A99", "B99")] == [0, 1]


def test_check_agrees_with_libreoffice_on_the_copy_and_knows_its_equations(commands, office):
    (saved,) = office.convert([without_stored_values(commands.submitted(by_xlsxwriter()))])
    run = commands.check(saved.read_bytes())
    assert run.status == 0, run.out


def test_submit_stores_what_libreoffice_makes_of_the_copy(commands, office):
    copy = commands.submitted(by_xlsxwriter())
    assert not differences(opened(copy), office.recalculate([copy])[0])


def test_only_the_name_inside_a_string_is_left(result):
    text = b"".join(without_the_list(result[0]).values()).decode().replace("&quot;", '"')
    assert re.findall(r".?\w+_SH\(|xl_surcharge|externalLink|\[1\]", text, re.IGNORECASE) == ['"STRIP_SH(']
