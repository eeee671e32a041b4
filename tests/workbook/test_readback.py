"""A package is read back with nothing lost."""

import datetime
import json

import numpy as np
import pytest

from tests.support.command import run
from tests.support.packages import cells_named, edited, grow_load_area, named, opened, resaved
from tests.support.sites import DATA, TABLE_5_3, every_type, site_of
from xl_surcharge import InputError
from xl_surcharge._core.job import Job
from xl_surcharge._workbook.package import build_package
from xl_surcharge._workbook.readback import examples_still_held, read_package

ENTRIES = {
    "Project": "=Ünion St & 5th",
    "JobNumber": "0042",
    "CalcBy": "AB",
    "CheckedBy": "CD",
    "CalcDate": datetime.datetime(2026, 3, 4),
    "Notes": "Crane per lift plan",
    "Firm": "Shoring & Co.",
    "Revision": "B",
    "CheckDate": datetime.datetime(2026, 3, 9),
    "WallName": "North",
    "LaneNear": 2.5,
    "FluidPressure": 5.5,
    "SoilCoefficient": 0.4,
    "SoilWeight": 19,
    "TrafficDistance": 0.2,
    "Support": "braced",
}
# As the Caltrans manual prints it.
TABLE_5_3_DESIGN = [72, 72, 109.5, 128.9, 137.9, 140.4, 138.4, 133.6, 126.8]
SITE = site_of(every_type(np.random.default_rng(3), height=6), 6, "si", 0.8, "ladbs-braced", 4.0, -1.5)
JOB = Job(SITE, 0.5, 7.25, ENTRIES, shows_comparison=True, is_final=True)


@pytest.fixture(scope="module")
def content():
    return build_package(JOB)


@pytest.fixture(scope="module")
def small():
    return build_package(Job(site_of(TABLE_5_3, 16), step=4, is_final=True))


def read(tmp_path, content):
    (tmp_path / "calc.xlsx").write_bytes(content)
    return read_package(tmp_path / "calc.xlsx")


def test_after_any_program_saved_it(tmp_path, office, content):
    for saved in (content, office.convert([content])[0].read_bytes()):
        job = read(tmp_path, saved)
        assert job._replace(site=None, layout=None) == JOB._replace(site=None)
        assert job.site._replace(loads=()) == SITE._replace(loads=())
        for found, given in zip(job.site.loads, SITE.loads, strict=True):
            assert found[:3] == given[:3]
            for number, typed in zip(found, given, strict=True):
                assert not isinstance(typed, float) or number == pytest.approx(typed, rel=1e-14)
            assert found.scenarios == given.scenarios


def test_the_later_columns_read_back(tmp_path):
    report = {"Type": "pressure", "Q": 100, "To": 7}
    loads = [
        report | {"Scenario": "1; =East", "Source": "Soils report"},
        report | {"Q2": 0},
        {"Type": "earth", "Q": "7H", "Depth": "0.25H", "To": "H"},
        {"Type": "e80", "L1": 8, "Depth": -6},
    ]
    given = site_of(loads, 16)
    found = read(tmp_path, build_package(Job(given, is_final=True))).site
    assert [load._replace(where="") for load in found.loads] == [
        load._replace(where="") for load in given.loads
    ]


def test_an_input_typed_as_a_formula_comes_back_as_its_value_with_a_note(tmp_path, office, small):
    def type_formula(workbook):
        cells_named(workbook, "WallHeight")[0][0].value = "=3+3.5"

    (saved,) = office.convert([resaved(small, type_formula)])
    done = run("calc", saved, "-o", tmp_path / "new.xlsx")
    assert "H = 6.5 ft" in done.out
    assert "come back as values: Inputs!C4." in done.out
    assert "sheets" not in done.out


def test_written_again_it_is_the_same_file(tmp_path, content):
    assert build_package(read(tmp_path, content)) == content


def test_a_later_version_still_verifies_it(tmp_path, monkeypatch, small):
    monkeypatch.setattr("xl_surcharge._workbook.room.__version__", "9.9")
    (tmp_path / "calc.xlsx").write_bytes(small)
    assert run("check", tmp_path / "calc.xlsx").status == 0


