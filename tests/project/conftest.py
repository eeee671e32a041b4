"""Small final packages, and a workbook bound from them. Each test works in a copy of their folder."""

import shutil

import pytest

from tests.support.command import run

LOADS = "Name,Type,Q,L1,L2\nRoad,strip,300,4,14\nK-rail,line,400,3,\n"


@pytest.fixture(scope="session")
def _written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("walls")
    (folder / "loads.csv").write_text(LOADS)
    for name, height in (("north", 10), ("east", 12)):
        assert (
            run("calc", folder / "loads.csv", "-H", height, "--final", "-o", folder / f"{name}.xlsx").status
            == 0
        )
    assert run("bind", folder / "north.xlsx", folder / "east.xlsx", "-o", folder / "job.xlsx").status == 0
    return folder


@pytest.fixture
def walls(_written, tmp_path, monkeypatch):
    shutil.copytree(_written, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
