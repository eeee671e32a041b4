"""The last release, taken from git, to measure against."""

import compileall
import subprocess
from pathlib import Path

RELEASE = "ef2bc2c"
ROOT = Path(__file__).parent.parent.parent
_RUN_FROM = (
    "import sys; sys.path.insert(0, sys.argv.pop(1)); from xl_surcharge.__main__ import run; sys.exit(run())"
)


def unpacked(folder):
    """Its source and its templates, in the folder. Both versions get their bytecode, as pip leaves it."""
    archive = subprocess.run(
        ["git", "archive", RELEASE, "xl_surcharge", "workbook_templates"],
        cwd=ROOT,
        capture_output=True,
        check=True,
    )
    subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
    for root in (folder, ROOT):
        compileall.compile_dir(root / "xl_surcharge", quiet=1)
    return folder


def command(root, *arguments):
    """Python's arguments for the xl-surcharge that is in that folder."""
    return ["-c", _RUN_FROM, root, *arguments]
