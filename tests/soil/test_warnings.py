"""Soil that gives a low number is warned of, and ordinary soil is not."""

import pytest
from pytest import approx  # noqa: PT013

from tests.soil.packages import named_values
from tests.soil.test_sheet import assert_is_the_cores
from xl_surcharge import InputError, calculate
from xl_surcharge._core.job import Job
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.model import Layer, Settings, Soil
from xl_surcharge._core.units import US
from xl_surcharge._tables.loads import read_loads
from xl_surcharge._workbook.package import build_package
from xl_surcharge.udfs import EARTH_SH

ROAD = [{"Type": "strip", "Q": 300, "L1": 10, "L2": 22}]
SEISMIC = [{"Name": "Seismic", "Type": "earth", "Q": 56, "To": 8}]
SAND = {"Thickness": 40, "Gamma": 120, "Phi": 30}
METRIC = {"Thickness": 40, "Gamma": 19, "Phi": 30}
STIFF_CLAY = SAND | {"Phi": 0, "C": 1000}
SANDY_CLAY = SAND | {"Phi": 28, "C": 200}
WEAK, STRONG = SAND | {"Thickness": 3, "Phi": 28}, SAND | {"Phi": 38}
SLOPE = {"Beta": "2H:1V", "SlopeHeight": 10}
PROFILE = {"WaterBehind": 5, "PoreDepth1": 5, "PoreBehind1": 0, "PoreDepth3": 40, "PoreBehind3": 2184}


def warnings_of(layers, settings=None, **options):
    return calculate(SEISMIC, 15, soil=layers, settings=settings, **options).warnings


def pore_front_from(depth):
    return PROFILE | {"PoreDepth2": depth, "PoreBehind2": 62.4 * (depth - 5), "PoreFront3": 1500}


@pytest.mark.parametrize(
    ("words", "layers", "settings"),
    [
        ("MinimumActive to 0.25", [STIFF_CLAY], {}),
        ("MinimumActive to 0.25", [SANDY_CLAY], {"MinimumActive": "yes"}),
        ("MinimumActive to 0.25", [WEAK, SANDY_CLAY], {"LoadFactorEarth": 1.6}),
        ("weaker Phi and C", [WEAK, STRONG], SLOPE),
        ("stands in the excavation", [SAND], {"WaterBehind": 5, "WaterFront": 11}),
        ("stands in the excavation", [SAND], pore_front_from(12)),
        ("weight suits another unit", [SAND | {"Gamma": 0.12}], {}),
        ("weight suits another unit", [METRIC], {}),
        ("weight suits another unit", [SAND | {"Gamma": 1900}], {}),
        ("EFP suits another unit", [{"Thickness": 40, "EFP": 0.035}], {}),
        ("EFP suits another unit", [{"Thickness": 40, "EFP": 5.5}], {}),
        ("C suits another unit", [SANDY_CLAY | {"C": 0.2}], {"MinimumActive": 0.25}),
        ("GammaWater suits another unit", [SAND], {"WaterBehind": 5, "GammaWater": 9.81}),
    ],
)
def test_it_is_warned_of(words, layers, settings):
    (warning,) = warnings_of(layers, settings)
    assert words in warning


@pytest.mark.parametrize("layer", [SAND, METRIC | {"C": 200}, {"Thickness": 40, "EFP": 35}])
def test_us_figures_in_an_si_job_are_warned_of(layer):
    assert any("suits another unit" in each for each in warnings_of([layer], units="si"))


@pytest.mark.parametrize(
    ("layers", "settings"),
    [
        ([STRONG], {}),
        ([SANDY_CLAY | {"Delta": 15}], {"MinimumActive": "25 %"}),
        ([SANDY_CLAY], {"State": "rest"}),
        ([SAND | {"Thickness": 12}, SANDY_CLAY | {"C": 50}], {}),
        ([SAND | {"Thickness": 15}, STIFF_CLAY], {}),
        ([STRONG | {"Thickness": 3}, SAND], SLOPE),
        ([WEAK | {"Thickness": 15}, STRONG], SLOPE),
        ([WEAK, STRONG], {}),
        ([SAND], {"WaterBehind": 5, "WaterFront": 15}),
        ([SAND], pore_front_from(15)),
        ([SAND | {"Gamma": 30}], {}),
    ],
)
def test_ordinary_soil_is_not(layers, settings):
    assert not warnings_of(layers, settings)


