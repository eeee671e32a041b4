"""The straight pieces for a wall program, against hand figures and the pressures at many depths."""

import csv
import io

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.soil.random_jobs import random_job
from tests.support.command import run
from tests.support.sites import DATA
from xl_surcharge import calculate
from xl_surcharge._cli.report import as_diagram
from xl_surcharge._core.soil.diagram import soil_diagram
from xl_surcharge._core.soil.side import is_resistance


def parts_of(text):
    found = {}
    for part, *numbers in list(csv.reader(io.StringIO(text)))[1:]:
        found.setdefault(part, []).append([float(number) for number in numbers])
    return found


def pressure_of(pieces, h):
    depths, pressures = np.reshape(pieces, (-1, 2)).T
    assert (depths[0], list(depths[2::2])) == (0, list(depths[1:-1:2]))
    assert (depths[1::2] > depths[::2]).all()
    return np.interp(h, depths, pressures)


@pytest.fixture
def clay(tmp_path):
    (tmp_path / "clay.csv").write_text("Thickness,Gamma,GammaSat,Phi,C\n30,120,125,30,100\n")
    return "--soil", tmp_path / "clay.csv", "-H", 16, "--water-behind", 10, "--format", "diagram"


def test_earth_and_water_are_rankines_rounded_up(clay):
    """Ka = 1/3. The crack is 2c/(γ√Ka) = 2.887 ft deep, and cohesion takes off 115.47 psf."""
    found = run("calc", *clay)
    assert found.out.splitlines() == [
        "Part,Top depth (ft),Top pressure (psf),Bottom depth (ft),Bottom pressure (psf)",
        "surcharge,0,72,10,72",
        "surcharge,10,0,16,0",
        "earth,0,0,2.88,0",
        "earth,2.88,0,10,285",
        "earth,10,285,16,410",
        "water,0,0,10,0",
        "water,10,0,16,375",
    ]


def test_a_resistance_is_rounded_down(clay):
    """Kp = 3, and cohesion adds 346.41 psf."""
    found = run("calc", *clay, "--state", "passive", "--set", "PassiveMethod=coulomb")
    assert parts_of(found.out)["earth"] == [[0, 346, 10, 3946], [10, 3946, 16, 5073]]
    assert "rounded down" in found.err


def test_the_surcharge_is_the_simplified_diagram():
    table = DATA / "near_and_far.csv"
    found = run("calc", table, "-H", 6, "--units", "si", "--scenario", "envelope", "--format", "diagram")
    assert found.out.startswith("Part,Top depth (m),Top pressure (kPa),")
    assert "Scenario: envelope" in found.err
    simplified = calculate(table, 6, units="si", scenario="envelope").simplified
    (pieces,) = parts_of(found.out).values()
    h = np.linspace(0.001, 5.999, 50)
    assert pressure_of(pieces, h) == approx(np.interp(h, simplified["depth"], simplified["pressure"]))


@pytest.mark.parametrize("seed", range(60))
def test_no_piece_errs_on_the_unsafe_side(seed):
    job = random_job(seed)
    parts = parts_of(as_diagram(job, None))
    joints = np.array([piece[0] for pieces in parts.values() for piece in pieces[1:]])
    near = (joints[:, None] + np.linspace(-0.011, 0.011, 12)).ravel()
    h = np.sort(np.append(np.random.default_rng(seed).uniform(0, job.bottom, 300), near))
    h = h[(h > 0) & (h < job.bottom)]
    exact = soil_diagram(job.soil, job.site, np.append(h, job.bottom))
    rows = np.isin(exact.depth, h)
    sign = -1 if is_resistance(job.soil.settings) else 1
    assert list(parts) == ["surcharge", "earth", "water"]
    for part, pieces in parts.items():
        margin = sign * (pressure_of(pieces, exact.depth[rows]) - getattr(exact, part)[rows])
        assert margin.min() > -1e-5, part
        assert part == "surcharge" or np.median(margin) < 2
