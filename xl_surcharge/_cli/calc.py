"""xl-surcharge calc: the pressure table, and the calc package."""

import argparse
import io
import sys
from functools import partial
from pathlib import Path
from typing import Any

from .._core import rectangle, site
from .._core.errors import InputError
from .._core.job import Job
from .._core.quantity import Quantity
from .._core.result import result_of
from .._core.rules import RULES
from .._core.searches import choosing, settled
from .._core.site import Site
from .._core.soil.model import Soil
from .._core.units import UNIT_WORDS, US, Dimension, Units
from .._examples import EXAMPLES
from .._files import progress
from .._files.package import looks_like_workbook, read_parts
from .._files.writing import is_same_file, require_other_file, write_atomically
from .._functions.load_tables import scenario_name
from .._functions.parameters import WALL, Number
from .._tables import cells
from .._tables.job_tables import JobTables
from .._tables.loads import read_loads
from .._tables.stated import JOB_SETTINGS
from . import report
from .options import add_command, add_output, add_since, number, require_output

_EXAMPLE_HEIGHT_FT = 16.0
_EXAMPLE_STEP_FT = 2.0
_SETTING_FLAGS = {"state": "State", "water_behind": "WaterBehind", "water_front": "WaterFront"}


def add_commands(commands: Any) -> None:
    summary = "print the pressure table, and write the calc package"
    parser = add_command(commands, "calc", summary, allow_abbrev=False)
    parser.set_defaults(run=run)
    add = parser.add_argument
    add(
        "loads",
        nargs="?",
        type=Path,
        metavar="LOADS",
        help="a load table (CSV or workbook), or an earlier calc package; without it or --soil, an example",
    )
    add("-H", "--height", help="depth of the excavation")
    add_output(parser, "write the calc package: .xlsx, or with --udf also .xlsm", required=False)
    add("--units", metavar="U", help="us (lb, ft, psf; the default) or si (kN, m, kPa)")
    add("--rules", metavar="R", help=f"{cells.either(RULES)} (default caltrans)")
    add("--wall", metavar="W", help="rigid (the default), yielding, or a share of rigid from 0.5 to 1")
    add("--step", metavar="S", help="distance between the table's depths (default 1 ft or 0.25 m)")
    add("--bottom", metavar="DEPTH", help="where the table and the force end (default: the height)")
    add("--minimum-depth", metavar="HS", help="depth of Caltrans' minimum (default and least: 10 ft)")
    add("--section", metavar="Y", help="position along the wall to check, or worst (default 0)")
    add(
        "--scenario",
        metavar="NAME",
        help="the scenario to design for: its name, worst, or envelope for the greatest at each depth "
        "(default: every row counts)",
    )
    add("--spacing", metavar="S", help="spacing of the soldier piles, to report the force and moment on each")
    add("--limit", metavar="PRESSURE", help="report the setback that keeps the design pressure within it")
    add("--final", action="store_true", help="write the package with no spare rows, types or depths")
    add("--pick", metavar="NAME", help="the wall to take, if LOADS is a bound workbook")
    add_since(parser)
    add("--compare", action="store_true", help="add the sheet that compares the agencies' methods")
    form = parser.add_mutually_exclusive_group().add_argument
    form("--udf", action="store_true", help="call the add-in's functions in place of plain formulas")
    form(
        "--lambda",
        action="store_true",
        dest="defines_functions",
        help="as --udf, with the functions defined inside the workbook, for Excel 365 or 2024",
    )
    add(
        "--format",
        choices=report.FORMATS,
        type=str.lower,
        default="table",
        help="how the results are printed; diagram is CSV of straight pieces, for a wall program",
    )
    add = parser.add_argument_group("LADBS Methods A and B, with LADBS rules").add_argument
    add("--efp", metavar="X", help="Method A: the equivalent fluid pressure")
    add("--k", metavar="K", help="Method B: the earth pressure coefficient")
    add("--gamma", metavar="G", help="Method B: the soil's unit weight")
    add = parser.add_argument_group("soil and water").add_argument
    add("--soil", type=Path, metavar="LAYERS", help="a table of soil layers, to add earth and water pressure")
    add("--settings", type=Path, metavar="TABLE", help="a table of soil settings")
    add("--ground", type=Path, metavar="TABLE", help="the ground's points, by Distance and Rise")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="one soil setting; may be repeated")
    add("--state", help="active (the default), rest or passive")
    add("--water-behind", metavar="DEPTH", help="depth of the water table behind the wall")
    add("--water-front", metavar="DEPTH", help="depth of the water table in front of the wall")