def test_calc_keeps_edits_takes_flags_and_makes_new_spare_rows(tmp_path):
    def type_below(workbook):
        for cell, value in zip(
            cells_named(workbook, "BelowLoadTable")[0], ("Late", "line", 5, 2), strict=False
        ):
            cell.value = value
        grow_load_area(workbook)
        workbook.create_sheet("My notes")

    content = build_package(Job(SITE._replace(loads=SITE.loads[:1]), entries={"CalcBy": "AB"}))
    added = {2: {"Name": "Added", "Type": "line", "Q": "1 klf", "L1": 3}}
    (tmp_path / "old.xlsx").write_bytes(resaved(edited(content, added, CalcBy="EF"), type_below))
    done = run("calc", tmp_path / "old.xlsx", "-H", 6.5, "-o", tmp_path / "new.xlsx")
    assert "not carried over: My notes." in done.out
    book = opened((tmp_path / "new.xlsx").read_bytes(), "Summary", "Inputs")
    assert [named(book, name) for name in ("WallHeight", "CalcBy", "Rules")] == [6.5, "EF", "ladbs-braced"]
    assert [row[0].value for row in cells_named(book, "LoadTable")[1:]] == [
        "Added",
        "Late",
        *[None] * 3,
    ]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"FormatVersion": 99}, "FormatVersion 99.*newer"),
        ({"FormatVersion": 2}, "FormatVersion was changed"),
        ({"WallHeight": None, "Rules": "mine"}, "(?s)2 faults.*Rules.*WallHeight"),
        ({"WallHeight": "=4*4"}, "no stored value"),
        (
            {"loads": {2: {"Name": "Half", "Type": "strip", "Q": 1}}},
            r"sheet Inputs has 2 faults:\n  row \d+ \(Half\)",
        ),
        ({"WrittenAs": "{"}, "damaged"),
    ],
)
def test_refusals(tmp_path, small, edit, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, edited(small, **edit))


@pytest.mark.parametrize("name", ["FormatVersion", "Section"])
def test_a_deleted_name_is_refused(tmp_path, small, name):
    with pytest.raises(InputError, match=f"named {name}"):
        read(tmp_path, resaved(small, lambda workbook: workbook.defined_names.pop(name)))


def test_a_package_of_format_1_still_opens():
    """tests/review has it pass `check`."""
    found = json.loads(run("calc", DATA / "released_format_1.xlsx", "--format", "json").out)
    assert found["design"] == pytest.approx(TABLE_5_3_DESIGN, abs=0.15)
    assert len(found["soil"]["earth"]) > len(found["depth"])


def test_a_package_of_format_2_still_opens_whole():
    job = read_package(DATA / "released_format_2.xlsx")
    assert job.acting.site.design(job.depths) == pytest.approx(TABLE_5_3_DESIGN, abs=0.15)
    assert [load.kind.word for load in job.site.loads] == ["strip", "strip", "strip", "hs20", "area"]
    assert (job.scenario, job.spacing, job.limit) == ("Table 5-3", 8, 120)
    assert [layer.Name for layer in job.soil.layers] == ["Fill", "Sandy clay", "Dense sand"]
    assert (job.entries["Project"], job.entries["JobNumber"]) == ("Main Street", "0042")


def test_a_number_format_does_not_rescale_an_input(tmp_path, small):
    def show_in_thousands(workbook):
        cells_named(workbook, "LoadTable")[1][2].number_format = '0.0," ksf"'

    assert read(tmp_path, resaved(small, show_in_thousands)).site.loads[1].Q == 200


def test_a_final_package_reads_back_with_its_limit_and_gets_room_again(tmp_path):
    (tmp_path / "loads.csv").write_text("Type,Q,L1,Y\npoint,60000,4,0\npoint,60000,4,20\n")
    flags = ("-H", 15, "--section", "worst", "--limit", 80, "--final")
    first = run("calc", tmp_path / "loads.csv", *flags, "-o", tmp_path / "final.xlsx")
    again = run("calc", tmp_path / "final.xlsx", "-o", tmp_path / "new.xlsx")
    assert again.out.partition("Wrote")[0] == first.out.partition("Wrote")[0]
    assert len(cells_named(opened((tmp_path / "new.xlsx").read_bytes(), "Inputs"), "LoadTable")) == 5
    assert run("check", tmp_path / "final.xlsx").status == 0

    moved = edited((tmp_path / "final.xlsx").read_bytes(), Section=5)
    assert (read(tmp_path, moved).site.section, read(tmp_path, moved).asks_worst_section) == (5, False)


def test_format_1_keeps_what_was_typed_on_its_hidden_sheets(tmp_path):
    released = (DATA / "released_format_1.xlsx").read_bytes()
    assert not read(tmp_path, released).shows_comparison
    (tmp_path / "old.xlsx").write_bytes(edited(released, FluidPressure=47, LaneNear=2))
    assert run("calc", tmp_path / "old.xlsx", "-o", tmp_path / "new.xlsx").status == 0
    book = opened((tmp_path / "new.xlsx").read_bytes(), "Inputs", "Working")
    assert [named(book, name) for name in ("FormatVersion", "FluidPressure", "LaneNear")] == [3, 47, 2]


def test_the_example_values_of_an_earlier_comparison_are_kept_and_told_of(tmp_path):
    released = (DATA / "released_format_2.xlsx").read_bytes()
    (tmp_path / "old.xlsx").write_bytes(edited(released, FluidPressure=47))
    written = run("calc", tmp_path / "old.xlsx", "--final", "-o", tmp_path / "new.xlsx")
    assert "example values still stand (0.33, 109)" in written.out
    job = read_package(tmp_path / "new.xlsx")
    assert [job.entries[name] for name in ("FluidPressure", "SoilWeight")] == [47, 109]
    assert not examples_still_held(job)
