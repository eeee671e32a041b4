"""`submit` and `check` give a call the warnings that `calc` would, with its cell."""

import re

import pytest

from tests.review.workbooks import SHEET, edited, workbook
from xl_surcharge import calculate, udfs
from xl_surcharge._files.package import unpack

CRANES = [
    ["Type", "Q", "L1", "L2", "Length", "Y", "Scenario"],
    ["area", 2000, 5, 9, 6, 0, "Near"],
    ["area", 3000, 5, 9, 6, 80, "Far"],
]
TABLE = {
    f"{column}{row}": cell
    for row, cells in enumerate(CRANES, 1)
    for column, cell in zip("JKLMNOP", cells, strict=True)
}


def called(name, *arguments):
    typed = [
        "J1:P3" if one is CRANES else f'"{one}"' if isinstance(one, str) else str(one) for one in arguments
    ]
    return f"={name}({','.join(typed)})", getattr(udfs, name)(*arguments)


def warnings(run):
    assert run.status == 0, run
    return re.findall(r"^  (Calc!.*)", run.out.partition("Warnings:")[2].partition("Notes:")[0], re.MULTILINE)


def test_a_filled_column_gives_calcs_warning_once(commands):
    cells = {"D1": 40000}
    for h in range(1, 15):
        cells |= {f"A{h}": h, f"B{h}": (f"=POINT_SH($D$1,2,14,A{h})", udfs.POINT_SH(40000, 2, 14, h))}
    (of_calc,) = calculate([{"Type": "point", "Q": 40000, "L1": 2}], 14).warnings
    submitted = commands.submit(workbook(cells))
    for run in (submitted, commands.check(workbook(cells)), commands.check(submitted.written)):
        assert warnings(run) == [f"Calc!B1 (and 13 more): The point load:{of_calc.partition(':')[2]}"]
    assert "2,733 psf" in of_calc


def test_a_column_of_several_loads_is_one_warning_too(commands):
    cells = {f"A{row}": called("POINT_SH", 30000 + 1000 * row, 2, 14, 4) for row in (1, 2, 3, 9)}
    places = [line.partition(":")[0] for line in warnings(commands.check(workbook(cells)))]
    assert places == ["Calc!A1 (and 2 more)", "Calc!A9"]


@pytest.mark.parametrize(
    ("calls", "words"),
    [
        ([("POINT_SH", 16000, 8, 10, 4), ("STRIP_SH", 14.4, 1, 4, 1), ("LINE_SH", 400, 2, 24, 4)], []),
        ([("POINT_SH", 300, 1, 5, 2)], ["peaks at 82.0 kPa"]),
        ([("TRUCK_SH", 2, 14, 4, 0, "us", "caltrans", 1, "perpendicular")], ["m ≤ 0.4"]),
        ([("TRUCK_SH", 2, 14, 4, 0, "us", "elastic")], []),
        ([("STRIP_SH", 300, 4, 10, 4, "yielding")], ["Caltrans gives no reduction"]),
        ([("DESIGN_SH", CRANES, 12, 4)], ["not the worst", "none is chosen"]),
        ([("TOTAL_SH", CRANES, 12, 4, "us", 1, 0, "near")], ['check "Far" at Y = 80']),
        ([("TOTAL_SH", CRANES, 12, 4, "us", 1, y, name) for y in (0, 80) for name in ("Near", "Far")], []),
        ([("WORST_SECTION", CRANES, 12, "us", 1, "none", 12, "Far")], []),
    ],
)
def test_each_call_gets_only_the_warnings_that_are_true_of_it(commands, calls, words):
    cells = {f"A{row}": called(*call) for row, call in enumerate(calls, 1)}
    found = warnings(commands.check(workbook(TABLE | cells)))
    assert len(found) == len(words), found
    assert all(each in line for each, line in zip(words, found, strict=True))


def test_a_backed_up_truck_is_submitted_and_checked(commands):
    cells = {"B1": "perpendicular", "B2": 8}
    for row, direction in enumerate(('"perpendicular"', "B1"), 1):
        cells[f"A{row}"] = f"=TRUCK_SH(B2,10,4,,,,,{direction})"
    right = calculate([{"Type": "hs20-perpendicular", "L1": 8}], 10).sum[4]
    copy = commands.submitted(workbook(cells))
    stored = re.findall(rb'<c r="A\d".*?<v>(.*?)</v>', unpack(copy)[SHEET])
    assert list(map(float, stored)) == pytest.approx([right, right])
    assert commands.check(copy).status == 0


@pytest.mark.parametrize(
    ("formula", "stays"),
    [("STRIP_SH(300,4,10,B1)+SUM(B1:B2)", False), ("STRIP_SH(300,4,10,B1)+SUM(B1:B2*B1:B2)", True)],
)
def test_a_plain_formula_is_an_array_only_if_it_needs_to_be(commands, formula, stays):
    content = edited(workbook({"A1": f"{{={formula}}}", "B1": 4, "B2": 5}), '<c r="A1"', '<c r="A1" cm="1"')
    sheet = unpack(commands.submitted(content))[SHEET]
    assert (b't="array"' in sheet, b'cm="1"' in sheet) == (stays, stays)
