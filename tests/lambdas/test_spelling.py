"""functions.xlsx against what Excel writes and refuses. docs/lambda.md names the sources."""

import io
import re
from xml.etree import ElementTree

import openpyxl
import pytest
import xlsxwriter
from openpyxl.utils import FORMULAE

from tests.lambdas.engines import ENGINES, SHIPPED, reader
from tests.support.office import without_stored_values
from xl_surcharge._core.excel import FORMULA_DEPTH, FORMULA_LENGTH
from xl_surcharge._files.package import unpack
from xl_surcharge._functions import FUNCTIONS
from xl_surcharge._lambdas.definition import Definition
from xl_surcharge._review.xlsx.book import SavedBook
from xl_surcharge._review.xlsx.syntax import COLUMN, ROW, Kind, parse

PARTS = unpack(SHIPPED.read_bytes())
BOOK = SavedBook(PARTS, SHIPPED.name)
LAMBDAS = {name.name: name for name in BOOK.names.values() if not name.sheet}
OF_A_TABLE = {"TOTAL_SH", "DESIGN_SH", "SURCHARGE_FORCE", "SURCHARGE_MOMENT"}


def written_by_xlsxwriter(formula):
    """Its own tests hold what it writes to files that Excel saved."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "use_future_functions": True}) as book:
        book.add_worksheet().write_dynamic_array_formula("A1:B1", formula)
    return unpack(buffer.getvalue())


def outline(element):
    return element.tag, element.attrib, [outline(child) for child in element]


def test_it_holds_every_function_that_has_a_plain_form_and_those_of_a_table():
    plain = {name for name, function in FUNCTIONS.items() if function.is_plain}
    assert {name for name in LAMBDAS if not name.startswith("SH.")} == plain | OF_A_TABLE
    shown = " ".join(formula.text for formula in BOOK.sheet("Functions").formulas)
    assert set(re.findall(r"(\w+)\(", shown)) - {"IF", "TRIM"} == plain | OF_A_TABLE
    assert "!" not in shown


def test_an_optional_parameter_is_spelled_as_excel_saves_it():
    typed = Definition("F", 'LAMBDA(x,[y],LET(f,LAMBDA(z,z),IF(y="x",f(1E-09),#N/A)))', "")
    assert typed.stored == (
        "_xlfn.LAMBDA(_xlpm.x,_xlop.y,_xlfn.LET(_xlpm.f,_xlfn.LAMBDA(_xlpm.z,_xlpm.z),"
        'IF(_xlpm.y="x",_xlpm.f(1E-09),#N/A)))'
    )


def test_parameters_and_comments_are_the_add_ins():
    for name, function in FUNCTIONS.items():
        if name in LAMBDAS:
            *parameters, _ = parse(LAMBDAS[name].formula).children
            wanted = [("_xlpm." if one.is_required else "_xlop.") + one.name for one in function.parameters]
            assert [re.sub(r"_(?=\d)", "", node.text) for node in parameters] == wanted
            comment = LAMBDAS[name].element.attributes["comment"]
            assert comment.startswith(function.signature)
            assert function.source in comment


def test_let_names_follow_the_printed_equation():
    assert re.findall(r"(?:LET\(|, )_xlpm\.(\w+),", LAMBDAS["STRIP_SH"].formula) == ["grid", "beta", "alpha"]


def test_no_equation_stands_in_a_branch_that_excel_always_calculates():
    for name, defined in LAMBDAS.items():
        for node in parse(defined.formula).walk():
            if node.kind is Kind.CALL and node.function in ("SWITCH", "IFS"):
                assert not any(branch.children for branch in node.children[1:]), name


def test_each_function_of_excels_has_the_prefix_that_xlsxwriter_gives_it():
    called = {word for name in LAMBDAS.values() for word in re.findall(r"([\w.]+)\(", name.formula)}
    for word in (word for word in called if not word.startswith(("SH.", "_xlpm."))):
        bare = word.rpartition(".")[2]
        assert f">{word}(1)<".encode() in written_by_xlsxwriter(f"={bare}(1)")["xl/worksheets/sheet1.xml"]
        assert word != bare or bare in FORMULAE


def assert_bound(node, scope, depth=1):
    """Excel refuses a file with one name twice in a LET or a LAMBDA, in any letter case."""
    assert depth <= FORMULA_DEPTH
    assert node.kind not in (Kind.RANGE, Kind.TABLE, Kind.COMBINED)
    assert node.kind is not Kind.TEXT or len(node.text) <= 257
    if node.kind is Kind.NAME or node.text.startswith("_xlpm."):
        assert node.text in scope
    assert not node.text.startswith("SH.") or node.text in LAMBDAS
    step = {"LET": 2, "LAMBDA": 1}.get(node.function) if node.kind is Kind.CALL else None
    declared = node.children[:-1:step] if step else []
    names = [re.fullmatch(r"_xl(?:pm|op)\.([A-Za-z]\w*)", one.text)[1] for one in declared]
    assert len({name.lower() for name in names}) == len(names) <= 126
    assert not any(re.fullmatch(rf"{COLUMN}{ROW}|(R\d*)?(C\d*)?", name.upper()) for name in names)
    for at, child in enumerate(node.children):
        if child not in declared:
            known = names[: at // 2] if step == 2 else names
            assert_bound(child, scope | {f"_xlpm.{name}" for name in known}, depth + (node.kind is Kind.CALL))


@pytest.mark.parametrize("name", LAMBDAS)
def test_a_definition_keeps_within_what_excel_loads(name):
    defined = LAMBDAS[name]
    assert len(defined.formula) < FORMULA_LENGTH
    assert len(defined.element.attributes["comment"]) <= 255
    assert "\n" not in defined.formula
    assert_bound(parse(defined.formula), set())


def test_each_call_is_marked_to_spill_as_xlsxwriter_marks_it():
    model = written_by_xlsxwriter("=F(1)")
    ours, theirs = (ElementTree.fromstring(parts["xl/metadata.xml"]) for parts in (PARTS, model))
    assert outline(ours) == outline(theirs)
    for part, key in (("[Content_Types].xml", "ContentType"), ("xl/_rels/workbook.xml.rels", "Type")):
        ours, theirs = (
            [one.get(key) for one in ElementTree.fromstring(parts[part]) if "metadata.xml" in str(one.attrib)]
            for parts in (PARTS, model)
        )
        assert ours == theirs != []
    mark = rb'<c r="(\w+)"[^>]* cm="1"><f t="array" ref="\1[:\w]*">'
    assert re.search(mark, model["xl/worksheets/sheet1.xml"])
    for sheet in BOOK.sheets.values():
        calling = [
            one.area.cell(0).address for one in sheet.formulas if not one.text.startswith(("SUM(", "IF("))
        ]
        assert [address.decode() for address in re.findall(mark, sheet.content)] == calling


@pytest.mark.parametrize("engine", ENGINES)
def test_its_pages_recalculate_to_the_values_that_they_store(engine, tmp_path):
    read = reader(engine, without_stored_values(SHIPPED.read_bytes()), tmp_path)
    for number, sheet in enumerate(BOOK.sheets.values()):
        for at in sheet.formula_at:
            stored = sheet.values[at]
            right = stored if isinstance(stored, str) else pytest.approx(stored, rel=1e-9)
            assert read(number, *at) == right, (sheet.name, at)


def test_its_tables_show_the_manuals_figures():
    book = openpyxl.load_workbook(SHIPPED, data_only=True)
    truck, lane = ([cell.value for (cell,) in book["Table 5-2"][f"{one}10:{one}15"]] for one in "IK")
    assert truck == pytest.approx([0, 77.3, 150.4, 144.1, 113.1, 84.6], abs=0.1)
    assert lane == pytest.approx([0, 150.1, 171.5, 149.3, 121.4, 96.4], abs=0.1)
    formulas = BOOK.sheet("Table 5-3").formula_at
    assert formulas[10, 3].text == "STRIP_SH(C$5,C$6,C$7,$A10)"
    assert formulas[10, 7].text == "MAX(F10,MIN_SURCHARGE(A10))"
