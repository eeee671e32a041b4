"""The commands, with Windows' registry, file locks and code page."""

import contextlib
import ctypes
import json
import os
import sys
import winreg
from pathlib import Path

import openpyxl
import pytest

from tests.addin.rig.policies import POLICIES

ADDIN = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "xl_surcharge.xlam")
LOADS = "Name,Type,Q,L1,L2\nΓερανός café,strip,300,0,10\n"


@contextlib.contextmanager
def registered(root, key, name, value):
    with winreg.CreateKey(root, key) as opened:
        winreg.SetValueEx(
            opened, name, 0, winreg.REG_SZ if isinstance(value, str) else winreg.REG_DWORD, value
        )
        try:
            yield
        finally:
            winreg.DeleteValue(opened, name)


@pytest.fixture(autouse=True)
def wine_only():
    """These change the registry and the user's add-in."""
    assert hasattr(ctypes.windll.ntdll, "wine_get_version"), "Run these only through .ci/windows."


@pytest.fixture
def excel_registered():
    key = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    # Given Excel's arguments, this program ends at once.
    with registered(winreg.HKEY_LOCAL_MACHINE, key, "", sys.executable):
        yield


@pytest.mark.usefixtures("excel_registered")
def test_install_doctor_and_remove(run):
    assert run("addin", "install")[0] == 0
    status, said = run("addin", "doctor")
    assert (status, "It loads xlwings" in said, "No problem found" in said) == (0, True, True), said
    assert "ribbon tab is that of this xl-surcharge" in said
    with ADDIN.open("rb"):
        for action, cure in (("install", "open in Excel"), ("remove", "Close Excel")):
            status, said = run("addin", action)
            assert (status, cure in said) == (2, True), said
    assert run("addin", "remove")[0] == 0
    assert list(ADDIN.parent.iterdir()) == []


def test_doctor_reads_the_policies(run):
    with contextlib.ExitStack() as registry:
        for key, name, blocking, _, _ in POLICIES[:-1]:
            root = winreg.HKEY_LOCAL_MACHINE if "Defender" in key else winreg.HKEY_CURRENT_USER
            registry.enter_context(registered(root, key, name.lower(), blocking))
        status, said = run("addin", "doctor")
    assert status == 1
    assert [title for *_, title in POLICIES if title not in said] == []
    assert said.count("functions.xlsx") == len(POLICIES) - 1


@pytest.mark.usefixtures("excel_registered")
def test_doctor_fails_when_excel_shows_no_workbook(run):
    status, said = run("addin", "doctor", "--excel")
    assert (status, "could not be driven: it showed no workbook" in said) == (1, True), said


def test_calc_prints_in_the_code_page_and_leaves_an_open_file_whole(run, tmp_path):
    (tmp_path / "φορτία.csv").write_text(LOADS, encoding="utf-8")
    output = tmp_path / "τοίχος.xlsx"
    status, said = run("calc", "φορτία.csv", "-H", 10, "-o", output)
    # Caltrans Appendix C has 135.06 at 5 ft.
    assert (status, "café" in said, "135.1" in said) == (0, True, True), said
    before = output.read_bytes()
    with output.open("rb"):
        status, said = run("calc", "φορτία.csv", "-H", 12, "-o", output, "--force")
    assert (status, "open in Excel" in said) == (2, True), said
    assert output.read_bytes() == before
    assert sorted(file.name for file in tmp_path.iterdir()) == ["τοίχος.xlsx", "φορτία.csv"]
    status, said = run("calc", output, "--format", "json")
    assert "Γερανός café" in str(json.loads(said))


def test_tables(run, tmp_path):
    assert run("tables", "-o", "πίνακες.xlsx", "--max-depth", 5, "--max-distance", 10)[0] == 0
    book = openpyxl.load_workbook(tmp_path / "πίνακες.xlsx", data_only=True)
    cells = [cell for sheet in book for row in sheet.values for cell in row]
    assert pytest.approx(135.06, abs=0.01) in cells


def test_submit_and_check(run):
    for arguments in (
        ("calc", "--udf", "--final", "-o", "κλήσεις.xlsm"),
        ("submit", "κλήσεις.xlsm", "-o", "υποβολή.xlsx"),
        ("check", "υποβολή.xlsx"),
    ):
        status, said = run(*arguments)
        assert status == 0, said
