"""No command replaces what it reads, what was added to a package, or a read-only file."""

import os
import subprocess
import sys

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font

from tests.review.packages import Package
from tests.support.command import run
from tests.support.packages import cells_named, edited, resaved
from tests.support.sites import DATA

LOADS = [["Type", "Q", "L1", "L2"], ["strip", 300, 2, 12]]
LAYERS = [["Thickness", "Gamma", "Phi"], [30, 120, 32]]
SETTINGS = [["State", "rest"]]


def saved(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def assert_kept(path, *arguments, saying):
    before = path.read_bytes()
    done = run(*arguments)
    assert (done.status, path.read_bytes() == before) == (2, True), done.out
    assert saying in done.err
    assert "--force" not in done.err


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    path = tmp_path_factory.mktemp("package") / "calc.xlsx"
    assert run("calc", "--final", "-o", path).status == 0
    return path.read_bytes()


@pytest.mark.parametrize("table", ["loads", "layers", "settings"])
@pytest.mark.parametrize("way", ["itself", "another spelling", "symbolic link", "hard link"])
@pytest.mark.parametrize("force", [[], ["--force"]])
def test_calc_never_replaces_a_table_that_it_reads(tmp_path, table, way, force):
    tables = {"loads": LOADS, "layers": LAYERS, "settings": SETTINGS}
    paths = {name: saved(tmp_path / f"{name}.xlsx", rows) for name, rows in tables.items()}
    output = {"itself": paths[table], "another spelling": tmp_path / ".." / tmp_path.name / f"{table}.xlsx"}
    if way not in output:
        output[way] = tmp_path / "link.xlsx"
        (os.symlink if way == "symbolic link" else os.link)(paths[table], output[way])
    flags = ["--soil", paths["layers"], "--settings", paths["settings"], "-H", 16, "-o", output[way], *force]
    assert_kept(paths[table], "calc", paths["loads"], *flags, saying="the file to be read")


def test_a_package_replaces_itself_if_only_its_inputs_were_changed(tmp_path, office, package):
    path = tmp_path / "calc.xlsx"
    (typed_into,) = office.convert([edited(package, CalcBy="AB", WallHeight=14)])
    for content in (package, typed_into.read_bytes(), (DATA / "released_format_2_setback.xlsx").read_bytes()):
        path.write_bytes(content)
        done = run("calc", path, "-H", 12, "--final", "-o", path, "--force")
        assert done.status == 0, done.err
        assert "H = 12 ft" in run("calc", path).out


def add_sheet(book):
    book.create_sheet("Design")["A1"] = "W12x26"


def add_note(book):
    book["Summary"]["A900"] = "Ask the yard"


def add_bold_note_beside_the_page(book):
    book["Summary"]["ZZ900"] = "Ask the yard"
    book["Summary"]["ZZ900"].font = Font(bold=True)


def add_comment(book):
    cells_named(book, "WallHeight")[0][0].comment = Comment("From the survey", "AB")


def add_formula(book):
    book["Summary"]["A900"] = "=Resultant*8"


@pytest.mark.parametrize(
    ("add", "named"),
    [
        (add_sheet, "Design"),
        (add_note, "Summary!A900"),
        (add_bold_note_beside_the_page, "Summary!ZZ900"),
        (add_formula, "Summary!A900"),
        (add_comment, "comments"),
    ],
)
def test_a_package_with_additions_does_not_replace_itself(tmp_path, package, add, named):
    path = tmp_path / "calc.xlsx"
    path.write_bytes(resaved(package, add))
    assert_kept(path, "calc", path, "-o", path, "--force", saying=named)


def test_nor_does_an_earlier_package_that_may_have_some(tmp_path):
    path = tmp_path / "calc.xlsx"
    earlier = Package((DATA / "released_format_2_setback.xlsx").read_bytes())
    path.write_bytes(resaved(earlier.content, add_bold_note_beside_the_page))
    assert_kept(path, "calc", path, "-o", path, "--force", saying="could be lost")
    earlier.note("Resultant", "Ask the yard")
    path.write_bytes(earlier.content)
    assert_kept(path, "calc", path, "-o", path, "--force", saying="Summary!A9000")
    assert "Summary!A9000" in run("calc", path, "--final", "-o", tmp_path / "new.xlsx").out


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (["calc"], "out.xlsx"),
        (["tables"], "out.xlsx"),
        (["submit", DATA / "released_submitted.xlsx"], "out.xlsx"),
        (["addin", "build"], "xl_surcharge.xlam"),
    ],
)
def test_a_read_only_file_is_never_replaced(tmp_path, command, name):
    path = tmp_path / name
    path.write_bytes(b"signed")
    path.chmod(0o444)
    assert_kept(path, *command, "-o", path, "--force", saying="read-only")


@pytest.mark.parametrize(
    ("name", "locale", "written"),
    [("Grúa", "ascii", "utf-8"), ("Grúa", "cp1252", "cp1252"), ("Γερανός", "cp1252", "utf-8")],
)
def test_csv_keeps_every_letter_of_a_name(tmp_path, name, locale, written):
    (tmp_path / "loads.csv").write_text(f"Name,Type,Q,L1,L2\n{name},strip,300,2,12\n", encoding="utf-8")
    arguments = ["calc", tmp_path / "loads.csv", "-H", "10", "--format", "csv"]
    environment = os.environ | {"PYTHONIOENCODING": locale}
    done = subprocess.run(
        [sys.executable, "-m", "xl_surcharge", *arguments], env=environment, capture_output=True
    )
    assert f",{name}," in done.stdout.decode(written)
