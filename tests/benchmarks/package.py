"""The calc package against the first release, which is taken from git: recalculation, time and memory."""

import compileall
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.processes import best, load_table
from tests.support.office import Profile

RELEASE = "918e6bc"
ROOT = Path(__file__).parent.parent.parent
_SITE = "workbook_templates/example_site.xlsx"
_RUN_FROM = (
    "import sys; sys.path.insert(0, sys.argv.pop(1)); from xl_surcharge.__main__ import run; sys.exit(run())"
)
_MACRO = """
Sub Measure(source, target)
    book = StarDesktop.loadComponentFromURL(ConvertToURL(source), "_blank", 0, Array(Setting("Hidden", True)))
    Open target For Output As #1
    For attempt = 1 To 5
        started = GetSystemTicks()
        book.calculateAll()
        Print #1, GetSystemTicks() - started
    Next
    Close #1
    book.close(True)
End Sub
"""


def _seconds_to_recalculate(office, path):
    """The best of five full recalculations in LibreOffice, timed by a macro there."""
    times = path.with_suffix(".txt")
    subprocess.run(office.macro_command("Measure", path, times), check=True, capture_output=True, timeout=900)
    return min(map(float, times.read_text().split())) / 1000


def measure():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.run(
            ["git", "archive", RELEASE, "xl_surcharge", _SITE], cwd=ROOT, capture_output=True, check=True
        )
        subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
        compileall.compile_dir(folder, quiet=1)
        versions = {"now": ROOT, "released": folder}

        def calc(version, *arguments):
            output = folder / f"{version}.xlsx"
            return ["-c", _RUN_FROM, versions[version], "calc", *arguments, "--force", "-o", output]

        office = Profile(folder / "profile", _MACRO)
        found = []
        shutil.copy(ROOT / _SITE, folder / "site_now.xlsx")
        shutil.copy(folder / _SITE, folder / "site_released.xlsx")
        for version in versions:
            command = calc(version, load_table(folder, 30), "-H", "16")
            subprocess.run([sys.executable, *command], capture_output=True, check=True)
        for what, prefix in (("example_site", "site_"), ("30 mixed loads", "")):
            now, released = (
                _seconds_to_recalculate(office, folder / f"{prefix}{version}.xlsx") for version in versions
            )
            found.append((f"recalculating {what} ({now:.2f} s) against the release", now / released, 1 / 3))
        many = load_table(folder, 500)
        now, released = best(*(calc(version, many, "-H", "16") for version in versions), rounds=3)
    return [
        *found,
        (f"calc -o with 500 loads ({now[0]:.1f} s) against the release, time", now[0] / released[0], 0.5),
        (f"calc -o with 500 loads ({now[1]:.0f} MB) against the release, memory", now[1] / released[1], 0.5),
    ]
