"""The soil pages, as they were written and after an engineer's edits."""

from dataclasses import replace
from functools import cache
from importlib.resources import files
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx  # noqa: PT013

from tests.soil.packages import (
    ERROR,
    edited,
    formulas,
    named_values,
    printed_lines,
    sheet_names,
    shown_in,
    typed,
)
from tests.support.command import run
from tests.support.office import without_stored_values
from tests.support.on_screen import AsInstalled
from tests.support.packages import cells_named, error_cells, opened, texts
from xl_surcharge import InputError
from xl_surcharge._core.job import Job
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.cautions import JOB_LAYER_WARNINGS, JOB_WARNINGS
from xl_surcharge._core.soil.checks import SETTING_WARNINGS
from xl_surcharge._core.soil.diagram import soil_diagram
from xl_surcharge._core.soil.model import Layer, PorePoint, Settings, Soil
from xl_surcharge._core.units import SI, US
from xl_surcharge._tables.loads import LOAD_COLUMNS, read_loads
from xl_surcharge._tables.soil import LAYER_COLUMNS, read_soil
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.readback import read_package
from xl_surcharge._workbook.room import fresh_layout
from xl_surcharge._workbook.soil.room import soil_room

EXAMPLES = files("xl_surcharge") / "_examples"
SOIL = read_soil(EXAMPLES / "soil_layers.csv", EXAMPLES / "soil_settings.csv", {}, US, None)
LOADS = read_loads(EXAMPLES / "soil_loads.csv", US)
UNIFORM = read_loads([{"Type": "uniform", "Q": 200, "K": 0.4, "Depth": 2.5, "Factor": 1.2}], US)
YARD = UNIFORM + read_loads([{"Type": "uniform", "Q": 50, "K": 0.2, "Traffic": "yes"}], US)
EXAMPLE = Job(Site(LOADS + YARD, 16.0), soil=SOIL)
METRIC_SOIL = Soil(
    (
        Layer(0.1, 18, 28, Name="=1+1"),
        Layer(0.2, 18, 20, C=9),
        Layer(9, 19, 34, Porosity=0.35, GammaSolid=26.5),
    ),
    Settings(
        Units="si", WaterBehind=1, pore_points=tuple(PorePoint(1 + n / 2, 7 * (n % 3), n) for n in range(12))
    ),
)
JOBS = {
    "example": EXAMPLE,
    "wedge": EXAMPLE._replace(
        soil=replace(SOIL, settings=SOIL.settings._replace(Surcharge="geo4", Beta=8)), is_final=True
    ),
    "final": Job(Site(LOADS, 16.0), soil=SOIL, is_final=True),
    "metric": Job(Site((), 5.0, SI), step=0.5, soil=METRIC_SOIL, is_final=True),
}
UNIFORM_ALONE = {("LoadTable", row, column): None for row in range(len(LOADS)) for column in LOAD_COLUMNS}
BEHIND = {"State": "passive", "Side": "behind"}
FRONT = {"State": "passive", "Side": "front", "BottomDepth": 23}
# Each edit is a package, and new values by setting name, by defined name, or by table, row and column.
SOUND_EDITS = {
    "new layers": (
        "example",
        {
            ("LayerTable", 2, "Thickness"): 2.25,
            **{
                ("LayerTable", 3, name): value
                for name, value in (("Thickness", 30), ("Gamma", 110), ("Phi", 0), ("C", 900))
            },
            "MinimumActive": None,
            "WallHeight": 25,
        },
    ),
    "rest": (
        "example",
        {
            "State": " Rest",
            "Beta": 12,
            "SlopeHeight": 2,
            "Alpha": 6,
            "FactorNu": 0.9,
            ("LayerTable", 1, "Nu"): 0.35,
            ("LayerTable", 2, "OCR"): 2,
        },
    ),
    "passive": (
        "example",
        BEHIND | {"PassiveMethod": "coulomb", ("LayerTable", 0, "Delta"): 15, "Alpha": 5},
    ),
    "cut": ("example", BEHIND | {"Beta": -10, "SlopeHeight": 1, "Mobilized": 0.8}),
    "caquot": ("example", BEHIND | {"PassiveMethod": "caquot", "FactorTanPhi": 1.25}),
    "steep": (
        "example",
        {"Beta": 40, "SlopeHeight": 3, "RestShare": 0.4, "FactorGamma": 0.9, "FactorC": 1.4},
    ),
    "heel": ("example", {"HeelDepth": 14, "HeelWidth": 3, "Beta": 10, "Alpha": 3}),
    "wide heel": ("example", {"HeelDepth": 15, "HeelWidth": 12, "Beta": 15, "FactorPhi": 1.1}),
    "heave": ("example", {"WaterBehind": 0, "SeepageToe": 16.3, "BottomDepth": 20, "GammaWater": 70}),
    "wet cut": ("example", {"Beta": -22, "WaterBehind": 2, "Alpha": 4, "SlopeHeight": 8}),
    "wet passive fall": ("example", BEHIND | {"Beta": -20, "WaterBehind": 5, "FactorGamma": 0.9}),
    "wet passive rise": ("example", {"State": "passive", "Beta": 15, "WaterFront": None, "BottomDepth": 20}),
    "front": ("example", FRONT | {"GroundFront": 6.5, "WaterFront": 12, "Beta": -15}),
    "flooded front": ("example", FRONT | {"WaterFront": 9, "Beta": 10, "SlopeHeight": 2}),
    "dry front": ("example", FRONT | {"WaterFront": None, "BottomDepth": 15}),
    "yielding": ("example", {"State": "rest", "Surcharge": "design", "WallStiffness": "yielding"}),
    "floor under traffic": (
        "example",
        UNIFORM_ALONE | {"Surcharge": "geo4", "Rules": "ladbs-braced", "Beta": 5},
    ),
    "given": (
        "example",
        {
            ("LayerTable", 0, "EFP"): 45,
            ("LayerTable", 0, "Phi"): None,
            ("LayerTable", 1, "Ka"): 0.5,
            "LoadFactorEarth": 1.5,
            "LoadFactorWater": 1.2,
            "BottomDepth": 20,
        },
    ),
    "pore points": (
        "example",
        {
            ("PoreProfile", row, point): value
            for point, values in enumerate([(11, 0), (24, 500, 90)])
            for row, value in enumerate(values)
        },
    ),
    "final, stronger": ("final", {("LayerTable", 2, "Phi"): 38, "WaterBehind": 11.5}),
    "final, half as deep again": (
        "final",
        {"WallHeight": 24, "WaterFront": 24.5, ("LayerTable", 0, "C"): 90},
    ),
    "final, pore points": (
        "final",
        {
            ("PoreProfile", 0, 0): 11,
            ("PoreProfile", 1, 0): 0,
            ("PoreProfile", 0, 1): 24,
            ("PoreProfile", 1, 1): 500,
        },
    ),
    "eight layers, 65 ft deep": (
        "example",
        {"WallHeight": 40, "BottomDepth": 65, "WaterFront": 41.3}
        | {
            ("LayerTable", row, name): value
            for row in range(8)
            for name, value in (("Thickness", 8.3), ("Gamma", 120), ("Phi", 26 + row), ("C", 250 * row))
        },
    ),
    "a share": ("example", {"MinimumActive": 0.25}),
    "yes": ("example", {"MinimumActive": "Yes", "WaterBehind": 9.5}),
    "other units": (
        "example",
        {("LayerTable", 0, "Gamma"): 0.115, ("LayerTable", 1, "C"): 0.15, "GammaWater": 9.81},
    ),
    "flooded": ("example", {"WallHeight": 22, "WaterBehind": 10}),
    "renamed": ("wedge", {("LayerTable", 0, "Name"): "Old fill", ("LoadTable", 0, "Name"): "Barrier"}),
}
STALE_EDITS = {
    "load": ("wedge", {("LoadTable", 1, "Q"): 301}),
    "layer": ("wedge", {("LayerTable", 2, "Phi"): 37}),
    "setting": ("wedge", {"LoadFactorWater": 1.1}),
    "rules": ("wedge", {"Rules": "none"}),
    "traffic": ("wedge", {("LoadTable", 0, "Traffic"): "yes"}),
    "step": ("wedge", {"DepthStep": 2}),
    "never computed": ("example", {"Surcharge": "geo4"}),
}
BAD_EDITS = {
    "Layer 2: Delta must be at most Phi": {("LayerTable", 1, "Delta"): 25},
    "Layer 1: Phi must be a number": {("LayerTable", 0, "Phi"): "dense"},
    "close the gap": {("LayerTable", 4, name): 30 for name in ("Thickness", "Gamma", "Phi")},
    "set Side to front or behind": {"State": "passive"},
    "below the last layer": {"WallHeight": 25},
    "MinimumActive must be": {"MinimumActive": 25},
    "A slope has no meaning": {("LayerTable", 0, "Ka"): 0.45, "Beta": 5},
    "disagrees with EFP": {("LayerTable", 0, "Ka"): 0.45, ("LayerTable", 0, "EFP"): 35},
    "Phi is missing": {("LayerTable", 0, "Phi"): None, ("LayerTable", 0, "Kp"): 3},
}
PAST_THE_ROOM = {
    "more corners": {"WaterBehind": 0.1, "Beta": 10, "SlopeHeight": 1, "HeelDepth": 15.5, "HeelWidth": 1}
    | {
        ("PoreProfile", row, point): (1 + 1.6 * point, 20 * point)[row]
        for point in range(9)
        for row in (0, 1)
    }
    | {("PoreProfile", 0, 9): 30, ("PoreProfile", 1, 9): 500},
    "holds 3 layers": {("BelowLayerTable", 0, 1): 5},
}
EDITS = (
    SOUND_EDITS
    | STALE_EDITS
    | {name: ("example", changes) for name, changes in BAD_EDITS.items()}
    | {name: ("final", changes) for name, changes in PAST_THE_ROOM.items()}
)


