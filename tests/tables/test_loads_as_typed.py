"""Load tables typed without reading the docs. Each is read right, or refused with its cause.

Each table is tried as a CSV file, as a worksheet range and as a workbook.
"""

import random

import pytest

from tests.tables.forms import FORMS, sample_in
from xl_surcharge import InputError
from xl_surcharge._core.loads import TYPE_WORDS
from xl_surcharge._core.units import SI, US
from xl_surcharge._tables.load_words import sample
from xl_surcharge._tables.loads import read_loads

STRIP = {"type": "strip", "Q": 300, "L1": 4, "L2": 14}
POINT = {"type": "point", "Q": 28_000, "L1": 6}
LINE = {"type": "line", "Q": 400, "L1": 2}
TRUCK = {"type": "hs20", "L1": 4}
TRACK = {"type": "e80", "L1": 15}
METRIC = {"type": "strip", "Q": 14.4 * 20.885434, "L1": 1.2 / 0.3048, "L2": 4.3 / 0.3048}
UNUSED = {"Q": 0, "Q2": 0, "K": 0, "L1": 0, "L2": 0, "Length": 0, "Y": 0, "Factor": 1, "Depth": 0}

# A bar stands for a new line.
IN_OTHER_WORDS = [
    ("Type,Q,L1,L2|Strip load,300,4,14|Point Load,28k,6,|LINE LOAD,400,2,", STRIP, POINT, LINE),
    ("Type,Q,To|Lateral pressure,100,10", {"type": "pressure", "Q": 100, "Q2": 100}),
    ("Type,Q,Q2,To|pressure,100,0,10", {"type": "pressure", "Q": 100}),
    ("Type,Q,L2,φ|Horizontal load,0.5 klf,4,30°", {"type": "horizontal", "Q": 500, "L2": 4}),
    ("Type,Q,L1,Depth,Height above wall|point,28000,6,-3,3", POINT | {"Depth": -3}),
    ("Pressure,300|Type,Q,L1,L2,Phi,Close to,Top|strip,300,4,14,32,gate,1", STRIP),
    ("Type,L1|HS-20,4|HS20-44,4|HS 20 truck,4", TRUCK, TRUCK, TRUCK),
    ("Type,L1|E-80,15|Cooper E80,15|Cooper E-80 loading,15", TRACK, TRACK, TRACK),
    ("Type,Q,Ka|Uniform surcharge,250,0.33", {"type": "uniform", "Q": 250, "K": 0.33}),
    ("Load Type,Magnitude,Distance from wall (ft)|Concentrated,28000#,6", POINT),
    ("Description,Type,Load (psf),Setback (ft),Width (ft)|Road,strip,300,4,10", STRIP),
    ("Load,Type,Pressure (ksf),Near edge,Far edge|Road,strip,0.3,4,14", STRIP),
    ("TYPE,Q (KSF OR KIPS),L1,L2|STRIP,0.3,4,14|POINT,28,6,", STRIP, POINT),
    ("Type,q (psf),x1 (ft),x2 (ft)|strip,300,4,14", STRIP),
    ('Type,"Load, Q (ksf)","Near edge, L1 (ft)","Far edge, L2 (ft)"|strip,.3,4,14', STRIP),
    ("Type,Surcharge psf,Distance to near edge,Distance to far edge|strip,300,4,14", STRIP),
    ("load_type,load_kips,distance_ft|point,28,6", POINT),
    ("Type,Force (k),Offset from wall,Offset along wall|point,28,6,10", POINT | {"Y": 10}),
    ("Type,Q,L1,Width|strip,300,4,120 in|line,400,2,2", STRIP, LINE),
    ("Type,Q,L1,L2,Width|strip,300,4,,10|strip,300,4,14,", STRIP, STRIP),
    ("Type,Q,L1,B,Length|Rectangular,300,4,10,20", STRIP | {"type": "area", "Length": 20}),
    ("Type,Q1,Q2,L1,Width|ramp,300,600,4,10", STRIP | {"type": "ramp", "Q2": 600}),
    ("Type,Q,L1,Load factor,Load depth|point,28000,6,1.75,3", POINT | {"Factor": 1.75, "Depth": 3}),
    ("Type,Q,L1,L2,Factor,Depth,Traffic|point,28000,6,N/A,-,—,n/a", POINT),
    ("Type,Load,Setback|HS-20,72 kips,4|point,28 K,6", TRUCK, POINT),
    ("Type,Q,L1,Include|point,28000,6,yes|line,400,2,no|,,,no", POINT),
    ("Type,Q,L1,Include?|point,28000,6,|line,400,2,FALSE", POINT),
    ("Type,Q,L1,L2|strip,300 lb/sq ft,4,14|line,400 lbs per ft,2,", STRIP, LINE),
    ('Type,Q,"L1""",L2\'|strip,300,48,14', STRIP),
]
UNITS_ANYWHERE = [
    (",,Load (ksf),Distance (ft),|Name,Type,Q,L1,L2|A,strip,0.3,4,14", STRIP),
    ("Load,,Pressure (kPa),Distance from wall (m),|Name,Type,Q,L1,L2|A,strip,14.4,1.2,4.3", METRIC),
    (",K,FT|Type,P,L1|point,28,6", POINT),
    ("Type,Q,L1|,K,FT|point,28,6", POINT),
    ("Boom,30,m||Type,Q,L1|point,28000,6", POINT),
    (",kips,ft|Type,Q,L1|point,28,6", POINT),
    ("Type,Q,L1,L2|,(kPa),(m),(m)|strip,14.4,1.2,4.3", METRIC),
    ("Type,Q,L1|,k,ft|point,28,6", POINT),
    ("Type,Q,Unit,L1,L2|strip,0.3,ksf,4,14|point,28,kips,6,|line,400,plf,2,", STRIP, POINT, LINE),
    ("Type,Q,L1,L2,Units|strip,0.3,4,14,ksf", STRIP),
    ("Type,Q,,L1,,Notes|point,28,kips,72,in,", POINT),
    ("Name,Type,Load,Distance (m),|,,(kPa),Near,Far|A,strip,14.4,1.2,4.3", METRIC),
    ("Name,Type,Q,Distances,|,,,L1,L2|A,strip,300,4,14", STRIP),
    ("Name,Type,Load,Edges (ft),|,,Q,L1,L2|A,strip,300,4,14", STRIP),
    ("Load,Load,Load,Near,Far|Name,Type,Magnitude,Edge,Edge|,,ksf,ft,ft|A,strip,0.3,4,14", STRIP),
    ("Type,Q,L1,Traffic|,kips,ft,Y/N|point,28,6,N", POINT),
    ("Surcharge loads (kips and ft)|Type,Q (kips),L1|point,28,6", POINT),
]
# These gave the right loads in the first release.
AS_BEFORE = [
    ("No.,Type,Q,L1|1,point,28000,6|2,line,400,2", POINT, LINE),
    ("Mark,Type,Q,L1,Sheet,Rev|101,point,28000,6,4,2", POINT),
    ("Type,Q,L1,Count,IM,Embedment,Station,Elevation|point,28000,6,1,1,0,0+00,0", POINT),
    ("Type,Q,L1,IM,Factor|point,28000,6,33%,1.33", POINT | {"Factor": 1.33}),
    ("Type,Q,L1,Count,Factor|point,28000,6,2,2", POINT | {"Factor": 2}),
    ("Type,Q,L1,Elevation,Depth|point,28000,6,97,3|line,400,2,100,", POINT | {"Depth": 3}, LINE),
    ("Type,Q,L1,Station,Y|point,28000,6,12+50,10", POINT | {"Y": 10}),
    ("Type,Q,L1,L2,From,To|strip,300,4,14,Grid A,Grid C", STRIP),
    ("Type,Q,L1,L2,Station|strip,300,4,14,12+50", STRIP),
    ("Type,Q,L1,L2,Use,Case|strip,300,4,14,Parking,LL|line,400,2,,Barrier,DL", STRIP, LINE),
    ("Type,Dead,Live,Q,L1,Load (kips),Distance (m)|point,20000,8000,28000,6,28,1.83", POINT),
    ("Name,Type,Q,L1|Total crane load,point,28000 lb,6 ft 0 in", POINT),
    ("Type,Q,L1,Width (in)|line,400,2,24", LINE),
    ('Type,Q,L1,Height|point,"28,000",6,"1,5"', POINT),
    ("Type,L1,Axles|hs20,4,3", TRUCK),
    ("Loads (lb and ft)|Type,Q,L1|point,28000,6", POINT),
    ("Crane with a 28 kip outrigger at the 6 m pit|Type,Q,L1|point,28000,6", POINT),
    ('"120 N Main St, Erie, PA",By: Kip M,Report by PSI,Job in progress|Type,Q,L1|point,28000,6', POINT),
    ("Crane weight (kips),120||Type,Q,L1|point,28000,6", POINT),
    ("Point load,28000||Type,Q,L1|point,28000,6", POINT),
    (",,,Weight (kips)|Type,Q,L1,Gross|point,28000,6,112", POINT),
    ("Name,Type,Q,L1,Notes,Checked|50 ton crane,point,28000,6,28 kips converted from kN,N", POINT),
    ('Type,Q,L1,Notes|point,28000,6,"rated in tons, see chart"', POINT),
    ("Group,Type,Q,L1|Traffic,,,|,point,28000,6|Total,,,", POINT),
    ("Name,Type,L1|Traffic,hs20,4|Total,hs20,4", TRUCK, TRUCK),
    ("Type,Q (psf or lb),Units,L1|point,28000,lb,6", POINT),
]
REFUSED = [
    ("Surcharge loads (kips and ft)|Name,Type,Q,L1|Crane,point,28,6", r"names kips.*Q \(kips\) or Q \(lb\)"),
    ("Loads in kips||Type,Q,L1,L2|strip,0.3,4,14", "names kips.*read in psf"),
    ('Units:,"kN, m"||Type,Q (kN),L1|point,90,2', "names m, but L1"),
    ("All dimensions in mm||Type,Q,L1|point,28000,1800", "names mm"),
    ('"UNITS: K, FT"|Type,Q,L1|point,28,6', "names K"),
    ("DISTANCES IN M|Type,Q,L1|point,28000,2", "names M"),
    ("Loads x1000|Type,Q,L1|point,28,6", "names thousands"),
    (",,Bottom,|Type,Q,Depth,K|uniform,100,10,1", "Depth is not the same"),
    ("Type,Q,L1,LL factor|point,28000,6,1.75", "whole multiplier"),
    ("Type,Q,L1,Width|Strip footing,2500,6,3", "line with the load per length"),
    ("Pier 4 (SI units)|Type,Q,L1|point,90,2", "names SI"),
    (",Load (tons),|Type,Q,L1|point,14,6", "names tons"),
    ("Type,Q,L1|,tons,ft|point,14,6", '"tons" is not a unit'),
    ("Type,Load (t),L1|point,14,6", '"t" is not a unit'),
    (",Load (kips),|Type,Q (lb),L1|point,28,6", "not the one in the header"),
    ("Type,Q (lb),L1|,kips,ft|point,28,6", "not the one in the header"),
    ("Type,Q (psf),Unit,L1,L2|strip,0.3,ksf,4,14", "one unit in the header and another beside"),
    (",,Distance (m),,|Type,Q,L1,L2,Depth|strip,300,1,4,2", "names m, but Depth"),
    ("Type,Q,L1 (m),L2|strip,300,1.2,4.3", r"L2 \(m\) or L2 \(ft\)"),
    ("Type,Q (ksf),Q2,L1,L2|ramp,0,0.6,4,14", "names ksf, but Q2"),
    ("Type,Q,L1,Notes|point,28,6,in kips", "names kips"),
    ("Name,Type,Q,L1|Crane (kips),point,28,6", "names kips"),
    ("Notes,Type,Q,L1|,point,28,6|All loads are in kips,,,", "row 3 names kips"),
    ("Type,Q,L1,Loads in kips|point,28,6,", "names kips"),
    ("Type,Q,L1,L2,Embedment|strip,2000,4,7,5", "below the top of the wall.*name it Depth"),
    ("Type,Q,L1,L2,Df (ft)|strip,2000,4,7,5", "name it Depth"),
    ("Type,Q,L1,L2,Footing depth|strip,2000,4,7,5'-6\"", "name it Depth"),
    ("Type,Q,L1,IM|point,28000,6,1.33", "1.33 for an impact of 33 %"),
    ("Type,Q,L1,Impact (%),Factor|point,28000,6,33,1.75", "whole multiplier"),
    ("Type,Q,L1,Impact factor|point,28000,6,0.33", "whole multiplier"),
    ("Type,Q,L1,Count|point,28000,6,1|point,28000,9,4", "in row 3, but a row is one load"),
    ("Type,Q,L1,No. of wheels|point,16000,6,2", "a row is one load"),
    ("Type,Q,L1,Spacing|point,16000,6,8", "its own Y"),
    ("Type,Q,L1,Include|point,28000,6,x|line,400,2,", "row 3: column Include is blank"),
    ("Type,Q,L1,Active|point,28000,6,no", "named Include"),
    ("Type,Q,L1,Elevation|point,28000,6,95", "top of the wall, less the load's"),
    ("Type,Q,L1,Station|point,28000,6,12+50|point,28000,6,12+90", "Add a Y column"),
    ("Type,Q,K,Bottom depth|uniform,100,1,10", "type pressure.*Depth is not the same"),
    ("Type,Q,K,Depth,To|uniform,100,1,0,10", "does not use To"),
    ("Type,Q,Depth,To|pressure,100,10,4", "To must be deeper than Depth"),
    ("Type,Q,Q2|pressure,100,50", "Q2 needs To"),
    ("Type,Q,To|pressure,100,0", "To must be a number above 0"),
    ("Type,Q,L1,L2|pressure,100,4,10", "on the ground is type strip"),
    ("Type,Q,To|Lateral load,100,10", "type pressure.*type horizontal"),
    ("Type,Q,Width,Phi|horizontal,500,4,30", "no L2 column"),
    ("Type,Q,L2|horizontal,500,4", "no Phi column"),
    ("Type,Q,L2,Phi|horizontal,500,0,30", "far edge, must be above 0"),
    ("Type,Q,L1,Method|line,500,4,usace", '"caltrans" or "elastic"'),
    ("Type,Q,L1,Height above wall|point,28000,6,3", "as a negative Depth"),
    ("Type,Q,L1,Scenario|point,28000,6,#REF!", "names split by semicolons"),
    ("Name,Type,Load (psf),Offset (ft),Width (ft)|Road,strip,300,4,10", "back from the wall, or along it"),
    ("Type,Q,X,Y|point,28000,6,0", "If it is the distance from the wall face"),
    ("Type,Q,L1,Excavation depth|point,28000,6,16", "If it is how far below the top of the wall the load"),
    ("Type,Load,Live load,Setback|point,20000,8000,6", "whole load"),
    ("Type,Pressure,L1|point,3000,6", 'takes a force, but its column is "Pressure"'),
    ("Type,Near edge|e80,11", "track's center"),
    ("Type,Load,Setback|hs20,90 kips,4", "does not use Q"),
    ("Type,Q,L1,L2,Horizontal load|strip,2000,4,7,500", "of type horizontal"),
    ("Type,Q,L1,L2,Eccentricity|strip,2000,4,7,0.5", "effective width"),
    ("Type,Q,K,Setback|uniform,250,0.3,5", "a load with edges is a strip"),
    ("Type,L1|HL-93,4", "only truck is the HS-20"),
    ("Type,L1|HS-25,4", "only truck is the HS-20"),
    ("Type,L1|Cooper E90,15", "1.125 for E90"),
    ("Type,Q,L1,L2|UDL,300,4,14", "or a strip from L1 to L2"),
    ("Type,Q,L1,L2|Triangular,600,4,14", "type ramp"),
    ("Type,Q,L1|Outrigger,28000,6", "a force is type point"),
    ("Name,Q,L1,L2|Road,300,4,14", "no Type column"),
    ("Type,Weight,L1|point,28000,6|point,9000,8", r"^[^\n]*there is no Q column"),
    ("Type,Q,L1|point,28000,6||Type,Q,L1|line,400,2", "repeats the header"),
    ("Traffic,strip,300,4,14", "no header row"),
]


