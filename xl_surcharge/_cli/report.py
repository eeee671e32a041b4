"""What `calc` prints: a table for people, or CSV or JSON for programs."""

import csv
import io
import json
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from .._core import handoff
from .._core.job import Job
from .._core.rectangle import traffic_distance
from .._core.result import SOIL_PARTS, Result, table_of
from .._core.searches import in_scenario, setback_of, worst_section_of
from .._core.setback import rounded_up
from .._core.soil.profile import beside_steps
from .._core.soil.side import in_words, is_resistance
from .._core.units import SI, Dimension

_NAME_WIDTH = 16
_LOADS_SHOWN = 8
_LENGTH = Dimension.LENGTH
_PRESSURE = Dimension.PRESSURE
_FORCE = Dimension.LINE_LOAD
_MOMENT = Dimension.MOMENT
_JSON_NUMBERS = (
    "force",
    "force_depth",
    "peak",
    "peak_depth",
    "worst_section",
    "loads_force",
    "base_moment",
    "equivalent_uniform",
)


def notices(job: Job, result: Result, format: str) -> list[str]:
    """What that format has no place for."""
    if format == "table":
        return []
    chosen = [f"Scenario: {job.scenario}"] if job.scenario and format != "json" else []
    resists = format == "diagram" and job.soil is not None and is_resistance(job.soil.settings)
    return [*chosen, *([handoff.ROUNDED_DOWN] if resists else []), *_remarks(job, result)]


def _remarks(job: Job, result: Result) -> list[str]:
    return [*_setback(job), *(f"Warning: {warning}" for warning in result.warnings)]


def _setback(job: Job) -> list[str]:
    setback = setback_of(job)
    units = job.site.units
    if setback is None or isinstance(setback, str):
        return [setback] if setback else []
    sections = "every section" if job.asks_worst_section else "the section checked"
    within = f"within {job.limit:g} {units.label(_PRESSURE)} at {sections}"
    if job.scenario:
        is_for_all = job.asks_worst_scenario or job.is_envelope
        within += ", in every scenario" if is_for_all else f', in "{job.scenario}" alone'
    if not setback:
        return [f"Setback: none is needed. The design pressure is {within}."]
    distance = f"{rounded_up(setback):.2f} {units.label(_LENGTH)}"
    return [f"Setback: move all loads back {distance} to keep the design pressure {within}."]


def as_table(job: Job, result: Result) -> str:
    parts = (_heading, _pressures, _sources, _summary, _simplified, _scenarios, _soil, _per_pile)
    blocks = ["\n".join(lines) for part in parts if (lines := part(job, result))]
    return "\n".join(["\n\n".join(blocks), *_remarks(job, result), ""])


def _digits(job: Job) -> int:
    return 2 if job.site.units == SI else 1


def _amount(job: Job, value: float, dimension: Dimension) -> str:
    digits = 2 if dimension == _LENGTH else _digits(job)
    return f"{value:,.{digits}f} {job.site.units.label(dimension)}"


def _heading(job: Job, result: Result) -> list[str]:
    site = job.acting.site
    length, pressure = map(site.units.label, (_LENGTH, _PRESSURE))
    lines = [
        f"Lateral pressure ({pressure}). H = {site.height:g} {length}, rules {site.rules.word}, "
        f"wall stiffness {site.wall:g}."
    ]
    if job.scenario:
        lines.append(f"Scenario: {job.scenario}")
    if job.fluid_pressure is not None:
        method = "B" if job.efp is None else "A"
        places = [f' in "{name}"' for name, _ in site.enveloped] or [""]
        lines += [
            f"LADBS Method {method}{place}: {_amount(job, each.floor(0.0), _PRESSURE)} "
            f"replaces the traffic, which is {traffic_distance(each):g} {length} from the wall."
            for place, each in zip(places, site.each_scenario, strict=True)
        ]
    return lines


