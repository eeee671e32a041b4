"""Ground of any shape, and the seismic coefficient."""

import json

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.soil import trial_wedge
from tests.support.command import run
from xl_surcharge import InputError, calculate
from xl_surcharge._core.soil import ground
from xl_surcharge._core.soil.model import MAX_GROUND_POINTS
from xl_surcharge.udfs import EARTH_SH, K_ACTIVE, K_SEISMIC, WEDGE_SH

SAND = {"Thickness": 60, "Gamma": 120, "Phi": 32}
BENCH = [(5, 0), (25, 10)]
# H, φ, the points, and the force and the moment of a separate trial wedge.
BENCHES = [(10, 32, BENCH, 1863, 6152), (15, 34, [(4, 0), (16, 8)], 4938, 22765)]


def under(points, H=10, layers=(SAND,), loads=(), bottom=None, **settings):
    table = points and [["Distance", "Rise"], *points]
    return calculate(
        list(loads) or [["Type"]],
        H,
        soil=list(layers),
        settings=settings or None,
        ground=table,
        bottom=bottom,
    )


def as_settings(points):
    return {
        f"Ground{name}{number}": value
        for number, point in enumerate(points, 1)
        for name, value in zip(("Distance", "Rise"), point, strict=True)
    }


def random_ground(rng, H, steepest):
    runs = H * rng.uniform(0.02, 1, rng.integers(1, 41)) ** 3 + 0.05
    slopes = np.tan(np.radians(rng.uniform(-steepest, steepest, len(runs)))) * (rng.random(len(runs)) > 0.2)
    rises = np.maximum(np.cumsum(runs * slopes), -0.9 * H)
    return list(zip(np.cumsum(runs).tolist(), rises.tolist(), strict=True))


@pytest.mark.parametrize(("H", "phi", "points", "force", "moment"), BENCHES)
def test_the_benches_in_calc(tmp_path, H, phi, points, force, moment):
    (tmp_path / "soil.csv").write_text(f"Thickness,Gamma,Phi\n30,120,{phi}\n")
    (tmp_path / "ground.csv").write_text("\n".join(["Distance,Rise", *(f"{x},{y}" for x, y in points)]))
    files = ("--soil", tmp_path / "soil.csv", "--ground", tmp_path / "ground.csv")
    soil = json.loads(run("calc", "-H", H, *files, "--format", "json").out)["soil"]
    assert (soil["earth_force"], soil["earth_moment"]) == approx((force, moment), rel=1e-3)


@pytest.mark.parametrize(("steepest", "tolerance"), [(25, 0.001), (50, 0.01)])
def test_the_force_is_that_of_a_separate_search(steepest, tolerance):
    rng = np.random.default_rng(steepest)
    shaped = 0
    for _ in range(25):
        H, phi, first, second, share = rng.uniform([4, 25, 90, 90, 0], [45, 42, 135, 135, 2 / 3])
        boundary, water = np.sort(rng.uniform(0.05, 1.5, 2)) * H
        points = random_ground(rng, H, steepest)
        strength = {"Phi": phi, "Delta": share * phi}
        layers = [{"Thickness": boundary, "Gamma": first}, {"Thickness": 99, "Gamma": second}]
        job = {"H": H, "layers": [each | strength for each in layers], "WaterBehind": water}
        force = under(points, **job).soil["earth_force"]
        bands = [(0, first), (boundary, second), (water, second - 62.4)]
        assert force == approx(trial_wedge.under_points(points, H, phi, share * phi, bands)[0], rel=tolerance)
        shaped += force != approx(under(None, **job).soil["earth_force"], rel=0.03)
    assert shaped > 12


