"""Whole processes' time and peak memory. It needs wait4, so Linux or macOS."""

import compileall
import csv
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import xl_surcharge
from tests.support.sites import random_load
from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._tables.loads import LOAD_COLUMNS

RELEASED_TYPES = (
    "uniform",
    "strip",
    "line",
    "line elastic",
    "point",
    "point elastic",
    "ramp",
    "area",
    "hs20",
    "e80",
)

# A child's peak memory starts from its parent's, so a small process stands between.
MEASURER = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3))
sys.exit(status)
"""


def best(*commands, rounds):
    """Each command's least seconds and megabytes, run in turns."""

    def run(command):
        done = subprocess.run(
            [sys.executable, "-c", MEASURER, sys.executable, *command], capture_output=True, check=True
        )
        return [float(figure) for figure in done.stdout.split()]

    return np.min([[run(command) for command in commands] for _ in range(rounds)], axis=0)


def load_table(folder, count):
    """Of types that every release has."""
    kinds = [kind for kind in LOAD_TYPES if kind.key in RELEASED_TYPES]
    rng, path = np.random.default_rng(count), folder / f"{count}.csv"
    with path.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, LOAD_COLUMNS)
        writer.writeheader()
        for _ in range(count):
            row = random_load(rng, kinds[rng.integers(len(kinds))])
            row["Depth"] = max(row.get("Depth", 0), 0)
            writer.writerow(row | {"Method": ""} if row["Type"] == "hs20" else row)
    return path


def measure():
    # As pip leaves an installed package, and as the packages compared with are.
    compileall.compile_dir(Path(xl_surcharge.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        calc = ["-m", "xl_surcharge", "calc", "--force", "-o", folder / "calc.xlsx"]
        example, libraries = best(calc, ["-c", "import numpy, openpyxl"], rounds=9)
        many, few = best(*([*calc, load_table(folder, count), "-H", "16"] for count in (200, 20)), rounds=2)
    imports = ("import numpy, xlwings, xl_surcharge.udfs", "import numpy, xlwings")
    ours, theirs = best(*(["-c", statement] for statement in imports), rounds=21)
    return [
        (
            f"calc -o on the example ({example[0]:.1f} s) against importing numpy and openpyxl",
            example[0] / libraries[0],
            4,
        ),
        ("calc -o on the example, peak MB", example[1], 150),
        ("importing xl_surcharge.udfs and xlwings against numpy and xlwings", ours[0] / theirs[0], 1.2),
        (f"calc -o with 200 loads ({many[0]:.1f} s) against 20, time", many[0] / few[0], 10),
        (f"calc -o with 200 loads ({many[1]:.0f} MB) against 20, peak memory", many[1] / few[1], 10),
    ]
