"""What a soils report gives in place of φ, load factors, and the moments about the base."""

import json
import math

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.soil.packages import shown_in
from tests.soil.random_jobs import random_job
from tests.support.command import run
from tests.support.office import without_stored_values
from tests.support.on_screen import AsInstalled
from xl_surcharge import InputError
from xl_surcharge._core.site import Site
from xl_surcharge._core.soil.diagram import soil_diagram
from xl_surcharge._core.soil.model import Layer, Settings, Soil
from xl_surcharge._core.units import US
from xl_surcharge._tables.loads import read_loads
from xl_surcharge.udfs import EARTH_SH, WATER_SH, WEDGE_SH

SAND = {"Thickness": 20, "Gamma": 120}
FLUID = {"Thickness": 20, "EFP": 40}


def calc(office, tmp_path, layers, *flags, loads=None):
    """What `calc` prints of the soil, and what its package shows once it is recalculated."""
    (tmp_path / "layers.csv").write_text(layers)
    (tmp_path / "loads.csv").write_text(loads or "")
    files = [tmp_path / "loads.csv"] * bool(loads) + ["--soil", tmp_path / "layers.csv"]
    done = run("calc", *files, *flags, "--format", "json", "--final", "-o", tmp_path / "calc.xlsx", "--force")
    with AsInstalled(office, without_stored_values((tmp_path / "calc.xlsx").read_bytes())) as book:
        return json.loads(done.out)["soil"], shown_in(book)


def test_fhwa_example_e4(office, tmp_path):
    """FHWA NHI-10-025, Example E4, in kips and feet."""
    layers, flags = "Thickness,Gamma,Ka\n25.64,125,0.333", ("-H", 25.64, "--rules", "none")
    printed, shown = calc(office, tmp_path, layers, *flags, loads="Type,Q,K\nuniform,250,0.333")
    published = {
        "earth_force": 13.68,
        "surcharge_force": 2.13,
        "earth_moment": 116.94,
        "surcharge_moment": 27.36,
    }
    for key, value in published.items():
        assert printed[key] / 1000 == approx(value, abs=0.005)
        assert shown[key.title().replace("_", "")] / 1000 == approx(value, abs=0.005)
    factored = "Type,Q,K,Factor\nuniform,250,0.333,1.75"
    printed, shown = calc(office, tmp_path, layers, *flags, "--set", "LoadFactorEarth=1.5", loads=factored)
    assert (printed["total_force"] / 1000, shown["TotalForce"] / 1000) == approx((24.26, 24.26), abs=0.005)


@pytest.mark.parametrize(
    ("layers", "flags", "force"),
    [
        ("Thickness,Gamma,GammaSat,Phi,Ka\n20,110,135,30,0.45", "-H 16", 0.45 * 110 * 16**2 / 2),
        ("Thickness,EFP\n6,35\n20,50", "-H 16", 35 * 6**2 / 2 + 50 * (16**2 - 6**2) / 2),
        ("Thickness,EFP\n30,300", "-H 12 --bottom 20 --state passive --set Side=front", 300 * 8**2 / 2),
        (
            "Thickness,Gamma,GammaSat,Phi\n40,120,125,30",
            "-H 12 --bottom 20 --state passive --water-front 12 --water-behind 12 --set Side=front",
            3 * (125 - 62.4) * 8**2 / 2,
        ),
    ],
)
def test_a_triangle_of_earth_pressure_in_calc_and_on_the_sheet(office, tmp_path, layers, flags, force):
    printed, shown = calc(office, tmp_path, layers, *flags.split())
    assert (printed["earth_force"], shown["EarthForce"]) == approx((force, force))
    assert ("in front of the wall" if "front" in flags else "behind the wall") in run(
        "calc", tmp_path / "calc.xlsx"
    ).out


@pytest.mark.parametrize(
    ("layer", "settings", "pressure"),
    [
        ({"K": 0.45}, {}, 0.45 * 1200),
        ({"K": 0.6}, {"State": "rest"}, 0.6 * 1200),
        ({"Ka": 0.3, "K0": 0.55, "Kp": 2.5}, {"State": "passive"}, 2.5 * 1200),
        ({"Ka": 0.3, "K0": 0.55}, {"RestShare": 0.4}, (0.6 * 0.3 + 0.4 * 0.55) * 1200),
        ({"Phi": 30, "Kp": 2.5}, {}, 400),
        ({"Ka": 0.36, "C": 100, "Delta": 15}, {}, 0.36 * 1200 - 2 * 100 * 0.6),
        ({"Kp": 4, "C": 100, "Delta": 15}, {"State": "passive"}, 4 * 1200 + 2 * 100 * 2),
        ({"EFP": 48}, {"WaterBehind": 4}, 0.4 * (1200 - 6 * 62.4)),
        ({"EFP": 40, "Ka": 0.33}, {}, 0.33 * 1200),
        ({"Phi": 30}, {"LoadFactorEarth": 1.5, "LoadFactorWater": 3}, 600),
        # A rounded figure beside the φ that it came from leaves φ in force, and any other replaces it.
        ({"Phi": 30, "Ka": 0.33}, {}, 400),
        ({"Phi": 30, "EFP": 40}, {}, 400),
        ({"Phi": 30, "Ka": 0.337}, {}, 0.337 * 1200),
        ({"Phi": 30, "Ka": 0.3}, {}, 0.3 * 1200),
        # Das's table of Coulomb's Ka gives 0.2853.
        ({"Phi": 32, "Delta": 10, "Ka": 0.29}, {}, 0.28527 * 1200 * math.cos(math.radians(10))),
    ],
)
def test_the_pressure_at_10_ft(layer, settings, pressure):
    assert EARTH_SH([SAND | layer], 10, settings or None) == approx(pressure, rel=2e-4)


