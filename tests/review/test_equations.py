"""Check holds a submitted copy's plain formulas to the equations, even where the stored values follow."""

import pytest

from tests.review.workbooks import edited, workbook
from tests.support import engine
from tests.support.sites import DATA

INPUTS = {"B1": 300, "B2": 4, "B3": 14, "A5": 2, "B5": "=STRIP_SH($B$1,$B$2,$B$3,A5)"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (r"2\*\$B\$1/PI", "$B$1/PI"),
        (r"2\*\$B\$1/PI", "2*($B$1/2)/PI"),
        (r"2\*\$B\$1/PI", "2*(0.3*$B$1)/PI"),
        (r"2\*\$B\$1/PI", "2*150/PI"),
        (r"2\*\$B\$1/PI", "2*$B$2/PI"),
        (r"-SIN\(", "+SIN("),
        (r"ATAN2\(A5,\$B\$3\)", "ATAN2(A5,$B$3*0.9)"),
        (r"\$B\$3&gt;=\$B\$2,", ""),
    ],
)
def test_an_edited_equation_is_reported(commands, old, new):
    copy = commands.submitted(workbook(INPUTS))
    assert commands.check(engine.recalculated(copy)).status == 0
    run = commands.check(engine.recalculated(edited(copy, old, new)))
    assert run.status == 1
    assert "Calc!B5: the equation was edited" in run.out


def test_an_edit_inside_a_nested_call_or_a_name_is_reported(commands):
    cells = INPUTS | {"B5": "=UNIFORM_SH(STRIP_SH(B1,B2,B3,A5),0.5)", "B6": "=Lane"}
    copy = commands.submitted(workbook(cells, {"Lane": "=LINE_SH(Calc!$B$1,4,10,2)"}))
    copy = edited(edited(copy, r"-SIN\(", "+SIN("), r"0\.16", "0.17", "xl/workbook.xml")
    out = commands.check(engine.recalculated(copy)).out
    assert "Calc!B5: the equation was edited" in out
    assert "Calc!B6: the equation was edited" in out


@pytest.mark.parametrize("name", ["released_submitted.xlsx", "released_submitted_2.xlsx"])
def test_a_copy_from_a_release_is_verified(commands, name):
    """If this fails, an equation is written in a new way, and `equations` must go on knowing the old one."""
    run = commands.check((DATA / name).read_bytes())
    assert run.status == 0, run.out
