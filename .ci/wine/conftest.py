"""For Windows Python only. `.ci/windows` runs these."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from xl_surcharge._addin.build import build_addin
from xl_surcharge._addin.settings import AddinSettings

# Last, so that the rig comes from the checkout but the package from its wheel.
sys.path.append(str(Path(__file__).parents[2]))


@pytest.fixture(scope="session", autouse=True)
def foreign_temporary_folder():
    """Where Windows keeps it. Neither it nor the user's folder can be spelled in the system's code page."""
    folder = Path(os.environ["LOCALAPPDATA"], "Temp")
    folder.mkdir(exist_ok=True)
    os.environ["TEMP"] = os.environ["TMP"] = str(folder)
    assert b"?" in str(folder).encode("mbcs", "replace")


@pytest.fixture
def run(tmp_path):
    """The program in a process of its own, with its output redirected, and so in code page 1252."""

    def command(*arguments):
        program = [sys.executable, "-m", "xl_surcharge", *map(str, arguments)]
        done = subprocess.run(
            program,
            cwd=tmp_path,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=300,
        )
        return done.returncode, done.stdout.decode("cp1252")

    return command


@pytest.fixture(scope="session")
def modules(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "xl_surcharge.xlam"
    path.write_bytes(build_addin(AddinSettings.of_this_python()))
    with ExcelFile(path) as file:
        return dict(file.vba_modules())


@pytest.fixture
def excel(modules):
    from tests.addin.rig.excel import Excel
    from tests.addin.rig.real_windows import Windows

    return Excel(modules, Windows())