def test_a_load_factor_multiplies_its_own_part_alone():
    settings = {"WaterBehind": 0, "LoadFactorEarth": 1.5, "LoadFactorWater": 1.2}
    assert WATER_SH(10, settings) == approx(1.2 * 624)
    assert WEDGE_SH([{"Type": "uniform", "Q": 300, "K": 1}], [SAND | {"Phi": 30}], 10, settings) == approx(
        100
    )


@pytest.mark.parametrize(
    ("layers", "settings", "cause"),
    [
        ([SAND | {"Ka": 0.45, "EFP": 40}], {}, "disagrees with EFP"),
        ([SAND | {"Ka": 0.45, "K": 0.3}], {}, "K disagrees"),
        ([SAND | {"Ka": 0.45}], {"State": "rest"}, "Phi is missing"),
        ([SAND | {"Ka": 0.45}], {"RestShare": 0.5}, "needs Phi or K0"),
        ([SAND | {"Ka": 0.45}], {"Beta": 10}, "A slope has no meaning"),
        ([SAND | {"Ka": 0.45, "Phi": 30}], {"Beta": 10}, "A slope has no meaning"),
        ([SAND | {"Ka": 0.45}], {"HeelDepth": 8, "HeelWidth": 3}, "a heel has no meaning"),
        ([SAND | {"Ka": 0.45}], {"FactorPhi": 1.2}, "use LoadFactorEarth"),
        ([SAND | {"EFP": 40, "C": 100}], {}, "no term for cohesion"),
        ([SAND | {"EFP": 40}], {"State": "passive"}, "another state's"),
        ([FLUID], {"WaterBehind": 5}, "Water in the soil needs Gamma"),
        ([FLUID], {"MinimumActive": "yes"}, "need Gamma"),
        ([FLUID], {"Beta": 10}, "A slope has no meaning"),
        ([FLUID | {"Ka": 0.3}], {}, "Gamma is missing"),
        ([FLUID, SAND | {"Phi": 30}], {}, "every layer or in none"),
    ],
)
def test_what_has_no_meaning_is_refused_by_name(layers, settings, cause):
    with pytest.raises(InputError, match=cause):
        EARTH_SH(layers, 10, settings or None)


def test_geo4s_surcharge_needs_what_its_method_takes():
    uniform, strip = {"Type": "uniform", "Q": 300, "K": 1}, {"Type": "strip", "Q": 300, "L1": 2, "L2": 6}
    assert WEDGE_SH([uniform], [SAND | {"Ka": 0.45}], 5) == approx(135)
    with pytest.raises(InputError, match="wedge needs Phi"):
        WEDGE_SH([strip], [SAND | {"Ka": 0.45}], 5)
    with pytest.raises(InputError, match="give Gamma"):
        WEDGE_SH([uniform], [FLUID], 5)


@pytest.mark.parametrize("seed", range(12))
def test_each_moment_is_the_integral_of_the_pressure_above_the_base(seed):
    job = random_job(seed)
    height = job.site.height
    found = soil_diagram(job.soil, job.site, job.depths)
    fine = soil_diagram(job.soil, job.site, np.linspace(0, min(height, job.last_depth), 4001))
    for part, moment in found.moments.items():
        levered = getattr(fine, part) * (height - fine.depth)
        integral = (np.diff(fine.depth) * (levered[1:] + levered[:-1]) / 2).sum()
        assert moment == approx(integral, rel=1e-4, abs=1e-3)


def test_a_load_above_the_wall_adds_no_row_above_it_and_the_wedge_refuses_it():
    (strip,) = read_loads([{"Type": "strip", "Q": 300, "L1": 2, "L2": 6}], US)
    site, layers = Site((strip._replace(Depth=-2.0),), 10.0), (Layer(20, 120, 30),)
    assert soil_diagram(Soil(layers, Settings()), site, [0, 5, 10]).depth.tolist() == [0, 5, 10]
    with pytest.raises(InputError, match="negative Depth"):
        soil_diagram(Soil(layers, Settings(Surcharge="geo4")), site, [0, 5, 10])
