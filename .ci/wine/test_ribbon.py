"""Each of the ribbon's buttons, with the VBA interpreted, and xlwings' DLL, COM and the files all real."""

from pathlib import Path

import openpyxl
import pytest

from tests.addin.rig.ribbon import TABLE_CALL, named_value, write_calls, write_wall


@pytest.fixture(scope="module")
def wall(tmp_path_factory):
    return write_wall(tmp_path_factory.mktemp("wall") / "on screen.xlsx", height=12)


def written(excel, button):
    said = excel.press(button)
    assert excel.opened, said
    return Path(excel.opened[0][0])


@pytest.mark.parametrize(("button", "height"), [("us", 16), ("si", 5), ("full_us", 16), ("full_si", 5)])
def test_new_package(excel, tmp_path, button, height):
    excel.documents = str(tmp_path)
    assert named_value(written(excel, f"calc_package_{button}"), "WallHeight") == height


def test_finish_and_then_check(excel, wall, tmp_path):
    book = excel.show(wall, "τοίχος & 100%.xlsx", tmp_path)
    final = written(excel, "finish")
    assert final == tmp_path / "τοίχος & 100% final.xlsx"
    assert not book.copied_to.parent.exists()
    excel.show(final, final.name, tmp_path)
    (said,) = excel.press("check")
    assert f"{final.name} is verified" in said


def test_bind(excel, wall, tmp_path):
    excel.picked = [write_wall(tmp_path / "βορράς.xlsx", height=9)]
    excel.show(wall, "νότος.xlsx", tmp_path)
    bound = written(excel, "bind")
    assert [named_value(bound, f"Wall{number}_WallHeight") for number in (1, 2)] == [12, 9]


@pytest.mark.parametrize(
    ("button", "call"), [("submit", "=UNIFORM_SH(250,0.5)"), ("submit_values", TABLE_CALL)]
)
def test_submit_from_onedrive(excel, tmp_path, button, call):
    excel.documents = str(tmp_path)
    excel.show(write_calls(tmp_path / "calls.xlsx", call), "κλήσεις.xlsx", "https://example.com/Documents")
    copy = written(excel, button)
    assert copy == tmp_path / "κλήσεις submitted.xlsx"
    assert "_SH" not in str(openpyxl.load_workbook(copy)["Sheet1"]["A1"].value)
    assert openpyxl.load_workbook(copy, data_only=True)["Sheet1"]["A1"].value == 125


def test_help(excel):
    lines = [line for (line,) in openpyxl.load_workbook(written(excel, "help")).active.values]
    assert any(str(line).startswith("=STRIP_SH(") for line in lines)
