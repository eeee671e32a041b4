"""Loads and layers that are described in other terms than ours. Each is read as meant, and says how."""

import math
import random
import re
from itertools import accumulate, pairwise

import pytest

from tests.tables.forms import FORMS, as_range
from xl_surcharge import InputError, calculate
from xl_surcharge._core.units import SI, US
from xl_surcharge._tables.loads import read_loads
from xl_surcharge._tables.soil import read_layers

STRIP = ("strip", 300, 4, 14, 0)
PAD = ("area", 6000, 4, 9, 5)
POINT = ("point", 28_000, 6, 0, 0)
LINE = ("line", 400, 2, 0, 0)

LOADS = [
    ("Type,Q,L1,Width,Length|area,150 kips,4,5,5", "spread over the area: 6,000 psf", PAD),
    ("Type,Load,Unit,L1,L2,Length|Footing,150000,lb,4,9,5", "spread over the area", PAD),
    ("Name,Weight (kips),Center,Size|F1,150,6.5,5 by 5 ft", "less half the width: 4 ft", PAD),
    ("Type,Height (ft),Unit weight (pcf),L1,L2|strip,3,100,4,14", "height times.*300 psf", STRIP),
    ("Type,Q,Height,Density,L1,L2|Stockpile,,36 in,100 pcf,4,14", "height times", STRIP),
    ("Type,Q,Center (ft),Width (ft)|strip,300,9,10|line,400,2,", "to the center", STRIP, LINE),
    ("Type,Q,Distance (ft)|strip,300,4 to 14|line,400,2", "both edges", STRIP, LINE),
    ("Type,Q,L1|strip,300,48 - 168 in|strip,300,4'–14'", "both edges", STRIP, STRIP),
    ("Type,Q,From,To|strip,300,4,14", '"From" is read as L1', STRIP),
    ("Type,Q,Start,End|strip,300,4,14", '"End" is read as L2', STRIP),
    (
        "Q,L1,L2|300 psf,4,14|400 plf,2,|28 kips,6,",
        "strip in row 2; line in row 3; point",
        STRIP,
        LINE,
        POINT,
    ),
    ("Pressure,Setback,Width|300,4,10", "type follows", STRIP),
    ("Name,Type,Q,L1,L2|A,,300 psf,4,14", "type follows", STRIP),
    ("Type,Pressure,Point load,L1,L2|strip,300,,4,14|point,,28000,6,", "read as Q", STRIP, POINT),
    ("Name,Type,Q,L1|CRANES,,,|A,point,28000,6|* From the chart,,,", '"CRANES" in row 2', POINT),
    ("Type,Q,L1|point,28000,6|Note:,see sheet S-2,", "text alone", POINT),
    ("Name,Type,Q,L1|A,point,28000,6|Total,,28000,", "row of totals", POINT),
    ("Name,Q (kips),L1|Total crane load,28,6|Total of B,28,6|Total,56,12", "row 4.*totals", POINT, POINT),
    ("Name,Q (kips),L1,Basis|A,28,6,Total|B,28,6,Total", "type follows", POINT, POINT),
    (
        "Name,Road,Crane|Type,strip,point|Q,300,28000|L1,4,6|L2,14,",
        "each column is read as a row",
        STRIP,
        POINT,
    ),
    ("Type,Q,L1,Weight,Center|line,400,2,,|,,,28 kips,6", "point in row 3", LINE, POINT),
    ("Q (psf),Extent|300,4 - 14", "both edges", STRIP),
    ("Type,Q,L1,L2,From,To|strip,300,4,14,100,160", "does not use To", STRIP),
]
UNCERTAIN_LOADS = [
    ("Type,Q,L1,L2,Length|area,2k,4,9,5", "must be a pressure"),
    ("Type,Q,L1,L2|strip,2000 plf,4,8", "must be a pressure"),
    ("Type,Q,L1,L2,Length|area,150 kips,4,4,5", "must be a pressure"),
    ("Type,Q,L1,Size|area,150 kips,4,5 x 8", "either side"),
    ("Type,Height,Weight,L1,L2|strip,3,100,4,14", "no Q column"),
    ("Type,Height,Unit weight,Q2,L1,L2|ramp,3,100,0,4,14", "no Q column"),
    ("Type,Q,Center,Width|strip,300,4,10", "overhang the cut"),
    ("Type,Q,Center|strip,300,9", "no Width column"),
    ("Type,Center|hs20,9", "take off half the width"),
    ("Type,Q,Center (in),Width|strip,300,108,120", "but Width has no unit"),
    ("Type,Q,L1,Width|strip,300,4-6,10", "column L1 must be"),
    ("Type,Q,L1|line,400,4 to 6", "column L1"),
    ("Type,Q,Q2,L1,L2|ramp,300,0,4,endless", "column L2 must be"),
    ("Q (kips),L1,Station|28,6,12+50", "Add a Y column"),
    ("Type,Q,Extent,Width|strip,300,4,10", "no L1 column"),
    ("Type,Q,From,To|line,400,2,30", "does not use"),
    ("Kips and feet|Type,point|Q,28|L1,6", "names Kips"),
    ("Type,Q (kips),L1,L2,Length|point,28,6,,|area,2.5,4,9,5", "pressure or its total force"),
    ("Type,Q,L1,L2,Length|area,150 kips,4,endless,5", "must be a pressure"),
    ("Type,Q,L1|point,28000,6|Add 2 ft of soil for traffic,,", "would be left out"),
    ("Type,Q,L1|point,28000,6|Apply an impact factor of 1.3,,", "would be left out"),
    ("Q,L1|400,2", "could be line or point"),
    ("Q,L1,L2|300,4,14", "Q has no unit"),
    ("Q (psf),From,To|300,4,14", "a strip's edges or a lateral pressure's depths"),
    ("Q (psf),Q2 (psf),L1,L2|300,0,4,14", "could be strip or ramp"),
    ("Q (plf),L1,Width|400,2,2", "fit no one type"),
    ("Type,Q,L1,L2|Footing,300 psf,4,14", "type area"),
    ("Type,Pressure,Point load,L1|point,300,28000,6", "could each be Q"),
    ("Type,Reaction (tons),L1|point,14,6", "A ton may be"),
    ("Type,Q,L1|point,28000,6|Add 250 psf for traffic,,", "would be left out"),
    ("Name,Type,Q,L1|A,point,28000,6|Crane,,see lift plan,", "needs a Type"),
    ("Name,Type,Q,L1|A,point,28000,6|Crane,point,,", "column Q must be"),
    ("Thing,Sort,How heavy,How far|Traffic,strip,300,4", 'row 1: none of the headings "Thing", "Sort"'),
    ("Type,Heft,L1|point,28000,6", 'If "Heft" holds that, rename it Q'),
]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("case", LOADS, ids=lambda case: case[0])
def test_a_load_in_other_terms(tmp_path, form, case):
    text, said, *expected = case
    notes = []
    loads = read_loads(form(text, tmp_path), US, notes=notes)
    found = [(load.kind.word, load.Q, load.L1, load.L2, load.Length) for load in loads]
    assert found == [pytest.approx(load) for load in expected]
    assert re.search(said, " ".join(notes))