def _pressures(job: Job, result: Result) -> list[str]:
    shown = list(zip(result.names, result.by_load, strict=True)) if len(result.names) <= _LOADS_SHOWN else []
    table = _aligned(job, result.depth, [*shown, ("Sum", result.sum), ("Design", result.design)])
    marks = ["", *(" *" if governs else "" for governs in result.minimum_governs)]
    if result.governing:
        marks = [
            f"{mark:2}  {name}" for mark, name in zip(marks, ("Scenario", *result.governing), strict=True)
        ]
    return [
        *(row + mark for row, mark in zip(table, marks, strict=True)),
        *(["Sum and Design are of the scenario that governs at that depth."] if result.governing else []),
        *(["* The minimum governs."] if result.minimum_governs.any() else []),
        *(["--format csv shows each load."] if len(result.names) > _LOADS_SHOWN else []),
    ]


def _sources(job: Job, result: Result) -> list[str]:
    named = zip(result.names, job.acting.site.loads, strict=True)
    return [f"Source of {name}: {load.source}" for name, load in named if load.source]


def _summary(job: Job, result: Result) -> list[str]:
    amount = partial(_amount, job)
    length = job.site.units.label(_LENGTH)
    lines = [
        f"Design force   {amount(result.force, _FORCE)} at depth {amount(result.force_depth, _LENGTH)}",
        f"Peak pressure  {amount(result.peak, _PRESSURE)} at depth {amount(result.peak_depth, _LENGTH)}",
        f"Base moment    {amount(result.base_moment, _MOMENT)}, of the design pressure above the base",
        f"As uniform     {amount(result.equivalent_uniform, _PRESSURE)} over {job.last_depth:g} {length} "
        "gives the same force",
        f"Loads alone    {amount(result.loads_force, _FORCE)}, before the rules",
    ]
    if result.worst_section is not None:
        lines.append(
            f"Section        Y = {job.site.section:g} {length}; "
            f"the worst is Y = {round(result.worst_section, 2) + 0.0:g} {length}"
        )
    return lines


def _simplified(job: Job, result: Result) -> list[str]:
    found = result.simplified or {}
    force, moment = _amount(job, found["force"], _FORCE), _amount(job, found["base_moment"], _MOMENT)
    units = job.site.units
    rows = {
        f"Depth ({units.label(_LENGTH)})": found["depth"],
        f"Pressure ({units.label(_PRESSURE)})": found["pressure"],
    }
    return [
        f"Simplified diagram, nowhere below the design pressure: {force}, base moment {moment}",
        *(f"  {label:<14}" + "".join(f" {value:>7g}" for value in values) for label, values in rows.items()),
    ]


def _scenarios(job: Job, result: Result) -> list[str]:
    lines = []
    width = max((len(each.name) for each in result.scenarios), default=0)
    for name, force, peak in result.scenarios:
        there = in_scenario(job, name)
        section = f"  at Y = {there.site.section:g} {job.site.units.label(_LENGTH)}"
        lines.append(
            f"  {name:<{width}}  {_amount(job, force, _FORCE):>16}  {_amount(job, peak, _PRESSURE):>12}"
            + ("" if worst_section_of(there) is None else section)
            + ("  (used)" if name == job.scenario else "")
        )
    return ["Design force and peak pressure of each scenario:", *lines] if lines else []


def _soil(job: Job, result: Result) -> list[str]:
    if job.soil is None or result.soil is None:
        return []
    soil = result.soil
    units = job.site.units
    state, side = in_words(job.soil.settings)
    lines = [
        f"With soil and water ({units.label(_PRESSURE)}): {state} {side}.",
        "",
        *_aligned(job, soil["depth"], [(part.capitalize(), soil[part]) for part in SOIL_PARTS]),
        "",
    ]
    for part in SOIL_PARTS:
        force, depth, moment = (soil[f"{part}_{key}"] for key in ("force", "force_depth", "moment"))
        lines.append(
            f"{part.capitalize():<10}{force:>12,.{_digits(job)}f} {units.label(_FORCE)} "
            f"at depth {_amount(job, depth, _LENGTH)}, moment {_amount(job, moment, _MOMENT)}"
        )
    return [*lines, "Each moment is about the base of the excavation, of the pressure above it."]