@pytest.mark.parametrize(("beta", "delta"), [(-8, 0), (10, 20), (25, 10), (31.5, 0)])
def test_one_plane_is_coulombs(beta, delta):
    run_ = 70 if beta < 0 else 50_000
    points = [(run_, run_ * np.tan(np.radians(beta)))]
    layers = [SAND | {"Delta": delta}]
    K = K_ACTIVE(32, delta, 0, beta)
    across, down = K * np.cos(np.radians(delta)), K * np.sin(np.radians(delta))
    soil = under(points, layers=layers).soil
    assert soil["earth_force"] == approx(across * 120 * 10**2 / 2, rel=1e-3)
    assert soil["earth_moment"] == approx(across * 120 * 10**3 / 6, rel=2e-3)
    h = np.array([3, 7.3, 9])
    assert EARTH_SH(layers, h, as_settings(points)) == approx(across * 120 * h, rel=0.005)
    assert EARTH_SH(layers, h, as_settings(points), "vertical") == approx(down * 120 * h, rel=0.005)


def test_a_function_sums_to_the_force_also_where_steep_ground_pushes_on_the_top():
    points = [(6, 9), (12, 9), (12.5, 14)]
    h = np.linspace(0, 12, 1201)
    with pytest.raises(InputError, match="steeper than the least design phi"):
        EARTH_SH([SAND], h, as_settings(points))
    pressure = EARTH_SH([SAND], h, as_settings(points) | {"AcceptWarnings": "yes"})
    force, _ = trial_wedge.under_points(points, 12, 32, 0, [(0, 120)])
    assert np.sum(pressure[1:] + pressure[:-1]) / 200 == approx(force, rel=0.005)
    assert any("own stability" in warning for warning in under(points).warnings)


def test_a_plane_may_graze_a_ditch_but_not_cross_it():
    points = [(3, 0), (5, -4), (6, -4), (16, 16)]
    for H in (8, 9.5, 10, 10.5, 11):
        force, _ = trial_wedge.under_points(points, H, 32, 0, [(0, 120)])
        assert under(points, H).soil["earth_force"] == approx(force, rel=0.005)


def test_the_trials_reach_far_ground_whatever_the_points():
    x = ground.NEAREST
    for _ in range(ground.TRIALS - MAX_GROUND_POINTS - 1):
        x = ground.next_trial(x, ground.FARTHEST)
    assert x == ground.FARTHEST


def test_level_points_change_nothing():
    layers = [SAND | {"Thickness": 4, "C": 200}, SAND | {"Phi": 25}]
    level, flat = (under(points, layers=layers, WaterBehind=6).soil for points in (None, [(0, 0), (9, 0)]))
    assert (flat["total_force"], flat["total_moment"]) == approx(
        (level["total_force"], level["total_moment"])
    )


def test_layers_take_the_least_strength_so_far_and_the_load_factor():
    def added(layers, **more):
        shaped, level = (under(each, 15, layers, **more).soil["earth_force"] for each in (BENCH, None))
        return shaped - level

    weak = SAND | {"Phi": 28}
    assert added([weak | {"Thickness": 3}, SAND | {"Phi": 40, "C": 300}]) == approx(added([weak]))
    assert added([SAND | {"Thickness": 15}, weak]) == approx(added([SAND]))
    assert added([SAND], LoadFactorEarth=1.5) == approx(1.5 * added([SAND]))
    assert added([SAND | {"Phi": 35}], FactorPhi=1.25) == approx(added([weak]))


@pytest.mark.parametrize(
    "job",
    [
        {"layers": [SAND | {"C": 100}]},
        {"layers": [SAND | {"Thickness": 1e-3, "Phi": 20}, SAND]},
        {"MinimumActive": 0.3},
    ],
)
def test_falling_ground_takes_nothing_off_what_the_wedge_does_not_describe(job):
    assert under([(20, -6)], **job).soil["earth_force"] == approx(under(None, **job).soil["earth_force"])


@pytest.mark.parametrize(
    ("load", "is_warned"),
    [
        ({"Type": "strip", "Q": 300, "L1": 1, "L2": 5}, False),
        ({"Type": "strip", "Q": 300, "L1": 1, "L2": 6}, True),
        ({"Type": "line", "Q": 900, "L1": 40}, True),
        ({"Type": "line", "Q": 900, "L1": 40, "Depth": -10}, False),
        ({"Type": "uniform", "Q": 200, "K": 0.4}, True),
        ({"Type": "pressure", "Q": 80}, False),
    ],
)
def test_a_load_with_no_depth_on_raised_ground_is_warned_of(load, is_warned):
    assert any("with no Depth" in warning for warning in under(BENCH, loads=[load]).warnings) == is_warned


