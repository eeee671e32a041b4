"""The ribbon's buttons, pressed: the built VBA is interpreted, and calls xlwings' real server."""

import re
import shutil
from pathlib import Path

import openpyxl
import pytest
from pyopenvba import ExcelFile

from tests.addin.rig.excel import MACROS_RUN, TRUST_CENTER_DECIDES, Excel, Windows
from tests.addin.rig.ribbon import TABLE_CALL, named_value, write_calls, write_wall
from tests.addin.rig.server import Server, stand_in_settings
from xl_surcharge._addin.wrappers import RIBBON_MODULE, addin_modules


@pytest.fixture
def job(tmp_path, excel):
    """The folder of the user's workbooks."""
    for name in ("job", "Documents"):
        (tmp_path / name).mkdir()
    excel.documents = str(tmp_path / "Documents")
    return tmp_path / "job"


@pytest.fixture(scope="module")
def wall(tmp_path_factory):
    return write_wall(tmp_path_factory.mktemp("wall") / "on screen.xlsx", height=12)


def opened(excel):
    return [Path(file) for file, _ in excel.opened]


def report(excel):
    path = opened(excel)[-1]
    cells = [cell for (cell,) in openpyxl.load_workbook(path).active.iter_rows() if cell.value]
    path.unlink()
    assert {cell.data_type for cell in cells} == {"s"}
    return [cell.value for cell in cells]


def test_new_package_needs_no_workbook_and_replaces_none(excel, job):
    earlier = Path(excel.documents, "Calc package.xlsx")
    earlier.write_text("the user's own")
    excel.model.application.active_book = None
    (said,) = excel.press("calc_package_si")
    assert opened(excel) == [earlier.with_name("Calc package (2).xlsx")]
    assert str(opened(excel)[0]) in said
    assert named_value(opened(excel)[0], "WallHeight") == 5
    assert earlier.read_text() == "the user's own"


def test_finish_takes_what_is_on_screen_and_leaves_the_workbook_alone(excel, job, wall):
    saved = job / "Wall A.xlsx"
    saved.write_text("as last saved")
    book = excel.show(wall, saved.name, job)
    (said,) = excel.press("finish")
    assert opened(excel) == [job / "Wall A final.xlsx"]
    assert said.endswith(f"Wrote {opened(excel)[0]}")
    assert named_value(opened(excel)[0], "WallHeight") == 12
    assert saved.read_text() == "as last saved"
    assert not book.copied_to.parent.exists()
    assert excel.model.application.status_bar is False


def test_finish_shows_the_warnings(excel, job, tmp_path):
    near = write_wall(tmp_path / "near.xlsx", height=12, load="Outrigger,point,50000,0.5,")
    excel.show(near, "near.xlsx", job)
    (said,) = excel.press("finish")
    assert "Warning" in said


def test_bind_puts_the_active_wall_first_as_it_stands_and_finish_keeps_every_wall(excel, job, wall, tmp_path):
    saved = write_wall(tmp_path / "saved.xlsx", height=9)
    excel.picked = [shutil.copy(saved, job / f"Wall {number}.xlsx") for number in (10, 3, 2)]
    excel.show(wall, "Wall 3.xlsx", job).saved = False
    excel.press("bind")
    (bound,) = opened(excel)
    excel.show(bound, bound.name, job)
    excel.press("finish")
    assert opened(excel) == [job / "Wall 3 bound.xlsx", job / "Wall 3 bound final.xlsx"]
    for path in opened(excel):
        walls = [named_value(path, f"Wall{number}_WallName") for number in (1, 2, 3)]
        assert walls == ["Wall 3", "Wall 2", "Wall 10"]
        assert named_value(path, "Wall1_WallHeight") == 12


def test_bind_takes_no_file_that_lacks_what_is_on_screen(excel, job, wall):
    excel.picked = [shutil.copy(wall, job / "Wall B.xlsx")]
    excel.show(wall, "Wall B.xlsx", job).saved = False
    excel.show(wall, "Wall A.xlsx", job)
    assert excel.press("bind") == ["Wall B.xlsx is open, with changes that its file lacks. Save or close it."]
    assert opened(excel) == []


def test_bind_can_be_canceled(excel, job, wall):
    excel.show(wall, "Wall A.xlsx", job)
    assert excel.press("bind") == excel.windows.server.calls == []


@pytest.mark.parametrize(("name", "folder"), [("Book1", ""), ("Book1.xlsx", "https://example.com/Documents")])
def test_a_workbook_with_no_folder_has_its_output_among_the_documents(excel, job, tmp_path, name, folder):
    excel.show(write_calls(tmp_path / "calls.xlsx"), name, folder)
    excel.press("submit")
    assert opened(excel) == [Path(excel.documents, "Book1 submitted.xlsx")]
    assert "UNIFORM_SH" not in openpyxl.load_workbook(opened(excel)[0]).active["A1"].value


