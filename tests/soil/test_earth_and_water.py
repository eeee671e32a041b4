import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.soil import trial_wedge
from xl_surcharge import InputError
from xl_surcharge._core.rules import RULES
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.diagram import soil_diagram
from xl_surcharge._core.soil.model import Layer, Settings, Soil
from xl_surcharge._tables.loads import read_loads
from xl_surcharge.udfs import EARTH_SH, WATER_SH

SAND = {"Thickness": 30, "Gamma": 120, "Phi": 30}
SEEPAGE = {"WaterBehind": 4, "WaterFront": 14, "SeepageToe": 24}
PROFILE = {"PoreDepth1": 5, "PoreBehind1": 0, "PoreDepth2": 10, "PoreBehind2": 300}


def tan(degrees):
    return np.tan(np.radians(degrees))


def rankine(phi):
    return tan(45 - phi / 2) ** 2


def diagram(layers, height, loads=(), rules="none", **settings):
    soil = Soil(tuple(Layer(**layer) for layer in layers), Settings(**settings))
    site = Site(loads, height, rules=RULES[rules])
    return soil_diagram(soil, site, np.linspace(0, height, 5))


def test_das_example_13_1():
    layer = {"Thickness": 15, "Gamma": 100, "GammaSat": 122.4, "Phi": 30, "OCR": 2}
    total = diagram([layer], 15, State="rest", WaterBehind=10).resultants["total"]
    assert total.force == approx(8380, abs=5)
    assert 15 - total.depth == approx(4.8, abs=0.05)


def test_each_layer_carries_those_above_and_a_boundary_has_both_values():
    layers = [SAND | {"Thickness": 0.1}, SAND | {"Thickness": 0.2}, SAND | {"Gamma": 100, "Phi": 20}]
    assert EARTH_SH(layers, [0.3, 10.3]) == approx([36 * rankine(20), 1036 * rankine(20)])
    found = diagram(layers, 10)
    assert found.earth[np.isclose(found.depth, 0.3)] == approx([12, 36 * rankine(20)])


def test_submerged_weight_from_saturated_weight_or_porosity():
    wet = {"WaterBehind": 0}
    assert EARTH_SH([SAND | {"GammaSat": 130}], 9, wet) == approx(3 * (130 - 62.4))
    assert EARTH_SH([SAND | {"Porosity": 0.4, "GammaSolid": 165}], 9, wet) == approx(3 * 0.6 * (165 - 62.4))
    assert EARTH_SH([SAND | {"Gamma": 20}], 9, wet | {"Units": "si"}) == approx(3 * (20 - 9.81))
    assert EARTH_SH([SAND | {"Gamma": 20}], 9, wet | {"Units": "si", "GammaWater": 10}) == approx(30)


def test_cohesion_tension_cutoff_and_minimum():
    clay = [SAND | {"Phi": 20, "C": 300}]
    Ka = rankine(20)
    crack, base = 600 / (120 * Ka**0.5), 2400 * Ka - 600 * Ka**0.5
    assert EARTH_SH(clay, [crack - 1, 20]) == approx([0, base])
    assert diagram(clay, 20).resultants["earth"] == approx((base * (20 - crack) / 2, (crack + 40) / 3))
    assert EARTH_SH(clay, [2, 20], {"MinimumActive": "yes"}) == approx([48, base])
    assert EARTH_SH(clay, 10, {"State": "passive"}) == approx(1200 / Ka + 600 / Ka**0.5)


def test_parts_of_the_thrust_on_a_rough_battered_wall():
    thrust = trial_wedge.active(30, 15, 10, 12, H=20, gamma=120)[1]
    found = diagram([SAND | {"Delta": 15}], 20, Alpha=10, Beta=12)
    assert found.resultants["earth"].force == approx(thrust * np.cos(np.radians(25)))
    assert found.vertical_force == approx(thrust * np.sin(np.radians(25)))


def test_passive_wall_friction_acts_upward():
    settings = {"State": "passive", "PassiveMethod": "coulomb", "Alpha": 4}
    pressure = 2 * trial_wedge.passive(30, 10, 4, 0) * 1200
    parts = [EARTH_SH([SAND | {"Delta": 10}], 10, settings, part) for part in ("horizontal", "vertical")]
    assert parts == approx([pressure * np.cos(np.radians(6)), -pressure * np.sin(np.radians(6))])


def test_at_rest_an_inclined_back_also_carries_the_soil_over_it():
    found = diagram([SAND], 10, State="rest", Alpha=20)
    assert found.resultants["earth"].force == approx(3000)
    assert found.vertical_force == approx(120 * 10 * 10 * tan(20) / 2)


