"""Check on an engineer's own workbook. Right values are products that can be done by hand."""

import re

import pytest

from tests.review.workbooks import ADDIN, LOAD_TABLE, edited, with_links, workbook
from xl_surcharge._addin.build import with_wrappers

INPUTS = LOAD_TABLE | {"A1": 400, "A2": 0.25}
CALL = "UNIFORM_SH(A1,A2)"


def test_right_values_are_verified(commands):
    cells = {
        "B1": (f"=[1]!{CALL}", 100),
        "B2": ("=Pressure*2", 200),
        "B3": ("=total_sh(F:H,10,4,,)", 125),
        "B4:B5": ("{=UNIFORM_SH(A1:A2,2)}", [800, 0.5]),
        "B6": (f'=IF({CALL}>72,"governs","")', "governs"),
        "B7": ("=_xlfn.LET(_xlpm.q,A1*2,UNIFORM_SH(_xlpm.q,A2))", 200),
        "B8": ("=UNIFORM_SH(_xlfn.SINGLE(A1:H1),1)", 100),
        "B9": ("=SUM(UNIFORM_SH(_xlfn.ANCHORARRAY(B4),2))", 1601),
        "C1": ("=A1+1", 7),
    }
    source = workbook(INPUTS | cells, {"Pressure": "=UNIFORM_SH(Calc!$A$1,Calc!$A$2)"})
    run = commands.check(with_wrappers(with_links(source, ADDIN)), name="in.xlsm")
    assert run.status == 0
    assert "is verified: 9 cells right, 0 differences. 1 other formula not compared" in run.out


@pytest.mark.parametrize(
    ("formula", "stored", "told"),
    [
        (CALL, 99.99, "stored 99.99, right 100: UNSAFE, too low"),
        (CALL, 101, "stored 101, right 100: too high, on the safe side"),
        (f"500/{CALL}", 6, "stored 6, right 5: UNSAFE, too high"),
        (f"-{CALL}", -101, "stored -101, right -100: too low, on the safe side"),
        ("K_PASSIVE(30)", 3.5, "stored 3.5, right 3: UNSAFE, too high"),
        ("K_ACTIVE(30)", 0.3, "stored 0.3, right 0.333333333: UNSAFE, too low"),
        (
            "INDEX(SURCHARGE_FORCE(F1:H2,10),2)",
            4,
            "stored 4, right 5: too low, and which side is safe depends",
        ),
        ("UNIFORM_SH(-A1,A2)", 100, "stored 100, right #NUM! (Q must be a number of at least 0"),
        ("UNIFORM_SH(CEILING(A1,300),A2)", 100, "stored 100, right 150: UNSAFE"),
        (CALL, "#NAME?", "stored #NAME?, right 100"),
    ],
)
def test_a_difference_is_told_with_its_side(commands, formula, stored, told):
    run = commands.check(workbook(INPUTS | {"B1": (f"={formula}", stored)}))
    assert run.status == 1
    assert f"Differences:\n  Calc!B1: {told}" in run.out


@pytest.mark.parametrize(
    ("layer", "side", "told"),
    [("Sand", "front", "UNSAFE, too high"), ("Passive", "behind", "too high, on the safe side")],
)
def test_only_the_settings_make_earth_pressure_a_resistance(commands, layer, side, told):
    layers = {"A1": "Name", "B1": "Thickness", "C1": "Gamma", "D1": "Phi"}
    layers |= {"A2": layer, "B2": 20, "C2": 120, "D2": 30}
    settings = {"A4": "State", "B4": "rest", "A5": "Side", "B5": side}
    # Jaky: (1 - sin 30°) × 120 × 10.
    run = commands.check(workbook(layers | settings | {"F1": ("=EARTH_SH(A1:D2,10,A4:B5)", 700)}))
    assert f"stored 700, right 600: {told}" in run.out


def test_each_cell_of_an_array_is_compared(commands):
    run = commands.check(workbook(INPUTS | {"B1:B2": ("{=UNIFORM_SH(A1:A2,2)}", [800, 0.4])}))
    assert "Calc!B2: stored 0.4, right 0.5: UNSAFE" in run.out
    assert "1 cell right, 1 difference" in run.out