@pytest.mark.parametrize("name", ["--help.xlsx", "-o x --force.xlsx", "Zoë O'Brien & 李 100% $(x).xlsx"])
def test_a_name_is_only_a_name(excel, job, tmp_path, name):
    excel.show(write_calls(tmp_path / "calls.xlsx"), name, job)
    (said,) = excel.press("check")
    assert said.splitlines()[-1].startswith(f"{name} is verified")
    assert opened(excel) == list(job.iterdir()) == []
    assert {len(call) for call in excel.windows.server.calls} == {3}


def test_a_long_report_opens_whole_and_its_verdict_is_in_the_message(excel, job, tmp_path):
    excel.show(write_calls(tmp_path / "calls.xlsx", count=30, stored=1), "=wrong.xlsx", job)
    (said,) = excel.press("check")
    assert len(said) < 1024
    assert "=wrong.xlsx is NOT verified" in said
    lines = report(excel)
    assert sum("Sheet1!A" in line for line in lines) == 30
    assert lines[-1].startswith("=wrong.xlsx is NOT verified")


def test_submit_fixes_values_only_when_allowed(excel, job, tmp_path):
    excel.show(write_calls(tmp_path / "calls.xlsx", TABLE_CALL), "a.xlsx", job)
    (said,) = excel.press("submit")
    assert "nothing was written" in said
    assert opened(excel) == list(job.iterdir()) == []
    excel.press("submit_values")
    assert opened(excel) == [job / "a submitted.xlsx"]


def test_the_users_macros_are_kept_and_are_not_run_unasked(excel, job, tmp_path):
    path = tmp_path / "theirs.xlsm"
    with ExcelFile.create_new(path) as file:
        file.set_module("Module1", "Sub Mine()\r\nEnd Sub\r\n")
        file.save()
    excel.show(path, path.name, job)
    excel.press("submit")
    assert excel.opened == [(str(job / "theirs submitted.xlsm"), TRUST_CENTER_DECIDES)]
    assert excel.security == MACROS_RUN


@pytest.mark.parametrize("button", ["finish", "bind", "submit", "submit_values", "check"])
def test_with_no_workbook_a_button_says_so(excel, button):
    excel.model.application.active_book = None
    assert excel.press(button) == ["Open a workbook, and enable editing, first."]


@pytest.mark.parametrize("button", ["finish", "submit", "check"])
def test_a_refusal_names_the_workbook_and_not_its_copy(excel, job, tmp_path, button):
    (tmp_path / "old").write_bytes(b"\xd0\xcf\x11\xe0")
    book = excel.show(tmp_path / "old", "old.xls", job)
    (said,) = excel.press(button)
    assert said.startswith("old.xls is in the old .xls format")
    assert opened(excel) == []
    assert not book.copied_to.parent.exists()


def test_finish_needs_a_package(excel, job, tmp_path):
    excel.show(write_calls(tmp_path / "calls.xlsx"), "calls.xlsx", job)
    assert excel.press("finish") == [
        "calls.xlsx is not a calc package. Open one, or start one with New package."
    ]


def test_help_lists_the_buttons_and_the_functions(excel):
    excel.press("help")
    starts = {re.split(r"[:(]", line)[0] for line in report(excel)}
    assert starts >= {"New package", "Finish", "Bind", "Submit", "Check", "=STRIP_SH"}


def test_a_python_that_does_not_start_is_named(windows_settings, tmp_path):
    excel = Excel(addin_modules(windows_settings._replace(interpreter="C:\\gone.exe")), Windows(tmp_path))
    (said,) = excel.press("help")
    assert "gone.exe is gone" in said
    assert "addin doctor" in said


def test_the_functions_work_when_the_ribbons_python_does_not(modules, tmp_path):
    settings = stand_in_settings(tmp_path / "python")
    Path(settings.package_folder, "break.pth").write_text(
        "import sys; sys.modules['xl_surcharge._cli'] = None\n"
    )
    server = Server(settings.command)
    excel = Excel(modules, Windows(tmp_path, server))
    try:
        assert "xl_surcharge._cli" in excel.press("help")[0]
        assert excel.enter("K1", "=UNIFORM_SH(250,0.5)") == 125
    finally:
        server.stop()


def test_no_other_module_needs_the_ribbons(modules):
    others = "".join(source for name, source in modules.items() if name != RIBBON_MODULE)
    assert not re.search("Ribbon|SurchargeButton|IN_PYTHON", others)
