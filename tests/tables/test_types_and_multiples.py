"""Direction, Source, and numbers that follow the wall's height."""

import numpy as np
import pytest

from tests.tables.forms import FORMS, as_range
from xl_surcharge import InputError, calculate
from xl_surcharge._core.units import SI, US
from xl_surcharge._tables.grid import grid_of_range
from xl_surcharge._tables.loads import read_loads


def read(text, units=US, notes=None):
    return read_loads(as_range(text, None), units, notes=notes)


@pytest.mark.parametrize("direction", ["perpendicular", "Square to wall", "90", "Perp."])
def test_a_truck_is_turned_by_its_direction(direction):
    truck = as_range(f"Name,Type,L1,Direction|Dump truck,hs20,8,{direction}", None)
    assert calculate(truck, 10).force == pytest.approx(945, abs=0.5)


def test_a_turned_truck_keeps_its_method():
    loads = read("Type,L1,Direction,Method|hs20,8,perpendicular,elastic|hs20,8,parallel,|hs20,8,,")
    assert [load.kind.key for load in loads] == ["hs20-perpendicular elastic", "hs20", "hs20"]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Type,L1,Direction|hs20,8,northbound", "taken as parallel"),
        ("Type,Q,L1,Direction|line,400,8,perpendicular", "is an area from L1 to L2"),
        ("Type,Q,L1,Direction|line,400,8,vertical", ""),
        ("Type,Q,Direction|pressure,400,perpendicular", ""),
    ],
)
def test_a_direction_that_turns_nothing(text, note):
    notes = []
    read(text, notes=notes)
    assert len(notes) == bool(note)
    assert note in "".join(notes)


def test_a_source_is_kept_as_text():
    loads = read("Type,L1,Source|hs20,8,Soils report p. 12|hs20,8,-|hs20,8,4")
    assert [load.source for load in loads] == ["Soils report p. 12", "", "4"]


def test_a_unit_in_a_source_casts_doubt_on_a_table_but_not_on_a_package():
    grid = grid_of_range("loads", as_range("Type,Q,L1,Source|point,28,6,Lift plan (kips)", None))
    with pytest.raises(InputError, match="names kips"):
        read_loads(grid, US)
    assert read_loads(grid._replace(is_of_package=True), US)[0].Q == 28


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("Q", ["7H", "7 H", "7*H", "7×H psf", "14H/2"])
@pytest.mark.parametrize("height", [8, 20])
def test_a_pressure_follows_the_height(tmp_path, form, Q, height):
    result = calculate(form(f"Type,Q (psf),To (m)|Seismic,{Q},H", tmp_path), height, bottom=30, rules="none")
    assert result.force == pytest.approx(7 * height**2)


def test_an_apparent_pressure_in_three_rows():
    table = "Type,Q,Q2,Depth,To|earth,0,25H,,0.2H|earth,25H,,0.2H,0.8H|earth,25H,0,0.8H,H"
    result = calculate(as_range(table, None), 20, rules="none")
    assert result.design == pytest.approx(np.interp(result.depth, [0, 4, 16, 20], [0, 500, 500, 0]))


@pytest.mark.parametrize(
    ("text", "units", "cause"),
    [
        ("Type,L1,Direction|e80,14,perpendicular", US, "square to it as type area"),
        ("Type,L1,Direction|hs20-perpendicular,8,parallel", US, "whichever is wrong"),
        ("Type,Q,L1,L2|strip,7H,4,14", US, "only in Q, Q2, Depth or To of type pressure or earth"),
        ("Type,Q (psf)|earth,7H", SI, "makes kPa of an H in m"),
        ("Type,Q|earth,0.007H ksf", US, "makes psf of an H in ft"),
        ("Pressures in ksf|Type,Q|earth,0.007H", US, "names ksf"),
        ("Type,Q|earth,-7H", US, "multiple of H in column Q must be a number of at least 0"),
        ("Type,Q,Q2|earth,7H,0", US, "Q2 needs To"),
    ],
)
def test_what_cannot_be_meant_is_refused(text, units, cause):
    with pytest.raises(InputError, match=cause):
        calculate(as_range(text, None), 10, units=units.word)