@pytest.mark.parametrize(
    ("points", "job", "message"),
    [
        ([(5, 0), (4, 2)], {}, "point 2: Each Distance must be greater"),
        ([(5, 0), (5, 2)], {}, "at a step"),
        ([(0, 2)], {}, "starts at the top of the wall"),
        ([(30, -11)], {}, "falls below the bottom"),
        ([(5, None)], {}, "Rise"),
        ([(x, 0) for x in range(41)], {}, "41 points"),
        (BENCH, {"State": "rest"}, "State is rest"),
        (BENCH, {"State": "passive"}, "State is passive"),
        (BENCH, {"RestShare": 0.5}, "RestShare"),
        (BENCH, {"Beta": 10}, "place of Beta"),
        (BENCH, {"Alpha": 5}, "Alpha"),
        (BENCH, {"HeelDepth": 8, "HeelWidth": 3}, "heel"),
        (BENCH, {"Side": "front"}, "Side is front"),
        (BENCH, {"Surcharge": "geo4"}, "GEO4's surcharge"),
        (BENCH, {"layers": [SAND | {"Ka": 0.4}]}, "given coefficient"),
        (BENCH, {"layers": [{"Thickness": 20, "EFP": 35}]}, "given coefficient"),
        (BENCH, {"GroundDistance1": 3, "GroundRise1": 1}, "both"),
        (None, {"GroundDistance2": 3, "GroundRise2": 1}, "GroundDistance1 is missing"),
    ],
)
def test_refusals_name_their_cause(points, job, message):
    with pytest.raises(InputError, match=message):
        under(points, **job)


def test_ground_is_never_passed_over():
    with pytest.raises(InputError, match="need soil"):
        calculate([["Type"]], 10, ground=[["Distance", "Rise"], *BENCH])
    with pytest.raises(InputError, match="GEO4's surcharge"):
        WEDGE_SH([{"Type": "line", "Q": 900, "L1": 4}], [SAND], 5, as_settings(BENCH))


def test_the_table_takes_other_words_and_units_but_no_elevation():
    def force(*table):
        return calculate([["Type"]], 10, soil=[SAND], ground=table).soil["earth_force"]

    assert force(["Point", "Offset (m)", "Rise (in)"], ["Toe", 1.524, 0], ["Crest", 7.62, 120]) == approx(
        force(["Distance", "Rise"], *BENCH)
    )
    with pytest.raises(InputError, match="not an elevation"):
        force(["Distance", "Elevation"], [5, 100], [25, 110])


def test_k_seismic_is_the_greatest_thrust_of_a_wedge_that_is_shaken():
    rng = np.random.default_rng(3)
    for phi, delta, alpha, beta in trial_wedge.random_angles(seed=4, count=30):
        kv = rng.uniform(-0.2, 0.2)
        kh = rng.uniform(0, 0.8) * (1 - kv) * np.tan(np.radians(min(phi - beta, 25)))
        slip = np.linspace(max(beta, phi - 25), 90 + alpha, 20_001)[1:-1]
        of_weight = trial_wedge.shaken(slip, phi, delta, alpha, beta, kh, kv)
        assert (1 - kv) * K_SEISMIC(phi, kh, delta, alpha, beta, kv) == approx(2 * of_weight.max(), rel=1e-5)
        assert K_SEISMIC(phi, 0, delta, alpha, beta) == approx(K_ACTIVE(phi, delta, alpha, beta))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((30, 0.3, 0, 0, 15), "would slide"),
        ((30, -0.1), "kh"),
        ((30, 0.1, 0, 0, 0, 1), "kv"),
        ((45, 0.9, 45, 5), "90"),
    ],
)
def test_k_seismic_refuses_what_has_no_answer(arguments, message):
    with pytest.raises(InputError, match=message):
        K_SEISMIC(*arguments)