def test_a_stale_cell_between_the_input_and_the_call_does_not_hide_a_difference(commands):
    run = commands.check(workbook(INPUTS | {"B1": ("=A1*2", 400), "B2": ("=UNIFORM_SH(B1,A2)", 100)}))
    assert "Calc!B2: stored 100, right 200: UNSAFE" in run.out


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"B1": ("=UNIFORM_SH(FIRM_LOAD(),A2)", 100)}, "does not know the function FIRM_LOAD"),
        ({"B1": ("=UNIFORM_SH(IFERROR(FIRM_LOAD(),400),A2)", 100)}, "FIRM_LOAD"),
        ({"B1": ("=UNIFORM_SH([7]Loads!A1,A2)", 100)}, "not in this workbook"),
        ({"B1": ("=UNIFORM_SH(400+0*RAND(),A2)", 100)}, "RAND gives a new value"),
        ({"B1": ("=UNIFORM_SH(C1,A2)", 100), "C1": ("=FIRM_LOAD()", 400)}, "depends on Calc!C1"),
        ({"B1": ("=UNIFORM_SH(C1,A2)", 100), "C1": ("=B1*4", 400)}, "circular"),
        ({"B1": ("=UNIFORM_SH(C1,A2)", 100), "C1": ("=C2", 400), "C2": ("=C1", 400)}, "circular"),
        ({"B1": ("=_xlfn.REDUCE(400,A2,_xlfn.LAMBDA(a,k,UNIFORM_SH(a,k)))", 100)}, "cannot be followed"),
        ({"B1": ("=UNIFORM_SH(A1,,", 100)}, "cannot be read"),
    ],
)
def test_what_cannot_be_evaluated_is_neither_verified_nor_a_difference(commands, cells, cause):
    run = commands.check(workbook(INPUTS | cells | {"D1": (f"={CALL}", 100)}))
    assert run.status == 1
    assert run.out.startswith("Could not evaluate or compare:\n  Calc!B1: ")
    assert cause in run.out
    assert "NOT verified: 1 cell right, 0 differences, 1 not checked" in run.out


def test_no_stored_value_is_not_verified(commands):
    run = commands.check(edited(workbook(INPUTS | {"B1": f"={CALL}"}), "</f><v>0</v>", "</f><v/>"))
    assert run.status == 1
    assert "Calc!B1: no value is stored; recomputed, it is 100" in run.out


@pytest.mark.parametrize(
    "cells", [{}, {"B1": ('="UNIFORM_SH(1,2)"', "x")}, {"B1": ("=MY_UNIFORM_SH(1,2)", 2)}]
)
def test_nothing_to_check_is_not_verified(commands, cells):
    run = commands.check(workbook(INPUTS | cells))
    assert run.status == 1
    assert "nothing to check" in run.out


def test_a_date_is_no_number(commands):
    def add_date(book, sheet):
        sheet.write("A1", 46024, book.add_format({"num_format": 14}))

    run = commands.check(workbook({"B1": ("=UNIFORM_SH(A1,1)", 46024)}, prepare=add_date))
    assert "it is a date" in run.out
    assert "UNSAFE" in run.out