@pytest.fixture(scope="module")
def written():
    # For speed, the example has spare room for its soil and its depths, and none for its loads.
    lean = fresh_layout(EXAMPLE._replace(is_final=True))
    layout = lean._replace(table_rows=70, soil=soil_room(EXAMPLE))
    jobs = JOBS | {"example": EXAMPLE._replace(layout=layout), "spare": EXAMPLE}
    return {name: build_package(job) for name, job in jobs.items()}


@pytest.fixture(scope="module")
def shown_after(office, written):
    """Gives the named values that LibreOffice calculates for a package, or after an edit."""
    on_screen = cache(lambda source: AsInstalled(office, written[source]))

    def values(name):
        source, changes = EDITS.get(name, (name, {}))
        with typed(on_screen(source), changes) as book:
            return shown_in(book)

    return values


@pytest.fixture
def job_after(written, tmp_path):
    """Gives the job that is read back from a package, or after an edit."""

    def job(name):
        source, changes = EDITS.get(name, (name, {}))
        (tmp_path / "edited.xlsx").write_bytes(edited(written[source], changes))
        return read_package(tmp_path / "edited.xlsx")

    return job


def _row_of(depths, index, expected):
    """The row of `expected` that has this row's depth, on the same side of a step."""
    found = np.flatnonzero(np.abs(expected - depths[index]) < 1e-8)
    return found[-1 if index and depths[index - 1] == depths[index] else 0]


