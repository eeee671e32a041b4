"""Packages of unusual jobs, as they are written: whatever `calc` can print, it can write."""

import numpy as np
import pytest

from tests.support.sites import TABLE_5_3, random_load, site_of
from tests.workbook.agreement import assert_agrees
from tests.workbook.jobs import LINE, STRIP, random_job, typed
from tests.workbook.shown import Stored, written
from xl_surcharge import InputError, udfs
from xl_surcharge._core.diagram import resultant
from xl_surcharge._core.job import Job
from xl_surcharge._workbook.package import build_package

PAD = {"Type": "point", "Method": "elastic", "Q": 40_000, "L1": 3}
EXTREMES = {
    "a trench": random_job(7, 3, height=6),
    "a deep wall": random_job(8, 3, height=60),
    "at the wall": typed([PAD | {"L1": 0.01}, STRIP | {"L1": 0.01, "L2": 0.02}], WallHeight=60),
    "far away": typed([PAD | {"L1": 150}, STRIP | {"L1": 150, "L2": 160}], WallHeight=6, Rules="none"),
    "an endless strip": typed([STRIP | {"L2": "endless"}]),
    "no loads": typed([]),
    "no pressure": typed([STRIP | {"Depth": 20}], Rules="none"),
    "a footing at the wall": typed([STRIP | {"Q": 2000, "L1": 0.012, "Depth": 2.004}, STRIP], WallHeight=5),
    "one step": typed([LINE | {"Factor": 0.3}, STRIP | {"Q": 90}], DepthStep=16),
    "a multiple above the wall": typed([{"Type": "earth", "Q": "7H", "Depth": "-0.5H", "To": "2H/3"}]),
    "forty scenarios": typed(STRIP | {"Q": 300 + n, "Scenario": f"Stage {n}"} for n in range(40)),
    "more scenarios than are listed": typed([STRIP | {"Scenario": ";".join(map(str, range(1, 46)))}]),
    "too many to search": typed(PAD | {"Y": 9 * n, "Q": 9000 + 70 * n} for n in range(31)),
}


@pytest.mark.parametrize("name", EXTREMES)
def test_an_extreme_job_is_written_with_the_cores_results(name):
    book = written(EXTREMES[name])
    assert_agrees(book, EXTREMES[name].job())
    assert "no room for the rest" not in book.text()


def test_extreme_sizes_give_a_package_with_the_cores_force_or_input_error():
    count = 0
    for seed in range(12):
        rng = np.random.default_rng(seed)
        load, height = random_load(rng) | {"Depth": 0}, 10.0 ** rng.integers(-4, 9)
        load |= {name: load[name] * 10.0 ** rng.integers(0, 11) for name in ("Q", "L2", "Y") if name in load}
        job = Job(site_of([load], height), step=height / 4, is_final=True)
        try:
            book = Stored(build_package(job))
        except InputError:
            continue
        count += 1
        assert book["Resultant"] == pytest.approx(resultant(job.site, height).force, rel=0.002)
    assert count > 6


def test_a_final_package_has_only_the_sheets_that_its_job_uses():
    book = Stored(build_package(Job(site_of(TABLE_5_3, 16), is_final=True)))
    assert book.file.sheetnames == ["Summary", "Inputs", "Working", "Table 5-3"]


def test_table_5_2_sums_more_wheels_than_it_lists():
    """The manual's figures for one truck."""
    book = written(typed([{"Type": "hs20", "L1": 6, "Y": 0}] * 21, WallHeight=10, DepthStep=2, Section=0))
    sums = [row[-1] / 21 for row in book.page("Table 5-2") if isinstance(row[0], float)]
    assert sums[:3] == pytest.approx([0, 77.3, 150.4], abs=0.1)
    assert "Not every load is shown" in book.text("Table 5-2")


def test_table_5_2_sums_the_point_loads_and_wheels_line_by_line():
    points = [
        {"Type": "hs20-perpendicular", "L1": 3, "Y": 2, "Factor": 1.3},
        {"Type": "point", "Q": 9000, "L1": 17, "Y": -4},
        {"Type": "point", "Q": 9000, "L1": 17, "Depth": 3},
    ]
    book = written(typed([STRIP, PAD, *points], Section=1))
    rows = np.array([row for row in book.page("Table 5-2") if isinstance(row[0], float)])
    expected = site_of(points, 16, section=1).total(rows[:, 0])
    assert rows.shape == (17, 2 + 4 + 1)
    for sums in (rows[:, -1], rows[:, 2:-1].sum(axis=1)):
        assert sums == pytest.approx(expected, rel=1e-9)


def test_the_comparison_keeps_a_load_that_another_method_cannot_take():
    book = written(typed([LINE | {"L1": 0}], WallHeight=10), shows_comparison=True)
    force = next(row[1] for row in book.page("Comparison") if row[0] == "LADBS Method C")
    # By hand: 0.625 Q/1.16 from the line load, and LADBS' 60 psf on top.
    assert force == pytest.approx(0.625 * 400 / 1.16 + 600, rel=1e-5)


@pytest.mark.parametrize(("L1", "is_warned"), [(8, True), (40, False)])
def test_a_raised_load_is_compared_with_itself_at_the_top(L1, is_warned):
    book = written(typed([{"Type": "e80", "L1": L1, "Depth": -6}], WallHeight=12))
    assert any("with a Depth of 0" in warning for warning in book.warnings) == is_warned


def test_a_raised_load_is_not_taken_for_the_worst_by_the_force_that_it_loses():
    loads = [PAD | {"Q": 10_000}, PAD | {"Y": 60, "Depth": -8}]
    assert udfs.WORST_SECTION(loads, 12) == pytest.approx(0, abs=0.01)
    book = written(typed(loads, WallHeight=12, Rules="none", Section=0))
    assert not any("not the worst" in warning for warning in book.warnings)
