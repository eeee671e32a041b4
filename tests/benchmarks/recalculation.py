"""The shipped templates in LibreOffice: a full recalculation against the release's, and one edit."""

import tempfile
import time
from pathlib import Path

import numpy as np

from tests.benchmarks.release import ROOT, unpacked
from tests.support.office import Office
from tests.support.on_screen import AsInstalled
from tests.support.sites import random_load
from xl_surcharge._core.loads import LOAD_TYPES
from xl_surcharge._tables.layer_words import LAYER_COLUMNS

_ROUNDS = 7
_STANDARD = "workbook_templates/calc_package_us.xlsx"
_FULL = "workbook_templates/calc_package_full_us.xlsx"


def _seconds(work, *arguments, **named):
    started = time.perf_counter()
    work(*arguments, **named)
    return time.perf_counter() - started


def _recalculations(office, paths):
    """Each workbook's least seconds, taken in turns."""
    numbers = [office.open(path.read_bytes()) for path in paths]
    times = [[_seconds(office.ask, [("manual", number)]) for number in numbers] for _ in range(_ROUNDS)]
    office.ask([("close", number) for number in numbers])
    return np.min(times, axis=0)


def _mixed_loads(count):
    """Of every type, in three scenarios."""
    rng = np.random.default_rng(count)
    kinds = (LOAD_TYPES[row * 5 % len(LOAD_TYPES)] for row in range(count))
    return {row: random_load(rng, kind) | {"Scenario": "ABC"[row % 3]} for row, kind in enumerate(kinds)}


def _one_edit(office, path, loads, layers=0):
    """The least seconds from typing the wall's height, which every result needs, until no cell is stale."""
    with AsInstalled(office, path.read_bytes()) as book:
        book.type(_mixed_loads(loads), WallHeight=20)
        book.type_at(
            {
                book.place_of("LayerTable", row, LAYER_COLUMNS.index(column)): value
                for row in range(layers)
                for column, value in (("Thickness", 4), ("Gamma", 115 + row), ("Phi", 28 + row))
            }
        )

        def edit(height):
            book.type(WallHeight=height)
            office.ask([("calculate", book._number)])

        seconds = min(_seconds(edit, 21 + each / 2) for each in range(_ROUNDS))
        force, problem = ("TotalForce", "SoilProblem") if layers else ("Resultant", "InputProblem")
        assert isinstance(book[force], float), book[problem]
    return seconds


def measure():
    with tempfile.TemporaryDirectory() as name, Office(Path(name)) as office:
        now, released = _recalculations(office, [ROOT / _STANDARD, unpacked(Path(name)) / _STANDARD])
        standard = _one_edit(office, ROOT / _STANDARD, 12)
        full = _one_edit(office, ROOT / _FULL, 24, layers=8)
    return [
        (f"recalculating the standard template ({now:.2f} s) against the release's", now / released, 1.5),
        ("one edit of the standard template with 12 loads, seconds", standard, 0.3),
        ("one edit of a full template with 24 loads and 8 layers, seconds", full, 1),
    ]