def assert_is_the_cores(shown, job):
    expected = soil_diagram(job.soil, job.site, job.depths)
    assert not shown["SoilProblem"]
    # With too few rows for every depth of the job, the table still has each corner, and reaches the bottom.
    depths = np.array(shown["SoilDepths"])
    assert np.abs(depths[:, None] - expected.corners).min(axis=0).max() < 1e-8
    assert len(depths) >= min(len(expected.depth), 16)
    rows = [_row_of(depths, index, expected.depth) for index in range(len(depths))]
    for part, (force, depth) in expected.resultants.items():
        name = part.title()
        assert shown[f"{name}Pressure"] == approx(getattr(expected, part)[rows], rel=1e-8, abs=1e-7)
        # The package finds where the minimum governs on a grid.
        tolerance = 1e-9 if part in ("earth", "water") else 1e-4
        found = [shown[f"{name}{result}"] for result in ("Force", "Depth", "Moment")]
        assert found == approx([force, depth, expected.moments[part]], rel=tolerance, abs=1e-6)
    assert shown["VerticalEarthForce"] == approx(expected.vertical_force)
    assert shown["WedgeWeight"] == approx(expected.wedge_weight)
    warnings = shown["SoilWarnings"] or ""
    for check in (*SETTING_WARNINGS, *JOB_LAYER_WARNINGS, *JOB_WARNINGS):
        start = check.summary.partition("{")[0].rstrip(".")
        assert (start in warnings) == any(start in warning for warning in expected.warnings), start


