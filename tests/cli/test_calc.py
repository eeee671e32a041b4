import csv
import io
import json

import openpyxl
import pytest

from tests.support.command import run
from tests.support.sites import APPENDIX_C_EXAMPLE, TABLE_5_2, TABLE_5_3
from xl_surcharge import udfs


def as_json(*arguments):
    done = run("calc", *arguments, "--format", "json")
    assert done.status == 0, done.err
    return json.loads(done.out)


def test_without_loads_it_runs_the_example_and_says_so():
    done = run("calc")
    assert done.status == 0
    assert "built-in example" in done.out
    assert ["10", "15.9", "11.9", "112.6", "140.4", "140.4"] in [
        line.split() for line in done.out.splitlines()
    ]
    assert "built-in example" in run("calc", "--format", "json").err


def test_the_example_in_si_is_the_same_job():
    assert as_json("--units", "SI")["force"] == pytest.approx(as_json()["force"] * 0.01459390294)


def test_json_follows_the_flags():
    found = as_json(
        APPENDIX_C_EXAMPLE, "-H", "19'-6\"", "--step", 5, "--bottom", 22, "--rules", "caltrans-alternate"
    )
    assert found["height"] == 19.5
    assert found["depth"] == [0, 5, 10, 15, 20, 22]
    assert found["design"][:5] == pytest.approx([100, 202.77, 287.47, 344.03, 372.33], abs=0.05)
    assert found["sum"][:5] == pytest.approx([0, 193.03, 283.47, 316.29, 322.32], abs=0.05)
    force = udfs.SURCHARGE_FORCE(APPENDIX_C_EXAMPLE, 19.5, rules="caltrans-alternate", bottom=22)
    assert [found["force"], found["force_depth"]] == force.tolist()


def test_a_wall_that_is_not_rigid_is_warned_of_under_an_agencys_rules():
    assert "not rigid" in run("calc", "--wall", "yielding").out
    assert "not rigid" in run("calc", "--wall", "0.7", "--rules", "ladbs-braced").out
    assert "not rigid" not in run("calc", "--wall", "0.7", "--rules", "none").out


def test_it_warns_until_the_worst_section_is_checked():
    assert "not the worst" in run("calc", TABLE_5_2, "-H", 10, "--section", -30).out
    found = as_json(TABLE_5_2, "-H", 10, "--section", "worst")
    assert found["warnings"] == []
    assert found["section"] == pytest.approx(found["worst_section"], abs=0.005)


def test_the_worst_section_is_not_rounded_off_a_narrow_peak(tmp_path):
    (tmp_path / "loads.csv").write_text("Type,Q,L1,Y\npoint,16000,0,12.33333")
    assert as_json(tmp_path / "loads.csv", "-H", 10, "--section", "worst")["section"] == 12.33333


def test_a_load_with_no_size_is_warned_of(tmp_path):
    (tmp_path / "loads.csv").write_text("Type,Q,L1,L2\nstrip,300,4,4")
    assert "adds no force" in run("calc", tmp_path / "loads.csv", "-H", 10).out


def test_limit_reports_the_setback_or_that_there_is_none(tmp_path):
    setback = as_json("--limit", 72)["min_setback"]
    assert setback == udfs.MIN_SETBACK(TABLE_5_3, 16, 72)
    shown = float(run("calc", "--limit", 72).out.split("back ")[-1].split()[0])
    assert setback <= shown < setback + 0.01
    (tmp_path / "yard.csv").write_text("Type,Q,K\nuniform,300,0.3")
    assert "No setback" in run("calc", tmp_path / "yard.csv", "-H", 9, "--limit", 72).out


def test_json_says_why_no_setback_will_do():
    # Caltrans 5-1.01 asks 72 psf wherever the loads stand.
    found = as_json("--limit", 50)
    assert found["min_setback"] is None
    assert "the rules give 72 psf at any distance" in found["no_setback_reason"]
    assert as_json("--limit", 1000)["no_setback_reason"] is None


def test_a_name_that_looks_like_a_formula_stays_text(tmp_path):
    (tmp_path / "loads.csv").write_text('Name,Type,Q,L1\n=1+1,point,9000,3\n"<b>&P{row}",line,1,1')
    done = run("calc", tmp_path / "loads.csv", "-H", 9, "--format", "csv", "-o", tmp_path / "calc.xlsx")
    assert next(csv.reader(io.StringIO(done.out))) == ["depth", "'=1+1", "<b>&P{row}", "sum", "design"]
    book = openpyxl.load_workbook(tmp_path / "calc.xlsx")
    cells = [cell for sheet in book for cell in sheet._cells.values() if str(cell.value)[1:] == "1+1"]
    assert [(cell.data_type, cell.quotePrefix) for cell in cells] == [("s", True)]
    assert [load["name"] for load in as_json(tmp_path / "calc.xlsx")["loads"]] == ["=1+1", "<b>&P{row}"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["calc", TABLE_5_3], "-H"),
        (["calc", "missing.csv", "-H", 9], "does not exist"),
        (["calc", ".", "-H", 9], "cannot be read"),
        (["calc", "-H", 0], "-H must be a number above 0"),
        (["calc", "-H", "nan"], "-H must be"),
        (["calc", "-H", "3 psf"], "must be a length"),
        (["calc", "--step", "1e-9"], "--step must be"),
        (["calc", "--step", "0.001"], "limit is 1,001"),
        (["calc", "--rules", "aashto"], '"caltrans"'),
        (["calc", "--wall", "2"], "--wall must be"),
        (["calc", "--units", "metric"], '"us" or "si"'),
        (["calc", "--minimum-depth", 8], "never shallower"),
        (["calc", "--water-behind", 8], "--soil"),
        (["calc", "--format", "xml"], "invalid choice"),
        (["calc", "-o", "calc.xlsm"], "must end in .xlsx"),
        (["calc", "-o", "nowhere/calc.xlsx"], "does not exist"),
        (["calc", "x" * 300 + ".csv", "-H", 9], "too long"),
        (["calc", "-o", "x" * 300 + ".xlsx"], "too long"),
        (["tables"], "required"),
        (["tables", "-o", "c.xlsx", "--distance-step", "0.001"], "too large"),
        (["tables", "-o", "c.xlsx", "--q", "-3"], "--q must be"),
        ([], "required"),
    ],
)
def test_bad_input_is_one_message_and_status_2(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    done = run(*arguments)
    assert (done.status, done.out) == (2, "")
    assert message in done.err
    assert len(done.err.splitlines()) == 1
    assert not list(tmp_path.iterdir())