@pytest.mark.parametrize(
    ("layer", "settings", "expected"),
    [
        ({}, {"FactorPhi": 1.25}, 1200 * rankine(24)),
        ({}, {"FactorTanPhi": 1.25}, 1200 * rankine(np.degrees(np.arctan(tan(30) / 1.25)))),
        ({"C": 140}, {"FactorC": 1.4}, 400 - 200 / 3**0.5),
        ({}, {"FactorGamma": 0.8}, 500),
        ({"Nu": 0.2}, {"State": "rest", "FactorNu": 0.8}, 400),
        ({}, {"RestShare": 0.25}, 450),
        ({}, {"RestShare": 0.5, "State": "passive"}, 2100),
        ({}, {"Mobilized": 0.8, "State": "passive"}, 1200 / rankine(24)),
        ({"C": 100}, {"Mobilized": 0.8}, 1200 * rankine(24) - 200 * tan(24) / tan(30) * tan(33)),
        ({"C": 100, "Phi": 0}, {"Mobilized": 0.8}, 1040),
    ],
)
def test_partial_factors_and_pressures_between_the_states(layer, settings, expected):
    assert EARTH_SH([SAND | layer], 10, settings) == approx(expected)


def test_broken_ground_follows_the_slope_near_the_top_and_the_level_below():
    rising, falling = (2 * trial_wedge.active(30, 0, 0, beta)[1] for beta in (20, -20))
    assert EARTH_SH([SAND], [1, 25], {"Beta": 20, "SlopeHeight": 2}) == approx([120 * rising, 27 * 40])
    assert EARTH_SH([SAND], [1, 25], {"Beta": -20, "SlopeHeight": 2}) == approx([120 * falling, 23 * 40])


def test_the_manuals_steep_slope_becomes_41_08_kpa():
    layers = [{"Thickness": 10, "Gamma": 20, "Phi": 17.5}]
    settings = {"Units": "si", "Beta": 45, "SlopeHeight": 3}
    assert "41.08" in diagram(layers, 6, **settings).warnings[0]
    with pytest.raises(InputError, match=r"41\.08.*AcceptWarnings"):
        EARTH_SH(layers, 2, settings)
    assert EARTH_SH(layers, 2, settings | {"AcceptWarnings": True}) == approx(100 * rankine(17.5))


def test_a_steep_slope_pushes_at_least_as_hard_as_its_trial_wedge():
    rng = np.random.default_rng(3)
    for phi, more, rise in rng.uniform([15, 3, 1], [40, 30, 15], (25, 3)):
        found = diagram([SAND | {"Phi": phi}], 20, Beta=phi + more, SlopeHeight=rise)
        wedge = trial_wedge.on_ground(phi, 0, 0, phi + more, H=20, gamma=120, rise=rise)
        assert found.resultants["earth"].force >= wedge


@pytest.mark.parametrize(("beta", "width"), [(0, 4), (0, 20), (15, 20)])
def test_the_virtual_back_over_a_heel_gives_rankines_thrust(beta, width):
    found = diagram([SAND], 16, Beta=beta, HeelDepth=16, HeelWidth=width)
    cos = np.cos(np.radians(beta))
    root = np.sqrt(cos**2 - 0.75)
    expected = 60 * (16 + width * tan(beta)) ** 2 * cos**2 * (cos - root) / (cos + root)
    assert found.resultants["earth"].force == approx(expected)


def test_the_wedge_and_the_thrust_on_it_together_carry_the_soil_over_the_heel():
    found = diagram([SAND | {"Thickness": 12}, SAND], 18, HeelDepth=16, HeelWidth=4)
    assert found.wedge_weight == approx(120 * 4 * 4 * tan(60) / 2)
    assert found.wedge_weight + found.vertical_force == approx(120 * 4 * 16)


def test_still_water():
    assert WATER_SH(10, {"State": "active"}) == 0
    assert WATER_SH([2, 10], {"WaterBehind": 4}) == approx([0, 374.4])
    assert WATER_SH([10, 20, 30], {"WaterBehind": 4, "WaterFront": 14}) == approx([374.4, 624, 624])
    assert WATER_SH(10, {"WaterFront": 4}) == approx(-374.4)


def test_seepage_loses_its_head_evenly_along_the_path():
    assert WATER_SH([14, 24, 28], SEEPAGE) == approx([624 * 2 / 3, 0, 0], abs=1e-9)
    assert EARTH_SH([SAND], 24, SEEPAGE) == approx((480 + 20 * (57.6 + 62.4 / 3)) / 3)
    front = SEEPAGE | {"State": "passive", "Side": "front", "GroundFront": 14}
    assert EARTH_SH([SAND], [10, 24], front) == approx([0, 3 * 10 * (57.6 - 62.4 / 3)])
    # Free water in the excavation is no part of the path.
    assert EARTH_SH([SAND], 24, front | {"GroundFront": 19}) == approx(3 * 5 * (57.6 - 62.4 * 10 / 25))