def run(options: argparse.Namespace) -> int:
    if options.since and not options.output:
        raise InputError("--since adds a page to the calc package: give its file with -o.")
    if options.output:
        _require_inputs_kept(options)
        require_output(options, (".xlsx", ".xlsm") if options.udf else (".xlsx",))
    with progress.shown_on_terminal():
        progress.report("Reading the input")
        job, left_out = _starting_job(options)
        job = _with_flags(job, options)
        progress.report("Calculating")
        job = settled(job)
        result = result_of(job)
        if options.output:
            write_atomically(options.output, _package(job, options), force=options.force)
    # Notices must not spoil output that a program reads.
    notices = sys.stdout if options.format == "table" else sys.stderr
    if _runs_example(options):
        print("No load table was given, so this is the built-in example: Caltrans Table 5-3.\n", file=notices)
    text = report.FORMATS[options.format](job, result)
    if options.format != "table":
        _keep_every_letter(text)
    print(text, end="")
    for line in report.notices(job, result, options.format):
        print(line, file=notices)
    if options.output:
        print(*left_out, f"Wrote {options.output}", sep="\n", file=notices)
    return 0


def _require_inputs_kept(options: argparse.Namespace) -> None:
    """Only a package may replace the file that it is made from, since it holds the same inputs."""
    for flag, path in vars(options).items():
        if flag != "output" and isinstance(path, Path) and is_same_file(options.output, path):
            from .._workbook.readback import is_package

            if not (flag == "loads" and looks_like_workbook(path) and is_package(read_parts(path))):
                require_other_file(options.output, path)


def _left_behind(options: argparse.Namespace, parts: dict[str, bytes], earlier: Job) -> list[str]:
    """What the new package will lack. That is a refusal if it is to replace the earlier one."""
    from .._workbook.readback import examples_still_held
    from .additions import not_carried_over

    is_replaced = is_same_file(options.output, options.loads)
    lost = not_carried_over(options.loads, parts, earlier, options.since, must_be_sure=is_replaced)
    if lost and is_replaced:
        refusal = f"{options.output} is not replaced, since work in it could be lost. Give another name."
        raise InputError("\n  ".join([refusal, *lost]))
    return lost + examples_still_held(earlier)


