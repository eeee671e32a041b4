"""Writing and checking a package of the largest load table, as whole processes."""

import tempfile
from pathlib import Path

from tests.benchmarks.processes import best, load_table
from tests.benchmarks.release import ROOT, command, unpacked
from xl_surcharge._core.limits import MAX_LOADS

_MOST_MB = 1000


def measure():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        calc = ["calc", load_table(folder, MAX_LOADS), "-H", "16", "--force", "-o"]
        live, final = folder / "live.xlsx", folder / "final.xlsx"
        released, written, checked = best(
            command(unpacked(folder), *calc, folder / "released.xlsx"),
            command(ROOT, *calc, live),
            command(ROOT, "check", live),
            rounds=2,
        )
        finals = best(command(ROOT, *calc, final, "--final"), command(ROOT, "check", final), rounds=1)
    loads = f"{MAX_LOADS} loads"
    return [
        (f"calc -o with {loads} ({written[0]:.1f} s) against the release", written[0] / released[0], 1.04),
        (f"its peak memory ({written[1]:.0f} MB) against the release", written[1] / released[1], 1.06),
        (f"check on that package ({checked[0]:.1f} s) against calc -o", checked[0] / written[0], 2),
        (f"its peak memory ({checked[1]:.0f} MB) against calc -o", checked[1] / written[1], 2),
        (f"calc --final -o with {loads} ({finals[0][0]:.1f} s), peak MB", finals[0][1], _MOST_MB),
        (f"check on that package ({finals[1][0]:.1f} s), peak MB", finals[1][1], _MOST_MB),
    ]
