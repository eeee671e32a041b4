"""The envelope and the hand-off in a package, as written and as typed in LibreOffice."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.cli.test_envelope import DIG, NEAR_AND_FAR, STORE, midpoints, near_and_far, strip
from tests.cli.test_handoff import parts_of
from tests.cli.test_scenarios import alone, random_table
from tests.soil.random_jobs import random_job
from tests.support.command import run
from tests.support.on_screen import AsInstalled
from tests.support.packages import cells_named, column, named, opened, texts
from tests.support.sites import site_of
from xl_surcharge import calculate
from xl_surcharge._cli.report import as_diagram
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.templates import TEMPLATES, build_template


@pytest.fixture(scope="module")
def template(office):
    with AsInstalled(office, build_template(TEMPLATES["calc_package_us.xlsx"])) as book:
        yield book


def retype(book, loads, **inputs):
    usual = {"Scenario": "envelope", "Section": "worst", "Rules": "caltrans", "MethodAFluidPressure": None}
    book.type(dict(enumerate([*loads, *[{}] * (5 - len(loads))])), **usual | inputs)


def written(tmp_path, *flags, loads=NEAR_AND_FAR):
    path = tmp_path / "wall.xlsx"
    done = run("calc", loads, "-H", 20, "--scenario", "envelope", *flags, "--final", "-o", path)
    assert done.status == 0, done.err
    return path


def test_a_typed_envelope_and_its_pieces(template):
    retype(template, [DIG, STORE], WallHeight=20, PileSpacing=8)
    h, dh = midpoints([], 20, 500)
    assert (template["ScenarioUsed"], template["Warnings"]) == ("envelope", None)
    assert template.column("DesignPressure") == approx(near_and_far(range(21)), rel=1e-6)
    assert template.column("SumOfLoads")[1:] == approx(near_and_far(range(1, 21)), rel=1e-6)
    assert template["Resultant"] == approx(near_and_far(h) @ dh, rel=2e-3)
    assert template["PeakPressure"] == approx(near_and_far(h).max(), rel=1e-3)

    pieces = np.array([row[1:] for row in template.rows("HandOff") if row[0]])
    assert (np.interp(h, *pieces[:, :4].reshape(-1, 2).T) >= near_and_far(h)).all()
    assert pieces[:, 4:] == approx(8 * pieces[:, [1, 3]])
    template.type(Scenario="worst")
    assert "set the scenario to envelope" in template["Warnings"]


def test_the_minimum_alone_is_a_rectangle(template):
    retype(template, [], WallHeight=16)
    pieces = [row[:5] for row in template.rows("HandOff") if row[0]]
    assert pieces == [["surcharge", 0, 72, 10, 72], ["surcharge", 10, 0, 16, 0]]


def test_a_typed_scenario_of_that_name_is_meant(template):
    retype(template, [DIG, STORE | {"Scenario": "Envelope"}], WallHeight=20)
    assert template.column("DesignPressure")[2] == approx(strip(STORE, 2))


def test_a_cell_that_would_drop_a_load_stops_everything(template):
    retype(template, [DIG, STORE, DIG | {"Scenario": "Dig & Store"}], WallHeight=20)
    assert "semicolons" in template["InputProblem"]
    assert (template["Resultant"], template["HandOff"]) == ("#N/A", None)


@pytest.mark.parametrize("seed", range(4))
def test_a_typed_envelope_finds_its_worst_section(template, seed):
    table = random_table(seed)
    retype(template, table, WallHeight=10)
    h, dh = midpoints(table, 10, 200)

    def force(ys):
        return np.max([site_of(alone(table, name), 10, section=ys).design(h) for name in "ABC"], 0) @ dh

    assert template["Resultant"] == approx(force(template["SectionUsed"]), rel=2e-3)
    assert template["Resultant"] > 0.993 * force(np.linspace(-40, 40, 161)[:, None]).max()


def test_each_typed_scenario_has_its_own_rectangle(template):
    lane = {"Type": "strip", "Q": 250, "Traffic": "yes"}
    loads = [DIG, lane | {"L1": 25, "L2": 35, "Scenario": "Dig"}, lane | {"L1": 5, "L2": 15, "Scenario": "B"}]
    retype(template, loads, WallHeight=20, Rules="ladbs-cantilever", MethodAFluidPressure=50)
    assert template.column("DesignPressure") == approx(np.maximum(strip(DIG, range(21)), 100))


@pytest.mark.parametrize(
    ("names", "at_the_joint"), [(("A", "B"), 190), (("A; B", "B; A"), 140), (("", "B"), 140)]
)
def test_pressures_meet_only_within_a_scenario(template, names, at_the_joint):
    upper, lower = {"Type": "earth", "Q": 140, "To": 5}, {"Type": "earth", "Q": 190, "Depth": 5}
    loads = [upper | {"Scenario": names[0]}, lower | {"Scenario": names[1]}]
    retype(template, loads, WallHeight=20, Rules="none")
    assert template.column("DesignPressure")[4:7] == approx([140, at_the_joint, 190])
    assert calculate(loads, 20, rules="none", scenario="envelope").design[5] == approx(at_the_joint)


def test_a_written_envelope_is_marked_verified_and_read_back(tmp_path):
    path = written(tmp_path, "--compare", "--limit", 300, "--step", 4)
    book = opened(path.read_bytes())
    marks = [text for text in texts(book["Table 5-3"]) if text in ("S1 Dig", "S2 Store")]
    assert {"S1 Dig", "S2 Store"} == set(marks)
    assert any('"Store" alone' in text for text in texts(book["Comparison"]))
    assert any("equations give 300.0 psf" in text for text in texts(book["Working"]))
    assert run("check", path).status == 0
    assert "Scenario: envelope" in run("calc", path).out


def test_geo4s_uniform_loads_are_not_added_across_scenarios(tmp_path):
    """Ka = 1/3, of 300 psf and not of 540."""
    (tmp_path / "fill.csv").write_text("Type,Q,K,Scenario\nuniform,240,0.4,A\nuniform,300,0.4,B\n")
    (tmp_path / "sand.csv").write_text("Thickness,Gamma,Phi\n30,120,30\n")
    flags = ("--soil", tmp_path / "sand.csv", "--set", "Surcharge=geo4")
    book = opened(
        written(tmp_path, *flags, loads=tmp_path / "fill.csv").read_bytes(), "Soil", "Soil pressures"
    )
    assert set(np.round(column(book, "SurchargePressure"), 6)) == {100}
    assert named(book, "SurchargeForce") == approx(2000)


@pytest.mark.parametrize("seed", range(1, 5))
def test_the_block_has_the_pieces_that_calc_prints(seed):
    job = random_job(seed)
    book = opened(build_package(job), "Summary")
    found = {}
    for part, *numbers in ([cell.value for cell in row[:5]] for row in cells_named(book, "HandOff")):
        if part:
            found.setdefault(part, []).append(numbers)
    if not found:
        assert any("at rest is curved" in text for text in texts(book["Summary"]))
        assert job.soil.settings.Surcharge == "geo4"
        return
    printed = parts_of(as_diagram(job, None))
    assert list(found) == list(printed)
    for part, pieces in printed.items():
        assert np.array(found[part]) == approx(np.array(pieces)), part
