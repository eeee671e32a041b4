"""The built files, read back by other programs than the one that wrote them."""

import io
import random
import re
import struct
import sys
import zipfile

import olefile
import openpyxl
import pytest
import xlsxwriter
from pyopenvba import check_file
from pyopenvba.vba import decompress
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_workbook

from tests.addin.rig.excel import read_modules
from xl_surcharge import InputError
from xl_surcharge._addin import identity
from xl_surcharge._addin.build import with_wrappers
from xl_surcharge._addin.settings import AddinSettings
from xl_surcharge._addin.vba_text import read_text_function, text_function
from xl_surcharge._addin.wrappers import CLASS_MODULES, addin_modules, vba_modules
from xl_surcharge._cli import main
from xl_surcharge._functions import FUNCTIONS


@pytest.fixture(scope="module")
def workbook():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet, chart = book.add_worksheet(), book.add_chart({"type": "line"})
        sheet.write_formula("A1", "=UNIFORM_SH(250,0.5)", value=125)
        chart.add_series({"values": "=Sheet1!$A$1:$A$2"})
        sheet.insert_chart("C1", chart)
    return buffer.getvalue()


def test_build_writes_an_addin_for_this_python(tmp_path, capsys):
    path = tmp_path / "Zoë 李 folder" / "xl_surcharge.xlam"
    path.parent.mkdir()
    assert main(["addin", "build", "-o", str(path)]) == 0
    assert b"application/vnd.ms-excel.addin.macroEnabled.main+xml" in zipfile.ZipFile(path).read(
        "[Content_Types].xml"
    )
    assert (
        AddinSettings.from_vba(read_modules(path.read_bytes())["SurchargeSettings"]).interpreter
        == sys.executable
    )
    assert main(["addin", "build", "-o", str(path)]) == 2
    assert "--force" in capsys.readouterr().err
    assert main(["addin", "build", "-o", str(path), "--force"]) == 0
    assert main(["addin", "build", "-o", str(path.with_suffix(".xlsx"))]) == 2
    assert list(path.parent.iterdir()) == [path]


def test_the_project_is_stored_as_the_format_asks_and_names_no_person(addin):
    parts = zipfile.ZipFile(io.BytesIO(addin))
    assert (
        re.findall(rb"(?:creator|ModifiedBy)>([^<]+)<", parts.read("docProps/core.xml"))
        == [b"xl-surcharge"] * 2
    )
    project = olefile.OleFileIO(parts.read("xl/vbaProject.bin"))
    # [MS-OVBA] 2.3.4.1, and then 2.3.4.2.3.2.10: MODULEPRIVATE, between the type of a class and the end.
    assert project.openstream("VBA/_VBA_PROJECT").read() == b"\xcc\x61\xff\xff\x00\x00\x00"
    private_class = struct.pack("<HIHIHI", 0x22, 0, 0x28, 0, 0x2B, 0)
    assert decompress(project.openstream("VBA/dir").read()).count(private_class) == len(CLASS_MODULES)
    assert not any("__SRP_" in path[-1] for path in project.listdir())


def test_oletools_reads_back_every_line(modules, windows_settings):
    for name, source in addin_modules(windows_settings).items():
        assert modules[name].endswith(source)
        assert source.isascii()
        assert max(map(len, source.splitlines())) < 1023
    assert re.findall(r"Public Function (\w+)", modules["SurchargeFunctions"]) == ["SH_WHY", *FUNCTIONS]


def test_nothing_is_volatile_and_only_a_macro_that_the_user_runs_looks_at_the_active_workbook(modules):
    assert not any("Volatile" in source for source in modules.values())
    looking = {name for name, source in modules.items() if "ActiveWorkbook" in source}
    assert looking == {"SurchargeRepair", "SurchargeRibbon"}


def test_no_cell_can_reach_a_dll(modules):
    declaring = [source for source in modules.values() if re.search(r"^\w* ?Declare ", source, re.MULTILINE)]
    assert declaring
    assert all("Attribute VB_Base" in source for source in declaring)


def test_an_xlwings_that_declares_its_dll_otherwise_is_refused(settings):
    with pytest.raises(InputError, match="not known"):
        vba_modules(settings._replace(xlwings_version="99.0"))


@pytest.mark.parametrize(("name", "is_64_bit"), [("built.xlam", True), ("built.xlsm", False)])
def test_static_analysis_finds_nothing(addin, workbook, tmp_path, name, is_64_bit):
    (tmp_path / name).write_bytes(addin if name == "built.xlam" else with_wrappers(workbook))
    environment = ConditionalCompilationEnvironment(compiler_constants={"Win64": is_64_bit})
    findings = analyze_workbook(tmp_path / name, conditional_compilation=environment)
    assert set(findings) >= set(identity.VBA_MODULES)
    assert not any(findings.values())
    assert check_file(tmp_path / name).issues == ()


def test_a_workbook_keeps_its_values_and_charts(workbook):
    built = with_wrappers(workbook)
    before, after = zipfile.ZipFile(io.BytesIO(workbook)), zipfile.ZipFile(io.BytesIO(built))
    assert after.read("xl/charts/chart1.xml") == before.read("xl/charts/chart1.xml")
    assert b"sheet.macroEnabled.main+xml" in after.read("[Content_Types].xml")
    assert openpyxl.load_workbook(io.BytesIO(built), data_only=True).active["A1"].value == 125


def test_all_code_in_a_workbook_is_marked_as_ours(workbook):
    for name, source in read_modules(with_wrappers(workbook)).items():
        has_code = any(not line.startswith("Attribute ") for line in source.strip().splitlines())
        assert identity.is_our_module(name, source) == has_code
    assert not identity.is_our_module("SurchargeFunctions", "Function Mine()\nEnd Function")


def test_links_to_the_addin_are_told_from_others():
    assert identity.is_addin_link(r"file:///C:\Users\a\XLSTART\XL_Surcharge.xlam")
    assert identity.is_addin_link("/Downloads/xl_surcharge%20(1).xlam")
    assert not identity.is_addin_link(r"C:\xl_surcharge\other.xlam")
    assert not identity.is_addin_link("xl_surcharge.xlsx")


def test_any_text_stays_text_in_vba(excel):
    chance = random.Random(3)
    pieces = [*"a \"'&_\\:\n\r\tö李𝜑", '" & ChrW(65) & "', "\nEnd Function\n", "x" * 250]
    for number in range(100):
        text = "".join(chance.choices(pieces, k=chance.choice([0, 1, 5, 60])))
        source = text_function(f"Text{number}", text)
        assert read_text_function(f"Text{number}", source) == text
        assert max(map(len, source.splitlines())) < 1023
        excel.model.add_module(source)
        assert excel.model.run(f"Text{number}").encode("utf-16", "surrogatepass") == text.encode("utf-16")