def test_geofoam_still_gives_its_pressure():
    assert EARTH_SH([SAND | {"Gamma": 1.5}], 6) == approx(3)


@pytest.mark.parametrize("layer", [STIFF_CLAY, SANDY_CLAY])
@pytest.mark.parametrize("share", [0.25, "25 %"])
def test_a_minimum_of_a_quarter(layer, share):
    soil = calculate(ROAD, 15, soil=[layer], settings={"MinimumActive": share}).soil
    assert soil["earth_force"] == approx(0.25 * 120 * 15**2 / 2)


@pytest.mark.parametrize(("typed", "share"), [("yes", 0.2), (True, 0.2), (1, 0.2), ("no", 0), (0, 0)])
def test_yes_and_no_keep_their_meaning(typed, share):
    assert EARTH_SH([STIFF_CLAY], 5, {"MinimumActive": typed}) == approx(share * 600)


def test_a_percentage_needs_its_sign():
    with pytest.raises(InputError, match="below 1"):
        EARTH_SH([STIFF_CLAY], 5, {"MinimumActive": 25})


@pytest.mark.parametrize("surcharge", ["design", "geo4"])
def test_a_seismic_increment_adds_to_the_minimum(surcharge):
    soil = Soil((Layer(8, EFP=35),), Settings(Surcharge=surcharge))
    job = Job(Site(read_loads(SEISMIC, US), 8.0), soil=soil, is_final=True)
    shown = named_values(build_package(job))
    assert shown["TotalForce"] == approx(35 * 8**2 / 2 + (72 + 56) * 8)
    assert_is_the_cores(shown, job)


def test_the_wedge_takes_a_truck_that_is_backed_up_as_its_six_wheels():
    truck = [{"Type": "hs20-perpendicular", "L1": 4}]
    axles = ((16000, 4), (16000, 18), (4000, 32))
    wheels = [{"Type": "point", "Q": Q, "L1": x, "Y": y} for Q, x in axles for y in (-3, 3)]
    options = {"rules": "none", "soil": [SAND], "settings": {"Surcharge": "geo4"}}
    by_truck, by_wheels = (calculate(loads, 25, **options).soil for loads in (truck, wheels))
    assert by_truck["surcharge_force"] == approx(by_wheels["surcharge_force"])
    assert by_truck["surcharge_force"] > 0


def warnings_under_a_slope(delta=0, **settings):
    layers = [{"Thickness": 20, "Gamma": 120, "Phi": 30, "Delta": delta}]
    return " ".join(calculate([["Type"]], 10, soil=layers, settings=settings).warnings)


def test_rankines_pressure_under_a_slope_is_no_excess_of_friction():
    assert "two thirds" not in warnings_under_a_slope(26.57, Beta="2H:1V")
    assert "two thirds" in warnings_under_a_slope(26.57, Beta=20)


def test_at_rest_under_a_slope_names_eurocodes_greater_value():
    assert "Eurocode 7" in warnings_under_a_slope(State="rest", Beta=15)
    assert "Eurocode 7" not in warnings_under_a_slope(State="rest") + warnings_under_a_slope(Beta=15)


@pytest.mark.parametrize("load", [{"Type": "uniform", "Q": 200}, {"Type": "uniform", "Q": 200, "K": None}])
def test_a_uniform_load_with_no_k_is_told_the_greatest_of_the_soil(load):
    layers = [{"Thickness": 5, "Gamma": 120, "Phi": 36}, {"Thickness": 20, "Gamma": 120, "Phi": 30}]
    with pytest.raises(InputError, match=r"the soil's, type 0\.333\."):
        calculate([load], 10, soil=layers)
    for soil in (None, [{"Thickness": 20, "EFP": 35}]):
        with pytest.raises(InputError) as refusal:
            calculate([load], 10, soil=soil)
        assert "soil's" not in str(refusal.value)
