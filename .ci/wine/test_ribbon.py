"""Each of the ribbon's buttons, with the VBA interpreted, and xlwings' DLL, COM and the files all real."""

from pathlib import Path

import openpyxl
import pytest

from tests.addin.rig.ribbon import named_value, write_calls, write_wall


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


@pytest.mark.parametrize("button", ["submit", "submit_values"])
def test_submit_from_onedrive(excel, tmp_path, button):
    excel.documents = str(tmp_path)
    excel.show(write_calls(tmp_path / "calls.xlsx"), "κλήσεις.xlsx", "https://example.com/Documents")
    copy = written(excel, button)
    assert copy == tmp_path / "κλήσεις submitted.xlsx"
    assert "UNIFORM_SH" not in openpyxl.load_workbook(copy).active["A1"].value


def test_help(excel):
    lines = [line for (line,) in openpyxl.load_workbook(written(excel, "help")).active.values]
    assert any(str(line).startswith("=STRIP_SH(") for line in lines)
