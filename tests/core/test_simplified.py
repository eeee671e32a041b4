"""The simplified diagram, against the design pressure at thousands of depths."""

import json

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from tests.support.command import run
from tests.support.sites import random_load, site_of
from xl_surcharge import calculate
from xl_surcharge._core import diagram
from xl_surcharge._core.rules import RULES
from xl_surcharge._core.simplified import simplified


def random_site(seed, share_close=0.0):
    rng = np.random.default_rng(seed)
    height = float(rng.integers(6, 40))
    loads = [
        random_load(rng, height=height, close=rng.random() < share_close) for _ in range(rng.integers(1, 6))
    ]
    rules = list(RULES)[max(seed % 8 - 3, 0)]
    return site_of(loads, height, rules=rules), height * (1 if seed % 3 else 1.5)


def test_it_covers_the_design_pressure_with_nine_points():
    for seed in range(40):
        site, bottom = random_site(seed, share_close=0.2)
        found = simplified(site, bottom)
        h = np.union1d(np.linspace(0, bottom, 2001), diagram.breaks(site, bottom, ratio=1.03))
        h = np.clip(np.append(h - 1e-7, h + 1e-7), 0, bottom)
        assert (np.interp(h, found.depth, found.pressure) >= site.design(h) - 1e-6).all(), seed
        assert len(found.depth) <= 9
        assert (found.depth[0], found.depth[-1]) == (0, bottom)
        assert (np.diff(found.depth) >= 0).all()


def test_nine_times_in_ten_its_force_is_within_10_percent():
    jobs = [random_site(seed) for seed in range(100)]
    found = [simplified(*job) for job in jobs]
    ratios = [each.force / diagram.resultant(*job).force for each, job in zip(found, jobs, strict=True)]
    assert 1 <= np.quantile(ratios, 0.9) < 1.1
    assert sum((np.diff(each.depth) == 0).any() for each in found) > 20


@pytest.mark.parametrize("seed", range(4))
def test_its_force_and_moment_are_those_of_its_lines(seed):
    site, bottom = random_site(seed)
    found = simplified(site, bottom)
    h = (np.arange(200_000) + 0.5) * bottom / 200_000
    forces = np.interp(h, found.depth, found.pressure) * bottom / 200_000
    assert found.force == approx(forces.sum(), rel=1e-4)
    assert found.base_moment == approx(forces @ np.maximum(site.height - h, 0), rel=1e-4)


@pytest.mark.parametrize(
    ("loads", "rules", "points"),
    [
        ([["Type"]], "caltrans", [(0, 72), (10, 72), (10, 0), (16, 0)]),
        ([["Type"]], "none", [(0, 0), (16, 0)]),
        ([{"Type": "uniform", "Q": 250, "K": 0.4}], "caltrans", [(0, 100), (16, 100)]),
        (
            [{"Type": "earth", "Q": 300, "Depth": 4, "To": 9}],
            "none",
            [(0, 0), (4, 0), (4, 300), (9, 300), (9, 0), (16, 0)],
        ),
    ],
)
def test_a_diagram_of_straight_lines_is_kept(loads, rules, points):
    found = calculate(loads, 16, rules=rules).simplified
    assert list(zip(found["depth"], found["pressure"], strict=True)) == points


def test_calc_gives_figures_that_one_would_type():
    found = json.loads(run("calc", "--format", "json").out)["simplified"]
    assert list(found) == ["depth", "pressure", "force", "base_moment"]
    assert all(depth == round(depth, 1) for depth in found["depth"])
    assert all(pressure == round(pressure) for pressure in found["pressure"])
    assert f"{found['force']:,.1f} lb/ft" in run("calc").out