def _per_pile(job: Job, result: Result) -> list[str]:
    if result.pile_force is None or result.pile_moment is None:
        return []
    units = job.site.units
    return [
        f"Per pile at {job.spacing:g} {units.label(_LENGTH)}, of the "
        f"{'total with soil and water' if job.soil else 'design pressure'}:",
        f"Force          {_amount(job, result.pile_force, Dimension.FORCE)}",
        f"Base moment    {result.pile_moment:,.{_digits(job)}f} "
        f"{units.label(Dimension.FORCE)}-{units.label(_LENGTH)}",
    ]


def _aligned(job: Job, depths: Any, columns: Sequence[tuple[str, Any]]) -> list[str]:
    title = f"Depth ({job.site.units.label(_LENGTH)})"
    digits = _digits(job)
    texts = [[title, *(f"{round(depth, 4):g}" for depth in depths)]]
    texts += [[name[:_NAME_WIDTH], *(f"{value:.{digits}f}" for value in values)] for name, values in columns]
    widths = [max(7, *map(len, column)) for column in texts]
    return [
        "  ".join(text.rjust(width) for text, width in zip(row, widths, strict=True))
        for row in zip(*texts, strict=True)
    ]


def _as_text(name: str) -> str:
    """The apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{name}" if name[0] in "=+-@" else name


def as_csv(job: Job, result: Result) -> str:
    soil = result.soil or {}
    depths = soil.get("depth", result.depth)
    table = table_of(job.acting.site, beside_steps(depths))
    names = list(map(_as_text, result.names))
    parts = SOIL_PARTS if soil else ()
    columns = [depths, *table.by_load, table.sum, table.design, *(soil[part] for part in parts)]
    last = {"scenario": list(map(_as_text, table.governing))} if table.governing else {}
    text = io.StringIO()
    # Quotes keep a name whole where the reader splits at semicolons.
    is_plain = not any(";" in name for name in names)
    header = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_MINIMAL if is_plain else csv.QUOTE_ALL)
    header.writerow(["depth", *names, "sum", "design", *parts, *last])
    rows = zip(*(column.tolist() for column in columns), *last.values(), strict=True)
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def as_diagram(job: Job, result: Result) -> str:
    labels = map(job.site.units.label, (_LENGTH, _PRESSURE) * 2)
    rows = [["Part", *(f"{name} ({unit})" for name, unit in zip(handoff.HEADINGS, labels, strict=True))]]
    for part, pieces in handoff.pieces_of(job).items():
        rows += ([part, *(f"{value + 0.0:.12g}" for value in piece)] for piece in pieces)
    return "".join(",".join(row) + "\n" for row in rows)


def as_json(job: Job, result: Result) -> str:
    site = job.site
    content = {
        "units": site.units.word,
        "height": site.height,
        "rules": site.rules.word,
        "wall": site.wall,
        "section": site.section,
        **{name: getattr(result, name).tolist() for name in ("depth", "sum", "design", "minimum_governs")},
        "loads": [
            {"name": name, "pressure": row.tolist(), **({"source": load.source} if load.source else {})}
            for name, row, load in zip(result.names, result.by_load, job.acting.site.loads, strict=True)
        ],
        **{name: getattr(result, name) for name in _JSON_NUMBERS},
        "scenario": result.scenario,
        "scenarios": [each._asdict() for each in result.scenarios],
        "warnings": result.warnings,
    }
    if result.governing:
        content["governing"] = result.governing
    if job.spacing is not None:
        content |= {"pile_force": result.pile_force, "pile_moment": result.pile_moment}
    if job.limit is not None:
        setback = setback_of(job)
        content["min_setback"] = result.min_setback
        # Alone, a null could be read as "none is needed".
        content["no_setback_reason"] = setback if isinstance(setback, str) else None
    for key, parts in (("simplified", result.simplified), ("soil", result.soil)):
        if parts:
            content[key] = {name: np.asarray(value).tolist() for name, value in parts.items()}
    return json.dumps(content, allow_nan=False) + "\n"


FORMATS: dict[str, Callable[[Job, Result], str]] = {
    "table": as_table,
    "csv": as_csv,
    "json": as_json,
    "diagram": as_diagram,
}
