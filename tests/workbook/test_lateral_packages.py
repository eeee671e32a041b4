"""Packages with loads that push on the wall directly, or that stand above it."""

import pytest

from tests.support.on_screen import OnScreen
from tests.support.packages import column, lines_of, named, opened, warnings_of
from tests.support.sites import site_of
from xl_surcharge import udfs
from xl_surcharge._core.job import Job
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.readback import read_package

# FHWA NHI-10-025, Example E5.
BRIDGE = {"Type": "horizontal", "Q": 5550, "L2": 8.66, "Phi": 34}
REPORT = {"Type": "pressure", "Q": 100, "To": 7}
TRACK = {"Type": "e80", "L1": 8, "Depth": -6}


def final(loads, height, **choices):
    return build_package(
        Job(site_of(loads, height, rules=choices.pop("rules", "none")), is_final=True, **choices)
    )


def test_fhwa_example_e5_once_it_is_typed_in(office):
    content = final([BRIDGE | {"Q": 100, "L2": 2, "Phi": 20}], 20)
    book = OnScreen(office, content).after({0: BRIDGE}, DepthStep=6.04)
    assert column(book, "DesignPressure")[1] == pytest.approx(430, abs=5)
    assert named(book, "Resultant") == pytest.approx(5550)
    assert 3 * named(book, "ResultantDepth") == pytest.approx(16.29, abs=0.005)


def test_the_minimum_takes_over_where_a_pressure_ends(office):
    on_screen = OnScreen(office, final([REPORT], 16, rules="caltrans"))
    assert named(on_screen.after({0: REPORT | {"Q": 200}}), "Resultant") == pytest.approx(200 * 7 + 72 * 3)
    assert named(on_screen.after({0: REPORT | {"To": None}}), "Resultant") == pytest.approx(1600)
    assert "To must be deeper" in named(on_screen.after({0: REPORT | {"Depth": 8}}), "InputProblem")


def test_the_new_columns_read_back(tmp_path):
    loads = [REPORT | {"Scenario": "1; =East"}, REPORT | {"Q2": 0}, BRIDGE, TRACK]
    (tmp_path / "calc.xlsx").write_bytes(final(loads, 16))
    found, given = read_package(tmp_path / "calc.xlsx").site.loads, site_of(loads, 16).loads
    assert [load._replace(where="") for load in found] == [load._replace(where="") for load in given]


def test_the_working_takes_off_what_falls_above_the_wall():
    book = opened(final([TRACK], 12))
    track = [TRACK | {"Depth": 0}]
    above, whole = (udfs.SURCHARGE_FORCE(track, z, rules="none")[0] for z in (6, 18))
    (line,) = (text for _, text in lines_of(book["Working"]) if text.startswith("The same steps to z = 6 "))
    assert f"give P = {above:,.0f} " in line
    assert f"leaves P = {whole - above:,.0f} " in line


@pytest.mark.parametrize(("written", "warned"), [(-3, [True, False]), (0, [True, True])])
def test_a_raised_load_is_compared_if_the_package_was_written_with_one(office, written, warned):
    on_screen = OnScreen(office, final([TRACK | {"Depth": written}], 12))
    books = (on_screen.after({0: TRACK | {"L1": L1}}) for L1 in (8, 40))
    assert [any("SlopeHeight" in each for each in warnings_of(book)) for book in books] == warned


def test_a_raised_load_is_not_taken_for_the_worst_by_the_force_that_it_loses():
    pad = {"Type": "point", "Method": "elastic", "Q": 40_000, "L1": 3}
    loads = [pad | {"Q": 10_000}, pad | {"Y": 60, "Depth": -8}]
    assert udfs.WORST_SECTION(loads, 12) == pytest.approx(0, abs=0.01)
    assert not any("not the worst" in each for each in warnings_of(opened(final(loads, 12))))
