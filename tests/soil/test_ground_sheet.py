"""The ground's points in a calc package, typed in LibreOffice as installed."""

import re

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.soil import trial_wedge
from tests.soil.packages import edited, formulas, named_values, shown_in, typed
from tests.soil.test_ground import BENCH, BENCHES, random_ground
from tests.soil.test_pages import FINAL, SOIL, soil_pages
from tests.support.command import run
from tests.support.on_screen import AsInstalled
from tests.support.packages import outline
from xl_surcharge._core.job import Job
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.model import GroundPoint, Layer, Settings, Soil
from xl_surcharge._core.units import US, Units
from xl_surcharge._examples import EXAMPLES
from xl_surcharge._tables.loads import read_loads
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.templates import TEMPLATES, build_template

SAND = Layer(70, 120, 32)
STARTER = read_loads(EXAMPLES / "starter_us_loads.csv", US)


@pytest.fixture(scope="module")
def template(office):
    with AsInstalled(office, build_template(TEMPLATES["calc_package_full_us.xlsx"])) as book:
        yield book


def cells(points, layers=(SAND,), **others):
    found = {
        ("GroundTable", row, at): value for row, point in enumerate(points) for at, value in enumerate(point)
    }
    for row, layer in enumerate(layers):
        given = {name: value for name, value in layer._asdict().items() if value != getattr(Layer(0), name)}
        found |= {("LayerTable", row, name): value for name, value in given.items()}
    return found | others


def with_points(soil, points):
    return soil._replace(ground_points=tuple(map(GroundPoint._make, points)))


@pytest.mark.parametrize(("H", "phi", "points", "force", "moment"), BENCHES)
def test_the_benches_typed_into_the_full_template(template, H, phi, points, force, moment):
    with typed(template, cells(points, [SAND._replace(Phi=phi)], WallHeight=H)):
        assert (template["EarthForce"], template["EarthMoment"]) == approx((force, moment), rel=1e-3)


def test_any_ground_follows_the_core_with_its_warnings(template):
    rng = np.random.default_rng(8)
    warned = set()
    for count, steepest in ((1, 20), (3, 70), (8, 30), (2, 80)):
        H = round(rng.uniform(6, 50), 1)
        points = random_ground(rng, H, steepest)
        values = rng.uniform([0.1 * H, 100, 26, 125, -200, 0], [0.2 * H, 125, 40, 135, 200, 15], (count, 6))
        layers = (*(Layer(*row) for row in np.maximum(values, 0).round(2).tolist()[1:]), SAND)
        settings = {"WaterBehind": 0.3 * H, "LoadFactorEarth": 1.2}
        soil = Soil(layers, with_points(Settings(**settings), points))
        right = Job(Site(STARTER, H), bottom=1.1 * H, soil=soil).soil_diagram
        with typed(template, cells(points, layers, WallHeight=H, BottomDepth=1.1 * H, **settings)):
            shown = shown_in(template)
        assert shown["SoilProblem"] == ""
        assert shown["EarthForce"] == approx(right.resultants["earth"].force, rel=1e-7)
        assert shown["EarthMoment"] == approx(right.moments["earth"], rel=1e-7)
        assert shown["VerticalEarthForce"] == approx(right.vertical_force, rel=1e-7, abs=1e-6)
        for words in ("own stability", "with no Depth"):
            assert (words in shown["SoilWarnings"]) == (words in str(right.warnings))
            warned.add((words, words in shown["SoilWarnings"]))
    assert len(warned) == 4


@pytest.mark.parametrize(("points", "H"), [(BENCHES[1][2], 15), ([(3, 0), (5, -4), (6, -4), (16, 16)], 10)])
def test_two_layers_with_water_print_the_critical_plane_within_three_pages(template, points, H):
    layers = (Layer(5, 110, 34), Layer(60, 125, 34))
    with typed(template, cells(points, layers, WallHeight=H, WaterBehind=8)):
        pages = soil_pages(template)
    assert len(pages) == 3
    assert f"({points[-1][0]}; {points[-1][1]})" in pages[0]
    assert "room" not in "".join(pages)
    W, slip, P = (
        float(re.search(pattern, "".join(pages))[1])
        for pattern in (r"W = ([\d.]+)", r"ϑ = .* = ([\d.]+)°", r"cos\(0\) = ([\d.]+) lb/ft")
    )
    force, angle = trial_wedge.under_points(points, H, 34, 0, [(0, 110), (5, 125), (8, 62.6)])
    assert (P, W * np.tan(np.radians(slip - 34))) == approx((force, force), rel=0.005)
    assert slip == approx(angle, abs=0.5)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (cells([(5, 0), (4, 2)]), "Ground point 2: Each Distance must be greater"),
        (cells([(5, 0), (None, None), (9, 2)]), "Ground point 3: The one before it is blank"),
        (cells([(5, None)]), "Rise is missing"),
        (cells([(5, "high")]), "Rise must be a number"),
        (cells([(0, 2)]), "starts at the top of the wall"),
        (cells([(40, -17)]), "falls below the bottom"),
        (cells(BENCH) | {("BelowGroundTable", 0, 0): 90}, "takes 40 points"),
        (cells(BENCH, Beta=10), "place of Beta"),
        (cells(BENCH, State="rest"), "active state"),
        (cells(BENCH, [SAND._replace(Ka=0.4)]), "Layer 1: The ground's points have no meaning"),
    ],
)
def test_bad_ground_is_named_and_gives_no_number(template, changes, message):
    with typed(template, changes):
        assert message in template["SoilProblem"]
        assert not isinstance(template["TotalForce"], float)