def _keep_every_letter(text: str) -> None:
    """Data is not to lose a letter that the locale's encoding lacks."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        try:
            text.encode(sys.stdout.encoding)
        except UnicodeEncodeError:
            sys.stdout.reconfigure(encoding="utf-8", errors="replace")


def _runs_example(options: argparse.Namespace) -> bool:
    return options.loads is None and options.soil is None


def _example_height(units: Units) -> float:
    return float(round(units.from_us(_EXAMPLE_HEIGHT_FT, Dimension.LENGTH), 6))


def _starting_job(options: argparse.Namespace) -> tuple[Job, list[str]]:
    """The job as LOADS gives it, before the flags change it, and what a new package will lack.

    Unless LOADS is a package, the job has no height yet, and its loads are still to be read.
    """
    units = US if options.units is None else Units(cells.word(options.units, UNIT_WORDS, "--units"))
    is_workbook = options.loads is not None and options.loads.is_file() and looks_like_workbook(options.loads)
    if options.pick is not None and not is_workbook:
        raise InputError("--pick takes a wall of a bound workbook: give that workbook as LOADS.")
    if _runs_example(options):
        loads = read_loads(EXAMPLES / "table_5_3_loads.csv", units)
        step = _EXAMPLE_STEP_FT if units == US else None
        return Job(Site(loads, _example_height(units), units), step=step), []
    if is_workbook:
        from .._workbook.contents import holds_walls, read_wall

        parts = read_parts(options.loads)
        if holds_walls(parts) or options.pick is not None:
            earlier = read_wall(options.loads, parts, options.pick)
            if options.units is not None and units != earlier.site.units:
                raise InputError(
                    f"{options.loads} is in {earlier.site.units.word} units, and --units cannot convert it."
                )
            left_out = _left_behind(options, parts, earlier) if options.output else []
            return earlier._replace(layout=None), left_out
    return Job(Site((), None, units)), []


def _with_flags(job: Job, options: argparse.Namespace) -> Job:
    """The job with its tables. A flag wins over what their files state, and that over an earlier package."""
    units = job.site.units
    tables = JobTables(units)
    is_new = job.site.height is None
    read_soil = partial(_soil, job, options, tables)
    loads = tables.loads(options.loads, read_soil) if is_new and options.loads else job.site.loads
    soil = read_soil()

    def setting(name: str, flag: str, text: str | None, earlier: Any) -> Any:
        quantity = JOB_SETTINGS[name]
        assert isinstance(quantity, Quantity)
        return tables.setting(name, number(text, flag, quantity, units), flag, earlier)

    notes = list(job.notes)
    height = setting("Hwall", "-H", options.height, job.site.height)
    if height is None and options.loads:
        raise InputError("Give the depth of the excavation with -H, as in -H 16.")
    if height is None:
        height = _example_height(units)
        notes.append(
            f"No height was given, so the excavation is taken as {height:g} {units.label(Dimension.LENGTH)} "
            "deep: give its depth with -H."
        )
    Hs = setting("Hs", "--minimum-depth", options.minimum_depth, job.site.Hs)
    found = _with_words(job.site._replace(loads=loads, height=height, Hs=Hs), options, tables)
    if not site.HS_RULE.holds(found.floor_depth, units):
        raise InputError(f"--minimum-depth: {site.HS_RULE.message}")
    is_worst = (
        job.asks_worst_section if options.section is None else options.section.strip().lower() == "worst"
    )
    if not is_worst:
        found = found._replace(section=setting("Section", "--section", options.section, found.section))
    job = job._replace(
        site=found,
        step=setting("Step", "--step", options.step, job.step),
        bottom=setting("Bottom", "--bottom", options.bottom, job.bottom),
        uses_addin=options.udf or options.defines_functions,
        is_final=options.final,
        shows_comparison=options.compare or job.shows_comparison,
        soil=soil,
        limit=setting("Limit", "--limit", options.limit, job.limit),
        asks_worst_section=is_worst,
        spacing=setting("Spacing", "--spacing", options.spacing, job.spacing),
        notes=(*notes, *tables.notes()),
    )
    job = _with_method(job, options)
    return job if options.scenario is None else choosing(job, scenario_name(options.scenario))


def _with_words(found: Site, options: argparse.Namespace, tables: JobTables) -> Site:
    """The site with its rules and its kind of wall."""
    asked = None if options.rules is None else cells.word(options.rules, RULES, "--rules")
    found = found._replace(rules=RULES[tables.setting("Rules", asked, "--rules", found.rules.word)])
    asked = None if options.wall is None else options.wall.strip().lower()
    wall = Number(WALL.quantity._replace(name="--wall", default=None), words=WALL.words)
    given = tables.setting("Wall", asked, "--wall", found.wall)
    return found._replace(wall=float(wall.read(given, found.units)))


def _with_method(job: Job, options: argparse.Namespace) -> Job:
    """A package's Method A or B gives way to flags that ask for the other, or for another agency's rules."""
    units = job.site.units
    leaves_ladbs = options.rules is not None and job.site.rules.word not in rectangle.SUPPORTS
    if leaves_ladbs or options.efp is not None:
        job = job._replace(k=None, gamma=None)
    if leaves_ladbs or options.k is not None or options.gamma is not None:
        job = job._replace(efp=None)
    return job._replace(
        efp=number(options.efp, "--efp", rectangle.EFP, units, job.efp),
        k=number(options.k, "--k", rectangle.K, units, job.k),
        gamma=number(options.gamma, "--gamma", rectangle.GAMMA, units, job.gamma),
    )


def _soil(job: Job, options: argparse.Namespace, tables: JobTables) -> Soil | None:
    overrides = {
        name: getattr(options, flag)
        for flag, name in _SETTING_FLAGS.items()
        if getattr(options, flag) is not None
    }
    for setting in options.set:
        key, equals, value = setting.partition("=")
        if not equals:
            raise InputError(f'--set takes NAME=VALUE, but it is "{setting}".')
        if key.strip().casefold() in map(str.casefold, overrides):
            raise InputError(f"The setting {key} is given twice.")
        overrides[key.strip()] = value
    if options.soil is None and job.soil is None:
        if overrides or options.settings or options.ground:
            raise InputError(
                "Soil and water settings and the ground's points need soil: give its layers with --soil."
            )
        return None
    return tables.soil(options.soil, options.settings, overrides, job.soil, options.ground)


def _package(job: Job, options: argparse.Namespace) -> bytes:
    from .._workbook.package import build_package

    was = None
    if options.since:
        from .._workbook.contents import Contents
        from .._workbook.revision import since

        was = since(options.since, Contents([job]), options.loads or options.output)
    content = build_package(job, defines_functions=options.defines_functions, was=was)
    if options.output.suffix.lower() == ".xlsm":
        from .._addin.build import with_wrappers

        return with_wrappers(content)
    return content
