"""The drawings, by the points and labels that their charts plot."""

import itertools
import random
from typing import NamedTuple

import numpy as np
import openpyxl
import pytest

from tests.support.drawn import PLAN_HEIGHT, SKETCH_HEIGHT, WIDTH, drawn_book, load
from tests.support.on_screen import AsInstalled
from xl_surcharge._core.units import SI, US
from xl_surcharge._workbook import charts
from xl_surcharge._workbook.drawings import canvas
from xl_surcharge._workbook.stored.calculation import FormulaCells

FIVE = [
    load("Spoil pile", 5, 13, "550 psf"),
    load("K-rail", 3, 3, "400 lb/ft"),
    load("Outrigger", 9, 9, "38,000 lb", half_length=0, Y=4),
    load("Neighbor footing", 12, 16, "2,500 psf", half_length=15, Depth=3),
    load("Frontage road", 18, 42),
]
# Arial's widths, in thousandths of the type's size. Any other letter is taken to be as wide as a digit.
_WIDTHS = (
    dict.fromkeys(" ,./ftI", 278)
    | dict.fromkeys("ijl", 222)
    | dict.fromkeys("r-", 333)
    | dict.fromkeys("cksvxyz", 500)
    | dict.fromkeys("ABCDEFGHKNOPRSUYw", 700)
    | dict.fromkeys("mMW…", 900)
)


class Text(NamedTuple):
    text: str
    left: float
    right: float
    y: float

    @property
    def x(self):
        return (self.left + self.right) / 2


class Plotted:
    """What a chart shows. `read` gives the values of a range."""

    def __init__(self, chart, read):
        self.series = len(chart.series)
        self.texts = []
        self._strokes = []
        for series in chart.series:
            x, y = (np.ravel(read(each.numRef.f)).tolist() for each in (series.xVal, series.yVal))
            assert all(each is None or np.isfinite(each) for each in x + y)
            if series.dLbls:
                self._add_text(np.ravel(read(series.tx.strRef.f))[0], x[0], y[0], series.dLbls.dLblPos)
                continue
            line = series.spPr.ln
            look = (line.solidFill.srgbClr, line.w / 12700) if line.w else (charts.ORANGE, 0)
            for is_gap, run in itertools.groupby(zip(x, y, strict=True), lambda point: point[0] is None):
                points = list(run)
                if not is_gap and set(points) != {(canvas.OUTSIDE, canvas.OUTSIDE)}:
                    self._strokes.append((look, np.array(points)))

    def _add_text(self, text, x, y, side):
        assert isinstance(text, str)
        assert text
        if text != " ":
            width = sum(_WIDTHS.get(letter, 556) for letter in text) * 8 / 1000
            left = {"l": x - 3 - width, "ctr": x - width / 2, "r": x + 3}[side]
            self.texts.append(Text(str(text), left, left + width, y))

    def strokes(self, pen=None):
        return [points for look, points in self._strokes if pen is None or look == pen[:2]]

    def text(self, text):
        (found,) = (each for each in self.texts if each.text == text)
        return found

    @property
    def words(self):
        return {each.text for each in self.texts}


def plotted(book, read=None):
    read = read or book.calculate().value_of
    return [Plotted(chart, read) for chart in book.workbook["Drawn"]._charts]


def wall_of(section):
    """Its x, its top and its length."""
    ((top, toe),) = section.strokes(canvas.WALL)
    return top[0], top[1], toe[1] - top[1]


def caption_of(book):
    return book.calculate().value_of("Caption")


def test_the_section_has_one_scale_for_the_wall_the_loads_and_the_resultant():
    section = plotted(drawn_book(FIVE, 18))[0]
    x, top, length = wall_of(section)

    def on_site(points):
        return (points - (x, top)) * 18 / length

    outlines = [on_site(each[[0, 3]]) for each in section.strokes(canvas.LOAD) if len(each) == 4]
    assert np.allclose(outlines, [[(5, 0), (13, 0)], [(12, 3), (16, 3)], [(18, 0), (42, 0)]])
    forces = [on_site(each)[1, 0] for each in section.strokes(canvas.HEAVY_LOAD) if len(each) == 5]
    assert forces == pytest.approx([3, 9])
    (resultant,) = section.strokes((charts.BLACK, 1.5))
    assert on_site(resultant)[1, 1] == pytest.approx(0.53 * 18)
    assert {"H = 18 ft", "4  Neighbor footing, 2,500 psf", *"12345"} <= section.words


