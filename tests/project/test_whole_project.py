"""Three walls with two stages, from typed templates to one final workbook, and then through a revision."""

import math
import re
import shutil
from pathlib import Path

import pytest
from scipy.integrate import quad

from tests.support.command import run
from tests.support.on_screen import AsInstalled
from tests.support.packages import edited, named, opened
from tests.support.printed import printed

TEMPLATE = Path(__file__).parents[2] / "workbook_templates" / "calc_package_us.xlsx"
# Q, L1, L2 and the stage.
STRIPS = {
    "Street": (300, 12, 36, ""),
    "Sidewalk": (100, 1, 12, ""),
    "Spoil": (900, 1, 4, "Dig"),
    "Crane": (2500, 14, 20, "Lift"),
}
WALLS = {"North": (18, "envelope"), "East": (12, "worst"), "South": (22, "Dig")}
SPACING = 8


def force_of(height, scenario):
    """By Caltrans' Eq. 5-1-2 and its minimum of 72 psf down to 10 ft."""

    def pressure(h, stage):
        total = 0
        for Q, near, far, only_in in STRIPS.values():
            beta = math.atan(far / h) - math.atan(near / h)
            alpha = math.atan(near / h) + beta / 2
            total += (
                2 * Q / math.pi * (beta - math.sin(beta) * math.cos(2 * alpha)) * (only_in in ("", stage))
            )
        return max(total, 72 * (h < 10))

    def force(*stages):
        return quad(lambda h: max(pressure(h, stage) for stage in stages), 0, height, limit=200)[0]

    if scenario == "worst":
        return max(force("Dig"), force("Lift"))
    return force("Dig", "Lift") if scenario == "envelope" else force(scenario)


def figures(page, start):
    """The numbers of the line that starts so."""
    (line,) = re.findall(rf"^ *{start}(.*)", page, re.MULTILINE)
    return [float(text.replace(",", "")) for text in re.findall(r"\d[\d,.]*", line)]


def assert_schedule_is_true(pages, walls):
    firsts = [figures(pages[0], f"{number} +{name}")[-1] for number, name in enumerate(walls, 1)]
    ends = [*firsts[1:], len(pages) + 1]
    for number, (name, (height, scenario)) in enumerate(walls.items(), 1):
        H, _, force, _, _, on_pile, *_, first = figures(pages[0], f"{number} +{name}")
        assert (H, force, on_pile / SPACING) == pytest.approx(
            (height, *[force_of(height, scenario)] * 2), 0.002
        )
        own = pages[int(first) - 1 : int(ends[number - 1]) - 1]
        assert f"{number} Summary" in own[0]
        assert all(f"Elm Street, {name}" in page for page in own)
    assert all(f"Page {number} of {len(pages)}" in page for number, page in enumerate(pages, 1))
    for common in ("Seal", "Conventions and sources"):
        assert sum(common in page for page in pages) == 1


def test_a_job_goes_from_typed_templates_through_a_revision(office, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    columns = ("Name", "Q", "L1", "L2", "Scenario")
    loads = [dict(zip(columns, (name, *row), strict=True), Type="strip") for name, row in STRIPS.items()]
    with AsInstalled(office, TEMPLATE.read_bytes()) as book:
        book.type(dict(enumerate(loads)), Project="Elm Street", Revision="A", PileSpacing=SPACING)
        for name, (height, scenario) in WALLS.items():
            book.type(WallName=name, WallHeight=height, Scenario=scenario)
            shutil.move(book.saved(), f"{name}.xlsx")

    first, second = Path("rev_a.xlsx"), Path("rev_b.xlsx")
    assert run("bind", *(f"{name}.xlsx" for name in WALLS), "--final", "-o", first).status == 0
    assert run("check", first).status == 0
    pages = printed(office, first)
    assert len(pages) <= 18
    assert_schedule_is_true(pages, WALLS)

    submitted = first.read_bytes()
    revised = WALLS | {"East": (15, "worst")}
    deeper = Path("deeper.xlsx")
    assert run("calc", first, "--pick", "East", "-H", 15, "--final", "-o", deeper).status == 0
    deeper.write_bytes(edited(deeper.read_bytes(), Revision="B"))
    bound = run("bind", first, "deeper.xlsx", "--since", first, "--final", "-o", second)
    assert 'Wall "East" of deeper.xlsx replaces that of rev_a.xlsx.' in bound.out
    assert first.read_bytes() == submitted
    checked = run("check", second)
    assert checked.status == 0
    assert 'On the page Changes, the "now" figures were compared' in checked.out
    assert named(opened(second.read_bytes(), "Schedule"), "Revision") == "B"
    pages = printed(office, second)
    assert_schedule_is_true(pages, revised)
    changes = pages[1]
    assert re.search(r"Revision +A +B\n", changes)
    assert changes.count("Nothing has changed.") == 2
    assert re.findall(r"(\S.*\S) +changed\n", re.sub(" +", " ", changes)) == ["Height, H 12 ft 15 ft"]
    was, now, _ = figures(changes, "Design force")
    assert (was, now) == pytest.approx((force_of(*WALLS["East"]), force_of(*revised["East"])), 0.002)
