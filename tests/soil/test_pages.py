"""The soil's pages as LibreOffice prints them."""

import subprocess

import pytest

from tests.soil.packages import shown_in, typed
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
    "short table": FINAL._replace(step=4.0),
    "with room": FINAL._replace(layout=fresh_layout(FINAL)._replace(soil=USUAL_ROOM, is_final=False)),
}


def soil_pages(book):
    command = [require_program("pdftotext"), "-layout", book.saved("pdf"), "-"]
    pages = subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout.split("\f")
    return [page for page in pages if page.strip().startswith("Soil")]


@pytest.mark.parametrize("name", JOBS)
def test_two_layers_with_water_take_three_pages_at_most_and_only_what_is_used(office, name):
    with AsInstalled(office, build_package(JOBS[name])) as book:
        pages = soil_pages(book)
    assert len(pages) == (2 if name == "short table" else 3)
    assert min(len([line for line in page.splitlines() if line.strip()]) for page in pages) >= 20
    text = "".join(pages)
    assert "Behind the wall at a depth of 8 ft" in text
    for unused in ("Heel", "OCR", "Seepage", "factors", "Pore", "shaded", "Continued", "Layer 3"):
        assert unused not in text


def test_eight_layers_with_water_print_their_whole_working_on_the_same_pages(office):
    changes = {"WallHeight": 65, "DepthStep": 5, "WaterFront": 65, "MinimumActive": 0.25}
    for row in range(8):
        values = {"Thickness": 8.3, "Gamma": 120, "Phi": 26 + row, "C": 50 * row, "Delta": 10}
        changes |= {("LayerTable", row, name): value for name, value in values.items()}
    with AsInstalled(office, build_package(JOBS["with room"])) as book, typed(book, changes):
        _, table, working = soil_pages(book)
    assert "65.00" in table
    assert "Vertical force" in working
    assert "Continued" not in working


def test_a_slope_with_water_prints_its_working_through_to_the_total(office):
    changes = {"Beta": 20, "SlopeHeight": 6, "WaterFront": 16, ("LayerTable", 0, "C"): 100}
    changes |= {("LayerTable", row, "Delta"): 12 for row in (0, 1)}
    with AsInstalled(office, build_package(JOBS["with room"])) as book, typed(book, changes):
        *_, working = soil_pages(book)
    assert "Level water table" in working
    assert "Vertical force" in working
    assert "Continued" not in working


def test_a_bad_input_is_named_on_each_page_and_prints_no_working(office):
    with AsInstalled(office, build_package(FINAL)) as book, typed(book, {("LayerTable", 1, "Phi"): "dense"}):
        pages = soil_pages(book)
    assert all("Layer 2: Phi must be a number" in page for page in pages)
    assert "#" not in pages[-1]
    assert "Forces" not in pages[-1]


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
    assert "Continued on Soil working" in text
    for sentence in sentences:
        assert sentence[:20].strip() in text
    assert all(f"Layer {row + 1}" in text for row in range(8))