def test_blank_ground_prints_nothing(template):
    with typed(template, cells([])):
        assert not re.search("Ground|wedge|Δσ", "".join(soil_pages(template)))


def test_a_uniform_load_with_no_k_is_told_the_soils(template):
    uniform = {("LoadTable", 5, "Type"): "uniform", ("LoadTable", 5, "Q"): 200}
    guide = template.place_of("LoadTable", 5, len(template.rows("LoadTable")[0]) + 1)
    with typed(template, cells([]) | uniform):
        assert "type 0.307" in template.at(guide)
    with typed(template, uniform):
        assert "soil" not in template.at(guide)


def test_only_a_job_with_ground_carries_its_cells_and_is_read_back_and_checked(tmp_path):
    level = build_package(FINAL)
    assert "GroundTable" not in outline(level).defined_names
    content = build_package(FINAL._replace(soil=Soil(SOIL.layers, with_points(SOIL.settings, BENCH))))
    assert max(map(len, formulas(content))) <= 2000
    path = tmp_path / "wall.xlsx"
    path.write_bytes(content)
    assert run("check", path).status == 0

    (tmp_path / "flat.csv").write_text("Distance,Rise\n9,0\n")
    shaped, flat = (
        re.search(r"Earth +([\d,.]+) lb/ft", run("calc", path, *flags).out)[1]
        for flags in ((), ("--ground", tmp_path / "flat.csv"))
    )
    assert flat == f"{FINAL.soil_diagram.resultants['earth'].force:,.1f}" != shaped
    path.write_bytes(edited(content, {("GroundTable", 1, 1): 11}))
    assert run("check", path).status == 1


@pytest.mark.parametrize(
    ("units", "bottom", "first", "settings"),
    [
        ("si", 4.0, Layer(2, 18, 30, Delta=15), {"FactorTanPhi": 1.25, "WaterBehind": 0.7}),
        ("si", 9.0, Layer(6, 18, 0, C=25), {"WaterBehind": 1, "WaterFront": 6, "SeepageToe": 9}),
        ("us", 6.0, Layer(1, 110, 28, C=60), {"MinimumActive": 0.25, "Mobilized": 0.8}),
    ],
)
def test_other_settings_are_written_with_the_cores_pressures(units, bottom, first, settings):
    points = [(0, 0), (1, -1.5), (2, -2.5), (7, 3)]
    layers = (first, first._replace(Thickness=20, Phi=25))
    soil = Soil(layers, with_points(Settings(Units=units, **settings), points))
    job = Job(Site((), 6.0, Units(units)), bottom=bottom, soil=soil, is_final=True)
    stored, right = named_values(build_package(job)), job.soil_diagram
    assert stored["EarthForce"] == approx(right.resultants["earth"].force, rel=1e-7)
    assert stored["EarthMoment"] == approx(right.moments["earth"], rel=1e-7)
    assert min(stored["EarthPressure"]) >= 0


def test_the_full_template_holds_forty_points_with_eight_layers_and_water(template):
    layers = [Layer(2.45, 110 + row, 36 - row, C=40 * row) for row in range(7)] + [SAND]
    points = [(2 * number, number // 2) for number in range(1, 41)]
    water = {"WaterBehind": 10.3, "WaterFront": 19.6}
    soil = Soil(tuple(layers), with_points(Settings(**water), points))
    right = Job(Site((), 19.5), bottom=20.0, soil=soil).soil_diagram.resultants["earth"].force
    with typed(template, cells(points, layers, WallHeight=19.5, BottomDepth=20, **water)):
        assert template["EarthForce"] == approx(right, rel=1e-7)