@pytest.mark.parametrize("name", JOBS)
def test_stored_values_are_the_cores(written, shown_after, name):
    shown = named_values(written[name])
    assert_is_the_cores(shown, JOBS[name])
    assert shown["SoilDepths"] == approx(JOBS[name].soil_diagram.depth, abs=1e-8)


@pytest.mark.parametrize("name", JOBS)
def test_a_package_is_read_back_with_nothing_lost(job_after, name):
    assert job_after(name).soil == JOBS[name].soil


@pytest.mark.parametrize("name", SOUND_EDITS)
def test_the_sheet_follows_an_edit(shown_after, job_after, name):
    job = job_after(name)
    assert job.soil != JOBS[SOUND_EDITS[name][0]].soil
    assert_is_the_cores(shown_after(name), job)


@pytest.mark.parametrize("name", STALE_EDITS)
def test_stale_values_give_a_warning_and_no_total(shown_after, job_after, name):
    shown = shown_after(name)
    assert "inputs have changed" in shown["SoilProblem"]
    assert shown["TotalForce"] == shown["TotalPressure"][0] == ERROR
    job = job_after(name)
    assert shown["EarthForce"] == approx(
        soil_diagram(job.soil, job.site, job.depths).resultants["earth"].force
    )


@pytest.mark.parametrize("cause", BAD_EDITS)
def test_a_bad_edit_is_named_and_gives_no_number(shown_after, cause):
    shown = shown_after(cause)
    assert cause in shown["SoilProblem"]
    assert {shown[f"{part}Force"] for part in ("Earth", "Water", "Surcharge", "Total")} == {ERROR}


def test_a_bad_edit_is_not_read_back(job_after):
    with pytest.raises(InputError, match=r"layer 2 \(Sandy clay\).*Delta is 25"):
        job_after("Layer 2: Delta must be at most Phi")
    with pytest.raises(InputError, match="Close the gap"):
        job_after("close the gap")


def test_an_edited_package_is_written_again_with_the_same_formulas(written, job_after):
    assert formulas(build_package(job_after("new layers"))) == formulas(written["example"])


def test_computed_values_are_marked_and_a_name_stays_text(written):
    metric = named_values(written["metric"])
    assert any("Computed separately" in text for text in printed_lines(written["wedge"]))
    assert any(text.startswith("Layer 1:  =1+1, 0 to 0.1 m") for text in printed_lines(written["metric"]))
    assert np.count_nonzero(np.isclose(metric["SoilDepths"], 0.3)) == 2