def numbers_of(load):
    return {"type": load.kind.word, **{name: getattr(load, name) for name in UNUSED}}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("case", IN_OTHER_WORDS + UNITS_ANYWHERE + AS_BEFORE, ids=lambda case: case[0])
def test_a_plain_meaning_is_read(tmp_path, form, case):
    text, *expected = case
    found = [numbers_of(load) for load in read_loads(form(text, tmp_path), US)]
    assert found == [pytest.approx(UNUSED | load) for load in expected]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("text", "cause"), REFUSED)
def test_any_other_is_refused_with_its_cause(tmp_path, form, text, cause):
    with pytest.raises(InputError, match=f"(?s){cause}") as raised:
        read_loads(form(text, tmp_path), US)
    assert "Rename it" not in str(raised.value)


@pytest.mark.parametrize("units", [US, SI])
def test_the_sample_in_a_refusal_works(tmp_path, units):
    with pytest.raises(InputError) as raised:
        read_loads([["Size", "Type"], *([1, word] for word in TYPE_WORDS)], units)
    assert sample_in(raised.value) == sample(TYPE_WORDS, units)
    for form in FORMS:
        loads = read_loads(form(sample_in(raised.value), tmp_path), units)
        assert tuple(load.kind.word for load in loads) == TYPE_WORDS


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Type,Q,L1,Notes,Owner|point,28000,6,see plan,", []),
        ("Type,Q,L1,L2,Width|strip,300,4,14,10", []),
        (
            "Name,Type,Q,L1,Boom,Owner|Crane,point,28000,6,120 ft,City",
            ['loads, columns "Boom", "Owner" are ignored. Name a column of remarks Notes.'],
        ),
        ("Type,Q,L1,Include|point,28000,6,no", ["loads, row 2: Include is no, so this load is left out."]),
        (
            "Type,Q,L1,L2,Width|strip,300,4,14,12",
            ["loads, row 2: L2 is 14, but L1 + Width is 16. L2 is used: correct whichever is wrong."],
        ),
        (
            "Type,Q,L1,Width|line,400,2,2",
            ["loads, row 2: column Width is 2, but type line does not use Width. It is ignored."],
        ),
    ],
)
def test_what_is_ignored_is_noted(text, expected):
    notes = []
    read_loads(FORMS[1](text, None), US, notes=notes)
    assert notes == expected


