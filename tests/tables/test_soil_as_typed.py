"""Layers and settings typed without reading the docs. Each is read right, or refused with its cause."""

import datetime
import math

import pytest

from tests.tables.forms import FORMS, as_csv, as_range, sample_in
from xl_surcharge import InputError
from xl_surcharge._core.soil.model import Layer, Settings
from xl_surcharge._core.units import SI, US
from xl_surcharge._tables.soil import read_layers, read_settings, read_soil

SAND = Layer(20, 120, 30)
PCF_PER_KN_M3 = 6.3658804
METRIC = Layer(20 / 0.3048, 18 * PCF_PER_KN_M3, 30)
TWO_TO_ONE = math.degrees(math.atan(0.5))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("text", "layer"),
    [
        (",Depth (m),Unit weight (kN/m3),,|Name,Thickness,Gamma,GammaSat,Phi|Sand,20,18,,30", METRIC),
        (
            ",Unit weight (kN/m³),,|Thickness (m),Gamma,GammaSat,Phi|20,18,20,30",
            METRIC._replace(GammaSat=20 * PCF_PER_KN_M3),
        ),
        (
            "Soil,Thickness (ft),Unit Weight (pcf),Friction Angle (deg),Cohesion (ksf)|SM,20,120,30,0.2",
            SAND._replace(C=200),
        ),
        ("Layer,Thk,γ,γsat,φ',c',δ|1,20,120,125,30,-,15", SAND._replace(GammaSat=125, Delta=15)),
        (
            'Layer thickness,Moist unit wt.,Sat. unit weight,"Friction angle, ϕ"|20,120,125,30',
            SAND._replace(GammaSat=125),
        ),
        (
            "Layer,Unit,Saturated,Friction|Thickness,Weight,Unit weight,Angle|ft,pcf,pcf,deg|20,120,125,30",
            SAND._replace(GammaSat=125),
        ),
        ("Top,Bottom,Thickness,Gamma,Phi,N,SPT N60,USCS|0,20,20,120,30,15,18,SP", SAND),
        ("Boring B-2 (by PSI)|Thickness,Gamma,Phi,Moisture (%),Dry unit weight|20,120,30,12,107", SAND),
        # Rankine's and Jaky's values for this φ, rounded as a report gives them.
        (
            "Thickness,Gamma,Phi,Ka,K0,Kp,Active EFP|20,120,30,0.33,0.5,3,40",
            SAND._replace(Ka=0.33, K0=0.5, Kp=3),
        ),
        ("Thickness,Gamma,Phi,Ko|20,120,30,0.6", SAND._replace(K0=0.6)),
        ("Thickness,Gamma,Active earth pressure coefficient|20,120,0.45", Layer(20, 120, Ka=0.45)),
        ("Thickness,Gamma,K|20,120,0.45", Layer(20, 120, K=0.45)),
        ("Thickness,EFP (psf/ft)|20,45", Layer(20, EFP=45)),
        ("Thickness,Equivalent fluid pressure|20,45", Layer(20, EFP=45)),
        ("Thickness,Gamma,Phi,Ks|20,120,30,90", SAND),
    ],
)
def test_layers_with_a_plain_meaning_are_read(tmp_path, form, text, layer):
    (found,) = read_layers(form(text, tmp_path), US)
    assert found[:-1] == pytest.approx(layer[:-1])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Thickness,Gamma,Phi,Active pressure (psf/ft)|20,100,30,45", "State active, name it EFP"),
        ("Thickness,Ka|20,0.45", "no Gamma column"),
        ("Thickness,Gamma|20,110", "no Phi column"),
        ("H,Gamma,Phi|20,120,30", "If it is the layer's own thickness"),
        ("Thickness,Dry unit weight,Phi|20,105,30", "no Gamma column"),
        ("Layer,Submerged,Friction|Thickness,Unit weight,Angle|20,58,30", "no Gamma column"),
        (",Dry,|Thickness,Density (pcf),Phi|20,105,30", "no Gamma column"),
        ("Thickness,γ',Phi|20,58,30", "submerged weight"),
        ("Thickness,Gamma,Phi,Su|20,120,30,800", "goes with a Phi of 0"),
        ("Thickness,Gamma,Phi,Gs|20,120,30,2.65", "not their specific gravity"),
        ("Thickness,Gamma,Phi,Depth to water|20,120,30,5", "Set WaterBehind"),
        ("Thickness,Gamma,Phi,Backslope|20,120,30,2:1", "Set Beta"),
        ("Thickness,Gamma,Phi,Include|20,120,30,no", "every layer counts"),
        ("Soil profile (metric)|Thickness,Gamma,Phi|6,18,30", "names SI"),
        ("Kips and feet|Thickness,Gamma,Phi|20,0.12,30", "but Gamma has no unit"),
    ],
)
def test_other_layers_are_refused_with_their_cause(tmp_path, form, text, cause):
    with pytest.raises(InputError, match=f"(?s){cause}"):
        read_layers(form(text, tmp_path), US)