def test_with_the_layers_cleared_the_surcharge_stands_alone(office, written, tmp_path):
    cleared = {("LayerTable", row, column): None for row in range(3) for column in LAYER_COLUMNS}
    with AsInstalled(office, written["final"]) as book, typed(book, cleared):
        shown = shown_in(book)
        path = book.saved()
    assert (shown["SoilProblem"], shown["SoilWarnings"]) == ("", "")
    assert (shown["EarthForce"], shown["WaterForce"]) == (0, 0)
    assert shown["TotalForce"] == approx(JOBS["final"].soil_diagram.resultants["surcharge"].force, rel=2e-3)
    workbook = opened(path.read_bytes(), "Soil", "Soil pressures", "Soil working")
    assert not error_cells(workbook)
    assert any("No soil layer" in text for text in texts(workbook["Soil"]))
    assert read_package(path).soil is None
    assert run("check", path).status == 0


def test_an_input_may_be_a_formula_and_a_note_does_no_harm(office, written):
    changes = {("LayerTable", 0, "Name"): '="Old "&"fill"', ("LayerTable", 2, "Phi"): "=40-2", "Beta": '=""'}
    changes["BelowLayerTable", 0, 0] = "From boring B-2, to 24 ft"
    with AsInstalled(office, written["final"]) as book, typed(book, changes):
        job = read_package(book.saved())
        assert (job.soil.layers[0].Name, job.soil.layers[2].Phi) == ("Old fill", 38)
        assert_is_the_cores(shown_in(book), job)


def test_the_sheet_names_the_soils_k(shown_after):
    # Jaky's K of the weakest layer is 1 - sin 24°.
    assert "soil's K of 0.593" in shown_after("yielding")["SoilWarnings"]


def test_a_package_without_soil_has_no_soil_sheets():
    assert not [title for title in sheet_names(build_package(EXAMPLE._replace(soil=None))) if "Soil" in title]


def test_libreoffice_agrees(office, written):
    contents = [written["final"], edited(written["spare"], EDITS["wide heel"][1])]
    paths = office.convert(list(map(without_stored_values, contents)))
    for path in paths:
        assert_is_the_cores(named_values(path.read_bytes()), read_package(path))
    assert printed_lines(paths[0].read_bytes()) == printed_lines(written["final"])


@pytest.mark.parametrize("cause", PAST_THE_ROOM)
def test_an_edit_past_a_final_packages_room_says_how_to_get_more(shown_after, cause):
    shown = shown_after(cause)
    assert cause in shown["SoilProblem"]
    assert "run xl-surcharge calc" in shown["SoilProblem"]
    assert shown["TotalForce"] == ERROR


def test_formulas_are_short(written):
    assert max(len(text) for text in formulas(written["spare"])) <= 2000


def test_a_released_passive_package_with_water_in_front_opens_once_its_side_is_named(tmp_path):
    path = tmp_path / "old.xlsx"
    released = (Path(__file__).parents[1] / "data" / "released_format_1.xlsx").read_bytes()
    path.write_bytes(edited(released, {"State": "passive", "WaterFront": 12}))
    assert "set Side to front or behind" in run("calc", path).err
    assert run("calc", path, "--set", "Side=behind").status == 0


def test_the_released_format_is_read_back_with_or_without_side(tmp_path):
    released = Path(__file__).parents[1] / "data" / "released_format_1.xlsx"
    soil = read_package(released).soil
    workbook = openpyxl.load_workbook(released, data_only=True)
    *_, (label, side) = cells_named(workbook, "SoilSettings")
    assert label.value == "RestShare"
    label.parent.merged_cells.ranges.clear()
    del label.parent._cells[label.row + 1, label.column], label.parent._cells[side.row + 1, side.column]
    label.offset(1, 0).value, side.offset(1, 0).value = "Side", "behind"
    settings = workbook.defined_names["SoilSettings"]
    settings.attr_text = settings.attr_text.replace(f"${side.row}", f"${side.row + 1}")
    workbook.save(tmp_path / "with_side.xlsx")
    with_side = read_package(tmp_path / "with_side.xlsx").soil
    assert with_side == replace(soil, settings=soil.settings._replace(Side="behind"))