def with_unit(rng, place, unit):
    """A table of one force of 28, in a random order of columns, with its unit in this place."""
    name = rng.choice(["Q", "Load"])
    label = rng.choice(["Load ({})", "Loads in {}", "({})"]).format(unit)
    # Each column runs down: above the header, the header, under it, the load, and a footnote.
    blank = [None] * 5
    sizes = {
        "cell": [[None, name, None, f"28 {unit}", None]],
        "heading": [[None, f"{name} ({unit})", None, 28, None]],
        "above": [[label, name, None, 28, None]],
        "under": [[None, name, unit, 28, None]],
        "beside": [[None, name, None, 28, None], [None, "Unit", None, unit, None]],
    }
    size = sizes.get(place, [[None, name, None, 28, None]])
    others = [("Name", "A"), ("Type", "point"), ("L1 (ft)", 6)]
    groups = [size, [blank], *([[None, heading, None, cell, None]] for heading, cell in others)]
    rng.shuffle(groups)
    rows = [list(row) for row in zip(*(column for group in groups for column in group), strict=True)]
    stray = [None] * len(rows[0])
    stray[rng.randrange(len(stray))] = rng.choice([label, f"Units: {unit}", f"All loads are in {unit}."])
    return {"title": [stray, [], *rows], "footnote": [*rows, stray]}.get(place, rows)


