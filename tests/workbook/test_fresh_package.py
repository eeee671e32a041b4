"""Packages of unusual jobs, as they are written."""

import numpy as np
import pytest

from tests.support.on_screen import OnScreen
from tests.support.packages import lean_package, lines_of, named, opened, outline, texts, under, warnings_of
from tests.support.sites import TABLE_5_3, random_load, site_of
from xl_surcharge import InputError
from xl_surcharge._core.job import Job
from xl_surcharge._core.result import result_of
from xl_surcharge._core.rules import RULES
from xl_surcharge._workbook.package import build_package

BUILDING = [{"Name": "Building", "Type": "strip", "Q": 1000, "L1": 30, "L2": 60}]


@pytest.mark.parametrize("seed", range(15))
def test_force_and_peak_do_not_depend_on_the_step(seed):
    rng = np.random.default_rng(seed)
    height = round(rng.uniform(6, 30), 1)
    loads = [random_load(rng, height=height, close=rng.random() < 0.3) for _ in range(1 + seed % 3)]
    # Light loads, so that the minimum governs in stretches.
    loads = [load | {"Factor": 0.3} for load in loads]
    job = Job(site_of(loads, height, rules=list(RULES)[seed % len(RULES)]), step=height, is_final=True)
    book, result = opened(build_package(job), "Summary"), result_of(job)
    found = [named(book, name) for name in ("Resultant", "ResultantDepth", "PeakPressure")]
    assert found == pytest.approx([result.force, result.force_depth, result.peak], rel=0.002)


def test_a_worse_section_between_two_loads_is_warned_of():
    loads = [
        {"Type": "point", "Q": Q, "L1": 15, "Y": y} for Q, y in ((90_000, 1.5), (90_000, 13.5), (5_000, 500))
    ]
    (warning,) = warnings_of(opened(lean_package(Job(site_of(loads, 16, section=1.5))), "Summary"))
    assert "not the worst: check Y = 7.5 ft" in warning


def test_the_worse_section_is_that_of_the_design_force_after_an_edit_too(office):
    """The rectangle replaces the truck, so the far outrigger governs: 2,194 lb/ft by integration."""
    loads = [{"Type": "hs20", "L1": 2, "Y": 0}, {"Type": "point", "Q": 20_000, "L1": 6, "Y": 60}]
    content = lean_package(Job(site_of(loads, 12)))
    book = OnScreen(office, content).after(Rules="caltrans-alternate")
    assert "check Y = 60 ft, where the design force is 2,194 lb/ft" in warnings_of(book)[0]


def test_a_sheet_that_is_left_out_is_asked_for_when_an_edit_needs_it(office):
    content = lean_package(Job(site_of(TABLE_5_3, 16)))
    assert outline(content).sheetnames == ["Summary", "Inputs", "Table 5-3", "Working", "Equations"]
    book = OnScreen(office, content).after({4: {"Type": "point", "Q": 9000, "L1": 8, "Y": 30}})
    along, points = warnings_of(book)
    assert "to add the sheet Along the wall, run xl-surcharge calc" in along
    assert "to add the sheet Table 5-2, run xl-surcharge calc" in points


def test_the_setback_is_shown_and_worked_until_an_input_changes(office):
    content = lean_package(Job(site_of(BUILDING, 10), bottom=25, limit=200))
    book = opened(content)
    assert named(book, "Setback") == 14.42
    assert any("Move all loads back 14.42 ft" in text for text in texts(book["Summary"]))
    assert ("", "Design: the sum of the loads = 200.0 psf") in lines_of(book["Working"])
    on_screen = OnScreen(office, content)
    changed = [on_screen.after({0: BUILDING[0] | {"L2": 60.01}}), on_screen.after(WallStiffness=0.9)]
    assert named(on_screen.after(), "Setback") == 14.42
    for book in changed:
        assert "inputs have changed" in named(book, "Setback")
        assert not any("14.42" in text for text in texts(book["Summary"]))


def test_table_5_2_sums_more_wheels_than_it_lists():
    trucks = [{"Type": "hs20", "L1": 6, "Y": 0}] * 21
    sheet = opened(lean_package(Job(site_of(trucks, 10), step=2)), "Table 5-2")["Table 5-2"]
    assert [total / 21 for total in under(sheet, "Sum", 3)] == pytest.approx([0, 77.3, 150.4], abs=0.1)
    assert any("Not every load is shown" in text for text in texts(sheet))


def test_the_comparison_keeps_a_load_that_another_method_cannot_take():
    job = Job(site_of([{"Type": "line", "Q": 400, "L1": 0}], 10), shows_comparison=True, is_final=True)
    rows = outline(build_package(job))["Comparison"].iter_rows(max_col=2, values_only=True)
    forces = dict(rows)
    # By hand: 0.625 Q/1.16 from the line load, and LADBS' 60 psf on top.
    assert forces["LADBS Method C"] == pytest.approx(0.625 * 400 / 1.16 + 600)


def test_extreme_sizes_give_a_package_with_the_cores_force_or_input_error():
    written = 0
    for seed in range(12):
        rng = np.random.default_rng(seed)
        load, height = random_load(rng) | {"Depth": 0}, 10.0 ** rng.integers(-4, 9)
        load |= {name: load[name] * 10.0 ** rng.integers(0, 11) for name in ("Q", "L2", "Y") if name in load}
        job = Job(site_of([load], height), step=height / 4, is_final=True)
        try:
            content = build_package(job)
        except InputError:
            continue
        written += 1
        assert named(opened(content, "Summary"), "Resultant") == pytest.approx(
            result_of(job).force, rel=0.002
        )
    assert written > 6
