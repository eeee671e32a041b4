"""The sheet on which a submitted copy lists the calls that it had."""

import io

import openpyxl

from tests.review.workbooks import ADDIN, LOAD_TABLE, with_links, workbook
from tests.support.sites import site_of
from xl_surcharge._core.job import Job
from xl_surcharge._functions import FUNCTIONS
from xl_surcharge._workbook.package import build_package


def lines_of(content):
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Calls as typed"]
    assert {cell.data_type for row in sheet.iter_rows() for cell in row if cell.value} == {"s"}
    return [tuple(filter(None, row)) for row in sheet.iter_rows(values_only=True)]


def blocks_of(content):
    return [line for line in lines_of(content) if len(line) == 2 and line[0] != "Where"]


def test_each_block_is_listed_once_under_its_equation_and_clause(commands):
    cells = {"B1": 300, "C1": 640} | {f"A{row}": row for row in range(2, 9)}
    cells |= {f"{at}{row}": f"=[1]!STRIP_SH({at}$1,4,14,$A{row})" for at in "BC" for row in range(2, 7)}
    cells |= {"B7": "=STRIP_SH(B$1,5,14,$A7)", "B8": "=STRIP_SH(B$1,4,14,$A8)"}
    copy = commands.submitted(with_links(workbook(cells), ADDIN))
    assert blocks_of(copy) == [
        ("Calc!B2:C6", "=STRIP_SH(B$1,4,14,$A2)"),
        ("Calc!B7", "=STRIP_SH(B$1,5,14,$A7)"),
        ("Calc!B8", "=STRIP_SH(B$1,4,14,$A8)"),
    ]
    text = " ".join(line[0] for line in lines_of(copy) if line)
    assert text.count("5-1-2") == 1
    assert "β − sin(β)·cos(2·α)" in text
    assert commands.check(copy).status == 0


def test_a_word_in_a_cell_chooses_the_equation(commands):
    cells = {"A1": " Elastic", "B1": "=TRUCK_SH(4,12,3,,,A1)"}
    text = " ".join(line[0] for line in lines_of(commands.submitted(workbook(cells))) if line)
    assert 'method "elastic"' in text
    assert "1.77" not in text


def test_names_nested_calls_and_a_long_formula_are_listed_whole(commands):
    long = "=UNIFORM_SH(A1,K_REST(30))" + '+N("a <note> & more")' * 9
    copy = commands.submitted(workbook({"A1": 250, "B1": long}, {"Lane": "=UNIFORM_SH(Calc!$A$1,0.3)"}))
    joined = "".join(line[-1] for line in lines_of(copy) if line)
    assert joined.count(long) == 2
    assert ("the name Lane", "=UNIFORM_SH(Calc!$A$1,0.3)") in blocks_of(copy)


def test_it_stands_beside_the_list_of_values(commands):
    cells = LOAD_TABLE | {"A1": "=TOTAL_SH(F1:H2,10,4)", "B1": "=UNIFORM_SH(G2,H2)"}
    copy = commands.submitted(workbook(cells), "--allow-values")
    assert blocks_of(copy) == [("Calc!B1", "=UNIFORM_SH(G2,H2)")]
    assert len(openpyxl.load_workbook(io.BytesIO(copy)).sheetnames) == 3
    assert commands.check(copy).status == 0


def test_a_packages_own_calls_are_neither_listed_nor_warned_of(commands):
    job = Job(
        site_of([{"Type": "strip", "Q": 300, "L1": 4, "L2": 10}], 10), 5.0, uses_addin=True, is_final=True
    )
    run = commands.submit(build_package(job))
    assert "plain formulas" in run.out
    assert "Calls as typed" not in run.out
    assert "Warnings" not in run.out


def test_every_function_has_an_equation(commands):
    plain = [one for one in FUNCTIONS.values() if one.is_plain]
    cells = {f"A{row}": f"={one.name}({one.example})" for row, one in enumerate(plain, 1)}
    copy = commands.submitted(workbook(cells))
    sections = " ".join(line[0] for line in lines_of(copy) if line).split("Where")[:-1]
    assert len(sections) == len(plain)
    for function, section in zip(plain, sections, strict=True):
        assert function.signature in section
        assert " = " in section
