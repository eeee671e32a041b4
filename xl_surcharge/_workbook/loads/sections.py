"""The search for the worst section along the wall.

It tries sections opposite and between the loads, and closes in on the two highest summits. At each it takes
the loads' forces in closed form, band by band of depth, and applies the rules to each band. That can only
fall short of the design force, and by little. An envelope takes the greatest scenario in each band. The
results are then worked out afresh at the section found.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core.algebra import Value
from ..._core.loads import Load
from ..._formulas.expression import Expr, call, count_where
from .. import names
from ..layout import Layout
from ..side import Columns, Side, above
from .choice import choice
from .equations import Placed, add_cells, steps_ahead
from .rows import LoadRows
from .rules import Cases

# Where the bands end, as shares of the depth to which the floor reaches. One more band goes on to the bottom.
_EDGES = tuple(round((edge / 6) ** 1.4, 2) for edge in range(7))
_LEAST_TRIED = 21
# More would make a formula too long to read.
_SCENARIOS_AT_ONCE = 10
_SUMMITS = 2
_ROUNDS = 2
# A round tries these shares of the way from its best section to the neighbors on each side.
_THIRDS = (-2, -1, 0, 1, 2)
# Where the floor governs along the whole wall, this still finds the section that the loads press hardest.
_TIE_BREAK = 1e-4
# The section that calc found stands unless another is greater by this share, so that the two agree.
_WORTH_MOVING = 0.001
# The marks of an area lie within its ends, where its pressure has not yet fallen off.
_AREA_MARK = 0.6


class SectionSearch(NamedTuple):
    """The worst section and its force, with the table of those that were `tried`, sorted along the wall.

    `bands` label its columns of the loads' mean pressure in each band, whatever their scenarios.
    """

    section: Expr
    force: Expr
    tried: Columns
    bands: list[str]


def _force_label(case: int) -> str:
    return f"force in scenario {case}"


def search_sections(loads: LoadRows, scenarios: Cases, is_envelope: Expr, layout: Layout) -> SectionSearch:
    side = loads.side
    estimate = _Estimate(loads, scenarios, is_envelope, layout.varying_rows)
    tried = _sections_to_try(loads, max(3 * len(layout.varying_rows) + 3, _LEAST_TRIED))
    bands = estimate.add_means(tried, estimate.add_to(tried))
    _add_greatest(scenarios.table, tried)
    table, rows = tried, _highest_summits(side, tried)
    narrowest = _narrowest_summit(loads)
    for round_number in range(1, _ROUNDS + 1):
        is_last = round_number == _ROUNDS
        table = _closer(side, table, rows, narrowest, [layout.worst_section] * is_last)
        estimate.add_to(table)
        rows = [_best_row(side, table, summit * len(_THIRDS), len(_THIRDS)) for summit in range(_SUMMITS)]
    written = table.at("force", table.count - 1)
    greatest = side.add("The greatest force found", call("MAX", table.all("force")))
    best = call("INDEX", table.all("section"), call("MATCH", greatest, table.all("force"), 0))
    # Where the floor governs, every section is nearly as good, and one far from all loads would stand.
    is_low = 2 * written < greatest + call("MIN", tried.all("force"))
    moves = (greatest > written * (1 + _WORTH_MOVING)) | is_low
    section = side.add("The worst section", call("IF", moves, best, table.at("section", table.count - 1)))
    return SectionSearch(section, greatest, tried, bands)


def _add_greatest(scenarios: Columns, tried: Columns) -> None:
    """Each scenario's greatest force among the sections that are tried first, and where that is."""
    columns = [tried.all(_force_label(case)) for case in range(scenarios.count)]
    scenarios.add_values("its greatest", [call("MAX", forces) for forces in columns])
    rows = (call("MATCH", call("MAX", forces), forces, 0) for forces in columns)
    scenarios.add_values("its section", [call("INDEX", tried.all("section"), row) for row in rows])


def _sections_to_try(loads: LoadRows, count: int) -> Columns:
    """Opposite each wheel and area, and as many between each two of those marks as there are rows for."""
    side = loads.side
    rows = loads.table
    units = loads.units

    def mark(load: Load, toward: int) -> Value:
        half_length = load.kind.footprint(load, units).half_length
        if half_length is None:
            return None
        inset = 1 if load.kind.wheels(load, units) else _AREA_MARK
        return np.round(load.Y + toward * inset * half_length, 6)

    for toward in (-1, 0, 1):
        loads.by_type(f"mark {toward}", partial(mark, toward=toward))
    marks = rows.block("mark -1", "mark 1")
    # With ν below 0.5, the worst section can lie well to the side of every load.
    margin = names.BOTTOM * call("IF", call("MIN", rows.all("Nu")) < 0.5, 2, 0.5)
    first = side.add("The first section tried", call("MIN", marks) - margin)
    last = side.add("The last", call("MAX", marks) + margin)

    table = side.table("The sections that are tried first", count)
    table.add_values("number", range(1, count + 1))
    passed = count_where(marks <= Expr("{last}"))
    table.add_running(
        "mark", first, call("IF", passed < call("COUNT", marks), call("SMALL", marks, passed + 1), last)
    )
    gaps = side.add("Gaps between marks", count_where(table.all("mark") < last))
    each = side.add("Sections to a gap", np.floor((count - 1) / gaps))
    place = table.add("gaps passed", np.minimum((table.here("number") - 1) / each, gaps))
    before, after = (
        call("INDEX", table.all("mark"), np.minimum(np.floor(place) + step, count)) for step in (1, 2)
    )
    section = table.add("section", before + (place - np.floor(place)) * (after - before))
    table.add_running("neighbor before", section, above(section))
    table.add(
        "neighbor after", call("INDEX", table.all("section"), np.minimum(table.here("number") + 1, count))
    )
    return table