# By hand: the three loads give 100, 200 and 300 psf, and the table 125 psf at any depth.
@pytest.mark.parametrize(
    ("formula", "right"),
    [
        ("SUM(MAP(C1:C3,LAMBDA(q,UNIFORM_SH(q,A2))))", 600),
        ("MAX(BYROW(C1:D3,LAMBDA(pair,UNIFORM_SH(INDEX(pair,1),INDEX(pair,2)))))", 300),
        ("SUM(BYCOL(C1:C3,LAMBDA(loads,SUM(UNIFORM_SH(loads,A2)))))", 600),
        ("SUM(MAKEARRAY(2,2,LAMBDA(i,j,UNIFORM_SH(i,j))))", 9),
        ("REDUCE(0,C1:C3,LAMBDA(total,q,total+UNIFORM_SH(q,A2)))", 600),
        ("SUM(MAP(C1:C3,LAMBDA(q,SUM(MAP(D1:D2,LAMBDA(k,UNIFORM_SH(UNIFORM_SH(q,k),2)))))))", 2400),
        ("SUM(MAP({1;2;3},LAMBDA(h,h*DESIGN_SH(F1:H2,10,h))))", 750),
        ("SUM(MAP({4;-4},LAMBDA(q,IFERROR(UNIFORM_SH(q,A2),7))))", 8),
        ("LAMBDA(q,UNIFORM_SH(q,A2))(C2)", 200),
        ("LET(k,A2*2,p,LAMBDA(q,UNIFORM_SH(q,k)),p(C1)+p(C2))", 600),
        ("Quarter(C1)+Quarter(C3)", 400),
        ("SUM(MAP(C1:C3,Quarter))", 600),
        ("UNIFORM_SH(Factorial(4),A2)", 6),
        ("UNIFORM_SH(Scaled(A1),A2)+UNIFORM_SH(Scaled(A1,3),A2)", 500),
    ],
)
def test_calls_inside_lambdas_are_evaluated(commands, formula, right):
    def as_in_a_file(text):
        text = re.sub(r"\b(MAP|BYROW|BYCOL|MAKEARRAY|REDUCE|LAMBDA|LET|ISOMITTED)\(", r"_xlfn.\1(", text)
        return re.sub(r"(?<![\w.])(?!_xl)([a-z]+)\b", r"_xlpm.\1", text)

    names = {
        "Quarter": "=LAMBDA(q,UNIFORM_SH(q,Calc!$A$2))",
        "Factorial": "=LAMBDA(n,IF(n<2,1,n*Factorial(n-1)))",
        "Scaled": "=LAMBDA(q,_xlop.k,q*IF(ISOMITTED(k),2,k))",
    }
    loads = {f"C{row}": 400 * row for row in (1, 2, 3)} | {f"D{row}": 0.25 for row in (1, 2, 3)}
    cells = {"B1": (f"{{={as_in_a_file(formula)}}}", right), "B2": (f"={as_in_a_file(formula)}", right - 1)}
    run = commands.check(workbook(INPUTS | loads | cells, {k: as_in_a_file(v) for k, v in names.items()}))
    assert f"Differences:\n  Calc!B2: stored {right - 1}, right {right}: " in run.out
    assert "1 cell right, 1 difference, 0 not checked" in run.out


def test_a_formula_that_cannot_be_evaluated_spoils_only_what_reads_it(commands):
    cells = {"B1": ("=UNIFORM_SH(OFFSET(A2,-1,0),A2)", 100), "C1": ("=TODAY()", 46024)}
    run = commands.check(workbook(INPUTS | cells))
    assert run.status == 0, run.out


def filled_down(typed):
    """A call on each of five rows, by hand 100, 200 and so on, but for those that are typed."""
    calls = {f"D{row}": (f"=UNIFORM_SH(C{row},$A$2)", 100 * row) for row in range(1, 6)}
    return workbook(INPUTS | {f"C{row}": 400 * row for row in range(1, 6)} | calls | typed)


@pytest.mark.parametrize("is_submitted", [False, True])
@pytest.mark.parametrize(
    ("typed", "told"),
    [
        ({"D2": 50}, "D2: a number is typed inside a run of calls; stored 50, right 200"),
        ({"D2": 200, "D3": 300}, "D3: a number is typed inside a run of calls; stored 300, right 300"),
        ({"D5": 50}, "D5: a number is typed at the end of a run of calls; stored 50, right 500"),
        ({"D1": 50}, "D1: a number is typed at the end of a run of calls; stored 50, right 100"),
    ],
)
def test_a_number_typed_into_a_run_of_calls(commands, typed, told, is_submitted):
    run = commands.check(commands.submitted(filled_down(typed)) if is_submitted else filled_down(typed))
    assert run.status == 1
    assert told in run.out


@pytest.mark.parametrize(
    "typed",
    [
        {"D1": 100},
        {"C6": "Limit", "D6": 250},
        {"D3": 7, "D4": ("=UNIFORM_SH(C4,0.5)", 800), "D5": 9, "C3": "Limit"},
        {"E3": 8, "F3": ("=UNIFORM_SH(E3,$A$2)", 2)},
    ],
    ids=["right at the end", "under the run", "between two kinds", "an input between"],
)
def test_a_number_beside_a_run_of_calls_is_an_input(commands, typed):
    assert commands.check(filled_down(typed)).status == 0


def test_a_chain_of_calls_each_on_the_one_below(commands):
    cells = {f"A{row}": (f"=UNIFORM_SH(A{row + 1}+1,1)", 201 - row) for row in range(1, 200)}
    assert commands.check(workbook(cells | {"A200": 1})).status == 0


def test_a_long_chain_of_cells(commands):
    cells = {f"A{row}": (f"=A{row + 1}+1", 0) for row in range(1, 5000)}
    assert commands.check(workbook(cells | {"A5000": 1, "B1": ("=UNIFORM_SH(A1,2)", 10_000)})).status == 0
