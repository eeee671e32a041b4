import random

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from xl_surcharge import InputError
from xl_surcharge._core.soil.model import LAYER_NUMBERS, SETTINGS, Layer, PorePoint, Settings, WordSetting
from xl_surcharge._core.units import SI, US
from xl_surcharge._tables.soil import read_layers, read_settings, read_soil
from xl_surcharge.udfs import EARTH_SH, WATER_SH, WEDGE_SH

LAYERS = "Name,Thickness,Gamma,Phi\nSand,20,120,30\n"


@pytest.fixture
def soil(tmp_path):
    def read(settings=None, overrides=(), layers=LAYERS, units=US, earlier=None, encoding="utf-8"):
        paths = []
        for name, text in (("layers.csv", layers), ("settings.csv", settings)):
            paths.append(text and tmp_path / name)
            if text:
                paths[-1].write_text(text, encoding=encoding)
        return read_soil(*paths, dict(overrides), units, earlier)

    return read


def test_layers_as_people_type_them():
    table = [
        ["Boring B-2"],
        [None, " PHI' (deg)", "thickness", "Gamma (kcf)", "c", "Porosity", "Gamma Solid", "Notes"],
        [None, "30°", "12'-6\"", 0.12, "0.2 ksf", "35%", "165 pcf", "dense"],
    ]
    assert read_layers(table, US)[0] == approx(Layer(12.5, 120, 30, C=200, Porosity=0.35, GammaSolid=165))
    assert read_layers(table, SI)[0].Thickness == approx(3.81)


@pytest.mark.parametrize(
    ("header", "cause"),
    [("Su", "name it C"), ("GamaSat", "Rename it GammaSat"), ("Beta", "a setting")],
)
def test_a_column_that_would_be_dropped_is_refused(header, cause):
    with pytest.raises(InputError, match=cause):
        read_layers([["Thickness", "Gamma", "Phi", header], [9, 120, 30, 5]], US)


def test_all_faults_come_at_once_with_file_row_and_layer(soil):
    with pytest.raises(InputError, match=r"(?s)layers.csv has 2 faults.*row 2 \(A\), layer 1.*-1.*row 3.*95"):
        soil(layers="Name,Thickness,Gamma,Phi\nA,-1,120,30\nB,4,120,95\n")
    with pytest.raises(InputError, match=r"(?s)settings.csv has 2 faults.*row 1.*Is it WaterBehind.*row 2"):
        soil("WaterBehnd,3\nBeta,4 ft\n")


def test_empty_settings_are_refused_where_they_were_asked_for(soil):
    with pytest.raises(InputError, match="no settings"):
        soil("\n")
    with pytest.raises(InputError, match="blank"):
        WATER_SH(3, [[None, None]])


def test_limits():
    with pytest.raises(InputError, match="limit is 100"):
        read_layers([{"Thickness": 1, "Gamma": 120, "Phi": 30}] * 101, US)
    with pytest.raises(InputError, match="no layers"):
        read_layers([["Thickness", "Gamma", "Phi"]], US)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("State,rest\nWaterBehind,7.5\nMinimumActive,yes\n", "utf-8-sig"),
        ("Soil settings\n\n;Setting;Value\n;STATE; Rest\n;water behind;7,5\n;MinimumActive;x\n", "cp1252"),
        ("State\trest\nWaterBehind (in)\t90\nMinimumActive\tTRUE\nBeta\t\n", "utf-16"),
        ("State,rest,,\nWaterBehind,2.5,yd,from boring 2\nMinimumActive,Y\nWaterFront,none\n", "utf-8"),
    ],
)
def test_settings_as_people_type_them(soil, text, encoding):
    expected = Settings(State="rest", WaterBehind=7.5, MinimumActive=0.2)
    assert soil(text, encoding=encoding).settings == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("State,rest\nstate,active\n", "set twice"),
        ("WaterBehind,7,5\n", "second value"),
        ("WaterBehind,,7\n", "farther to its right"),
        ("WaterBehind = 7\nState,rest\n", "not a setting"),
        ("State rest\nBeta,3\n", "not a setting"),
        ("Colour,red\n", "not a setting"),
        ("Units,si\n", "--units si"),
        ("PoreDepth2,4\nPoreBehind2,0\n", "PoreDepth1 is missing"),
        ("Just a title\n", "no settings"),
    ],
)
def test_settings_that_would_be_lost_are_refused(soil, text, cause):
    with pytest.raises(InputError, match=cause):
        soil(text)


def test_a_functions_settings_choose_the_units_of_every_table():
    settings = [["WaterBehind", "10 ft"], ["Units", "SI"]]
    assert read_settings(settings).WaterBehind == approx(3.048)
    layers = [["Thickness", "Gamma", "Phi"], ["30 ft", 18, 30]]
    assert WEDGE_SH([["Type", "Q", "K"], ["uniform", "3000 Pa", 1]], layers, 1, settings) == approx(1)


def test_flags_win_over_the_table_and_the_table_over_the_package(soil):
    profile = "PoreDepth1,2\nPoreBehind1,0\nPoreDepth2,20\nPoreBehind2,900\n"
    earlier = soil(f"State,rest\nBeta,5\nWaterBehind,2\nWaterFront,9\n{profile}")
    assert soil(layers=None, earlier=earlier) == earlier
    flags = {"beta": "7", "WaterFront": "", "PoreBehind2": "1 ksf"}
    later = soil("Beta,6\nAlpha,3\n", flags, layers=None, earlier=earlier)
    points = (PorePoint(2, 0), PorePoint(20, 1000))
    assert later.settings == Settings(State="rest", Beta=7, Alpha=3, WaterBehind=2, pore_points=points)
    with pytest.raises(InputError, match="--soil"):
        soil("Beta,6\n", layers=None)


def test_any_tables_give_numbers_or_an_input_error():
    rng = random.Random(7)
    odd = [None, 0, 1e-300, 0.3, 0.8, 1, 5, 20, 30, 89.999, -5, -30, 130, 1e15, "x", "#N/A", True, "3 m"]
    loads = [{"Type": "strip", "Q": 300, "L1": 2, "L2": 9}, {"Type": "uniform", "Q": 100, "K": 1}]
    h, answered = np.array([0, 3, 11.0]), 0
    for _ in range(1000):
        layers = [{"Thickness": 6, "Gamma": 120, "Phi": 30} for _ in range(2)]
        # With an odd value in both tables each time, nine in ten would be refused before any equation ran.
        if rng.random() < 0.5:
            rng.choice(layers)[rng.choice(list(LAYER_NUMBERS))] = rng.choice(odd)
        settings = {
            setting.name: rng.choice(setting.words if isinstance(setting, WordSetting) else odd[:12])
            for setting in rng.sample(list(SETTINGS.values()), rng.randint(1, 3))
        }
        try:
            WATER_SH(h, settings)
            assert (EARTH_SH(layers, h, settings) >= 0).all()
            assert (WEDGE_SH(loads, layers, h, settings) >= 0).all()
            answered += 1
        except InputError as error:
            assert "nan" not in str(error).split(), settings  # noqa: PT017
    assert answered > 200
