"""Whatever `calc` can print, it can write as a live and as a final package, and `check` verifies both."""

import csv

import numpy as np
import pytest

from tests.support.command import run
from tests.support.sites import random_load
from xl_surcharge._core.rules import RULES

STAGED = "Name,Type,Q,L1,L2,Depth,Scenario\nCrane,strip,1500,4,8,,A\nFooting,strip,2000,8,10,3,B\n"
SAND = "Thickness,Gamma,Phi\n40,120,32\n"
LAYERS = "Thickness,Gamma,Phi,C\n5.3,115,28,150\n40,120,34,\n"


def assert_is_written(folder, words):
    written = run("calc", *words, "-o", folder / "wall.xlsx")
    assert written.status == 0, written.err
    checked = run("check", folder / "wall.xlsx")
    assert checked.status == 0, checked.out


@pytest.mark.parametrize("surcharge", ["design", "geo4"])
def test_a_buried_load_outside_the_scenario(tmp_path, surcharge):
    (tmp_path / "loads.csv").write_text(STAGED)
    (tmp_path / "sand.csv").write_text(SAND)
    words = [tmp_path / "loads.csv", "-H", 16, "--soil", tmp_path / "sand.csv", "--scenario", "A"]
    assert_is_written(tmp_path, [*words, "--set", f"Surcharge={surcharge}", "--final"])


def printable_job(rng, folder):
    """The words of a command that `calc` takes."""
    (folder / "layers.csv").write_text(LAYERS)
    while True:
        loads = [random_load(rng) | {"Scenario": scenario} for scenario in ("A", "B", "B", "")]
        with (folder / "loads.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list({name: None for load in loads for name in load}))
            writer.writeheader()
            writer.writerows(loads)
        words = [folder / "loads.csv", "-H", 10, "--soil", folder / "layers.csv"]
        words += ["--scenario", rng.choice(["A", "B", "worst"]), "--rules", rng.choice(list(RULES))]
        words += ["--bottom", rng.choice([8, 10, 14.5]), "--water-behind", round(rng.uniform(0, 12), 1)]
        words += ["--set", f"Surcharge={rng.choice(['design', 'geo4'])}"]
        words += ["--set", f"State={rng.choice(['active', 'active', 'rest', 'passive'])}"]
        if run("calc", *words).status == 0:
            return words


@pytest.mark.parametrize("seed", range(4))
def test_a_random_job(tmp_path, seed):
    # A live package takes several times as long.
    flags = ["--final"] if seed else []
    assert_is_written(tmp_path, [*printable_job(np.random.default_rng(seed), tmp_path), *flags])