def test_figures_stand_on_their_dimension_lines_beside_their_names():
    section = plotted(drawn_book(FIVE, 18))[0]
    x, _, length = wall_of(section)
    for name, figure, middle in (
        ("5  Frontage road, 300 psf", "18 ft", 9),
        ("5  Frontage road, 300 psf", "24 ft", 30),
        ("1  Spoil pile, 550 psf", "8 ft", 9),
        ("3  Outrigger, 38,000 lb", "9 ft", 4.5),
    ):
        assert section.text(figure).x == pytest.approx(x + middle * length / 18)
        assert 3 < section.text(name).y - section.text(figure).y < 6


def test_the_diagrams_share_a_scale_and_stop_at_the_bottom():
    section = plotted(drawn_book(FIVE, 12, bottom=20))[0]
    x, top, length = wall_of(section)
    (simplified,) = section.strokes((charts.BLUE, 1.5))
    (design,) = section.strokes((charts.BLUE, 0.75))
    widths = x - simplified[1:7, 0]
    assert widths / widths.max() * 610 == pytest.approx([75, 340, 520, 605, 610, 345])
    assert design[-1] == pytest.approx((x - 0.95 * widths[-1], top + length))
    assert {"75", "340", "520", "605", "610 psf", "345", "Bottom at 20 ft"} <= section.words


def test_rows_that_do_not_act_are_closed_up():
    idle = load("Idle", 1, 200, acts=0)
    section, plan, _ = plotted(drawn_book([None, FIVE[0], idle, None, FIVE[4], None], 18))
    alone = plotted(drawn_book([FIVE[0], FIVE[4]], 18))[0]
    assert wall_of(section) == wall_of(alone)
    assert {each for each in section.words if "  " in each} == {
        "2  Spoil pile, 550 psf",
        "5  Frontage road, 300 psf",
    }
    assert {each for each in plan.words if each.isdigit()} == {"2", "5"}


def test_a_distant_load_breaks_the_ground_and_does_not_shrink_the_trench():
    book = drawn_book([load("Barrier", 1, 1), load("Crane", 150, 152)], 6)
    section = plotted(book)[0]
    x, _, length = wall_of(section)
    assert length > 100
    assert section.strokes(canvas.HEAVY_LOAD)[0][1, 0] == pytest.approx(x + length / 6)
    assert "150 to 152 ft" in section.words
    assert "up to the break" in caption_of(book)
    assert "break" not in caption_of(drawn_book(FIVE, 18))


def test_the_caption_counts_the_loads_that_are_left_out():
    assert "Of 30 loads, the first 12 are dimensioned, and 24 drawn." in caption_of(drawn_book(FIVE * 6, 18))
    assert "loads" not in caption_of(drawn_book(FIVE * 2 + FIVE[:2] + [None] * 18, 18, points=235))


def test_forces_in_one_place_are_numbered_in_a_list():
    section = plotted(drawn_book([load("Wheel", 6, 6, half_length=0, Y=y) for y in (-14, 0, 14)], 10))[0]
    first, second, third = map(section.text, "123")
    assert first.x < second.x < third.x
    assert second.x == pytest.approx(section.strokes(canvas.HEAVY_LOAD)[0][0, 0])


def test_a_track_is_dimensioned_to_its_centerline():
    section = plotted(drawn_book([load("Main track", 9.75, 18.25, "E80", is_rail=1)], 12))[0]
    x, _, length = wall_of(section)
    assert "14 ft to centerline" in section.words
    assert section.strokes(canvas.CENTERLINE)[0][:, 0] == pytest.approx(x + 14 * length / 12)