@pytest.mark.parametrize(("text", "cause"), UNCERTAIN_LOADS)
def test_a_load_with_two_readings_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_loads(as_range(text, None), US)


@pytest.mark.parametrize("text", ["Type,Q,From,To|pressure,100,4,10", "Type,Q,Depth|earth,100,4 to 10 ft"])
def test_the_ends_of_a_lateral_pressure_are_depths(text):
    (load,) = read_loads(as_range(text, None), US)
    assert (load.Depth, load.To) == (4, 10)


@pytest.mark.parametrize(
    "cells", ["L1,L2|0.5,endless", "L1,Far edge|0.5,∞", "L1,Width|0.5,Infinite", "L1|0.5+"]
)
def test_a_strip_with_no_far_edge(cells):
    header, row = cells.split("|")
    result = calculate(as_range(f"Type,Q,{header}|strip,300,{row}", None), 16, rules="none")
    # The integral of the elastic line load from L1 to infinity, and then down the wall.
    assert result.force == pytest.approx(2 * 300 / math.pi * 16 * math.atan(16 / 0.5), rel=2e-4)


LAYERS = [
    ("From (ft),To (ft)", "0,4", "4,11", "11,30"),
    ("Depth to base", "4", "11", "30"),
    ("Depth (ft bgs)", "0-4", "4 – 11", "11 to 30 ft"),
    ("Top El.,Bottom El.", "104,100", "100,93", "93,74"),
    ("Elevation", "4 to 0", "0 to -7", "-7 to -26"),
    ("Elevation", "El. 4 to El. 0", "El. 0 to El. -7", "-7 to -26"),
    ("Top,Bottom", "0,-4", "-4,-11", "-11,-30"),
    ("Top depth,Bottom depth,Top El.", "0,4,104", "4,11,100", "11,30,93"),
    ("Top (in),Bottom (in)", "0,48", ",132", "132,360"),
]
WITH_NO_BOTTOM = [
    ("Depth", "0 - 4", "4 - 11", "Below 11 ft"),
    ("Depth", "0 - 4", "4 - 11", "11+"),
    ("Depth", "0", "4", "11"),
    ("From,To", "0,4", "4,11", "11,"),
    ("From,To", "0,4", "4,11", "11,30+"),
    ("Top of layer (El.)", "104", "100", "93"),
    ("Thickness", "4", "7", "endless"),
]