def test_a_fluid_pressure_for_another_state_is_only_noted(tmp_path):
    layers, notes = as_csv("Thickness,Gamma,Phi,Passive EFP|20,120,30,250", tmp_path), []
    assert read_soil(layers, None, {}, US, None, notes=notes).layers == (SAND,)
    assert len(notes) == 1
    assert 'column "Passive EFP" is ignored' in notes[0]
    with pytest.raises(InputError, match="name it EFP"):
        read_soil(layers, None, {"State": "passive"}, US, None)


@pytest.mark.parametrize("units", [US, SI])
def test_the_samples_work(units):
    with pytest.raises(InputError) as raised:
        read_layers([["Soil", "Phi"], ["Sand", 30]], units)
    assert read_layers(as_range(sample_in(raised.value), None), units)[0].Phi == 30
    with pytest.raises(InputError) as raised:
        read_settings([["Color", "red"]])
    assert read_settings(as_range(sample_in(raised.value), None)).WaterBehind == 10


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *(
            (text, {"Beta": TWO_TO_ONE})
            for text in ("Beta,2H:1V", "Beta,1V:2H", "Backslope,2h to 1v", "Beta (H:V),2:1", "β,2:1,H:V")
        ),
        ("Beta,50%", {"Beta": TWO_TO_ONE}),
        ("Beta,-2H:1V", {"Beta": -TWO_TO_ONE}),
        ("Beta,level|WaterBehind,n/a", {}),
        ("State,At-rest|Units,metric", {"State": "rest", "Units": "si"}),
        ("Parameter,Value,Unit|Depth to groundwater,3,m", {"WaterBehind": 3 / 0.3048}),
        ("Water Street slope repair 2024|Water table depth (ft),8", {"WaterBehind": 8}),
        ("Groundwater|WaterBehind,8,2.4 m in the report", {"WaterBehind": 8}),
    ],
)
def test_settings_with_a_plain_meaning_are_read(tmp_path, form, text, expected):
    assert read_settings(form(text, tmp_path))[:-2] == pytest.approx(Settings(**expected)[:-2])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Beta,2:1", "which number is the horizontal one"),
        ("Beta,2H:1H", "which number is the horizontal one"),
        ("Beta,0H:1V", "below 90"),
        ("Depths in meters|WaterBehind,3", "names meters"),
        ("Setting,Value (m)|WaterBehind,3", "names m"),
        ("WaterBehind,3,meters below the top", "names meters"),
        ("WaterBehind,3,from boring 2,m", "names m"),
        ("Water table at 5 ft|State,active", "no value beside it"),
        ("Water table,95", "Is it WaterBehind.*Depth of the water table"),
        ("10,Beta", "Start the row with the name"),
        ("State,active,passive", "second value"),
        ("State,Beta|active,10", "a row of its own"),
        ("State,active|* From the soils report", "A note goes to the right"),
    ],
)
def test_other_settings_are_refused_with_their_cause(tmp_path, form, text, cause):
    with pytest.raises(InputError, match=cause):
        read_settings(form(text, tmp_path))


def test_a_slope_that_excel_made_a_time_of():
    with pytest.raises(InputError, match="2H:1V, or in degrees"):
        read_settings([["Beta", datetime.time(2, 1)]])