@pytest.mark.parametrize("place", ["cell", "heading", "above", "under", "beside"])
def test_a_unit_that_belongs_to_the_number_is_always_used(place):
    rng = random.Random(4)
    for _ in range(60):
        unit, size = rng.choice([("kips", 1000), ("KIPS", 1000), ("k", 1000), ("kN", 224.808943)])
        rows = with_unit(rng, place, unit)
        assert [load.Q for load in read_loads(rows, US)] == pytest.approx([28 * size]), rows
        with pytest.raises(InputError, match="A ton may be"):
            read_loads(with_unit(rng, place, "tons"), US)


@pytest.mark.parametrize("place", ["title", "footnote"])
def test_a_unit_that_stands_apart_is_refused_unless_it_is_the_jobs(place):
    rng = random.Random(5)
    for _ in range(60):
        assert [load.Q for load in read_loads(with_unit(rng, place, "lb"), US)] == [28]
        with pytest.raises(InputError):
            read_loads(with_unit(rng, place, rng.choice(["kips", "KIPS", "k", "kN", "tons"])), US)


@pytest.mark.parametrize(
    ("cell", "names"),
    [(" East ;west; ", ("East", "west")), (1.0, ("1",)), (2, ("2",)), (None, ()), ("-", ())],
)
def test_scenarios_are_kept_as_typed(cell, names):
    (load,) = read_loads([["Type", "L1", "Scenario", "Case"], ["hs20", 4, cell, "LL"]], US)
    assert load.scenarios == names
