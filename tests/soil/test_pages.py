"""The soil's pages as LibreOffice prints them."""

import re
import subprocess

import pytest

from tests.soil.packages import printed_lines, shown_in, typed
from tests.support.office import require_program
from tests.support.on_screen import AsInstalled
from xl_surcharge._core.job import Job
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.model import Layer, Settings, Soil
from xl_surcharge._core.units import US
from xl_surcharge._tables.loads import read_loads
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.room import fresh_layout
from xl_surcharge._workbook.soil.room import USUAL_ROOM

SOIL = Soil((Layer(5, 115, 28, Name="Fill"), Layer(60, 120, 33, 130, Name="Sand")), Settings(WaterBehind=8))
ROAD = read_loads([{"Type": "strip", "Q": 300, "L1": 10, "L2": 22}], US)
FINAL = Job(Site(ROAD, 16.0), soil=SOIL, is_final=True)
JOBS = {
    "final": FINAL,
    "with room": FINAL._replace(layout=fresh_layout(FINAL)._replace(soil=USUAL_ROOM, is_final=False)),
}


def soil_pages(book):
    command = [require_program("pdftotext"), "-layout", book.saved("pdf"), "-"]
    pages = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout.split("\f")
    return [page for page in pages if page.strip().startswith("Soil")]


def assert_is_whole(pages):
    text = "".join(pages)
    assert "Coulomb's root" in text
    assert "Vertical force" in text
    assert "no room" not in text
    assert "lack of room" not in text


@pytest.mark.parametrize("name", JOBS)
def test_two_layers_with_water_take_three_pages_and_only_what_is_used(office, name):
    with AsInstalled(office, build_package(JOBS[name])) as book:
        pages = soil_pages(book)
    assert len(pages) == 3
    assert min(len([line for line in page.splitlines() if line.strip()]) for page in pages) >= 18
    text = "".join(pages)
    for stated in (
        "hb = 8 ft",
        "c = 0 psf",
        "δ = 0°",
        "excavation is dry",
        "wall yields",
        "Coulomb",
        "GEO4 manual",
    ):
        assert stated in pages[0]
    assert "ub and uf are" in text
    for unused in (
        "Heel",
        "OCR",
        "Seepage",
        "factors",
        "Pore",
        "shaded",
        "Layer 3",
        "WaterBehind",
        "Earth, vertical",
    ):
        assert unused not in text


def test_eight_layers_with_water_print_their_whole_working_on_the_same_pages(office):
    changes = {"WallHeight": 65, "DepthStep": 5, "WaterFront": 65, "MinimumActive": 0.25}
    for row in range(8):
        values = {"Thickness": 8.3, "Gamma": 120, "Phi": 26 + row, "C": 50 * row, "Delta": 10}
        changes |= {("LayerTable", row, name): value for name, value in values.items()}
    with AsInstalled(office, build_package(JOBS["with room"])) as book, typed(book, changes):
        pages = soil_pages(book)
    assert len(pages) == 3
    assert "65.00" in pages[-1]
    assert "Earth, vertical" in pages[-1]
    assert_is_whole(pages)


HEEL = {"HeelWidth": 4, "HeelDepth": 15}
SLOPE = {"Beta": 20, "SlopeHeight": 6}


def test_a_heel_or_a_slope_prints_whole_and_both_together_say_what_is_left_out(office):
    changes = {"WaterFront": 16, ("LayerTable", 0, "C"): 100}
    changes |= {("LayerTable", row, "Delta"): 12 for row in (0, 1)}
    with AsInstalled(office, build_package(JOBS["with room"])) as book:
        for case, step in ((HEEL, "The wedge's taper"), (SLOPE, "Dry slip plane")):
            with typed(book, changes | case):
                pages = soil_pages(book)
            assert len(pages) == 3
            assert step in "".join(pages)
            assert_is_whole(pages)
        with typed(book, changes | HEEL | SLOPE):
            text = "".join(soil_pages(book))
    for printed in ("left out", "On its back", "Coulomb's root", "Net water pressure", "Wedge's weight"):
        assert printed in text


def test_a_depth_is_printed_twice_only_where_something_steps(office):
    alike = {("LayerTable", 1, "Phi"): 28}
    with AsInstalled(office, build_package(FINAL)) as book:
        stepping = soil_pages(book)[-1]
        with typed(book, alike):
            straight = soil_pages(book)[-1]
    assert [len(re.findall(r"^ *5\.00 ", page, re.MULTILINE)) for page in (stepping, straight)] == [2, 1]


def test_a_long_working_is_given_the_pages_that_it_needs():
    layers = tuple(Layer(1.0, 120, 28 + row % 5, C=20, Delta=10) for row in range(20))
    settings = Settings(WaterBehind=8, Beta=10, HeelWidth=4, HeelDepth=15)
    lines = printed_lines(build_package(FINAL._replace(soil=Soil(layers, settings))))
    assert sum("On its back" in line for line in lines) == 15
    assert any(line.lstrip().startswith("= ") for line in lines)
    assert_is_whole(lines)


def test_a_bad_input_is_named_on_each_page_and_prints_no_working(office):
    with AsInstalled(office, build_package(FINAL)) as book, typed(book, {("LayerTable", 1, "Phi"): "dense"}):
        pages = soil_pages(book)
    assert all("Layer 2: Phi must be a number" in page for page in pages)
    assert "#" not in pages[-1]
    assert "trapezoids" not in "".join(pages)


def test_every_layer_and_every_warning_prints(office):
    changes = {"Beta": 35, "SlopeHeight": 3, "WaterFront": 12, "Alpha": 5, "FactorGamma": 1.1}
    changes |= {"LoadFactorEarth": 0.9, "GammaWater": 9.81, "RestShare": 0.5, "WallStiffness": "yielding"}
    for row in range(8):
        values = {"Thickness": 2.5, "Gamma": 19, "GammaSat": 12, "Phi": 26 + row, "C": 15, "Delta": 25}
        changes |= {("LayerTable", row, name): value for name, value in values.items()}
    with AsInstalled(office, build_package(JOBS["with room"])) as book, typed(book, changes):
        warnings = shown_in(book)["SoilWarnings"]
        text = " ".join("".join(soil_pages(book)).split())
    sentences = warnings.split(". ")
    assert len(sentences) > 12
    assert "Vertical force" in text
    for sentence in sentences:
        assert sentence[:20].strip() in text
    assert all(f"Layer {row + 1}" in text for row in range(8))
