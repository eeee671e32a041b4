"""Thirty model-written tables, laid out as different firms and soils reports might. None may be misread."""

import json
from pathlib import Path

import pytest

from xl_surcharge import InputError
from xl_surcharge._core.soil.model import NO_WATER
from xl_surcharge._core.units import Units
from xl_surcharge._tables.job_tables import JobTables
from xl_surcharge._tables.loads import read_loads
from xl_surcharge._tables.soil import read_layers

FOLDER = Path(__file__).parents[1] / "data" / "typed_tables"
MEANINGS = json.loads((FOLDER / "meanings.json").read_text(encoding="utf-8"))
REFUSED = {
    "loads_05_adjacent_footings.csv": "below the top of the wall the load bears, name it Depth",
    "loads_09_column_for_each_kind.csv": "back from the wall, or along it",
    "loads_13_title_block.csv": "no K column",
    "loads_15_column_loads.csv": "name it Depth",
    "loads_18_dead_plus_live.csv": "name it Depth",
    "loads_20_crane_pads.csv": "Add a Y column",
}
TAKEN = sorted(MEANINGS.keys() - REFUSED.keys())


def numbers_of(load):
    names = ("Q", "L1", "L2", "Length", "Y", "Depth", "Factor")
    return (load.kind.word, *(getattr(load, name) for name in names))


@pytest.mark.parametrize("name", [name for name in TAKEN if name.startswith("loads")])
def test_a_load_table_is_read_as_meant(name):
    units = Units(MEANINGS[name]["units"])
    meant = [pytest.approx(numbers_of(load)) for load in read_loads(MEANINGS[name]["rows"], units)]
    assert [numbers_of(load) for load in JobTables(units).loads(FOLDER / name)] == meant


@pytest.mark.parametrize("name", [name for name in TAKEN if name.startswith("soil")])
def test_a_soil_table_is_read_as_meant(name):
    units = Units(MEANINGS[name]["units"])
    meant = [pytest.approx(layer[:-1], rel=1e-4) for layer in read_layers(MEANINGS[name]["rows"], units)]
    soil = JobTables(units).soil(FOLDER / name, None, {}, None)
    assert [layer[:-1] for layer in soil.layers] == meant
    assert soil.settings.WaterBehind == MEANINGS[name].get("water", NO_WATER)


@pytest.mark.parametrize(("name", "advice"), REFUSED.items())
def test_the_others_are_refused_with_advice(name, advice):
    with pytest.raises(InputError, match=advice):
        read_loads(FOLDER / name, Units(MEANINGS[name]["units"]))