def _highest_summits(side: Side, tried: Columns) -> list[Expr]:
    force = tried.here("force")
    following = call("INDEX", tried.all("force"), np.minimum(tried.here("number") + 1, tried.count))
    is_summit = force >= following
    tried.add_running(
        "summit, negated",
        call("IF", is_summit, -force, 0),
        call("IF", is_summit & (force > above(force)), -force, 0),
    )
    summits = tried.all("summit, negated")
    return [
        side.add(f"Row of summit {rank}", call("MATCH", call("SMALL", summits, rank), summits, 0))
        for rank in range(1, _SUMMITS + 1)
    ]


def _narrowest_summit(loads: LoadRows) -> Expr:
    """The summit opposite a wheel is about as wide as the wheel is far from the wall."""
    rows = loads.table
    has_wheels = loads.of_type("has wheels", lambda kind: bool(kind.wheels(Load(kind), loads.units)))
    rows.add("its summit's width", call("IF", has_wheels == 1, np.maximum(rows.here("L1"), 1e-4), 1))
    return loads.side.add("The narrowest summit", call("MIN", rows.all("its summit's width")))


def _closer(side: Side, earlier: Columns, rows: list[Expr], narrowest: Expr, others: list[float]) -> Columns:
    """Sections around those in these rows of the earlier table, and then the `others`."""
    places: list[list[Value]] = []
    for row in rows:
        before, best, after = (
            side.add(f"Its {label}", call("INDEX", earlier.all(label), row))
            for label in ("neighbor before", "section", "neighbor after")
        )
        # As few decimals as still tell the sections apart.
        width = np.minimum(np.maximum(after - before, 1e-9), narrowest)
        decimals = side.add("Decimals", np.maximum(2 - np.floor(call("LOG10", width)), 2))
        thirds = [
            call("ROUND", best + ((before if third < 0 else after) - best) * abs(third) / 3, decimals)
            for third in range(-3, 4)
        ]
        places += [thirds[start : start + 3] for start in range(len(_THIRDS))]
    table = side.table("Closing in on the summits", len(places) + len(others))
    table.add_values("section", [*(place[1] for place in places), *others])
    if not others:
        table.add_values("neighbor before", [place[0] for place in places])
        table.add_values("neighbor after", [place[2] for place in places])
    return table


def _best_row(side: Side, table: Columns, start: int, count: int) -> Expr:
    forces = table.part("force", start, count)
    return side.add("Row of the best", start + call("MATCH", call("MAX", forces), forces, 0))