def test_heave_is_reported_and_leaves_no_passive_resistance():
    settings = {"WaterBehind": 0, "WaterFront": 20, "SeepageToe": 20.5}
    assert "Heave" in diagram([SAND], 20, **settings).warnings[0]
    assert not diagram([SAND], 14, **SEEPAGE).warnings
    front = settings | {"State": "passive", "Side": "front", "GroundFront": 20}
    with pytest.raises(InputError, match="layer 1: Heave"):
        EARTH_SH([SAND], 20.4, front)
    assert EARTH_SH([SAND], 20.4, front | {"AcceptWarnings": "yes"}) == 0


def test_a_pore_pressure_profile_sets_water_pressure_and_effective_stress():
    settings = PROFILE | {"PoreDepth3": 20, "PoreBehind3": 100, "PoreFront3": 40, "WaterBehind": 5}
    assert WATER_SH([2, 7.5, 15], settings) == approx([0, 150, 180])
    assert EARTH_SH([SAND], 15, settings) == approx((1800 - 200) / 3)
    with pytest.raises(InputError, match="21 is below the pore pressure profile"):
        WATER_SH(21, settings)


def test_forces_are_those_of_a_fine_sum_of_the_worksheet_functions():
    rng = np.random.default_rng(8)
    h = (np.arange(20_000) + 0.5) / 1000
    for _ in range(12):
        layers = [
            {"Thickness": t, "Gamma": 120, "Phi": rng.uniform(20, 35), "C": rng.uniform(0, 300), "Delta": 8}
            for t in (4, 7, 12)
        ]
        settings = {"Beta": rng.uniform(-19, 19), "SlopeHeight": 1.5, "RestShare": rng.choice([0, 0.3])}
        settings |= {"WaterBehind": rng.uniform(0, 9), "MinimumActive": rng.choice([0.2, 0])}
        found = diagram(layers, 20, **settings).resultants
        for name, pressure in (("earth", EARTH_SH(layers, h, settings)), ("water", WATER_SH(h, settings))):
            assert found[name] == approx((pressure.sum() / 1000, pressure @ h / pressure.sum()), rel=1e-7)


def test_the_total_takes_the_design_minimum_except_when_passive():
    loads = read_loads([{"Type": "uniform", "Q": 10, "K": 0.5}], Site((), 1).units)
    active = diagram([SAND], 16, loads, "caltrans")
    assert active.surcharge[active.depth == 10] == approx([72, 5])
    assert active.resultants["total"].force == approx(20 * 256 + 720 + 30)
    assert diagram([SAND], 16, loads, "caltrans", State="passive").surcharge == approx(30)
    geo4 = diagram([SAND], 16, loads, "caltrans", Surcharge="geo4")
    assert geo4.surcharge[geo4.depth == 10] == approx([72, 10 / 3])


@pytest.mark.parametrize(
    ("layer", "settings", "cause"),
    [
        ({"Delta": 31}, {}, r"layer 2 \(Clay\).*Delta is 31"),
        ({"GammaSat": 60}, {}, r"layer 2 \(Clay\).*it is 60"),
        ({"Gamma": 19}, {"WaterBehind": 3}, r"layer 2 \(Clay\).*19.*Units"),
        ({"Porosity": 0.3}, {}, "GammaSolid"),
        ({"Porosity": 0.3, "GammaSolid": 2.65}, {}, "2.65"),
        ({"Phi": 15}, {"Beta": 20}, r"layer 2 \(Clay\).*Beta is 20 and phi is 15"),
        ({"Phi": 15}, {"Beta": -20, "SlopeHeight": 3}, "Beta is -20"),
        ({"Phi": 15}, {"Beta": 20, "SlopeHeight": 3, "State": "passive"}, "Beta is 20"),
        ({}, {"Beta": 28, "FactorPhi": 1.25}, "phi is 24"),
        ({"Nu": 0.45}, {"State": "rest", "FactorNu": 0.8}, "0.5625"),
        ({"Thickness": 1}, {}, r"depth of 35 .*layer 2 \(Clay\), ends at 31"),
        ({}, {"SlopeHeight": 3}, "needs a slope"),
        ({}, {"HeelWidth": 3}, "HeelDepth"),
        ({}, {"HeelWidth": 3, "HeelDepth": 9, "State": "rest"}, "only in the active"),
        ({}, {"SeepageToe": 20, "WaterBehind": 3}, "needs both"),
        ({}, SEEPAGE | {"SeepageToe": 12}, "it is 12"),
        ({}, SEEPAGE | {"State": "passive"}, "set Side"),
        ({}, SEEPAGE | PROFILE, "not both"),
        ({}, PROFILE, "needs WaterBehind"),
        ({}, PROFILE | {"PoreDepth2": 4}, "4 after 5"),
        ({}, PROFILE | {"PoreBehind1": 9}, "must start"),
        ({}, {"FactorGamma": 1.35}, "divide"),
        ({"Delta": 20}, {"State": "passive", "PassiveMethod": "coulomb"}, "overestimates"),
    ],
)
def test_impossible_ground_is_refused_by_name(layer, settings, cause):
    with pytest.raises(InputError, match=cause):
        EARTH_SH([SAND, SAND | {"Name": "Clay"} | layer], 35, settings)