def test_a_lateral_pressure_is_cut_off_at_the_toe_in_its_own_shape():
    seismic = load("Seismic", 0, None, is_lateral=1, Depth=4, ends_at=36, far_size=0)
    section, plan, _ = plotted(drawn_book([seismic], 20))
    _, top, length = wall_of(section)
    outline = section.strokes(canvas.LOAD)[0]
    assert (outline[:, 1] - top) * 20 / length == pytest.approx([4, 4, 20, 20])
    assert outline[2, 0] - outline[3, 0] == pytest.approx((outline[1, 0] - outline[0, 0]) / 2)
    assert "on the wall, from 4 to 36 ft deep" in section.words
    assert "1" not in plan.words


def test_the_soil_is_drawn_to_the_same_scale_and_named():
    soil = {
        "layers": {"Fill": 1, "": 2, "Clay": 12, "Sand": 40, "Rock": 60},
        "water": 8,
        "slope": 0.5,
        "slope_height": 4,
    }
    section = plotted(drawn_book(FIVE[:1], 15, soil=soil))[0]
    x, top, length = wall_of(section)
    per_foot = length / 15
    assert [(each[0, 1] - top) / per_foot for each in section.strokes((charts.GRAY, 0.75))] == pytest.approx(
        [1, 2, 12]
    )
    assert section.strokes((charts.BLUE, 0.5))[0][:, 1] == pytest.approx(top + 8 * per_foot)
    assert section.strokes(canvas.GROUND)[1][2] == pytest.approx((x + 8 * per_foot, top - 4 * per_foot))
    named = {
        "Fill, 0 to 1 ft",
        "Layer 2, 1 to 2 ft",
        "Sand, 12 to 40 ft",
        "Water, 8 ft",
        "Slope 26.57°, 4 ft up",
    }
    assert named <= section.words
    assert not any("Rock" in each for each in section.words)


@pytest.mark.parametrize(
    ("truck", "backs", "alongs"),
    [
        (load("Passing", 2, 8, is_truck=1, half_length=14, Y=10), (2, 8), (-4, 10, 24)),
        (load("Backed up", 2, 30, is_truck=1, is_perpendicular=1, half_length=3, Y=10), (2, 16, 30), (7, 13)),
    ],
)
def test_the_plan_has_six_wheels_to_the_scale_of_its_y_values(truck, backs, alongs):
    plan = plotted(drawn_book([truck], 20, section=5))[1]
    origin = plan.text("0 ft").x
    per_foot = (plan.text("20 ft").x - origin) / 20
    (section,) = plan.strokes(canvas.SECTION)
    assert section[:, 0] == pytest.approx(origin + 5 * per_foot)
    (wheels,) = plan.strokes(canvas.WHEEL)
    on_site = np.round((wheels - (origin, section[0, 1])) / (per_foot, -per_foot), 6)
    assert sorted(map(tuple, on_site)) == sorted(itertools.product(alongs, backs))


def test_sketches_that_are_not_shown_vanish_and_the_rest_close_up():
    every, last = (plotted(drawn_book(FIVE[:1], 18, shown=shown))[2] for shown in ((1, 1, 1), (0, 0, 1)))
    assert {"α", "β", "θ", "R", "b1"} <= every.words
    assert last.words == {"Area, in plan", "Section", "L1", "L2", "b1", "b2"}
    assert last.text("Area, in plan").left == every.text("Strip, in section").left


def random_load(chance, height):
    near = chance.choice([0, 1, 150, *(round(chance.uniform(0, 2 * height), 1) for _ in range(9))])
    far = near + chance.choice([0.5, 4, 12.25, 60])
    name = chance.choice(["", "Crane", "Stockpile of excavated material by the north gate"])
    place = {"Y": chance.uniform(-40, 40), "Depth": chance.choice([0, 0, 0, 1, height / 2, -height / 4])}
    return chance.choice(
        [
            None,
            load(name, near, far, acts=0),
            load(name, near, far, "0 to 1,200 psf", near_size=0, **place),
            load(name, near, near, "400 lb/ft", **place),
            load(name, near, near, "38,000 lb", half_length=0, **place),
            load(name, near, far, half_length=5, **place),
            load(name, near, near + 6, "HS-20", is_truck=1, half_length=14, **place),
            load(name, near, near + 8.5, "E80", is_rail=1, **place),
            load(name, 0, None, **place),
            load(
                name, 0, chance.choice([None, 5]), is_lateral=1, ends_at=chance.choice([0, height]), **place
            ),
        ]
    )


