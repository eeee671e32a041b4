"""The README and the walkthrough can be followed, and give the figures that they quote."""

import math
import re
import shlex
from pathlib import Path

import pytest
from scipy.integrate import tplquad

from tests.support.command import run
from tests.support.on_screen import AsInstalled

ROOT = Path(__file__).parent.parent
README = (ROOT / "README.md").read_text(encoding="utf-8")
WALKTHROUGH = (ROOT / "docs" / "walkthrough.md").read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.DOTALL)


def table_under(heading):
    """The rows of the walkthrough's table in that section, each by its columns' names."""
    section = WALKTHROUGH.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    lines = re.findall(r"^\|(.*)\|$", section, re.MULTILINE)
    header, _, *rows = ([cell.strip() for cell in line.split("|")] for line in lines)
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_the_walkthroughs_job_typed_into_the_template_shows_what_it_quotes(office):
    loads = [
        {column: float(cell) if cell.isdigit() else cell for column, cell in row.items()}
        for row in table_under("1. Type")
    ]
    quoted = [row["Value"].split()[0] for row in table_under("2. Print and sign")]
    with AsInstalled(office, (ROOT / "workbook_templates" / "calc_package_us.xlsx").read_bytes()) as book:
        book.type(dict(enumerate(loads)), WallHeight=14, PileSpacing=8)
        assert (book["ScenarioUsed"], book["SectionUsed"]) == ("Pick", 40)
        assert [f"{book[name]:,.0f}" for name in ("Resultant", "BaseMoment", "PileForce")] == quoted


@pytest.fixture
def job_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = re.findall(r"Save this as `(\S+)`", WALKTHROUGH)
    for name, table in zip(names, blocks(WALKTHROUGH, "csv"), strict=True):
        Path(name).write_text(table, encoding="utf-8")


@pytest.mark.usefixtures("job_folder")
def test_the_walkthroughs_commands_print_what_it_quotes():
    sessions = re.split(r"^\$ xl-surcharge ", "".join(blocks(WALKTHROUGH, "console")), flags=re.MULTILINE)[1:]
    assert len(sessions) == 7
    for session in sessions:
        command, _, quoted = session.partition("\n")
        status, out, err = run(*shlex.split(command))
        assert (status, err) == (0, ""), command
        assert "Warning" not in out
        pattern = ".*".join(re.escape(part) for part in quoted.split("..."))
        assert re.fullmatch(pattern, out, re.DOTALL), out


def test_the_walkthroughs_forces_follow_from_boussinesq_and_statics():
    def doubled_boussinesq(h, y, x):
        return 3 * 2000 / math.pi * x**2 * h / (x**2 + y**2 + h**2) ** 2.5

    crane, _ = tplquad(doubled_boussinesq, 8, 12, -10, 10, 0, 14)
    earth = 35 * 14**2 / 2
    traffic = 100 * 10
    for force in (earth, traffic, crane):
        assert f"{force:,.0f} lb/ft" in WALKTHROUGH
    assert f"{(earth + traffic + crane) * 8:,.1f} lb" in WALKTHROUGH


@pytest.mark.usefixtures("job_folder")
def test_the_readmes_first_command_writes_table_5_3():
    command = re.search(r"setup_and_run.py xl-surcharge (.*)", README)[1]
    status, out, _ = run(*command.split())
    assert status == 0
    assert Path("calc.xlsx").exists()
    # Caltrans Table 5-3 prints 140.4 psf at 10 ft, its greatest.
    assert "Peak pressure  140.4 psf" in out


@pytest.mark.usefixtures("job_folder")
def test_the_readmes_own_job_runs():
    Path("loads.csv").write_text(blocks(README, "csv")[0], encoding="utf-8")
    commands = re.findall(r"`xl-surcharge (calc loads.csv .*?)`", README)
    assert commands
    for command in commands:
        assert run(*command.split()).status == 0, command
