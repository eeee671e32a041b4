"""Binding and checking ten times as many walls."""

import tempfile
from pathlib import Path

from tests.benchmarks.processes import best, load_table
from tests.support.command import run

FEW, MANY = 3, 30


def measure():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        loads = load_table(folder, 4)
        walls = [folder / f"wall {number}.xlsx" for number in range(MANY)]
        for number, wall in enumerate(walls):
            # No two are alike, so that none can use what was found for another.
            assert run("calc", loads, "-H", 16 + number / 10, "--final", "-o", wall).status == 0
        jobs = {count: folder / f"{count} walls.xlsx" for count in (MANY, FEW)}
        commands = {
            "bind": [["bind", *walls[:count], "--force", "-o", job] for count, job in jobs.items()],
            "check": [["check", job] for job in jobs.values()],
        }
        found = []
        for what, pair in commands.items():
            many, few = best(*(["-m", "xl_surcharge", *command] for command in pair), rounds=2)
            for index, (measured, unit) in enumerate((("time", "s"), ("peak memory", "MB"))):
                label = f"{what} of {MANY} walls ({many[index]:.0f} {unit}) against {FEW}, {measured}"
                found.append((label, many[index] / few[index], MANY / FEW))
    return found