class _Estimate:
    """The design force of each scenario at a table's sections."""

    def __init__(
        self, loads: LoadRows, scenarios: Cases, is_envelope: Expr, varying: tuple[int, ...]
    ) -> None:
        side = loads.side
        rows = loads.table
        self._side = side
        self._rows = rows
        self._scenarios = scenarios
        self._is_envelope = is_envelope
        self._varying = varying
        self._placed = Placed(
            loads, "search", what="force", varying=("y", "z"), only=lambda kind: kind.varies_along_wall
        )

        reach = side.add("The floor reaches", np.minimum(scenarios.floor.depth, names.BOTTOM))
        edges = side.table("The edges of the bands, and the force down to each", len(_EDGES) + 1)
        # Scenarios may cross at any depth, so an envelope's bands are spread down to the bottom.
        spread = call("IF", is_envelope, names.BOTTOM, reach)
        last = call("IF", is_envelope, reach, names.BOTTOM)
        depths = edges.add_values("unsorted", [*(spread * share for share in _EDGES), last])
        h = edges.add("h", call("SMALL", depths, Expr("{index}") + 1))
        edges.add_running("height of the floor", 0, call("IF", h <= reach, h - above(h), 0))
        for edge in range(edges.count):
            rows.add(f"z at edge {edge}", np.maximum(edges.at("h", edge) - rows.here("Depth"), 0))
        steady = Placed(
            loads, "the same at every section", 0, what="force", only=lambda kind: not kind.varies_along_wall
        )
        forces = steady.add_to(edges)
        for case in range(scenarios.table.count):
            outright, under, _ = scenarios.shares(case)
            for part, shares in (("outright", outright), ("under", under)):
                so_far = edges.add(f"{part} {case}, so far", call("SUMPRODUCT", forces, shares))
                edges.add_running(f"{part} {case}", 0, so_far - above(so_far))
        self._edges = edges

    def add_to(self, table: Columns) -> list[Expr]:
        """Adds a force for each scenario, and the column force: the greatest of those asked for.

        Returns the loads' forces in each band.
        """
        for load in self._varying:
            self._add_forces(table, load)
        bands = [self._add_band(table, edge) for edge in range(1, self._edges.count)]
        scenarios = self._scenarios.table
        cases = range(scenarios.count)
        for case in cases:
            force = call("ROUND", sum(self._in_band(case, *band) for band in enumerate(bands, 1)), 8)
            table.add(_force_label(case), call("IF", scenarios.at("key", case) == "", 0, force))
        asked_for = (table.here(_force_label(case)) * scenarios.at("is asked for", case) for case in cases)
        force = call("MAX", *asked_for)
        if len(cases) > 1:
            force = call("IF", self._is_envelope, call("ROUND", self._of_envelope(table, bands), 8), force)
        table.add("force", force)
        return bands

    def add_means(self, table: Columns, bands: list[Expr]) -> list[str]:
        """Adds the mean pressure in each band of the loads that the rules keep, and returns the labels."""
        replaces = self._scenarios.floor.replaces
        kept = [1 - replaces * self._rows.at("traffic", load) for load in self._varying]
        shares = self._side.across("Whether the rules keep each load that may vary", kept)
        labels = [f"mean in band {edge}" for edge in range(1, len(bands) + 1)]
        for edge, (label, band) in enumerate(zip(labels, bands, strict=True), 1):
            height = self._edges.at("h", edge) - self._edges.at("h", edge - 1)
            table.add(label, call("IF", height > 0, call("SUMPRODUCT", band, shares) / height, 0))
        return labels

    def _of_envelope(self, table: Columns, bands: list[Expr]) -> Value:
        scenarios = self._scenarios.table
        force: Value = 0
        for edge, band in enumerate(bands, 1):
            greatest: Value = 0
            for first in range(1, scenarios.count, _SCENARIOS_AT_ONCE):
                cases = range(first, min(first + _SCENARIOS_AT_ONCE, scenarios.count))
                forces = (
                    scenarios.at("is asked for", case) * self._in_band(case, edge, band) for case in cases
                )
                greatest = call("IF", self._is_envelope, call("MAX", greatest, *forces), 0)
                greatest = table.add(f"envelope in band {edge}, from scenario {first}", greatest)
            force = force + greatest
        return force

    def _add_forces(self, table: Columns, load: int) -> None:
        """The load's force from its own level down to each edge."""
        placed = self._placed
        own = {"y": table.add(f"y, load {load + 1}", placed.cell("Y", load) - table.here("section"))}
        cell = partial(placed.cell, load=load, own=own)
        for name, formulas in steps_ahead(placed.kinds(load), placed.equation, 1).items():
            label = f"{name}, load {load + 1}"
            own[name] = table.add(label, add_cells(table, label, choice(formulas, 0), cell))
        for edge in range(self._edges.count):
            own["z"] = self._rows.at(f"z at edge {edge}", load)
            label = f"to edge {edge}, load {load + 1}"
            table.add(label, add_cells(table, label, placed.result_cells(load), cell))

    def _add_band(self, table: Columns, edge: int) -> Expr:
        """Each load's force in the band above an edge, side by side. Tension does not count."""
        labels = [f"band {edge}, load {load + 1}" for load in self._varying]
        for label, load in zip(labels, self._varying, strict=True):
            lower, upper = (table.here(f"to edge {each}, load {load + 1}") for each in (edge, edge - 1))
            table.add(label, self._rows.at("Factor × wall", load) * np.maximum(lower - upper, 0))
        return table.across(labels[0], labels[-1])

    def _in_band(self, case: int, edge: int, band: Expr) -> Value:
        """A scenario's design force in the band above an edge."""
        edges = self._edges
        outright, under, whole = self._scenarios.shares(case, self._varying)
        floor = self._scenarios.floor_in(case).pressure * edges.at("height of the floor", edge)
        floored = call("SUMPRODUCT", band, under) + edges.at(f"under {case}", edge)
        added = call("SUMPRODUCT", band, outright) + edges.at(f"outright {case}", edge)
        # A load that the rectangle replaces may be far greater than the design force.
        tie_break = _TIE_BREAK * np.log(1 + call("SUMPRODUCT", band, whole))
        return added + call("MAX", floor, floored) + tie_break