def layers(header, *rows):
    return "|".join([f"{header},Gamma,Phi", *(f"{row},120,30" for row in rows)])


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("case", LAYERS + WITH_NO_BOTTOM, ids=lambda case: " ".join(case))
def test_layers_by_depth_or_elevation(tmp_path, form, case):
    notes = []
    found = read_layers(form(layers(*case), tmp_path), US, notes=notes)
    assert [layer.Thickness for layer in found] == pytest.approx([4, 7, 19 if case in LAYERS else 1000])
    assert "Thickness" in notes[0]


def test_the_first_elevation_is_said_to_be_the_top_of_the_wall():
    notes = []
    read_layers(as_range(layers("Top El.,Bottom El.", "104,74"), None), US, notes=notes)
    assert "104 ft, is taken as the top of the wall" in notes[0]


def test_depths_under_a_heading_that_spans_two_columns():
    table = as_range(",Depth (m),,,|Name,From,To,Gamma (pcf),Phi|A,0,3.048,120,30", None)
    assert read_layers(table, US)[0].Thickness == pytest.approx(10)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (("Depth", "4", "11"), "top, its bottom or its thickness"),
        (("Elevation", "104", "100"), "top, its bottom or its thickness"),
        (("From,To", "0,4", "5,11"), "starts at 5, but the layer above it ends at 4"),
        (("From,To", "2,4", "4,11"), "must start at 0"),
        (("Bottom El.", "100", "93"), "no elevation for its top"),
        (("Top El.", "93", "100"), "from the top down"),
        (("Top depth", "11", "4", "0"), "from the top down"),
        (("Depth to base", "11", "4"), "from the top down"),
        (("Depth", "Below 0", "Below 4", "x"), "could be"),
        (("Thickness", "4 - 11"), "column Thickness must be"),
        (("Top (m),Bottom", "0,4"), "Bottom has no unit"),
        (("Name", "Fill", "Sand"), "no Thickness column"),
    ],
)
def test_layers_with_two_readings_are_refused(case, cause):
    with pytest.raises(InputError, match=cause):
        read_layers(as_range(layers(*case), None), US)


def test_any_layers_are_the_same_by_thickness_depth_and_elevation():
    rng = random.Random(6)
    for _ in range(100):
        thicknesses = [rng.randrange(1, 200) / 10 for _ in range(rng.randrange(1, 6))]
        depths = [0, *accumulate(thicknesses)]
        datum = rng.randrange(-20, 400)
        heading, levels = rng.choice([("Depth", depths), ("Elev.", [datum - depth for depth in depths])])
        header, joint = rng.choice(
            [(heading, " to "), (heading, " - "), (f"Top {heading},Base {heading}", ",")]
        )
        rows = [f"{top:.1f}{joint}{bottom:.1f}" for top, bottom in pairwise(levels)]
        found = read_layers(as_range(layers(header, *rows), None), US)
        assert [layer.Thickness for layer in found] == pytest.approx(thicknesses), rows


@pytest.mark.parametrize("cells", ["Gamma|1900 kg/m3", "Density (kg/m³)|1900", "Bulk density (Mg/m3)|1.9"])
def test_a_density(cells):
    heading, cell = cells.split("|")
    notes = []
    (layer,) = read_layers(as_range(f"Thickness,Phi,{heading}|6,30,{cell}", None), SI, notes=notes)
    assert layer.Gamma == pytest.approx(1.9 * 9.80665)
    assert "density times g: 18.6326" in " ".join(notes)


def test_a_density_with_no_unit_is_refused():
    with pytest.raises(InputError, match="needs a unit"):
        read_layers(as_range("Thickness,Density,Phi|6,1900,30", None), SI)
