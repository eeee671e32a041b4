"""What ground of any shape costs, against level ground."""

import tempfile
from pathlib import Path

from tests.benchmarks.processes import best


def measure():
    with tempfile.TemporaryDirectory() as name:
        soil, ground, output = (Path(name) / each for each in ("soil.csv", "ground.csv", "wall.xlsx"))
        soil.write_text("Thickness,Gamma,Phi\n" + "".join(f"3,{110 + n},{36 - n}\n" for n in range(8)))
        ground.write_text("Distance,Rise\n" + "".join(f"{2 * n},{n // 2}\n" for n in range(1, 41)))
        calc = ["-m", "xl_surcharge", "calc", "-H", "20", "--soil", soil, "--water-behind", "10"]
        found = []
        for what, command in (("calc", calc), ("calc -o", [*calc, "--force", "-o", output])):
            shaped, level = best([*command, "--ground", ground], command, rounds=5)[:, 0]
            found.append(
                (f"{what} with 40 points of ground ({shaped:.1f} s) against level", shaped / level, 1.5)
            )
    return found