def random_job(seed):
    chance = random.Random(seed)
    height = chance.choice([6, 12, 25, 60])
    shares = sorted([0, 1, *(chance.random() for _ in range(chance.randint(0, 7)))])
    soil = {
        "layers": {"Made ground": height / 10, "Silt": height / 3, "Dense sand": 3 * height},
        "water": round(chance.uniform(0, 2 * height), 1),
        "front_water": height,
        chance.choice(["slope", "front_slope"]): chance.choice([0, -0.3, 0.3]),
        "slope_height": chance.choice([0, height / 4]),
    }
    return {
        "loads": [random_load(chance, height) for _ in range(chance.choice([1, 3, 6, 14, 30]))],
        "height": height,
        "bottom": height * chance.choice([1, 1, 1.05, 2]),
        "diagram": [(share, chance.randrange(0, 900, 5)) for share in shares],
        "soil": chance.choice([None, soil]),
        "units": chance.choice([US, SI]),
        "points": chance.choice([235, 330]),
    }


@pytest.mark.parametrize("seed", range(15))
def test_everything_is_inside_the_frame_and_no_labels_overlap(seed):
    job = random_job(seed)
    drawings = plotted(drawn_book(**job))
    for drawing, height in zip(drawings, (job["points"], PLAN_HEIGHT, SKETCH_HEIGHT), strict=True):
        assert drawing.series <= 255
        points = np.concatenate(drawing.strokes())
        assert np.all((points >= 0) & (points <= (WIDTH, height)))
        for each in drawing.texts:
            assert 0 <= each.left < each.right <= WIDTH, each
            assert 3.5 <= each.y <= height - 3.5, each
        for one, other in itertools.combinations(drawing.texts, 2):
            assert one.right < other.left or other.right < one.left or abs(one.y - other.y) >= 8, (one, other)
    acting = sum(each["acts"] for each in job["loads"] if each)
    assert sum("  " in each.text for each in drawings[0].texts) == min(acting, 12)


def test_formulas_are_short():
    book = drawn_book(FIVE * 6, 18, soil={"layers": {"Sand": 30}})
    cells = book._sheets["Drawn"].cells.values()
    assert max(len(cell.text) for cell in cells if isinstance(cell, FormulaCells)) < 2000


def test_the_drawings_follow_an_edit_in_libreoffice(office):
    soil = {"layers": {"Fill": 4, "Sand": 30}, "water": 9, "slope": 0.2}
    before = drawn_book([*FIVE, load("Barrier", 9, 9, acts=0)], 18, soil=soil)
    after = drawn_book(
        [FIVE[0] | {"acts": 0}, *FIVE[1:4], FIVE[4] | {"far": 150}, load("Barrier", 9, 9)], 18, soil=soil
    )
    with AsInstalled(office, before.save(before.calculate())) as opened:
        edits = {("Typed_acts", 0): 0, ("Typed_acts", 5): 1, ("Typed_far", 4): 150}
        opened.type_at({opened.place_of(*place): value for place, value in edits.items()})
        sheet = openpyxl.load_workbook(opened.saved(), data_only=True)["Drawn"]

    def read(cells):
        found = sheet[cells.partition("!")[2].replace("$", "")]
        return np.array([cell.value for cell in np.ravel(found)], object)

    for shown, expected in zip(plotted(before, read), plotted(after), strict=True):
        assert np.allclose(np.concatenate(shown.strokes()), np.concatenate(expected.strokes()))
        assert [each.text for each in shown.texts] == [each.text for each in expected.texts]
        assert np.allclose([each[1:] for each in shown.texts], [each[1:] for each in expected.texts])
